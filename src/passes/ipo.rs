//! Whether a pass that sees more than one function may explain a mismatch.
//!
//! A check takes one function with any arguments and any memory. Such a pass may know the callers, all the
//! writers of a global or the body of a callee, and may record what it learns as attributes.

use crate::ir::Unit;
use crate::llvm::Module;

/// Starts of pass names, as [`super::names::has_pass`] wants them.
pub const PASSES: &[&str] = &[
    "alwaysinline",
    "argpromotion",
    "argumentpromotion",
    "attributor",
    "calledvaluepropagation",
    "constmerge",
    "constantmerge",
    "deadarg",
    "elimavailextern",
    "eliminateavailable",
    "expandvariadics",
    "forceattrs",
    "forcefunctionattrs",
    "functionattrs",
    "functionimport",
    "globaldce",
    "globalmerge",
    "globalopt",
    "globalsaa",
    "globalsplit",
    "hotcoldsplit",
    "inferattrs",
    "inferfunctionattrs",
    "inline",
    "internalize",
    "ipsccp",
    "iroutliner",
    "loopextract",
    "mergefunc",
    "moduleinline",
    "norecurse",
    "openmpopt",
    "partialinliner",
    "postorderfunctionattrs",
    "recomputeglobalsaa",
    "rellookuptable",
    "reversepostorderfunctionattrs",
    "rpofunctionattrs",
    "sccozmoduleinliner",
    "wholeprogramdevirt",
];

/// Whether the function's change may rest on facts from elsewhere in the module.
pub fn may_explain(before: &Module, after: &Module, function: &str) -> bool {
    let (Some(before), Some(after)) = (before.lift(function), after.lift(function)) else {
        return true;
    };
    let looks_outside = |unit: &Unit| {
        unit.function.local
            || !unit.globals.is_empty()
            || unit.functions.keys().any(|name| !name.starts_with("llvm."))
    };
    looks_outside(&before) || looks_outside(&after) || before.function.attributes != after.function.attributes
}

/// Alias analysis of the whole module tells even a function pass who can touch such a variable.
pub fn uses_private_variable(module: &Module, function: &str) -> bool {
    module
        .lift(function)
        .is_some_and(|unit| unit.globals.values().any(|global| global.local && !global.constant))
}
