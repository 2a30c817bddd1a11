//! The table of intrinsics.

use super::Control;
use super::cast::{Signedness, saturate};
use super::constrained::{static_rounding, words};
use super::integer;
use super::minmax::{Extreme, Family};
use crate::ir::{Call, FloatOp, IntFlags, IntOp, IntPredicate, Type};
use crate::semantics::encoder::Encoder;
use crate::semantics::value::sort_of;
use crate::semantics::{Lane, Result, Value, leaves, refuse};
use crate::term::{Arith, Format, Op, Rounding, Sort, Term};

/// An operation on one lane of each operand.
type Scalar<'t> = Box<dyn Fn(&mut Encoder<'t>, &[Lane<'t>]) -> Lane<'t> + 't>;

fn scalar<'t>(operation: impl Fn(&mut Encoder<'t>, &[Lane<'t>]) -> Lane<'t> + 't) -> Option<Scalar<'t>> {
    Some(Box::new(operation))
}

/// An operation that is poison only if an operand is.
fn total<'t>(operation: impl Fn(&[Term<'t>]) -> Term<'t> + 't) -> Option<Scalar<'t>> {
    scalar(move |_, lanes| {
        Lane::new(operation(&lanes.iter().map(|lane| lane.value).collect::<Vec<_>>())).inheriting(lanes)
    })
}

/// The exactly specified functions that have a constrained form too. `result` is the sort of a lane.
fn float_function<'t>(name: &str, result: Sort, control: Control) -> Option<Scalar<'t>> {
    let arithmetic = |arith| scalar(move |this, lanes| this.arithmetic(arith, lanes, control));
    let integral = |rounding| scalar(move |this, lanes| this.round_to_integral(rounding, lanes, control));
    let to_int =
        |rounding| scalar(move |this, lanes| this.round_to_int(lanes[0], result.width(), rounding, control));
    let extreme = |extreme, family| {
        scalar(move |this, lanes| {
            this.raise_if_signaling(lanes, control);
            this.min_or_max(extreme, family, lanes)
        })
    };
    match name {
        "sqrt" => arithmetic(Arith::Sqrt),
        "fma" => arithmetic(Arith::Fma),
        "ldexp" => arithmetic(Arith::Scale),
        "fmuladd" => scalar(move |this, lanes| this.fmuladd(lanes, control)),
        "floor" => integral(Rounding::Down),
        "ceil" => integral(Rounding::Up),
        "trunc" => integral(Rounding::TowardZero),
        "round" => integral(Rounding::NearestAway),
        "roundeven" => integral(Rounding::NearestEven),
        "nearbyint" => integral(control.rounding),
        "rint" => scalar(move |this, lanes| this.rint(lanes, control)),
        "lrint" | "llrint" => to_int(None),
        "lround" | "llround" => to_int(Some(Rounding::NearestAway)),
        "minnum" => extreme(Extreme::Min, Family::Legacy),
        "maxnum" => extreme(Extreme::Max, Family::Legacy),
        "minimum" => extreme(Extreme::Min, Family::Propagating),
        "maximum" => extreme(Extreme::Max, Family::Propagating),
        "minimumnum" => extreme(Extreme::Min, Family::Number),
        "maximumnum" => extreme(Extreme::Max, Family::Number),
        "fabs" => scalar(|this, lanes| this.fabs(lanes)),
        "copysign" => scalar(|this, lanes| this.copysign(lanes)),
        _ => None,
    }
}

