//! What it means for the target to refine the source, as formulas.

use crate::semantics::effects::{self, Subject};
use crate::semantics::{Behaviour, Caveat, Direction, Exceptions, Lane, NanMode, Release, Scope, World};
use crate::term::Term;

/// A way in which the target can go wrong, from the gravest to the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    Undefined,
    /// Its calls, or their arguments, are not the source's.
    Call,
    Poison,
    Value,
    Memory,
    /// It fails to raise this status flag.
    LostException(usize),
    NewException(usize),
    /// It may write `errno` where the source cannot.
    Errno,
    NanBits,
    /// Its undef result takes two values, where the source's cannot.
    Undef,
    /// Not known to be a fault: this condition of [`effects::Comparison`] fails.
    Unproved(usize),
    /// Not a fault of the target: a run leaves what is modelled.
    Gap,
}

impl Fault {
    /// The `reason` of the verdict.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Undefined => "ub",
            Self::Poison => "poison",
            Self::Value | Self::Undef => "value",
            Self::LostException(_) | Self::NewException(_) => "exception",
            Self::Call | Self::Errno => "call",
            Self::Memory => "memory",
            Self::NanBits => "nan-bits",
            Self::Unproved(_) | Self::Gap => "gap",
        }
    }
}

/// The scalars that a part compares.
#[derive(Clone, Copy, Debug)]
pub struct Compared<'t> {
    /// Which lane of the result they are. The observations of the effects are numbered after those.
    pub position: usize,
    pub source: Lane<'t>,
    pub target: Lane<'t>,
}

/// One conjunct of the obligation.
#[derive(Clone, Copy, Debug)]
pub struct Part<'t> {
    pub fault: Fault,
    /// True unless the target has that fault.
    pub holds: Term<'t>,
    pub compared: Option<Compared<'t>>,
}

/// For all inputs and choices of the target, some choices of the source must make every part hold.
pub struct Obligation<'t> {
    pub world: &'t World<'t>,
    pub source: &'t Behaviour<'t>,
    pub target: &'t Behaviour<'t>,
    pub parts: Vec<Part<'t>>,
}

impl<'t> Obligation<'t> {
    /// Refinement on the runs that stay within the model.
    pub fn refinement(world: &'t World<'t>, source: &'t Behaviour<'t>, target: &'t Behaviour<'t>) -> Self {
        let mut obligation = Self { world, source, target, parts: Vec::new() };
        obligation.require(Fault::Undefined, !target.undefined, None);
        obligation.require_effects();
        for (position, (&source, &target)) in source.result.iter().zip(&target.result).enumerate() {
            obligation.require_lane(Compared { position, source, target }, obligation.source.returns, None);
        }
        for (position, (&source, &again)) in source.result_again.iter().zip(&target.result_again).enumerate()
        {
            if again != target.result[position] {
                obligation.require_lane(
                    Compared { position, source, target: again },
                    obligation.source.returns,
                    Some(Fault::Undef),
                );
            }
        }
        obligation.require_exceptions(source.returns, source.exceptions, target.exceptions);
        obligation.require(Fault::Errno, target.errno.implies(source.errno), None);
        obligation.excuse(source.undefined | obligation.in_gap());
        obligation
    }

    /// The claim that `formula` holds for some choices of the source.
    pub fn claim(world: &'t World<'t>, source: &'t Behaviour<'t>, formula: Term<'t>) -> Self {
        Self {
            world,
            source,
            target: source,
            parts: vec![Part { fault: Fault::Value, holds: formula, compared: None }],
        }
    }

