//! The state at a cut: the code that computes both sides' values from those that the target carries.
//!
//! The same code runs at the end of one piece, on the target's actual values, and at the start of the next, on
//! parameters. It must give the same results both times, so it makes no choices and reads no undef.

use rustc_hash::FxHashMap;

use super::body::{BOOL, constant, number};
use super::contract;
use super::graph::incoming;
use super::operation::{Latitude, definition, holds_pointers, latitude, operands, operands_mut};
use super::pair::{Pair, Role};
use super::piece::{Builder, Carried};
use super::relation::{Counterpart, Fact, Filter};
use super::undef::{Undef, flags_for, undef_where};
use crate::ir::{
    BlockId, Constant, FloatKind, FloatPredicate, Gep, GepStep, InstructionId, IntFlags, IntPredicate,
    Operand, Operation, Type,
};
use crate::semantics::format_of;

/// One computation of the state at a cut.
pub struct State {
    cut: usize,
    /// Where its code goes.
    block: BlockId,
    /// The block from which the side comes to the cut, or `None` at the start of the piece.
    from: Option<BlockId>,
    sources: FxHashMap<InstructionId, Operand>,
    targets: FxHashMap<InstructionId, Operand>,
}

/// A position in [`Builder::states`].
#[derive(Clone, Copy)]
pub struct StateId(usize);

/// The state in which the piece starts.
pub const START: StateId = StateId(0);

/// Whether an instruction of the source can be part of a state, and if so whether as it stands.
/// One that is free to choose a NaN is made to give the preferred one.
pub fn is_recomputable(pair: &Pair<'_>, id: InstructionId) -> Option<bool> {
    let instruction = &pair.source.body[id];
    let is_fixed =
        |operand: &&Operand| definition(operand).is_some() || pair.undefs.of_operand(operand) == Undef::Never;
    let unit = pair.source.unit;
    let chooses_pointer =
        holds_pointers(&instruction.ty) && !matches!(instruction.operation, Operation::Gep(_));
    if chooses_pointer
        || !pair.source.is_shallow(id)
        || !operands(&instruction.operation).iter().all(is_fixed)
    {
        return None;
    }
    match (latitude(instruction), &instruction.ty) {
        (Latitude::None, _) => Some(true),
        (Latitude::NanBits, &Type::Float(kind))
            if kind != FloatKind::X86Fp80 && contract::keeps_subnormals(unit) =>
        {
            Some(false)
        }
        _ => None,
    }
}

