//! Respells later floating-point literals as the exact hexadecimal ones of the linked LLVM.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

use regex::Regex;
use rustc_apfloat::ieee::{BFloat, Double, Half, Quad, Single, X87DoubleExtended};
use rustc_apfloat::ppc::DoubleDouble;
use rustc_apfloat::{Float, FloatConvert, Round, Status};

use super::edits::Respelling;
use crate::ir::FloatKind;
use crate::llvm::lexer::{Kind, Token};

#[derive(Clone, Copy)]
enum Format {
    Ieee(FloatKind),
    DoubleDouble,
}

#[derive(Clone, Copy)]
enum Literal<'a> {
    Infinity,
    /// The payload is in hexadecimal, with its `0x`.
    Nan {
        signaling: bool,
        payload: &'a str,
    },
    /// The digits after `f0x`.
    Bits(&'a str),
    Decimal(&'a str),
    Hexadecimal(&'a str),
}

/// A literal has the last type that was named in its own brackets or in those around them. That holds
/// for `fadd float %x, +inf`, for the arms of a `phi`, and after attributes and constant expressions.
pub fn respellings(tokens: &[Token]) -> Vec<Respelling> {
    let aliases = aliases(tokens);
    let mut found = Vec::new();
    let mut current = None;
    let mut enclosing = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        let is_label = tokens.get(position + 1).is_some_and(|next| next.text == ":");
        match (token.kind, token.text) {
            (Kind::Mark, "(" | "[" | "{" | "<") => enclosing.push(current),
            (Kind::Mark, ")" | "]" | "}" | ">") => current = enclosing.pop().flatten(),
            (Kind::Local, _) if !names_a_value(tokens, position) => {
                current = aliases.get(&token.name()).copied().or(current)
            }
            (Kind::Word, word) if !is_label => match Format::named(word) {
                Some(format) => current = Some(format),
                None => found.extend(current.and_then(|format| respelling(&tokens[position..], format))),
            },
            _ => {}
        }
    }
    found
}

/// Names given to floating-point types, as by `%real = type float` and then `%scalar = type %real`.
fn aliases<'a>(tokens: &[Token<'a>]) -> HashMap<Cow<'a, str>, Format> {
    let mut aliases = HashMap::new();
    for window in tokens.windows(4) {
        if let [alias, Token { text: "=", .. }, Token { text: "type", .. }, ty] = window {
            let format = if ty.kind == Kind::Local {
                aliases.get(&ty.name()).copied()
            } else {
                Format::named(ty.text)
            };
            aliases.extend(format.map(|format| (alias.name(), format)));
        }
    }
    aliases
}

/// A value can share an alias's name, but only a value comes right before a comma.
fn names_a_value(tokens: &[Token], position: usize) -> bool {
    tokens.get(position + 1).is_some_and(|next| next.text == ",")
}

fn respelling(tokens: &[Token], format: Format) -> Option<Respelling> {
    let (literal, length) = Literal::read(tokens)?;
    if matches!(literal, Literal::Decimal(digits) if format.takes_decimal(digits)) {
        return None;
    }
    let outcome = match format.bits(literal, tokens[0].text.starts_with('-')) {
        Ok(bits) => Ok(format.spell(bits)),
        Err(fault) => Err(format!("this literal is not a {}: {fault}", format.name())),
    };
    Some(Respelling { span: tokens[0].start..tokens[length - 1].end(), outcome })
}

