//! The result of a call of libm, and when it writes `errno`.

use super::outputs::{Output, are_forbidden};
use super::prototype::{Errors, recognise};
use crate::ir::{Call, Type};
use crate::semantics::ops::context::{Control, Trapping, ValueOps};
use crate::semantics::{Lane, LibmError, Result, Side, Value, refuse};
use crate::term::{Class, Dyadic, Rounding, Transcendental};

/// The functions of `fenv.h`. The model has one rounding mode for a whole run, and reads the flags at its end.
const ENVIRONMENT: &str = "fesetround fesetenv fesetmode feupdateenv feholdexcept fegetenv fetestexcept feclearexcept \
    feraiseexcept fesetexcept fegetexceptflag fesetexceptflag feenableexcept fedisableexcept";

/// The transcendental functions that overflow on arguments of moderate size.
const UNBOUNDED: [&str; 7] = ["exp", "exp2", "exp10", "expm1", "pow", "sinh", "cosh"];

impl<'t> ValueOps<'_, 't> {
    /// A call of a function of libm, if `name` is one: its result, and what it stores.
    pub fn library_call(
        &mut self,
        name: &str,
        call: &'t Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Option<(Value<'t>, Vec<Output<'t>>)>> {
        if ENVIRONMENT.split(' ').any(|known| known == name) {
            return refuse(format!("call to @{name}"));
        }
        let Some(function) = recognise(self.unit, self.stack.function(), name, call, ty) else {
            return Ok(None);
        };
        if function.name == "nan" {
            return Ok(self.nan_from_string(call, ty)?.map(|lane| (vec![lane], Vec::new())));
        }
        if self.unit.functions.get(name).is_some_and(|callee| are_forbidden(call, callee)) {
            return refuse(format!("an attribute that forbids @{name} to store its result"));
        }
        // A `strictfp` call runs in the dynamic rounding mode, and its flags may be read.
        if function.is_strict {
            self.status.observe();
            self.control = Control { rounding: self.dynamic_rounding(), trapping: Trapping::Strict };
        }
        let inputs = arguments.concat();
        let mut outputs = Vec::new();
        let result =
            if let Some(first) = self.function_with_outputs(function.name, call, &inputs, &mut outputs)? {
                first
            } else if let Some(result) = self.exact_function(function.name, &inputs, ty)? {
                result
            } else if let Ok(function) = function.name.parse() {
                self.math(&function, arguments, ty)?[0]
            } else {
                let name = if function.name == "cabs" { "hypot" } else { function.name };
                let Some(function) = Transcendental::named(name) else { return Ok(None) };
                self.transcendental(function, &inputs)
            };
        if function.errors != Errors::None {
            let unbounded = UNBOUNDED.contains(&function.name).then_some(result.value);
            let error = LibmError { unbounded, ..error_of(function.errors, &inputs, result) };
            let fails = error.any();
            // LLVM takes a flag that makes the result poison as a promise that there is no error to report.
            let writes =
                if self.side == Side::Source { fails | result.poison } else { fails & !result.poison };
            self.status.report(error, self.path.reached() & writes);
        }
        Ok(Some((if *ty == Type::Void { Vec::new() } else { vec![result] }, outputs)))
    }
}

/// Where C lets a function report an error.
fn error_of<'t>(errors: Errors, inputs: &[Lane<'t>], result: Lane<'t>) -> LibmError<'t> {
    let (terms, poison, result) = (result.value.terms(), result.poison, result.value);
    let never = terms.boolean(false);
    let none = LibmError { domain: never, range: never, optional: never, unbounded: None, poison };
    let all_are = |class| {
        terms.all(inputs.iter().filter(|input| input.value.is_float()).map(|input| input.value.is(class)))
    };
    let domain = || all_are(!Class::NAN) & result.is_nan();
    let overflow = || all_are(Class::FINITE) & result.is_infinite();
    let optional = match errors {
        Errors::None => return none,
        Errors::Domain => return LibmError { domain: domain(), ..none },
        Errors::Overflow => return LibmError { domain: domain(), range: overflow(), ..none },
        Errors::Underflow => {
            let optional = all_are(Class::ORDINARY) & result.is(Class::ZERO | Class::SUBNORMAL);
            return LibmError { domain: domain(), range: overflow(), optional, ..none };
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
    };
    LibmError { optional, ..none }
}
