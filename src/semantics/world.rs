//! What both sides of a pair share: the arguments and the floating-point environment.

use std::cell::{Cell, RefCell};

use typed_arena::Arena;

use super::convergence::Convergence;
use super::memory::{AllocatorCall, Object, Oracle, Pointer};
use super::{Lane, Reading, Result, leaves, sort_of};
use crate::ir::{Attribute, AttributeKind, AttributeList, Call, Function, Type, Unit};
use crate::term::{Rounding, Sort, Term, Terms};

/// How subnormal values are treated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Denormal {
    Ieee,
    PreserveSign,
    PositiveZero,
}

impl Denormal {
    pub const NAMED: [(&str, Self); 3] =
        [("ieee", Self::Ieee), ("preserve-sign", Self::PreserveSign), ("positive-zero", Self::PositiveZero)];
}

/// The rounding modes, as the constrained intrinsics name them after `round.`.
pub const ROUNDINGS: [(&str, Rounding); 5] = [
    ("tonearest", Rounding::NearestEven),
    ("upward", Rounding::Up),
    ("downward", Rounding::Down),
    ("towardzero", Rounding::TowardZero),
    ("tonearestaway", Rounding::NearestAway),
];

/// A part of the environment that is unknown until run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Rounding,
    Scale,
    Denormal { float_only: bool, output: bool },
}

impl Setting {
    fn options(self) -> Vec<&'static str> {
        match self {
            Self::Rounding => ROUNDINGS.map(|(name, _)| name).to_vec(),
            Self::Scale => vec!["more than 1", "1"],
            Self::Denormal { .. } => Denormal::NAMED.map(|(name, _)| name).to_vec(),
        }
    }
}

/// One value for each setting that the pair reads. A pair is checked once in each environment.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Environment(Vec<(Setting, usize)>);

impl Environment {
    /// The next one to check, once a pair has been encoded in this one.
    pub fn next(mut self) -> Option<Self> {
        while let Some((setting, option)) = self.0.pop() {
            if option + 1 < setting.options().len() {
                self.0.push((setting, option + 1));
                return Some(self);
            }
        }
        None
    }

    /// Each setting's name and value.
    pub fn describe(&self) -> impl Iterator<Item = (String, &'static str)> {
        self.0.iter().map(|&(setting, option)| {
            let name = match setting {
                Setting::Rounding => "rounding mode".to_owned(),
                Setting::Scale => "vscale".to_owned(),
                Setting::Denormal { float_only, output } => {
                    let side = if output { "outputs" } else { "inputs" };
                    format!("subnormal {}{side}", if float_only { "float " } else { "" })
                }
            };
            (name, setting.options()[option])
        })
    }
}

/// One scalar that comes from outside. Its terms are variables, or constants where they cannot vary.
#[derive(Clone, Copy, Debug)]
pub struct Input<'t> {
    pub sort: Sort,
    pub bits: Term<'t>,
    pub poison: Term<'t>,
    pub undef: Term<'t>,
    /// If the bits stand for a pointer, whose lane has another sort: see [`Oracle::pointer`].
    is_wild: Option<Term<'t>>,
}

impl<'t> Input<'t> {
    /// The scalar, where it is not undef.
    pub fn lane(&self) -> Lane<'t> {
        let lane =
            self.pointer().map_or_else(|| Lane::from_bits(self.bits, self.sort), |own| Lane::new(own.term()));
        lane.poisoned(self.poison)
    }

    /// Its Booleans, which are all false for an ordinary value.
    pub fn flags(&self) -> impl Iterator<Item = Term<'t>> {
        [self.poison, self.undef].into_iter().chain(self.is_wild)
    }

    pub(super) fn pointer(&self) -> Option<Pointer<'t>> {
        self.is_wild.map(|is_wild| Oracle::pointer(self.bits, is_wild, false))
    }
}

