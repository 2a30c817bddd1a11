//! The arguments of `opt` in a test: which are passed on, and what each means for a verdict.

use std::fmt;

use serde::{Deserialize, Serialize};

/// They only choose what is printed and where.
const PRINTING: &[&str] = &[
    "S",
    "f",
    "o",
    "disable-output",
    "debug",
    "debug-only",
    "debug-pass-manager",
    "debug-pass",
    "stats*",
    "print-*",
    "pass-remarks*",
    "time-*",
    "filter-print-funcs",
    "preserve-*-uselistorder",
];
const SETUP: &[&str] = &[
    "mtriple",
    "data-layout",
    "march",
    "mcpu",
    "mattr",
    "float-abi",
    "frame-pointer",
    "denormal-fp-math*",
    "enable-no-*-fp-math",
    "enable-unsafe-fp-math",
    "enable-approx-func-fp-math",
    "opaque-pointers",
];
const LICENCE: &[&str] = &[
    "enable-double-float-shrink",
    "vector-library",
    "force-vector-width",
    "force-vector-interleave",
    "limit-float-precision",
    "fp-contract",
    "force-attribute",
    "force-remove-attribute",
    "matrix-allow-contract",
    "matrix-default-layout",
    "enable-unsafe-globalsmodref-alias-results",
    "licm-force-thread-model-single",
    "loop-flatten-assume-no-overflow",
    "attributor-assume-closed-world",
];
/// Values of a licence that grant nothing, besides those that switch any flag off.
const IDLE_VALUES: &[(&str, &str)] =
    &[("force-vector-width", "1"), ("fp-contract", "off"), ("matrix-default-layout", "column-major")];
/// Checks, limits, costs and switches for single transformations, by pass. A family is listed whole only if LLVM 22 has no
/// licence in it.
const HARMLESS: &str = "O? verify-* disable-verify aa-pipeline enable-new-pm use-constant-*-splat non-global-value-max-name-size \
    disable-builtin disable-simplify-libcalls disable-fp-call-folding disable-loop-unrolling enable-knowledge-retention \
    instcombine-* aggressive-instcombine-* earlycse-* reassociate-* float2int-* sroa-* dse-* vector-combine-* \
    scalarize-load-store scalarize-min-bits scalarize-variable-insert-extract expand-*-bits \
    gvn-* enable-pre enable-load-pre enable-load-in-loop-pre enable-split-backedge-in-load-pre enable-gvn-* \
    simplifycfg-* bonus-inst-threshold phi-node-folding-threshold two-entry-phi-node-folding-threshold keep-loops \
    switch-to-lookup switch-range-to-icmp forward-switch-cond hoist-common-insts sink-common-insts jump-threading-* \
    licm-max-* licm-mssa-* licm-control-flow-hoisting licm-versioning-* disable-licm-promotion \
    unroll-* allow-unroll-and-jam rotation-max-header-size replexitval indvars-* scalar-evolution-* \
    loop-interchange-threshold cache-line-size enable-nontrivial-unswitch unswitch-threshold enable-loop-distribute \
    slp-* vectorize-* vectorizer-* force-target-* force-tail-folding-style force-ordered-reductions \
    force-widen-divrem-via-safe-divisor hints-allow-reordering prefer-inloop-reductions prefer-predicate-over-epilogue \
    prefer-predicated-reduction-select scalable-vectorization enable-epilogue-vectorization epilogue-vectorization-* \
    enable-interleaved-mem-accesses enable-masked-interleaved-mem-accesses enable-if-conversion \
    enable-early-exit-vectorization runtime-memory-check-threshold small-loop-cost riscv-v-vector-bits-* \
    inline-threshold inlinehint-threshold attributor-max-* attributor-manifest-internal attributor-annotate-decl-cs";
/// Passes as an `opt` before release 16 takes them.
const LEGACY_PASSES: &str = "adce aggressive-instcombine bdce correlated-propagation dce dse early-cse float2int gvn \
    indvars inline instcombine instsimplify ipsccp jump-threading licm loop-rotate loop-simplify loop-unroll \
    loop-vectorize mem2reg memcpyopt newgvn reassociate scalarizer sccp simplifycfg sroa vector-combine";
