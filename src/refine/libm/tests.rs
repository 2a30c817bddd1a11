//! Walks the tables of facts against MPFR, and checks what proofs say that they assume.

mod mpfr;

use std::collections::BTreeMap;
use std::time::Duration;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::bounds::BOUNDS;
use super::equations::{BELIEFS, SYMMETRIES};
use super::folding::rounded;
use super::{Call, Family};
use crate::llvm::Module;
use crate::report::{Outcome, spelling};
use crate::run::check;
use crate::strategy::Options;
use crate::term::sample::scale;
use crate::term::{Dyadic, Format, Rewriter, Rounding, Sort, Term, Terms, Transcendental};
use crate::verdict::Verdict;

const FORMATS: [Format; 6] =
    [Format::Half, Format::BFloat, Format::Single, Format::Double, Format::Extended, Format::Quad];

fn true_value<'t>(call: &Call<'t>, rounding: Rounding) -> Term<'t> {
    mpfr::rounded(call, rounding)
}

/// The term's value with a correctly rounded libm.
fn evaluate(term: Term<'_>) -> Term<'_> {
    Rewriter::default().rewrite_with(term, &mut |term| {
        Call::of(term).map_or(term, |call| true_value(&call, Rounding::NearestEven))
    })
}

/// Calls of every function on special and random constants, and of `pow` with those that facts look for.
fn calls(terms: &Terms, format: Format) -> Vec<Call<'_>> {
    let mut calls = Vec::new();
    for (_, function) in Transcendental::NAMED {
        for values in function.sample_arguments(format, 16 * scale()) {
            let constants =
                function.sorts(format).into_iter().zip(values).map(|(sort, bits)| terms.constant(sort, bits));
            calls.push(function.apply(&constants.collect_vec()));
        }
    }
    let notable = [(1, 0), (2, 0), (-1, 0), (1, -1), (1, -2), (4, 0), (8, 0), (10, 0), (16, 0)];
    for (values, (significand, exponent)) in
        Transcendental::Exp.sample_arguments(format, 16).into_iter().cartesian_product(notable)
    {
        let any = terms.constant(Sort::Float(format), values[0].clone());
        let constant =
            terms.number(format, &Dyadic::integer(significand).scaled(exponent), Rounding::NearestEven);
        calls.extend(
            [[any, constant], [constant, any]].map(|arguments| Transcendental::Pow.apply(&arguments)),
        );
    }
    calls.into_iter().filter_map(Call::of).collect()
}

#[test]
fn every_fact_holds_of_the_true_values() {
    let (mut stated, mut counts) = (FxHashSet::default(), BTreeMap::<_, usize>::new());
    for format in FORMATS {
        let terms = Terms::new();
        for call in calls(&terms, format) {
            let (arguments, best) = (call.arguments(), true_value(&call, Rounding::NearestEven));
            let context = format!("{:?} of {arguments:?}", call.function);
            for fact in BELIEFS.iter().chain(SYMMETRIES) {
                if let Some(equal) = (fact.state)(&call).filter(|&equal| equal != call.result) {
                    assert_eq!(evaluate(equal), best, "{} at {context}", fact.name);
                    *counts.entry("equations").or_default() += 1;
                    stated.insert(fact.name);
                }
            }
            if call.function.is_special(&arguments).is_true() {
                assert_eq!(
                    call.function.special_or(&arguments, call.result),
                    best,
                    "the special value of {context}"
                );
                *counts.entry("special values").or_default() += 1;
                continue;
            }
            let neighbours = [Rounding::Down, Rounding::Up].map(|rounding| true_value(&call, rounding));
            for (fact, result) in BOUNDS.iter().cartesian_product(neighbours) {
                if let Some(bound) = (fact.state)(&Call { result, ..call }) {
                    assert!(bound.is_true(), "{} at {context}, which is {result:?}", fact.name);
                    *counts.entry("bounds").or_default() += 1;
                    stated.insert(fact.name);
                }
            }
        }
    }
    println!("facts about libm against MPFR: {counts:?}");
    let unstated = BELIEFS
        .iter()
        .chain(SYMMETRIES)
        .chain(BOUNDS)
        .map(|fact| fact.name)
        .filter(|name| !stated.contains(name));
    // That one looks for a conversion, which a constant does not have.
    assert_eq!(unstated.collect_vec(), ["exp2_of_integer"]);
}