/// The other intrinsics that work lane by lane.
fn lane_function<'t>(name: &str, result: Sort, call: &Call) -> Option<Scalar<'t>> {
    let extreme = |predicate| total(move |v| integer::compare(predicate, v[0], v[1]).ite(v[0], v[1]));
    let saturating = |op, signedness| total(move |v| integer::saturating(op, signedness, v[0], v[1]));
    let three_way = |less| {
        total(move |v| {
            let number = |value: i32| v[0].terms().integer(result.width(), value);
            integer::compare(less, v[0], v[1]).ite(number(-1), v[0].same(v[1]).ite(number(0), number(1)))
        })
    };
    match (name, result) {
        ("canonicalize", _) => scalar(|this, lanes| this.canonicalize(lanes)),
        ("is.fpclass", _) => scalar(|_, lanes| {
            let mask = lanes[1].value.small_value().expect("the verifier demands a constant mask");
            Lane::new(lanes[0].is_fpclass(mask as u64)).inheriting(lanes)
        }),
        ("arithmetic.fence", _) => scalar(|this, lanes| this.passed_through(lanes[0])),
        ("expect" | "expect.with.probability", _) => scalar(|_, lanes| lanes[0]),
        ("fptosi.sat", _) => total(move |v| saturate(v[0], result.width(), Signedness::Signed)),
        ("fptoui.sat", _) => total(move |v| saturate(v[0], result.width(), Signedness::Unsigned)),
        ("fptrunc.round", Sort::Float(format)) => {
            let control = Control { rounding: words(call).find_map(static_rounding)?, ..Control::DEFAULT };
            scalar(move |this, lanes| this.convert(lanes[0], format, control))
        }
        ("convert.to.fp16", _) => scalar(|this, lanes| {
            let half = this.convert(lanes[0], Format::Half, Control::DEFAULT);
            Lane::new(half.bits()).inheriting(&[half])
        }),
        ("convert.from.fp16", Sort::Float(format)) => scalar(move |this, lanes| {
            let half = this.load_bits(lanes[0], Sort::Float(Format::Half));
            this.convert(half, format, Control::DEFAULT)
        }),
        ("smin", _) => extreme(IntPredicate::Slt),
        ("smax", _) => extreme(IntPredicate::Sgt),
        ("umin", _) => extreme(IntPredicate::Ult),
        ("umax", _) => extreme(IntPredicate::Ugt),
        ("scmp", _) => three_way(IntPredicate::Slt),
        ("ucmp", _) => three_way(IntPredicate::Ult),
        ("sadd.sat", _) => saturating(Op::Add, Signedness::Signed),
        ("uadd.sat", _) => saturating(Op::Add, Signedness::Unsigned),
        ("ssub.sat", _) => saturating(Op::Sub, Signedness::Signed),
        ("usub.sat", _) => saturating(Op::Sub, Signedness::Unsigned),
        ("abs", _) => scalar(|this, lanes| this.int_abs(lanes)),
        ("ctpop", _) => total(|v| integer::population(v[0])),
        ("cttz", _) => scalar(|this, lanes| this.count_zeros(lanes[0].value, lanes)),
        ("ctlz", _) => scalar(|this, lanes| this.count_zeros(integer::reversed(lanes[0].value, 1), lanes)),
        ("bswap", _) => total(|v| integer::reversed(v[0], 8)),
        ("bitreverse", _) => total(|v| integer::reversed(v[0], 1)),
        ("fshl", _) => total(|v| integer::funnel_shift(Op::Shl, [v[0], v[1], v[2]])),
        ("fshr", _) => total(|v| integer::funnel_shift(Op::LShr, [v[0], v[1], v[2]])),
        _ => None,
    }
}

/// The operation that `llvm.vector.reduce.` and then `name` folds over the lanes.
fn reduction<'t>(name: &str, result: Sort, call: &Call) -> Option<Scalar<'t>> {
    let float = |op| scalar(move |this, lanes| this.float_binary(op, lanes, Control::DEFAULT));
    let int = |op| scalar(move |this, lanes| this.int_binary(op, IntFlags::default(), lanes));
    match name {
        "fadd" => float(FloatOp::Add),
        "fmul" => float(FloatOp::Mul),
        "fmin" => float_function("minnum", result, Control::DEFAULT),
        "fmax" => float_function("maxnum", result, Control::DEFAULT),
        "fminimum" | "fmaximum" => float_function(&name[1..], result, Control::DEFAULT),
        "add" => int(IntOp::Add),
        "mul" => int(IntOp::Mul),
        "and" => int(IntOp::And),
        "or" => int(IntOp::Or),
        "xor" => int(IntOp::Xor),
        "smin" | "smax" | "umin" | "umax" => lane_function(name, result, call),
        _ => None,
    }
}

