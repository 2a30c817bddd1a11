//! Finds out which claims make a piece fail. This only guides the guessing: a proof never rests on it.

use std::ops::Range;

use super::Progress;
use super::piece::Piece;
use super::relation::Claim;
use crate::ir::Type;
use crate::refine::{Encoding, Fault, Pair, Part};
use crate::semantics::{self, Environment};

/// The wanted claims that the piece does not establish, with their cuts. `None` if it has no model.
pub fn failing(
    piece: &Piece,
    is_wanted: fn(Claim) -> bool,
    proof: &mut Progress<'_>,
) -> Option<Vec<(usize, Claim)>> {
    let wanted: Vec<_> = piece.claims().filter(|&(_, (_, claim))| is_wanted(claim)).collect();
    let pair = Pair::new(&piece.source, &piece.target, proof.reading).ok()?;
    let key = (pair.subject(), wanted.first().map(|&(member, _)| member));
    if wanted.is_empty() || proof.probed.contains(&key) {
        return Some(Vec::new());
    }
    let probe = |encoding: &Encoding<'_>| {
        let (obligation, mut failing) = (encoding.obligation(), Vec::new());
        for (member, (cut, claim)) in wanted {
            let lanes = lanes_of(&piece.source.function.result, member)?;
            let parts = obligation.parts.iter().filter_map(|&part| concerning(part, &lanes, claim)).collect();
            // An invariant that is hard to prove would stall the proof, but the next counterpart is no likelier.
            let holds = proof.prover.holds(&obligation.with_parts(parts), proof.budget);
            failing
                .extend((!holds.unwrap_or(matches!(claim, Claim::Counterpart(_)))).then_some((cut, claim)));
        }
        Some(failing)
    };
    let failing = pair.encode(&Environment::default(), 1, probe).ok()??;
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
