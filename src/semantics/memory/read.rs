//! Finds what a span holds at a state, by walking back through the writes that may cover it.

use rustc_hash::FxHashMap;

use super::cell::{Cell, Kind, Span, align_at};
use super::graph::{ByteRange, Change, Memory};
use super::object::{Byte, Object, Storage};
use super::oracle::Content;
use super::pointer::{CONSTANTS, FOREIGN, Pointer, arms, difference, same_block};
use super::region::{Contents, Kept};
use super::state::{CLOCK_BITS, MemoryState};
use crate::semantics::Lane;
use crate::term::{Op, Sort, Term};

/// Which of two readers of a stored undef this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    First,
    Second,
}

/// Bytes that lie over others, where a guard holds.
#[derive(Clone, Copy)]
struct Layer<'t> {
    guard: Term<'t>,
    span: Span<'t>,
    cell: Cell<'t>,
    /// As in [`Content`]. Without it, poison covers all bytes.
    poison_bytes: Option<Term<'t>>,
}

pub struct Reader<'h, 't> {
    memory: &'h Memory<'t>,
    turn: Use,
    known: FxHashMap<(MemoryState, Span<'t>), Cell<'t>>,
    /// The pointers that were read as something else.
    pub exposed: Vec<Pointer<'t>>,
    /// A pointer was made from other bytes.
    pub has_casts: bool,
    pub has_round_trips: bool,
}

/// How far the first pointer is beyond the second, if they are in one block at a known distance.
fn distance(a: Pointer<'_>, b: Pointer<'_>) -> Option<i128> {
    let known = a.block == b.block && a.address.width() == b.address.width();
    known.then(|| difference(a.address, b.address).signed_value()?.try_into().ok())?
}

/// Whether a span certainly misses the `size` bytes from `start`.
fn misses(span: Span<'_>, start: Pointer<'_>, size: Option<u128>) -> bool {
    span.at.shares_block(start).is_false()
        || distance(span.at, start)
            .is_some_and(|at| at + i128::from(span.size) <= 0 || size.is_some_and(|size| at >= size as i128))
}

/// Holds wherever a span meets the `size` bytes from `start`.
///
/// A pointer that is read in pieces loses its block, so for a pointer this holds nowhere else, unless `size` is zero.
fn may_meet<'t>(span: Span<'t>, start: Pointer<'t>, size: Term<'t>) -> Term<'t> {
    if span.kind != Kind::Pointer {
        return span.at.shares_block(start);
    }
    span.at.is_among(start, size) | start.is_among(span.at, span.at.address.int(span.size))
}

impl<'h, 't> Reader<'h, 't> {
    pub fn new(memory: &'h Memory<'t>, turn: Use) -> Self {
        let known = FxHashMap::default();
        Self { memory, turn, known, exposed: Vec::new(), has_casts: false, has_round_trips: false }
    }

    pub fn memory(&self) -> &'h Memory<'t> {
        self.memory
    }

