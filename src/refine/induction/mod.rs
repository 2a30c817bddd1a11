//! Proves a pair piece by piece: a loop in lock-step, for any trip count, and a long function by its changes.
//!
//! # Why a proof of the pieces is a proof of the whole
//!
//! Both functions are *cut* at the entry and at matched loop headers, so that every cycle passes a cut. At a cut,
//! the *state* is the values that the target carries across it, and memory. A [`relation`] gives each value that the
//! source still needs as a function of that state. From each cut runs one loop-free [`piece`], which the ordinary
//! check proves for every state: the target goes where the source can go, with effects and memory that refine the
//! source's, and arrives in a state whose image under the relation refines the source's values.
//!
//! The argument rests on *monotony*: making a value or memory less defined, by poison or undef, only adds
//! behaviours. So let the real sides stand at a cut, with a state `m` between them: the source's values are refined
//! by the image of `m`, and `m` is refined by the target's values. Whatever the target does next, it can do from `m`.
//! By the piece's proof the source can match that from the image of `m`, and so from its own values. At the next cut
//! there is again a state between them. Each piece is finite, so the sides return together or run for ever together.
//!
//! - **Guesses.** Which values correspond, and what holds of them, is guessed. A guess is only ever used as part of
//!   a relation, and every edge into a cut proves the relation there. A filter makes `m` poison where a value lacks
//!   a property, which keeps `m` above the target's values and leaves the source to justify the poison.
//! - **Choices.** A relation is computed twice, before and after the cut, so [`state`] admits nothing that makes a
//!   choice. A result of `freeze`, of `nsz` or with free NaN bits is carried, not recomputed. NaN bits are always
//!   compared, as a later piece may look at them.
//! - **Phis.** The state is taken on the edge into a header, so its phis must do nothing but pass a value on.
//!   [`tidy`] moves their flags to where a piece runs them.
//! - **Undef.** Parameters are not undef, so [`undef`] finds the target's values that can be. One that is undef in
//!   whole lanes is given as such. Any other that is carried, and any that is stored, ends the attempt.
//! - **Memory.** Allocas are private, so no parameter can stand for a pointer to one. Plain variables become values
//!   ([`promote`]), and the rest either stay within a piece or become [`scratch`] memory; none may escape. A carried
//!   pointer stays with the argument or global that it was computed from.
//! - **Objects.** A piece starts with any of the caller's objects dead, as an earlier piece may have freed them.
//! - **Promises.** [`header`] says which attributes hold in a piece, and which the target may have at all.
//!   [`coverage`] holds the target to those that speak of accesses in different pieces, and [`contract`] to the
//!   rest. A loop's `!llvm.loop` must be the source's.
//! - **The rest.** A function that holds anything which [`known`] does not list is neither cut nor diffed.
//! - **Assumptions** of the pieces are assumptions of the whole.
//!
//! A piece starts in states that no run may reach, so its failure is never a counterexample.
//! The argument for long functions is in [`region`].

mod alignment;
mod contract;
mod coverage;
mod emit;
mod extension;
mod guess;
mod header;
mod known;
mod lifetime;
mod lockstep;
mod operation;
mod piece;
mod probe;
mod procedure;
mod product;
mod progress;
mod promote;
mod region;
mod relation;
mod scratch;
mod state;
#[cfg(test)]
mod tests;
mod tidy;
mod undef;

use progress::Progress;
pub use progress::{Prover, Unsettled};

use super::{Pair, Proof};
use crate::semantics::Release;
use crate::work::Budget;

/// A function with fewer instructions is as quickly proved whole.
const LONG: usize = 32;

/// Whether the pair may have a loop, and whether it is long.
fn shape(pair: Pair<'_>) -> (bool, bool) {
    let [source, target] = pair.sides().map(|unit| &unit.function);
    (operation::jumps_back(source) || operation::jumps_back(target), source.instructions.len() >= LONG)
}

/// LLVM 3.7's rules are not monotone, and give `nsz` a meaning that depends on what is returned.
pub fn applies(pair: Pair<'_>) -> bool {
    shape(pair) != (false, false) && pair.reading().release != Release::Llvm37
}

/// A proof of the pair, if it has a loop or is long and its pieces can be proved.
pub fn prove(pair: Pair<'_>, prover: &dyn Prover, budget: &Budget) -> Option<Proof> {
    let ([source, target], (may_loop, is_long)) = (pair.sides(), shape(pair));
    let is_known = pair.sides().iter().all(|unit| known::is_known_function(&unit.function));
    (applies(pair) && is_known).then_some(())?;
    let mut proof = Progress::new(pair.reading(), prover, budget);
    let in_lock_step = may_loop && lockstep::prove(source, target, &mut proof).is_some();
    (in_lock_step || is_long && region::prove(source, target, &mut proof).is_some())
        .then(|| proof.finish(pair.subject()))
}
