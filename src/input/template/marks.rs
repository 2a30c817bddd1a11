//! Ties each `WITH` comment to its instruction.

use rustc_hash::FxHashMap;

use super::Fault;
use super::directive::{Variables, With};
use super::rewrite::Rewrite;
use super::statement::Statement;
use super::token::Token;
use crate::ir::FloatPredicate;

/// The `WITH` comment of each instruction that has one, by the offset of the instruction.
pub struct Marks<'a>(FxHashMap<usize, &'a With>);

impl<'a> Marks<'a> {
    pub fn new(rewrite: &Rewrite, variables: &'a Variables) -> Result<Self, Fault> {
        let mut marks = FxHashMap::default();
        for with in &variables.withs {
            let fault = |message| Fault::new(with.offset, message);
            let function = rewrite.functions().find(|function| function.span.contains(&with.offset));
            let above = function.and_then(|f| f.body.iter().rfind(|line| line.first().offset < with.offset));
            let statement = above
                .filter(|statement| statement.result().is_some() || statement.callee().is_some())
                .filter(|_| with.trailing)
                .ok_or_else(|| {
                    fault("`WITH:` goes at the end of the line of an instruction that computes a value")
                })?;
            if with.code.is_some() && code_position(statement).is_none() {
                return Err(fault("only an `fcmp` takes a condition code variable"));
            }
            marks.insert(statement.first().offset, with);
        }
        check_used(variables)?;
        Ok(Self(marks))
    }

    pub fn on(&self, statement: &Statement) -> Option<&'a With> {
        self.0.get(&statement.first().offset).copied()
    }
}

/// Where the condition code of an `fcmp` is.
pub fn code_position(statement: &Statement) -> Option<usize> {
    let is_code = |token: &Token| FloatPredicate::named(&token.text).is_some();
    statement.tokens.iter().position(is_code).filter(|_| statement.opcode() == "fcmp")
}

/// A variable that is on no instruction would seem to have been checked.
fn check_used(variables: &Variables) -> Result<(), Fault> {
    let withs = || variables.withs.iter();
    let has_code = |at| withs().any(|with| with.code == Some(at));
    let has_flags = |at| withs().flat_map(|with| with.flags.iter().flatten()).any(|&used| used == at);
    let codes = variables.codes.iter().enumerate().map(|(at, code)| (&code.name, has_code(at)));
    let flags = variables.flags.iter().enumerate().map(|(at, flags)| (&flags.name, has_flags(at)));
    match codes.chain(flags).find(|(_, used)| !used) {
        Some((name, _)) => Err(name.fault(format!("no instruction ends in `; WITH: {}`", name.text))),
        None => Ok(()),
    }
}
