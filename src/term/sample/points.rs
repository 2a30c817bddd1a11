//! The values and assignments on which a formula is tried.

use fastrand::Rng;

use crate::term::{Assignment, Bits, Dyadic, Rounding, Sort, Term};
use crate::term::{
    all_ones, random_value, reachable, signed, special_floats, special_integers, variables, wrap,
};

/// A special value half of the time, and otherwise a random one.
pub fn value(sort: Sort, random: &mut Rng) -> Bits {
    match sort {
        _ if random.bool() => random_value(sort, random),
        Sort::Float(format) if random.u8(..4) == 0 => {
            let power = random.i64(format.least_exponent()..=format.max_exponent());
            format.with_sign(format.power_of_two(power).unwrap(), random.bool()).into()
        }
        Sort::Float(format) => {
            let specials = special_floats(format);
            let reach = if random.bool() { 14 } else { specials.len() };
            specials[random.usize(..reach)].into()
        }
        Sort::Bits(width) if random.bool() => all_ones(random.u32(..=width)),
        Sort::Bits(width) => random.choice(special_integers(width)).unwrap(),
    }
}

/// Every assignment to the formula's variables if there are at most `exhaustive`, and else `samples` random ones.
/// Those often repeat a value, negate it, or lie next to a constant, as lemmas' premises need.
pub fn assignments<'t>(
    formula: Term<'t>,
    random: &mut Rng,
    exhaustive: usize,
    samples: usize,
) -> impl Iterator<Item = Assignment> + use<'t> {
    let (variables, mut random) = (variables(formula), random.fork());
    let width: u32 = variables.iter().map(|variable| variable.width()).sum();
    let all = 1usize.checked_shl(width).filter(|&count| count <= exhaustive);
    let constants: Vec<(Sort, Bits)> =
        reachable([formula]).iter().filter_map(|term| Some((term.sort(), term.value()?))).collect();
    (0..all.unwrap_or(samples)).map(move |mut index| {
        let (mut point, mut earlier) = (Assignment::default(), constants.clone());
        for &variable in &variables {
            let sort = variable.sort();
            let bits = if all.is_some() {
                let bits = Bits::from(index) & all_ones(sort.width());
                index >>= sort.width();
                bits
            } else {
                let recent =
                    if random.bool() { constants.len().min(earlier.len().saturating_sub(1)) } else { 0 };
                let related = random
                    .choice(&earlier[recent..])
                    .filter(|_| random.bool())
                    .and_then(|(from, bits)| like(*from, bits, sort, &mut random));
                related.unwrap_or_else(|| value(sort, &mut random))
            };
            earlier.push((sort, bits.clone()));
            point.set(variable, bits);
        }
        point
    })
}

/// A value of `sort` that is the given one, its negation or its neighbour.
fn like(from: Sort, bits: &Bits, sort: Sort, random: &mut Rng) -> Option<Bits> {
    let step = *random.choice(&[0, 0, 0, 1, -1])?;
    match (from, sort) {
        (Sort::Float(from), Sort::Float(to)) => {
            let ordinal = to
                .ordinal(Dyadic::of_float(from, bits.try_into().ok()?)?.round(to, Rounding::NearestEven))
                + step;
            Some(to.at_ordinal(if random.u8(..3) == 0 { !ordinal } else { ordinal }).into())
        }
        (Sort::Bits(from), Sort::Bits(to)) => Some(wrap(signed(bits, from) + step, to)),
        _ => None,
    }
}
