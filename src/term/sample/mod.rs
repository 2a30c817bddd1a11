//! For tests: random terms, and the points at which to try them.

mod claims;
mod hybrid;
mod points;
mod shape;

pub use claims::{Depth, check_briefly, check_shapes};
pub use hybrid::Stock;
pub use points::{assignments, value};
pub use shape::Sampler;

use super::Format;

pub const TINY_FORMATS: [Format; 2] = [Format::E4M3, Format::E5M2];
pub const REAL_FORMATS: [Format; 6] = Format::REAL;

/// How many times the usual work a seeded test does. Long runs set `LIFEJACKET_SOAK`.
pub fn scale() -> usize {
    std::env::var("LIFEJACKET_SOAK").ok().and_then(|factor| factor.parse().ok()).unwrap_or(1)
}
