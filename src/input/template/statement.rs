//! One instruction, label or top-level line, kept as tokens.

use rustc_hash::FxHashSet;

use super::token::{self, Token};
use super::types::Shape;
use crate::ir::Intrinsic;
use crate::llvm::brackets;
use crate::llvm::lexer::Kind;
use crate::llvm::opcode::Class;

const CALL_MARKERS: [&str; 3] = ["tail", "musttail", "notail"];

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
                // These can open an instruction whose result, if it has one, is not named.
                let is_opener = Class::of(&token.text) == Class::Terminator
                    || matches!(&*token.text, "store" | "fence" | "call");
                (is_opener || CALL_MARKERS.contains(&&*token.text))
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

    pub fn class(&self) -> Class {
        Class::of(self.opcode())
    }

    /// Whether any of `words` occurs in the statement.
    pub fn has_word(&self, words: &[&str]) -> bool {
        self.tokens.iter().any(|token| words.contains(&&*token.text))
    }

    /// The locals that the statement reads.
    pub fn uses(&self) -> impl Iterator<Item = &Token> {
        self.after_opcode().iter().filter(|token| token.kind == Kind::Local)
    }

    pub fn names_read(&self) -> Vec<&str> {
        self.uses().map(Token::name).collect()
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

    /// The intrinsic that it calls: the longest start of the name that the table has, since the rest spells types.
    pub fn intrinsic(&self) -> Option<Intrinsic> {
        let name = self.callee()?.name().strip_prefix("llvm.")?;
        let ends = name.rmatch_indices('.').map(|(end, _)| end);
        let mut starts = [name.len()].into_iter().chain(ends).map(|end| Intrinsic::named(&name[..end]));
        Some(
            starts
                .find(|found| !matches!(found, Intrinsic::Other(_)))
                .unwrap_or_else(|| Intrinsic::named(name)),
        )
    }

    /// A call without the attributes, bundles and metadata that follow its arguments.
    pub fn without_tail(&self) -> &[Token] {
        let Some((callee, arguments)) = self.call() else { return &self.tokens };
        let name = self.tokens.iter().take_while(|token| !std::ptr::eq(*token, callee)).count();
        &self.tokens[..name + arguments.len() + 3]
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

/// The statements of `body` that compute `wanted`, in order. `reads` gives the names to follow from each.
pub fn slice<'a>(
    body: &'a [Statement],
    wanted: impl IntoIterator<Item = &'a str>,
    reads: impl Fn(&'a Statement) -> Vec<&'a str>,
) -> Vec<&'a Statement> {
    let mut needed: FxHashSet<&str> = wanted.into_iter().collect();
    let mut slice = Vec::new();
    for statement in body.iter().rev() {
        if statement.result().is_some_and(|result| needed.contains(result.name())) {
            needed.extend(reads(statement));
            slice.push(statement);
        }
    }
    slice.reverse();
    slice
}
