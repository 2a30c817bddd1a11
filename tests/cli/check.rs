//! `lifejacket check`, and the options that all commands share.

use regex::Regex;

use crate::support::{Run, Scratch, add, identity, in_repository, right, wrong};

#[test]
fn each_pair_gets_a_verdict_at_its_line() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right("") + &wrong("_zero") + &right("2") + &identity("helper"));
    let records = scratch.json("check a.ll").gives(1, &["src correct", "src_zero incorrect", "src2 correct"]);
    let bug = &records[1];
    assert_eq!((&bug["file"], &bug["target"], &bug["line"]), (&"a.ll".into(), &"tgt_zero".into(), &8.into()));
    assert_eq!(bug["reason"], "value");
    assert_eq!(bug["counterexample"]["inputs"][0]["bits"], "0x80000000");
}

#[test]
fn text_in_a_pipe_has_no_colour_and_no_bar() {
    let scratch = Scratch::new();
    let run = scratch.write("a.ll", wrong("")).run("check a.ll");
    run.exits(1).says("-0.0").says("1 incorrect");
    assert!(!run.stdout.contains('\x1b') && run.stderr.is_empty(), "{run:?}");
}

#[test]
fn folders_are_walked_in_order_and_a_file_is_checked_once() {
    let scratch = Scratch::new();
    scratch.write("d/b/é x.LL", right("_b")).write("d/a.ll", right("_a")).write("d/c.ll", identity("f"));
    scratch.write("d/notes.txt", "not IR").write("d/.git/old.ll", wrong(""));
    scratch.json("check d d/a.ll").gives(0, &["src_a correct", "src_b correct", "d/c.ll skipped"]);
}

#[test]
fn standard_input_pipes_and_bitcode_are_read() {
    let scratch = Scratch::new();
    scratch.write("a.ll", wrong(""));
    for line in [
        "lifejacket check --format json - < a.ll",
        "lifejacket check --format json /dev/stdin < a.ll",
        "lifejacket check --format json <(cat a.ll)",
        "opt-22 a.ll -o a.bc && lifejacket check --format json a.bc",
        "opt-22 a.ll | lifejacket check --format json -",
    ] {
        scratch.shell(line).gives(1, &["src incorrect"]);
    }
}

#[test]
fn half_a_pair_is_an_error_that_names_the_other_half() {
    let scratch = Scratch::new();
    scratch.write("a.ll", identity("src_a") + &identity("tgt_b") + &right(""));
    let run = scratch.json("check a.ll");
    run.says("@src_a has no @tgt_a").says("@tgt_b has no @src_b");
    run.gives(2, &["src_a error", "tgt_b error", "src correct"]);
}

#[test]
fn a_half_that_may_be_a_helper_is_skipped_in_sight() {
    let scratch = Scratch::new();
    let halves = identity("srcNeg") + &identity("tgtneg");
    for header in ["", "; TYPE: T = float\n"] {
        scratch.write("a.ll", format!("{header}{}{halves}", right("")));
        scratch.json("check a.ll").gives(0, &["src correct", "srcNeg skipped", "tgtneg skipped"]);
    }
    scratch.write("a.ll", halves).json("check a.ll").gives(2, &["a.ll error"]);
}

#[test]
fn signatures_that_differ_are_an_error() {
    let scratch = Scratch::new();
    scratch.write("a.ll", identity("src") + &identity("tgt").replace("float", "double"));
    scratch.json("check a.ll").says("signature").gives(2, &["src error"]);
}

#[test]
fn finding_nothing_to_check_is_an_error() {
    let scratch = Scratch::new();
    scratch.write("d/a.ll", identity("f")).write("b.ll", right("")).write("empty/notes.txt", "");
    for arguments in ["check d/a.ll", "check d", "check empty", "check b.ll --func none"] {
        scratch.run(arguments).exits(2).says("nothing");
    }
}

#[test]
fn every_format_says_why_an_empty_run_fails() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right(""));
    for format in ["text", "json", "junit", "sarif", "github", "html"] {
        scratch
            .run(&format!("check a.ll --func none --format {format}"))
            .exits(2)
            .says("nothing was checked");
    }
}

#[test]
fn func_selects_pairs_by_name() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right("_keep") + &wrong("_drop"));
    scratch.json("check a.ll --func 'k.*p$'").gives(0, &["src_keep correct"]);
}

