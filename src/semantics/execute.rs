//! Reads an instruction's operands and hands it to its family of operations.

use super::behaviour::Step;
use super::control::Frame;
use super::encoder::Encoder;
use super::error::{Result, refuse};
use super::ops::{Control, bitcast, extract_element, icmp, insert_element, int_binary, load_bits, shuffle};
use super::reading::{Release, Side};
use super::scalable::chunk_len;
use super::value::{Lane, Value, lanewise, leaves, sort_of};
use crate::ir::{self, CastOp, Constant, FastMath, Instruction, InstructionId, Operand, Operation, Type};
use crate::term::Term;

impl<'t> Encoder<'t> {
    /// Makes an instruction the current one.
    pub fn begin(&mut self, id: InstructionId, instruction: &'t Instruction) -> Result<()> {
        self.focus(if instruction.name.is_empty() { &instruction.text } else { &instruction.name });
        self.flags = instruction.fast_math;
        if self.world.reading.release == Release::Llvm37
            && !(self.side == Side::Source && self.is_returned(id))
        {
            self.flags = self.flags - FastMath::NSZ;
        }
        self.vet_metadata(instruction)
    }

    fn is_returned(&self, id: InstructionId) -> bool {
        self.stack.function().instructions.iter().any(|instruction| {
            matches!(&instruction.operation, Operation::Return(Some(operand)) if operand.value == ir::Value::Instruction(id))
        })
    }

