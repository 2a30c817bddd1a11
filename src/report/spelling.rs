//! Reasons and assumptions as text. Programs and baselines read the reasons, so their spelling never changes.

use serde::{Deserialize, Serialize};
use strum::IntoEnumIterator;

use crate::verdict::{Assumption, Reason};

/// The `reason` field of a result.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub enum Cause {
    Reason(Reason),
    /// An error's message, the name of what is unsupported, or the flags that a rewrite uses.
    Words(String),
}

impl Cause {
    pub fn as_str(&self) -> &str {
        match self {
            Self::Reason(known) => reason(*known),
            Self::Words(words) => words,
        }
    }
}

impl From<String> for Cause {
    fn from(words: String) -> Self {
        Reason::iter().find(|&known| reason(known) == words).map_or(Self::Words(words), Self::Reason)
    }
}

impl From<Cause> for String {
    fn from(cause: Cause) -> Self {
        cause.as_str().to_owned()
    }
}

pub fn reason(reason: Reason) -> &'static str {
    match reason {
        Reason::Value => "value",
        Reason::NanBits => "nan-bits",
        Reason::Poison => "poison",
        Reason::Undefined => "ub",
        Reason::Call => "call",
        Reason::Memory => "memory",
        Reason::Exception => "exception",
        Reason::MissingFlag => "missing-flag",
        Reason::Inexact => "inexact",
        Reason::Accuracy => "accuracy",
        Reason::Timeout => "timeout",
        Reason::MemoryLimit => "memory-limit",
        Reason::Incomplete => "incomplete",
        Reason::Assumption => "assumption",
        Reason::RewriteFlags => "rewrite-flags",
        Reason::NoSignedZeros => "no-signed-zeros-fp-math",
        Reason::Libm => "libm",
        Reason::Libc => "libc",
        Reason::Loop => "loop",
        Reason::Atomic => "atomic",
        Reason::Attribute => "attribute",
        Reason::Scalable => "scalable",
        Reason::X86Fp80 => "x86_fp80",
        Reason::Ipo => "ipo",
        Reason::OptFlags => "opt-flags",
        Reason::LooseChecks => "loose-checks",
        Reason::EmptyShard => "empty-shard",
    }
}

pub fn assumption(assumption: &Assumption) -> String {
    use Assumption::*;
    let sentence = match assumption {
        ErrnoIsNotAccessed => "no load or store touches errno",
        CallsLeaveRounding => "no callee changes the rounding mode",
        MatrixSumsInOrder => "a matrix product adds its rounded terms in order, as LLVM's lowering does",
        ReadOnlyCallsAreFunctions => {
            "a callee that writes nothing gives equal results for equal arguments and memory"
        }
        CallsReturnNoUndef => "no callee returns undef",
        CanonicalFp80Arguments => "x86_fp80 arguments have canonical encodings",
        CanonicalFp80InMemory => "x86_fp80 values in memory have canonical encodings",
        PointersRoundTrip => "a pointer that is cast to an integer and back is the same pointer",
        ZeroAddressIsNull => "a pointer that comes from outside with the address zero is null",
        AddressSpacesAliasByAddress => "pointers in different address spaces alias only at equal addresses",
        MemoryHoldsNoUndef => "memory holds no undef that the function did not put there",
        CopiedPointersCompareByAddress => {
            "pointers that are copied out of an alloca are alike if their addresses are"
        }
        SmallCopiesSpreadPoison => "a copy of 2, 4 or 8 bytes may spread poison among them",
        StoredBackValuesAreWhole => {
            "a value that is loaded and stored back is poison in all of its bytes or in none"
        }
        UndefIsReadTwice => "an undef result is read at most twice",
        AllocasAreWrittenFirst => "the source reads no part of an alloca before it has written it",
        LibmIdentities => "libm obeys LLVM's identities for pow, powi and exp2",
        LibmFolding => "libm gives the folded constants, which are within one ULP of the true values",
        LibmRange => "libm's results have the sign and the range of the true functions",
        LibmSymmetry => "libm's odd and even functions are exactly so",
        LibmSpecialValues => "libm has the special values of C's Annex F",
        ChecksKeepAttributes => "attribute groups that the CHECK lines leave out are the source's",
        ChecksKeepSignature => "the parts of the signature that the CHECK lines leave out are the source's",
        ChecksNameArguments => {
            "FileCheck variables stand for the arguments that their names and types suggest"
        }
        CalleeIsRefined(name) => &format!("the target's @{name} refines the source's"),
        ChecksKeepGlobal(global) => {
            &format!("{global} is as the source has it, and not as the CHECK lines do")
        }
        ChecksKeepMetadata(kind) => {
            &format!("{kind} metadata that the CHECK lines leave out is the source's")
        }
        ChecksDropMetadata(kind) => {
            &format!("{kind} metadata that the CHECK lines leave out does not matter")
        }
    };
    sentence.to_owned()
}
