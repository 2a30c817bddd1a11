//! What two functions must have in common to be compared at all.

use crate::ir::{Attribute, AttributeKind, AttributeList, Function, Global, Role, Unit};

pub enum Mismatch {
    /// The signatures differ, as this message says.
    Signature(String),
    /// The sides differ in something that has no model, by name.
    Unsupported(String),
}

fn describe(function: &Function) -> String {
    let mut parameters: Vec<String> =
        function.parameters.iter().map(|parameter| parameter.ty.to_string()).collect();
    parameters.extend(function.variadic.then(|| "...".to_owned()));
    format!("{} ({})", function.result, parameters.join(", "))
}

/// LangRef, Parameter Attributes: those that change how a value is passed must be the same on both sides.
fn passing(function: &Function) -> Vec<(usize, &Attribute)> {
    let lists = function.attributes.parameters.iter().chain([&function.attributes.result]).enumerate();
    let all = lists.flat_map(|(position, list)| list.iter().map(move |attribute| (position, attribute)));
    all.filter(|(_, attribute)| attribute.is(Role::ABI)).collect()
}

/// What the sides disagree on, of the objects that they share. A global may only gain alignment.
fn change_of_memory(source: &Unit, target: &Unit) -> Option<String> {
    let allows_null = |unit: &Unit| unit.function.attributes.function.has(AttributeKind::NullPointerIsValid);
    if allows_null(source) && !allows_null(target) {
        return Some("null_pointer_is_valid".to_owned());
    }
    let is_changed = |(name, own): &(&String, &Global)| {
        target.globals.get(*name).is_some_and(|other| {
            other.align < own.align || *other != Global { align: other.align, ..(*own).clone() }
        })
    };
    source.globals.iter().find(is_changed).map(|(name, _)| format!("the global @{name}"))
}

/// Why the sides cannot stand in for each other, whatever their bodies do.
pub fn mismatch(source: &Unit, target: &Unit) -> Option<Mismatch> {
    let (before, after) = (&source.function, &target.function);
    let (wanted, found) = (describe(before), describe(after));
    if wanted != found {
        return Some(Mismatch::Signature(format!(
            "the signatures differ: the source is `{wanted}` and the target `{found}`"
        )));
    }
    if before.convention != after.convention || passing(before) != passing(after) {
        return Some(Mismatch::Unsupported("a change of calling convention".to_owned()));
    }
    if let Some(change) = change_of_memory(source, target) {
        return Some(Mismatch::Unsupported(format!("a change of {change}")));
    }
    let laid_out_alike = before.result == after.result
        && before.parameters.iter().zip(&after.parameters).all(|(a, b)| a.ty == b.ty)
        && source.target.big_endian == target.target.big_endian;
    (!laid_out_alike).then(|| Mismatch::Unsupported("a change of data layout".to_owned()))
}
