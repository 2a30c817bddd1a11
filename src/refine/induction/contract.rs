//! What a function promises about a whole run, and what becomes of that in a piece of one.

use super::coverage::{Coverage, SPANNING};
use super::emit::intrinsic_call;
use super::header;
use super::operation::{holds_pointers, is_pointer, with_callees};
use super::procedure::Procedure;
use super::undef::allocates_undef;
use crate::ir::effects::INACCESSIBLE;
use crate::ir::{
    Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, BlockId, Body, Callee, CastOp,
    Constant, Constrained, FloatKind, Function, Instruction, Intrinsic, Operand, Operation, Property, Role,
    Type, Unit, Value,
};

/// The bits of `captures` that let a pointer be returned.
const RETURNED: u64 = 0xF;

/// What the pieces of a pair carry, so that their proofs add up to a proof of the whole.
pub struct Contract {
    /// For the source, and for the target. They say nothing of the result.
    pub headers: [Attributes; 2],
    pub coverage: Coverage,
}

impl Contract {
    /// `None` if no pieces would do. The parameters from `first_scratch` on are scratch memory.
    pub fn of(source: &Procedure<'_>, target: &Procedure<'_>, first_scratch: usize) -> Option<Self> {
        let (ours, theirs) = (&source.unit.function, &target.unit.function);
        let headers = header::of_pieces(&ours.attributes, &theirs.attributes)?;
        let returns = target.instructions().any(|it| matches!(it.operation, Operation::Return(_)));
        let can_be_cut = source.unit.target == target.unit.target
            && (ours.attributes.result == theirs.attributes.result || is_numeric(&ours.result))
            && !(returns && theirs.attributes.function.has(AttributeKind::NoReturn))
            && [source, target]
                .iter()
                .all(|side| keeps_track_of_pointers(side) && !makes_convergent_calls(side))
            && (0..theirs.parameters.len()).all(|position| keeps_captures(source.unit, target, position))
            && !may_read_fresh_heap(source, target)
            && can_watch_exceptions([source.unit, target.unit]);
        can_be_cut.then_some(())?;
        let coverage = Coverage::of(source, target, first_scratch)?;
        Some(Self { headers, coverage })
    }
}

/// An allocation can leave undef in memory, and a piece starts with none there.
fn may_read_fresh_heap(source: &Procedure<'_>, target: &Procedure<'_>) -> bool {
    let may_read = |instruction: &Instruction| match &instruction.operation {
        Operation::Load { .. } | Operation::AtomicRmw { .. } | Operation::CmpXchg { .. } => true,
        Operation::Call(call) => call.arguments.iter().any(|argument| holds_pointers(&argument.ty)),
        _ => false,
    };
    (allocates_undef(source.unit) || allocates_undef(target.unit)) && with_callees(target.unit).any(may_read)
}

/// Which threads make such a call together depends on all the branches before it.
fn makes_convergent_calls(side: &Procedure<'_>) -> bool {
    let is_convergent = |attributes: &Attributes| attributes.function.has(AttributeKind::Convergent);
    side.unit.functions.values().any(|callee| is_convergent(&callee.attributes))
        || side
            .instructions()
            .any(|it| matches!(&it.operation, Operation::Call(call) if is_convergent(&call.attributes)))
}

/// A piece returns its pointers, so it cannot be held to `captures`. The target must plainly keep it.
fn keeps_captures(source: &Unit, target: &Procedure<'_>, position: usize) -> bool {
    let allowed = |unit: &Unit| unit.function.attributes.parameters[position].number(AttributeKind::Captures);
    let Some(limit) = allowed(target.unit) else { return true };
    let is_inherited = allowed(source).is_some_and(|own| own & !limit == 0);
    let is_based =
        |operand: &&Operand| target.origins(operand).iter().any(|it| it.value == Value::Argument(position));
    target.instructions().all(|instruction| {
        let is_discreet = match (&instruction.operation, instruction.intrinsic()) {
            (Operation::Gep(_) | Operation::Phi(_) | Operation::Select { .. }, _) => true,
            (Operation::Load { access, .. }, _) => !access.volatile,
            (Operation::Store { value, access, .. }, _) => !access.volatile && !is_based(&value),
            (Operation::Call(call), Some(Intrinsic::MemCpy | Intrinsic::MemMove | Intrinsic::MemSet)) => {
                call.arguments[3].value == Value::Constant(Constant::Bits(0u8.into()))
            }
            // The target shows no more than the source does, so what it learns from this goes no further.
            (Operation::ICmp(_, _, a, b), _) => is_inherited && target.origins(a) == target.origins(b),
            (Operation::Return(_), _) => limit & RETURNED == RETURNED,
            _ => false,
        };
        is_discreet
            || !instruction.operation.operands().iter().filter(|it| holds_pointers(&it.ty)).any(is_based)
    })
}

/// Where the status flags matter, no ordinary operation may raise one, and `memory` must allow what
/// [`watch_exceptions`] adds.
///
/// This looks at the functions as they were written, since a side has lost the operations that nothing reads.
fn can_watch_exceptions(units: [&Unit; 2]) -> bool {
    let can_be_watched = |unit: &Unit| {
        unit.function.attributes.function.memory_effects() & INACCESSIBLE == INACCESSIBLE
            && !unit.function.instructions.iter().any(may_raise)
    };
    !units.into_iter().any(watches_exceptions) || units.into_iter().all(can_be_watched)
}

/// The attributes that a piece applies to the original result. On other types they are the same on both sides.
pub fn promises_of_result(unit: &Unit) -> Vec<Attribute> {
    if is_numeric(&unit.function.result) { unit.function.attributes.result.clone() } else { Vec::new() }
}

fn is_numeric(ty: &Type) -> bool {
    matches!(ty.scalar(), Type::Int(_) | Type::Float(_))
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
        Value::Argument(position) => attributes.parameters[position]
            .iter()
            .any(|limit| limit.is(Role::LIMITS_USES) || SPANNING.contains(&limit.kind())),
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
/// hides which argument a pointer is based on. One in an array or a struct is returned without its neighbour.
pub fn have_the_same_rights(
    source: &Procedure<'_>,
    ours: &Operand,
    target: &Procedure<'_>,
    theirs: &Operand,
) -> bool {
    if !holds_pointers(&ours.ty) {
        return true;
    }
    if !is_pointer(ours.ty.scalar()) {
        return false;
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
    side.instructions().all(|instruction| {
        let released = match (&instruction.operation, instruction.intrinsic()) {
            (Operation::Store { value, .. }, _) => vec![value],
            (
                Operation::Load { .. }
                | Operation::Gep(_)
                | Operation::Phi(_)
                | Operation::Select { .. }
                | Operation::ICmp(..),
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
            (Operation::Return(result), _) => result.iter().filter(|result| is_local(side, result)).collect(),
            (operation, _) => operation.operands(),
        };
        released.into_iter().all(|value| may_be_a_parameter(side, value))
    })
}

/// Whether the status flags may be part of what the function does.
pub fn watches_exceptions(unit: &Unit) -> bool {
    let has_strict_call = |function: &Function| {
        let is_strict = |attributes: &Attributes| attributes.function.has(AttributeKind::StrictFp);
        function.instructions.iter().any(|instruction| {
            let Operation::Call(call) = &instruction.operation else { return false };
            let may_read_flags =
                !matches!(call.callee, Callee::Intrinsic { .. }) && is_strict(&function.attributes);
            is_strict(&call.attributes) || is_constrained(instruction) || may_read_flags
        })
    };
    unit.functions.values().chain([&unit.function]).any(has_strict_call)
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
