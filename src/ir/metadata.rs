//! Metadata on instructions, and the one table of what each kind is about.

use std::sync::Arc;

use dashu_int::UBig;

use super::attribute::AttributeKind;
use super::table::table;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MetadataRole {
    /// It promises nothing about one execution of its instruction.
    Remark,
    /// It rules out results of any instruction, as the attribute `range` does.
    Range,
    /// It speaks of a loaded value, as this attribute does.
    OfLoadedValue(AttributeKind),
    /// It promises something of the memory that an access or a call touches.
    OfMemory,
    /// The same, but it means something only on an access.
    OfAccess,
    /// It has no model, and is refused by name.
    Unsupported,
}

table! {
    /// The name of an attachment, without `!` (LangRef, "Metadata").
    MetadataKind: MetadataRole;
    // `fpmath` permits an approximation, as a rewrite flag does.
    [MetadataRole::Remark] Annotation "annotation", AssignId "DIAssignID", FpMath "fpmath", IrreducibleLoop "irr_loop",
        Loop "llvm.loop", NonTemporal "nontemporal", NoSanitize "nosanitize", PcSections "pcsections", Prof "prof",
        SrcLoc "srcloc", Unpredictable "unpredictable";
    [MetadataRole::Range] Range "range";
    [MetadataRole::OfLoadedValue(AttributeKind::Align)] Align "align";
    [MetadataRole::OfLoadedValue(AttributeKind::Dereferenceable)] Dereferenceable "dereferenceable";
    [MetadataRole::OfLoadedValue(AttributeKind::DereferenceableOrNull)] DereferenceableOrNull "dereferenceable_or_null";
    [MetadataRole::OfLoadedValue(AttributeKind::NonNull)] NonNull "nonnull";
    [MetadataRole::OfLoadedValue(AttributeKind::NoUndef)] NoUndef "noundef";
    [MetadataRole::OfMemory] AccessGroup "llvm.access.group", AliasScope "alias.scope", Mmra "mmra",
        InvariantGroup "invariant.group", InvariantLoad "invariant.load", NoAlias "noalias",
        NoAliasAddrSpace "noalias.addrspace", ParallelLoopAccess "llvm.mem.parallel_loop_access", Tbaa "tbaa",
        TbaaStruct "tbaa.struct";
    =>
    AmdGpu(_: String) "amdgpu." [MetadataRole::OfAccess];
    Other(_: String) "" [MetadataRole::Unsupported];
}

impl MetadataKind {
    pub fn named(name: &str) -> Self {
        name.parse().expect("the last family takes any name")
    }

    pub fn role(&self) -> MetadataRole {
        self.entry()
    }
}

/// A metadata attachment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Metadata {
    kind: MetadataKind,
    /// The bits of those operands of the node that are integer or float constants.
    pub numbers: Vec<UBig>,
    /// Equal for two attachments if their nodes have the same contents at any depth, and the distinct nodes
    /// among those have the same places among their like in their units.
    pub digest: u128,
    pub value: MetadataValue,
}

impl Metadata {
    pub fn new(kind: MetadataKind, numbers: Vec<UBig>, digest: u128) -> Self {
        Self { kind, numbers, digest, value: MetadataValue::Opaque }
    }

    pub fn kind(&self) -> MetadataKind {
        self.kind.clone()
    }
}

/// What the node of an attachment says, for the kinds whose nodes are compared in parts. A node goes by its digest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum MetadataValue {
    #[default]
    Opaque,
    Tbaa(Arc<TbaaTag>),
    /// Alias scopes, each with its domain, or the access groups of an instruction or a parallel loop.
    Members(Arc<[(u128, u128)]>),
}

impl MetadataValue {
    pub fn members(&self) -> &[(u128, u128)] {
        if let Self::Members(members) = self { members } else { &[] }
    }
}

/// An access tag (LangRef, "'tbaa' Metadata").
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct TbaaTag {
    /// The base type with the offset, and then each parent with what is left of that, up to the root.
    pub path: Vec<(u128, u64)>,
    pub is_constant: bool,
}

impl TbaaTag {
    pub fn may_alias(&self, other: &Self) -> bool {
        self.path.last() != other.path.last()
            || self.path.contains(&other.path[0])
            || other.path.contains(&self.path[0])
    }

    /// Whether the other promises no more than this: all that may alias this may alias it.
    pub fn is_within(&self, other: &Self) -> bool {
        self.path.contains(&other.path[0]) && (self.is_constant || !other.is_constant)
    }
}
