//! The one thing that is known of `printf` and `fprintf`: the digits that they print for a `double`.

use std::sync::LazyLock;

use regex::bytes::Regex;

/// How a `double` is printed, with the number of digits after the point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Fixed(usize),
    Scientific(usize),
}

impl Notation {
    pub fn tells_apart(self, a: f64, b: f64) -> bool {
        let print = |value: f64| match self {
            Self::Fixed(digits) => format!("{value:.digits$}"),
            Self::Scientific(digits) => format!("{value:.digits$e}"),
        };
        print(a) != print(b)
    }
}

/// Which argument of a function is the format for those that follow it.
pub fn format_position(name: &str) -> Option<usize> {
    ["printf", "fprintf"].iter().position(|&known| known == name)
}

/// For each argument that a format consumes, its notation if it is a `double`. The list stops at the first
/// conversion that does not plainly take the next argument.
pub fn notations(format: &[u8]) -> Vec<Option<Notation>> {
    static CONVERSION: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?-u)%(?:%|[-+ #0]*\d*(?:\.(\d{0,2}))?([hlLjzt]*)([diouxXcspaAeEfFgG])|)")
            .expect("valid")
    });
    let conversions = CONVERSION.captures_iter(format).filter(|parts| &parts[0] != b"%%");
    let notation = |parts: regex::bytes::Captures<'_>| {
        let (length, letter) = (parts.get(2)?.as_bytes(), parts[3][0].to_ascii_lowercase());
        let number = |digits: &[u8]| digits.iter().fold(0, |all, digit| 10 * all + usize::from(digit - b'0'));
        let precision = parts.get(1).map_or(6, |digits| number(digits.as_bytes()));
        Some(match (length, letter) {
            (b"" | b"l", b'f') => Some(Notation::Fixed(precision)),
            (b"" | b"l", b'e') => Some(Notation::Scientific(precision)),
            (b"" | b"l", b'g') => Some(Notation::Scientific(precision.saturating_sub(1))),
            _ => None,
        })
    };
    conversions.map_while(notation).collect()
}

#[cfg(test)]
mod tests {
    use super::Notation::{Fixed, Scientific};
    use super::*;

    #[test]
    fn each_conversion_takes_one_argument() {
        let expected = [None, Some(Fixed(2)), Some(Scientific(5)), None, Some(Scientific(0))];
        assert_eq!(notations(b"%lld%% \xFF %-8.2lf %G %Lf %.e"), expected);
    }

    #[test]
    fn nothing_is_known_after_a_conversion_that_takes_other_arguments() {
        assert_eq!(notations(b"%f %*d %f"), [Some(Fixed(6))]);
        assert_eq!(notations(b"%2$f %1$f"), []);
    }

    #[test]
    fn signs_and_printed_digits_tell_numbers_apart() {
        assert!(Fixed(1).tells_apart(0.0, -0.0) && Fixed(1).tells_apart(0.1, 0.2));
        assert!(!Fixed(1).tells_apart(0.1, 0.11) && Scientific(1).tells_apart(0.1, 0.11));
        assert!(!Fixed(6).tells_apart(f64::NAN, -f64::NAN));
    }
}
