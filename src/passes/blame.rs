//! Finds the first pass that breaks a function, by bisection with `-opt-bisect-limit`.

use super::binary::Opt;
use super::names::has_pass;
use super::pipeline::{Excuse, Pipeline, Transformed, feed, read_output};
use super::{Error, Tools, ipo};
use crate::llvm::Module;
use crate::llvm::later::Parsed;

/// A limit that `opt` never reaches. `i32::MAX` itself would turn the log off.
const ALL_STEPS: usize = i32::MAX as usize - 1;

/// What lies behind a mismatch.
#[derive(Debug, PartialEq, Eq)]
pub enum Cause {
    /// It is `incorrect`, and this pass did it.
    Pass(Culprit),
    /// It is `unknown`.
    Excused(Excuse),
    /// It is `incorrect`, but no pass can be named. The text says why, for the notes.
    Unnamed(String),
}

/// The first pass that breaks a function, and the function's text before and after it.
#[derive(Debug, PartialEq, Eq)]
pub struct Culprit {
    pub pass: String,
    pub before: String,
    pub after: String,
}

/// One pass on one function, loop or module.
struct Step {
    pass: String,
    unit: String,
}

struct Bisection<'a, F> {
    pipeline: &'a Pipeline,
    opt: Opt,
    text: &'a str,
    function: &'a str,
    fails: F,
}

impl Pipeline {
    /// What lies behind a mismatch in `function`, given `run`, the result of [`Pipeline::run`] on `text`.
    ///
    /// `fails(before, after)` says whether the function is `incorrect` between two modules; it must say `false` if
    /// either lacks it or the signatures differ. It is called about log2(passes run) times, and not at all for a
    /// pipeline of one pass.
    pub fn explain(
        &self,
        text: &str,
        run: &Transformed,
        function: &str,
        tools: &Tools,
        fails: impl FnMut(&Module, &Module) -> bool,
    ) -> Cause {
        let (before, after) = (&run.before.module, &run.after.module);
        let without_bisection =
            |otherwise| self.excuse(before, after, function).map_or(otherwise, Cause::Excused);
        if let Some(excuse) = self.licence() {
            return Cause::Excused(excuse);
        }
        if let Some(pass) = self.only_pass() {
            return without_bisection(Cause::Pass(culprit(pass, before, after, function)));
        }
        let opt = tools.opt().ok_or_else(|| Error::NoOpt("finding the pass".to_owned()));
        match opt.and_then(|opt| Bisection { pipeline: self, opt, text, function, fails }.search(after)) {
            Ok(Some(cause)) => cause,
            Ok(None) => {
                without_bisection(Cause::Unnamed("no single pass that opt can skip breaks it".to_owned()))
            }
            Err(error) => without_bisection(Cause::Unnamed(format!("the pass was not found: {error}"))),
        }
    }

    fn only_pass(&self) -> Option<&str> {
        let passes = self.passes.as_deref()?;
        let name = passes.split('<').next()?;
        (!passes.contains([',', '(']) && name != "default" && !name.contains("lto")).then_some(passes)
    }
}

impl<F: FnMut(&Module, &Module) -> bool> Bisection<'_, F> {
    /// An excusable step does not end the search: a later pass may still break what that step left.
    fn search(mut self, last: &Module) -> Result<Option<Cause>, Error> {
        let (mut base, _) = self.after_steps(0)?;
        let (_, steps) = self.after_steps(ALL_STEPS)?;
        let (mut done, mut excuse) = (0, None);
        while done < steps.len() && (self.fails)(&base.module, last) {
            done = self.first_failing(&base.module, done, steps.len())?;
            let (before, after) = (self.after_steps(done - 1)?.0, self.after_steps(done)?.0);
            let step = &steps[done - 1];
            if let Some(found) = self.excuse(step, &before.module, &after.module) {
                excuse.get_or_insert(found);
            } else {
                // The pass may have broken a function that this one calls.
                let shown =
                    if after.module.function_text(&step.unit).is_some() { &step.unit } else { self.function };
                return Ok(Some(Cause::Pass(culprit(&step.pass, &before.module, &after.module, shown))));
            }
            base = after;
        }
        Ok(excuse.map(Cause::Excused))
    }

    fn excuse(&mut self, step: &Step, before: &Module, after: &Module) -> Option<Excuse> {
        let hint = self.pipeline.hint(before, self.function, |passes| has_pass(&step.pass, passes));
        hint.or_else(|| self.may_know_more(step, before, after).then(|| Excuse::ipo(&step.pass)))
    }

    fn may_know_more(&mut self, step: &Step, before: &Module, after: &Module) -> bool {
        if has_pass(&step.pass, ipo::PASSES) {
            return ipo::may_explain(before, after, self.function);
        }
        // A step that is right by itself has only put to use what an earlier one inferred.
        self.pipeline.is_interprocedural()
            && (ipo::uses_private_variable(before, self.function) || !(self.fails)(before, after))
    }

    fn first_failing(&mut self, base: &Module, mut holds: usize, mut fails: usize) -> Result<usize, Error> {
        while fails - holds > 1 {
            let middle = holds.midpoint(fails);
            let (state, _) = self.after_steps(middle)?;
            if (self.fails)(base, &state.module) { fails = middle } else { holds = middle }
        }
        Ok(fails)
    }

    fn after_steps(&self, count: usize) -> Result<(Parsed, Vec<Step>), Error> {
        let mut arguments = self.pipeline.arguments();
        arguments.push(format!("-opt-bisect-limit={count}"));
        let printed = feed(&self.opt, arguments, self.text)?;
        let steps = printed.log.lines().filter_map(step).collect();
        Ok((read_output(printed.output, &self.pipeline.flags)?, steps))
    }
}

/// Reads `BISECT: running pass (7) instcombine on f`.
fn step(line: &str) -> Option<Step> {
    let (_, rest) = line.strip_prefix("BISECT: running pass (")?.split_once(") ")?;
    let (pass, unit) = rest.split_once(" on ")?;
    Some(Step { pass: pass.to_owned(), unit: unit.to_owned() })
}

fn culprit(pass: &str, before: &Module, after: &Module, function: &str) -> Culprit {
    let text = |module: &Module| module.function_text(function).unwrap_or_default().to_owned();
    Culprit { pass: pass.to_owned(), before: text(before), after: text(after) }
}
