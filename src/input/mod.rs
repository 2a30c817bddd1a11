//! Finds pairs to check. Each ends as IR text.

pub mod alive;
mod fault;
pub mod generic;
pub mod lit;
mod outline;
pub mod pairs;
mod source;
pub mod template;
pub mod text;
pub mod walk;

pub use fault::Fault;
pub use outline::Outline;
pub use source::{Content, Mention, Source, has_extension, name_of, read_json};
