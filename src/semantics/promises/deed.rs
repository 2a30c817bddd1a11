//! What an unknown callee may do, in the terms in which attributes forbid it.

use super::Tag;
use crate::ir::{Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, Role};
use crate::semantics::attributes::is_promise;

/// The bits of `memory`: one for reading and one for writing, shifted by the kind of place.
pub const READ: u64 = 1;
pub const WRITE: u64 = 2;
pub const INACCESSIBLE: u32 = 2;
pub const ERRNO: u32 = 4;
pub const OTHER: u32 = 6;
/// The bits for all places but the arguments.
pub const BEYOND_ARGUMENTS: std::ops::Range<u32> = 2..12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Deed {
    /// With the argument at a position.
    Read(usize),
    Write(usize),
    Free(usize),
    /// One bit of `captures`.
    Capture(usize, u32),
    /// One bit of `memory`.
    Memory(u32),
    /// It calls back into the function that called it.
    Reenter,
    /// It accesses its caller's stack.
    UseStack,
    /// It breaks this attribute at this place: the function, the result, and then each parameter.
    Break(usize, Attribute),
    BreakTag(Tag),
}

pub type Deeds = Vec<Deed>;

impl Deed {
    pub fn against(kind: AttributeKind) -> Self {
        Self::Break(0, Attribute::new(kind, AttributeValue::Number(0)))
    }

    /// Whether any callee that its attributes do not forbid it may really do it.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Read(_) | Self::Write(_) | Self::Capture(..) | Self::Memory(_))
    }
}

/// What some attributes rule out, with all that follows from it (LangRef, "Function Attributes" and "Parameter
/// Attributes"). `pointers` are the positions of the arguments that hold pointers.
pub fn forbidden(sets: &[&Attributes], pointers: &[usize]) -> Deeds {
    use AttributeKind::{
        Captures, Convergent, Memory, MustProgress, NoCallback, NoFree, NoRecurse, NoSync, ReadNone,
        ReadOnly, WillReturn, WriteOnly,
    };
    let has = |kind: AttributeKind| sets.iter().any(|set| set.function.has(&kind));
    let effects = sets.iter().fold(u64::MAX, |all, set| all & set.function.memory_effects());
    let frees = !has(NoFree) && effects & crate::ir::effects::WRITES != 0;
    let mut deeds: Deeds = BEYOND_ARGUMENTS.filter(|bit| effects >> bit & 1 == 0).map(Deed::Memory).collect();
    let implied = [
        (!frees, Deed::against(NoFree)),
        (effects == 0 && !has(Convergent), Deed::against(NoSync)),
        (has(WillReturn), Deed::against(MustProgress)),
        (has(NoRecurse) || has(NoCallback), Deed::Reenter),
    ];
    deeds.extend(implied.into_iter().filter(|(holds, _)| *holds).map(|(_, deed)| deed));
    for &position in pointers {
        let lists = || sets.iter().filter_map(move |set| set.parameters.get(position));
        let says = |kind: AttributeKind| lists().any(|list| list.has(&kind));
        let (reads, writes) =
            (effects & READ != 0 && !says(WriteOnly), effects & WRITE != 0 && !says(ReadOnly));
        deeds.extend((!reads || says(ReadNone)).then_some(Deed::Read(position)));
        deeds.extend((!writes || says(ReadNone)).then_some(Deed::Write(position)));
        deeds.extend((!frees || !writes || says(NoFree) || says(ReadNone)).then_some(Deed::Free(position)));
        let captures = lists().filter_map(|list| list.number(Captures)).fold(0xFF, |all, bits| all & bits);
        deeds.extend((0..8).filter(|bit| captures >> bit & 1 == 0).map(|bit| Deed::Capture(position, bit)));
    }
    for set in sets {
        for (place, list) in [&set.function, &set.result].into_iter().chain(&set.parameters).enumerate() {
            let is_covered = |it: &Attribute| match it.kind() {
                Memory => true,
                NoFree => place > 0,
                Captures | ReadNone | ReadOnly | WriteOnly => true,
                _ => !is_promise(it, place == 0),
            };
            deeds.extend(list.iter().filter(|it| !is_covered(it)).map(|it| Deed::Break(place, it.clone())));
        }
    }
    deeds
}

/// The deed by which a callee breaks an attribute of the function that calls it, if it is about callees.
pub fn against_caller(attribute: &Attribute) -> Option<Deed> {
    match attribute.kind() {
        AttributeKind::NoRecurse => Some(Deed::Reenter),
        kind => kind.is(Role::ABOUT_CALLEES).then(|| Deed::against(kind)),
    }
}
