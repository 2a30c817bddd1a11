//! Holds the target to the promises that speak of accesses in different pieces.
//!
//! `noalias`, `!tbaa`, scopes and their like forbid some pairs of accesses, and no piece sees both of such a pair.
//! But if the source keeps them, so does a target that makes in each piece only accesses that the source makes
//! there: of the same bytes, through the same parameter, and under no more tags.
//!
//! That is put to the ordinary check. Each *class* of access gets an unknown function that has no effect, and
//! each access calls it with its address. Such a function may be undefined on any argument, so the target refines
//! the source only if it makes no call that the source does not. It may also be defined on all, so the source gains
//! no excuse.

use itertools::Itertools;

use super::emit;
use super::known::is_tag;
use super::operation::holds_pointers;
use super::procedure::Procedure;
use crate::ir::{
    Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, Callee, Function, Instruction,
    Intrinsic, Metadata, MetadataKind, Operand, Operation, Type, Value,
};

/// The attributes of a parameter that bear on an access through it after its piece has ended.
pub const SPANNING: [AttributeKind; 3] =
    [AttributeKind::DeadOnReturn, AttributeKind::DeadOnUnwind, AttributeKind::NoAlias];

#[derive(PartialEq, Eq)]
enum Action {
    Read(Type),
    Write(Type),
    Update(Type),
    /// What it touches depends on its pointers and its integers, which have these types.
    Call(Option<Callee>, Vec<Type>),
}

/// What a pointer is based on, as far as the target's promises care.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Base {
    Parameter(usize),
    /// An alloca, or the scratch memory that stands for one.
    Local,
    Elsewhere,
}

#[derive(PartialEq, Eq)]
struct Class {
    action: Action,
    /// One for each pointer.
    bases: Vec<Base>,
    tags: Vec<Metadata>,
}

/// Which of the target's accesses must be the source's.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    None,
    /// A read that has no tag cannot contradict one.
    TaggedAndWrites,
    All,
}

pub struct Coverage {
    /// One for each parameter.
    bases: Vec<Base>,
    classes: Vec<Class>,
}

impl Coverage {
    /// The parameters from `first_scratch` on are scratch memory. `None` if the target makes an access that cannot be
    /// put in a class.
    pub fn of(source: &Procedure<'_>, target: &Procedure<'_>, first_scratch: usize) -> Option<Self> {
        let base = |(position, attributes): (usize, &Vec<Attribute>)| {
            if position >= first_scratch {
                Base::Local
            } else if SPANNING.iter().any(|kind| attributes.has(kind)) {
                Base::Parameter(position)
            } else {
                Base::Elsewhere
            }
        };
        let bases: Vec<_> = target.unit.function.attributes.parameters.iter().enumerate().map(base).collect();
        let in_callees = || target.unit.functions.values().flat_map(|callee| &callee.instructions);
        let reach = if bases.iter().any(|base| matches!(base, Base::Parameter(_))) {
            Reach::All
        } else if target.instructions().chain(in_callees()).any(|it| it.metadata.iter().any(is_tag)) {
            Reach::TaggedAndWrites
        } else {
            Reach::None
        };
        let mut coverage = Self { bases, classes: Vec::new() };
        if reach == Reach::None {
            return Some(coverage);
        }
        // The accesses in the body of a callee get no calls.
        let is_possible = in_callees().all(|instruction| access_of(instruction).is_none())
            && target.instructions().all(|instruction| has_inherited_its_tags(source, instruction))
            && !may_widen_a_scope(source, target);
        is_possible.then_some(())?;
        for instruction in target.instructions() {
            let Some((action, operands)) = access_of(instruction) else { continue };
            let class = coverage.classify(target, instruction, action, &operands)?;
            let is_idle = class.bases.iter().all(|&base| base == Base::Local)
                || reach == Reach::TaggedAndWrites && matches!(class.action, Action::Read(_));
            if !(is_idle && class.tags.is_empty() || coverage.classes.contains(&class)) {
                coverage.classes.push(class);
            }
        }
        Some(coverage)
    }

    /// `None` if a pointer is chosen from several bases.
    fn classify(
        &self,
        side: &Procedure<'_>,
        instruction: &Instruction,
        action: Action,
        operands: &[&Operand],
    ) -> Option<Class> {
        let base_of = |origin: Operand| match origin.value {
            Value::Argument(position) => self.bases[position],
            Value::Instruction(id) if matches!(side.body[id].operation, Operation::Alloca { .. }) => {
                Base::Local
            }
            _ => Base::Elsewhere,
        };
        let pointers = operands.iter().filter(|operand| holds_pointers(&operand.ty));
        let bases =
            pointers.map(|pointer| side.origins(pointer).into_iter().map(base_of).all_equal_value().ok());
        let tags = instruction.metadata.iter().filter(|&metadata| is_tag(metadata)).cloned().collect();
        Some(Class { action, bases: bases.collect::<Option<_>>()?, tags })
    }

