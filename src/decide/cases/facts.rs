//! What is known in one case, and the terms that it simplifies.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::span::Span;
use crate::term::{Arith, Class, Op, Relation, Term};

#[derive(Clone, Default)]
pub struct Facts<'t> {
    /// Terms, each with a constant or an older term that has its value.
    equals: FxHashMap<Term<'t>, Term<'t>>,
    spans: FxHashMap<Term<'t>, Span>,
    relations: FxHashMap<[Term<'t>; 2], Relation>,
    /// The spans of operations, as computed from the spans that are known now.
    derived: RefCell<FxHashMap<Term<'t>, Span>>,
}

impl<'t> Facts<'t> {
    /// A span with every value that the float can have.
    pub fn span(&self, float: Term<'t>) -> Span {
        let cached = self.derived.borrow().get(&float).copied();
        let derived = cached.unwrap_or_else(|| self.derive(float));
        self.derived.borrow_mut().insert(float, derived);
        self.spans.get(&float).map_or(derived, |known| known.meet(derived))
    }

    fn derive(&self, float: Term<'t>) -> Span {
        let (format, operands) = (float.format(), float.operands());
        if let Some(bits) = float.small_value() {
            return Span::of_value(format, bits);
        }
        let spans: Vec<Span> =
            operands.iter().filter(|term| term.is_float()).map(|&term| self.span(term)).collect();
        let zeros = Span::of_classes(format, Class::ZERO);
        match float.op() {
            Op::Neg => spans[0].negated(),
            Op::Abs => spans[0].magnitudes(),
            Op::Ite => spans[0].join(spans[1]),
            Op::ZeroSign if spans[0].classes.meets(Class::ZERO) => spans[0].join(zeros),
            Op::ZeroSign => spans[0],
            Op::Rounded(..) | Op::Rem if spans.iter().any(|span| span.classes == Class::NAN) => {
                Span::of_classes(format, Class::NAN)
            }
            Op::Rounded(Arith::Mul, _) if operands[0] == operands[1] => {
                Span::of_monotone(float, &[spans[0].magnitudes(); 2])
            }
            // With one operand unknown, little can be known of the result, and finding it out is slow.
            Op::Rounded(Arith::Add | Arith::Mul | Arith::Div, _)
                if spans.iter().any(|span| span.is_all()) =>
            {
                Span::all(format)
            }
            Op::Rounded(Arith::Add | Arith::Mul | Arith::Div | Arith::Sqrt | Arith::Convert, _)
            | Op::Round(_) => Span::of_monotone(float, &spans),
            Op::Rounded(Arith::Scale, _) => {
                let signs = [Class::NEGATIVE, Class::POSITIVE]
                    .into_iter()
                    .filter(|&sign| spans[0].classes.meets(sign & Class::ORDINARY));
                Span::of_classes(format, signs.fold(spans[0].classes, |all, sign| all | sign))
            }
            Op::Rounded(Arith::FromInt, _) => {
                let (least, greatest) = crate::term::rules::signed_bounds(operands[0]);
                let end = |value| float.with_operands(&[operands[0].int(value)]).small_value().unwrap_or(0);
                let [least, greatest] = [end(least), end(greatest)].map(|bits| Span::of_value(format, bits));
                let classes = Class::NORMAL | Class::INFINITE | Class::ZERO & Class::POSITIVE;
                least.hull(greatest).meet(Span::of_classes(format, classes))
            }
            _ => Span::all(format),
        }
    }

    /// False if the float can have no value in the span.
    fn restrict(&mut self, float: Term<'t>, span: Span) -> bool {
        let (before, operands) = (self.span(float), float.operands());
        let span = before.meet(span);
        if span.classes == Class::NONE || span == before {
            return span.classes != Class::NONE;
        }
        self.spans.insert(float, span);
        self.derived.get_mut().retain(|term, _| *term <= float);
        match float.op() {
            Op::Neg => self.restrict(operands[0], span.negated()),
            Op::Abs => self.restrict(operands[0], span.with_either_sign()),
            Op::FromBits if span.classes == Class::NAN => {
                let fraction = operands[0].extract(0, float.format().fraction_bits());
                self.equate(fraction.equals(0), float.terms().boolean(false))
            }
            Op::Rounded(..) | Op::Rem | Op::Round(_) if !span.classes.contains(Class::NAN) => operands
                .iter()
                .filter(|operand| operand.is_float())
                .all(|&operand| self.restrict(operand, Span::of_classes(operand.format(), !Class::NAN))),
            _ => true,
        }
    }

    /// False if the two are known to differ.
    fn equate(&mut self, a: Term<'t>, b: Term<'t>) -> bool {
        let (kept, replaced) = if (!a.is_constant(), a) < (!b.is_constant(), b) { (a, b) } else { (b, a) };
        if replaced.is_constant() {
            return a == b;
        }
        self.equals
            .insert(replaced, kept)
            .is_none_or(|earlier| earlier == kept || !earlier.is_constant() || !kept.is_constant())
    }

