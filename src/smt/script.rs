//! The translation of terms to SMT-LIB.
//!
//! A term of width one is a `Bool`. Every other term is a bit-vector, floats too: any NaN pattern
//! stands for the one NaN. Signs, classes and comparisons are bit logic, and only operations that
//! round use the floating-point theory.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::float;
use super::names::{name, sort, vector};
use crate::term::{Class, Op, Sort, Term};

/// The declarations and assertions of one query.
pub struct Script<'t> {
    text: String,
    defined: FxHashSet<Term<'t>>,
    /// The terms that are free in the query: its variables, and the terms left opaque.
    unknowns: Vec<Term<'t>>,
    uses_float_theory: bool,
}

impl<'t> Script<'t> {
    /// Asserts the formulas. An `opaque` term, and one that has no translation, may take any value that
    /// its operation can give at all.
    pub fn new(formulas: &[Term<'t>], opaque: &dyn Fn(Term<'t>) -> bool) -> Self {
        let mut script = Self {
            text: String::new(),
            defined: FxHashSet::default(),
            unknowns: Vec::new(),
            uses_float_theory: false,
        };
        for &formula in formulas {
            script.define(formula, opaque);
            script.line(format_args!("(assert {})", name(formula)));
        }
        script
    }

    pub fn unknowns(&self) -> &[Term<'t>] {
        &self.unknowns
    }

    pub(super) fn body(&self) -> &str {
        &self.text
    }

    pub(super) fn uses_float_theory(&self) -> bool {
        self.uses_float_theory
    }

    /// A whole script, for any solver.
    pub fn standalone(&self) -> String {
        let logic = if self.uses_float_theory { "QF_BVFP" } else { "QF_BV" };
        format!("(set-logic {logic})\n{}(check-sat)\n", self.text)
    }

    fn line(&mut self, line: std::fmt::Arguments<'_>) {
        writeln!(self.text, "{line}").expect("writing to a string succeeds");
    }

    fn define(&mut self, term: Term<'t>, opaque: &dyn Fn(Term<'t>) -> bool) {
        if term.is_constant() || !self.defined.insert(term) {
            return;
        }
        let (name, sort) = (name(term), sort(term));
        if term.is_variable() || !translates(term) || opaque(term) {
            self.unknowns.push(term);
            self.line(format_args!("(declare-const {name} {sort})"));
            if term.op() == Op::Rem {
                self.line(format_args!("(assert (not {}))", float::is(term, Class::INFINITE)));
            }
            return;
        }
        term.operands().iter().for_each(|&operand| self.define(operand, opaque));
        match expression(term) {
            Expression::Bits(value) => self.line(format_args!("(define-fun {name} () {sort} {value})")),
            Expression::Theory(value) => {
                self.uses_float_theory = true;
                self.line(format_args!("(declare-const {name} {sort})"));
                let own = if term.is_float() { float::in_theory(term) } else { name };
                self.line(format_args!("(assert (= {own} {value}))"));
            }
        }
    }
}

/// Whether an operation has an exact translation. That of a wide remainder would take gigabytes.
pub fn translates(term: Term<'_>) -> bool {
    match term.op() {
        Op::Apply(_) => false,
        Op::Rem => term.width() <= 32,
        _ => true,
    }
}

enum Expression {
    /// In bit-vector logic, of the term's own sort.
    Bits(String),
    /// In the floating-point theory, and of its sort if the term is a float.
    Theory(String),
}

fn expression(term: Term<'_>) -> Expression {
    let operands = term.operands();
    let list = |print: fn(Term<'_>) -> String| {
        operands.iter().map(|&term| print(term)).collect::<Vec<_>>().join(" ")
    };
    let is_boolean = term.sort() == Sort::BOOL;
    let as_own_sort = |value: String| if is_boolean { format!("(= {value} #b1)") } else { value };
    let on_vectors = |function: &str| as_own_sort(format!("({function} {})", list(vector)));
    let bitwise =
        |function: &str| format!("({}{function} {})", if is_boolean { "" } else { "bv" }, list(name));
    Expression::Bits(match term.op() {
        Op::Const(_) | Op::Var(_) | Op::Apply(_) => name(term),
        Op::Ite => format!("(ite {})", list(name)),
        Op::Eq if operands[0].is_float() => float::same(operands[0], operands[1]),
        Op::Eq => format!("(= {})", list(name)),
        Op::Not => bitwise("not"),
        Op::And => bitwise("and"),
        Op::Or => bitwise("or"),
        Op::Xor => bitwise("xor"),
        Op::Add => on_vectors("bvadd"),
        Op::Sub => on_vectors("bvsub"),
        Op::Mul => on_vectors("bvmul"),
        Op::UDiv => on_vectors("bvudiv"),
        Op::SDiv => on_vectors("bvsdiv"),
        Op::URem => on_vectors("bvurem"),
        Op::SRem => on_vectors("bvsrem"),
        Op::Shl => on_vectors("bvshl"),
        Op::LShr => on_vectors("bvlshr"),
        Op::AShr => on_vectors("bvashr"),
        Op::Ult => format!("(bvult {})", list(vector)),
        Op::Slt => format!("(bvslt {})", list(vector)),
        Op::Concat => on_vectors("concat"),
        Op::Extract(low) => on_vectors(&format!("(_ extract {} {low})", low + term.width() - 1)),
        Op::SignExtend => on_vectors(&format!("(_ sign_extend {})", term.width() - operands[0].width())),
        Op::FromBits => name(operands[0]),
        Op::Pack => float::pack(operands[0], operands[1], operands[2]),
        Op::Neg => float::with_sign(operands[0], &format!("(not {})", float::sign(operands[0]))),
        Op::Abs => float::with_sign(operands[0], "false"),
        Op::ZeroSign => float::zero_sign(operands[0], operands[1]),
        Op::Is(class) => float::is(operands[0], class),
        Op::Compare(relation) => float::compare(operands[0], relation, operands[1]),
        Op::ToInt => as_own_sort(float::to_int(operands[0], term.width())),
        Op::Rounded(arith, rounding) => {
            return Expression::Theory(float::rounded(arith, rounding, term.format(), &operands));
        }
        Op::Beyond(edge, arith, rounding, format) => {
            return Expression::Theory(float::beyond(edge, arith, rounding, format, &operands));
        }
        Op::Round(rounding) => return Expression::Theory(float::round(operands[0], rounding)),
        Op::Rem => return Expression::Theory(float::remainder(operands[0], operands[1])),
        Op::Exponent => float::exponent(operands[0]),
    })
}
