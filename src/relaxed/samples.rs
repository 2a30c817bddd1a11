//! Seeded points at which the float inputs are finite and of a moderate size, but for one at most.

use dashu_int::IBig;
use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::proof::Hint;
use crate::refine::{Fault, Obligation};
use crate::term::{Assignment, Bits, Dyadic, Format, Op, Rounding, Sort, Term, reachable, wrap};

/// Numbers that are easy to read, in halves.
const SIMPLE: [i32; 16] = [2, 4, 6, 10, 1, 14, 3, 8, 0, -2, -4, -1, 0, -6, -3, -10];

#[derive(Clone, Copy)]
pub enum Spread {
    /// Small integers and halves.
    Simple,
    /// Any digits, with magnitudes up to this many binary orders from one.
    Orders(i64),
    /// Next to the pair's own constants, where its comparisons change.
    NearConstants,
    /// Simple, but for one float that is NaN or infinite.
    Special,
}

pub struct Sampler<'t> {
    /// Each unknown, and the sort that it is read as.
    unknowns: Vec<(Term<'t>, Sort)>,
    constants: Vec<Dyadic>,
    random: Rng,
    drawn: u64,
}

impl<'t> Sampler<'t> {
    pub fn new(obligation: &Obligation<'t>) -> Self {
        let terms = reachable([obligation.up_to(Fault::Gap)]);
        let floats: FxHashMap<Term<'t>, Sort> =
            terms.iter().filter_map(|term| Some((term.of::<1>(Op::FromBits)?[0], term.sort()))).collect();
        let inputs = obligation.world.arguments.iter().flatten().map(|input| (input.bits, input.sort));
        let loaded = terms
            .iter()
            .filter(|term| term.is_variable())
            .filter_map(|term| Some((*term, *floats.get(term)?)));
        let constants = terms.iter().filter(|term| term.is_float());
        Self {
            unknowns: inputs.chain(loaded).unique().filter(|it| it.0.is_variable()).collect(),
            constants: constants
                .filter_map(|term| Dyadic::of_float(term.format(), term.small_value()?))
                .collect(),
            random: Rng::with_seed(1),
            drawn: 0,
        }
    }

    /// Every other point has only positive floats, so that roots and logarithms are often defined.
    pub fn draw(&mut self, spread: Spread) -> Assignment {
        self.drawn += 1;
        let mut point = Assignment::default();
        point.seed = self.drawn / 2;
        for position in 0..self.unknowns.len() {
            let (variable, sort) = self.unknowns[position];
            let bits = match sort {
                Sort::Bits(1) => self.random.bool().into(),
                Sort::Bits(width) => {
                    wrap(self.random.i32(if self.is_signed() { -6..=6 } else { 1..=9 }).into(), width)
                }
                Sort::Float(format) => {
                    self.number(format, spread).round(format, Rounding::NearestEven).into()
                }
            };
            point.set(variable, bits);
        }
        if let Spread::Special = spread
            && let Some(&(variable, Sort::Float(format))) = self.random.choice(&self.unknowns)
        {
            let infinity = format.with_sign(format.infinity(), self.random.bool());
            point.set(variable, if self.random.bool() { format.nan() } else { infinity }.into());
        }
        point
    }

    fn is_signed(&self) -> bool {
        self.drawn.is_multiple_of(2)
    }

    fn number(&mut self, format: Format, spread: Spread) -> Dyadic {
        let choices = if self.is_signed() { SIMPLE.len() } else { SIMPLE.len() / 2 };
        let simple = Dyadic::integer(SIMPLE[self.random.usize(..choices)]).scaled(-1);
        match spread {
            Spread::Simple | Spread::Special => simple,
            Spread::NearConstants => {
                self.random.choice(&self.constants).map_or(simple.clone(), |it| it.plus(&simple))
            }
            Spread::Orders(orders) => {
                let orders = orders.min(format.max_exponent() / 4);
                let digits = IBig::from(self.random.u128(..) | 1 << 127);
                let significand = if self.is_signed() && self.random.bool() { -digits } else { digits };
                Dyadic { significand, exponent: self.random.i64(-orders..orders) - 127 }
            }
        }
    }

    /// A point that has the hint's values for those leaves that are inputs.
    pub fn following(&mut self, hint: &Hint<'t>) -> Assignment {
        let mut point = self.draw(Spread::Simple);
        for &(leaf, value) in hint {
            let variable = leaf.of(Op::FromBits).map_or(leaf, |[bits]| bits);
            let Some(number) = Dyadic::of_float(Format::Double, value.to_bits().into()) else { continue };
            let bits = match leaf.sort() {
                Sort::Bits(1) => Bits::from(value > 0.0),
                Sort::Bits(width) => wrap(number.truncated(), width),
                Sort::Float(format) => number.round(format, Rounding::NearestEven).into(),
            };
            if variable.is_variable() {
                point.set(variable, bits);
            }
        }
        point
    }
}
