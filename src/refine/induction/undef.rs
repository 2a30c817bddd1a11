//! Which values of the target can be undef. A parameter of a piece has to cover whatever it stands for.

use super::operation::{holds_pointers, is_pointer, with_callees};
use crate::ir::{
    Attribute, AttributeKind, AttributeList, BlockId, Body, Callee, Cfg, Constant, Global, Instruction,
    InstructionId, Intrinsic, MetadataKind, Operand, Operation, Ordering, Type, Unit, Value,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Undef {
    Never,
    /// Each lane is fixed, or else can be any bits at all.
    Wholly,
    /// It can be any set of values.
    Partly,
}

pub struct Undefs {
    arguments: Vec<Undef>,
    results: Vec<Undef>,
    /// What memory and calls can give.
    outside: Undef,
}

fn of_constant(constant: &Constant) -> Undef {
    match constant {
        Constant::Undef => Undef::Wholly,
        Constant::Aggregate(members) => members.iter().map(of_constant).max().unwrap_or(Undef::Never),
        Constant::Splat(element) => of_constant(element),
        Constant::Expression(operation) => {
            let is_fixed = |operand: &&Operand| matches!(&operand.value, Value::Constant(inner) if of_constant(inner) == Undef::Never);
            if operation.operands().iter().all(is_fixed) { Undef::Never } else { Undef::Partly }
        }
        Constant::Other(_) => Undef::Partly,
        Constant::Bits(_) | Constant::Zero | Constant::Poison | Constant::Global(_) => Undef::Never,
    }
}

/// Whether an instruction can be the first to give undef.
fn brings_undef(instruction: &Instruction) -> bool {
    let is_undef = |operand: &&Operand| matches!(&operand.value, Value::Constant(constant) if of_constant(constant) != Undef::Never);
    matches!(instruction.operation, Operation::Alloca { .. })
        || instruction.operation.operands().iter().any(is_undef)
}

fn is_atomic(instruction: &Instruction) -> bool {
    match &instruction.operation {
        Operation::Load { access, .. } | Operation::Store { access, .. } => {
            access.ordering != Ordering::NotAtomic
        }
        other => matches!(other, Operation::AtomicRmw { .. } | Operation::CmpXchg { .. }),
    }
}

/// Whether storing a value of this type may leave bits uninitialized.
fn has_padding(ty: &Type) -> bool {
    match ty.scalar() {
        Type::Int(bits) => !bits.is_multiple_of(8),
        other => matches!(other, Type::Array { .. } | Type::Struct { .. }),
    }
}

/// Whether a call may give memory that is not initialized, by `allockind` or as a function of the library.
pub fn allocates_undef(unit: &Unit) -> bool {
    let is_allocator = |name: &str| {
        matches!(name, "aligned_alloc" | "malloc" | "realloc")
            || ["_Zna", "_Znw"].iter().any(|operator_new| name.starts_with(operator_new))
            || unit.functions.get(name).is_some_and(|it| it.attributes.function.has(AttributeKind::AllocKind))
    };
    with_callees(unit).filter(|instruction| is_pointer(&instruction.ty)).any(|instruction| {
        let Operation::Call(call) = &instruction.operation else { return false };
        call.attributes.function.has(AttributeKind::AllocKind)
            || matches!(&call.callee, Callee::Function(name) if is_allocator(name))
            || matches!(call.callee, Callee::Indirect(_))
                && unit.functions.keys().any(|name| is_allocator(name))
    })
}

/// Whether a global starts with bits that are undef, or that are padding.
fn holds_undef(global: &Global) -> bool {
    let is_padded =
        global.constant && bits_in(&global.ty) != global.size.and_then(|size| size.checked_mul(8));
    let holds_it =
        |table: &Constant| of_constant(table) != Undef::Never || is_padded && *table != Constant::Zero;
    global.initializer.as_ref().is_some_and(holds_it)
}

/// How many bits a value has, without padding.
fn bits_in(ty: &Type) -> Option<u64> {
    match ty {
        &Type::Int(bits) | &Type::Pointer { bits, .. } => Some(bits.into()),
        Type::Float(kind) => Some(kind.bits().into()),
        Type::Vector { len, element, .. } => bits_in(element)?.checked_mul((*len).into()),
        Type::Array { len, element, .. } => bits_in(element)?.checked_mul(*len),
        Type::Struct { fields, .. } => {
            fields.iter().try_fold(0u64, |sum, it| sum.checked_add(bits_in(&it.ty)?))
        }
        Type::Void | Type::Other(_) => None,
    }
}

impl Undefs {
    pub fn of(unit: &Unit, body: &Body, graph: &Cfg, undef_inputs: bool) -> Self {
        let argument = |attributes: &Vec<Attribute>| {
            if !undef_inputs || attributes.has(AttributeKind::NoUndef) {
                Undef::Never
            } else if attributes.is_empty() {
                Undef::Wholly
            } else {
                Undef::Partly
            }
        };
        let is_tainted = undef_inputs
            || unit.functions.values().flat_map(|callee| &callee.instructions).any(brings_undef)
            || unit.globals.values().any(holds_undef)
            || allocates_undef(unit)
            || graph.instructions(body).any(|(_, id)| matches!(body[id].operation, Operation::Alloca { .. }));
        let mut undefs = Self {
            arguments: unit.function.attributes.parameters.iter().map(argument).collect(),
            results: vec![Undef::Never; body.instructions.len()],
            outside: if is_tainted { Undef::Partly } else { Undef::Never },
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (_, id) in graph.instructions(body) {
                let found = undefs.of_instruction(&body[id]);
                changed |= std::mem::replace(&mut undefs.results[id.0], found) != found;
                if undefs.outside == Undef::Never && undefs.is_leaked_by(unit, &body[id]) {
                    (undefs.outside, changed) = (Undef::Partly, true);
                }
            }
        }
        undefs
    }

    pub fn of_result(&self, id: InstructionId) -> Undef {
        self.results[id.0]
    }

    pub fn of_operand(&self, operand: &Operand) -> Undef {
        match &operand.value {
            Value::Argument(position) => self.arguments[*position],
            Value::Constant(constant) => of_constant(constant),
            _ => operand.definition().map_or(Undef::Never, |id| self.of_result(id)),
        }
    }

    /// Whether an instruction can leave undef in memory.
    pub fn is_leaked_by(&self, unit: &Unit, instruction: &Instruction) -> bool {
        let is_given_undef =
            instruction.operation.operands().iter().any(|operand| self.of_operand(operand) != Undef::Never);
        // After an atomic access a plain load may race, and give undef.
        let is_plain_load =
            |it: &Instruction| matches!(it.operation, Operation::Load { .. }) && !is_atomic(it);
        match &instruction.operation {
            _ if is_atomic(instruction) && with_callees(unit).any(is_plain_load) => true,
            Operation::Store { value, .. } => is_given_undef || has_padding(&value.ty),
            Operation::AtomicRmw { .. } | Operation::CmpXchg { .. } => is_given_undef,
            Operation::Call(call) => match instruction.intrinsic() {
                Some(Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd) => false,
                Some(_) => {
                    let writes = call.arguments.iter().any(|argument| holds_pointers(&argument.ty));
                    writes && (is_given_undef || self.outside != Undef::Never)
                }
                // A function of the library may store what it computes, and the body of a callee anything.
                None => {
                    let has_bodies = unit.functions.values().any(|callee| !callee.blocks.is_empty());
                    let writes = call.arguments.iter().any(|argument| holds_pointers(&argument.ty));
                    let may_copy = match &call.callee {
                        Callee::Function(name) => {
                            matches!(&**name, "bcopy" | "memcpy" | "memmove" | "mempcpy")
                        }
                        _ => writes,
                    };
                    (has_bodies || writes) && is_given_undef
                        || (has_bodies || may_copy) && self.outside != Undef::Never
                }
            },
            _ => false,
        }
    }

    fn of_instruction(&self, instruction: &Instruction) -> Undef {
        let read = instruction.operation.operands();
        let worst = read.iter().map(|operand| self.of_operand(operand)).max().unwrap_or(Undef::Never);
        let mixed = if worst == Undef::Never { worst } else { Undef::Partly };
        let moved_by = |chooser| if self.of_operand(chooser) == Undef::Never { worst } else { mixed };
        match &instruction.operation {
            _ if instruction.has_metadata(MetadataKind::NoUndef) => Undef::Never,
            Operation::Call(call) if call.attributes.result.has(AttributeKind::NoUndef) => Undef::Never,
            Operation::Freeze(_) | Operation::Alloca { .. } => Undef::Never,
            Operation::Call(_) if instruction.intrinsic().is_some() => {
                let reads = read.iter().any(|operand| holds_pointers(&operand.ty));
                if reads { mixed.max(self.outside) } else { mixed }
            }
            Operation::Call(_)
            | Operation::Load { .. }
            | Operation::AtomicRmw { .. }
            | Operation::CmpXchg { .. } => mixed.max(self.outside),
            // A flag could make some of the values poison.
            _ if !instruction.fast_math.is_empty() => mixed,
            Operation::Phi(_) | Operation::Shuffle { .. } => worst,
            Operation::Select { condition: chooser, .. }
            | Operation::ExtractElement { index: chooser, .. }
            | Operation::InsertElement { index: chooser, .. } => moved_by(chooser),
            _ => mixed,
        }
    }
}

/// The type of a comparison of two values of this type.
pub fn flags_for(ty: &Type) -> Type {
    match *ty {
        Type::Vector { len, scalable, .. } => Type::Vector { len, scalable, element: Type::BOOL.into() },
        _ => Type::BOOL,
    }
}

/// A value whose lanes are undef where `flags` says so.
pub fn undef_where(body: &mut Body, block: BlockId, flags: Operand, value: Operand) -> Option<Operand> {
    let is_simple = !matches!(value.ty, Type::Array { .. } | Type::Struct { .. });
    is_simple.then(|| body.select(block, flags, Operand::constant(&value.ty, Constant::Undef), value))
}
