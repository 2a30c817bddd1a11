//! Attributes, metadata and flags: all that can only make a run less defined.

/// What may be done to some memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rights {
    None,
    Read,
    Write,
    Both,
}

impl Rights {
    pub const ALL: [Self; 4] = [Self::None, Self::Read, Self::Write, Self::Both];

    pub fn reads(self) -> bool {
        matches!(self, Self::Read | Self::Both)
    }

    pub fn writes(self) -> bool {
        matches!(self, Self::Write | Self::Both)
    }
}

/// What a `captures` attribute lets out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Captured {
    Nothing,
    Address,
    ReadProvenance,
    ThroughResult,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tag {
    Char,
    Int,
    Float,
    ConstantInt,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effects {
    pub argument: Rights,
    pub inaccessible: Rights,
    pub other: Rights,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Promise {
    // Of a value. On a function or an instruction, that is its result.
    NoUndef,
    NonNull,
    Align(u64),
    Dereferenceable(u32),
    DereferenceableOrNull(u32),
    Below(u32),
    // Of a pointer that is passed.
    Only(Rights),
    NoAlias,
    Captures(Captured),
    Writable,
    Initializes(i32, i32),
    DeadOnReturn,
    DeadOnUnwind,
    /// `sret(i32)`.
    StructReturn,
    /// `byval(i32)`, with the alignment of the copy.
    ByValue(u64),
    // Of a function or a call. `nofree` can be of a pointer too, and `mustprogress` of a loop.
    Memory(Effects),
    NoFree,
    NoSync,
    NoUnwind,
    NoReturn,
    WillReturn,
    MustProgress,
    Tail,
    // Of an instruction.
    InBounds,
    NoUnsignedWrap,
    AccessAlign(u64),
    Tbaa(Tag),
    InScope(u8),
    OutsideScope(u8),
    InvariantLoad,
    InvariantGroup,
    AccessGroup,
    ParallelAccesses,
}

impl Promise {
    pub fn is_of_value(self) -> bool {
        use Promise::*;
        matches!(
            self,
            NoUndef | NonNull | Align(_) | Dereferenceable(_) | DereferenceableOrNull(_) | Below(_)
        )
    }

    /// Whether it is part of how arguments are passed, so that no side may gain or lose it.
    pub fn is_convention(self) -> bool {
        matches!(self, Self::StructReturn | Self::ByValue(_))
    }

    pub fn is_like(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }
}

/// Those of a call site and those of the callee, which all apply.
#[derive(Clone, Copy, Default)]
pub struct Promises<'p>(pub &'p [Promise], pub &'p [Promise]);

impl<'p> Promises<'p> {
    pub fn each(self) -> impl Iterator<Item = Promise> + 'p {
        self.0.iter().chain(self.1).copied()
    }

    pub fn has(self, promise: Promise) -> bool {
        self.0.contains(&promise) || self.1.contains(&promise)
    }

    pub fn effects(self) -> impl Iterator<Item = Effects> + 'p {
        self.each().filter_map(|promise| match promise {
            Promise::Memory(effects) => Some(effects),
            _ => None,
        })
    }
}
