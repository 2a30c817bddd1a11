//! Bytes that are loaded as an `x86_fp80`, but were put there as something else.

use super::cell::{Kind, Span, align_at};
use super::graph::Change;
use super::layout::layout;
use super::load_store::Resolved;
use super::object::Storage;
use super::ops::MemoryOps;
use super::pointer::Pointer;
use super::read::{Reader, Use};
use crate::ir::{FloatKind, Type};
use crate::semantics::ops::load_bits;
use crate::semantics::{Result, leaves};
use crate::term::{Format, Sort};

impl<'t> MemoryOps<'_, 't> {
    /// What the outside leaves in memory is assumed to be canonical. What the function and its constants put
    /// there is not, so the runs on which a load finds another encoding are cut off.
    pub fn stop_at_odd_extended(&mut self, target: &Resolved<'t>, ty: &Type) -> Result<()> {
        const EXTENDED: Type = Type::Float(FloatKind::X86Fp80);
        if !leaves(ty)?.contains(&&EXTENDED) {
            return Ok(());
        }
        let state = self.memory.state();
        for (&(when, at), (offset, scalar)) in itertools::iproduct!(&target.cases, layout(ty)?) {
            if *scalar == EXTENDED && self.has_own_bytes(at) {
                let span = Span {
                    at: at.offset_by(offset),
                    size: 10,
                    align: align_at(target.align, offset),
                    kind: Kind::Integer,
                };
                let bits = Reader::new(self.memory, Use::First).load(state, span).lane;
                load_bits(self.path, bits.poisoned(!when), Sort::Float(Format::Extended));
            }
        }
        Ok(())
    }

    /// Whether the function knows an object's bytes, or has written some of them as another type.
    fn has_own_bytes(&self, at: Pointer<'t>) -> bool {
        let retypes = |change: &Change<'t>| match *change {
            Change::Store { span, .. } => {
                span.at.block == at.block && span.kind != Kind::Float(Format::Extended)
            }
            Change::Fill { run, .. } | Change::Copy { run, .. } => run.at.block == at.block,
            _ => false,
        };
        matches!(self.memory.storage(at.block), Some(Storage::Stack(_) | Storage::Constant))
            || self.memory.writes(self.memory.state()).into_iter().any(|node| retypes(&node.change))
    }
}
