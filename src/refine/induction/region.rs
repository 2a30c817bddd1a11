//! Proves a long, loop-free pair by proving only the regions that changed.
//!
//! Most instructions are paired with an equal one on the other side, in the same block and order. All the rest
//! only compute. Wherever paired instructions read operands that are not paired themselves, the target's operand
//! must refine the source's: that is a *demand*. A region is a set of demands with the unpaired instructions behind
//! them, and its parameters are the paired results and the arguments that those read.
//!
//! Take a run of the target, and give each region the values of that run. Its proof yields choices under which the
//! source's unpaired instructions meet its demands. No unpaired instruction of the source is in two regions, so
//! these choices do not clash. Now follow the source in order. Every instruction is monotone, so if each paired
//! result so far is refined by its partner's, the next instruction can do what it did in its region, or what its
//! partner did, or something less defined. So both sides take the same path, with the same effects.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::alignment::Alignment;
use super::emit::tuple;
use super::header::is_mode;
use super::known::{is_known_function, is_known_global};
use super::operation::{holds_pointers, is_speculatable};
use super::product::Role;
use super::undef::{Undef, Undefs, flags_for, undef_where};
use super::{Progress, Unsettled, contract};
use crate::ir::{
    Attribute, AttributeKind, Attributes, BlockId, Body, Instruction, InstructionId, Operand, Operation,
    Parameter, Type, Unit, Value,
};

/// How many times the regions that fail are widened.
const WIDENINGS: usize = 4;

#[derive(Default)]
struct Region {
    /// Operands of the source, each with the operand of the target that must refine it.
    demands: Vec<(Operand, Operand)>,
    /// The source's paired instructions that make the demands.
    readers: Vec<InstructionId>,
}

struct Comparison<'a> {
    source: &'a Unit,
    target: &'a Unit,
    alignment: Alignment,
    /// About the target.
    undefs: Undefs,
}

pub fn prove(source: &Unit, target: &Unit, proof: &mut Progress<'_>) -> Option<()> {
    have_the_same_surroundings(source, target).then_some(())?;
    let body = Body::of(&target.function);
    let graph = body.cfg().filter(|graph| graph.loops.is_empty())?;
    let mut comparison = Comparison {
        source,
        target,
        alignment: Alignment::of(&source.function, &target.function, proof.budget)?,
        undefs: Undefs::of(target, &body, &graph, proof.reading.undef_inputs),
    };
    comparison.only_computations_differ().then_some(())?;
    for round in 0..=WIDENINGS {
        proof.restart();
        let mut failed = Vec::new();
        for region in comparison.regions() {
            let (before, after) = comparison.extract(&region)?;
            match proof.check(&before, &after, false) {
                Ok(()) => {}
                Err(Unsettled::Failed) => failed.push(region),
                Err(Unsettled::Hopeless) => return None,
            }
        }
        if failed.is_empty() {
            return Some(());
        }
        failed.iter().for_each(|region| comparison.widen(region, round));
    }
    None
}

/// Paired instructions must mean the same on both sides, and unpaired ones must have no effect on status flags.
fn have_the_same_surroundings(source: &Unit, target: &Unit) -> bool {
    let without_hints = |unit: &Unit| {
        let mut attributes = unit.function.attributes.clone();
        attributes.function.retain(|attribute| !matches!(attribute.kind(), AttributeKind::Hint(_)));
        attributes
    };
    let mut callees = source.functions.values().chain(target.functions.values());
    without_hints(source) == without_hints(target)
        && source.target == target.target
        && source.function.blocks.len() == target.function.blocks.len()
        && callees.all(|callee| callee.blocks.is_empty() && is_known_function(callee))
        && target
            .functions
            .iter()
            .all(|(name, theirs)| source.functions.get(name).is_none_or(|ours| ours == theirs))
        && target.globals.iter().all(|(name, theirs)| source.globals.get(name) == Some(theirs))
        && target.globals.values().all(|global| is_known_global(global) && !holds_pointers(&global.ty))
        && !contract::watches_exceptions(source)
}

