//! The sets that tests of floats ask about: classes, and outcomes of comparisons.

use std::ops::{BitAnd, BitOr, Not};

macro_rules! small_set {
    ($name:ident) => {
        impl $name {
            pub fn contains(self, other: Self) -> bool {
                self & other == other
            }

            pub fn meets(self, other: Self) -> bool {
                self & other != Self::NONE
            }
        }

        impl BitOr for $name {
            type Output = Self;
            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }

        impl BitAnd for $name {
            type Output = Self;
            fn bitand(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }
        }

        impl Not for $name {
            type Output = Self;
            fn not(self) -> Self {
                Self(Self::ALL.0 & !self.0)
            }
        }
    };
}

/// A set of classes of floats. From the lowest bit: NaN, then -infinity up to +infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class(pub u16);

small_set!(Class);

impl Class {
    pub const NONE: Self = Self(0);
    pub const NAN: Self = Self(1);
    /// With the sign bit set, so -0 too.
    pub const NEGATIVE: Self = Self(0b0_0001_1110);
    pub const POSITIVE: Self = Self(0b1_1110_0000);
    pub const INFINITE: Self = Self(0b1_0000_0010);
    pub const NORMAL: Self = Self(0b0_1000_0100);
    pub const SUBNORMAL: Self = Self(0b0_0100_1000);
    pub const ZERO: Self = Self(0b0_0011_0000);
    pub const FINITE: Self = Self(0b0_1111_1100);
    /// Finite and not zero.
    pub const ORDINARY: Self = Self(0b0_1100_1100);
    pub const BELOW_ZERO: Self = Self(0b0_0000_1110);
    pub const ABOVE_ZERO: Self = Self(0b1_1100_0000);
    pub const ALL: Self = Self(0b1_1111_1111);

    /// The classes of the negations of this set's values.
    pub fn mirrored(self) -> Self {
        Self(u16::from(((self.0 >> 1) as u8).reverse_bits()) << 1 | self.0 & 1)
    }

    /// Whether the set treats both signs of `kind` alike, and all of the classes in it.
    pub fn is_uniform_on(self, kind: Self) -> bool {
        self.contains(kind) || !self.meets(kind)
    }

    pub fn each(self) -> impl Iterator<Item = Self> {
        (0..9).map(|bit| Self(1 << bit)).filter(move |&class| self.contains(class))
    }
}

/// A set of outcomes of an IEEE comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Relation(pub u8);

small_set!(Relation);

impl Relation {
    pub const NONE: Self = Self(0);
    pub const EQUAL: Self = Self(1);
    pub const GREATER: Self = Self(2);
    pub const LESS: Self = Self(4);
    pub const ORDERED: Self = Self(7);
    pub const UNORDERED: Self = Self(8);
    pub const ALL: Self = Self(15);

    /// The same test with its operands exchanged.
    pub fn swapped(self) -> Self {
        Self(self.0 & 9 | (self.0 & 2) << 1 | (self.0 & 4) >> 1)
    }
}
