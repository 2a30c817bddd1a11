//! One run of passes, and what its arguments say about a mismatch.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::binary::{Opt, Printed, Tools};
use super::flags::{self, Flag, Role};
use super::hints::Hint;
use super::names::{self, has_pass};
use super::{Error, builtins, ipo};
use crate::llvm::later::{self, Parsed};
use crate::llvm::{Module, without_fixpoint_check};
use crate::verdict::Reason;

/// One run of passes. It displays as its `opt` arguments.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Pipeline {
    pub(super) passes: Option<String>,
    pub(super) flags: Vec<Flag>,
}

/// A module before and after the passes. Both have the triple, data layout and attributes that flags set.
pub struct Transformed {
    pub before: Parsed,
    pub after: Parsed,
}

/// Why a mismatch may be no bug: the reason and the message of an `unknown`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excuse {
    pub reason: Reason,
    pub message: String,
}

impl Excuse {
    pub(super) fn ipo(passes: &str) -> Self {
        let message = format!("the two differ, but {passes} may rely on facts from outside the function");
        Self { reason: Reason::Ipo, message }
    }

    fn licence(why: &str) -> Self {
        Self { reason: Reason::OptFlags, message: format!("the two differ, but {why}") }
    }
}

impl Pipeline {
    /// `passes` is in the syntax of `opt -passes`.
    pub fn new(passes: &str) -> Self {
        Self { passes: Some(passes.to_owned()), flags: Vec::new() }
    }

    /// From a test's arguments to `opt`, without the input. The error is a reason to skip the command.
    pub fn from_arguments(arguments: &[String]) -> Result<Self, String> {
        let (passes, flags): (Vec<_>, _) = flags::parse(arguments)?
            .into_iter()
            .partition(|flag| matches!(flag.name.as_str(), "passes" | "p"));
        Ok(Self { passes: passes.into_iter().next_back().and_then(|flag| flag.value), flags })
    }

    /// Whether `opt` would only read and print the module.
    pub fn is_empty(&self) -> bool {
        self.passes.is_none() && self.flags.is_empty()
    }

    pub fn run(&self, text: &str, tools: &Tools) -> Result<Transformed, Error> {
        if tools.opt.is_none() && self.flags.is_empty() {
            return self.run_in_process(text);
        }
        let opt = self.required_opt(tools)?;
        let before = self.set_up(&opt, text)?;
        let mut after = read_output(feed(&opt, self.arguments(), text)?.output, &self.flags)?;
        after.too_new.extend(before.too_new.clone());
        Ok(Transformed { before, after })
    }

    /// The module as the first pass would see it.
    pub fn prepare(&self, text: &str, tools: &Tools) -> Result<Parsed, Error> {
        if self.flags_in(Role::Setup).next().is_some() {
            return self.set_up(&self.required_opt(tools)?, text);
        }
        let parsed = later::parse(text).map_err(Error::Input)?;
        if self.flags.is_empty() {
            return Ok(parsed);
        }
        Ok(Parsed { module: read_output(parsed.module.text().to_owned(), &self.flags)?.module, ..parsed })
    }

    pub fn is_interprocedural(&self) -> bool {
        self.is_standard() || self.names(ipo::PASSES)
    }

    /// Whether it takes the module for the whole program, so that any function may go.
    pub fn internalizes(&self) -> bool {
        self.names(&["internalize"])
    }

    fn is_standard(&self) -> bool {
        self.names(names::STANDARD) || self.flags.iter().any(|flag| flag.name.starts_with('O'))
    }

    /// Whether it names one of these passes, after `-passes` or as a flag.
    fn names(&self, starts: &[&str]) -> bool {
        let switches = self.flags.iter().filter(|flag| flag.value.is_none()).map(|flag| &flag.name);
        self.passes.iter().chain(switches).any(|passes| has_pass(passes, starts))
    }

    /// Why a mismatch in `function` may be no bug, judged without running anything.
    pub fn excuse(&self, before: &Module, after: &Module, function: &str) -> Option<Excuse> {
        let is_ipo = || self.is_interprocedural() && ipo::may_explain(before, after, function);
        let hint = || self.hint(before, function, |passes| self.is_standard() || self.names(passes));
        self.licence().or_else(hint).or_else(|| is_ipo().then(|| Excuse::ipo(&format!("`{self}`"))))
    }

