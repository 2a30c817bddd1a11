//! The cases of `opt` and `test`: what passes do to a module, or what `CHECK` lines say that they do.

use std::rc::Rc;

use super::scope::Scope;
use super::{Case, Modules, Pair, Work, diff};
use crate::input::lit::{self, Checked, Entry, Expectation};
use crate::input::{Content, Fault, Outline, Source};
use crate::passes::{self, Pipeline};
use crate::report::Outcome;
use crate::run::Settings;
use crate::run::worker::Leash;
use crate::verdict::{Method, Reason};

pub struct Planner<'a> {
    pub settings: &'a Settings,
    pub leash: Leash<'a>,
    pub scope: Scope<'a>,
}

/// A file, as the passes are given it.
struct Input<'a> {
    file: &'a str,
    text: Rc<str>,
    outline: Outline,
}

impl<'a> Input<'a> {
    fn read(source: &'a Source) -> Result<Self, Fault> {
        let content = source.read()?;
        let text = match &*content {
            Content::Text(text) => text.as_str().into(),
            Content::Bitcode(_) => content.parse()?.module.text().into(),
        };
        Ok(Self { file: &source.name, text, outline: Outline::new(content.text()) })
    }

    fn failure(&self, error: passes::Error) -> Vec<Case> {
        let aborted = error.is_stop();
        let fault = match error {
            passes::Error::Input(error) => Fault::new(error.message).at(&self.text, error.line, error.column),
            other => Fault::new(other.to_string()),
        };
        let mut case = Case::fault(self.file, None, fault);
        case.record.outcome.aborted = aborted;
        vec![case]
    }

    /// The cases of each entry of a lit test, under that entry's label.
    fn of_entries<T>(&self, entries: Vec<Entry<T>>, cases_of: impl Fn(T) -> Vec<Case>) -> Vec<Case> {
        let mut all = Vec::new();
        for Entry { line, label, work } in entries {
            let cases = work.map_or_else(|reason| vec![Case::skipped(self.file, None, &reason)], &cases_of);
            all.extend(cases.into_iter().map(|mut case| {
                case.record.run.clone_from(&label);
                case.at(line)
            }));
        }
        all
    }
}

impl Planner<'_> {
    /// The functions that a pipeline changes. If it changes none, one result says so for the whole file.
    pub(super) fn changes(&self, source: &Source, pipeline: &Pipeline) -> Result<Vec<Case>, Fault> {
        let mut cases = self.through(&Input::read(source)?, pipeline.clone());
        if cases.is_empty() {
            return Ok(vec![Case::nothing_in(source, diff::NO_FUNCTION)]);
        }
        cases.retain(|case| self.scope.covers(&case.record));
        let count = cases.len();
        cases.retain(|case| !matches!(&case.work, Work::Pair(pair) if pair.is_unchanged()));
        if cases.is_empty() && count > 0 {
            let message = Some("the passes change no function".to_owned());
            cases.push(Case::settled(
                &source.name,
                None,
                Outcome { message, ..Outcome::correct(Method::Identical) },
            ));
        }
        Ok(cases)
    }

    pub(super) fn by_run_lines(&self, source: &Source) -> Result<Vec<Case>, Fault> {
        let input = Input::read(source)?;
        let cases_of = |pipeline| match self.through(&input, pipeline) {
            cases if cases.is_empty() => vec![Case::skipped(input.file, None, diff::NO_FUNCTION)],
            cases => cases,
        };
        Ok(input.of_entries(lit::runs(&input.text, &self.settings.tools), cases_of))
    }

    pub(super) fn by_checks(&self, source: &Source) -> Result<Vec<Case>, Fault> {
        let input = Input::read(source)?;
        let entries = lit::checked(&input.text, &self.settings.tools);
        Ok(input.of_entries(entries, |checked| self.rebuilt(&input, checked)))
    }

    fn through(&self, input: &Input, pipeline: Pipeline) -> Vec<Case> {
        self.ask_time_for_passes();
        match pipeline.run(&input.text, &self.settings.tools) {
            Ok(run) => {
                let modules = Modules::Passes { text: Rc::clone(&input.text), pipeline, run };
                diff::compare(input.file, modules, &input.outline)
            }
            Err(error) => input.failure(error),
        }
    }

    fn rebuilt(&self, input: &Input, checked: Checked) -> Vec<Case> {
        self.ask_time_for_passes();
        let rebuilt =
            match checked.rebuild(&input.text, &self.settings.tools, |name| self.scope.includes(name)) {
                Ok(rebuilt) => rebuilt,
                Err(error) => return input.failure(error),
            };
        if rebuilt.source.functions().is_empty() {
            return vec![Case::skipped(input.file, None, diff::NO_FUNCTION)];
        }
        let settled = |function: &lit::Function| match &function.expectation {
            Expectation::Rebuilt { .. } => None,
            Expectation::TooLoose(why) => Some(Case::settled(
                input.file,
                Some(&function.name),
                Outcome::unknown(Reason::LooseChecks, why),
            )),
            Expectation::Unchecked => {
                Some(Case::skipped(input.file, Some(&function.name), "no CHECK line names it"))
            }
        };
        let functions = rebuilt.functions.iter().map(|function| (function.name.clone(), settled(function)));
        let too_new = rebuilt.source.too_new.keys().map(|name| (name.clone(), None));
        let functions: Vec<_> = functions.chain(too_new).collect();
        let modules = Rc::new(Modules::Checks { checked, rebuilt });
        let case = |(name, settled): (String, Option<Case>)| {
            let pending = || Case::pending(input.file, &name, Work::Pair(Pair::new(&modules, &name, &name)));
            settled.unwrap_or_else(pending).at(input.outline.line(&name))
        };
        functions.into_iter().map(case).collect()
    }

    /// An `opt` binary has its own limit and may be run twice, so this one is met only by passes in process.
    fn ask_time_for_passes(&self) {
        let tools = &self.settings.tools;
        self.leash.extend(tools.limit * 2, None);
    }
}
