//! Why a pair is `incorrect` or `unknown`.

/// `docs/commands.md` explains each to users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, strum::EnumIter)]
pub enum Reason {
    Value,
    NanBits,
    Poison,
    Undefined,
    Call,
    Memory,
    Exception,
    MissingFlag,
    Inexact,
    Accuracy,

    Timeout,
    MemoryLimit,
    Incomplete,
    Assumption,
    RewriteFlags,
    NoSignedZeros,
    Libm,
    Libc,
    Loop,
    Atomic,
    Attribute,
    Scalable,
    X86Fp80,
    Ipo,
    OptFlags,
    LooseChecks,
    EmptyShard,
}

impl Reason {
    /// Whether a limit ended the check, so that another run may do better.
    pub fn is_overrun(self) -> bool {
        matches!(self, Self::Timeout | Self::MemoryLimit)
    }
}
