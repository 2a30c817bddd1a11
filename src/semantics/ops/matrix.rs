//! The intrinsics that take fixed vectors as wholes: parts of vectors, interleaving, and matrices.

use super::Control;
use crate::ir::{Call, FloatOp, IntFlags, IntOp, Type};
use crate::semantics::encoder::Encoder;
use crate::semantics::{Lane, Value};
use crate::verdict::Assumption;

/// The length of a vector type, unless it is scalable.
fn fixed_length(ty: &Type) -> Option<usize> {
    let Type::Vector { len, scalable: false, .. } = ty else { return None };
    Some(*len as usize)
}

/// A matrix that is stored column by column, with its rows and columns exchanged.
fn transposed<'t>(lanes: &[Lane<'t>], rows: usize) -> Value<'t> {
    (0..rows).flat_map(|row| lanes.iter().skip(row).step_by(rows).copied()).collect()
}

impl<'t> Encoder<'t> {
    /// The result of `llvm.` and then `name`, if it is one of these.
    pub fn on_whole_vectors(
        &mut self,
        name: &str,
        call: &Call,
        operands: &[Value<'t>],
        ty: &Type,
    ) -> Option<Value<'t>> {
        let mut types = call.arguments.iter().map(|argument| &argument.ty).chain([ty]);
        if types.any(|ty| matches!(ty, Type::Vector { scalable: true, .. })) {
            return None;
        }
        let constant =
            |position: usize| usize::try_from(operands.get(position)?.first()?.value.small_value()?).ok();
        let lanes = match name {
            "vector.extract" => operands[0].get(constant(1)?..)?.get(..fixed_length(ty)?)?.to_vec(),
            "vector.insert" => {
                let mut whole = operands[0].clone();
                whole.get_mut(constant(2)?..)?.get_mut(..operands[1].len())?.copy_from_slice(&operands[1]);
                whole
            }
            "vector.splice.left" | "vector.splice.right" => {
                let (len, by) = (operands[0].len(), constant(2)?);
                let start = if name.ends_with("left") { by } else { len.checked_sub(by)? };
                operands[..2].concat().get(start..)?.get(..len)?.to_vec()
            }
            "matrix.transpose" => transposed(&operands[0], constant(1)?),
            "matrix.multiply" => {
                return Some(self.matrix_product(&operands[0], &operands[1], constant(2)?, constant(3)?));
            }
            _ if name.starts_with("vector.interleave") => transposed(&operands.concat(), operands[0].len()),
            _ => transposed(operands.first()?, name.strip_prefix("vector.deinterleave")?.parse().ok()?),
        };
        Some(lanes.into_iter().map(|lane| self.passed_through(lane)).collect())
    }

    /// `left` has `rows` rows and `right` has `inner`.
    fn matrix_product(
        &mut self,
        left: &[Lane<'t>],
        right: &[Lane<'t>],
        rows: usize,
        inner: usize,
    ) -> Value<'t> {
        if left[0].value.is_float() && inner > 1 {
            self.assume(Assumption::MatrixSumsInOrder);
        }
        let left = transposed(left, rows);
        let pairs = right.chunks(inner).flat_map(|column| left.chunks(inner).map(move |row| (row, column)));
        pairs.map(|(row, column)| self.dot_product(row, column)).collect()
    }

    fn dot_product(&mut self, row: &[Lane<'t>], column: &[Lane<'t>]) -> Lane<'t> {
        let mut total = None;
        for (&a, &b) in row.iter().zip(column) {
            // Each element is used several times, so an undef one is undef anew.
            let factors = [self.reread(a), self.reread(b)];
            let product = self.of_either_kind(FloatOp::Mul, IntOp::Mul, factors);
            total =
                Some(total.map_or(product, |total| {
                    self.of_either_kind(FloatOp::Add, IntOp::Add, [total, product])
                }));
        }
        total.expect("the verifier demands positive dimensions")
    }

    fn of_either_kind(&mut self, float: FloatOp, int: IntOp, inputs: [Lane<'t>; 2]) -> Lane<'t> {
        if inputs[0].value.is_float() {
            self.float_binary(float, &inputs, Control::DEFAULT)
        } else {
            self.int_binary(int, IntFlags::default(), &inputs)
        }
    }
}
