//! The values that the two sides compute, and which of them look equal on samples.
//!
//! Looking equal only proposes a proof, and says which instructions belong to a rewrite.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::precise::{Precise, QUICK_PRECISION, Reference, to_f64};
use super::samples::{Sampler, Spread};
use super::value::is_rounding;
use crate::ir::{FastMath, Instruction, Intrinsic, MetadataKind, Operation, Unit};
use crate::refine::{Fault, Interior, Obligation, interiors, is_followed_call};
use crate::semantics::{Behaviour, Freedom, Step};
use crate::term::{Assignment, Evaluator, Format, Op, Rewriter, Term, reachable};

const SAMPLES: usize = 8;
/// A pair with more floating-point values than this is not searched for rewrites.
const MAX_NODES: usize = 3000;

/// One lane of one instruction's result: a float, or the outcome of comparing floats.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub value: Term<'t>,
    pub instruction: &'t Instruction,
    pub poison: Term<'t>,
    /// Where its value does not matter.
    pub excused: Term<'t>,
}

impl Node<'_> {
    /// The rewrite flags that it carries. `!fpmath` permits what `afn` does.
    pub fn permissions(&self) -> FastMath {
        permissions(self.instruction)
    }

    /// Whether the other, which has the same value, computes it anew under other rewrite flags.
    fn clashes_with(&self, other: &Self) -> bool {
        // A call and an instruction, or an intrinsic and a function of libm, can be two spellings of one operation.
        let [own, theirs] = [self, other].map(|node| std::mem::discriminant(&node.instruction.operation));
        let both_compute = own == theirs && self.is_fence() == other.is_fence()
            || self.is_arithmetic() && other.is_arithmetic();
        both_compute && self.permissions() != other.permissions()
    }

    fn is_arithmetic(&self) -> bool {
        matches!(self.instruction.operation, Operation::Float(..) | Operation::Call(_)) && !self.is_fence()
    }

    /// Whether it is `llvm.arithmetic.fence`, which no rewrite may cross.
    pub fn is_fence(&self) -> bool {
        self.instruction.intrinsic() == Some(Intrinsic::ArithmeticFence)
    }
}

/// Those of the function, and of all that it calls.
pub fn instructions(unit: &Unit) -> impl Iterator<Item = &Instruction> {
    unit.functions.values().chain([&unit.function]).flat_map(|function| &function.instructions)
}

pub fn has_fpmath(instruction: &Instruction) -> bool {
    instruction.has_metadata(MetadataKind::FpMath)
}

pub fn permissions(instruction: &Instruction) -> FastMath {
    instruction.fast_math & FastMath::REWRITE
        | if has_fpmath(instruction) { FastMath::AFN } else { FastMath::NONE }
}

/// A value at one point, if it is a number: whether it is negative, and the logarithm of its magnitude.
type Sample = Option<(bool, f64)>;
type Print = [Sample; SAMPLES];

pub struct Graph<'t> {
    /// Those that can be observed, in the order of execution.
    pub source: Vec<Node<'t>>,
    pub target: Vec<Node<'t>>,
    /// What a node of the source can have become: the target's nodes, the inputs and the constants.
    pub candidates: Vec<Term<'t>>,
    /// All that the target computes.
    pub in_target: FxHashSet<Term<'t>>,
    /// For each optional flush of a subnormal, the value unflushed.
    pub unflushed: FxHashMap<Term<'t>, Term<'t>>,
    pub widest: Format,
    pub narrowest: Format,
    /// Of the source.
    interiors: Vec<Interior<'t>>,
    prints: FxHashMap<Term<'t>, Print>,
    points: Vec<Assignment>,
}

fn nodes<'t>(
    behaviour: &Behaviour<'t>,
    counts: impl Fn(&Step<'t>) -> bool,
    observed: &FxHashSet<Term<'t>>,
) -> Vec<Node<'t>> {
    let lanes = behaviour
        .steps
        .iter()
        .filter(|step| counts(step))
        .flat_map(|step| step.value.iter().map(move |lane| (step, lane)));
    let mut nodes: Vec<Node<'t>> = lanes
        .filter(|(step, lane)| {
            lane.value.is_float() || matches!(step.instruction.operation, Operation::FCmp(..))
        })
        .filter(|(_, lane)| observed.contains(&lane.value))
        .map(|(step, lane)| Node {
            value: lane.value,
            instruction: step.instruction,
            poison: lane.poison,
            excused: lane.poison | !step.reached | behaviour.undefined,
        })
        .collect();
    // Equal computations are one term, and a rewrite replaces it wherever it stands.
    let mut excuses: FxHashMap<Term<'t>, Term<'t>> = FxHashMap::default();
    for node in &nodes {
        excuses.entry(node.value).and_modify(|all| *all &= node.excused).or_insert(node.excused);
    }
    nodes.iter_mut().for_each(|node| node.excused = excuses[&node.value]);
    nodes
}

