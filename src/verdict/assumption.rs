//! What a proof may take on trust.

/// `report` has each one's sentence.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Assumption {
    ErrnoIsNotAccessed,
    CallsLeaveRounding,
    MatrixSumsInOrder,
    ReadOnlyCallsAreFunctions,
    CallsReturnNoUndef,
    CanonicalFp80Arguments,
    CanonicalFp80InMemory,
    PointersRoundTrip,
    ZeroAddressIsNull,
    AddressSpacesAliasByAddress,
    MemoryHoldsNoUndef,
    CopiedPointersCompareByAddress,
    SmallCopiesSpreadPoison,
    StoredBackValuesAreWhole,
    UndefIsReadTwice,
    AllocasAreWrittenFirst,
    LibmIdentities,
    LibmFolding,
    LibmRange,
    LibmSymmetry,
    LibmSpecialValues,
    ChecksKeepAttributes,
    ChecksKeepSignature,
    ChecksNameArguments,
    /// The callee's name.
    CalleeIsRefined(String),
    /// The global, with its `@`.
    ChecksKeepGlobal(String),
    /// The kind, with its `!`.
    ChecksKeepMetadata(String),
    /// The kind, with its `!`.
    ChecksDropMetadata(String),
}
