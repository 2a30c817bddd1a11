//! Runs of bytes, and the scalars that they hold.

use super::pointer::Pointer;
use crate::semantics::Lane;
use crate::term::{Format, Sort, Term, Terms};

/// What bytes are read or written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Integer,
    Float(Format),
    Pointer,
}

/// The bytes of one scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span<'t> {
    /// It has a single block.
    pub at: Pointer<'t>,
    pub size: u32,
    /// A power of two that divides the address, unless the access is undefined.
    pub align: u64,
    pub kind: Kind,
}

/// The alignment that is left at an offset from an aligned address.
pub fn align_at(align: u64, offset: u64) -> u64 {
    1 << (align | offset).trailing_zeros()
}

impl<'t> Span<'t> {
    /// The size of the largest pieces into which it divides, each aligned to its size.
    pub fn grain(self) -> u32 {
        align_at(self.align, self.size.into()) as u32
    }

    /// Its pieces of a size that divides its own, in the order of their addresses.
    pub fn pieces(self, size: u32) -> impl Iterator<Item = Self> {
        (0..self.size).step_by(size as usize).map(move |offset| Self {
            at: self.at.offset_by(offset),
            size,
            align: align_at(self.align, offset.into()),
            kind: Kind::Integer,
        })
    }
}

/// What a span holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell<'t> {
    pub kind: Kind,
    pub lane: Lane<'t>,
    /// The bits that are not initialized.
    pub blank: Term<'t>,
}

impl<'t> Cell<'t> {
    pub fn new(kind: Kind, lane: Lane<'t>, size: u32) -> Self {
        Self { kind, lane, blank: lane.value.terms().integer(8 * size, 0) }
    }

    pub fn integer(lane: Lane<'t>) -> Self {
        Self { kind: Kind::Integer, lane, blank: lane.value.int(0) }
    }

    pub fn uninitialized(terms: &'t Terms, size: u32) -> Self {
        Self { blank: terms.integer(8 * size, -1), ..Self::integer(Lane::zero(terms, Sort::Bits(8 * size))) }
    }

    pub fn size(self) -> u32 {
        self.blank.width() / 8
    }

    /// The same bytes as an integer. A pointer gives its address.
    pub fn as_integer(self) -> Self {
        let bits = match self.kind {
            Kind::Integer => return self,
            Kind::Float(_) => self.lane.stored_bits(),
            Kind::Pointer => Pointer::of(self.lane.value).address,
        };
        Self { kind: Kind::Integer, lane: Lane::new(bits).inheriting(&[self.lane]), ..self }
    }

    /// The bytes of an integer as a float.
    pub fn as_float(self, format: Format) -> Self {
        let bits = self.lane.value;
        let bits =
            if format == Format::Extended { bits.extract(64, 16).concat(bits.extract(0, 63)) } else { bits };
        let lane = Lane::from_bits(bits, Sort::Float(format)).inheriting(&[self.lane]);
        Self { kind: Kind::Float(format), lane, ..self }
    }

    /// Some bytes of an integer.
    pub fn slice(self, offset: u32, size: u32, big_endian: bool) -> Self {
        let low = 8 * if big_endian { self.size() - offset - size } else { offset };
        let lane = Lane { value: self.lane.value.extract(low, 8 * size), ..self.lane };
        Self { lane, blank: self.blank.extract(low, 8 * size), ..self }
    }

    /// This integer, and then the one at the next address.
    pub fn followed_by(self, next: Self, big_endian: bool) -> Self {
        let (high, low) = if big_endian { (self, next) } else { (next, self) };
        let lane = Lane::new(high.lane.value.concat(low.lane.value)).inheriting(&[self.lane, next.lane]);
        Self { lane, blank: high.blank.concat(low.blank), ..self }
    }

    /// The cell with some bits in place of those that are not initialized. A pointer stays as it is.
    pub fn filled(self, bits: Term<'t>) -> Self {
        let lane = self.as_integer().lane;
        let mixed = Self::integer(Lane { value: lane.value & !self.blank | bits & self.blank, ..lane });
        match self.kind {
            Kind::Integer => mixed,
            Kind::Float(format) => mixed.as_float(format),
            Kind::Pointer => self,
        }
    }

    pub fn poisoned(self, condition: Term<'t>) -> Self {
        Self { lane: self.lane.poisoned(condition), ..self }
    }

    pub fn select(condition: Term<'t>, then: Self, otherwise: Self) -> Self {
        Self {
            kind: then.kind,
            lane: Lane::select(condition, then.lane, otherwise.lane),
            blank: condition.ite(then.blank, otherwise.blank),
        }
    }
}
