//! Reads terms as expressions over the reals, in one case of a proof.
//!
//! Whatever is not understood becomes an atom, of which nothing is assumed but that a float is finite.
//! Zero has no sign here: where one is read, it is positive.

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::{Algebra, Atom, Product, Step, Stop};
use super::coefficient::Coefficient;
use super::signs::Signs;
use super::value::Value::{self, Infinite, Nan, Real};
use crate::semantics::Side;
use crate::term::{Arith, Class, Dyadic, Format, Op, Relation, Rounding, Sort, Term, Transcendental};

/// How terms are read.
#[derive(Clone, Copy)]
pub struct Lens<'a, 't> {
    /// Whether an operation keeps its rounding.
    pub rounds: &'a dyn Fn(Term<'t>) -> bool,
    /// Terms that are read as others.
    pub aliases: &'a FxHashMap<Term<'t>, Term<'t>>,
    /// Integers that both sides compute, and that need not be taken apart.
    pub shared: &'a FxHashSet<Term<'t>>,
}

pub struct Ideal<'a, 't> {
    pub algebra: &'a mut Algebra<'t>,
    pub side: Side,
    /// The calls so far: the function, its first argument and its value.
    pub calls: Vec<(Transcendental, Product, Product)>,
    /// Whether integer arithmetic on an exponent was taken not to wrap.
    pub ignored_wrapping: bool,
    /// Whether the target has met a pole.
    pub target_met_pole: bool,
    lens: Lens<'a, 't>,
    values: FxHashMap<Term<'t>, Step<Value>>,
    truths: FxHashMap<Term<'t>, Step<bool>>,
}

/// Whether the term is an operation whose result can differ from the real one.
pub fn is_rounding(term: Term<'_>) -> bool {
    matches!(term.op(), Op::Rounded(..)) && term.widened_from().is_none() || term.transcendental().is_some()
}

impl<'a, 't> Ideal<'a, 't> {
    pub fn new(algebra: &'a mut Algebra<'t>, lens: Lens<'a, 't>) -> Self {
        let (calls, values, truths) = Default::default();
        Self {
            algebra,
            side: Side::Source,
            calls,
            ignored_wrapping: false,
            target_met_pole: false,
            lens,
            values,
            truths,
        }
    }

    /// The value of a float. A Boolean is one or zero.
    pub fn value(&mut self, term: Term<'t>) -> Step<Value> {
        if !term.is_float() {
            return Ok(Value::integer(self.truth(term)?.into()));
        }
        if let Some(known) = self.values.get(&term) {
            return known.clone();
        }
        let value = match self.lens.aliases.get(&term) {
            Some(&alias) => self.value(alias),
            None => self.unrounded(term).and_then(|value| self.rounded(term, value)),
        };
        self.values.insert(term, value.clone());
        value
    }

    fn unrounded(&mut self, term: Term<'t>) -> Step<Value> {
        let operands = term.operands();
        match term.op() {
            Op::Const(_) => Ok(constant(term.format(), term.small_value().ok_or(Stop::Stuck)?)),
            Op::Ite => {
                self.truth(operands[0]).and_then(|taken| self.value(operands[if taken { 1 } else { 2 }]))
            }
            Op::ZeroSign | Op::Rounded(Arith::Convert, _) => self.value(operands[0]),
            Op::Neg => Ok(self.value(operands[0])?.negated()),
            Op::Abs => Ok(match self.value(operands[0])? {
                Real(value) => Real(value.clone().negated_if(self.algebra.sign(&value)? == Signs::NEGATIVE)),
                Infinite(_) => Infinite(Signs::POSITIVE),
                Nan => Nan,
            }),
            Op::Rounded(Arith::FromInt, _) => Ok(Real(self.integer(operands[0])?)),
            Op::Rounded(arith, _) => self.arguments(term).and_then(|values| self.arithmetic(arith, &values)),
            Op::Rem | Op::Round(_) => self.arguments(term).and_then(|values| self.opaque(term, values)),
            _ => match term.transcendental() {
                Some(function) => self.arguments(term).and_then(|values| self.call(function, &values)),
                None => Ok(Real(self.algebra.atom(Atom::Leaf(term))?)),
            },
        }
    }

