//! Searches for an input on which the two sides differ even over the reals.
//!
//! A gap counts only if it is there at two precisions, if no error in folding the constants explains it,
//! and if the pair fails there in floating point too, whatever the source chooses. Guards go the way that they go in
//! floating point.

use itertools::Itertools;

use super::graph::{Graph, depends_on};
use super::precise::{Precise, Reference, distance, negated, precision_for};
use super::rewrites::Survey;
use super::samples::{Sampler, Spread};
use crate::refine::{Compared, Fault, Obligation, Part};
use crate::refute;
use crate::term::{Assignment, Class, Dyadic, Evaluator, Op, Term, reachable};
use crate::work::Budget;

const ROUNDS: [(Spread, usize); 7] = [
    (Spread::Simple, 160),
    (Spread::Orders(2), 16),
    (Spread::NearConstants, 32),
    (Spread::Orders(12), 16),
    (Spread::Orders(60), 16),
    (Spread::Orders(240), 48),
    (Spread::Special, 32),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    /// The source has a real value, and the target has another or none.
    Value,
    /// The source is NaN and the target is a number.
    LostNan,
    /// Any difference in floating point, rounding included.
    Rounding,
}

pub struct Refuter<'a, 't> {
    pub obligation: &'a Obligation<'t>,
    pub graph: &'a Graph<'t>,
    pub survey: &'a Survey<'t>,
    pub budget: &'a Budget,
}

