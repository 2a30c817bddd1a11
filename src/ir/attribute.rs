//! Attributes, and the one table of what each is about.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Range;

use dashu_int::UBig;

use super::table::table;

bitflags::bitflags! {
    /// What an attribute is about. One without a role has no model, and is refused by name.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Role: u16 {
        /// Of a function: it guides optimization, code generation or instrumentation, and promises nothing.
        const HINT = 1;
        /// Of a function: it is read where it applies, and holds no other function to anything.
        const MODE = 1 << 1;
        /// If `"true"`, code generation may treat every operation as if it had a fast-math flag.
        const FAST_MATH = 1 << 2;
        const FUNCTION_PROMISE = 1 << 3;
        /// A promise of a function that only its callees can break.
        const ABOUT_CALLEES = 1 << 4;
        /// A promise about the uses of a pointer, or about the memory that it points to.
        const POINTER_PROMISE = 1 << 5;
        /// It forbids some uses of the pointers that are based on a parameter.
        const LIMITS_USES = 1 << 6;
        /// A promise of an allocator. No body is held to it, so only an unknown callee may have it.
        const ALLOCATOR = 1 << 7;
        /// It rules out values, which are then poison or undefined behaviour.
        const LIMITS_VALUES = 1 << 8;
        /// A call with a value that it rules out has undefined behaviour.
        const IMPLIES_NOUNDEF = 1 << 9;
        /// It says how a value is passed, and has a model.
        const PASSING = 1 << 10;
        /// It is a part of the calling convention, so both sides of a pair must have it or lack it.
        const ABI = 1 << 11;
        /// Of a parameter: if it holds on entry, it holds at every moment of the run.
        const LASTING = 1 << 12;
    }
}

table! {
    /// The name of an attribute (LangRef, "Parameter Attributes" and "Function Attributes").
    AttributeKind: Role;
    [Role::HINT] Builtin "builtin", NoBuiltin "nobuiltin", NoBuiltins "no-builtins";
    [Role::MODE] Convergent "convergent", NoReturn "noreturn", NoUnwind "nounwind", WillReturn "willreturn",
        NullPointerIsValid "null_pointer_is_valid", StrictFp "strictfp", VScaleRange "vscale_range",
        DenormalFpMath "denormal-fp-math", DenormalFpMathF32 "denormal-fp-math-f32";
    [Role::MODE | Role::FAST_MATH] ApproxFuncFpMath "approx-func-fp-math", LessPreciseFpMad "less-precise-fpmad",
        NoInfsFpMath "no-infs-fp-math", NoNansFpMath "no-nans-fp-math", UnsafeFpMath "unsafe-fp-math",
        NoSignedZerosFpMath "no-signed-zeros-fp-math";
    [Role::FUNCTION_PROMISE] Memory "memory", NoCreateUndefOrPoison "nocreateundeforpoison",
        Speculatable "speculatable";
    [Role::FUNCTION_PROMISE | Role::ABOUT_CALLEES] MustProgress "mustprogress", NoCallback "nocallback",
        NoRecurse "norecurse", NoSync "nosync";
    [Role::FUNCTION_PROMISE | Role::ABOUT_CALLEES | Role::POINTER_PROMISE | Role::LIMITS_USES] NoFree "nofree";
    [Role::POINTER_PROMISE | Role::LIMITS_USES] Captures "captures", NoAlias "noalias", ReadNone "readnone",
        ReadOnly "readonly", WriteOnly "writeonly";
    [Role::POINTER_PROMISE] DeadOnReturn "dead_on_return", Initializes "initializes";
    [Role::POINTER_PROMISE | Role::LASTING] DeadOnUnwind "dead_on_unwind", Writable "writable";
    [Role::ALLOCATOR] AllocAlign "allocalign", AllocKind "allockind", AllocPtr "allocptr", AllocSize "allocsize",
        AllocFamily "alloc-family", AllocVariantZeroed "alloc-variant-zeroed";
    [Role::LIMITS_VALUES | Role::LASTING] Align "align", NoFpClass "nofpclass", NonNull "nonnull", Range "range";
    [Role::LIMITS_VALUES | Role::IMPLIES_NOUNDEF | Role::LASTING] NoUndef "noundef",
        Dereferenceable "dereferenceable", DereferenceableOrNull "dereferenceable_or_null";
    [Role::PASSING | Role::ABI | Role::LASTING] InReg "inreg", SignExt "signext", ZeroExt "zeroext";
    [Role::PASSING | Role::ABI | Role::LASTING | Role::IMPLIES_NOUNDEF] SRet "sret";
    [Role::PASSING | Role::ABI | Role::IMPLIES_NOUNDEF] ByVal "byval";
    [Role::PASSING | Role::ABI] Nest "nest", SwiftSelf "swiftself";
    [Role::PASSING | Role::LASTING] NoExt "noext";
    [Role::ABI] InAlloca "inalloca";
    // These two are modelled by their own names.
    [Role::empty()] ImmArg "immarg", Returned "returned";
    // These two are refused even on a call of an intrinsic that is an event.
    [Role::empty()] Naked "naked", ReturnsTwice "returns_twice";
    =>
    /// The function of the library with this name is not to be recognised.
    NoBuiltinNamed(_: String) "no-builtin-" [Role::HINT];
    Hint(_: Hint) "" [Role::HINT];
    Other(_: String) "" [Role::empty()];
}