pub struct World<'t> {
    pub terms: &'t Terms,
    pub reading: Reading,
    /// The scalars of each argument.
    pub arguments: Vec<Vec<Input<'t>>>,
    /// How many times a loop of unknown length is followed round.
    pub unroll: usize,
    /// A constrained operation has been seen, so the status flags of ordinary ones are encoded too.
    pub(super) flags_are_read: Cell<bool>,
    /// The source is ordinary code, which may only run in the default rounding mode.
    rounds_to_nearest: Cell<bool>,
    environment: RefCell<Environment>,
    pub oracle: Oracle<'t>,
    pub(super) convergence: Convergence<'t>,
    /// The direct calls that indirect ones have turned out to be.
    pub(super) direct_calls: Arena<Call>,
    /// The source, once its encoding has begun.
    pub(super) source: Cell<Option<&'t Unit>>,
    /// What the source promises of each parameter.
    pub(super) promised: Vec<Vec<Attribute>>,
    /// The source is `nofree` and `nosync`, so all that was alive at its start stays so.
    pub(super) frees_nothing: bool,
    /// The source's mutable globals, each with its block.
    pub(super) globals: RefCell<Vec<(Term<'t>, Object<'t>)>>,
    /// The source's calls of allocators.
    pub(super) allocators: RefCell<Vec<AllocatorCall<'t>>>,
    /// Only guesses at what the source should choose look at it.
    pub target: Option<&'t Function>,
    /// The type of the first pointer that was used.
    pub(super) address_space: RefCell<Option<Type>>,
}

impl<'t> World<'t> {
    /// Fresh arguments for a function's parameters.
    pub fn new(
        terms: &'t Terms,
        function: &Function,
        reading: Reading,
        environment: Environment,
    ) -> Result<Self> {
        let mut world = Self {
            terms,
            reading,
            arguments: Vec::new(),
            unroll: 4,
            flags_are_read: Cell::new(false),
            rounds_to_nearest: Cell::new(false),
            environment: RefCell::new(environment),
            oracle: Oracle::new(terms),
            direct_calls: Arena::new(),
            convergence: Convergence::default(),
            source: Cell::new(None),
            promised: function.attributes.parameters.clone(),
            frees_nothing: [AttributeKind::NoFree, AttributeKind::NoSync]
                .iter()
                .all(|kind| function.attributes.function.has(kind)),
            globals: RefCell::default(),
            allocators: RefCell::default(),
            target: None,
            address_space: RefCell::default(),
        };
        world.arguments =
            function.parameters.iter().map(|parameter| world.input(&parameter.ty)).collect::<Result<_>>()?;
        Ok(world)
    }

    /// A fresh unknown value of a type.
    pub fn input(&self, ty: &Type) -> Result<Vec<Input<'t>>> {
        let terms = self.terms;
        let scalar = |ty: &Type| {
            let unusual = || terms.variable(Sort::BOOL).hinted_unusual();
            let (sort, is_wild) = match *ty {
                Type::Pointer { bits, .. } => (Sort::Bits(Oracle::pointer_bits(bits)), Some(unusual())),
                _ => (sort_of(ty)?, None),
            };
            let (bits, poison) = (terms.variable(Sort::Bits(sort.width())), unusual());
            let undef = if self.reading.undef_inputs { unusual() } else { terms.boolean(false) };
            Ok(Input { sort, bits, poison, undef, is_wild })
        };
        leaves(ty)?.into_iter().map(scalar).collect()
    }

    /// The settings that have been read so far.
    pub fn environment(&self) -> Environment {
        self.environment.borrow().clone()
    }

    fn option(&self, setting: Setting) -> usize {
        let settings = &mut self.environment.borrow_mut().0;
        settings.iter().find(|(known, _)| *known == setting).map(|&(_, option)| option).unwrap_or_else(|| {
            settings.push((setting, 0));
            0
        })
    }

    pub(super) fn is_vscale_one(&self) -> bool {
        self.option(Setting::Scale) == 1
    }

    /// The same, without making vscale a part of the environment.
    pub(super) fn is_known_vscale_one(&self) -> bool {
        self.environment.borrow().0.contains(&(Setting::Scale, 1))
    }

    /// Fixes the rounding mode, once a source has been encoded that shows no sign of running in another.
    pub(super) fn settle_rounding(&self, source: &Function) {
        let is_read = self.environment.borrow().0.iter().any(|&(setting, _)| setting == Setting::Rounding);
        let is_strict = source.attributes.function.has(AttributeKind::StrictFp);
        self.rounds_to_nearest.set(!(is_read || is_strict || self.flags_are_read.get()));
    }

    pub(super) fn rounding(&self) -> Rounding {
        if self.rounds_to_nearest.get() {
            return Rounding::NearestEven;
        }
        ROUNDINGS[self.option(Setting::Rounding)].1
    }

    pub(super) fn denormal(&self, float_only: bool, output: bool) -> Denormal {
        Denormal::NAMED[self.option(Setting::Denormal { float_only, output })].1
    }
}
