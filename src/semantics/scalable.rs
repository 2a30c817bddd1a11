//! Scalable vectors, for every vscale.
//!
//! A vector of vscale chunks is encoded as two: its first, and a *generic* one that stands for each of the
//! others in turn. That covers operations which treat all chunks alike, and those which move only lanes of
//! the first; the rest are refused. Where the number of chunks matters, vscale = 1 is an environment of its
//! own, in which the generic chunk is the first over again.
//!
//! The source may choose anew for each chunk only what belongs to that chunk. So a choice that flows into the
//! generic chunk from anywhere else is refused.

use rustc_hash::FxHashSet;

use super::ops::{extract_element, indexed};
use super::{CallStack, Choice, Lane, Path, Result, Side, Value, World, refuse};
use crate::ir::{
    self, AttributeKind, AttributeList, Call, Constant, Function, Instruction, Operand, Operation, Property,
    Type,
};
use crate::term::{Term, reachable};
use crate::verdict::Reason;

/// The lanes of one chunk, if the type is a scalable vector.
pub fn chunk_len(ty: &Type) -> Option<usize> {
    if let Type::Vector { scalable: true, len, .. } = *ty { Some(len as usize) } else { None }
}

/// Refuses a call with scalable vectors unless it works lane by lane.
pub fn vet_scalable_call(call: &Call, ty: &Type) -> Result<()> {
    let lens: Vec<_> = call.arguments.iter().filter_map(|argument| chunk_len(&argument.ty)).collect();
    match call.callee.intrinsic() {
        _ if lens.is_empty() && chunk_len(ty).is_none() => Ok(()),
        Some(intrinsic) => {
            let is_lanewise =
                !intrinsic.has(Property::CROSS_LANE) && lens.iter().all(|&len| chunk_len(ty) == Some(len));
            if is_lanewise { Ok(()) } else { refuse(format!("llvm.{intrinsic} on scalable vectors")) }
        }
        None => refuse("scalable vectors in a call"),
    }
}

/// Whether an instruction applies a scalar that may be undef to all chunks of a scalable vector.
fn broadcasts(instruction: &Instruction, arguments_may_be_undef: bool) -> bool {
    let is_open = |operand: &Operand| match operand.value {
        ir::Value::Constant(Constant::Bits(_) | Constant::Zero) | ir::Value::Metadata(_) => false,
        ir::Value::Argument(_) if !arguments_may_be_undef => false,
        _ => chunk_len(&operand.ty).is_none(),
    };
    chunk_len(&instruction.ty).is_some()
        && match &instruction.operation {
            Operation::Select { condition: scalar, .. } | Operation::InsertElement { index: scalar, .. } => {
                is_open(scalar)
            }
            Operation::Call(call) => call.arguments.iter().any(is_open),
            Operation::Gep(_) => true,
            _ => false,
        }
}

/// The operations on scalable vectors. They take the running function for its `vscale_range`.
pub struct Chunks<'t> {
    world: &'t World<'t>,
    side: Side,
    /// The choices that belong to the generic chunk.
    own_choices: FxHashSet<Term<'t>>,
}

impl<'t> Chunks<'t> {
    pub fn new(world: &'t World<'t>, side: Side) -> Self {
        Self { world, side, own_choices: FxHashSet::default() }
    }

    /// vscale, and the number of the generic chunk. Under `vscale_range` it is a power of two in that range
    /// (LangRef, "Function Attributes").
    fn scale(&self, path: &mut Path<'t>, function: &Function) -> (Term<'t>, Term<'t>) {
        let (terms, one) = (self.world.terms, self.world.terms.integer(32, 1));
        let unknown = |name| self.world.oracle.answer(name, terms.boolean(true), 32);
        let (mut vscale, mut generic) = (one, one.int(0));
        if !self.world.is_vscale_one() {
            vscale = one.ult(unknown("vscale")).ite(unknown("vscale"), one.int(2));
            generic = (!unknown("chunk").equals(0) & unknown("chunk").ult(vscale)).ite(unknown("chunk"), one);
        }
        if let Some(range) = function.attributes.function.number(AttributeKind::VScaleRange) {
            let (least, greatest) = (range >> 32, range as u32);
            let too_large = if greatest == 0 { terms.boolean(false) } else { one.int(greatest).ult(vscale) };
            let is_odd = !(vscale & (vscale - one)).equals(0);
            path.undefined_if(
                vscale.ult(one.int(least)) | too_large | is_odd,
                "vscale is outside `vscale_range`",
            );
        }
        (vscale, generic)
    }