impl<'t> Graph<'t> {
    /// `unit` is the source. `None` if the graph would be too large.
    pub fn new(unit: &Unit, obligation: &Obligation<'t>) -> Option<Self> {
        let all = reachable([obligation.up_to(Fault::Gap)]);
        let observed: FxHashSet<Term<'t>> = all.iter().copied().collect();
        let source =
            nodes(obligation.source, |step| !is_followed_call(unit, obligation.source, step), &observed);
        let target = nodes(obligation.target, |_| true, &observed);
        if source.len() + target.len() > MAX_NODES {
            return None;
        }
        let floats = || all.iter().copied().filter(|term| term.is_float());
        let leaves = floats().filter(|term| term.is_constant() || term.op() == Op::FromBits);
        let truths = [false, true].map(|truth| obligation.world.terms.boolean(truth));
        let candidates: Vec<_> =
            target.iter().rev().map(|node| node.value).chain(leaves).chain(truths).collect();
        let formats = || floats().map(Term::format);
        let mut sampler = Sampler::new(obligation);
        let spreads =
            (0..SAMPLES).map(|sample| if sample < 4 { Spread::Orders(1) } else { Spread::Orders(3) });
        let mut graph = Self {
            in_target: reachable(candidates.iter().copied()).into_iter().collect(),
            unflushed: unflushed(obligation, &all),
            widest: formats().max_by_key(|format| format.precision()).unwrap_or(Format::Single),
            narrowest: formats().min_by_key(|format| format.precision()).unwrap_or(Format::Single),
            interiors: interiors(unit, obligation.source),
            prints: FxHashMap::default(),
            points: spreads.map(|spread| sampler.draw(spread)).collect(),
            source,
            target,
            candidates,
        };
        let printed: Vec<_> = floats()
            .chain(graph.candidates.iter().copied())
            .chain(graph.source.iter().map(|it| it.value))
            .collect();
        graph.take_prints(&printed);
        Some(graph)
    }

