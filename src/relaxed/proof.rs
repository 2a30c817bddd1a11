//! Proves two terms equal over the reals, by splitting into cases on the signs that matter.
//!
//! The cases are exhaustive. Each is closed by equal normal forms, by the source being excused or at a
//! pole in it, or by Z3 showing that it has no point at which the two differ.

use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Atom, Product, Step, Stop};
use super::constraints::{Feasible, feasible};
use super::guards::{Depth, Guards};
use super::ideal::{Ideal, Lens};
use super::signs::Signs;
use super::value::Value::{Infinite, Nan, Real};
use crate::semantics::Side;
use crate::term::{Format, Term};
use crate::work::{Allowance, Budget, Unit, Work};

const MAX_CASES: usize = 3000;
/// The evaluations that a case costs for each atom.
const CASE_WORK: u64 = 200;
const MAX_QUERIES: usize = 64;
const QUERY_WORK: Allowance = Allowance::Fixed(Work::rlimit(1_000_000));

/// Values for leaves, at which a proof failed.
pub type Hint<'t> = Vec<(Term<'t>, f64)>;

#[derive(Clone, Copy)]
pub struct Claim<'t> {
    pub source: Term<'t>,
    pub target: Term<'t>,
    /// Where the source's value does not matter.
    pub excused: Term<'t>,
}

/// What a proof met on its way.
#[derive(Clone, Default)]
pub struct Findings<'t> {
    /// The two are equal wherever the source is a real number.
    pub holds: bool,
    /// In some case the source is NaN and the target was not shown to be.
    pub loses_nan: bool,
    pub met_pole: bool,
    /// In some case the target gets the source's real value by way of an infinity, as `1 / (1 / x)` does at zero.
    pub passes_pole: bool,
    pub ignored_wrapping: bool,
    pub rounded_constants: bool,
    /// A limit ended it, so its failure says nothing about the claim.
    pub was_cut_short: bool,
    pub hints: Vec<Hint<'t>>,
}

#[derive(Clone, Copy)]
pub enum Purpose<'a, 't> {
    /// Equality over the reals, with the rule for NaN. Guards read the rewrites that are `adopted`.
    Equality { adopted: &'a FxHashMap<Term<'t>, Term<'t>> },
    /// Whether two terms round in the same places. That is asked often, and seldom needs the solver.
    Rounding,
}

enum Case {
    Agrees,
    AgreesPastPole,
    /// It says nothing about real values.
    Void,
    LosesNan,
    Differs(Option<[Product; 2]>),
}

fn examine<'t>(ideal: &mut Ideal<'_, 't>, claim: Claim<'t>) -> Step<Case> {
    let source = ideal.value(claim.source)?;
    ideal.side = Side::Target;
    let case = match ideal.value(claim.target) {
        // Both are undefined over the reals, and what the target makes of its infinity is excused.
        Err(Stop::Stuck) if ideal.target_met_pole && matches!(source, Nan) => return Ok(Case::Void),
        Err(Stop::Stuck) => Case::Differs(None),
        target => match (source, target?) {
            (Real(a), Real(b)) if ideal.algebra.same(&a, &b)? => {
                if !ideal.target_met_pole {
                    return Ok(Case::Agrees);
                }
                Case::AgreesPastPole
            }
            (Real(a), Real(b)) => Case::Differs(Some([a, b])),
            (Nan, Nan) => return Ok(Case::Void),
            (Nan, _) => Case::LosesNan,
            (Infinite(a), Infinite(b)) if a == b && a != Signs::NONZERO => return Ok(Case::Void),
            _ => Case::Differs(None),
        },
    };
    match ideal.is_excused(claim.excused) {
        Ok(true) => Ok(Case::Void),
        Err(split @ Stop::Split(..)) => Err(split),
        Ok(false) | Err(_) => Ok(case),
    }
}