/// The hints that nothing asks about by name.
const HINTS: &str = "alignstack alwaysinline cold disable_sanitizer_instrumentation fn_ret_thunk_extern hot \
    inlinehint jumptable minsize nocf_check noduplicate noimplicitfloat noinline nomerge nonlazybind \
    noprofile noredzone nosanitize_bounds nosanitize_coverage optdebug optforfuzzing optnone optsize safestack \
    sanitize_address sanitize_alloc_token sanitize_hwaddress sanitize_memory sanitize_memtag \
    sanitize_numerical_stability sanitize_realtime sanitize_realtime_blocking sanitize_thread sanitize_type \
    shadowcallstack skipprofile speculative_load_hardening ssp sspreq sspstrong uwtable \
    branch-target-enforcement correctly-rounded-divide-sqrt-fp-math disable-tail-calls dontcall-error dontcall-warn \
    frame-pointer indirect-tls-seg-refs instcombine-no-verify-fixpoint min-legal-vector-width \
    no-frame-pointer-elim no-frame-pointer-elim-non-leaf no-inline-line-tables no-jump-tables no-stack-arg-probe \
    no-trapping-math nooutline patchable-function prefer-vector-width probe-stack profile-sample-accurate \
    sign-return-address sign-return-address-key stack-probe-size stack-protector-buffer-size target-cpu \
    target-features tune-cpu use-sample-profile use-soft-float warn-stack-size";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hint(&'static str);

impl std::str::FromStr for Hint {
    type Err = ();

    fn from_str(name: &str) -> Result<Self, ()> {
        HINTS.split(' ').find(|&hint| hint == name).map(Self).ok_or(())
    }
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl AttributeKind {
    /// `name` is as LLVM prints it. A string has its quotes only if it would pass for a keyword without them.
    pub fn named(name: &str) -> Self {
        name.parse().expect("the last family takes any name")
    }

    /// Whether it has any of these roles.
    pub fn is(&self, roles: Role) -> bool {
        self.entry().intersects(roles)
    }
}

/// The attributes of a function or of a call site.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Attributes {
    pub function: Vec<Attribute>,
    pub result: Vec<Attribute>,
    /// One list for each parameter or argument.
    pub parameters: Vec<Vec<Attribute>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Attribute {
    kind: AttributeKind,
    pub value: AttributeValue,
}

impl Attribute {
    pub fn new(kind: AttributeKind, value: AttributeValue) -> Self {
        Self { kind, value }
    }

    pub fn kind(&self) -> AttributeKind {
        self.kind.clone()
    }

    /// Whether it has any of these roles.
    pub fn is(&self, roles: Role) -> bool {
        self.kind.is(roles)
    }

    /// Whether it is a string attribute that is set to `"true"`.
    pub fn is_true(&self) -> bool {
        matches!(&self.value, AttributeValue::Text(text) if text == "true")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum AttributeValue {
    /// LLVM's own number: the mask of `nofpclass`, the packed effects of `memory`; zero for a plain word.
    Number(u64),
    /// The bounds of `range`, as unsigned bits.
    Range(UBig, UBig),
    /// The byte ranges of `initializes`.
    Ranges(Vec<Range<i64>>),
    /// The size in bytes of the type of `byval`, `sret` and their like.
    TypeSize(u64),
    /// The value of a string attribute.
    Text(String),
}

/// Questions to the attributes of one function, parameter or result.
pub trait AttributeList {
    fn value_of(&self, kind: impl Borrow<AttributeKind>) -> Option<&AttributeValue>;

    fn has(&self, kind: impl Borrow<AttributeKind>) -> bool {
        self.value_of(kind).is_some()
    }

    fn number(&self, kind: impl Borrow<AttributeKind>) -> Option<u64> {
        if let Some(&AttributeValue::Number(number)) = self.value_of(kind) { Some(number) } else { None }
    }

    /// What `memory` allows: a bit for reading and one for writing, for each kind of place.
    fn memory_effects(&self) -> u64 {
        self.number(AttributeKind::Memory).unwrap_or(0xFFF)
    }
}

impl AttributeList for [Attribute] {
    fn value_of(&self, kind: impl Borrow<AttributeKind>) -> Option<&AttributeValue> {
        self.iter().find(|attribute| attribute.kind == *kind.borrow()).map(|attribute| &attribute.value)
    }
}
