//! Counterexamples that do not depend on which libm is used.
//!
//! Each result is moved, by a choice of the source, anywhere within the error. Every such libm is one of those
//! choices, and replay rules all choices out.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::refine::Obligation;
use crate::refine::libm::applications;
use crate::term::{Bits, Format, Function, Rewriter, Rounding, Sort, Term, Transcendental, signed};

/// How many floats a result may lie from the correctly rounded one.
const ULPS: i128 = 4;
pub fn note() -> String {
    format!("they differ with every libm that has Annex F's special values and errs by at most {ULPS} ULPs")
}

/// Leaves each result of libm to new choices, within the error, and gives those.
pub fn widen<'t>(obligation: &mut Obligation<'t>) -> Vec<Term<'t>> {
    let (mut rewriter, mut all) = (Rewriter::default(), Vec::new());
    for term in applications(obligation.parts.iter().map(|part| part.holds)) {
        let (width, count) = match term.transcendental() {
            None | Some(Transcendental::Powi) => (term.width(), 1),
            Some(_) => (1, 2 * ULPS),
        };
        let choices: Vec<_> = (0..count).map(|_| term.terms().variable(Sort::Bits(width))).collect();
        let arguments = term.operands().map(|operand| rewriter.rewrite(operand));
        let chosen = match term.transcendental() {
            None => choices[0],
            Some(function) => function.special_or(&arguments, nearby(function, &arguments, &choices)),
        };
        rewriter.replace(term, chosen);
        all.extend(choices);
    }
    if !all.is_empty() {
        obligation.parts.iter_mut().for_each(|part| part.holds = rewriter.rewrite(part.holds));
    }
    all
}

/// A float of the first argument's format that the evaluator computes. The solver takes it to be anything.
fn computed<'t>(
    name: &str,
    arguments: &[Term<'t>],
    compute: impl Fn(&[Sort], &[Bits]) -> u128 + 'static,
) -> Term<'t> {
    let (terms, sorts): (_, Vec<Sort>) =
        (arguments[0].terms(), arguments.iter().map(|term| term.sort()).collect());
    let (name, result) = (format!("\0nearby {name} {sorts:?}"), sorts[0]);
    // A replay asks for the same values on each of its branches.
    let known: RefCell<FxHashMap<Vec<Bits>, u128>> = RefCell::default();
    let reference = Rc::new(move |values: &[Bits]| {
        Bits::from(*known.borrow_mut().entry(values.to_vec()).or_insert_with(|| compute(&sorts, values)))
    });
    terms.apply(terms.declare(Function { name, result, reference: Some(reference) }), arguments)
}

fn bits_of(float: &Bits) -> u128 {
    float.try_into().expect("a float has at most 128 bits")
}

/// Any result within the error, as the choices say.
fn nearby<'t>(function: Transcendental, arguments: &[Term<'t>], choices: &[Term<'t>]) -> Term<'t> {
    let best = computed(function.name(), arguments, move |sorts, values| {
        function.rounded(sorts, values, Rounding::NearestEven)
    });
    let format = best.format();
    if function == Transcendental::Powi {
        let [least, greatest] = [0, 1].map(|end| {
            computed(&format!("end {end}"), &[best, arguments[1]], move |sorts, values| {
                let steps =
                    signed(&values[1], sorts[1].width()).try_into().map_or(u64::MAX, i64::unsigned_abs);
                magnitudes_of_product(format, format.magnitude(bits_of(&values[0])), steps)[end]
            })
        });
        let chosen = choices[0].as_float(format).abs();
        return (least.at_most(chosen) & chosen.at_most(greatest))
            .ite(chosen.with_sign(best.is_negative()), best);
    }
    let offsets = (-ULPS..=ULPS).filter(|&offset| offset != 0);
    offsets.zip(choices).fold(best, |otherwise, (offset, choice)| {
        let moved = move |_: &[Sort], values: &[Bits]| {
            format.at_ordinal(format.ordinal(bits_of(&values[0])) + offset)
        };
        choice.ite(computed(&offset.to_string(), &[best], moved), otherwise)
    })
}

/// The least and the greatest magnitude of a product that is rounded at each of its steps, and is best `best`.
fn magnitudes_of_product(format: Format, best: u128, steps: u64) -> [u128; 2] {
    let (error, binade) = (2 * u128::from(steps) + ULPS as u128, format.min_normal());
    if error > binade / 2 {
        return [0, format.infinity()];
    }
    // Near either end of the range, a step can overflow or underflow although the whole does not.
    let (low, high) = (4 * binade, format.infinity() - 4 * binade);
    match best {
        _ if best < low => [0, low + error],
        _ if best > high => [high - error, format.infinity()],
        _ => [best - error, best + error],
    }
}
