//! Makes pairs, gets the command's verdicts on them, and holds each against the runs.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use itertools::Itertools;
use serde_json::Value;

use super::edit::{self, Edit};
use super::program::Pair;
use super::refinement::{self, Assumed, Finding};
use super::{generator, print};
use crate::tools::{self, Tally, field};

/// So many pairs go into one file.
const BATCH: usize = 250;

struct Case {
    /// It is all that the case depends on.
    seed: u64,
    pair: Pair,
    edits: Vec<Edit>,
    /// The edits lead from the target to the source.
    is_reversed: bool,
    finding: Finding,
}

impl Case {
    fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        loop {
            let (mut source, callees) = generator::source(random);
            if !callees.iter().chain([&source]).all(|function| function.is_valid()) {
                continue;
            }
            let mut target = source.clone();
            let count = 1 + usize::from(random.u8(..4) == 0);
            let edits = (0..count).map(|_| edit::edit(&mut target, random)).collect();
            let is_reversed = random.u8(..5) == 0;
            if is_reversed {
                std::mem::swap(&mut source, &mut target);
            }
            if source == target || !refinement::is_ever_defined(&callees, &source, random) {
                continue;
            }
            let pair = Pair { callees, source, target };
            let finding = refinement::judge(&pair, Assumed::default(), seed);
            let case = Self { seed, pair, edits, is_reversed, finding };
            let is_telling = match case.finding {
                // No verdict could be a disagreement on another pair that runs alike.
                _ if case.is_legal() => true,
                Finding::Alike => false,
                Finding::Refines | Finding::Differs { is_obvious: true, .. } => random.u8(..3) == 0,
                Finding::Differs { .. } => true,
            };
            if is_telling {
                return case;
            }
        }
    }

    fn is_legal(&self) -> bool {
        !self.is_reversed && self.edits.iter().all(|edit| edit.is_legal)
    }

    fn class(&self) -> &'static str {
        match self.finding {
            Finding::Differs { .. } => "wrong",
            Finding::Refines => "right on all inputs",
            Finding::Alike => "right by construction",
        }
    }

    /// What is wrong with a verdict.
    fn objection(&self, record: &Value) -> Option<String> {
        let (verdict, message) = (field(record, "verdict"), field(record, "message"));
        let describe = |finding: &Finding| match finding {
            Finding::Differs { what, world, .. } => Some(format!("{verdict}, but {what}\n; given {world}")),
            _ => None,
        };
        match (verdict, &self.finding) {
            ("error", _) => Some(format!("error: {} {message}", field(record, "reason"))),
            ("correct" | "relaxed", Finding::Differs { .. }) => {
                describe(&refinement::judge(&self.pair, assumed(record), self.seed))
            }
            ("incorrect", Finding::Refines | Finding::Alike) => {
                Some(format!("incorrect, but it is {}: {message}", self.class()))
            }
            _ => None,
        }
    }
}

/// No world breaks the other assumptions, but that on `errno`, which a pair here can only break in plain sight.
fn assumed(record: &Value) -> Assumed {
    let assumes = record["assumes"].to_string();
    Assumed {
        allocas_are_written_first: assumes.contains("before it has written it"),
        pointers_are_their_addresses: assumes.contains("alike if their addresses are"),
    }
}

#[derive(Default)]
pub struct Campaign {
    pub searched: Tally,
    pub unsearched: Tally,
}

impl Campaign {
    /// Judges the pair of each seed. Those with a disagreement are also written to the folder.
    pub fn run(&mut self, seeds: impl Iterator<Item = u64>, folder: Option<&Path>) {
        for seeds in &seeds.chunks(BATCH) {
            let cases = seeds.map(Case::new).collect_vec();
            let records = judge(&cases.iter().collect_vec(), &["--timeout=1"], &mut self.searched, folder);
            // The search hides a false proof by finding the bug first. The solver is slow, so only some go to it.
            let is_hidden = |(case, record): &(&Case, &Value)| {
                matches!(case.finding, Finding::Differs { .. })
                    && record["method"] == "search"
                    && case.seed % 4 == 0
            };
            let hidden = cases.iter().zip(&records).filter(is_hidden).map(|(case, _)| case).collect_vec();
            judge(&hidden, &["--timeout=1", "--rungs=1,3"], &mut self.unsearched, folder);
        }
    }
}

fn judge(cases: &[&Case], options: &[&str], tally: &mut Tally, folder: Option<&Path>) -> Vec<Value> {
    if cases.is_empty() {
        return Vec::new();
    }
    let file = tempfile::Builder::new().suffix(".ll").tempfile().unwrap();
    let pairs = cases.iter().enumerate().map(|(number, case)| print::pair(&case.pair, number));
    fs::write(&file, pairs.collect::<String>() + print::PRELUDE).unwrap();
    let records = tools::lifejacket("check", &[file.path()], options);
    let names = records.iter().map(|record| field(record, "name"));
    assert!(names.eq((0..cases.len()).map(|number| format!("src{number}"))), "{}", records[0]);
    for (case, record) in cases.iter().zip(&records) {
        tally.count(&format!("{}, {}", case.class(), field(record, "verdict")));
        let Some(objection) = case.objection(record) else { continue };
        let (seed, edits) = (case.seed, case.edits.iter().map(|edit| edit.name).join(", "));
        let (reversed, options) = (if case.is_reversed { ", in reverse" } else { "" }, options.join(" "));
        let text = format!(
            "; {objection}\n; seed {seed}: {edits}{reversed}; {options}\n{}",
            print::pair(&case.pair, 0)
        );
        if let Some(folder) = folder {
            fs::write(folder.join(format!("{seed}.ll")), text.clone() + print::PRELUDE).unwrap();
        }
        tally.disagree(text);
    }
    records
}

#[test]
fn the_judge_refutes_neither_a_legal_edit_nor_a_function_against_itself() {
    for mut case in (0..150 * tools::scale() as u64).map(Case::new) {
        if !case.is_legal() {
            case.pair.source = case.pair.target.clone();
            case.finding = refinement::judge(&case.pair, Assumed::default(), case.seed);
        }
        if let Finding::Differs { what, world, .. } = case.finding {
            panic!("seed {}: {what}, given {world}\n{}", case.seed, print::pair(&case.pair, 0));
        }
    }
}