impl Builder<'_> {
    pub fn add_state(&mut self, cut: usize, block: BlockId, from: Option<BlockId>) -> StateId {
        self.states.push(State {
            cut,
            block,
            from,
            sources: FxHashMap::default(),
            targets: FxHashMap::default(),
        });
        StateId(self.states.len() - 1)
    }

    /// What stands for a value of the source.
    pub fn source_value(&mut self, state: StateId, id: InstructionId) -> Option<Operand> {
        let State { cut, block, from, ref sources, .. } = self.states[state.0];
        if let Some(known) = sources.get(&id) {
            return Some(known.clone());
        }
        let ty = &self.pair.source.body[id].ty;
        let value = match self.relations[cut].counterpart(id) {
            Counterpart::Same(theirs) => {
                let Pair { source, target, .. } = self.pair;
                contract::have_the_same_rights(source, &source.body.result(id), target, theirs)
                    .then_some(())?;
                self.target_value(state, theirs)?
            }
            Counterpart::Converted(cast, theirs) => {
                let theirs = self.fixed_target_value(state, theirs)?;
                self.body.compute(block, ty, Operation::Cast(*cast, IntFlags::default(), theirs))
            }
            Counterpart::Lane(lane, theirs) => {
                let theirs = self.fixed_target_value(state, theirs)?;
                let others = match from {
                    None => self.unknown(Role::Source, id, block)?,
                    Some(_) => constant(ty, Constant::Poison),
                };
                self.body.with_lane(block, others, *lane, theirs)
            }
            Counterpart::Recomputed => self.recompute(state, id)?,
            Counterpart::Arbitrary if from.is_none() => self.unknown(Role::Source, id, block)?,
            Counterpart::Arbitrary => return None,
        };
        self.states[state.0].sources.insert(id, value.clone());
        Some(value)
    }

    fn recompute(&mut self, state: StateId, id: InstructionId) -> Option<Operand> {
        let State { cut, block, .. } = self.states[state.0];
        let mut copy = self.pair.source.body[id].clone();
        let is_exact = is_recomputable(self.pair, id)?;
        for operand in operands_mut(&mut copy.operation) {
            let Some(input) = definition(operand) else { continue };
            *operand = match self.relations[cut].counterpart(input) {
                Counterpart::Same(theirs) if self.pair.undefs.of_operand(theirs) != Undef::Never => {
                    return None;
                }
                Counterpart::Arbitrary | Counterpart::Lane(..) => return None,
                _ => self.source_value(state, input)?,
            };
        }
        let value = self.append_respelled(block, copy);
        let (false, &Type::Float(kind)) = (is_exact, &value.ty) else { return Some(value) };
        let is_nan = Operation::FCmp(FloatPredicate(FloatPredicate::UNORDERED), value.clone(), value.clone());
        let is_nan = self.body.compute(block, &BOOL, is_nan);
        Some(self.body.select(block, is_nan, number(&value.ty, format_of(kind).nan()), value))
    }

    /// What stands for a value of the target.
    pub fn target_value(&mut self, state: StateId, operand: &Operand) -> Option<Operand> {
        let Some(id) = definition(operand) else { return Some(operand.clone()) };
        let State { cut, block, ref targets, .. } = self.states[state.0];
        if let Some(known) = targets.get(&id) {
            return Some(known.clone());
        }
        let mut value = if self.pair.is_derived(id) {
            let mut copy = self.pair.target.body[id].clone();
            for operand in operands_mut(&mut copy.operation) {
                *operand = self.fixed_target_value(state, operand)?;
            }
            self.append_respelled(block, copy)
        } else {
            self.carried(state, id)?
        };
        let unfiltered = value.clone();
        for (_, filter) in self.relations[cut].filters.iter().filter(|(filtered, _)| *filtered == id) {
            (self.pair.undefs.of_result(id) == Undef::Never).then_some(())?;
            let passes = filter.test(&mut self.body, block, unfiltered.clone());
            value = self.body.select(block, passes, value, constant(&operand.ty, Constant::Poison));
        }
        if self.relations[cut].filters.contains(&(id, Filter::Compares(IntPredicate::Sge, 0u8.into()))) {
            self.naturals.push(value.clone());
        }
        self.states[state.0].targets.insert(id, value.clone());
        Some(value)
    }

    fn fixed_target_value(&mut self, state: StateId, operand: &Operand) -> Option<Operand> {
        (self.pair.undefs.of_operand(operand) == Undef::Never).then(|| self.target_value(state, operand))?
    }

    /// A value that the target carries across the cut, before any filter.
    pub fn carried(&mut self, state: StateId, id: InstructionId) -> Option<Operand> {
        let State { cut, block, from, .. } = self.states[state.0];
        if let Some(from) = from {
            return self.on_arrival(cut, from, id);
        }
        let value = self.unknown(Role::Target, id, block)?;
        match self.pair.undefs.of_result(id) {
            Undef::Never => Some(value),
            Undef::Wholly => {
                let flags = self.parameter(Carried::IsUndef(id), &flags_for(&value.ty));
                undef_where(&mut self.body, block, flags, value)
            }
            Undef::Partly => None,
        }
    }

    /// A value of the side that is being built, just after it has come to a cut from a block.
    pub fn on_arrival(&mut self, cut: usize, from: BlockId, id: InstructionId) -> Option<Operand> {
        let body = &self.pair.side(self.role).body;
        if body.phis(self.pair.cuts[cut].block(self.role)).any(|phi| phi == id) {
            self.read(incoming(body, id, from)?)
        } else {
            self.read(&body.result(id))
        }
    }

    /// Anything that a value of one side can be. A pointer stays with the object that it was computed from.
    fn unknown(&mut self, role: Role, id: InstructionId, block: BlockId) -> Option<Operand> {
        let (side, key) = (self.pair.side(role), Carried::Value(role, id));
        let value = side.body.result(id);
        match (&value.ty, &side.origins(&value)[..]) {
            (&Type::Pointer { index_bits, .. }, [base])
                if definition(base).is_none() && self.pair.undefs.of_operand(base) == Undef::Never =>
            {
                let index = self.parameter(key, &Type::Int(index_bits));
                let steps = vec![GepStep::Index { index, stride: 1, scalable: false }];
                let gep = Gep { base: base.clone(), steps, flags: IntFlags::default() };
                Some(self.body.compute(block, &value.ty, Operation::Gep(gep)))
            }
            _ => contract::may_be_a_parameter(side, &value).then(|| self.parameter(key, &value.ty)),
        }
    }

    /// A flag that is true, and not poison, exactly if the fact holds.
    pub fn fact(&mut self, state: StateId, fact: &Fact) -> Option<Operand> {
        let (Fact::Condition(operand, _) | Fact::NotPoison(operand)) = fact;
        let (value, flags) = (self.fixed_target_value(state, operand)?, IntFlags::default());
        let block = self.states[state.0].block;
        let test = match (fact, &value.ty) {
            (&Fact::Condition(_, holds), _) => {
                Operation::ICmp(IntPredicate::Eq, flags, value, number(&BOOL, holds))
            }
            (_, Type::Float(_)) => return Some(Filter::Avoids(0).test(&mut self.body, block, value)),
            _ => Operation::ICmp(IntPredicate::Eq, flags, value.clone(), value),
        };
        Some(self.body.compute(block, &BOOL, test))
    }
}
