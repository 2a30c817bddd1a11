//! Z3's decision procedure for polynomial constraints over the reals.

use z3::ast::Real;

use super::query::{Answer, check};
use crate::work::Budget;

/// The SMT-LIB name of a variable.
pub fn real_variable(number: usize) -> String {
    format!("r{number}")
}

/// Whether real values of this many variables meet all the SMT-LIB formulas. A model has each value, roughly.
pub fn solve_reals(variables: usize, formulas: &[String], budget: &Budget) -> Answer<Vec<f64>> {
    let declarations = (0..variables).map(|number| format!("(declare-const {} Real)", real_variable(number)));
    let assertions = formulas.iter().map(|formula| format!("(assert {formula})"));
    check(&declarations.chain(assertions).collect::<String>(), &["qfnra-nlsat"], budget, |model| {
        let value = |number| model.eval(&Real::new_const(real_variable(number)), true);
        Some((0..variables).map(|number| value(number).map_or(0.0, |value| value.approx_f64())).collect())
    })
}
