//! The state of encoding one side, and the ways in which operations report on it.

use rustc_hash::FxHashSet;

use super::choice::Volatility;
use super::effects::{CLOCK_BITS, Effects, State};
use super::memory::{History, Moment};
use super::{
    Approximation, Behaviour, Cause, CauseKind, Caveat, Direction, Lane, Release, Result, Value, World,
};
use crate::ir::{FastMath, FloatKind, Function, Type, Unit};
use crate::term::{Term, Terms};
use crate::verdict::{Assumption, Reason};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Source,
    Target,
}

pub struct Encoder<'t> {
    pub terms: &'t Terms,
    pub world: &'t World<'t>,
    pub unit: &'t Unit,
    pub side: Side,
    pub behaviour: Behaviour<'t>,
    pub volatility: Volatility<'t>,
    /// The function that is running.
    pub function: &'t Function,
    /// Whether the run gets to the current instruction.
    pub reached: Term<'t>,
    /// The current instruction's name, and how many choices it has made.
    pub site: (&'t str, u32),
    /// The fast-math flags in force on it.
    pub flags: FastMath,
    /// The promises that its metadata makes about memory, each with a digest.
    pub tags: Vec<(&'t str, u128)>,
    pub state: State<'t>,
    /// The functions that the running one has been inlined into.
    pub callers: Vec<&'t Function>,
    /// The choices that belong to the generic chunk of a scalable vector.
    pub chunk_choices: FxHashSet<Term<'t>>,
}

/// The behaviour of one side in a world.
pub fn encode<'t>(world: &'t World<'t>, unit: &'t Unit, side: Side) -> Result<Behaviour<'t>> {
    // An alloca's block depends on whether its address gets out, which only a first attempt shows.
    let mut shared = Vec::new();
    loop {
        let behaviour = attempt(world, unit, side, shared.clone())?;
        if behaviour.effects.history.shared == shared {
            if side == Side::Source {
                world.settle_rounding(&unit.function);
            }
            return Ok(behaviour);
        }
        shared = behaviour.effects.history.shared;
    }
}

fn attempt<'t>(
    world: &'t World<'t>,
    unit: &'t Unit,
    side: Side,
    shared: Vec<usize>,
) -> Result<Behaviour<'t>> {
    let terms = world.terms;
    let history = History::new(&world.outside, terms.boolean(true), unit.target.big_endian, shared);
    let mut encoder = Encoder {
        terms,
        world,
        unit,
        side,
        behaviour: Behaviour::new(terms, Effects::new(unit, history, terms.boolean(false))),
        volatility: Volatility::default(),
        function: &unit.function,
        reached: terms.boolean(true),
        site: ("", 0),
        flags: FastMath::NONE,
        tags: Vec::new(),
        state: State { memory: Moment::default(), clock: terms.integer(CLOCK_BITS, 0) },
        callers: Vec::new(),
        chunk_choices: FxHashSet::default(),
    };
    if side == Side::Source {
        encoder.note_globals();
    }
    let arguments =
        (0..world.arguments.len()).map(|position| encoder.argument(position)).collect::<Result<_>>()?;
    let result = encoder.run(&unit.function, arguments)?;
    let result = encoder.finish(result)?;
    encoder.behaviour.result_again = encoder.reread_all(&result)?;
    encoder.behaviour.result = result;
    encoder.behaviour.returns = encoder.reached;
    Ok(encoder.behaviour)
}

impl<'t> Encoder<'t> {
    fn argument(&mut self, position: usize) -> Result<Value<'t>> {
        let parameter = &self.unit.function.parameters[position];
        self.site = (&parameter.name, 0);
        if super::leaves(&parameter.ty)?.contains(&&Type::Float(FloatKind::X86Fp80)) {
            self.assume(Assumption::CanonicalFp80Arguments);
        }
        let mut lanes = Vec::new();
        for (input, ty) in self.world.arguments[position].iter().zip(super::leaves(&parameter.ty)?) {
            let mut lane = input.lane();
            if let Type::Pointer { .. } = ty {
                lane = self.pointer_parameter(position, lane)?;
            }
            if !input.undef.is_false() {
                lane = Lane::select(input.undef, self.undef(lane.value.sort()), lane);
            }
            lanes.push(lane);
        }
        self.vet_chunk(&lanes, &parameter.ty, 0)?;
        Ok(lanes)
    }

    pub fn release(&self) -> Release {
        self.world.reading.release
    }

    pub fn assume(&mut self, assumption: Assumption) {
        self.approximate(self.terms.boolean(true), Direction::Assumed(assumption));
    }

    pub fn approximate(&mut self, when: Term<'t>, direction: Direction) {
        self.behaviour.approximations.push(Approximation { when, direction });
    }

    /// Reaching the current instruction with `condition` is undefined behaviour. `{}` in the phrase names it.
    pub fn undefined_if(&mut self, condition: Term<'t>, phrase: &'static str) {
        let when = self.reached & condition;
        if !when.is_false() {
            self.behaviour.undefined |= when;
            self.behaviour.undefined_causes.push(Cause {
                when,
                kind: CauseKind::UndefinedBehaviour,
                phrase,
                subject: self.site.0,
            });
        }
    }

    /// The lane, but poison where `when` holds. `{}` in the phrase names the current instruction.
    pub fn poison_if(&mut self, lane: Lane<'t>, when: Term<'t>, phrase: &'static str) -> Lane<'t> {
        if !when.is_false() {
            self.behaviour.poison_causes.push(Cause {
                when,
                kind: CauseKind::Poison,
                phrase,
                subject: self.site.0,
            });
        }
        lane.poisoned(when)
    }

    /// As [`Self::poison_if`], for what gave undef before LLVM had poison in floating point.
    pub fn spoil_if(&mut self, lane: Lane<'t>, when: Term<'t>, phrase: &'static str) -> Lane<'t> {
        if self.release() != Release::Llvm37 || when.is_false() {
            return self.poison_if(lane, when, phrase);
        }
        Lane { poison: lane.poison, ..Lane::select(when, self.undef(lane.value.sort()), lane) }
    }

    /// Stops following the runs on which `condition` holds here.
    pub fn gap_if(&mut self, condition: Term<'t>, reason: Reason, message: &'static str) {
        let when = self.reached & condition;
        if !when.is_false() {
            self.approximate(when, Direction::Both(Caveat::new(reason, message)));
            self.reached &= !condition;
        }
    }
}
