//! SARIF 2.1.0, which code-scanning services and editors read.

use std::io;

use serde_json::{Value, json};

use super::render::Render;
use super::settings::Ending;
use super::tally::Standing;
use super::{Record, Tally, printable, text};

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

const RULES: [(&str, &str); 6] = [
    ("incorrect", "The target does something that the source cannot"),
    ("unexpected", "The verdict is not the one that the EXPECT comment names"),
    ("error", "The input could not be read or checked"),
    ("unsupported", "The pair uses something that has no model"),
    ("unknown", "The rewrite was neither proved nor refuted"),
    ("warning", "The rewrite holds, with a warning"),
];

#[derive(Default)]
pub(super) struct Sarif {
    results: Vec<Value>,
}

impl Render for Sarif {
    fn record(&mut self, record: &Record) -> io::Result<String> {
        self.results.extend(result(record));
        Ok(String::new())
    }

    fn finish(&mut self, _: &Tally, ending: Ending) -> io::Result<String> {
        let rules = RULES.map(|(id, meaning)| json!({"id": id, "shortDescription": {"text": meaning}}));
        let driver = json!({"name": "LifeJacket", "version": env!("CARGO_PKG_VERSION"), "rules": rules});
        let run = json!({
            "tool": {"driver": driver},
            "invocations": [{"executionSuccessful": ending == Ending::Complete}],
            "columnKind": "unicodeCodePoints",
            "results": self.results,
        });
        let log = json!({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]});
        Ok(serde_json::to_string_pretty(&log)? + "\n")
    }
}

fn result(record: &Record) -> Option<Value> {
    let (rule, level) = match Standing::without_baseline(record) {
        Standing::Incorrect | Standing::Error => (record.outcome.verdict.name(), "error"),
        Standing::Unexpected => ("unexpected", "error"),
        Standing::Undecided => (record.outcome.verdict.name(), "warning"),
        Standing::Holds if !record.outcome.warnings.is_empty() => ("warning", "warning"),
        Standing::Holds | Standing::Known | Standing::Expected | Standing::Skipped => return None,
    };
    let mut result = json!({
        "ruleId": rule,
        "level": level,
        "message": {"text": message(&text::plain(record))},
        "locations": [location(record)],
    });
    if Standing::of(record) == Standing::Known {
        // Some services ignore suppressions, and would fail a check on the level alone.
        result["level"] = json!("note");
        result["suppressions"] = json!([{"kind": "external", "justification": "The baseline lists it."}]);
    }
    Some(result)
}

fn location(record: &Record) -> Value {
    let mut location = json!({"physicalLocation": {"artifactLocation": {"uri": uri(&record.file)}}});
    if let Some(line) = record.line {
        let region = &mut location["physicalLocation"]["region"];
        region["startLine"] = json!(line.max(1));
        if let Some(column) = record.column {
            region["startColumn"] = json!(column.max(1));
        }
    }
    if let Some(name) = &record.name {
        location["logicalLocations"] = json!([{"name": printable(name), "kind": "function"}]);
    }
    location
}

/// In a SARIF message, braces make a placeholder and `[text](target)` a link.
fn message(text: &str) -> String {
    let text = text.replace('{', "{{").replace('}', "}}");
    if !text.contains("](") {
        return text;
    }
    text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]")
}

fn uri(path: &str) -> String {
    let mut uri = String::from(if path.starts_with('/') { "file://" } else { "" });
    for byte in path.strip_prefix("./").map_or(path, |rest| rest.trim_start_matches('/')).bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(char::from(byte));
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Format;
    use crate::report::samples::{neg_neg, render, with_verdict};
    use crate::verdict::Verdict;

    fn results(records: &[Record]) -> Vec<Value> {
        let log: Value = serde_json::from_str(&render(Format::Sarif, records)).unwrap();
        log["runs"][0]["results"].as_array().unwrap().clone()
    }

    #[test]
    fn a_result_points_at_the_function() {
        assert_eq!(
            results(&[neg_neg()])[0]["locations"][0]["physicalLocation"],
            json!({"artifactLocation": {"uri": "neg_neg.ll"}, "region": {"startLine": 3}})
        );
    }

    #[test]
    fn each_finding_has_a_declared_rule() {
        let results = results(&Verdict::ALL.map(with_verdict));
        assert_eq!(results.len(), 4);
        assert!(results.iter().all(|result| RULES.iter().any(|(id, _)| result["ruleId"] == *id)));
    }

    #[test]
    fn a_known_finding_is_suppressed() {
        let result = &results(&[Record { known: true, ..neg_neg() }])[0];
        assert_eq!(result["level"], "note");
        assert_eq!(result["suppressions"][0]["kind"], "external");
    }

    #[test]
    fn a_path_gains_no_scheme_query_or_fragment() {
        assert_eq!(uri("./x:é #1?.ll"), "x%3A%C3%A9%20%231%3F.ll");
        assert_eq!(uri("/tmp/100%.ll"), "file:///tmp/100%25.ll");
    }

    #[test]
    fn a_message_gains_no_link_or_placeholder() {
        assert_eq!(message("[2 x float] {0}"), "[2 x float] {{0}}");
        assert_eq!(message("[here](there)"), r"\[here\](there)");
    }
}
