//! Keeps undefined behaviour in a precondition or a folded constant from excusing the target.
//!
//! Their instructions move into the source, where undefined behaviour would allow any target. So a call loses the
//! attributes that could make it undefined, and an intrinsic that could be so by itself is refused. A division gets
//! instances of its own, for just the operands on which it is undefined, and there its result is any value.

use super::Fault;
use super::statement::Statement;
use super::token::{self, Token};
use super::types::Shape;
use crate::ir::{Intrinsic, Property};
use crate::llvm::lexer::Kind;
use crate::llvm::opcode::Class;

/// `statement` with nothing that could make it undefined, unless it is a division.
pub fn without_promises(statement: &Statement) -> Result<Statement, Fault> {
    let Some(callee) = statement.callee() else { return Ok(statement.clone()) };
    let effects = Property::TRAPS | Property::READS | Property::WRITES;
    // An unknown intrinsic makes the instance unsupported, and `vscale` is the same for the target.
    let is_risky = |intrinsic: Intrinsic| {
        intrinsic.has(effects) && !matches!(intrinsic, Intrinsic::Other(_) | Intrinsic::VScale)
    };
    let is_promise = |token: &&Token| {
        token.kind == Kind::Word && (token.text.starts_with("dereferenceable") || token.text.ends_with("cc"))
    };
    let call = statement.without_tail();
    match statement.intrinsic().is_some_and(is_risky).then_some(callee).or(call.iter().find(is_promise)) {
        Some(token) => Err(token.fault(format!(
            "`{}` may be undefined or have an effect, which a precondition or a constant must not",
            token.text
        ))),
        None => Ok(Statement { tokens: call.iter().filter(|token| !token.is("noundef")).cloned().collect() }),
    }
}

/// A division that is undefined for some operands.
pub struct Division<'a> {
    pub result: &'a Token,
    shape: Shape,
    is_signed: bool,
    dividend: String,
    divisor: String,
}

impl<'a> Division<'a> {
    /// `None` for any other statement, such as a division by a literal that is positive at its type.
    pub fn of(statement: &'a Statement) -> Option<Self> {
        let operands = Some(statement).filter(|it| it.class() == Class::Division)?.operands();
        let [first, divisor, ..] = operands[..] else { return None };
        let (shape, dividend) = Shape::split(first)?;
        let (divisor, is_signed) = (token::spell(divisor), statement.opcode().starts_with('s'));
        let fits = |value: u128| u64::from(value.ilog2()) + u64::from(is_signed) < shape.scalar.size();
        if divisor.parse().is_ok_and(|value| value > 0 && fits(value)) {
            return None;
        }
        Some(Self {
            result: statement.result()?,
            shape,
            is_signed,
            dividend: token::spell(dividend),
            divisor,
        })
    }

    /// The parameter that is its result where it is undefined.
    pub fn parameter(&self) -> String {
        format!("{} noundef {}", self.shape, self.name("any"))
    }

    /// What takes its place: instructions that assume that it is undefined, in some lane.
    pub fn assume_undefined(&self) -> Vec<Statement> {
        let Self { shape: ty, dividend, divisor, .. } = self;
        let boolean = ty.boolean();
        let [zero, nonzero, minus_one, negated, fixed, least, overflows, lanes, some, any] = [
            "zero",
            "nonzero",
            "minus.one",
            "negated",
            "fixed",
            "least",
            "overflows",
            "lanes",
            "some",
            "any",
        ]
        .map(|part| self.name(part));
        let mut lines = vec![format!("{zero} = icmp eq {ty} {divisor}, zeroinitializer")];
        let mut undefined = &zero;
        if self.is_signed {
            let ones = if ty.lanes.is_some() { format!("splat ({} -1)", ty.scalar) } else { "-1".to_owned() };
            // Besides zero, only the least integer is its own negation.
            lines.extend([
                format!("{minus_one} = icmp eq {ty} {divisor}, {ones}"),
                format!("{negated} = sub {ty} zeroinitializer, {dividend}"),
                format!("{fixed} = icmp eq {ty} {negated}, {dividend}"),
                format!("{nonzero} = icmp ne {ty} {dividend}, zeroinitializer"),
                format!("{least} = and {boolean} {fixed}, {nonzero}"),
                format!("{overflows} = and {boolean} {least}, {minus_one}"),
                format!("{lanes} = select {boolean} {zero}, {boolean} {zero}, {boolean} {overflows}"),
            ]);
            undefined = &lanes;
        }
        if ty.lanes.is_some() {
            let reduce = format!("@llvm.vector.reduce.or.{}", boolean.mangled());
            lines.push(format!("{some} = call i1 {reduce}({boolean} {undefined})"));
            undefined = &some;
        }
        lines.push(format!("call void @llvm.assume(i1 {undefined})"));
        lines.push(format!("{} = or {ty} {any}, zeroinitializer", self.result.text));
        // At the division's own offset, they would take its `WITH`.
        lines.iter().map(|line| Statement::generate(line, self.result.offset + 1)).collect()
    }

    fn name(&self, part: &str) -> String {
        token::local(&format!("{}.{part}", self.result.name()))
    }
}
