//! What a check may do and how long it may take.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::semantics::Reading;
use crate::work::DEFAULT_TIMEOUT;

/// A step of the ladder, numbered as `--rungs` numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Rung {
    Simplify = 1,
    Search,
    Abstract,
    Enumerate,
    BitBlast,
}

impl Rung {
    pub const ALL: [Self; 5] =
        [Self::Simplify, Self::Search, Self::Abstract, Self::Enumerate, Self::BitBlast];
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Options {
    pub reading: Reading,
    /// The limit for one pair.
    pub timeout: Duration,
    pub rungs: Vec<Rung>,
    /// A proof that takes anything on trust gives `unknown`.
    pub no_assume: bool,
    /// Every `relaxed` rewrite is `incorrect`.
    pub exact: bool,
    /// A `relaxed` rewrite that loses more ULPs than this is `incorrect`.
    pub max_ulps: Option<f64>,
    /// Say what a `correct` rests on.
    pub explain: bool,
    /// Look for a small repair of an `incorrect` pair.
    pub suggest: bool,
    /// Find out whether a `correct` source has undefined behaviour on every input.
    pub detect_vacuous: bool,
    /// Keep the solver's queries.
    pub keep_queries: bool,
    /// How many threads the enumeration may use.
    pub threads: usize,
}

impl Options {
    pub fn with_rungs(&self, is_kept: impl Fn(Rung) -> bool) -> Self {
        Self { rungs: self.rungs.iter().copied().filter(|&rung| is_kept(rung)).collect(), ..self.clone() }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            reading: Reading::default(),
            timeout: DEFAULT_TIMEOUT,
            rungs: Rung::ALL.to_vec(),
            no_assume: false,
            exact: false,
            max_ulps: None,
            explain: false,
            suggest: true,
            detect_vacuous: false,
            keep_queries: false,
            threads: 1,
        }
    }
}
