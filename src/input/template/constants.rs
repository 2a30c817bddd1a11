//! Constant expressions: instructions that a compiler folds, since they read only constants.

use rustc_hash::FxHashSet;

use super::statement::Statement;
use super::token;
use super::types::{Part, Shape};

/// The instructions that always give a value, if their operands are values and they have no flags.
const TOTAL: [&str; 22] = [
    "fneg",
    "fadd",
    "fsub",
    "fmul",
    "fdiv",
    "frem",
    "fcmp",
    "fpext",
    "fptrunc",
    "add",
    "sub",
    "mul",
    "and",
    "or",
    "xor",
    "icmp",
    "trunc",
    "zext",
    "sext",
    "bitcast",
    "select",
    "extractvalue",
];

/// The instructions that are undef, poison or undefined for some values. LLVM 3.7 makes an integer that
/// is too large for a float undef.
const PARTIAL: [&str; 11] =
    ["fptosi", "fptoui", "sitofp", "uitofp", "shl", "lshr", "ashr", "udiv", "sdiv", "urem", "srem"];

const POISONING: [&str; 11] =
    ["nnan", "ninf", "fast", "nsw", "nuw", "exact", "disjoint", "nneg", "samesign", "undef", "poison"];

/// The names of the constants in one function.
#[derive(Default)]
pub struct Constants(FxHashSet<String>);

impl Constants {
    /// `symbolic`, and whatever `body` computes from them alone.
    pub fn of<'a>(symbolic: impl Iterator<Item = &'a str>, body: &[Statement]) -> Self {
        let mut constants = Self(symbolic.map(str::to_owned).collect());
        for statement in body {
            let opcode = statement.opcode();
            if let Some(result) = statement.result()
                && (TOTAL.contains(&opcode) || PARTIAL.contains(&opcode) || statement.calls_intrinsic())
                && statement.uses().all(|value| constants.contains(value.name()))
            {
                constants.0.insert(result.name().to_owned());
            }
        }
        constants
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}

/// The instructions of `body` that compute `wanted`, in order.
pub fn slice<'a>(body: &'a [Statement], wanted: impl Iterator<Item = &'a str>) -> Vec<&'a Statement> {
    let mut needed: FxHashSet<&str> = wanted.collect();
    let mut slice = Vec::new();
    for statement in body.iter().rev() {
        if statement.result().is_some_and(|result| needed.contains(result.name())) {
            needed.extend(statement.uses().map(|value| value.name()));
            slice.push(statement);
        }
    }
    slice.reverse();
    slice
}

/// An instruction that is undefined behaviour if the result of `statement` is undef or poison, unless
/// it never is. A `noundef` operand does that under every semantics. `flagged` says that a variable
/// adds flags to the statement.
pub fn guard(statement: &Statement, flagged: bool) -> Option<Statement> {
    if TOTAL.contains(&statement.opcode()) && !statement.has_word(&POISONING) && !flagged {
        return None;
    }
    let (result, ty) = (statement.result()?, result_type(statement)?);
    if statement.calls_intrinsic() && ty.scalar == Part::Int(1) {
        return None;
    }
    let name = token::local(&format!("defined.{}", result.name()));
    let call = format!("{name} = call {ty} @llvm.ssa.copy.{}({ty} noundef {})", ty.mangled(), result.text);
    // At the statement's own offset, the guard would take its `WITH`.
    Some(Statement::generate(&call, statement.tokens[1].offset))
}

fn result_type(statement: &Statement) -> Option<Shape> {
    match statement.opcode() {
        "fcmp" | "icmp" => Shape::first_in(statement.after_opcode()).map(Shape::boolean),
        "select" => Shape::first_in(statement.operands().get(1)?),
        _ => statement.cast().map(|(_, to)| to).or_else(|| Shape::first_in(statement.after_opcode())),
    }
}
