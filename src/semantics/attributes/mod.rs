//! What attributes do to the values that a function takes and gives.

mod known;
mod metadata;

pub use known::{is_passing, is_promise, vet_function};

use super::encoder::Encoder;
use super::memory::Pointer;
use super::{Lane, Result, Side, Value, leaves, refuse};
use crate::ir::{Attribute, AttributeValue, Attributes, Call, Callee, FastMath, Function, Type};
use crate::term::{Bits, Term};

pub fn find<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a AttributeValue> {
    attributes.iter().find(|attribute| attribute.name == name).map(|attribute| &attribute.value)
}

/// What `memory` allows: a bit for reading and one for writing, for each kind of place.
pub fn memory_effects(attributes: &[Attribute]) -> u64 {
    if let Some(&AttributeValue::Number(effects)) = find(attributes, "memory") { effects } else { 0xFFF }
}

/// Whether an integer lies in the half-open range from `low` up to `high`, which may wrap.
fn in_range<'t>(value: Term<'t>, low: &Bits, high: &Bits) -> Term<'t> {
    let (low, high) = (value.int(low.clone()), value.int(high.clone()));
    (value - low).ult(high - low)
}

impl<'t> Encoder<'t> {
    /// Vets a function's header, and applies its parameters' attributes.
    pub fn enter(&mut self, function: &'t Function, arguments: Vec<Value<'t>>) -> Result<Vec<Value<'t>>> {
        known::vet_definition(function, !self.callers.is_empty())?;
        self.vet_denormal_modes()?;
        let described = function.parameters.iter().zip(&function.attributes.parameters);
        let constrain = |(argument, (parameter, attributes)): (_, (&'t crate::ir::Parameter, &Vec<_>))| {
            self.site = (&parameter.name, 0);
            self.constrain(argument, &parameter.ty, attributes.iter())
        };
        arguments.into_iter().zip(described).map(constrain).collect()
    }

    /// Applies the attributes of a function's result, as it returns.
    pub fn leave(
        &mut self,
        function: &'t Function,
        arguments: &[Value<'t>],
        result: Value<'t>,
    ) -> Result<Value<'t>> {
        self.site = ("the result", 0);
        self.take_result(&[&function.attributes], arguments, result, &function.result)
    }

    /// Whether this calls a function of libm from floats to a float, with no flag or attribute that gives poison.
    fn is_total(&self, call: &Call, callee: &Function) -> bool {
        let sets = [&call.attributes, &callee.attributes];
        let mut of_values = sets.iter().flat_map(|set| set.parameters.iter().flatten().chain(&set.result));
        let mut types = call.arguments.iter().map(|argument| &argument.ty).chain([&callee.result]);
        callee.blocks.is_empty()
            && self.is_library_call(&callee.name, call, &callee.result)
            && types.all(|ty| matches!(ty, Type::Float(_)))
            && of_values.all(|attribute| attribute.name == "noundef")
            && [FastMath::NNAN, FastMath::NINF].into_iter().all(|flag| !self.flags.contains(flag))
    }

    fn vet_call(&self, call: &Call) -> Result<()> {
        let callee = match &call.callee {
            Callee::Intrinsic { name, .. } | Callee::Function(name) => self.unit.functions.get(name),
            Callee::Indirect(_) | Callee::Assembly => None,
        };
        let branches = self.callers.iter().chain([&self.function]).any(|caller| caller.blocks.len() > 1);
        known::vet_call(call, callee, branches, || callee.is_some_and(|callee| self.is_total(call, callee)))?;
        // To read the source's call as defined only asks more of the target.
        let Some(callee) = callee.filter(|_| self.side == Side::Target) else { return Ok(()) };
        let is_known = !callee.blocks.is_empty() || self.is_library_call(&callee.name, call, &callee.result);
        if is_known { known::vet_passing(&call.attributes, &callee.attributes) } else { Ok(()) }
    }

