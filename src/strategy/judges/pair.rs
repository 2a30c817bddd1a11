//! Random pairs of terms that are right, or only just wrong.
//!
//! The source is a stack of the fragments that rules and lemmas look for. The target is the source with choices
//! of its own, then edited, simplified or both. Most wrong pairs are wrong nearly everywhere, which tests
//! little, so the source is then made poison outside a range on which the pair holds, or holds but at one end.

use std::fmt;

use fastrand::Rng;

use super::brute_force;
use crate::semantics::{Choice, Freedom};
use crate::term::sample::{self, Sampler, TINY_FORMATS};
use crate::term::{Arith, Class, Op, Relation, Rewriter, Rounding, Sort, Term, Terms, reachable, variables};

/// In the notation of [`sample`]. Each variable is replaced by an earlier term of its sort.
const FRAGMENTS: &str = "(neg x); (abs x); (neg (abs x)); (zsign x p); (zsign (add x y) p); (zsign (div x y) p);
    (zsign (mul (zsign x q) y) p); (zsign x (is y)); (add x y); (add x c); (add x (neg y)); (add c (neg x));
    (mul x y); (mul x c); (mul (neg x) y); (mul (abs x) (abs y)); (abs (mul x x)); (div x y); (div x c); (div c x);
    (div x (neg y)); (fma x y z); (fma x c y); (fma (neg x) y c); (sqrt x); (rem x y); (rem x c); (rem c (abs x));
    (round x); (round (neg x)); (scale x i); (scale x m); (scale c i); (ite p x y); (ite p c x); (ite p c c);
    (ite p x (neg x)); (ite (cmp x y) x y); (ite (cmp x c) c x); (ite (is x) c y); (ite (= x y) x y);
    (widen x); (narrow w); (neg w); (abs w); (round w); (add w k); (mul w v); (ite p w k); (narrow (round (widen x)));
    (narrow (add (widen x) (widen y))); (narrow (mul (widen x) k)); (narrow (div (widen x) (widen y)));
    (narrow (sqrt (widen x))); (narrow (fma (widen x) (widen y) (widen z))); (narrow (rem (widen x) k));
    (narrow (ite p (widen x) w)); (narrow (witof i)); (itof i); (witof i); (itof (zext i)); (itof (sext i));
    (itof (and i m)); (itof (lshr i m)); (add (itof i) (itof j)); (mul (itof i) c); (ftoi x); (ftoi w);
    (ftoi (itof i)); (itof (ftoi x)); (itof (exponent x)); (cmp x y); (cmp x c); (cmp (neg x) c); (cmp (abs x) c);
    (cmp (widen x) k); (cmp w v); (is x); (is w); (isnan x); (= x y); (= x c); (and (is x) (cmp x c));
    (or (cmp x y) (cmp x y)); (and p q); (or p q); (xor p q); (not p); (ite p q false); (beyond (mul x y));
    (beyond (narrow w)); (pack x p f); (float b); (float (xor b sign)); (float (and b (not sign)));
    (float (or (pack x p f) sign)); (+ i m); (- i j); (* i j); (and i m); (or i j); (xor i m); (shl i m); (ashr i j);
    (udiv i m); (srem i j); (ite p m i); (slt i m); (ult i j); (= i m); (slt i 0); (extract b); (low (concat i j))";

const MAX_CHOICES: usize = 3;

#[derive(Clone)]
pub struct Program<'t> {
    pub value: Term<'t>,
    pub poison: Term<'t>,
    /// All are Boolean.
    pub choices: Vec<Choice<'t>>,
}

impl Program<'_> {
    /// In how many ways the choices can be made.
    pub fn variants(&self) -> usize {
        1 << self.choices.len()
    }
}

pub struct Pair<'t> {
    /// The sort of each, and the variable that has its bits. The first is an eight-bit float.
    pub inputs: Vec<(Sort, Term<'t>)>,
    pub source: Program<'t>,
    pub target: Program<'t>,
}

impl fmt::Display for Pair<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, side) in [("source", &self.source), ("target", &self.target)] {
            let choices: Vec<_> = side.choices.iter().map(|choice| choice.variable).collect();
            writeln!(f, "{name} {:?}\n  poison if {:?}\n  choices {choices:?}", side.value, side.poison)?;
        }
        Ok(())
    }
}

