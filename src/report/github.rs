//! Annotations for GitHub Actions: one workflow command for each result that needs attention.

use std::io;

use itertools::Itertools;

use super::render::Render;
use super::settings::Ending;
use super::tally::Standing;
use super::{Record, Tally, printable, text};

pub(super) struct Github;

impl Render for Github {
    fn record(&mut self, record: &Record) -> io::Result<String> {
        let level = match Standing::of(record) {
            Standing::Incorrect | Standing::Unexpected | Standing::Error => "error",
            Standing::Undecided => "warning",
            Standing::Holds if !record.outcome.warnings.is_empty() => "warning",
            Standing::Holds | Standing::Known | Standing::Expected | Standing::Skipped => {
                return Ok(String::new());
            }
        };
        let title = format!("LifeJacket: {} {}", text::label(record), text::subject(record));
        let properties = [
            ("file", Some(record.file.trim_start_matches("./").to_owned())),
            ("line", record.line.map(|line| line.to_string())),
            ("col", record.line.and(record.column).map(|column| column.to_string())),
            ("title", Some(title.trim_end().to_owned())),
        ];
        let mut properties =
            properties.into_iter().filter_map(|(key, value)| Some(format!("{key}={}", property(&value?))));
        Ok(format!("::{level} {}::{}\n", properties.join(","), data(&text::plain(record))))
    }

    fn finish(&mut self, tally: &Tally, ending: Ending) -> io::Result<String> {
        Ok(tally.plain_summary(ending) + "\n")
    }
}

fn data(printable_lines: &str) -> String {
    printable_lines.replace('%', "%25").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(&printable(text)).replace(':', "%3A").replace(',', "%2C")
}

#[cfg(test)]
mod tests {
    use crate::report::samples::{hostile, named, neg_neg, render, with_verdict};
    use crate::report::{Format, Record};
    use crate::verdict::Verdict;

    #[test]
    fn an_annotation_points_at_the_function() {
        let text = render(Format::Github, &[neg_neg()]);
        let start = "::error file=neg_neg.ll,line=3,title=LifeJacket%3A incorrect @src => @tgt::incorrect";
        assert!(text.starts_with(start), "{text}");
        assert!(text.contains("%0A  input   float %25x = -0.0"), "{text}");
    }

    #[test]
    fn results_that_pass_get_no_annotation() {
        let records = [with_verdict(Verdict::Correct), Record { known: true, ..neg_neg() }];
        assert_eq!(render(Format::Github, &records), "2 checked: 1 correct, 1 incorrect (1 known)\n");
    }

    #[test]
    fn users_text_starts_no_command_and_sets_no_property() {
        assert_eq!(render(Format::Github, &[hostile()]).lines().count(), 2);
        let text = render(Format::Github, &[named("a,line=9::b%0A.ll", "f", Verdict::Unknown)]);
        assert!(text.starts_with("::warning file=a%2Cline=9%3A%3Ab%250A.ll,title="), "{text}");
    }
}
