//! Literals, respelled for another type only if they keep their value.

use dashu_int::IBig;
use rustc_apfloat::ieee::{BFloat, Double, Half, Quad, Single, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert};

use super::token::Token;
use super::types::Part;
use crate::ir::FloatKind;

/// How an instruction reads the bits of its integer operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Signed,
    Either,
}

#[derive(Clone, Debug)]
pub enum Literal {
    Integer(IBig, Sign),
    /// Every format embeds in `fp128`.
    Number(Quad),
    /// `fraction` has the quiet bit at its top, as `fpext` aligns it.
    Nan {
        negative: bool,
        fraction: u128,
    },
}

impl Literal {
    pub fn parse(token: &Token, sign: Sign) -> Option<Self> {
        if token.is_integer() {
            return token.text.parse().ok().map(|value| Self::Integer(value, sign));
        }
        let Some(hex) = token.text.strip_prefix("0x") else {
            // LLVM reads a decimal as a double, whatever its type.
            let value: f64 = token.text.parse().ok().filter(|_| token.text.contains('.'))?;
            return value.is_finite().then(|| Self::from_bits::<Double>(value.to_bits().into()));
        };
        let bits = |digits: &str, most: usize| {
            u128::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= most)
        };
        Some(match hex.split_at_checked(1)? {
            ("H", digits) => Self::from_bits::<Half>(bits(digits, 4)?),
            ("R", digits) => Self::from_bits::<BFloat>(bits(digits, 4)?),
            ("K", digits) if digits.len() == 20 => Self::from_bits::<X87DoubleExtended>(bits(digits, 20)?),
            ("L", digits) if digits.len() == 32 => Self::from_bits::<Quad>(bits(digits, 32)?.rotate_left(64)),
            _ => Self::from_bits::<Double>(bits(hex, 16)?),
        })
    }

    fn from_bits<F: FloatConvert<Quad>>(bits: u128) -> Self {
        let value = F::from_bits(bits);
        if value.is_nan() {
            Self::Nan { negative: value.is_negative(), fraction: bits << (129 - F::PRECISION) }
        } else {
            Self::Number(value.convert(&mut false).value)
        }
    }

    /// The literal with this value in the type `ty`, if there is one.
    pub fn spelled(&self, ty: Part) -> Option<String> {
        match (self, ty) {
            (Self::Integer(value, sign), Part::Int(bits)) => {
                fits(value, *sign, bits).then(|| value.to_string())
            }
            (_, Part::Float(kind)) => {
                let bits = match kind {
                    FloatKind::Half => self.bits::<Half>(),
                    FloatKind::BFloat => self.bits::<BFloat>(),
                    FloatKind::Float => self.bits::<Single>(),
                    FloatKind::Double => self.bits::<Double>(),
                    FloatKind::X86Fp80 => self.bits::<X87DoubleExtended>(),
                    FloatKind::Fp128 => self.bits::<Quad>(),
                }?;
                let takes_decimals = kind.bits() <= 64;
                Some(self.short_decimal().filter(|_| takes_decimals).unwrap_or_else(|| kind.literal(bits)))
            }
            _ => None,
        }
    }

    fn bits<F: Float>(&self) -> Option<u128>
    where
        Quad: FloatConvert<F>,
    {
        match *self {
            Self::Integer(..) => None,
            Self::Number(value) => {
                let mut inexact = false;
                let converted: F = value.convert(&mut inexact).value;
                (!inexact && converted.is_finite() == value.is_finite()).then(|| converted.to_bits())
            }
            Self::Nan { negative, fraction } => {
                let infinity = if negative { -F::INFINITY } else { F::INFINITY };
                let lost = fraction << (F::PRECISION - 1);
                (lost == 0).then(|| infinity.to_bits() | fraction >> (129 - F::PRECISION))
            }
        }
    }

    /// A spelling such as `-0.5`, which is easier to read than hexadecimal.
    fn short_decimal(&self) -> Option<String> {
        let text = format!("{:?}", f64::from_bits(self.bits::<Double>()? as u64));
        (text.len() <= 12 && text.contains('.')).then_some(text)
    }
}

fn fits(value: &IBig, sign: Sign, bits: u32) -> bool {
    use dashu_base::BitTest;
    let (magnitude, sign_bits) = if *value < IBig::ZERO { (!value, 1) } else { (value.clone(), 0) };
    magnitude.bit_len() + sign_bits.max(usize::from(sign == Sign::Signed)) <= bits as usize
}
