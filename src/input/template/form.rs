//! A module with blanks for its variables. It is drawn up once, and filled in for each instance.

use itertools::Itertools;

use super::directive::{Variables, With};
use super::literal::{Literal, Sign};
use super::marks::{Marks, code_position};
use super::statement::Statement;
use super::token::{self, Token};
use super::types::Part;
use super::{Fault, vector};
use crate::ir::FloatPredicate;
use crate::llvm::lexer::Kind;

/// In generated IR, `bits.float` is the integer type that is as wide as `float` turns out to be.
pub const BITS_OF: &str = "bits.";

const SIGNED_WORDS: [&str; 11] =
    ["sdiv", "srem", "sext", "ashr", "sitofp", "nsw", "nneg", "sgt", "sge", "slt", "sle"];

/// The value of every variable.
pub struct Choice<'a> {
    pub types: &'a [Part],
    pub codes: &'a [FloatPredicate],
    pub flags: &'a [Vec<&'static str>],
}

enum Piece<'a> {
    Text(String),
    Type(usize),
    /// A type variable in the name of an intrinsic.
    Mangled(usize),
    BitsOf(usize),
    Literal {
        variable: usize,
        value: Literal,
        token: Token,
    },
    Code(usize),
    /// The flags of a `WITH`, but for those that the instruction already has.
    Flags {
        with: &'a With,
        written: Vec<String>,
    },
}

pub struct Form<'a> {
    variables: &'a Variables,
    marks: &'a Marks<'a>,
    pieces: Vec<Piece<'a>>,
    /// Where in the template each line comes from.
    pub offsets: Vec<usize>,
}

/// A literal, and a type that cannot hold it.
pub struct Misfit<'a> {
    pub literal: &'a Token,
    pub ty: Part,
}

impl<'a> Form<'a> {
    pub fn new(lines: &[Statement], variables: &'a Variables, marks: &'a Marks<'a>) -> Result<Self, Fault> {
        let mut form = Self { variables, marks, pieces: Vec::new(), offsets: Vec::new() };
        let mut in_function = false;
        for line in lines {
            let first = line.first();
            in_function &= !first.is("}");
            if in_function && !first.is_label() {
                form.text("  ");
            } else if first.is("define") && !form.pieces.is_empty() {
                form.text("\n");
                form.offsets.push(first.offset);
            }
            in_function |= first.is("define");
            if first.kind == Kind::Metadata && !in_function {
                // The types in metadata, such as the `float` of `!fpmath`, are part of its format.
                form.text(&token::spell(&line.tokens));
            } else {
                form.statement(&vector::generalize(line, variables)?)?;
            }
            form.text("\n");
            let breaks_in_strings: usize =
                line.tokens.iter().map(|token| token.text.matches('\n').count()).sum();
            form.offsets.extend(std::iter::repeat_n(first.offset, 1 + breaks_in_strings));
        }
        Ok(form)
    }

    fn text(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(Piece::Text(last)) => last.push_str(text),
            _ => self.pieces.push(Piece::Text(text.to_owned())),
        }
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Fault> {
        let with = self.marks.on(statement);
        let code = with.and_then(|with| with.code).zip(code_position(statement));
        let (fixed, sign) = (fixed_from(statement), sign(statement));
        let has_indices = ["extractvalue", "insertvalue"].contains(&statement.opcode());
        // A literal has the type that was written last.
        let mut current = None;
        for (at, token) in statement.tokens.iter().enumerate() {
            let before = at.checked_sub(1).map_or("", |before| &statement.tokens[before].text);
            let after = statement.tokens.get(at + 1).map_or("", |after| &after.text);
            self.text(if token.spaced && at > 0 { " " } else { "" });
            if let Some(scalar) = Part::scalar(&token.text) {
                current = self.variables.standing_for(scalar).filter(|_| at < fixed);
            } else if ["ptr", "metadata", "ppc_fp128"].contains(&&*token.text) {
                current = None;
            }
            let is_count = ["(", "align"].contains(&before) || (has_indices && before == ",");
            match (token.kind, current, code) {
                (_, _, Some((variable, position))) if position == at => {
                    self.pieces.push(Piece::Code(variable))
                }
                (Kind::Word, Some(variable), _) if Part::scalar(&token.text).is_some() => {
                    self.pieces.push(Piece::Type(variable));
                }
                (Kind::Word, ..) if after == "x" && token.is_integer() => self.length(token, before),
                (Kind::Word, Some(variable), _) if token.is_number() && !is_count => {
                    self.literal(variable, token, sign)?
                }
                (Kind::Word, ..) => self.word(&token.text),
                (Kind::Global, ..) if token.text.starts_with("@llvm.") => self.intrinsic(&token.text),
                _ => self.text(&token.text),
            }
            if let Some(with) = with.filter(|_| at == statement.opcode_position()) {
                let written = statement.tokens.iter().map(|token| token.text.to_string()).collect();
                self.pieces.push(Piece::Flags { with, written });
            }
        }
        Ok(())
    }

