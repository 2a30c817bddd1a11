//! Evaluates terms at one point without rounding, to a high precision. It shares nothing with the algebra.

use rustc_hash::FxHashMap;

use crate::term::{
    Arith, Assignment, Bits, Class, Dyadic, Evaluator, Format, Op, Relation, Rounding, Sort, Term, Terms,
    Transcendental, signed,
};

/// The order of the error of an exact number.
const EXACT: i64 = i64::MIN / 4;
/// Numbers whose binary exponents pass this are not computed.
const MAX_ORDER: i64 = 1 << 15;
/// Up to this precision, a libm for doubles is good enough, and far quicker.
pub const QUICK_PRECISION: usize = 50;
/// An exact number is cut to this many bits.
const MAX_BITS: i64 = 4096;

#[derive(Clone, Debug)]
pub struct Real {
    pub number: Dyadic,
    /// Two to this power is about the error.
    pub noise: i64,
}

#[derive(Clone, Debug)]
pub enum Precise {
    Real(Real),
    Infinite { negative: bool },
    Nan,
    Bits(Bits),
}

pub fn negated(number: &Dyadic) -> Dyadic {
    Dyadic { significand: -&number.significand, exponent: number.exponent }
}

pub fn distance(a: &Dyadic, b: &Dyadic) -> Dyadic {
    let difference = a.plus(&negated(b));
    if difference.is_negative() { negated(&difference) } else { difference }
}

pub fn to_f64(number: &Dyadic) -> f64 {
    f64::from_bits(number.round(Format::Double, Rounding::TowardZero) as u64)
}

/// A precision at which a format's own errors can be measured.
pub fn precision_for(format: Format) -> usize {
    (format.precision() as usize + 26).max(QUICK_PRECISION)
}

impl Real {
    fn exact(number: Dyadic) -> Self {
        Self { number, noise: EXACT }
    }

    fn order(&self) -> i64 {
        if self.number.is_zero() { EXACT } else { self.number.order() }
    }

    /// What is lost in the noise is taken to be zero, and digits below the noise are dropped.
    fn new(number: Dyadic, noise: i64) -> Self {
        let noise = if number.order() - number.exponent > MAX_BITS {
            noise.max(number.order() - MAX_BITS)
        } else {
            noise
        };
        if number.is_zero() || number.order() <= noise {
            return Self { number: Dyadic::integer(0), noise: noise.max(EXACT) };
        }
        let exponent = number.exponent.max(noise - 8);
        let number =
            Dyadic { significand: number.significand >> (exponent - number.exponent) as usize, exponent };
        Self { number, noise: noise.max(EXACT) }
    }

    fn plus(&self, other: &Self) -> Self {
        Self::new(self.number.plus(&other.number), self.noise.max(other.noise) + 1)
    }

    fn times(&self, other: &Self) -> Self {
        let noise = (self.noise + other.order()).max(other.noise + self.order());
        Self::new(self.number.times(&other.number), noise + 1)
    }

    fn negated(&self) -> Self {
        Self { number: negated(&self.number), noise: self.noise }
    }

    /// A result that has `precision` bits, or as few as an argument has.
    fn from_arguments(number: Dyadic, arguments: &[Self], precision: usize) -> Self {
        let known = arguments.iter().filter(|it| !it.number.is_zero()).map(|it| it.order() - it.noise);
        let noise = number.order() + 2 - known.fold(precision as i64, i64::min);
        if number.is_zero() { Self::exact(Dyadic::integer(0)) } else { Self::new(number, noise) }
    }

    fn over(&self, other: &Self, precision: usize) -> Self {
        let shift = precision + (other.number.order() - other.number.exponent) as usize;
        let significand = (&self.number.significand << shift) / &other.number.significand;
        let quotient =
            Dyadic { significand, exponent: self.number.exponent - other.number.exponent - shift as i64 };
        Self::from_arguments(quotient, &[self.clone(), other.clone()], precision)
    }

    fn sqrt(&self, precision: usize) -> Self {
        let (mut number, shift) = (self.number.clone(), 2 * precision);
        number.significand <<= shift;
        number.exponent -= shift as i64;
        Self::from_arguments(number.sqrt(), std::slice::from_ref(self), precision)
    }
}

