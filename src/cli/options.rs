//! The options that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use regex::Regex;

use crate::passes::Tools;
use crate::report::{self, Format, Shard};
use crate::run::{LONGEST_TIMEOUT, Resources, Settings};
use crate::semantics::{NanMode, Reading, Release};
use crate::strategy::{Options, Rung};

#[derive(Debug, Args)]
pub struct Shared {
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub proof: Proof,
    #[command(flatten)]
    pub work: Work,
    #[command(flatten)]
    pub emit: Emit,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// In text, show only the results that need attention
    #[arg(long, short)]
    pub quiet: bool,
    /// Exit with 0, not 3, if something is unknown or unsupported
    #[arg(long)]
    pub allow_unknown: bool,
    /// Exit with 0, not 2, if all results are skipped or there are none
    #[arg(long)]
    pub allow_empty: bool,
    /// Let the findings that this file lists pass
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Write this run's findings to the baseline, and drop its stale entries
    #[arg(long, requires = "baseline")]
    pub update_baseline: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Proof")]
pub struct Proof {
    /// Whose rules to apply
    #[arg(long, default_value = Release::default().name(), value_parser = releases())]
    semantics: Release,
    /// When two NaN results count as equal
    #[arg(long, default_value = "exact", value_name = "MODE", value_parser = nan_modes())]
    nan: NanMode,
    /// Let arguments be undef as well as poison
    #[arg(long)]
    undef_inputs: bool,
    /// Give `unknown` where a proof takes something on trust
    #[arg(long)]
    no_assume: bool,
    /// Count every `relaxed` rewrite as incorrect
    #[arg(long)]
    exact: bool,
    /// Count a `relaxed` rewrite as incorrect if it loses more than N ULPs
    #[arg(long, value_name = "N", value_parser = ulps)]
    max_ulps: Option<f64>,
    /// Say what each proof rests on
    #[arg(long)]
    explain: bool,
    /// Do not look for repairs of incorrect pairs
    #[arg(long)]
    no_suggest: bool,
    /// Use only these rungs: 1 simplify, 2 search, 3 abstract, 4 enumerate, 5 bit-blast
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "1,2,3,4,5", value_parser = rung)]
    #[arg(hide_default_value = true)]
    rungs: Vec<Rung>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Work")]
pub struct Work {
    /// Check only the functions whose names match
    #[arg(long, value_name = "REGEX")]
    pub func: Option<Regex>,
    /// Do only part K of N of the work; `lifejacket report` merges the parts
    #[arg(long, value_name = "K/N", conflicts_with = "update_baseline")]
    pub shard: Option<Shard>,
    /// The time limit for one pair, which also scales the work of each attempt
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// The memory limit for one worker, in MiB or with the suffix M or G
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = bytes)]
    memory_limit: u64,
    /// How many workers to run [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Write to standard error what is tried on each pair, the work it takes and why it ends
    #[arg(long)]
    pub trace: bool,
    /// Neither read nor write the cache
    #[arg(long)]
    no_cache: bool,
    /// Where to keep the cache [default: $LIFEJACKET_CACHE_DIR, or else the user's cache folder]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    cache_dir: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Files to write")]
pub struct Emit {
    /// Write a reduced pair there for each failure, with a `main` that shows it under lli
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub emit_repro: Option<PathBuf>,
    /// Write the solver's queries there, as SMT-LIB
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub emit_smt: Option<PathBuf>,
}

/// What runs the passes.
#[derive(Debug, Args)]
pub struct Optimizer {
    /// Run this opt binary, and not the linked LLVM
    #[arg(long, value_name = "PATH", value_hint = ValueHint::ExecutablePath)]
    opt: Option<PathBuf>,
    /// The time limit for one run of opt
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    opt_timeout: Duration,
}

impl Optimizer {
    pub fn tools(self) -> Tools {
        Tools { opt: self.opt, limit: self.opt_timeout }
    }
}