impl<'t> Pair<'t> {
    pub fn random(terms: &'t Terms, random: &mut Rng) -> Self {
        let mut forked = random.fork();
        let mut sampler = Sampler::new(terms, &mut forked, &TINY_FORMATS);
        let [float, integer] = sampler.build("x i").unwrap()[..] else {
            unreachable!("there are two leaves")
        };
        let second = match random.u8(..200) {
            0 => Some(float.sort()),
            1..60 if integer.width() <= 3 => Some(integer.sort()),
            _ => None,
        };
        let sorts = [float.sort()].into_iter().chain(second);
        let inputs: Vec<_> = sorts.map(|sort| (sort, terms.variable(Sort::Bits(sort.width())))).collect();
        let pool = inputs.iter().map(|&(sort, bits)| of_sort(bits, sort)).collect();
        let mut stack = Stack { random, pool, choices: Vec::new(), is_large: second == Some(float.sort()) };
        for _ in 0..stack.random.u8(1..=5) {
            stack.push(&mut sampler);
        }
        let source = stack.program();
        let mut pair = Self { inputs, target: stack.target_for(&source), source };
        if random.u8(..5) > 0 {
            pair.restrict(random);
        }
        pair
    }

    /// Makes the source poison outside a longest range of the first input on which the pair holds, which half of
    /// the time then grows by one value.
    fn restrict(&mut self, random: &mut Rng) {
        let (sort, bits) = self.inputs[0];
        let (input, rows) = (of_sort(bits, sort), brute_force::failures(self));
        let (format, top) = (input.format(), input.format().ordinal(input.format().infinity()));
        let holds =
            |ordinal: &i128| !rows[format.at_ordinal(*ordinal) as usize..].iter().step_by(256).any(|&b| b);
        let Some(start) = random.choice((!top..=top).filter(holds).collect::<Vec<_>>()) else { return };
        let mut least = (!top..=start).rev().take_while(holds).last().unwrap();
        let mut greatest = (start..=top).take_while(holds).last().unwrap();
        match random.u8(..4) {
            _ if !rows.contains(&true) => return,
            0 => least = (least - 1).max(!top),
            1 => greatest = (greatest + 1).min(top),
            _ => {}
        }
        let bound = |ordinal| input.float(|format| format.at_ordinal(ordinal));
        self.source.poison |= !(bound(least).at_most(input) & input.at_most(bound(greatest)));
    }
}

