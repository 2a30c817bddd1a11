//! `lifejacket diff`.

use crate::support::{Scratch, add, identity};

#[test]
fn functions_are_matched_by_name_and_placed_in_the_second_file() {
    let scratch = Scratch::new();
    scratch.write("old.ll", add("f", "-0.0") + &add("g", "0.0") + &identity("same"));
    scratch.write("new.ll", identity("same") + &identity("g") + &identity("f"));
    let records = scratch.json("diff old.ll new.ll").gives(1, &["f correct", "g incorrect", "same correct"]);
    assert_eq!((&records[1]["file"], &records[1]["line"]), (&"new.ll".into(), &4.into()));
    assert_eq!(records[2]["method"], "identical");
}

#[test]
fn only_losing_a_function_that_others_may_call_is_an_error() {
    let scratch = Scratch::new();
    let private = identity("private").replace("define", "define internal");
    scratch.write("old.ll", identity("kept") + &private + &identity("lost"));
    scratch.write("new.ll", identity("kept") + &identity("added"));
    scratch
        .json("diff old.ll new.ll")
        .gives(2, &["kept correct", "private skipped", "lost error", "added skipped"]);
}

#[test]
fn folders_are_matched_by_relative_path() {
    let scratch = Scratch::new();
    scratch.write("old/d/a.ll", identity("f")).write("old/lost.ll", identity("g"));
    scratch.write("new/d/a.ll", identity("f")).write("new/added.ll", identity("h"));
    let run = scratch.json("diff old new");
    run.says("has no counterpart in new");
    assert_eq!(
        run.gives(2, &["new/added.ll skipped", "f correct", "old/lost.ll error"])[1]["file"],
        "new/d/a.ll"
    );
}

#[test]
fn an_error_names_the_side_that_has_it() {
    let scratch = Scratch::new();
    scratch.write("good.ll", identity("f")).write("bad.ll", "define").write("d/a.ll", "");
    scratch.json("diff bad.ll good.ll").gives(2, &["bad.ll error"]);
    scratch.json("diff good.ll bad.ll").gives(2, &["bad.ll error"]);
    scratch.json("diff bad.ll none.ll").gives(2, &["bad.ll error", "none.ll error"]);
    scratch.json("diff good.ll d").says("d is a folder").gives(2, &["good.ll error"]);
}

#[test]
fn the_output_of_opt_can_be_piped_in() {
    let scratch = Scratch::new();
    scratch.write("a.ll", add("f", "-0.0"));
    let run = scratch.shell("opt-22 -S -passes=instcombine a.ll | lifejacket diff --format json a.ll -");
    assert_ne!(run.gives(0, &["f correct"])[0]["method"], "identical");
}

#[test]
fn a_global_that_has_no_model_must_keep_its_text() {
    let scratch = Scratch::new();
    let load = "define i8 @f() {\n  %r = load i8, ptr @g\n  ret i8 %r\n}\n";
    let call = "define i8 @f() {\n  %r = call i8 @g()\n  ret i8 %r\n}\n\
                define i8 @n1() {\n  ret i8 1\n}\ndefine i8 @n2() {\n  ret i8 2\n}\n";
    let long = format!("@g = constant [66000 x i8] c\"?{}\"", "-".repeat(65_999));
    for (global, user) in [
        ("@g = weak global i8 ?", load),
        ("@g = linkonce constant i8 ?", load),
        ("@g = externally_initialized global i8 ?", load),
        ("@g = constant { i8, ppc_fp128 } { i8 0, ppc_fp128 0xM?0000000000000000000000000000000 }", load),
        (&long, load),
        ("@n1 = global i8 0\n@n2 = global i8 0\n@g = alias i8, ptr @n?", load),
        ("@g = alias i8 (), ptr @n?", call),
    ] {
        let module = |digit| format!("{}\n{user}", global.replace('?', digit));
        scratch.write("old.ll", module("1")).write("new.ll", module("2"));
        let records = scratch.json("diff old.ll new.ll --func ^f$").gives(3, &["f unsupported"]);
        assert_eq!(records[0]["reason"], "a change of the global @g", "{global:.80}");
    }
}

#[test]
fn a_weak_global_that_keeps_its_text_is_the_same() {
    let scratch = Scratch::new();
    let module = |opcode| {
        let body = format!("%v = load i8, ptr @g\n%r = {opcode} i8 %v, 0\nret i8 %r");
        format!("@g = weak global i8 1\ndefine i8 @f() {{\n{body}\n}}\n")
    };
    scratch.write("old.ll", module("add")).write("new.ll", module("xor"));
    scratch.json("diff old.ll new.ll").gives(0, &["f correct"]);
}