fn overflowing(name: &str) -> Option<(Op, Signedness)> {
    let (sign, operation) = name.strip_suffix(".with.overflow")?.split_at_checked(1)?;
    let op = [("add", Op::Add), ("sub", Op::Sub), ("mul", Op::Mul)]
        .into_iter()
        .find(|(name, _)| *name == operation)?
        .1;
    Some((op, if sign == "s" { Signedness::Signed } else { Signedness::Unsigned }))
}

/// A struct of two vectors, from the pair that each lane gives.
pub fn unzipped<'t>(pairs: impl Iterator<Item = [Lane<'t>; 2]>) -> Value<'t> {
    let (mut first, second): (Value<'t>, Value<'t>) = pairs.map(Into::<(_, _)>::into).unzip();
    first.extend(second);
    first
}

impl<'t> Encoder<'t> {
    /// A mathematical function by its intrinsic's name, if it is one.
    pub fn math(
        &mut self,
        name: &str,
        operands: &[Value<'t>],
        ty: &Type,
        control: Control,
    ) -> Result<Option<Value<'t>>> {
        let Some(last) = leaves(ty)?.pop() else { return Ok(None) };
        let sort = sort_of(last)?;
        Ok(match (name, float_function(name, sort, control)) {
            (_, Some(operation)) => Some(self.lanewise(operands, operation)),
            ("frexp", _) => Some(unzipped(operands[0].iter().map(|&lane| self.frexp(lane, sort.width())))),
            ("modf", _) => Some(unzipped(operands[0].iter().map(|&lane| self.modf(lane)))),
            _ => self.transcendental(name, operands, control)?,
        })
    }

    /// A call of `llvm.` and then `name`.
    pub fn intrinsic(
        &mut self,
        name: &str,
        call: &'t Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        if let Some(name) = name.strip_prefix("experimental.constrained.") {
            return self.constrained(name, call, arguments, ty);
        }
        let operands: Vec<Value<'t>> = arguments.iter().filter(|value| !value.is_empty()).cloned().collect();
        let result = match self.math(name, &operands, ty, Control::DEFAULT)? {
            None => self.other_intrinsic(name, call, &operands, ty),
            some => some,
        };
        result.map_or_else(|| refuse(format!("llvm.{name}")), Ok)
    }

    fn other_intrinsic(
        &mut self,
        name: &str,
        call: &Call,
        operands: &[Value<'t>],
        ty: &Type,
    ) -> Option<Value<'t>> {
        if let Some((op, signedness)) = overflowing(name) {
            return Some(unzipped(operands[0].iter().zip(&operands[1]).map(|(&a, &b)| {
                [a.value.binary(op, b.value), integer::wraps(op, signedness, a.value, b.value)]
                    .map(|value| Lane::new(value).inheriting(&[a, b]))
            })));
        }
        if let Some(name) = name.strip_prefix("vector.reduce.") {
            let (operation, lanes) = (reduction(name, sort_of(ty).ok()?, call)?, operands.concat());
            let first = if lanes.len() == 1 { self.passed_through(lanes[0]) } else { lanes[0] };
            return Some(vec![lanes[1..].iter().fold(first, |total, &lane| operation(self, &[total, lane]))]);
        }
        if let Some(result) = self.on_whole_vectors(name, call, operands, ty) {
            return Some(result);
        }
        match name {
            "assume" => {
                let condition = self.demand(operands[0][0], "it assumes poison or undef");
                self.undefined_if(!condition.value, "an assumption is false");
                Some(Vec::new())
            }
            "donothing" => Some(Vec::new()),
            "ssa.copy" => Some(operands.concat().into_iter().map(|lane| self.passed_through(lane)).collect()),
            "vector.reverse" => {
                Some(operands[0].iter().rev().map(|&lane| self.passed_through(lane)).collect())
            }
            _ => Some(self.lanewise(operands, lane_function(name, sort_of(ty.scalar()).ok()?, call)?)),
        }
    }
}
