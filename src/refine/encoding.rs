//! Encodes both sides of a pair in one environment, and accepts the theorem that they agree there.

use std::collections::BTreeSet;

use super::partial::{Partial, Subject};
use super::signature::{self, Mismatch};
use super::{Obligation, Proof, Theorem, gained_latitude};
use crate::ir::{AttributeKind, AttributeList, Unit};
use crate::semantics::{self, Behaviour, Caveat, Direction, Environment, Freedom, Reading, Side, World};
use crate::term::Terms;
use crate::verdict::{Assumption, Reason};

/// A source and a target that can stand in for each other, and the rules by which they are read.
#[derive(Clone, Copy)]
pub struct Pair<'u> {
    source: &'u Unit,
    target: &'u Unit,
    reading: Reading,
}

impl<'u> Pair<'u> {
    pub fn new(source: &'u Unit, target: &'u Unit, reading: Reading) -> Result<Self, Mismatch> {
        signature::mismatch(source, target).map_or(Ok(Self { source, target, reading }), Err)
    }

    pub fn sides(&self) -> [&'u Unit; 2] {
        [self.source, self.target]
    }

    pub fn reading(&self) -> Reading {
        self.reading
    }

    pub fn read_as(self, reading: Reading) -> Self {
        Self { reading, ..self }
    }

    pub fn subject(&self) -> Subject {
        Subject::of(self.source, self.target)
    }

    /// What `judge` makes of the pair in one environment, with each loop followed round `unroll` times.
    pub fn encode<R>(
        &self,
        environment: &Environment,
        unroll: usize,
        judge: impl for<'t> FnOnce(&Encoding<'t>) -> R,
    ) -> semantics::Result<R> {
        let [source, target] = semantics::with_errno(self.sides());
        let terms = Terms::new();
        let mut world = World::new(&terms, &self.source.function, self.reading, environment.clone())?;
        world.unroll = unroll;
        world.target = Some(&target.function);
        let mut before = semantics::encode(&world, &source, Side::Source)?;
        let after = semantics::encode(&world, &target, Side::Target)?;
        // LangRef, `strictfp`: such a function that raises nothing may not begin to.
        let is_strict = self.source.function.attributes.function.has(AttributeKind::StrictFp);
        before.exceptions.observed |= is_strict && after.exceptions.observed;
        let obligation = Obligation::refinement(&world, &before, &after);
        Ok(judge(&Encoding { pair: *self, environment, obligation }))
    }
}

pub struct Encoding<'t> {
    pair: Pair<'t>,
    environment: &'t Environment,
    obligation: Obligation<'t>,
}

impl<'t> Encoding<'t> {
    pub fn pair(&self) -> Pair<'t> {
        self.pair
    }

    /// Refinement on the runs that stay within the model.
    pub fn obligation(&self) -> &Obligation<'t> {
        &self.obligation
    }

    /// The environment to check after this one.
    pub fn next_environment(&self) -> Option<Environment> {
        self.obligation.world.environment().next()
    }

    /// A theorem must be about the obligation [`Obligation::within_model`].
    pub fn discharge(&self, theorem: &Theorem<'t>) -> Result<Partial<Proof>, Caveat> {
        if !theorem.proves(&self.obligation.within_model()) {
            return Err(Caveat::new(Reason::Incomplete, "what was proved is not the obligation"));
        }
        if let Some(caveat) = gained_latitude(self.pair.source, &self.obligation, |value| value, |_, _| false)
        {
            return Err(caveat);
        }
        let mut assumes = self.assumptions(theorem);
        let Obligation { source, target, .. } = self.obligation;
        // Two readers of an undef result tell it from a frozen one, but in theory not from every mixture of both.
        let is_undef = |side: &Behaviour<'_>| side.result != side.result_again;
        let freezes = source.choices.iter().any(|it| matches!(it.freedom, Freedom::Any(_)) && !it.volatile);
        assumes.extend(
            (is_undef(source) && is_undef(target) && freezes).then_some(Assumption::UndefIsReadTwice),
        );
        Ok(self.partial(Proof { subject: self.pair.subject(), method: theorem.method(), assumes }))
    }

    /// What the encoding and a theorem about it take on trust.
    pub fn assumptions(&self, theorem: &Theorem<'t>) -> BTreeSet<Assumption> {
        let assumed =
            self.obligation.approximations().filter_map(|approximation| match &approximation.direction {
                Direction::Assumed(assumption) => Some(assumption.clone()),
                Direction::Under(_) | Direction::Over(..) | Direction::Both(_) => None,
            });
        assumed.chain(theorem.facts().iter().map(|family| family.assumption())).collect()
    }

    /// Marks a finding as one about this environment alone.
    pub fn partial<T>(&self, finding: T) -> Partial<T> {
        let (subject, first) = (self.pair.subject(), self.environment.clone());
        Partial { finding, subject, first, next: self.next_environment() }
    }
}