    /// Vets a call, and applies the parameter attributes of its callee and its site.
    pub fn pass_arguments(
        &mut self,
        attributes: &[&Attributes],
        call: &Call,
        arguments: Vec<Value<'t>>,
    ) -> Result<Vec<Value<'t>>> {
        self.vet_call(call)?;
        let constrain = |(position, argument): (usize, Value<'t>)| {
            self.constrain(
                argument,
                &call.arguments[position].ty,
                attributes.iter().filter_map(|set| set.parameters.get(position)).flatten(),
            )
        };
        arguments.into_iter().enumerate().map(constrain).collect()
    }

    /// Applies the attributes that speak of a call's return.
    pub fn take_result(
        &mut self,
        attributes: &[&Attributes],
        arguments: &[Value<'t>],
        mut result: Value<'t>,
        ty: &Type,
    ) -> Result<Value<'t>> {
        for set in attributes {
            if find(&set.function, "noreturn").is_some() {
                self.undefined_if(self.terms.boolean(true), "a `noreturn` function returns");
            }
            for (_, argument) in
                set.parameters.iter().zip(arguments).filter(|(set, _)| find(set, "returned").is_some())
            {
                if result
                    .iter()
                    .map(|lane| lane.value.sort())
                    .ne(argument.iter().map(|lane| lane.value.sort()))
                {
                    return refuse("attribute returned on a value of another type");
                }
                for (lane, &promised) in result.iter_mut().zip(argument) {
                    *lane = self.returned(*lane, promised);
                }
            }
        }
        self.constrain(result, ty, attributes.iter().flat_map(|set| &set.result))
    }

    /// A result under `returned`. An undef argument has no one value to compare with, and stands for the result.
    fn returned(&mut self, result: Lane<'t>, argument: Lane<'t>) -> Lane<'t> {
        let is_undef = self.volatility.reaches(argument);
        let differs = !is_undef & (argument.poison | !result.same_bits(argument));
        let checked = self.poison_if(result, differs, "{} is not the argument marked `returned`");
        Lane::select(is_undef, self.reread(argument), checked)
    }

    fn constrain<'a>(
        &mut self,
        mut value: Value<'t>,
        ty: &Type,
        attributes: impl Iterator<Item = &'a Attribute>,
    ) -> Result<Value<'t>> {
        let mut noundef = false;
        for attribute in attributes {
            match (attribute.name.as_str(), &attribute.value) {
                ("nofpclass", &AttributeValue::Number(mask)) => {
                    for lane in value.iter_mut().filter(|lane| lane.value.is_float()) {
                        *lane = self.poison_if(
                            *lane,
                            lane.is_fpclass(mask),
                            "`nofpclass` on {} excludes the value",
                        );
                    }
                }
                ("range", AttributeValue::Range(low, high)) => {
                    for lane in &mut value {
                        *lane = self.poison_if(
                            *lane,
                            !in_range(lane.value, low, high),
                            "{} is outside its `range`",
                        );
                    }
                }
                ("noundef", _) => noundef = true,
                (
                    name @ ("nonnull" | "align" | "dereferenceable" | "dereferenceable_or_null"),
                    &AttributeValue::Number(number),
                ) => {
                    noundef |= name.starts_with("dereferenceable");
                    for (lane, scalar) in value.iter_mut().zip(leaves(ty)?) {
                        *lane = self.constrain_pointer(*lane, scalar, name, number)?;
                    }
                }
                ("byval", &AttributeValue::TypeSize(size)) => {
                    noundef = true;
                    value[0] = self.constrain_pointer(value[0], ty, "dereferenceable", size)?;
                }
                ("allocalign" | "immarg" | "returned", _) => {}
                (name, _) if is_passing(name) => {}
                (name, _) if is_promise(name, false) && matches!(ty.scalar(), Type::Pointer { .. }) => {}
                (name, _) => return refuse(format!("attribute {name}")),
            }
        }
        if noundef {
            value = value
                .into_iter()
                .map(|lane| self.demand(lane, "`noundef` on {} sees poison or undef"))
                .collect();
        }
        Ok(value)
    }

    fn constrain_pointer(&mut self, lane: Lane<'t>, ty: &Type, name: &str, number: u64) -> Result<Lane<'t>> {
        let Type::Pointer { .. } = ty else { return refuse(format!("{name} on {ty}")) };
        let pointer = Pointer::of(lane.value);
        match name {
            "nonnull" => return Ok(self.poison_if(lane, self.is_null(pointer), "`nonnull` on {} sees null")),
            "align" => {
                return Ok(self.poison_if(
                    lane,
                    !self.is_aligned(pointer, number),
                    "`align` on {} does not hold",
                ));
            }
            _ => {}
        }
        let is_excused = self.terms.boolean(name == "dereferenceable_or_null") & self.is_null(pointer);
        self.undefined_if(
            !is_excused & !self.is_dereferenceable(pointer, number, ty)?,
            "{} is not `dereferenceable`",
        );
        Ok(lane)
    }
}
