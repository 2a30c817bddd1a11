//! What a precondition requires outright, whatever else holds.

use rustc_hash::FxHashSet;

use super::statement::{Statement, slice};
use super::token::Token;
use crate::llvm::lexer::Kind;

/// The statements whose results must all be true for `condition` to be, last first.
pub fn of<'a>(statements: &'a [Statement], condition: &'a Token) -> Vec<&'a Statement> {
    let halves = |statement: &'a Statement| match (statement.opcode(), &statement.operands()[..]) {
        ("and", &[a, b]) => Some([a, b]),
        ("select", &[a, b, [.., otherwise]]) if otherwise.is("false") => Some([a, b]),
        _ => None,
    };
    let reads = |statement| halves(statement).into_iter().flatten().filter_map(last_local).collect();
    let required = slice(statements, last_local(std::slice::from_ref(condition)), reads);
    required.into_iter().rev().filter(|statement| halves(statement).is_none()).collect()
}

/// The values without which `conjuncts` cannot be computed. Any other may be poison where the precondition holds.
pub fn indispensable<'a>(statements: &'a [Statement], conjuncts: &[&'a Statement]) -> FxHashSet<&'a str> {
    let reads = |statement: &'a Statement| match statement.opcode() {
        "freeze" => Vec::new(),
        "select" => statement.operands().into_iter().take(1).filter_map(last_local).collect(),
        _ => statement.names_read(),
    };
    let result = |statement: &&'a Statement| statement.result().map(Token::name);
    slice(statements, conjuncts.iter().filter_map(result), reads).iter().filter_map(result).collect()
}

/// The value that `conjunct` equates with an integer converted in `statements`, and that conversion.
/// A conversion is never NaN, so the two have the same bits, and the source can read the second in
/// place of the first. The prover then sees arithmetic on integers.
pub fn conversion<'a>(conjunct: &'a Statement, statements: &'a [Statement]) -> Option<(&'a str, &'a Token)> {
    conjunct.callee().filter(|callee| callee.name() == "identical")?;
    let [a, b] = conjunct.operands()[..] else { return None };
    let (a, b) = (last_local(a)?, last_local(b)?);
    let converts = |statement: &&Statement| ["sitofp", "uitofp"].contains(&statement.opcode());
    let mut results = statements.iter().filter(converts).filter_map(Statement::result);
    let converted = results.find(|result| [a, b].contains(&result.name()))?;
    Some((if converted.name() == a { b } else { a }, converted))
}

fn last_local(operand: &[Token]) -> Option<&str> {
    operand.last().filter(|value| value.kind == Kind::Local).map(Token::name)
}
