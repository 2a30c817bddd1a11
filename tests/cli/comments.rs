//! `/* */` comments change no result of any command.

use serde_json::Value;

use crate::passes::lit_test;
use crate::support::{Scratch, add, right, wrong};

/// It takes the place of the four empty lines that each text starts with.
const OVER_LINES: &str = "/* define float @src_no() { \"\n; EXPECT: error\n=> ; TYPE: U = i8\n} **/ ; */\n";

/// `text` as it is, and with a comment before and inside each line of code. The two have the same line numbers.
fn without_and_with(text: &str) -> [String; 2] {
    let commented = |line: &str| match line.starts_with(';') {
        true => format!("/* \" */ {line}"),
        false => format!("/* ; {{ */{}", line.replacen(' ', " /* \" define ) */ ", 1)),
    };
    [
        format!("\n\n\n\n{text}"),
        OVER_LINES.to_owned() + &String::from_iter(text.split_inclusive('\n').map(commented)),
    ]
}

/// Runs a command on both spellings of `text`, as `a.ll`.
#[track_caller]
fn agree(scratch: &Scratch, text: &str, command: &str, code: i32, verdicts: &[&str]) {
    let [without, with] = without_and_with(text).map(|text| {
        let records = scratch.write("a.ll", text).json(command).gives(code, verdicts);
        let fields =
            |record: &Value| ["line", "expected", "reason", "types"].map(|field| record[field].clone());
        Vec::from_iter(records.iter().map(fields))
    });
    assert_eq!(without, with);
}

#[test]
fn pairs_keep_their_lines_and_their_stated_verdicts() {
    let text = format!("{}; EXPECT: incorrect\n{}", right("1"), wrong("2"));
    agree(&Scratch::new(), &text, "check a.ll", 0, &["src1 correct", "src2 incorrect"]);
}

#[test]
fn a_template_keeps_its_directives() {
    let text = format!("; TYPE: T = float\n; FLAGS: F in nsz\n{}", wrong("").replace("0.0", "0.0 ; WITH: F"));
    agree(&Scratch::new(), &text, "check a.ll", 1, &["src incorrect"]);
}

#[test]
fn later_syntax_costs_the_same_functions() {
    let text = right("1").replace("fadd", "fadd tolerant") + &right("2").replace("-0.0", "f0x80000000");
    agree(&Scratch::new(), &text, "check a.ll", 3, &["src2 correct", "src1 unsupported"]);
}

#[test]
fn a_diff_names_the_same_lines() {
    let scratch = Scratch::new();
    scratch.write("old.ll", add("f", "1.0") + &add("g", "1.0"));
    let text = add("f", "1.0") + &add("g", "2.0");
    agree(&scratch, &text, "diff old.ll a.ll", 1, &["f correct", "g incorrect"]);
}

#[test]
fn a_lit_test_has_the_same_runs_and_checks() {
    for command in ["test a.ll", "test --from-checks a.ll"] {
        agree(&Scratch::new(), &lit_test("-0.0"), command, 0, &["fold correct"]);
    }
}

#[test]
fn the_hook_sees_only_the_edits_to_code() {
    let scratch = Scratch::new();
    let [without, with] = without_and_with(&(wrong("_old") + &right("_new")));
    let commit = "git init -q && git add . && git -c user.name=a -c user.email=a@example.com commit -qm a";
    scratch.write("a.ll", without).shell(commit).exits(0);
    scratch.write("a.ll", with.replace("-0.0", "1.0")).shell("git add a.ll").exits(0);
    scratch.json("hook run").gives(1, &["src_new incorrect"]);
}

#[test]
fn a_comment_that_is_never_closed_is_an_error_and_hides_no_pair() {
    for header in ["", "; TYPE: T = float\n"] {
        let text = format!("{header}{}/* **/\n{}", right("1"), wrong("2"));
        Scratch::new().write("a.ll", text).json("check a.ll").gives(2, &["a.ll error"]);
    }
}

#[test]
fn brackets_in_a_comment_do_not_nest() {
    let text = format!("/* {} */\n{}", "[".repeat(2000), right(""));
    Scratch::new().write("a.ll", text).json("check a.ll").gives(0, &["src correct"]);
}
