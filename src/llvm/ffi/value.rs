//! Handles to values (constants, symbols, blocks and instructions) and to their attributes.

use std::marker::PhantomData;
use std::ptr::null_mut;

use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::prelude::*;
use inkwell::llvm_sys::{LLVMAttributeFunctionIndex, LLVMAttributeReturnIndex, LLVMTailCallKind};

use super::{
    AtomicOrdering, IntPredicate, Linkage, Opcode, Type, ValueKind, copy_bytes, copy_string, list,
    take_message,
};

/// One of the `LLVMIsA...` functions.
type Class = unsafe extern "C" fn(LLVMValueRef) -> LLVMValueRef;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value<'m>(LLVMValueRef, PhantomData<&'m ()>);

/// Defines methods that each call one C getter, on a value that must be in one of the listed classes.
macro_rules! getters {
    ($($(#[$doc:meta])* $name:ident: [$($class:ident),+] $getter:ident -> $result:ty = $convert:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name(self) -> $result {
            assert!($(self.is($class))||+, concat!(stringify!($name), " was used on the wrong kind of value"));
            // SAFETY: the value is live and of a class that the getter takes, and what it returns
            // belongs to the same module.
            unsafe { $convert($getter(self.0)) }
        }
    )*};
}

fn same<T>(value: T) -> T {
    value
}

fn truth(value: LLVMBool) -> bool {
    value != 0
}

impl<'m> Value<'m> {
    /// # Safety
    /// `raw` is a value that lives as long as the handle.
    pub(super) unsafe fn new(raw: LLVMValueRef) -> Self {
        Self(raw, PhantomData)
    }

    /// # Safety
    /// `raw` is null, or as for [`Self::new`].
    unsafe fn optional(raw: LLVMValueRef) -> Option<Self> {
        (!raw.is_null()).then_some(Self(raw, PhantomData))
    }

    pub(super) fn raw(self) -> LLVMValueRef {
        self.0
    }

    fn is(self, class: Class) -> bool {
        // SAFETY: the class tests take any live value.
        !unsafe { class(self.0) }.is_null()
    }

    pub(super) fn checked(self, class: Class) -> LLVMValueRef {
        assert!(self.is(class), "a getter was used on the wrong kind of value");
        self.0
    }

    getters! {
        value_type: [LLVMIsAGlobalValue] LLVMGlobalGetValueType -> Type<'m> = Type::new;
        linkage: [LLVMIsAGlobalValue] LLVMGetLinkage -> Linkage = same;
        initializer: [LLVMIsAGlobalVariable] LLVMGetInitializer -> Option<Self> = Self::optional;
        is_constant_variable: [LLVMIsAGlobalVariable] LLVMIsGlobalConstant -> bool = truth;
        is_externally_initialized: [LLVMIsAGlobalVariable] LLVMIsExternallyInitialized -> bool = truth;
        function_convention: [LLVMIsAFunction] LLVMGetFunctionCallConv -> u32 = same;
        /// Empty if the function has no `gc`.
        collector: [LLVMIsAFunction] LLVMGetGC -> String = copy_string;
        is_null: [LLVMIsAConstant] LLVMIsNull -> bool = truth;
        expression_opcode: [LLVMIsAConstantExpr] LLVMGetConstOpcode -> Opcode = same;
        opcode: [LLVMIsAInstruction] LLVMGetInstructionOpcode -> Opcode = same;
        has_metadata: [LLVMIsAInstruction] LLVMHasMetadata -> bool = truth;
        int_predicate: [LLVMIsAICmpInst] LLVMGetICmpPredicate -> IntPredicate = same;
        float_predicate: [LLVMIsAFCmpInst] LLVMGetFCmpPredicate -> u8 = |predicate| predicate as u8;
        allocated_type: [LLVMIsAAllocaInst] LLVMGetAllocatedType -> Type<'m> = Type::new;
        /// Zero for a variable that states none.
        alignment: [
            LLVMIsAGlobalVariable, LLVMIsAAllocaInst, LLVMIsALoadInst, LLVMIsAStoreInst,
            LLVMIsAAtomicRMWInst, LLVMIsAAtomicCmpXchgInst
        ] LLVMGetAlignment -> u64 = u64::from;
        is_volatile: [LLVMIsALoadInst, LLVMIsAStoreInst, LLVMIsAAtomicRMWInst, LLVMIsAAtomicCmpXchgInst]
            LLVMGetVolatile -> bool = truth;
        ordering: [LLVMIsALoadInst, LLVMIsAStoreInst, LLVMIsAAtomicRMWInst, LLVMIsAFenceInst]
            LLVMGetOrdering -> AtomicOrdering = same;
        success_ordering: [LLVMIsAAtomicCmpXchgInst] LLVMGetCmpXchgSuccessOrdering -> AtomicOrdering = same;
        failure_ordering: [LLVMIsAAtomicCmpXchgInst] LLVMGetCmpXchgFailureOrdering -> AtomicOrdering = same;
        is_weak: [LLVMIsAAtomicCmpXchgInst] LLVMGetWeak -> bool = truth;
        callee: [LLVMIsACallInst] LLVMGetCalledValue -> Self = Self::new;
        called_type: [LLVMIsACallInst] LLVMGetCalledFunctionType -> Type<'m> = Type::new;
        call_convention: [LLVMIsACallInst] LLVMGetInstructionCallConv -> u32 = same;
        argument_count: [LLVMIsACallInst, LLVMIsAInvokeInst, LLVMIsACallBrInst] LLVMGetNumArgOperands -> u32 = same;
        is_tail_call: [LLVMIsACallInst] LLVMGetTailCallKind -> bool = |kind| {
            matches!(kind, LLVMTailCallKind::LLVMTailCallKindTail | LLVMTailCallKind::LLVMTailCallKindMustTail)
        };
        operand_count: [LLVMIsAUser] LLVMGetNumOperands -> u32 = |count| count as u32;
    }

