//! What each result means for the run, the counts, and the exit status that follows from them.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::settings::Ending;
use super::{Record, Settings};
use crate::verdict::Verdict;

/// How a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Passed = 0,
    /// Something is incorrect, or is not what its `EXPECT` says.
    Failed = 1,
    /// There was an error, or nothing to check.
    Error = 2,
    /// Something is unknown or unsupported.
    Undecided = 3,
}

impl Status {
    /// The process's exit code.
    pub fn code(self) -> u8 {
        self as u8
    }
}

/// What a result means once `EXPECT` and the baseline have had their say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Incorrect,
    /// `EXPECT` names another verdict or reason.
    Unexpected,
    Error,
    Undecided,
    /// A finding that the baseline lists.
    Known,
    /// A finding that `EXPECT` asks for.
    Expected,
    Holds,
    Skipped,
}

impl Standing {
    pub(super) fn of(record: &Record) -> Self {
        match Self::without_baseline(record) {
            standing if standing.is_finding() && record.known => Self::Known,
            standing => standing,
        }
    }

    pub(super) fn without_baseline(record: &Record) -> Self {
        match (record.outcome.verdict, record.expected) {
            _ if record.skipped => Self::Skipped,
            (verdict, Some(expected)) if verdict != expected => Self::Unexpected,
            (_, Some(_))
                if record.expected_reason.is_some() && record.expected_reason != record.outcome.reason =>
            {
                Self::Unexpected
            }
            (Verdict::Correct | Verdict::Relaxed, _) => Self::Holds,
            (_, Some(_)) => Self::Expected,
            (Verdict::Incorrect, None) => Self::Incorrect,
            (Verdict::Error, None) => Self::Error,
            (Verdict::Unknown | Verdict::Unsupported, None) => Self::Undecided,
        }
    }

    /// Whether it needs someone's attention.
    pub(super) fn is_finding(self) -> bool {
        matches!(self, Self::Incorrect | Self::Unexpected | Self::Error | Self::Undecided)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    /// Skipped results are not among these.
    verdicts: BTreeMap<Verdict, usize>,
    standings: BTreeMap<Standing, usize>,
    cached: usize,
}

impl Tally {
    pub fn add(&mut self, record: &Record) {
        *self.standings.entry(Standing::of(record)).or_default() += 1;
        if !record.skipped {
            *self.verdicts.entry(record.outcome.verdict).or_default() += 1;
            self.cached += usize::from(record.cached);
        }
    }

    pub fn status(&self, settings: Settings) -> Status {
        let any = |standing| self.standing(standing) > 0;
        let may_be_empty = settings.allow_empty || settings.shard.is_some();
        if any(Standing::Incorrect) || any(Standing::Unexpected) {
            Status::Failed
        } else if any(Standing::Error) || (self.checked() == 0 && !may_be_empty) {
            Status::Error
        } else if any(Standing::Undecided) && !settings.allow_unknown {
            Status::Undecided
        } else {
            Status::Passed
        }
    }

    pub(super) fn checked(&self) -> usize {
        self.verdicts.values().sum()
    }

    pub(super) fn standing(&self, standing: Standing) -> usize {
        self.standings.get(&standing).copied().unwrap_or(0)
    }

    /// Such as `3 checked: 2 correct, 1 incorrect (1 as expected)`. `paint` dresses each verdict's count.
    pub(super) fn summary(&self, ending: Ending, paint: impl Fn(Verdict, String) -> String) -> String {
        let counts = self.verdicts.iter().rev();
        let counts = counts.map(|(&verdict, count)| paint(verdict, format!("{count} {}", verdict.name())));
        let mut line = match self.checked() {
            0 => "nothing was checked".to_owned(),
            checked => format!("{checked} checked: {}", counts.format(", ")),
        };
        let remarks = [
            (self.standing(Standing::Unexpected), "not as expected"),
            (self.standing(Standing::Expected), "as expected"),
            (self.standing(Standing::Known), "known"),
            (self.standing(Standing::Skipped), "skipped"),
            (self.cached, "from the cache"),
        ];
        let remarks = remarks.iter().filter(|(count, _)| *count > 0);
        let remarks = remarks.map(|(count, remark)| format!("{count} {remark}")).join(", ");
        if !remarks.is_empty() {
            line += &format!(" ({remarks})");
        }
        match ending {
            Ending::Complete => line,
            Ending::Early => format!("stopped early; {line}"),
        }
    }

    pub(super) fn plain_summary(&self, ending: Ending) -> String {
        self.summary(ending, |_, count| count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::samples::with_verdict;
    use crate::report::{Cause, Outcome};
    use crate::verdict::Reason;
    use crate::verdict::Verdict::*;

    fn code(records: &[Record], settings: Settings) -> u8 {
        let mut tally = Tally::default();
        records.iter().for_each(|record| tally.add(record));
        tally.status(settings).code()
    }

    fn code_of(verdicts: &[Verdict]) -> u8 {
        code(&verdicts.iter().copied().map(with_verdict).collect_vec(), Settings::default())
    }

    #[test]
    fn the_worst_verdict_sets_the_status() {
        assert_eq!(code_of(&[Correct, Relaxed]), 0);
        assert_eq!(code_of(&[Correct, Unknown]), 3);
        assert_eq!(code_of(&[Unsupported]), 3);
        assert_eq!(code_of(&[Unknown, Error]), 2);
        assert_eq!(code_of(&[Unknown, Error, Incorrect]), 1);
    }

    #[test]
    fn allow_unknown_excuses_only_the_undecided() {
        let settings = Settings { allow_unknown: true, ..Settings::default() };
        assert_eq!(code(&[Unknown, Unsupported].map(with_verdict), settings), 0);
        assert_eq!(code(&[Unknown, Error].map(with_verdict), settings), 2);
    }

    #[test]
    fn expect_works_both_ways() {
        for (verdict, expected) in Verdict::ALL.into_iter().cartesian_product(Verdict::ALL) {
            let record = Record { expected: Some(expected), ..with_verdict(verdict) };
            assert_eq!(code(&[record], Settings::default()), u8::from(verdict != expected));
        }
    }

    #[test]
    fn a_stated_reason_must_be_the_one_given() {
        let outcome = Outcome::unknown(Reason::Loop, "");
        for (reason, status) in [(Reason::Loop, 0), (Reason::Timeout, 1)] {
            let (expected, expected_reason) = (Some(Unknown), Some(Cause::Reason(reason)));
            let record = Record { expected, expected_reason, ..Record::new("a.ll", None, outcome.clone()) };
            assert_eq!(code(&[record], Settings::default()), status);
        }
    }

    #[test]
    fn known_and_skipped_results_pass() {
        let known = Record { known: true, ..with_verdict(Incorrect) };
        let skipped = Record { skipped: true, ..with_verdict(Unsupported) };
        assert_eq!(code(&[known, skipped], Settings::default()), 0);
    }

    #[test]
    fn checking_nothing_is_an_error_but_for_a_shard_or_a_hook() {
        let skipped = Record { skipped: true, ..with_verdict(Unsupported) };
        assert_eq!(code(&[], Settings::default()), 2);
        assert_eq!(code(&[skipped], Settings::default()), 2);
        assert_eq!(code(&[], Settings { allow_empty: true, ..Settings::default() }), 0);
        assert_eq!(code(&[], Settings { shard: "2/2".parse().ok(), ..Settings::default() }), 0);
    }
}
