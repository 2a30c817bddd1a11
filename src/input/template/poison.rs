//! The inputs that an analysis can vouch for although they are poison.
//!
//! A compiler's analysis may say anything of poison, but a precondition that reads poison excuses the
//! input. That would hide a target that spreads poison further than its source, so such an input gets
//! instances of its own. There it is the literal `poison`, and the analyses that read it promise nothing.

use rustc_hash::FxHashMap;

use super::module::Function;
use super::predicate::{Meaning, Predicate};
use super::statement::{Statement, slice};
use super::token::{self, Token};
use crate::ir::{Intrinsic, Property};
use crate::llvm::lexer::Kind;
use crate::llvm::opcode::Class;

const ALWAYS: &str = "true";
const NEVER: &str = "false";

/// When the whole result of a statement is poison.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    /// If any operand is.
    Strict,
    /// If the condition is, or the arm that it chooses.
    Select,
    /// If both of the operands that it is assembled from are.
    Assembled,
    /// A function with no model here, such as libm's, may return poison if an argument is. In an instance it does.
    Opaque,
    Stopped,
}

impl Flow {
    fn of(statement: &Statement) -> Self {
        match (statement.opcode(), statement.intrinsic()) {
            ("select", _) => Self::Select,
            ("insertelement" | "insertvalue" | "shufflevector", _) => Self::Assembled,
            ("freeze" | "phi", _) => Self::Stopped,
            (_, Some(intrinsic)) if intrinsic.has(Property::PROPAGATES_POISON) => Self::Strict,
            (_, Some(Intrinsic::Expect | Intrinsic::ExpectWithProbability)) => Self::Strict,
            (_, Some(Intrinsic::Other(_))) => Self::Opaque,
            (_, Some(intrinsic)) if intrinsic.has(Property::READS) => Self::Stopped,
            (_, Some(_)) => Self::Assembled,
            ("call", None) if predicate(statement).is_some() || has_noundef(&statement.tokens) => {
                Self::Stopped
            }
            ("call", None) => Self::Opaque,
            _ if matches!(statement.class(), Class::Memory | Class::Terminator) => Self::Stopped,
            _ => Self::Strict,
        }
    }
}

/// The values that are poison because some inputs are.
pub struct Poison {
    /// For each of them, an `i1` that says whether it is: [`ALWAYS`], or the result of one of `tests`.
    conditions: FxHashMap<String, String>,
    tests: Vec<Statement>,
}

impl Poison {
    /// `inputs`, and the values of `statements` that they spread to.
    pub fn of<'a>(
        inputs: impl IntoIterator<Item = &'a str>,
        statements: impl Iterator<Item = &'a Statement>,
    ) -> Self {
        let conditions = inputs.into_iter().map(|input| (input.to_owned(), ALWAYS.to_owned())).collect();
        let mut poison = Self { conditions, tests: Vec::new() };
        for statement in statements {
            if let Some(result) = statement.result().filter(|_| poison.may_reach(statement)) {
                let condition = poison.of_result(statement, result);
                poison.conditions.extend((condition != NEVER).then(|| (result.name().to_owned(), condition)));
            }
        }
        poison
    }

    fn may_reach(&self, statement: &Statement) -> bool {
        statement.uses().any(|value| self.conditions.contains_key(value.name()))
    }

    pub fn always_reaches(&self, statement: &Statement) -> bool {
        statement.uses().any(|value| self.condition(value) == ALWAYS)
    }

    /// An `i1` that says whether `question` reads poison, and the instructions that compute it. `None` if it never does.
    pub fn read_by(&mut self, question: &Statement) -> Option<(String, Vec<&Statement>)> {
        let condition =
            Some(self.any_use(question, question.result()?)).filter(|condition| condition != NEVER)?;
        let name = condition.trim_matches(['%', '"']);
        let last =
            self.tests.iter().filter_map(Statement::result).map(Token::name).find(|&test| test == name);
        Some((condition, slice(&self.tests, last, Statement::names_read)))
    }

    fn condition(&self, value: &Token) -> &str {
        match value.kind {
            Kind::Local => self.conditions.get(value.name()).map_or(NEVER, String::as_str),
            _ if value.is("poison") => ALWAYS,
            _ => NEVER,
        }
    }

    fn of_result(&mut self, statement: &Statement, result: &Token) -> String {
        let operands = statement.operands();
        let of_operand = |at: usize| {
            let value = operands.get(at).and_then(|operand| operand.last());
            value.map_or(NEVER, |value| self.condition(value)).to_owned()
        };
        let [first, second, third] = [0, 1, 2].map(of_operand);
        match Flow::of(statement) {
            Flow::Strict => self.any_use(statement, result),
            Flow::Select => {
                let arm = match operands.first() {
                    Some([.., ty, choice]) if ty.is("i1") => {
                        self.select(&choice.text, &second, &third, result)
                    }
                    _ => self.select(&second, &third, NEVER, result),
                };
                self.select(&first, ALWAYS, &arm, result)
            }
            Flow::Assembled => self.select(&first, &second, NEVER, result),
            Flow::Opaque if self.always_reaches(statement) => ALWAYS.to_owned(),
            Flow::Opaque | Flow::Stopped => NEVER.to_owned(),
        }
    }

    fn any_use(&mut self, statement: &Statement, result: &Token) -> String {
        statement.uses().fold(NEVER.to_owned(), |others, value| {
            let condition = self.condition(value).to_owned();
            self.select(&condition, ALWAYS, &others, result)
        })
    }

    /// A `select` of conditions, for the value `about`. It takes an instruction only if it does not fold.
    fn select(&mut self, choice: &str, then: &str, otherwise: &str, about: &Token) -> String {
        match (choice, then, otherwise) {
            (NEVER, _, same) | (ALWAYS, same, _) => same.to_owned(),
            _ if then == otherwise => then.to_owned(),
            _ => {
                let name = token::local(&format!("poison.{}.{}", about.name(), self.tests.len()));
                let text = format!("{name} = select i1 {choice}, i1 {then}, i1 {otherwise}");
                // At the offset of a statement, the test would take its `WITH`.
                self.tests.push(Statement::generate(&text, about.offset + 1));
                name
            }
        }
    }
}

