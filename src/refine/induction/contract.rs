//! What a function promises about a whole run, and what becomes of that in a piece of one.

use super::emit::intrinsic_call;
use super::operation::holds_pointers;
use super::procedure::Procedure;
use crate::ir::{
    Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, BlockId, Body, CastOp, Constrained,
    FloatKind, Instruction, Intrinsic, MetadataKind, Operand, Operation, Parameter, Property, Role, Type,
    Unit, Value,
};

/// The parameter attributes that a piece would break by returning its state. A target that returns what the source returns, and lets
/// no pointer out in any other way, keeps them.
const DROPPED: [AttributeKind; 2] = [AttributeKind::Captures, AttributeKind::Returned];

pub struct Header {
    pub parameters: Vec<Parameter>,
    pub attributes: Attributes,
}

/// Whether the two headers are alike in everything that a piece cannot check.
pub fn headers_agree(source: &Unit, target: &Unit) -> bool {
    let (ours, theirs) = (&source.function, &target.function);
    ours.attributes.function == theirs.attributes.function
        && ours.attributes.parameters == theirs.attributes.parameters
        && ours.other == theirs.other
        && source.target == target.target
}

/// Whether proofs of the pieces would add up to a proof of the whole.
pub fn can_be_cut(source: &Procedure<'_>, target: &Procedure<'_>) -> bool {
    let (ours, theirs) = (&source.unit.function, &target.unit.function);
    let mut promises = ours.attributes.parameters.iter().flatten();
    let returns =
        instructions(target).any(|instruction| matches!(instruction.operation, Operation::Return(_)));
    headers_agree(source.unit, target.unit)
        // A limit on the uses of a pointer holds in a piece that knows where each pointer came from.
        && promises.all(|it| it.is(Role::LASTING | Role::LIMITS_USES) || DROPPED.contains(&it.kind()))
        && (ours.attributes.result == theirs.attributes.result || is_numeric(&ours.result))
        && !(returns && ours.attributes.function.has(AttributeKind::NoReturn))
        && [source, target].iter().all(|side| keeps_track_of_pointers(side))
        && !mixes_in_ordinary_operations([source.unit, target.unit])
        && !may_widen_a_scope(source, target)
}

/// This looks at the functions as they were written, since a side has lost the operations that nothing reads.
fn mixes_in_ordinary_operations(units: [&Unit; 2]) -> bool {
    units.into_iter().any(watches_exceptions)
        && units.iter().flat_map(|unit| &unit.function.instructions).any(may_raise)
}

/// A `noalias` scope that is declared in a loop holds for one round only, and a piece cannot tell which scope it is.
fn may_widen_a_scope(source: &Procedure<'_>, target: &Procedure<'_>) -> bool {
    let declares_in_a_loop = |(block, id)| {
        source.body[id].intrinsic() == Some(Intrinsic::NoAliasScopeDecl)
            && source.graph.loop_of(block).is_some()
    };
    source.graph.instructions(&source.body).any(declares_in_a_loop)
        && instructions(target).any(|access| access.has_metadata(MetadataKind::AliasScope))
}

pub fn header_of_piece(unit: &Unit) -> Header {
    let mut attributes = Attributes { result: Vec::new(), ..unit.function.attributes.clone() };
    attributes.function.retain(|attribute| attribute.kind() != AttributeKind::NoReturn);
    attributes
        .parameters
        .iter_mut()
        .for_each(|list| list.retain(|attribute| !DROPPED.contains(&attribute.kind())));
    Header { parameters: unit.function.parameters.clone(), attributes }
}

/// The attributes that a piece applies to the original result. On other types they are the same on both sides.
pub fn promises_of_result(unit: &Unit) -> Vec<Attribute> {
    if is_numeric(&unit.function.result) { unit.function.attributes.result.clone() } else { Vec::new() }
}

fn is_numeric(ty: &Type) -> bool {
    matches!(ty.scalar(), Type::Int(_) | Type::Float(_))
}

fn instructions<'a>(side: &'a Procedure<'_>) -> impl Iterator<Item = &'a Instruction> {
    side.graph.instructions(&side.body).map(|(_, id)| &side.body[id])
}

pub fn keeps_subnormals(unit: &Unit) -> bool {
    let modes = [AttributeKind::DenormalFpMath, AttributeKind::DenormalFpMathF32].into_iter();
    let mut modes = modes.filter_map(|kind| unit.function.attributes.function.value_of(kind));
    modes.all(|mode| matches!(mode, AttributeValue::Text(text) if text.split(',').all(|part| part == "ieee")))
}

/// Whether it matters which argument a pointer was computed from.
fn is_limited(side: &Procedure<'_>, pointer: &Operand) -> bool {
    let attributes = &side.unit.function.attributes;
    let has_limits = |origin: &Operand| match origin.value {
        Value::Argument(position) => {
            attributes.parameters[position].iter().any(|limit| limit.is(Role::LIMITS_USES))
        }
        _ => false,
    };
    attributes.function.has(AttributeKind::Memory) || side.origins(pointer).iter().any(has_limits)
}

