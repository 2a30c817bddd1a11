//! Estimates both sides' error, in units in the last place, against the source's real value.

use itertools::Itertools;

use super::coverage::core;
use super::graph::{Graph, depends_on};
use super::precise::{QUICK_PRECISION, Reference, distance, precision_for, to_f64};
use super::rewrites::Rewrite;
use super::samples::{Sampler, Spread};
use crate::ir::{FastMath, Function};
use crate::refine::libm::applications;
use crate::refine::{Compared, Fault, Obligation, error_bound};
use crate::refute::{fails, inputs};
use crate::term::{Assignment, Class, Dyadic, Evaluator, Op, Term, reachable};
use crate::verdict::{Accuracy, Errors};
use crate::work::Budget;

/// How many samples are wanted, in general and where the reference is slow: for libm beyond `float`.
const SAMPLES: [usize; 2] = [200, 48];
/// How many points may be drawn for each sample.
const TRIES: usize = 4;
/// Inputs lie within this many binary orders of one.
const ORDERS: i64 = 6;
/// In ULPs.
const MEASURING_ERROR: f64 = 0.001;
const MAX_VALUES: usize = 4;
const QUANTILES: usize = 20;

pub struct Estimate {
    pub accuracy: Accuracy,
    /// The most by which the target's error exceeds the source's on one sample, and that sample.
    pub loss: (f64, Assignment),
}

/// The floats that are observed and that a rewrite changes, or failing those the rewritten values.
fn measured<'t>(obligation: &Obligation<'t>, rewrites: &[&Rewrite<'t>]) -> Vec<[Term<'t>; 3]> {
    let roots = rewrites.iter().map(|rewrite| rewrite.root.value).collect();
    let compared = obligation.parts.iter().filter_map(|part| part.compared);
    let observed =
        compared.map(|it| [it.source.value, it.target.value, it.source.poison | obligation.source.undefined]);
    let rewritten = rewrites.iter().rev().map(|it| [it.root.value, it.replacement, it.root.excused]);
    let pick = |values: &mut dyn Iterator<Item = [Term<'t>; 3]>| -> Vec<_> {
        values
            .filter(|[value, ..]| value.is_float() && depends_on(*value, &roots))
            .unique()
            .take(MAX_VALUES)
            .collect()
    };
    Some(pick(&mut { observed }))
        .filter(|values| !values.is_empty())
        .unwrap_or_else(|| pick(&mut { rewritten }))
}

/// Both sides' errors. `None` unless the source matters there and every value is in the normal range or zero.
fn errors<'t>(
    [source, target, excused]: [Term<'t>; 3],
    run: &mut Evaluator<'_>,
    reference: &mut Reference<'_, 't>,
) -> Option<[f64; 2]> {
    let format = source.format();
    let mut computed = |side| {
        let bits = u128::try_from(run.value(side)).ok()?;
        Dyadic::of_float(format, bits).filter(|_| format.class(bits).meets(Class::NORMAL | Class::ZERO))
    };
    let results = [computed(source)?, computed(target)?];
    let exact = (!run.holds(excused)).then(|| reference.real(source))??.number;
    let order = if exact.is_zero() { i64::MIN / 2 } else { exact.order() };
    let unit = (order - i64::from(format.precision())).max(format.least_exponent());
    Some(results.map(|result| to_f64(&distance(&result, &exact).scaled(-unit))))
}

pub struct Excess<'t> {
    /// Of the instruction that has the bound.
    pub name: &'t str,
    pub error: f64,
    pub bound: f64,
    pub point: Assignment,
}

/// A sample on which the target is further from an observed result than `!fpmath` allows, where nothing else lets
/// that result vary.
pub fn excess<'t>(obligation: &Obligation<'t>, graph: &Graph<'t>, budget: &Budget) -> Option<Excess<'t>> {
    let mut sampler = Sampler::new(obligation);
    obligation.parts.iter().find_map(|part| {
        let Compared { source, target, .. } = part.compared.filter(|it| it.source.value.is_float())?;
        let node = graph.source.iter().find(|node| node.value == source.value)?;
        let is_rounded_once =
            part.fault != Fault::NanBits && matches!(core(source.value).op(), Op::Rounded(..));
        let bound = error_bound(node.instruction).filter(|_| is_rounded_once)?.max(0.5);
        // Another libm might keep within the bound.
        if !applications([target.value]).is_empty() {
            return None;
        }
        let (operation, inside) = (core(source.value), reachable([source.value]));
        let is_alone = graph.source.iter().filter(|it| inside.binary_search(&it.value).is_ok()).all(|it| {
            it.permissions().is_empty()
                || std::ptr::eq(it.instruction, node.instruction)
                    && !it.instruction.fast_math.intersects(FastMath::REWRITE)
        });
        let points = (0..SAMPLES[0]).take_while(|_| is_alone && !budget.is_spent());
        points.map(|_| sampler.draw(Spread::Orders(ORDERS))).find_map(|point| {
            // The bound is about this one operation, on its operands as they were rounded.
            let reference = Reference::new(&point, precision_for(graph.widest));
            let mut reference = reference.running(operation.operands().to_vec());
            let values = [source.value, target.value, node.excused];
            let [_, error] = errors(values, &mut Evaluator::new(&point), &mut reference)?;
            let is_shown = error > bound + MEASURING_ERROR
                && fails(&obligation.with_parts(vec![*part]), &point, Some(budget));
            is_shown.then_some(Excess { name: &node.instruction.name, error, bound, point })
        })
    })
}

/// `None` if no sample gives both sides a finite value.
pub fn estimate<'t>(
    obligation: &Obligation<'t>,
    graph: &Graph<'t>,
    rewrites: &[&Rewrite<'t>],
    function: &Function,
    budget: &Budget,
) -> Option<Estimate> {
    let values = measured(obligation, rewrites);
    let is_slow = precision_for(graph.widest) > QUICK_PRECISION
        && reachable(values.iter().map(|[source, ..]| *source))
            .iter()
            .any(|it| it.transcendental().is_some());
    let wanted = SAMPLES[usize::from(is_slow)];
    let (mut sampler, mut samples) = (Sampler::new(obligation), Vec::new());
    for _ in 0..TRIES * wanted {
        if samples.len() >= wanted || budget.is_spent() {
            break;
        }
        let point = sampler.draw(Spread::Orders(ORDERS));
        let (mut run, mut reference) =
            (Evaluator::new(&point), Reference::new(&point, precision_for(graph.widest)));
        let measured = values.iter().filter_map(|&value| errors(value, &mut run, &mut reference));
        samples.extend(measured.map(|errors| (errors, point.clone())));
    }
    let losses = samples.iter().map(|([source, target], point)| (target - source, point));
    let (loss, point) = losses.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let summary = |side: usize| {
        let sorted = samples.iter().sorted_by(|a, b| a.0[side].total_cmp(&b.0[side])).collect_vec();
        let at = |fraction: f64| sorted[((sorted.len() - 1) as f64 * fraction).round() as usize];
        Errors {
            median: at(0.5).0[side],
            p99: at(0.99).0[side],
            worst: at(1.0).0[side],
            worst_input: inputs(obligation, function, &mut Evaluator::new(&at(1.0).1)),
            quantiles: (0..=QUANTILES).map(|step| at(step as f64 / QUANTILES as f64).0[side]).collect(),
        }
    };
    let accuracy = Accuracy { samples: samples.len(), source: summary(0), target: summary(1) };
    Some(Estimate { accuracy, loss: (loss, point.clone()) })
}
