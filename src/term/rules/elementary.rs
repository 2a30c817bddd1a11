//! The identities that are always in force. They keep terms small while a function is encoded, and
//! are the only rules that a replay rests on.

use crate::term::{Op, Term};

super::rule::rules! {
    decided_choice: "(ite true i j)", "(ite false x y)", "(ite p x x)";
    neutral_or_absorbing: "(and i 0)", "(and i -1)", "(or i 0)", "(or i -1)", "(and p m)", "(or p m)", "(xor i m)", "(+ i 0)";
    repeated_operand: "(and i i)", "(or i i)", "(= i i)", "(= x x)";
    double_complement: "(not (not i))";
}

/// `true ? a : b` is a, and so is `p ? a : a`.
fn decided_choice(term: Term<'_>) -> Option<Term<'_>> {
    let [condition, then, otherwise] = term.of(Op::Ite)?;
    if condition.is_true() || then == otherwise {
        Some(then)
    } else {
        condition.is_false().then_some(otherwise)
    }
}

/// a & 0 = 0, a & ~0 = a, a | 0 = a, a | ~0 = ~0, a ^ 0 = a and a + 0 = a.
fn neutral_or_absorbing(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::And | Op::Or | Op::Xor | Op::Add) = term.op() else { return None };
    let [a, constant] = term.split();
    match op {
        Op::And if constant.is_false() => Some(constant),
        Op::And => constant.is_true().then_some(a),
        Op::Or if constant.is_true() => Some(constant),
        _ => constant.is_false().then_some(a),
    }
}

/// a & a = a, a | a = a, and a is a.
fn repeated_operand(term: Term<'_>) -> Option<Term<'_>> {
    let op @ (Op::And | Op::Or | Op::Eq) = term.op() else { return None };
    let [a, b] = term.split();
    (a == b).then(|| if op == Op::Eq { term.terms().boolean(true) } else { a })
}

/// ~~a = a.
fn double_complement(term: Term<'_>) -> Option<Term<'_>> {
    let [inner] = term.of(Op::Not)?;
    inner.of(Op::Not).map(|[a]| a)
}
