//! Builds random terms of a given shape.
//!
//! A shape is an S-expression. Its leaves are named by their sort:
//!
//! | Leaf | Is |
//! |---|---|
//! | `x y z` | float variables of one format |
//! | `w v` | float variables of a wider one |
//! | `i j` | integer variables |
//! | `p q` | Boolean variables |
//! | `b`, `f` | the bits of a float, and of its fraction |
//! | `c`, `k`, `m` | random constants: a float, a wide float, an integer |
//! | `0 -1 true false sign` | those constants |
//!
//! Rounding modes, class masks, relations and slices are drawn at random. No rule is applied.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::{REAL_FORMATS, TINY_FORMATS, value};
use crate::term::{Arith, Class, Edge, Format, Op, Relation, Rounding, Sort, Term, Terms};

pub struct Sampler<'t, 'r> {
    terms: &'t Terms,
    random: &'r mut Rng,
    narrow: Format,
    wide: Format,
    width: u32,
    rounding: Rounding,
    leaves: FxHashMap<String, Term<'t>>,
}

impl<'t, 'r> Sampler<'t, 'r> {
    /// The narrow format is one of `formats`.
    pub fn new(terms: &'t Terms, random: &'r mut Rng, formats: &[Format]) -> Self {
        let narrow = formats[random.usize(..formats.len())];
        let wider: Vec<Format> =
            REAL_FORMATS.into_iter().filter(|wide| wide.contains(narrow) && *wide != narrow).collect();
        let is_tiny = TINY_FORMATS.contains(&narrow);
        let reach = if is_tiny || random.bool() { 3.min(wider.len()) } else { wider.len() };
        let wide = random.choice(&wider[..reach]).copied().unwrap_or(narrow);
        let widths: &[u32] = if is_tiny {
            &[1, 2, 3, 4, 5, 6, 8]
        } else {
            &[1, 8, 9, 11, 12, 16, 24, 25, 32, 53, 54, 64, 130]
        };
        let (width, rounding) = (*random.choice(widths).unwrap(), random.choice(Rounding::ALL).unwrap());
        let rounding = if random.u8(..4) == 0 { Rounding::NearestEven } else { rounding };
        Self { terms, random, narrow, wide, width, rounding, leaves: FxHashMap::default() }
    }

