//! Floating-point operations on formats no wider than `float`, computed in `double` and rounded by hand.

use super::{Operation, integer};
use crate::function::{Flush, Flushing, Instruction};
use crate::generator::FLOAT_PREDICATES;
use crate::types::Type;

pub const NAN: u64 = 3;
const SUBNORMAL: u64 = 144;
pub const INFINITE: u64 = 516;

#[derive(Clone, Copy)]
pub struct Format {
    fraction: u32,
    sign: u64,
    infinity: u64,
    /// The exponent of the least subnormal.
    least: i64,
}

fn two_to(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Format {
    pub fn of(ty: Type) -> Option<Self> {
        let Type::Float { exponent, fraction: fraction @ ..=23 } = ty else { return None };
        let (sign, least) = (1 << (exponent + fraction), 2 - (1 << (exponent - 1)) - fraction as i64);
        Some(Self { fraction, sign, infinity: sign - (1 << fraction), least })
    }

    fn quiet(self) -> u64 {
        1 << (self.fraction - 1)
    }

    /// The bit that `llvm.is.fpclass` has for it.
    pub fn class(self, bits: u64) -> u64 {
        let size = match bits & !self.sign {
            nan if nan > self.infinity => return if nan & self.quiet() == 0 { 1 } else { 2 },
            0 => 0,
            subnormal if subnormal >> self.fraction == 0 => 1,
            normal if normal < self.infinity => 2,
            _ => 3,
        };
        if bits & self.sign == 0 { 64 << size } else { 32 >> size }
    }

    /// The opposite of a zero, and anything else itself.
    pub fn other_zero(self, bits: u64) -> u64 {
        if bits & !self.sign == 0 { bits ^ self.sign } else { bits }
    }

    pub fn flushed(self, bits: u64, flush: Flush) -> u64 {
        match flush {
            Flush::KeepingSign if self.class(bits) & SUBNORMAL != 0 => bits & self.sign,
            Flush::ToPositive if self.class(bits) & SUBNORMAL != 0 => 0,
            _ => bits,
        }
    }

    fn decode(self, bits: u64) -> f64 {
        let magnitude = bits & !self.sign;
        let field = magnitude >> self.fraction;
        let steps = if field == 0 { 0 } else { field - 1 };
        let size = match magnitude {
            nan if nan > self.infinity => f64::NAN,
            infinity if infinity == self.infinity => f64::INFINITY,
            _ => (magnitude - (steps << self.fraction)) as f64 * two_to(self.least + steps as i64),
        };
        if bits & self.sign == 0 { size } else { -size }
    }

    /// A number, rounded to nearest even.
    fn encode(self, number: f64) -> u64 {
        let sign = if number.is_sign_negative() { self.sign } else { 0 };
        let exponent = (number.to_bits() >> 52 & 0x7FF) as i64 - 1023;
        if exponent > 200 {
            return sign | self.infinity;
        }
        let unit = (exponent - self.fraction as i64).max(self.least);
        let units = (number.abs() * two_to(-unit)).round_ties_even() as u64;
        sign | ((((unit - self.least) as u64) << self.fraction) + units).min(self.infinity)
    }

    /// The number of this format that a mode such as `!"round.upward"` rounds to.
    fn rounded(self, number: f64, mode: &str) -> f64 {
        if !number.is_finite() {
            return number;
        }
        let nearest = self.encode(number);
        let inner = nearest - u64::from(self.decode(nearest).abs() > number.abs());
        let [near, far] = [inner, inner + 1].map(|bits| self.decode(bits));
        match mode.trim_matches(['!', '"']) {
            _ if near == number => near,
            "round.upward" => near.max(far),
            "round.downward" => near.min(far),
            "round.towardzero" => near,
            "round.tonearestaway" if number - near == far - number => far,
            _ => self.decode(nearest),
        }
    }

    /// A NaN has either sign, and is quiet with no payload or takes that of an operand, quieted or not.
    fn deliver(self, result: f64, from: Self, operands: &[u64], results: &mut Vec<Option<u64>>) {
        if !result.is_nan() {
            return results.push(Some(self.encode(result)));
        }
        let mut add =
            |fraction: u64| results.extend([0, self.sign].map(|sign| Some(sign | self.infinity | fraction)));
        add(self.quiet());
        for operand in operands.iter().filter(|&&operand| from.class(operand) & NAN != 0) {
            let payload = (operand & (2 * from.quiet() - 1)) << self.fraction >> from.fraction;
            add(payload | self.quiet());
            if payload != 0 {
                add(payload);
            }
        }
    }
}

/// a * b + c, rounded to odd so that it can be rounded again. The product is exact.
fn fused(a: f64, b: f64, c: f64) -> f64 {
    let (product, sum) = (a * b, a * b + c);
    let part = sum - product;
    let error = (product - (sum - part)) + (c - part);
    match error {
        _ if !sum.is_finite() || error == 0.0 || sum.to_bits() & 1 == 1 => sum,
        ..0.0 => sum.next_down(),
        _ => sum.next_up(),
    }
}

/// With -0 below +0. A NaN is passed over if there is a number.
fn least(a: f64, b: f64) -> f64 {
    if b.is_nan() || !a.is_nan() && a.total_cmp(&b).is_lt() { a } else { b }
}

fn arithmetic(name: &str) -> Option<fn(f64, f64, f64) -> f64> {
    Some(match name {
        "fadd" => |a, b, _| a + b,
        "fsub" => |a, b, _| a - b,
        "fmul" => |a, b, _| a * b,
        "fdiv" => |a, b, _| a / b,
        "frem" => |a, b, _| a % b,
        "fma" | "fmuladd" => fused,
        "fpext" | "fptrunc" | "canonicalize" => |a, _, _| a,
        "sqrt" => |a, _, _| a.sqrt(),
        "floor" => |a, _, _| a.floor(),
        "ceil" => |a, _, _| a.ceil(),
        "trunc" => |a, _, _| a.trunc(),
        "round" => |a, _, _| a.round(),
        "roundeven" | "rint" | "nearbyint" => |a, _, _| a.round_ties_even(),
        "minnum" | "minimumnum" => |a, b, _| least(a, b),
        "maxnum" | "maximumnum" => |a, b, _| -least(-a, -b),
        "minimum" => |a, b, _| if a.is_nan() || b.is_nan() { f64::NAN } else { least(a, b) },
        "maximum" => |a, b, _| if a.is_nan() || b.is_nan() { f64::NAN } else { -least(-a, -b) },
        _ => return None,
    })
}

pub fn operation(instruction: &Instruction, flushing: Flushing) -> Option<Operation> {
    match (Format::of(instruction.operands.first()?.0), Format::of(instruction.ty)) {
        (Some(from), Some(to)) => float_to_float(instruction, from, to, flushing),
        (Some(from), None) if !instruction.ty.is_float() => float_to_integer(instruction, from),
        (None, Some(to)) => integer_to_float(instruction, to),
        _ => None,
    }
}

pub fn total(function: impl Fn(&[u64]) -> Option<u64> + 'static) -> Option<Operation> {
    Some(Box::new(move |operands, results| results.push(function(operands))))
}

fn float_to_float(
    instruction: &Instruction,
    from: Format,
    to: Format,
    flushing: Flushing,
) -> Option<Operation> {
    let (name, last) = (instruction.name.as_str(), instruction.operands.last()?.0);
    let function = match name {
        "fneg" => return total(move |a| Some(a[0] ^ to.sign)),
        "fabs" => return total(move |a| Some(a[0] & !to.sign)),
        "copysign" => return total(move |a| Some(a[0] & !to.sign | a[1] & to.sign)),
        "arithmetic.fence" => return total(|a| Some(a[0])),
        "fptrunc.round" => {
            let mode = instruction.keyword.clone();
            return Some(Box::new(move |a, results| {
                to.deliver(to.rounded(from.decode(a[0]), &mode), from, a, results);
            }));
        }
        "ldexp" => {
            return Some(Box::new(move |a, results| {
                let factor = two_to(integer::signed(a[1], last.width()).clamp(-400, 400) as i64);
                to.deliver(from.decode(a[0]) * factor, from, &a[..1], results);
            }));
        }
        _ => arithmetic(name)?,
    };
    let (may_split, quiets) = (name == "fmuladd", name == "canonicalize");
    let ties_are_free = instruction.flags.contains(&"nsz") && matches!(name, "minnum" | "maxnum");
    Some(Box::new(move |bits, results| {
        let operand = |position: usize| if position < bits.len() { from.decode(bits[position]) } else { 0.0 };
        let (a, b, c) = (operand(0), operand(1), operand(2));
        to.deliver(function(a, b, c), from, bits, results);
        if may_split {
            for flush in [Flush::Never, flushing.outputs, flushing.inputs] {
                let product =
                    if (a * b).is_nan() { f64::NAN } else { to.decode(to.flushed(to.encode(a * b), flush)) };
                to.deliver(product + c, from, bits, results);
            }
        } else if ties_are_free && a == 0.0 && b == 0.0 {
            results.extend([Some(bits[0]), Some(bits[1])]);
        } else if quiets {
            results.retain(|result| result.is_none_or(|bits| to.class(bits) != 1));
        }
    }))
}

fn float_to_integer(instruction: &Instruction, from: Format) -> Option<Operation> {
    let (name, width) = (instruction.name.as_str(), instruction.ty.width());
    let (least, greatest) = integer::range(width, name.starts_with("fptosi"));
    match name {
        "is.fpclass" => total(move |a| Some((from.class(a[0]) & a[1] != 0).into())),
        "fcmp" => {
            // The list is in LLVM's order, in which the bits are: equal, greater, less, unordered.
            let accepted = FLOAT_PREDICATES.split('/').position(|known| known == instruction.keyword)? as u64;
            total(move |a| {
                let order = from.decode(a[0]).partial_cmp(&from.decode(a[1]));
                Some(accepted >> order.map_or(3, |order| [2, 0, 1][(order as i8 + 1) as usize]) & 1)
            })
        }
        "fptosi" | "fptoui" => total(move |a| {
            let number = from.decode(a[0]);
            let fits = !number.is_nan() && (least..=greatest).contains(&(number as i128));
            fits.then(|| integer::wrapped(number as i128, width))
        }),
        "fptosi.sat" | "fptoui.sat" => {
            total(move |a| Some(integer::wrapped((from.decode(a[0]) as i128).clamp(least, greatest), width)))
        }
        _ => None,
    }
}

fn integer_to_float(instruction: &Instruction, to: Format) -> Option<Operation> {
    // A wider integer would be rounded twice.
    let width = Some(instruction.operands[0].0.width()).filter(|&width| width <= 53)?;
    let nneg = instruction.flags.contains(&"nneg");
    match instruction.name.as_str() {
        "sitofp" => total(move |a| Some(to.encode(integer::signed(a[0], width) as f64))),
        "uitofp" => {
            total(move |a| (!nneg || integer::signed(a[0], width) >= 0).then(|| to.encode(a[0] as f64)))
        }
        _ => None,
    }
}