/// A flag with one of these words in its name may load code, run a program or touch a file.
const OUTWARD_WORDS: &[&str] = &[
    "plugin",
    "plugins",
    "exec",
    "path",
    "file",
    "filename",
    "dir",
    "directory",
    "output",
    "view",
    "viewer",
    "dot",
    "dump",
    "write",
    "help",
    "version",
];
/// Flags that take no value, so that the next word is not theirs.
const SWITCHES: &[&str] = &["S", "f", "O?", "disable-output", "debug", "stats", "verify-each"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Printing,
    /// Changes the module before any pass runs, so the source needs it too.
    Setup,
    /// Lets passes change results in ways that the IR does not state.
    Licence,
    /// Changes only which valid rewrites are made.
    Harmless,
    /// It may be a licence, whatever its value.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Flag {
    /// Without dashes.
    pub name: String,
    pub value: Option<String>,
}

impl Flag {
    pub fn role(&self) -> Role {
        let roles = [(PRINTING, Role::Printing), (SETUP, Role::Setup), (LICENCE, Role::Licence)];
        let mut harmless = [HARMLESS, LEGACY_PASSES].into_iter().flat_map(str::split_whitespace);
        match roles.into_iter().find(|(names, _)| self.is_one_of(names)) {
            Some((_, role)) => role,
            None if harmless.any(|pattern| self.is_one_of(&[pattern])) => Role::Harmless,
            None => Role::Unknown,
        }
    }

    pub fn is_off(&self) -> bool {
        self.value.as_deref().is_some_and(|value| {
            matches!(value, "false" | "0" | "none") || IDLE_VALUES.contains(&(&self.name, value))
        })
    }

    fn is_one_of(&self, patterns: &[&str]) -> bool {
        patterns.iter().any(|pattern| match pattern.split_once(['*', '?']) {
            Some((start, _)) if pattern.ends_with('?') => {
                self.name.starts_with(start) && self.name.len() == start.len() + 1
            }
            Some((start, end)) => self.name.starts_with(start) && self.name.ends_with(end),
            None => self.name == *pattern,
        })
    }

    /// `opt` also runs in an empty folder, so a flag that slips through with a bare file name leaves nothing.
    fn reaches_outside(&self) -> bool {
        let value = self.value.as_deref().unwrap_or_default();
        let outward_pass = || value.split([',', '(']).any(|pass| pass.trim().starts_with("view-"));
        self.name == "load"
            || self.name.split('-').any(|word| OUTWARD_WORDS.contains(&word))
            || !self.name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
            || value.contains(['/', '\\', '%', '\0'])
            || outward_pass()
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => write!(f, "-{}={value}", self.name),
            None => write!(f, "-{}", self.name),
        }
    }
}

/// The flags to pass on, from arguments that name no input. The error is a reason to skip the command.
pub fn parse(arguments: &[String]) -> Result<Vec<Flag>, String> {
    let mut flags = Vec::new();
    let mut words = arguments.iter().peekable();
    while let Some(word) = words.next() {
        let Some(spelled) = word.strip_prefix('-') else {
            return Err(format!("opt reads `{word}`, not the test"));
        };
        let spelled = spelled.strip_prefix('-').unwrap_or(spelled);
        let (name, value) =
            spelled.split_once('=').map_or((spelled, None), |(name, value)| (name, Some(value)));
        let mut flag = Flag { name: name.to_owned(), value: value.map(str::to_owned) };
        if value.is_none() && !flag.is_one_of(SWITCHES) {
            flag.value = words.next_if(|next| !next.starts_with('-')).cloned();
        }
        if name.is_empty() || flag.role() == Role::Printing {
            continue;
        }
        if flag.reaches_outside() {
            return Err(format!("`{flag}` is not passed to opt, since it may use a file or a program"));
        }
        flags.push(flag);
    }
    Ok(flags)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passed(arguments: &str) -> Result<String, String> {
        let arguments: Vec<String> = arguments.split(' ').map(str::to_owned).collect();
        Ok(parse(&arguments)?.iter().map(Flag::to_string).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn values_join_their_flags_and_printing_is_dropped() {
        let arguments = "-S --mtriple msp430 -o - -O2 -pass-remarks-output=%t -print-changed=diff -o %t.ll";
        assert_eq!(passed(arguments).unwrap(), "-mtriple=msp430 -O2");
    }

    #[test]
    fn nothing_that_names_a_file_or_a_program_is_passed_on() {
        for arguments in [
            "-load libx.so",
            "--load-pass-plugin=x.so",
            "-exec-on-ir-change=true",
            "-info-output-file=x",
            "-anything=../x",
            "-passes=dce,view-cfg",
            "@response",
            "-S other.ll",
        ] {
            assert!(passed(arguments).is_err(), "{arguments}");
        }
    }
}
