//! The inputs that an analysis can vouch for although they are poison.
//!
//! A compiler's analysis may say anything of poison, but a precondition that reads poison excuses the
//! input. That would hide a target that spreads poison further than its source, so such an input gets
//! instances of its own. There it is the literal `poison`, and the analyses that read it promise nothing.

use rustc_hash::FxHashSet;

use super::module::Function;
use super::predicate::{Meaning, Predicate};
use super::statement::Statement;
use super::token::Token;
use crate::ir::{Intrinsic, Property};
use crate::llvm::lexer::Kind;
use crate::llvm::opcode::Class;

/// Whether it is poison if any operand is, and never undefined behaviour.
fn spreads(statement: &Statement) -> bool {
    let intrinsic =
        statement.callee().and_then(|callee| callee.name().strip_prefix("llvm.")?.split('.').next());
    matches!(statement.class(), Class::Total | Class::Partial)
        || intrinsic.map(Intrinsic::named).is_some_and(|intrinsic| {
            intrinsic.has(Property::PROPAGATES_POISON) && !intrinsic.has(Property::TRAPS)
        })
}

/// The names of values that are certainly poison.
pub struct Poison<'a>(FxHashSet<&'a str>);

impl<'a> Poison<'a> {
    /// `inputs`, and the values of `statements` that they spread to.
    pub fn of(
        inputs: impl IntoIterator<Item = &'a str>,
        statements: impl Iterator<Item = &'a Statement>,
    ) -> Self {
        let mut poison = Self(inputs.into_iter().collect());
        for statement in statements {
            if spreads(statement) && poison.reaches(statement) {
                poison.0.extend(statement.result().map(Token::name));
            }
        }
        poison
    }

    pub fn reaches(&self, statement: &Statement) -> bool {
        statement.uses().any(|value| self.0.contains(value.name()))
    }
}

/// The positions of the inputs that need instances of their own. `test` is the precondition, in the
/// names of the source.
pub fn suspects(source: &Function, target: &Function, test: &[Statement]) -> Vec<usize> {
    let states_fact = |statement: &&Statement| {
        let predicate = statement.callee().and_then(|callee| Predicate::named(callee.name()));
        predicate.is_some_and(|predicate| matches!(predicate.meaning, Meaning::Analysis(Some(_))))
    };
    let questions: Vec<&Statement> = test.iter().filter(states_fact).collect();
    if questions.is_empty() {
        return Vec::new();
    }
    // A poison result is refined by any other, so only undefined behaviour or an effect could be wrong.
    let is_harmless = is_pure(source) && is_pure(target);
    let is_suspect = |at: usize, input: &Token| {
        let poison = Poison::of([input.name()], source.entry().iter().chain(test));
        let returned = source.body.last().is_some_and(|last| poison.reaches(last));
        !has_noundef(&source.parameters[at])
            && questions.iter().any(|question| poison.reaches(question))
            && !(returned
                && is_harmless
                && target.parameters.get(at).is_some_and(|other| !has_noundef(other)))
    };
    let inputs = source.parameter_names().enumerate();
    inputs.filter(|&(at, input)| input.is_some_and(|input| is_suspect(at, input))).map(|(at, _)| at).collect()
}

fn has_noundef(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| token.is("noundef"))
}

/// Whether `function` only computes a value, whatever its inputs are.
fn is_pure(function: &Function) -> bool {
    let is_pure = |statement: &Statement| {
        (spreads(statement) || ["select", "freeze", "ret"].contains(&statement.opcode()))
            && !has_noundef(&statement.tokens)
    };
    !has_noundef(&function.head) && function.body.iter().all(is_pure)
}

/// Puts `poison` for each use of the parameters at `positions`.
pub fn inject(function: &mut Function, positions: &[usize]) {
    let names: Vec<String> = function.names_at(positions).map(str::to_owned).collect();
    for token in function.body.iter_mut().flat_map(|statement| &mut statement.tokens) {
        if token.kind == Kind::Local && names.iter().any(|name| name == token.name()) {
            *token = token.replaced(Kind::Word, "poison");
        }
    }
}