impl<'t> Refuter<'_, 't> {
    /// A replayed point with that kind of gap.
    pub fn find(&self, gap: Gap) -> Option<Assignment> {
        let mut sampler = Sampler::new(self.obligation);
        let hinted: Vec<_> = self.survey.hints.iter().map(|hint| sampler.following(hint)).collect();
        let rounds =
            ROUNDS.into_iter().filter(|(spread, _)| gap == Gap::Value || !matches!(spread, Spread::Special));
        let spreads = rounds.flat_map(|(spread, count)| std::iter::repeat_n(spread, count));
        let points = spreads.map(|spread| sampler.draw(spread)).chain(hinted);
        points.take_while(|_| !self.budget.is_spent()).find(|point| self.shows(gap, point))
    }

    fn shows(&self, gap: Gap, point: &Assignment) -> bool {
        let mut run = Evaluator::new(point);
        let failing: Vec<&Part<'t>> =
            self.obligation.parts.iter().filter(|part| !run.holds(part.holds)).collect();
        let mut differs = |part: &&Part<'t>| match (part.fault, part.compared) {
            (Fault::NanBits | Fault::Errno, _) => false,
            (Fault::Poison | Fault::Undefined, _) => {
                let overflows = self
                    .graph
                    .target
                    .iter()
                    .any(|it| it.value.is_float() && !run.holds(it.value.is(Class::FINITE)));
                gap == Gap::Value && !overflows
            }
            (_, Some(compared)) => {
                gap == Gap::Rounding
                    || [1, 3].into_iter().all(|factor| self.gap_at(compared, point, factor) == Some(gap))
            }
            (_, None) => gap == Gap::Rounding,
        };
        // One part that always fails is enough, and has fewer choices to rule out than all of them.
        failing
            .into_iter()
            .filter(&mut differs)
            .any(|part| refute::fails(&self.obligation.with_parts(vec![*part]), point, Some(self.budget)))
    }

    fn gap_at(&self, compared: Compared<'t>, point: &Assignment, factor: usize) -> Option<Gap> {
        let sides = [compared.source.value, compared.target.value];
        let precision = factor * precision_for(self.graph.widest);
        // An error of evaluation shrinks as the precision grows, and a real gap does not.
        let margin = (precision - precision / factor + 8) as i64;
        let guards = self.guards(sides, point, precision)?;
        let evaluate = |reference: Reference<'_, 't>| {
            let mut reference = reference.running(guards.iter().copied());
            sides.map(|side| reference.value(side))
        };
        let moved = || {
            self.nudges(sides)
                .into_iter()
                .map(|(constant, to)| evaluate(Reference::new(point, precision).with(constant, to)))
        };
        let [source, target] = evaluate(Reference::new(point, precision));
        if let (Some(Precise::Real(_)), None) = (&source, &target) {
            return self.reads_infinity(sides[1], point).then_some(Gap::Value);
        }
        let is_gap = match (source?, target?) {
            (Precise::Nan, Precise::Real(_)) => return Some(Gap::LostNan),
            (Precise::Real(a), Precise::Real(b)) => {
                let gap = a.number.plus(&negated(&b.number));
                let mut slack =
                    Dyadic::integer(1).scaled((a.noise.max(b.noise) + margin).max(gap.order() - 8));
                for sides in moved() {
                    if let [Some(Precise::Real(c)), Some(Precise::Real(d))] = sides {
                        slack =
                            slack.plus(&distance(&c.number, &a.number)).plus(&distance(&d.number, &b.number));
                    }
                }
                !gap.is_zero() && slack.plus(&negated(&distance(&a.number, &b.number))).is_negative()
            }
            (Precise::Real(_), Precise::Nan | Precise::Infinite { .. }) => true,
            (Precise::Bits(a), Precise::Bits(b)) => {
                a != b
                    && reachable(sides).iter().all(|term| term.op() != Op::Pack)
                    && moved().all(
                        |sides| !matches!(sides, [Some(Precise::Bits(c)), Some(Precise::Bits(d))] if c == d),
                    )
            }
            _ => false,
        };
        is_gap.then_some(Gap::Value)
    }

    /// The source's conditions that no flag bears on. `None` if rounding sends any other condition the other way.
    fn guards(&self, sides: [Term<'t>; 2], point: &Assignment, precision: usize) -> Option<Vec<Term<'t>>> {
        let guards = |side| -> Vec<Term<'t>> {
            reachable([side]).into_iter().filter_map(|term| Some(term.of::<1>(Op::Ite)?[0])).collect()
        };
        let [source, target] = sides.map(guards);
        let flagged = self.graph.source.iter().filter(|node| !node.permissions().is_empty());
        let flagged = flagged.map(|node| node.value).collect();
        let (movable, fixed): (Vec<_>, Vec<_>) = source.iter().partition(|&&it| depends_on(it, &flagged));
        let (mut run, mut reference) =
            (Evaluator::new(point), Reference::new(point, precision).running(fixed.iter().copied()));
        let is_firm = |guard: &Term<'t>| match reference.value(*guard) {
            Some(Precise::Bits(truth)) => truth == run.value(*guard),
            // Then neither is a value that it selects.
            _ => true,
        };
        // A guard that only the target has may be a part of the new formula.
        movable.iter().chain(&target).all(is_firm).then_some(fixed)
    }

    /// Whether the value is no number because of an infinite input, with no overflow on the way.
    fn reads_infinity(&self, value: Term<'t>, point: &Assignment) -> bool {
        let (mut run, mut culprit) = (Evaluator::new(point), value);
        while !run.holds(culprit.is(Class::FINITE)) {
            let operands = match culprit.of(Op::Ite) {
                Some([guard, then, otherwise]) => vec![if run.holds(guard) { then } else { otherwise }],
                None => culprit.operands().to_vec(),
            };
            match operands.into_iter().find(|it| it.is_float() && !run.holds(it.is(Class::FINITE))) {
                Some(operand) => culprit = operand,
                None => return culprit.op() == Op::FromBits,
            }
        }
        false
    }

    /// Each constant, moved up and down by as much as folding all of them could move it.
    fn nudges(&self, sides: [Term<'t>; 2]) -> Vec<(Term<'t>, Dyadic)> {
        let parts = reachable(sides);
        if self.survey.folding == Some(false) {
            return Vec::new();
        }
        let steps = parts.iter().filter(|term| term.is_float() && !term.is_constant()).count();
        let constants = parts
            .iter()
            .filter(|term| term.is_float())
            .filter_map(|&term| Some((term, Dyadic::of_float(term.format(), term.small_value()?)?)));
        let nudge = |((term, number), direction): ((Term<'t>, Dyadic), i64)| {
            let unit = number.order() - i64::from(term.format().precision());
            let by =
                Dyadic::integer(direction * steps as i64).scaled(unit.max(term.format().least_exponent()));
            (term, number.plus(&by))
        };
        constants.cartesian_product([-1, 1]).map(nudge).collect()
    }
}
