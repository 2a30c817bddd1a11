//! The points on which LLVM's rules can be read in more than one way.

use serde::{Deserialize, Serialize};

/// Whose rules to apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Release {
    /// LLVM 22, as its optimizer behaves.
    #[default]
    Llvm22,
    /// LLVM 22, with `minnum` and `maxnum` by the letter of its LangRef: a signaling NaN gives a quiet one.
    LangRef22,
    /// After LLVM 22: `nsz` flips only operands, and `minnum` may return NaN for a signaling NaN.
    Llvm23,
    /// The LifeJacket paper's: one NaN, undef in place of poison, and `nsz` only on the result.
    Llvm37,
}

impl Release {
    pub const ALL: [Self; 4] = [Self::Llvm22, Self::LangRef22, Self::Llvm23, Self::Llvm37];

    /// The name that `--semantics` and `; EXPECT` use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Llvm22 => "llvm22",
            Self::LangRef22 => "langref22",
            Self::Llvm23 => "llvm23",
            Self::Llvm37 => "llvm3.7",
        }
    }
}

/// When two NaN results count as equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum NanMode {
    /// Sign and payload must be ones that the source can give.
    #[default]
    Exact,
    /// Any NaN matches any NaN.
    Any,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Reading {
    pub release: Release,
    pub nan: NanMode,
    /// Arguments may be undef as well as poison.
    pub undef_inputs: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Source,
    Target,
}
