//! Terms to stand for the source's choices.
//!
//! Any term will do for soundness. The likely ones are the choice that the target makes at the matching
//! place, and the choice that steers the source toward the target's result.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::subjects;
use crate::refine::{Compared, Goal, Obligation, Part};
use crate::semantics::{Choice, Freedom, Lane};
use crate::term::{Assignment, Evaluator, Format, Op, Rewriter, Rounding, Sort, Term, reachable, rules};

/// How many combinations of candidates are tried at one point.
const GUESSES: usize = 300;
/// How many of the target's other choices, and of the inputs, are candidates.
const NEIGHBOURS: usize = 6;

/// A term for each choice. It may mention the earlier choices.
pub type Witness<'t> = Vec<Term<'t>>;

/// The choices of both sides of an obligation.
pub struct Guesser<'t> {
    sides: [Cow<'t, [Choice<'t>]>; 2],
    /// The side and the position of each, by its variable.
    places: FxHashMap<Term<'t>, (usize, usize)>,
    simplifies: bool,
}

impl<'t> Guesser<'t> {
    /// `knows_libm` says that the facts about libm have been put into the obligation.
    pub fn new(obligation: &Obligation<'t>, simplifies: bool, knows_libm: bool) -> Self {
        let mut sides = [obligation.source, obligation.target].map(|side| Cow::from(&side.choices));
        let mut places = FxHashMap::default();
        for (side, choices) in sides.iter_mut().enumerate() {
            if simplifies && knows_libm {
                subjects::align(choices.to_mut());
            }
            places.extend(
                choices.iter().enumerate().map(|(position, choice)| (choice.variable, (side, position))),
            );
        }
        Self { sides, places, simplifies }
    }

    pub fn candidates(&self, goal: &Goal<'t>) -> Candidates<'_, 't> {
        let choice =
            |variable| self.places.get(variable).map(|&(side, position)| &self.sides[side][position]);
        let theirs: Vec<_> = goal.other_variables().iter().filter_map(choice).collect();
        let inputs: Vec<_> =
            goal.other_variables().iter().filter(|it| choice(it).is_none()).copied().collect();
        let own = goal.choices().iter().filter_map(choice).collect();
        Candidates::new(own, &theirs, &inputs, goal.parts(), self.simplifies)
    }
}

/// For each choice of the source, the terms that it might best be, likeliest first.
pub struct Candidates<'o, 't> {
    choices: Vec<&'o Choice<'t>>,
    terms: Vec<Vec<Term<'t>>>,
}

/// For each variable, the comparison of the earliest value that it has a part in.
fn destinations<'t>(parts: &[Part<'t>]) -> FxHashMap<Term<'t>, Compared<'t>> {
    let mut found = FxHashMap::default();
    let mut comparisons: Vec<Compared<'t>> = parts.iter().filter_map(|part| part.compared).collect();
    comparisons.sort_by_key(|compared| compared.source.terms().max());
    for compared in comparisons {
        let mut pending: Vec<Term<'t>> = compared.source.terms().collect();
        while let Some(term) = pending.pop() {
            if let std::collections::hash_map::Entry::Vacant(entry) = found.entry(term) {
                entry.insert(compared);
                pending.extend(term.operands().iter());
            }
        }
    }
    found
}

