//! Concrete values in words, exactly.

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use crate::ir::{FloatKind, Type};
use crate::semantics::{Lane, Pointer, format_of};
use crate::term::{Bits, Dyadic, Evaluator, Format, signed};
use crate::verdict::Shown;

/// A float with more significant digits than this is shown in hexadecimal.
const MAX_DIGITS: usize = 60;

/// The digits of a number other than zero, without trailing zeros, and the power of ten of the first.
fn decimal_digits(number: &Dyadic) -> (String, i64) {
    let (magnitude, places) =
        ((&number.significand).unsigned_abs(), number.exponent.min(0).unsigned_abs() as usize);
    let digits = ((magnitude * UBig::from(5u8).pow(places)) << number.exponent.max(0) as usize).to_string();
    (digits.trim_end_matches('0').to_owned(), digits.len() as i64 - 1 - places as i64)
}

fn decimal(digits: &str, power: i64) -> String {
    let pointed =
        |whole: &str, fraction: &str| format!("{whole}.{}", if fraction.is_empty() { "0" } else { fraction });
    match power {
        0..21 => {
            let padded = format!("{digits:0<0$}", power as usize + 1);
            let (whole, fraction) = padded.split_at(power as usize + 1);
            pointed(whole, fraction)
        }
        -6..0 => format!("0.{}{digits}", "0".repeat(-power as usize - 1)),
        _ => format!("{}e{power}", pointed(&digits[..1], &digits[1..])),
    }
}

/// C's hexadecimal form of a magnitude.
fn hexadecimal(number: &Dyadic) -> String {
    let places = (number.order() - 1 - number.lowest_bit().unwrap_or(0) + 3) / 4;
    let digits = format!("{:x}", number.scaled(4 * places + 1 - number.order()).truncated().unsigned_abs());
    format!("0x1{}{}p{:+}", if places > 0 { "." } else { "" }, &digits[1..], number.order() - 1)
}

/// A float for people. `bits` has the NaN's own sign and fraction.
pub fn float(format: Format, bits: u128) -> String {
    let sign = if format.is_negative(bits) { "-" } else { "+" };
    let Some(number) = Dyadic::of_float(format, bits) else {
        let kind = if bits & format.quiet_bit() == 0 { "sNaN" } else { "qNaN" };
        return match bits & (format.quiet_bit() - 1) {
            _ if !format.is_nan(bits) => format!("{sign}inf"),
            0 => format!("{sign}{kind}"),
            payload => format!("{sign}{kind}({payload:#x})"),
        };
    };
    if number.is_zero() {
        return format!("{sign}0.0");
    }
    let (sign, (digits, power)) = (sign.trim_start_matches('+'), decimal_digits(&number));
    if digits.len() <= MAX_DIGITS {
        return format!("{sign}{}", decimal(&digits, power));
    }
    format!("{sign}{} (about {sign}{})", hexadecimal(&number), decimal(&digits[..7], power))
}

fn hex(bits: &Bits, width: u32) -> String {
    format!("0x{bits:00$X}", width.div_ceil(4) as usize)
}

fn float_lane(kind: FloatKind, lane: Lane<'_>, evaluator: &mut Evaluator<'_>) -> Shown {
    let (bits, stored) = (evaluator.value(lane.bits()), evaluator.value(lane.stored_bits()));
    Shown {
        value: float(format_of(kind), bits.try_into().unwrap_or(0)),
        bits: Some(hex(&stored, kind.bits())),
        literal: Some(kind.literal(stored.try_into().unwrap_or(0))),
    }
}

pub fn word(word: &str) -> Shown {
    Shown { value: word.to_owned(), bits: None, literal: Some(word.to_owned()) }
}

/// Shows a value of a type, taking its scalars from `scalar` in order.
pub fn value(ty: &Type, scalar: &mut impl FnMut(&Type) -> Shown) -> Shown {
    let (open, close, members): (_, _, Vec<&Type>) = match ty {
        Type::Vector { scalable: true, len, element } => {
            let lanes: Vec<String> = (0..2 * len).map(|_| scalar(element).value).collect();
            let (first, generic) = lanes.split_at(*len as usize);
            return Shown {
                value: format!("<{}, ..., {}, ...>", first.join(", "), generic.join(", ")),
                ..Shown::default()
            };
        }
        Type::Vector { len, element, .. } => ("<", ">", vec![element; *len as usize]),
        Type::Array { len, element, .. } => ("[", "]", vec![element; (*len).min(1 << 16) as usize]),
        Type::Struct { fields, .. } => ("{", "}", fields.iter().map(|field| &field.ty).collect()),
        _ => return scalar(ty),
    };
    let shown: Vec<Shown> = members.iter().map(|member| value(member, scalar)).collect();
    let list = |items: Vec<String>| format!("{open}{}{close}", items.join(", "));
    let typed = |(ty, shown): (&&Type, &Shown)| Some(format!("{ty} {}", shown.literal.as_ref()?));
    let bits = shown.iter().map(|shown| shown.bits.as_ref().unwrap_or(&shown.value).clone());
    Shown {
        value: list(shown.iter().map(|shown| shown.value.clone()).collect()),
        bits: shown.iter().any(|shown| shown.bits.is_some()).then(|| list(bits.collect())),
        literal: members.iter().zip(&shown).map(typed).collect::<Option<_>>().map(list),
    }
}

pub fn pointer(pointer: Pointer<'_>, evaluator: &mut Evaluator<'_>) -> Shown {
    let (address, block) = (evaluator.value(pointer.address), evaluator.value(pointer.block));
    let bits = Some(hex(&address, pointer.address.width()));
    if address.is_zero() {
        return Shown { bits, ..word("null") };
    }
    Shown { value: format!("{address:#x} in object {block:x}"), bits, literal: None }
}

pub fn lane(ty: &Type, lane: Lane<'_>, evaluator: &mut Evaluator<'_>) -> Shown {
    if evaluator.holds(lane.poison) {
        return word("poison");
    }
    match *ty {
        Type::Float(kind) => float_lane(kind, lane, evaluator),
        Type::Pointer { .. } => pointer(Pointer::of(lane.value), evaluator),
        Type::Int(1) => word(&evaluator.holds(lane.value).to_string()),
        _ => {
            let (bits, width) = (evaluator.value(lane.value), lane.value.width());
            Shown { bits: Some(hex(&bits, width)), ..word(&signed(&bits, width).to_string()) }
        }
    }
}

/// Shows a whole value; `None` for `void`.
pub fn lanes(ty: &Type, lanes: &[Lane<'_>], evaluator: &mut Evaluator<'_>) -> Option<Shown> {
    let mut rest = lanes.iter();
    (*ty != Type::Void).then(|| {
        value(ty, &mut |ty| rest.next().map_or_else(Shown::default, |&next| lane(ty, next, evaluator)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_are_shown_exactly() {
        let single = |value: f32| float(Format::Single, value.to_bits().into());
        assert_eq!(single(-0.0), "-0.0");
        assert_eq!(single(1500.0), "1500.0");
        assert_eq!(single(0.1), "0.100000001490116119384765625");
        assert_eq!(single(f32::MAX), "3.4028234663852885981170418348451692544e38");
        assert_eq!(single(f32::NEG_INFINITY), "-inf");
        assert_eq!(float(Format::Single, 0xFF80_0001), "-sNaN(0x1)");
        assert_eq!(float(Format::Double, 3), "0x1.8p-1073 (about 1.482196e-323)");
    }
}
