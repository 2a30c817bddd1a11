//! The intrinsics that take pointers, and are built on others or touch no memory.

use crate::ir::{AttributeKind, AttributeList, Call, Intrinsic, Predicated, Type};
use crate::semantics::encoder::Encoder;
use crate::semantics::ops::last_width;
use crate::semantics::{Lane, Result, Value, leaves, refuse, sort_of};

impl<'t> Encoder<'t> {
    pub(super) fn pointer_intrinsic(
        &mut self,
        name: &Intrinsic,
        call: &Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        match name {
            Intrinsic::ObjectSize => {
                Ok(vec![self.memory_ops().object_size(arguments, &call.arguments[0].ty, last_width(ty)?)?])
            }
            Intrinsic::Predicated(Predicated::Load | Predicated::Gather) => {
                let mask = self.predicated_access(name, call, arguments)?;
                let off = vec![Lane::poison(self.terms, sort_of(ty.scalar())?); leaves(ty)?.len()];
                self.masked(&Intrinsic::MaskedLoad, call, &[arguments[0].clone(), mask, off], ty)
            }
            Intrinsic::Predicated(Predicated::Store | Predicated::Scatter) => {
                let mask = self.predicated_access(name, call, arguments)?;
                self.masked(
                    &Intrinsic::MaskedStore,
                    call,
                    &[arguments[0].clone(), arguments[1].clone(), mask],
                    ty,
                )
            }
            Intrinsic::VaArg | Intrinsic::VaStart | Intrinsic::VaCopy | Intrinsic::VaEnd => {
                self.variadic(name, call, arguments, ty)
            }
            Intrinsic::Prefetch
            | Intrinsic::FakeUse
            | Intrinsic::IsConstant
            | Intrinsic::Annotation
            | Intrinsic::PointerAnnotation
            | Intrinsic::VariableAnnotation => self.value_ops().intrinsic(name, call, arguments, ty),
            _ => refuse(format!("llvm.{name}")),
        }
    }

    /// The lanes that are accessed, as by a masked load or store (LangRef, "'llvm.vp.load' Intrinsic").
    fn predicated_access(
        &mut self,
        name: &Intrinsic,
        call: &Call,
        arguments: &[Value<'t>],
    ) -> Result<Value<'t>> {
        let [.., mask, length] = arguments else { unreachable!("the verifier counts operands") };
        // Without the attribute, the alignment is the data layout's.
        if !call.attributes.parameters[arguments.len() - 3].has(AttributeKind::Align) {
            return refuse(format!("llvm.{name} with no stated alignment"));
        }
        Ok(self.value_ops().enabled_lanes(mask, length[0]))
    }

    fn masked(
        &mut self,
        name: &Intrinsic,
        call: &Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let lanes = self.memory_ops().memory_intrinsic(name, call, arguments, ty)?.unwrap_or_default();
        Ok(lanes.into_iter().map(|lane| self.value_ops().passed_through(lane)).collect())
    }
}
