//! Rules for Boolean connectives and for choices between two values.

use super::rule::either_order;
use crate::term::{Op, Sort, Term};

super::rule::rules! {
    complement_of_test: "(not (is x))", "(not (cmp x y))";
    complementary_operands: "(and i (not i))", "(or p (not p))";
    merge_tests: "(and (is x) (is x))", "(or (is x) (is x))", "(or (cmp x y) (cmp x y))", "(= (is x) (is x))",
        "(and (cmp x y) (cmp x y))", "(= (cmp x y) (cmp x y))", "(and (cmp x y) (cmp x z))";
    absorption: "(and p (or p q))", "(or i (and i j))", "(or p (or p q))", "(and i (and j i))";
    boolean_equality: "(= p true)", "(= p false)", "(= (not p) q)", "(xor p q)";
    negated_condition: "(ite (not p) x y)";
    boolean_choice: "(ite p true q)", "(ite p false q)", "(ite p q true)", "(ite p q false)", "(ite p p q)", "(ite p q p)";
    repeated_condition: "(ite p (ite p x y) z)", "(ite p x (ite p y z))";
    choice_between_equals: "(ite (= x y) x y)", "(ite (= i j) j i)";
    test_of_chosen_constant: "(= (ite p m i) m)", "(= (ite p x c) c)", "(slt (ite p m m) m)", "(ult m (ite p m m))";
    equality_of_choices: "(= (ite p x y) x)", "(= (ite p x y) (ite p z y))", "(= (ite p i j) j)";
}

/// A test that fails is the test for the other outcomes.
fn complement_of_test(term: Term<'_>) -> Option<Term<'_>> {
    let [test] = term.of(Op::Not)?;
    let opposite = match test.op() {
        Op::Is(class) => Op::Is(!class),
        Op::Compare(relation) => Op::Compare(!relation),
        _ => return None,
    };
    Some(term.terms().build(opposite, Sort::BOOL, &test.operands()))
}

/// a & ~a = 0 and a | ~a = ~0.
fn complementary_operands(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::And | Op::Or) = term.op() else { return None };
    either_order(term.split()).find(|&(a, b)| b.of(Op::Not) == Some([a]))?;
    Some(term.int(if op == Op::And { 0 } else { -1 }))
}

/// Two tests of the same operands are one test, of the combined set of outcomes.
fn merge_tests(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::And | Op::Or | Op::Eq) = term.op() else { return None };
    let [a, b] = term.split();
    let merged = match (op, a.op(), b.op()) {
        (Op::And, Op::Is(a), Op::Is(b)) => Op::Is(a & b),
        (Op::Or, Op::Is(a), Op::Is(b)) => Op::Is(a | b),
        (Op::Eq, Op::Is(a), Op::Is(b)) => Op::Is(a & b | !a & !b),
        (Op::And, Op::Compare(a), Op::Compare(b)) => Op::Compare(a & b),
        (Op::Or, Op::Compare(a), Op::Compare(b)) => Op::Compare(a | b),
        (Op::Eq, Op::Compare(a), Op::Compare(b)) => Op::Compare(a & b | !a & !b),
        _ => return None,
    };
    (*a.operands() == *b.operands()).then(|| term.terms().build(merged, Sort::BOOL, &a.operands()))
}

/// a & (a | b) = a and a & (a & b) = a & b, and the same with & and | exchanged.
fn absorption(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::And | Op::Or) = term.op() else { return None };
    let (a, inner) = either_order(term.split())
        .find(|(a, inner)| matches!(inner.op(), Op::And | Op::Or) && inner.operands().contains(a))?;
    Some(if inner.op() == op { inner } else { a })
}

