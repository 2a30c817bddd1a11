//! Guesses the relation at a cut. Nothing here needs to be right, since every guess is checked.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use dashu_int::UBig;
use itertools::Itertools;

use super::contract;
use super::operation::{holds_pointers, is_chosen, outline};
use super::product::{Cut, Product};
use super::relation::{Counterpart, Fact, Filter, Relation};
use super::state::is_recomputable;
use super::undef::Undef;
use crate::ir::{
    Body, CastOp, Constant, InstructionId, IntOp, IntPredicate, Intrinsic, Operand, Operation, Type, Value,
};

/// How many of the target's values are tried for one of the source's.
const CANDIDATES: usize = 4;
/// How far from a value's position those are looked for.
const REACH: usize = 24;
/// NaN, each infinity, each zero, and the other numbers of each sign.
const CLASSES: [u16; 7] = [0x003, 0x004, 0x200, 0x020, 0x040, 0x018, 0x180];

/// How much is guessed. Most loops need only the signs of their counters, and more makes the proofs slower.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Signs,
    Everything,
}

struct Guesser<'a> {
    pair: &'a Product<'a>,
    cut: Cut,
    /// The target's values that exist at the cut.
    available: Vec<InstructionId>,
    relation: Relation,
}

pub fn relation(pair: &Product<'_>, cut: Cut, effort: Effort) -> Relation {
    let live: Vec<_> = pair.source.live[cut.source.0].iter().copied().collect();
    let available = pair.target.graph.available(&pair.target.body, cut.target);
    let mut guesser = Guesser { pair, cut, available, relation: Relation::default() };
    live.iter().for_each(|&value| guesser.match_value(value));
    guesser.relation.live = live;
    for carried in guesser.carried() {
        guesser.guess_about(carried, effort);
    }
    if effort == Effort::Everything {
        guesser.recall_conditions();
    }
    guesser.relation
}

fn bits_of(operand: &Operand) -> Option<UBig> {
    if let Value::Constant(Constant::Bits(bits)) = &operand.value { Some(bits.clone()) } else { None }
}

