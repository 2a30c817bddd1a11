//! JUnit XML: a suite for each file and a case for each result.

use std::collections::BTreeMap;
use std::io;

use super::escape::{markup, markup_lines};
use super::render::Render;
use super::settings::Ending;
use super::tally::Standing;
use super::{Record, Settings, Tally, text};
use crate::report::Outcome;

pub(super) struct Junit {
    settings: Settings,
    suites: BTreeMap<String, Vec<Case>>,
}

struct Case {
    mark: Option<Mark>,
    seconds: f64,
    xml: String,
}

/// What a case that did not pass holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Failure,
    Error,
    Skipped,
}

impl Mark {
    /// A case is red exactly if it makes the exit status nonzero.
    fn of(record: &Record, settings: Settings) -> Option<Self> {
        match Standing::of(record) {
            Standing::Incorrect | Standing::Unexpected => Some(Self::Failure),
            Standing::Undecided if settings.allow_unknown => Some(Self::Skipped),
            Standing::Error | Standing::Undecided => Some(Self::Error),
            Standing::Known | Standing::Skipped => Some(Self::Skipped),
            Standing::Expected | Standing::Holds => None,
        }
    }

    fn element(self, record: &Record) -> String {
        let label = text::label(record);
        let message = markup(&format!("{label}: {}", text::explanation(record)));
        let element = match self {
            Self::Failure => "failure",
            Self::Error => "error",
            Self::Skipped => return format!("<skipped message=\"{message}\"/>"),
        };
        let details = markup_lines(&text::plain(record));
        format!("<{element} type=\"{label}\" message=\"{message}\">{details}</{element}>")
    }
}

impl Junit {
    pub(super) fn new(settings: Settings) -> Self {
        Self { settings, suites: BTreeMap::new() }
    }
}

impl Render for Junit {
    fn record(&mut self, record: &Record) -> io::Result<String> {
        let mark = Mark::of(record, self.settings);
        let case = Case { mark, seconds: record.seconds, xml: case(record, mark) };
        self.suites.entry(record.file.clone()).or_default().push(case);
        Ok(String::new())
    }

    fn finish(&mut self, _: &Tally, ending: Ending) -> io::Result<String> {
        if ending == Ending::Early {
            self.record(&Record::new("lifejacket", None, Outcome::error("the run stopped early")))?;
        }
        let mut xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        xml += &format!("<testsuites name=\"LifeJacket\" {}>\n", totals(self.suites.values().flatten()));
        for (file, cases) in &self.suites {
            xml += &format!("  <testsuite name=\"{}\" {}>\n", markup(file), totals(cases.iter()));
            xml.extend(cases.iter().map(|case| &*case.xml));
            xml += "  </testsuite>\n";
        }
        Ok(xml + "</testsuites>\n")
    }
}

fn case(record: &Record, mark: Option<Mark>) -> String {
    let (file, subject) = (markup(&record.file), markup(&text::subject(record)));
    let name = if subject.is_empty() { &file } else { &subject };
    let line = record.line.map(|line| format!(" line=\"{line}\"")).unwrap_or_default();
    let time = record.seconds;
    let start =
        format!(r#"    <testcase name="{name}" classname="{file}" file="{file}"{line} time="{time:.3}""#);
    match mark {
        Some(mark) => format!("{start}>\n      {}\n    </testcase>\n", mark.element(record)),
        None => format!("{start}/>\n"),
    }
}

fn totals<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> String {
    let [failures, errors, skipped] = [Mark::Failure, Mark::Error, Mark::Skipped]
        .map(|mark| cases.clone().filter(|case| case.mark == Some(mark)).count());
    let (tests, time) = cases.fold((0, 0.0), |(tests, time), case| (tests + 1, time + case.seconds));
    format!(r#"tests="{tests}" failures="{failures}" errors="{errors}" skipped="{skipped}" time="{time:.3}""#)
}

#[cfg(test)]
mod tests {
    use quick_xml::events::Event;

    use crate::report::samples::{hostile, neg_neg, render, render_with, with_verdict};
    use crate::report::{Format, Settings};
    use crate::verdict::Verdict;

    #[test]
    fn a_case_points_at_the_function() {
        let xml = render(Format::Junit, &[neg_neg()]);
        assert!(xml.contains(r#"file="neg_neg.ll" line="3""#), "{xml}");
        assert!(xml.contains(r#"<failure type="incorrect" message="incorrect: the results differ"#), "{xml}");
    }

    #[test]
    fn undecided_cases_are_red_unless_allowed() {
        let records = Verdict::ALL.map(with_verdict);
        assert!(render(Format::Junit, &records).contains(r#"tests="6" failures="1" errors="3" skipped="0""#));
        let settings = Settings { allow_unknown: true, ..Settings::default() };
        assert!(render_with(Format::Junit, settings, &records).contains(r#"errors="1" skipped="2""#));
    }

    #[test]
    fn users_text_adds_no_element_and_no_forbidden_character() {
        let xml = render(Format::Junit, &[hostile()]);
        assert!(!xml.contains(|c: char| c.is_control() && c != '\n' || c == '\u{ffff}'));
        let mut reader = quick_xml::Reader::from_str(&xml);
        let events = std::iter::repeat_with(|| reader.read_event().unwrap());
        let events = events.take_while(|event| *event != Event::Eof);
        assert_eq!(events.filter(|event| matches!(event, Event::Start(_) | Event::Empty(_))).count(), 4);
    }
}
