//! Changes to one function. The text of an instruction follows its flags, since counterexamples show it.

use super::edit::Flag;
use crate::ir::{
    Attribute, AttributeValue, CastOp, FastMath, Function, GepStep, Instruction, InstructionId, IntFlags,
    Operand, Operation, Type, Value,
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
    for instruction in function.instructions.iter_mut().filter(|instruction| takes_flags(instruction)) {
        let flags = flags(instruction);
        if flags != instruction.fast_math {
            instruction.fast_math = flags;
            instruction.text = respelled(&instruction.text, &instruction.name, flags);
        }
    }
}

pub fn is_flag(word: &str) -> bool {
    word == "fast" || FastMath::ALL.names().any(|flag| flag == word)
}

fn respelled(text: &str, name: &str, flags: FastMath) -> String {
    let (result, rest) = text.trim_start().split_at_checked(name.len() + " = ".len()).unwrap_or(("", text));
    let mut words: Vec<&str> = rest.split(' ').collect();
    let start = if words.get(1) == Some(&"call") { 2 } else { 1 };
    let count = words[start..].iter().take_while(|word| is_flag(word)).count();
    words.splice(start..start + count, flags.names().map(|name| -> &str { name }));
    result.to_owned() + &words.join(" ")
}

fn mask_on(instruction: &Instruction, flag: &Flag) -> FastMath {
    let named = || FastMath::ALL.each().find(|&mask| flag.is_in(mask));
    (instruction.name == flag.instruction).then(named).flatten().unwrap_or_default()
}

pub fn add_flag(function: &mut Function, flag: &Flag) {
    reflag(function, |instruction| instruction.fast_math | mask_on(instruction, flag));
}

pub fn drop_flag(function: &mut Function, flag: &Flag) {
    reflag(function, |instruction| instruction.fast_math - mask_on(instruction, flag));
    for instruction in function.instructions.iter_mut().filter(|each| each.name == flag.instruction) {
        if let Operation::Int(_, flags, ..) | Operation::ICmp(_, flags, ..) | Operation::Cast(_, flags, _) =
            &mut instruction.operation
            && let Some((_, is_set)) = switches(flags).into_iter().find(|(name, _)| *name == flag.name)
        {
            *is_set = false;
            instruction.text = instruction.text.replacen(&format!(" {} ", flag.name), " ", 1);
        }
    }
}

/// The flags that make an integer operation or a cast poison.
pub fn integer_flags(instruction: &Instruction) -> Vec<Flag> {
    let (Operation::Int(_, mut flags, ..)
    | Operation::ICmp(_, mut flags, ..)
    | Operation::Cast(_, mut flags, _)) = instruction.operation
    else {
        return Vec::new();
    };
    let set = switches(&mut flags).into_iter().filter(|(_, is_set)| **is_set);
    set.map(|(name, _)| Flag { instruction: instruction.name.clone(), name }).collect()
}

