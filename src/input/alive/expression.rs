//! Reads constant expressions and preconditions.

use super::graph::{Literal, Operation, Side, Use};
use super::lexer::{Cursor, Kind, Token};
use super::opcode::{Level, Operator, Signature};
use super::parser::Parser;
use crate::input::template::{Fault, Predicate};

const MAX_NESTING: usize = 64;

impl<'a> Parser<'a> {
    /// An expression whose operators all bind more tightly than `floor`.
    pub fn expression(&mut self, cursor: &mut Cursor<'a>, floor: Level, depth: usize) -> Result<Use, Fault> {
        let mut left = self.unary(cursor, depth)?;
        while let Some(operator) = Operator::named(cursor.peek(0).text).filter(|next| next.level > floor) {
            cursor.take();
            let right = self.expression(cursor, operator.level, depth + 1)?;
            left = self.add(Operation::Binary(operator), vec![left, right], left.offset)?;
        }
        Ok(left)
    }

    fn unary(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<Use, Fault> {
        let token = cursor.take();
        if depth > MAX_NESTING {
            return Err(token.fault(format!("expressions may be nested at most {MAX_NESTING} deep")));
        }
        let operation = match token.text {
            "-" if matches!(cursor.peek(0).kind, Kind::Integer | Kind::Float) => {
                return self.literal(number("-", cursor.take())?, token);
            }
            "-" if cursor.eat("inf") => {
                return self.literal(Literal::Float("0xFFF0000000000000".to_owned()), token);
            }
            "-" => Operation::Negate,
            "~" => Operation::Complement,
            "!" => Operation::Not,
            _ => return self.atom(token, cursor, depth),
        };
        let operand = self.unary(cursor, depth + 1)?;
        self.add(operation, vec![operand], token.offset)
    }

    fn atom(&mut self, token: Token<'a>, cursor: &mut Cursor<'a>, depth: usize) -> Result<Use, Fault> {
        match token.kind {
            Kind::Integer | Kind::Float => self.literal(number("", token)?, token),
            Kind::Register => self.lookup(token),
            Kind::Word if cursor.eat("(") => self.call(token, cursor, depth),
            Kind::Word if token.is_constant() => self.lookup(token),
            Kind::Symbol if token.text == "(" => {
                let floor = if self.side == Side::Precondition { Level::Any } else { Level::Comparison };
                let inner = self.expression(cursor, floor, depth + 1)?;
                cursor.expect(")")?;
                Ok(inner)
            }
            _ => self.literal(Literal::named(token.text).ok_or_else(|| token.unexpected("a value"))?, token),
        }
    }

    fn literal(&mut self, literal: Literal, token: Token) -> Result<Use, Fault> {
        self.add(Operation::Literal(literal), Vec::new(), token.offset)
    }

    fn call(&mut self, name: Token<'a>, cursor: &mut Cursor<'a>, depth: usize) -> Result<Use, Fault> {
        let (operation, arity, usage) = match (Signature::of(name.text), Predicate::named(name.text)) {
            (Some(signature @ (Signature::Cast(_) | Signature::Unary(Some(_)))), _) => {
                (Operation::Function(name.text, signature), 1, format!("`{}` takes one value", name.text))
            }
            (_, Some(predicate)) if self.side == Side::Precondition => {
                (Operation::Predicate(predicate), predicate.arity, predicate.usage())
            }
            _ if self.side == Side::Precondition => return Err(name.fault(Predicate::unknown(name.text))),
            _ => return Err(name.unexpected("a conversion, `fneg` or `fabs`")),
        };
        let mut arguments = vec![self.expression(cursor, Level::Comparison, depth + 1)?];
        while arguments.len() <= arity && cursor.eat(",") {
            arguments.push(self.expression(cursor, Level::Comparison, depth + 1)?);
        }
        if arguments.len() != arity {
            return Err(name.fault(usage));
        }
        cursor.expect(")")?;
        self.add(operation, arguments, name.offset)
    }
}

fn number(sign: &str, token: Token) -> Result<Literal, Fault> {
    if token.kind == Kind::Float {
        let digits = if token.text.contains('.') {
            token.text.to_owned()
        } else {
            token.text.replace(['e', 'E'], ".0e")
        };
        return Ok(Literal::Float(format!("{sign}{digits}")));
    }
    let value = match token.text.strip_prefix("0x") {
        Some(hex) => u128::from_str_radix(hex, 16),
        None => token.text.parse(),
    };
    value
        .map(|value| Literal::Integer(format!("{sign}{value}")))
        .map_err(|_| token.fault("this integer is too large"))
}
