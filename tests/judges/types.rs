//! Scalar types, their constants as LLVM writes them, and values that lie on their edges.

use std::fmt;

use fastrand::Rng;

/// A float's `fraction` counts the stored bits, so that of `x86_fp80` has its integer bit.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Type {
    Int(u32),
    Float { exponent: u32, fraction: u32 },
}

pub const VOID: Type = Type::Int(0);
pub const HALF: Type = Type::Float { exponent: 5, fraction: 10 };
pub const BFLOAT: Type = Type::Float { exponent: 8, fraction: 7 };
pub const FLOAT: Type = Type::Float { exponent: 8, fraction: 23 };
pub const DOUBLE: Type = Type::Float { exponent: 11, fraction: 52 };
pub const X86_FP80: Type = Type::Float { exponent: 15, fraction: 64 };
pub const FP128: Type = Type::Float { exponent: 15, fraction: 112 };

const NAMES: [(&str, Type); 7] = [
    ("void", VOID),
    ("half", HALF),
    ("bfloat", BFLOAT),
    ("float", FLOAT),
    ("double", DOUBLE),
    ("x86_fp80", X86_FP80),
    ("fp128", FP128),
];

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMES.iter().find(|(_, ty)| ty == self) {
            Some((name, _)) => f.write_str(name),
            None => write!(f, "i{}", self.width()),
        }
    }
}

pub fn ones(width: u32) -> u128 {
    u128::MAX >> (128 - width)
}

impl Type {
    pub fn named(word: &str) -> Option<Self> {
        let float = NAMES.iter().find(|(name, _)| *name == word).map(|&(_, ty)| ty);
        float.or_else(|| word.strip_prefix('i')?.parse().ok().map(Self::Int))
    }

    pub fn width(self) -> u32 {
        match self {
            Self::Int(width) => width,
            Self::Float { exponent, fraction } => 1 + exponent + fraction,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Float { .. })
    }

    pub fn literal(self, bits: u128) -> String {
        match self {
            HALF => format!("0xH{bits:04X}"),
            BFLOAT => format!("0xR{bits:04X}"),
            // A cast would quiet a signaling NaN.
            FLOAT if f32::from_bits(bits as u32).is_nan() => {
                format!("0x{:016X}", bits >> 31 << 63 | 0x7FF << 52 | (bits & ones(23)) << 29)
            }
            FLOAT => format!("0x{:016X}", f64::from(f32::from_bits(bits as u32)).to_bits()),
            DOUBLE => format!("0x{bits:016X}"),
            X86_FP80 => format!("0xK{bits:020X}"),
            FP128 => format!("0xL{:032X}", bits.rotate_left(64)),
            _ => bits.to_string(),
        }
    }

    /// The bits of a literal of at most 64.
    pub fn parse(self, word: &str) -> Option<u64> {
        let hex = |digits| u64::from_str_radix(digits, 16).ok();
        let double = || word.strip_prefix("0x").map_or_else(|| word.parse().ok().map(f64::to_bits), hex);
        match (self, word) {
            (HALF | BFLOAT, _) => hex(word.get(3..)?),
            (FLOAT, _) => double().map(|bits| match f64::from_bits(bits) {
                nan if nan.is_nan() => bits >> 63 << 31 | 0xFF << 23 | bits >> 29 & ones(23) as u64,
                number => (number as f32).to_bits().into(),
            }),
            (DOUBLE, _) => double(),
            (_, "true" | "false") => Some((word == "true").into()),
            (Self::Int(width), _) => Some((word.parse::<i128>().ok()? as u128 & ones(width)) as u64),
            _ => None,
        }
    }

    /// Mostly a value on an edge: a zero, an infinity, a NaN, a small number, a tie, an end of a range.
    pub fn draw(self, random: &mut Rng) -> u128 {
        let Self::Float { exponent, fraction: stored } = self else {
            let (any, power) = (random.u128(..), 1 << random.u32(..self.width()));
            let (top, small) = (1 << (self.width() - 1), random.i128(-9..=33) as u128);
            let edges = [0, 1, u128::MAX, top, top - 1, power, power - 1, power + 1, small, small, any];
            return random.choice(edges).unwrap() & ones(self.width());
        };
        let width = stored - u32::from(self == X86_FP80);
        let (top, bias, half) = (ones(exponent), ones(exponent - 1), 1 << (width - 1));
        let any = random.u128(..) & ones(width);
        let fractions = [0, 0, 0, 1, half, half / 2, ones(width), any, any & !ones(random.u32(1..width))];
        let fraction = random.choice(fractions).unwrap();
        let (field, fraction) = match random.u8(..16) {
            0 | 1 => (0, 0),
            2 | 3 => (bias, 0),
            4 => (top, 0),
            5 => (top, fraction),
            6 | 7 => (random.choice([0, 0, 1, top - 1]).unwrap(), fraction),
            8 => (random.u128(..top), any),
            9 | 10 => {
                let power = random.choice([7, 8, 15, 16, 23, 31, 32, 63, 64, width - 1, width]).unwrap();
                ((bias + u128::from(power)).min(top - 1), fraction)
            }
            _ => (bias + random.u128(..6) - 2, fraction),
        };
        let integer_bit = u128::from(self == X86_FP80 && field != 0) << width;
        u128::from(random.u8(..5) < 2) << (self.width() - 1) | field << stored | integer_bit | fraction
    }
}