    /// Takes a formula to be true. False if that is impossible.
    pub fn learn(&mut self, claim: Term<'t>) -> bool {
        let (terms, operands) = (claim.terms(), claim.operands());
        match claim.op() {
            Op::Not => {
                self.decide(operands[0]) != Some(true) && self.equate(operands[0], terms.boolean(false))
            }
            Op::Is(classes) => self.restrict(operands[0], Span::of_classes(operands[0].format(), classes)),
            Op::Compare(relation) => {
                let [a, b] = claim.split();
                let relation = relation & self.outcomes(a, b);
                self.relations.insert([a, b], relation);
                relation != Relation::NONE
                    && self.restrict(a, self.span(b).related(relation))
                    && self.restrict(b, self.span(a).related(relation.swapped()))
                    && (self.decide(a.same(b)) != Some(true) || self.equate(a, b))
            }
            Op::Eq if operands[0].is_float() => {
                let [a, b] = claim.split();
                self.equate(claim, terms.boolean(true))
                    && self.equate(a, b)
                    && self.restrict(a, self.span(b))
                    && self.restrict(b, self.span(a))
            }
            Op::Eq if operands[0].width() > 1 => {
                let [a, b] = claim.split();
                let mut pairs = a.top_and_rest().into_iter().zip(b.top_and_rest()).chain([(a, b)]);
                self.equate(claim, terms.boolean(true)) && pairs.all(|(a, b)| self.equate(a, b))
            }
            Op::Ult if operands[1].top_bit().is_false() => {
                self.equate(claim, terms.boolean(true))
                    && self.equate(operands[0].top_bit(), terms.boolean(false))
            }
            _ => self.equate(claim, terms.boolean(true)),
        }
    }

    /// The outcomes that comparing two floats can have.
    fn outcomes(&self, a: Term<'t>, b: Term<'t>) -> Relation {
        let known = |pair| self.relations.get(&pair).copied().unwrap_or(Relation::ALL);
        known([a, b]) & known([b, a]).swapped() & self.span(a).outcomes(self.span(b))
    }

    /// The value of a test of floats, if their spans and relations give it.
    fn decide(&self, test: Term<'t>) -> Option<bool> {
        let operands = test.operands();
        let (always, possible) = match test.op() {
            Op::Is(wanted) => {
                let classes = self.span(operands[0]).classes;
                (wanted.contains(classes), wanted.meets(classes))
            }
            Op::Compare(wanted) => {
                let outcomes = self.outcomes(operands[0], operands[1]);
                (wanted.contains(outcomes), wanted.meets(outcomes))
            }
            Op::Eq if operands[0].is_float() => {
                let (a, b, outcomes) =
                    (self.span(operands[0]), self.span(operands[1]), self.outcomes(operands[0], operands[1]));
                let opposite_zeros = (a.classes & Class::ZERO).mirrored().meets(b.classes);
                let common = a.meet(b).classes;
                let as_numbers = outcomes.meets(Relation::EQUAL) && common.meets(!Class::NAN);
                (outcomes == Relation::EQUAL && !opposite_zeros, as_numbers || common.contains(Class::NAN))
            }
            _ => return None,
        };
        (always || !possible).then_some(always)
    }

    /// A term that is simpler, and has the same value where the facts hold.
    pub fn apply(&self, term: Term<'t>) -> Term<'t> {
        if let Some(&equal) = self.equals.get(&term) {
            return equal;
        }
        if !term.is_float() {
            return self.decide(term).map_or(term, |value| term.terms().boolean(value));
        }
        match self.spans.get(&term).and_then(|span| span.only()) {
            Some(bits) => term.float(|_| bits),
            None => self.without_known_sign(term),
        }
    }

    fn without_known_sign(&self, term: Term<'t>) -> Term<'t> {
        let op @ (Op::Abs | Op::ZeroSign) = term.op() else { return term };
        let inner = term.operands()[0];
        let classes = self.span(inner).classes;
        match op {
            Op::Abs if !classes.meets(Class::NEGATIVE) => inner,
            Op::Abs if !classes.meets(Class::POSITIVE) => -inner,
            Op::ZeroSign if !classes.meets(Class::ZERO) => inner,
            Op::ZeroSign if Class::ZERO.contains(classes) => inner.float(|_| 0).with_sign(term.operands()[1]),
            _ => term,
        }
    }

    /// A literal with the parts of its operands rewritten. The operands themselves stay, since what is known of
    /// them may come from this very literal. Those of a disequality cannot, so they are rewritten whole.
    pub fn refresh(&self, literal: Term<'t>, rewrite: &mut impl FnMut(Term<'t>) -> Term<'t>) -> Term<'t> {
        if let Some([atom]) = literal.of(Op::Not) {
            return !atom.with_operands(&atom.operands().map(rewrite));
        }
        let operands = literal.operands().map(|operand| {
            // A test among the operands is split on, again and again unless its outcome replaces it.
            if !operand.is_float()
                && let Some(value) = self.decide(operand)
            {
                return operand.terms().boolean(value);
            }
            let known = self
                .equals
                .get(&operand)
                .filter(|_| !matches!(literal.op(), Op::Eq | Op::Compare(Relation::EQUAL)));
            known.copied().unwrap_or_else(|| {
                self.without_known_sign(operand.with_operands(&operand.operands().map(&mut *rewrite)))
            })
        });
        literal.with_operands(&operands)
    }
}
