//! Small edits that keep a function well-typed.

use fastrand::Rng;

use crate::function::{FLAGS, Flush, Flushing, Function, Instruction, Operand, Promises};
use crate::generator::{FLOAT_PREDICATES, INT_PREDICATES};
use crate::types::{Type, VOID, ones};

const ROUNDINGS: &str = r#"!"round.upward"/!"round.downward"/!"round.towardzero"/!"round.tonearestaway""#;

/// Words that can stand for one another.
const FAMILIES: [&str; 17] = [
    "fadd/fsub/fmul/fdiv/frem",
    "fabs/sqrt/canonicalize/floor/ceil/round/roundeven/rint",
    "minnum/maxnum/minimum/maximum/minimumnum/maximumnum/copysign",
    "fma/fmuladd",
    "fptosi/fptoui",
    "fptosi.sat/fptoui.sat",
    "sitofp/uitofp",
    "zext/sext",
    "and/or/xor",
    "add/sub/mul/shl",
    "lshr/ashr",
    "udiv/sdiv/urem/srem",
    "smin/smax/umin/umax/sadd.sat/uadd.sat/ssub.sat/usub.sat",
    "abs/ctlz/cttz",
    "ctpop/bitreverse",
    "fshl/fshr",
    "scmp/ucmp",
];

fn allowed_flags(instruction: &Instruction) -> &'static [&'static str] {
    match instruction.name.as_str() {
        "bitcast" | "sitofp" | "freeze" => &[],
        "zext" | "uitofp" => &["nneg"],
        name if name == "fcmp" || instruction.ty.is_float() => &["nnan", "ninf", "nsz"],
        "add" | "sub" | "mul" | "shl" | "trunc" => &["nuw", "nsw"],
        "lshr" | "ashr" | "udiv" | "sdiv" => &["exact"],
        "or" => &["disjoint"],
        "icmp" => &["samesign"],
        _ => &[],
    }
}

fn one_of(words: &str, random: &mut Rng) -> String {
    random.choice(words.split('/').collect::<Vec<_>>()).unwrap().to_owned()
}

/// Adds an attribute, or takes one away.
pub fn promise(promises: &mut Promises, ty: Type, random: &mut Rng) {
    match ty {
        VOID => {}
        _ if random.u8(..3) == 0 => promises.noundef ^= true,
        Type::Float { .. } => promises.excluded ^= [3, 516, 96, 60, 1 << random.u8(..10)][random.usize(..5)],
        Type::Int(_) => {
            let (low, high) = (ty.draw(random) as u64, ty.draw(random) as u64);
            promises.range = Some((low, high)).filter(|_| low != high && promises.range.is_none());
        }
    }
}

pub fn flushing(random: &mut Rng) -> Flushing {
    let mut flush = || random.choice([Flush::Never, Flush::KeepingSign, Flush::ToPositive]).unwrap();
    Flushing { outputs: flush(), inputs: flush() }
}

/// The next constant, or that of the other sign.
fn nudged(ty: Type, bits: u64, random: &mut Rng) -> u64 {
    let nearby = [bits.wrapping_add(1), bits.wrapping_sub(1), bits ^ 1 << (ty.width() - 1)];
    random.choice(nearby).unwrap() & ones(ty.width()) as u64
}

fn edit(instruction: &mut Instruction, random: &mut Rng) -> Option<()> {
    let count = instruction.operands.len();
    match (random.u8(..8), instruction.name.as_str()) {
        (0 | 1, "fcmp") => instruction.keyword = one_of(FLOAT_PREDICATES, random),
        (0 | 1, "icmp") => instruction.keyword = one_of(INT_PREDICATES, random),
        (0 | 1, "fptrunc.round") => instruction.keyword = one_of(ROUNDINGS, random),
        (_, "br" | "switch") => instruction.labels.reverse(),
        (_, "label") => return None,
        (4, _) if instruction.is_call => promise(&mut instruction.promises, instruction.ty, random),
        (4, _) if instruction.operands[0].0.width() <= 2 => instruction.operands[0].1 = Operand::Undef,
        (0, name) => {
            let family = FAMILIES.iter().find(|family| family.split('/').any(|word| word == name))?;
            instruction.name = one_of(family, random);
            let allowed = allowed_flags(instruction);
            instruction.flags.retain(|flag| allowed.contains(flag));
        }
        (1, name)
            if count > 1
                && name != "phi"
                && instruction.operands[count - 2].0 == instruction.operands[count - 1].0 =>
        {
            instruction.operands.swap(count - 2, count - 1);
        }
        (2 | 3, name) => match &mut instruction.operands[random.usize(..count)] {
            (Type::Int(_), Operand::Constant(mask)) if name == "is.fpclass" => *mask ^= 1 << random.u8(..10),
            (ty, Operand::Constant(bits)) => *bits = nudged(*ty, *bits, random),
            _ => return None,
        },
        _ => {
            let toggled = random.choice(allowed_flags(instruction))?;
            let is_set = |flag: &&str| instruction.flags.contains(flag) != (flag == toggled);
            instruction.flags = FLAGS.into_iter().filter(is_set).collect();
        }
    }
    Some(())
}

/// Makes the users of an instruction use one of its operands.
fn bypass(function: &mut Function, position: usize, random: &mut Rng) -> Option<()> {
    let skipped = &function.instructions[position];
    let stand_in = *random.choice(&skipped.operands).filter(|operand| operand.0 == skipped.ty)?;
    // What a phi takes need not be there on every path.
    if skipped.name == "phi" && matches!(stand_in.1, Operand::Value(1..)) {
        return None;
    }
    let operands = function.instructions.iter_mut().flat_map(|user| &mut user.operands);
    for operand in operands.chain([&mut function.result]) {
        if operand.1 == Operand::Value(position + 1) {
            *operand = stand_in;
        }
    }
    Some(())
}

pub fn mutant(function: &Function, random: &mut Rng) -> Function {
    let mut mutant = function.clone();
    while mutant == *function {
        match (random.u8(..12), random.choice(1..mutant.instructions.len()), &mut mutant.result) {
            (0, _, (ty, _)) => promise(&mut mutant.of_result, *ty, random),
            (1, ..) if random.u8(..3) == 0 => mutant.flushing = flushing(random),
            (1, ..) => promise(&mut mutant.of_parameter, mutant.parameter, random),
            (_, _, (ty, Operand::Constant(bits))) => *bits = nudged(*ty, *bits, random),
            (2 | 3, Some(position), _) => _ = bypass(&mut mutant, position, random),
            (_, Some(position), _) => _ = edit(&mut mutant.instructions[position], random),
            (_, None, _) => {}
        }
    }
    mutant
}
