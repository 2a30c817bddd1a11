//! An entry of the table.

use super::Application;
use crate::term::Term;

/// When a lemma is stated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// From the start, if the query is small.
    First,
    /// Once a model breaks it.
    OnDemand,
}

pub enum Statement {
    One(for<'t> fn(&Application<'t>) -> Option<Term<'t>>),
    Two(for<'t> fn(&Application<'t>, &Application<'t>) -> Option<Term<'t>>),
}

pub struct Lemma {
    #[cfg(test)]
    pub name: &'static str,
    #[cfg(test)]
    pub shapes: &'static [&'static str],
    pub timing: Timing,
    pub statement: Statement,
}

/// Lists lemmas, each a function, with its timing, its number of applications and its shapes.
macro_rules! lemmas {
    ($($timing:ident $arity:ident $statement:ident: $($shape:literal),+;)*) => {
        pub const LEMMAS: &[super::Lemma] = &[$(super::Lemma {
            #[cfg(test)]
            name: stringify!($statement),
            #[cfg(test)]
            shapes: &[$($shape),+],
            timing: super::Timing::$timing,
            statement: super::Statement::$arity($statement),
        }),*];
    };
}
pub(super) use lemmas;
