//! Reads a formula about one variable as the set of bit patterns for which it is true.

use rustc_hash::FxHashMap;

use crate::term::{Class, Format, Op, Relation, Term};

/// A set of patterns, as inclusive ranges that are in order and do not touch.
#[derive(Clone, Debug)]
pub struct Ranges(pub Vec<(u128, u128)>);

fn greatest(width: u32) -> u128 {
    u128::MAX >> (128 - width)
}

impl Ranges {
    fn new(ranges: impl IntoIterator<Item = (u128, u128)>) -> Self {
        let mut merged: Vec<(u128, u128)> = Vec::new();
        for (low, high) in itertools::sorted(ranges).filter(|(low, high)| low <= high) {
            match merged.last_mut() {
                Some(last) if low <= last.1.saturating_add(1) => last.1 = last.1.max(high),
                _ => merged.push((low, high)),
            }
        }
        Self(merged)
    }

    fn iter(&self) -> impl Iterator<Item = (u128, u128)> + Clone {
        self.0.iter().copied()
    }

    /// How many bits it takes to number the members.
    pub fn bits(&self) -> u32 {
        let count =
            self.iter().try_fold(0u128, |count, (low, high)| count.checked_add(high - low)?.checked_add(1));
        count.map_or(128, |count| 128 - count.saturating_sub(1).leading_zeros())
    }

    fn union(&self, other: &Self) -> Self {
        Self::new(self.iter().chain(other.iter()))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self::new(itertools::iproduct!(self.iter(), other.iter()).map(|(a, b)| (a.0.max(b.0), a.1.min(b.1))))
    }

    fn complement(&self, width: u32) -> Self {
        let (mut gaps, mut next) = (Vec::new(), Some(0));
        for (low, high) in self.iter() {
            gaps.extend(next.zip(low.checked_sub(1)));
            next = high.checked_add(1);
        }
        Self::new(gaps.into_iter().chain(next.map(|low| (low, greatest(width)))))
    }

    fn up_to(&self, limit: u128) -> Self {
        self.intersection(&Self(vec![(0, limit)]))
    }

    /// Each member less `amount`, modulo two to the `width`.
    fn less(&self, amount: u128, width: u32) -> Self {
        let all = greatest(width);
        Self::new(self.iter().flat_map(|(low, high)| {
            let (low, high) = (low.wrapping_sub(amount) & all, high.wrapping_sub(amount) & all);
            if low <= high { [(low, high); 2] } else { [(low, all), (0, high)] }
        }))
    }

    fn with_top_bit_flipped(&self, width: u32) -> Self {
        self.less(1 << (width - 1), width)
    }

    /// The patterns of a float's classes.
    fn of_class(class: Class, format: Format) -> Self {
        let sign = format.sign_bit();
        Self::new(class.each().flat_map(|class| {
            let (low, high) = class.magnitudes(format);
            match class {
                Class::NAN => [0, sign].map(|top| (top | (format.infinity() + 1), top | (sign - 1))),
                _ if Class::NEGATIVE.contains(class) => [(sign | low, sign | high); 2],
                _ => [(low, high); 2],
            }
        }))
    }

    /// The patterns of the floats that have a relation to `bound`.
    fn related(relation: Relation, bound: u128, format: Format) -> Self {
        // Between these cuts, all patterns compare alike.
        let (size, sign) = (format.magnitude(bound).min(format.infinity()), format.sign_bit());
        let cuts = itertools::sorted([0, 1, size, size + 1, format.infinity() + 1, sign]).collect::<Vec<_>>();
        let pieces = cuts.windows(2).filter(|ends| ends[0] < ends[1]);
        let pieces = pieces.flat_map(|ends| [0, sign].map(|top| (top | ends[0], top | (ends[1] - 1))));
        Self::new(pieces.filter(|&(low, _)| relation.contains(format.compare(low, bound))))
    }
}

/// A variable, and exactly the patterns of it that make a formula true.
pub type Solutions<'t> = Option<(Term<'t>, Ranges)>;

