//! Attributes and metadata: where each may stand, and what it does to values.

mod known;
mod metadata;
mod values;

pub use known::{is_promise, vet_function};
