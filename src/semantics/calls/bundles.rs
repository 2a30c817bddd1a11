//! Operand bundles. Only those of `llvm.assume` have a model.

use crate::ir::{Call, Intrinsic, Operand, Type};
use crate::semantics::control::Frame;
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::Pointer;
use crate::semantics::{Lane, Result, refuse};
use crate::term::Term;

impl<'t> Encoder<'t> {
    /// An operand bundle of `llvm.assume` states an attribute of a value (LangRef, "Assume Operand Bundles").
    pub(super) fn bundle(
        &mut self,
        frame: &mut Frame<'t>,
        call: &Call,
        tag: &str,
        operands: &'t [Operand],
    ) -> Result<()> {
        let is_assumption = call.callee.intrinsic() == Some(Intrinsic::Assume);
        if is_assumption && matches!(tag, "ignore" | "cold") {
            return Ok(());
        }
        let mut lanes: Vec<Lane<'t>> = Vec::new();
        for operand in operands.iter().filter(|_| is_assumption) {
            let value = self.operand(frame, operand)?;
            lanes.extend(value.into_iter().map(|lane| {
                self.choices.well_defined(&mut self.path, lane, "it assumes something of poison or undef")
            }));
        }
        let is_pointer = operands.first().is_some_and(|operand| matches!(operand.ty, Type::Pointer { .. }));
        let pointer = lanes.first().filter(|_| is_pointer).map(|lane| Pointer::of(lane.value));
        let number = lanes.get(1).and_then(|lane| u64::try_from(lane.value.small_value()?).ok());
        let holds = match (tag, pointer, number) {
            ("noundef", ..) if is_assumption => return Ok(()),
            ("nonnull", Some(pointer), _) => !self.memory_ops().is_null(pointer),
            ("dereferenceable", Some(pointer), Some(size)) => {
                self.memory_ops().is_dereferenceable(pointer, size, &operands[0].ty)?
            }
            ("align", Some(pointer), _) => {
                let offset = lanes
                    .get(2)
                    .map_or(pointer.address.int(0), |lane| lane.value.signed_to(pointer.address.width()));
                match number.filter(|align| align.is_power_of_two()) {
                    Some(align) => self.memory_ops().is_aligned(pointer.plus(-offset), align),
                    None => is_aligned_to(pointer.address - offset, lanes[1].value),
                }
            }
            _ => return refuse(format!("operand bundle \"{tag}\"")),
        };
        self.path.undefined_if(!holds, "an assumption is false");
        Ok(())
    }
}

/// Only null is aligned to what is no power of two.
fn is_aligned_to<'t>(address: Term<'t>, align: Term<'t>) -> Term<'t> {
    let [address, align] = [address, align].map(|term| term.unsigned_to(address.width().max(align.width())));
    let below = align - align.int(1);
    (align & below).equals(0).ite(address & below, address).equals(0)
}