fn predicate(statement: &Statement) -> Option<Predicate> {
    Predicate::named(statement.callee()?.name())
}

/// The positions of the inputs that need instances of their own. `test` is the precondition, in the
/// names of the source.
pub fn suspects(source: &Function, target: &Function, test: &[Statement]) -> Vec<usize> {
    let states_fact = |statement: &&Statement| {
        predicate(statement).is_some_and(|predicate| matches!(predicate.meaning, Meaning::Analysis(Some(_))))
    };
    let questions: Vec<&Statement> = test.iter().filter(states_fact).collect();
    if questions.is_empty() {
        return Vec::new();
    }
    // A poison result is refined by any other, so only undefined behaviour or an effect could be wrong.
    let is_harmless = is_pure(source) && is_pure(target);
    let is_suspect = |at: usize, input: &Token| {
        let poison = Poison::of([input.name()], source.entry().iter().chain(test));
        let returned = source.body.last().is_some_and(|last| poison.always_reaches(last));
        !has_noundef(&source.parameters[at])
            && questions.iter().any(|question| poison.may_reach(question))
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
    let is_total =
        |intrinsic: Intrinsic| intrinsic.has(Property::PROPAGATES_POISON) && !intrinsic.has(Property::TRAPS);
    let is_pure = |statement: &Statement| {
        (matches!(statement.class(), Class::Total | Class::Partial | Class::Selection)
            || ["freeze", "ret"].contains(&statement.opcode())
            || statement.intrinsic().is_some_and(is_total))
            && !has_noundef(&statement.tokens)
    };
    !has_noundef(&function.head) && function.body.iter().all(is_pure)
}

/// Puts `poison` for each use of the parameters at `positions`, and of what opaque functions make of them.
pub fn inject(function: &mut Function, positions: &[usize]) {
    let poison = Poison::of(function.names_at(positions), function.body.iter());
    let opaque = function.body.iter().filter(|it| Flow::of(it) == Flow::Opaque && poison.always_reaches(it));
    let results = opaque.filter_map(Statement::result).map(Token::name);
    let names: Vec<String> = function.names_at(positions).chain(results).map(str::to_owned).collect();
    for statement in &mut function.body {
        let opcode = statement.opcode_position();
        for token in statement.tokens.iter_mut().skip(opcode) {
            if token.kind == Kind::Local && names.iter().any(|name| name == token.name()) {
                *token = token.replaced(Kind::Word, "poison");
            }
        }
    }
}
