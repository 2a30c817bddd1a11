//! The state at a cut: the code that computes both sides' values from those that the target carries.
//!
//! The same code runs at the end of one piece, on the target's actual values, and at the start of the next, on
//! parameters. It must give the same results both times, so it makes no choices and reads no undef.

use rustc_hash::FxHashMap;

use super::contract;
use super::operation::{Nondeterminism, holds_pointers, nondeterminism};
use super::product::{Product, Role};
use super::relation::{Claim, Counterpart, Fact, Filter, Relation};
use super::undef::{Undef, flags_for, undef_where};
use crate::ir::{
    BlockId, Body, Constant, FloatKind, FloatPredicate, Gep, GepStep, InstructionId, IntFlags, IntPredicate,
    Operand, Operation, Type, Value,
};
use crate::semantics::format_of;

/// What an added parameter stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Carried {
    Value(Role, InstructionId),
    IsUndef(InstructionId),
}

/// Builds one side of a piece.
pub struct Builder<'a> {
    pub pair: &'a Product<'a>,
    pub relations: &'a [Relation],
    pub role: Role,
    pub body: Body,
    pub states: Vec<State>,
    /// The values that a filter has made poison unless they are at least zero. None of them is undef.
    pub naturals: Vec<Operand>,
    pub claims: &'a [(usize, Claim)],
    pub result: &'a Type,
    /// Those that follow the original ones. Both sides have the same.
    pub parameters: Vec<(Carried, Type)>,
    /// The copies of the side's blocks and instructions.
    pub blocks: FxHashMap<BlockId, BlockId>,
    pub values: FxHashMap<InstructionId, Operand>,
}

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
pub fn is_recomputable(pair: &Product<'_>, id: InstructionId) -> Option<bool> {
    let instruction = &pair.source.body[id];
    let is_fixed = |operand: &&Operand| {
        operand.definition().is_some() || pair.undefs.of_operand(operand) == Undef::Never
    };
    let unit = pair.source.unit;
    let chooses_pointer =
        holds_pointers(&instruction.ty) && !matches!(instruction.operation, Operation::Gep(_));
    if chooses_pointer
        || !pair.source.is_shallow(id)
        || !instruction.operation.operands().iter().all(is_fixed)
    {
        return None;
    }
    match (nondeterminism(instruction), &instruction.ty) {
        (Nondeterminism::None, _) => Some(true),
        (Nondeterminism::NanBits, &Type::Float(kind))
            if kind != FloatKind::X86Fp80 && contract::keeps_subnormals(unit) =>
        {
            Some(false)
        }
        _ => None,
    }
}

impl Builder<'_> {
    fn parameter(&mut self, carried: Carried, ty: &Type) -> Operand {
        let position = self.parameters.iter().position(|(known, _)| *known == carried).unwrap_or_else(|| {
            self.parameters.push((carried, ty.clone()));
            self.parameters.len() - 1
        });
        let first = self.pair.source.unit.function.parameters.len();
        Operand { ty: ty.clone(), value: Value::Argument(first + position) }
    }

    /// An operand of the side that is being built.
    pub fn read(&mut self, operand: &Operand) -> Option<Operand> {
        let Some(id) = operand.definition() else { return Some(operand.clone()) };
        match (self.values.get(&id), self.role) {
            (Some(copy), _) => Some(copy.clone()),
            (None, Role::Source) => self.source_value(START, id),
            (None, Role::Target) => self.target_value(START, operand),
        }
    }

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
                let Product { source, target, .. } = self.pair;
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
                    Some(_) => Operand::constant(ty, Constant::Poison),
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
        for operand in copy.operation.operands_mut() {
            let Some(input) = operand.definition() else { continue };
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
        let is_nan = self.body.compute(block, &Type::BOOL, is_nan);
        Some(self.body.select(block, is_nan, Operand::bits(&value.ty, format_of(kind).nan()), value))
    }

    /// What stands for a value of the target.
    pub fn target_value(&mut self, state: StateId, operand: &Operand) -> Option<Operand> {
        let Some(id) = operand.definition() else { return Some(operand.clone()) };
        let State { cut, block, ref targets, .. } = self.states[state.0];
        if let Some(known) = targets.get(&id) {
            return Some(known.clone());
        }
        let mut value = if self.pair.is_derived(id) {
            let mut copy = self.pair.target.body[id].clone();
            for operand in copy.operation.operands_mut() {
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
            value = self.body.select(block, passes, value, Operand::constant(&operand.ty, Constant::Poison));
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
            self.read(body[id].incoming(from)?)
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
                if base.definition().is_none() && self.pair.undefs.of_operand(base) == Undef::Never =>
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
                Operation::ICmp(IntPredicate::Eq, flags, value, Operand::bits(&Type::BOOL, holds))
            }
            (_, Type::Float(_)) => return Some(Filter::Avoids(0).test(&mut self.body, block, value)),
            _ => Operation::ICmp(IntPredicate::Eq, flags, value.clone(), value),
        };
        Some(self.body.compute(block, &Type::BOOL, test))
    }
}