#[test]
fn expect_works_both_ways_and_leaves_the_verdict_alone() {
    let scratch = Scratch::new();
    scratch.write("met.ll", format!("; EXPECT: incorrect\n{}{}", wrong("1"), right("2")));
    scratch.write("unmet.ll", format!("; EXPECT: incorrect\n{}", right("")));
    scratch.json("check met.ll").gives(0, &["src1 incorrect", "src2 correct"]);
    scratch.json("check unmet.ll").gives(1, &["src correct"]);
}

#[test]
fn expect_for_one_semantics_applies_only_under_it() {
    let scratch = Scratch::new();
    scratch.write("a.ll", format!("; EXPECT: correct\n; EXPECT llvm3.7: incorrect\n{}", right("")));
    scratch.run("check a.ll").exits(0);
    scratch.run("check a.ll --semantics llvm3.7").exits(1);
}

#[test]
fn a_misspelt_verdict_is_an_error_at_its_line() {
    let scratch = Scratch::new();
    scratch.write("a.ll", format!("\n; EXPECT: corect\n{}", right("")));
    let records = scratch.json("check a.ll").says("`corect` is not a verdict").gives(2, &["a.ll error"]);
    assert_eq!(records[0]["line"], 2);
}

#[test]
fn what_is_undecided_exits_with_three_unless_it_is_allowed() {
    let scratch = Scratch::new();
    scratch.write("a.ll", add("src", "1.0") + &add("tgt", "2.0"));
    scratch.json("check a.ll --rungs 1").gives(3, &["src unknown"]);
    scratch.json("check a.ll --rungs 1 --allow-unknown").gives(0, &["src unknown"]);
}

#[test]
fn nan_any_forgives_the_sign_of_a_nan() {
    let scratch = Scratch::new();
    let nan = |name, bits| format!("define half @{name}() {{\n  ret half 0xH{bits}\n}}\n");
    scratch.write("a.ll", nan("src", "7E00") + &nan("tgt", "FE00"));
    scratch.json("check a.ll").gives(1, &["src incorrect"]);
    scratch.json("check a.ll --nan any").gives(0, &["src correct"]);
}

#[test]
fn queries_go_to_files_and_not_into_the_json() {
    let scratch = Scratch::new();
    let run = scratch.write("a.ll", wrong("")).json("check a.ll --rungs 5 --emit-smt queries");
    assert!(run.gives(1, &["src incorrect"])[0].get("queries").is_none());
    assert!(scratch.read("queries/a.src.smt2").contains("(check-sat)"));
}

#[test]
fn every_format_gives_the_same_exit_status() {
    let scratch = Scratch::new();
    scratch.write("a.ll", wrong(""));
    for (format, words) in [
        ("junit", "<failure"),
        ("sarif", "startLine"),
        ("github", "::error file=a.ll,line=1"),
        ("html", "fadd"),
    ] {
        scratch.run(&format!("check a.ll --format {format}")).exits(1).says(words);
    }
}

#[test]
fn bad_usage_exits_with_two() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right(""));
    for option in ["--jobs 0", "--timeout 0", "--func (", "--rungs 6", "--shard 3/2", "--semantics llvm4"] {
        scratch.run(&format!("check a.ll {option}")).exits(2).says("invalid value");
    }
    scratch.run("").exits(2).says("Usage");
}

#[test]
fn the_command_describes_itself() {
    let scratch = Scratch::new();
    scratch.run("--version").exits(0).says("LLVM 22").says("Z3 ");
    scratch.run("check --help").exits(0).says("Examples:");
    scratch.run("man").exits(0).says(".TH lifejacket 1");
    scratch.run("man pages").exits(0);
    assert!(scratch.read("pages/lifejacket-diff.1").contains("BEFORE"));
    scratch.shell("source <(lifejacket completions bash) && complete -p lifejacket").exits(0);
}

#[test]
fn the_reference_names_every_option() {
    let scratch = Scratch::new();
    let reference = std::fs::read_to_string(in_repository("docs/commands.md")).unwrap();
    for command in ["check", "diff", "opt", "test", "flags", "hook run", "hook install", "report"] {
        let help = scratch.run(&format!("{command} -h")).exits(0).stdout.clone();
        let words = help.split(|character: char| !character.is_ascii_lowercase() && character != '-');
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(reference.contains(option), "{command} {option}");
        }
    }
}

