//! Nondeterminism: the choices that a function is free to make, undef among them.
//!
//! Each choice is a fresh variable. Those of undef are *volatile*: every use of a value that depends on
//! one chooses it anew, and with it the small choices that were made in computing that value. That goes
//! for a value as a whole, and only on the runs on which the undef really flows into it.

use rustc_hash::FxHashMap;

use super::encoder::Encoder;
use super::{Lane, Result, Value, refuse};
use crate::term::{Op, Rewriter, Sort, Term};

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
pub struct Volatility<'t> {
    /// Each volatile variable's position among the choices.
    variables: FxHashMap<Term<'t>, usize>,
    known: FxHashMap<Term<'t>, bool>,
    flows: FxHashMap<Term<'t>, Term<'t>>,
    /// How many terms have been made by choosing again.
    copies: usize,
}

impl<'t> Volatility<'t> {
    pub fn affects(&mut self, term: Term<'t>) -> bool {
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

    /// The runs on which a lane is computed from undef.
    pub fn reaches(&mut self, lane: Lane<'t>) -> Term<'t> {
        lane.value.terms().any(lane.terms().map(|term| self.flows_into(term)))
    }

    /// The positions of the volatile choices in a value, in order.
    fn choices_in(&mut self, value: &[Lane<'t>]) -> Vec<usize> {
        let affected = value.iter().flat_map(|lane| lane.terms()).filter(|&term| self.affects(term));
        let terms = crate::term::reachable(affected.collect::<Vec<_>>());
        terms.iter().filter_map(|term| self.variables.get(term).copied()).collect()
    }
}

impl<'t> Encoder<'t> {
    fn record(&mut self, freedom: Freedom, subjects: Vec<Term<'t>>, volatile: bool) -> Term<'t> {
        let width = if let Freedom::Any(sort) = freedom { sort.width() } else { 1 };
        let variable = self.terms.variable(Sort::Bits(width));
        if self.side == super::Side::Source {
            self.world.outside.note_source_choice(variable);
        }
        if volatile {
            self.volatility.variables.insert(variable, self.behaviour.choices.len());
        }
        self.behaviour.choices.push(Choice { variable, freedom, subjects, site: self.site, volatile });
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
            let Choice { variable, freedom, subjects, .. } = self.behaviour.choices[position].clone();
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

    /// The value with its undef parts chosen once and for all, and anything in place of poison.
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

    /// Makes it undefined behaviour for the lane to be poison or undef, and gives it as it is otherwise.
    pub fn demand(&mut self, lane: Lane<'t>, phrase: &'static str) -> Lane<'t> {
        let pinned = self.pin(&[lane])[0];
        let varies =
            if pinned == lane { lane.poison } else { lane.poison | pinned.poison | !pinned.same_bits(lane) };
        self.undefined_if(varies, phrase);
        Lane { poison: self.terms.boolean(false), ..pinned }
    }
}
