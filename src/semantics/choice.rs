//! Nondeterminism: the choices that a function is free to make, undef among them.
//!
//! Each choice is a fresh variable. Those of undef are *volatile*: every use of a value that depends on
//! one chooses it anew, and with it the small choices that were made in computing that value. That goes
//! for a value as a whole, and only on the runs on which the undef really flows into it.

use rustc_hash::FxHashMap;

use super::memory::Oracle;
use super::{Lane, Path, Result, Side, Value, World, refuse};
use crate::term::{Op, Rewriter, Sort, Term, Terms};

/// Each use of a value that depends on undef copies its terms, and the copies multiply, so they are limited.
const MAX_COPIES: usize = 100_000;

/// What a choice is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Freedom {
    /// Whether a zero is negative, under `nsz`. The subject is the float.
    ZeroSign,
    NanSign,
    /// Whether a NaN result takes an operand's fraction. The subjects are the result and that fraction.
    NanPayload,
    /// Whether a NaN result that takes a signaling fraction leaves it signaling.
    NanUnquieted,
    /// Which of two behaviours an operation has: flushing a subnormal or not, fusing or not.
    Variant,
    /// Any bits of a value of this sort: undef, the result of `freeze`, an unspecified result.
    Any(Sort),
}

#[derive(Clone, Debug)]
pub struct Choice<'t> {
    pub variable: Term<'t>,
    pub freedom: Freedom,
    /// The terms that it is made for. They hold only earlier choices.
    pub subjects: Vec<Term<'t>>,
    /// The instruction that makes it, and how many choices that one has made before.
    pub site: (&'t str, u32),
    pub volatile: bool,
}

/// Which terms depend on undef.
#[derive(Default)]
struct Volatility<'t> {
    /// Each volatile variable's position among the choices.
    variables: FxHashMap<Term<'t>, usize>,
    known: FxHashMap<Term<'t>, bool>,
    flows: FxHashMap<Term<'t>, Term<'t>>,
    /// How many terms have been made by choosing again.
    copies: usize,
}

impl<'t> Volatility<'t> {
    fn affects(&mut self, term: Term<'t>) -> bool {
        if self.variables.is_empty() || term.is_variable() {
            return self.variables.contains_key(&term);
        }
        if let Some(&known) = self.known.get(&term) {
            return known;
        }
        let affected = term.operands().iter().any(|&operand| self.affects(operand));
        self.known.insert(term, affected);
        affected
    }

