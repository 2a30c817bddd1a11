//! Values, bytes, and the objects that every run starts with.

use std::fmt::{self, Debug};

#[derive(Clone, Copy, PartialEq)]
pub struct Pointer {
    pub object: u8,
    pub offset: i32,
    /// The last of the steps by which it came, as an index of the run's loans.
    pub loan: Option<u16>,
}

impl Pointer {
    pub const fn to(object: u8, offset: i32) -> Self {
        Self { object, offset, loan: None }
    }

    pub fn plus(self, bytes: i32) -> Self {
        Self { offset: self.offset + bytes, ..self }
    }

    pub fn is_null(self) -> bool {
        self.object == NULL && self.offset == 0
    }

    /// Whether the run made its object, and so chose the address.
    pub fn is_local(self) -> bool {
        usize::from(self.object) >= GIVEN.len()
    }
}

impl Debug for Pointer {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "{}{:+}",
            GIVEN.get(usize::from(self.object)).map_or("local", |it| it.name),
            self.offset
        )
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Value {
    Poison,
    /// An integer or a float, with a mask of its bits that are undef. An undef pointer is one too.
    Bits {
        bits: u32,
        undef: u32,
    },
    Pointer(Pointer),
}

impl Value {
    pub const UNDEF: Self = Self::Bits { bits: 0, undef: u32::MAX };

    pub const fn of(bits: u32) -> Self {
        Self::Bits { bits, undef: 0 }
    }

    pub const fn at(object: u8, offset: i32) -> Self {
        Self::Pointer(Pointer::to(object, offset))
    }

    pub fn number(self) -> Option<u32> {
        match self {
            Self::Bits { bits, undef: 0 } => Some(bits),
            _ => None,
        }
    }

    pub fn is_defined(self) -> bool {
        matches!(self, Self::Pointer(_) | Self::Bits { undef: 0, .. })
    }
}

impl Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Poison => write!(formatter, "poison"),
            Self::Bits { bits, undef: 0 } => write!(formatter, "{bits:#x}"),
            Self::Bits { bits, undef } => write!(formatter, "{bits:#x} with undef in {undef:#x}"),
            Self::Pointer(pointer) => pointer.fmt(formatter),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Byte {
    /// What the world put there.
    Initial,
    Poison,
    Undef,
    Bits(u8),
    Part(Pointer, u8),
}

/// No object is larger.
pub const CAPACITY: usize = 16;
pub type Bytes = [Byte; CAPACITY];

pub fn encode(value: Value, size: u32) -> Bytes {
    let mut bytes = [Byte::Undef; CAPACITY];
    for (byte, index) in bytes.iter_mut().zip(0..size as u8) {
        *byte = match value {
            Value::Poison => Byte::Poison,
            Value::Pointer(pointer) if pointer.is_null() => Byte::Bits(0),
            Value::Pointer(pointer) => Byte::Part(pointer, index),
            Value::Bits { undef, .. } if undef.to_le_bytes()[usize::from(index % 4)] != 0 => Byte::Undef,
            Value::Bits { bits, .. } => Byte::Bits(bits.to_le_bytes()[usize::from(index)]),
        };
    }
    bytes
}

/// The pointer that the bytes start with, if all of it is there.
pub fn whole_pointer(bytes: &[Byte]) -> Option<Pointer> {
    let &Byte::Part(pointer, _) = bytes.first()? else { return None };
    (0..8).all(|index| bytes.get(usize::from(index)) == Some(&Byte::Part(pointer, index))).then_some(pointer)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Constant,
    Static,
    Heap,
    Stack,
    /// What `byval` makes.
    Copy,
}

pub struct Given {
    pub name: &'static str,
    pub storage: Storage,
    pub size: u32,
    pub address: u64,
}

pub const NULL: u8 = 0;
pub const LARGE: u8 = 1;
pub const SMALL: u8 = 2;
pub const FREED: u8 = 3;
pub const VARIABLE: u8 = 4;
pub const SLOT: u8 = 5;
pub const CONSTANT: u8 = 6;
pub const ERRNO: u8 = 7;

/// The large block has every alignment and the address of the freed one, and the small one starts at its end.
pub const GIVEN: [Given; 8] = [
    Given { name: "null", storage: Storage::Constant, size: 0, address: 0 },
    Given { name: "large", storage: Storage::Heap, size: 16, address: 1 << 32 },
    Given { name: "small", storage: Storage::Heap, size: 4, address: (1 << 32) + 16 },
    Given { name: "freed", storage: Storage::Heap, size: 16, address: 1 << 32 },
    Given { name: "@variable", storage: Storage::Static, size: 8, address: 0x1008 },
    Given { name: "@slot", storage: Storage::Static, size: 8, address: 0x2008 },
    Given { name: "@constant", storage: Storage::Constant, size: 8, address: 0x3008 },
    Given { name: "errno", storage: Storage::Static, size: 4, address: 0x4004 },
];
