//! The places where each role of attribute may stand. An attribute that stands elsewhere is refused.

use crate::ir::{Attribute, AttributeKind, Attributes, Call, Callee, Function, Role};
use crate::semantics::{Result, refuse};

/// Whether an attribute of a callee, or of one of its values, may promise something that has no model.
pub fn is_promise(attribute: &Attribute, of_function: bool) -> bool {
    if of_function {
        !attribute.is(Role::HINT | Role::MODE)
    } else {
        attribute.is(Role::POINTER_PROMISE | Role::ALLOCATOR)
    }
}

/// Refuses the first attribute that is not `allowed`. `place` ends the reason.
fn vet<'a>(
    attributes: impl IntoIterator<Item = &'a Attribute>,
    place: &str,
    allowed: impl Fn(&Attribute) -> bool,
) -> Result<()> {
    let refused = attributes.into_iter().find(|attribute| !allowed(attribute));
    refused.map_or(Ok(()), |attribute| refuse(format!("attribute {}{place}", attribute.kind())))
}

fn is_known(attribute: &Attribute) -> bool {
    attribute.is(Role::HINT | Role::MODE | Role::FUNCTION_PROMISE)
}

/// Refuses the function attributes that are not known, on a function whose meaning is.
pub fn vet_function(attributes: &[Attribute]) -> Result<()> {
    vet(attributes, "", is_known)
}

/// Refuses what has no model in the header of a function that is about to run.
pub(super) fn vet_definition(function: &Function, is_inlined: bool) -> Result<()> {
    if let Some(part) = function.other.first() {
        return refuse(part);
    }
    let Attributes { function: own, parameters, .. } = &function.attributes;
    vet_function(own)?;
    vet(parameters.iter().flatten(), "", |attribute| !attribute.is(Role::ALLOCATOR))?;
    vet(own, " on a callee", |attribute| {
        !is_inlined || attribute.kind() != AttributeKind::NoCreateUndefOrPoison
    })
}

/// Refuses what has no model on a call site or on its callee's declaration.
///
/// Only a call that `is_total` may promise to make no poison.
pub(super) fn vet_call_site(
    call: &Call,
    callee: Option<&Function>,
    caller_branches: bool,
    is_total: impl Fn() -> bool,
) -> Result<()> {
    let site = &call.attributes;
    vet(&site.function, " on a call", |attribute| {
        attribute.kind() != AttributeKind::NoCreateUndefOrPoison || is_total()
    })?;
    if let Callee::Intrinsic { .. } = call.callee {
        return vet_promises_to_intrinsic(site, callee);
    }
    if let Some(part) =
        callee.and_then(|callee| callee.other.iter().find(|part| part.starts_with("metadata")))
    {
        return refuse(part);
    }
    let all =
        || site.function.iter().chain(callee.into_iter().flat_map(|callee| &callee.attributes.function));
    vet(all(), "", |attribute| is_known(attribute) || attribute.is(Role::ALLOCATOR))?;
    // Without branches, all the threads that enter a function make its calls together.
    vet(all(), " on a call in a function that branches", |own| {
        !caller_branches || own.kind() != AttributeKind::Convergent
    })
}

/// A call that passes a value in another way than its callee expects may be undefined. For an unknown callee the
/// way is a part of the call, which the two sides must share.
pub(super) fn vet_passing(site: &Attributes, declared: &Attributes) -> Result<()> {
    let mut slots =
        site.parameters.iter().zip(&declared.parameters).chain([(&site.result, &declared.result)]);
    slots.try_for_each(|(own, declared)| {
        vet(own, " on a call but not on its callee", |own| !own.is(Role::PASSING) || declared.contains(own))
    })
}

/// The model of an intrinsic passes its arguments as its declaration does, and allocates nothing.
fn vet_promises_to_intrinsic(site: &Attributes, callee: Option<&Function>) -> Result<()> {
    let declared = callee.into_iter().flat_map(|callee| &callee.attributes.parameters);
    site.parameters.iter().zip(declared).try_for_each(|(own, declared)| {
        let matters = |own: &&Attribute| {
            own.is(Role::ALLOCATOR) || matches!(own.kind(), AttributeKind::ByVal | AttributeKind::SRet)
        };
        vet(own.iter().filter(matters), " on a call of an intrinsic", |own| declared.contains(own))
    })
}
