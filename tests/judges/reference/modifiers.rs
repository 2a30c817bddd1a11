//! What fast-math flags and the flushing of subnormals add to an operation.

use super::Operation;
use super::float::{Format, INFINITE, NAN};
use crate::function::{Flushing, Instruction};

/// What works on bits, and so never flushes.
const ON_BITS: [&str; 9] =
    ["fneg", "fabs", "copysign", "bitcast", "is.fpclass", "select", "phi", "freeze", "arithmetic.fence"];

/// The formats of the operands that an operation sees, and of its result. An integer has none.
#[derive(Clone, Copy)]
struct Formats {
    operands: [Option<Format>; 3],
    result: Option<Format>,
}

pub fn around(plain: Operation, instruction: &Instruction, flushing: Flushing) -> Operation {
    let name = instruction.name.as_str();
    let seen = instruction.operands.get(usize::from(name == "select")..).unwrap_or_default();
    let formats = Formats {
        operands: [0, 1, 2].map(|position| Format::of(seen.get(position)?.0)),
        result: Format::of(instruction.ty),
    };
    let has = |flag| instruction.flags.contains(&flag);
    let mut operation = plain;
    if flushing != Flushing::default() && !ON_BITS.contains(&name) {
        let input = move |format: Format, bits| format.flushed(bits, flushing.inputs);
        let output = move |format: Format, bits| format.flushed(bits, flushing.outputs);
        operation = changing(operation, formats, matches!(name, "fcmp" | "canonicalize"), input, output);
    }
    // On these two, `nsz` only frees the choice between opposite zeros.
    if has("nsz") && !matches!(name, "minnum" | "maxnum") {
        operation = changing(operation, formats, false, Format::other_zero, Format::other_zero);
    }
    match if has("nnan") { NAN } else { 0 } | if has("ninf") { INFINITE } else { 0 } {
        0 => operation,
        mask => excluding(operation, formats, mask),
    }
}

/// An operation each of whose float operands and results may be changed, or must be.
fn changing(
    inner: Operation,
    formats: Formats,
    is_forced: bool,
    input: impl Fn(Format, u64) -> u64 + 'static,
    output: impl Fn(Format, u64) -> u64 + 'static,
) -> Operation {
    Box::new(move |arguments, results| {
        let (mut changed, mut changeable) = ([0; 3], 0);
        for (position, &bits) in arguments.iter().enumerate() {
            changed[position] = formats.operands[position].map_or(bits, |format| input(format, bits));
            changeable |= usize::from(changed[position] != bits) << position;
        }
        let first = results.len();
        for chosen in
            (if is_forced { changeable } else { 0 }..=changeable).filter(|set| set & !changeable == 0)
        {
            let mut variant = changed;
            (0..arguments.len())
                .filter(|at| chosen >> at & 1 == 0)
                .for_each(|at| variant[at] = arguments[at]);
            inner(&variant[..arguments.len()], results);
        }
        for position in first..results.len() {
            match formats.result.zip(results[position]).map(|(format, bits)| output(format, bits)) {
                other @ Some(_) if is_forced => results[position] = other,
                other @ Some(_) if other != results[position] => results.push(other),
                _ => {}
            }
        }
    })
}

/// An operation that is poison if the class of an operand or of the result is in the mask.
fn excluding(inner: Operation, formats: Formats, mask: u64) -> Operation {
    let is_excluded =
        move |format: Option<Format>, bits| format.is_some_and(|format| format.class(bits) & mask != 0);
    Box::new(move |arguments, results| {
        if arguments.iter().zip(formats.operands).any(|(&bits, format)| is_excluded(format, bits)) {
            return results.push(None);
        }
        inner(arguments, results);
        results
            .iter_mut()
            .for_each(|result| *result = result.filter(|&bits| !is_excluded(formats.result, bits)));
    })
}
