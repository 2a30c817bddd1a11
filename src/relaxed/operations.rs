//! Arithmetic and libm on the extended reals.

use super::algebra::{Atom, Product, Step, Stop};
use super::coefficient::Coefficient;
use super::ideal::Ideal;
use super::identities::{Formula, IDENTITIES, Identity, Law};
use super::signs::Signs;
use super::value::Value::{self, Infinite, Nan, Real};
use crate::semantics::Side;
use crate::term::Transcendental;

impl Ideal<'_, '_> {
    fn pole(&mut self) -> Step<Value> {
        self.target_met_pole |= self.side == Side::Target;
        if self.side == Side::Source { Err(Stop::Pole) } else { Ok(Infinite(Signs::NONZERO)) }
    }

    pub fn add(&mut self, a: &Value, b: &Value) -> Step<Value> {
        Ok(match (a, b) {
            (Nan, _) | (_, Nan) => Nan,
            (Real(a), Real(b)) => Real(self.algebra.plus(a, b)?),
            (Infinite(signs), Real(_)) | (Real(_), Infinite(signs)) => Infinite(*signs),
            (Infinite(_), Infinite(_)) => return Err(Stop::Stuck),
        })
    }

    pub fn multiply(&mut self, a: &Value, b: &Value) -> Step<Value> {
        Ok(match (a, b) {
            (Nan, _) | (_, Nan) => Nan,
            (Real(a), Real(b)) => Real(self.algebra.times(a, b)?),
            (infinite, Real(factor)) | (Real(factor), infinite) => match self.algebra.sign(factor)? {
                Signs::ZERO => Nan,
                Signs::NEGATIVE => infinite.negated(),
                _ => infinite.clone(),
            },
            (Infinite(_), Infinite(_)) => Infinite(Signs::NONZERO),
        })
    }

    pub fn divide(&mut self, a: &Value, b: &Value) -> Step<Value> {
        let reciprocal = match (a, b) {
            (Nan, _) | (_, Nan) => return Ok(Nan),
            (_, Infinite(_)) => Value::integer(0),
            (_, Real(b)) if !self.algebra.is_zero(b)? => {
                Real(self.algebra.power(b, &Coefficient::exact(-1))?)
            }
            (Real(a), _) if self.algebra.is_zero(a)? => return Ok(Nan),
            _ => return self.pole(),
        };
        self.multiply(a, &reciprocal)
    }

    pub fn root(&mut self, degree: i32, value: &Value) -> Step<Value> {
        let radicand = match value {
            Real(radicand) => radicand,
            Nan => return Ok(Nan),
            Infinite(_) => return Err(Stop::Stuck),
        };
        Ok(match self.algebra.sign(radicand)? {
            Signs::ZERO => Value::integer(0),
            Signs::NEGATIVE if degree % 2 == 0 => Nan,
            sign => {
                let root = self.algebra.power(radicand, &Coefficient::exact(degree).reciprocal())?;
                Real(root.negated_if(sign == Signs::NEGATIVE))
            }
        })
    }

    pub fn raise(&mut self, base: &Value, exponent: &Value) -> Step<Value> {
        let (base, exponent) = match (base, exponent) {
            (Real(base), Real(exponent)) => (base, exponent),
            (_, Real(exponent)) if self.algebra.is_zero(exponent)? => return Ok(Value::integer(1)),
            (Real(base), _) if self.algebra.compare(base, &Product::integer(1))? == Signs::ZERO => {
                return Ok(Value::integer(1));
            }
            (Nan, _) | (_, Nan) => return Ok(Nan),
            _ => return Err(Stop::Stuck),
        };
        if self.algebra.is_zero(base)? {
            return match self.algebra.sign(exponent)? {
                Signs::NEGATIVE => self.pole(),
                sign => Ok(Value::integer((sign == Signs::ZERO).into())),
            };
        }
        if let Some(whole) = exponent.as_constant().filter(|constant| constant.is_whole()) {
            return Ok(Real(self.algebra.power(base, whole)?));
        }
        let is_negative = self.algebra.sign(base)? == Signs::NEGATIVE;
        let sign = if is_negative { self.algebra.parity(exponent)? } else { Signs::POSITIVE };
        let magnitude = match exponent.as_constant() {
            _ if sign == Signs::ZERO => return Ok(Nan),
            Some(constant) => self.algebra.power(base, constant)?,
            None => self.algebra.general_power(base, exponent)?,
        };
        Ok(Real(magnitude.negated_if(sign == Signs::NEGATIVE)))
    }

