//! Entry points for the fuzz targets in `fuzz/`: each of our own parsers, on any bytes. None may panic or hang.

use std::time::Duration;

use crate::input::{self, lit};
use crate::llvm::later;
use crate::passes::Tools;
use crate::report::{self, Baseline};

fn with_text(bytes: &[u8], parse: impl FnOnce(&str)) {
    if let Ok(text) = input::text::decode(bytes) {
        parse(&text);
    }
}

pub fn alive(bytes: &[u8]) {
    with_text(bytes, |text| drop(input::alive::expand(text)));
}

pub fn template(bytes: &[u8]) {
    with_text(bytes, |text| drop((input::template::is_template(text), input::template::expand(text))));
}

/// `RUN:` and `CHECK` lines. A run that needs an `opt` binary is read but not rebuilt.
pub fn lit(bytes: &[u8]) {
    let tools = Tools { opt: None, limit: Duration::from_secs(1) };
    with_text(bytes, |text| {
        drop((lit::runs(text, &tools), lit::checks_by_function(text)));
        for checked in lit::checked(text, &tools).into_iter().filter_map(|entry| entry.work.ok()) {
            let arguments = checked.pipeline.to_string();
            if arguments.starts_with("-passes=") && !arguments.contains(' ') {
                drop(checked.rebuild(text, &tools, |_| true));
            }
        }
    });
}

pub fn later(bytes: &[u8]) {
    with_text(bytes, |text| drop(later::parse(text)));
}

/// Baselines, and the JSON results that `report` reads.
pub fn baseline(bytes: &[u8]) {
    if let Ok(text) = input::text::decode_json(bytes) {
        drop((Baseline::parse("baseline".as_ref(), &text), report::merge([("results", &text)])));
    }
}
