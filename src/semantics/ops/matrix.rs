//! The intrinsics that take fixed vectors as wholes: parts of vectors, interleaving, and matrices.

use super::context::ValueOps;
use super::integer::int_binary;
use crate::ir::{FloatOp, IntFlags, IntOp, Intrinsic, Type};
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

impl<'t> ValueOps<'_, 't> {
    /// Moves or multiplies lanes (LangRef, "Vector Reduction Intrinsics" and "Matrix Intrinsics"). Gives nothing if
    /// an index is out of range. Scalable vectors have been refused.
    pub fn on_whole_vectors(
        &mut self,
        intrinsic: &Intrinsic,
        operands: &[Value<'t>],
        ty: &Type,
    ) -> Option<Value<'t>> {
        let constant =
            |position: usize| usize::try_from(operands.get(position)?.first()?.value.small_value()?).ok();
        let lanes = match intrinsic {
            Intrinsic::VectorReverse => operands[0].iter().rev().copied().collect(),
            Intrinsic::VectorExtract => operands[0].get(constant(1)?..)?.get(..fixed_length(ty)?)?.to_vec(),
            Intrinsic::VectorInsert => {
                let mut whole = operands[0].clone();
                whole.get_mut(constant(2)?..)?.get_mut(..operands[1].len())?.copy_from_slice(&operands[1]);
                whole
            }
            Intrinsic::VectorSpliceLeft | Intrinsic::VectorSpliceRight => {
                let (len, by) = (operands[0].len(), constant(2)?);
                let start = if *intrinsic == Intrinsic::VectorSpliceLeft { by } else { len.checked_sub(by)? };
                operands[..2].concat().get(start..)?.get(..len)?.to_vec()
            }
            Intrinsic::MatrixTranspose => transposed(&operands[0], constant(1)?),
            Intrinsic::MatrixMultiply => {
                return Some(self.matrix_product(&operands[0], &operands[1], constant(2)?, constant(3)?));
            }
            Intrinsic::VectorInterleave(_) => transposed(&operands.concat(), operands[0].len()),
            &Intrinsic::VectorDeinterleave(factor) => transposed(&operands[0], factor),
            _ => return None,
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
            self.path.assume(Assumption::MatrixSumsInOrder);
        }
        let left = transposed(left, rows);
        let pairs = right.chunks(inner).flat_map(|column| left.chunks(inner).map(move |row| (row, column)));
        pairs.map(|(row, column)| self.dot_product(row, column)).collect()
    }

    fn dot_product(&mut self, row: &[Lane<'t>], column: &[Lane<'t>]) -> Lane<'t> {
        let mut total = None;
        for (&a, &b) in row.iter().zip(column) {
            // Each element is used several times, so an undef one is undef anew.
            let factors = [self.choices.reread(a), self.choices.reread(b)];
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
            self.float_binary(float, &inputs)
        } else {
            int_binary(self.path, int, IntFlags::default(), &inputs)
        }
    }
}
