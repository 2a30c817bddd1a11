//! Compares what memory holds on the two sides, at a point where the outside can look.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::comparison::{Comparison, Observation, Subject, Viewer};
use super::objects::{beside, compare_lifetimes_at};
use super::trace::Effects;
use crate::semantics::memory::{
    ByValue, Cell, Change, Kind, Memory, MemoryState, Node, Pointer, Reader, Span, Use, align_at, difference,
};
use crate::semantics::{Lane, World};
use crate::term::Term;
use crate::verdict::Reason;

/// A longer `memcpy` or `memset` is checked at one unknown offset, and not byte by byte.
const MAX_RUN: u128 = 64;
/// The same for the copy of a `byval` argument.
const MAX_COPY: u32 = 1024;

/// A point at which memory is compared.
pub struct View<'t> {
    pub when: Term<'t>,
    pub states: [MemoryState; 2],
    pub viewer: Viewer,
    pub is_library: bool,
}

pub struct Contents<'c, 't> {
    pub world: &'t World<'t>,
    pub sides: [&'c Effects<'t>; 2],
    pub found: &'c mut Comparison<'t>,
}

/// The lanes to compare for two cells. The source's uninitialized bits can be the target's, and the target's
/// are as bad as poison where the source has none.
fn lanes<'t>(source: Cell<'t>, target: Cell<'t>) -> (Lane<'t>, Lane<'t>) {
    if source.blank.is_false() && target.blank.is_false() {
        return (source.lane, target.lane);
    }
    let bits = |cell: Cell<'t>| {
        let lane = cell.as_integer().lane;
        let block = (cell.kind == Kind::Pointer).then(|| Pointer::of(cell.lane.value).block);
        let block = block.map(|block| source.blank.equals(0).ite(block, block.int(0)));
        Lane { value: block.into_iter().fold(lane.value & !source.blank, Term::concat), ..lane }
    };
    (bits(source), bits(target).poisoned(!(target.blank & !source.blank).equals(0)))
}

impl<'c, 't> Contents<'c, 't> {
    /// The copies for a `byval` argument are compared by what they hold, wherever they are made from.
    pub fn copies(&mut self, view: &View<'t>, source: &ByValue<'t>, target: &ByValue<'t>) {
        for (&(is_own, own), &(is_other, other)) in iproduct!(&source.cases, &target.cases) {
            let pieces = self.pieces(view, [own, other], source.size, source.align.min(target.align));
            for mut snapshot in self.snapshots(view) {
                snapshot.moved = Some([own, other]);
                for &(is_part, span) in &pieces {
                    self.span(&mut snapshot, view.when & is_own & is_other & is_part, span);
                }
            }
        }
    }

