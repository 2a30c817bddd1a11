//! Reading the bits of one type as another.

use crate::ir::Type;
use crate::semantics::{Choices, Lane, Path, Result, Value, leaves, sort_of};
use crate::term::{Format, Sort};
use crate::verdict::Reason;

/// The lane of this sort that has the bits of an integer lane, as `bitcast` and `load` read them.
pub fn load_bits<'t>(path: &mut Path<'t>, bits: Lane<'t>, sort: Sort) -> Lane<'t> {
    if sort != Sort::Float(Format::Extended) {
        return Lane::from_bits(bits.value, sort).inheriting(&[bits]);
    }
    let odd = bits.value.bit(63).same(bits.value.extract(64, 15).equals(0));
    path.cut_off_if(
        odd & !bits.poison,
        Reason::X86Fp80,
        "an x86_fp80 can have an encoding that is not canonical",
    );
    Lane::from_bits(bits.value.extract(64, 16).concat(bits.value.extract(0, 63)), sort).inheriting(&[bits])
}

/// As a store and a load would convert, so that a result lane is poison if any lane that it overlaps is (LangRef,
/// "'bitcast .. to' Instruction").
pub fn bitcast<'t>(
    path: &mut Path<'t>,
    choices: &mut Choices<'t>,
    big_endian: bool,
    value: &[Lane<'t>],
    ty: &Type,
) -> Result<Value<'t>> {
    let (count, sort) = (leaves(ty)?.len(), sort_of(ty.scalar())?);
    if value.len() == count && value[0].value.sort() == sort {
        return Ok(value.to_vec());
    }
    for &lane in value.iter().filter(|lane| lane.value.sort() == Sort::Float(Format::Extended)) {
        let is_undef = choices.undef_reaches(lane);
        path.cut_off_if(
            is_undef,
            Reason::X86Fp80,
            "an undef x86_fp80 can have an encoding that is not canonical",
        );
    }
    let mut pieces: Vec<Lane<'t>> =
        value.iter().map(|&lane| Lane::new(lane.stored_bits()).inheriting(&[lane])).collect();
    if big_endian {
        pieces.reverse();
    }
    let from = pieces[0].value.width();
    let to = from * pieces.len() as u32 / count as u32;
    let mut lanes = Vec::new();
    for start in (0..count as u32).map(|position| position * to) {
        let overlapping = &pieces[(start / from) as usize..=((start + to - 1) / from) as usize];
        let joined = overlapping[1..].iter().fold(overlapping[0].value, |low, piece| piece.value.concat(low));
        let lane = load_bits(path, Lane::new(joined.extract(start % from, to)).inheriting(overlapping), sort);
        lanes.push(lane);
    }
    if big_endian {
        lanes.reverse();
    }
    Ok(lanes)
}
