//! Rung 1 on a whole query: simplifies each conjunct with what the others say, and splits on cases.
//!
//! Every fact that is learnt follows from the query, the lemmas and the cases taken on the way. A term is only
//! replaced by one that has the same value wherever the facts hold. So if each case comes to false, the
//! query has no solution.

mod facts;
mod span;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashSet;

use super::lemmas::{self, Application, Timing};
use crate::term::{Class, Op, Relation, Rewriter, Sort, Term, conjuncts, reachable};
use facts::Facts;

/// Case splitting may rewrite this many terms in all. Past that, the solver is quicker.
const MAX_WORK: usize = 30_000;
/// How often the conjuncts are simplified with each other before the next split.
const MAX_ROUNDS: usize = 6;

/// Whether a Boolean term is made of smaller Boolean terms.
fn is_connective(term: Term<'_>) -> bool {
    match term.op() {
        Op::Not => is_connective(term.operands()[0]),
        Op::And | Op::Or | Op::Xor | Op::Ite => true,
        Op::Eq => term.operands()[0].sort() == Sort::BOOL,
        _ => false,
    }
}

/// An equivalent query. Each conjunct is rewritten with the facts of those before it, which stay in the result.
pub fn propagate(query: Term<'_>) -> Term<'_> {
    let terms = query.terms();
    let kept = terms.with_rules(true, || {
        let mut pending = conjuncts(query);
        pending.sort_by_key(|&conjunct| (is_connective(conjunct), conjunct.operands().iter().copied().max()));
        let (mut facts, mut kept, mut rewriter) = (Facts::default(), Vec::new(), Rewriter::default());
        for conjunct in pending {
            // What was rewritten with fewer facts is still right, so long lists need not start afresh each time.
            if kept.len() < 16 || kept.len().is_power_of_two() {
                rewriter = Rewriter::default();
            }
            for conjunct in conjuncts(rewriter.rewrite_with(conjunct, &mut |term| facts.apply(term))) {
                if !facts.learn(conjunct) {
                    return vec![terms.boolean(false)];
                }
                kept.push(conjunct);
            }
        }
        kept
    });
    terms.with_rules(false, || terms.all(kept))
}

/// Whether a few case splits show the query to be false everywhere.
pub fn refutes(query: Term<'_>) -> bool {
    query.terms().with_rules(true, || {
        let mut claims = conjuncts(query);
        // The latest terms are the comparison of the two results, where a contradiction is likeliest.
        claims.sort_by_key(|&claim| std::cmp::Reverse(claim.operands().iter().copied().max()));
        Case { facts: Facts::default(), claims, has_lemmas: false }.ends_in_contradiction(&mut { MAX_WORK })
    })
}

/// Formulas that are all true, and what has been learnt from them.
#[derive(Clone)]
struct Case<'t> {
    facts: Facts<'t>,
    claims: Vec<Term<'t>>,
    has_lemmas: bool,
}

impl<'t> Case<'t> {
    fn ends_in_contradiction(mut self, work: &mut usize) -> bool {
        for _ in 0..MAX_ROUNDS {
            if !self.claims.iter().all(|&claim| is_connective(claim) || self.facts.learn(claim)) {
                return true;
            }
            if !self.simplify(work) {
                break;
            }
        }
        if self.claims.iter().any(|claim| claim.is_false()) {
            return true;
        }
        if *work > 0 && !self.has_lemmas && self.split().is_none() {
            return self.with_lemmas().ends_in_contradiction(work);
        }
        *work > 0
            && self
                .branches()
                .is_some_and(|branches| branches.into_iter().all(|case| case.ends_in_contradiction(work)))
    }

