//! A case of a proof as polynomial constraints, for when the normal forms do not settle it.
//!
//! Every constraint is true of the atoms' real values, and what is left out only admits more solutions.

use dashu_base::UnsignedAbs;
use dashu_ratio::RBig;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Atom, AtomId, Product};
use super::coefficient::Coefficient;
use super::signs::Signs;
use crate::smt::{Answer, real_variable, solve_reals};
use crate::term::{Term, Transcendental};
use crate::work::Budget;

/// A greater power, or a root of a greater degree, is left unknown.
const MAX_DEGREE: u32 = 12;

pub enum Feasible<'t> {
    No,
    /// With values for the leaves that may well lie in it.
    Perhaps(Vec<(Term<'t>, f64)>),
    /// The solver gave no answer within the budget.
    Unknown,
}

/// Whether the current case has a point, and if two values are given, one at which they differ by more
/// than the error of the first one's constant.
pub fn feasible<'t>(
    algebra: &Algebra<'t>,
    differing: Option<&[Product; 2]>,
    budget: &Budget,
) -> Feasible<'t> {
    let mut system = System { algebra, variables: FxHashMap::default(), formulas: Vec::new() };
    for (&atom, _) in algebra.facts.iter().sorted_by_key(|(atom, _)| **atom) {
        system.atom(atom);
    }
    if let Some([a, b]) = differing {
        let slack = system.product(&a.with_coefficient(Coefficient::exact(a.coefficient.radius())));
        let gap = format!("(- {} {})", system.product(a), system.product(b));
        let formula = format!(
            "(or (and (> {gap} {slack}) (> {gap} (- {slack}))) (and (< {gap} {slack}) (< {gap} (- {slack}))))"
        );
        system.formulas.push(formula);
    }
    let values = match solve_reals(system.variables.len(), &system.formulas, budget) {
        Answer::Unsatisfiable => return Feasible::No,
        Answer::Unknown => return Feasible::Unknown,
        Answer::Satisfiable(values) => values,
    };
    let leaves =
        system.variables.iter().filter_map(|((atom, exponent), &number)| match algebra.atoms[atom.0] {
            Atom::Leaf(term) | Atom::Truth(term) if exponent.is_one() => Some((term, values[number])),
            _ => None,
        });
    Feasible::Perhaps(leaves.collect())
}

struct System<'a, 't> {
    algebra: &'a Algebra<'t>,
    /// The variable for each power of an atom that has one.
    variables: FxHashMap<(AtomId, RBig), usize>,
    formulas: Vec<String>,
}

fn number(value: &RBig) -> String {
    let magnitude = format!("(/ {}.0 {}.0)", value.numerator().unsigned_abs(), value.denominator());
    if *value < RBig::ZERO { format!("(- {magnitude})") } else { magnitude }
}

fn repeated(factor: &str, count: u32) -> String {
    format!("(* 1.0 1.0{})", format!(" {factor}").repeat(count as usize))
}

fn small<T>(number: T) -> Option<u32>
where
    u32: TryFrom<T>,
{
    u32::try_from(number).ok().filter(|&degree| degree <= MAX_DEGREE)
}

impl System<'_, '_> {
    /// The variable for a power. `define` gives what is known of a new one.
    fn variable(
        &mut self,
        key: (AtomId, RBig),
        define: impl FnOnce(&mut Self, &str) -> Vec<String>,
    ) -> String {
        if let Some(&known) = self.variables.get(&key) {
            return real_variable(known);
        }
        let name = real_variable(self.variables.len());
        self.variables.insert(key, self.variables.len());
        let formulas = define(self, &name);
        self.formulas.extend(formulas);
        name
    }

    fn atom(&mut self, atom: AtomId) -> String {
        self.variable((atom, RBig::ONE), |this, name| {
            let signs = this.algebra.signs_of_atom(atom);
            let relations = [(Signs::NEGATIVE, "<"), (Signs::ZERO, "="), (Signs::POSITIVE, ">")];
            let excluded = relations.into_iter().filter(|&(sign, _)| !signs.meets(sign));
            let excluded = excluded.map(|(_, relation)| format!("(not ({relation} {name} 0.0))"));
            excluded.chain(this.definition(atom, name)).collect()
        })
    }

    fn definition(&mut self, atom: AtomId, name: &str) -> Option<String> {
        let like_signs =
            |a: &str, b: &str| format!("(and (= (< {a} 0.0) (< {b} 0.0)) (= (> {a} 0.0) (> {b} 0.0)))");
        Some(match &self.algebra.atoms[atom.0] {
            Atom::Sum(addends) => {
                format!("(= {name} (+ {}))", addends.iter().map(|it| self.product(it)).join(" "))
            }
            Atom::Exp(argument) => like_signs(&format!("(- {name} 1.0)"), &self.product(argument)),
            Atom::Log(argument) => {
                like_signs(name, &format!("(- {} 1.0)", repeated(&self.atom(*argument), 2)))
            }
            Atom::Rounded(.., value) => like_signs(name, &self.product(value)),
            Atom::Call(Transcendental::Sin, angle) => match self.cosine_of(&angle[0]) {
                Some(cosine) => format!("(= (+ (* {name} {name}) {}) 1.0)", repeated(&self.atom(cosine), 2)),
                None => format!("(<= (* {name} {name}) 1.0)"),
            },
            Atom::Call(Transcendental::Cos, _) => format!("(<= (* {name} {name}) 1.0)"),
            _ => return None,
        })
    }

    fn cosine_of(&self, angle: &Product) -> Option<AtomId> {
        let is_it = |atom: &Atom<'_>| matches!(atom, Atom::Call(Transcendental::Cos, own) if self.algebra.alike(&own[0], angle));
        self.algebra.atoms.iter().position(is_it).map(AtomId)
    }

    fn product(&mut self, product: &Product) -> String {
        let factors =
            product.factors.iter().map(|(atom, exponent)| self.power(*atom, &exponent.value)).join(" ");
        format!("(* 1.0 {} {factors})", number(&product.coefficient.value))
    }

    fn power(&mut self, atom: AtomId, exponent: &RBig) -> String {
        let (base, whole) = (self.atom(atom), exponent.floor());
        let fraction = exponent - RBig::from(whole.clone());
        let degrees =
            (small((&whole).unsigned_abs()), small(fraction.numerator()), small(fraction.denominator()));
        let (Some(count), Some(steps), Some(degree)) = degrees else {
            return self.variable((atom, exponent.clone()), |_, _| Vec::new());
        };
        let factor = if whole >= 0.into() {
            base.clone()
        } else {
            self.variable((atom, -RBig::ONE), |_, name| {
                vec![format!("(or (= {base} 0.0) (= (* {name} {base}) 1.0))")]
            })
        };
        if steps == 0 {
            return repeated(&factor, count);
        }
        let root = self.variable((atom, RBig::ONE / RBig::from(degree)), |_, name| {
            let power = repeated(name, degree);
            vec![format!("(>= {name} 0.0)"), format!("(or (= {power} {base}) (= {power} (- {base})))")]
        });
        format!("(* {} {})", repeated(&factor, count), repeated(&root, steps))
    }
}
