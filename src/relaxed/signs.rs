//! Sets of signs, and their arithmetic.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const POSITIVE: Self = Self(4);
    pub const NONZERO: Self = Self(5);
    pub const ALL: Self = Self(7);

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.and(other) != Self::NONE
    }

    pub fn is_single(self) -> bool {
        self.0.is_power_of_two()
    }

    pub fn of(negative: bool, zero: bool, positive: bool) -> Self {
        Self(u8::from(negative) | u8::from(zero) << 1 | u8::from(positive) << 2)
    }

    pub fn each(self) -> [bool; 3] {
        [Self::NEGATIVE, Self::ZERO, Self::POSITIVE].map(|sign| self.meets(sign))
    }

    pub fn times(self, other: Self) -> Self {
        let ([n, z, p], [m, y, q]) = (self.each(), other.each());
        Self::of(n && q || p && m, z || y, n && m || p && q)
    }

    pub fn plus(self, other: Self) -> Self {
        let ([n, z, p], [m, y, q]) = (self.each(), other.each());
        Self::of(n || m, z && y || n && q || p && m, p || q)
    }

    pub fn magnitude(self) -> Self {
        Self::of(false, self.meets(Self::ZERO), self.meets(Self::NONZERO))
    }
}