    /// Rewrites each claim with the facts, but an atom not with its own. Says whether anything changed.
    fn simplify(&mut self, work: &mut usize) -> bool {
        let mut rewriter = Rewriter::default();
        let mut rewrite = |term: Term<'t>| {
            rewriter.rewrite_with(term, &mut |term| {
                *work = work.saturating_sub(1);
                self.facts.apply(term)
            })
        };
        let (mut claims, mut seen) = (Vec::new(), FxHashSet::default());
        for &claim in &self.claims {
            let rewritten =
                if is_connective(claim) { rewrite(claim) } else { self.facts.refresh(claim, &mut rewrite) };
            claims.extend(
                conjuncts(rewritten).into_iter().filter(|&claim| !claim.is_true() && seen.insert(claim)),
            );
        }
        let changed = claims != self.claims;
        self.claims = claims;
        changed
    }

    /// Adds what the first lemmas say of each operation by itself.
    fn with_lemmas(mut self) -> Self {
        let operations = reachable(self.claims.iter().copied()).into_iter().map(Application::of);
        let stated = operations.flat_map(|operation| lemmas::about(&operation, &[], Timing::First));
        self.claims.extend(stated.flat_map(|lemma| conjuncts(lemma.simplified())));
        Self { has_lemmas: true, ..self }
    }

    /// Two formulas of which one is true, and the claim that says just that, if there is one.
    fn split(&self) -> Option<([Term<'t>; 2], Option<usize>)> {
        let mut seen = FxHashSet::default();
        self.claims.iter().enumerate().find_map(|(position, &claim)| {
            if let Some(disjuncts) = disjuncts(claim) {
                return Some((disjuncts, Some(position)));
            }
            let atom = if is_connective(claim) {
                first_atom(claim, &mut seen)
            } else {
                inner_atom(atom_of(claim), &mut seen)?
            };
            Some(([atom, !atom], None))
        })
    }

    /// Two cases that cover this one.
    fn branches(self) -> Option<[Self; 2]> {
        let (ways, replaced) =
            self.split().or_else(|| self.class_atom().map(|atom| ([atom, !atom], None)))?;
        let place = replaced.map_or(self.claims.len()..self.claims.len(), |position| position..position + 1);
        Some(ways.map(|way| {
            let mut case = self.clone();
            case.claims.splice(place.clone(), conjuncts(way));
            case
        }))
    }

    /// With no choice left in the claims, a test that would settle a sign or a zero in them.
    fn class_atom(&self) -> Option<Term<'t>> {
        let tests = |term: Term<'t>| {
            let operands = term.operands();
            match term.op() {
                Op::Abs => vec![operands[0].is_negative()],
                Op::ZeroSign => vec![operands[0].is_zero(), operands[0].is_negative()],
                Op::Compare(relation) if relation.contains(Relation::EQUAL) && !operands[1].is_constant() => {
                    let [a, b] = term.split();
                    vec![
                        a.equal(b),
                        a.is_zero(),
                        a.is(Class::ZERO & Class::NEGATIVE),
                        b.is(Class::ZERO & Class::NEGATIVE),
                    ]
                }
                Op::Eq if operands[0].is_float() => {
                    operands.iter().flat_map(|side| [side.is_nan(), side.is_zero()]).collect()
                }
                _ => Vec::new(),
            }
        };
        let is_open =
            |test: &Term<'t>| !is_connective(*test) && !self.facts.apply(atom_of(*test)).is_constant();
        reachable(self.claims.iter().copied()).into_iter().flat_map(tests).find(is_open)
    }
}

/// The two formulas of which a claim says that one is true.
fn disjuncts(claim: Term<'_>) -> Option<[Term<'_>; 2]> {
    claim.of(Op::Or).or_else(|| claim.of::<1>(Op::Not)?[0].of(Op::And).map(|[a, b]| [!a, !b]))
}

fn atom_of(literal: Term<'_>) -> Term<'_> {
    literal.of(Op::Not).map_or(literal, |[atom]| atom)
}

/// The atom that an evaluation of this formula would need first.
fn first_atom<'t>(formula: Term<'t>, seen: &mut FxHashSet<Term<'t>>) -> Term<'t> {
    let atom = atom_of(formula);
    if is_connective(atom) {
        return first_atom(atom.operands()[0], seen);
    }
    // A test of arithmetic is worth knowing by itself, before the choices among its operands.
    let tests_arithmetic =
        matches!(atom.op(), Op::Is(_)) && matches!(atom.operands()[0].op(), Op::Rounded(..) | Op::Rem);
    if tests_arithmetic { atom } else { inner_atom(atom, seen).unwrap_or(atom) }
}

/// The first atom of the outermost condition within a term.
fn inner_atom<'t>(term: Term<'t>, seen: &mut FxHashSet<Term<'t>>) -> Option<Term<'t>> {
    let operands = term.operands();
    match operands.iter().find(|operand| operand.sort() == Sort::BOOL && !operand.is_constant()) {
        Some(&condition) => Some(first_atom(condition, seen)),
        None => operands
            .iter()
            .rev()
            .find_map(|&operand| seen.insert(operand).then(|| inner_atom(operand, seen))?),
    }
}
