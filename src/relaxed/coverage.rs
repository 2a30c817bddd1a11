//! Which roundings each rewrite flag lets a rewrite add or remove.
//!
//! A set of flags covers a rewrite if the two sides are still equal when every other rounding is kept,
//! as an unknown odd function. With no flags, that tells whether the rewrite is imprecise at all.

use rustc_hash::FxHashSet;

use super::graph::Graph;
use super::value::is_rounding;
use crate::ir::FastMath;
use crate::term::{Arith, Op, Term, reachable};

/// The sets of flags short of `reassoc`, which covers every rewrite, from the narrowest up.
pub fn narrow_sets() -> impl Iterator<Item = FastMath> {
    let [a, b, c] = [FastMath::CONTRACT, FastMath::ARCP, FastMath::AFN];
    [a, b, c, a | b, a | c, b | c, a | b | c].into_iter()
}

/// The operation under any changes of sign and widenings.
pub fn core(mut term: Term<'_>) -> Term<'_> {
    while matches!(term.op(), Op::Neg | Op::ZeroSign) || term.widened_from().is_some() {
        [term] = term.split();
    }
    term
}

fn arith(term: Term<'_>) -> Option<Arith> {
    if let Op::Rounded(arith, _) = term.op() { Some(arith) } else { None }
}

fn is_function(term: Term<'_>) -> bool {
    arith(term) == Some(Arith::Sqrt) || term.transcendental().is_some()
}

/// `contract` fuses a product with the sum that takes it, and a function with the product or quotient that does.
fn fused(term: Term<'_>) -> Vec<Term<'_>> {
    let operands = term.operands();
    let operands = operands.iter().map(|&operand| core(operand));
    match arith(term) {
        Some(Arith::Add) => {
            operands.filter(|&it| matches!(arith(it), Some(Arith::Mul | Arith::Scale))).collect()
        }
        Some(Arith::Fma) => operands.skip(2).filter(|&it| arith(it) == Some(Arith::Mul)).collect(),
        Some(Arith::Mul | Arith::Div) => {
            operands.filter(|&it| is_function(it)).flat_map(|it| [it, term]).collect()
        }
        _ => Vec::new(),
    }
}

/// `arcp` treats a reciprocal as exact, and so a quotient that is a divisor.
fn reciprocal(term: Term<'_>) -> Option<Term<'_>> {
    let [dividend, divisor] = (arith(term)? == Arith::Div).then(|| term.split())?;
    let is_unit = core(dividend).abs() == core(dividend).float(|format| format.one());
    if is_unit { Some(term) } else { Some(core(divisor)).filter(|&it| arith(it) == Some(Arith::Div)) }
}

/// `afn` replaces a function with any formula for it.
fn approximated<'t>(
    graph: &Graph<'t>,
    source: Term<'t>,
    target: Term<'t>,
    has_fpmath: bool,
) -> Vec<Term<'t>> {
    let function = core(source);
    if !(has_fpmath || is_function(function) || matches!(arith(function), Some(Arith::Fma | Arith::Scale))) {
        return Vec::new();
    }
    let operands = function.operands();
    let conversions = operands.iter().copied().filter(|&it| arith(it) == Some(Arith::FromInt));
    graph
        .region(target, source)
        .into_iter()
        .chain([function])
        .chain(conversions)
        .filter(|&it| is_rounding(it))
        .collect()
}

/// The operations of the two terms whose rounding the flags make a matter of choice.
pub fn waived<'t>(
    graph: &Graph<'t>,
    [source, target]: [Term<'t>; 2],
    flags: FastMath,
    has_fpmath: bool,
) -> FxHashSet<Term<'t>> {
    let roundings: Vec<_> = reachable([source, target]).into_iter().filter(|&it| is_rounding(it)).collect();
    let (mut named, mut inverted) = (Vec::new(), Vec::new());
    if flags.contains(FastMath::CONTRACT) {
        named.extend(roundings.iter().flat_map(|&it| fused(it)));
    }
    if flags.contains(FastMath::ARCP) {
        inverted.extend(roundings.iter().filter_map(|&it| reciprocal(it)));
        named.extend(&inverted);
    }
    if flags.contains(FastMath::AFN) {
        named.extend(approximated(graph, source, target, has_fpmath));
    }
    let is_waived = |&term: &Term<'t>| {
        named.iter().any(|&it| graph.look_alike(term, it))
            || arith(term) == Some(Arith::Div) && inverted.iter().any(|&it| graph.look_reciprocal(term, it))
    };
    roundings.iter().copied().filter(is_waived).collect()
}
