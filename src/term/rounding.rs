//! The rounding modes of IEEE 754.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    NearestEven,
    NearestAway,
    Up,
    Down,
    TowardZero,
}

impl Rounding {
    #[cfg(test)]
    pub const ALL: [Self; 5] = [Self::NearestEven, Self::Up, Self::Down, Self::TowardZero, Self::NearestAway];

    /// The mode that rounds -x as this one rounds x.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Down => Self::Up,
            symmetric => symmetric,
        }
    }

    pub fn is_symmetric(self) -> bool {
        self.mirrored() == self
    }

    pub fn is_nearest(self) -> bool {
        matches!(self, Self::NearestEven | Self::NearestAway)
    }
}
