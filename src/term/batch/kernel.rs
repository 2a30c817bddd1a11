//! The loops over lanes. They are inlined into one function for each instruction set, and vectorized there.

use super::float::{self, Layout, SIGN};
use super::register::{LANES, Register};
use crate::term::{Class, Edge, Op, Relation, Rounding};

/// Beyond this, scaling takes every value of a format narrower than `double` out of its range.
const SCALE_LIMIT: i64 = 400;

/// What a step computes. Arithmetic is that of `double`, to nearest even.
#[derive(Clone, Copy)]
pub enum Kernel {
    /// An operation on words, with the widths of its last operand and its result.
    Word {
        op: Op,
        from: u32,
        to: u32,
    },
    Decode(Layout),
    DecodeSingle,
    Pack(Layout),
    Same,
    Neg,
    Abs,
    ZeroSign,
    Is(Layout, Class),
    Compare(Relation),
    Add,
    Mul,
    Div,
    Fma,
    Sqrt,
    Rem,
    OddSum(Rounding),
    /// By a signed integer of this width.
    Scale(u32),
    /// From a signed integer of this width.
    FromSigned(u32),
    FromUnsigned,
    /// See [`float::sticky`].
    StickySigned(u32),
    StickyUnsigned,
    Narrow(Layout, Rounding),
    /// To nearest even.
    NarrowToSingle,
    Beyond(Layout, Edge, Rounding),
    ToIntegral(Rounding),
    /// To a signed integer of this width.
    ToInt(u32),
    /// The low 64 bits of a conversion to 65, which is how one to an unsigned word is encoded.
    ToWord,
    Exponent,
}

/// Sets each lane of `$out` to an expression in that lane of the operands, which are read as the types say.
macro_rules! lanes {
    ($out:ident, |$($operand:ident: $type:ty),*| $value:expr) => {
        for lane in 0..LANES {
            $(let $operand = <$type>::read($operand.0[lane]);)*
            $out.0[lane] = Lane::word($value);
        }
    };
}

/// Gives each mode a loop of its own, in which it is a constant.
macro_rules! in_mode {
    ($rounding:ident, $work:expr) => {
        in_mode!($rounding, $work, NearestEven NearestAway Up Down TowardZero)
    };
    ($rounding:ident, $work:expr, $($mode:ident)*) => {
        match $rounding {
            $(Rounding::$mode => {
                let $rounding = Rounding::$mode;
                $work
            })*
        }
    };
}

/// A way to read a word.
trait Lane {
    fn read(word: u64) -> Self;
    fn word(self) -> u64;
}

macro_rules! lane {
    ($type:ty, |$word:ident| $read:expr, |$this:ident| $write:expr) => {
        impl Lane for $type {
            #[inline(always)]
            fn read($word: u64) -> Self {
                $read
            }

            #[inline(always)]
            fn word($this) -> u64 {
                $write
            }
        }
    };
}

lane!(u64, |word| word, |self| self);
lane!(f64, |word| f64::from_bits(word), |self| self.to_bits());
lane!(bool, |word| word != 0, |self| self as u64);

#[inline(always)]
pub fn mask(width: u32) -> u64 {
    u64::MAX >> (64 - width)
}

#[inline(always)]
fn signed(word: u64, width: u32) -> i64 {
    (word << (64 - width)) as i64 >> (64 - width)
}

impl Kernel {
    /// Roughly, in nanoseconds a lane.
    pub fn cost(self) -> f64 {
        match self {
            Self::Rem => 20.0,
            Self::Word { op: Op::UDiv | Op::SDiv | Op::URem | Op::SRem, .. } => 3.0,
            Self::ToInt(53..) | Self::ToWord => 0.8,
            Self::Div | Self::Sqrt | Self::Beyond(..) => 0.4,
            Self::Decode(_) | Self::Pack(_) | Self::Is(..) | Self::OddSum(_) | Self::Narrow(..) => 0.2,
            _ => 0.1,
        }
    }