    pub fn call(&mut self, function: Transcendental, arguments: &[Value]) -> Step<Value> {
        if let (Transcendental::Pow | Transcendental::Powi, [base, exponent]) = (function, arguments) {
            return self.raise(base, exponent);
        }
        if arguments.iter().any(|argument| matches!(argument, Infinite(_))) {
            return Err(Stop::Stuck);
        }
        let reals = arguments
            .iter()
            .map(|argument| if let Real(real) = argument { Some(real.clone()) } else { None });
        let Some(reals) = reals.collect::<Option<Vec<Product>>>() else { return Ok(Nan) };
        let result = self.call_on_reals(function, &reals)?;
        if let Real(value) = &result {
            self.calls.push((function, reals[0].clone(), value.clone()));
        }
        Ok(result)
    }

    fn call_on_reals(&mut self, function: Transcendental, arguments: &[Product]) -> Step<Value> {
        for identity in IDENTITIES.iter().filter(|identity| identity.function == function) {
            if let Some(value) = self.apply(identity, arguments)? {
                return Ok(value);
            }
        }
        let constants: Option<Vec<_>> = arguments.iter().map(|it| it.as_constant().cloned()).collect();
        Ok(Real(match (function, constants) {
            (Transcendental::Exp, _) => self.algebra.exp(&arguments[0])?,
            (Transcendental::Log, _) => match self.algebra.sign(&arguments[0])? {
                Signs::NEGATIVE => return Ok(Nan),
                Signs::ZERO => return self.pole(),
                _ => self.algebra.log(&arguments[0])?,
            },
            (_, Some(constants)) => self.algebra.constant_through(function, &constants)?,
            (_, None) => self.algebra.atom(Atom::Call(function, arguments.to_vec()))?,
        }))
    }

    /// The function's value, if the identity gives it.
    fn apply(&mut self, identity: &Identity, arguments: &[Product]) -> Step<Option<Value>> {
        let argument = &arguments[0];
        Ok(match &identity.law {
            Law::Is(formula) => Some(self.formula(formula, arguments)?),
            Law::Undoes(inner) => {
                for (function, input, output) in self.calls.clone() {
                    if function == *inner && self.algebra.same(&output, argument)? {
                        return Ok(Some(Real(input)));
                    }
                }
                None
            }
            law @ (Law::Odd | Law::Even) if argument.coefficient.is_negative() => {
                let mirrored = self.call_on_reals(identity.function, &[argument.negated()])?;
                Some(if matches!(law, Law::Odd) { mirrored.negated() } else { mirrored })
            }
            Law::Odd | Law::Even => None,
            Law::Needs(formula) => {
                let Real(margin) = self.formula(formula, arguments)? else { return Err(Stop::Stuck) };
                (self.algebra.sign(&margin)? == Signs::NEGATIVE).then_some(Nan)
            }
        })
    }

    fn formula(&mut self, formula: &Formula, arguments: &[Product]) -> Step<Value> {
        let mut both = |a, b, operation: fn(&mut Self, &Value, &Value) -> Step<Value>| {
            let (a, b) = (self.formula(a, arguments)?, self.formula(b, arguments)?);
            operation(self, &a, &b)
        };
        match *formula {
            Formula::X => Ok(Real(arguments[0].clone())),
            Formula::Y => Ok(Real(arguments[arguments.len() - 1].clone())),
            Formula::Number(number) => Ok(Value::integer(number)),
            Formula::Sum(a, b) => both(a, b, Self::add),
            Formula::Difference(a, b) => both(a, b, |this, a, b| this.add(a, &b.negated())),
            Formula::Product(a, b) => both(a, b, Self::multiply),
            Formula::Quotient(a, b) => both(a, b, Self::divide),
            Formula::Power(a, b) => both(a, b, Self::raise),
            Formula::Call(function, a) => self.formula(a, arguments).and_then(|a| self.call(function, &[a])),
            Formula::Root(degree, a) => self.formula(a, arguments).and_then(|a| self.root(degree, &a)),
        }
    }
}
