//! Handles to types.

use std::marker::PhantomData;

use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::prelude::LLVMTypeRef;

use super::TypeKind::{self, *};
use super::take_message;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type<'m>(LLVMTypeRef, PhantomData<&'m ()>);

impl Type<'_> {
    /// # Safety
    /// `raw` is a type that lives as long as the handle.
    pub(super) unsafe fn new(raw: LLVMTypeRef) -> Self {
        Self(raw, PhantomData)
    }

    fn checked(self, kinds: &[TypeKind]) -> LLVMTypeRef {
        assert!(kinds.contains(&self.kind()), "a getter was used on the wrong kind of type");
        self.0
    }

    pub(super) fn sized(self) -> LLVMTypeRef {
        // SAFETY: the type is live.
        assert!(unsafe { LLVMTypeIsSized(self.0) } != 0, "the type has no size");
        self.0
    }

    pub fn kind(self) -> TypeKind {
        // SAFETY: the type is live.
        unsafe { LLVMGetTypeKind(self.0) }
    }

    /// A named struct is printed with its body.
    pub fn print(self) -> String {
        // SAFETY: the type is live, and the text is ours.
        unsafe { take_message(LLVMPrintTypeToString(self.0)) }
    }

    pub fn int_width(self) -> u32 {
        // SAFETY: the kind is checked.
        unsafe { LLVMGetIntTypeWidth(self.checked(&[LLVMIntegerTypeKind])) }
    }

    pub fn address_space(self) -> u32 {
        // SAFETY: the kind is checked.
        unsafe { LLVMGetPointerAddressSpace(self.checked(&[LLVMPointerTypeKind])) }
    }

    pub fn lanes(self) -> u32 {
        // SAFETY: the kind is checked.
        unsafe { LLVMGetVectorSize(self.checked(&[LLVMVectorTypeKind, LLVMScalableVectorTypeKind])) }
    }

    /// The fixed vector that a scalable one is when vscale is 1.
    pub fn minimum_vector(self) -> Self {
        // SAFETY: the element type and the number of lanes are those of a vector.
        unsafe { Self::new(LLVMVectorType(self.element().0, self.lanes())) }
    }

    pub fn array_length(self) -> u64 {
        // SAFETY: the kind is checked.
        unsafe { LLVMGetArrayLength2(self.checked(&[LLVMArrayTypeKind])) }
    }

    pub fn element(self) -> Self {
        let sequence = self.checked(&[LLVMArrayTypeKind, LLVMVectorTypeKind, LLVMScalableVectorTypeKind]);
        // SAFETY: the kind is checked.
        unsafe { Self::new(LLVMGetElementType(sequence)) }
    }

    pub fn is_opaque(self) -> bool {
        // SAFETY: the kind is checked.
        unsafe { LLVMIsOpaqueStruct(self.checked(&[LLVMStructTypeKind])) != 0 }
    }

    pub fn field_count(self) -> u32 {
        // SAFETY: the kind is checked.
        unsafe { LLVMCountStructElementTypes(self.checked(&[LLVMStructTypeKind])) }
    }

    pub fn field(self, position: u32) -> Self {
        assert!(position < self.field_count());
        // SAFETY: it is a struct with that field.
        unsafe { Self::new(LLVMStructGetTypeAtIndex(self.0, position)) }
    }

    pub fn result(self) -> Self {
        // SAFETY: the kind is checked.
        unsafe { Self::new(LLVMGetReturnType(self.checked(&[LLVMFunctionTypeKind]))) }
    }

    /// The number of declared parameters, if the function type is variadic.
    pub fn variadic_after(self) -> Option<usize> {
        let function = self.checked(&[LLVMFunctionTypeKind]);
        // SAFETY: the kind is checked.
        unsafe { (LLVMIsFunctionVarArg(function) != 0).then(|| LLVMCountParamTypes(function) as usize) }
    }
}