    #[inline(always)]
    pub fn run(&self, [a, b, c]: [&Register; 3], out: &mut Register) {
        match *self {
            Self::Word { op, from, to } => run_on_words(op, from, to, [a, b, c], out),
            Self::Decode(layout) => lanes!(out, |a: u64| layout.decode(a)),
            Self::DecodeSingle => lanes!(out, |a: u64| f64::from(f32::from_bits(a as u32))),
            Self::Pack(layout) => lanes!(out, |a: f64, b: u64, c: u64| layout.pack(a, b, c)),
            Self::Same => lanes!(out, |a: f64, b: f64| (a.word() == b.word()) | a.is_nan() & b.is_nan()),
            Self::Neg => lanes!(out, |a: u64| a ^ SIGN),
            Self::Abs => lanes!(out, |a: u64| a & !SIGN),
            Self::ZeroSign => lanes!(out, |a: u64, b: u64| if a & !SIGN == 0 { b << 63 } else { a }),
            Self::Is(_, Class::NAN) => lanes!(out, |a: f64| a.is_nan()),
            Self::Is(layout, class) => lanes!(out, |a: f64| layout.is(a, class)),
            Self::Compare(relation) => lanes!(out, |a: f64, b: f64| float::compare(a, relation, b)),
            Self::Add => lanes!(out, |a: f64, b: f64| a + b),
            Self::Mul => lanes!(out, |a: f64, b: f64| a * b),
            Self::Div => lanes!(out, |a: f64, b: f64| a / b),
            Self::Fma => lanes!(out, |a: f64, b: f64, c: f64| a.mul_add(b, c)),
            Self::Sqrt => lanes!(out, |a: f64| a.sqrt()),
            Self::Rem => lanes!(out, |a: f64, b: f64| a % b),
            Self::OddSum(rounding) => lanes!(out, |a: f64, b: f64| float::odd_sum(a, b, rounding)),
            Self::Scale(width) => lanes!(out, |a: f64, b: u64| {
                a * float::power_of_two(signed(b, width).clamp(-SCALE_LIMIT, SCALE_LIMIT))
            }),
            Self::FromSigned(width) => lanes!(out, |a: u64| signed(a, width) as f64),
            Self::FromUnsigned => lanes!(out, |a: u64| a as f64),
            Self::StickySigned(width) => lanes!(out, |a: u64| {
                let integer = signed(a, width);
                (float::sticky(integer.unsigned_abs()) as f64).word() | integer as u64 & SIGN
            }),
            Self::StickyUnsigned => lanes!(out, |a: u64| float::sticky(a) as f64),
            Self::Narrow(layout, mode) => in_mode!(mode, lanes!(out, |a: f64| layout.round(a, mode))),
            Self::NarrowToSingle => lanes!(out, |a: f64| f64::from(a as f32)),
            Self::Beyond(layout, edge, mode) => {
                in_mode!(mode, lanes!(out, |a: f64| layout.is_beyond(a, edge, mode)))
            }
            Self::ToIntegral(mode) => in_mode!(mode, lanes!(out, |a: f64| float::to_integral(a, mode))),
            Self::ToInt(width @ ..=52) => lanes!(out, |a: f64| float::to_short_int(a, width) & mask(width)),
            Self::ToInt(width) => {
                let greatest = (mask(width) >> 1) as i64;
                lanes!(out, |a: f64| (a as i64).min(greatest).max(!greatest) as u64 & mask(width))
            }
            Self::ToWord => lanes!(out, |a: f64| match a {
                _ if a <= -float::power_of_two(64) => 0,
                _ if a < 0.0 => (-a as u64).wrapping_neg(),
                _ => a as u64,
            }),
            Self::Exponent => lanes!(out, |a: f64| u64::from(float::exponent(a) as u32)),
        }
    }
}

#[inline(always)]
fn run_on_words(op: Op, from: u32, to: u32, [a, b, c]: [&Register; 3], out: &mut Register) {
    let ones = mask(to);
    match op {
        Op::Ite => lanes!(out, |a: bool, b: u64, c: u64| if a { b } else { c }),
        Op::Eq => lanes!(out, |a: u64, b: u64| a == b),
        Op::Not => lanes!(out, |a: u64| a ^ ones),
        Op::And => lanes!(out, |a: u64, b: u64| a & b),
        Op::Or => lanes!(out, |a: u64, b: u64| a | b),
        Op::Xor => lanes!(out, |a: u64, b: u64| a ^ b),
        Op::Add => lanes!(out, |a: u64, b: u64| a.wrapping_add(b) & ones),
        Op::Sub => lanes!(out, |a: u64, b: u64| a.wrapping_sub(b) & ones),
        Op::Mul => lanes!(out, |a: u64, b: u64| a.wrapping_mul(b) & ones),
        Op::UDiv => lanes!(out, |a: u64, b: u64| a.checked_div(b).unwrap_or(ones)),
        Op::URem => lanes!(out, |a: u64, b: u64| a.checked_rem(b).unwrap_or(a)),
        Op::SDiv => lanes!(out, |a: u64, b: u64| match (signed(a, from), signed(b, from)) {
            (..0, 0) => 1,
            (_, 0) => ones,
            (a, b) => a.wrapping_div(b) as u64 & ones,
        }),
        Op::SRem => lanes!(out, |a: u64, b: u64| {
            if b == 0 { a } else { signed(a, from).wrapping_rem(signed(b, from)) as u64 & ones }
        }),
        Op::Shl => lanes!(out, |a: u64, b: u64| if b < 64 { a << b & ones } else { 0 }),
        Op::LShr => lanes!(out, |a: u64, b: u64| if b < 64 { a >> b } else { 0 }),
        Op::AShr => lanes!(out, |a: u64, b: u64| (signed(a, from) >> b.min(63)) as u64 & ones),
        Op::Ult => lanes!(out, |a: u64, b: u64| a < b),
        Op::Slt => lanes!(out, |a: u64, b: u64| signed(a, from) < signed(b, from)),
        Op::Concat => lanes!(out, |a: u64, b: u64| a << from | b),
        Op::Extract(low) => lanes!(out, |a: u64| a >> low & ones),
        Op::SignExtend => lanes!(out, |a: u64| signed(a, from) as u64 & ones),
        _ => unreachable!("{op:?} is not an operation on words"),
    }
}
