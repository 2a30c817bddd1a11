//! The attributes that are known by name, and the places where each may stand. Any other is refused.

use crate::ir::{Attribute, Attributes, Call, Callee, Function};
use crate::semantics::{Result, refuse};

/// Function attributes that guide optimization, code generation or instrumentation, and promise nothing.
const HINTS: &str = "alignstack alwaysinline builtin cold disable_sanitizer_instrumentation fn_ret_thunk_extern hot \
    inlinehint jumptable minsize nobuiltin nocf_check noduplicate noimplicitfloat noinline nomerge nonlazybind \
    noprofile noredzone nosanitize_bounds nosanitize_coverage optdebug optforfuzzing optnone optsize safestack \
    sanitize_address sanitize_alloc_token sanitize_hwaddress sanitize_memory sanitize_memtag \
    sanitize_numerical_stability sanitize_realtime sanitize_realtime_blocking sanitize_thread sanitize_type \
    shadowcallstack skipprofile speculative_load_hardening ssp sspreq sspstrong uwtable \
    branch-target-enforcement correctly-rounded-divide-sqrt-fp-math disable-tail-calls dontcall-error dontcall-warn \
    frame-pointer indirect-tls-seg-refs instcombine-no-verify-fixpoint min-legal-vector-width no-builtins \
    no-frame-pointer-elim no-frame-pointer-elim-non-leaf no-inline-line-tables no-jump-tables no-stack-arg-probe \
    no-trapping-math nooutline patchable-function prefer-vector-width probe-stack profile-sample-accurate \
    sign-return-address sign-return-address-key stack-probe-size stack-protector-buffer-size target-cpu \
    target-features tune-cpu use-sample-profile use-soft-float warn-stack-size";

/// Function attributes that are read where they apply.
const MODELLED: &str = "convergent noreturn nounwind null_pointer_is_valid strictfp vscale_range willreturn \
    approx-func-fp-math denormal-fp-math denormal-fp-math-f32 less-precise-fpmad no-infs-fp-math no-nans-fp-math \
    no-signed-zeros-fp-math unsafe-fp-math";

/// Promises of a function that `effects` holds the target to.
const PROMISES: &str =
    "memory mustprogress nocallback nocreateundeforpoison nofree norecurse nosync speculatable";

/// Promises of a pointer that `effects` holds the target to.
const POINTER_PROMISES: &str =
    "captures dead_on_return dead_on_unwind initializes noalias nofree readnone readonly writable writeonly";

/// Promises of an allocator and its parameters. No body is held to them, so only an unknown callee may have them.
const OF_ALLOCATORS: &str = "allocalign allockind allocptr allocsize alloc-family alloc-variant-zeroed";

/// Attributes of values that change how they are passed, and so must be the same on both sides.
const PASSING: &str = "byval inreg nest noext signext sret swiftself zeroext";

pub(super) fn is_in(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

pub fn is_passing(name: &str) -> bool {
    is_in(PASSING, name)
}

fn promises_nothing(name: &str) -> bool {
    is_in(HINTS, name) || name.starts_with("no-builtin-") || is_in(MODELLED, name)
}

/// Whether an attribute of a callee, or of one of its values, may promise something that has no model.
pub fn is_promise(name: &str, of_function: bool) -> bool {
    if of_function {
        !promises_nothing(name)
    } else {
        is_in(POINTER_PROMISES, name) || is_in(OF_ALLOCATORS, name)
    }
}

/// Refuses the first attribute that is not `allowed`. `place` ends the reason.
fn vet<'a>(
    attributes: impl IntoIterator<Item = &'a Attribute>,
    place: &str,
    allowed: impl Fn(&Attribute) -> bool,
) -> Result<()> {
    let refused = attributes.into_iter().find(|attribute| !allowed(attribute));
    refused.map_or(Ok(()), |attribute| refuse(format!("attribute {}{place}", attribute.name)))
}

fn is_known(attribute: &Attribute) -> bool {
    promises_nothing(&attribute.name) || is_in(PROMISES, &attribute.name)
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
    vet(parameters.iter().flatten(), "", |attribute| !is_in(OF_ALLOCATORS, &attribute.name))?;
    vet(own, " on a callee", |attribute| !is_inlined || attribute.name != "nocreateundeforpoison")
}

/// Refuses what has no model on a call site or on its callee's declaration.
///
/// Only a call that `is_total` may promise to make no poison.
pub(super) fn vet_call(
    call: &Call,
    callee: Option<&Function>,
    caller_branches: bool,
    is_total: impl Fn() -> bool,
) -> Result<()> {
    let site = &call.attributes;
    vet(&site.function, " on a call", |attribute| attribute.name != "nocreateundeforpoison" || is_total())?;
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
    vet(all(), "", |attribute| is_known(attribute) || is_in(OF_ALLOCATORS, &attribute.name))?;
    // Without branches, all the threads that enter a function make its calls together.
    vet(all(), " on a call in a function that branches", |own| !caller_branches || own.name != "convergent")
}

/// A call that passes a value in another way than its callee expects may be undefined. For an unknown callee the
/// way is a part of the call, which the two sides must share.
pub(super) fn vet_passing(site: &Attributes, declared: &Attributes) -> Result<()> {
    let mut slots =
        site.parameters.iter().zip(&declared.parameters).chain([(&site.result, &declared.result)]);
    slots.try_for_each(|(own, declared)| {
        vet(own, " on a call but not on its callee", |own| !is_passing(&own.name) || declared.contains(own))
    })
}

/// The model of an intrinsic keeps the promises of its declaration, and looks at no others.
fn vet_promises_to_intrinsic(site: &Attributes, callee: Option<&Function>) -> Result<()> {
    let declared = callee.into_iter().flat_map(|callee| &callee.attributes.parameters);
    site.parameters.iter().zip(declared).try_for_each(|(own, declared)| {
        let matters = |name| is_promise(name, false) || matches!(name, "byval" | "sret");
        vet(own.iter().filter(|own| matters(&own.name)), " on a call of an intrinsic", |own| {
            declared.contains(own)
        })
    })
}