/// What identifies a choice on either side, given its subjects, and whether it is about their negation.
fn likeness<'t>(freedom: Freedom, mut subjects: Vec<Term<'t>>) -> ((Freedom, Vec<Term<'t>>), bool) {
    let mut negated = false;
    if let Some(subject) = subjects.first_mut().filter(|subject| subject.is_float()) {
        *subject = rules::up_to_zero_sign(*subject);
        if let Some([positive]) = subject.of(Op::Neg) {
            (*subject, negated) = (positive, matches!(freedom, Freedom::ZeroSign | Freedom::NanSign));
        }
    }
    ((freedom, subjects), negated)
}

impl<'o, 't> Candidates<'o, 't> {
    fn new(
        choices: Vec<&'o Choice<'t>>,
        theirs: &[&Choice<'t>],
        inputs: &[Term<'t>],
        parts: &[Part<'t>],
        simplifies: bool,
    ) -> Self {
        let Some(first) = choices.first() else { return Self { choices, terms: Vec::new() } };
        let arena = first.variable.terms();
        let tidy = |term: Term<'t>| if simplifies { term.simplified() } else { term };
        let terms = arena.with_rules(simplifies, || {
            let mut twins: FxHashMap<_, Vec<(Term<'t>, bool)>> = FxHashMap::default();
            for choice in theirs.iter().rev() {
                let (key, negated) =
                    likeness(choice.freedom, choice.subjects.iter().map(|&term| tidy(term)).collect());
                twins.entry(key).or_default().push((choice.variable, negated));
            }
            let at_site: FxHashMap<_, _> =
                theirs.iter().map(|choice| ((choice.site, choice.freedom), choice.variable)).collect();
            let (destinations, mut likeliest) = (destinations(parts), Rewriter::default());
            let mut positive_nans = Rewriter::default();
            for choice in choices.iter().filter(|choice| choice.freedom == Freedom::NanSign) {
                positive_nans.replace(choice.variable, arena.boolean(false));
            }
            let candidates = |choice: &&Choice<'t>| {
                let subjects = choice.subjects.iter().map(|&term| likeliest.rewrite(tidy(term))).collect();
                let (key, negated) = likeness(choice.freedom, subjects);
                let twin = twins
                    .get_mut(&key)
                    .and_then(|twins| if twins.len() > 1 { twins.pop() } else { twins.last().copied() });
                let twin = twin.map(
                    |(variable, theirs_negated)| if negated == theirs_negated { variable } else { !variable },
                );
                let steering = destinations
                    .get(&choice.variable)
                    .map(|&compared| steering(choice, compared, &mut positive_nans));
                let (mut steering, site) =
                    (steering.unwrap_or_default().into_iter(), at_site.get(&(choice.site, choice.freedom)));
                let steer = steering.next();
                let mut terms: Vec<Term<'t>> =
                    twin.or(steer).into_iter().chain(steer).chain(site.copied()).chain(steering).collect();
                terms.extend(fallbacks(choice, theirs, inputs));
                let terms: Vec<Term<'t>> = terms.into_iter().map(tidy).collect();
                let first = likeliest.rewrite(terms[0]);
                likeliest.replace(choice.variable, first);
                terms
            };
            choices.iter().map(candidates).collect()
        });
        Self { choices, terms }
    }

    /// Each choice's candidate of this rank. Rank zero follows the target's choices, and rank one its result.
    pub fn uniform(&self, rank: usize) -> Witness<'t> {
        self.terms.iter().map(|terms| terms[rank.min(terms.len() - 1)]).collect()
    }

    fn satisfies(&self, formula: Term<'t>, witness: &Witness<'t>, point: &Assignment) -> bool {
        let mut evaluator = Evaluator::new(point);
        for (choice, &term) in self.choices.iter().zip(witness) {
            let value = evaluator.value(term);
            evaluator.bind(choice.variable, value);
        }
        evaluator.holds(formula)
    }

    /// A combination of candidates that makes the formula true at `point`, and at many of the `earlier` ones.
    pub fn guess(
        &self,
        formula: Term<'t>,
        point: &Assignment,
        earlier: &[Assignment],
    ) -> Option<Witness<'t>> {
        let changed = |base: usize, position: usize, term: Term<'t>| {
            let mut witness = self.uniform(base);
            witness[position] = term;
            witness
        };
        let uniform = (1..4).map(|rank| self.uniform(rank));
        let alternatives = self
            .terms
            .iter()
            .enumerate()
            .rev()
            .flat_map(|(at, terms)| terms.iter().map(move |&term| (at, term)));
        let single = alternatives
            .flat_map(|(at, term)| [changed(1, at, term), changed(0, at, term)])
            .take(GUESSES / 2);
        let mut random = fastrand::Rng::with_seed(earlier.len() as u64);
        let mixed = std::iter::repeat_with(|| {
            let pick = |terms: &Vec<Term<'t>>| {
                terms[if random.bool() { 1.min(terms.len() - 1) } else { random.usize(..terms.len()) }]
            };
            self.terms.iter().map(pick).collect()
        });
        let fitting = uniform
            .chain(single)
            .chain(mixed)
            .take(GUESSES)
            .filter(|witness| self.satisfies(formula, witness, point));
        let misses = |witness: &Witness<'t>| {
            earlier.iter().rev().take(8).filter(|point| !self.satisfies(formula, witness, point)).count()
        };
        fitting.take(if earlier.is_empty() { 1 } else { 6 }).min_by_key(misses)
    }

    /// The likeliest candidates that have these values, or else the values themselves.
    pub fn generalize(&self, values: &Assignment) -> Witness<'t> {
        let mut evaluator = Evaluator::new(values);
        let matching = |(choice, terms): (&&Choice<'t>, &Vec<Term<'t>>)| {
            let value = evaluator.value(choice.variable);
            let found = terms.iter().copied().find(|&term| evaluator.value(term) == value);
            found.unwrap_or_else(|| choice.variable.terms().constant(choice.variable.sort(), value))
        };
        self.choices.iter().zip(&self.terms).map(matching).collect()
    }
}

