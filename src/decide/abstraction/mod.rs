//! Rung 3: solves a query with its arithmetic left opaque, and refines that until the answer is real.
//!
//! # Why an unsatisfiable abstraction is a proof
//!
//! An opaque operation is a free variable, so it can take the value that the real one has. Every lemma is
//! true of the real operations. So any real solution of the query is a solution of the abstraction, and if
//! the abstraction has none, neither has the query. Which lemmas are added, and which operations are made
//! exact, decides only how soon an answer comes.

mod crossings;

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lemmas::{self, Application, Timing};
use super::{Finding, Stop};
use crate::smt::{Answer, Script, solve};
use crate::term::{Arith, Assignment, Bits, Evaluator, Op, Term, reachable};
use crate::work::Budget;
use crossings::{crossings, landmarks, ordinal};

/// Up to this many operations get their first lemmas before the solver has asked for any.
const EAGER_OPERATIONS: usize = 16;
/// How many other operations one is compared with.
const PARTNERS: usize = 48;
/// How often an operation's value is pinned at some points before it is made exact.
const PINS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Lemmas,
    /// Operations may be bit-blasted as well.
    Exact,
}

#[derive(Default)]
pub struct Abstraction<'t> {
    lemmas: Vec<Term<'t>>,
    stated: FxHashSet<Term<'t>>,
    exact: FxHashSet<Term<'t>>,
    pins: FxHashMap<Term<'t>, usize>,
    /// The query on which lemmas ran out, and the operations that were still wrong.
    stuck: Option<(Term<'t>, Vec<Term<'t>>)>,
}

/// Roughly what it costs to bit-blast an operation; `None` for one that is never left opaque.
fn cost(term: Term<'_>) -> Option<u64> {
    let operands = term.operands();
    let size =
        |term: Term<'_>| u64::from(if term.is_float() { term.format().precision() } else { term.width() });
    let size = operands.iter().map(|&operand| size(operand)).fold(size(term), u64::max);
    let factor = if operands.iter().any(|operand| operand.is_constant()) { 1 } else { 4 };
    Some(match term.op() {
        _ if !crate::smt::translates(term) => u64::MAX,
        Op::Mul | Op::UDiv | Op::SDiv | Op::URem | Op::SRem if size > 24 && factor > 1 => size,
        Op::ToInt | Op::Round(_) | Op::Rounded(Arith::Convert | Arith::FromInt | Arith::Scale, _) => {
            10 * size
        }
        Op::Rounded(Arith::Add, _) => 30 * size,
        Op::Rounded(Arith::Mul, _) => factor * size * size,
        Op::Rounded(..) | Op::Beyond(..) => 8 * size * size,
        Op::Rem => 200 * size * size,
        _ => return None,
    })
}

