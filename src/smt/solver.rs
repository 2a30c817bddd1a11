//! Solves queries on bit-vectors and floats.

use itertools::Itertools;
use z3::Model;
use z3::ast::{BV, Bool};

use super::names::name;
use super::query::{Answer, check};
use super::script::Script;
use crate::term::{Assignment, Bits};
use crate::work::Budget;

/// The oldest Z3 that the bindings support.
const OLDEST: (u32, u32, u32) = (4, 13, 3);

/// The version of the Z3 that is loaded, or why it will not do.
pub fn version() -> Result<String, String> {
    let full = z3::full_version();
    let mut numbers =
        full.split(|c: char| !c.is_ascii_digit()).filter_map(|number| number.parse::<u32>().ok());
    let mut next = || numbers.next().unwrap_or(0);
    let (major, minor, patch) = (next(), next(), next());
    if (major, minor, patch) < OLDEST {
        let (a, b, c) = OLDEST;
        return Err(format!(
            "Z3 {major}.{minor}.{patch} is loaded, but {a}.{b}.{c} or later is needed: run `./x setup`"
        ));
    }
    Ok(format!("{major}.{minor}.{patch}"))
}

/// A model has values for the script's unknowns.
pub fn solve(script: &Script<'_>, budget: &Budget) -> Answer<Assignment> {
    let tactics: &[&str] = if script.uses_float_theory() {
        &["simplify", "fpa2bv", "propagate-values", "simplify", "solve-eqs", "simplify", "bit-blast", "sat"]
    } else {
        &["simplify", "bit-blast", "sat"]
    };
    let unknowns = script.unknowns().iter().map(|&unknown| (name(unknown), unknown.width())).collect_vec();
    let read = |model: &Model| {
        unknowns.iter().map(|(name, width)| value(model, name, *width)).collect::<Option<Vec<_>>>()
    };
    let answer = check(script.body(), tactics, budget, read);
    budget.log_query(|| format!("; Z3's answer: {}\n{}", answer.word(), script.standalone()));
    match answer {
        Answer::Unsatisfiable => Answer::Unsatisfiable,
        Answer::Unknown => Answer::Unknown,
        Answer::Satisfiable(values) => {
            let mut model = Assignment::default();
            script.unknowns().iter().zip(values).for_each(|(&unknown, bits)| model.set(unknown, bits));
            Answer::Satisfiable(model)
        }
    }
}

fn value(model: &Model, name: &str, width: u32) -> Option<Bits> {
    if width == 1 {
        return model.eval(&Bool::new_const(name), true)?.as_bool().map(Bits::from);
    }
    let value = model.eval(&BV::new_const(name, width), true)?;
    value.as_u64().map(Bits::from).or_else(|| {
        let text = value.to_string();
        let (digits, radix) =
            text.strip_prefix("#x").map(|hex| (hex, 16)).or_else(|| Some((text.strip_prefix("#b")?, 2)))?;
        Bits::from_str_radix(digits, radix).ok()
    })
}
