//! LLVM values as terms.

use super::memory::PROVENANCE_BITS;
use super::{Result, refuse};
use crate::ir::{FloatKind, Type};
use crate::term::{Format, Op, Sort, Term, Terms};

/// The most scalars that one value may have.
const MAX_LANES: usize = 4096;
/// The widest integer.
const MAX_WIDTH: u32 = 16_384;

pub fn format_of(kind: FloatKind) -> Format {
    match kind {
        FloatKind::Half => Format::Half,
        FloatKind::BFloat => Format::BFloat,
        FloatKind::Float => Format::Single,
        FloatKind::Double => Format::Double,
        FloatKind::X86Fp80 => Format::Extended,
        FloatKind::Fp128 => Format::Quad,
    }
}

/// The sort of a scalar type's values.
pub fn sort_of(ty: &Type) -> Result<Sort> {
    match *ty {
        Type::Int(width) if width <= MAX_WIDTH => Ok(Sort::Bits(width)),
        Type::Int(_) => refuse(format!("integers of more than {MAX_WIDTH} bits")),
        Type::Float(kind) => Ok(Sort::Float(format_of(kind))),
        Type::Pointer { bits, .. } => Ok(Sort::Bits(bits + PROVENANCE_BITS)),
        _ => refuse(ty),
    }
}

/// The scalar types that make up a type, in order. A scalable vector has two chunks of its least length.
pub fn leaves(ty: &Type) -> Result<Vec<&Type>> {
    let (len, element) = match ty {
        Type::Void => return Ok(Vec::new()),
        Type::Vector { scalable: true, len, element } => (2 * u64::from(*len), leaves(element)?),
        Type::Vector { len, element, .. } => (u64::from(*len), leaves(element)?),
        Type::Array { len, element, .. } => (*len, leaves(element)?),
        Type::Struct { fields, .. } => {
            (1, fields.iter().map(|field| leaves(&field.ty)).collect::<Result<Vec<_>>>()?.concat())
        }
        scalar => (1, vec![scalar]),
    };
    if len.saturating_mul(element.len() as u64) > MAX_LANES as u64 {
        return refuse(format!("values of more than {MAX_LANES} lanes"));
    }
    Ok(element.repeat(len.min(MAX_LANES as u64) as usize))
}

/// The bits that a float has if it is NaN. The fraction is then never zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NanBits<'t> {
    pub sign: Term<'t>,
    pub fraction: Term<'t>,
}

impl<'t> NanBits<'t> {
    /// The quiet bit is compared apart, which lets a proof follow a payload through quieting.
    fn same(self, other: Self) -> Term<'t> {
        let ([a_quiet, a_payload], [b_quiet, b_payload]) =
            (self.fraction.top_and_rest(), other.fraction.top_and_rest());
        self.sign.same(other.sign) & a_quiet.same(b_quiet) & a_payload.same(b_payload)
    }

    /// Positive and quiet, with no payload.
    pub fn preferred(terms: &'t Terms, format: Format) -> Self {
        Self {
            sign: terms.boolean(false),
            fraction: terms.integer(format.fraction_bits(), format.quiet_bit()),
        }
    }
}

/// One scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lane<'t> {
    pub value: Term<'t>,
    pub poison: Term<'t>,
    /// Present exactly if the value is a float.
    pub nan: Option<NanBits<'t>>,
}

/// A value of any type: its scalars, in the order of [`leaves`].
pub type Value<'t> = Vec<Lane<'t>>;

impl<'t> Lane<'t> {
    /// A lane that is not poison, and is the preferred NaN if it is NaN.
    pub fn new(value: Term<'t>) -> Self {
        let terms = value.terms();
        let nan = value.is_float().then(|| NanBits::preferred(terms, value.format()));
        Self { value, poison: terms.boolean(false), nan }
    }

    pub fn zero(terms: &'t Terms, sort: Sort) -> Self {
        Self::new(terms.constant(sort, 0u8.into()))
    }

    pub fn poison(terms: &'t Terms, sort: Sort) -> Self {
        Self::zero(terms, sort).poisoned(terms.boolean(true))
    }

