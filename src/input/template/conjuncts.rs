//! What a precondition requires outright, whatever else holds.

use rustc_hash::FxHashSet;

use super::statement::Statement;
use super::token::Token;
use crate::llvm::lexer::Kind;

/// The statements whose results must all be true for `condition` to be.
pub fn of<'a>(statements: &'a [Statement], condition: &Token) -> Vec<&'a Statement> {
    let mut required: FxHashSet<&str> = last_local(std::slice::from_ref(condition)).into_iter().collect();
    let mut conjuncts = Vec::new();
    for statement in statements.iter().rev() {
        if !statement.result().is_some_and(|result| required.contains(result.name())) {
            continue;
        }
        match (statement.opcode(), &statement.operands()[..]) {
            ("and", [a, b]) => required.extend([a, b].into_iter().filter_map(|run| last_local(run))),
            ("select", [a, b, [.., otherwise]]) if otherwise.is("false") => {
                required.extend([a, b].into_iter().filter_map(|run| last_local(run)));
            }
            _ => conjuncts.push(statement),
        }
    }
    conjuncts
}

/// The values without which `conjuncts` cannot be computed. Any other may be poison where the precondition holds.
pub fn indispensable<'a>(statements: &'a [Statement], conjuncts: &[&'a Statement]) -> FxHashSet<&'a str> {
    let mut needed: FxHashSet<&str> =
        conjuncts.iter().filter_map(|conjunct| conjunct.result()).map(Token::name).collect();
    for statement in statements.iter().rev() {
        if !statement.result().is_some_and(|result| needed.contains(result.name())) {
            continue;
        }
        match statement.opcode() {
            "freeze" => {}
            "select" => {
                needed.extend(statement.operands().first().and_then(|condition| last_local(condition)))
            }
            _ => needed.extend(statement.uses().map(Token::name)),
        }
    }
    needed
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
