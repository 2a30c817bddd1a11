//! Random points, shaped so as to reach the places where roundings differ.

use fastrand::Rng;

use super::pool::{Pool, SIMPLEST};
use crate::term::{Format, Sort};

/// Conversions to integers overflow at these powers of two.
const INTEGER_ORDERS: [i64; 8] = [7, 8, 15, 16, 31, 32, 63, 64];

/// Draws the values of one point.
pub struct Point {
    /// Only ordinary values with all digits random. Most faults of double rounding show on no others.
    is_plain: bool,
    /// Out of four: how often a value comes from the pool.
    specialness: u8,
    previous: Option<(Sort, u128)>,
}

impl Point {
    /// `plain_share` is out of eight.
    pub fn new(plain_share: u8, random: &mut Rng) -> Self {
        let dice = random.u8(..40);
        Self { is_plain: dice % 8 < plain_share, specialness: dice / 8, previous: None }
    }

    pub fn value(&mut self, pool: &Pool, random: &mut Rng) -> u128 {
        let sort = pool.sort;
        if self.is_plain {
            return plain(sort, random);
        }
        let value = match self.previous {
            Some((last, value)) if last == sort && random.u8(..4) == 0 => related(sort, value, random),
            _ if random.u8(..4) < self.specialness => from_pool(pool, random),
            _ => match sort {
                Sort::Float(format) => float(format, exponent(format, random), random),
                Sort::Bits(width) => integer(width.min(128), random),
            },
        };
        self.previous = Some((sort, value));
        value
    }
}

fn ones(width: u32) -> u128 {
    u128::MAX.unbounded_shr(128u32.saturating_sub(width))
}

fn pick<T: Copy>(values: &[T], random: &mut Rng) -> T {
    values[random.usize(..values.len())]
}

fn plain(sort: Sort, random: &mut Rng) -> u128 {
    let digits = random.u128(..);
    match sort {
        Sort::Bits(width) => digits & ones(width),
        Sort::Float(format) => {
            let sign = if digits >> 125 == 0 { format.sign_bit() } else { 0 };
            sign | (format.one() - 2 * format.min_normal() + (digits & ones(format.fraction_bits() + 3)))
        }
    }
}

fn from_pool(pool: &Pool, random: &mut Rng) -> u128 {
    let reach =
        pick(&[pool.listed().min(SIMPLEST), pool.listed(), pool.values.len(), pool.values.len()], random);
    let value = pick(&pool.values[..reach], random);
    match random.u8(..8) {
        0..=2 => neighbour(pool.sort, value, random),
        3 => opposite(pool.sort, value),
        _ => value,
    }
}

/// Often the very next value, and otherwise at a distance of a random size.
fn neighbour(sort: Sort, value: u128, random: &mut Rng) -> u128 {
    let size = if random.bool() { 1 } else { random.u32(1..=sort.width().min(64)) };
    let distance = 1 + (u128::from(random.u64(..)) & ones(size));
    (if random.bool() { value.wrapping_add(distance) } else { value.wrapping_sub(distance) })
        & ones(sort.width())
}

fn opposite(sort: Sort, value: u128) -> u128 {
    match sort {
        Sort::Float(format) => value ^ format.sign_bit(),
        Sort::Bits(width) => value.wrapping_neg() & ones(width),
    }
}

/// A value that equals or cancels another, lies on a tie when added to it, or takes a product to the range's ends.
fn related(sort: Sort, value: u128, random: &mut Rng) -> u128 {
    match (random.u8(..8), sort) {
        (0 | 1, _) => value,
        (2 | 3, _) => opposite(sort, value),
        (4, _) => neighbour(sort, opposite(sort, value), random),
        (5, _) | (_, Sort::Bits(_)) => neighbour(sort, value, random),
        (_, Sort::Float(format)) => {
            let own = (format.magnitude(value) >> format.fraction_bits()) as i64 - format.max_exponent();
            let (below, end) = (own - i64::from(format.precision()), range_end(format, random));
            float(format, pick(&[below, below, end - own, own - end], random) + random.i64(-1..=1), random)
        }
    }
}

/// An exponent at which the format overflows, or one among its subnormal values.
fn range_end(format: Format, random: &mut Rng) -> i64 {
    let subnormal = random.i64(format.least_exponent()..=format.min_exponent());
    pick(&[format.max_exponent(), format.min_exponent(), format.least_exponent(), subnormal], random)
}

fn exponent(format: Format, random: &mut Rng) -> i64 {
    let (jitter, near) = (random.i64(-1..=1), i64::from(format.precision()) + 12);
    match random.u8(..16) {
        0..=2 => range_end(format, random) + jitter,
        3 => range_end(format, random) / 2 + jitter,
        4 | 5 => {
            let other = pick(&Format::REAL, random);
            range_end(if format.contains(other) { other } else { format }, random) + jitter
        }
        6 => pick(&INTEGER_ORDERS, random) + jitter,
        7 | 8 => random.i64(format.min_exponent()..=format.max_exponent()),
        9..=11 => random.i64(-near..=near),
        _ => random.i64(-2..=4),
    }
}

/// A finite float of either sign, with the exponent nearest to this one.
fn float(format: Format, exponent: i64, random: &mut Rng) -> u128 {
    let exponent = exponent.clamp(format.least_exponent(), format.max_exponent());
    let lost = (format.min_exponent() - exponent).max(0) as u32;
    let binades = (exponent - format.min_exponent()).max(0) as u128;
    let magnitude = (binades << format.fraction_bits()) + digits(format.precision() - lost, random);
    if random.bool() { magnitude } else { magnitude | format.sign_bit() }
}

fn integer(width: u32, random: &mut Rng) -> u128 {
    let size = if random.u8(..4) == 0 { width - random.u32(..2) } else { random.u32(1..=width) };
    let magnitude = digits(size, random);
    if random.u8(..4) == 0 { magnitude.wrapping_neg() & ones(width) } else { magnitude }
}

/// A number of exactly `size` bits. It often has few significant ones, or is on or next to a rounding tie.
fn digits(size: u32, random: &mut Rng) -> u128 {
    let bits = random.u128(..) & ones(size) | 1 << (size - 1);
    let kept = match random.u8(..4) {
        0 => random.u32(1..=3),
        1 => random.u32(1..=size),
        _ => pick(&Format::REAL, random).precision(),
    };
    let tail = ones(size.saturating_sub(kept));
    let (head, half) = (bits & !tail, tail ^ tail >> 1);
    let shaped = match random.u8(..10) {
        0 | 1 => 0,
        2 => 1,
        3 => tail,
        4 => half,
        5 => half | 1,
        6 => half.wrapping_sub(1),
        7 => half | 1 << random.u32(..size),
        _ => bits,
    };
    head | shaped & tail
}
