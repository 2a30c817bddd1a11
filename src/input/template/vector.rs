//! Vector literals and shuffles, which depend on the number of lanes.

use itertools::Itertools;

use super::Fault;
use super::directive::Variables;
use super::statement::Statement;
use super::token::{self, Token};
use super::types::{Part, Shape};
use crate::llvm::brackets;
use crate::llvm::lexer::Kind;

/// `statement`, spelled so that it means the same at any number of lanes.
pub fn generalize(statement: &Statement, variables: &Variables) -> Result<Statement, Fault> {
    let varies = |lanes: Part| variables.standing_for(lanes).is_some();
    if statement.opcode() == "shufflevector" {
        check_mask(statement, varies)?;
    }
    let mut tokens = Vec::with_capacity(statement.tokens.len());
    let mut rest = &statement.tokens[..];
    while let [token, after @ ..] = rest {
        rest = after;
        let elements = literal_after(token, after).unwrap_or_default();
        let lanes = brackets::split_at_commas(elements);
        if !varies(Part::Lanes(lanes.len() as u32)) {
            tokens.push(token.clone());
        } else if lanes.iter().map(|lane| token::spell(lane)).all_equal() {
            let [open, close] = ["(", ")"].map(|text| token.replaced(Kind::Mark, text));
            tokens.extend([token.replaced(Kind::Word, "splat"), Token { spaced: true, ..open }]);
            tokens.extend_from_slice(lanes[0]);
            tokens.push(Token { spaced: false, ..close });
            rest = &after[elements.len() + 1..];
        } else {
            return Err(token.fault("the number of lanes varies, so a vector literal needs equal lanes"));
        }
    }
    Ok(Statement { tokens })
}

/// The elements of the vector literal that `open` starts, if it starts one.
fn literal_after<'a>(open: &Token, after: &'a [Token]) -> Option<&'a [Token]> {
    let element = after.first().filter(|_| open.is("<"))?;
    if Part::scalar(&element.text).is_none() && !element.is("ptr") {
        return None;
    }
    let end = after.iter().position(|token| token.is("<") || token.is(">"))?;
    after[end].is(">").then(|| &after[..end])
}

/// Which lane an index names depends on the length of the operands, unless the index is zero.
fn check_mask(shuffle: &Statement, varies: impl Fn(Part) -> bool) -> Result<(), Fault> {
    let operands = shuffle.operands();
    let lanes = operands.first().and_then(|operand| Shape::first_in(operand)?.lanes);
    let mask = operands.get(2).and_then(|operand| Shape::split(operand)).map_or(&[][..], |(_, mask)| mask);
    match mask.iter().find(|token| token.is_integer() && !token.is("0")) {
        Some(index) if lanes.is_some_and(varies) => {
            Err(index.fault("the number of lanes varies, so a shuffle can only take lane 0"))
        }
        _ => Ok(()),
    }
}
