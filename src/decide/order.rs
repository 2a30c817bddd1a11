//! Rung 3 for a query that only ever compares its floats: their magnitudes are abstracted to three bits.
//!
//! If a few floats are only chosen between, given other signs, compared with each other and tested for their
//! class, then all that matters of them is their signs, their classes and the order of their magnitudes.
//! Eight magnitudes in each class realize every such order for up to seven floats. So the query has a solution
//! exactly if it has one among those, and the solver is spared proving that wide comparisons are transitive.

use itertools::Itertools;

use super::Finding;
use super::bit_blast;
use crate::term::{Assignment, Class, Op, Rewriter, Sort, Term, reachable};
use crate::work::Budget;

const FRACTION_BITS: u32 = 3;
/// Fewer than three floats need no transitivity, and a subnormal fraction cannot be zero.
const COUNTS: std::ops::RangeInclusive<usize> = 3..=(1 << FRACTION_BITS) - 1;

/// `None` if the query is not of that kind.
pub fn find(query: Term<'_>, budget: &Budget) -> Option<Finding> {
    let shrunk = shrink(query)?;
    Some(match bit_blast::find(shrunk.query, budget) {
        Finding::At(point) => Finding::At(shrunk.original(point)),
        other => other,
    })
}

/// A query over small floats, and the terms that stand for the original variables.
struct Shrunk<'t> {
    query: Term<'t>,
    variables: Vec<(Term<'t>, Term<'t>)>,
}

impl Shrunk<'_> {
    /// The point of the original query for a point of this one.
    fn original(&self, mut point: Assignment) -> Assignment {
        for &(variable, bits) in &self.variables {
            let value = point.evaluate(bits);
            point.set(variable, value);
        }
        point
    }
}

/// Whether a term sees no more of floats than their signs, classes and order, and makes no new magnitude.
fn sees_only_order(term: Term<'_>) -> bool {
    match term.op() {
        Op::Const(_) => !term.is_float() || term.is(Class::ORDINARY).is_false(),
        Op::FromBits => term.operands()[0].is_variable() && term.format().fraction_bits() > FRACTION_BITS,
        Op::Ite | Op::Eq | Op::Neg | Op::Abs | Op::ZeroSign | Op::Is(_) | Op::Compare(_) => true,
        _ => !term.is_float() && !term.operands().iter().any(|operand| operand.is_float()),
    }
}

fn shrink(query: Term<'_>) -> Option<Shrunk<'_>> {
    let all = reachable([query]);
    let floats: Vec<Term<'_>> = all.iter().copied().filter(|term| term.op() == Op::FromBits).collect();
    if !COUNTS.contains(&floats.len()) || !all.iter().all(|&term| sees_only_order(term)) {
        return None;
    }
    let users = all.iter().flat_map(|term| term.operands().to_vec()).counts();
    let (terms, mut rewriter, mut variables) = (query.terms(), Rewriter::default(), Vec::new());
    for float in floats {
        let ([variable], format) = (float.split(), float.format());
        if users[&variable] > 1 {
            return None;
        }
        let [sign, is_special, is_normal, fraction] =
            [1, 1, 1, FRACTION_BITS].map(|width| terms.variable(Sort::Bits(width)));
        let exponent =
            is_special.signed_to(format.exponent_bits()) | is_normal.unsigned_to(format.exponent_bits());
        let bits = sign.concat(exponent).concat(fraction.unsigned_to(format.fraction_bits()));
        rewriter.replace(variable, bits);
        variables.push((variable, bits));
    }
    Some(Shrunk { query: rewriter.rewrite(query), variables })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use fastrand::Rng;

    use super::{Budget, Finding, find, shrink};
    use crate::term::{Class, Format, Relation, Sort, Term, Terms, sample};

    /// Whether the shrunk query has a solution, which must then be one of the query.
    fn is_solved(query: Term<'_>) -> Option<bool> {
        let budget = Budget::new(Duration::MAX);
        Some(matches!(find(query, &budget)?, Finding::At(point) if point.holds(query)))
    }

    fn doubles(terms: &Terms, count: usize) -> Vec<Term<'_>> {
        (0..count).map(|_| terms.variable(Sort::Bits(64)).as_float(Format::Double)).collect()
    }

    fn ascending<'t>(floats: &[Term<'t>], class: Class) -> Term<'t> {
        let steps = floats.windows(2).map(|pair| pair[0].abs().less(pair[1].abs()));
        floats[0].terms().all(steps.chain(floats.iter().map(|float| float.is(class))))
    }

    #[test]
    fn seven_magnitudes_of_one_class_can_still_differ() {
        for class in [Class::SUBNORMAL, Class::NORMAL] {
            let terms = Terms::new();
            let query = ascending(&doubles(&terms, 7), class);
            assert_eq!(is_solved(query), Some(true), "{class:?} has too few magnitudes");
        }
    }

    /// Each query spells out the whole order of some floats at a random point, so it asks the most of a solution.
    #[test]
    fn every_order_of_up_to_seven_floats_survives_shrinking() {
        let mut random = Rng::with_seed(0);
        for _ in 0..40 * sample::scale() {
            let (terms, format) = (Terms::new(), random.choice(Format::REAL).unwrap());
            let float = |_| terms.variable(Sort::Bits(format.width())).as_float(format);
            let floats: Vec<Term<'_>> = (0..random.usize(super::COUNTS)).map(float).collect();
            let mut point = crate::term::Assignment::default();
            for float in &floats {
                point.set(float.operands()[0], sample::value(float.sort(), &mut random));
            }
            let classes = floats.iter().flat_map(|float| Class::ALL.each().map(|class| float.is(class)));
            let pairs = itertools::iproduct!(&floats, &floats).filter(|(a, b)| a < b);
            let orders = pairs.flat_map(|(&a, &b)| {
                [a.abs().less(b.abs()), a.same(-b), a.compare(Relation(random.u8(..16)), b)]
            });
            let query =
                terms.all(classes.chain(orders).map(|test| if point.holds(test) { test } else { !test }));
            assert_eq!(is_solved(query), Some(true), "{format:?} at {point:x?}");
        }
    }

    #[test]
    fn a_query_that_sees_more_than_order_is_left_alone() {
        let terms = Terms::new();
        let floats = doubles(&terms, 8);
        let (x, query) = (floats[0], ascending(&floats[..3], Class::NORMAL));
        assert!(shrink(query).is_some());
        assert!(shrink(ascending(&floats, Class::SUBNORMAL)).is_none());
        assert!(shrink(query & x.float(Format::one).less(x)).is_none());
        assert!(shrink(query & x.operands()[0].bit(9)).is_none());
        assert!(shrink(query & x.bits().bit(9)).is_none());
        assert!(shrink(query & x.exponent().bit(3)).is_none());
    }
}
