//! Replaces a precondition's calls of predicates by instructions.
//!
//! The answer of a one-way analysis is a new parameter, which is free but counts only if the fact holds.
//! So the pair is checked for every answer that a sound analysis could give, under `not` and `or` too.

use super::Fault;
use super::poison::Poison;
use super::predicate::{Fact, Meaning, Predicate};
use super::statement::Statement;
use super::token::{self, Token};
use super::types::Shape;
use super::undefined::Division;

/// The instructions that test a precondition, and the parameters that they need.
pub struct Test {
    pub lines: Vec<Statement>,
    /// With their types: one for each question put to an analysis, and for each division that is undefined.
    pub parameters: Vec<String>,
    /// The questions that the precondition needs a yes to. They need no parameter.
    affirmed: Vec<String>,
}

struct Call<'a> {
    predicate: Predicate,
    result: &'a Token,
    shape: Shape,
    values: Vec<String>,
}

impl Test {
    /// An empty test of a precondition that requires `conjuncts`.
    pub fn new(conjuncts: &[&Statement]) -> Self {
        let question = |conjunct: &&Statement| {
            let predicate = Predicate::named(conjunct.callee()?.name())?;
            Call::parse(predicate, conjunct.result()?, &conjunct.operands()).map(|call| call.question())
        };
        Self {
            lines: Vec::new(),
            parameters: Vec::new(),
            affirmed: conjuncts.iter().filter_map(question).collect(),
        }
    }

    pub fn add(&mut self, statement: &Statement, poison: &mut Poison) -> Result<(), Fault> {
        let callee = statement.callee().filter(|_| !statement.calls_intrinsic());
        let Some((result, callee)) = statement.result().zip(callee) else {
            self.lines.push(statement.clone());
            return Ok(());
        };
        let unknown = || callee.fault(Predicate::unknown(callee.name()));
        let predicate = Predicate::named(callee.name()).ok_or_else(unknown)?;
        let misused = || callee.fault(predicate.usage());
        let call = Call::parse(predicate, result, &statement.operands()).ok_or_else(misused)?;
        let lines = match predicate.meaning {
            Meaning::Exact(fact) => fact.test(call.shape, &call.values, |suffix| call.name(suffix)),
            Meaning::Analysis(fact) => {
                let fact = fact.filter(|_| !poison.always_reaches(statement));
                let is_poison = fact.and_then(|_| self.test_for_poison(statement, poison));
                self.ask(&call, fact, is_poison)
            }
            Meaning::Codes(_) => return Err(misused()),
        };
        self.lines.extend(lines.iter().map(|line| Statement::generate(line, callee.offset)));
        Ok(())
    }

    /// Adds a division of which the instance assumes that it is undefined.
    pub fn add_undefined(&mut self, division: &Division) {
        self.lines.extend(division.assume_undefined());
        self.parameters.push(division.parameter());
    }

    /// The `i1` that says whether `question` reads poison, if it can.
    fn test_for_poison(&mut self, question: &Statement, poison: &mut Poison) -> Option<String> {
        let (condition, tests) = poison.read_by(question)?;
        for test in tests {
            if !self.lines.iter().any(|line| line.first().is(&test.first().text)) {
                self.lines.push(test.clone());
            }
        }
        Some(condition)
    }

    /// The fact need not hold where `is_poison` is true.
    fn ask(&mut self, call: &Call, fact: Option<Fact>, is_poison: Option<String>) -> Vec<String> {
        let mut answer = call.question();
        let parameter = format!("i1 noundef {answer}");
        if self.affirmed.contains(&answer) {
            answer = "true".to_owned();
        } else if !self.parameters.contains(&parameter) {
            self.parameters.push(parameter);
        }
        let name = |suffix: &str| call.name(&format!(".fact{suffix}"));
        let mut lines = fact.map_or_else(Vec::new, |fact| fact.test(call.shape, &call.values, name));
        let mut holds = if fact.is_some() { name("") } else { "true".to_owned() };
        if let Some(is_poison) = is_poison {
            lines.push(format!("{} = select i1 {is_poison}, i1 true, i1 {holds}", name(".or.poison")));
            holds = name(".or.poison");
        }
        lines.push(format!("{} = select i1 {answer}, i1 {holds}, i1 false", call.result.text));
        lines
    }
}

impl<'a> Call<'a> {
    /// `None` unless `arguments` suit `predicate`.
    fn parse(predicate: Predicate, result: &'a Token, arguments: &[&[Token]]) -> Option<Self> {
        let typed: Vec<_> = arguments.iter().map(|argument| Shape::split(argument)).collect::<Option<_>>()?;
        let &(shape, _) = typed.first().filter(|_| typed.len() == predicate.arity)?;
        let alike = typed.iter().all(|&(other, value)| other == shape && !value.is_empty());
        let values = typed.iter().map(|(_, value)| token::spell(value)).collect();
        (alike && predicate.accepts(shape)).then_some(Self { predicate, result, shape, values })
    }

    /// The name of the parameter for its answer.
    fn question(&self) -> String {
        let operands = self.values.join(",").replace(['%', '"'], "");
        token::local(&format!("{}.{operands}", self.predicate.name))
    }

    /// The name of a temporary, or, with no suffix, of the result.
    fn name(&self, suffix: &str) -> String {
        token::local(&format!("{}{suffix}", self.result.name()))
    }
}