impl Shared {
    pub fn settings(&self) -> Settings {
        let Self { output, proof, work, emit } = self;
        let options = Options {
            reading: Reading { release: proof.semantics, nan: proof.nan, undef_inputs: proof.undef_inputs },
            timeout: work.timeout,
            rungs: Rung::ALL.into_iter().filter(|rung| proof.rungs.contains(rung)).collect(),
            no_assume: proof.no_assume,
            exact: proof.exact,
            max_ulps: proof.max_ulps,
            explain: proof.explain,
            suggest: !proof.no_suggest,
            keep_queries: emit.emit_smt.is_some(),
            ..Options::default()
        };
        Settings {
            options,
            functions: work.func.clone(),
            listings: output.format.shows_listing(),
            reproducers: emit.emit_repro.is_some(),
            trace: work.trace,
            cache: work.cache(),
            ..Settings::default()
        }
    }
}

impl Output {
    pub fn settings(&self) -> report::Settings {
        let Self { allow_unknown, allow_empty, quiet, .. } = *self;
        report::Settings { allow_unknown, allow_empty, quiet, shard: None }
    }
}

impl Work {
    pub fn resources(&self) -> Resources {
        let workers = self.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        Resources { workers, memory: self.memory_limit }
    }

    fn cache(&self) -> Option<PathBuf> {
        let from_environment = || std::env::var_os("LIFEJACKET_CACHE_DIR").filter(|path| !path.is_empty());
        let chosen = self.cache_dir.clone().or_else(|| from_environment().map(PathBuf::from));
        chosen.or_else(|| Some(dirs::cache_dir()?.join("lifejacket"))).filter(|_| !self.no_cache)
    }
}

fn releases() -> impl TypedValueParser<Value = Release> {
    let help = |release| match release {
        Release::Llvm22 => "LLVM 22, as its optimizer behaves",
        Release::LangRef22 => "LLVM 22, with minnum and maxnum by the letter of its LangRef",
        Release::Llvm23 => "The later reading of nsz and minnum",
        Release::Llvm37 => "The LifeJacket paper's reading",
    };
    one_of(Release::ALL.map(|release| (release, release.name(), help(release))))
}

fn nan_modes() -> impl TypedValueParser<Value = NanMode> {
    one_of([
        (NanMode::Exact, "exact", "Sign and payload must be ones that the source can give"),
        (NanMode::Any, "any", "Any NaN matches any NaN"),
    ])
}

/// Parses the name of one of these values, each given with its name and its help.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(T, &'static str, &'static str); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(_, name, help)| PossibleValue::new(name).help(help)))
        .map(move |chosen| choices.iter().find(|choice| choice.1 == chosen).expect("clap has checked it").0)
}

fn rung(text: &str) -> Result<Rung, &'static str> {
    Rung::ALL.into_iter().find(|&rung| text.parse() == Ok(rung as u8)).ok_or("the rungs are numbered 1 to 5")
}

fn ulps(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|ulps| (0.0..f64::INFINITY).contains(ulps)).ok_or("expected a number from 0 up")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0).ok_or("expected a number above 0")?;
    Ok(Duration::from_secs_f64(seconds.min(LONGEST_TIMEOUT.as_secs_f64())))
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = match unit.to_ascii_lowercase().as_str() {
        "" | "m" | "mb" | "mib" => Some(1 << 20),
        "g" | "gb" | "gib" => Some(1 << 30),
        _ => None,
    };
    let number = number.trim().parse::<f64>().ok().filter(|&number| number > 0.0);
    number
        .zip(unit)
        .map(|(number, unit)| (number * f64::from(unit)) as u64)
        .ok_or("expected a size such as 500M or 2G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_in_mebibytes_unless_they_say_otherwise() {
        assert_eq!(["512", "512M", "0.5G", "0.5 GiB"].map(bytes), [Ok(512 << 20); 4]);
        assert!(["", "0", "-1", "2T", "G"].map(bytes).iter().all(Result::is_err));
    }

    #[test]
    fn a_timeout_is_positive_and_cannot_overflow() {
        assert_eq!(["0.25", "inf"].map(seconds), [Ok(Duration::from_millis(250)), Ok(LONGEST_TIMEOUT)]);
        assert!(["0", "-1", "nan", "1s"].map(seconds).iter().all(Result::is_err));
    }
}
