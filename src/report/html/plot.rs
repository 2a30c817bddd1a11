//! Both sides' error against its percentile, as SVG.

use itertools::Itertools;

use crate::verdict::Accuracy;

const WIDTH: f64 = 560.0;
const HEIGHT: f64 = 220.0;
const LEFT: f64 = 56.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 30.0;
const BOTTOM: f64 = HEIGHT - 38.0;

/// The foot of the axis is a hundredth of an ULP, and smaller errors are drawn there.
const LOWEST_DECADE: i32 = -2;

/// Larger errors, which mean that no digit is right, are drawn at the top.
const HIGHEST_DECADE: i32 = 36;

const MOST_GRID_LINES: usize = 6;

/// A logarithmic axis, which ends at this power of ten.
#[derive(Clone, Copy)]
struct Axis(i32);

impl Axis {
    fn holding(accuracy: &Accuracy) -> Self {
        let errors = accuracy.source.quantiles.iter().chain(&accuracy.target.quantiles);
        let worst = errors.copied().fold(1.0, f64::max);
        Self((worst.log10().ceil() as i32).min(HIGHEST_DECADE))
    }

    fn y(self, error: f64) -> f64 {
        let (lowest, highest) = (f64::from(LOWEST_DECADE), f64::from(self.0));
        let decade = if error.is_nan() { highest } else { error.abs().log10().clamp(lowest, highest) };
        BOTTOM - (decade - lowest) / (highest - lowest) * (BOTTOM - TOP)
    }

    fn grid(self) -> String {
        let step = (self.0.abs_diff(LOWEST_DECADE) as usize).div_ceil(MOST_GRID_LINES);
        let lines = (LOWEST_DECADE..=self.0).step_by(step).map(|decade| {
            let error = 10f64.powi(decade);
            let label = match decade {
                LOWEST_DECADE => format!("≤ {error:.2}"),
                -1 => format!("{error:.1}"),
                0..=4 => format!("{error:.0}"),
                _ => format!("1e{decade}"),
            };
            let y = self.y(error);
            format!(r#"<path class="grid" d="M{LEFT} {y:.1}H{RIGHT}"/>"#)
                + &text(LEFT - 8.0, y + 4.0, "end", &label)
        });
        lines.collect()
    }

    fn curve(self, side: &str, quantiles: &[f64]) -> String {
        let last = quantiles.len().saturating_sub(1).max(1) as f64;
        let points = quantiles.iter().enumerate();
        let points = points.map(|(at, &error)| format!("{:.1},{:.1}", x(at as f64 / last), self.y(error)));
        format!(r#"<polyline class="{side}" points="{}"/>"#, points.format(" "))
    }
}

fn x(share: f64) -> f64 {
    LEFT + share * (RIGHT - LEFT)
}

fn text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{text}</text>"#)
}

fn key(side: &str, x: f64) -> String {
    format!(r#"<path class="{side}" d="M{x} 12h20"/>"#) + &text(x + 26.0, 16.0, "start", side)
}

pub(super) fn figure(accuracy: &Accuracy) -> String {
    let axis = Axis::holding(accuracy);
    let ticks = [0.0, 25.0, 50.0, 75.0, 100.0]
        .map(|at| text(x(at / 100.0), BOTTOM + 16.0, "middle", &at.to_string()));
    let parts = [
        text(LEFT, 16.0, "start", "error in ULPs (an estimate)"),
        text(x(0.5), HEIGHT - 4.0, "middle", "percentile of the samples"),
        ticks.concat(),
        axis.grid(),
        key("source", RIGHT - 150.0),
        key("target", RIGHT - 66.0),
        axis.curve("source", &accuracy.source.quantiles),
        axis.curve("target", &accuracy.target.quantiles),
    ];
    let label = "The error of source and target by percentile";
    format!(r#"<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{label}">{}</svg>"#, parts.concat())
}
