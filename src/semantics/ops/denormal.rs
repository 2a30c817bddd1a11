//! The modes that flush subnormal values to zero.

use super::context::ValueOps;
use crate::ir::{AttributeKind, AttributeList, AttributeValue, Function};
use crate::semantics::world::Denormal;
use crate::semantics::{Freedom, Result, refuse};
use crate::term::{Class, Format, Term};

/// Whether a value goes into an operation or comes out of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    In,
    Out,
}

/// The words of a function's attribute for outputs and for inputs.
fn mode_words(function: &Function, kind: AttributeKind) -> Option<(&str, &str)> {
    let AttributeValue::Text(text) = function.attributes.function.value_of(kind)? else { return None };
    let (output, input) = text.split_once(',').unwrap_or((text, ""));
    let output = if output.is_empty() { "ieee" } else { output };
    Some((output, if input.is_empty() { output } else { input }))
}

/// The mode that a function names, unless that is `dynamic`.
fn stated_mode(function: &Function, format: Format, flow: Flow) -> Option<Denormal> {
    let float_only =
        mode_words(function, AttributeKind::DenormalFpMathF32).filter(|_| format == Format::Single);
    let (output, input) = float_only
        .or_else(|| mode_words(function, AttributeKind::DenormalFpMath))
        .unwrap_or(("ieee", "ieee"));
    let word = if flow == Flow::Out { output } else { input };
    Denormal::NAMED.iter().find(|(name, _)| *name == word).map(|&(_, mode)| mode)
}

pub fn vet_denormal_modes(function: &Function) -> Result<()> {
    let words = [AttributeKind::DenormalFpMath, AttributeKind::DenormalFpMathF32]
        .into_iter()
        .filter_map(|kind| mode_words(function, kind))
        .flat_map(<[_; 2]>::from);
    let mut unknown =
        words.filter(|word| *word != "dynamic" && Denormal::NAMED.iter().all(|(name, _)| name != word));
    unknown.next().map_or(Ok(()), |word| refuse(format!("denormal mode {word}")))
}

impl<'t> ValueOps<'_, 't> {
    /// A `dynamic` mode is the caller's, and in the outermost function it is a part of the environment.
    fn denormal_mode(&self, format: Format, flow: Flow) -> Denormal {
        self.stack.outward().find_map(|function| stated_mode(function, format, flow)).unwrap_or_else(|| {
            let float_only = format == Format::Single
                && mode_words(&self.unit.function, AttributeKind::DenormalFpMathF32).is_some();
            self.world.denormal(float_only, flow == Flow::Out)
        })
    }

    /// The value after a flush that `denormal-fp-math` demands (LangRef, "Function Attributes").
    pub fn flushed(&self, value: Term<'t>, flow: Flow) -> Term<'t> {
        if !value.is_float() || value.is(Class::SUBNORMAL).is_false() {
            return value;
        }
        let zero = value.float(|_| 0);
        match self.denormal_mode(value.format(), flow) {
            Denormal::Ieee => value,
            Denormal::PreserveSign => {
                value.is(Class::SUBNORMAL).ite(zero.with_sign(value.is_negative()), value)
            }
            Denormal::PositiveZero => value.is(Class::SUBNORMAL).ite(zero, value),
        }
    }

    /// The value after a flush that the mode permits.
    pub fn maybe_flushed(&mut self, value: Term<'t>, flow: Flow) -> Term<'t> {
        let flushed = self.flushed(value, flow);
        if flushed == value {
            value
        } else {
            self.choices.choose(Freedom::Variant, &[value, flushed]).ite(flushed, value)
        }
    }
}