    /// Spans that cover `size` bytes at the source's place: the scalars that either side has stored at its own
    /// place, and single bytes between them.
    fn pieces(
        &self,
        view: &View<'t>,
        places: [Pointer<'t>; 2],
        size: u32,
        align: u64,
    ) -> Vec<(Term<'t>, Span<'t>)> {
        let always = self.world.terms.boolean(true);
        let piece = |offset: u32, size, kind| {
            (
                always,
                Span { at: places[0].offset_by(offset), size, align: align_at(align, offset.into()), kind },
            )
        };
        let stored =
            [0, 1].map(|side| self.sides[side].memory.stored_within(view.states[side], places[side], size));
        let (mut pieces, mut covered) = (Vec::new(), BTreeSet::new());
        for (offset, span) in stored.concat() {
            if covered.range(offset..offset + span.size).next().is_none() {
                covered.extend(offset..offset + span.size);
                pieces.push(piece(offset, span.size, span.kind));
            }
        }
        if size <= MAX_COPY {
            pieces.extend(
                (0..size)
                    .filter(|offset| !covered.contains(offset))
                    .map(|offset| piece(offset, 1, Kind::Integer)),
            );
        } else {
            pieces.push(self.any_byte(places[0], places[0].address.int(size)));
        }
        pieces
    }

    /// One byte of a run, at an unknown offset.
    fn any_byte(&self, at: Pointer<'t>, size: Term<'t>) -> (Term<'t>, Span<'t>) {
        let offset = self.world.oracle.answer("offset", self.world.terms.boolean(true), size.width());
        (offset.ult(size), Span { at: at.plus(offset), size: 1, align: 1, kind: Kind::Integer })
    }

    /// The pointers that a side's copy moves. Its bytes alone would not show which objects they point into.
    fn copied_pointers(&self, side: usize, before: MemoryState, change: &Change<'t>) -> Vec<Span<'t>> {
        let &Change::Copy { run, from, .. } = change else { return Vec::new() };
        let size = run.size.small_value().and_then(|size| u32::try_from(size).ok()).unwrap_or(0);
        let stored = self.sides[side].memory.stored_within(before, from, size).into_iter();
        let moved = |(offset, span): (u32, Span<'t>)| Span {
            at: run.at.offset_by(offset),
            align: align_at(run.align, offset.into()),
            ..span
        };
        stored.filter(|(_, span)| span.kind == Kind::Pointer).map(moved).collect()
    }

    pub fn observe(&mut self, mut observation: Observation<'t>) {
        if observation.is_pointer {
            observation.target = beside(self.sides, observation.source, observation.target);
        }
        if observation.source != observation.target && !observation.when.is_false() {
            self.found.observations.push(observation);
        }
    }

    /// The spans to check for a write, each with when it is a part of it.
    fn spans(&self, change: &Change<'t>) -> Vec<(Term<'t>, Span<'t>)> {
        let always = self.world.terms.boolean(true);
        let (at, size, align) = match *change {
            Change::Store { span, .. } => return vec![(always, span)],
            Change::Fill { run, .. } | Change::Copy { run, .. } => (run.at, run.size, run.align),
            Change::Lifetime { block, .. } => {
                let number = block.small_value().unwrap_or(0) as u16;
                let Some(object) = self.sides.iter().find_map(|side| side.memory.objects.get(&number)) else {
                    return Vec::new();
                };
                (Pointer::new(block, object.address), object.address.int(object.size), object.align)
            }
            Change::Allocate { at, kept: Some(kept), .. } => (at, kept.size, 1),
            Change::Entry
            | Change::Call { .. }
            | Change::Allocate { .. }
            | Change::Free { .. }
            | Change::Join(_) => {
                return Vec::new();
            }
        };
        match size.small_value().filter(|&size| size <= MAX_RUN) {
            Some(0) => Vec::new(),
            Some(size) => Span { at, size: size as u32, align, kind: Kind::Integer }
                .pieces(1)
                .map(|span| (always, span))
                .collect(),
            None => vec![self.any_byte(at, size)],
        }
    }

    /// Bits that do not fill their bytes can be loaded only if they were stored as that type.
    fn odd_stores(&mut self, view: &View<'t>, is_seen: impl Fn(Term<'t>) -> Term<'t>) {
        let readers = self.sides.map(|side| Reader::new(&side.memory, Use::First));
        let mut snapshot = Snapshot { view, readers, noise: None, moved: None, are_written_alike: false };
        for node in self.sides[0].memory.writes(view.states[0]) {
            let Change::Store { span, cell, .. } = node.change else { continue };
            if !cell.blank.is_false() && !cell.blank.is_true() {
                let [before, after] = snapshot.at(span);
                let is_retyped =
                    before.blank.same(cell.blank) & !before.lane.poison & !after.blank.same(cell.blank);
                let when = view.when & node.reached & is_seen(span.at.block) & is_retyped;
                self.found.rule_out(when, Reason::Memory, || {
                    "the source stores part of a byte, and the target stores another type there".to_owned()
                });
            }
        }
    }

    /// One reading of memory, and a second if it may hold undef.
    fn snapshots<'l>(&self, view: &'l View<'t>) -> Vec<Snapshot<'l, 't>>
    where
        'c: 'l,
    {
        let stores_undef = [0, 1].map(|side| {
            let mut writes = self.sides[side].memory.writes(view.states[side]).into_iter();
            writes.any(|node| matches!(node.change, Change::Store { cell, again, .. } if cell.lane != again))
        });
        let snapshot = |turn| {
            let readers = self.sides.map(|side| Reader::new(&side.memory, turn));
            Snapshot {
                view,
                readers,
                noise: stores_undef[0].then_some(turn),
                moved: None,
                are_written_alike: false,
            }
        };
        [Use::First]
            .into_iter()
            .chain(stores_undef.contains(&true).then_some(Use::Second))
            .map(snapshot)
            .collect()
    }

    /// Whether equal cells have equal bytes. They do if the sides make the same stores, or if no store can cover a
    /// part of another and the source makes one wherever the target does.
    fn are_written_alike(&self, view: &View<'t>) -> bool {
        let stores = |side: usize| {
            let writes = self.sides[side].memory.writes(view.states[side]).into_iter();
            let store = |node: &Node<'t>| match node.change {
                Change::Store { span, cell, .. } => Some((node.reached, span, cell)),
                _ => None,
            };
            writes.map(store).collect::<Option<Vec<_>>>()
        };
        let Some((own, other)) = stores(0).zip(stores(1)) else { return false };
        let mut sizes = own.iter().chain(&other).flat_map(|(_, span, _)| [span.size, span.grain()]);
        let places: FxHashSet<_> = own.iter().map(|&(when, span, _)| (when, span.at)).collect();
        own == other
            || sizes.all_equal() && other.iter().all(|&(when, span, _)| places.contains(&(when, span.at)))
    }

