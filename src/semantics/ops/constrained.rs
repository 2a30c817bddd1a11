//! Rounding modes and exceptions: the constrained intrinsics.

use super::context::{Control, Trapping, ValueOps};
use crate::ir::{self, Call, CastOp, Constrained, FloatOp, FloatPredicate, IntFlags, Type};
use crate::semantics::status::Exception;
use crate::semantics::world::ROUNDINGS;
use crate::semantics::{EXCEPTIONS, Lane, Result, Value, lanewise, refuse};
use crate::term::{Arith, Class, Edge, Op, Relation, Rounding, Sort, Term, Transcendental};

/// The call's metadata arguments.
pub fn words(call: &Call) -> impl Iterator<Item = &str> {
    call.arguments.iter().filter_map(|argument| match &argument.value {
        ir::Value::Metadata(word) => Some(word.as_str()),
        _ => None,
    })
}

/// The mode that a word such as `round.upward` names.
pub fn static_rounding(word: &str) -> Option<Rounding> {
    ROUNDINGS
        .iter()
        .find(|(name, _)| word.strip_prefix("round.") == Some(name))
        .map(|&(_, rounding)| rounding)
}

impl<'t> ValueOps<'_, 't> {
    /// The ordinary operation, in the rounding mode and with the exceptions that its metadata names (LangRef,
    /// "Constrained Floating-Point Intrinsics").
    pub fn constrained(
        &mut self,
        operation: &Constrained,
        call: &Call,
        operands: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        self.control = self.stated_control(call)?;
        let mut binary = |op| Ok(lanewise(operands, |lanes| self.float_binary(op, lanes)));
        let cast = match operation {
            Constrained::FAdd => return binary(FloatOp::Add),
            Constrained::FSub => return binary(FloatOp::Sub),
            Constrained::FMul => return binary(FloatOp::Mul),
            Constrained::FDiv => return binary(FloatOp::Div),
            Constrained::FRem => return binary(FloatOp::Rem),
            Constrained::FCmp => return self.constrained_fcmp(call, operands, Lane::is_signaling),
            Constrained::FCmpSignaling => {
                return self.constrained_fcmp(call, operands, |lane| lane.value.is_nan());
            }
            Constrained::Math(function) => return self.math(function, operands, ty),
            Constrained::FpTrunc => CastOp::FpTrunc,
            Constrained::FpExt => CastOp::FpExt,
            Constrained::FpToSi => CastOp::FpToSi,
            Constrained::FpToUi => CastOp::FpToUi,
            Constrained::SiToFp => CastOp::SiToFp,
            Constrained::UiToFp => CastOp::UiToFp,
        };
        self.cast(cast, IntFlags::default(), operands, ty)
    }

    /// A comparison that raises invalid if an operand `signals`.
    fn constrained_fcmp(
        &mut self,
        call: &Call,
        operands: &[Value<'t>],
        signals: fn(Lane<'t>) -> Term<'t>,
    ) -> Result<Value<'t>> {
        let Some(predicate) = words(call).find_map(FloatPredicate::named) else {
            return refuse("fcmp predicate");
        };
        Ok(lanewise(operands, |lanes| {
            self.raise(Exception::Invalid, lanes, || signals(lanes[0]) | signals(lanes[1]));
            self.fcmp(predicate, lanes)
        }))
    }

    /// A static rounding mode does not set the mode: it promises what the mode is (LangRef, "Constrained
    /// Floating-Point Intrinsics").
    fn stated_control(&mut self, call: &Call) -> Result<Control> {
        let mut control = Control { trapping: Trapping::Ignore, ..Control::DEFAULT };
        for word in words(call) {
            match word {
                "fpexcept.ignore" => self.status.ignore(),
                "fpexcept.maytrap" => control.trapping = Trapping::MayTrap,
                "fpexcept.strict" => control.trapping = Trapping::Strict,
                "round.dynamic" => control.rounding = self.dynamic_rounding(),
                _ if FloatPredicate::named(word).is_some() => {}
                _ => {
                    let Some(promised) = static_rounding(word) else {
                        return refuse(format!("metadata \"{word}\""));
                    };
                    control.rounding = promised;
                    let broken = self.terms.boolean(promised != self.world.rounding());
                    self.path.undefined_if(broken, "{} names a rounding mode that is not the current one");
                }
            }
        }
        if control.trapping != Trapping::Ignore {
            self.status.observe();
        }
        Ok(control)
    }

    pub(super) fn dynamic_rounding(&mut self) -> Rounding {
        self.status.read_environment(self.path.reached());
        self.world.rounding()
    }

    /// Whether flags are worth encoding. The source is encoded first, and says whether the target's are.
    fn tracks(&self) -> bool {
        self.control.is_constrained() || self.world.flags_are_read.get()
    }

    /// An operation on poison may raise anything, and need not.
    fn raise(&mut self, exception: Exception, inputs: &[Lane<'t>], when: impl FnOnce() -> Term<'t>) {
        if !self.tracks() {
            return;
        }
        self.world.flags_are_read.set(true);
        let (when, poison) = (when(), self.terms.any(inputs.iter().map(|input| input.poison)));
        self.status.may_raise(exception, self.path.reached() & when);
        self.status.may_raise_all(self.path.reached() & poison);
        if matches!(self.control.trapping, Trapping::MayTrap | Trapping::Strict) {
            self.status.write_environment(self.path.reached() & when & !poison);
        }
        if self.control.trapping == Trapping::Strict {
            self.status.must_raise(exception, self.path.reached() & when & !poison);
        }
    }

    /// Invalid is raised by a signaling NaN, and by making a NaN from numbers.
    pub fn raise_if_invalid(&mut self, inputs: &[Lane<'t>], result: Term<'t>) {
        let values: Vec<Term<'t>> = inputs.iter().map(|input| input.value).collect();
        self.raise_invalid(inputs, &values, result);
    }

    fn raise_invalid(&mut self, inputs: &[Lane<'t>], values: &[Term<'t>], result: Term<'t>) {
        let terms = self.terms;
        self.raise(Exception::Invalid, inputs, || {
            let signals =
                inputs.iter().filter(|input| input.value.is_float()).map(|input| input.is_signaling());
            let nans = values.iter().filter(|value| value.is_float()).map(|value| value.is_nan());
            terms.any(signals) | result.is_nan() & !terms.any(nans)
        });
    }

    pub fn raise_if_inexact(&mut self, inputs: &[Lane<'t>], when: impl FnOnce() -> Term<'t>) {
        self.raise(Exception::Inexact, inputs, when);
    }

    /// The flags of an operation that rounds. Tininess is detected after rounding, as on x86.
    pub fn raise_for_rounding(
        &mut self,
        arith: Arith,
        inputs: &[Lane<'t>],
        values: &[Term<'t>],
        result: Term<'t>,
    ) {
        if !self.tracks() {
            return;
        }
        let rounding = self.control.rounding;
        self.raise_invalid(inputs, values, result);
        if arith == Arith::Convert && result.format().contains(values[0].format()) {
            return;
        }
        let terms = self.terms;
        let rounded = |rounding| terms.build(Op::Rounded(arith, rounding), result.sort(), values);
        let inexact = rounded(Rounding::Down).compare(Relation::LESS, rounded(Rounding::Up));
        let beyond =
            |edge| terms.build(Op::Beyond(edge, arith, rounding, result.format()), Sort::BOOL, values);
        if arith == Arith::Div {
            self.raise(Exception::DivideByZero, inputs, || {
                values[0].is(Class::ORDINARY) & values[1].is_zero()
            });
        }
        self.raise(Exception::Overflow, inputs, || inexact & beyond(Edge::Overflow));
        self.raise(Exception::Underflow, inputs, || inexact & beyond(Edge::Underflow));
        self.raise(Exception::Inexact, inputs, || inexact);
    }

    /// Annex F fixes the flags of a special case. Elsewhere, those of rounding are up to libm.
    pub fn raise_for_transcendental(
        &mut self,
        function: Transcendental,
        inputs: &[Lane<'t>],
        values: &[Term<'t>],
    ) {
        if !self.tracks() {
            return;
        }
        let (terms, special) = (self.terms, function.special_or(values, values[0].float(|_| 0)));
        let rounding = self.control.rounding;
        self.raise_invalid(inputs, values, special);
        self.raise(Exception::DivideByZero, inputs, || {
            let floats = values.iter().filter(|value| value.is_float());
            special.is_infinite() & terms.all(floats.map(|value| value.is(Class::FINITE)))
        });
        for exception in [Exception::Overflow, Exception::Underflow, Exception::Inexact] {
            self.raise(exception, inputs, || {
                !function.is_special(values)
                    & function.raises(EXCEPTIONS[exception as usize], rounding, values)
            });
        }
    }

    /// The flags of a conversion to an integer. The LangRef has every one raise inexact on a fraction, even `lround`.
    pub fn raise_for_integer(&mut self, input: Lane<'t>, fits: Term<'t>) {
        self.raise(Exception::Invalid, &[input], || !fits);
        let integral = || input.value.round(Rounding::TowardZero);
        self.raise_if_inexact(&[input], || fits & !integral().same(input.value));
    }

    /// Invalid is raised by a signaling NaN, and nothing else by anything.
    pub fn raise_if_signaling(&mut self, inputs: &[Lane<'t>]) {
        let terms = self.terms;
        self.raise(Exception::Invalid, inputs, || terms.any(inputs.iter().map(|input| input.is_signaling())));
    }
}
