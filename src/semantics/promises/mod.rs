//! Promises about memory and callees: `readonly`, `captures`, `memory`, `noalias`, `!tbaa` and their like.
//!
//! Each says when a run is undefined, or what it leaves poison. That is encoded for each access, and on both sides
//! alike. So a promise of the source is a fact that a proof may use, and one of the target is an obligation.
//!
//! An attribute binds one *activation*: the run of the checked function, or one call that is inlined or has a model.
//! A pointer's *origin* says which parameter of which activation it is based on.
//!
//! # Where the model cannot tell
//!
//! Whether an unknown callee writes through an argument, or whether a loaded pointer is based on a parameter, is a
//! question to the oracle. Its answer occurs in breaches and nowhere else. So the run on which it is "no" is checked
//! too, and a breach of the source that needs a "yes" excuses only the target's breach for that same "yes". If the
//! oracle's "yes" may be impossible, the breach is only *possible*, and no counterexample may rest on it.
//!
//! What has no such question is approximated by side: a proof must show that the target never does it, and a
//! counterexample that the source does not.
//!
//! Accesses that conflict with those of callers, callees or other threads are in `effects::coverage`.

mod activation;
mod callee;
mod contents;
mod deed;
mod function;
mod ledger;
mod metadata;
mod parameter;
mod tag;
mod writable;

pub use ledger::Ledger;
pub use tag::Tag;