#[test]
fn a_difference_that_one_choice_alone_could_mend_says_so() {
    let function = |name: &str, second: &str| {
        format!(
            "define float @{name}(float %x, ptr %p) {{
               %a = fadd nnan nsz float %x, 0.0
               %b = fadd nnan nsz float %x, 0.0
               store float %a, ptr %p
               ret float {second}
             }}\n"
        )
    };
    let scratch = Scratch::new();
    scratch.write("a.ll", function("src", "%a") + &function("tgt", "%b"));
    scratch.run("check a.ll").says("the source can match this by another choice");
}

#[test]
fn a_pair_is_checked_whatever_bytes_its_name_has() {
    let scratch = Scratch::new();
    let quoted =
        |pair: String, source: &str, target: &str| pair.replace("@src", source).replace("@tgt", target);
    let pairs = right("")
        + &quoted(wrong(""), r#"@"src_\FE""#, r#"@"tgt_\fe""#)
        + &quoted(right(""), r#"@"src_\\FE""#, r#"@"tgt_\\FE""#)
        + &quoted(wrong(""), r#"@"\73rc_escaped""#, "@tgt_escaped");
    let verdicts = ["src correct", r"src_\FE incorrect", r"src_\5CFE correct", "src_escaped incorrect"];
    scratch.write("a.ll", &pairs).json("check a.ll").gives(1, &verdicts);
    scratch.write("a.ll", format!("; TYPE: T = float\n{pairs}")).json("check a.ll").gives(1, &verdicts);
}

#[test]
fn expect_holds_a_result_to_its_reason() {
    let scratch = Scratch::new();
    let pair = late_loop("src", "999999") + &late_loop("tgt", "999998");
    scratch
        .write("a.ll", format!("; EXPECT: unknown(loop)\n{pair}"))
        .run("check a.ll --timeout 120")
        .exits(0);
    scratch.write("a.ll", format!("; EXPECT: unknown(libm)\n{pair}"));
    scratch.run("check a.ll --timeout 120").exits(1).says("libm");
}

#[test]
fn a_loop_that_the_clock_cuts_short_says_so_and_is_not_cached() {
    let scratch = Scratch::new();
    scratch.write("a.ll", late_loop("src", "999999") + &late_loop("tgt", "999998"));
    for _ in 0..2 {
        let record = scratch.json("check a.ll --timeout 0.001").records().remove(0);
        let is_timeout = record["reason"] == "timeout" && record["cached"].is_null();
        assert!(is_timeout || record["verdict"] == "incorrect", "{record}");
    }
}

#[test]
fn a_trace_goes_to_standard_error_and_shows_names_as_text() {
    let scratch = Scratch::new();
    let hostile = wrong("").replace("@src", r#"@"src\1B[2J\0A""#).replace("@tgt", r#"@"tgt\1B[2J\0A""#);
    scratch.write("a.ll", right("_right") + &hostile);
    let [plain, traced] = ["", "--trace"].map(|flag| scratch.run(&format!("check a.ll --no-cache {flag}")));
    let timeless = |run: &Run| Regex::new(r"[\d.]+ m?s\b").unwrap().replace_all(&run.stdout, "").into_owned();
    assert_eq!((timeless(&traced), traced.code, &*plain.stderr), (timeless(&plain), 1, ""));
    let traces: Vec<_> = traced.stderr.split("trace  ").skip(1).collect();
    assert!(traces.len() == 2 && traces[0].contains("@src_right"), "{traced:#?}");
    let attempt = Regex::new(r"(?s)\n +simplify: .*\(\d+ nodes").unwrap();
    assert!(traces.iter().all(|trace| attempt.is_match(trace)), "{traced:#?}");
    assert!(traces[1].lines().next().unwrap().contains("[2J") && !traced.stderr.contains('\x1b'));
}

/// A loop that returns 1 once it has passed the round `last`, which no short run reaches.
fn late_loop(name: &str, last: &str) -> String {
    format!(
        "define i1 @{name}(i32 %n) {{\nentry:\n  br label %loop\nloop:\n  %i = phi i32 [ 0, %entry ], [ %next, %loop ]\n  \
         %next = add i32 %i, 1\n  %more = icmp ult i32 %next, %n\n  br i1 %more, label %loop, label %exit\n\
         exit:\n  %late = icmp ugt i32 %i, {last}\n  ret i1 %late\n}}\n"
    )
}