impl Precise {
    pub fn of(sort: Sort, bits: Bits) -> Self {
        let (Sort::Float(format), Ok(small)) = (sort, u128::try_from(&bits)) else { return Self::Bits(bits) };
        match Dyadic::of_float(format, small) {
            Some(number) if number.is_zero() => Self::Real(Real::exact(Dyadic::integer(0))),
            Some(number) => Self::Real(Real::exact(number)),
            None if format.is_nan(small) => Self::Nan,
            None => Self::Infinite { negative: format.is_negative(small) },
        }
    }

    /// The nearest value of a sort.
    fn bits(&self, sort: Sort) -> Bits {
        match (self, sort) {
            (Self::Bits(bits), _) => bits.clone(),
            (Self::Real(real), Sort::Float(format)) => {
                real.number.round(format, Rounding::NearestEven).into()
            }
            (Self::Infinite { negative }, Sort::Float(format)) => {
                format.with_sign(format.infinity(), *negative).into()
            }
            (_, Sort::Float(format)) => format.nan().into(),
            (_, Sort::Bits(_)) => unreachable!("a bit-vector's value is its bits"),
        }
    }
}

pub struct Reference<'a, 't> {
    point: &'a Assignment,
    precision: usize,
    known: FxHashMap<Term<'t>, Option<Precise>>,
}

impl<'a, 't> Reference<'a, 't> {
    pub fn new(point: &'a Assignment, precision: usize) -> Self {
        Self { point, precision, known: FxHashMap::default() }
    }

    /// Gives a term that has not been read yet another value.
    pub fn with(mut self, term: Term<'t>, number: Dyadic) -> Self {
        self.known.insert(term, Some(Precise::Real(Real::exact(number))));
        self
    }

    /// Takes these terms as floating point computes them.
    pub fn running(mut self, terms: impl IntoIterator<Item = Term<'t>>) -> Self {
        let mut run = Evaluator::new(self.point);
        self.known.extend(terms.into_iter().map(|it| (it, Some(Precise::of(it.sort(), run.value(it))))));
        self
    }

    /// `None` where it is computed from an infinity, or is far out of range.
    pub fn value(&mut self, term: Term<'t>) -> Option<Precise> {
        if let Some(known) = self.known.get(&term) {
            return known.clone();
        }
        let is_in_range =
            |value: &Precise| !matches!(value, Precise::Real(real) if real.number.order().abs() > MAX_ORDER);
        let value = self.compute(term).filter(is_in_range);
        self.known.insert(term, value.clone());
        value
    }

    pub fn real(&mut self, term: Term<'t>) -> Option<Real> {
        if let Precise::Real(real) = self.value(term)? { Some(real) } else { None }
    }

    fn compute(&mut self, term: Term<'t>) -> Option<Precise> {
        let operands = term.operands();
        match term.op() {
            Op::Const(_) | Op::Var(_) => return Some(Precise::of(term.sort(), self.point.evaluate(term))),
            Op::Ite => {
                let taken = self.value(operands[0])?.bits(Sort::BOOL).is_one();
                return self.value(operands[if taken { 1 } else { 2 }]);
            }
            Op::ZeroSign | Op::Rounded(Arith::Convert, _) => return self.value(operands[0]),
            _ => {}
        }
        let values: Vec<Precise> =
            operands.iter().map(|&operand| self.value(operand)).collect::<Option<_>>()?;
        let truth = |truth: bool| Some(Precise::Bits(truth.into()));
        match (term.op(), &values[..]) {
            (Op::Neg, [Precise::Real(a)]) => Some(Precise::Real(a.negated())),
            (Op::Abs, [Precise::Real(a)]) => {
                Some(Precise::Real(if a.number.is_negative() { a.negated() } else { a.clone() }))
            }
            (Op::Compare(relation), [Precise::Real(a), Precise::Real(b)]) => {
                truth(relation.contains(against_zero(&a.plus(&b.negated()).number)))
            }
            (Op::Is(class), [Precise::Real(a)]) if class.is_uniform_on(Class::FINITE) => {
                truth(class.meets(Class::FINITE) && a.order() <= MAX_ORDER)
            }
            (op, _) if matches!(op, Op::Rounded(..)) || term.transcendental().is_some() => {
                self.numeric(term, values)
            }
            (op, _) => {
                let bits: Vec<Bits> =
                    values.iter().zip(&*operands).map(|(value, it)| value.bits(it.sort())).collect();
                let result =
                    if let Op::Apply(_) = op { self.point.call(term, &bits) } else { term.apply_to(&bits) };
                Some(Precise::of(term.sort(), result))
            }
        }
    }

