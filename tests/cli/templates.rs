//! Templates and Alive files in `lifejacket check`.

use crate::bad_input::as_people_save;
use crate::support::{Scratch, identity, right, wrong};

const GENERIC: &str = "; TYPE: T = float\n";

const IS_ZERO: &str = "define i1 @pre(float %x) {\n  %ok = fcmp oeq float %x, 0.0\n  ret i1 %ok\n}\n";

const ALIVE: &str = "\
; café
Name: keeps
%r = fadd %x, -0.0
=>
%r = %x

; EXPECT: incorrect
Name: breaks
%r = fadd %x, 0.0
=>
%r = %x
";

#[test]
fn a_template_is_one_result_with_all_its_instances() {
    let scratch = Scratch::new();
    let records = scratch
        .write("a.ll", GENERIC.to_owned() + &wrong(""))
        .json("check a.ll")
        .gives(1, &["src incorrect"]);
    let instances = records[0]["instances"].as_array().unwrap();
    let types: Vec<_> = instances.iter().map(|instance| instance["types"].as_str().unwrap()).collect();
    assert_eq!(types, ["T=half", "T=float", "T=double"]);
    assert_eq!(records[0]["counterexample"]["inputs"][0]["type"], "half");
}

#[test]
fn expect_stands_above_a_template_and_its_directives() {
    let scratch = Scratch::new();
    scratch.write("a.ll", format!("{GENERIC}{}; EXPECT: incorrect\n{GENERIC}{}", right("1"), wrong("2")));
    scratch.json("check a.ll").gives(0, &["src1 correct", "src2 incorrect"]);
}

#[test]
fn a_precondition_that_nothing_meets_is_an_error_and_no_proof() {
    let scratch = Scratch::new();
    let never = "define i1 @pre(float %x) {\n  %ok = fcmp olt float %x, %x\n  ret i1 %ok\n}\n";
    scratch.write("a.ll", GENERIC.to_owned() + &wrong("") + never);
    scratch.json("check a.ll").says("no input meets the precondition").gives(2, &["src error"]);
}

#[test]
fn an_undefined_plain_pair_among_templates_has_no_precondition_to_blame() {
    let scratch = Scratch::new();
    let undefined = "define float @src2(float %x) {\n  unreachable\n}\n".to_owned() + &identity("tgt2");
    scratch.write("a.ll", GENERIC.to_owned() + &right("1") + &undefined);
    scratch
        .json("check a.ll")
        .says("always has undefined behaviour")
        .gives(0, &["src1 correct", "src2 correct"]);
}

#[test]
fn a_typo_in_a_template_is_reported_on_its_own_line() {
    let scratch = Scratch::new();
    let text = GENERIC.to_owned() + &wrong("") + IS_ZERO;
    for (good, bad, line) in [("fadd", "fad", 3), ("ret float %x", "ret float %y", 7), ("oeq", "oqe", 10)] {
        let records =
            scratch.write("a.ll", text.replace(good, bad)).json("check a.ll").gives(2, &["src error"]);
        assert_eq!(records[0]["line"], line, "{bad}");
    }
}

#[test]
fn a_counterexample_leaves_out_the_test_of_the_precondition() {
    let scratch = Scratch::new();
    scratch.write("a.ll", GENERIC.to_owned() + &wrong("") + IS_ZERO);
    let records = scratch.json("check a.ll").gives(1, &["src incorrect"]);
    let steps = records[0]["counterexample"]["source"]["steps"].to_string();
    assert!(steps.contains("fadd") && !steps.contains("%pre."), "{steps}");
}

#[test]
fn a_constant_that_is_never_defined_is_an_error_even_with_no_precondition() {
    let scratch = Scratch::new();
    let target = "define i8 @tgt(i8 %C) {\n  %k = shl i8 %C, 8\n  ret i8 %k\n}\n";
    scratch.write("a.ll", format!("; CONST: %C, %k\ndefine i8 @src(i8 %C) {{\n  ret i8 %C\n}}\n{target}"));
    scratch.json("check a.ll").says("no input meets the precondition").gives(2, &["src error"]);
}

#[test]
fn alive_entries_are_checked_however_the_file_is_saved() {
    let scratch = Scratch::new();
    for bytes in as_people_save(ALIVE) {
        scratch.write("a.OPT", bytes).json("check .").gives(0, &["keeps correct", "breaks incorrect"]);
    }
    scratch
        .shell("lifejacket check --format json - < a.OPT")
        .gives(0, &["keeps correct", "breaks incorrect"]);
}

#[test]
fn a_faulty_alive_entry_costs_only_itself() {
    let scratch = Scratch::new();
    scratch.write("a.opt", ALIVE.replacen("fadd", "fad", 1));
    let records = scratch.json("check a.opt").gives(2, &["keeps error", "breaks incorrect"]);
    assert_eq!((&records[0]["line"], &records[0]["column"]), (&3.into(), &6.into()));
}

#[test]
fn expand_prints_modules_that_can_be_checked_in_turn() {
    let scratch = Scratch::new();
    scratch.write("a.ll", GENERIC.to_owned() + &right("")).write("plain.ll", right(""));
    scratch.shell("lifejacket check --expand a.ll | split-file-22 - parts").exits(0);
    assert!(scratch.read("parts/3.ll").contains("fadd double"));
    scratch.json("check parts").gives(0, &["src correct"; 3]);
    scratch.run("check --expand plain.ll").exits(2).says("plain IR");
}

#[test]
fn a_faulty_template_costs_only_itself() {
    let scratch = Scratch::new();
    scratch.write("a.ll", format!("; TYPE: T = flaot\n{}{GENERIC}{}", right("1"), wrong("2")));
    scratch.json("check a.ll").gives(1, &["src1 error", "src2 incorrect"]);
}

#[test]
fn a_template_is_checked_however_the_file_is_saved() {
    let scratch = Scratch::new();
    let source = wrong("").replacen("0.0", "0.0 ; WITH: F", 1);
    for bytes in as_people_save(&format!("; café\n{GENERIC}; FLAGS: F in nsz\n{source}")) {
        let records = scratch.write("é a.LL", bytes).json("check .").gives(1, &["src incorrect"]);
        assert_eq!(records[0]["instances"].as_array().unwrap().len(), 6);
    }
}

#[test]
fn no_string_in_an_instance_starts_a_file_of_its_own() {
    let scratch = Scratch::new();
    scratch.write("a.ll", format!("source_filename = \"a\n;--- other\x1b\"\n{GENERIC}{}", right("")));
    scratch.run("check --expand a.ll").exits(0).says(r#""a\0A;--- other\1B""#);
}