    /// Applies the instruction's metadata to its result, and records the step.
    pub fn end(
        &mut self,
        instruction: &'t Instruction,
        reached: Term<'t>,
        value: Value<'t>,
    ) -> Result<Value<'t>> {
        let value = self.apply_metadata(instruction, value)?;
        self.steps.push(Step { instruction, reached, value: value.clone() });
        Ok(value)
    }

    pub fn operand(&mut self, frame: &mut Frame<'t>, operand: &'t Operand) -> Result<Value<'t>> {
        match &operand.value {
            ir::Value::Argument(position) => self.read_argument(frame, *position),
            ir::Value::Instruction(id) => self.read_result(frame, *id),
            ir::Value::Constant(constant) => self.constant(frame, constant, &operand.ty),
            ir::Value::Metadata(_) => Ok(Vec::new()),
        }
    }

    /// Each lane of `undef` is chosen apart (LangRef, "Constants").
    fn constant(&mut self, frame: &mut Frame<'t>, constant: &'t Constant, ty: &Type) -> Result<Value<'t>> {
        let sorts = || leaves(ty)?.into_iter().map(sort_of).collect::<Result<Vec<_>>>();
        Ok(match constant {
            Constant::Bits(bits) => {
                let width = if let Type::Float(kind) = ty { kind.bits() } else { sort_of(ty)?.width() };
                vec![load_bits(
                    &mut self.path,
                    Lane::new(self.terms.integer(width, bits.clone())),
                    sort_of(ty)?,
                )]
            }
            Constant::Zero => sorts()?.into_iter().map(|sort| Lane::zero(self.terms, sort)).collect(),
            Constant::Poison => sorts()?.into_iter().map(|sort| Lane::poison(self.terms, sort)).collect(),
            Constant::Undef => sorts()?.into_iter().map(|sort| self.choices.undef(sort)).collect(),
            Constant::Aggregate(members) => {
                leaves(ty)?;
                let mut lanes = Vec::new();
                for (position, member) in members.iter().enumerate() {
                    lanes.extend(self.constant(frame, member, member_type(ty, position))?);
                }
                lanes
            }
            Constant::Splat(element) => {
                let lane = self.constant(frame, element, ty.scalar())?[0];
                leaves(ty)?.iter().map(|_| self.choices.reread(lane)).collect()
            }
            Constant::Expression(operation) => {
                let flags = std::mem::take(&mut self.flags);
                let value = self.execute(frame, operation, ty)?;
                self.flags = flags;
                value
            }
            Constant::Global(name) => vec![self.memory_ops().global(name, ty)?],
            Constant::Other(name) => return refuse(name),
        })
    }

    /// The result, of type `ty`, of any operation but a phi or a terminator.
    pub fn execute(
        &mut self,
        frame: &mut Frame<'t>,
        operation: &'t Operation,
        ty: &Type,
    ) -> Result<Value<'t>> {
        let mut read = |operands: &[&'t Operand]| -> Result<Vec<Value<'t>>> {
            operands.iter().map(|operand| self.operand(frame, operand)).collect()
        };
        Ok(match operation {
            Operation::FNeg(a) => {
                let operands = read(&[a])?;
                lanewise(&operands, |lanes| self.value_ops().fneg(lanes[0]))
            }
            Operation::Float(op, a, b) => {
                let operands = read(&[a, b])?;
                lanewise(&operands, |lanes| self.value_ops().float_binary(*op, lanes, Control::DEFAULT))
            }
            Operation::FCmp(predicate, a, b) => {
                let operands = read(&[a, b])?;
                lanewise(&operands, |lanes| self.value_ops().fcmp(*predicate, lanes))
            }
            Operation::Int(op, flags, a, b) => {
                let operands = read(&[a, b])?;
                lanewise(&operands, |lanes| int_binary(&mut self.path, *op, *flags, lanes))
            }
            Operation::ICmp(predicate, flags, a, b) if matches!(a.ty.scalar(), Type::Pointer { .. }) => {
                let operands = read(&[a, b])?;
                let compare =
                    |(&x, &y)| self.memory_ops().compare_pointers(*predicate, *flags, &[x, y], a.ty.scalar());
                operands[0].iter().zip(&operands[1]).map(compare).collect::<Result<_>>()?
            }
            Operation::ICmp(predicate, flags, a, b) => {
                let operands = read(&[a, b])?;
                lanewise(&operands, |lanes| icmp(&mut self.path, *predicate, *flags, lanes))
            }
            Operation::Cast(CastOp::Bitcast, _, a) => {
                let operands = read(&[a])?;
                bitcast(&mut self.path, &mut self.choices, self.unit.target.big_endian, &operands[0], ty)?
            }
            Operation::Cast(CastOp::PtrToInt, _, a) => {
                let (operands, width) = (read(&[a])?, sort_of(ty.scalar())?.width());
                lanewise(&operands, |lanes| self.memory_ops().pointer_to_int(lanes[0], width))
            }
            Operation::Cast(CastOp::IntToPtr, _, a) => {
                let operands = read(&[a])?;
                operands[0]
                    .iter()
                    .map(|&lane| self.memory_ops().int_to_pointer(lane, ty))
                    .collect::<Result<_>>()?
            }
            Operation::Cast(op, flags, a) => {
                let operands = read(&[a])?;
                self.value_ops().cast(*op, *flags, &operands, ty, Control::DEFAULT)?
            }
            Operation::Select { condition, then, otherwise } => {
                let operands = read(&[condition, then, otherwise])?;
                self.value_ops().select(&operands)
            }
            Operation::Freeze(a) => {
                let operands = read(&[a])?;
                self.choices.freeze(&operands[0])
            }
            Operation::ExtractElement { vector, index } => {
                let operands = read(&[vector, index])?;
                vec![match chunk_len(&vector.ty) {
                    Some(_) => self.chunks.extract(
                        &mut self.path,
                        self.stack.function(),
                        &operands[0],
                        operands[1][0],
                    ),
                    None => extract_element(&mut self.path, &operands[0], operands[1][0]),
                }]
            }
            Operation::InsertElement { vector, element, index } => {
                let operands = read(&[vector, element, index])?;
                match chunk_len(ty) {
                    Some(_) => self.chunks.insert(
                        &mut self.path,
                        self.stack.function(),
                        &operands[0],
                        operands[1][0],
                        operands[2][0],
                    ),
                    None => insert_element(&mut self.path, &operands[0], operands[1][0], operands[2][0]),
                }
            }
            Operation::Shuffle { left, right, mask } => {
                let lanes = read(&[left, right])?.concat();
                // The mask of a scalable vector is all zero or all poison.
                shuffle(&mut self.choices, &lanes, &mask.repeat(if chunk_len(ty).is_some() { 2 } else { 1 }))
            }
            Operation::ExtractValue { aggregate, path } => {
                read(&[aggregate])?[0][span(&aggregate.ty, path)?].to_vec()
            }
            Operation::InsertValue { aggregate, element, path } => {
                let mut operands = read(&[element, aggregate])?;
                let mut whole = operands.swap_remove(1);
                whole[span(&aggregate.ty, path)?].copy_from_slice(&operands[0]);
                whole
            }
            Operation::Call(call) => self.call(frame, call, ty)?,
            Operation::Alloca { count, .. } => {
                let count = read(&[count])?[0][0];
                vec![self.memory_ops().alloca(operation, count, ty)?]
            }
            Operation::Load { pointer, .. } => {
                let operands = read(&[pointer])?;
                self.access(operation, &operands, ty)?
            }
            Operation::Store { pointer, value, .. } | Operation::AtomicRmw { pointer, value, .. } => {
                let operands = read(&[pointer, value])?;
                self.access(operation, &operands, ty)?
            }
            Operation::CmpXchg { .. } | Operation::Fence { .. } => self.access(operation, &[], ty)?,
            Operation::Gep(gep) => {
                let operands = read(&gep_operands(gep))?;
                self.memory_ops().gep(gep, &operands, ty)?
            }
            Operation::Other(name) => return refuse(name),
            Operation::Phi(_)
            | Operation::Return(_)
            | Operation::Jump(_)
            | Operation::Branch { .. }
            | Operation::Switch { .. }
            | Operation::Unreachable => unreachable!("`control` runs phis and terminators"),
        })
    }
}

fn gep_operands(gep: &ir::Gep) -> Vec<&Operand> {
    let indices = gep.steps.iter().filter_map(|step| match step {
        ir::GepStep::Index { index, .. } => Some(index),
        ir::GepStep::Offset(_) => None,
    });
    [&gep.base].into_iter().chain(indices).collect()
}

fn member_type(ty: &Type, position: usize) -> &Type {
    match ty {
        Type::Struct { fields, .. } => &fields[position].ty,
        Type::Vector { element, .. } | Type::Array { element, .. } => element,
        scalar => scalar,
    }
}

/// The lanes of an aggregate that belong to the member at the end of a path.
fn span(mut ty: &Type, path: &[u32]) -> Result<std::ops::Range<usize>> {
    let mut start = 0;
    for &step in path {
        for earlier in 0..step as usize {
            start += leaves(member_type(ty, earlier))?.len();
        }
        ty = member_type(ty, step as usize);
    }
    Ok(start..start + leaves(ty)?.len())
}
