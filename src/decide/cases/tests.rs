//! The case analysis against the evaluator, on random formulas.

use fastrand::Rng;

use super::facts::Facts;
use super::span::Span;
use super::{propagate, refutes};
use crate::term::sample::{self, REAL_FORMATS, Sampler, TINY_FORMATS};
use crate::term::{Class, Term, Terms};

fn float(random: &mut Rng, depth: u32) -> String {
    let forms = [
        "(neg F)",
        "(abs F)",
        "(zsign F B)",
        "(ite B F F)",
        "(add F F)",
        "(mul F F)",
        "(div F F)",
        "(sqrt F)",
        "(round F)",
        "(rem F F)",
        "(narrow (widen F))",
        "(itof i)",
        "(scale F i)",
    ];
    let leaves = ["x", "x", "y", "y", "c"];
    let form = if depth == 0 || random.u8(..3) == 0 { random.choice(leaves) } else { random.choice(forms) };
    expand(form.unwrap(), random, depth.saturating_sub(1))
}

fn expand(form: &str, random: &mut Rng, depth: u32) -> String {
    let tests = ["(is F)", "(cmp F F)", "(cmp F c)", "(= F F)", "(not (= F F))", "p", "(or B B)"];
    let part = |letter| match letter {
        'F' => float(random, depth),
        'B' => expand(
            random.choice(&tests[..if depth == 0 { 6 } else { 7 }]).unwrap(),
            random,
            depth.saturating_sub(1),
        ),
        other => other.to_string(),
    };
    form.chars().map(part).collect()
}

/// Runs `check` on random conjuncts, each turned so that it is true at a random point.
fn at_random_points(check: impl for<'t> Fn(Vec<Term<'t>>, &crate::term::Assignment, &mut Rng)) {
    let mut random = Rng::with_seed(3);
    for round in 0..1500 * sample::scale() {
        let terms = Terms::new();
        let shape = expand("B B B B B", &mut random, 2 + u32::from(round % 2 == 0));
        let formats = if round % 3 == 0 { &REAL_FORMATS[..] } else { &TINY_FORMATS[..] };
        let Some(tests) = Sampler::new(&terms, &mut random, formats).build(&shape) else { continue };
        let point = sample::assignments(terms.all(tests.iter().copied()), &mut random, 0, 1).next().unwrap();
        let claims = tests.into_iter().map(|test| if point.holds(test) { test } else { !test }).collect();
        check(claims, &point, &mut random);
    }
}

#[test]
fn a_query_with_a_solution_is_never_refuted() {
    at_random_points(|claims, point, _| {
        let query = claims[0].terms().all(claims).simplified();
        assert!(!refutes(query), "{query:?} holds at {point:x?}");
    });
}

#[test]
fn propagation_keeps_the_value_of_a_query() {
    at_random_points(|claims, point, random| {
        let query = claims[0].terms().all(claims);
        let narrowed = propagate(query.simplified());
        for point in sample::assignments(query, random, 0, 10).chain([point.clone()]) {
            assert_eq!(
                point.holds(query),
                point.holds(narrowed),
                "{query:?} became {narrowed:?} at {point:x?}"
            );
        }
    });
}

#[test]
fn every_float_lies_in_its_span() {
    at_random_points(|claims, point, _| {
        let mut facts = Facts::default();
        assert!(claims.iter().all(|&claim| facts.learn(claim)), "{claims:?} hold at {point:x?}");
        for float in crate::term::reachable(claims.clone()).into_iter().filter(|term| term.is_float()) {
            let value = Span::of_value(float.format(), point.evaluate(float).try_into().unwrap());
            assert_ne!(
                facts.span(float).meet(value).classes,
                Class::NONE,
                "{float:?} under {claims:?} at {point:x?}"
            );
        }
    });
}

#[test]
fn bounds_on_one_variable_are_refuted_without_a_solver() {
    let terms = Terms::new();
    let x = terms.variable(crate::term::Sort::Float(crate::term::Format::Double));
    let number = |value: f64| x.float(|_| value.to_bits().into());
    assert!(refutes((x.abs().less(number(2.0)) & !x.less(number(3.0))).simplified()));
}
