//! The values that a formula suggests for its variables.

use fastrand::Rng;
use itertools::Itertools;

use crate::term::{Bits, Dyadic, Format, Rounding, Sort, Term};
use crate::term::{random_value, special_floats, special_integers, wrap};

const MAX_CONSTANTS: usize = 16;

/// How many constants are combined with each other.
const MAX_COMBINED: usize = 6;

/// The constants' values come after this many of the special ones, so that a small grid reaches both.
pub const SIMPLEST: usize = 14;

/// The numbers in a formula, floats first.
pub struct Constants {
    written: Vec<Dyadic>,
    /// The values for which one operation with a constant gives another constant, or leaves a format's range.
    computed: Vec<Dyadic>,
}

impl Constants {
    pub fn new(terms: &[Term<'_>], is_thorough: bool) -> Self {
        let constants = || terms.iter().filter(|term| term.is_constant() && term.sort() != Sort::BOOL);
        let floats = constants().filter(|term| term.is_float());
        let floats = floats.filter_map(|term| Dyadic::of_float(term.format(), term.small_value()?));
        let integers = constants().filter(|term| !term.is_float()).filter_map(|term| term.signed_value());
        let numbers = floats.chain(integers.map(Dyadic::integer)).filter(|number| !number.is_zero());
        let written: Vec<Dyadic> = numbers.take(MAX_CONSTANTS).collect();
        let formats = terms.iter().filter(|term| term.is_float()).map(|term| term.format()).unique();
        let computed = if is_thorough { combined(&written, formats) } else { Vec::new() };
        Self { written, computed }
    }
}

fn combined(written: &[Dyadic], formats: impl Iterator<Item = Format>) -> Vec<Dyadic> {
    let (written, one) = (&written[..written.len().min(MAX_COMBINED)], Dyadic::integer(1));
    let edges = formats.flat_map(|format| {
        [0, format.max_exponent() + 1, format.min_exponent(), format.least_exponent() - 1]
    });
    let results: Vec<Dyadic> =
        edges.unique().map(|exponent| one.scaled(exponent)).chain(written.to_vec()).collect();
    let mut values = Vec::new();
    for result in &results {
        values.extend([result.clone(), result.sqrt(), result.times(result)]);
        for operand in written {
            let opposite = operand.times(&Dyadic::integer(-1));
            values.extend([result.plus(operand), result.plus(&opposite)]);
            values.extend([result.times(operand), result.over(operand), operand.over(result)]);
        }
    }
    values
}

/// The values worth trying for a sort.
pub struct Pool {
    pub sort: Sort,
    /// The special values and the written constants with their neighbours, and then the computed ones.
    pub values: Vec<u128>,
    listed: usize,
    /// For an integer of more than 128 bits, the values, of which `values` has only the positions.
    wide: Vec<Bits>,
}

impl Pool {
    pub fn new(sort: Sort, constants: &Constants) -> Self {
        match sort {
            Sort::Float(format) => {
                let ordinal = |number: &Dyadic| format.ordinal(number.round(format, Rounding::NearestEven));
                let near = constants.written.iter().map(ordinal).flat_map(|at| [at, !at, at - 1, at + 1]);
                let computed =
                    constants.computed.iter().map(|number| number.round(format, Rounding::NearestEven));
                let (values, listed) =
                    arrange(special_floats(format), near.map(|at| format.at_ordinal(at)), computed);
                Self { sort, values, listed, wide: Vec::new() }
            }
            Sort::Bits(width) => {
                let fitting =
                    |number: &Dyadic| (number.order() <= i64::from(width)).then(|| number.truncated());
                let near = constants.written.iter().filter_map(fitting);
                let near = near.flat_map(|value| [-&value, &value - 1, &value + 1, value]);
                let computed = constants.computed.iter().filter_map(fitting).map(|value| wrap(value, width));
                let (wide, listed) =
                    arrange(special_integers(width), near.map(|value| wrap(value, width)), computed);
                if width > 128 {
                    return Self { sort, values: (0..wide.len() as u128).collect(), listed, wide };
                }
                Self {
                    sort,
                    values: wide.iter().flat_map(u128::try_from).collect(),
                    listed,
                    wide: Vec::new(),
                }
            }
        }
    }

    /// How many of the values are not computed ones.
    pub fn listed(&self) -> usize {
        self.listed
    }

    /// Whether the values are too wide to be their own codes.
    pub fn is_coded(&self) -> bool {
        !self.wide.is_empty()
    }

    /// The value that a code stands for. A wide one's code is its position, or else the seed that draws it.
    pub fn bits(&self, code: u128) -> Bits {
        if !self.is_coded() {
            return code.into();
        }
        let listed = usize::try_from(code).ok().and_then(|position| self.wide.get(position)).cloned();
        listed.unwrap_or_else(|| random_value(self.sort, &mut Rng::with_seed(code as u64)))
    }
}

/// Puts the values in order, each once, and tells how many come before the computed ones.
fn arrange<T: Clone + PartialEq>(
    special: Vec<T>,
    near: impl Iterator<Item = T>,
    computed: impl Iterator<Item = T>,
) -> (Vec<T>, usize) {
    let (simplest, others) = special.split_at(special.len().min(SIMPLEST));
    let mut values = Vec::with_capacity(2 * special.len());
    let add = |values: &mut Vec<T>, value| {
        if !values.contains(&value) {
            values.push(value);
        }
    };
    simplest
        .iter()
        .cloned()
        .chain(near.interleave(others.iter().cloned()))
        .for_each(|value| add(&mut values, value));
    let listed = values.len();
    computed.for_each(|value| add(&mut values, value));
    (values, listed)
}
