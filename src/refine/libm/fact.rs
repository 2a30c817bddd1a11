//! An entry of the tables of facts, and the call that it is about.

use crate::term::{Term, Transcendental};

/// An application in the default rounding mode. `y` is `x` again if the function has one argument.
#[derive(Clone, Copy)]
pub struct Call<'t> {
    pub function: Transcendental,
    pub x: Term<'t>,
    pub y: Term<'t>,
    pub result: Term<'t>,
}

impl<'t> Call<'t> {
    pub fn of(term: Term<'t>) -> Option<Self> {
        let (function, operands) = (term.transcendental()?, term.operands());
        let call = Self { function, x: operands[0], y: operands[function.arity() - 1], result: term };
        (function.apply(&operands) == term).then_some(call)
    }

    pub fn arguments(&self) -> Vec<Term<'t>> {
        [self.x, self.y][..self.function.arity()].to_vec()
    }
}

/// A named statement about a call: a term that is equal to it, or a formula that holds of it.
pub struct Fact {
    #[cfg(test)]
    pub name: &'static str,
    pub state: for<'t> fn(&Call<'t>) -> Option<Term<'t>>,
}

/// Lists facts, each a function.
macro_rules! facts {
    ($($state:ident),* $(,)?) => {
        &[$($crate::refine::libm::fact::Fact {
            #[cfg(test)]
            name: stringify!($state),
            state: $state,
        }),*]
    };
}
pub(super) use facts;
