//! Whether any choice of the source makes a formula true at one point.
//!
//! The choices are enumerated if they are few, and otherwise left to a plain solver query. They are never sampled.

use rustc_hash::FxHashSet;

use crate::refine::{Fault, Obligation};
use crate::smt::{Answer, Script, solve};
use crate::term::{Assignment, Bits, Op, Rewriter, Sort, Term, conjuncts, connected, variables};
use crate::work::Budget;

/// How many Boolean choices are fixed, in all, before the solver is asked instead.
const MAX_BRANCHES: usize = 200;

pub enum Satisfied {
    /// The point, with values for the choices.
    By(Assignment),
    Never,
    Unclear,
}

/// Whether the obligation, as it was encoded, fails at this point for every choice of the source.
pub fn fails(obligation: &Obligation<'_>, point: &Assignment, solver: Option<&Budget>) -> bool {
    matches!(
        satisfy(obligation.up_to(Fault::Gap), point, &obligation.source_choices(), solver),
        Satisfied::Never
    )
}

/// What is left of a formula when all but the choices have their values at `point`.
fn residue<'t>(formula: Term<'t>, point: &Assignment, choices: &FxHashSet<Term<'t>>) -> Term<'t> {
    Rewriter::default().rewrite_with(formula, &mut |term| {
        let is_known = match term.op() {
            Op::Var(_) => !choices.contains(&term),
            Op::Apply(_) => term.operands().iter().all(|operand| operand.is_constant()),
            _ => false,
        };
        if is_known { term.terms().constant(term.sort(), point.evaluate(term)) } else { term }
    })
}

/// With no budget, no solver is asked.
pub fn satisfy<'t>(
    formula: Term<'t>,
    point: &Assignment,
    choices: &FxHashSet<Term<'t>>,
    solver: Option<&Budget>,
) -> Satisfied {
    let conjuncts: Vec<_> =
        conjuncts(residue(formula, point, choices)).into_iter().map(|term| (term, None)).collect();
    let mut values = point.clone();
    choices.iter().for_each(|&choice| values.unset(choice));
    let mut hard = Vec::new();
    for group in connected(&conjuncts, &|_| true) {
        let group = formula.terms().all(group.into_iter().map(|position| conjuncts[position].0));
        match enumerate(group, &mut values, &mut { MAX_BRANCHES }) {
            Some(true) => {}
            Some(false) => return Satisfied::Never,
            None => hard.push(group),
        }
    }
    if hard.is_empty() {
        return Satisfied::By(values);
    }
    let Some(budget) = solver.filter(|budget| !budget.is_spent()) else { return Satisfied::Unclear };
    // An unknown function or an opaque remainder may take any value here, which can only favour the source.
    let without_remainders = Script::new(&hard, &|term| term.op() == Op::Rem);
    if without_remainders.unknowns().iter().any(|term| term.op() == Op::Rem)
        && matches!(solve(&without_remainders, budget), Answer::Unsatisfiable)
    {
        return Satisfied::Never;
    }
    let script = Script::new(&hard, &|_| false);
    match solve(&script, budget) {
        Answer::Unsatisfiable => Satisfied::Never,
        Answer::Unknown => Satisfied::Unclear,
        Answer::Satisfiable(model) => {
            for &variable in script.unknowns().iter().filter(|unknown| unknown.is_variable()) {
                values.set(variable, model.evaluate(variable));
            }
            if hard.iter().all(|&group| values.holds(group)) {
                Satisfied::By(values)
            } else {
                Satisfied::Unclear
            }
        }
    }
}

/// Tries both values of each Boolean variable in turn. `None` if that does not settle it.
fn enumerate(formula: Term<'_>, values: &mut Assignment, branches: &mut usize) -> Option<bool> {
    if values.holds(formula) {
        return Some(true);
    }
    let variables = variables(formula);
    if variables.is_empty() {
        return Some(false);
    }
    // The latest choice decides the most.
    let variable = variables.into_iter().rfind(|variable| variable.sort() == Sort::BOOL)?;
    for value in [false, true] {
        *branches = branches.checked_sub(1)?;
        let mut rewriter = Rewriter::default();
        rewriter.replace(variable, formula.terms().boolean(value));
        values.set(variable, Bits::from(value));
        if enumerate(rewriter.rewrite(formula), values, branches)? {
            return Some(true);
        }
    }
    Some(false)
}