    fn word(&mut self, word: &str) {
        match word.strip_prefix(BITS_OF).and_then(Part::scalar) {
            Some(scalar) => match self.variables.standing_for(scalar) {
                Some(variable) => self.pieces.push(Piece::BitsOf(variable)),
                None => self.text(&format!("i{}", scalar.size())),
            },
            None => self.text(word),
        }
    }

    /// The length of a vector, or, after `[`, of an array.
    fn length(&mut self, token: &Token, before: &str) {
        match Part::lanes(&token.text).and_then(|lanes| self.variables.standing_for(lanes)) {
            Some(variable) if before != "[" => self.pieces.push(Piece::Type(variable)),
            _ => self.text(&token.text),
        }
    }

    fn literal(&mut self, variable: usize, token: &Token, sign: Sign) -> Result<(), Fault> {
        let stand_in = self.variables.types[variable].stand_in;
        let value = Literal::parse(token, sign)
            .filter(|value| matches!(value, Literal::Integer(..)) == matches!(stand_in, Part::Int(_)))
            .ok_or_else(|| token.fault(format!("cannot read `{}` as a generic `{stand_in}`", token.text)))?;
        self.pieces.push(Piece::Literal { variable, value, token: token.clone() });
        Ok(())
    }

    /// A name such as `@llvm.powi.v4f32.i32`, in which each of `v4`, `f32` and `i32` may be a variable.
    fn intrinsic(&mut self, name: &str) {
        for segment in name.split_inclusive('.') {
            let (segment, dot) = segment.split_at(segment.trim_end_matches('.').len());
            let (scalable, rest) = segment.split_at(if segment.starts_with("nxv") { 2 } else { 0 });
            let digits = rest.strip_prefix('v').and_then(|tail| tail.find(|c: char| !c.is_ascii_digit()));
            let (lanes, scalar) = rest.split_at(digits.map_or(0, |digits| digits + 1));
            for part in [scalable, lanes, scalar, dot] {
                match self.variables.types.iter().position(|variable| variable.stand_in.mangled() == part) {
                    Some(variable) => self.pieces.push(Piece::Mangled(variable)),
                    None => self.text(part),
                }
            }
        }
    }

    pub fn mentions(&self, variable: usize) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Type(other) if *other == variable))
    }

    /// The module for `choice`, or else the literals that its types cannot hold.
    pub fn fill(&self, choice: &Choice) -> Result<String, Vec<Misfit<'_>>> {
        let (mut ir, mut misfits) = (String::new(), Vec::new());
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => ir.push_str(text),
                Piece::Type(variable) => ir.push_str(&choice.types[*variable].to_string()),
                Piece::Mangled(variable) => ir.push_str(&choice.types[*variable].mangled()),
                Piece::BitsOf(variable) => ir.push_str(&format!("i{}", choice.types[*variable].size())),
                Piece::Literal { variable, value, token } => match value.spelled(choice.types[*variable]) {
                    Some(text) => ir.push_str(&text),
                    None => misfits.push(Misfit { literal: token, ty: choice.types[*variable] }),
                },
                Piece::Code(variable) => {
                    ir.push_str(FloatPredicate::NAMES[usize::from(choice.codes[*variable].0)])
                }
                Piece::Flags { with, written } => {
                    let added = choice.flags_of(with).filter(|flag| !written.iter().any(|word| word == flag));
                    ir.extend(added.flat_map(|flag| [" ", flag]));
                }
            }
        }
        if misfits.is_empty() { Ok(ir) } else { Err(misfits) }
    }
}

impl Choice<'_> {
    fn flags_of(&self, with: &With) -> impl Iterator<Item = &'static str> {
        let common = |variables: &'_ Vec<usize>| {
            let in_all = |flag: &&str| variables.iter().all(|&variable| self.flags[variable].contains(flag));
            self.flags[variables[0]].iter().copied().filter(in_all).collect::<Vec<_>>()
        };
        with.flags.iter().flat_map(common).unique()
    }
}

/// Where a lane index, a shuffle mask or a class mask starts, if it is a literal. Its type is no variable.
fn fixed_from(statement: &Statement) -> usize {
    let tests_class = statement.callee().is_some_and(|callee| callee.name().starts_with("llvm.is.fpclass"));
    let index = match statement.opcode() {
        "extractelement" => 1,
        "call" if tests_class => 1,
        "insertelement" | "shufflevector" => 2,
        _ => return usize::MAX,
    };
    let operands = statement.operands();
    let literal = operands.get(index).filter(|operand| operand.iter().all(|token| token.kind != Kind::Local));
    let position =
        |operand: &&[Token]| statement.tokens.iter().position(|token| std::ptr::eq(token, &operand[0]));
    literal.and_then(position).unwrap_or(usize::MAX)
}

fn sign(statement: &Statement) -> Sign {
    let signed_call =
        |callee: &Token| callee.name().starts_with("llvm.s") || callee.name().starts_with("llvm.abs");
    let signed = statement.has_word(&SIGNED_WORDS) || statement.callee().is_some_and(signed_call);
    if signed { Sign::Signed } else { Sign::Either }
}
