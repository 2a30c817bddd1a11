//! Puts the facts about libm into an obligation.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::BOUNDS;
use super::equations::{BELIEFS, SYMMETRIES};
use super::fact::{Call, Fact};
use super::folding::Folding;
use super::{applications, applications_in};
use crate::refine::{Compared, Obligation, Part};
use crate::term::{Function, Op, Rewriter, Term, reachable};
use crate::verdict::Assumption;

/// What a proof lists as one assumption. They go from the boldest down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Beliefs,
    Folding,
    Range,
    Symmetry,
    SpecialValues,
}

impl Family {
    pub const ALL: [Self; 5] =
        [Self::Beliefs, Self::Folding, Self::Range, Self::Symmetry, Self::SpecialValues];

    pub fn assumption(self) -> Assumption {
        match self {
            Self::Beliefs => Assumption::LibmIdentities,
            Self::Folding => Assumption::LibmFolding,
            Self::Range => Assumption::LibmRange,
            Self::Symmetry => Assumption::LibmSymmetry,
            Self::SpecialValues => Assumption::LibmSpecialValues,
        }
    }
}

/// An obligation about functions that have no reference, and of which some facts are known.
pub struct Informed<'t> {
    pub obligation: Obligation<'t>,
    /// The families that had something to say.
    pub used: Vec<Family>,
}

impl<'t> Informed<'t> {
    pub fn new(obligation: &Obligation<'t>, families: &[Family], simplifies: bool) -> Self {
        let tidy = |term: Term<'t>| if simplifies { term.simplified() } else { term };
        let formulas: Vec<Term<'t>> = obligation.parts.iter().map(|part| tidy(part.holds)).collect();
        let folded: FxHashSet<Term<'t>> = applications_in(obligation.source).into_iter().map(tidy).collect();
        let mut informer = Informer {
            families,
            folding: Folding::new(obligation.parts.iter().map(|part| part.holds)),
            used: BTreeSet::new(),
            bounds: FxHashMap::default(),
        };
        let parts = obligation.world.terms.with_rules(simplifies, || {
            let mut rewriter = Rewriter::default();
            let of_source = applications(folded.iter().copied()).into_iter().map(|term| (term, true));
            let others =
                applications(formulas.iter().copied()).into_iter().filter(|term| !folded.contains(term));
            for (term, may_fold) in of_source.chain(others.map(|term| (term, false))) {
                let rebuilt = term.with_operands(&term.operands().map(|operand| rewriter.rewrite(operand)));
                rewriter.replace(term, informer.resolve(rebuilt, may_fold));
            }
            let inform = |(part, &formula): (&Part<'t>, _)| {
                let mut rewrite = |term| rewriter.rewrite(tidy(term));
                let compared = part.compared.map(|compared| Compared {
                    source: compared.source.map(&mut rewrite),
                    target: compared.target.map(&mut rewrite),
                    ..compared
                });
                Part { holds: informer.under_bounds(rewriter.rewrite(formula)), compared, ..*part }
            };
            obligation.parts.iter().zip(&formulas).map(inform).collect()
        });
        Self { obligation: obligation.with_parts(parts), used: informer.used.into_iter().collect() }
    }
}

struct Informer<'f, 't> {
    families: &'f [Family],
    folding: Folding<'t>,
    used: BTreeSet<Family>,
    /// For each application that is left, what bounds it.
    bounds: FxHashMap<Term<'t>, Term<'t>>,
}

impl<'t> Informer<'_, 't> {
    /// What the facts make of an application whose arguments have been dealt with.
    fn resolve(&mut self, term: Term<'t>, may_fold: bool) -> Term<'t> {
        if let Some(equal) = self.equation(Family::Beliefs, BELIEFS, term) {
            return within(equal, term, |inner| self.resolve(inner, may_fold));
        }
        let call = Call::of(term).filter(|_| self.families.contains(&Family::Folding));
        let folds = call.map(|call| self.folding.cases(&call, may_fold)).unwrap_or_default();
        self.used.extend(folds.first().map(|_| Family::Folding));
        if let Some(&(_, constant)) = folds.iter().find(|(when, _)| when.is_true()) {
            return constant;
        }
        let is_fixed =
            term.transcendental().is_some_and(|function| function.is_special(&term.operands()).is_true());
        let symmetric =
            if is_fixed { None } else { self.equation(Family::Symmetry, SYMMETRIES, term) }.unwrap_or(term);
        let unknown = within(symmetric, term, |inner| self.special_or_unknown(inner));
        folds.into_iter().fold(unknown, |rest, (when, constant)| when.ite(constant, rest))
    }

    fn special_or_unknown(&mut self, term: Term<'t>) -> Term<'t> {
        let Some(function) = term.transcendental() else { return term };
        let (arguments, unknown) = (term.operands(), self.unknown(term));
        if !self.families.contains(&Family::SpecialValues) || function.is_special(&arguments).is_false() {
            return unknown;
        }
        self.used.insert(Family::SpecialValues);
        function.special_or(&arguments, unknown)
    }

    fn equation(&mut self, family: Family, table: &[Fact], term: Term<'t>) -> Option<Term<'t>> {
        let call = Call::of(term).filter(|_| self.families.contains(&family))?;
        let equal = table.iter().find_map(|fact| (fact.state)(&call)).filter(|&equal| equal != term)?;
        self.used.insert(family);
        Some(equal)
    }

    /// The same application of a function that has no reference, so that no rung can learn from evaluating it.
    fn unknown(&mut self, term: Term<'t>) -> Term<'t> {
        let (Op::Apply(id), terms) = (term.op(), term.terms()) else { return term };
        let name = format!("\0any {}", terms.function(id).name);
        let result = terms
            .apply(terms.declare(Function { name, result: term.sort(), reference: None }), &term.operands());
        if let Some(call) = Call::of(term).filter(|_| self.families.contains(&Family::Range)) {
            let bounds = terms.all(BOUNDS.iter().filter_map(|fact| (fact.state)(&Call { result, ..call })));
            self.bounds.insert(result, call.function.is_special(&term.operands()) | bounds);
        }
        result
    }

    fn under_bounds(&mut self, formula: Term<'t>) -> Term<'t> {
        let bounds: Vec<Term<'t>> =
            reachable([formula]).iter().filter_map(|term| self.bounds.get(term).copied()).collect();
        self.used.extend(bounds.first().map(|_| Family::Range));
        formula.terms().all(bounds).implies(formula)
    }
}

/// `equal`, which stands for `application`, with each application outside that one's arguments replaced.
pub fn within<'t>(
    equal: Term<'t>,
    application: Term<'t>,
    mut replace: impl FnMut(Term<'t>) -> Term<'t>,
) -> Term<'t> {
    let mut rewriter = Rewriter::default();
    application.operands().iter().for_each(|&argument| rewriter.replace(argument, argument));
    rewriter
        .rewrite_with(equal, &mut |term| if term.transcendental().is_some() { replace(term) } else { term })
}
