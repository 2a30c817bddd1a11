//! Finds the operands at which an operation crosses a value that matters to a query.

use dashu_int::IBig;

use crate::term::{Bits, Sort, Term, signed, wrap};

/// The values of an operation's sort at which a query's truth is likely to change: its constants, and the edges of classes.
pub fn landmarks(operation: Term<'_>, all: &[Term<'_>]) -> Vec<Bits> {
    let Sort::Float(format) = operation.sort() else {
        return all
            .iter()
            .filter(|term| term.sort() == operation.sort())
            .filter_map(|term| term.value())
            .collect();
    };
    let constants =
        all.iter().filter(|term| term.sort() == operation.sort()).filter_map(|term| term.small_value());
    let magnitudes =
        constants.chain([0, format.min_normal(), format.infinity()]).filter(|&bits| !format.is_nan(bits));
    magnitudes.flat_map(|bits| [bits, bits ^ format.sign_bit()]).map(Bits::from).collect()
}

/// A value's position in the order of its sort. Integers are signed.
pub fn ordinal(sort: Sort, bits: &Bits) -> IBig {
    match sort {
        Sort::Bits(width) => signed(bits, width),
        Sort::Float(format) => format.ordinal(bits.try_into().unwrap_or(0)).into(),
    }
}

fn at_ordinal(sort: Sort, ordinal: IBig) -> Bits {
    match sort {
        Sort::Bits(width) => wrap(ordinal, width),
        Sort::Float(format) => format.at_ordinal(ordinal.try_into().unwrap_or(0)).into(),
    }
}

/// Operands on both sides of where the operation reaches and passes `level`, as one of them varies but keeps its sign.
pub fn crossings(operation: Term<'_>, varied: Term<'_>, values: &[Bits], level: &IBig) -> Vec<Vec<Bits>> {
    let (sort, operands) = (varied.sort(), operation.operands());
    let with = |position: &IBig| -> Vec<Bits> {
        let value = |(operand, value): (&Term<'_>, &Bits)| {
            if operand.id() == varied.id() { at_ordinal(sort, position.clone()) } else { value.clone() }
        };
        operands.iter().zip(values).map(value).collect()
    };
    let greatest: IBig = match sort {
        Sort::Bits(width) => (IBig::ONE << (width as usize - 1)) - 1,
        Sort::Float(format) => format.largest().into(),
    };
    let own = operands
        .iter()
        .position(|operand| operand.id() == varied.id())
        .map_or(IBig::ZERO, |at| ordinal(sort, &values[at]));
    let ends = if own < IBig::ZERO { [!greatest, IBig::NEG_ONE] } else { [IBig::ZERO, greatest] };
    let mut points = Vec::new();
    for level in [level.clone(), level + 1] {
        let reaches =
            |position: &IBig| ordinal(operation.sort(), &operation.apply_to(&with(position))) >= level;
        let [mut low, mut high] = ends.clone();
        let at_low = reaches(&low);
        while at_low != reaches(&high) && &high - &low > IBig::ONE {
            let middle = (&low + &high) >> 1;
            let end = if reaches(&middle) == at_low { &mut low } else { &mut high };
            *end = middle;
        }
        points.extend([with(&low), with(&high)]);
    }
    itertools::Itertools::unique(points.into_iter()).collect()
}
