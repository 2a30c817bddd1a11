//! Changes to one function.

use super::edit::Flag;
use crate::ir::{
    Attribute, AttributeKind, AttributeValue, BlockId, Body, CastOp, FastMath, Function, Instruction,
    IntFlags, Operand, Operation, Type, Value,
};

/// The instructions on which LLVM allows fast-math flags.
pub fn sites(function: &Function) -> impl Iterator<Item = &Instruction> {
    function.instructions.iter().filter(|instruction| takes_flags(instruction))
}

fn takes_flags(instruction: &Instruction) -> bool {
    match instruction.operation {
        Operation::FNeg(_) | Operation::Float(..) | Operation::FCmp(..) => true,
        Operation::Cast(op, ..) => matches!(op, CastOp::FpTrunc | CastOp::FpExt),
        Operation::Select { .. } | Operation::Phi(_) | Operation::Call(_) => is_floating(&instruction.ty),
        _ => false,
    }
}

fn is_floating(ty: &Type) -> bool {
    match ty {
        Type::Float(_) => true,
        Type::Vector { element, .. } | Type::Array { element, .. } => is_floating(element),
        Type::Struct { fields, .. } => {
            !fields.is_empty()
                && fields.iter().all(|field| field.ty == fields[0].ty && is_floating(&field.ty))
        }
        _ => false,
    }
}

/// Gives each instruction that can take fast-math flags those that `flags` chooses for it.
pub fn reflag(function: &mut Function, flags: impl Fn(&Instruction) -> FastMath) {
    function.edit(|_, body| {
        for site in body.instructions.iter_mut().filter(|instruction| takes_flags(instruction)) {
            site.fast_math = flags(site);
        }
    });
}

pub fn is_flag(word: &str) -> bool {
    word == "fast" || FastMath::ALL.names().any(|flag| flag == word)
}

fn mask_on(instruction: &Instruction, flag: &Flag) -> FastMath {
    let named = || FastMath::ALL.iter().find(|&mask| flag.is_in(mask));
    (instruction.name == flag.instruction).then(named).flatten().unwrap_or_default()
}

pub fn add_flag(function: &mut Function, flag: &Flag) {
    reflag(function, |instruction| instruction.fast_math | mask_on(instruction, flag));
}

pub fn drop_flag(function: &mut Function, flag: &Flag) {
    function.edit(|_, body| {
        for instruction in body.instructions.iter_mut().filter(|each| each.name == flag.instruction) {
            instruction.fast_math -= mask_on(instruction, flag);
            let switches = instruction.int_flags_mut().into_iter().flat_map(IntFlags::switches);
            switches.for_each(|(name, is_set)| *is_set &= name != flag.name);
        }
    });
}

/// The flags that make an integer operation or a cast poison.
pub fn integer_flags(instruction: &Instruction) -> Vec<Flag> {
    let flags = instruction.clone().int_flags_mut().copied().unwrap_or_default();
    flags.names().map(|name| Flag { instruction: instruction.name.clone(), name }).collect()
}

/// Makes a parameter poison in these classes. Done to both sides, that leaves them out of the question.
pub fn exclude(function: &mut Function, position: usize, mask: u64) {
    let attributes = &mut function.attributes.parameters[position];
    match attributes.iter_mut().find(|attribute| attribute.kind() == AttributeKind::NoFpClass) {
        Some(Attribute { value: AttributeValue::Number(excluded), .. }) => *excluded |= mask,
        _ => attributes.push(Attribute::new(AttributeKind::NoFpClass, AttributeValue::Number(mask))),
    }
}

/// Freezes a parameter or a result as soon as it is defined, and has its users read that.
pub fn freeze(function: &mut Function, name: &str) {
    function.edit(|header, body| {
        let Some((value, block, position)) = definition(header, body, name) else { return };
        let freeze = Instruction::new(&value.ty, Operation::Freeze(value.clone()));
        let id = body.create(freeze.clone());
        body.replace_uses(&value.value, &Value::Instruction(id));
        body[id] = Instruction { name: format!("{name}.frozen"), ..freeze };
        body.blocks[block.0].insert(position, id);
    });
}

/// The value with this name, and the first place at which an instruction may read it.
fn definition(header: &Function, body: &Body, name: &str) -> Option<(Operand, BlockId, usize)> {
    if let Some(position) = header.parameters.iter().position(|parameter| parameter.name == name) {
        let ty = header.parameters[position].ty.clone();
        return Some((Operand { ty, value: Value::Argument(position) }, BlockId::ENTRY, 0));
    }
    body.blocks.iter().enumerate().find_map(|(block, ids)| {
        let position = ids.iter().position(|&id| body[id].name == name)?;
        let next = (position + 1..ids.len()).find(|&next| !body[ids[next]].is_phi())?;
        Some((body.result(ids[position]), BlockId(block), next))
    })
}