/// A value that is out of range, or too close to a float for our precision, rounds to the nearest in every mode. Folding
/// then knows one neighbour in place of two, which can only cost a proof.
#[test]
fn each_reference_value_is_correctly_rounded_or_else_the_nearest_float() {
    let (mut right, mut nearest) = (0, 0);
    for format in FORMATS {
        let terms = Terms::new();
        // Our values in the two widest formats are slow to compute.
        let stride = if Format::Double.contains(format) { 1 } else { 7 };
        for call in calls(&terms, format).into_iter().step_by(stride) {
            let (arguments, best) = (call.arguments(), true_value(&call, Rounding::NearestEven));
            for rounding in [Rounding::NearestEven, Rounding::Down, Rounding::Up] {
                let ours = rounded(call.function, &arguments, rounding);
                if ours == true_value(&call, rounding) {
                    right += 1;
                } else {
                    assert_eq!(ours, best, "{:?} of {arguments:?}, {rounding:?}", call.function);
                    nearest += 1;
                }
            }
        }
    }
    println!(
        "reference values against MPFR: {right} correctly rounded, {nearest} nearest in a directed mode"
    );
    assert!(right > 5 * nearest);
}

#[test]
fn exp2_of_a_converted_integer_is_a_scaling() {
    for format in FORMATS {
        let terms = Terms::new();
        let n = terms.variable(Sort::Bits(32));
        let call = Call::of(Transcendental::Exp2.apply(&[n.to_float(format, Rounding::NearestEven)]))
            .expect("it is a call");
        let equal = BELIEFS.iter().find_map(|fact| (fact.state)(&call)).expect("a belief applies");
        let edges = [format.least_exponent(), 0, format.max_exponent(), (1 << 24) + 1, -(1 << 30)];
        for value in edges.into_iter().flat_map(|edge| edge - 2..=edge + 2) {
            let mut rewriter = Rewriter::default();
            rewriter.replace(n, n.int(value));
            assert_eq!(
                rewriter.rewrite(equal),
                evaluate(rewriter.rewrite(call.result)),
                "{format:?} at {value}"
            );
        }
    }
}

/// Checks two bodies that make `%r` from `%x` and its negation `%n`.
fn outcome(source: &str, target: &str) -> Outcome {
    let unit = |body: &str| {
        let text = format!(
            "declare float @sqrtf(float)
            define float @f(float %x) {{\n%n = fneg float %x\n%r = {body}\nret float %r\n}}"
        );
        Module::parse(text.as_bytes()).expect("the text is valid").lift("f").expect("it defines @f")
    };
    check(&unit(source), &unit(target), &Options { timeout: Duration::from_secs(600), ..Options::default() })
}

#[test]
fn a_proof_lists_only_the_facts_that_it_needs() {
    let cases: [(&str, &str, &[Family]); 5] = [
        ("call nnan float @llvm.cos(float %x)", "call float @llvm.cos(float %x)", &[]),
        ("call float @llvm.cos(float %n)", "call float @llvm.cos(float %x)", &[Family::Symmetry]),
        ("call float @llvm.pow(float %x, float 0.0)", "freeze float 1.0", &[Family::SpecialValues]),
        ("call float @llvm.pow(float %x, float 2.0)", "fmul float %x, %x", &[Family::Beliefs]),
        ("call float @llvm.log2(float 8.0)", "freeze float 3.0", &[Family::Folding]),
    ];
    for (source, target, families) in cases {
        let outcome = outcome(source, target);
        assert_eq!(outcome.verdict, Verdict::Correct, "{source}");
        assert_eq!(
            outcome.assumes,
            families.iter().map(|family| spelling::assumption(&family.assumption())).collect_vec(),
            "{source}"
        );
    }
}

#[test]
fn a_dropped_write_of_errno_gets_a_note() {
    let dropped = outcome("call float @sqrtf(float %x)", "call float @llvm.sqrt(float %x)");
    assert_eq!(dropped.notes, ["the target drops a write of errno"]);
    assert!(outcome("call float @sqrtf(float 4.0)", "freeze float 2.0").notes.is_empty());
}

#[test]
fn a_counterexample_states_the_error_that_it_allows() {
    let outcome = outcome("call float @llvm.tan(float %n)", "call float @llvm.tan(float %x)");
    assert_eq!(outcome.verdict, Verdict::Incorrect);
    assert!(outcome.notes.iter().any(|note| note.contains("at most 4 ULPs")), "{:?}", outcome.notes);
}
