//! Enumeration against trying every point with the evaluator.

use std::time::Duration;

use fastrand::Rng;

use super::ranges::Solver;
use super::*;
use crate::term::sample::{self, Sampler, TINY_FORMATS};
use crate::term::{Assignment, Bits, Class, Format, Function, Rounding, Sort, Terms, variables};

/// Formulas about one variable that can be solved.
const TESTS: [&str; 16] = [
    "(ult i m)",
    "(ult m (+ i m))",
    "(slt (- i m) m)",
    "(slt m i)",
    "(= i m)",
    "(slt (sext i) (concat m m))",
    "(ult (concat m i) (concat m m))",
    "(ult (high i) (high m))",
    "(or (ult i m) (not (slt i m)))",
    "(is (float b))",
    "(is (neg x))",
    "(cmp (abs (float b)) c)",
    "(cmp c (float b))",
    "(= (float b) c)",
    "(and (cmp x c) (not (is x)))",
    "(= (neg (abs x)) c)",
];

/// Formulas that read or fix only some bits.
const MASKS: [&str; 12] = [
    "(= (and i m) (and m m))",
    "(= (xor (or i m) m) m)",
    "(not (= (and i m) 0))",
    "(= (not (low i)) (low m))",
    "(= (concat (low i) (high i)) m)",
    "(ult (lshr i 1) m)",
    "(slt (shl i 1) m)",
    "(= (high (ashr i m)) (high m))",
    "(= (low (* (+ i m) i)) (low m))",
    "(= (high (sext (or i m))) m)",
    "(= (low (shl i (lshr i 1))) (low m))",
    "(ult (and (ite p i (not i)) m) m)",
];

fn budget() -> Budget {
    Budget::new(Duration::MAX)
}

fn every_point(formula: Term<'_>) -> impl Iterator<Item = Assignment> {
    sample::assignments(formula, &mut Rng::with_seed(0), 1 << 20, 0)
}

fn for_instances(shapes: &[&str], rounds: usize, mut check: impl FnMut(Term<'_>)) {
    let mut random = Rng::with_seed(shapes.len() as u64);
    for shape in shapes.iter().cycle().take(shapes.len() * rounds * sample::scale()) {
        let terms = Terms::new();
        if let Some(built) = Sampler::new(&terms, &mut random, &TINY_FORMATS).build(shape) {
            check(built[0]);
        }
    }
}

#[test]
fn ranges_hold_exactly_the_solutions() {
    for_instances(&TESTS, 30, |formula| {
        let (variable, set) = Solver::default().solve(formula).unwrap();
        for pattern in 0..1u128 << variable.width() {
            let mut point = Assignment::default();
            point.set(variable, pattern.into());
            let is_member = set.0.iter().any(|&(low, high)| (low..=high).contains(&pattern));
            assert_eq!(is_member, point.holds(formula), "{formula:?} at {pattern}");
        }
    });
}

#[test]
fn narrowing_keeps_a_solution_if_there_is_one() {
    let pairs = itertools::iproduct!(TESTS[..9].iter().chain(&MASKS), MASKS);
    let pairs: Vec<String> = pairs.map(|(first, second)| format!("(and {first} {second})")).collect();
    let shapes: Vec<&str> = pairs.iter().map(String::as_str).chain(TESTS).chain(MASKS).collect();
    for_instances(&shapes, 8, |query| {
        let has_solution = every_point(query).any(|point| point.holds(query));
        match find(query, 1, &budget()) {
            Finding::At(point) => assert!(point.holds(query)),
            Finding::Nowhere(()) => assert!(!has_solution, "{query:?}"),
            Finding::GaveUp(_) => panic!("gave up on {query:?}"),
        }
    });
}

#[test]
fn narrowing_to_ranges_keeps_every_solution() {
    for_instances(&TESTS[9..], 10, |query| {
        let (narrowed, variable) = (Narrowed::new(query, MAX_BITS).unwrap(), variables(query)[0]);
        let replacement = narrowed.replacements[0].1;
        let reached: Vec<Bits> = every_point(replacement).map(|point| point.evaluate(replacement)).collect();
        for point in every_point(query).filter(|point| point.holds(query)) {
            assert!(reached.contains(&point.evaluate(variable)), "{query:?} at {point:?}");
        }
    });
}

#[test]
fn wide_variables_are_narrowed_to_what_matters() {
    let terms = Terms::new();
    let [a, b, c] = [64, 200, 64].map(|width| terms.variable(Sort::Bits(width)));
    let (poison, x) = (terms.variable(Sort::BOOL), c.as_float(Format::Double));
    let is_near_one = x.float(Format::one).at_most(x) & x.less(x.float(|format| format.one() + 4));
    let query =
        !poison & (a + a.int(8)).ult(a.int(16)) & b.extract(90, 3).unsigned_to(64).ult(a) & is_near_one;
    assert_eq!(plan(query).unwrap().1.cases(), 16 * 8 * 4);
    assert!(matches!(find(query, 1, &budget()), Finding::At(_)));
}

#[test]
fn booleans_are_fixed_only_where_the_query_needs_it() {
    fn formula<'t>(leaves: &[Term<'t>], depth: u32, random: &mut Rng) -> Term<'t> {
        if depth == 0 {
            return leaves[random.usize(..leaves.len())];
        }
        let [a, b, c] = [(); 3].map(|()| formula(leaves, depth - 1, random));
        [!a, a & b, a & !b, a | b, a.ite(b, c)][random.usize(..5)]
    }
    let (terms, mut random) = (Terms::new(), Rng::with_seed(2));
    let leaves @ [p, q, r, s] = [(); 4].map(|()| terms.variable(Sort::BOOL));
    assert_eq!(plan(!p & q | r & !p | !(p | s)).unwrap().1.cases(), 8);
    for _ in 0..300 * sample::scale() {
        let query = formula(&leaves, 3, &mut random);
        let has_solution = every_point(query).any(|point| point.holds(query));
        assert_eq!(matches!(find(query, 1, &budget()), Finding::At(_)), has_solution, "{query:?}");
    }
}

