//! Calls. An intrinsic or a function of libm has its own model, a simple function of the module is inlined,
//! and any other is the same unknown on both sides.

mod addressing;
mod allocator;
mod builtins;
mod bundles;
mod dispatch;
mod errno;
mod indirect;
mod libc;
mod library;
mod opaque;
mod ordered;
mod pointers;
mod printing;
mod site;
mod unknown;
mod variadic;

pub use printing::Notation;
pub use site::Site;
