//! What the current case says of signs, and where it has to be split to say more.

use super::algebra::{Algebra, Atom, AtomId, Product, Step, Stop};
use super::signs::Signs;
use crate::term::{Term, Transcendental};

impl<'t> Algebra<'t> {
    pub fn signs_of_atom(&self, atom: AtomId) -> Signs {
        let decided = self.facts.get(&atom).copied().unwrap_or(Signs::ALL);
        if decided.is_single() {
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

    /// Whether the case says that a Boolean is false.
    pub fn is_denied(&self, truth: Term<'t>) -> bool {
        let is_it = |atom: &AtomId| matches!(self.atoms[atom.0], Atom::Truth(own) if own == truth);
        self.facts.iter().any(|(atom, &signs)| signs == Signs::NEGATIVE && is_it(atom))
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
