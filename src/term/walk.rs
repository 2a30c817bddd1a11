//! Traversals of the term graph.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Op, Term};

/// The roots and all that they are built from, operands before their users.
pub fn reachable<'t>(roots: impl IntoIterator<Item = Term<'t>>) -> Vec<Term<'t>> {
    let mut seen = FxHashSet::default();
    let mut found: Vec<Term<'t>> = roots.into_iter().filter(|root| seen.insert(root.id())).collect();
    let mut next = 0;
    while let Some(&term) = found.get(next) {
        found.extend(term.operands().iter().filter(|operand| seen.insert(operand.id())));
        next += 1;
    }
    found.sort_unstable();
    found
}

/// The variables of a term, oldest first.
pub fn variables(root: Term<'_>) -> Vec<Term<'_>> {
    reachable([root]).into_iter().filter(|term| term.is_variable()).collect()
}

/// The formulas whose conjunction this is.
pub fn conjuncts(formula: Term<'_>) -> Vec<Term<'_>> {
    let (mut found, mut pending) = (Vec::new(), vec![formula]);
    let mut seen = FxHashSet::default();
    while let Some(term) = pending.pop() {
        if !seen.insert(term) {
            continue;
        }
        match (term.of(Op::And), term.of(Op::Not).and_then(|[inner]| inner.of(Op::Or))) {
            (Some([a, b]), _) => pending.extend([b, a]),
            (_, Some([a, b])) => pending.extend([!b, !a]),
            _ => found.push(term),
        }
    }
    found
}

/// Replaces terms by others, and rebuilds what is made of them with the rules that are in force.
#[derive(Default)]
pub struct Rewriter<'t> {
    done: FxHashMap<Term<'t>, Term<'t>>,
}

impl<'t> Rewriter<'t> {
    /// Replaces `old` in all that has not been rewritten yet. `new` is taken as it is.
    pub fn replace(&mut self, old: Term<'t>, new: Term<'t>) {
        debug_assert_eq!(old.sort(), new.sort());
        self.done.insert(old, new);
    }

    pub fn rewrite(&mut self, term: Term<'t>) -> Term<'t> {
        self.rewrite_with(term, &mut |rebuilt| rebuilt)
    }

    /// Also passes each rebuilt term through `finish`.
    pub fn rewrite_with(
        &mut self,
        term: Term<'t>,
        finish: &mut impl FnMut(Term<'t>) -> Term<'t>,
    ) -> Term<'t> {
        if let Some(&done) = self.done.get(&term) {
            return done;
        }
        let operands = term.operands().map(|operand| self.rewrite_with(operand, finish));
        let result = finish(term.with_operands(&operands));
        self.done.insert(term, result);
        result
    }
}

/// Equal for two terms of one arena only if they differ in nothing but the names of their variables.
pub fn fingerprint(root: Term<'_>) -> [u8; 32] {
    struct Digest(Vec<u8>);

    impl Hasher for Digest {
        fn write(&mut self, bytes: &[u8]) {
            self.0.extend_from_slice(bytes);
        }

        fn finish(&self) -> u64 {
            unreachable!("the bytes are hashed as a whole")
        }
    }

    fn visit<'t>(term: Term<'t>, numbers: &mut FxHashMap<Term<'t>, u32>, digest: &mut Digest) -> u32 {
        if let Some(&number) = numbers.get(&term) {
            return number;
        }
        let operands: Vec<u32> =
            term.operands().iter().map(|&operand| visit(operand, numbers, digest)).collect();
        let op = if term.is_variable() { Op::Var(0) } else { term.op() };
        (op, term.sort(), operands).hash(digest);
        let number = numbers.len() as u32;
        numbers.insert(term, number);
        number
    }

    let mut digest = Digest(Vec::new());
    visit(root, &mut FxHashMap::default(), &mut digest);
    blake3::hash(&digest.0).into()
}
