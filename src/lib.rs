//! Proves or refutes floating-point optimizations on LLVM IR.
//!
//! A [`Checker`] takes IR as text and gives a [`Finding`] for each pair of functions in it. A target is
//! [`Verdict::Correct`] if, on every input, it does something that the source may do.
//!
//! ```
//! use lifejacket::{Checker, Verdict};
//!
//! let findings = Checker::new().check(
//!     "define float @src(float %x) {
//!        %sum = fadd float %x, 0.0
//!        ret float %sum
//!      }
//!      define float @tgt(float %x) {
//!        ret float %x
//!      }",
//! );
//!
//! // The source turns -0.0 into +0.0.
//! assert_eq!(findings[0].verdict(), Verdict::Incorrect);
//! println!("{}", findings[0]);
//! ```

mod advice;
mod api;
mod changes;
mod cli;
mod decide;
#[cfg(fuzzing)]
pub mod fuzzing;
mod guess;
mod input;
mod ir;
mod llvm;
mod passes;
mod refine;
mod refute;
mod relaxed;
mod report;
mod run;
mod semantics;
mod smt;
mod strategy;
mod term;
mod verdict;
mod work;

pub use api::{Checker, Finding};
#[doc(hidden)]
pub use cli::main;
pub use verdict::Verdict;