    /// The runs on which undef flows into a term, and is not left on an arm that is not selected.
    fn flows_into(&mut self, term: Term<'t>) -> Term<'t> {
        if term.is_variable() || !self.affects(term) {
            return term.terms().boolean(self.affects(term));
        }
        if let Some(&known) = self.flows.get(&term) {
            return known;
        }
        let operands = term.operands();
        let inner: Vec<Term<'t>> = operands.iter().map(|&operand| self.flows_into(operand)).collect();
        let flows = match (term.op(), &operands[..], &inner[..]) {
            (Op::Ite, &[condition, ..], &[first, then, otherwise]) => first | condition.ite(then, otherwise),
            // A `select` of flags is built from these.
            (op @ (Op::And | Op::Or), &[a, b], &[into_a, into_b]) if term.sort() == Sort::BOOL => {
                let admits = |flag: Term<'t>| if op == Op::And { flag } else { !flag };
                into_a & (into_b | admits(b)) | into_b & admits(a)
            }
            _ => term.terms().any(inner),
        };
        self.flows.insert(term, flows);
        flows
    }

    /// The positions of the volatile choices in a value, in order.
    fn choices_in(&mut self, value: &[Lane<'t>]) -> Vec<usize> {
        let affected = value.iter().flat_map(|lane| lane.terms()).filter(|&term| self.affects(term));
        let terms = crate::term::reachable(affected.collect::<Vec<_>>());
        terms.iter().filter_map(|term| self.variables.get(term).copied()).collect()
    }
}

pub struct Choices<'t> {
    terms: &'t Terms,
    /// For the source, which must not see the oracle's answers before it chooses.
    oracle: Option<&'t Oracle<'t>>,
    made: Vec<Choice<'t>>,
    site: (&'t str, u32),
    volatility: Volatility<'t>,
}

impl<'t> Choices<'t> {
    pub fn new(world: &'t World<'t>, side: Side) -> Self {
        let oracle = (side == Side::Source).then_some(&world.oracle);
        Self {
            terms: world.terms,
            oracle,
            made: Vec::new(),
            site: ("", 0),
            volatility: Volatility::default(),
        }
    }

    /// In the order in which they were made.
    pub fn made(&self) -> &[Choice<'t>] {
        &self.made
    }

    pub fn finish(self) -> Vec<Choice<'t>> {
        self.made
    }

    /// That of the next choice.
    pub fn site(&self) -> (&'t str, u32) {
        self.site
    }

    pub fn set_site(&mut self, site: (&'t str, u32)) {
        self.site = site;
    }

    pub fn depends_on_undef(&mut self, term: Term<'t>) -> bool {
        self.volatility.affects(term)
    }

    /// The runs on which a lane is computed from undef.
    pub fn undef_reaches(&mut self, lane: Lane<'t>) -> Term<'t> {
        self.terms.any(lane.terms().map(|term| self.volatility.flows_into(term)))
    }

    fn record(&mut self, freedom: Freedom, subjects: Vec<Term<'t>>, volatile: bool) -> Term<'t> {
        let width = if let Freedom::Any(sort) = freedom { sort.width() } else { 1 };
        let variable = self.terms.variable(Sort::Bits(width));
        if let Some(oracle) = self.oracle {
            oracle.note_source_choice(variable);
        }
        if volatile {
            self.volatility.variables.insert(variable, self.made.len());
        }
        self.made.push(Choice { variable, freedom, subjects, site: self.site, volatile });
        self.site.1 += 1;
        variable
    }

    /// A Boolean choice.
    pub fn choose(&mut self, freedom: Freedom, subjects: &[Term<'t>]) -> Term<'t> {
        let varies = self.terms.any(subjects.iter().map(|&subject| self.volatility.flows_into(subject)));
        let mut record = |volatile| self.record(freedom, subjects.to_vec(), volatile);
        if varies.is_constant() { record(varies.is_true()) } else { varies.ite(record(true), record(false)) }
    }

    /// Any value, the same for all uses.
    pub fn arbitrary(&mut self, sort: Sort, subjects: &[Term<'t>]) -> Lane<'t> {
        Lane::from_bits(self.record(Freedom::Any(sort), subjects.to_vec(), false), sort)
    }

    /// Any value, which each use chooses anew (LangRef, "Undefined Values").
    pub fn undef(&mut self, sort: Sort) -> Lane<'t> {
        Lane::from_bits(self.record(Freedom::Any(sort), Vec::new(), true), sort)
    }

    fn choose_again(&mut self, value: &[Lane<'t>], volatile: bool) -> Value<'t> {
        let positions = self.volatility.choices_in(value);
        if positions.is_empty() {
            return value.to_vec();
        }
        let (mut rewriter, size) = (Rewriter::default(), self.terms.size());
        for position in positions {
            let Choice { variable, freedom, subjects, .. } = self.made[position].clone();
            let subjects = subjects.into_iter().map(|subject| rewriter.rewrite(subject)).collect();
            rewriter.replace(variable, self.record(freedom, subjects, volatile));
        }
        let again = value.iter().map(|lane| lane.map(|term| rewriter.rewrite(term))).collect();
        self.volatility.copies += self.terms.size() - size;
        again
    }

    /// The lane as another use sees it.
    pub fn reread(&mut self, lane: Lane<'t>) -> Lane<'t> {
        self.choose_again(&[lane], true)[0]
    }

    /// The value as another use sees it.
    pub fn reread_all(&mut self, value: &[Lane<'t>]) -> Result<Value<'t>> {
        if self.volatility.copies > MAX_COPIES {
            return refuse("so many uses of undef");
        }
        Ok(self.choose_again(value, true))
    }

    /// The value with its undef parts chosen once and for all.
    pub fn pin(&mut self, value: &[Lane<'t>]) -> Value<'t> {
        self.choose_again(value, false)
    }

    /// The value with its undef parts chosen once and for all, and anything in place of poison (LangRef, "'freeze'
    /// Instruction").
    pub fn freeze(&mut self, value: &[Lane<'t>]) -> Value<'t> {
        let pinned = self.pin(value);
        let cure = |lane: Lane<'t>| {
            if lane.poison.is_false() {
                return lane;
            }
            let any = self.arbitrary(lane.value.sort(), &[lane.value]);
            Lane::select(lane.poison, any, Lane { poison: self.terms.boolean(false), ..lane })
        };
        pinned.into_iter().map(cure).collect()
    }

    /// Makes it undefined behaviour for the lane to be poison or undef, and gives it as it is otherwise (LangRef,
    /// "Well-Defined Values").
    pub fn well_defined(&mut self, path: &mut Path<'t>, lane: Lane<'t>, phrase: &'static str) -> Lane<'t> {
        let pinned = self.pin(&[lane])[0];
        let varies =
            if pinned == lane { lane.poison } else { lane.poison | pinned.poison | !pinned.same_bits(lane) };
        path.undefined_if(varies, phrase);
        Lane { poison: self.terms.boolean(false), ..pinned }
    }
}
