//! Parses, verifies and optimizes modules with LLVM, and lifts them into [`crate::ir`].
//!
//! Some facts have no getter in the C API, and printing one instruction through it costs as much as
//! printing the module. So the module is printed once, and that listing is read beside the handles.

pub mod brackets;
mod error;
mod ffi;
mod identity;
pub mod items;
pub mod later;
pub mod lexer;
mod lift;
mod listing;
mod module;
mod nesting;
pub mod opcode;
mod pipeline;
#[cfg(test)]
mod tests;
mod verbatim;

pub use error::ParseError;
pub use ffi::version;
pub use module::{Module, is_bitcode};
pub use pipeline::without_fixpoint_check;

impl Module {
    /// The defined function of this name, with all that it depends on.
    pub fn lift(&self, name: &str) -> Option<crate::ir::Unit> {
        lift::Lifter::new(self).unit(self.listing().definition(name)?)
    }
}
