//! Pointers as terms, kept in a form in which most questions of aliasing need no solver.

use dashu_int::IBig;

use crate::semantics::{Result, refuse};
use crate::term::{Op, Term, Terms};

pub const ORIGIN_BITS: u32 = 8;
pub const BLOCK_BITS: u32 = 16;
/// How much wider than its address a pointer's lane is.
pub const PROVENANCE_BITS: u32 = ORIGIN_BITS + BLOCK_BITS;

/// Blocks are numbered in four ranges. No unknown pointer names the first two: null and the private
/// allocas, and the constants.
pub const CONSTANTS: u16 = 0x4000;
/// The caller's blocks, mutable globals among them.
pub const FOREIGN: u16 = 0x8000;
/// Blocks that only this function knows until it lets their addresses out.
pub const FRESH: u16 = 0xC000;
/// Those of them that calls allocate.
pub const HEAP: u16 = 0xE000;
/// Those of them that only the source allocates.
pub const REMOVED: u16 = 0xF000;

/// How many blocks one access may choose between.
const MAX_CASES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pointer<'t> {
    /// One more than the position of the parameter that it is based on, or zero.
    pub origin: Term<'t>,
    pub block: Term<'t>,
    pub address: Term<'t>,
}

/// Some bits of a term, taken from inside its choices and concatenations.
fn field<'t>(term: Term<'t>, purpose: &'static str, low: u32, width: u32) -> Term<'t> {
    match (term.of(Op::Ite), term.of(Op::Concat)) {
        _ if width == term.width() => term,
        (Some([condition, a, b]), _) => term.memoized(purpose, || {
            condition.ite(field(a, purpose, low, width), field(b, purpose, low, width))
        }),
        (_, Some([_, below])) if low + width <= below.width() => field(below, purpose, low, width),
        (_, Some([above, below])) if low >= below.width() => {
            field(above, purpose, low - below.width(), width)
        }
        _ => term.extract(low, width),
    }
}

/// A sum, as its variable terms in order and its constant.
#[derive(Clone)]
pub struct Sum<'t> {
    pub terms: Vec<Term<'t>>,
    pub constant: Term<'t>,
}

impl<'t> Sum<'t> {
    pub fn of(parts: &[Term<'t>]) -> Self {
        const MAX_TERMS: usize = 32;
        let (mut sum, mut pending) = (Self { terms: Vec::new(), constant: parts[0].int(0) }, parts.to_vec());
        while let Some(term) = pending.pop() {
            match term.of::<2>(Op::Add) {
                Some(operands) if sum.terms.len() + pending.len() < MAX_TERMS => pending.extend(operands),
                _ if term.is_constant() => sum.constant = sum.constant + term,
                _ => sum.terms.push(term),
            }
        }
        sum.terms.sort_unstable();
        sum
    }

    pub fn term(&self) -> Term<'t> {
        self.terms.iter().copied().chain([self.constant]).reduce(|a, b| a + b).unwrap_or(self.constant)
    }
}

/// `a - b`, with the terms that they share cancelled.
pub fn difference<'t>(a: Term<'t>, b: Term<'t>) -> Term<'t> {
    let (mut a, b) = (Sum::of(&[a]), Sum::of(&[b]));
    a.constant = a.constant - b.constant;
    for term in b.terms {
        match a.terms.iter().position(|&own| own == term) {
            Some(position) => drop(a.terms.remove(position)),
            None => a.terms.push(-term),
        }
    }
    a.term()
}

/// The terms that a tree of choices chooses between.
pub fn arms(term: Term<'_>) -> Vec<Term<'_>> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![term], rustc_hash::FxHashSet::default());
    while let Some(term) = pending.pop() {
        match term.of(Op::Ite) {
            _ if !seen.insert(term) => {}
            Some([_, then, otherwise]) => pending.extend([otherwise, then]),
            None => found.push(term),
        }
    }
    found
}

pub fn number_of(block: Term<'_>) -> Option<u16> {
    block.small_value().map(|number| number as u16)
}

