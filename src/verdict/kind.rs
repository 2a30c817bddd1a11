//! What was shown of a pair, and by what means.

use serde::{Deserialize, Serialize};

/// Ordered from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// A counterexample was found and replayed.
    Incorrect,
    /// The input could not be read, or the check crashed.
    Error,
    /// The pair uses something that has no model.
    Unsupported,
    /// Neither proved nor refuted.
    Unknown,
    /// The bits differ, but the two sides agree over the reals and the rewrite flags permit the change.
    Relaxed,
    /// Proved for all inputs.
    Correct,
}

impl Verdict {
    pub(crate) const ALL: [Self; 6] =
        [Self::Incorrect, Self::Error, Self::Unsupported, Self::Unknown, Self::Relaxed, Self::Correct];

    /// The word that the command prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Incorrect => "incorrect",
            Self::Error => "error",
            Self::Unsupported => "unsupported",
            Self::Unknown => "unknown",
            Self::Relaxed => "relaxed",
            Self::Correct => "correct",
        }
    }
}

/// What settled a pair, from the cheapest to the dearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Identical,
    Simplify,
    Search,
    Abstract,
    Enumerate,
    BitBlast,
    /// Algebra over the reals.
    Reals,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Self::Identical => "identical",
            Self::Simplify => "simplify",
            Self::Search => "search",
            Self::Abstract => "abstract",
            Self::Enumerate => "enumerate",
            Self::BitBlast => "bit-blast",
            Self::Reals => "reals",
        }
    }
}
