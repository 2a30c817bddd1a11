//! The normal form of real expressions: a coefficient times powers of atoms, where a sum is an atom too.
//!
//! A power with a fractional exponent `e` stands for `x^floor(e) * |x|^fract(e)`, so that a negative atom
//! can have one. It is formed only once the atom's sign is decided, and a negative power only once the
//! atom is known not to be zero.

use std::cmp::Ordering;

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::FxHashMap;

use super::coefficient::Coefficient;
use super::signs::Signs;
use crate::term::{Format, Term, Transcendental};

const MAX_ADDENDS: usize = 400;
const MAX_ATOMS: usize = 2000;
const MAX_COEFFICIENT_BITS: usize = 70_000;
/// How many multiplications one proof may take, over all its cases.
const MAX_WORK: usize = 100_000;
/// Addends are matched within the error only if so few are left that it can be done pair by pair.
const MAX_NEAR_MATCHES: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AtomId(pub usize);

#[derive(Clone, Debug)]
pub struct Product {
    pub coefficient: Coefficient,
    /// Atoms in ascending order, with exponents that are not zero.
    pub factors: Vec<(AtomId, Coefficient)>,
}

#[derive(Clone, Debug)]
pub enum Atom<'t> {
    /// A finite float or a signed integer of which nothing more is known.
    Leaf(Term<'t>),
    /// A Boolean: positive if it is true, and negative if not.
    Truth(Term<'t>),
    /// Two or more addends without a common factor, the first with the coefficient one.
    Sum(Vec<Product>),
    Exp(Product),
    /// The logarithm of an atom's magnitude.
    Log(AtomId),
    /// -1 to this power if it is an integer, and otherwise zero.
    Parity(Product),
    Call(Transcendental, Vec<Product>),
    /// The operation of a term, such as `floor`, on other operands.
    Opaque(Term<'t>, Vec<Product>),
    /// A value as arithmetic or this function of libm rounds it. It keeps its sign.
    Rounded(Format, Option<Transcendental>, Product),
}

/// Why an evaluation has no value in the current case.
#[derive(Clone, Copy, Debug)]
pub enum Stop {
    /// It depends on whether the atom has one of these signs.
    Split(AtomId, Signs),
    /// The source divides by zero, or meets another pole.
    Pole,
    /// The source computes with a NaN or an infinity that it was given.
    NotFinite,
    /// It is beyond this algebra, or beyond its bounds.
    Stuck,
}

pub type Step<T> = Result<T, Stop>;

impl Product {
    pub fn constant(coefficient: Coefficient) -> Self {
        Self { coefficient, factors: Vec::new() }
    }

    pub fn integer(value: i32) -> Self {
        Self::constant(Coefficient::exact(value))
    }

    pub fn power_of(atom: AtomId, exponent: Coefficient) -> Self {
        let factors = if exponent.value.is_zero() { Vec::new() } else { vec![(atom, exponent)] };
        Self { factors, ..Self::integer(1) }
    }

    pub fn is_zero(&self) -> bool {
        self.coefficient.value.is_zero()
    }

    pub fn as_constant(&self) -> Option<&Coefficient> {
        self.factors.is_empty().then_some(&self.coefficient)
    }

    /// The atom of which this is a multiple.
    pub fn sole_atom(&self) -> Option<AtomId> {
        let [(atom, exponent)] = &self.factors[..] else { return None };
        exponent.value.is_one().then_some(*atom)
    }

    pub fn with_coefficient(&self, coefficient: Coefficient) -> Self {
        Self { coefficient, factors: self.factors.clone() }
    }

    pub fn negated(&self) -> Self {
        self.with_coefficient(self.coefficient.negated())
    }

    pub fn negated_if(self, condition: bool) -> Self {
        if condition { self.negated() } else { self }
    }

    fn exponent_of(&self, atom: AtomId) -> Coefficient {
        let found = self.factors.iter().find(|(own, _)| *own == atom);
        found.map_or(Coefficient::exact(0), |(_, exponent)| exponent.clone())
    }

    fn order(&self, other: &Self) -> Ordering {
        let [own, theirs] =
            [self, other].map(|it| it.factors.iter().map(|(atom, power)| (atom, &power.value)));
        own.cmp(theirs)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Matching {
    Exact,
    WithinError,
}

#[derive(Default)]
pub struct Algebra<'t> {
    pub atoms: Vec<Atom<'t>>,
    /// The current case: the signs that each atom may still have.
    pub facts: FxHashMap<AtomId, Signs>,
    /// The format in which a constant that has no type of its own is folded. With none, all must match exactly.
    pub folding: Option<Format>,
    /// Whether folding has had to round a constant.
    pub has_rounded: bool,
    work: usize,
}

impl<'t> Algebra<'t> {
    pub fn new(folding: Option<Format>) -> Self {
        Self { folding, ..Self::default() }
    }

    /// A constant that was just computed, with the error of folding it.
    pub fn folded(&mut self, constant: Coefficient) -> Step<Coefficient> {
        if constant.size() > MAX_COEFFICIENT_BITS {
            return Err(Stop::Stuck);
        }
        let format = self.folding.map(|default| constant.format.unwrap_or(default));
        let Some(format) = format.filter(|&format| !constant.fits(format)) else { return Ok(constant) };
        self.has_rounded = true;
        Ok(constant.rounded_to(format))
    }

    pub fn intern(&mut self, atom: Atom<'t>) -> Step<AtomId> {
        for position in 0..self.atoms.len() {
            if self.is_at(&atom, position)? {
                return Ok(AtomId(position));
            }
        }
        self.atoms.push(atom);
        if self.atoms.len() > MAX_ATOMS { Err(Stop::Stuck) } else { Ok(AtomId(self.atoms.len() - 1)) }
    }

    fn is_at(&mut self, atom: &Atom<'t>, position: usize) -> Step<bool> {
        use Atom::{Call, Exp, Leaf, Log, Opaque, Parity, Rounded, Sum, Truth};
        let (own, theirs) = match (atom, &self.atoms[position]) {
            (Leaf(a), Leaf(b)) | (Truth(a), Truth(b)) => return Ok(a == b),
            (Log(a), Log(b)) => return Ok(a == b),
            (Sum(a), Sum(b)) => {
                return Ok(a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.alike(a, b)));
            }
            (Exp(a), Exp(b)) | (Parity(a), Parity(b)) => return Ok(self.alike(a, b)),
            (Call(f, a), Call(g, b)) if f == g => (&a[..], b.clone()),
            (Opaque(f, a), Opaque(g, b)) if f.op() == g.op() && f.sort() == g.sort() => (&a[..], b.clone()),
            (Rounded(e, f, a), Rounded(g, h, b)) if (e, f) == (g, h) => {
                (std::slice::from_ref(a), vec![b.clone()])
            }
            _ => return Ok(false),
        };
        own.iter().zip(&theirs).try_fold(true, |all, (a, b)| Ok(all && self.same(a, b)?))
    }

    /// The atom as a value, which is zero if the case says so.
    pub fn atom(&mut self, atom: Atom<'t>) -> Step<Product> {
        let id = self.intern(atom)?;
        let is_zero = self.signs_of_atom(id) == Signs::ZERO;
        Ok(if is_zero { Product::integer(0) } else { Product::power_of(id, Coefficient::exact(1)) })
    }

    pub fn alike(&self, a: &Product, b: &Product) -> bool {
        a.coefficient.matches(&b.coefficient) && self.has_like_factors(a, b)
    }

    fn has_like_factors(&self, a: &Product, b: &Product) -> bool {
        a.factors.len() == b.factors.len()
            && a.factors.iter().zip(&b.factors).all(|((x, e), (y, f))| {
                x == y
                    && e.matches(f)
                    && (e.has_odd_floor() == f.has_odd_floor() || self.signs_of_atom(*x) == Signs::POSITIVE)
            })
    }

    /// Whether `x^e * x^f` is the negation of `x^(e + f)`, as it can be for a negative `x`.
    fn carries(&self, atom: AtomId, e: &Coefficient, f: &Coefficient) -> bool {
        !(e.is_whole() || f.is_whole())
            && e.has_odd_floor() ^ f.has_odd_floor() ^ e.plus(f).has_odd_floor()
            && self.signs_of_atom(atom) == Signs::NEGATIVE
    }

    pub fn times(&mut self, a: &Product, b: &Product) -> Step<Product> {
        self.work += 1;
        if self.work > MAX_WORK {
            return Err(Stop::Stuck);
        }
        if a.is_zero() || b.is_zero() {
            return Ok(Product::integer(0));
        }
        let mut coefficient = a.coefficient.times(&b.coefficient);
        if [a, b].iter().all(|it| !it.coefficient.magnitude().value.is_one()) {
            coefficient = self.folded(coefficient)?;
        }
        let (mut product, mut negate) = (Product::constant(coefficient), false);
        for pair in a.factors.iter().merge_join_by(&b.factors, |x, y| x.0.cmp(&y.0)) {
            match pair {
                EitherOrBoth::Left(factor) | EitherOrBoth::Right(factor) => {
                    product.factors.push(factor.clone())
                }
                EitherOrBoth::Both((atom, e), (_, f)) => {
                    negate ^= self.carries(*atom, e, f);
                    product.factors.extend(Product::power_of(*atom, self.folded(e.plus(f))?).factors);
                }
            }
        }
        Ok(product.negated_if(negate))
    }

    pub fn plus(&mut self, a: &Product, b: &Product) -> Step<Product> {
        self.sum(vec![a.clone(), b.clone()])
    }

    pub fn sum(&mut self, addends: Vec<Product>) -> Step<Product> {
        let (common, addends) = self.collect(addends, Matching::Exact)?;
        let rest = match &addends[..] {
            [] => Product::integer(0),
            [only] => only.clone(),
            [first, ..] => {
                let lead = first.coefficient.without_error();
                let scale = lead.reciprocal();
                let scaled = addends.iter().map(|it| it.with_coefficient(it.coefficient.times(&scale)));
                let atom = self.atom(Atom::Sum(scaled.collect()))?;
                if atom.is_zero() { atom } else { atom.with_coefficient(lead) }
            }
        };
        self.times(&common, &rest)
    }

    /// Whether the two are equal, but for the error of folding constants.
    pub fn same(&mut self, a: &Product, b: &Product) -> Step<bool> {
        Ok(self.collect(vec![a.clone(), b.negated()], Matching::WithinError)?.1.is_empty())
    }

    /// A sum as a common factor times addends that have neither a denominator nor a sum left to multiply out.
    fn collect(&mut self, mut addends: Vec<Product>, matching: Matching) -> Step<(Product, Vec<Product>)> {
        let mut common = Product::integer(1);
        loop {
            addends = self.merged(addends, matching)?;
            if addends.len() <= 1 {
                return Ok((common, addends));
            }
            let shared = self.divide_out(&mut addends);
            common = self.times(&common, &shared)?;
            if addends.iter().all(|addend| self.sum_in(addend).is_none()) {
                addends.sort_by(Product::order);
                return Ok((common, addends));
            }
            addends = self.multiplied_out(addends)?;
        }
    }

    fn merged(&mut self, mut addends: Vec<Product>, matching: Matching) -> Step<Vec<Product>> {
        addends.retain(|addend| !addend.is_zero());
        addends.sort_by(Product::order);
        let is_near = matching == Matching::WithinError && addends.len() <= MAX_NEAR_MATCHES;
        let mut merged: Vec<Product> = Vec::new();
        for addend in addends {
            let like = match merged.last() {
                Some(last) if last.order(&addend).is_eq() => Some(merged.len() - 1),
                _ if is_near => merged.iter().position(|other| self.has_like_factors(other, &addend)),
                _ => None,
            };
            match like {
                Some(at) => {
                    merged[at].coefficient = self.folded(merged[at].coefficient.plus(&addend.coefficient))?
                }
                None => merged.push(addend),
            }
        }
        let vanishes = |it: &Product| {
            it.is_zero() || matching == Matching::WithinError && it.coefficient.is_negligible()
        };
        merged.retain(|addend| !vanishes(addend));
        Ok(merged)
    }

    /// Takes the least power of each atom out of the addends, and gives the product of those powers.
    fn divide_out(&self, addends: &mut [Product]) -> Product {
        let atoms = addends.iter().flat_map(|addend| &addend.factors).map(|&(atom, _)| atom);
        let mut shared = Product::integer(1);
        for atom in atoms.sorted().dedup() {
            let least = addends.iter().map(|addend| addend.exponent_of(atom).value).min().unwrap_or_default();
            if least.is_zero() {
                continue;
            }
            let least = Coefficient::exact(least);
            for addend in addends.iter_mut() {
                let rest = addend.exponent_of(atom).plus(&least.negated());
                if self.carries(atom, &least, &rest) {
                    addend.coefficient = addend.coefficient.negated();
                }
                addend.factors.retain(|&(own, _)| own != atom);
                addend.factors.extend(Product::power_of(atom, rest).factors);
                addend.factors.sort_by_key(|&(own, _)| own);
            }
            shared.factors.push((atom, least));
        }
        shared
    }

    /// A sum that the product has a whole power of, with its addends.
    fn sum_in(&self, product: &Product) -> Option<(AtomId, &[Product])> {
        product.factors.iter().rev().find_map(|(atom, exponent)| match &self.atoms[atom.0] {
            Atom::Sum(addends) if exponent.value >= 1.into() => Some((*atom, &addends[..])),
            _ => None,
        })
    }

    /// The same sum, with no whole power of a sum in any addend.
    pub fn multiplied_out(&mut self, mut addends: Vec<Product>) -> Step<Vec<Product>> {
        while addends.iter().any(|addend| self.sum_in(addend).is_some()) {
            let mut next = Vec::new();
            for addend in addends {
                let Some((atom, parts)) = self.sum_in(&addend).map(|(atom, parts)| (atom, parts.to_vec()))
                else {
                    next.push(addend);
                    continue;
                };
                let rest = self.times(&addend, &Product::power_of(atom, Coefficient::exact(-1)))?;
                for part in &parts {
                    next.push(self.times(&rest, part)?);
                }
            }
            addends = self.merged(next, Matching::Exact)?;
            if addends.len() > MAX_ADDENDS {
                return Err(Stop::Stuck);
            }
        }
        Ok(addends)
    }
}