/// Constants match within the error of folding them in `folding`, or exactly if there is none.
pub fn prove<'t>(
    claim: Claim<'t>,
    lens: Lens<'_, 't>,
    folding: Option<Format>,
    purpose: Purpose<'_, 't>,
    budget: &Budget,
) -> Findings<'t> {
    let Purpose::Equality { adopted } = purpose else { return attempt(claim, lens, folding, None, budget) };
    let mut guards = Guards::new(adopted, lens.aliases);
    guards.pin_narrow([claim.source, claim.target]);
    let findings = attempt(claim, lens, folding, Some(&mut guards), budget);
    if !guards.were_met || findings.holds && !findings.loses_nan && !findings.passes_pole {
        return findings;
    }
    guards.deepen([claim.source, claim.target], claim.excused);
    let mut deeper = attempt(claim, lens, folding, Some(&mut guards), budget);
    if !deeper.holds && !findings.holds {
        guards.depth = Depth::Unrounded;
        deeper.hints.extend(attempt(claim, lens, folding, Some(&mut guards), budget).hints);
    }
    if deeper.holds || !findings.holds { deeper } else { findings }
}

fn attempt<'t>(
    claim: Claim<'t>,
    lens: Lens<'_, 't>,
    folding: Option<Format>,
    guards: Option<&mut Guards<'t>>,
    budget: &Budget,
) -> Findings<'t> {
    let mut prover =
        Prover { algebra: Algebra::new(folding), findings: Findings::default(), queries: 0, guards, budget };
    let holds = prover.closes_all_cases(claim, lens);
    Findings { holds, rounded_constants: prover.algebra.has_rounded, ..prover.findings }
}

struct Prover<'b, 't> {
    algebra: Algebra<'t>,
    findings: Findings<'t>,
    queries: usize,
    /// None if only roundings are compared.
    guards: Option<&'b mut Guards<'t>>,
    budget: &'b Budget,
}

impl<'t> Prover<'_, 't> {
    fn closes_all_cases(&mut self, claim: Claim<'t>, lens: Lens<'_, 't>) -> bool {
        let (mut open, mut is_ever_real) = (vec![FxHashMap::default()], false);
        for _ in (0..MAX_CASES).take_while(|_| !self.budget.is_spent()) {
            let Some(facts) = open.pop() else { return is_ever_real || self.guards.is_none() };
            // The algebra builds no terms, so a case is counted by its size.
            Unit::Evaluation.spend(CASE_WORK * (1 + self.algebra.atoms.len() as u64));
            self.algebra.facts = facts;
            let mut ideal = Ideal::new(&mut self.algebra, lens, self.guards.as_deref_mut());
            let case = examine(&mut ideal, claim);
            self.findings.ignored_wrapping |= ideal.ignored_wrapping;
            let target_met_pole = ideal.target_met_pole;
            match case {
                Ok(Case::Agrees) => is_ever_real = true,
                Ok(Case::AgreesPastPole) => (is_ever_real, self.findings.passes_pole) = (true, true),
                Ok(Case::Void) | Err(Stop::NotFinite) => {}
                Ok(Case::LosesNan) if self.findings.loses_nan || self.guards.is_none() => {}
                Ok(Case::LosesNan) => self.findings.loses_nan = !self.is_empty(None),
                Ok(Case::Differs(values)) if self.is_empty(values.as_ref()) => {
                    is_ever_real |= values.is_some();
                    self.findings.passes_pole |= values.is_some() && target_met_pole;
                }
                Ok(Case::Differs(_)) | Err(Stop::Stuck) => return false,
                Err(Stop::Pole) => self.findings.met_pole = true,
                Err(Stop::Split(atom, wanted)) => {
                    // The case without zeros goes first, since a difference is likeliest to show there.
                    let possible = self.algebra.signs_of_atom(atom);
                    for signs in [possible.and(wanted), possible.without(wanted)] {
                        let mut facts = self.algebra.facts.clone();
                        facts.insert(atom, signs);
                        open.push(facts);
                    }
                }
            }
        }
        self.findings.was_cut_short = true;
        false
    }

    /// Whether Z3 shows that the current case has no point at which the values differ.
    fn is_empty(&mut self, differing: Option<&[Product; 2]>) -> bool {
        let relates_sums =
            self.algebra.facts.keys().any(|atom| matches!(self.algebra.atoms[atom.0], Atom::Sum(_)));
        self.queries += 1;
        if self.guards.is_none() && !relates_sums {
            return false;
        }
        let limit = &self.budget.part(QUERY_WORK);
        match (self.queries <= MAX_QUERIES).then(|| feasible(&self.algebra, differing, limit)) {
            Some(Feasible::No) => return true,
            Some(Feasible::Perhaps(hint)) => self.findings.hints.push(hint),
            Some(Feasible::Unknown) | None => self.findings.was_cut_short = true,
        }
        false
    }
}
