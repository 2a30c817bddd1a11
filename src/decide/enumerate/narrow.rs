//! Replaces each variable of a query by a term of as few bits as will do.
//!
//! # Why no solution is lost
//!
//! Take a point at which the query is true, and clear the bits that the query never reads. It is still
//! true, and so is each of its conjuncts, among which count the Booleans that it cannot do without.
//! A variable therefore has the bits that the conjuncts fix, and lies in the ranges that they allow. Its
//! replacement takes either every value with those fixed and cleared bits, or every value in those ranges.

use dashu_base::BitTest;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::ranges::{Ranges, Solver};
use crate::term::{Assignment, Bits, Op, Rewriter, Sort, Term, all_ones, conjuncts, reachable, variables};

pub struct Narrowed<'t> {
    /// Its variables are bit-vectors.
    pub query: Term<'t>,
    /// Each variable of the original query, and the term that stands for it.
    pub replacements: Vec<(Term<'t>, Term<'t>)>,
}

impl<'t> Narrowed<'t> {
    /// `None` if more than `max_bits`, which is at most 64, would be left.
    pub fn new(query: Term<'t>, max_bits: u32) -> Option<Self> {
        let (read, mut facts) = (bits_read(query), Facts::of(query));
        let domain = |variable: Term<'t>| (variable, facts.domain(variable, &read[&variable]));
        let domains: Vec<_> = variables(query).into_iter().map(domain).collect();
        if domains.iter().map(|(_, domain)| u64::from(domain.bits())).sum::<u64>() > max_bits.into() {
            return None;
        }
        let replacements: Vec<_> =
            domains.iter().map(|(variable, domain)| (*variable, domain.term(*variable))).collect();
        let mut rewriter = Rewriter::default();
        replacements.iter().for_each(|&(variable, term)| rewriter.replace(variable, term));
        Some(Self { query: query.terms().with_rules(false, || rewriter.rewrite(query)), replacements })
    }

    /// The point of the original query that a point of the narrowed one stands for.
    pub fn original(&self, point: &Assignment) -> Assignment {
        let mut original = Assignment::default();
        self.replacements.iter().for_each(|&(variable, term)| original.set(variable, point.evaluate(term)));
        original
    }
}