    pub fn kind(self) -> ValueKind {
        // SAFETY: the value is live.
        unsafe { LLVMGetValueKind(self.0) }
    }

    pub fn ty(self) -> Type<'m> {
        // SAFETY: the value is live.
        unsafe { Type::new(LLVMTypeOf(self.0)) }
    }

    /// Whether it is a `call`, an `invoke` or a `callbr`.
    pub fn is_call_site(self) -> bool {
        self.is(LLVMIsACallInst) || self.is(LLVMIsAInvokeInst) || self.is(LLVMIsACallBrInst)
    }

    /// Only constants print in time that does not grow with the module.
    pub fn print_constant(self) -> String {
        // SAFETY: the value is live, and the text is ours.
        unsafe { take_message(LLVMPrintValueToString(self.checked(LLVMIsAConstant))) }
    }

    pub fn operand(self, position: u32) -> Self {
        assert!(position < self.operand_count());
        // SAFETY: it is a user with that operand.
        unsafe { Self::new(LLVMGetOperand(self.0, position)) }
    }

    /// The value of an integer constant of at most 64 bits.
    pub fn small_integer(self) -> Option<u64> {
        // SAFETY: the class and the width are checked.
        (self.is(LLVMIsAConstantInt) && self.ty().int_width() <= 64)
            .then(|| unsafe { LLVMConstIntGetZExtValue(self.0) })
    }

    /// A float constant as an integer constant of `bits` bits. Reading it as a double would lose some.
    pub fn float_as_integer(self, bits: u32) -> Self {
        // SAFETY: the class is checked, and the cast of a float constant folds.
        unsafe {
            let integer = LLVMIntTypeInContext(LLVMGetValueContext(self.0), bits);
            Self::new(LLVMConstBitCast(self.checked(LLVMIsAConstantFP), integer))
        }
    }

    /// A lane or a member of a constant. There is none past the end.
    pub fn element(self, position: u32) -> Option<Self> {
        // SAFETY: the class is checked, and LLVM checks the position.
        unsafe { Self::optional(LLVMGetAggregateElement(self.checked(LLVMIsAConstant), position)) }
    }

    pub fn parameters(self) -> impl Iterator<Item = Self> {
        // SAFETY: the class is checked, and a borrowed module does not change.
        unsafe {
            list(LLVMGetFirstParam(self.checked(LLVMIsAFunction)), LLVMGetNextParam).map(|raw| Self::new(raw))
        }
    }

    pub fn blocks(self) -> impl Iterator<Item = Self> {
        // SAFETY: the class is checked, and a borrowed module does not change.
        unsafe {
            list(LLVMGetFirstBasicBlock(self.checked(LLVMIsAFunction)), LLVMGetNextBasicBlock)
                .map(|block| Self::new(LLVMBasicBlockAsValue(block)))
        }
    }

    pub fn instructions(self) -> impl Iterator<Item = Self> {
        // SAFETY: the class is checked, and a borrowed module does not change.
        unsafe {
            let block = LLVMValueAsBasicBlock(self.checked(LLVMIsABasicBlock));
            list(LLVMGetFirstInstruction(block), LLVMGetNextInstruction).map(|raw| Self::new(raw))
        }
    }

    /// The name without type suffixes, such as `llvm.fabs`, if the function is an intrinsic that LLVM knows.
    pub fn intrinsic_name(self) -> Option<String> {
        // SAFETY: the class is checked. Overloaded or not, the name is the static one from LLVM's table.
        unsafe {
            let id = LLVMGetIntrinsicID(self.checked(LLVMIsAFunction));
            let mut length = 0;
            (id != 0).then(|| copy_bytes(LLVMIntrinsicGetName(id, &mut length), length))
        }
    }

    pub fn fast_math(self) -> u8 {
        let instruction = self.checked(LLVMIsAInstruction);
        // SAFETY: the flags are read only where there are some.
        unsafe {
            if truth(LLVMCanValueUseFastMathFlags(instruction)) {
                LLVMGetFastMathFlags(instruction) as u8
            } else {
                0
            }
        }
    }

    /// The blocks that a terminator can go to: the true one first, or a switch's default.
    pub fn successors(self) -> impl Iterator<Item = Self> {
        let terminator = self.checked(LLVMIsATerminatorInst);
        // SAFETY: the class is checked, and the positions are in range.
        unsafe {
            (0..LLVMGetNumSuccessors(terminator))
                .map(move |position| Self::new(LLVMBasicBlockAsValue(LLVMGetSuccessor(terminator, position))))
        }
    }

    /// The values of a switch that go with its successors after the first.
    pub fn case_values(self) -> impl Iterator<Item = Self> {
        let switch = self.checked(LLVMIsASwitchInst);
        // SAFETY: the class is checked, and the positions are in range.
        unsafe {
            (1..LLVMGetNumSuccessors(switch))
                .map(move |position| Self::new(LLVMGetSwitchCaseValue(switch, position)))
        }
    }

    /// The blocks that go with the operands of a phi.
    pub fn incoming_blocks(self) -> impl Iterator<Item = Self> {
        let phi = self.checked(LLVMIsAPHINode);
        // SAFETY: the class is checked, and the positions are in range.
        unsafe {
            (0..LLVMCountIncoming(phi))
                .map(move |position| Self::new(LLVMBasicBlockAsValue(LLVMGetIncomingBlock(phi, position))))
        }
    }

    pub fn shuffle_mask(self) -> Vec<Option<u32>> {
        let shuffle = self.checked(LLVMIsAShuffleVectorInst);
        // SAFETY: the class is checked, and the positions are in range.
        unsafe {
            (0..LLVMGetNumMaskElements(shuffle))
                .map(|lane| LLVMGetMaskValue(shuffle, lane).try_into().ok())
                .collect()
        }
    }

    pub fn member_path(self) -> Vec<u32> {
        assert!(self.is(LLVMIsAExtractValueInst) || self.is(LLVMIsAInsertValueInst));
        // SAFETY: both classes keep an array of at least one index.
        unsafe {
            std::slice::from_raw_parts(LLVMGetIndices(self.0), LLVMGetNumIndices(self.0) as usize).to_vec()
        }
    }

    /// The type that a `getelementptr` instruction or expression indexes.
    pub fn indexed_type(self) -> Type<'m> {
        assert!(self.is(LLVMIsAGetElementPtrInst) || self.expression_opcode() == Opcode::LLVMGetElementPtr);
        // SAFETY: the opcode is checked.
        unsafe { Type::new(LLVMGetGEPSourceElementType(self.0)) }
    }

    /// A call's operand bundles: each tag with its operands.
    pub fn bundles(self) -> Vec<(String, Vec<Self>)> {
        let call = self.checked(LLVMIsACallInst);
        // SAFETY: the class is checked, the positions are in range, and each bundle is a copy that is ours.
        unsafe {
            let read = |position| {
                let bundle = LLVMGetOperandBundleAtIndex(call, position);
                let mut length = 0;
                let tag = copy_bytes(LLVMGetOperandBundleTag(bundle, &mut length), length);
                let operands = (0..LLVMGetNumOperandBundleArgs(bundle))
                    .map(|position| Self::new(LLVMGetOperandBundleArgAtIndex(bundle, position)))
                    .collect();
                LLVMDisposeOperandBundle(bundle);
                (tag, operands)
            };
            (0..LLVMGetNumOperandBundles(call)).map(read).collect()
        }
    }

    /// The text of a metadata string, and nothing for any other value.
    pub fn metadata_string(self) -> String {
        let mut length = 0;
        // SAFETY: LLVM checks the class, and leaves the length zero for the wrong one.
        unsafe { copy_bytes(LLVMGetMDString(self.0, &mut length), length as usize) }
    }

    /// The operands of the node that is attached to an instruction under `kind`.
    pub fn attachment_operands(self, kind: &str) -> Vec<Self> {
        let instruction = self.checked(LLVMIsAInstruction);
        // SAFETY: the class is checked, an attachment is a node, and the array has room for its operands.
        unsafe {
            let kind = LLVMGetMDKindIDInContext(
                LLVMGetValueContext(instruction),
                kind.as_ptr().cast(),
                kind.len() as u32,
            );
            let Some(node) = Self::optional(LLVMGetMetadata(instruction, kind)) else { return Vec::new() };
            let mut operands = vec![null_mut(); LLVMGetMDNodeNumOperands(node.0) as usize];
            LLVMGetMDNodeOperands(node.0, operands.as_mut_ptr());
            operands.into_iter().filter_map(|raw| Self::optional(raw)).collect()
        }
    }

    /// The attributes in one slot of a function or a call.
    pub fn attributes(self, slot: Slot) -> Vec<Attribute<'m>> {
        let index = match slot {
            Slot::Function => LLVMAttributeFunctionIndex,
            Slot::Result => LLVMAttributeReturnIndex,
            Slot::Parameter(position) => position + 1,
        };
        // SAFETY: each class is read by its own getters, into an array with room for all.
        unsafe {
            let mut found = Vec::new();
            if self.is(LLVMIsAFunction) {
                found.resize(LLVMGetAttributeCountAtIndex(self.0, index) as usize, null_mut());
                LLVMGetAttributesAtIndex(self.0, index, found.as_mut_ptr());
            } else {
                assert!(self.is_call_site());
                found.resize(LLVMGetCallSiteAttributeCount(self.0, index) as usize, null_mut());
                LLVMGetCallSiteAttributes(self.0, index, found.as_mut_ptr());
            }
            found.into_iter().map(|raw| Attribute::read(raw)).collect()
        }
    }
}

