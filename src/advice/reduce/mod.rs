//! Turns a failing pair into a small file for a bug report.
//!
//! Call [`write`] in a worker, for each `incorrect`, and save its text as an `.ll` file. `lifejacket check` finds the
//! same failure in that file, and where the difference is a value, `lli` runs it.

mod driver;
mod edits;
mod failure;
mod merge;
#[cfg(test)]
mod tests;

use self::edits::Risk;
pub use self::failure::Failure;
use self::merge::Precedence;
pub use self::merge::Side;
use crate::llvm::{Module, later};

const RUNNING: &str = "`lli -O0 FILE` prints the bits of both results, and exits with 1 if they differ.\n\
                       Where the target has a choice, as under nsz, the machine may choose the source's result.";

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the two sides cannot be put in one module: {0}")]
    Unmerged(String),
    #[error("the pair no longer fails once both sides are in one module")]
    Vanished,
}

/// The text of a file with the reduced pair, its counterexample and, if it can show the difference, a `main`.
///
/// `check` judges `@src` against `@tgt` in a module, and gives `None` for any verdict but `incorrect`. It is asked about
/// the pair itself, and then about at most `checks` smaller ones.
pub fn write(
    source: Side,
    target: Side,
    mut checks: usize,
    mut check: impl FnMut(&Module) -> Option<Failure>,
) -> Result<String, Error> {
    let mut merged = |precedence| {
        let text = merge::merge(source, target, precedence)
            .ok_or_else(|| Error::Unmerged("a function is missing".to_owned()))?;
        let module = later::parse(&text).map_err(|error| Error::Unmerged(error.message))?.module;
        Ok(Failing { failure: check(&module).ok_or(Error::Vanished)?, module })
    };
    let mut failing = merged(Precedence::Source).or_else(|_: Error| merged(Precedence::Target))?;
    while let Some(smaller) = failing.smaller(&mut check, &mut checks) {
        failing = smaller;
    }
    Ok(failing.file())
}

struct Failing {
    module: Module,
    failure: Failure,
}

impl Failing {
    fn smaller(
        &self,
        mut check: impl FnMut(&Module) -> Option<Failure>,
        checks_left: &mut usize,
    ) -> Option<Self> {
        let valid = edits::of(&self.module)?
            .filter_map(|edit| Some((later::parse(&edit.text).ok()?.module, edit.risk)));
        valid.take(*checks_left).find_map(|(module, risk)| {
            *checks_left -= 1;
            let failure = check(&module).filter(|failure| self.is_same_bug(failure, risk))?;
            Some(Self { module, failure })
        })
    }

    /// Dropping `nsz` from both sides makes many a correct rewrite fail, so the reason alone is too little to go by.
    fn is_same_bug(&self, other: &Failure, risk: Risk) -> bool {
        other.reason == self.failure.reason && (risk == Risk::None || other.results == self.failure.results)
    }

    fn file(&self) -> String {
        let pair = edits::trimmed(&self.module);
        let main = driver::write(&self.module, &self.failure).and_then(|main| {
            match later::parse(&format!("{pair}{main}")) {
                Ok(_) => Ok(main),
                Err(error) => Err(format!("it would not be valid ({})", error.message)),
            }
        });
        let running = match &main {
            Ok(_) => RUNNING.to_owned(),
            Err(why) => format!("There is no main to run: {why}."),
        };
        let comment = format!(
            "{}\n\n`lifejacket check FILE` finds this again.\n{running}",
            self.failure.description.trim_end()
        );
        let comment: String = comment
            .split(['\n', '\r'])
            .map(|line| format!("; {line}").trim_end().to_owned() + "\n")
            .collect();
        format!("{comment}\n{pair}{}", main.map(|main| format!("\n{main}")).unwrap_or_default())
    }
}