fn of_sort(bits: Term<'_>, sort: Sort) -> Term<'_> {
    if let Sort::Float(format) = sort { bits.as_float(format) } else { bits }
}

/// The terms of a source so far.
struct Stack<'t, 'r> {
    random: &'r mut Rng,
    pool: Vec<Term<'t>>,
    choices: Vec<Choice<'t>>,
    /// There are too many inputs to afford choices as well.
    is_large: bool,
}

impl<'t> Stack<'t, '_> {
    fn top(&self) -> Term<'t> {
        self.pool[self.pool.len() - 1]
    }

    /// Adds a fragment that uses the latest term, if a few tries find one.
    fn push(&mut self, sampler: &mut Sampler<'t, '_>) {
        let fragments: Vec<&str> = FRAGMENTS.split(';').collect();
        for _ in 0..30 {
            let Some(built) = sampler.build(self.random.choice(&fragments).unwrap()) else { continue };
            let leaves = variables(built[0]);
            let fitting: Vec<_> = leaves.iter().filter(|leaf| leaf.sort() == self.top().sort()).collect();
            let Some(&main) = self.random.choice(fitting) else { continue };
            let mut rewriter = Rewriter::default();
            for leaf in leaves {
                rewriter.replace(leaf, if leaf == main { self.top() } else { self.operand(leaf.sort()) });
            }
            let term = rewriter.rewrite(built[0]);
            if !term.is_constant() {
                return self.pool.push(term);
            }
        }
    }

    fn earlier(&mut self, sort: Sort) -> Option<Term<'t>> {
        let fitting = reachable(self.pool.iter().copied()).into_iter().filter(|term| term.sort() == sort);
        self.random.choice(fitting.collect::<Vec<_>>())
    }

    fn operand(&mut self, sort: Sort) -> Term<'t> {
        let (terms, top) = (self.top().terms(), self.top());
        if sort == Sort::BOOL && self.choices.len() < MAX_CHOICES && !self.is_large && self.random.bool() {
            let freedom = if top.is_float() { Freedom::ZeroSign } else { Freedom::Variant };
            let (variable, site) = (terms.variable(sort), ("", self.choices.len() as u32));
            self.choices.push(Choice { variable, freedom, subjects: vec![top], site, volatile: false });
            return variable;
        }
        match (self.earlier(sort), sort) {
            (Some(term), _) => term,
            (None, Sort::BOOL) => self.pool[0].is(Class(self.random.u16(..512))),
            (None, Sort::Bits(width)) if self.random.bool() => self.pool[0].bits().unsigned_to(width),
            (None, _) => terms.constant(sort, sample::value(sort, self.random)),
        }
    }

    /// The latest term. As under `nnan` and `ninf`, it may be poison where an earlier one is special.
    fn program(&mut self) -> Program<'t> {
        let mut poison = self.top().terms().boolean(false);
        for &term in self.pool.iter().filter(|term| term.is_float()) {
            if let Some(&class) = [Class::NAN, Class::INFINITE].get(self.random.usize(..10)) {
                poison |= term.is(class);
            }
        }
        Program { value: self.top(), poison, choices: self.choices.clone() }
    }

    fn target_for(&mut self, source: &Program<'t>) -> Program<'t> {
        let (mut target, terms) = (self.program(), source.value.terms());
        if self.random.u8(..4) > 0 {
            target.poison = if self.random.bool() { source.poison } else { terms.boolean(false) };
        }
        let plan = self.random.u8(..8);
        let (simplifies_first, edits, simplifies_last) = (plan < 3, plan > 0, plan > 5);
        if simplifies_first {
            target.value = target.value.simplified();
        }
        if edits {
            target.value = self.edited(target.value);
        }
        if simplifies_last {
            target.value = target.value.simplified();
        }
        self.with_own_choices(target)
    }

    /// Each choice of the source becomes one of the target, or is fixed.
    fn with_own_choices(&mut self, program: Program<'t>) -> Program<'t> {
        let (terms, mut rewriter, mut choices) = (program.value.terms(), Rewriter::default(), Vec::new());
        for choice in program.choices {
            if self.random.u8(..3) == 0 {
                rewriter.replace(choice.variable, terms.boolean(self.random.bool()));
                continue;
            }
            let (variable, subjects) =
                (terms.variable(Sort::BOOL), vec![rewriter.rewrite(choice.subjects[0])]);
            rewriter.replace(choice.variable, variable);
            choices.push(Choice { variable, subjects, ..choice });
        }
        Program { value: rewriter.rewrite(program.value), poison: rewriter.rewrite(program.poison), choices }
    }

    /// The term with one small change somewhere in it.
    fn edited(&mut self, root: Term<'t>) -> Term<'t> {
        let (old, mut rewriter) = (self.random.choice(reachable([root])).unwrap(), Rewriter::default());
        let new = self.variant_of(old).or_else(|| self.earlier(old.sort())).unwrap_or(old);
        rewriter.replace(old, new);
        rewriter.rewrite(root)
    }

    fn variant_of(&mut self, term: Term<'t>) -> Option<Term<'t>> {
        let (terms, sort, operands) = (term.terms(), term.sort(), term.operands());
        let (mode, step) = (self.random.choice(Rounding::ALL)?, self.random.choice([-1, 1])?);
        let with = |op| Some(terms.build(op, sort, &operands));
        match (term.op(), self.random.u8(..6)) {
            (Op::Const(_), 0..4) if term.is_float() => {
                let ordinal = term.format().ordinal(term.small_value()?);
                Some(term.float(|format| format.at_ordinal(ordinal + step)))
            }
            (Op::Const(_), 0..4) => Some(term + term.int(step)),
            (Op::Rounded(Arith::Fma, own), 0) => {
                Some(operands[0].times(operands[1], own).plus(operands[2], own))
            }
            (Op::Rounded(arith, _), 0..2) if term.widened_from().is_none() => with(Op::Rounded(arith, mode)),
            (Op::Round(_), 0..2) => with(Op::Round(mode)),
            (Op::Rounded(..) | Op::Round(_) | Op::Rem, 2) if operands[0].is_float() => {
                Some(-term.with_operands(
                    &operands.map(|a| if a.is_float() && step > 0 || a == operands[0] { -a } else { a }),
                ))
            }
            (Op::Compare(own), 0..4) => with(Op::Compare(Relation(own.0 ^ 1 << self.random.u8(..4)))),
            (Op::Is(own), 0..4) => with(Op::Is(Class(own.0 ^ 1 << self.random.u8(..9)))),
            (_, 4) if term.is_float() => Some(if step > 0 { term.abs() } else { -term }),
            _ => {
                self.random.choice(operands.iter().copied().filter(|a| a.sort() == sort).collect::<Vec<_>>())
            }
        }
    }
}
