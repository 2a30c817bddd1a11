//! Keeps the choices of the two sides recognisable as each other's.
//!
//! A witness pairs choices that are made for the same terms. Once a call is folded or rewritten, all that is
//! computed from it differs between the sides, and only the facts make it the same again. What a choice is
//! said to be made for only guides that pairing, so nothing here needs to be right.

use crate::refine::libm::{BELIEFS, Call, SYMMETRIES, rounded, within};
use crate::semantics::Choice;
use crate::term::{Rewriter, Rounding, Term};

/// Rewrites the subjects of a side's choices as the facts will rewrite its results.
pub fn align(choices: &mut [Choice<'_>]) {
    let mut rewriter = Rewriter::default();
    for subject in choices.iter_mut().flat_map(|choice| &mut choice.subjects) {
        *subject =
            subject.terms().with_rules(true, || rewriter.rewrite_with(subject.simplified(), &mut likely));
    }
}

/// What the facts are likely to make of a term.
fn likely(term: Term<'_>) -> Term<'_> {
    let Some(call) = Call::of(term) else { return term };
    if call.x.is_constant() && call.y.is_constant() {
        return rounded(call.function, &call.arguments(), Rounding::NearestEven);
    }
    match BELIEFS.iter().find_map(|fact| (fact.state)(&call)) {
        Some(equal) => within(equal, term, likely),
        None => SYMMETRIES.iter().find_map(|fact| (fact.state)(&call)).unwrap_or(term),
    }
}
