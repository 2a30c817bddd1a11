//! Where a pair of terms fails, found by trying every input and every choice.
//!
//! A *row* is a value for each input, as one number with the first input in its lowest bits.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::pair::{Pair, Program};
use crate::term::{Assignment, Bits, Term, reachable};

/// Whether, in each row, the target can do something that the source cannot.
pub fn failures(pair: &Pair<'_>) -> Vec<bool> {
    let (source, target) = (results(pair, &pair.source), results(pair, &pair.target));
    let rows = source.chunks(pair.source.variants()).zip(target.chunks(pair.target.variants()));
    rows.map(|(may, does)| !may.contains(&None) && does.iter().any(|result| !may.contains(result))).collect()
}

pub fn row(pair: &Pair<'_>, point: &Assignment) -> usize {
    let value = |input| usize::try_from(point.evaluate(input)).unwrap();
    pair.inputs.iter().rfold(0, |row, &(_, input)| row << input.width() | value(input))
}

/// The result for each choice in each row, with `None` for poison.
fn results<'t>(pair: &Pair<'t>, program: &Program<'t>) -> Vec<Option<u128>> {
    let choices = program.choices.iter().map(|choice| choice.variable);
    let variables: Vec<Term<'t>> = choices.chain(pair.inputs.iter().map(|&(_, input)| input)).collect();
    let size = 1 << variables.iter().map(|variable| variable.width()).sum::<u32>();
    let (mut columns, mut low) = (FxHashMap::<Term<'t>, Vec<u128>>::default(), 0);
    for variable in variables {
        let mask: usize = (1 << variable.width()) - 1;
        columns.insert(variable, (0..size).map(|point| (point >> low & mask) as u128).collect());
        low += variable.width();
    }
    for term in reachable([program.value, program.poison]).into_iter().filter(|term| !term.is_variable()) {
        let operands: Vec<&[u128]> = term.operands().iter().map(|operand| &columns[operand][..]).collect();
        let column = column(term, &operands, size);
        columns.insert(term, column);
    }
    let lanes = columns[&program.value].iter().zip(&columns[&program.poison]);
    lanes.map(|(&value, &poison)| (poison == 0).then_some(value)).collect()
}

/// A term's value at each point, from those of its operands.
fn column(term: Term<'_>, operands: &[&[u128]], size: usize) -> Vec<u128> {
    let mut values: Vec<u128> = Vec::with_capacity(size);
    for point in 0..size {
        let repeats = point > 0 && operands.iter().all(|operand| operand[point] == operand[point - 1]);
        let compute = || {
            let arguments: SmallVec<[Bits; 3]> =
                operands.iter().map(|operand| operand[point].into()).collect();
            term.apply_to(&arguments).try_into().expect("no term of a pair is wider")
        };
        values.push(if repeats { values[point - 1] } else { compute() });
    }
    values
}