#[derive(Clone, Copy)]
pub enum Slot {
    Function,
    Result,
    Parameter(u32),
}

/// As much of an attribute as the C API tells. It has no getter for the name of a kind.
pub enum Attribute<'m> {
    Number {
        kind: u32,
        value: u64,
    },
    Type {
        kind: u32,
        ty: Type<'m>,
    },
    /// `range` or `initializes`, whose bounds have no getter.
    Bounds {
        kind: u32,
    },
    Text {
        name: String,
        value: String,
    },
}

impl Attribute<'_> {
    /// # Safety
    /// `raw` is an attribute that lives as long as the result.
    unsafe fn read(raw: LLVMAttributeRef) -> Self {
        // SAFETY: each getter follows the test for its class, and all but strings have a kind.
        unsafe {
            if truth(LLVMIsStringAttribute(raw)) {
                let mut length = 0;
                let name = copy_bytes(LLVMGetStringAttributeKind(raw, &mut length), length as usize);
                let value = copy_bytes(LLVMGetStringAttributeValue(raw, &mut length), length as usize);
                return Self::Text { name, value };
            }
            let kind = LLVMGetEnumAttributeKind(raw);
            if truth(LLVMIsEnumAttribute(raw)) {
                Self::Number { kind, value: LLVMGetEnumAttributeValue(raw) }
            } else if truth(LLVMIsTypeAttribute(raw)) {
                Self::Type { kind, ty: Type::new(LLVMGetTypeAttributeValue(raw)) }
            } else {
                Self::Bounds { kind }
            }
        }
    }
}

/// The number of the attribute with this name.
pub fn attribute_kind(name: &str) -> Option<u32> {
    // SAFETY: the pointer and the length are those of a live string.
    Some(unsafe { LLVMGetEnumAttributeKindForName(name.as_ptr().cast(), name.len()) })
        .filter(|&kind| kind != 0)
}
