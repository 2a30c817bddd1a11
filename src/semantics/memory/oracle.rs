//! What the caller and the callees decide. It is unknown, and the same for both sides.
//!
//! An unknown that is looked up by a key is a variable, unless an earlier key turns out to be equal. That
//! lets the search give it special values. A key that depends on a choice of the source gets an unknown
//! function instead, since the source must not see the answer before it chooses.
//!
//! A fact that is *unusual* is a plain Boolean unknown, with a hint for the search that no proof reads.

use std::cell::RefCell;
use std::convert::identity;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Kind, Span};
use super::object::ObjectLayout;
use super::pointer::{BLOCK_BITS, FOREIGN, Pointer};
use crate::ir::Type;
use crate::semantics::{Lane, Result, sort_of};
use crate::term::{self, Format, Op, Sort, Term, Terms, variables};

/// Bytes that were found in memory that this function had not written.
#[derive(Clone, Copy)]
pub struct Content<'t> {
    /// The number of the last call that could write them, or zero.
    pub epoch: Term<'t>,
    pub span: Span<'t>,
    /// They are these bits, except where they lie in an earlier content.
    pub lane: Lane<'t>,
    /// If the lane is poison, which of its bytes are. With no bit set, all are.
    pub poison_bytes: Term<'t>,
}

type Answers<'t> = Vec<(Term<'t>, Term<'t>)>;

pub struct Oracle<'t> {
    terms: &'t Terms,
    contents: RefCell<Vec<Content<'t>>>,
    answers: RefCell<FxHashMap<(String, u32, u32), Answers<'t>>>,
    /// Those of the answers that calls have given back.
    results: RefCell<Answers<'t>>,
    source_choices: RefCell<FxHashSet<Term<'t>>>,
    /// The globals that have been named. Their positions number their blocks.
    globals: RefCell<Vec<String>>,
    addresses: RefCell<FxHashMap<(u16, u32, bool), Term<'t>>>,
    /// For the block of each pointer from outside, the address with which it came.
    bases: RefCell<FxHashMap<Term<'t>, Vec<Term<'t>>>>,
}