    /// The terms of a shape, which may list several. `None` if their sorts do not fit together this time.
    pub fn build(&mut self, shape: &str) -> Option<Vec<Term<'t>>> {
        let spaced = shape.replace('(', " ( ").replace(')', " ) ") + " )";
        self.list(&mut spaced.split_whitespace())
    }

    fn list<'s>(&mut self, tokens: &mut impl Iterator<Item = &'s str>) -> Option<Vec<Term<'t>>> {
        let mut terms = Vec::new();
        loop {
            terms.push(match tokens.next().expect("the parentheses match") {
                ")" => return Some(terms),
                "(" => {
                    let (name, operands) = (tokens.next().unwrap(), self.list(tokens)?);
                    self.operation(name, &operands)?
                }
                leaf => self.leaf(leaf),
            });
        }
    }

    fn leaf(&mut self, name: &str) -> Term<'t> {
        let terms = self.terms;
        let sort = match name {
            "x" | "y" | "z" | "c" => Sort::Float(self.narrow),
            "w" | "v" | "k" => Sort::Float(self.wide),
            "i" | "j" | "m" => Sort::Bits(self.width),
            "p" | "q" => Sort::BOOL,
            "b" => Sort::Bits(self.narrow.width()),
            "f" => Sort::Bits(self.narrow.fraction_bits()),
            "true" | "false" => return terms.boolean(name == "true"),
            "sign" => return terms.integer(self.narrow.width(), self.narrow.sign_bit()),
            number => return terms.integer(self.width, number.parse::<i32>().expect("a known leaf")),
        };
        match name {
            "k" if self.random.bool() => self.leaf("c").convert(self.wide, self.rounding),
            "c" | "k" | "m" => terms.constant(sort, value(sort, self.random)),
            _ => *self.leaves.entry(name.to_owned()).or_insert_with(|| terms.variable(sort)),
        }
    }

    fn mode(&mut self) -> Rounding {
        if self.random.u8(..6) == 0 { self.random.choice(Rounding::ALL).unwrap() } else { self.rounding }
    }

    fn class(&mut self) -> Class {
        let usual = [
            Class::NONE,
            Class::NAN,
            Class::ZERO,
            Class::INFINITE,
            Class::NEGATIVE,
            Class::BELOW_ZERO,
            Class::NORMAL,
        ];
        let class = if self.random.u8(..3) == 0 {
            Class(self.random.u16(..512))
        } else {
            self.random.choice(usual).unwrap()
        };
        if self.random.bool() { class } else { !class }
    }

    fn operation(&mut self, name: &str, operands: &[Term<'t>]) -> Option<Term<'t>> {
        let (first, last, mode) = (operands[0], operands[operands.len() - 1], self.mode());
        let (own, width) = (first.sort(), first.width());
        let float = Sort::Float;
        let (op, sort) = match name {
            "ite" => (Op::Ite, last.sort()),
            "=" => (Op::Eq, Sort::BOOL),
            "ult" => (Op::Ult, Sort::BOOL),
            "slt" => (Op::Slt, Sort::BOOL),
            "concat" => (Op::Concat, Sort::Bits(width + last.width())),
            "padded" if width > 2 => {
                let shift = self.random.u32(1..3);
                let high = self.terms.with_rules(true, || first.extract(0, width - shift));
                return Some(high.concat(self.terms.integer(shift, 0)));
            }
            "padded" => return None,
            "bits" => return Some(first.bits()),
            "top" if width > 1 => (Op::Extract(width - 1), Sort::BOOL),
            "extract" | "high" | "low" | "top" if width == 1 => return None,
            "extract" => {
                let size = self.random.u32(1..width);
                (Op::Extract(self.random.u32(..=width - size)), Sort::Bits(size))
            }
            "high" => (Op::Extract(width / 2), Sort::Bits(width - width / 2)),
            "low" => (Op::Extract(0), Sort::Bits(width / 2)),
            "sext" => (Op::SignExtend, Sort::Bits(2 * width)),
            "zext" => {
                return Some(self.terms.intern(Op::Concat, Sort::Bits(2 * width), &[first.int(0), first]));
            }
            "float" => (Op::FromBits, float(self.narrow)),
            "pack" => (Op::Pack, Sort::Bits(width)),
            "repack" => {
                let parts = [
                    first.as_float(self.narrow),
                    first.top_bit(),
                    first.extract(0, self.narrow.fraction_bits()),
                ];
                return self.operation("pack", &parts);
            }
            "is" => (Op::Is(self.class()), Sort::BOOL),
            "isnan" => (Op::Is(if self.random.bool() { Class::NAN } else { self.class() }), Sort::BOOL),
            "cmp" => (Op::Compare(Relation(self.random.u8(..16))), Sort::BOOL),
            "widen" | "narrow" | "other" => {
                let any = self.random.choice(REAL_FORMATS).unwrap();
                let to = [("widen", self.wide), ("narrow", self.narrow)]
                    .into_iter()
                    .find(|(own, _)| *own == name)
                    .map_or(any, |(_, to)| to);
                (own != float(to)).then_some((Op::Rounded(Arith::Convert, mode), float(to)))?
            }
            "itof" => (Op::Rounded(Arith::FromInt, mode), float(self.narrow)),
            "witof" => (Op::Rounded(Arith::FromInt, mode), float(self.wide)),
            "ftoi" => (Op::ToInt, Sort::Bits(self.width + self.random.u32(..2) * self.random.u32(..6))),
            "fraction" => return Some(first.scale(-first.exponent(), mode)),
            "exponent" => (Op::Exponent, Sort::Bits(32)),
            "beyond" => {
                let Op::Rounded(arith, rounding) = first.op() else { return None };
                let edge = if self.random.bool() { Edge::Overflow } else { Edge::Underflow };
                return Some(self.terms.intern(
                    Op::Beyond(edge, arith, rounding, first.format()),
                    Sort::BOOL,
                    &first.operands(),
                ));
            }
            _ => (keeping_sort(name, mode), own),
        };
        let fits = match op {
            Op::Ite => operands[1].sort() == last.sort(),
            Op::Concat | Op::Pack | Op::ZeroSign | Op::Rounded(Arith::Scale, _) => true,
            _ => operands.iter().all(|operand| operand.sort() == own),
        };
        fits.then(|| node(op, sort, operands))
    }
}

/// A term as the rules get to see it: with constants folded and operands in order, but nothing else done.
pub fn node<'t>(op: Op, sort: Sort, operands: &[Term<'t>]) -> Term<'t> {
    let (terms, mut operands) = (operands[0].terms(), operands.to_vec());
    if op.commutes() {
        operands[..2].sort_by_key(|&operand| (operand.is_constant(), operand));
    }
    let folds = operands.iter().all(|operand| operand.is_constant());
    if folds { terms.build(op, sort, &operands) } else { terms.intern(op, sort, &operands) }
}

/// The operations whose result has the sort of their first operand.
fn keeping_sort(name: &str, mode: Rounding) -> Op {
    match name {
        "not" => Op::Not,
        "and" => Op::And,
        "or" => Op::Or,
        "xor" => Op::Xor,
        "+" => Op::Add,
        "-" => Op::Sub,
        "*" => Op::Mul,
        "udiv" => Op::UDiv,
        "sdiv" => Op::SDiv,
        "urem" => Op::URem,
        "srem" => Op::SRem,
        "shl" => Op::Shl,
        "lshr" => Op::LShr,
        "ashr" => Op::AShr,
        "neg" => Op::Neg,
        "abs" => Op::Abs,
        "zsign" => Op::ZeroSign,
        "add" => Op::Rounded(Arith::Add, mode),
        "mul" => Op::Rounded(Arith::Mul, mode),
        "div" => Op::Rounded(Arith::Div, mode),
        "fma" => Op::Rounded(Arith::Fma, mode),
        "sqrt" => Op::Rounded(Arith::Sqrt, mode),
        "scale" => Op::Rounded(Arith::Scale, mode),
        "rem" => Op::Rem,
        "round" => Op::Round(mode),
        unknown => panic!("no operation is called {unknown}"),
    }
}