/// For each term, the bits of it on which the query's value can depend.
fn bits_read(query: Term<'_>) -> FxHashMap<Term<'_>, Bits> {
    let mut read = FxHashMap::from_iter([(query, Bits::ONE)]);
    for term in reachable([query]).into_iter().rev() {
        let wanted = read[&term].clone();
        for (position, &operand) in term.operands().iter().enumerate() {
            let needed = if wanted.is_zero() { Bits::ZERO } else { bits_needed(term, position, &wanted) };
            *read.entry(operand).or_default() |= needed & all_ones(operand.width());
        }
    }
    read
}

/// The bits of one operand that determine the `wanted` bits of a term.
fn bits_needed(term: Term<'_>, position: usize, wanted: &Bits) -> Bits {
    let operands = term.operands();
    let (width, last) = (operands[position].width(), operands[operands.len() - 1]);
    let top = || Bits::ONE << (width as usize - 1);
    let shift = |amount: Bits| usize::try_from(amount).unwrap_or(usize::MAX).min(width as usize);
    match (term.op(), position, last.value()) {
        _ if term.is_float() => all_ones(width),
        (Op::And, 0, Some(mask)) => wanted & mask,
        (Op::Or, 0, Some(mask)) => wanted & (mask ^ all_ones(width)),
        (Op::Shl, 0, Some(amount)) => wanted >> shift(amount),
        (Op::LShr, 0, Some(amount)) => wanted << shift(amount),
        (Op::AShr, 0, Some(amount)) => wanted << shift(amount) | top(),
        (Op::Not | Op::And | Op::Or | Op::Xor, ..) | (Op::Ite, 1.., _) | (Op::Concat, 1, _) => wanted.clone(),
        (Op::Add | Op::Sub | Op::Mul, ..) | (Op::Shl, 0, _) => all_ones(wanted.bit_len() as u32),
        (Op::Concat, 0, _) => wanted >> last.width() as usize,
        (Op::Extract(low), ..) => wanted << low as usize,
        (Op::SignExtend, ..) => wanted | top(),
        _ => all_ones(width),
    }
}

/// Boolean variables and negations of them without which the query is false, as where each of its
/// disjuncts says that an input is not poison.
fn needed_literals(query: Term<'_>) -> Vec<Term<'_>> {
    let mut booleans = Vec::new();
    // The settings that make a formula false, and those that make it true. Bit `2 * n + v` stands for
    // giving the `n`th Boolean the value `v`.
    let mut forcing: FxHashMap<Term<'_>, [u128; 2]> = FxHashMap::default();
    for term in reachable([query]).into_iter().filter(|term| term.sort() == Sort::BOOL) {
        let operands = term.operands();
        let [a, b, c] = [0, 1, 2].map(|position| {
            operands.get(position).and_then(|operand| forcing.get(operand)).copied().unwrap_or_default()
        });
        let settings = match term.op() {
            Op::Var(_) if booleans.len() < 64 => {
                booleans.push(term);
                [1, 2].map(|bit| bit << (2 * (booleans.len() - 1)))
            }
            Op::Not => [a[1], a[0]],
            Op::And => [a[0] | b[0], a[1] & b[1]],
            Op::Or => [a[0] & b[0], a[1] | b[1]],
            Op::Ite => [0, 1].map(|value| (a[0] | b[value]) & (a[1] | c[value])),
            _ => continue,
        };
        forcing.insert(term, settings);
    }
    let fatal = forcing.get(&query).map_or(0, |settings| settings[0]);
    let opposite = |bit: usize| if bit.is_multiple_of(2) { booleans[bit / 2] } else { !booleans[bit / 2] };
    (0..128).filter(|bit| fatal >> bit & 1 == 1).map(opposite).collect()
}

/// Some bits of a variable, and their values.
#[derive(Default)]
struct Fixed {
    mask: Bits,
    values: Bits,
}

/// What the conjuncts of a query say about single variables.
#[derive(Default)]
struct Facts<'t> {
    fixed: FxHashMap<Term<'t>, Fixed>,
    ranges: FxHashMap<Term<'t>, Ranges>,
}

impl<'t> Facts<'t> {
    fn of(query: Term<'t>) -> Self {
        let (mut facts, mut solver) = (Self::default(), Solver::default());
        for conjunct in conjuncts(query).into_iter().chain(needed_literals(query)) {
            facts.fix(conjunct, Bits::ONE, Bits::ONE);
            if let Some((variable, set)) = solver.solve(conjunct) {
                facts
                    .ranges
                    .entry(variable)
                    .and_modify(|known| *known = known.intersection(&set))
                    .or_insert(set);
            }
        }
        facts
    }

    /// Notes that the bits of a term under `mask` are those of `values`. Where two notes disagree the
    /// query is false everywhere, so it does not matter which prevails.
    fn fix(&mut self, term: Term<'t>, mask: Bits, values: Bits) {
        let operands = term.operands();
        let mask = mask & all_ones(term.width());
        let values = values & &mask;
        match (term.op(), &*operands, operands.last().and_then(|last| last.value())) {
            _ if mask.is_zero() || term.is_float() => {}
            (Op::Var(_), ..) => {
                let fixed = self.fixed.entry(term).or_default();
                fixed.mask |= mask;
                fixed.values |= values;
            }
            (Op::Eq, &[subject, _], Some(constant)) if values.is_one() => {
                self.fix(subject, all_ones(subject.width()), constant);
            }
            (Op::Not, &[subject], _) => self.fix(subject, mask.clone(), values ^ mask),
            (Op::And, &[subject, _], Some(constant)) => self.fix(subject, mask & constant, values),
            (Op::Or, &[subject, _], Some(constant)) => {
                self.fix(subject, (mask | &constant) ^ constant, values)
            }
            (Op::Xor, &[subject, _], Some(constant)) => self.fix(subject, mask, values ^ constant),
            (Op::Extract(low), &[whole], _) => self.fix(whole, mask << low as usize, values << low as usize),
            (Op::Concat, &[high, low], _) => {
                self.fix(high, &mask >> low.width() as usize, &values >> low.width() as usize);
                self.fix(low, mask, values);
            }
            _ => {}
        }
    }

    fn domain(&mut self, variable: Term<'t>, read: &Bits) -> Domain {
        let Fixed { mask, values } = self.fixed.remove(&variable).unwrap_or_default();
        let pattern = Domain::Pattern { free: (read | &mask) ^ mask, values };
        let ranges = self.ranges.remove(&variable).map(Domain::Ranges);
        ranges.filter(|ranges| ranges.bits() < pattern.bits()).unwrap_or(pattern)
    }
}

/// The values of a variable that need to be tried.
enum Domain {
    /// The bits that are not free are those of `values`.
    Pattern {
        free: Bits,
        values: Bits,
    },
    Ranges(Ranges),
}

impl Domain {
    fn bits(&self) -> u32 {
        match self {
            Self::Pattern { free, .. } => free.count_ones() as u32,
            Self::Ranges(ranges) => ranges.bits(),
        }
    }

    /// A term that takes all of these values as its one variable, of [`Self::bits`] bits, takes all of its own.
    fn term<'t>(&self, variable: Term<'t>) -> Term<'t> {
        let (terms, width) = (variable.terms(), variable.width());
        let number = match self.bits() {
            0 => terms.boolean(false),
            bits => terms.variable(Sort::Bits(bits)),
        };
        let bits = match self {
            Self::Pattern { free, values } => {
                scatter(number, free, terms.constant(Sort::Bits(width), values.clone()))
            }
            Self::Ranges(ranges) => member(number.unsigned_to(width), ranges),
        };
        if variable.is_float() { bits.as_float(variable.format()) } else { bits }
    }
}

/// `background`, with the bits of `number` in the places that are `free`.
fn scatter<'t>(number: Term<'t>, free: &Bits, background: Term<'t>) -> Term<'t> {
    let (mut low, mut used) = (0, 0);
    let runs = (0..background.width()).map(|position| free.bit(position as usize)).dedup_with_count();
    let pieces = runs.map(|(length, is_free)| {
        let length = length as u32;
        let piece = if is_free { number.extract(used, length) } else { background.extract(low, length) };
        (low, used) = (low + length, used + if is_free { length } else { 0 });
        piece
    });
    pieces.reduce(|below, above| above.concat(below)).unwrap_or(background)
}

/// The member of a set that has this number. Past the last, it is some other value.
fn member<'t>(number: Term<'t>, set: &Ranges) -> Term<'t> {
    let (mut member, mut first) = (number, 0u128);
    for &(low, high) in &set.0 {
        member = number.ult(number.int(first)).ite(member, number + number.int(low - first));
        first += high - low + 1;
    }
    member
}
