//! What a verdict on imprecise rewrites says to its reader.

use itertools::Itertools;

use super::coverage::core;
use super::graph::{Node, has_fpmath, instructions, permissions};
use super::rewrites::Rewrite;
use super::value::is_rounding;
use crate::ir::{FastMath, Instruction, Operation, Unit};

fn quoted(flags: FastMath) -> String {
    flags.names().map(|name| format!("`{name}`")).join(" and ")
}

/// The `reason` of a `relaxed` verdict.
pub fn flags_used(rewrites: &[&Rewrite<'_>]) -> Vec<&'static str> {
    let own = |it: &Rewrite<'_>| if it.is_by_metadata { it.flags - FastMath::AFN } else { it.flags };
    let flags = rewrites.iter().fold(FastMath::NONE, |all, it| all | own(it));
    flags.names().chain(rewrites.iter().any(|it| it.is_by_metadata).then_some("!fpmath")).collect()
}

pub fn missing(rewrite: &Rewrite<'_>) -> String {
    let (flags, name) = (quoted(rewrite.missing), &rewrite.root.instruction.name);
    if rewrite.missing == FastMath::NNAN {
        format!("the source is NaN and the target is not: the rewrite needs {flags} on {name}")
    } else {
        format!("the two agree over the reals, but the rewrite needs {flags} on {name}")
    }
}

/// What a `relaxed` verdict has let pass.
pub fn notes(rewrites: &[&Rewrite<'_>]) -> Vec<String> {
    let general = "judged on finite inputs: in the rewritten values, differences that come from infinities, \
                   NaN inputs, overflow, underflow or the sign of zero are excused";
    let mut notes = vec![general.to_owned()];
    for rewrite in rewrites {
        let root = &rewrite.root.instruction.name;
        let lacks = |node: &&Node<'_>| {
            is_rounding(core(node.value))
                && !matches!(node.instruction.operation, Operation::FNeg(_))
                && !node.permissions().contains(rewrite.flags)
                && node.instruction.name != *root
        };
        let unflagged =
            rewrite.removed.iter().filter(lacks).map(|node| &node.instruction.name).unique().join(", ");
        let flags = quoted(rewrite.flags);
        let findings = &rewrite.findings;
        let remarks = [
            (
                !unflagged.is_empty(),
                format!(
                    "{unflagged} has no {flags}: the LangRef asks for it on every rewritten instruction, and LLVM often looks only at the outermost, {root}"
                ),
            ),
            (
                findings.met_pole,
                format!("inputs on which {root} divides by zero, or meets another pole, are excused"),
            ),
            (
                findings.ignored_wrapping,
                format!("inputs on which an integer exponent for {root} wraps are excused"),
            ),
            (findings.rounded_constants, "constants are matched within the error of folding them".to_owned()),
            (
                rewrite.added.iter().any(|node| node.instruction.fast_math.contains(FastMath::NINF)),
                "poison from an overflow in a regrouped intermediate is excused".to_owned(),
            ),
        ];
        notes.extend(remarks.into_iter().filter(|(applies, _)| *applies).map(|(_, remark)| remark));
    }
    notes.into_iter().unique().collect()
}

/// The value flags that the target has and no rewritten instruction had.
pub fn gained_value_flags(rewrites: &[&Rewrite<'_>]) -> Vec<String> {
    let gained = rewrites.iter().flat_map(|rewrite| rewrite.gained()).filter(|(_, flags)| !flags.is_empty());
    let words = |(instruction, flags): (&Instruction, FastMath)| {
        format!("{} gains {}, which none of the rewritten instructions had", instruction.name, quoted(flags))
    };
    gained.map(words).unique().collect()
}

/// A warning, if the target has a rewrite flag or `!fpmath` that the source has nowhere.
pub fn gained_rewrite_flags(source: &Unit, target: &Unit) -> Option<String> {
    let allowed = instructions(source).fold(FastMath::NONE, |all, it| all | permissions(it));
    let gained =
        instructions(target).fold(FastMath::NONE, |all, it| all | it.fast_math & FastMath::REWRITE) - allowed;
    let fpmath =
        (instructions(target).any(has_fpmath) && !allowed.contains(FastMath::AFN)).then_some("!fpmath");
    let names = gained.names().chain(fpmath).map(|name| format!("`{name}`")).join(" and ");
    (!names.is_empty()).then(|| {
        format!("only the target has {names}, which permits later rewrites that the source does not")
    })
}
