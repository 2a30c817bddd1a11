//! Verdicts on memory and calls against the CPU: both sides are compiled, and run on many layouts of memory.

mod assumptions;
mod generator;

use std::fs;
use std::process::Command;

use fastrand::Rng;
use itertools::Itertools;
use serde_json::Value;

use crate::tools::{self, Pair, Tally, field, scale};
use generator::{DECLARATIONS, Program, mutant};

const PASSES: [&str; 7] = [
    "instcombine<no-verify-fixpoint>",
    "gvn",
    "dse",
    "sroa",
    "early-cse<memssa>",
    "memcpyopt",
    "sroa,gvn,memcpyopt,dse,instcombine<no-verify-fixpoint>",
];

/// For each program, a digest of all that its caller and its callees see.
fn digests(programs: &[Program]) -> Vec<String> {
    let (mut module, mut entries) = (DECLARATIONS.to_owned(), String::new());
    for (n, Program { text, align, is_noalias }) in programs.iter().enumerate() {
        module += &tools::renamed(text, &format!("f{n}"));
        entries += &format!("%entry {{ ptr @f{n}, i32 {align}, i32 {} }}, ", u8::from(*is_noalias));
    }
    let table =
        format!("@entries = constant [{} x %entry] [{entries}%entry zeroinitializer]", programs.len() + 1);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("harness.c"), include_str!("harness.c")).unwrap();
    fs::write(folder.path().join("module.ll"), format!("%entry = type {{ ptr, i32, i32 }}\n{module}{table}"))
        .unwrap();
    let run = |command: &mut Command| {
        let output = tools::output(command.current_dir(&folder));
        assert!(output.status.success(), "{command:?}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    run(Command::new("clang-22").args(["-w", "-O0", "harness.c", "module.ll", "-o", "harness"]));
    run(&mut Command::new(folder.path().join("harness"))).lines().map(str::to_owned).collect()
}

/// The texts, of which the first gets the declarations that all need.
fn declared(texts: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    texts.enumerate().map(|(n, text)| if n == 0 { DECLARATIONS.to_owned() + &text } else { text })
}

fn optimized(passes: &str, sources: &[Program]) -> Vec<String> {
    let outputs = tools::optimized(passes, declared(sources.iter().map(|source| source.text.clone())));
    let function = |text: &String| {
        format!("define i64 @f{}\n}}\n", &text[text.find('(').unwrap()..text.find("\n}").unwrap()])
    };
    outputs.iter().map(function).collect()
}

struct Case {
    pair: Pair,
    /// The target is what `opt` made, unedited.
    is_opts: bool,
    differs: bool,
}

/// Each of some functions against a mutant of its own, what some passes make of it, and a mutant of that.
fn cases(passes: &str, count: usize, random: &mut Rng) -> Vec<Case> {
    let sources: Vec<Program> = (0..count).map(|_| generator::program(random)).collect();
    let mut targets = Vec::new();
    for (n, (plain, improved)) in
        optimized("verify", &sources).into_iter().zip(optimized(passes, &sources)).enumerate()
    {
        targets.extend(mutant(&plain, random).map(|text| (n, text, false)));
        if improved != plain {
            targets.extend(mutant(&improved, random).map(|text| (n, text, false)));
            targets.push((n, improved, true));
        }
    }
    let programs = targets.iter().map(|(n, text, _)| Program { text: text.clone(), ..sources[*n] });
    let digests = digests(&sources.iter().cloned().chain(programs).collect_vec());
    let case = |((n, target, is_opts), digest): ((usize, _, _), &String)| Case {
        pair: Pair { source: sources[n].text.clone(), target },
        is_opts,
        differs: *digest != digests[n],
    };
    targets.into_iter().zip_eq(&digests[count..]).map(case).collect()
}

fn check(cases: &[&Case], options: &[&str]) -> Vec<Value> {
    let sources = declared(cases.iter().map(|case| case.pair.source.clone()));
    let pairs = sources.zip(cases).map(|(source, case)| Pair { source, target: case.pair.target.clone() });
    if cases.is_empty() { Vec::new() } else { tools::check(&pairs.collect_vec(), options) }
}

/// LLVM merges accesses into wider integers, in which one byte of poison spoils the others.
fn spreads_poison(record: &Value) -> bool {
    let is_given = record["counterexample"]["environment"].to_string().contains("poison");
    let spoils =
        record["reason"] == "poison" || field(record, "message").ends_with("and poison in the target");
    is_given && spoils
}

#[test]
fn verdicts_on_memory_and_calls_agree_with_the_cpu() {
    let mut random = Rng::with_seed(1);
    let [mut opts, mut wrong, mut unsearched, mut alike]: [Tally; 4] = Default::default();
    for passes in PASSES.iter().cycle().take(PASSES.len() * scale().div_ceil(30)) {
        let cases = cases(passes, 2 * scale().min(30), &mut random);
        for (case, record) in cases.iter().zip(check(&cases.iter().collect_vec(), &["--timeout=1"])) {
            match (case.is_opts, case.differs) {
                (true, true) => opts.disagree(format!("; {passes} miscompiles\n{}", case.pair.text(0))),
                (true, false) if spreads_poison(&record) => opts.count("spreads poison"),
                (true, false) => opts.forbid("incorrect", &case.pair, &record),
                (false, true) => wrong.forbid("correct", &case.pair, &record),
                (false, false) => alike.count(field(&record, "verdict")),
            }
        }
        // The search hides a false proof by finding the bug first.
        let differing = cases.iter().filter(|case| case.differs).collect_vec();
        for (case, record) in differing.iter().zip(check(&differing, &["--rungs=1,3", "--timeout=0.1"])) {
            unsearched.forbid("correct", &case.pair, &record);
        }
    }
    alike.conclude("memory: mutants that run alike", &[]);
    wrong.conclude("memory: mutants that run differently", &["incorrect"]);
    unsearched.conclude("memory: the same, with the search off", &[]);
    opts.conclude("memory: what opt makes", &["correct"]);
}
