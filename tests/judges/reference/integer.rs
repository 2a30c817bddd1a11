//! Integer operations of up to 32 bits, computed without overflow and then judged by their flags.

use super::Operation;
use super::float::total;
use crate::function::Instruction;

pub fn signed(bits: u64, width: u32) -> i128 {
    (bits as i128) << (128 - width) >> (128 - width)
}

pub fn wrapped(number: i128, width: u32) -> u64 {
    number as u64 & u64::MAX >> (64 - width)
}

/// The least and the greatest number of a type.
pub fn range(width: u32, is_signed: bool) -> (i128, i128) {
    if is_signed { (-1 << (width - 1), (1 << (width - 1)) - 1) } else { (0, (1 << width) - 1) }
}

/// An operation on whole numbers, and whether it reads its operands as signed.
type Exact = (fn(i128, i128) -> i128, bool);

fn exact(name: &str, predicate: &str) -> Option<Exact> {
    let function: fn(i128, i128) -> i128 = match (name, predicate.trim_start_matches(['s', 'u'])) {
        ("bitcast" | "trunc" | "zext" | "sext", _) => |a, _| a,
        ("add", _) => |a, b| a + b,
        ("sub", _) => |a, b| a - b,
        ("mul", _) => |a, b| a * b,
        ("udiv" | "sdiv", _) => |a, b| a / b,
        ("urem" | "srem", _) => |a, b| a % b,
        ("ucmp" | "scmp", _) => |a, b| (a - b).signum(),
        ("shl", _) => |a, b| a << b,
        ("lshr" | "ashr", _) => |a, b| a >> b,
        ("and", _) => |a, b| a & b,
        ("or", _) => |a, b| a | b,
        ("xor", _) => |a, b| a ^ b,
        ("umin" | "smin", _) => i128::min,
        ("umax" | "smax", _) => i128::max,
        ("icmp", "eq") => |a, b| (a == b).into(),
        ("icmp", "ne") => |a, b| (a != b).into(),
        ("icmp", "gt") => |a, b| (a > b).into(),
        ("icmp", "ge") => |a, b| (a >= b).into(),
        ("icmp", "lt") => |a, b| (a < b).into(),
        ("icmp", "le") => |a, b| (a <= b).into(),
        _ => return None,
    };
    let is_signed = matches!(name, "sext" | "sdiv" | "srem" | "ashr" | "smin" | "smax" | "scmp");
    Some((function, is_signed || predicate.starts_with('s')))
}

/// The intrinsics that take no flags, and whose meaning depends on the width.
fn intrinsic(name: &str, width: u32) -> Option<Operation> {
    let (spare, is_signed) = (64 - width, name.starts_with('s'));
    let read = move |bits: u64| if is_signed { signed(bits, width) } else { bits.into() };
    let (least, greatest) = range(width, is_signed);
    let clamped = move |number: i128| Some(wrapped(number.clamp(least, greatest), width));
    let counted = move |a: &[u64], count: u32| (a != [0, 1]).then_some(count.min(width).into());
    let shifted = move |a: &[u64], by: u64| Some(wrapped(((a[0] << width | a[1]) >> by).into(), width));
    match name {
        "sadd.sat" | "uadd.sat" => total(move |a| clamped(read(a[0]) + read(a[1]))),
        "ssub.sat" | "usub.sat" => total(move |a| clamped(read(a[0]) - read(a[1]))),
        "abs" => {
            total(move |a| (a != [1 << (width - 1), 1]).then(|| wrapped(signed(a[0], width).abs(), width)))
        }
        "ctlz" => total(move |a| counted(a, (a[0] << spare).leading_zeros())),
        "cttz" => total(move |a| counted(a, a[0].trailing_zeros())),
        "ctpop" => total(|a| Some(a[0].count_ones().into())),
        "bitreverse" => total(move |a| Some(a[0].reverse_bits() >> spare)),
        "bswap" => total(move |a| Some(a[0].swap_bytes() >> spare)),
        "fshl" => total(move |a| shifted(a, u64::from(width) - a[2] % u64::from(width))),
        "fshr" => total(move |a| shifted(a, a[2] % u64::from(width))),
        _ => None,
    }
}

/// A division is asked only for what is defined.
pub fn operation(instruction: &Instruction) -> Option<Operation> {
    let (name, from, to) =
        (instruction.name.as_str(), instruction.operands.first()?.0.width(), instruction.ty.width());
    if from.max(to) > 32 || instruction.is_call && name == "trunc" {
        return None;
    }
    let Some((function, is_signed)) = exact(name, &instruction.keyword) else { return intrinsic(name, to) };
    let shifts = matches!(name, "shl" | "lshr" | "ashr");
    let [nuw, nsw, exact, disjoint, nneg, samesign] =
        ["nuw", "nsw", "exact", "disjoint", "nneg", "samesign"].map(|flag| instruction.flags.contains(&flag));
    Some(Box::new(move |operands, results| {
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        if shifts && b >= from.into() {
            return results.push(None);
        }
        let read = |bits: u64, is_signed| if is_signed { signed(bits, from) } else { bits as i128 };
        let result = |is_signed| function(read(a, is_signed), read(b, is_signed && !shifts));
        let overflows = |is_signed| {
            result(is_signed) != result(is_signed).clamp(range(to, is_signed).0, range(to, is_signed).1)
        };
        let is_poison = nuw && overflows(false)
            || nsw && overflows(true)
            || exact && read(a, is_signed) % if shifts { 1 << b } else { read(b, is_signed) } != 0
            || disjoint && a & b != 0
            || nneg && read(a, true) < 0
            || samesign && (read(a, true) < 0) != (read(b, true) < 0);
        results.push(if is_poison { None } else { Some(wrapped(result(is_signed), to)) });
    }))
}
