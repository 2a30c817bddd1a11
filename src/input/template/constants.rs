//! Constant expressions: instructions that a compiler folds, since they read only constants.

use rustc_hash::FxHashSet;

use super::statement::Statement;
use super::token;
use super::types::{Part, Shape};
use crate::llvm::opcode::Class;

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
            let folds = matches!(
                statement.class(),
                Class::Total | Class::Partial | Class::Division | Class::Selection
            );
            if let Some(result) = statement.result()
                && (folds || statement.calls_intrinsic())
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

/// An instruction that is undefined behaviour if the result of `statement` is undef or poison, unless
/// it never is. A `noundef` operand does that under every semantics. `flagged` says that a variable
/// adds flags to the statement.
pub fn guard(statement: &Statement, flagged: bool) -> Option<Statement> {
    if matches!(statement.class(), Class::Total | Class::Selection)
        && !statement.has_word(&POISONING)
        && !flagged
    {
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
