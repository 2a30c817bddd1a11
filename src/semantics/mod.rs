//! The meaning of `ir`, as terms.
//!
//! [`encode`] turns one side of a pair into a [`Behaviour`]: what it returns, when it has undefined
//! behaviour, and the choices that it is free to make. What both sides share is in the [`World`].
//! Anything without a model is refused by name.
//!
//! The encoder is made of parts, each with its own state: the `path` condition with the undefined behaviour under it,
//! the `choice`s, the floating-point `status`, the call `stack`, `memory`, and the trace of `effects`. `control` and
//! `execute` walk the instructions, and give each to `ops`, `memory` or `calls`.

mod approximation;
mod attributes;
mod behaviour;
mod calls;
mod choice;
mod control;
mod convergence;
pub mod effects;
mod encoder;
mod errno;
mod error;
mod execute;
mod memory;
mod ops;
mod path;
mod promises;
mod reading;
mod scalable;
mod stack;
mod status;
mod value;
mod world;

pub use approximation::{Approximation, Caveat, Direction, Scope};
pub use behaviour::{Behaviour, Step};
pub use choice::{Choice, Freedom};
pub use encoder::encode;
pub use errno::{has_errno, with_errno};
pub use error::Result;
pub use memory::{Kind, Pointer};
pub use path::{Cause, CauseKind};
pub use reading::{NanMode, Reading, Release, Side};
pub use status::{EXCEPTIONS, Exceptions};
pub use value::{Lane, format_of, leaves};
pub use world::{Environment, World};

// What the files of this room share.
pub(crate) use choice::Choices;
pub(crate) use error::refuse;
pub(crate) use path::Path;
pub(crate) use promises::Tag;
pub(crate) use stack::CallStack;
pub(crate) use status::{FloatStatus, LibmError};
pub(crate) use value::{Value, lanewise, sort_of};