#[test]
fn a_single_solution_is_found_wherever_it_lies() {
    let mut random = Rng::with_seed(1);
    for round in 0..24 {
        let terms = Terms::new();
        let [a, b, p, q] = [random.u32(2..=10), 6, 1, 1].map(|width| terms.variable(Sort::Bits(width)));
        let all = a.concat(b);
        let wanted = [0, -1, random.i32(..)][round % 3];
        let hit = (all * all.int(3)).equals(i64::from(wanted) * 3);
        let switch =
            |switch, bit: usize| if round >> bit & 1 == 1 { switch } else { terms.boolean(true) ^ switch };
        let query = switch(p, 0).ite(hit & switch(q, 1), hit & (all * all).equals(2));
        let Finding::At(point) = find(query, 1 + round % 4, &budget()) else { panic!("missed {query:?}") };
        assert_eq!(point.evaluate(all), point.evaluate(all.int(wanted)));
    }
}

#[test]
fn threads_prove_what_holds_for_every_half() {
    let terms = Terms::new();
    let (x, n) = (terms.variable(Sort::Float(Format::Half)), terms.variable(Sort::Bits(4)));
    let (y, mode) = (n.to_float(Format::Half, Rounding::Up), Rounding::NearestEven);
    let wide = x.convert(Format::Single, mode).over(y.convert(Format::Single, mode), mode);
    let query = !wide.convert(Format::Half, mode).same(x.over(y, mode));
    assert!(matches!(find(query, 3, &budget()), Finding::Nowhere(())));
}

#[test]
fn a_sweep_that_is_cut_short_proves_nothing() {
    let terms = Terms::new();
    let x = terms.variable(Sort::Bits(20));
    let swept = Sweep::new((x * x).equals(2)).run(2, Duration::ZERO);
    assert!(swept.was_too_slow && !swept.is_exhausted);
}

#[test]
fn unknown_functions_and_large_spaces_are_declined() {
    let terms = Terms::new();
    let function = terms.declare(Function { name: "f".to_owned(), result: Sort::BOOL, reference: None });
    let x = terms.variable(Sort::Float(Format::Double));
    let square = x.times(x, Rounding::NearestEven);
    for query in [terms.apply(function, &[terms.variable(Sort::BOOL)]), square.is(Class::BELOW_ZERO)] {
        assert!(matches!(find(query, 1, &budget()), Finding::GaveUp(_)));
    }
}