fn switches(flags: &mut IntFlags) -> [(&'static str, &mut bool); 6] {
    [
        ("nuw", &mut flags.nuw),
        ("nsw", &mut flags.nsw),
        ("exact", &mut flags.exact),
        ("disjoint", &mut flags.disjoint),
        ("nneg", &mut flags.nneg),
        ("samesign", &mut flags.samesign),
    ]
}

/// Makes a parameter poison in these classes. Done to both sides, that leaves them out of the question.
pub fn exclude(function: &mut Function, position: usize, mask: u64) {
    let attributes = &mut function.attributes.parameters[position];
    match attributes.iter_mut().find(|attribute| attribute.name == "nofpclass") {
        Some(Attribute { value: AttributeValue::Number(excluded), .. }) => *excluded |= mask,
        _ => attributes.push(Attribute { name: "nofpclass".to_owned(), value: AttributeValue::Number(mask) }),
    }
}

/// Freezes a parameter or a result as soon as it is defined, and has its users read that.
pub fn freeze(function: &mut Function, name: &str) {
    let Some((frozen, at)) = definition(function, name) else { return };
    for operand in function.instructions.iter_mut().flat_map(|each| operands(&mut each.operation)) {
        match &mut operand.value {
            value if *value == frozen.value => *value = Value::Instruction(InstructionId(at)),
            Value::Instruction(InstructionId(position)) if *position >= at => *position += 1,
            _ => {}
        }
    }
    for range in function.blocks.iter_mut().map(|block| &mut block.instructions) {
        *range = range.start + usize::from(range.start > at)..range.end + usize::from(range.end > at);
    }
    let instruction = Instruction {
        name: format!("{name}.frozen"),
        text: format!("{name}.frozen = freeze {} {name}", frozen.ty),
        ty: frozen.ty.clone(),
        operation: Operation::Freeze(frozen),
        fast_math: FastMath::NONE,
        metadata: Vec::new(),
    };
    function.instructions.insert(at, instruction);
}

/// The value with this name, and the first position at which an instruction may read it.
fn definition(function: &Function, name: &str) -> Option<(Operand, usize)> {
    if let Some(position) = function.parameters.iter().position(|parameter| parameter.name == name) {
        let ty = function.parameters[position].ty.clone();
        return Some((Operand { ty, value: Value::Argument(position) }, 0));
    }
    let instructions = &function.instructions;
    let position = instructions.iter().position(|instruction| instruction.name == name)?;
    let at = (position + 1..instructions.len())
        .find(|&at| !matches!(instructions[at].operation, Operation::Phi(_)))?;
    let value = Value::Instruction(InstructionId(position));
    Some((Operand { ty: instructions[position].ty.clone(), value }, at))
}

fn operands(operation: &mut Operation) -> Vec<&mut Operand> {
    use Operation::*;
    match operation {
        FNeg(a) | Cast(_, _, a) | Freeze(a) | Return(Some(a)) => vec![a],
        ExtractValue { aggregate: a, .. } | Alloca { count: a, .. } | Load { pointer: a, .. } => vec![a],
        Branch { condition: a, .. } | Switch { value: a, .. } => vec![a],
        Float(_, a, b) | FCmp(_, a, b) | Int(_, _, a, b) | ICmp(_, _, a, b) => vec![a, b],
        ExtractElement { vector: a, index: b } | Shuffle { left: a, right: b, .. } => vec![a, b],
        InsertValue { aggregate, element, .. } => vec![aggregate, element],
        Store { value, pointer, .. } | AtomicRmw { value, pointer, .. } => vec![value, pointer],
        Select { condition, then, otherwise } => vec![condition, then, otherwise],
        InsertElement { vector, element, index } => vec![vector, element, index],
        CmpXchg { pointer, expected, new, .. } => vec![pointer, expected, new],
        Phi(incoming) => incoming.iter_mut().map(|(_, operand)| operand).collect(),
        Call(call) => {
            let callee =
                if let crate::ir::Callee::Indirect(callee) = &mut call.callee { Some(callee) } else { None };
            let bundled = call.bundles.iter_mut().flat_map(|(_, operands)| operands);
            call.arguments.iter_mut().chain(bundled).chain(callee).collect()
        }
        Gep(gep) => {
            let indices = gep.steps.iter_mut().filter_map(|step| match step {
                GepStep::Index { index, .. } => Some(index),
                GepStep::Offset(_) => None,
            });
            indices.chain([&mut gep.base]).collect()
        }
        Return(None) | Fence { .. } | Jump(_) | Unreachable | Other(_) => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_are_respelled_after_the_opcode() {
        let call = "%\"a b\" = tail call fast float @nnan(float %x)";
        assert_eq!(
            respelled(call, "%\"a b\"", FastMath::NSZ),
            "%\"a b\" = tail call nsz float @nnan(float %x)"
        );
        let compare = "%c = fcmp oeq float %x, %y";
        assert_eq!(respelled(compare, "%c", FastMath::VALUE), "%c = fcmp nnan ninf nsz oeq float %x, %y");
    }
}