/// Whether two blocks, neither of them a choice, are one.
pub fn same_block<'t>(a: Term<'t>, b: Term<'t>) -> Term<'t> {
    let excludes = |known: Term<'t>, unknown: Term<'t>| {
        let is_callers = unknown.of(Op::Concat).is_some_and(|[range, _]| range.width() == 2);
        !unknown.is_constant() && number_of(known).is_some_and(|n| n < FOREIGN || n >= FRESH && is_callers)
    };
    if excludes(a, b) || excludes(b, a) { a.terms().boolean(false) } else { a.same(b) }
}

impl<'t> Pointer<'t> {
    pub fn new(block: Term<'t>, address: Term<'t>) -> Self {
        Self { origin: block.terms().integer(ORIGIN_BITS, 0), block, address }
    }

    pub fn into_block(number: u16, address: Term<'t>) -> Self {
        Self::new(address.terms().integer(BLOCK_BITS, number), address)
    }

    /// The pointer in a lane.
    pub fn of(value: Term<'t>) -> Self {
        let width = value.width() - PROVENANCE_BITS;
        Self {
            origin: field(value, "origin", width + BLOCK_BITS, ORIGIN_BITS),
            block: field(value, "block", width, BLOCK_BITS),
            address: field(value, "address", 0, width),
        }
    }

    /// The value of its lane.
    pub fn term(self) -> Term<'t> {
        self.origin.concat(self.block.concat(self.address))
    }

    pub fn terms(self) -> &'t Terms {
        self.address.terms()
    }

    pub fn number(self) -> Option<u16> {
        number_of(self.block)
    }

    /// Whether it is into the block with this number.
    pub fn is_into(self, number: u16) -> Term<'t> {
        let is_it = |(when, case): (Term<'t>, Self)| when & same_block(case.block, self.block.int(number));
        self.cases().map_or(self.block.equals(number), |cases| self.terms().any(cases.into_iter().map(is_it)))
    }

    /// Whether it is plain to see that it is into a constant.
    pub fn is_constant(self) -> Term<'t> {
        self.terms().boolean(self.number().is_some_and(|number| (CONSTANTS..FOREIGN).contains(&number)))
    }

    /// The place that it points to, whatever it is based on.
    pub fn place(self) -> Self {
        Self::new(self.block, self.address)
    }

    pub fn plus(self, offset: Term<'t>) -> Self {
        Self { address: Sum::of(&[self.address, offset]).term(), ..self }
    }

    pub fn offset_by(self, bytes: impl Into<IBig>) -> Self {
        self.plus(self.address.int(bytes))
    }

    /// Whether the two are in one block. Pointers of different widths never are.
    pub fn shares_block(self, other: Self) -> Term<'t> {
        if self.address.width() == other.address.width() {
            same_block(self.block, other.block)
        } else {
            self.terms().boolean(false)
        }
    }

    /// Whether it points to one of the `size` bytes from `start`.
    pub fn is_among(self, start: Self, size: Term<'t>) -> Term<'t> {
        let shared = self.shares_block(start);
        if shared.is_false() { shared } else { shared & difference(self.address, start.address).ult(size) }
    }

    /// The pointers that it chooses between, each with a single block, and when it is each.
    pub fn cases(self) -> Result<Vec<(Term<'t>, Self)>> {
        let (mut found, mut pending) = (Vec::new(), vec![(self.terms().boolean(true), self)]);
        while let Some((when, pointer)) = pending.pop() {
            match pointer.block.of(Op::Ite) {
                Some([condition, _, _]) => {
                    let [then, otherwise] = pointer.split_on(condition);
                    pending.extend([(when & !condition, otherwise), (when & condition, then)]);
                }
                None => found.push((when, pointer)),
            }
            if found.len() > MAX_CASES {
                return refuse(format!("a pointer that chooses between more than {MAX_CASES} objects"));
            }
        }
        Ok(found)
    }

    fn split_on(self, condition: Term<'t>) -> [Self; 2] {
        [1, 2].map(|side| {
            let arm = |term: Term<'t>| match term.of::<3>(Op::Ite) {
                Some(operands) if operands[0] == condition => operands[side],
                _ => term,
            };
            let sum = Sum::of(&[self.address]);
            let parts: Vec<_> = sum.terms.into_iter().map(arm).chain([sum.constant]).collect();
            Self { origin: arm(self.origin), block: arm(self.block), address: Sum::of(&parts).term() }
        })
    }
}
