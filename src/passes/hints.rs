//! Hints in the IR that LLVM's vectorizers take as leave to change results, though the LangRef gives them no meaning.

use super::flags::Flag;
use crate::llvm::items::{self, Index, Item, Kind};
use crate::llvm::{Module, lexer};

#[derive(Clone, Copy, Debug)]
pub enum Hint {
    /// `!llvm.loop` asks for vectors, so the loop's floating-point recurrences may be reordered.
    Vectorize,
    /// An attribute names a vector function to call in place of a scalar one.
    VectorVariant,
}

impl Hint {
    pub const ALL: [Self; 2] = [Self::Vectorize, Self::VectorVariant];

    /// The starts of the names of the passes that take it, as [`super::names::has_pass`] wants them.
    pub fn passes(self) -> &'static [&'static str] {
        match self {
            Self::Vectorize => &["loopvectorize"],
            Self::VectorVariant => &["loopvectorize", "slpvectorize"],
        }
    }

    pub fn is_disabled_by(self, flag: &Flag) -> bool {
        matches!(self, Self::Vectorize) && flag.name == "hints-allow-reordering" && flag.is_off()
    }

    /// Whether it is in `function`, or in anything that could be inlined into it.
    pub fn is_in(self, module: &Module, function: &str) -> bool {
        let items = items::items(module.text());
        let is_root = |item: &&Item| item.kind == Kind::Definition && items::bare(item.name) == function;
        let Some(root) = items.iter().find(is_root) else { return false };
        let reached = Index::new(&items).reachable(root.name);
        let mut words = reached.iter().flat_map(|item| lexer::tokens(item.text)).map(|token| token.text);
        match self {
            Self::Vectorize => reached.iter().any(asks_for_vectors) && words.any(can_be_reordered),
            Self::VectorVariant => words.any(|word| word == "\"vector-function-abi-variant\""),
        }
    }

    pub fn leave(self) -> &'static str {
        match self {
            Self::Vectorize => "a vectorizer hint in `!llvm.loop` lets opt reorder floating-point operations",
            Self::VectorVariant => "`vector-function-abi-variant` lets opt call another function",
        }
    }
}

/// Whether a node is `!{!"llvm.loop.vectorize.enable", i1 true}`, or gives a width above 1.
fn asks_for_vectors(node: &Item) -> bool {
    let words: Vec<&str> = lexer::tokens(node.text).map(|token| token.text).collect();
    match words[..] {
        [.., key, ",", _, value, "}"] => match key.trim_matches(['!', '"']) {
            "llvm.loop.vectorize.enable" => !matches!(value, "false" | "0"),
            "llvm.loop.vectorize.width" => value.parse().is_ok_and(|width: u64| width > 1),
            _ => false,
        },
        _ => false,
    }
}

fn can_be_reordered(word: &str) -> bool {
    matches!(word, "fadd" | "fsub" | "fmul" | "fdiv") || word.starts_with("@llvm.fmuladd.")
}
