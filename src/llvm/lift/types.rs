//! Lifts types, and asks the data layout about them.

use std::sync::Arc;

use super::{Lifter, Shape, layout};
use crate::ir::{Field, FloatKind, Type};
use crate::llvm::ffi::{self, TypeKind::*};

/// Deeper or larger types are carried as the name of the limit, since whoever reads a type walks it as a tree.
const MAX_DEPTH: u32 = 64;
const MAX_NODES: u32 = 1 << 16;

/// The limit that a type is past.
enum Excess {
    Depth,
    Nodes,
}

impl<'m> Lifter<'m> {
    pub(super) fn ty(&self, raw: ffi::Type<'m>) -> Type {
        self.shape(raw).ty
    }

    pub(super) fn shape(&self, raw: ffi::Type<'m>) -> Shape {
        self.shape_within(raw, MAX_DEPTH).unwrap_or_else(|excess| {
            let name = match excess {
                Excess::Depth => format!("types nested more than {MAX_DEPTH} deep"),
                Excess::Nodes => format!("types of more than {MAX_NODES} parts"),
            };
            Shape { ty: Type::Other(name.into()), size: None, nodes: 1, height: 1 }
        })
    }

    fn shape_within(&self, raw: ffi::Type<'m>, depth: u32) -> Result<Shape, Excess> {
        let known = self.shapes.borrow().get(&raw).cloned();
        let shape = match known {
            Some(shape) => shape,
            None => {
                let depth = depth.checked_sub(1).ok_or(Excess::Depth)?;
                let members = members(raw).into_iter().map(|member| self.shape_within(member, depth));
                let members = members.collect::<Result<Vec<_>, _>>()?;
                let nodes = members.iter().fold(1, |nodes, member| member.nodes.saturating_add(nodes));
                let height = 1 + members.iter().map(|member| member.height).max().unwrap_or(0);
                let (ty, size) = self.modelled(raw, members).unwrap_or_else(|| (other(raw), None));
                self.shapes.borrow_mut().entry(raw).or_insert(Shape { ty, size, nodes, height }).clone()
            }
        };
        match shape {
            _ if shape.height > depth => Err(Excess::Depth),
            _ if shape.nodes > MAX_NODES => Err(Excess::Nodes),
            shape => Ok(shape),
        }
    }

    /// The type and its size, given the shapes of its [`members`].
    fn modelled(&self, raw: ffi::Type<'m>, mut members: Vec<Shape>) -> Option<(Type, Option<u64>)> {
        let scalar = |ty| Some((ty, Some(self.raw.size_of(raw))));
        match raw.kind() {
            LLVMVoidTypeKind => Some((Type::Void, None)),
            LLVMHalfTypeKind => scalar(Type::Float(FloatKind::Half)),
            LLVMBFloatTypeKind => scalar(Type::Float(FloatKind::BFloat)),
            LLVMFloatTypeKind => scalar(Type::Float(FloatKind::Float)),
            LLVMDoubleTypeKind => scalar(Type::Float(FloatKind::Double)),
            LLVMX86_FP80TypeKind => scalar(Type::Float(FloatKind::X86Fp80)),
            LLVMFP128TypeKind => scalar(Type::Float(FloatKind::Fp128)),
            LLVMPPC_FP128TypeKind => scalar(other(raw)),
            LLVMIntegerTypeKind => scalar(Type::Int(raw.int_width())),
            LLVMPointerTypeKind => scalar(self.pointer(raw)),
            LLVMVectorTypeKind | LLVMScalableVectorTypeKind => {
                let (element, scalable) = (members.pop()?, raw.kind() == LLVMScalableVectorTypeKind);
                let size = element.size.filter(|_| !scalable).map(|_| self.raw.size_of(raw));
                Some((Type::Vector { len: raw.lanes(), scalable, element: Arc::new(element.ty) }, size))
            }
            LLVMArrayTypeKind => {
                let element = members.pop()?;
                let (len, stride) = (raw.array_length(), element.size?);
                // LLVM counts sizes in bits, and lets them wrap.
                let size = len.checked_mul(stride).filter(|size| size.checked_mul(8).is_some())?;
                Some((Type::Array { len, stride, element: Arc::new(element.ty) }, Some(size)))
            }
            LLVMStructTypeKind if !raw.is_opaque() => {
                members.iter().try_fold(0u64, |total, member| total.checked_add(member.size? * 8))?;
                let field = |(member, position): (Shape, _)| Field {
                    ty: member.ty,
                    offset: self.raw.offset_of(raw, position),
                };
                let size = self.raw.size_of(raw);
                Some((
                    Type::Struct { fields: members.into_iter().zip(0..).map(field).collect(), size },
                    Some(size),
                ))
            }
            _ => None,
        }
    }

    fn pointer(&self, raw: ffi::Type<'m>) -> Type {
        let (text, space, bits) =
            (&self.target.data_layout, raw.address_space(), self.raw.bits_of(raw) as u32);
        if !layout::is_integral(text, space) {
            return Type::Other(format!("non-integral {}", raw.print()).into());
        }
        Type::Pointer { space, bits, index_bits: layout::index_bits(text, space).unwrap_or(bits) }
    }
}

/// The fields of a struct, or the element type of a vector or an array.
fn members(raw: ffi::Type<'_>) -> Vec<ffi::Type<'_>> {
    match raw.kind() {
        LLVMVectorTypeKind | LLVMScalableVectorTypeKind | LLVMArrayTypeKind => vec![raw.element()],
        LLVMStructTypeKind => (0..raw.field_count()).map(|field| raw.field(field)).collect(),
        _ => Vec::new(),
    }
}

fn other(raw: ffi::Type) -> Type {
    let text = raw.print();
    Type::Other(text.split(" = type ").next().unwrap_or(&text).into())
}
