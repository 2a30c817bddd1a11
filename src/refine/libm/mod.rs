//! What a proof may know of libm.
//!
//! # Why a proof holds for every libm that has the facts
//!
//! The ladder sees each transcendental function as one that it knows nothing about. A fact is of one of
//! two kinds. An *equation* replaces an application by a term that is equal to it for such a libm. It
//! excuses no input, so equations cannot make a proof empty, whatever they say. Folded constants and
//! LLVM's beliefs are all equations. A *bound* becomes a hypothesis. A correctly rounded libm has all the
//! bounds at all arguments, as a test checks, so they cannot contradict each other.

mod applications;
mod bounds;
mod equations;
mod fact;
mod facts;
mod folding;
#[cfg(test)]
mod tests;

pub use applications::{applications, applications_in, involves_libm};
pub use equations::{BELIEFS, SYMMETRIES};
pub use fact::Call;
pub use facts::{Family, Informed, within};
pub use folding::rounded;
