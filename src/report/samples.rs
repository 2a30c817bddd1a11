//! Records for the tests of every format.

use serde_json::{Value, json};

use super::{Format, Record, Reporter, Settings};
use crate::report::Outcome;
use crate::verdict::Verdict;

pub fn render(format: Format, records: &[Record]) -> String {
    render_with(format, Settings::default(), records)
}

pub fn render_with(format: Format, settings: Settings, records: &[Record]) -> String {
    let mut out = Vec::new();
    let mut reporter = Reporter::new(format, &mut out).with(settings);
    records.iter().for_each(|record| reporter.record(record).unwrap());
    reporter.finish().unwrap();
    String::from_utf8(out).unwrap()
}

pub fn named(file: &str, name: &str, verdict: Verdict) -> Record {
    Record::new(file, Some(name.to_owned()), Outcome::new(verdict))
}

pub fn with_verdict(verdict: Verdict) -> Record {
    named("a.ll", "f", verdict)
}

/// One record of each kind, as JSON results that were written when the format was new.
pub fn gallery() -> Vec<Record> {
    serde_json::from_str(include_str!("samples.json")).unwrap()
}

pub fn neg_neg() -> Record {
    gallery().remove(0)
}

/// An incorrect result that has every field, with each string trying to be more than text.
pub fn hostile() -> Record {
    let mut fields = serde_json::Map::new();
    for record in gallery().iter().rev() {
        fields.extend(json!(record).as_object().unwrap().clone());
    }
    fields.retain(|field, _| !["expected", "known", "skipped"].contains(&field.as_str()));
    let mut record = Value::Object(fields);
    spoil(&mut record);
    serde_json::from_value(record).unwrap()
}

fn spoil(value: &mut Value) {
    match value {
        Value::String(text) => {
            *text += "\x1b[2J\r\n::error::\"'></pre><img src=x>]]>&\0\u{9b}\u{ffff}\u{202e}"
        }
        Value::Array(items) => items.iter_mut().for_each(spoil),
        Value::Object(fields) => {
            let free =
                fields.iter_mut().filter(|(field, _)| !["verdict", "method"].contains(&field.as_str()));
            free.for_each(|(_, value)| spoil(value));
        }
        Value::Null | Value::Bool(_) | Value::Number(_) => {}
    }
}
