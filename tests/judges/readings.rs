//! The readings that are not the default, on the pairs that tell each from it.
//!
//! A line `; Given OPTION: VERDICT` in a regression states what the pair below it gives under that option.

use std::fs;
use std::path::Path;

use itertools::Itertools;
use regex::Regex;

use crate::tools::{self, Tally, field};

#[test]
fn each_reading_gives_the_verdicts_that_are_stated_for_it() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/regressions/flags/readings.ll");
    let text = fs::read_to_string(&path).unwrap();
    let (statement, source) =
        (Regex::new(r"(?m)^; Given (\S+): (\w+)").unwrap(), Regex::new(r"@(src\w*)").unwrap());
    let stated = statement.captures_iter(&text).map(|found| {
        let (_, [option, verdict]) = found.extract();
        let (_, [name]) = source.captures_at(&text, found.get(0).unwrap().end()).unwrap().extract();
        (option, (name, verdict))
    });
    let mut tally = Tally::default();
    for (option, pairs) in stated.into_group_map() {
        let records = tools::lifejacket("check", &[&path], &[option, "--timeout=120"]);
        for (name, verdict) in pairs {
            match field(records.iter().find(|record| record["name"] == name).unwrap(), "verdict") {
                found if found == verdict => tally.count(option),
                found => tally.disagree(format!("{name} is {found} with {option}")),
            }
        }
    }
    let options =
        ["--semantics=llvm3.7", "--semantics=llvm23", "--semantics=langref22", "--nan=any", "--undef-inputs"];
    tally.conclude("readings", &options);
}
