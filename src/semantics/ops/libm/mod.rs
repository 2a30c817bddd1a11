//! The C library's mathematical functions.
//!
//! A call of libm computes its results and may write `errno`. It does nothing else, so it is no part of the
//! order of calls.

mod call;
mod exact;
mod outputs;
mod prototype;

pub use outputs::Output;
pub use prototype::{disables_builtin, has_c_library, int_width, is_libm_call};
