//! What the current case says of signs, and where it has to be split to say more.

use super::algebra::{Algebra, Atom, AtomId, Product, Step, Stop};
use crate::term::Transcendental;

/// A set of signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const POSITIVE: Self = Self(4);
    pub const NONZERO: Self = Self(5);
    pub const ALL: Self = Self(7);

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.and(other) != Self::NONE
    }

    fn of(negative: bool, zero: bool, positive: bool) -> Self {
        Self(u8::from(negative) | u8::from(zero) << 1 | u8::from(positive) << 2)
    }

    fn each(self) -> [bool; 3] {
        [Self::NEGATIVE, Self::ZERO, Self::POSITIVE].map(|sign| self.meets(sign))
    }

    fn times(self, other: Self) -> Self {
        let ([n, z, p], [m, y, q]) = (self.each(), other.each());
        Self::of(n && q || p && m, z || y, n && m || p && q)
    }

    fn plus(self, other: Self) -> Self {
        let ([n, z, p], [m, y, q]) = (self.each(), other.each());
        Self::of(n || m, z && y || n && q || p && m, p || q)
    }

    fn magnitude(self) -> Self {
        Self::of(false, self.meets(Self::ZERO), self.meets(Self::NONZERO))
    }
}

impl Algebra<'_> {
    pub fn signs_of_atom(&self, atom: AtomId) -> Signs {
        let decided = self.facts.get(&atom).copied().unwrap_or(Signs::ALL);
        if decided.0.is_power_of_two() {
            return decided;
        }
        decided.and(match &self.atoms[atom.0] {
            Atom::Exp(_) => Signs::POSITIVE,
            // No float is an odd multiple of half of pi.
            Atom::Truth(_) | Atom::Call(Transcendental::Cos, _) => Signs::NONZERO,
            Atom::Sum(addends) => {
                addends.iter().fold(Signs::ZERO, |sum, addend| sum.plus(self.signs(addend)))
            }
            Atom::Rounded(.., value) => self.signs(value),
            _ => Signs::ALL,
        })
    }

    fn signs(&self, product: &Product) -> Signs {
        let (negative, zero) = (product.coefficient.is_negative(), product.is_zero());
        product.factors.iter().fold(Signs::of(negative, zero, !negative && !zero), |all, (atom, exponent)| {
            let signs = self.signs_of_atom(*atom);
            all.times(if exponent.has_odd_floor() { signs } else { signs.magnitude() })
        })
    }

    /// Whether the atom's sign is among these.
    pub fn atom_is(&self, atom: AtomId, wanted: Signs) -> Step<bool> {
        let possible = self.signs_of_atom(atom);
        match &self.atoms[atom.0] {
            _ if possible.without(wanted) == Signs::NONE => Ok(true),
            _ if !possible.meets(wanted) => Ok(false),
            Atom::Rounded(.., value) => Ok(self.sign(value)?.meets(wanted)),
            _ => Err(Stop::Split(atom, wanted)),
        }
    }

    pub fn is_zero(&self, product: &Product) -> Step<bool> {
        let mut atoms = product.factors.iter();
        atoms.try_fold(product.is_zero(), |zero, (atom, _)| Ok(zero || self.atom_is(*atom, Signs::ZERO)?))
    }

    /// The one sign that the product has in this case.
    pub fn sign(&self, product: &Product) -> Step<Signs> {
        if self.is_zero(product)? {
            return Ok(Signs::ZERO);
        }
        let mut negative = product.coefficient.is_negative();
        for (atom, _) in product.factors.iter().filter(|(_, exponent)| exponent.has_odd_floor()) {
            negative ^= self.atom_is(*atom, Signs::NEGATIVE)?;
        }
        Ok(if negative { Signs::NEGATIVE } else { Signs::POSITIVE })
    }

    /// The sign of `a - b`.
    pub fn compare(&mut self, a: &Product, b: &Product) -> Step<Signs> {
        let difference = self.plus(a, &b.negated())?;
        self.sign(&difference)
    }
}
