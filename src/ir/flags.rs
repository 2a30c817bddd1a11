//! The flags that an instruction can carry.

use std::fmt;

/// A set of fast-math flags, numbered as in LLVM's C API.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FastMath(pub u8);

bitflags::bitflags! {
    impl FastMath: u8 {
        const REASSOC = 1;
        const NNAN = 2;
        const NINF = 4;
        const NSZ = 8;
        const ARCP = 16;
        const CONTRACT = 32;
        const AFN = 64;
    }
}

impl FastMath {
    pub const NONE: Self = Self::empty();
    /// The flags that change what an instruction computes.
    pub const VALUE: Self = Self(2 | 4 | 8);
    /// The flags that only permit rewrites.
    pub const REWRITE: Self = Self(1 | 16 | 32 | 64);
    pub const ALL: Self = Self::all();

    const NAMES: [&str; 7] = ["reassoc", "nnan", "ninf", "nsz", "arcp", "contract", "afn"];

    /// In the order in which LLVM prints them, which is that of `iter` too.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.iter().map(|flag| Self::NAMES[flag.0.trailing_zeros() as usize])
    }
}

impl fmt::Display for FastMath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.names().collect::<Vec<_>>().join(" "))
    }
}

/// The flags that make an integer operation, a cast or a `getelementptr` poison.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct IntFlags {
    /// `nsw`, or `nusw` on `getelementptr`.
    pub nsw: bool,
    pub nuw: bool,
    pub exact: bool,
    pub disjoint: bool,
    pub nneg: bool,
    pub samesign: bool,
    pub inbounds: bool,
}

impl IntFlags {
    /// Each flag but `inbounds`, by name, in the order in which LLVM prints them.
    pub fn switches(&mut self) -> [(&'static str, &mut bool); 6] {
        let Self { nuw, nsw, exact, disjoint, nneg, samesign, inbounds: _ } = self;
        [
            ("nuw", nuw),
            ("nsw", nsw),
            ("exact", exact),
            ("disjoint", disjoint),
            ("nneg", nneg),
            ("samesign", samesign),
        ]
    }

    pub fn names(mut self) -> impl Iterator<Item = &'static str> {
        self.switches().map(|(name, is_set)| is_set.then_some(name)).into_iter().flatten()
    }
}