    /// What a load gives. An alloca holds poison outside its lifetime.
    pub fn load(&mut self, state: MemoryState, span: Span<'t>) -> Cell<'t> {
        let span = Span { at: span.at.place(), ..span };
        self.read(state, span).poisoned(self.memory.is_dead(state, span.at.block))
    }

    /// Any bits, as a reader finds them in a span that is not initialized.
    pub fn noise(&mut self, span: Span<'t>, turn: Use) -> Term<'t> {
        let (oracle, name) = (self.memory.oracle, format!("uninitialized {turn:?}"));
        let mut byte =
            |_: &mut Self, byte: Span<'t>| Cell::integer(Lane::new(oracle.answer(&name, byte.at.term(), 8)));
        self.in_pieces(Span { kind: Kind::Integer, ..span }, 1, &mut byte).lane.value
    }

    fn read(&mut self, mut state: MemoryState, span: Span<'t>) -> Cell<'t> {
        if span.at.number().is_some_and(|number| (CONSTANTS..FOREIGN).contains(&number)) {
            state = MemoryState::default();
        }
        while self.passes(state, span) {
            state = self.memory.node(state).before;
        }
        if let Some(&cell) = self.known.get(&(state, span)) {
            return cell;
        }
        let cell = self.read_change(state, span);
        self.known.insert((state, span), cell);
        cell
    }

    /// Whether the change at a state certainly leaves a span alone.
    fn passes(&self, state: MemoryState, span: Span<'t>) -> bool {
        match &self.memory.node(state).change {
            Change::Store { span: own, .. } => misses(span, own.at, Some(own.size.into())),
            Change::Fill { run, .. } | Change::Copy { run, .. } => {
                misses(span, run.at, run.size.small_value())
            }
            Change::Call { writes, .. } => writes.covers(span.at.block).is_false(),
            Change::Lifetime { block, .. } | Change::Free { block } => {
                same_block(*block, span.at.block).is_false()
            }
            Change::Allocate { at, .. } => at.shares_block(span.at).is_false(),
            Change::Entry | Change::Join(_) => false,
        }
    }

    fn read_change(&mut self, state: MemoryState, span: Span<'t>) -> Cell<'t> {
        let node = self.memory.node(state);
        let (before, guard, terms) = (node.before, node.guard, span.at.terms());
        let (when, cell) = match node.change {
            Change::Entry => return self.initial(span),
            Change::Store { span: own, cell, again } => {
                let cell = if self.turn == Use::Second { Cell { lane: again, ..cell } } else { cell };
                let layer = Layer { guard, span: own, cell, poison_bytes: None };
                return self.overlay(layer, span, &mut |this, span| this.read(before, span));
            }
            Change::Fill { run, .. } | Change::Copy { run, .. } if !self.is_in_or_out(span, run) => {
                let mixed = self.in_pieces(span, 1, &mut |this, piece| this.read(state, piece));
                if span.kind != Kind::Pointer {
                    return mixed;
                }
                return Cell::select(
                    guard & may_meet(span, run.at, run.size),
                    mixed,
                    self.read(before, span),
                );
            }
            Change::Fill { run, byte } => {
                (span.at.is_among(run.at, run.size), self.in_pieces(span, 1, &mut |_, _| Cell::integer(byte)))
            }
            Change::Copy { run, from, whole } => {
                (span.at.is_among(run.at, run.size), self.copied(before, span, run, from, whole))
            }
            Change::Call { number, ref writes, .. } => {
                (writes.covers(span.at.block), self.found(number, span))
            }
            Change::Lifetime { block, .. } => {
                (block.same(span.at.block), self.convert(Cell::uninitialized(terms, span.size), span.kind))
            }
            Change::Allocate { at, number, contents, kept } => {
                let cell = match kept {
                    Some(kept) => self.reallocated(span, at, kept, (number, contents)),
                    None => self.allocated(span, number, contents),
                };
                (at.shares_block(span.at), cell)
            }
            // No access finds this, and it leaves nothing to compare.
            Change::Free { block } => {
                let poison = Cell::integer(Lane::poison(terms, Sort::Bits(8 * span.size)));
                (block.same(span.at.block), self.convert(poison, span.kind))
            }
            Change::Join(other) => (guard, self.read(other, span)),
        };
        if (guard & when).is_true() {
            cell
        } else {
            Cell::select(guard & when, cell, self.read(before, span))
        }
    }

    fn allocated(&mut self, span: Span<'t>, number: Term<'t>, contents: Contents) -> Cell<'t> {
        let terms = number.terms();
        let cell = match contents {
            Contents::Uninitialized => Cell::uninitialized(terms, span.size),
            Contents::Zeroed => Cell::integer(Lane::zero(terms, Sort::Bits(8 * span.size))),
            Contents::Unknown => return self.found(number, span),
        };
        self.convert(cell, span.kind)
    }

    /// What a new object at `start` holds, which has taken over bytes from another.
    fn reallocated(
        &mut self,
        span: Span<'t>,
        start: Pointer<'t>,
        kept: Kept<'t>,
        rest: (Term<'t>, Contents),
    ) -> Cell<'t> {
        let offset = difference(span.at.address, start.address);
        let size = offset.int(span.size);
        let is_kept = size.ule(kept.size) & offset.ule(kept.size - size);
        let old = self.load(kept.state, Span { at: kept.from.plus(offset), align: 1, ..span });
        let otherwise = match span.size {
            _ if is_kept.is_true() => old,
            1 => self.allocated(span, rest.0, rest.1),
            _ => self.in_pieces(span, 1, &mut |this, byte| this.reallocated(byte, start, kept, rest)),
        };
        Cell::select(is_kept, old, otherwise)
    }

    /// Whether a span that starts in a run ends in it, and one that does not misses it.
    fn is_in_or_out(&self, span: Span<'t>, run: ByteRange<'t>) -> bool {
        let size = run.size.small_value();
        match (distance(span.at, run.at), size) {
            (Some(at), Some(size)) => at >= 0 && at + i128::from(span.size) <= size as i128,
            _ => {
                let grain = size.map_or(1, |size| align_at(run.align, size as u64));
                span.grain() == span.size && u64::from(span.size) <= grain
            }
        }
    }

    fn copied(
        &mut self,
        state: MemoryState,
        span: Span<'t>,
        run: ByteRange<'t>,
        from: Pointer<'t>,
        whole: bool,
    ) -> Cell<'t> {
        let at = from.plus(difference(span.at.address, run.at.address));
        let cell = self.load(state, Span { at, align: span.align.min(run.align), ..span });
        match run.size.small_value().filter(|&size| whole && size > span.size.into()) {
            Some(size) => {
                let all = Span { at: from, size: size as u32, align: run.align, kind: Kind::Integer };
                cell.poisoned(Reader::new(self.memory, self.turn).load(state, all).lane.poison)
            }
            None => cell,
        }
    }

    fn in_pieces(
        &mut self,
        span: Span<'t>,
        size: u32,
        read: &mut dyn FnMut(&mut Self, Span<'t>) -> Cell<'t>,
    ) -> Cell<'t> {
        let big_endian = self.memory.big_endian;
        let pieces = span.pieces(size).map(|piece| read(self, piece));
        let whole =
            pieces.reduce(|first, next| first.followed_by(next, big_endian)).expect("a span has bytes");
        self.convert(whole, span.kind)
    }

    /// The part of a layer that a span is, if it lies `offset` bytes into it.
    fn part(&mut self, layer: Layer<'t>, offset: u32, span: Span<'t>) -> Cell<'t> {
        if span.size == layer.span.size {
            return self.convert(layer.cell, span.kind);
        }
        let mut cell =
            self.convert(layer.cell, Kind::Integer).slice(offset, span.size, self.memory.big_endian);
        if let Some(bytes) = layer.poison_bytes {
            cell.lane.poison &= bytes.equals(0) | !bytes.extract(offset, span.size).equals(0);
        }
        self.convert(cell, span.kind)
    }

    /// What a span holds with a layer over what is `beneath`.
    fn overlay(
        &mut self,
        layer: Layer<'t>,
        span: Span<'t>,
        beneath: &mut dyn FnMut(&mut Self, Span<'t>) -> Cell<'t>,
    ) -> Cell<'t> {
        let own = layer.span;
        if misses(span, own.at, Some(own.size.into())) {
            return beneath(self, span);
        }
        let grain = span.grain().min(own.grain());
        let offsets: Vec<u32> = match distance(span.at, own.at) {
            Some(at) if at >= 0 && at + i128::from(span.size) <= own.size.into() => vec![at as u32],
            Some(at) => {
                let size = align_at(align_at(span.size.into(), own.size.into()), at as u64) as u32;
                return self.in_pieces(span, size, &mut |this, piece| this.overlay(layer, piece, beneath));
            }
            None if span.size == grain => (0..own.size).step_by(grain as usize).collect(),
            None => {
                let mixed =
                    self.in_pieces(span, grain, &mut |this, piece| this.overlay(layer, piece, beneath));
                let is_mixed = layer.guard & may_meet(span, own.at, own.at.address.int(own.size));
                return Cell::select(is_mixed, mixed, beneath(self, span));
            }
        };
        let mut cell = None;
        for offset in offsets {
            let (start, part) = (own.at.offset_by(offset), self.part(layer, offset, span));
            let apart = difference(span.at.address, start.address);
            let meets =
                if apart.is_constant() { apart.equals(0) } else { span.at.address.same(start.address) };
            let when = layer.guard & span.at.shares_block(start) & meets;
            if when.is_true() {
                return part;
            }
            cell = Some(Cell::select(when, part, cell.unwrap_or_else(|| beneath(self, span))));
        }
        cell.expect("a layer has bytes")
    }

    fn initial(&mut self, span: Span<'t>) -> Cell<'t> {
        let terms = span.at.terms();
        let object = span.at.number().and_then(|number| self.memory.objects.get(&number));
        match object.map(|object| (object, &object.bytes, object.offset_of(span.at))) {
            Some((Object { storage: Storage::Stack(_), .. }, ..)) => {
                self.convert(Cell::uninitialized(terms, span.size), span.kind)
            }
            Some((object, Some(bytes), Some(offset))) => self.look_up(object, bytes, offset, span),
            Some((&Object { skew: Some(skew), .. }, _, Some(_))) => {
                let at = Pointer { address: difference(span.at.address, skew), ..span.at };
                self.found(terms.integer(CLOCK_BITS, 0), Span { at, ..span })
            }
            _ => self.found(terms.integer(CLOCK_BITS, 0), span),
        }
    }

    /// Reads a constant. What is read beyond its end does not matter, as that is undefined.
    fn look_up(&mut self, object: &Object<'t>, bytes: &[Byte], offset: Term<'t>, span: Span<'t>) -> Cell<'t> {
        let (terms, size, big_endian) = (offset.terms(), span.size as usize, self.memory.big_endian);
        let pointer = |position: u8| {
            let pointer = object.pointers[usize::from(position)];
            Cell::new(Kind::Pointer, Lane::new(pointer.term()), pointer.address.width() / 8)
        };
        let byte = |at: usize| match bytes.get(at) {
            Some(&Byte::Known(value)) => Cell::integer(Lane::new(terms.integer(8, value))),
            Some(&Byte::OfPointer { position, offset }) => {
                pointer(position).as_integer().slice(offset.into(), 1, big_endian)
            }
            Some(Byte::Blank) => Cell::uninitialized(terms, 1),
            Some(Byte::Poison) | None => Cell::integer(Lane::poison(terms, Sort::Bits(8))),
        };
        let entry = |at: usize| match bytes.get(at) {
            Some(&Byte::OfPointer { position, offset: 0 }) if pointer(position).size() == span.size => {
                pointer(position)
            }
            _ => (1..size).fold(byte(at), |all, next| all.followed_by(byte(at + next), big_endian)),
        };
        if let Some(at) = offset.small_value() {
            return self.convert(entry(at.min(bytes.len() as u128) as usize), span.kind);
        }
        let step = span.align.min(object.align) as usize;
        let mut cell = self.convert(entry(0), span.kind);
        for at in (0..=bytes.len().saturating_sub(size)).step_by(step).skip(1) {
            cell = Cell::select(offset.equals(at), self.convert(entry(at), span.kind), cell);
        }
        cell
    }

    /// What the outside has left in a span, at the start or after a call.
    fn found(&mut self, epoch: Term<'t>, span: Span<'t>) -> Cell<'t> {
        let oracle = self.memory.oracle;
        let contents = oracle.contents_for(epoch, span);
        let kind = if span.kind == Kind::Pointer { Kind::Integer } else { span.kind };
        let cell = self.among(&contents, epoch, Span { kind, ..span }, &mut FxHashMap::default());
        if span.kind != Kind::Pointer {
            return cell;
        }
        let pointer = Pointer { address: cell.lane.value, ..oracle.stored_pointer(epoch, span) };
        oracle.note_base(pointer);
        Cell { kind: Kind::Pointer, lane: Lane { value: pointer.term(), ..cell.lane }, ..cell }
    }

    /// The first of the contents that has a byte gives it. The last has them all.
    fn among(
        &mut self,
        contents: &[Content<'t>],
        epoch: Term<'t>,
        span: Span<'t>,
        known: &mut FxHashMap<(usize, Span<'t>), Cell<'t>>,
    ) -> Cell<'t> {
        if let Some(&cell) = known.get(&(contents.len(), span)) {
            return cell;
        }
        let (first, rest) = contents.split_first().expect("the last content has every byte");
        let layer = Layer {
            guard: first.epoch.same(epoch),
            span: first.span,
            cell: Cell::integer(first.lane),
            poison_bytes: Some(first.poison_bytes),
        };
        let cell = self.overlay(layer, span, &mut |this, span| this.among(rest, epoch, span, known));
        known.insert((contents.len(), span), cell);
        cell
    }

    /// The same bytes, read as another kind.
    fn convert(&mut self, cell: Cell<'t>, kind: Kind) -> Cell<'t> {
        if cell.kind == kind {
            return cell;
        }
        if cell.kind == Kind::Pointer {
            self.exposed.push(Pointer::of(cell.lane.value));
        }
        let cell = cell.as_integer();
        match kind {
            Kind::Integer => cell,
            Kind::Float(format) => cell.as_float(format),
            Kind::Pointer => {
                Cell { kind, lane: Lane { value: self.pointer_at(cell.lane.value), ..cell.lane }, ..cell }
            }
        }
    }

    /// The pointer that an integer stands for: the one that it was taken from, if that is plain to see.
    pub fn pointer_at(&mut self, address: Term<'t>) -> Term<'t> {
        const MAX_ARMS: usize = 16;
        if address.is_false() {
            return Pointer::into_block(0, address).term();
        }
        self.has_casts = true;
        let is_exposed = |arm: &Term<'t>| self.memory.exposed.contains_key(arm);
        let arms = arms(address);
        match (self.memory.exposed.get(&address), address.of(Op::Ite)) {
            (Some(pointer), _) => {
                self.has_round_trips = true;
                pointer.term()
            }
            (None, Some([condition, then, otherwise]))
                if arms.len() <= MAX_ARMS && [then, otherwise].iter().chain(&arms).any(is_exposed) =>
            {
                condition.ite(self.pointer_at(then), self.pointer_at(otherwise))
            }
            _ => {
                let pointer = Pointer::new(self.memory.oracle.owner(address), address);
                self.memory.oracle.note_base(pointer);
                pointer.term()
            }
        }
    }
}
