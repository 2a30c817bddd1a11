//! All that a function may hold if it is to be cut or diffed.
//!
//! Both shortcuts take two instructions that lift alike for the same, and leave some out of the pieces. That is
//! right only if the `ir` says all that there is to say about them. So this lists what is known, and anything else
//! is left to the check of the whole pair, which names it.

use crate::ir::{
    Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, Call, Callee, Constant, Function,
    Global, Instruction, Intrinsic, Metadata, MetadataKind, MetadataRole, Operand, Operation, Role, Type,
    Value,
};

/// The operand bundles of `llvm.assume`.
const BUNDLES: [&str; 6] = ["align", "cold", "dereferenceable", "ignore", "nonnull", "noundef"];

/// The header, and the body if there is one.
pub fn is_known_function(function: &Function) -> bool {
    function.other.is_empty()
        && are_known_attributes(&function.attributes)
        && function.instructions.iter().all(is_known_instruction)
}

pub fn is_known_global(global: &Global) -> bool {
    global.other.is_empty() && global.initializer.iter().all(is_known_constant)
}

/// Whether an attachment promises something of the memory that its instruction touches.
pub fn is_tag(metadata: &Metadata) -> bool {
    use MetadataKind::{
        AccessGroup, AliasScope, AmdGpu, InvariantLoad, Mmra, NoAlias, NoAliasAddrSpace, Tbaa, TbaaStruct,
    };
    matches!(
        metadata.kind(),
        AccessGroup
            | AliasScope
            | AmdGpu(_)
            | InvariantLoad
            | Mmra
            | NoAlias
            | NoAliasAddrSpace
            | Tbaa
            | TbaaStruct
    )
}

pub fn is_remark(metadata: &Metadata) -> bool {
    metadata.kind().role() == MetadataRole::Remark
}

/// Whether a call says no more of what its callee does than the declaration.
pub fn is_plain_call(call: &Call, declared: &Function) -> bool {
    let adds_nothing = |own: &Attribute| {
        own.is(Role::HINT)
            || own.kind() == AttributeKind::StrictFp
            || declared.attributes.function.contains(own)
    };
    call.convention == declared.convention
        && call.bundles.is_empty()
        && call.attributes.function.iter().all(adds_nothing)
}

fn are_known_attributes(attributes: &Attributes) -> bool {
    let of_function = Role::HINT | Role::MODE | Role::FUNCTION_PROMISE | Role::ALLOCATOR;
    let of_value = Role::LIMITS_VALUES | Role::POINTER_PROMISE | Role::PASSING | Role::ALLOCATOR;
    let are_known = |list: &Vec<Attribute>| {
        list.iter().all(|attribute| {
            // Only the size of a type is lifted, and not the alignment that it implies.
            let hides_alignment =
                matches!(attribute.value, AttributeValue::TypeSize(_)) && !list.has(AttributeKind::Align);
            let has_own_model = matches!(attribute.kind(), AttributeKind::ImmArg | AttributeKind::Returned);
            (attribute.is(of_value) || has_own_model) && !hides_alignment
        })
    };
    attributes.function.iter().all(|attribute| attribute.is(of_function))
        && attributes.parameters.iter().chain([&attributes.result]).all(are_known)
}

fn is_known_instruction(instruction: &Instruction) -> bool {
    let operation = &instruction.operation;
    let has_known_parts = match operation {
        // Its operand names a scope, which only the text shows.
        Operation::Call(call) if instruction.intrinsic() == Some(Intrinsic::NoAliasScopeDecl) => {
            is_known_call(instruction, call)
        }
        Operation::Call(call) => is_known_call(instruction, call) && is_known_operation(operation),
        _ => is_known_operation(operation),
    };
    has_known_parts
        && is_known_type(&instruction.ty)
        && instruction.metadata.iter().all(|metadata| is_known_attachment(operation, metadata))
}

fn is_known_operation(operation: &Operation) -> bool {
    let is_known = |operand: &&Operand| match &operand.value {
        Value::Metadata(text) => !text.is_empty(),
        Value::Constant(constant) => is_known_constant(constant) && is_known_type(&operand.ty),
        Value::Argument(_) | Value::Instruction(_) => is_known_type(&operand.ty),
    };
    !matches!(operation, Operation::Other(_)) && operation.operands().iter().all(is_known)
}

fn is_known_call(instruction: &Instruction, call: &Call) -> bool {
    // `musttail` and `notail` are only in the text. An instruction that pads a piece has none.
    let text = instruction.text.trim_start();
    let marker =
        text.strip_prefix(&instruction.name).unwrap_or(text).split([' ', '=']).find(|word| !word.is_empty());
    let is_known_callee = match &call.callee {
        Callee::Intrinsic { intrinsic: Intrinsic::Other(_), .. } | Callee::Assembly => false,
        // These ask what is known of a value, and not what it is.
        Callee::Intrinsic { intrinsic: Intrinsic::IsConstant | Intrinsic::ObjectSize, .. } => false,
        Callee::Intrinsic { .. } | Callee::Function(_) | Callee::Indirect(_) => true,
    };
    let is_assumption = instruction.intrinsic() == Some(Intrinsic::Assume);
    matches!(marker, None | Some("call" | "tail"))
        && is_known_callee
        && are_known_attributes(&call.attributes)
        && call.bundles.iter().all(|(tag, _)| is_assumption && BUNDLES.contains(&tag.as_str()))
}

fn is_known_attachment(operation: &Operation, metadata: &Metadata) -> bool {
    let limits_result = metadata.kind().role() == MetadataRole::Range;
    let limits_loaded = matches!(metadata.kind().role(), MetadataRole::OfLoadedValue(_));
    is_remark(metadata)
        || match operation {
            Operation::Load { .. } => is_tag(metadata) || limits_result || limits_loaded,
            Operation::Call(_) => is_tag(metadata) || limits_result,
            Operation::Store { .. }
            | Operation::AtomicRmw { .. }
            | Operation::CmpXchg { .. }
            | Operation::Fence { .. } => is_tag(metadata),
            Operation::Jump(_) | Operation::Branch { .. } | Operation::Switch { .. } => {
                metadata.kind() == MetadataKind::Loop
            }
            _ => false,
        }
}

fn is_known_constant(constant: &Constant) -> bool {
    match constant {
        Constant::Bits(_) | Constant::Zero | Constant::Undef | Constant::Poison | Constant::Global(_) => true,
        Constant::Aggregate(members) => members.iter().all(is_known_constant),
        Constant::Splat(element) => is_known_constant(element),
        Constant::Expression(operation) => is_known_operation(operation),
        Constant::Other(_) => false,
    }
}

fn is_known_type(ty: &Type) -> bool {
    match ty {
        Type::Void | Type::Int(_) | Type::Float(_) | Type::Pointer { .. } => true,
        Type::Vector { element, .. } | Type::Array { element, .. } => is_known_type(element),
        Type::Struct { fields, .. } => fields.iter().all(|field| is_known_type(&field.ty)),
        Type::Other(_) => false,
    }
}