/// Remembers its answers, since formulas share their parts.
#[derive(Default)]
pub struct Solver<'t>(FxHashMap<Term<'t>, Solutions<'t>>);

impl<'t> Solver<'t> {
    pub fn solve(&mut self, formula: Term<'t>) -> Solutions<'t> {
        if let Some(known) = self.0.get(&formula) {
            return known.clone();
        }
        let solutions = self.connective(formula);
        self.0.insert(formula, solutions.clone());
        solutions
    }

    fn connective(&mut self, formula: Term<'t>) -> Solutions<'t> {
        let operands = formula.operands();
        match formula.op() {
            Op::Not => {
                self.solve(operands[0]).map(|(variable, set)| (variable, set.complement(variable.width())))
            }
            op @ (Op::And | Op::Or) => {
                let ((variable, left), (other, right)) = (self.solve(operands[0])?, self.solve(operands[1])?);
                let set = if op == Op::And { left.intersection(&right) } else { left.union(&right) };
                (variable == other).then_some((variable, set))
            }
            _ if operands.iter().any(|operand| operand.width() > 128) => None,
            Op::Is(class) => preimage(operands[0], Ranges::of_class(class, operands[0].format())),
            Op::Eq | Op::Ult | Op::Slt | Op::Compare(_) => comparison(formula),
            _ => preimage(formula, Ranges(vec![(1, 1)])),
        }
    }
}

/// Solves a comparison with a constant.
fn comparison(formula: Term<'_>) -> Solutions<'_> {
    let [left, right] = formula.split();
    let is_swapped = left.is_constant();
    let (subject, bound) =
        if is_swapped { (right, left.small_value()?) } else { (left, right.small_value()?) };
    let width = subject.width();
    let unsigned = |bound: u128| {
        Ranges(vec![if is_swapped { (0, bound) } else { (bound, greatest(width)) }]).complement(width)
    };
    let set = match formula.op() {
        Op::Ult => unsigned(bound),
        Op::Slt => unsigned(bound ^ 1 << (width - 1)).with_top_bit_flipped(width),
        Op::Compare(relation) => {
            Ranges::related(if is_swapped { relation.swapped() } else { relation }, bound, subject.format())
        }
        _ if subject.is_float() && subject.format().is_nan(bound) => {
            Ranges::of_class(Class::NAN, subject.format())
        }
        _ => Ranges(vec![(bound, bound)]),
    };
    preimage(subject, set)
}

/// Where a term's value is in a set. For a float, the set has all of the NaNs' patterns or none.
fn preimage(term: Term<'_>, set: Ranges) -> Solutions<'_> {
    let (operands, width) = (term.operands(), term.width());
    match (term.op(), &*operands) {
        _ if operands.iter().any(|operand| operand.width() > 128) => None,
        (Op::Var(_), _) => Some((term, set)),
        (Op::FromBits, &[bits]) => preimage(bits, set),
        (Op::Neg, &[float]) => preimage(float, set.with_top_bit_flipped(width)),
        (Op::Abs, &[float]) => {
            let positive = set.up_to(greatest(width - 1));
            preimage(float, positive.union(&positive.with_top_bit_flipped(width)))
        }
        (Op::Add, &[subject, amount]) => preimage(subject, set.less(amount.small_value()?, width)),
        (Op::Sub, &[subject, amount]) => {
            preimage(subject, set.less(amount.small_value()?.wrapping_neg(), width))
        }
        (Op::Concat, &[high, low]) => {
            let start = high.small_value()? << low.width();
            preimage(low, set.less(start, width).up_to(greatest(low.width())))
        }
        (Op::SignExtend, &[narrow]) => {
            let half = 1u128 << (narrow.width() - 1);
            let biased = set.less(half.wrapping_neg(), width).up_to(greatest(narrow.width()));
            preimage(narrow, biased.with_top_bit_flipped(narrow.width()))
        }
        (Op::Extract(from), &[whole]) if from > 0 && from + width == whole.width() => preimage(
            whole,
            Ranges::new(set.iter().map(|(low, high)| (low << from, high << from | greatest(from)))),
        ),
        _ => None,
    }
}
