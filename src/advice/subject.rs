//! A pair to give advice on, and its edited copies.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::clue::Clue;
use super::edit::Edit;
use super::surgery;
use crate::ir::{Function, Instruction, Unit};
use crate::report::Outcome;
use crate::strategy::Options;

/// A pair to give advice on, which may be one instance of a template.
#[derive(Clone)]
pub struct Subject {
    /// Which instance it is, or else empty.
    pub(super) types: String,
    pub(super) source: Unit,
    pub(super) target: Unit,
    /// The inputs of the counterexamples to it and to its edited copies.
    pub(super) clues: Rc<RefCell<Vec<Clue>>>,
}

impl Subject {
    pub fn new(types: String, source: Unit, target: Unit) -> Self {
        Self { types, source, target, clues: Rc::default() }
    }

    pub(super) fn remember(&self, outcome: &Outcome) {
        let mut clues = self.clues.borrow_mut();
        let clue = outcome.counterexample.as_ref().map(|example| Clue::of(&example.inputs));
        let news = clue.filter(|clue| !clues.contains(clue));
        clues.extend(news);
    }

    /// A copy whose source and target have been through `change`, and so have identities of their own.
    pub(super) fn changed(&self, change: impl FnOnce(&mut Function, &mut Function)) -> Self {
        let mut copy = self.clone();
        change(&mut copy.source.function, &mut copy.target.function);
        for (side, unit) in [(0, &mut copy.source), (1, &mut copy.target)] {
            let content = FxBuildHasher.hash_one(&unit.function).to_le_bytes();
            unit.identity = blake3::hash(&[&unit.identity[..], &[side], &content].concat()).into();
        }
        copy
    }

    pub(super) fn edited(&self, edits: &[Edit]) -> Self {
        self.changed(|source, target| {
            for edit in edits {
                match edit {
                    Edit::Drop(flag) => surgery::drop_flag(target, flag),
                    Edit::Freeze(name) => surgery::freeze(target, name),
                    Edit::Require(flag) => surgery::add_flag(source, flag),
                    &Edit::Exclude(position, mask) => {
                        surgery::exclude(source, position, mask);
                        surgery::exclude(target, position, mask);
                    }
                }
            }
        })
    }

    /// The instructions of the source that can take flags, without those that a template's `@pre` put there.
    pub(super) fn source_sites(&self, options: &Options) -> impl Iterator<Item = &Instruction> {
        let is_instance = options.detect_vacuous;
        let is_lowered =
            |name: &str| ["%pre.", "%tgt.", "%defined."].iter().any(|prefix| name.starts_with(prefix));
        surgery::sites(&self.source.function).filter(move |site| !(is_instance && is_lowered(&site.name)))
    }
}
