//! Verdicts on loops and branches against `lli`, at trip counts far beyond the unrolling.
//!
//! A generated program has one behaviour on each input, up to the bits of NaNs, and so has what `opt` makes of it.
//! So a target that is seen to do anything else is wrong.

mod machine;
mod mutation;
mod program;

use fastrand::Rng;
use itertools::izip;
use regex::Regex;

use crate::tools::{self, Pair, Tally, scale};

/// The others are run on what the first leaves.
const PASSES: [&str; 11] = [
    "sroa",
    "instcombine<no-verify-fixpoint>",
    "instcombine<no-verify-fixpoint>,simplifycfg",
    "simplifycfg",
    "early-cse",
    "gvn",
    "loop-mssa(licm)",
    "loop(loop-rotate)",
    "loop(indvars)",
    "sccp,correlated-propagation,adce",
    "reassociate,sink,jump-threading",
];
const MUTANTS: usize = 8;

/// What the passes make of each function, without its references to the rest of the module.
fn optimized(passes: &str, functions: &[String]) -> Vec<String> {
    let (name, references) = (Regex::new(r"@f\d+\(").unwrap(), Regex::new(r" #\d+|, !\S+ !\d+").unwrap());
    let standalone = |text: &String| {
        let function = name.replace(text.split_once("\n}").unwrap().0, "@f(");
        format!("define {}\n}}\n", references.replace_all(&function, ""))
    };
    tools::optimized(&format!("{passes},instnamer"), functions.iter().cloned())
        .iter()
        .map(standalone)
        .collect()
}

enum Origin {
    Pass,
    /// A pass's work undone, or a mutant.
    Edit,
}

/// What the passes do, the same in reverse, and mutants of their input and of their result.
fn cases(passes: &str, sources: &[String], random: &mut Rng) -> Vec<(Pair, Origin)> {
    let mut cases = Vec::new();
    let pair = |source: &str, target: &str| Pair { source: source.to_owned(), target: target.to_owned() };
    for (before, after) in sources.iter().zip(&optimized(passes, sources)) {
        if before != after {
            cases.extend([(pair(before, after), Origin::Pass), (pair(after, before), Origin::Edit)]);
        }
        let originals = [after, before].into_iter().cycle().take(MUTANTS);
        cases.extend(originals.map(|it| (pair(before, &mutation::mutant(it, random)), Origin::Edit)));
    }
    cases
}

/// The programs are dealt out to the passes in turn.
fn all_cases(count: usize, random: &mut Rng) -> Vec<(Pair, Origin)> {
    let mut all = Vec::new();
    for (turn, passes) in PASSES.into_iter().enumerate().take(count) {
        let programs: Vec<_> = (turn..count).step_by(PASSES.len()).map(|_| program::random(random)).collect();
        let sources = optimized(if passes == "sroa" { "verify" } else { "sroa" }, &programs);
        all.extend(cases(passes, &sources, random));
    }
    all
}

/// The right pairs, which a pass made, and the wrong ones, which are seen to differ.
fn judged(cases: Vec<(Pair, Origin)>) -> [Vec<Pair>; 2] {
    let (pairs, origins): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    let [mut right, mut wrong] = [Vec::new(), Vec::new()];
    for (differs, origin, pair) in izip!(machine::differences(&pairs), origins, pairs) {
        match (origin, differs) {
            (Origin::Pass, false) => right.push(pair),
            (Origin::Pass, true) => panic!("opt changed what a function does:\n{}", pair.text(0)),
            (Origin::Edit, true) => wrong.push(pair),
            // It may still be wrong on other inputs.
            (Origin::Edit, false) => {}
        }
    }
    [right, wrong]
}

fn tally(pairs: &[Pair], rungs: &str, forbidden: &str) -> Tally {
    let mut tally = Tally::default();
    for (pair, record) in pairs.iter().zip(tools::check(pairs, &["--rungs", rungs, "--timeout=1"])) {
        // The runs do not see the bits of a NaN, and LLVM 22 does break the rules for them.
        if record["reason"] == "nan-bits" {
            tally.count("nan-bits");
        } else {
            tally.forbid(forbidden, pair, &record);
        }
    }
    tally
}

#[test]
fn no_pair_that_runs_differently_is_proved_and_no_pass_is_refuted() {
    let [right, wrong] = judged(all_cases(3 * scale(), &mut Rng::with_seed(1)));
    for rungs in ["1,2,3,4,5", "1,3"] {
        tally(&wrong, rungs, "correct").conclude(&format!("wrong loops, with rungs {rungs}"), &["unknown"]);
        tally(&right, rungs, "incorrect")
            .conclude(&format!("loops after a pass, with rungs {rungs}"), &["correct"]);
    }
}