    /// Poison if vscale does not fit the type (LangRef, "'llvm.vscale' Intrinsic").
    pub fn vscale(&self, path: &mut Path<'t>, function: &Function, width: u32) -> Lane<'t> {
        let (vscale, _) = self.scale(path, function);
        let value = vscale.unsigned_to(width);
        path.poison_if(Lane::new(value), !value.unsigned_to(32).same(vscale), "vscale does not fit {}")
    }

    /// For each lane, whether an index names it; and whether the index is out of range.
    fn named_lanes(
        &self,
        path: &mut Path<'t>,
        function: &Function,
        index: Lane<'t>,
        len: usize,
    ) -> (Vec<Term<'t>>, Term<'t>) {
        let (vscale, generic) = self.scale(path, function);
        let index = index.value.unsigned_to(index.value.width().max(64));
        let lanes_in = |chunks: Term<'t>| chunks.unsigned_to(index.width()) * index.int(len);
        let beyond_first = !index.ult(index.int(len));
        let may_be_generic = beyond_first | self.world.terms.boolean(generic.is_false());
        let first = (0..len).map(|lane| index.equals(lane));
        let others = (0..len).map(|lane| may_be_generic & index.same(lanes_in(generic) + index.int(lane)));
        (first.chain(others).collect(), beyond_first & !index.ult(lanes_in(vscale)))
    }

    /// An index that is out of range gives poison (LangRef, "'insertelement' Instruction").
    pub fn insert(&self, path: &mut Path<'t>, function: &Function, operands: &[Value<'t>]) -> Value<'t> {
        let (vector, element, index) = (&operands[0], operands[1][0], operands[2][0]);
        let (named, outside) = self.named_lanes(path, function, index, vector.len() / 2);
        let insert = |(named, &lane)| indexed(path, Lane::select(named, element, lane), index, outside);
        named.into_iter().zip(vector).map(insert).collect()
    }

    /// An index that is out of range gives poison (LangRef, "'extractelement' Instruction").
    pub fn extract(&self, path: &mut Path<'t>, function: &Function, operands: &[Value<'t>]) -> Lane<'t> {
        let (vector, index) = (&operands[0], operands[1][0]);
        let first = &vector[..vector.len() / 2];
        if index.value.small_value().is_some_and(|number| number < first.len() as u128) {
            return extract_element(path, first, index);
        }
        let (named, outside) = self.named_lanes(path, function, index, first.len());
        if vector.iter().any(|&lane| lane != vector[0]) {
            let is_unseen =
                !self.world.terms.any(named[..first.len()].iter().copied()) & !outside & !index.poison;
            path.cut_off_if(
                is_unseen,
                Reason::Scalable,
                "a lane is taken from beyond a scalable vector's least length",
            );
        }
        let lane = named
            .into_iter()
            .zip(first)
            .fold(vector[0], |other, (named, &lane)| Lane::select(named, lane, other));
        indexed(path, lane, index, outside)
    }

    /// Refuses a value whose generic chunk holds a choice of the source that was made for something else.
    /// The choices from `first_own` on were made in computing it.
    pub fn vet(
        &mut self,
        stack: &CallStack<'t>,
        choices: &[Choice<'t>],
        value: &[Lane<'t>],
        ty: &Type,
        first_own: usize,
    ) -> Result<()> {
        let Some(len) =
            chunk_len(ty).filter(|_| self.side == Side::Source && !self.world.is_known_vscale_one())
        else {
            return Ok(());
        };
        let used = reachable(value[len..].iter().flat_map(|lane| lane.terms()));
        let arguments_may_be_undef = self.world.reading.undef_inputs || stack.depth() > 0;
        let has_broadcast =
            || stack.function().instructions.iter().any(|own| broadcasts(own, arguments_may_be_undef));
        for (position, choice) in choices.iter().enumerate() {
            // Reading a scalar operand chooses its undef in the instruction itself, but once for all chunks.
            if used.binary_search(&choice.variable).is_ok()
                && self.own_choices.insert(choice.variable)
                && (position < first_own || choice.volatile && has_broadcast())
            {
                return refuse("a choice that the lanes of a scalable vector share");
            }
        }
        Ok(())
    }
}