    /// The lane of this sort that has these bits. For `x86_fp80` they are the 79 without the integer bit.
    pub fn from_bits(bits: Term<'t>, sort: Sort) -> Self {
        let Sort::Float(format) = sort else { return Self::new(bits) };
        let (value, sign, fraction) = match bits.of(Op::Pack) {
            Some([value, sign, fraction]) if value.sort() == sort => (value, sign, fraction),
            _ => (bits.as_float(format), bits.top_bit(), bits.extract(0, format.fraction_bits())),
        };
        // A constant that is not NaN gets the same NaN bits however it was made.
        let nan = Some(NanBits { sign, fraction }).filter(|_| !value.is_nan().is_false());
        Self { nan: nan.or(Self::new(value).nan), ..Self::new(value) }
    }

    /// The inverse of [`Self::from_bits`].
    pub fn bits(self) -> Term<'t> {
        self.nan.map_or(self.value, |nan| self.value.pack(nan.sign, nan.fraction))
    }

    /// The bits that `bitcast` gives: those of `x86_fp80` have their integer bit.
    pub fn stored_bits(self) -> Term<'t> {
        let bits = self.bits();
        if self.value.sort() != Sort::Float(Format::Extended) {
            return bits;
        }
        bits.extract(63, 16).concat(!bits.extract(63, 15).equals(0)).concat(bits.extract(0, 63))
    }

    pub fn nan_bits(self) -> NanBits<'t> {
        self.nan.expect("the verifier gives floating-point operations floats")
    }

    /// The sign bit of a float, NaN or not.
    pub fn sign(self) -> Term<'t> {
        self.value.is_nan().ite(self.nan_bits().sign, self.value.is_negative())
    }

    pub fn is_signaling(self) -> Term<'t> {
        self.value.is_nan() & !self.nan_bits().fraction.top_bit()
    }

    /// Whether the two have the same bits.
    pub fn same_bits(self, other: Self) -> Term<'t> {
        self.value.same(other.value) & self.same_nan_bits(other)
    }

    /// Whether the other has the same NaN bits, if it is NaN.
    pub fn same_nan_bits(self, other: Self) -> Term<'t> {
        match (self.nan, other.nan) {
            (Some(a), Some(b)) => other.value.is_nan().implies(a.same(b)),
            _ => self.value.terms().boolean(true),
        }
    }

    /// This lane, but poison also where `condition` holds.
    pub fn poisoned(self, condition: Term<'t>) -> Self {
        Self { poison: self.poison | condition, ..self }
    }

    /// This lane, but poison also where one of `inputs` is.
    pub fn inheriting(self, inputs: &[Self]) -> Self {
        inputs.iter().fold(self, |lane, input| lane.poisoned(input.poison))
    }

    pub fn select(condition: Term<'t>, then: Self, otherwise: Self) -> Self {
        let nan = then.nan.zip(otherwise.nan).map(|(a, b)| {
            // The NaN bits of what is never NaN do not matter.
            match (then.value.is_nan().is_false(), otherwise.value.is_nan().is_false()) {
                (true, _) => b,
                (_, true) => a,
                _ => NanBits {
                    sign: condition.ite(a.sign, b.sign),
                    fraction: condition.ite(a.fraction, b.fraction),
                },
            }
        });
        Self {
            value: condition.ite(then.value, otherwise.value),
            poison: condition.ite(then.poison, otherwise.poison),
            nan,
        }
    }

    pub fn terms(self) -> impl Iterator<Item = Term<'t>> {
        [self.value, self.poison]
            .into_iter()
            .chain(self.nan.into_iter().flat_map(|nan| [nan.sign, nan.fraction]))
    }

    pub fn map(self, mut change: impl FnMut(Term<'t>) -> Term<'t>) -> Self {
        Self {
            value: change(self.value),
            poison: change(self.poison),
            nan: self.nan.map(|nan| NanBits { sign: change(nan.sign), fraction: change(nan.fraction) }),
        }
    }
}

/// `then` where the condition holds, and `otherwise` elsewhere.
pub fn select<'t>(condition: Term<'t>, then: &[Lane<'t>], otherwise: &[Lane<'t>]) -> Value<'t> {
    then.iter().zip(otherwise).map(|(&then, &otherwise)| Lane::select(condition, then, otherwise)).collect()
}

/// Applies an operation on scalars in each lane. A scalar operand serves every lane.
pub fn lanewise<'t>(operands: &[Value<'t>], mut operation: impl FnMut(&[Lane<'t>]) -> Lane<'t>) -> Value<'t> {
    let count = operands.iter().map(Vec::len).max().unwrap_or(0);
    let lanes =
        |position: usize| operands.iter().map(|value| value[position % value.len()]).collect::<Vec<_>>();
    (0..count).map(|position| operation(&lanes(position))).collect()
}
