//! One instruction, label or top-level line, kept as tokens.

use super::token::{self, Token};
use super::types::Shape;
use crate::llvm::brackets;
use crate::llvm::lexer::Kind;

const CALL_MARKERS: [&str; 3] = ["tail", "musttail", "notail"];

/// The words that can open an instruction whose result, if it has one, is not named.
const OPENERS: [&str; 11] = [
    "ret",
    "br",
    "switch",
    "indirectbr",
    "unreachable",
    "resume",
    "invoke",
    "callbr",
    "store",
    "fence",
    "call",
];

/// Never empty.
#[derive(Clone, Debug)]
pub struct Statement {
    pub tokens: Vec<Token>,
}

impl Statement {
    pub fn generate(text: &str, offset: usize) -> Self {
        Self { tokens: token::generate(text, offset) }
    }

    /// Splits a function's body. Line breaks mean nothing to LLVM, so they mean nothing here.
    pub fn split(body: &[Token]) -> Vec<Self> {
        let opens = |at: usize, token: &Token| match token.kind {
            _ if token.is_label() => true,
            Kind::Local => body.get(at + 1).is_some_and(|next| next.is("=")),
            Kind::Group => token.text.starts_with("#dbg"),
            Kind::Word => {
                let before = &*body[at - 1].text;
                (OPENERS.contains(&&*token.text) || CALL_MARKERS.contains(&&*token.text))
                    && before != "="
                    && !CALL_MARKERS.contains(&before)
            }
            _ => false,
        };
        let starts = brackets::outermost(body)
            .filter(|&(at, token)| at > 0 && (body[at - 1].is_label() || opens(at, token)));
        brackets::cut(body, starts.map(|(at, _)| at)).map(|run| Self { tokens: run.to_vec() }).collect()
    }

    pub fn first(&self) -> &Token {
        &self.tokens[0]
    }

    pub fn result(&self) -> Option<&Token> {
        match &self.tokens[..] {
            [name, equals, ..] if name.kind == Kind::Local && equals.is("=") => Some(name),
            _ => None,
        }
    }

    pub fn opcode_position(&self) -> usize {
        let at = if self.result().is_some() { 2 } else { 0 };
        at + usize::from(self.tokens.get(at).is_some_and(|token| CALL_MARKERS.contains(&&*token.text)))
    }

    pub fn opcode(&self) -> &str {
        self.tokens.get(self.opcode_position()).map_or("", |token| &token.text)
    }

    pub fn after_opcode(&self) -> &[Token] {
        self.tokens.get(self.opcode_position() + 1..).unwrap_or_default()
    }

    pub fn is_terminator(&self) -> bool {
        OPENERS.contains(&self.opcode()) && !["store", "fence", "call"].contains(&self.opcode())
    }

    /// Whether any of `words` occurs in the statement.
    pub fn has_word(&self, words: &[&str]) -> bool {
        self.tokens.iter().any(|token| words.contains(&&*token.text))
    }

    /// The locals that the statement reads.
    pub fn uses(&self) -> impl Iterator<Item = &Token> {
        self.after_opcode().iter().filter(|token| token.kind == Kind::Local)
    }

    /// The function of a direct call, and the tokens between its parentheses.
    fn call(&self) -> Option<(&Token, &[Token])> {
        let rest = Some(self.after_opcode()).filter(|_| self.opcode() == "call")?;
        let (at, callee) = brackets::outermost(rest).find(|(_, token)| token.kind == Kind::Global)?;
        Some((callee, brackets::enclosed(&rest[at + 1..])?))
    }

    pub fn callee(&self) -> Option<&Token> {
        self.call().map(|(callee, _)| callee)
    }

    pub fn calls_intrinsic(&self) -> bool {
        self.callee().is_some_and(|callee| callee.name().starts_with("llvm."))
    }

    /// The arguments of a call, or else the operands. Each run has its type, if one is written.
    pub fn operands(&self) -> Vec<&[Token]> {
        brackets::split_at_commas(self.call().map_or(self.after_opcode(), |(_, arguments)| arguments))
    }

    /// The types that a cast converts from and to.
    pub fn cast(&self) -> Option<(Shape, Shape)> {
        let rest = self.after_opcode();
        let (to, _) = brackets::outermost(rest).find(|(_, token)| token.is("to"))?;
        Some((Shape::first_in(&rest[..to])?, Shape::first_in(&rest[to..])?))
    }
}
