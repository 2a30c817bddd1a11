//! Whether a source allows every target.

use super::{Decision, Options, probe};
use crate::ir::Unit;
use crate::refine::Obligation;
use crate::semantics::{self, Environment, Side, World};
use crate::term::Terms;
use crate::work::Budget;

/// A way for a source to allow every target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vacuity {
    Undefined,
    UndefinedOrPoison,
}

/// Whether the source is proved to be like that on every input.
pub fn is_vacuous(source: &Unit, vacuity: Vacuity, options: &Options, budget: &Budget) -> bool {
    let mut next = Some(Environment::default());
    while let Some(environment) = next {
        let terms = Terms::new();
        let Ok(world) = World::new(&terms, &source.function, options.reading, environment) else {
            return false;
        };
        let Ok(behaviour) = semantics::encode(&world, source, Side::Source) else { return false };
        let mut claim = behaviour.undefined;
        if vacuity == Vacuity::UndefinedOrPoison && !behaviour.result.is_empty() {
            // A run that leaves the model, as in a long loop, has no result. Poison only stands in for one.
            let is_modelled = !Obligation::claim(&world, &behaviour, claim).in_gap();
            claim |= is_modelled & terms.all(behaviour.result.iter().map(|lane| lane.poison));
        }
        let obligation = Obligation::claim(&world, &behaviour, claim);
        if claim.is_false() || !matches!(probe(&obligation, options, budget), Decision::Proved(_)) {
            return false;
        }
        next = world.environment().next();
    }
    true
}
