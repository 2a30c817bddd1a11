//! Worker processes, limits and the cache.
//!
//! LLVM can abort and Z3 can overrun, so the parent does nothing that could: it hands each [`Job`] to a worker,
//! which turns it into a plan of pairs, and then deals those pairs out among the workers.

mod artifacts;
mod job;
mod local;
mod plan;
mod pool;
mod protocol;
mod settings;
mod shard;
mod signals;
mod temporary;
mod worker;

pub use artifacts::{Artifacts, plain_text};
pub use job::Job;
pub use local::in_process;
pub use pool::{Event, Pool, Progress};
pub use settings::{LONGEST_TIMEOUT, Resources, Settings};
pub use shard::merge;
pub use signals::Interrupt;
#[cfg(test)]
pub use worker::check;
