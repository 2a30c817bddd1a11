//! The promises of one instruction that have no model of their own.

use std::fmt;

use crate::ir::{Attribute, MetadataKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Promise {
    /// With its place: the function, the result, and then each parameter.
    Attribute(usize, Attribute),
    /// With a digest of what it says.
    Metadata(MetadataKind, u128),
    /// The callee leaves the caller's stack alone.
    Tail,
    /// The bytes were stored as an integer of this width, which does not fill them.
    StoredAs(u32),
}

impl fmt::Display for Promise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Attribute(_, attribute) => write!(f, "`{}`", attribute.kind()),
            Self::Metadata(kind, _) => write!(f, "!{kind}"),
            Self::Tail => f.write_str("`tail`"),
            Self::StoredAs(bits) => write!(f, "a load of i{bits}"),
        }
    }
}
