//! `errno` as a global variable.
//!
//! In a pair that names it, both sides have the variable, libm stores to it, and it is compared like any other
//! memory. In any other pair nothing is known to read it, so the target may drop a write, as LLVM often does.

use std::borrow::Cow;

use super::ops::int_width;
use crate::ir::{Constant, Function, Global, Type, Unit};

/// The variable's name.
pub const ERRNO: &str = "errno";

/// The functions behind the macro `errno`, in glibc and musl, Darwin and the BSDs, newlib and Bionic, Solaris,
/// Windows and AIX.
const LOCATIONS: [&str; 6] = ["__errno_location", "__error", "__errno", "___errno", "_errno", "_Errno"];

/// The functions of the library that print its value, or give it back.
const READERS: [&str; 6] = ["perror", "err", "verr", "warn", "vwarn", "_get_errno"];

/// Whether a function gives the address of `errno`, and does nothing else.
pub fn is_location(function: &Function) -> bool {
    LOCATIONS.contains(&function.name.as_str())
        && function.blocks.is_empty()
        && function.parameters.is_empty()
        && matches!(function.result, Type::Pointer { space: 0, .. })
}

/// Whether a side has the variable.
pub fn has_errno(unit: &Unit) -> bool {
    unit.globals.get(ERRNO).is_some_and(|global| {
        !global.local && !global.constant && global.ty == Type::Int(int_width(&unit.target.triple))
    })
}

fn names_errno(unit: &Unit) -> bool {
    let is_reader = |callee: &Function| callee.blocks.is_empty() && READERS.contains(&callee.name.as_str());
    has_errno(unit) || unit.functions.values().any(|callee| is_location(callee) || is_reader(callee))
}

/// Both sides, each with the variable if either names it.
pub fn with_errno(sides: [&Unit; 2]) -> [Cow<'_, Unit>; 2] {
    let mut units = sides.map(Cow::Borrowed);
    if !sides.into_iter().any(names_errno) {
        return units;
    }
    let width = int_width(&sides[0].target.triple);
    let variable = sides.iter().find_map(|side| side.globals.get(ERRNO)).cloned().unwrap_or(Global {
        ty: Type::Int(width),
        size: Some((width / 8).into()),
        align: (width / 8).into(),
        constant: false,
        // A definition has its exact size. What a variable starts the program with is not read.
        initializer: Some(Constant::Zero),
        unmodelled: None,
        local: false,
        other: Vec::new(),
    });
    for unit in units.iter_mut().filter(|unit| !unit.globals.contains_key(ERRNO)) {
        unit.to_mut().globals.insert(ERRNO.to_owned(), variable.clone());
    }
    units
}
