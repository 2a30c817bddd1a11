//! Values, and what attributes make of them.

use std::rc::Rc;

use super::{Format, Stop, integer};
use crate::function::Promises;
use crate::types::Type;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Poison,
    Bits(u64),
    /// Each use picks from these anew. They are in order. Where undef makes no difference, there is only one.
    Undef(Rc<[u64]>),
}

impl Value {
    /// The value from which each use picks. If it can pick poison, it may do so every time.
    pub fn any_of(options: impl IntoIterator<Item = Option<u64>>) -> Self {
        let Some(mut options) = options.into_iter().collect::<Option<Vec<u64>>>() else {
            return Self::Poison;
        };
        options.sort_unstable();
        options.dedup();
        Self::Undef(options.into())
    }

    /// `None` for a type with too many values.
    pub fn undef(ty: Type) -> Option<Self> {
        (ty.width() <= 16).then(|| Self::Undef((0..1 << ty.width()).collect()))
    }

    /// What one use can see. Poison has none.
    pub fn readings(&self) -> &[u64] {
        match self {
            Self::Poison => &[],
            Self::Bits(bits) => std::slice::from_ref(bits),
            Self::Undef(options) => options,
        }
    }

    pub(super) fn well_defined(&self) -> Result<u64, Stop> {
        if let &[bits] = self.readings() { Ok(bits) } else { Err(Stop::Undefined) }
    }

    #[inline]
    pub(super) fn under(self, promises: Promises, ty: Type) -> Result<Self, Stop> {
        if promises == Promises::default() { Ok(self) } else { self.held_to(promises, ty) }
    }

    fn held_to(self, promises: Promises, ty: Type) -> Result<Self, Stop> {
        let is_excluded = |&bits: &u64| match (Format::of(ty), promises.range) {
            (Some(format), _) => format.class(bits) & promises.excluded != 0,
            (None, Some((low, high))) if low <= high => !(low..high).contains(&bits),
            (None, Some((low, high))) => (high..low).contains(&bits),
            (None, None) => false,
        };
        let value = if self.readings().iter().any(is_excluded) { Self::Poison } else { self };
        if promises.noundef { value.well_defined().map(Self::Bits) } else { Ok(value) }
    }

    /// Whether dividing by `divisor` can be undefined.
    pub(super) fn traps(&self, divisor: &Self, width: u32, is_signed: bool) -> bool {
        let can_be = |value: &Self, number| {
            *value == Self::Poison || value.readings().contains(&integer::wrapped(number, width))
        };
        can_be(divisor, 0) || is_signed && can_be(divisor, -1) && can_be(self, integer::range(width, true).0)
    }
}