impl<'t> Oracle<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        Self {
            terms,
            contents: RefCell::default(),
            answers: RefCell::default(),
            results: RefCell::default(),
            source_choices: RefCell::default(),
            globals: RefCell::default(),
            addresses: RefCell::default(),
            bases: RefCell::default(),
        }
    }

    pub fn note_source_choice(&self, variable: Term<'t>) {
        self.source_choices.borrow_mut().insert(variable);
    }

    pub fn depends_on_source_choice(&self, term: Term<'t>) -> bool {
        let choices = self.source_choices.borrow();
        !choices.is_empty() && variables(term).iter().any(|variable| choices.contains(variable))
    }

    /// An unknown function of a key.
    pub fn function(&self, name: &str, key: Term<'t>, width: u32) -> Term<'t> {
        let name = format!("{name} {}", key.width());
        let function =
            self.terms.declare(term::Function { name, result: Sort::Bits(width), reference: None });
        self.terms.apply(function, &[key])
    }

    /// An unusual fact about a key, as an unknown function.
    pub fn unusual_fact(&self, name: &str, key: Term<'t>) -> Term<'t> {
        self.function(name, key, 1).hinted_unusual()
    }

    fn fresh(&self, name: &str, key: Term<'t>, width: u32) -> Term<'t> {
        if self.depends_on_source_choice(key) {
            self.function(name, key, width)
        } else {
            self.terms.variable(Sort::Bits(width))
        }
    }

    /// An unknown that is the same for equal keys.
    pub fn answer(&self, question: &str, key: Term<'t>, width: u32) -> Term<'t> {
        self.ask(question, key, width, identity)
    }

    /// An unusual fact that is the same for equal keys.
    pub fn unusual_answer(&self, question: &str, key: Term<'t>) -> Term<'t> {
        self.ask(question, key, 1, Term::hinted_unusual)
    }

    /// One scalar that a call gives back: any value, or poison. It is the same for an equal name and key.
    pub fn call_result(&self, name: &str, key: Term<'t>, ty: &Type) -> Result<Lane<'t>> {
        let unknown = |part: &str, width, hint: fn(Term<'t>) -> Term<'t>| {
            self.ask(&format!("{part} of {name}"), key, width, |new| {
                self.results.borrow_mut().push((key, new));
                hint(new)
            })
        };
        let lane = match (ty, sort_of(ty)?) {
            (&Type::Pointer { bits, .. }, _) => {
                let bits = unknown("bits", Self::pointer_bits(bits), identity);
                let pointer = Self::pointer(bits, unknown("wildness", 1, Term::hinted_unusual), true);
                self.note_base(pointer);
                Lane::new(pointer.term())
            }
            (_, sort) => Lane::from_bits(unknown("bits", sort.width(), identity), sort),
        };
        Ok(lane.poisoned(unknown("poison", 1, Term::hinted_unusual)))
    }

    /// `note` sees the unknown if it is new.
    fn ask(
        &self,
        question: &str,
        key: Term<'t>,
        width: u32,
        note: impl FnOnce(Term<'t>) -> Term<'t>,
    ) -> Term<'t> {
        let mut answers = self.answers.borrow_mut();
        let answers = answers.entry((question.to_owned(), key.width(), width)).or_default();
        let position = answers.iter().position(|&(known, _)| known == key).unwrap_or_else(|| {
            answers.push((key, note(self.fresh(question, key, width))));
            answers.len() - 1
        });
        let earlier = answers[..position].iter().rev();
        earlier.fold(answers[position].1, |later, &(known, answer)| known.same(key).ite(answer, later))
    }

    /// How many unknown bits make a pointer with an address of this width.
    pub fn pointer_bits(width: u32) -> u32 {
        BLOCK_BITS - 1 + width
    }

    /// The pointer that unknown bits stand for. If it `is_wild` it can be any, and otherwise it is aligned
    /// and well inside its block.
    /// Only one that comes `after_a_call` can be into a block that this function has let out.
    pub fn pointer(bits: Term<'t>, is_wild: Term<'t>, after_a_call: bool) -> Pointer<'t> {
        let (terms, width) = (bits.terms(), bits.width() - Self::pointer_bits(0));
        let number = bits.extract(0, BLOCK_BITS - 2);
        let block = if after_a_call {
            terms.boolean(true).concat((is_wild & bits.bit(BLOCK_BITS - 2)).concat(number))
        } else {
            terms.integer(2, FOREIGN >> (BLOCK_BITS - 2)).concat(number)
        };
        let tame = number.concat(terms.integer(16, 0x1000)).unsigned_to(width);
        Pointer::new(block, is_wild.ite(bits.extract(Self::pointer_bits(0), width), tame))
    }

    /// Notes a pointer as it comes from outside.
    pub fn note_base(&self, pointer: Pointer<'t>) {
        let mut bases = self.bases.borrow_mut();
        let addresses = bases.entry(pointer.block).or_default();
        if !addresses.contains(&pointer.address) {
            addresses.push(pointer.address);
        }
    }

    /// The pointer as the outside sees it, where no object lies at address zero. One that came from outside with
    /// that address is null, and so has no block. One that was moved there keeps its block.
    pub fn with_plain_null(&self, pointer: Pointer<'t>) -> Pointer<'t> {
        Pointer::new(
            self.block_unless_null(pointer.block, pointer.address, &mut FxHashMap::default()),
            pointer.address,
        )
    }

    fn block_unless_null(
        &self,
        block: Term<'t>,
        address: Term<'t>,
        known: &mut FxHashMap<Term<'t>, Term<'t>>,
    ) -> Term<'t> {
        if let Some(&seen) = known.get(&block) {
            return seen;
        }
        let bases = self.bases.borrow().get(&block).cloned().unwrap_or_default();
        let seen = match (block.of(Op::Ite), &bases[..]) {
            (_, &[base]) => base.equals(0).ite(block.int(0), block),
            (Some([condition, then, otherwise]), []) => {
                let [then, otherwise] =
                    [then, otherwise].map(|arm| self.block_unless_null(arm, address, known));
                condition.ite(then, otherwise)
            }
            _ => {
                let same_width = bases.into_iter().filter(|base| base.width() == address.width());
                let came_so = self.terms.any(same_width.map(|base| base.equals(0)));
                (came_so & address.equals(0)).ite(block.int(0), block)
            }
        };
        known.insert(block, seen);
        seen
    }

    /// The block that an address belongs to, for a pointer that is made from an integer.
    pub fn owner(&self, address: Term<'t>) -> Term<'t> {
        self.terms.boolean(true).concat(self.function("owner", address, BLOCK_BITS - 1))
    }

    /// The pointer that a span holds, if it holds one.
    pub fn stored_pointer(&self, epoch: Term<'t>, span: Span<'t>) -> Pointer<'t> {
        let (name, key) = (format!("stored pointer of {} bytes", span.size), epoch.concat(span.at.term()));
        let bits = self.answer(&name, key, Self::pointer_bits(8 * span.size));
        Self::pointer(bits, self.unusual_answer(&name, key), !epoch.is_false())
    }

    /// The contents that a span may lie in, up to one that it certainly does.
    pub fn contents_for(&self, epoch: Term<'t>, span: Span<'t>) -> Vec<Content<'t>> {
        let holds_it = |content: &Content<'t>| {
            let starts = span.at.address.int((content.span.size + 1).saturating_sub(span.size));
            content.epoch == epoch && span.at.is_among(content.span.at, starts).is_true()
        };
        let mut contents = self.contents.borrow_mut();
        let position = contents.iter().position(holds_it).unwrap_or_else(|| {
            contents.push(self.new_content(epoch, span));
            contents.len() - 1
        });
        let may_meet = |content: &&Content<'t>| {
            !content.epoch.same(epoch).is_false() && !content.span.at.shares_block(span.at).is_false()
        };
        contents[..=position].iter().filter(may_meet).copied().collect()
    }

    fn new_content(&self, epoch: Term<'t>, span: Span<'t>) -> Content<'t> {
        let fresh = |name: &str, width| {
            self.fresh(&format!("{name} of {} bytes", span.size), epoch.concat(span.at.term()), width)
        };
        let bits = match span.kind {
            Kind::Pointer => self.stored_pointer(epoch, span).address,
            Kind::Float(format @ Format::Extended) => {
                Lane::from_bits(fresh("bits", format.width()), Sort::Float(format)).stored_bits()
            }
            _ => fresh("bits", 8 * span.size),
        };
        let lane = Lane::new(bits).poisoned(fresh("poison", 1).hinted_unusual());
        Content { epoch, span, lane, poison_bytes: fresh("poison bytes", span.size) }
    }

    /// The unknowns that calls have given back, each with its key.
    pub fn results(&self) -> Answers<'t> {
        self.results.borrow().clone()
    }

    /// All the bytes that have been looked at.
    pub fn contents(&self) -> Vec<Content<'t>> {
        self.contents.borrow().clone()
    }

    /// The position of a global among those that have been named.
    pub fn global(&self, name: &str) -> usize {
        let mut globals = self.globals.borrow_mut();
        globals.iter().position(|known| known == name).unwrap_or_else(|| {
            globals.push(name.to_owned());
            globals.len() - 1
        })
    }

    /// Where an object lies: at any aligned address that leaves room for it.
    pub fn new_address(&self, block: u16, needs: ObjectLayout) -> Term<'t> {
        let ObjectLayout { width, size, align, may_be_null } = needs;
        let bits = self.terms.variable(Sort::Bits(width));
        let mask = bits.int(-i128::from(align));
        let usual = (bits.int(u64::from(block) << 16) & mask) | bits.int(align);
        let fits = |address: Term<'t>| {
            (self.terms.boolean(may_be_null) | !address.equals(0)) & address.ule(!bits.int(size))
        };
        fits(bits & mask).ite(bits & mask, fits(usual).ite(usual, bits.int(align)))
    }

    /// The address of an object that both sides have. The first to ask says what it needs.
    pub fn shared_address(&self, block: u16, needs: ObjectLayout) -> Term<'t> {
        let mut addresses = self.addresses.borrow_mut();
        *addresses
            .entry((block, needs.width, needs.may_be_null))
            .or_insert_with(|| self.new_address(block, needs))
    }

    /// The first address of a block that neither side defines, and the one past its last.
    pub fn extent(&self, block: Term<'t>, width: u32, may_hold_null: bool) -> (Term<'t>, Term<'t>) {
        let bits = self.function("extent", block, 2 * width);
        let (start, end) = (bits.extract(0, width), bits.extract(width, width));
        let is_possible = start.ule(end) & !(end - start).top_bit();
        let start = if may_hold_null { start } else { start.equals(0).ite(start.int(1), start) };
        let is_tight = self.unusual_fact(&format!("extent in {width} bits is tight"), block) & is_possible;
        let half = self.terms.integer(width - 1, -1).unsigned_to(width);
        (is_tight.ite(start, start.int(1)), is_tight.ite(end, half))
    }
}
