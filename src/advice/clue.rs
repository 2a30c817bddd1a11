//! The inputs of a counterexample, to try on an edited pair.

use crate::refine::Obligation;
use crate::semantics::World;
use crate::term::{Assignment, Bits, Sort};
use crate::verdict::Binding;

/// The scalars of a counterexample's arguments, in order. `None` is poison.
#[derive(PartialEq, Eq)]
pub struct Clue(Vec<Option<Bits>>);

impl Clue {
    pub fn of(inputs: &[Binding]) -> Self {
        let texts = inputs.iter().map(|input| input.value.bits.as_ref().unwrap_or(&input.value.value));
        let words = texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric()));
        let scalar = |word: &str| match word.strip_prefix("0x") {
            Some(digits) => Bits::from_str_radix(digits, 16).ok(),
            None => word.parse::<bool>().ok().map(Bits::from),
        };
        Self(words.filter(|word| !word.is_empty()).map(scalar).collect())
    }

    /// Gives each scalar the value that `pick` gives for its sort.
    pub fn picked(world: &World<'_>, mut pick: impl FnMut(Sort) -> Bits) -> Self {
        Self(world.arguments.iter().flatten().map(|input| Some(pick(input.sort))).collect())
    }

    pub fn at(point: &Assignment, world: &World<'_>) -> Self {
        let inputs = world.arguments.iter().flatten();
        Self(inputs.map(|input| (!point.holds(input.poison)).then(|| point.evaluate(input.bits))).collect())
    }

    /// The point with these inputs, at which the target makes every choice the same way.
    pub fn point(&self, obligation: &Obligation<'_>, choice: bool) -> Assignment {
        let mut point = self.inputs(obligation.world);
        obligation.target.choices.iter().for_each(|each| point.set(each.variable, choice.into()));
        point
    }

    /// The point with these inputs.
    pub fn inputs(&self, world: &World<'_>) -> Assignment {
        let mut point = Assignment::default();
        for (input, scalar) in world.arguments.iter().flatten().zip(&self.0) {
            let bits = scalar.clone().unwrap_or_default() % (Bits::ONE << input.bits.width() as usize);
            let values =
                [(input.bits, bits), (input.poison, scalar.is_none().into()), (input.undef, Bits::ZERO)];
            values
                .into_iter()
                .filter(|(term, _)| term.is_variable())
                .for_each(|(term, bits)| point.set(term, bits));
        }
        point
    }
}
