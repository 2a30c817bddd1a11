//! Builds the loop-free pair of functions that runs from one cut to the next.
//!
//! Each takes the original arguments and the state at its cut. It returns where it went, and either the original
//! result or the claims of the relation there.

use rustc_hash::FxHashMap;

use super::contract;
use super::emit::{intrinsic_call, tuple};
use super::operation::is_pointer;
use super::product::{Product, Role};
use super::relation::{Claim, Counterpart, Relation};
use super::state::{Builder, START};
use crate::ir::{
    Attributes, BlockId, Body, Constant, Intrinsic, MetadataKind, Operand, Operation, Parameter, Type, Unit,
    Value,
};

/// The type of the first member of the result, which says where the run went.
const PLACE: Type = Type::Int(16);
/// The place for a return. That of a cut is its number.
const RETURNED: usize = 0;
/// The place and the original result come before the claims.
const FIRST_CLAIM: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Proof,
    /// The result also says whether each filter at the next cut lets its value pass.
    Probe,
}

pub struct Piece {
    pub source: Unit,
    pub target: Unit,
    /// The cut and the claim that each further member of the result is about.
    claims: Vec<(usize, Claim)>,
}

impl Piece {
    /// `None` if a value that it needs cannot be carried across the cut.
    pub fn new(pair: &Product<'_>, relations: &[Relation], cut: usize, purpose: Purpose) -> Option<Self> {
        let claims_at = |next: usize| {
            let filters = if purpose == Purpose::Probe { relations[next].filters.len() } else { 0 };
            (0..filters).map(Claim::Filter).chain(relations[next].claims()).map(move |claim| (next, claim))
        };
        let claims: Vec<_> = pair.next_cuts(cut).into_iter().flat_map(claims_at).collect();
        let type_of = |&(_, claim): &(usize, Claim)| match claim {
            Claim::Counterpart(id) => match &pair.source.body[id].ty {
                pointer if is_pointer(pointer.scalar()) => tuple([pointer.clone(), pointer.clone()]),
                other => other.clone(),
            },
            Claim::Filter(_) | Claim::Fact(_) => Type::BOOL,
        };
        let returned = match &pair.source.unit.function.result {
            Type::Void => Type::BOOL,
            other => other.clone(),
        };
        let result = tuple([PLACE, returned].into_iter().chain(claims.iter().map(type_of)));
        let build = |role, parameters| {
            let mut builder = Builder {
                pair,
                relations,
                role,
                claims: &claims,
                result: &result,
                parameters,
                body: Body::default(),
                states: Vec::new(),
                naturals: Vec::new(),
                blocks: FxHashMap::default(),
                values: FxHashMap::default(),
            };
            builder.run_from(cut).map(|()| (builder.body, builder.parameters))
        };
        let (source, parameters) = build(Role::Source, Vec::new())?;
        let (target, added) = build(Role::Target, parameters)?;
        let unit = |body: Body, role| {
            let like = pair.side(role).unit;
            let (mut parameters, mut attributes) =
                (like.function.parameters.clone(), pair.contract.headers[role as usize].clone());
            for (position, (_, ty)) in added.iter().enumerate() {
                parameters.push(Parameter { name: format!("%carried {position}"), ty: ty.clone() });
                attributes.parameters.push(Vec::new());
            }
            Some(body.into_unit(like, parameters, attributes, result.clone()))
                .filter(declares_all_that_it_names)
        };
        Some(Self { source: unit(source, Role::Source)?, target: unit(target, Role::Target)?, claims })
    }

    /// The claims, each with its cut and its position among the members of the result.
    pub fn claims(&self) -> impl Iterator<Item = (usize, (usize, Claim))> {
        (FIRST_CLAIM..).zip(self.claims.iter().copied())
    }
}

/// A side evaluates some of the other's operands, and a global that it does not declare would mean something else.
fn declares_all_that_it_names(unit: &Unit) -> bool {
    fn is_declared(unit: &Unit, constant: &Constant) -> bool {
        match constant {
            Constant::Global(name) => unit.globals.contains_key(name) || unit.functions.contains_key(name),
            Constant::Aggregate(members) => members.iter().all(|member| is_declared(unit, member)),
            Constant::Splat(element) => is_declared(unit, element),
            Constant::Expression(operation) => reads_only_declared(unit, operation),
            Constant::Bits(_) | Constant::Zero | Constant::Undef | Constant::Poison | Constant::Other(_) => {
                true
            }
        }
    }
    fn reads_only_declared(unit: &Unit, operation: &Operation) -> bool {
        operation.operands().iter().all(|operand| match &operand.value {
            Value::Constant(constant) => is_declared(unit, constant),
            Value::Argument(_) | Value::Instruction(_) | Value::Metadata(_) => true,
        })
    }
    unit.function.instructions.iter().all(|instruction| reads_only_declared(unit, &instruction.operation))
}

