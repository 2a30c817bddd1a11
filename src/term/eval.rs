//! The concrete evaluator: the definition of every operation, independent of the rules and the solver.

use std::hash::BuildHasher;

use dashu_base::BitTest;
use dashu_int::IBig;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::soft::{self, small};
use super::{Bits, FunctionId, Op, Sort, Term, TermId, all_ones, signed, wrap};

/// Values for variables and unknown functions.
#[derive(Clone, Debug, Default)]
pub struct Assignment {
    /// A variable that is missing is zero. Any other term that is present has this value, not its own.
    values: FxHashMap<TermId, Bits>,
    /// Points of unknown functions.
    pub points: FxHashMap<(FunctionId, Vec<Bits>), Bits>,
    /// Picks the values, at all other points, of functions that have no reference. With zero, they are zero.
    pub seed: u64,
}

impl Assignment {
    pub fn set(&mut self, term: Term<'_>, bits: Bits) {
        self.values.insert(term.id(), canonical(term.sort(), bits));
    }

    pub fn unset(&mut self, term: Term<'_>) {
        self.values.remove(&term.id());
    }

    pub fn get(&self, term: Term<'_>) -> Option<&Bits> {
        self.values.get(&term.id())
    }

    /// The value of one term.
    pub fn evaluate(&self, term: Term<'_>) -> Bits {
        Evaluator::new(self).value(term)
    }

    pub fn holds(&self, term: Term<'_>) -> bool {
        Evaluator::new(self).holds(term)
    }

    /// The value of an application of an unknown function to these arguments.
    pub fn call(&self, application: Term<'_>, arguments: &[Bits]) -> Bits {
        let Op::Apply(id) = application.op() else { unreachable!("only applications are called") };
        if let Some(value) = self.points.get(&(id, arguments.to_vec())) {
            return value.clone();
        }
        let function = application.terms().function(id);
        let random = || fastrand::Rng::with_seed(FxBuildHasher.hash_one((self.seed, id, arguments)));
        let bits = match function.reference {
            Some(reference) => reference(arguments),
            None if self.seed == 0 => Bits::ZERO,
            None if application.is_unusual() => Bits::from(random().u8(..) == 0),
            None => {
                let mut bytes = vec![0; function.result.width().div_ceil(8) as usize];
                random().fill(&mut bytes);
                Bits::from_le_bytes(&bytes) & all_ones(function.result.width())
            }
        };
        canonical(function.result, bits)
    }
}

/// Evaluates terms under one assignment, each at most once, and only the operands that matter.
pub struct Evaluator<'a> {
    assignment: &'a Assignment,
    known: FxHashMap<TermId, Bits>,
}

impl<'a> Evaluator<'a> {
    pub fn new(assignment: &'a Assignment) -> Self {
        Self { assignment, known: FxHashMap::default() }
    }

    /// Gives a value to a variable that has not been read yet.
    pub fn bind(&mut self, variable: Term<'_>, bits: Bits) {
        self.known.insert(variable.id(), bits);
    }

    /// Whether the evaluation so far has needed this term.
    pub fn has_read(&self, term: Term<'_>) -> bool {
        self.known.contains_key(&term.id())
    }

    pub fn holds(&mut self, term: Term<'_>) -> bool {
        self.value(term).is_one()
    }

    pub fn value(&mut self, term: Term<'_>) -> Bits {
        if let Some(bits) = term.value().or_else(|| self.known.get(&term.id()).cloned()) {
            return bits;
        }
        let bits = self.assignment.get(term).cloned().unwrap_or_else(|| self.compute(term));
        self.known.insert(term.id(), bits.clone());
        bits
    }

    /// What the term's operation gives on its operands, even if the assignment gives the term a value.
    pub fn compute(&mut self, term: Term<'_>) -> Bits {
        crate::work::Unit::Evaluation.spend(1);
        let operands = term.operands();
        match term.op() {
            Op::Var(_) => Bits::ZERO,
            Op::Ite => {
                let taken = if self.holds(operands[0]) { operands[1] } else { operands[2] };
                self.value(taken)
            }
            Op::And if term.sort() == Sort::BOOL => {
                Bits::from(self.holds(operands[0]) && self.holds(operands[1]))
            }
            Op::Or if term.sort() == Sort::BOOL => {
                Bits::from(self.holds(operands[0]) || self.holds(operands[1]))
            }
            Op::Pack if !operands[0].format().is_nan(small(&self.value(operands[0]))) => {
                self.value(operands[0])
            }
            op => {
                let values: SmallVec<[Bits; 3]> =
                    operands.iter().map(|&operand| self.value(operand)).collect();
                match op {
                    Op::Apply(_) => self.assignment.call(term, &values),
                    _ => term.apply_to(&values),
                }
            }
        }
    }
}

