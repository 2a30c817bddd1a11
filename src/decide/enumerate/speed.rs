//! Measures the batch engine beside the soft-float evaluator, for those who tune it.

use std::fs::File;
use std::hint::black_box;
use std::io::Write;
use std::time::{Duration, Instant};

use super::sweep::Sweep;
use crate::term::Term;

/// Names a file, to which each exhausted enumeration adds a line of JSON.
const VARIABLE: &str = "LIFEJACKET_SPEED_LOG";

/// The evaluator is timed on this many random cases.
const SAMPLES: usize = 20_000;

/// Logs a sweep of `query` that took this long, if a log is wanted.
pub fn log(sweep: &Sweep<'_>, query: Term<'_>, threads: usize, elapsed: Duration) {
    let Some(path) = std::env::var_os(VARIABLE) else { return };
    let mut random = fastrand::Rng::with_seed(0);
    let points: Vec<_> = (0..SAMPLES).map(|_| sweep.point(random.u64(..))).collect();
    let start = Instant::now();
    for point in &points {
        black_box(point.holds(query));
    }
    let evaluator = start.elapsed().as_nanos() as f64 / SAMPLES as f64;
    let engine = elapsed.as_nanos() as f64 / sweep.cases() as f64;
    let line = serde_json::json!({
        "version": 1,
        "cases": sweep.cases(),
        "threads": threads,
        "seconds": elapsed.as_secs_f64(),
        "estimated_seconds": sweep.cost().estimated_seconds(),
        "engine_ns": engine,
        "evaluator_ns": evaluator,
        "ratio": evaluator / engine,
    });
    let file = File::options().create(true).append(true).open(&path);
    if let Err(error) = file.and_then(|mut file| file.write_all(format!("{line}\n").as_bytes())) {
        eprintln!("warning: cannot write {}, which {VARIABLE} names: {error}", path.display());
    }
}
