//! Powers, exponentials and logarithms, by the laws that turn sums into products and back.

use dashu_ratio::RBig;

use super::algebra::{Algebra, Atom, AtomId, Product, Step, Stop};
use super::coefficient::Coefficient;
use super::signs::Signs;
use crate::term::Transcendental;

/// A constant is raised to a greater whole power only approximately.
const MAX_EXACT_POWER: i32 = 64;

impl Algebra<'_> {
    pub fn constant_through(&mut self, function: Transcendental, arguments: &[Coefficient]) -> Step<Product> {
        let value = Coefficient::through(function, arguments).ok_or(Stop::Stuck)?;
        Ok(Product::constant(self.folded(value)?))
    }

    /// `|constant|^exponent`, for a constant that is not zero.
    fn constant_power(&mut self, constant: &Coefficient, exponent: &Coefficient) -> Step<Product> {
        let base = constant.magnitude();
        let small = i32::try_from(exponent.value.numerator()).ok();
        let Some(count) =
            small.filter(|n| exponent.is_whole() && n.unsigned_abs() <= MAX_EXACT_POWER.unsigned_abs())
        else {
            if base.value.is_one() {
                return Ok(Product::integer(1));
            }
            return self.constant_through(Transcendental::Pow, &[base, exponent.clone()]);
        };
        let factor = Product::constant(if count < 0 { self.folded(base.reciprocal())? } else { base });
        (0..count.abs()).try_fold(Product::integer(1), |power, _| self.times(&power, &factor))
    }

    /// `|atom|^exponent`, for an atom that is not zero.
    fn magnitude_power(&self, atom: AtomId, exponent: Coefficient) -> Step<Product> {
        let is_odd = exponent.has_odd_floor();
        let is_negative = (is_odd || !exponent.is_whole()) && self.atom_is(atom, Signs::NEGATIVE)?;
        Ok(Product::power_of(atom, exponent).negated_if(is_odd && is_negative))
    }

    /// `base^exponent` for a whole exponent, and `|base|^exponent` for any other. The base may be zero only
    /// if the exponent is whole and positive.
    pub fn power(&mut self, base: &Product, exponent: &Coefficient) -> Step<Product> {
        if base.is_zero() {
            return Ok(base.clone());
        }
        let keeps_sign = exponent.is_whole() && exponent.has_odd_floor();
        let mut result = self.constant_power(&base.coefficient, exponent)?;
        result = result.negated_if(keeps_sign && base.coefficient.is_negative());
        for (atom, own) in &base.factors {
            let total = self.folded(own.times(exponent))?;
            let factor = if own.is_whole() && exponent.is_whole() {
                Product::power_of(*atom, total)
            } else {
                let negate = keeps_sign && own.has_odd_floor() && self.atom_is(*atom, Signs::NEGATIVE)?;
                self.magnitude_power(*atom, total)?.negated_if(negate)
            };
            result = self.times(&result, &factor)?;
        }
        Ok(result)
    }

    /// exp(a + k b) = exp(a) exp(b)^k, and exp(log |a|) = |a|.
    pub fn exp(&mut self, argument: &Product) -> Step<Product> {
        let mut result = Product::integer(1);
        for addend in self.multiplied_out(vec![argument.clone()])? {
            let factor = match addend.sole_atom().map(|atom| &self.atoms[atom.0]) {
                Some(&Atom::Log(atom)) => self.magnitude_power(atom, addend.coefficient)?,
                _ if addend.factors.is_empty() => {
                    self.constant_through(Transcendental::Exp, &[addend.coefficient])?
                }
                _ => {
                    let atom = self.intern(Atom::Exp(addend.with_coefficient(Coefficient::exact(1))))?;
                    Product::power_of(atom, addend.coefficient)
                }
            };
            result = self.times(&result, &factor)?;
        }
        Ok(result)
    }

    /// The logarithm of the magnitude of what is not zero: log |a b^k| = log |a| + k log |b|, and log exp(a) = a.
    pub fn log(&mut self, argument: &Product) -> Step<Product> {
        let mut addends = Vec::new();
        let constant = argument.coefficient.magnitude();
        if !constant.value.is_one() {
            addends.push(self.constant_through(Transcendental::Log, &[constant])?);
        }
        for (atom, exponent) in &argument.factors {
            let logarithm = match &self.atoms[atom.0] {
                Atom::Exp(inner) => inner.clone(),
                _ => self.atom(Atom::Log(*atom))?,
            };
            addends.push(self.times(&logarithm, &Product::constant(exponent.clone()))?);
        }
        self.sum(addends)
    }

    /// `|base|^exponent`, for a base that is not zero.
    pub fn general_power(&mut self, base: &Product, exponent: &Product) -> Step<Product> {
        let logarithm = self.log(base)?;
        let product = self.times(&logarithm, exponent)?;
        self.exp(&product)
    }

    /// The sign of -1 to this power, or zero if it is not an integer.
    pub fn parity(&mut self, value: &Product) -> Step<Signs> {
        let (mut is_odd, mut fractions) = (false, Vec::new());
        for addend in self.multiplied_out(vec![value.clone()])? {
            let unit = addend.with_coefficient(Coefficient::exact(1));
            let parity = if addend.coefficient.is_whole() { self.parity_atom(unit)? } else { Signs::ZERO };
            if parity == Signs::ZERO {
                fractions.push(addend);
            } else {
                is_odd ^= parity == Signs::NEGATIVE && addend.coefficient.has_odd_floor();
            }
        }
        let rest = self.sum(fractions)?;
        let parity = self.parity_atom(rest.with_coefficient(rest.coefficient.magnitude()))?;
        Ok(match parity {
            Signs::ZERO => parity,
            _ if (parity == Signs::NEGATIVE) != is_odd => Signs::NEGATIVE,
            _ => Signs::POSITIVE,
        })
    }

    fn parity_atom(&mut self, value: Product) -> Step<Signs> {
        if let Some(constant) = value.as_constant() {
            let whole = if constant.has_odd_floor() { Signs::NEGATIVE } else { Signs::POSITIVE };
            return Ok(if constant.is_whole() { whole } else { Signs::ZERO });
        }
        let is_integer = value.coefficient.is_whole()
            && value.factors.iter().all(|(atom, exponent)| {
                matches!(self.atoms[atom.0], Atom::Leaf(term) if !term.is_float())
                    && exponent.is_whole()
                    && exponent.value > RBig::ZERO
            });
        let atom = self.intern(Atom::Parity(value))?;
        if !is_integer && self.atom_is(atom, Signs::ZERO)? {
            return Ok(Signs::ZERO);
        }
        Ok(if self.atom_is(atom, Signs::NEGATIVE)? { Signs::NEGATIVE } else { Signs::POSITIVE })
    }
}
