//! The arena that owns all terms, and the handles into it.

use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;
use std::{cmp, fmt};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bits, FunctionId, Op, Sort};

/// A position in the arena. A term's operands always come before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(pub(super) u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    op: Op,
    sort: Sort,
    arity: u8,
    operands: [TermId; 3],
}

/// Gives an unknown function's value on the values of its arguments.
pub type Reference = Rc<dyn Fn(&[Bits]) -> Bits>;

/// A function of which proofs know only that equal arguments give equal results.
#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub result: Sort,
    /// What the evaluator takes it to be where an [`super::Assignment`] does not say.
    pub reference: Option<Reference>,
}

#[derive(Default)]
pub struct Terms {
    nodes: RefCell<Vec<Node>>,
    ids: RefCell<FxHashMap<Node, TermId>>,
    pub(super) constants: RefCell<Vec<Bits>>,
    pub(super) constant_ids: RefCell<FxHashMap<Bits, u32>>,
    functions: RefCell<Vec<Function>>,
    variables: Cell<u32>,
    /// The variables and functions that have been [`Term::hinted_unusual`].
    unusual: RefCell<FxHashSet<Op>>,
    /// Whether constructors apply every rule, as they do while a term is being simplified.
    pub(super) simplifying: Cell<bool>,
    /// What the rules made of each term that they were tried on.
    pub(super) normal_forms: RefCell<FxHashMap<TermId, TermId>>,
    /// Results of [`Term::memoized`].
    memo: RefCell<FxHashMap<(&'static str, TermId), TermId>>,
}

impl Terms {
    pub fn new() -> Self {
        Self::default()
    }

    /// How many terms there are.
    pub fn size(&self) -> usize {
        self.nodes.borrow().len()
    }

    pub fn variable(&self, sort: Sort) -> Term<'_> {
        let number = self.variables.replace(self.variables.get() + 1);
        self.intern(Op::Var(number), sort, &[])
    }

    /// The function with this name and result, which is declared if it is new.
    pub fn declare(&self, function: Function) -> FunctionId {
        let mut functions = self.functions.borrow_mut();
        let known =
            functions.iter().position(|known| known.name == function.name && known.result == function.result);
        FunctionId(known.unwrap_or_else(|| {
            functions.push(function);
            functions.len() - 1
        }) as u32)
    }

    pub fn function(&self, id: FunctionId) -> Function {
        self.functions.borrow()[id.0 as usize].clone()
    }

    /// Builds exactly this node.
    pub(super) fn intern<'t>(&'t self, op: Op, sort: Sort, operands: &[Term<'t>]) -> Term<'t> {
        let mut node = Node { op, sort, arity: operands.len() as u8, operands: [TermId(0); 3] };
        for (slot, operand) in node.operands.iter_mut().zip(operands) {
            *slot = operand.id;
        }
        let id = *self.ids.borrow_mut().entry(node).or_insert_with(|| {
            let mut nodes = self.nodes.borrow_mut();
            nodes.push(node);
            TermId(nodes.len() as u32 - 1)
        });
        Term { terms: self, id }
    }
}

/// A handle to a term. Two handles into one arena are equal exactly if the terms are the same.
#[derive(Clone, Copy)]
pub struct Term<'t> {
    pub(super) terms: &'t Terms,
    pub(super) id: TermId,
}

impl<'t> Term<'t> {
    pub fn terms(self) -> &'t Terms {
        self.terms
    }

    pub fn id(self) -> TermId {
        self.id
    }

    /// The term's position in the arena.
    pub fn index(self) -> usize {
        self.id.0 as usize
    }

    fn node(self) -> Node {
        self.terms.nodes.borrow()[self.index()]
    }

    pub fn op(self) -> Op {
        self.node().op
    }

    pub fn sort(self) -> Sort {
        self.node().sort
    }

    pub fn operands(self) -> Operands<'t> {
        let node = self.node();
        Operands { terms: node.operands.map(|id| Term { terms: self.terms, id }), len: node.arity }
    }

    /// The operands, if the operation is `op`.
    pub fn of<const N: usize>(self, op: Op) -> Option<[Self; N]> {
        (self.op() == op).then(|| self.split())
    }

    /// The first `N` operands.
    pub fn split<const N: usize>(self) -> [Self; N] {
        let operands = self.operands();
        std::array::from_fn(|position| operands[position])
    }

    pub fn is_constant(self) -> bool {
        matches!(self.op(), Op::Const(_))
    }

    pub fn is_variable(self) -> bool {
        matches!(self.op(), Op::Var(_))
    }

    /// Hints that this Boolean variable, or every application of this unknown function, is false on ordinary runs.
    /// Only the drawing of random values reads that, so a wrong hint can lose a counterexample and nothing else.
    pub fn hinted_unusual(self) -> Self {
        debug_assert!(self.sort() == Sort::BOOL && matches!(self.op(), Op::Var(_) | Op::Apply(_)));
        self.terms.unusual.borrow_mut().insert(self.op());
        self
    }

    pub fn is_unusual(self) -> bool {
        self.terms.unusual.borrow().contains(&self.op())
    }

    /// The bits of a constant.
    pub fn value(self) -> Option<Bits> {
        let Op::Const(number) = self.op() else { return None };
        Some(self.terms.constants.borrow()[number as usize].clone())
    }

    /// Computes `work` once for this term and this `purpose`.
    pub fn memoized(self, purpose: &'static str, work: impl FnOnce() -> Self) -> Self {
        if let Some(&id) = self.terms.memo.borrow().get(&(purpose, self.id)) {
            return Self { id, ..self };
        }
        let result = work();
        self.terms.memo.borrow_mut().insert((purpose, self.id), result.id);
        result
    }
}

impl PartialEq for Term<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Term<'_> {}

impl Hash for Term<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl Ord for Term<'_> {
    fn cmp(&self, other: &Self) -> cmp::Ordering {
        self.id.cmp(&other.id)
    }
}

impl PartialOrd for Term<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// Prints the term as a tree. A precision, as in `{:.3?}`, limits the depth.
impl fmt::Debug for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.op(), self.value(), f.precision().unwrap_or(12)) {
            (_, Some(bits), _) => write!(f, "{bits:#x}:{:?}", self.sort()),
            (Op::Var(number), ..) => write!(f, "v{number}"),
            (_, _, 0) => write!(f, "t{}", self.id.0),
            (op, _, depth) => {
                write!(f, "({op:?}")?;
                self.operands().iter().try_for_each(|operand| write!(f, " {operand:.*?}", depth - 1))?;
                f.write_str(")")
            }
        }
    }
}

/// The operands of a term: at most three.
#[derive(Clone, Copy)]
pub struct Operands<'t> {
    pub(super) terms: [Term<'t>; 3],
    len: u8,
}

impl<'t> Operands<'t> {
    pub(super) fn new(terms: &'t Terms, operands: &[Term<'t>]) -> Self {
        let mut all = [Term { terms, id: TermId(0) }; 3];
        all[..operands.len()].copy_from_slice(operands);
        Self { terms: all, len: operands.len() as u8 }
    }

    pub fn map(mut self, mut change: impl FnMut(Term<'t>) -> Term<'t>) -> Self {
        for term in &mut self.terms[..usize::from(self.len)] {
            *term = change(*term);
        }
        self
    }
}

impl<'t> Deref for Operands<'t> {
    type Target = [Term<'t>];
    fn deref(&self) -> &[Term<'t>] {
        &self.terms[..usize::from(self.len)]
    }
}