/// (p = true) is p, (!p = q) is !(p = q), and p ^ q is !(p = q).
fn boolean_equality(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::Eq | Op::Xor) = term.op() else { return None };
    let [p, q] = term.split();
    match op {
        _ if p.sort() != Sort::BOOL => None,
        Op::Xor => Some(!p.same(q)),
        _ if q.is_constant() => Some(if q.is_true() { p } else { !p }),
        _ => either_order([p, q]).find_map(|(p, q)| p.of(Op::Not).map(|[p]| !p.same(q))),
    }
}

/// `!p ? a : b` is `p ? b : a`.
fn negated_condition(term: Term<'_>) -> Option<Term<'_>> {
    let [condition, then, otherwise] = term.of(Op::Ite)?;
    let negated = match condition.op() {
        Op::Not => true,
        Op::Is(class) => class.0 > (!class).0,
        Op::Compare(relation) => relation.0 > (!relation).0,
        _ => false,
    };
    negated.then(|| (!condition).ite(otherwise, then))
}

/// A choice between Booleans, one of them known, is a conjunction or a disjunction.
fn boolean_choice(term: Term<'_>) -> Option<Term<'_>> {
    let [p, then, otherwise] = term.of(Op::Ite).filter(|_| term.sort() == Sort::BOOL)?;
    if then.is_true() || then == p {
        Some(p | otherwise)
    } else if then.is_false() {
        Some(!p & otherwise)
    } else if otherwise.is_true() {
        Some(!p | then)
    } else {
        (otherwise.is_false() || otherwise == p).then(|| p & then)
    }
}

/// The value of `term` where `condition` is as given, looking only at its outermost choice.
pub fn arm<'t>(term: Term<'t>, condition: Term<'t>, holds: bool) -> Term<'t> {
    match term.of(Op::Ite) {
        Some([inner, then, _]) if inner == condition && holds => then,
        Some([inner, _, otherwise]) if inner == condition => otherwise,
        _ => term,
    }
}

/// `p ? (p ? a : b) : c` is `p ? a : c`.
fn repeated_condition(term: Term<'_>) -> Option<Term<'_>> {
    let [p, then, otherwise] = term.of(Op::Ite)?;
    let arms = (arm(then, p, true), arm(otherwise, p, false));
    (arms != (then, otherwise)).then(|| p.ite(arms.0, arms.1))
}

/// `a is b ? a : b` is b.
fn choice_between_equals(term: Term<'_>) -> Option<Term<'_>> {
    let [condition, then, otherwise] = term.of(Op::Ite)?;
    either_order(condition.of(Op::Eq)?).any(|pair| pair == (then, otherwise)).then_some(otherwise)
}

/// Applies the term's operation in both arms of a choice between its operands.
pub fn split_on<'t>(term: Term<'t>, condition: Term<'t>) -> Term<'t> {
    let side =
        |holds: bool| term.with_operands(&term.operands().map(|operand| arm(operand, condition, holds)));
    condition.ite(side(true), side(false))
}

/// Splits an operation on a choice, if that folds it to a constant in one arm.
pub fn fold_one_arm(term: Term<'_>) -> Option<Term<'_>> {
    let operands = term.operands();
    let [condition, ..] = operands.iter().find_map(|operand| operand.of::<3>(Op::Ite))?;
    let folds = |holds: bool| operands.iter().all(|&operand| arm(operand, condition, holds).is_constant());
    (folds(true) || folds(false)).then(|| split_on(term, condition))
}

/// Comparing `p ? c : a` with a constant is decided in the first arm.
fn test_of_chosen_constant(term: Term<'_>) -> Option<Term<'_>> {
    matches!(term.op(), Op::Eq | Op::Ult | Op::Slt).then(|| fold_one_arm(term))?
}

/// Comparing choices is split where that decides one arm.
fn equality_of_choices(term: Term<'_>) -> Option<Term<'_>> {
    either_order(term.of(Op::Eq)?).find_map(|(a, b)| {
        let [p, then, otherwise] = a.of(Op::Ite)?;
        (then == arm(b, p, true) || otherwise == arm(b, p, false)).then(|| split_on(term, p))
    })
}
