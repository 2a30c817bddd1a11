//! What is tried on a pair, in what order and with how much work.
//!
//! Nothing here is trusted. An [`Answer`] that decides holds evidence that only `refine`, `refute` or `relaxed` can
//! make, so a mistake in this room can only give `unknown`.

mod answer;
mod attempt;
mod bit_for_bit;
mod callees;
pub mod induction;
#[cfg(test)]
mod judges;
mod ladder;
mod libm;
mod options;
mod pair;
mod reals;
pub mod schedule;
mod vacuity;

pub use answer::Answer;
pub use attempt::Traced;
pub use bit_for_bit::UNROLLINGS;
pub use ladder::{Decision, probe};
pub use options::{Options, Rung};
pub use pair::check;
pub use vacuity::{Vacuity, is_vacuous};
