//! What a rule is, and how a file lists its own.

use crate::term::Term;

pub struct Rule {
    #[cfg(test)]
    pub name: &'static str,
    #[cfg(test)]
    pub shapes: &'static [&'static str],
    pub apply: for<'t> fn(Term<'t>) -> Option<Term<'t>>,
}

/// Lists rules, each a function, with its shapes.
macro_rules! rules {
    ($($apply:ident: $($shape:literal),+;)*) => {
        pub const RULES: &[super::rule::Rule] = &[$(super::rule::Rule {
            #[cfg(test)]
            name: stringify!($apply),
            #[cfg(test)]
            shapes: &[$($shape),+],
            apply: $apply,
        }),*];
    };
}

pub(super) use rules;

/// Both orders of a pair, for matching commutative operations.
pub fn either_order<'t>([a, b]: [Term<'t>; 2]) -> impl Iterator<Item = (Term<'t>, Term<'t>)> {
    [(a, b), (b, a)].into_iter()
}
