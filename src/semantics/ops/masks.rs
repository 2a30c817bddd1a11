//! The intrinsics that make a mask of a fixed vector, or pick lanes by one.

use crate::semantics::{Choices, Lane, Path, Result, Value, refuse};
use crate::term::{Term, Terms};
use crate::verdict::Reason;

/// Each lane's number, truncated (LangRef, "'llvm.stepvector' Intrinsic").
pub fn steps(terms: &Terms, len: usize, width: u32) -> Value<'_> {
    (0..len).map(|number| Lane::new(terms.integer(width, number))).collect()
}

/// Whether `base` plus each lane's number is below `limit`, with no wrapping (LangRef,
/// "'llvm.get.active.lane.mask.*' Intrinsics").
pub fn active_lanes<'t>(base: Lane<'t>, limit: Lane<'t>, len: usize) -> Value<'t> {
    let [first, end] = [base, limit].map(|lane| lane.value.unsigned_to(lane.value.width().max(32) + 1));
    (0..len)
        .map(|number| Lane::new((first + first.int(number)).ult(end)).inheriting(&[base, limit]))
        .collect()
}

/// The number of the first lane that is not zero, or else `length`, which is by default that of the vector (LangRef,
/// "'llvm.experimental.cttz.elts' Intrinsic").
pub fn first_nonzero<'t>(
    path: &mut Path<'t>,
    lanes: &[Lane<'t>],
    length: Option<Term<'t>>,
    none_is_poison: Lane<'t>,
    width: u32,
) -> Result<Lane<'t>> {
    if lanes.len().checked_shr(width).is_some_and(|high| high != 0) {
        return refuse("a count of lanes that may not fit its type");
    }
    let terms = none_is_poison.value.terms();
    let length = length.map_or(terms.integer(width, lanes.len()), |length| length.unsigned_to(width));
    let count = (lanes.iter().enumerate().rev())
        .fold(length, |later, (number, lane)| lane.value.equals(0).ite(later, length.int(number)));
    let has_none = terms.all(lanes.iter().map(|lane| lane.value.equals(0)));
    Ok(path.poison_if(
        Lane::new(count).inheriting(lanes),
        none_is_poison.value & has_none,
        "{} sees only zeros",
    ))
}

/// The operands are the data, the mask, and the result for when no lane is on (LangRef,
/// "'llvm.experimental.vector.extract.last.active' Intrinsic").
pub fn last_active<'t>(operands: &[Value<'t>]) -> Lane<'t> {
    let lanes = operands[0].iter().zip(&operands[1]);
    lanes
        .fold(operands[2][0], |earlier, (&lane, on)| Lane::select(on.value, lane, earlier))
        .inheriting(&operands[1])
}

/// Whether each lane of the first operand is on in the third, and is among the lanes of the second (LangRef,
/// "'llvm.experimental.vector.match.*' Intrinsic").
pub fn matches<'t>(choices: &mut Choices<'t>, operands: &[Value<'t>]) -> Value<'t> {
    let search = |(&lane, &on): (&Lane<'t>, &Lane<'t>)| {
        let needles: Value<'t> = operands[1].iter().map(|&needle| choices.reread(needle)).collect();
        let terms = on.value.terms();
        let found = Lane::new(terms.any(needles.iter().map(|needle| needle.value.same(lane.value))));
        let found = found.inheriting(&needles).inheriting(&[lane]);
        Lane::select(on.value, found, Lane::new(terms.boolean(false))).inheriting(&[on])
    };
    operands[0].iter().zip(&operands[2]).map(search).collect()
}

/// The lanes of the first operand that are on in the second, and then the rest of the third (LangRef,
/// "'llvm.experimental.vector.compress.*' Intrinsics").
pub fn compress<'t>(path: &mut Path<'t>, choices: &mut Choices<'t>, operands: &[Value<'t>]) -> Value<'t> {
    let (mask, mut result) = (&operands[1], operands[2].clone());
    let terms = mask[0].value.terms();
    let is_undef = terms.any(mask.iter().map(|&on| choices.undef_reaches(on)));
    path.cut_off_if(is_undef, Reason::Call, "a vector is compressed by a mask that is undef");
    let mut filled = terms.integer(16, 0);
    for (position, (&lane, on)) in operands[0].iter().zip(mask).enumerate() {
        for (number, slot) in result[..=position].iter_mut().enumerate() {
            *slot = Lane::select(on.value & filled.equals(number), lane, *slot);
        }
        filled = filled + on.value.unsigned_to(16);
    }
    result.into_iter().map(|lane| lane.inheriting(mask)).collect()
}
