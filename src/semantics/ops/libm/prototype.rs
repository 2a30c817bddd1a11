//! Which calls mean a function of libm: the name, the prototype, the target and the attributes must all agree.

use itertools::Itertools;

use crate::ir::effects::{ERRNO, WRITES};
use crate::ir::{Attribute, AttributeKind, AttributeList, Call, FloatKind, Function, Type, Unit};

/// The errors that a function may report in `errno`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Errors {
    None,
    /// It makes NaN from numbers.
    Domain,
    /// That, or it makes an infinity from finite numbers.
    Overflow,
    /// Either of those, or its result is too small to be normal.
    Underflow,
    /// It steps from a finite number to one that is not normal.
    NoNeighbour,
    /// Its argument is a zero, an infinity or NaN.
    NoExponent,
    /// Its result may not fit the integer type.
    NoInteger,
}

#[derive(Clone, Copy)]
enum CType {
    /// `float`, `double` or `long double`, by the name's suffix.
    Real,
    Int,
    Long,
    LongLong,
    /// Two reals in an array.
    Complex,
    Pointer,
    Void,
}

use CType::{Complex, Int, Long, LongLong, Pointer, Real, Void};

/// The names at `double`, the result and then the parameters, and the errors.
const FUNCTIONS: &[(&str, &[CType], Errors)] = &[
    ("fabs floor ceil trunc round roundeven rint nearbyint cbrt", &[Real, Real], Errors::None),
    ("sqrt cos acos acosh", &[Real, Real], Errors::Domain),
    ("log log2 log10 logb cosh", &[Real, Real], Errors::Overflow),
    (
        "exp exp2 exp10 expm1 log1p sin tan asin atan sinh tanh asinh atanh erf",
        &[Real, Real],
        Errors::Underflow,
    ),
    ("copysign fmin fmax fminimum fmaximum fminimum_num fmaximum_num", &[Real, Real, Real], Errors::None),
    ("fmod remainder", &[Real, Real, Real], Errors::Domain),
    ("fdim", &[Real, Real, Real], Errors::Overflow),
    ("pow atan2 hypot cabs", &[Real, Real, Real], Errors::Underflow),
    ("nextafter", &[Real, Real, Real], Errors::NoNeighbour),
    ("cabs", &[Real, Complex], Errors::Underflow),
    ("fma", &[Real, Real, Real, Real], Errors::Underflow),
    ("ldexp scalbn", &[Real, Real, Int], Errors::Underflow),
    ("scalbln", &[Real, Real, Long], Errors::Underflow),
    ("ilogb", &[Int, Real], Errors::NoExponent),
    ("lrint lround", &[Long, Real], Errors::NoInteger),
    ("llrint llround", &[LongLong, Real], Errors::NoInteger),
    ("frexp modf", &[Real, Real, Pointer], Errors::None),
    ("remquo", &[Real, Real, Real, Pointer], Errors::Domain),
    ("sincos", &[Void, Real, Pointer, Pointer], Errors::Domain),
    ("nan", &[Real, Pointer], Errors::None),
];

/// The architectures that have no C library.
const FREESTANDING: [&str; 5] = ["amdgcn", "r600", "nvptx", "spirv", "dxil"];

pub fn has_c_library(triple: &str) -> bool {
    !FREESTANDING.iter().any(|architecture| triple.starts_with(architecture))
}

pub struct LibraryFunction {
    /// Its name at `double`.
    pub name: &'static str,
    /// `None` also if an attribute says that it leaves `errno` alone.
    pub errors: Errors,
    pub is_strict: bool,
}

