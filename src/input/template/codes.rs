//! Settles what a precondition says about condition codes, once each variable has one.

use rustc_hash::FxHashMap;

use super::Fault;
use super::predicate::{Meaning, Predicate};
use super::statement::Statement;
use super::token::Token;
use crate::ir::FloatPredicate;
use crate::llvm::lexer::Kind;

#[derive(Clone, Copy, PartialEq)]
enum Known {
    Code(FloatPredicate),
    Truth(bool),
}

/// What is left of a precondition.
pub struct Residue {
    pub statements: Vec<Statement>,
    /// The value that must be true. `None` if the codes alone make it so.
    pub condition: Option<Token>,
}

struct Facts<'a>(FxHashMap<&'a str, Known>);

/// The residue of `statements`, which compute `condition`, or `None` if `codes` make that false.
pub fn settle<'a>(
    statements: &'a [Statement],
    condition: &Token,
    codes: impl Iterator<Item = (&'a str, FloatPredicate)>,
) -> Result<Option<Residue>, Fault> {
    let mut facts = Facts(codes.map(|(name, code)| (name, Known::Code(code))).collect());
    let mut rest = Vec::new();
    for statement in statements {
        match (statement.result(), facts.fold(statement)?) {
            (Some(result), Some(truth)) => facts.0.extend([(result.name(), Known::Truth(truth))]),
            _ => rest.push(statement),
        }
    }
    let condition = match facts.local(condition) {
        Some(Known::Truth(false)) => return Ok(None),
        Some(Known::Truth(true)) => None,
        _ => Some(facts.substitute(condition)?),
    };
    let substitute = |statement: &Statement| {
        let tokens = statement.tokens.iter().map(|token| facts.substitute(token));
        tokens.collect::<Result<_, _>>().map(|tokens| Statement { tokens })
    };
    Ok(Some(Residue { statements: rest.into_iter().map(substitute).collect::<Result<_, _>>()?, condition }))
}

impl Facts<'_> {
    fn local(&self, token: &Token) -> Option<Known> {
        self.0.get(token.name()).copied().filter(|_| token.kind == Kind::Local)
    }

    fn operand(&self, tokens: &[Token]) -> Option<Known> {
        let value = tokens.last()?;
        match value.kind {
            Kind::Word if value.is_integer() => {
                value.text.parse().ok().filter(|&code| code < 16).map(FloatPredicate).map(Known::Code)
            }
            Kind::Word => value.text.parse().ok().map(Known::Truth),
            _ => self.local(value),
        }
    }

    fn fold(&self, statement: &Statement) -> Result<Option<bool>, Fault> {
        let operands =
            || statement.operands().iter().map(|operand| self.operand(operand)).collect::<Vec<_>>();
        if let Some(callee) = statement.callee()
            && let Some(predicate @ Predicate { meaning: Meaning::Codes(holds), .. }) =
                Predicate::named(callee.name())
        {
            let code = |known| if let Some(Known::Code(code)) = known { Some(code) } else { None };
            let codes: Option<Vec<_>> = operands().into_iter().map(code).collect();
            let codes = codes.filter(|codes| codes.len() == predicate.arity);
            return codes.map(|codes| Some(holds(&codes))).ok_or_else(|| callee.fault(predicate.usage()));
        }
        let reads_known = statement.uses().any(|value| self.local(value).is_some());
        Ok(if reads_known { fold_logic(statement, &operands()) } else { None })
    }

    fn substitute(&self, token: &Token) -> Result<Token, Fault> {
        match self.local(token) {
            None => Ok(token.clone()),
            Some(Known::Truth(truth)) => Ok(token.replaced(Kind::Word, &truth.to_string())),
            Some(Known::Code(_)) => Err(token.fault(
                "a condition code can only be passed to orderedCmp, unorderedCmp or swap, or tested for \
                 equality with another or with a number from 0 to 15",
            )),
        }
    }
}

fn fold_logic(statement: &Statement, operands: &[Option<Known>]) -> Option<bool> {
    use Known::{Code, Truth};
    match (statement.opcode(), operands) {
        ("icmp", &[Some(a @ Code(_)), Some(b @ Code(_))] | &[Some(a @ Truth(_)), Some(b @ Truth(_))])
            if statement.has_word(&["eq", "ne"]) =>
        {
            Some((a == b) == statement.has_word(&["eq"]))
        }
        ("freeze", &[Some(Truth(a))]) => Some(a),
        ("and", [Some(Truth(false)), _] | [_, Some(Truth(false))]) => Some(false),
        ("or", [Some(Truth(true)), _] | [_, Some(Truth(true))]) => Some(true),
        ("and" | "or", &[Some(Truth(a)), Some(Truth(_))]) => Some(a),
        ("xor", &[Some(Truth(a)), Some(Truth(b))]) => Some(a != b),
        (
            "select",
            &[Some(Truth(true)), Some(Truth(arm)), _] | &[Some(Truth(false)), _, Some(Truth(arm))],
        ) => Some(arm),
        ("select", &[_, Some(Truth(a)), Some(Truth(b))]) if a == b => Some(a),
        _ => None,
    }
}