    fn numeric(&self, term: Term<'t>, values: Vec<Precise>) -> Option<Precise> {
        let function = term.transcendental();
        let mut reals = Vec::new();
        for (value, operand) in values.into_iter().zip(&*term.operands()) {
            reals.push(match value {
                Precise::Real(real) => real,
                Precise::Bits(bits) => Real::exact(Dyadic::integer(signed(&bits, operand.width()))),
                Precise::Nan if function.is_none_or(|function| function.arity() == 1) => {
                    return Some(Precise::Nan);
                }
                Precise::Nan | Precise::Infinite { .. } => return None,
            });
        }
        let Op::Rounded(arith, _) = term.op() else { return self.call(function?, &reals, term.terms()) };
        Some(Precise::Real(match (arith, &reals[..]) {
            (Arith::Add, [a, b]) => a.plus(b),
            (Arith::Mul, [a, b]) => a.times(b),
            (Arith::Fma, [a, b, c]) => a.times(b).plus(c),
            (Arith::Div, [a, b]) if !b.number.is_zero() => a.over(b, self.precision),
            (Arith::Div, [a, _]) if a.number.is_zero() => return Some(Precise::Nan),
            (Arith::Div, [a, _]) => return Some(Precise::Infinite { negative: a.number.is_negative() }),
            (Arith::Sqrt, [a]) if a.number.is_negative() => return Some(Precise::Nan),
            (Arith::Sqrt, [a]) => a.sqrt(self.precision),
            (Arith::Scale, [a, n]) => {
                let by = i16::try_from(n.number.truncated()).ok()?;
                a.times(&Real::exact(Dyadic::integer(1).scaled(by.into())))
            }
            _ => reals.swap_remove(0),
        }))
    }

    fn call(&self, function: Transcendental, arguments: &[Real], terms: &Terms) -> Option<Precise> {
        let numbers: Vec<Dyadic> = arguments.iter().map(|real| real.number.clone()).collect();
        let quick =
            (self.precision <= QUICK_PRECISION).then(|| through_doubles(function, &numbers, terms)).flatten();
        match quick.or_else(|| function.at(&numbers, self.precision)) {
            Some(number) => Some(Precise::Real(Real::from_arguments(number, arguments, self.precision))),
            None => is_outside_domain(function, &numbers).then_some(Precise::Nan),
        }
    }
}

/// `None` unless the arguments and the result are normal doubles.
fn through_doubles(function: Transcendental, arguments: &[Dyadic], terms: &Terms) -> Option<Dyadic> {
    let normal = |bits: u128| Format::Double.class(bits).meets(Class::NORMAL).then_some(bits);
    let double = |number: &Dyadic| {
        Some(terms.float(Format::Double, normal(number.round(Format::Double, Rounding::NearestEven))?))
    };
    let function = if function == Transcendental::Powi { Transcendental::Pow } else { function };
    let call = function.apply(&arguments.iter().map(double).collect::<Option<Vec<_>>>()?);
    Dyadic::of_float(Format::Double, normal(Assignment::default().evaluate(call).try_into().ok()?)?)
}

fn against_zero(number: &Dyadic) -> Relation {
    match (number.is_zero(), number.is_negative()) {
        (true, _) => Relation::EQUAL,
        (_, true) => Relation::LESS,
        _ => Relation::GREATER,
    }
}

/// Whether the function is NaN there, and not at a pole or out of range.
fn is_outside_domain(function: Transcendental, arguments: &[Dyadic]) -> bool {
    use Transcendental::{Acos, Acosh, Asin, Atanh, Log, Log1p, Log2, Log10, Pow};
    let against = |bound: i32| against_zero(&arguments[0].plus(&Dyadic::integer(-bound)));
    match function {
        Log | Log2 | Log10 => against(0) == Relation::LESS,
        Log1p => against(-1) == Relation::LESS,
        Acosh => against(1) == Relation::LESS,
        Asin | Acos | Atanh => against(-1) == Relation::LESS || against(1) == Relation::GREATER,
        Pow => against(0) == Relation::LESS && arguments[1].lowest_bit().is_some_and(|lowest| lowest < 0),
        _ => false,
    }
}