    /// Memory can differ only where a side has written since a callee last saw it.
    pub fn memory(&mut self, view: &View<'t>, is_seen: impl Fn(Term<'t>) -> Term<'t>) {
        compare_lifetimes_at(self.sides, view.states, |block| view.when & is_seen(block), self.found);
        self.odd_stores(view, &is_seen);
        let mut sites = Vec::new();
        for side in [0, 1] {
            for node in self.sides[side].memory.writes(view.states[side]) {
                sites.extend(
                    self.spans(&node.change).into_iter().map(|(when, span)| (node.reached & when, span)),
                );
                let pointers = self.copied_pointers(side, node.before, &node.change);
                sites.extend(pointers.into_iter().map(|span| (node.reached, span)));
            }
        }
        let are_written_alike = self.are_written_alike(view);
        for mut snapshot in self.snapshots(view) {
            snapshot.are_written_alike = are_written_alike;
            for &(written, span) in sites.iter().unique() {
                let when = view.when & written & is_seen(span.at.block);
                if !when.is_false() {
                    self.span(&mut snapshot, when, span);
                }
            }
        }
    }

    fn span(&mut self, snapshot: &mut Snapshot<'_, 't>, when: Term<'t>, span: Span<'t>) {
        let [before, after] = snapshot.at(span);
        // Two cells that are poison may still differ in which of their bytes are.
        if before == after && (before.lane.poison.is_false() || snapshot.are_written_alike) {
            return;
        }
        let mut whole = snapshot.view.observation(when, span, [before, after]);
        // A pointer that was put together from bytes has a block that the model only guesses.
        if before != after && whole.is_pointer && snapshot.readers.iter().any(|reader| reader.has_casts) {
            let [own, other] = [whole.source, whole.target].map(|lane| Pointer::of(lane.value));
            let is_defined = !whole.source.poison & !whole.target.poison;
            let are_twins = is_defined & own.address.same(other.address) & !own.block.same(other.block);
            self.found.rule_out(when & are_twins, Reason::Memory, || {
                "it depends on which object an integer points into".to_owned()
            });
            whole.when &= !are_twins;
        }
        // The source's poison excuses only the bytes that have it.
        let bytes: Vec<_> = span.pieces(1).map(|byte| (byte, snapshot.of_source(byte))).collect();
        if bytes.iter().any(|(_, byte)| byte.lane.poison != whole.source.poison) {
            for (byte, _) in bytes {
                self.observe(snapshot.view.observation(when & whole.source.poison, byte, snapshot.at(byte)));
            }
        }
        // The source must not see which byte of a long run is checked before it chooses.
        let probe = self.world.oracle.answer("offset", when.int(1), span.at.address.width());
        let is_probed = crate::term::variables(span.at.address).contains(&probe);
        let mut terms = whole.source.terms().chain([span.at.address]);
        if before != after && is_probed && terms.any(|term| self.world.oracle.depends_on_source_choice(term))
        {
            self.found.rule_out(when, Reason::Memory, || {
                "a long copy holds a value that the source chooses".to_owned()
            });
        }
        self.observe(whole);
    }
}

impl<'t> View<'t> {
    fn observation(&self, when: Term<'t>, span: Span<'t>, [before, after]: [Cell<'t>; 2]) -> Observation<'t> {
        let (source, target) = lanes(before, after);
        Observation {
            when,
            source,
            target,
            subject: Subject::Memory(span.at, self.viewer.clone()),
            is_pointer: span.kind == Kind::Pointer && source == before.lane,
            is_library: self.is_library,
            notation: None,
        }
    }
}

/// One reading of both sides' memory.
struct Snapshot<'l, 't> {
    view: &'l View<'t>,
    readers: [Reader<'l, 't>; 2],
    /// Which reading it is, if the source stores undef. That may match what the target leaves uninitialized,
    /// so those bits then need values.
    noise: Option<Use>,
    /// A place of the source, and the place of the target that stands for it, if those are not the same.
    moved: Option<[Pointer<'t>; 2]>,
    are_written_alike: bool,
}

impl<'t> Snapshot<'_, 't> {
    fn of_source(&mut self, span: Span<'t>) -> Cell<'t> {
        published(self.readers[0].memory(), self.readers[0].load(self.view.states[0], span))
    }

    fn at(&mut self, span: Span<'t>) -> [Cell<'t>; 2] {
        let moved = |[own, other]: [Pointer<'t>; 2]| other.plus(difference(span.at.address, own.address));
        let (before, span) = (self.of_source(span), Span { at: self.moved.map_or(span.at, moved), ..span });
        let after = published(self.readers[1].memory(), self.readers[1].load(self.view.states[1], span));
        match self.noise.filter(|_| before != after && !after.blank.is_false()) {
            Some(turn) => [before, after.filled(self.readers[1].noise(span, turn))],
            None => [before, after],
        }
    }
}

/// The outside does not see what a pointer is based on.
fn published<'t>(memory: &Memory<'t>, mut cell: Cell<'t>) -> Cell<'t> {
    if cell.kind == Kind::Pointer {
        cell.lane.value = memory.published(Pointer::of(cell.lane.value)).term();
    }
    cell
}
