//! The solver against the evaluator, for every operation and format.

use std::time::Duration;

use super::{Answer, Script, solve, version};
use crate::term::sample::{self, REAL_FORMATS, Sampler, TINY_FORMATS};
use crate::term::{Arith, Format, Op, Rewriter, Term, Terms, variables};

const BIT_LOGIC: &str = "(ite p i j);(ite p x y);(= i j);(= x y);(not i);(and i j);(or i j);(xor i j);(+ i j);(- i j);(* i j);\
    (udiv i j);(sdiv i j);(urem i j);(srem i j);(shl i j);(lshr i j);(ashr i j);(ult i j);(slt i j);(concat i p);(extract i);\
    (sext i);(float b);(pack x p f);(neg x);(abs x);(zsign x p);(is x);(cmp x y);(ftoi x);(exponent x)";

const ARITHMETIC: &str = "(add x y);(mul x y);(div x y);(fma x y z);(sqrt x);(widen x);(narrow w);(other x);(itof i);(scale x i);\
    (rem x y);(round x);(beyond (add x y));(beyond (mul x y));(beyond (div x y));(beyond (fma x y z));(beyond (narrow w));\
    (beyond (itof i));(beyond (scale x i))";

/// Asks whether the solver can make the term differ from the evaluator's value, at one of a few points.
fn compare(term: Term<'_>, points: usize, random: &mut fastrand::Rng) {
    let terms = term.terms();
    let (mut formulas, mut differences) = (Vec::new(), Vec::new());
    for point in sample::assignments(term, random, 0, points) {
        let mut copy = Rewriter::default();
        for variable in variables(term) {
            let fresh = terms.variable(variable.sort());
            copy.replace(variable, fresh);
            formulas.push(fresh.same(terms.constant(variable.sort(), point.evaluate(variable))));
        }
        differences
            .push((!copy.rewrite(term).same(terms.constant(term.sort(), point.evaluate(term))), point));
    }
    formulas.push(terms.any(differences.iter().map(|&(differs, _)| differs)));
    let script = Script::new(&formulas, &|_| false);
    let answer = solve(&script, &crate::work::Budget::new(Duration::MAX));
    assert!(matches!(answer, Answer::Unsatisfiable), "{term:?} at {:?}: {}", term.sort(), answer.word());
}

/// Z3 gives up on a sum, and so on rounding to an integer, in a sort with more bits of exponent than of precision.
fn z3_can_add(term: Term<'_>) -> bool {
    match term.op() {
        Op::Rounded(Arith::Add | Arith::Fma, _) | Op::Round(_) => term.format() != Format::E5M2,
        Op::Beyond(_, Arith::Add | Arith::Fma, _, format) => format.exponent_bits() + 4 <= format.precision(),
        _ => true,
    }
}

fn compare_all(shapes: &str, formats: &[Format], rounds: usize, points: usize) {
    let mut random = fastrand::Rng::with_seed(1);
    for (shape, &format) in itertools::iproduct!(shapes.split(';'), formats) {
        for _ in 0..rounds * sample::scale() {
            let terms = Terms::new();
            let instance = Sampler::new(&terms, &mut random, &[format]).build(shape).map(|terms| terms[0]);
            if let Some(term) = instance.filter(|&term| super::translates(term) && z3_can_add(term)) {
                compare(term, points, &mut random);
            }
        }
    }
}

#[test]
fn bit_logic_agrees_with_the_evaluator() {
    compare_all(BIT_LOGIC, &TINY_FORMATS, 2, 8);
    compare_all(BIT_LOGIC, &REAL_FORMATS, 1, 4);
}

#[test]
fn arithmetic_agrees_with_the_evaluator() {
    compare_all(ARITHMETIC, &TINY_FORMATS, 2, 4);
    compare_all(ARITHMETIC, &REAL_FORMATS, 1, 1);
}

#[test]
fn the_loaded_solver_is_new_enough() {
    assert!(version().unwrap().split('.').count() == 3);
}
