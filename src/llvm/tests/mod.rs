//! Tests of this room through its public face.

mod identity;
mod lifting;
mod printing;
mod reading;

use super::Module;
use crate::ir::Unit;

fn module(text: &str) -> Module {
    Module::parse(text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The function `@f` of a module.
fn unit(text: &str) -> Unit {
    module(text).lift("f").expect("the module defines @f")
}
