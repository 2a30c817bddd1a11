//! Verdicts on memory, calls, promises and loops against a second interpreter, which is written from the LangRef.
//!
//! Each side runs in many *worlds*, which fix the arguments, the memory and what unknown callees do. Where a function
//! has a choice, or the LangRef is unclear, a run is bounded: from above it allows all that any reading allows, and
//! from below only what every reading does.
//!
//! | Verdict | Is a disagreement if |
//! |---|---|
//! | `correct`, `relaxed` | In some world that `assumes` allows, the target from below does what the source from above cannot |
//! | `incorrect` | Each edit is one that refines any function |
//! | `incorrect` | The worlds are all the inputs there are, and in each the source from below allows the target from above |
//! | `error` | Always |
//!
//! `LIFEJACKET_FAILURES` names a folder, in which each pair with a disagreement is left as a file to check.

mod access;
mod builder;
mod callees;
mod campaign;
mod edit;
mod frames;
mod generator;
mod machine;
mod print;
mod program;
mod promise;
mod refinement;
mod scalar;
mod sites;
mod state;
mod value;
mod world;

use std::env;
use std::path::PathBuf;

use crate::tools::scale;
use campaign::Campaign;

#[test]
fn verdicts_on_the_whole_language_agree_with_a_second_interpreter() {
    let mut campaign = Campaign::default();
    campaign.run(0..200 * scale() as u64, env::var_os("LIFEJACKET_FAILURES").map(PathBuf::from).as_deref());
    let needed = ["wrong, incorrect", "right by construction, correct", "right on all inputs, correct"];
    campaign.searched.conclude("language: all rungs", &needed);
    campaign.unsearched.conclude("language: refuted pairs, with the search off", &[]);
}