impl Comparison<'_> {
    fn side(&self, role: Role) -> (&Unit, &[Option<InstructionId>]) {
        match role {
            Role::Source => (self.source, &self.alignment.of_source),
            Role::Target => (self.target, &self.alignment.of_target),
        }
    }

    fn only_computations_differ(&self) -> bool {
        [Role::Source, Role::Target].into_iter().all(|role| {
            let (unit, partners) = self.side(role);
            let mut instructions = unit.function.instructions.iter().zip(partners);
            instructions.all(|(instruction, partner)| partner.is_some() || is_speculatable(unit, instruction))
        })
    }

    /// The unpaired instructions behind some operands, each after those that it reads.
    fn behind<'o>(&self, role: Role, roots: impl Iterator<Item = &'o Operand>) -> Vec<InstructionId> {
        let (unit, partners) = self.side(role);
        let (mut seen, mut order) = (BTreeSet::new(), Vec::new());
        let mut pending: Vec<_> = roots.filter_map(Operand::definition).map(|id| (id, false)).collect();
        while let Some((id, is_ready)) = pending.pop() {
            if is_ready {
                order.push(id);
            } else if partners[id.0].is_none() && seen.insert(id) {
                pending.push((id, true));
                pending.extend(unit.function.instruction(id).inputs().map(|input| (input, false)));
            }
        }
        order
    }

    fn regions(&self) -> Vec<Region> {
        let mut regions: Vec<Region> = Vec::new();
        let mut owners: FxHashMap<InstructionId, usize> = FxHashMap::default();
        for (reader, partner) in self.alignment.pairs() {
            let ours = self.source.function.instruction(reader).operation.operands();
            for (ours, theirs) in
                ours.into_iter().zip(self.target.function.instruction(partner).operation.operands())
            {
                if self.alignment.matches(ours, theirs) {
                    continue;
                }
                let mut region =
                    Region { demands: vec![(ours.clone(), theirs.clone())], readers: vec![reader] };
                for id in self.behind(Role::Source, [ours].into_iter()) {
                    let Some(&owner) = owners.get(&id) else { continue };
                    let Region { demands, readers } = std::mem::take(&mut regions[owner]);
                    region.demands.extend(demands);
                    region.readers.extend(readers);
                }
                let members = self.behind(Role::Source, region.demands.iter().map(|(ours, _)| ours));
                owners.extend(members.into_iter().map(|id| (id, regions.len())));
                regions.push(region);
            }
        }
        regions.retain(|region| !region.demands.is_empty());
        regions
    }

    /// Takes in the computations that a region reads and, every other round, those that read it.
    fn widen(&mut self, region: &Region, round: usize) {
        let read_by = |role, roots: Vec<&Operand>| {
            let function = &self.side(role).0.function;
            let members = self.behind(role, roots.iter().copied()).into_iter();
            let read = members.flat_map(|id| function.instruction(id).inputs());
            read.chain(roots.into_iter().filter_map(Operand::definition)).collect::<Vec<_>>()
        };
        let (ours, theirs) = region.demands.iter().map(|(ours, theirs)| (ours, theirs)).unzip();
        let mut wanted = read_by(Role::Source, ours);
        wanted.extend(
            read_by(Role::Target, theirs).into_iter().filter_map(|id| self.alignment.of_target[id.0]),
        );
        wanted.extend(region.readers.iter().filter(|_| round % 2 == 1));
        for id in wanted {
            if is_speculatable(self.source, self.source.function.instruction(id)) {
                self.alignment.part(id);
            }
        }
    }

    /// The region as a pair of functions that return the demanded operands.
    fn extract(&self, region: &Region) -> Option<(Unit, Unit)> {
        region.demands.iter().all(|(ours, theirs)| self.have_the_same_base(ours, theirs)).then_some(())?;
        let result = tuple(region.demands.iter().map(|(ours, _)| ours.ty.clone()));
        let (ours, theirs) = region.demands.iter().map(|(ours, theirs)| (ours, theirs)).unzip();
        let mut inputs = Vec::new();
        let before = self.copy(Role::Source, ours, &result, &mut inputs)?;
        let after = self.copy(Role::Target, theirs, &result, &mut inputs)?;
        let unit = |body: Body, like: &Unit| {
            let parameter = |(position, (_, ty)): (usize, &(Input, Type))| Parameter {
                name: format!("%input {position}"),
                ty: ty.clone(),
            };
            let attributes = Attributes {
                parameters: inputs.iter().map(|(input, _)| self.promises_about(input)).collect(),
                result: Vec::new(),
                function: like
                    .function
                    .attributes
                    .function
                    .iter()
                    .filter(|it| is_mode(&it.kind()))
                    .cloned()
                    .collect(),
            };
            body.into_unit(
                like,
                inputs.iter().enumerate().map(parameter).collect(),
                attributes,
                result.clone(),
            )
        };
        Some((unit(before, self.source), unit(after, self.target)))
    }

    /// Pointers that are returned as equal can differ in their rights, unless they are offsets from the same one.
    fn have_the_same_base(&self, ours: &Operand, theirs: &Operand) -> bool {
        !holds_pointers(&ours.ty)
            || self.alignment.matches(self.base(Role::Source, ours), self.base(Role::Target, theirs))
    }

    fn base<'o>(&'o self, role: Role, pointer: &'o Operand) -> &'o Operand {
        let (unit, partners) = self.side(role);
        let step = |pointer: &&'o Operand| {
            let id = pointer.definition().filter(|id| partners[id.0].is_none())?;
            if let Operation::Gep(gep) = &unit.function.instruction(id).operation {
                Some(&gep.base)
            } else {
                None
            }
        };
        // In a block that cannot run, an instruction can read itself.
        std::iter::successors(Some(pointer), step).take(partners.len()).last().unwrap_or(pointer)
    }

    fn promises_about(&self, input: &Input) -> Vec<Attribute> {
        let Input::Value(Value::Argument(position)) = input else { return Vec::new() };
        let promises = self.target.function.attributes.parameters[*position].iter();
        promises
            .filter(|promise| {
                matches!(
                    promise.kind(),
                    AttributeKind::NoUndef | AttributeKind::NoFpClass | AttributeKind::Range
                )
            })
            .cloned()
            .collect()
    }

    fn copy(
        &self,
        role: Role,
        roots: Vec<&Operand>,
        result: &Type,
        inputs: &mut Vec<(Input, Type)>,
    ) -> Option<Body> {
        let (function, mut body) = (&self.side(role).0.function, Body::default());
        body.add_block();
        let mut copies: FxHashMap<InstructionId, Operand> = FxHashMap::default();
        let mut read = |body: &mut Body, copies: &FxHashMap<_, Operand>, operand: &Operand| {
            let copy = operand.definition().and_then(|id| copies.get(&id)).cloned();
            copy.or_else(|| self.input(role, operand, body, inputs))
        };
        for id in self.behind(role, roots.iter().copied()) {
            let mut copy = function.instruction(id).clone();
            for operand in copy.operation.operands_mut() {
                *operand = read(&mut body, &copies, operand)?;
            }
            copies.insert(id, body.append(BlockId::ENTRY, copy));
        }
        let members =
            roots.into_iter().map(|root| read(&mut body, &copies, root)).collect::<Option<Vec<_>>>()?;
        body.return_members(BlockId::ENTRY, result, members.into_iter().enumerate().collect());
        Some(body)
    }

    /// What stands in a region for a constant, an argument or a paired result.
    fn input(
        &self,
        role: Role,
        operand: &Operand,
        body: &mut Body,
        inputs: &mut Vec<(Input, Type)>,
    ) -> Option<Operand> {
        let value = match (&operand.value, role) {
            (Value::Constant(_) | Value::Metadata(_), _) => return Some(operand.clone()),
            (Value::Instruction(id), Role::Source) => Value::Instruction(self.alignment.of_source[id.0]?),
            (theirs, _) => theirs.clone(),
        };
        let is_alloca = |instruction: &Instruction| matches!(instruction.operation, Operation::Alloca { .. });
        // A parameter cannot point to an alloca.
        if holds_pointers(&operand.ty) && self.target.function.instructions.iter().any(is_alloca) {
            return None;
        }
        let mut parameter = |input: Input, ty: Type| {
            let position = inputs.iter().position(|(known, _)| *known == input).unwrap_or_else(|| {
                inputs.push((input, ty.clone()));
                inputs.len() - 1
            });
            Operand { ty, value: Value::Argument(position) }
        };
        let fixed = parameter(Input::Value(value.clone()), operand.ty.clone());
        match self.undefs.of_operand(&Operand { ty: operand.ty.clone(), value: value.clone() }) {
            Undef::Never => Some(fixed),
            Undef::Wholly => undef_where(
                body,
                BlockId::ENTRY,
                parameter(Input::IsUndef(value), flags_for(&operand.ty)),
                fixed,
            ),
            Undef::Partly => None,
        }
    }
}

/// What a parameter of a region stands for, by the target's name for it.
#[derive(PartialEq, Eq)]
enum Input {
    Value(Value),
    IsUndef(Value),
}