impl Guesser<'_> {
    fn match_value(&mut self, value: InstructionId) {
        if self.relation.counterparts.contains_key(&value) {
            return;
        }
        let (source, mut candidates) = (&self.pair.source.body[value], self.lookalikes(value));
        if let Some(is_exact) = is_recomputable(self.pair, value) {
            source.inputs().for_each(|input| self.match_value(input));
            let is_known = |input| {
                !matches!(self.relation.counterpart(input), Counterpart::Arbitrary | Counterpart::Lane(..))
            };
            if source.inputs().all(is_known) {
                candidates.insert(if is_exact { 0 } else { candidates.len() }, Counterpart::Recomputed);
            }
        }
        let origins = self.pair.source.origins(&self.pair.source.body.result(value));
        let given = source.operation.operands().into_iter().chain(&origins).filter(|operand| {
            operand.definition().is_none() && operand.ty == source.ty && self.is_fixed(operand)
        });
        candidates.extend(given.unique().take(2).cloned().map(Counterpart::Same));
        candidates.extend(self.conversions(&source.ty).filter(|_| source.is_phi()).take(CANDIDATES));
        candidates.extend(self.scalarizations(value));
        let (Product { source, target, .. }, ours) = (self.pair, self.pair.source.body.result(value));
        candidates.retain(|candidate| match candidate {
            Counterpart::Same(theirs) => contract::have_the_same_rights(source, &ours, target, theirs),
            _ => true,
        });
        if let Some(Counterpart::Same(theirs)) = candidates.first()
            && let Some(other) = theirs.definition()
            && self.likeness(value, other) > (false, 1)
        {
            self.relation.likely.insert(value);
        }
        self.relation.counterparts.insert(value, candidates);
    }

    fn is_fixed(&self, operand: &Operand) -> bool {
        self.pair.undefs.of_operand(operand) == Undef::Never
    }

    /// The target's values of the same type, likeliest first.
    fn lookalikes(&self, value: InstructionId) -> Vec<Counterpart> {
        let (source, target) = (&self.pair.source.body, &self.pair.target.body);
        let typed = |body: &Body, ids: Vec<InstructionId>| -> Vec<InstructionId> {
            ids.into_iter().filter(|&id| body[id].ty == source[value].ty).collect()
        };
        let peers = typed(source, self.pair.source.graph.available(source, self.cut.source));
        let position = peers.iter().position(|&peer| peer == value).unwrap_or(0);
        let changes = source.phis(self.cut.source).contains(&value);
        let mut others = typed(target, self.available.clone());
        others.extend(typed(target, self.derived_from_phis()).into_iter().filter(|_| changes));
        let order = |&(place, other): &(usize, InstructionId)| {
            let changes_alike = changes
                == (target.phis(self.cut.target).contains(&other) || !self.available.contains(&other));
            (Reverse((changes_alike, self.likeness(value, other))), place.abs_diff(position))
        };
        let is_worth_a_look = |&(place, other): &(usize, InstructionId)| {
            (place.abs_diff(position) <= REACH || source[value].name == target[other].name)
                && self.pair.undefs.of_result(other) != Undef::Partly
        };
        let ranked = others.into_iter().enumerate().filter(is_worth_a_look).sorted_by_cached_key(order);
        ranked.take(CANDIDATES).map(|(_, other)| Counterpart::Same(target.result(other))).collect()
    }

    /// Whether two values have the same name, and to what depth they are computed alike.
    fn likeness(&self, ours: InstructionId, theirs: InstructionId) -> (bool, usize) {
        let (source, target) = (&self.pair.source.body, &self.pair.target.body);
        let are_alike = |&depth: &usize| {
            outline(source, &source.result(ours), depth) == outline(target, &target.result(theirs), depth)
        };
        (
            is_chosen(&source[ours].name) && source[ours].name == target[theirs].name,
            (0..5).take_while(are_alike).count(),
        )
    }

    /// What the target goes on to compute from the header's phis and the other values that exist already.
    fn derived_from_phis(&self) -> Vec<InstructionId> {
        let (target, mut known) = (self.pair.target, self.available.iter().copied().collect::<BTreeSet<_>>());
        let derives = |&id: &InstructionId| {
            self.pair.is_derived(id)
                && target.body[id].inputs().all(|input| known.contains(&input))
                && known.insert(id)
        };
        target.graph.instructions(&target.body).map(|(_, id)| id).filter(derives).collect()
    }

    /// The ways to get a value of a type from a phi of another.
    fn conversions(&self, to: &Type) -> impl Iterator<Item = Counterpart> {
        let body = &self.pair.target.body;
        body.phis(self.cut.target).map(|phi| body.result(phi)).filter(|phi| self.is_fixed(phi)).flat_map(
            move |phi| {
                let casts = match (&phi.ty, to) {
                    (Type::Int(from), Type::Int(to)) if from < to => &[CastOp::ZExt, CastOp::SExt][..],
                    (Type::Int(from), Type::Int(to)) if from > to => &[CastOp::Trunc],
                    (Type::Int(bits), Type::Float(kind)) | (Type::Float(kind), Type::Int(bits))
                        if *bits == kind.bits() =>
                    {
                        &[CastOp::Bitcast]
                    }
                    _ => &[],
                };
                casts.iter().map(move |&cast| Counterpart::Converted(cast, phi.clone()))
            },
        )
    }

    /// The ways in which a phi of the target may be the one lane that is extracted from a vector.
    fn scalarizations(&self, vector: InstructionId) -> Vec<Counterpart> {
        let (source, target) = (&self.pair.source.body, &self.pair.target.body);
        let lane = source.instructions.iter().find_map(|user| match &user.operation {
            Operation::ExtractElement { vector: read, index } if read.definition() == Some(vector) => {
                u32::try_from(bits_of(index)?).ok()
            }
            _ => None,
        });
        let (Some(lane), &Type::Vector { len, .. }) = (lane, &source[vector].ty) else { return Vec::new() };
        let phis = target.phis(self.cut.target).map(|phi| target.result(phi));
        let fits = |phi: &Operand| {
            lane < len
                && phi.ty == *source[vector].ty.scalar()
                && !holds_pointers(&phi.ty)
                && self.is_fixed(phi)
        };
        phis.filter(fits).map(|phi| Counterpart::Lane(lane, phi)).take(CANDIDATES).collect()
    }

    /// The values that the target still needs and cannot recompute.
    fn carried(&self) -> BTreeSet<InstructionId> {
        let mut seen = self.pair.target.live[self.cut.target.0].clone();
        let mut pending: Vec<_> = seen.iter().copied().collect();
        while let Some(id) = pending.pop() {
            if self.pair.is_derived(id) {
                pending.extend(self.pair.target.body[id].inputs().filter(|&input| seen.insert(input)));
            }
        }
        seen.retain(|&id| !self.pair.is_derived(id) && self.pair.undefs.of_result(id) == Undef::Never);
        seen
    }

    fn guess_about(&mut self, id: InstructionId, effort: Effort) {
        let (value, zero) = (self.pair.target.body.result(id), UBig::ZERO);
        let filters = match (&value.ty, effort) {
            (Type::Int(2..), Effort::Signs) => vec![Filter::Compares(IntPredicate::Sge, zero)],
            (&Type::Int(width), Effort::Everything) => self.integer_filters(id, width),
            (Type::Float(_), Effort::Everything) => CLASSES.map(Filter::Avoids).to_vec(),
            _ => Vec::new(),
        };
        self.relation.filters.extend(filters.into_iter().map(|filter| (id, filter)));
        if effort == Effort::Everything && matches!(value.ty, Type::Int(_) | Type::Float(_)) {
            self.relation.facts.push(Fact::NotPoison(value));
        }
    }

    /// Signs, low bits, and bounds and masks taken from the constants that the value is made of.
    fn integer_filters(&self, id: InstructionId, width: u32) -> Vec<Filter> {
        use IntPredicate::{Ne, Sge, Sle, Slt, Ule};
        let (body, all) = (&self.pair.target.body, (UBig::ONE << width as usize) - 1u8);
        let mut filters: Vec<_> =
            [Sge, Ne, Sle, Slt].map(|predicate| Filter::Compares(predicate, UBig::ZERO)).into();
        let own = body[id].operation.operands().into_iter().filter(|operand| operand.ty == body[id].ty);
        let starts: Vec<_> = own.filter_map(bits_of).take(2).collect();
        for start in starts.iter().chain([&UBig::ZERO]) {
            filters.extend([Sge, Sle, Ule].map(|predicate| Filter::Compares(predicate, start.clone())));
            filters.extend(
                [1u8, 3, 7].map(|low| Filter::HasBits(&all & UBig::from(low), start & UBig::from(low))),
            );
        }
        for input in body[id].inputs().take(4) {
            let mask = match &body[input].operation {
                Operation::Int(IntOp::And, _, _, mask) => bits_of(mask).map(|mask| mask & &all),
                Operation::Cast(CastOp::ZExt, _, Operand { ty: Type::Int(narrow), .. }) => {
                    Some(((UBig::ONE << *narrow as usize) - 1u8) & &all)
                }
                _ => None,
            };
            filters.extend(mask.map(|mask| Filter::HasBits(&all ^ mask, UBig::ZERO)));
        }
        for limit in self.limits(id).take(2) {
            let below = (&limit + &all) & &all;
            let bounds = [Ule, Sle, Sge].into_iter().cartesian_product([limit, below]);
            filters.extend(bounds.map(|(predicate, bound)| Filter::Compares(predicate, bound)));
        }
        filters.into_iter().unique().collect()
    }

    /// The constants that the target compares with a value, or with one that it is made from.
    fn limits(&self, id: InstructionId) -> impl Iterator<Item = UBig> {
        let body = &self.pair.target.body;
        body.instructions.iter().filter_map(move |user| {
            let Operation::ICmp(_, _, compared, limit) = &user.operation else { return None };
            let compared = compared.definition().filter(|_| limit.ty == body[id].ty)?;
            bits_of(limit).filter(|_| compared == id || body[id].inputs().contains(&compared))
        })
    }

    /// The branches that every run to the cut has taken, and what it has assumed.
    fn recall_conditions(&mut self) {
        let target = self.pair.target;
        let mut conditions = Vec::new();
        for (below, above) in target.graph.dominators(self.cut.target).tuple_windows() {
            if let Operation::Branch { condition, then, otherwise } = &target.body.terminator(above).operation
                && (*then == below) != (*otherwise == below)
            {
                conditions.push((condition, *then == below));
            }
        }
        for assumption in self.available.iter().map(|&id| &target.body[id]) {
            if assumption.intrinsic() == Some(Intrinsic::Assume) {
                conditions
                    .extend(assumption.operation.operands().first().map(|&condition| (condition, true)));
            }
        }
        conditions.retain(|(condition, _)| self.is_fixed(condition));
        let facts =
            conditions.into_iter().map(|(condition, holds)| Fact::Condition(condition.clone(), holds));
        self.relation.facts.extend(facts);
    }
}
