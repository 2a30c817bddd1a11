//! The words that a step computes at once.

/// How many points are evaluated at once. A few dozen registers of this size fit the fastest cache.
pub const LANES: usize = 128;

#[derive(Clone)]
#[repr(align(64))]
pub struct Register(pub [u64; LANES]);
