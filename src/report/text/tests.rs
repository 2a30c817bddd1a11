//! The text as people see it.

use itertools::{Itertools, iproduct};

use super::*;
use crate::report::samples::{gallery, hostile, neg_neg, render, render_with, with_verdict};
use crate::report::{Format, Instance, Outcome};

fn template(types: impl Iterator<Item = String>) -> Record {
    let instances = types.map(|types| Instance { types, outcome: Outcome::new(Verdict::Correct) });
    Record { instances: instances.collect(), ..with_verdict(Verdict::Correct) }
}

#[test]
fn a_counterexample_needs_no_decoding() {
    let expected = "\
incorrect  neg_neg.ll  @src => @tgt: the results differ in the sign of zero

  input   float %x = -0.0 (0x80000000)

  source  %a = fsub float -0.0, %x    +0.0 (0x00000000)
          %r = fsub float 0.0, %a     +0.0 (0x00000000)
          returns +0.0 (0x00000000)
  target  returns -0.0 (0x80000000)";
    assert_eq!(plain(&neg_neg()), expected);
}

#[test]
fn every_part_of_a_result_is_shown() {
    insta::assert_snapshot!(uncoloured(&render(Format::Text, &gallery()[1..])));
}

#[test]
fn quiet_keeps_only_findings_warnings_and_the_summary() {
    let settings = Settings { quiet: true, ..Settings::default() };
    let text = uncoloured(&render_with(Format::Text, settings, &gallery()));
    let headlines = text.lines().filter(|line| line.starts_with(char::is_alphanumeric));
    let subjects = headlines.filter_map(|line| line.split_whitespace().nth(1)).collect_vec();
    assert_eq!(subjects, ["neg_neg.ll", "fmul.ll", "typo.ll:12:12:", "libm.ll", "checked:"]);
}

#[test]
fn users_text_cannot_drive_a_terminal_or_start_a_line() {
    let colour = regex::Regex::new("\x1b\\[[0-9]*m").unwrap();
    let text = colour.replace_all(&render(Format::Text, &[hostile()]), "").into_owned();
    assert!(!text.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'), "{text:?}");
    assert!(!text.lines().any(|line| line.trim_start().starts_with("::")), "{text}");
}

#[test]
fn the_caret_stays_under_its_character_in_a_long_or_wide_line() {
    let caret_under = |before: &str| {
        let column = Some(before.chars().count() as u32 + 1);
        let excerpt = Some(format!("{before}!{}", "y".repeat(5000)));
        let text = plain(&Record { line: Some(1), column, excerpt, ..with_verdict(Verdict::Error) });
        assert!(text.len() < 500);
        let (caret, line) = text.lines().rev().next_tuple().unwrap();
        caret.find('^') == line.replace('浮', "__").find('!')
    };
    assert!(caret_under(&"x".repeat(5000)));
    assert!(caret_under("\t浮\x1b "));
}

#[test]
fn a_full_product_of_instances_takes_one_line() {
    let types = iproduct!(["half", "float"], ["olt", "ole", "une"]).map(|(t, cc)| format!("T={t}, cc={cc}"));
    assert!(plain(&template(types)).ends_with("\n  holds   6 of 6: T=half|float, cc=olt|ole|une"));
}

#[test]
fn instances_with_no_pattern_are_counted() {
    let text = plain(&template((0..300).map(|n| format!("A=i{n}, B=i{n}"))));
    assert!(text.ends_with("and 294 more, which `--format json` lists"), "{text}");
}