impl Builder<'_> {
    fn run_from(&mut self, cut: usize) -> Option<()> {
        let extent = self.pair.extent(self.role, cut);
        self.blocks = extent.iter().map(|&block| (block, self.body.add_block())).collect();
        let prologue = self.body.add_block();
        self.add_state(cut, prologue, None);
        if contract::watches_exceptions(self.pair.source.unit) {
            contract::watch_exceptions(&mut self.body, prologue);
        }
        if self.role == Role::Source {
            for fact in &self.relations[cut].facts {
                let assumption =
                    intrinsic_call(Intrinsic::Assume, vec![self.fact(START, fact)?], Attributes::default());
                self.body.compute(prologue, &Type::Void, assumption);
            }
        }
        extent.iter().try_for_each(|&block| self.copy_block(block, block == extent[0]))?;
        // The state is computed as it is needed, but it belongs at the start.
        let start = std::mem::take(&mut self.body.blocks[prologue.0]);
        self.body.blocks[BlockId::ENTRY.0].splice(0..0, start);
        self.body.compute(prologue, &Type::Void, Operation::Unreachable);
        Some(())
    }

    fn copy_block(&mut self, block: BlockId, is_first: bool) -> Option<()> {
        let side = self.pair.side(self.role);
        for &id in side.body.blocks[block.0].iter().filter(|&&id| !(is_first && side.body[id].is_phi())) {
            for mut call in self.pair.contract.coverage.calls_for(side, &side.body[id]) {
                for operand in call.operands_mut() {
                    *operand = self.read(operand)?;
                }
                self.body.compute(self.blocks[&block], &Type::Void, call);
            }
            let mut copy = side.body[id].clone();
            match &mut copy.operation {
                Operation::Return(result) => return self.copy_return(block, result.as_ref()),
                Operation::Phi(incoming) => {
                    incoming.retain(|(from, _)| {
                        self.blocks.contains_key(from)
                            && side.graph.predecessors[block.0].contains(from)
                            && !side.graph.is_back_edge(*from, block)
                    });
                    incoming.iter_mut().for_each(|(from, _)| *from = self.blocks[from]);
                }
                branch @ Operation::Branch { .. } => {
                    if let [only] = branch.feasible_successors()[..] {
                        *branch = Operation::Jump(only);
                    }
                }
                _ => {}
            }
            for operand in copy.operation.operands_mut() {
                *operand = self.read(operand)?;
            }
            for next in copy.operation.successors_mut() {
                *next = self.follow(block, *next)?;
            }
            copy.metadata.retain(|metadata| metadata.kind() != MetadataKind::Loop);
            let value = self.append_respelled(self.blocks[&block], copy);
            self.values.insert(id, value);
        }
        Some(())
    }

    fn copy_return(&mut self, block: BlockId, result: Option<&Operand>) -> Option<()> {
        let (block, mut members) = (self.blocks[&block], vec![(0, Operand::bits(&PLACE, RETURNED))]);
        if let Some(result) = result {
            let mut result = self.read(result)?;
            let promises = contract::promises_of_result(self.pair.side(self.role).unit);
            if !promises.is_empty() {
                let ty = result.ty.clone();
                let attributes = Attributes { result: promises, ..Attributes::default() };
                let identity = intrinsic_call(
                    Intrinsic::Expect,
                    vec![result, Operand::constant(&ty, Constant::Zero)],
                    attributes,
                );
                result = self.body.compute(block, &ty, identity);
            }
            members.push((1, result));
        }
        self.body.return_members(block, self.result, members);
        Some(())
    }

    /// The block of the piece that an edge leads to.
    fn follow(&mut self, from: BlockId, to: BlockId) -> Option<BlockId> {
        let next = self.pair.cut_at(self.role, to);
        if next.is_none() && !self.pair.side(self.role).graph.is_back_edge(from, to) {
            return Some(self.blocks[&to]);
        }
        let block = self.body.add_block();
        // The other side never goes to the place of a loop that has no partner.
        let place = next.unwrap_or(self.pair.cuts.len() + self.role as usize);
        let mut members = vec![(0, Operand::bits(&PLACE, place))];
        let state = self.add_state(place, block, Some(from));
        for (position, &(_, claim)) in (FIRST_CLAIM..).zip(self.claims).filter(|(_, (cut, _))| *cut == place)
        {
            let relation = &self.relations[place];
            let value = match (self.role, claim) {
                (Role::Source, Claim::Counterpart(id)) => {
                    match (self.on_arrival(place, from, id)?, relation.counterpart(id)) {
                        (vector, &Counterpart::Lane(lane, _)) => self.body.only_lane(block, vector, lane),
                        (value, _) => value,
                    }
                }
                (Role::Source, _) => Operand::bits(&Type::BOOL, true),
                (Role::Target, Claim::Counterpart(id)) => self.source_value(state, id)?,
                (Role::Target, Claim::Fact(fact)) => self.fact(state, &relation.facts[fact])?,
                (Role::Target, Claim::Filter(filter)) => {
                    let (id, filter) = &relation.filters[filter];
                    let value = self.carried(state, *id)?;
                    filter.test(&mut self.body, block, value)
                }
            };
            let value = match *value.ty.scalar() {
                Type::Pointer { index_bits, .. } => self.body.with_neighbour(block, value, index_bits),
                _ => value,
            };
            members.push((position, value));
        }
        self.body.return_members(block, self.result, members);
        Some(block)
    }
}