    fn arguments(&mut self, term: Term<'t>) -> Step<Vec<Value>> {
        let read = |&operand: &Term<'t>| {
            if operand.is_float() { self.value(operand) } else { self.exponent(operand).map(Real) }
        };
        term.operands().iter().map(read).collect()
    }

    fn arithmetic(&mut self, arith: Arith, values: &[Value]) -> Step<Value> {
        match (arith, values) {
            (Arith::Add, [a, b]) => self.add(a, b),
            (Arith::Mul, [a, b]) => self.multiply(a, b),
            (Arith::Div, [a, b]) => self.divide(a, b),
            (Arith::Fma, [a, b, c]) => self.multiply(a, b).and_then(|product| self.add(&product, c)),
            (Arith::Sqrt, [a]) => self.root(2, a),
            (Arith::Scale, [a, n]) => {
                self.raise(&Value::integer(2), n).and_then(|scale| self.multiply(a, &scale))
            }
            _ => Err(Stop::Stuck),
        }
    }

    /// A remainder or a rounding to an integer: all that is known is where it is NaN.
    fn opaque(&mut self, term: Term<'t>, values: Vec<Value>) -> Step<Value> {
        let mut reals = Vec::new();
        for value in values {
            match value {
                Real(real) => reals.push(real),
                Infinite(_) => return Err(Stop::Stuck),
                Nan => return Ok(Nan),
            }
        }
        if term.op() == Op::Rem && self.algebra.is_zero(&reals[1])? {
            return Ok(Nan);
        }
        if reals[0].is_zero() {
            return Ok(Value::integer(0));
        }
        Ok(Real(self.algebra.atom(Atom::Opaque(term, reals))?))
    }

    fn rounded(&mut self, term: Term<'t>, value: Value) -> Step<Value> {
        let Real(real) = &value else { return Ok(value) };
        if real.is_zero() || !is_rounding(term) || !(self.lens.rounds)(term) {
            return Ok(value);
        }
        let (format, function) = (term.format(), term.transcendental());
        let magnitude = real.with_coefficient(real.coefficient.magnitude());
        if let (Some(number), None) = (real.as_constant(), function) {
            return Ok(constant(format, number.dyadic().round(format, Rounding::NearestEven)));
        }
        let is_float_already = real.sole_atom().is_some_and(|atom| match self.algebra.atoms[atom.0] {
            Atom::Leaf(leaf) | Atom::Opaque(leaf, _) => leaf.is_float() && format.contains(leaf.format()),
            Atom::Rounded(own, ..) => format.contains(own),
            _ => false,
        });
        if is_float_already && magnitude.coefficient.value.is_one() && function.is_none() {
            return Ok(value);
        }
        let rounded = self.algebra.atom(Atom::Rounded(format, function, magnitude))?;
        Ok(Real(rounded.negated_if(real.coefficient.is_negative())))
    }

    /// A signed integer.
    fn integer(&mut self, term: Term<'t>) -> Step<Product> {
        let operands = term.operands();
        match term.op() {
            Op::Const(_) => {
                Ok(Product::constant(Coefficient::exact(term.signed_value().unwrap_or_default())))
            }
            _ if term.sort() == Sort::BOOL => Ok(Product::integer(-i32::from(self.truth(term)?))),
            Op::Ite => {
                self.truth(operands[0]).and_then(|taken| self.integer(operands[if taken { 1 } else { 2 }]))
            }
            Op::SignExtend => self.integer(operands[0]),
            Op::Concat if operands[0].is_false() => {
                let mut low = operands[1];
                while let Some([_, rest]) = low.of(Op::Concat).filter(|[high, _]| high.is_false()) {
                    low = rest;
                }
                if low.sort() == Sort::BOOL {
                    return Ok(Product::integer(self.truth(low)?.into()));
                }
                self.algebra.atom(Atom::Leaf(low.unsigned_to(low.width() + 1)))
            }
            _ => self.algebra.atom(Atom::Leaf(term)),
        }
    }

    /// An integer exponent. Arithmetic that wraps there counts as overflow, so it is read as if it did not.
    fn exponent(&mut self, term: Term<'t>) -> Step<Product> {
        let op @ (Op::Add | Op::Sub | Op::Mul | Op::Shl) = term.op() else { return self.integer(term) };
        let [a, b] = term.split();
        let shift = b.small_value().filter(|&shift| shift + 1 < term.width().into());
        if self.lens.shared.contains(&term) || op == Op::Shl && shift.is_none() {
            return self.integer(term);
        }
        self.ignored_wrapping = true;
        let (a, b) = (self.exponent(a)?, self.exponent(b)?);
        match (op, shift) {
            (Op::Add, _) => self.algebra.plus(&a, &b),
            (Op::Sub, _) => self.algebra.plus(&a, &b.negated()),
            (Op::Shl, Some(shift)) => {
                self.algebra.times(&a, &Product::constant(Coefficient::exact(IBig::ONE << shift as usize)))
            }
            _ => self.algebra.times(&a, &b),
        }
    }

    pub fn truth(&mut self, term: Term<'t>) -> Step<bool> {
        if let Some(&known) = self.truths.get(&term) {
            return known;
        }
        let truth = self.decide(self.lens.aliases.get(&term).copied().unwrap_or(term));
        self.truths.insert(term, truth);
        truth
    }

    fn decide(&mut self, term: Term<'t>) -> Step<bool> {
        let operands = term.operands();
        match term.op() {
            Op::Const(_) => Ok(term.is_true()),
            Op::Not => Ok(!self.truth(operands[0])?),
            Op::And | Op::Or => {
                // Either operand can settle it, which saves splitting on the other.
                let (settles, first) = (term.op() == Op::Or, self.truth(operands[0]));
                match first {
                    Ok(first) if first == settles => Ok(settles),
                    Ok(_) => self.truth(operands[1]),
                    Err(_) => {
                        self.truth(operands[1]).ok().filter(|&second| second == settles).map_or(first, Ok)
                    }
                }
            }
            Op::Xor => Ok(self.truth(operands[0])? != self.truth(operands[1])?),
            Op::Ite => {
                self.truth(operands[0]).and_then(|taken| self.truth(operands[if taken { 1 } else { 2 }]))
            }
            Op::Compare(relation) => Ok(relation.contains(self.relation(operands[0], operands[1])?)),
            Op::Is(class) => {
                let possible = self.classes(operands[0], class)?;
                if class.is_uniform_on(possible) { Ok(class.meets(possible)) } else { self.unknown(term) }
            }
            _ => self.unknown(term),
        }
    }

    fn unknown(&mut self, term: Term<'t>) -> Step<bool> {
        let atom = self.algebra.intern(Atom::Truth(term))?;
        self.algebra.atom_is(atom, Signs::POSITIVE)
    }

    /// The classes that a float can be in, as narrowly as a test for `wanted` needs them.
    fn classes(&mut self, term: Term<'t>, wanted: Class) -> Step<Class> {
        let side = |signs| match signs {
            Signs::NEGATIVE => Class::NEGATIVE,
            Signs::POSITIVE => Class::POSITIVE,
            _ => Class::ALL,
        };
        Ok(match self.value(term)? {
            Nan => Class::NAN,
            Infinite(signs) => Class::INFINITE & side(signs),
            Real(_) if wanted.is_uniform_on(Class::FINITE) => Class::FINITE,
            Real(value) => match self.algebra.sign(&value)? {
                Signs::ZERO => Class::ZERO & Class::POSITIVE,
                sign => Class::ORDINARY & side(sign),
            },
        })
    }

    fn relation(&mut self, a: Term<'t>, b: Term<'t>) -> Step<Relation> {
        let sign = match (self.value(a)?, self.value(b)?.negated()) {
            (Nan, _) | (_, Nan) => return Ok(Relation::UNORDERED),
            (Real(a), Real(b)) => self.algebra.compare(&a, &b.negated())?,
            (Infinite(signs), Real(_)) | (Real(_), Infinite(signs)) if signs != Signs::NONZERO => signs,
            _ => return Err(Stop::Stuck),
        };
        Ok(match sign {
            Signs::NEGATIVE => Relation::LESS,
            Signs::ZERO => Relation::EQUAL,
            _ => Relation::GREATER,
        })
    }
}

fn constant(format: Format, bits: u128) -> Value {
    match Dyadic::of_float(format, bits) {
        Some(number) => Real(Product::constant(Coefficient::of(&number))),
        None if format.is_nan(bits) => Nan,
        None => Infinite(if format.is_negative(bits) { Signs::NEGATIVE } else { Signs::POSITIVE }),
    }
}
