//! Lets local arrays and structs live across a cut, by making them scratch memory that the caller provides.
//!
//! Each alloca whose address does not escape becomes a `noalias` parameter of its size, so nothing else can reach it,
//! and its contents are compared at every cut. It is filled with poison where its lifetime ends, and at each return.
//! For the target that is right if it is alive wherever it is accessed. Where it is made, and where its lifetime
//! starts, it is filled with one unknown byte, which may be poison. That is not undef, which can differ at each use,
//! so the proof must declare that no uninitialized byte is read.

use super::emit::intrinsic_call;
use super::lifetime::{Use, Uses, is_only_accessed_alive, is_plain};
use super::operation::holds_pointers;
use super::procedure::Procedure;
use crate::ir::{
    Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, BlockId, Body, Constant, Gep,
    Instruction, InstructionId, IntFlags, Intrinsic, Operand, Operation, Parameter, Type, Unit, Value,
};

struct Local {
    alloca: InstructionId,
    size: u64,
    align: u64,
    uses: Uses,
}

/// One side, with its allocas replaced.
pub struct Rehoused {
    /// Only its header is up to date.
    unit: Unit,
    body: Body,
}

/// `None` unless both sides have the same allocas, and some.
pub fn rehouse(source: &Procedure<'_>, target: &Procedure<'_>) -> Option<[Rehoused; 2]> {
    let (ours, theirs) = (locals(source)?, locals(target)?);
    let fits = |(ours, theirs): (&Local, &Local)| {
        ours.size == theirs.size
            && ours.align <= theirs.align
            && source.body[ours.alloca].ty == target.body[theirs.alloca].ty
            && is_only_accessed_alive(target, theirs.alloca, &theirs.uses)
    };
    // `memory` does not count allocas, but it would count the parameters.
    let is_possible = ![source, target]
        .iter()
        .any(|side| side.unit.function.attributes.function.has(AttributeKind::Memory))
        && !ours.is_empty()
        && ours.len() == theirs.len()
        && ours.iter().zip(&theirs).all(fits);
    is_possible.then(|| [Rehoused::new(source, &ours, &theirs), Rehoused::new(target, &theirs, &theirs)])
}

/// `None` if the address of one escapes, or if one is not made just once.
fn locals(side: &Procedure<'_>) -> Option<Vec<Local>> {
    let local = |(block, alloca): (_, InstructionId)| {
        let Operation::Alloca { size, count, align } = &side.body[alloca].operation else { return None };
        let is_single = block == BlockId::ENTRY && *count == Operand::bits(&count.ty, 1u8);
        let size = size.filter(|&size| is_single && size > 0 && is_plain(side, &side.body[alloca]));
        Some(size.zip(uses_of(side, alloca)).map(|(size, uses)| Local { alloca, size, align: *align, uses }))
    };
    side.graph.instructions(&side.body).filter_map(local).collect()
}

fn uses_of(side: &Procedure<'_>, alloca: InstructionId) -> Option<Uses> {
    let address = side.body.result(alloca);
    let is_into_it =
        |operand: &Operand| holds_pointers(&operand.ty) && side.origins(operand).contains(&address);
    let mut uses = Uses::default();
    for (_, id) in side.graph.instructions(&side.body) {
        let user = &side.body[id];
        match (&user.operation, user.intrinsic()) {
            (operation, _) if !operation.operands().into_iter().any(is_into_it) => continue,
            (Operation::Gep(_) | Operation::Phi(_) | Operation::Select { .. }, _) => continue,
            (Operation::Store { value, .. }, _) if is_into_it(value) => return None,
            (Operation::Load { .. } | Operation::Store { .. }, _) => {}
            // `tail` promises not to touch an alloca.
            (Operation::Call(call), Some(Intrinsic::MemCpy | Intrinsic::MemMove | Intrinsic::MemSet))
                if !call.tail => {}
            (Operation::Call(call), Some(Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd))
                if call.arguments == [address.clone()] && is_plain(side, user) => {}
            _ => return None,
        }
        uses.insert(id, Use::by(user));
    }
    Some(uses)
}

impl Rehoused {
    /// The parameters are as `shared` says. The source may align its allocas more than it has to.
    fn new(side: &Procedure<'_>, locals: &[Local], shared: &[Local]) -> Self {
        let (mut unit, mut body) = (side.unit.clone(), side.body.clone());
        let mut add_parameter = |ty: &Type, attributes| {
            let position = unit.function.parameters.len();
            unit.function.parameters.push(Parameter { name: format!("%scratch {position}"), ty: ty.clone() });
            unit.function.attributes.parameters.push(attributes);
            Operand { ty: ty.clone(), value: Value::Argument(position) }
        };
        let uninitialized = add_parameter(&Type::Int(8), Vec::new());
        for (local, shared) in locals.iter().zip(shared) {
            let base = add_parameter(&body[local.alloca].ty, promises(shared));
            let fill = |byte: Operand| {
                let size = Operand::bits(&Type::Int(64), local.size);
                let arguments = vec![base.clone(), byte, size, Operand::bits(&Type::BOOL, false)];
                Instruction::new(
                    &Type::Void,
                    intrinsic_call(Intrinsic::MemSet, arguments, Attributes::default()),
                )
            };
            let (start, end) =
                (fill(uninitialized.clone()), fill(Operand::constant(&Type::Int(8), Constant::Poison)));
            body[local.alloca].operation =
                Operation::Gep(Gep { base, steps: Vec::new(), flags: IntFlags::default() });
            for (&user, kind) in &local.uses {
                match kind {
                    Use::Start => body[user] = start.clone(),
                    Use::End => body[user] = end.clone(),
                    Use::Access => {}
                }
            }
            for &block in &side.graph.order {
                if matches!(body.terminator(block).operation, Operation::Return(_)) {
                    body.insert_before_terminator(block, end.clone());
                }
            }
            body.insert(BlockId::ENTRY, 0, start);
        }
        Self { unit, body }
    }

    pub fn side(&self) -> Option<Procedure<'_>> {
        Procedure::with_body(&self.unit, self.body.clone())
    }
}

fn promises(local: &Local) -> Vec<Attribute> {
    let all = [
        (AttributeKind::NoAlias, 0),
        (AttributeKind::NoUndef, 0),
        (AttributeKind::Writable, 0),
        (AttributeKind::Align, local.align),
        (AttributeKind::Dereferenceable, local.size),
    ];
    all.map(|(kind, number)| Attribute::new(kind, AttributeValue::Number(number))).into()
}