impl Term<'_> {
    /// What this term's operation gives on other values of its operands.
    pub fn apply_to(self, values: &[Bits]) -> Bits {
        self.value().unwrap_or_else(|| apply(self.op(), self.sort(), &self.operands(), values))
    }
}

/// Maps every NaN to the one that stands for all.
pub fn canonical(sort: Sort, bits: Bits) -> Bits {
    debug_assert!(bits.bit_len() <= sort.width() as usize);
    match sort {
        Sort::Bits(_) => bits,
        Sort::Float(format) => format.canonical(small(&bits)).into(),
    }
}

/// Applies an operation to values. `operands` gives their sorts.
pub fn apply(op: Op, sort: Sort, operands: &[Term<'_>], values: &[Bits]) -> Bits {
    let width = sort.width();
    let integer = |position: usize| signed(&values[position], operands[position].width());
    let float = |position: usize| small(&values[position]);
    let format = || operands[0].format();
    let sorted = || -> SmallVec<[soft::Operand<'_>; 3]> {
        operands.iter().map(|term| term.sort()).zip(values).collect()
    };
    let shift = || usize::try_from(&values[1]).unwrap_or(usize::MAX).min(width as usize);
    match op {
        Op::Const(_) | Op::Var(_) | Op::Apply(_) => unreachable!("{op:?} is not computed from operands"),
        Op::Ite => values[if values[0].is_one() { 1 } else { 2 }].clone(),
        Op::Eq => (values[0] == values[1]).into(),
        Op::Not => &values[0] ^ all_ones(width),
        Op::And => &values[0] & &values[1],
        Op::Or => &values[0] | &values[1],
        Op::Xor => &values[0] ^ &values[1],
        Op::Add => (&values[0] + &values[1]) & all_ones(width),
        Op::Sub => wrap(integer(0) - integer(1), width),
        Op::Mul => (&values[0] * &values[1]) & all_ones(width),
        Op::UDiv if values[1].is_zero() => all_ones(width),
        Op::SDiv if values[1].is_zero() => {
            wrap(IBig::from(if integer(0) < IBig::ZERO { 1 } else { -1 }), width)
        }
        Op::URem | Op::SRem if values[1].is_zero() => values[0].clone(),
        Op::UDiv => &values[0] / &values[1],
        Op::SDiv => wrap(integer(0) / integer(1), width),
        Op::URem => &values[0] % &values[1],
        Op::SRem => wrap(integer(0) % integer(1), width),
        Op::Shl => (&values[0] << shift()) & all_ones(width),
        Op::LShr => &values[0] >> shift(),
        Op::AShr => wrap(integer(0) >> shift(), width),
        Op::Ult => (values[0] < values[1]).into(),
        Op::Slt => (integer(0) < integer(1)).into(),
        Op::Concat => (&values[0] << operands[1].width() as usize) | &values[1],
        Op::Extract(low) => (&values[0] >> low as usize) & all_ones(width),
        Op::SignExtend => wrap(integer(0), width),
        Op::FromBits => canonical(sort, values[0].clone()),
        Op::Pack if format().is_nan(float(0)) => {
            let fraction = if values[2].is_zero() { format().quiet_bit() } else { float(2) };
            (float(1) << (width - 1) | format().infinity() | fraction).into()
        }
        Op::Pack => values[0].clone(),
        Op::Neg => format().canonical(float(0) ^ format().sign_bit()).into(),
        Op::Abs => format().magnitude(float(0)).into(),
        Op::ZeroSign if format().magnitude(float(0)) == 0 => format().with_sign(0, values[1].is_one()).into(),
        Op::ZeroSign => values[0].clone(),
        Op::Is(class) => class.contains(format().class(float(0))).into(),
        Op::Compare(relation) => relation.contains(format().compare(float(0), float(1))).into(),
        Op::Rounded(arith, rounding) => {
            let Sort::Float(format) = sort else { unreachable!("rounding gives a float") };
            soft::rounded(arith, rounding, format, &sorted()).into()
        }
        Op::Beyond(edge, arith, rounding, format) => {
            soft::beyond(edge, arith, rounding, format, &sorted()).into()
        }
        Op::Rem => soft::remainder(format(), float(0), float(1)).into(),
        Op::Round(rounding) => soft::round_to_integral(format(), float(0), rounding).into(),
        Op::ToInt => soft::to_int(format(), float(0), width),
        Op::Exponent => wrap(soft::exponent(format(), float(0)).into(), width),
    }
}