/// The function of libm that a call of `symbol` from `caller` means, if any.
pub fn recognise(
    unit: &Unit,
    caller: &Function,
    symbol: &str,
    call: &Call,
    result: &Type,
) -> Option<LibraryFunction> {
    let (callee, triple) = (unit.functions.get(symbol)?, unit.target.triple.as_str());
    let types: Vec<&Type> =
        [result].into_iter().chain(call.arguments.iter().map(|argument| &argument.ty)).collect();
    let is_uniform = types.iter().map(|ty| part(ty)).filter(|ty| matches!(ty, Type::Float(_))).all_equal();
    let declared =
        [&callee.result].into_iter().chain(callee.parameters.iter().map(|parameter| &parameter.ty));
    if !is_uniform
        || callee.local
        || callee.variadic
        || callee.convention != call.convention
        || declared.ne(types.iter().copied())
    {
        return None;
    }
    let (name, errors) = FUNCTIONS.iter().find_map(|&(names, prototype, errors)| {
        let fits = |suffix| {
            prototype.len() == types.len()
                && prototype.iter().zip(&types).all(|(&wanted, ty)| is(wanted, suffix, ty, triple))
        };
        Some((
            names.split(' ').find(|name| undecorated(symbol).strip_prefix(name).is_some_and(fits))?,
            errors,
        ))
    })?;
    let (site, declaration) = (&call.attributes.function, &callee.attributes.function);
    let leaves_errno = [site, declaration].iter().any(|set| set.memory_effects() & (WRITES & ERRNO) == 0);
    (has_c_library(triple) && is_builtin(symbol, site, declaration, &caller.attributes.function)).then(|| {
        LibraryFunction {
            name,
            errors: if leaves_errno { Errors::None } else { errors },
            is_strict: [site, declaration].iter().any(|set| set.has(AttributeKind::StrictFp)),
        }
    })
}

pub fn is_libm_call(unit: &Unit, caller: &Function, symbol: &str, call: &Call, result: &Type) -> bool {
    recognise(unit, caller, symbol, call, result).is_some()
}

/// Darwin has `__exp10`, Windows has `_copysign` and `_logb`, and glibc had `__exp_finite` and its like.
fn undecorated(symbol: &str) -> &str {
    match symbol {
        "__exp10" | "__exp10f" | "_copysign" | "_copysignf" | "_logb" | "_logbf" => {
            symbol.trim_start_matches('_')
        }
        _ => symbol.strip_prefix("__").and_then(|rest| rest.strip_suffix("_finite")).unwrap_or(symbol),
    }
}

/// The type of a complex number's parts, and any other type itself.
fn part(ty: &Type) -> &Type {
    if let Type::Array { element, .. } = ty { element } else { ty }
}

pub fn int_width(triple: &str) -> u32 {
    if triple.starts_with("avr") || triple.starts_with("msp430") { 16 } else { 32 }
}

fn is(wanted: CType, suffix: &str, ty: &Type, triple: &str) -> bool {
    let is_avr = triple.starts_with("avr");
    match (wanted, ty) {
        (Real, Type::Float(kind)) => {
            matches!(
                (suffix, kind),
                ("f", FloatKind::Float)
                    | ("" | "l", FloatKind::Double)
                    | ("l", FloatKind::X86Fp80 | FloatKind::Fp128)
            ) || is_avr && *kind == FloatKind::Float && matches!(suffix, "" | "l")
        }
        (Complex, Type::Array { len: 2, element, .. }) => is(Real, suffix, element, triple),
        (Int, Type::Int(width)) => *width == int_width(triple),
        (Long, Type::Int(32 | 64))
        | (LongLong, Type::Int(64))
        | (Pointer, Type::Pointer { .. })
        | (Void, Type::Void) => true,
        _ => false,
    }
}

/// Whether a caller's attributes keep LLVM from taking a symbol for the function of the library.
pub fn disables_builtin(caller: &[Attribute], symbol: &str) -> bool {
    caller.has(AttributeKind::NoBuiltins) || caller.has(AttributeKind::NoBuiltinNamed(symbol.to_owned()))
}

fn is_builtin(symbol: &str, site: &[Attribute], declaration: &[Attribute], caller: &[Attribute]) -> bool {
    let is_opted_out = [site, declaration].iter().any(|set| set.has(AttributeKind::NoBuiltin));

    (!is_opted_out || site.has(AttributeKind::Builtin)) && !disables_builtin(caller, symbol)
}
