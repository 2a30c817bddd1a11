//! The meaning of `ir`, as terms.
//!
//! [`encode`] turns one side of a pair into a [`Behaviour`]: what it returns, when it has undefined
//! behaviour, and the choices that it is free to make. What both sides share is in the [`World`].
//! Anything without a model is refused by name.

mod approximation;
mod attributes;
mod behaviour;
mod calls;
mod choice;
mod control;
pub mod effects;
mod encoder;
mod execute;
mod memory;
mod ops;
mod reading;
mod scalable;
mod value;
mod world;

pub use approximation::{Approximation, Caveat, Direction, Scope};
pub use behaviour::{Behaviour, Cause, CauseKind, EXCEPTIONS, Exceptions};
pub use choice::{Choice, Freedom};
pub use encoder::{Side, encode};
pub use memory::{Kind, Pointer};
pub use reading::{NanMode, Reading, Release};
pub use value::{Lane, Value, format_of, leaves};
pub use world::{Environment, World};

/// The name of something that has no model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsupported(pub String);

pub type Result<T> = std::result::Result<T, Unsupported>;

fn refuse<T>(name: impl ToString) -> Result<T> {
    Err(Unsupported(name.to_string()))
}