/// Choices that take the source toward the target's value in the lane that the choice flows to.
fn steering<'t>(
    choice: &Choice<'t>,
    compared: Compared<'t>,
    positive_nans: &mut Rewriter<'t>,
) -> Vec<Term<'t>> {
    let wanted = compared.target;
    match (choice.freedom, wanted.nan.zip(compared.source.nan)) {
        (Freedom::Any(sort), _) => resemblances(wanted, sort),
        (Freedom::ZeroSign, Some(_)) => vec![wanted.value.is_negative(), !wanted.value.is_negative()],
        // Only the last operation's sign comes through, so all can choose alike.
        (Freedom::NanSign, Some((nan, own))) => {
            vec![nan.sign ^ positive_nans.rewrite(own.sign), nan.sign, !nan.sign]
        }
        (Freedom::NanUnquieted, Some((nan, _))) => vec![!nan.fraction.top_bit()],
        (Freedom::NanPayload, Some((nan, _))) => {
            let width = nan.fraction.width().min(choice.subjects[1].width());
            let [offer, wanted] =
                [choice.subjects[1], nan.fraction].map(|term| term.extract(term.width() - width, width));
            let ([offer_quiet, offered], [quiet, payload]) = (offer.top_and_rest(), wanted.top_and_rest());
            vec![offered.same(payload) & offer_quiet.implies(quiet)]
        }
        _ => Vec::new(),
    }
}

/// Bits of a value of `sort` that an operation might turn into the wanted lane.
fn resemblances(wanted: Lane<'_>, sort: Sort) -> Vec<Term<'_>> {
    match (wanted.value.sort(), sort) {
        (Sort::Float(_), Sort::Float(format)) => {
            let converted = wanted.converted_exactly(format);
            vec![converted.bits(), converted.negated().bits()]
        }
        (Sort::Bits(width), Sort::Float(format)) if width != format.width() => {
            vec![wanted.value.to_float(format, Rounding::NearestEven).bits()]
        }
        (Sort::Float(format), Sort::Bits(width)) if width != format.width() => {
            vec![wanted.value.to_int(width)]
        }
        _ => vec![wanted.bits().unsigned_to(sort.width()), !wanted.bits().unsigned_to(sort.width())],
    }
}

/// The candidates that do not depend on where the choice flows.
fn fallbacks<'t>(choice: &Choice<'t>, theirs: &[&Choice<'t>], inputs: &[Term<'t>]) -> Vec<Term<'t>> {
    let variable = choice.variable;
    let alike = theirs
        .iter()
        .filter(|other| other.freedom == choice.freedom)
        .map(|other| other.variable)
        .take(NEIGHBOURS);
    let Freedom::Any(sort) = choice.freedom else {
        let unchanged = (choice.freedom == Freedom::ZeroSign).then(|| choice.subjects[0].is_negative());
        return unchanged
            .into_iter()
            .chain([variable.int(0)])
            .chain(alike)
            .flat_map(|term| [term, !term])
            .collect();
    };
    let constants: Vec<Term<'t>> = match sort {
        Sort::Float(format) => {
            let magnitudes = [Format::nan, |_| 0, Format::one, Format::infinity].map(|bits| bits(format));
            magnitudes
                .into_iter()
                .flat_map(|bits| [bits, bits | format.sign_bit()])
                .map(|bits| variable.int(bits))
                .collect()
        }
        Sort::Bits(_) => [0, 1, -1].map(|value| variable.int(value)).to_vec(),
    };
    let frozen = choice
        .subjects
        .iter()
        .filter(|subject| subject.sort() == sort)
        .map(|&subject| Lane::new(subject).bits());
    let inputs = inputs.iter().copied().filter(|input| input.sort() == variable.sort()).take(NEIGHBOURS);
    let earlier = reachable(choice.subjects.iter().copied())
        .into_iter()
        .filter(|term| term.is_variable() && term.sort() == variable.sort());
    constants.into_iter().chain(alike).chain(frozen).chain(inputs).chain(earlier.take(NEIGHBOURS)).collect()
}
