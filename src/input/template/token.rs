//! The lexer's tokens in a form that can be edited, moved and written out again.

use std::rc::Rc;

use super::Fault;
use crate::llvm::lexer::{self, Kind};

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// A label has its colon.
    pub text: Rc<str>,
    /// Where in the template it is, or what it was made for.
    pub offset: usize,
    /// White space comes before it.
    pub spaced: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }

    pub fn is_label(&self) -> bool {
        self.kind != Kind::Mark && self.text.ends_with(':')
    }

    pub fn is_integer(&self) -> bool {
        lexer::is_number(self.text.strip_prefix('-').unwrap_or(&self.text))
            || matches!(self.text.get(..3), Some("u0x" | "s0x"))
    }

    /// Later releases' spellings count too, so that a generic one is refused and not misread.
    pub fn is_number(&self) -> bool {
        let has_digit =
            self.text.trim_start_matches(['-', '+']).starts_with(|first: char| first.is_ascii_digit());
        (has_digit || self.is_integer() || self.text.starts_with("f0x")) && !self.is_label()
    }

    /// A local or global name without its sigil and quotes.
    pub fn name(&self) -> &str {
        self.text.strip_prefix(['%', '@']).unwrap_or(&self.text).trim_matches('"')
    }

    pub fn replaced(&self, kind: Kind, text: &str) -> Self {
        Self { kind, text: text.into(), ..*self }
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.offset, message)
    }
}

impl AsRef<str> for Token {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

pub fn read(text: &str) -> Vec<Token> {
    let (mut tokens, mut end) = (Vec::<Token>::new(), 0);
    for token in lexer::tokens(text) {
        let spaced = token.start > std::mem::replace(&mut end, token.end());
        match tokens.last_mut() {
            Some(label)
                if token.text == ":"
                    && !spaced
                    && matches!(label.kind, Kind::Word | Kind::String)
                    && !label.is_label() =>
            {
                label.text = text[label.offset..end].into();
            }
            _ => tokens.push(Token { kind: token.kind, text: spelling(token), offset: token.start, spaced }),
        }
    }
    tokens
}

/// Names are compared as text, so each is given the one spelling that results show, where LLVM reads that back.
fn spelling(token: lexer::Token) -> Rc<str> {
    if matches!(token.kind, Kind::Global | Kind::Local) && token.text.contains('\\') {
        let plain = format!("{}\"{}\"", &token.text[..1], token.name());
        let is_same = |read: lexer::Token| read.text == plain && read.name() == token.name();
        if !plain.contains(char::is_control) && lexer::tokens(&plain).next().is_some_and(is_same) {
            return plain.into();
        }
    }
    token.text.into()
}

/// The tokens of generated text. An error in them is blamed on `offset`.
pub fn generate(text: &str, offset: usize) -> Vec<Token> {
    read(text).into_iter().map(|token| Token { offset, ..token }).collect()
}

pub fn spell(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.spaced && !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&token.text);
    }
    text
}

/// The local called `name`, quoted if it has to be.
pub fn local(name: &str) -> String {
    if name.chars().all(|letter| letter.is_ascii_alphanumeric() || "-$._".contains(letter)) {
        format!("%{name}")
    } else {
        format!("%\"{name}\"")
    }
}
