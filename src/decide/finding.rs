//! What a technique makes of a query.

use crate::term::Assignment;

pub enum Finding<Evidence = ()> {
    /// The query is false everywhere.
    Nowhere(Evidence),
    At(Assignment),
    GaveUp(Stop),
}

/// Why an attempt ended with no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Stop {
    #[strum(to_string = "no case split led to a contradiction")]
    Cases,
    #[strum(to_string = "no sample is a solution")]
    Samples,
    #[strum(to_string = "the solver gave no answer")]
    Solver,
    #[strum(to_string = "the solver's model is not real, and no lemma rules it out")]
    SpuriousModel,
    #[strum(to_string = "there are too many inputs to try")]
    TooManyInputs,
    #[strum(to_string = "it would not end in time")]
    TooSlow,
}