    /// The calls that go with an instruction: one for each class whose promises it makes too.
    pub fn calls_for(&self, side: &Procedure<'_>, instruction: &Instruction) -> Vec<Operation> {
        let access = access_of(instruction).filter(|_| !self.classes.is_empty());
        let Some((action, operands)) = access else { return Vec::new() };
        let Some(own) = self.classify(side, instruction, action, &operands) else { return Vec::new() };
        let is_made = |(_, class): &(usize, &Class)| {
            (&class.action, &class.bases) == (&own.action, &own.bases)
                && class.tags.iter().all(|tag| own.tags.contains(tag))
        };
        let call = |(number, class): (usize, &Class)| {
            let attributes = attributes_of_call(&side.unit.function, &class.action, &operands);
            let callee = Callee::Function(format!("access of class {number}"));
            emit::call(callee, operands.iter().copied().cloned().collect(), attributes)
        };
        self.classes.iter().enumerate().filter(is_made).map(call).collect()
    }
}

/// What an instruction does through pointers, and the operands that say where.
fn access_of(instruction: &Instruction) -> Option<(Action, Vec<&Operand>)> {
    let bytes = |ty: &Type| match *ty {
        Type::Float(kind) => Type::Int(kind.bits()),
        Type::Pointer { bits, .. } => Type::Int(bits),
        _ => ty.clone(),
    };
    Some(match &instruction.operation {
        Operation::Load { pointer, .. } => (Action::Read(bytes(&instruction.ty)), vec![pointer]),
        Operation::Store { value, pointer, .. } => (Action::Write(bytes(&value.ty)), vec![pointer]),
        Operation::AtomicRmw { pointer, value, .. } | Operation::CmpXchg { pointer, new: value, .. } => {
            (Action::Update(bytes(&value.ty)), vec![pointer])
        }
        Operation::Call(call) if call.arguments.iter().any(|argument| holds_pointers(&argument.ty)) => {
            let may_say_where =
                |it: &&Operand| holds_pointers(&it.ty) || matches!(it.ty.scalar(), Type::Int(_));
            let operands: Vec<_> = call.arguments.iter().filter(may_say_where).collect();
            // Indirect calls are events, which both sides make alike.
            let callee = Some(call.callee.clone()).filter(|callee| !matches!(callee, Callee::Indirect(_)));
            (Action::Call(callee, operands.iter().map(|operand| operand.ty.clone()).collect()), operands)
        }
        _ => return None,
    })
}

/// The call touches nothing, and keeps every promise that its caller can make.
fn attributes_of_call(caller: &Function, action: &Action, operands: &[&Operand]) -> Attributes {
    use AttributeKind::*;
    let plain = |kind| Attribute::new(kind, AttributeValue::Number(0));
    let strict = caller.attributes.function.has(StrictFp).then_some(StrictFp);
    let of_function =
        [Memory, NoCallback, NoFree, NoRecurse, NoSync, NoUnwind, WillReturn].into_iter().chain(strict);
    let of_argument = |operand: &&Operand| {
        // To load or store through poison is undefined anyway.
        let defined = (!matches!(action, Action::Call(..))).then_some(NoUndef);
        let untouched = [Captures, NoFree, ReadNone].into_iter().filter(|_| holds_pointers(&operand.ty));
        untouched.chain(defined).map(plain).collect()
    };
    Attributes {
        function: of_function.map(plain).collect(),
        result: Vec::new(),
        parameters: operands.iter().map(of_argument).collect(),
    }
}

/// The tags of a call cover all that its callee touches, which its operands do not tell. So each call of that callee
/// in the source must have them.
fn has_inherited_its_tags(source: &Procedure<'_>, theirs: &Instruction) -> bool {
    let Operation::Call(call) = &theirs.operation else { return true };
    let tags = || theirs.metadata.iter().filter(|&metadata| is_tag(metadata));
    if theirs.intrinsic().is_some() || tags().next().is_none() {
        return true;
    }
    let may_match = |ours: &&Instruction| matches!(&ours.operation, Operation::Call(own) if own.callee == call.callee || matches!(own.callee, Callee::Indirect(_)));
    let alike: Vec<_> = source.instructions().filter(may_match).collect();
    matches!(call.callee, Callee::Function(_))
        && !alike.is_empty()
        && alike.iter().all(|ours| tags().all(|tag| ours.metadata.contains(tag)))
}

/// A `noalias` scope begins anew each time that it is declared, and a piece cannot tell which one it is in.
fn may_widen_a_scope(source: &Procedure<'_>, target: &Procedure<'_>) -> bool {
    let declares = |instruction: &Instruction| instruction.intrinsic() == Some(Intrinsic::NoAliasScopeDecl);
    let declarations =
        || source.graph.instructions(&source.body).filter(|&(_, id)| declares(&source.body[id]));
    let is_renewed = declarations().any(|(block, _)| source.graph.loop_of(block).is_some())
        || !declarations().map(|(_, id)| source.body[id].text.split(['(', ')']).nth(1)).all_unique();
    is_renewed && target.instructions().any(|access| access.has_metadata(MetadataKind::AliasScope))
}
