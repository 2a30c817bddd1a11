//! What it means for the target to refine the source, as formulas.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::semantics::effects::{self, Comparison, Observation, Subject};
use crate::semantics::{
    Approximation, Behaviour, Caveat, Direction, Exceptions, Lane, NanMode, Release, World, has_errno,
};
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
    /// Not known to be a fault: the run is one of this under-approximation.
    Unproved(usize),
    /// Not a fault of the target: a run leaves what is modelled.
    Gap,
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
#[derive(Clone)]
pub struct Obligation<'t> {
    pub world: &'t World<'t>,
    pub source: &'t Behaviour<'t>,
    pub target: &'t Behaviour<'t>,
    pub effects: Rc<Comparison<'t>>,
    pub parts: Vec<Part<'t>>,
}

impl<'t> Obligation<'t> {
    /// Refinement on the runs that stay within the model.
    ///
    /// LangRef, Undefined Behavior: a source that has it permits anything, and a target may have it nowhere else.
    pub fn refinement(world: &'t World<'t>, source: &'t Behaviour<'t>, target: &'t Behaviour<'t>) -> Self {
        let effects = Rc::new(effects::compare(world, source, target));
        let mut obligation = Self { world, source, target, effects, parts: Vec::new() };
        obligation.require(Fault::Undefined, !target.undefined, None);
        obligation.require_effects();
        let result = effects::result_beside(source, target, [&source.result, &target.result]);
        let result_again =
            effects::result_beside(source, target, [&source.result_again, &target.result_again]);
        for (position, (&source, &target)) in source.result.iter().zip(&result).enumerate() {
            obligation.require_lane(Compared { position, source, target }, obligation.source.returns, None);
        }
        for (position, (&source, &again)) in source.result_again.iter().zip(&result_again).enumerate() {
            if target.result_again[position] != target.result[position] {
                obligation.require_lane(
                    Compared { position, source, target: again },
                    obligation.source.returns,
                    Some(Fault::Undef),
                );
            }
        }
        obligation.require_exceptions(
            source.returns | source.effects.trace.unwinds(),
            source.exceptions,
            target.exceptions,
        );
        // Where `errno` is a variable, it has been compared with the rest of memory.
        if !has_errno(source.effects.unit) {
            obligation.require(Fault::Errno, target.errno.implies(source.errno), None);
        }
        let excused = source.undefined | obligation.in_gap();
        let impossible = world.terms.any(obligation.effects.impossible.iter().copied());
        obligation.parts.iter_mut().for_each(|part| part.holds = impossible | (excused | part.holds));
        obligation
    }

    /// The claim that `formula` holds for some choices of the source.
    pub fn claim(world: &'t World<'t>, source: &'t Behaviour<'t>, formula: Term<'t>) -> Self {
        Self {
            world,
            source,
            target: source,
            effects: Rc::default(),
            parts: vec![Part { fault: Fault::Value, holds: formula, compared: None }],
        }
    }

    pub fn with_parts(&self, parts: Vec<Part<'t>>) -> Self {
        Self { parts, effects: Rc::clone(&self.effects), ..*self }
    }

    pub fn source_choices(&self) -> FxHashSet<Term<'t>> {
        self.source.choices.iter().map(|choice| choice.variable).collect()
    }

    /// The observation that a part compares, if it is about one.
    pub fn observation(&self, part: &Part<'t>) -> Option<&Observation<'t>> {
        self.effects.observations.get(part.compared?.position.checked_sub(self.source.result.len())?)
    }

    pub fn approximations(&self) -> impl Iterator<Item = &Approximation<'t>> {
        [&self.source.approximations, &self.target.approximations, &self.effects.approximations]
            .into_iter()
            .flatten()
    }

    /// The runs that a proof must rule out although they are no counterexamples.
    pub fn under_approximations(&self) -> impl Iterator<Item = (Term<'t>, &Caveat)> {
        self.approximations().filter_map(|it| match &it.direction {
            Direction::Under(caveat) => Some((it.when, caveat)),
            _ => None,
        })
    }

    /// The runs that leave the model.
    pub fn gaps(&self) -> impl Iterator<Item = (Term<'t>, &Caveat)> {
        self.approximations().filter_map(|it| match &it.direction {
            Direction::Both(caveat) => Some((it.when, caveat)),
            _ => None,
        })
    }

    pub fn in_gap(&self) -> Term<'t> {
        self.world.terms.any(self.gaps().map(|(when, _)| when))
    }

    /// This, and that no run leaves the model.
    pub fn within_model(&self) -> Self {
        let mut obligation = self.clone();
        obligation.require(Fault::Gap, self.source.undefined | !self.in_gap(), None);
        obligation
    }

    fn require(&mut self, fault: Fault, holds: Term<'t>, compared: Option<Compared<'t>>) {
        if !holds.is_true() {
            self.parts.push(Part { fault, holds, compared });
        }
    }

    /// LangRef, Poison Values: poison may be replaced by any value, and nothing else by poison.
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
        let comparison = Rc::clone(&self.effects);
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
        let unproved: Vec<Term<'t>> = self.under_approximations().map(|(when, _)| when).collect();
        for (position, when) in unproved.into_iter().enumerate() {
            self.require(Fault::Unproved(position), !when, None);
        }
    }

    /// LangRef, Constrained Floating-Point Intrinsics: `fpexcept.strict` keeps every exception, and only
    /// `fpexcept.ignore` admits new ones.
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
