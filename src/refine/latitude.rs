//! Two marks leave the result of an instruction open: `reassoc` on a reduction, and `!fpmath`.
//!
//! The semantics takes the lanes in order and rounds correctly all the same, so a theorem says nothing about the other
//! results that such an instruction may give. The source can give those too if it computes the same value with as much
//! latitude and nowhere with less, or if all its operations of that kind have as much.

use rustc_hash::FxHashSet;

use super::Obligation;
use crate::ir::{
    Callee, FastMath, FloatOp, Instruction, Intrinsic, Math, MetadataKind, Operation, Predicated, Reduction,
    Unit,
};
use crate::semantics::{Behaviour, Caveat, Step};
use crate::term::{Arith, Op, Rewriter, Term, reachable};
use crate::verdict::Reason;

/// The error of a correctly rounded result, in ULPs.
const ROUNDING_ERROR: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Latitude {
    /// LangRef, `llvm.vector.reduce.fadd`: the lanes may be taken in any order.
    Order,
    /// LangRef, `fpmath` Metadata: the result may be off by this many ULPs.
    Error(f64),
}

/// The bound of the instruction's `!fpmath`.
pub fn error_bound(instruction: &Instruction) -> Option<f64> {
    let metadata = instruction.metadata.iter().find(|metadata| metadata.kind() == MetadataKind::FpMath)?;
    let bits = metadata.numbers.first().and_then(|bits| u32::try_from(bits).ok());
    Some(bits.map_or(f64::INFINITY, |bits| f32::from_bits(bits).into()))
}

fn is_ordered_kind(instruction: &Instruction) -> bool {
    let Some(Intrinsic::Reduce(kind) | Intrinsic::Predicated(Predicated::Reduce(kind))) =
        instruction.intrinsic()
    else {
        return false;
    };
    matches!(kind, Reduction::FAdd | Reduction::FMul)
}

impl Latitude {
    fn of(instruction: &Instruction) -> impl Iterator<Item = Self> {
        let order =
            Some(Self::Order).filter(|it| is_ordered_kind(instruction) && it.is_granted_by(instruction));
        order.into_iter().chain(error_bound(instruction).filter(|&it| it > ROUNDING_ERROR).map(Self::Error))
    }

    pub fn is_granted_by(self, instruction: &Instruction) -> bool {
        match self {
            Self::Order => instruction.fast_math.contains(FastMath::REASSOC),
            Self::Error(bound) => {
                let is_function =
                    matches!(instruction.operation, Operation::Call(_) | Operation::Float(FloatOp::Div, ..));
                is_function && instruction.fast_math.contains(FastMath::AFN)
                    || error_bound(instruction) >= Some(bound)
            }
        }
    }

    fn caveat(self, name: &str) -> Caveat {
        let message = match self {
            Self::Order => format!("{name} may take its lanes in any order, and the source may fix one"),
            Self::Error(bound) => format!("{name} may be off by {bound} ULPs, and the source may allow less"),
        };
        Caveat::new(Reason::RewriteFlags, message)
    }
}

/// Whether the step calls a function whose body is followed. Its flags say nothing about that body.
pub fn is_followed_call(unit: &Unit, side: &Behaviour<'_>, step: &Step<'_>) -> bool {
    let Operation::Call(call) = &step.instruction.operation else { return false };
    let Callee::Function(name) = &call.callee else { return false };
    let body = unit.functions.get(name).map(|callee| callee.instructions.as_ptr_range());
    body.is_some_and(|body| {
        !body.is_empty() && side.steps.iter().any(|it| body.contains(&std::ptr::from_ref(it.instruction)))
    })
}

/// What a reduction or `llvm.fmuladd` computes on its way to a lane. No step has those values.
pub struct Interior<'t> {
    pub instruction: &'t Instruction,
    pub result: Term<'t>,
    pub partial_results: Vec<Term<'t>>,
    pub operands: Vec<Term<'t>>,
}

/// Where it cannot be told what an operand is, it is taken for a partial result.
pub fn interiors<'t>(unit: &Unit, side: &Behaviour<'t>) -> Vec<Interior<'t>> {
    let is_compound = |step: &&Step<'t>| {
        is_ordered_kind(step.instruction)
            || step.instruction.intrinsic() == Some(Intrinsic::Math(Math::FMulAdd))
    };
    let mut found = Vec::new();
    for Step { instruction, value, .. } in side.steps.iter().filter(is_compound) {
        let owner = std::iter::once(&unit.function)
            .chain(unit.functions.values())
            .find(|it| it.instructions.as_ptr_range().contains(&std::ptr::from_ref(*instruction)));
        let is_input = |step: &&Step<'t>| {
            owner.is_some_and(|it| {
                instruction.inputs().any(|id| std::ptr::eq(it.instruction(id), step.instruction))
            })
        };
        let given: FxHashSet<_> =
            side.steps.iter().filter(is_input).flat_map(|step| &step.value).map(|lane| lane.value).collect();
        for result in value.iter().map(|lane| lane.value).filter(|result| !given.contains(result)) {
            let mut interior =
                Interior { instruction, result, partial_results: Vec::new(), operands: Vec::new() };
            let (mut open, mut seen) = (result.operands().to_vec(), FxHashSet::default());
            while let Some(term) = open.pop() {
                if !term.is_float() || !seen.insert(term) {
                    continue;
                }
                let is_own = matches!(
                    term.op(),
                    Op::Ite | Op::ZeroSign | Op::Rounded(Arith::Add | Arith::Mul | Arith::Fma, _)
                );
                if is_own && !given.contains(&term) {
                    interior.partial_results.push(term);
                    open.extend(term.operands().iter());
                } else {
                    interior.operands.push(term);
                }
            }
            found.push(interior);
        }
    }
    found
}

