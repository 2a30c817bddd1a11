//! Operations that move values: `select` and the vector instructions.

use super::context::ValueOps;
use crate::semantics::{Choices, Lane, Path, Value, lanewise};
use crate::term::Term;

/// The index as an integer wide enough for any lane's number.
fn position(index: Lane<'_>) -> Term<'_> {
    index.value.unsigned_to(index.value.width().max(32))
}

fn is_outside<'t>(index: Lane<'t>, vector: &[Lane<'t>]) -> Term<'t> {
    position(index).int(vector.len()).ule(position(index))
}

/// An index that is out of range gives poison (LangRef, "'extractelement' Instruction" and "'insertelement'
/// Instruction").
pub fn indexed<'t>(path: &mut Path<'t>, lane: Lane<'t>, index: Lane<'t>, outside: Term<'t>) -> Lane<'t> {
    path.poison_if(lane.inheriting(&[index]), outside, "the index of {} is out of range")
}

pub fn extract_element<'t>(path: &mut Path<'t>, vector: &[Lane<'t>], index: Lane<'t>) -> Lane<'t> {
    let choose =
        |chosen, (number, &lane): (usize, _)| Lane::select(position(index).equals(number), lane, chosen);
    let lane = match position(index).small_value() {
        Some(number) => vector[number.min(vector.len() as u128 - 1) as usize],
        None => vector.iter().enumerate().skip(1).fold(vector[0], choose),
    };
    indexed(path, lane, index, is_outside(index, vector))
}

pub fn insert_element<'t>(path: &mut Path<'t>, operands: &[Value<'t>]) -> Value<'t> {
    let (vector, element, index) = (&operands[0], operands[1][0], operands[2][0]);
    let outside = is_outside(index, vector);
    let insert = |(number, &lane): (usize, &Lane<'t>)| {
        indexed(path, Lane::select(position(index).equals(number), element, lane), index, outside)
    };
    vector.iter().enumerate().map(insert).collect()
}

/// `lanes` are those of both operands. Each copy of an undef lane is undef by itself (LangRef, "'shufflevector'
/// Instruction").
pub fn shuffle<'t>(choices: &mut Choices<'t>, lanes: &[Lane<'t>], mask: &[Option<u32>]) -> Value<'t> {
    let mut taken = vec![false; lanes.len()];
    let take = |entry: &Option<u32>| match entry.map(|number| number as usize) {
        Some(number) if std::mem::replace(&mut taken[number], true) => choices.reread(lanes[number]),
        Some(number) => lanes[number],
        None => Lane::poison(lanes[0].value.terms(), lanes[0].value.sort()),
    };
    mask.iter().map(take).collect()
}

impl<'t> ValueOps<'_, 't> {
    /// Poison on the arm that is not taken does not count (LangRef, "'select' Instruction"). The operands are the
    /// condition, which is a scalar or has a lane for each, and the two arms.
    pub fn select(&mut self, operands: &[Value<'t>]) -> Value<'t> {
        if operands[1].is_empty() {
            return Vec::new();
        }
        lanewise(operands, |lanes| {
            self.passed_through(Lane::select(lanes[0].value, lanes[1], lanes[2]).inheriting(&lanes[..1]))
        })
    }
}
