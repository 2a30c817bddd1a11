//! The types that a template can be generic over.

use std::fmt;

use super::token::Token;
use crate::ir::FloatKind;
use crate::llvm::brackets;

/// A part of a type that a variable can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Float(FloatKind),
    Int(u32),
    Lanes(u32),
}

impl Part {
    /// The float or integer type that `word` names.
    pub fn scalar(word: &str) -> Option<Self> {
        if let Some(kind) = FloatKind::ALL.into_iter().find(|kind| kind.name() == word) {
            return Some(Self::Float(kind));
        }
        word.strip_prefix('i').and_then(count).map(Self::Int)
    }

    pub fn lanes(digits: &str) -> Option<Self> {
        count(digits).map(Self::Lanes)
    }

    /// What a variable of this kind ranges over if it has no list.
    pub fn defaults(self) -> &'static [Self] {
        use FloatKind::{Double, Float, Half};
        match self {
            Self::Float(_) => &[Self::Float(Half), Self::Float(Float), Self::Float(Double)],
            Self::Int(_) => &[Self::Int(1), Self::Int(8), Self::Int(16), Self::Int(32), Self::Int(64)],
            Self::Lanes(_) => &[Self::Lanes(1), Self::Lanes(2), Self::Lanes(4)],
        }
    }

    pub fn is_like(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    /// The number of bits or of lanes.
    pub fn size(self) -> u64 {
        match self {
            Self::Float(kind) => kind.bits().into(),
            Self::Int(size) | Self::Lanes(size) => size.into(),
        }
    }

    /// Its spelling in the name of an intrinsic.
    pub fn mangled(self) -> String {
        match self {
            Self::Float(FloatKind::BFloat) => "bf16".to_owned(),
            Self::Float(kind) => format!("f{}", kind.bits()),
            Self::Int(bits) => format!("i{bits}"),
            Self::Lanes(lanes) => format!("v{lanes}"),
        }
    }
}

fn count(digits: &str) -> Option<u32> {
    digits.parse().ok().filter(|&count| count > 0)
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Float(kind) => f.write_str(kind.name()),
            Self::Int(bits) => write!(f, "i{bits}"),
            Self::Lanes(lanes) => write!(f, "{lanes}"),
        }
    }
}

/// A float, an integer, or a fixed vector of either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub lanes: Option<Part>,
    pub scalar: Part,
}

impl Shape {
    /// The first type in `tokens`, if it is a shape, and the tokens after it.
    pub fn split(tokens: &[Token]) -> Option<(Self, &[Token])> {
        let opens_type = |token: &Token| token.is("<") || Part::scalar(&token.text).is_some();
        let (at, _) = brackets::outermost(tokens).find(|(_, token)| opens_type(token))?;
        match &tokens[at..] {
            [open, lanes, _, scalar, _, rest @ ..] if open.is("<") => {
                let lanes = Some(Part::lanes(&lanes.text)?);
                Some((Self { lanes, scalar: Part::scalar(&scalar.text)? }, rest))
            }
            [scalar, rest @ ..] => Some((Self { lanes: None, scalar: Part::scalar(&scalar.text)? }, rest)),
            [] => None,
        }
    }

    pub fn first_in(tokens: &[Token]) -> Option<Self> {
        Self::split(tokens).map(|(shape, _)| shape)
    }

    /// The type that comparing two of these gives.
    pub fn boolean(self) -> Self {
        Self { scalar: Part::Int(1), ..self }
    }

    /// A type with these lanes and the element type `element`.
    pub fn spelled_with(self, element: impl fmt::Display) -> String {
        match self.lanes {
            Some(lanes) => format!("<{lanes} x {element}>"),
            None => element.to_string(),
        }
    }

    pub fn mangled(self) -> String {
        self.lanes.into_iter().chain([self.scalar]).map(Part::mangled).collect()
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled_with(self.scalar))
    }
}
