//! What one access promises.

use crate::ir::{Metadata, MetadataKind, MetadataValue};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tag {
    Metadata(Metadata),
    /// The bytes were stored as an integer of this width, which does not fill them.
    StoredAs(u32),
}

impl Tag {
    pub fn kind(&self) -> Option<MetadataKind> {
        if let Self::Metadata(metadata) = self { Some(metadata.kind()) } else { None }
    }

    /// Whether it says that the memory never changes.
    pub fn is_invariant(&self) -> bool {
        let Self::Metadata(metadata) = self else { return false };
        metadata.kind() == MetadataKind::InvariantLoad
            || matches!(&metadata.value, MetadataValue::Tbaa(tag) if tag.is_constant)
    }

    /// Whether an access that keeps this promise keeps the other too (LangRef, "'tbaa' Metadata").
    pub fn implies(&self, other: &Self) -> bool {
        let (Self::Metadata(own), Self::Metadata(other)) = (self, other) else { return self == other };
        match (&own.value, &other.value) {
            (MetadataValue::Tbaa(own), MetadataValue::Tbaa(other)) => own.is_within(other),
            _ => own.kind() == other.kind() && own.digest == other.digest,
        }
    }
}
