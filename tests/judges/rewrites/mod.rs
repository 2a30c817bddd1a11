//! Verdicts under rewrite flags against exact rationals.
//!
//! Both sides of a generated pair are run on a grid. A pair that differs there in a way that `docs/fast-math.md` does
//! not excuse must be neither `relaxed` nor `correct`, and one that only applies a law must not be `incorrect`.

mod exact;
mod generator;
mod program;

use fastrand::Rng;
use generator::{Case, Edit};
use itertools::iproduct;

use crate::tools::{self, Pair, Tally, field, scale};

/// Zeros and poles, a number that absorbs the others, and the two that are no numbers.
const GRID: [f64; 8] = [0.0, 1.0, -1.0, 2.5, -3.0, (1u64 << 60) as f64, f64::INFINITY, f64::NAN];
const FLOATS: [f64; 3] = [1.5, 0.0, -2.0];

fn differs(Case { source, target, .. }: &Case) -> bool {
    let mut points = iproduct!(GRID, GRID, GRID).zip(FLOATS.into_iter().cycle());
    points.any(|((x, y, z), h)| exact::differs(source, target, [x, y, z, h]))
}

#[test]
fn no_unexcused_difference_is_relaxed_and_no_permitted_rewrite_is_refuted() {
    let mut random = Rng::with_seed(1);
    let cases = (0..40 * scale()).map(|_| generator::random(&mut random));
    // An edit that the grid does not show may still be wrong elsewhere.
    let judged = cases
        .map(|case| (differs(&case), case))
        .filter(|(differs, case)| *differs || case.edit == Edit::None);
    let (kinds, pairs): (Vec<_>, Vec<_>) = judged
        .map(|(differs, case)| {
            ((differs, case.edit), Pair { source: case.source.text(), target: case.target.text() })
        })
        .unzip();
    let mut tally = Tally::default();
    for (number, record) in tools::check(&pairs, &["--timeout=5"]).iter().enumerate() {
        let ((differs, edit), verdict) = (kinds[number], field(record, "verdict"));
        tally.count(&format!("{} {verdict}", if differs { "wrong" } else { "permitted" }));
        if if differs { matches!(verdict, "relaxed" | "correct") } else { verdict == "incorrect" } {
            tally.count(&format!("{verdict} with the edit {edit:?}"));
            tally.disagree(format!(
                "; {verdict} with the edit {edit:?}: {}\n{}",
                record["message"],
                pairs[number].text(number)
            ));
        }
    }
    tally.conclude("rewrite flags against rationals", &["permitted relaxed", "wrong incorrect"]);
}
