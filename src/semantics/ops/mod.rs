//! The meaning of each operation, one file for each family.

mod arithmetic;
mod bitcast;
mod cast;
mod constrained;
mod context;
mod denormal;
mod fast_math;
mod fixed_point;
mod integer;
mod intrinsics;
mod libm;
mod masks;
mod math;
mod matrix;
mod minmax;
mod nan;
mod predicated;
mod sign;
mod vector;

pub use bitcast::{bitcast, load_bits};
pub use constrained::words;
pub use context::{Control, ValueOps};
pub use denormal::vet_denormal_modes;
pub use integer::{icmp, int_binary};
pub use libm::{Output, disables_builtin, has_c_library, int_width, is_libm_call};
pub use math::{Combiner, last_width};
pub use vector::{extract_element, indexed, insert_element, shuffle};
