//! Makes terms: folds constants, and applies the rules that are in force.

use super::arena::Operands;
use super::{Bits, Op, Sort, Term, Terms, eval, rules};

impl Terms {
    /// A constant of either sort. `bits` must fit it.
    pub fn constant(&self, sort: Sort, bits: Bits) -> Term<'_> {
        let bits = eval::canonical(sort, bits);
        let mut constants = self.constants.borrow_mut();
        let number = *self.constant_ids.borrow_mut().entry(bits).or_insert_with_key(|bits| {
            constants.push(bits.clone());
            constants.len() as u32 - 1
        });
        self.intern(Op::Const(number), sort, &[])
    }

    /// Builds a term, folding constants and applying the rules that are in force.
    pub fn build<'t>(&'t self, op: Op, sort: Sort, operands: &[Term<'t>]) -> Term<'t> {
        crate::work::Unit::Node.spend(1);
        if !matches!(op, Op::Apply(_)) && operands.iter().all(|operand| operand.is_constant()) {
            let values: smallvec::SmallVec<[Bits; 3]> =
                operands.iter().filter_map(|term| term.value()).collect();
            return self.constant(sort, eval::apply(op, sort, operands, &values));
        }
        let mut operands = Operands::new(self, operands);
        let key = |term: Term<'_>| (term.is_constant(), term.id);
        if op.commutes() && key(operands[1]) < key(operands[0]) {
            operands.terms.swap(0, 1);
        }
        let term = self.intern(op, sort, &operands);
        if !self.simplifying.get() {
            return rules::elementary(term).unwrap_or(term);
        }
        if let Some(&id) = self.normal_forms.borrow().get(&term.id) {
            return Term { terms: self, id };
        }
        // Entered first, so that rules which undo each other come to rest.
        self.normal_forms.borrow_mut().insert(term.id, term.id);
        let normal = rules::any(term).unwrap_or(term);
        debug_assert_eq!(normal.sort(), sort);
        self.normal_forms.borrow_mut().insert(term.id, normal.id);
        normal
    }

    /// Runs `work` with every rule in force, or with only the elementary ones.
    pub fn with_rules<R>(&self, all: bool, work: impl FnOnce() -> R) -> R {
        let before = self.simplifying.replace(all);
        let result = work();
        self.simplifying.set(before);
        result
    }
}

impl<'t> Term<'t> {
    /// The same operation on other operands.
    pub fn with_operands(self, operands: &[Self]) -> Self {
        if operands.is_empty() { self } else { self.terms.build(self.op(), self.sort(), operands) }
    }

    /// An equal term, to which every rule has been applied.
    pub fn simplified(self) -> Self {
        self.memoized("simplified", || {
            let operands = self.operands().map(Self::simplified);
            self.terms.with_rules(true, || self.with_operands(&operands))
        })
    }
}
