//! Refuses the modules that LLVM cannot print faithfully.
//!
//! It escapes most strings, but prints a few as they are. A quote or a line break in one of those would make the
//! rest of the listing read as something that the module does not say.

use super::ParseError;
use super::ffi::{Attribute, Module, Slot, Value, ValueKind};

pub fn check(module: &Module) -> Result<(), ParseError> {
    vet("the target triple", &module.triple())?;
    vet("the data layout", &module.data_layout())?;
    let symbols = (0..).map_while(|position| module.symbol(position));
    for function in symbols.filter(|symbol| symbol.kind() == ValueKind::LLVMFunctionValueKind) {
        vet("the name of a garbage collector", &function.collector())?;
        vet_attributes(function, function.parameters().count() as u32)?;
        for call in function.blocks().flat_map(Value::instructions).filter(|value| value.is_call_site()) {
            vet_attributes(call, call.argument_count())?;
        }
    }
    Ok(())
}

fn vet_attributes(owner: Value, parameters: u32) -> Result<(), ParseError> {
    let slots = [Slot::Function, Slot::Result].into_iter().chain((0..parameters).map(Slot::Parameter));
    slots.flat_map(|slot| owner.attributes(slot)).try_for_each(|attribute| match attribute {
        Attribute::Text { name, .. } => vet("the name of an attribute", &name),
        _ => Ok(()),
    })
}

fn vet(what: &str, text: &str) -> Result<(), ParseError> {
    if !text.contains(|c: char| c == '"' || c.is_control() || c == char::REPLACEMENT_CHARACTER) {
        return Ok(());
    }
    let message = format!("{what} holds a quote, a control character or bytes that are no UTF-8: {text:?}");
    Err(ParseError { message, line: None, column: None })
}