fn is_local(side: &Procedure<'_>, pointer: &Operand) -> bool {
    let mut origins = side.origins(pointer).into_iter().filter_map(|origin| origin.definition());
    origins.any(|id| matches!(side.body[id].operation, Operation::Alloca { .. }))
}

/// A pointer that comes from outside is not to an alloca, and is not bound by the limits on another argument.
pub fn may_be_a_parameter(side: &Procedure<'_>, value: &Operand) -> bool {
    !holds_pointers(&value.ty) || !(is_limited(side, value) || is_local(side, value))
}

/// Whether a pointer of the target that is returned as equal to one of the source has the same rights. Returning
/// hides which argument a pointer is based on, and tells no pointer with a null address from `null`.
pub fn have_the_same_rights(
    source: &Procedure<'_>,
    ours: &Operand,
    target: &Procedure<'_>,
    theirs: &Operand,
) -> bool {
    if !holds_pointers(&ours.ty) {
        return true;
    }
    let is_limited = is_limited(source, ours) || is_limited(target, theirs);
    let (ours, theirs) = (source.origins(ours), target.origins(theirs));
    if is_limited {
        matches!(&ours[..], [only] if only.definition().is_none()) && ours == theirs
    } else {
        theirs.iter().all(|origin| origin.definition().is_some() || ours.contains(origin))
    }
}

/// Whether every pointer that could come back through memory, a call or an integer may be a parameter.
fn keeps_track_of_pointers(side: &Procedure<'_>) -> bool {
    let minds_addresses =
        side.unit.function.attributes.parameters.iter().any(|list| list.has(AttributeKind::Captures));
    instructions(side).all(|instruction| {
        let released = match (&instruction.operation, instruction.intrinsic()) {
            (Operation::Store { value, .. }, _) => vec![value],
            (
                Operation::Load { .. } | Operation::Gep(_) | Operation::Phi(_) | Operation::Select { .. },
                _,
            )
            | (
                _,
                Some(
                    Intrinsic::LifetimeStart
                    | Intrinsic::LifetimeEnd
                    | Intrinsic::MemCpy
                    | Intrinsic::MemMove
                    | Intrinsic::MemSet,
                ),
            ) => Vec::new(),
            (Operation::ICmp(_, _, a, b), _) if !minds_addresses || side.origins(a) == side.origins(b) => {
                Vec::new()
            }
            (Operation::Return(result), _) => result.iter().filter(|result| is_local(side, result)).collect(),
            (operation, _) => operation.operands(),
        };
        released.into_iter().all(|value| may_be_a_parameter(side, value))
    })
}

/// Whether the status flags may be part of what the function does.
pub fn watches_exceptions(unit: &Unit) -> bool {
    let is_strict = |instruction: &Instruction| match &instruction.operation {
        Operation::Call(call) => {
            call.attributes.function.has(AttributeKind::StrictFp) || is_constrained(instruction)
        }
        _ => false,
    };
    let mut functions = unit.functions.values().chain([&unit.function]);
    functions.any(|function| function.instructions.iter().any(is_strict))
}

fn is_constrained(instruction: &Instruction) -> bool {
    matches!(instruction.intrinsic(), Some(Intrinsic::Constrained(_)))
}

/// An ordinary operation, which cannot be moved or repeated where the status flags matter.
fn may_raise(instruction: &Instruction) -> bool {
    use CastOp::{FpExt, FpToSi, FpToUi, FpTrunc, SiToFp, UiToFp};
    let operation = &instruction.operation;
    match (operation, instruction.intrinsic()) {
        (Operation::Float(..) | Operation::FCmp(..), _) => true,
        (Operation::Cast(cast, ..), _) => matches!(cast, FpExt | FpTrunc | FpToSi | FpToUi | SiToFp | UiToFp),
        (_, intrinsic) => {
            intrinsic.is_some_and(|it| it.has(Property::RAISES)) && !is_constrained(instruction)
        }
    }
}

/// Appends a strict operation that is defined and raises nothing in every mode, so that the piece's status flags are compared.
pub fn watch_exceptions(body: &mut Body, block: BlockId) {
    let ty = Type::Float(FloatKind::Float);
    let word =
        |text: &str| Operand { ty: Type::Other("metadata".into()), value: Value::Metadata(text.to_owned()) };
    let arguments = vec![
        Operand::bits(&ty, 0u8),
        Operand::bits(&ty, 0u8),
        word("round.dynamic"),
        word("fpexcept.strict"),
    ];
    body.compute(
        block,
        &ty,
        intrinsic_call(Intrinsic::Constrained(Constrained::FAdd), arguments, Attributes::default()),
    );
}
