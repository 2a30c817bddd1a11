//! Finds out which claims make a piece fail. This only guides the guessing: a proof never rests on it.

use std::ops::Range;

use super::Proof;
use super::piece::Piece;
use super::relation::Claim;
use crate::ir::Type;
use crate::prove::ladder::{self, Decision};
use crate::prove::obligation::{Fault, Obligation, Part};
use crate::semantics::{self, Environment, Side, World};
use crate::term::Terms;

/// The wanted claims that the piece does not establish, with their cuts. `None` if it has no model.
pub fn failing(
    piece: &Piece,
    is_wanted: fn(Claim) -> bool,
    proof: &mut Proof<'_>,
) -> Option<Vec<(usize, Claim)>> {
    let wanted: Vec<_> = piece.claims().filter(|&(_, (_, claim))| is_wanted(claim)).collect();
    let key = (piece.source.identity, piece.target.identity, wanted.first().map(|&(member, _)| member));
    if wanted.is_empty() || proof.probed.contains(&key) {
        return Some(Vec::new());
    }
    let terms = Terms::new();
    let world =
        World::new(&terms, &piece.source.function, proof.options.reading, Environment::default()).ok()?;
    let source = semantics::encode(&world, &piece.source, Side::Source).ok()?;
    let target = semantics::encode(&world, &piece.target, Side::Target).ok()?;
    let mut obligation = Obligation::refinement(&world, &source, &target);
    let (parts, mut failing) = (std::mem::take(&mut obligation.parts), Vec::new());
    for (member, (cut, claim)) in wanted {
        let lanes = lanes_of(&piece.source.function.result, member)?;
        obligation.parts = parts.iter().filter_map(|&part| concerning(part, &lanes, claim)).collect();
        let fails = match ladder::decide(&obligation, &proof.options, &proof.budget.share(0.1)) {
            Decision::Proved(_) => false,
            Decision::Refuted(..) => true,
            // An invariant that is hard to prove would stall the proof, but the next counterpart is no likelier.
            Decision::Open(_) => !matches!(claim, Claim::Counterpart(_)),
        };
        failing.extend(fails.then_some((cut, claim)));
    }
    if failing.is_empty() {
        proof.probed.insert(key);
    }
    Some(failing)
}

fn lanes_of(result: &Type, member: usize) -> Option<Range<usize>> {
    let Type::Struct { fields, .. } = result else { return None };
    let count = |position: usize| semantics::leaves(&fields[position].ty).ok().map(|leaves| leaves.len());
    let start = (0..member).map(count).sum::<Option<usize>>()?;
    Some(start..start + count(member)?)
}

/// What a part of the obligation demands of a claim. Poison passes every filter.
fn concerning<'t>(part: Part<'t>, lanes: &Range<usize>, claim: Claim) -> Option<Part<'t>> {
    let compared = part.compared.filter(|compared| lanes.contains(&compared.position))?;
    match claim {
        Claim::Filter(_) if part.fault == Fault::Poison => None,
        Claim::Filter(_) => Some(Part { holds: part.holds | compared.target.poison, ..part }),
        Claim::Fact(_) | Claim::Counterpart(_) => Some(part),
    }
}
