//! Runs both sides on chosen inputs. [`replay`] is the only maker of a [`Counterexample`].
//!
//! Trusted: `replay`, `choices`, `libm` and `caveats`. The search and the shrinking only propose points, and
//! `describe` and `show` only put a replayed run into words.

mod caveats;
mod choices;
mod describe;
mod effects;
mod libm;
mod replay;
mod search;
pub mod show;
mod shrink;

pub use choices::{Satisfied, fails, satisfy};
pub use describe::inputs;
pub use replay::{Counterexample, Replayer};
pub use search::Search;
pub use shrink::shrink;
