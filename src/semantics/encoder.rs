//! The parts that encode one side, and the run of its function from the arguments to the result.

use super::behaviour::Step;
use super::effects::{Effects, Trace};
use super::memory::{Access, Memory, MemoryOps, Origins};
use super::ops::{Control, ValueOps};
use super::path::PathSummary;
use super::promises::Ledger;
use super::scalable::Chunks;
use super::{
    Behaviour, CallStack, Choices, FloatStatus, Lane, Path, Result, Side, Tag, Value, World, has_errno,
    leaves,
};
use crate::ir::{FastMath, FloatKind, Type, Unit};
use crate::term::Terms;
use crate::verdict::Assumption;

/// Each part keeps its state to itself. An operation gets only the parts that it needs: one or two as arguments,
/// or those of [`ValueOps`] or [`MemoryOps`]. Control flow and calls need them all.
pub struct Encoder<'t> {
    pub terms: &'t Terms,
    pub world: &'t World<'t>,
    pub unit: &'t Unit,
    pub side: Side,
    pub path: Path<'t>,
    pub choices: Choices<'t>,
    pub status: FloatStatus<'t>,
    pub stack: CallStack<'t>,
    pub memory: Memory<'t>,
    pub trace: Trace<'t>,
    pub chunks: Chunks<'t>,
    /// The fast-math flags in force on the current instruction.
    pub flags: FastMath,
    /// What its metadata promises about memory.
    pub tags: Vec<Tag>,
    pub origins: Origins<'t>,
    pub ledger: Ledger<'t>,
    pub steps: Vec<Step<'t>>,
}

/// The behaviour of one side in a world.
pub fn encode<'t>(world: &'t World<'t>, unit: &'t Unit, side: Side) -> Result<Behaviour<'t>> {
    // An alloca's block depends on whether its address gets out, which only a first attempt shows.
    let mut shared = Vec::new();
    if side == Side::Source {
        world.source.set(Some(unit));
    }
    loop {
        let behaviour = Encoder::new(world, unit, side, shared.clone()).encode()?;
        if behaviour.effects.memory.shared() == shared {
            if side == Side::Source {
                world.settle_rounding(&unit.function);
            }
            return Ok(behaviour);
        }
        shared = behaviour.effects.memory.shared().to_vec();
    }
}

impl<'t> Encoder<'t> {
    fn new(world: &'t World<'t>, unit: &'t Unit, side: Side, shared: Vec<usize>) -> Self {
        let terms = world.terms;
        Self {
            terms,
            world,
            unit,
            side,
            path: Path::new(terms),
            choices: Choices::new(world, side),
            status: FloatStatus::new(terms),
            stack: CallStack::new(&unit.function),
            memory: Memory::new(&world.oracle, terms.boolean(true), unit.target.big_endian, shared),
            trace: Trace::new(terms),
            chunks: Chunks::new(world, side),
            flags: FastMath::NONE,
            tags: Vec::new(),
            origins: Origins::default(),
            ledger: Ledger::default(),
            steps: Vec::new(),
        }
    }

    pub fn value_ops(&mut self) -> ValueOps<'_, 't> {
        let Self { terms, world, unit, side, flags, .. } = *self;
        let Self { stack, path, choices, status, .. } = self;
        ValueOps { terms, world, unit, side, flags, control: Control::DEFAULT, stack, path, choices, status }
    }

    pub fn memory_ops(&mut self) -> MemoryOps<'_, 't> {
        let Self { terms, world, unit, side, .. } = *self;
        let Self { stack, path, choices, memory, tags, origins, .. } = self;
        MemoryOps { terms, world, unit, side, stack, path, choices, memory, tags, origins }
    }

    /// Makes an instruction, a parameter or the result the subject of the causes and choices that follow.
    pub fn focus(&mut self, subject: &'t str) {
        self.path.set_subject(subject);
        self.choices.set_site((subject, 0));
    }

    /// Refuses a scalable vector that holds a choice from before `first_own` in its generic chunk.
    pub fn vet_chunk(&mut self, value: &[Lane<'t>], ty: &Type, first_own: usize) -> Result<()> {
        self.chunks.vet(&self.stack, self.choices.made(), value, ty, first_own)
    }

    fn encode(mut self) -> Result<Behaviour<'t>> {
        if self.side == Side::Source {
            self.world.convergence.clear();
            self.memory_ops().note_globals();
        }
        let arguments: Vec<_> =
            (0..self.world.arguments.len()).map(|position| self.argument(position)).collect::<Result<_>>()?;
        self.path.set_subject("the function");
        self.begin_function(&arguments)?;
        let result = self.run(arguments)?;
        self.check_tags();
        let result = self.end_activation(result, &self.unit.function.result)?;
        let result = self.return_to_caller(result)?;
        let (returns, result_again) = (self.path.reached(), self.choices.reread_all(&result)?);
        let PathSummary { undefined, undefined_causes, poison_causes, approximations } = self.path.finish();
        Ok(Behaviour {
            returns,
            result,
            result_again,
            undefined,
            effects: Effects {
                unit: self.unit,
                memory: self.memory,
                trace: self.trace,
                written_back: self.ledger.into_written_back(),
            },
            exceptions: self.status.exceptions(),
            errno: self.status.errno(),
            choices: self.choices.finish(),
            approximations,
            steps: self.steps,
            poison_causes,
            undefined_causes,
        })
    }

    fn argument(&mut self, position: usize) -> Result<Value<'t>> {
        let parameter = &self.unit.function.parameters[position];
        self.focus(&parameter.name);
        if leaves(&parameter.ty)?.contains(&&Type::Float(FloatKind::X86Fp80)) {
            self.path.assume(Assumption::CanonicalFp80Arguments);
        }
        let mut lanes = Vec::new();
        for (input, ty) in self.world.arguments[position].iter().zip(leaves(&parameter.ty)?) {
            let mut lane = input.lane();
            if let Type::Pointer { .. } = ty {
                lane = self.memory_ops().pointer_parameter(position, lane)?;
            }
            if !input.undef.is_false() {
                lane = Lane::select(input.undef, self.choices.undef(lane.value.sort()), lane);
            }
            lanes.push(lane);
        }
        self.vet_chunk(&lanes, &parameter.ty, 0)?;
        Ok(lanes)
    }

    /// Hands the result and memory back to the caller.
    fn return_to_caller(&mut self, result: Value<'t>) -> Result<Value<'t>> {
        self.trace.finish(&mut self.memory);
        self.tags.clear();
        let is_foreign =
            |access: &Access<'t>| access.size.is_some() && self.memory.storage(access.at.block).is_none();
        if !self.status.errno().is_false()
            && !has_errno(self.unit)
            && self.memory.accesses().iter().any(is_foreign)
        {
            self.path.assume(Assumption::ErrnoIsNotAccessed);
        }
        let (types, mut ops) = (leaves(&self.unit.function.result)?, self.memory_ops());
        Ok(result.into_iter().zip(types).map(|(lane, ty)| ops.published(lane, ty)).collect())
    }
}
