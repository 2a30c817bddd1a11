//! What it means for a target to refine a source, and the only maker of a [`Proof`].
//!
//! # Why a proof can be trusted
//!
//! 1. A [`Pair`] has sides that can stand in for each other. It gives an [`Encoding`] for each environment.
//! 2. The encoding's [`Obligation`] says: for all inputs and all choices of the target, some choices of the source
//!    make the two agree.
//! 3. [`Goals`] splits an obligation into formulas that share no choice of the source. The caller offers *witnesses*:
//!    terms to stand for those choices. A goal is closed by evidence from `decide` that no input makes it fail under
//!    every witness at once. Any term is a sound witness, so nothing about how they are found needs to be right.
//! 4. With all goals closed there is a [`Theorem`], which [`Encoding::discharge`] accepts only if it is about that
//!    encoding's own obligation and no run leaves the model.
//! 5. That gives a [`Partial`] proof, which becomes a `Proof` only once every environment has been covered.
//!
//! [`induction`] is the one other way in. It cuts a pair into pieces, and needs a `Proof` of each.

mod encoding;
mod goal;
pub mod induction;
mod latitude;
pub mod libm;
mod obligation;
mod partial;
mod proof;
mod signature;

pub use encoding::{Encoding, Pair};
pub use goal::{Goal, Goals, Theorem};
pub use latitude::{Interior, Latitude, error_bound, gained_latitude, interiors, is_followed_call};
pub use obligation::{Compared, Fault, Obligation, Part};
pub use partial::{Merge, Partial, Subject};
pub use proof::Proof;
pub use signature::Mismatch;