    /// The values that the source computes twice, under different rewrite flags. Each is a single term.
    pub fn ambiguous(&self) -> FxHashSet<Term<'t>> {
        let by_value = self.source.iter().into_group_map_by(|node| node.value);
        let clash = |nodes: &[&Node<'t>]| nodes.iter().array_combinations().any(|[a, b]| a.clashes_with(b));
        let inside = self.interiors.iter().flat_map(|interior| {
            let differs = |node: &&Node<'t>| node.permissions() != permissions(interior.instruction);
            let is_twin = move |value: &&Term<'t>| {
                self.source.iter().filter(differs).any(|node| node.value == **value && node.is_arithmetic())
            };
            interior.partial_results.iter().filter(is_twin).copied()
        });
        by_value.into_iter().filter(|(_, nodes)| clash(nodes)).map(|(value, _)| value).chain(inside).collect()
    }

    /// Whether the term reads any of these results of the source. A partial result of an instruction that has no rewrite
    /// flag is not the result of another instruction, though it may be the same term.
    pub fn reads(&self, term: Term<'t>, results: &FxHashSet<Term<'t>>) -> bool {
        let is_sealed = |it: &&Interior<'t>| {
            let mut makers =
                self.source.iter().filter(|node| node.value == it.result && node.is_arithmetic());
            permissions(it.instruction).is_empty()
                && makers.all(|node| std::ptr::eq(node.instruction, it.instruction))
        };
        let sealed: FxHashMap<_, _> =
            self.interiors.iter().filter(is_sealed).map(|it| (it.result, &it.operands)).collect();
        let (mut open, mut seen) = (vec![term], FxHashSet::default());
        while let Some(term) = open.pop() {
            if results.contains(&term) {
                return true;
            }
            if seen.insert(term) {
                open.extend(sealed.get(&term).map_or_else(|| term.operands().to_vec(), |it| it.to_vec()));
            }
        }
        false
    }

    fn take_prints(&mut self, terms: &[Term<'t>]) {
        for (sample, point) in self.points.iter().enumerate() {
            let mut reference = Reference::new(point, QUICK_PRECISION);
            for &term in terms {
                self.prints.entry(term).or_default()[sample] = match reference.value(term) {
                    Some(Precise::Real(real)) => {
                        let order = real.number.order();
                        let mantissa = to_f64(&real.number.scaled(-order));
                        Some((mantissa < 0.0, mantissa.abs().log2() + order as f64))
                    }
                    Some(Precise::Bits(truth)) => Some((truth.is_zero(), 0.0)),
                    _ => None,
                };
            }
        }
    }

    fn print(&self, term: Term<'t>) -> Print {
        self.prints.get(&term).copied().unwrap_or_default()
    }

    /// Whether each sample of `print` is matched by `term`, with the sign changed or not.
    fn fits(&self, print: &Print, term: Term<'t>, negated: bool) -> bool {
        let tolerance = if self.narrowest.precision() < 16 { 1.0 / 8.0 } else { 1.0 / 256.0 };
        let matches = |(own, theirs): (&Sample, Sample)| match (*own, theirs) {
            (Some((a, x)), Some((b, y))) => {
                x == y && x.is_infinite() || (a != b) == negated && (x - y).abs() < tolerance
            }
            (own, _) => own.is_none(),
        };
        print.iter().any(Option::is_some) && print.iter().zip(self.print(term)).all(matches)
    }

    /// Whether the two floats look equal but for their sign.
    pub fn look_alike(&self, a: Term<'t>, b: Term<'t>) -> bool {
        let fits = |a, b| [false, true].into_iter().any(|negated| self.fits(&self.print(a), b, negated));
        a == b || fits(a, b) || fits(b, a)
    }

    /// Whether the one looks like the reciprocal of the other, but for the sign.
    pub fn look_reciprocal(&self, a: Term<'t>, b: Term<'t>) -> bool {
        let inverse = self.print(a).map(|sample| sample.map(|(negative, size)| (negative, -size)));
        [false, true].into_iter().any(|negated| self.fits(&inverse, b, negated))
    }

    /// The candidates that look like the node where it matters, each with whether it is the negation.
    pub fn partners(&self, node: Node<'t>) -> Vec<(Term<'t>, bool)> {
        let mut print = self.print(node.value);
        for (sample, point) in print.iter_mut().zip(&self.points) {
            sample.take_if(|_| Evaluator::new(point).holds(node.excused));
        }
        let like = self.candidates.iter().copied().filter(|it| it.is_float() == node.value.is_float());
        let signed = like.flat_map(|candidate| [(candidate, false), (candidate, true)]);
        let mut partners: Vec<_> = signed.filter(|&(it, negated)| self.fits(&print, it, negated)).collect();
        partners.sort_by_key(|&(it, negated)| (it.sort() != node.value.sort(), negated));
        partners
    }

    /// What `root` is made of, down to the values that `other` is made of too.
    pub fn region(&self, root: Term<'t>, other: Term<'t>) -> FxHashSet<Term<'t>> {
        let theirs: Vec<_> = reachable([other]).into_iter().filter(|term| term.is_float()).collect();
        let (mut region, mut open) = (FxHashSet::default(), vec![root]);
        while let Some(term) = open.pop() {
            let is_kept = term.is_float()
                && (theirs.binary_search(&term).is_ok()
                    || !self.look_alike(term, root) && theirs.iter().any(|&it| self.look_alike(term, it)));
            if !is_kept && region.insert(term) {
                open.extend(term.operands().iter());
            }
        }
        region
    }
}

/// Whether any operation that the term is made of rounds.
pub fn involves_rounding(term: Term<'_>) -> bool {
    reachable([term]).into_iter().any(is_rounding)
}

fn unflushed<'t>(obligation: &Obligation<'t>, terms: &[Term<'t>]) -> FxHashMap<Term<'t>, Term<'t>> {
    let choices = obligation.source.choices.iter().chain(&obligation.target.choices);
    let flushes: FxHashSet<_> = choices
        .filter(|it| it.freedom == Freedom::Variant && it.subjects.len() == 2)
        .map(|it| it.variable)
        .collect();
    let flush = |term: &Term<'t>| {
        let [choice, _, value] = term.of(Op::Ite)?;
        flushes.contains(&choice).then_some((*term, value))
    };
    terms.iter().filter_map(flush).collect()
}

/// Whether the term is made of any of the others.
pub fn depends_on<'t>(term: Term<'t>, others: &FxHashSet<Term<'t>>) -> bool {
    reachable([term]).iter().any(|part| others.contains(part))
}

/// The term with the zeros' signs left as they are, wherever one of these choices could change them.
pub fn without_flips<'t>(term: Term<'t>, choices: &FxHashSet<Term<'t>>) -> Term<'t> {
    Rewriter::default().rewrite_with(term, &mut |part| match part.of(Op::ZeroSign) {
        Some([value, choice]) if choices.contains(&choice) => value,
        _ => part,
    })
}
