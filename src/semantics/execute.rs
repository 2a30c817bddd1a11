//! Reads an instruction's operands and hands it to its family of operations.

use super::behaviour::Step;
use super::control::Frame;
use super::encoder::Encoder;
use super::memory::size_of;
use super::ops::{bitcast, extract_element, icmp, insert_element, int_binary, load_bits, shuffle};
use super::scalable::chunk_len;
use super::{Lane, Release, Result, Scope, Side, Value, lanewise, leaves, refuse, sort_of};
use crate::ir::{self, CastOp, Constant, FastMath, Instruction, InstructionId, Operand, Operation, Type};
use crate::term::Term;
use crate::verdict::Reason;

impl<'t> Encoder<'t> {
    /// Makes an instruction the current one.
    pub fn begin(&mut self, id: InstructionId, instruction: &'t Instruction) -> Result<()> {
        self.focus(if instruction.name.is_empty() { &instruction.text } else { &instruction.name });
        self.flags = instruction.fast_math;
        if self.world.reading.release == Release::Llvm37
            && !(self.side == Side::Source && self.is_returned(id))
        {
            self.flags -= FastMath::NSZ;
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
        let value = self.end_accesses(instruction, value)?;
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
                let bits = Lane::new(self.terms.integer(width, bits.clone()));
                vec![load_bits(&mut self.path, bits, sort_of(ty)?)]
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

    /// The LangRef does not say whether an access of no bytes needs a pointer into an object.
    fn doubt_empty_access(&mut self, operation: &Operation, result: &Type) {
        let ty = match operation {
            Operation::Load { .. } => result,
            Operation::Store { value, .. } => &value.ty,
            _ => return,
        };
        if self.side == Side::Target && size_of(ty) == Ok(0) {
            let (always, message) = (self.terms.boolean(true), "an access of no bytes may need no object");
            self.path.overapproximate_if(always, Scope::Everything, Reason::Memory, message);
        }
    }

    /// A scalar operand of a vector `getelementptr` is a splat, so each lane is a use of its own.
    fn broadcast(&mut self, value: &[Lane<'t>], count: usize) -> Value<'t> {
        let mut lanes = value.to_vec();
        lanes.resize_with(count, || self.choices.reread(value[0]));
        lanes
    }

    /// The result, of type `ty`, of any operation but a phi or a terminator.
    pub fn execute(
        &mut self,
        frame: &mut Frame<'t>,
        operation: &'t Operation,
        ty: &Type,
    ) -> Result<Value<'t>> {
        if let Operation::Call(call) = operation {
            return self.call(frame, call, ty);
        }
        let read = operation.operands().into_iter().map(|operand| self.operand(frame, operand));
        let operands: &[Value<'t>] = &read.collect::<Result<Vec<_>>>()?;
        self.doubt_empty_access(operation, ty);
        let (path, function) = (&mut self.path, self.stack.function());
        Ok(match operation {
            Operation::FNeg(_) => lanewise(operands, |lanes| self.value_ops().fneg(lanes[0])),
            Operation::Float(op, ..) => lanewise(operands, |lanes| self.value_ops().float_binary(*op, lanes)),
            Operation::FCmp(test, ..) => lanewise(operands, |lanes| self.value_ops().fcmp(*test, lanes)),
            Operation::Int(op, flags, ..) => lanewise(operands, |lanes| int_binary(path, *op, *flags, lanes)),
            Operation::ICmp(test, flags, a, _) if matches!(a.ty.scalar(), Type::Pointer { .. }) => {
                let mut ops = self.memory_ops();
                let compare = |(&x, &y)| ops.compare_pointers(*test, *flags, &[x, y], a.ty.scalar());
                operands[0].iter().zip(&operands[1]).map(compare).collect::<Result<_>>()?
            }
            Operation::ICmp(test, flags, ..) => lanewise(operands, |lanes| icmp(path, *test, *flags, lanes)),
            Operation::Cast(CastOp::Bitcast, ..) => {
                bitcast(path, &mut self.choices, self.unit.target.big_endian, &operands[0], ty)?
            }
            Operation::Cast(CastOp::PtrToInt, ..) => {
                let width = sort_of(ty.scalar())?.width();
                lanewise(operands, |lanes| self.memory_ops().pointer_to_int(lanes[0], width))
            }
            Operation::Cast(CastOp::PtrToAddr, ..) => {
                let width = sort_of(ty.scalar())?.width();
                lanewise(operands, |lanes| self.memory_ops().pointer_to_address(lanes[0], width))
            }
            Operation::Cast(CastOp::IntToPtr, ..) => {
                let mut ops = self.memory_ops();
                operands[0].iter().map(|&lane| ops.int_to_pointer(lane, ty)).collect::<Result<_>>()?
            }
            Operation::Cast(op, flags, _) => self.value_ops().cast(*op, *flags, operands, ty)?,
            Operation::Select { .. } => self.value_ops().select(operands),
            Operation::Freeze(_) => self.choices.freeze(&operands[0]),
            Operation::ExtractElement { vector, .. } => vec![match chunk_len(&vector.ty) {
                Some(_) => self.chunks.extract(path, function, operands),
                None => extract_element(path, &operands[0], operands[1][0]),
            }],
            Operation::InsertElement { .. } => match chunk_len(ty) {
                Some(_) => self.chunks.insert(path, function, operands),
                None => insert_element(path, operands),
            },
            Operation::Shuffle { mask, .. } => {
                // The mask of a scalable vector is all zero or all poison.
                let mask = mask.repeat(if chunk_len(ty).is_some() { 2 } else { 1 });
                shuffle(&mut self.choices, &operands.concat(), &mask)
            }
            Operation::ExtractValue { aggregate, path } => operands[0][span(&aggregate.ty, path)?].to_vec(),
            Operation::InsertValue { path, .. } => {
                let mut whole = operands[0].clone();
                whole[span(ty, path)?].copy_from_slice(&operands[1]);
                whole
            }
            Operation::Alloca { .. } => vec![self.memory_ops().alloca(operation, operands[0][0], ty)?],
            Operation::Load { .. }
            | Operation::Store { .. }
            | Operation::AtomicRmw { .. }
            | Operation::CmpXchg { .. }
            | Operation::Fence { .. } => self.access(operation, operands, ty)?,
            Operation::Gep(gep) => {
                let count = leaves(ty)?.len();
                let operands: Vec<_> = operands.iter().map(|value| self.broadcast(value, count)).collect();
                self.memory_ops().gep(gep, &operands, ty)?
            }
            Operation::Other(name) => return refuse(name),
            Operation::Call(_)
            | Operation::Phi(_)
            | Operation::Return(_)
            | Operation::Jump(_)
            | Operation::Branch { .. }
            | Operation::Switch { .. }
            | Operation::Unreachable => unreachable!("calls, phis and terminators are run elsewhere"),
        })
    }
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
