//! The evidence behind `correct`.

use std::collections::BTreeSet;

use super::partial::{Merge, Subject};
use crate::ir::Unit;
use crate::verdict::{Assumption, Method};

/// That a target refines its source. Only this room can make one.
#[derive(Clone, Debug)]
pub struct Proof {
    pub(super) subject: Subject,
    pub(super) method: Method,
    pub(super) assumes: BTreeSet<Assumption>,
}

impl Proof {
    /// Every function refines itself, whatever it means.
    pub fn identical(source: &Unit, target: &Unit) -> Option<Self> {
        let subject = Subject::of(source, target);
        (source.identity == target.identity).then(|| Self {
            subject,
            method: Method::Identical,
            assumes: BTreeSet::new(),
        })
    }

    pub fn subject(&self) -> Subject {
        self.subject
    }

    /// The dearest that it needed.
    pub fn method(&self) -> Method {
        self.method
    }

    pub fn assumes(&self) -> &BTreeSet<Assumption> {
        &self.assumes
    }
}

impl Merge for Proof {
    fn merge(&mut self, other: Self) {
        self.method = self.method.max(other.method);
        self.assumes.extend(other.assumes);
    }
}