/// The real point that a model suggests: its variables, and its points of functions that have no reference.
pub fn concrete(model: &Assignment, unknowns: &[Term<'_>]) -> Assignment {
    let (mut point, mut evaluator) = (Assignment::default(), Evaluator::new(model));
    for &unknown in unknowns {
        match unknown.op() {
            Op::Var(_) => point.set(unknown, evaluator.value(unknown)),
            Op::Apply(id) if unknown.terms().function(id).reference.is_none() => {
                let arguments = unknown.operands().iter().map(|&operand| evaluator.value(operand)).collect();
                point.points.insert((id, arguments), evaluator.value(unknown));
            }
            _ => {}
        }
    }
    point
}

impl<'t> Abstraction<'t> {
    fn is_opaque(&self, term: Term<'t>) -> bool {
        cost(term).is_some() && !self.exact.contains(&term)
    }

    fn state(&mut self, lemma: Term<'t>) -> bool {
        let is_new = !lemma.is_true() && self.stated.insert(lemma);
        self.lemmas.extend(is_new.then_some(lemma));
        is_new
    }

    pub fn find(&mut self, query: Term<'t>, effort: Effort, budget: &Budget) -> Finding {
        let operations: Vec<Term<'t>> =
            reachable([query]).into_iter().filter(|&term| cost(term).is_some()).collect();
        self.state_first_lemmas(&operations);
        while !budget.is_spent() {
            if let Some((_, wrong)) = self.stuck.take().filter(|(stuck, _)| *stuck == query)
                && (effort == Effort::Lemmas || !self.make_exact(&wrong))
            {
                self.stuck = Some((query, wrong));
                return Finding::GaveUp(Stop::SpuriousModel);
            }
            let formulas: Vec<Term<'t>> = self.lemmas.iter().copied().chain([query]).collect();
            let all = reachable(formulas.iter().copied());
            let script = Script::new(&formulas, &|term| self.is_opaque(term));
            let model = match solve(&script, budget) {
                Answer::Unsatisfiable => return Finding::Nowhere(()),
                Answer::Unknown => break,
                Answer::Satisfiable(model) => model,
            };
            let point = concrete(&model, script.unknowns());
            if point.holds(query) {
                return Finding::At(point);
            }
            let wrong = wrong_operations(query, &operations, &model, script.unknowns());
            if !self.refine(&wrong, &all, &model) {
                self.stuck = Some((query, wrong));
            }
        }
        Finding::GaveUp(Stop::Solver)
    }

    fn state_first_lemmas(&mut self, operations: &[Term<'t>]) {
        if operations.len() > EAGER_OPERATIONS {
            return;
        }
        for (position, &operation) in operations.iter().enumerate() {
            let partners =
                if operations.len() <= EAGER_OPERATIONS / 3 { &operations[..position] } else { &[] };
            for lemma in lemmas::about(&Application::of(operation), partners, Timing::First) {
                self.state(lemma);
            }
        }
    }

    /// States lemmas that the model breaks. False if there are none.
    fn refine(&mut self, wrong: &[Term<'t>], all: &[Term<'t>], model: &Assignment) -> bool {
        let operations: Vec<Term<'t>> = all.iter().copied().filter(|&term| cost(term).is_some()).collect();
        let mut evaluator = Evaluator::new(model);
        let mut progress = false;
        for &operation in wrong {
            let mut partners: Vec<Term<'t>> =
                operations.iter().copied().filter(|&other| other != operation).collect();
            if partners.len() > PARTNERS {
                let values = |term: Term<'t>, evaluator: &mut Evaluator<'_>| -> Vec<Bits> {
                    itertools::sorted(term.operands().iter().map(|&operand| evaluator.value(operand)))
                        .collect()
                };
                let own = values(operation, &mut evaluator);
                partners.sort_by_cached_key(|&other| {
                    (other.op() != operation.op(), values(other, &mut evaluator) != own)
                });
                partners.truncate(PARTNERS);
            }
            for timing in [Timing::First, Timing::OnDemand] {
                let mut broken = lemmas::about(&Application::of(operation), &partners, timing);
                broken.retain(|&lemma| !evaluator.holds(lemma));
                if broken.into_iter().fold(false, |any, lemma| self.state(lemma) | any) {
                    progress = true;
                    break;
                }
            }
        }
        progress || wrong.iter().fold(false, |any, &operation| self.pin(operation, all, &mut evaluator) | any)
    }

    /// States an operation's real value at the model's operands, and on both sides of where it crosses a value that matters.
    fn pin(&mut self, operation: Term<'t>, all: &[Term<'t>], evaluator: &mut Evaluator<'_>) -> bool {
        if matches!(operation.op(), Op::Apply(_)) {
            return false;
        }
        let operands = operation.operands();
        let values: Vec<Bits> = operands.iter().map(|&operand| evaluator.value(operand)).collect();
        let rank = |bits: &Bits| ordinal(operation.sort(), bits);
        let (claimed, real) = (rank(&evaluator.value(operation)), rank(&operation.apply_to(&values)));
        let between = |level: &IBig| (&claimed).min(&real) <= level && level <= (&claimed).max(&real);
        let level = landmarks(operation, all).iter().map(rank).find(between);
        let free: Vec<Term<'t>> =
            itertools::Itertools::unique(operands.iter().copied().filter(|operand| !operand.is_constant()))
                .collect();
        let spent = self.pins.entry(operation).or_insert(0);
        *spent += if level.is_some() && free.len() == 1 { 1 } else { PINS / 2 };
        if *spent > PINS {
            return false;
        }
        let mut points = vec![values.clone()];
        if let Some(&varied) = free.first() {
            points.extend(crossings(operation, varied, &values, &level.unwrap_or(claimed)));
        }
        let own = Application::of(operation);
        let lemmas: Vec<Term<'t>> = points
            .iter()
            .flat_map(|values| lemmas::between(&own, &Application::at(operation, values)))
            .collect();
        let excludes_model = lemmas.iter().any(|&lemma| !evaluator.holds(lemma));
        excludes_model && lemmas.into_iter().fold(false, |any, lemma| self.state(lemma) | any)
    }

    /// Makes the cheapest of these operations exact, with the others that cost no more.
    fn make_exact(&mut self, wrong: &[Term<'t>]) -> bool {
        let Some(least) = wrong.iter().filter_map(|&term| cost(term)).min().filter(|&least| least < u64::MAX)
        else {
            return false;
        };
        self.exact.extend(wrong.iter().filter(|&&term| cost(term) == Some(least)));
        true
    }
}

/// The opaque operations whose values in the model are not their real ones: those of the query's `own` that its
/// value rests on, and those that lemmas brought in.
fn wrong_operations<'t>(
    query: Term<'t>,
    own: &[Term<'t>],
    model: &Assignment,
    unknowns: &[Term<'t>],
) -> Vec<Term<'t>> {
    let mut evaluator = Evaluator::new(model);
    evaluator.holds(query);
    let mut operations: Vec<Term<'t>> = unknowns.iter().copied().filter(|term| !term.is_variable()).collect();
    operations.sort_unstable_by(|a, b| b.cmp(a));
    // Computing an operation reads its operands, so those that it rests on are seen after it.
    operations.retain(|&term| {
        (evaluator.has_read(term) || own.binary_search(&term).is_err())
            && evaluator.compute(term) != evaluator.value(term)
    });
    operations
}