    pub fn in_gap(&self) -> Term<'t> {
        self.world.terms.any(self.gaps().map(|(when, _)| when))
    }

    pub fn approximations(&self) -> impl Iterator<Item = &'t crate::semantics::Approximation<'t>> + use<'t> {
        self.source.approximations.iter().chain(&self.target.approximations)
    }

    pub fn gaps(&self) -> impl Iterator<Item = (Term<'t>, &'t Caveat)> + use<'t> {
        self.approximations().filter_map(|it| {
            if let Direction::Both(caveat) = &it.direction { Some((it.when, caveat)) } else { None }
        })
    }

    pub fn assumes(&self) -> impl Iterator<Item = String> + use<'t> {
        self.approximations().filter_map(|it| {
            if let Direction::Assumed(what) = &it.direction {
                Some(crate::report::spelling::assumption(what))
            } else {
                None
            }
        })
    }

    /// Also demands that no run leaves the model.
    pub fn require_no_gap(&mut self) {
        self.require(Fault::Gap, self.source.undefined | !self.in_gap(), None);
    }

    /// Allows the target anything on the runs that an instruction has put in doubt. Says whether that leaves others.
    ///
    /// What refutes the result refutes the original, but a proof of it says nothing.
    pub fn excuse_doubts(&mut self) -> bool {
        let doubts = self.approximations();
        let doubted = self.world.terms.any(
            doubts
                .filter(|doubt| matches!(doubt.direction, Direction::Over(Scope::Everything, _)))
                .map(|doubt| doubt.when),
        );
        self.excuse(doubted);
        !doubted.is_false() && !doubted.is_true()
    }

    fn excuse(&mut self, when: Term<'t>) {
        self.parts.iter_mut().for_each(|part| part.holds = when | part.holds);
    }

    fn require(&mut self, fault: Fault, holds: Term<'t>, compared: Option<Compared<'t>>) {
        if !holds.is_true() {
            self.parts.push(Part { fault, holds, compared });
        }
    }

    fn require_lane(&mut self, compared: Compared<'t>, when: Term<'t>, fault: Option<Fault>) {
        let Compared { source, target, .. } = compared;
        let free = !when | source.poison;
        let mut require =
            |own: Fault, holds| self.require(fault.unwrap_or(own), free | holds, Some(compared));
        require(Fault::Poison, !target.poison);
        require(Fault::Value, source.value.same(target.value));
        let reading = self.world.reading;
        if reading.nan == NanMode::Exact && reading.release != Release::Llvm37 {
            let fault = fault.filter(|&fault| fault == Fault::Undef).unwrap_or(Fault::NanBits);
            self.require(fault, free | source.same_nan_bits(target), Some(compared));
        }
    }

    fn require_effects(&mut self) {
        let comparison = effects::compare(self.world, self.source, self.target);
        comparison.sequence.iter().for_each(|demand| self.require(Fault::Call, demand.holds, None));
        for (seen, position) in comparison.observations.iter().zip(self.source.result.len()..) {
            let fault = if let Subject::Memory(..) = seen.subject { Fault::Memory } else { Fault::Call };
            self.require_lane(
                Compared { position, source: seen.source, target: seen.target },
                seen.when,
                Some(fault),
            );
        }
        for &(when, source, target) in &comparison.flags {
            self.require_exceptions(when, source, target);
        }
        for (position, condition) in comparison.approximations.iter().enumerate() {
            self.require(Fault::Unproved(position), !condition.when, None);
        }
    }

    fn require_exceptions(&mut self, when: Term<'t>, source: Exceptions<'t>, target: Exceptions<'t>) {
        let Exceptions { observed, ignored, .. } = self.source.exceptions;
        for flag in (0..source.certain.len()).filter(|_| observed) {
            self.require(
                Fault::LostException(flag),
                (when & source.certain[flag]).implies(target.certain[flag]),
                None,
            );
            if !ignored {
                self.require(
                    Fault::NewException(flag),
                    (when & target.possible[flag]).implies(source.possible[flag]),
                    None,
                );
            }
        }
    }

    /// The conjunction of the parts for this fault and all graver ones.
    pub fn up_to(&self, fault: Fault) -> Term<'t> {
        self.world.terms.all(self.parts.iter().filter(|part| part.fault <= fault).map(|part| part.holds))
    }
}
