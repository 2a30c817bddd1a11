//! Reads `; EXPECT: VERDICT` and `; EXPECT SEMANTICS: VERDICT` comments. `VERDICT(REASON)` names the reason too.

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;
use strum::IntoEnumIterator;

use crate::input::{Fault, generic};
use crate::report::{Cause, spelling};
use crate::semantics::Release;
use crate::verdict::{Reason, Verdict};

#[derive(Debug)]
struct Expectation {
    line: u32,
    /// The only semantics under which it holds.
    release: Option<Release>,
    verdict: Stated,
}

/// A verdict, and perhaps its reason.
type Stated = (Verdict, Option<Cause>);

/// The verdicts that a file asks for under `release`, by pair. `starts` maps each line on which a part of a pair
/// starts to that pair's number, and a comment belongs to the first such line below it.
pub fn verdicts(
    file: &str,
    text: &str,
    starts: &BTreeMap<u32, usize>,
    release: Release,
) -> Result<HashMap<usize, Stated>, Fault> {
    let mut stated = HashMap::new();
    for expectation in parse(file, text)? {
        let fault = |message| Fault::new(message).at(text, Some(expectation.line), None);
        let (_, &pair) = starts
            .range(expectation.line..)
            .next()
            .ok_or_else(|| fault("this EXPECT has no pair below it"))?;
        if stated.insert((pair, expectation.release), expectation.verdict).is_some() {
            return Err(fault("the pair below already has an EXPECT for these semantics"));
        }
    }
    let verdict = |pair| stated.get(&(pair, Some(release))).or(stated.get(&(pair, None))).cloned();
    Ok(starts.values().filter_map(|&pair| Some((pair, verdict(pair)?))).collect())
}

/// Whether a file that cannot be read as a whole says so itself.
pub fn expects_error(file: &str, text: &str) -> bool {
    matches!(
        parse(file, text).as_deref(),
        Ok([Expectation { release: None, verdict: (Verdict::Error, _), .. }])
    )
}

fn parse(file: &str, text: &str) -> Result<Vec<Expectation>, Fault> {
    let expectation = |(line, content): (u32, &str)| {
        let (semantics, verdict) = directive(content)?;
        let read = || Ok(Expectation { line, release: release_named(semantics)?, verdict: stated(verdict)? });
        Some(read().map_err(|fault: Fault| fault.at(text, Some(line), None)))
    };
    generic::comment_lines(file, text).into_iter().filter_map(expectation).collect()
}

/// What stands before and after the colon, if the comment is an `EXPECT`.
fn directive(comment: &str) -> Option<(&str, &str)> {
    let comment = comment.trim_start_matches(';').trim_start();
    let rest = comment.strip_prefix("EXPECT").filter(|rest| rest.starts_with([':', ' ', '\t']))?;
    let (semantics, verdict) = rest.split_once(':').unwrap_or(("", ""));
    Some((semantics.trim(), verdict.trim()))
}

fn release_named(name: &str) -> Result<Option<Release>, Fault> {
    if name.is_empty() {
        return Ok(None);
    }
    let choices = || Release::ALL.map(Release::name).iter().join(", ");
    let release = Release::ALL.into_iter().find(|release| release.name() == name);
    release
        .map(Some)
        .ok_or_else(|| Fault::new(format!("`{name}` names no semantics: use one of {}", choices())))
}

/// What follows the verdict and its reason is a comment.
fn stated(text: &str) -> Result<Stated, Fault> {
    let word = text.split_whitespace().next().unwrap_or_default();
    let Some((name, _)) = word.split_once('(') else { return Ok((verdict_named(word)?, None)) };
    let (verdict, rest) = (verdict_named(name)?, &text[name.len() + 1..]);
    let (reason, _) =
        rest.split_once(')').ok_or_else(|| Fault::new("the reason needs a closing parenthesis"))?;
    match (verdict, Cause::from(reason.trim().to_owned())) {
        (Verdict::Correct, _) => Err(Fault::new("`correct` has no reason")),
        (Verdict::Incorrect | Verdict::Unknown, Cause::Words(word)) => {
            let choices = Reason::iter().map(spelling::reason).join(", ");
            Err(Fault::new(format!("`{word}` is not a reason: use one of {choices}")))
        }
        (_, reason) => Ok((verdict, Some(reason))),
    }
}

fn verdict_named(name: &str) -> Result<Verdict, Fault> {
    Verdict::ALL.into_iter().find(|verdict| verdict.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let choices = Verdict::ALL.map(Verdict::name).join(", ");
        Fault::new(match name {
            "" => format!("EXPECT needs a colon and a verdict: one of {choices}"),
            _ => format!("`{name}` is not a verdict: use one of {choices}"),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, release: Release) -> Result<HashMap<usize, Stated>, Fault> {
        verdicts("a.ll", text, &BTreeMap::from([(3, 0), (5, 1)]), release)
    }

    #[test]
    fn a_verdict_for_one_semantics_overrides_the_plain_one() {
        let text =
            "; EXPECT llvm3.7: incorrect\n; EXPECT: correct\nfirst\n; EXPECTED to be ignored\nsecond\n";
        assert_eq!(read(text, Release::Llvm22), Ok(HashMap::from([(0, (Verdict::Correct, None))])));
        assert_eq!(read(text, Release::Llvm37), Ok(HashMap::from([(0, (Verdict::Incorrect, None))])));
    }

    #[test]
    fn only_a_parenthesis_that_touches_the_verdict_holds_a_reason() {
        let reason = |text| stated(text).unwrap().1;
        assert_eq!(reason("unknown(loop) for now"), Some(Cause::Reason(Reason::Loop)));
        assert_eq!(reason("unsupported(attribute naked)").unwrap().as_str(), "attribute naked");
        assert_eq!(reason("unknown (it has a loop)"), None);
    }

    #[test]
    fn a_comment_that_would_have_no_effect_is_an_error() {
        for (text, line, cause) in [
            ("; EXPECT: corect\n", 1, "`corect` is not a verdict"),
            ("; EXPECT: unknown(lop)\n", 1, "`lop` is not a reason"),
            ("; EXPECT: unknown(loop\n", 1, "closing parenthesis"),
            ("; EXPECT: correct(loop)\n", 1, "has no reason"),
            ("; EXPECT correct\n", 1, "needs a colon"),
            ("\n; EXPECT llvm4: correct\n", 2, "`llvm4` names no semantics"),
            ("; EXPECT: correct\n; EXPECT: incorrect\n", 2, "already has"),
            ("\n\n\n\n\n; EXPECT: correct\n", 6, "no pair below"),
        ] {
            let fault = read(text, Release::Llvm22).unwrap_err();
            assert!(fault.message.contains(cause), "{fault}");
            assert_eq!(fault.line, Some(line));
        }
    }
}
