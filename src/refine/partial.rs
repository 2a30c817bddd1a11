//! What has been shown of a pair in some of its environments.

use crate::ir::Unit;
use crate::semantics::Environment;

/// The identities of a source and its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Subject([[u8; 32]; 2]);

impl Subject {
    pub fn of(source: &Unit, target: &Unit) -> Self {
        Self([source.identity, target.identity])
    }
}

/// A finding that can be had in two environments, and then holds in both.
pub trait Merge {
    fn merge(&mut self, other: Self);
}

/// A finding for an unbroken run of environments, in the order of [`Environment::next`].
pub struct Partial<T> {
    pub(super) finding: T,
    pub(super) subject: Subject,
    pub(super) first: Environment,
    /// The environment after the last.
    pub(super) next: Option<Environment>,
}

impl<T: Merge> Partial<T> {
    /// The finding for all environments, if the parts are of one pair and leave none out.
    pub fn assemble(parts: Vec<Self>) -> Option<T> {
        let mut parts = parts.into_iter();
        let mut whole = parts.next().filter(|part| part.first == Environment::default())?;
        for part in parts {
            (part.subject == whole.subject && whole.next == Some(part.first)).then_some(())?;
            whole.finding.merge(part.finding);
            whole.next = part.next;
        }
        whole.next.is_none().then_some(whole.finding)
    }
}