    pub(super) fn licence(&self) -> Option<Excuse> {
        let known = self.flags_in(Role::Licence).find(|flag| !flag.is_off());
        let known = known.map(|flag| format!("`{flag}` lets opt change results"));
        let unknown = |flag| format!("`{flag}` is not known to LifeJacket, and may let opt change results");
        known.or_else(|| self.flags_in(Role::Unknown).next().map(unknown)).map(|why| Excuse::licence(&why))
    }

    /// The leave that a hint in `function` gives. `has_run` says whether one of the passes that take it has run.
    pub(super) fn hint(
        &self,
        before: &Module,
        function: &str,
        has_run: impl Fn(&[&str]) -> bool,
    ) -> Option<Excuse> {
        let applies = |hint: &Hint| {
            has_run(hint.passes())
                && !self.flags.iter().any(|flag| hint.is_disabled_by(flag))
                && hint.is_in(before, function)
        };
        Hint::ALL.into_iter().find(applies).map(|hint| Excuse::licence(hint.leave()))
    }

    fn flags_in(&self, role: Role) -> impl Iterator<Item = &Flag> {
        self.flags.iter().filter(move |flag| flag.role() == role)
    }

    pub(super) fn arguments(&self) -> Vec<String> {
        let passes = self.passes.iter().map(|passes| format!("-passes={passes}"));
        passes.chain(self.flags.iter().map(Flag::to_string)).collect()
    }

    fn required_opt(&self, tools: &Tools) -> Result<Opt, Error> {
        tools.opt().ok_or_else(|| Error::NoOpt(format!("`{self}`")))
    }

    fn set_up(&self, opt: &Opt, text: &str) -> Result<Parsed, Error> {
        let arguments = self.flags_in(Role::Setup).map(Flag::to_string).collect();
        let mut parsed = read_output(feed(opt, arguments, text)?.output, &self.flags)?;
        // Functions that were too new for this opt are not in its output at all.
        if let Ok(original) = later::parse(text) {
            parsed.too_new.extend(original.too_new);
        }
        Ok(parsed)
    }

    fn run_in_process(&self, text: &str) -> Result<Transformed, Error> {
        let before = later::parse(text).map_err(Error::Input)?;
        let module =
            before.module.run_passes(self.passes.as_deref().unwrap_or("verify")).map_err(Error::Passes)?;
        let after = Parsed { module, too_new: before.too_new.clone() };
        Ok(Transformed { before, after })
    }
}

impl fmt::Display for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.arguments().join(" "))
    }
}

/// Runs `opt` on `text`, and goes round the two refusals that say nothing about the passes' correctness.
pub(super) fn feed(opt: &Opt, mut arguments: Vec<String>, text: &str) -> Result<Printed, Error> {
    arguments.push("-S".to_owned());
    let relaxed = |argument: &String| match argument.strip_prefix("-passes=") {
        Some(passes) => format!("-passes={}", without_fixpoint_check(passes)),
        None => argument.clone(),
    };
    let run = |text: &str| match opt.run(&arguments, text) {
        Err(Error::Failed { complaint, .. } | Error::Crashed { complaint, .. })
            if complaint.contains("did not reach a fixpoint") =>
        {
            opt.run(&arguments.iter().map(relaxed).collect_vec(), text)
        }
        result => result,
    };
    match run(text) {
        // The text may be in a later syntax than this opt's.
        Err(Error::Failed { complaint, .. }) if complaint.contains("<stdin>:") => {
            let parsed = later::parse(text).map_err(Error::Input)?;
            if parsed.too_new.is_empty() { run(&later::rewrite(text)) } else { run(parsed.module.text()) }
        }
        result => result,
    }
}

pub(super) fn read_output(output: String, flags: &[Flag]) -> Result<Parsed, Error> {
    if output.trim().is_empty() {
        return Err(Error::Output("it is empty".to_owned()));
    }
    later::parse(&builtins::mark_disabled(output, flags)).map_err(|error| Error::Output(error.to_string()))
}
