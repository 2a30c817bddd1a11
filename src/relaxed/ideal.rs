//! Reads terms as expressions over the reals, in one case of a proof.
//!
//! Whatever is not understood becomes an atom, of which nothing is assumed but that a float that the source
//! computes with is finite. Zero has no sign here, except in a guard: where one is read, it is positive.

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::{Algebra, Atom, Product, Step, Stop};
use super::coefficient::Coefficient;
use super::guards::{Depth, Guards};
use super::signs::Signs;
use super::value::Value::{self, Infinite, Nan, Real};
use super::value::is_rounding;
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
    /// With none, a condition is read like a value. That is enough to compare roundings.
    guards: Option<&'a mut Guards<'t>>,
    is_in_guard: bool,
    /// The leaves that the source's value is computed from.
    inputs: FxHashSet<Term<'t>>,
    /// And the floats on its way.
    computed: FxHashMap<Term<'t>, Value>,
    /// By term, and by whether it was read in a guard.
    values: FxHashMap<(Term<'t>, bool), Step<Value>>,
    truths: FxHashMap<(Term<'t>, bool), Step<bool>>,
}

impl<'a, 't> Ideal<'a, 't> {
    pub fn new(algebra: &'a mut Algebra<'t>, lens: Lens<'a, 't>, guards: Option<&'a mut Guards<'t>>) -> Self {
        let (calls, inputs, computed, values, truths) = Default::default();
        Self {
            algebra,
            side: Side::Source,
            calls,
            ignored_wrapping: false,
            target_met_pole: false,
            lens,
            guards,
            is_in_guard: false,
            inputs,
            computed,
            values,
            truths,
        }
    }

    /// The value of a float. A Boolean is one or zero.
    pub fn value(&mut self, term: Term<'t>) -> Step<Value> {
        if !term.is_float() {
            return Ok(Value::integer(self.truth(term)?.into()));
        }
        if let Some(known) = self.values.get(&(term, self.is_in_guard)) {
            return known.clone();
        }
        let value = match self.lens.aliases.get(&term) {
            _ if is_rounding(term) && self.is_given(term) => self.leaf(term),
            Some(&alias) => self.value(alias),
            None => self.unrounded(term).and_then(|value| self.rounded(term, value)),
        };
        if let (Ok(value), Side::Source, false) = (&value, self.side, self.is_in_guard) {
            self.computed.insert(term, value.clone());
        }
        self.values.insert((term, self.is_in_guard), value.clone());
        value
    }

    /// Whether a rounded result is taken as it is, and not as the formula that it comes from.
    fn is_given(&mut self, term: Term<'t>) -> bool {
        let guards = self.guards.as_mut().filter(|guards| guards.depth != Depth::Unrounded);
        guards.is_some_and(|guards| self.is_in_guard || guards.is_pinned(term))
    }

    /// A float of which nothing is known.
    fn leaf(&mut self, term: Term<'t>) -> Step<Value> {
        let Some(guards) = &mut self.guards else { return self.algebra.atom(Atom::Leaf(term)).map(Real) };
        let term = guards.normalized(term);
        if self.side == Side::Source && !self.is_in_guard {
            if self.algebra.is_denied(term.is(Class::FINITE)) {
                return Err(Stop::NotFinite);
            }
            self.inputs.insert(term);
        }
        Ok(if self.inputs.contains(&term) || self.unknown(term.is(Class::FINITE))? {
            Real(self.algebra.atom(Atom::Leaf(term))?)
        } else if self.unknown(term.is_nan())? {
            Nan
        } else {
            Infinite(if self.unknown(term.is_negative())? { Signs::NEGATIVE } else { Signs::POSITIVE })
        })
    }

    /// An integer of which nothing is known. One that only the target computes with could make it overflow.
    fn integer_leaf(&mut self, term: Term<'t>) -> Step<Product> {
        if self.guards.is_some() && !self.is_in_guard {
            if self.side == Side::Source {
                self.inputs.insert(term);
            } else if !self.inputs.contains(&term) {
                return Err(Stop::Stuck);
            }
        }
        self.algebra.atom(Atom::Leaf(term))
    }

    /// A condition that selects a value.
    fn guard(&mut self, term: Term<'t>) -> Step<bool> {
        let Some(guards) = self.guards.as_mut().filter(|_| !self.is_in_guard) else {
            return self.truth(term);
        };
        let term = guards.normalized(term);
        self.is_in_guard = true;
        let truth = self.truth(term);
        self.is_in_guard = false;
        truth
    }

    /// Whether the source's value does not matter. `nnan` and `ninf` see the real values on the way to it.
    pub fn is_excused(&mut self, term: Term<'t>) -> Step<bool> {
        self.excuse(term, &mut FxHashMap::default())
    }

    fn excuse(&mut self, term: Term<'t>, known: &mut FxHashMap<Term<'t>, Step<bool>>) -> Step<bool> {
        if let Some(&truth) = known.get(&term) {
            return truth;
        }
        let operands = term.operands();
        let truth = match term.op() {
            _ if self.guards.is_none() => self.truth(term),
            Op::Not => self.excuse(operands[0], known).map(|truth| !truth),
            Op::And | Op::Or => connect(term, |operand| self.excuse(operand, known)),
            Op::Ite => {
                self.guard(operands[0]).and_then(|it| self.excuse(operands[if it { 1 } else { 2 }], known))
            }
            Op::Is(class)
                if class.is_uniform_on(Class::FINITE) && self.computed.contains_key(&operands[0]) =>
            {
                self.truth(term)
            }
            _ => self.guard(term),
        };
        known.insert(term, truth);
        truth
    }

    fn unrounded(&mut self, term: Term<'t>) -> Step<Value> {
        let operands = term.operands();
        match term.op() {
            Op::Const(_) => Ok(constant(term.format(), term.small_value().ok_or(Stop::Stuck)?)),
            Op::Ite => {
                self.guard(operands[0]).and_then(|taken| self.value(operands[if taken { 1 } else { 2 }]))
            }
            Op::Rounded(Arith::Convert, _) if is_rounding(term) => match self.value(operands[0])? {
                // A folded constant may be rounded again, to the narrower type.
                Real(mut value) if !value.coefficient.is_exact() => {
                    value.coefficient.format = Some(term.format());
                    Ok(Real(value.with_coefficient(self.algebra.folded(value.coefficient.clone())?)))
                }
                value => Ok(value),
            },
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
                None => self.leaf(term),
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
            _ if term.sort() == Sort::BOOL => Ok(Product::integer(-i32::from(self.guard(term)?))),
            Op::Ite => {
                self.guard(operands[0]).and_then(|taken| self.integer(operands[if taken { 1 } else { 2 }]))
            }
            Op::SignExtend => self.integer(operands[0]),
            Op::Concat if operands[0].is_false() => {
                let mut low = operands[1];
                while let Some([_, rest]) = low.of(Op::Concat).filter(|[high, _]| high.is_false()) {
                    low = rest;
                }
                if low.sort() == Sort::BOOL {
                    return Ok(Product::integer(self.guard(low)?.into()));
                }
                self.integer_leaf(low.unsigned_to(low.width() + 1))
            }
            _ => self.integer_leaf(term),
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
        if let Some(&known) = self.truths.get(&(term, self.is_in_guard)) {
            return known;
        }
        let truth = match self.decide(self.lens.aliases.get(&term).copied().unwrap_or(term)) {
            Err(Stop::Stuck) if self.is_in_guard => self.unknown(term),
            truth => truth,
        };
        self.truths.insert((term, self.is_in_guard), truth);
        truth
    }

    fn decide(&mut self, term: Term<'t>) -> Step<bool> {
        let operands = term.operands();
        match term.op() {
            Op::Const(_) => Ok(term.is_true()),
            Op::Not => Ok(!self.truth(operands[0])?),
            Op::And | Op::Or => connect(term, |operand| self.truth(operand)),
            Op::Xor => Ok(self.truth(operands[0])? != self.truth(operands[1])?),
            Op::Ite => {
                self.guard(operands[0]).and_then(|taken| self.truth(operands[if taken { 1 } else { 2 }]))
            }
            Op::Compare(_) | Op::Is(_) if self.is_opaque() => self.unknown(term),
            Op::Compare(relation) => Ok(relation.contains(self.relation(operands[0], operands[1])?)),
            Op::Is(class) => {
                let possible = self.classes(operands[0], class)?;
                if class.is_uniform_on(possible) { Ok(class.meets(possible)) } else { self.unknown(term) }
            }
            _ => self.unknown(term),
        }
    }

    /// Whether a test of floats is not looked into.
    fn is_opaque(&mut self) -> bool {
        let Some(guards) = self.guards.as_mut().filter(|_| self.is_in_guard) else { return false };
        guards.were_met = true;
        guards.depth == Depth::Opaque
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
                Signs::ZERO if self.is_in_guard => Class::ZERO,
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
            (Infinite(a), Infinite(b)) if a != Signs::NONZERO && b != Signs::NONZERO => {
                if a == b {
                    a
                } else {
                    Signs::ZERO
                }
            }
            _ => return Err(Stop::Stuck),
        };
        Ok(match sign {
            Signs::NEGATIVE => Relation::LESS,
            Signs::ZERO => Relation::EQUAL,
            _ => Relation::GREATER,
        })
    }
}

/// An `and` or an `or`. Either operand can settle it, which saves splitting on the other.
fn connect<'t>(term: Term<'t>, mut truth: impl FnMut(Term<'t>) -> Step<bool>) -> Step<bool> {
    let ([a, b], settles) = (term.split(), term.op() == Op::Or);
    match truth(a) {
        Ok(first) if first == settles => Ok(settles),
        Ok(_) => truth(b),
        first => truth(b).ok().filter(|&second| second == settles).map_or(first, Ok),
    }
}

fn constant(format: Format, bits: u128) -> Value {
    match Dyadic::of_float(format, bits) {
        Some(number) => Real(Product::constant(Coefficient::of(format, &number))),
        None if format.is_nan(bits) => Nan,
        None => Infinite(if format.is_negative(bits) { Signs::NEGATIVE } else { Signs::POSITIVE }),
    }
}