impl<'a> Literal<'a> {
    /// The literal that the tokens start with, without its sign, and how many of them it takes.
    fn read(tokens: &[Token<'a>]) -> Option<(Self, usize)> {
        static NUMBER: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"^(?:[0-9]+\.[0-9]*(?:[eE][-+]?[0-9]+)?|0x[[:xdigit:]]+(?:\.[[:xdigit:]]*)?[pP][-+]?[0-9]+)$")
                .expect("the pattern is valid")
        });
        let word = tokens[0].text;
        let signed = word.strip_prefix(['+', '-']);
        let magnitude = signed.unwrap_or(word);
        Some(match (signed, &tokens[1..]) {
            (Some("inf"), _) => (Self::Infinity, 1),
            (Some("qnan"), _) => (Self::Nan { signaling: false, payload: "0x0" }, 1),
            (Some("nan" | "snan"), [open, payload, close, ..]) if open.text == "(" && close.text == ")" => {
                (Self::Nan { signaling: magnitude == "snan", payload: payload.text }, 4)
            }
            _ if word.starts_with("f0x") => (Self::Bits(&word[3..]), 1),
            _ if !magnitude.starts_with(|first: char| first.is_ascii_digit())
                || !NUMBER.is_match(magnitude) =>
            {
                return None;
            }
            _ if magnitude.starts_with("0x") => (Self::Hexadecimal(magnitude), 1),
            _ => (Self::Decimal(magnitude), 1),
        })
    }

    fn bits<F: Float>(self, negative: bool) -> Result<u128, String> {
        let magnitude = match self {
            // Some encodings of x86_fp80 would not survive a trip through a float.
            Self::Bits(digits) => {
                let bits = u128::from_str_radix(digits, 16).ok().filter(|_| digits.len() * 4 == F::BITS);
                return bits.ok_or_else(|| format!("it needs {} hexadecimal digits", F::BITS / 4));
            }
            Self::Infinity => F::INFINITY,
            Self::Nan { signaling, payload } => nan(signaling, payload)?,
            Self::Decimal(digits) | Self::Hexadecimal(digits) => {
                let rounded = F::from_str_r(digits, Round::NearestTiesToEven).map_err(|error| error.0)?;
                if rounded.status.contains(Status::OVERFLOW) {
                    return Err("it is too large".to_owned());
                }
                rounded.value
            }
        };
        Ok(if negative { -magnitude } else { magnitude }.to_bits())
    }
}

fn nan<F: Float>(signaling: bool, payload: &str) -> Result<F, String> {
    // A double-double is a NaN by its first half.
    let width = if F::PRECISION == DoubleDouble::PRECISION { Double::PRECISION } else { F::PRECISION } - 2;
    let payload = payload.strip_prefix("0x").and_then(|digits| u128::from_str_radix(digits, 16).ok());
    match payload.filter(|payload| payload >> width == 0) {
        None => Err(format!("its payload must be a hexadecimal number of at most {width} bits")),
        Some(0) if signaling => Err("a signaling NaN needs a payload".to_owned()),
        payload if signaling => Ok(F::snan(payload)),
        payload => Ok(F::qnan(payload)),
    }
}

impl Format {
    fn named(word: &str) -> Option<Self> {
        FloatKind::ALL
            .map(Self::Ieee)
            .into_iter()
            .chain([Self::DoubleDouble])
            .find(|format| format.name() == word)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Ieee(kind) => kind.name(),
            Self::DoubleDouble => "ppc_fp128",
        }
    }

    /// The linked LLVM reads a decimal as a double, and takes it if the type holds that double exactly.
    fn takes_decimal(self, digits: &str) -> bool {
        fn holds<F: Float>(digits: &str) -> bool
        where
            Double: FloatConvert<F>,
        {
            let mut lossy = false;
            let double = digits.parse().map(|value: f64| Double::from_bits(value.to_bits().into()));
            double.is_ok_and(|double| {
                FloatConvert::<F>::convert(double, &mut lossy).status == Status::OK && !lossy
            })
        }
        match self {
            Self::Ieee(FloatKind::Half) => holds::<Half>(digits),
            Self::Ieee(FloatKind::BFloat) => holds::<BFloat>(digits),
            Self::Ieee(FloatKind::Float) => holds::<Single>(digits),
            Self::Ieee(FloatKind::Double) => true,
            Self::Ieee(FloatKind::X86Fp80 | FloatKind::Fp128) | Self::DoubleDouble => false,
        }
    }

    fn bits(self, literal: Literal, negative: bool) -> Result<u128, String> {
        match self {
            Self::Ieee(FloatKind::Half) => literal.bits::<Half>(negative),
            Self::Ieee(FloatKind::BFloat) => literal.bits::<BFloat>(negative),
            Self::Ieee(FloatKind::Float) => literal.bits::<Single>(negative),
            Self::Ieee(FloatKind::Double) => literal.bits::<Double>(negative),
            Self::Ieee(FloatKind::X86Fp80) => literal.bits::<X87DoubleExtended>(negative),
            Self::Ieee(FloatKind::Fp128) => literal.bits::<Quad>(negative),
            Self::DoubleDouble => literal.bits::<DoubleDouble>(negative),
        }
    }

    fn spell(self, bits: u128) -> String {
        match self {
            Self::Ieee(kind) => kind.literal(bits),
            Self::DoubleDouble => format!("0xM{:016X}{:016X}", bits as u64, (bits >> 64) as u64),
        }
    }
}
