//! Respells `denormal_fpenv(...)` as the two string attributes that it replaced.

use itertools::Itertools;

use super::edits::Respelling;
use crate::llvm::lexer::Token;

const USAGE: &str = "expected `denormal_fpenv(MODE, float: MODE)`, where a mode is `OUTPUT|INPUT` or one word \
                     for both: ieee, preservesign, positivezero or dynamic";

pub fn respellings(tokens: &[Token]) -> impl Iterator<Item = Respelling> {
    let starts = tokens.windows(2).positions(|pair| pair[0].text == "denormal_fpenv" && pair[1].text == "(");
    starts.map(|start| {
        let inside = &tokens[start + 2..];
        match inside.iter().position(|token| token.text == ")") {
            Some(close) => Respelling {
                span: tokens[start].start..inside[close].end(),
                outcome: attributes(&inside[..close]).ok_or_else(|| USAGE.to_owned()),
            },
            None => Respelling { span: tokens[start].span(), outcome: Err(USAGE.to_owned()) },
        }
    })
}

fn attributes(tokens: &[Token]) -> Option<String> {
    let words: Vec<&str> = tokens.iter().map(|token| token.text).collect();
    let default = |words| Some(format!(r#""denormal-fp-math"="{}""#, mode(words)?));
    let float = |words| Some(format!(r#""denormal-fp-math-f32"="{}""#, mode(words)?));
    match words.split(|&word| word == ",").collect::<Vec<_>>()[..] {
        [["float", ":", single @ ..]] => float(single),
        [all] => default(all),
        [all, ["float", ":", single @ ..]] => Some(format!("{} {}", default(all)?, float(single)?)),
        _ => None,
    }
}

fn mode(words: &[&str]) -> Option<String> {
    let (&[output] | &[output, "|", _]) = words else { return None };
    Some(format!("{},{}", kind(output)?, kind(words.last()?)?))
}

fn kind(word: &str) -> Option<&str> {
    match word {
        "ieee" | "dynamic" => Some(word),
        "preservesign" => Some("preserve-sign"),
        "positivezero" => Some("positive-zero"),
        _ => None,
    }
}