/// Whether two operations are so alike that a proof could take the one for the other.
fn is_akin(a: Term<'_>, b: Term<'_>) -> bool {
    match (a.op(), b.op()) {
        (Op::Rounded(Arith::Add | Arith::Mul, _), Op::Rounded(Arith::Fma, _) | Op::Ite) => true,
        (Op::Rounded(own, _), Op::Rounded(theirs, _)) => own == theirs,
        (own, theirs) => own == theirs,
    }
}

/// The caveat for the first instruction of the target that may give a result that the source cannot.
///
/// `adopt` puts each imprecise rewrite into a value of the source, and `is_excused` says whether one of those brings
/// the instruction with it.
pub fn gained_latitude<'t>(
    source: &Unit,
    obligation: &Obligation<'t>,
    mut adopt: impl FnMut(Term<'t>) -> Term<'t>,
    is_excused: impl Fn(&Instruction, Latitude) -> bool,
) -> Option<Caveat> {
    let latitudes = |step: &'t Step<'t>| Latitude::of(step.instruction).map(move |latitude| (step, latitude));
    let mut open = obligation.target.steps.iter().flat_map(latitudes).peekable();
    open.peek()?;
    // Each side has its own choices for the signs of zeros, and no latitude depends on a sign.
    let mut rewriter = Rewriter::default();
    let mut plain = |term: Term<'t>| {
        let term = rewriter.rewrite_with(term, &mut |it| it.of(Op::ZeroSign).map_or(it, |[value]| value));
        let term = term.simplified();
        term.of(Op::Neg).map_or(term, |[magnitude]| magnitude)
    };
    let computes = |step: &&Step<'t>| {
        matches!(step.instruction.operation, Operation::Float(..) | Operation::Call(_))
            && step.instruction.intrinsic() != Some(Intrinsic::ArithmeticFence)
            && !is_followed_call(source, obligation.source, step)
            || error_bound(step.instruction).is_some()
    };
    let steps = obligation.source.steps.iter().filter(computes);
    let results = steps.flat_map(|step| step.value.iter().map(|lane| (step.instruction, lane.value)));
    let partial_results = interiors(source, obligation.source)
        .into_iter()
        .flat_map(|it| it.partial_results.into_iter().map(move |value| (it.instruction, value)));
    let mut computed = Vec::new();
    for (instruction, value) in results.chain(partial_results).filter(|(_, value)| value.is_float()) {
        computed.extend([value, adopt(value)].map(|value| (instruction, plain(value))));
    }
    let fences = obligation
        .source
        .steps
        .iter()
        .filter(|it| it.instruction.intrinsic() == Some(Intrinsic::ArithmeticFence));
    let fenced = fences.flat_map(|it| &it.value).filter(|lane| lane.value.is_float());
    let fenced: FxHashSet<_> =
        fenced.flat_map(|lane| [lane.value, adopt(lane.value)]).map(&mut plain).collect();
    let (step, latitude) = open.find(|&(step, latitude)| {
        let floats = step
            .value
            .iter()
            .filter(|lane| !lane.poison.is_true())
            .map(|lane| lane.value)
            .filter(|it| it.is_float());
        !floats.map(&mut plain).all(|value| {
            // A fence keeps what is inside it from being taken in another order.
            let is_fenced = |it: &Term<'t>| *it != value && fenced.contains(it) && !it.operands().is_empty();
            if latitude == Latitude::Order && reachable([value]).iter().any(is_fenced) {
                return false;
            }
            // Whether all the source's operations that pass the test have the latitude, if any does pass.
            let all_grant = |test: &dyn Fn(Term<'t>) -> bool| {
                let found = computed.iter().filter(|&&(_, theirs)| test(theirs));
                found.map(|(instruction, _)| latitude.is_granted_by(instruction)).reduce(|a, b| a && b)
            };
            all_grant(&|theirs| theirs == value).unwrap_or_else(|| {
                is_excused(step.instruction, latitude)
                    || all_grant(&|theirs| is_akin(value, theirs)).unwrap_or(false)
            })
        })
    })?;
    Some(latitude.caveat(&step.instruction.name))
}
