//! What attributes do to the values that a function takes and gives.

use super::known::{is_promise, vet_call_site, vet_definition, vet_passing};
use crate::ir::{
    Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, Call, Callee, FastMath, Function,
    Parameter, Role, Type,
};
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::Pointer;
use crate::semantics::ops::{is_libm_call, vet_denormal_modes};
use crate::semantics::{Lane, Result, Side, Value, leaves, refuse};
use crate::term::{Bits, Term};

/// Whether an integer lies in the half-open range from `low` up to `high`, which may wrap.
pub(super) fn in_range<'t>(value: Term<'t>, low: &Bits, high: &Bits) -> Term<'t> {
    let (low, high) = (value.int(low.clone()), value.int(high.clone()));
    (value - low).ult(high - low)
}

impl<'t> Encoder<'t> {
    /// Vets a function's header, and applies its parameters' attributes.
    pub fn enter(&mut self, function: &'t Function, arguments: Vec<Value<'t>>) -> Result<Vec<Value<'t>>> {
        vet_definition(function, self.stack.depth() > 0)?;
        vet_denormal_modes(function)?;
        let described = function.parameters.iter().zip(&function.attributes.parameters);
        let constrain = |(argument, (parameter, attributes)): (_, (&'t Parameter, &Vec<_>))| {
            self.focus(&parameter.name);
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
        self.focus("the result");
        self.take_result(&[&function.attributes], arguments, result, &function.result)
    }

    /// Whether this calls a function of libm from floats to a float, with no flag or attribute that gives poison.
    fn is_total(&self, call: &Call, callee: &Function) -> bool {
        let sets = [&call.attributes, &callee.attributes];
        let mut of_values = sets.iter().flat_map(|set| set.parameters.iter().flatten().chain(&set.result));
        let mut types = call.arguments.iter().map(|argument| &argument.ty).chain([&callee.result]);
        callee.blocks.is_empty()
            && is_libm_call(self.unit, self.stack.function(), &callee.name, call, &callee.result)
            && types.all(|ty| matches!(ty, Type::Float(_)))
            && of_values.all(|attribute| attribute.kind() == AttributeKind::NoUndef)
            && [FastMath::NNAN, FastMath::NINF].into_iter().all(|flag| !self.flags.contains(flag))
    }

    fn vet_call(&self, call: &Call) -> Result<()> {
        let callee = match &call.callee {
            Callee::Intrinsic { name, .. } | Callee::Function(name) => self.unit.functions.get(name),
            Callee::Indirect(_) | Callee::Assembly => None,
        };
        let branches = self.stack.outward().any(|caller| caller.blocks.len() > 1);
        vet_call_site(call, callee, branches, || callee.is_some_and(|callee| self.is_total(call, callee)))?;
        // To read the source's call as defined only asks more of the target.
        let Some(callee) = callee.filter(|_| self.side == Side::Target) else { return Ok(()) };
        let is_known = !callee.blocks.is_empty()
            || is_libm_call(self.unit, self.stack.function(), &callee.name, call, &callee.result);
        if is_known { vet_passing(&call.attributes, &callee.attributes) } else { Ok(()) }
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

    /// Applies the attributes that speak of a call's return: `noreturn`, `returned` and those of the result
    /// (LangRef, "Function Attributes" and "Parameter Attributes").
    pub fn take_result(
        &mut self,
        attributes: &[&Attributes],
        arguments: &[Value<'t>],
        mut result: Value<'t>,
        ty: &Type,
    ) -> Result<Value<'t>> {
        for set in attributes {
            if set.function.has(AttributeKind::NoReturn) {
                self.path.undefined_if(self.terms.boolean(true), "a `noreturn` function returns");
            }
            for (_, argument) in
                set.parameters.iter().zip(arguments).filter(|(set, _)| set.has(AttributeKind::Returned))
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
        let is_undef = self.choices.undef_reaches(argument);
        let differs = !is_undef & (argument.poison | !result.same_bits(argument));
        let checked = self.path.poison_if(result, differs, "{} is not the argument marked `returned`");
        Lane::select(is_undef, self.choices.reread(argument), checked)
    }

    /// A value that `nofpclass` or `range` rules out is poison, and then poison or undef under `noundef` is
    /// undefined behaviour (LangRef, "Parameter Attributes").
    pub(super) fn constrain<'a>(
        &mut self,
        mut value: Value<'t>,
        ty: &Type,
        attributes: impl Iterator<Item = &'a Attribute>,
    ) -> Result<Value<'t>> {
        let mut noundef = false;
        for attribute in attributes {
            noundef |= attribute.is(Role::IMPLIES_NOUNDEF);
            match (attribute.kind(), &attribute.value) {
                (AttributeKind::NoFpClass, &AttributeValue::Number(mask)) => {
                    for lane in value.iter_mut().filter(|lane| lane.value.is_float()) {
                        *lane = self.path.poison_if(
                            *lane,
                            lane.is_fpclass(mask),
                            "`nofpclass` on {} excludes the value",
                        );
                    }
                }
                (AttributeKind::Range, AttributeValue::Range(low, high)) => {
                    for lane in &mut value {
                        *lane = self.path.poison_if(
                            *lane,
                            !in_range(lane.value, low, high),
                            "{} is outside its `range`",
                        );
                    }
                }
                (
                    AttributeKind::NoUndef
                    | AttributeKind::AllocAlign
                    | AttributeKind::ImmArg
                    | AttributeKind::Returned,
                    _,
                ) => {}
                (kind, &AttributeValue::Number(number)) if kind.is(Role::LIMITS_VALUES) => {
                    for (lane, scalar) in value.iter_mut().zip(leaves(ty)?) {
                        *lane = self.constrain_pointer(*lane, scalar, &kind, number)?;
                    }
                }
                (AttributeKind::ByVal | AttributeKind::SRet, &AttributeValue::TypeSize(size)) => {
                    value[0] = self.constrain_pointer(value[0], ty, &AttributeKind::Dereferenceable, size)?;
                }
                _ if attribute.is(Role::PASSING) => {}
                _ if is_promise(attribute, false) && matches!(ty.scalar(), Type::Pointer { .. }) => {}
                (kind, _) => return refuse(format!("attribute {kind}")),
            }
        }
        if noundef {
            value = value
                .into_iter()
                .map(|lane| {
                    self.choices.well_defined(&mut self.path, lane, "`noundef` on {} sees poison or undef")
                })
                .collect();
        }
        Ok(value)
    }

    /// To break `nonnull` or `align` gives poison, and to break `dereferenceable` is undefined behaviour (LangRef,
    /// "Parameter Attributes").
    fn constrain_pointer(
        &mut self,
        lane: Lane<'t>,
        ty: &Type,
        kind: &AttributeKind,
        number: u64,
    ) -> Result<Lane<'t>> {
        let Type::Pointer { .. } = ty else { return refuse(format!("{kind} on {ty}")) };
        let (pointer, ops) = (Pointer::of(lane.value), self.memory_ops());
        match kind {
            AttributeKind::NonNull => {
                Ok(ops.path.poison_if(lane, ops.is_null(pointer), "`nonnull` on {} sees null"))
            }
            AttributeKind::Align => {
                Ok(ops.path.poison_if(lane, !ops.is_aligned(pointer, number), "`align` on {} does not hold"))
            }
            AttributeKind::Dereferenceable | AttributeKind::DereferenceableOrNull => {
                let is_excused =
                    ops.terms.boolean(*kind == AttributeKind::DereferenceableOrNull) & ops.is_null(pointer);
                let holds = is_excused | ops.is_dereferenceable(pointer, number, ty)?;
                ops.path.undefined_if(!holds, "{} is not `dereferenceable`");
                Ok(lane)
            }
            _ => refuse(format!("attribute {kind}")),
        }
    }
}
