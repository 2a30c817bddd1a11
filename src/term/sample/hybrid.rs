//! Crosses shapes with each other, for terms that nobody thought of.

use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{REAL_FORMATS, Sampler, TINY_FORMATS};
use crate::term::{Sort, Term, Terms, reachable};

/// Instances of some shapes, in two draws of formats, widths and modes.
pub struct Stock<'t> {
    roots: Vec<Term<'t>>,
    /// All that they are made of.
    parts: FxHashMap<Sort, Vec<Term<'t>>>,
}

impl<'t> Stock<'t> {
    pub fn new(terms: &'t Terms, shapes: &[&str], random: &mut Rng) -> Self {
        let formats = [&TINY_FORMATS[..], &REAL_FORMATS[..2], &REAL_FORMATS[..]][random.usize(..3)];
        let mut roots = Vec::new();
        for _ in 0..2 {
            let mut sampler = Sampler::new(terms, random, formats);
            roots.extend(shapes.iter().filter_map(|shape| sampler.build(shape)).flatten());
        }
        let mut parts: FxHashMap<Sort, Vec<Term<'t>>> = FxHashMap::default();
        for part in reachable(roots.iter().copied()) {
            parts.entry(part.sort()).or_default().push(part);
        }
        Self { roots, parts }
    }

    /// The instances, and each of them with one part exchanged for another of its sort. None is a leaf.
    pub fn hybrids(&self, random: &mut Rng) -> Vec<Term<'t>> {
        let crossed = self.roots.iter().flat_map(|&root| [root, self.crossed(root, random)]);
        crossed.filter(|term| !term.operands().is_empty()).unique().collect()
    }

    fn crossed(&self, term: Term<'t>, random: &mut Rng) -> Term<'t> {
        let mut operands = term.operands().to_vec();
        let Some(operand) = random.choice(&mut operands) else { return term };
        *operand = if operand.operands().is_empty() || random.bool() {
            *random.choice(&self.parts[&operand.sort()]).expect("it is one of them itself")
        } else {
            self.crossed(*operand, random)
        };
        super::shape::node(term.op(), term.sort(), &operands)
    }
}
