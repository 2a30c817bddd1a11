//! The C library's mathematical functions, and the transcendental intrinsics.
//!
//! A call of libm computes its results and may write `errno`. It does nothing else, so it is no part of the
//! order of calls.

mod exact;
mod outputs;
mod prototype;

use super::Control;
use super::constrained::Trapping;
use super::fast_math::ZeroSigns;
use super::intrinsics::unzipped;
use crate::ir::{Call, Type};
use crate::semantics::encoder::Encoder;
use crate::semantics::{Lane, Result, Side, Value, refuse};
use crate::term::{Class, Dyadic, Rounding, Term, Transcendental};
use prototype::Errors;

/// The functions of `fenv.h`. The model has one rounding mode for a whole run, and reads the flags at its end.
const ENVIRONMENT: &str = "fesetround fesetenv fesetmode feupdateenv feholdexcept fegetenv fetestexcept feclearexcept \
    feraiseexcept fesetexcept fegetexceptflag fesetexceptflag feenableexcept fedisableexcept";

impl<'t> Encoder<'t> {
    pub fn is_library_call(&self, name: &str, call: &Call, ty: &Type) -> bool {
        prototype::recognise(self.unit, self.function, name, call, ty).is_some()
    }

    /// A call of a function of libm, if `name` is one.
    pub fn library_call(
        &mut self,
        name: &str,
        call: &'t Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Option<Value<'t>>> {
        if ENVIRONMENT.split(' ').any(|known| known == name) {
            return refuse(format!("call to @{name}"));
        }
        let Some(function) = prototype::recognise(self.unit, self.function, name, call, ty) else {
            return Ok(None);
        };
        if function.name == "nan" {
            return Ok(self.nan_from_string(call, ty)?.map(|lane| vec![lane]));
        }
        if self.unit.functions.get(name).is_some_and(|callee| outputs::are_forbidden(call, callee)) {
            return refuse(format!("an attribute that forbids @{name} to store its result"));
        }
        let control = if function.is_strict { self.strict_control() } else { Control::DEFAULT };
        let inputs = arguments.concat();
        let special = match self.function_with_outputs(function.name, call, &inputs, control)? {
            None => self.exact_function(function.name, &inputs, ty, control)?,
            first => first,
        };
        let result = match special {
            Some(lane) => lane,
            None if function.name == "cabs" => self.approximated(Transcendental::Hypot, &inputs, control),
            None => match self.math(function.name, arguments, ty, control)? {
                Some(value) => value[0],
                None => return Ok(None),
            },
        };
        let fails = error_condition(function.errors, &inputs, result.value);
        if function.errors != Errors::None {
            // LLVM takes a flag that makes the result poison as a promise that there is no error to report.
            let writes =
                if self.side == Side::Source { fails | result.poison } else { fails & !result.poison };
            self.behaviour.errno |= self.reached & writes;
        }
        Ok(Some(if *ty == Type::Void { Vec::new() } else { vec![result] }))
    }

    /// A transcendental function by its intrinsic's name, if it is one.
    pub fn transcendental(
        &mut self,
        name: &str,
        operands: &[Value<'t>],
        control: Control,
    ) -> Result<Option<Value<'t>>> {
        if name == "sincos" {
            let both = |lane| {
                [Transcendental::Sin, Transcendental::Cos]
                    .map(|part| self.approximated(part, &[lane], control))
            };
            return Ok(Some(unzipped(operands[0].iter().copied().map(both))));
        }
        let Some(function) = Transcendental::named(name) else { return Ok(None) };
        Ok(Some(self.lanewise(operands, |this, lanes| this.approximated(function, lanes, control))))
    }

    fn approximated(&mut self, function: Transcendental, inputs: &[Lane<'t>], control: Control) -> Lane<'t> {
        // Only these can turn the sign of a zero into that of something else.
        let zero_signs = match function {
            Transcendental::Pow | Transcendental::Powi | Transcendental::Atan2 => ZeroSigns::All,
            _ => ZeroSigns::Harmless,
        };
        self.flagged(inputs, zero_signs, |this, inputs| {
            this.compute(inputs, |this, values| {
                this.raise_for_transcendental(function, inputs, values, control);
                function.apply_in(control.rounding, values)
            })
        })
    }

    /// A `strictfp` call runs in the dynamic rounding mode, and its flags may be read.
    fn strict_control(&mut self) -> Control {
        self.behaviour.exceptions.observed = true;
        Control { rounding: self.world.rounding(), trapping: Trapping::Strict }
    }
}

/// Where C lets a function report an error.
fn error_condition<'t>(errors: Errors, inputs: &[Lane<'t>], result: Term<'t>) -> Term<'t> {
    let terms = result.terms();
    let all_are = |class| {
        terms.all(inputs.iter().filter(|input| input.value.is_float()).map(|input| input.value.is(class)))
    };
    let domain = || all_are(!Class::NAN) & result.is_nan();
    let overflow = || all_are(Class::FINITE) & result.is_infinite();
    match errors {
        Errors::None => terms.boolean(false),
        Errors::Domain => domain(),
        Errors::Overflow => domain() | overflow(),
        Errors::Underflow => {
            domain() | overflow() | all_are(Class::ORDINARY) & result.is(Class::ZERO | Class::SUBNORMAL)
        }
        Errors::NoNeighbour => {
            inputs[0].value.is(Class::FINITE)
                & !inputs[0].value.equal(inputs[1].value)
                & result.is(Class::ZERO | Class::SUBNORMAL | Class::INFINITE)
        }
        Errors::NoExponent => !all_are(Class::ORDINARY),
        Errors::NoInteger => {
            let limit = Dyadic::integer(1).scaled(i64::from(result.width()) - 1);
            let value = inputs[0].value;
            let limit = terms.number(value.format(), &limit, Rounding::Up);
            let [down, up] = [Rounding::Down, Rounding::Up].map(|mode| value.round(mode));
            !((-limit).at_most(down) & up.less(limit))
        }
    }
}
