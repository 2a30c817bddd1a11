//! Judges rewrites that the rewrite flags may permit.
//!
//! # Why `relaxed` can be trusted
//!
//! A *rewrite* is a value of the source that is proved equal to a value of the target over the reals, on
//! all finite inputs at which the source has a real value and is not poison, and that is NaN only where
//! that value is NaN too. Samples propose such pairs and prove nothing. The proof ([`proof`]) brings both
//! to a normal form in every case of the signs that matter, with Z3 for the cases that are left. Two
//! constants count as equal if they differ by no more than the roundings of folding them. The conditions that
//! either value depends on are read without that licence ([`guards`]).
//!
//! The source then adopts the target's value of each rewrite that its flags cover, and the bit-for-bit
//! prover must prove all that remains ([`remainder`]). So control flow, calls, memory, poison and every
//! instruction outside a rewrite are held to the same standard as in any other pair.
//!
//! # Why `incorrect` can be trusted
//!
//! Every counterexample is replayed in floating point on the pair as it was encoded. Besides, either a
//! high-precision evaluation shows a gap there ([`refute`]), or the failure remains once the covered
//! rewrites are adopted and does not depend on a flagged value that was left untraced.

mod accuracy;
mod algebra;
mod bound;
mod cases;
mod coefficient;
mod constraints;
mod coverage;
mod evidence;
mod graph;
mod guards;
mod ideal;
mod identities;
mod operations;
mod powers;
mod precise;
mod proof;
mod refute;
mod remainder;
mod rewrites;
mod samples;
mod signs;
#[cfg(test)]
mod tests;
mod trial;
mod value;
mod wording;

pub use evidence::{Relaxation, Violation, beyond_the_reals, permits_rewrites};
pub use trial::{Adopted, Trial};
pub use wording::gained_rewrite_flags;
