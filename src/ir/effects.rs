//! The bits of the attribute `memory`: one for reading and one for writing, for each kind of place.

pub const READS: u64 = 0x555;
pub const WRITES: u64 = 0xAAA;

pub const ARGUMENTS: u64 = 0x3;
/// What the module cannot reach, of which the floating-point environment is a part.
pub const INACCESSIBLE: u64 = 0xC;
pub const ERRNO: u64 = 0x30;
/// All that a pointer can reach besides arguments, `errno` included.
pub const OTHER: u64 = 0xF0;
