//! `lifejacket opt` and `lifejacket test`.

use crate::bad_input::as_people_save;
use crate::support::{Scratch, add, identity, in_repository, wrong};

/// A lit test of InstCombine in which `@fold` adds `addend`, and the checks say that it returns its argument.
pub fn lit_test(addend: &str) -> String {
    let checks = "; CHECK-LABEL: @fold(\n; CHECK-NEXT:    ret float [[X:%.*]]\n;\n";
    let function = add("fold", addend).replacen('\n', &format!("\n{checks}"), 1);
    format!("; RUN: opt < %s -passes=instcombine -S | FileCheck %s\n; café\n{function}")
}

/// Stands for a build in which InstCombine has a bug: once that pass has run, 3.0 is 4.0.
const BUGGY_OPT: &str = r#"
module=$(opt-22 "$@") || exit
case $module in
  *'fadd float %x, -0.0'*) echo "$module" ;;
  *) echo "$module" | sed 's/3.000000e+00/4.000000e+00/' ;;
esac"#;

const SCALE: &str = "\
define float @scale(float %x) {
  %same = fadd float %x, -0.000000e+00
  %r = fmul float %same, 3.000000e+00
  ret float %r
}
";

#[test]
fn opt_checks_the_functions_that_change() {
    let scratch = Scratch::new();
    scratch.write("a.ll", identity("same") + &add("fold", "-0.0")).shell("opt-22 a.ll -o a.bc").exits(0);
    assert_eq!(scratch.json("opt --passes instcombine a.ll").gives(0, &["fold correct"])[0]["line"], 4);
    for arguments in ["a.bc", "a.ll --opt opt-19", "a.ll --opt opt-22"] {
        scratch.json(&format!("opt --passes instcombine {arguments}")).gives(0, &["fold correct"]);
    }
}

#[test]
fn passes_that_change_nothing_are_correct_and_say_so() {
    let scratch = Scratch::new();
    scratch.write("a.ll", identity("same"));
    scratch.json("opt --passes instcombine a.ll").says("change no function").gives(0, &["a.ll correct"]);
    scratch.json("opt --passes instcombine a.ll --func other").gives(2, &[]);
    scratch.json("opt --passes instcombin a.ll").says("instcombin").gives(2, &["a.ll error"]);
}

#[test]
fn a_failure_names_the_pass_that_caused_it() {
    let scratch = Scratch::new();
    scratch.write("a.ll", SCALE).script("opt", BUGGY_OPT);
    let records =
        scratch.json("opt --passes dce,instcombine,adce --opt ./opt a.ll").gives(1, &["scale incorrect"]);
    assert_eq!(records[0]["blame"]["pass"], "instcombine");
    assert!(records[0]["blame"]["after"].as_str().unwrap().contains("4.0"));
}

#[test]
fn a_worker_that_dies_while_it_looks_for_the_pass_keeps_the_verdict() {
    let scratch = Scratch::new();
    let dies = format!("case $* in *bisect*) kill -KILL $PPID ;; esac\n{BUGGY_OPT}");
    scratch.write("a.ll", SCALE).script("opt", &dies);
    let run = scratch.json("opt --passes dce,instcombine --opt ./opt a.ll");
    run.says("SIGKILL").gives(1, &["scale incorrect"]);
}

#[test]
fn what_an_interprocedural_pass_may_know_is_no_bug() {
    let scratch = Scratch::new();
    let callee = add("callee", "1.0").replace("define", "define internal");
    let caller = "define float @caller() {\n  %r = call float @callee(float 1.0)\n  ret float %r\n}\n";
    scratch.write("a.ll", callee + caller);
    for passes in ["ipsccp", "ipsccp,deadargelim"] {
        let run = scratch.json(&format!("opt --passes {passes} --func callee a.ll"));
        assert_eq!(run.gives(3, &["callee unknown"])[0]["reason"], "ipo");
    }
    scratch.json("opt --passes 'default<O2>' --func callee --allow-empty a.ll").gives(0, &["callee skipped"]);
}

#[test]
fn an_opt_that_fails_costs_only_its_file() {
    let scratch = Scratch::new();
    scratch.write("bad.ll", identity("bad")).write("good.ll", add("good", "-0.0"));
    for (fault, cause) in
        [("kill -SEGV $$", "crashed"), ("exec sleep 600", "did not finish"), ("exit 0", "empty")]
    {
        scratch.script(
            "opt",
            &format!("m=$(cat)\ncase $m in *@bad*) {fault} ;; esac\necho \"$m\" | opt-22 \"$@\""),
        );
        let run = scratch.json("opt --passes instcombine --opt ./opt --opt-timeout 5 bad.ll good.ll");
        run.says(cause).gives(2, &["bad.ll error", "good correct"]);
    }
    scratch
        .json("opt --passes instcombine --opt ./none good.ll")
        .says("cannot run")
        .gives(2, &["good.ll error"]);
}

#[test]
fn a_function_that_is_too_new_for_opt_is_unsupported_and_not_lost() {
    let scratch = Scratch::new();
    let new = "define float @new(i8 %x) {\n  %r = sitofp nnan i8 %x to float\n  ret float %r\n}\n";
    scratch.write("a.ll", add("old", "-0.0") + new);
    scratch.json("opt --passes instcombine --opt opt-22 a.ll").gives(3, &["old correct", "new unsupported"]);
}

#[test]
fn test_reports_every_function_for_each_run_line() {
    let scratch = Scratch::new();
    let others = "; RUN: opt %s -passes=dce -S\n; RUN: touch made\n";
    scratch.write("a.ll", lit_test("-0.0") + others + &identity("same"));
    let verdicts = ["fold correct", "same correct", "fold correct", "same correct", "a.ll skipped"];
    let records = scratch.json("test a.ll").gives(0, &verdicts);
    assert_eq!(
        (&records[0]["run"], &records[2]["run"]),
        (&"-passes=instcombine".into(), &"-passes=dce".into())
    );
    assert!(!scratch.path("made").exists());
}

#[test]
fn from_checks_judges_what_the_checks_claim() {
    let scratch = Scratch::new();
    scratch.write("right.ll", lit_test("-0.0"));
    let records = scratch.json("test --from-checks right.ll").gives(0, &["fold correct"]);
    assert!(records[0]["assumes"].to_string().contains("signature"));
    scratch.json("test --from-checks --no-assume right.ll").gives(3, &["fold unknown"]);
    for bytes in as_people_save(&lit_test("0.0")) {
        scratch.write("wrong.ll", bytes).json("test --from-checks wrong.ll").gives(1, &["fold incorrect"]);
    }
    scratch.json("test wrong.ll").gives(0, &["fold correct"]);
}

#[test]
fn lit_fails_a_test_that_only_lifejacket_objects_to() {
    let scratch = Scratch::new();
    let lit = |arguments: &str| {
        let options = r#"-j1 -v -Doutput="$PWD/out" -Dlifejacket="$(command -v lifejacket)""#;
        scratch.shell(&format!("$(llvm-config-22 --bindir)/lit {options} {arguments}"))
    };
    let suite = in_repository("llvm-tests");
    lit(&shlex::try_quote(suite.to_str().unwrap()).unwrap()).exits(0).says("Passed");

    scratch.write("suite/lit.cfg.py", std::fs::read(suite.join("lit.cfg.py")).unwrap());
    scratch.write("suite/no-opt.ll", "; RUN: true\n");
    lit("suite").exits(0);
    scratch.write("suite/a.ll", format!("; RUN: opt %s -passes=instcombine -S\n{SCALE}"));
    scratch.write("bin/.keep", "").script("bin/opt", BUGGY_OPT);
    lit("-Dllvm_bin=bin suite").exits(1).says("FAIL: LifeJacket :: a.ll").says("incorrect");
}

#[test]
fn many_tests_are_sharded_by_file() {
    let scratch = Scratch::new();
    (0..32).for_each(|number| _ = scratch.write(format!("d/{number:02}.ll"), lit_test("-0.0")));
    scratch.shell("for k in 1 2; do lifejacket test d --format json --shard $k/2 > $k.json; done").exits(0);
    assert_eq!(scratch.read("1.json").lines().count(), 16);
    let files =
        |arguments| scratch.json(arguments).records().into_iter().map(|record| record["file"].clone());
    assert!(files("report 1.json 2.json").eq(files("test d")));
}

#[test]
fn a_reproducer_fails_again_and_shows_the_difference_under_lli() {
    let scratch = Scratch::new();
    scratch.write("a.ll", SCALE).script("opt", BUGGY_OPT);
    scratch
        .run("opt --passes instcombine --opt ./opt --emit-repro bugs a.ll")
        .exits(1)
        .says("bugs/a.scale.ll");
    scratch.json("check bugs/a.scale.ll").gives(1, &["src incorrect"]);
    assert_eq!(scratch.shell("lli-22 -O0 bugs/a.scale.ll").exits(1).stderr, "");
}

#[test]
fn a_template_has_the_reproducer_of_its_smallest_failure() {
    let scratch = Scratch::new();
    scratch.write("a.ll", format!("; TYPE: T = float\n{}", wrong("")));
    scratch.run("check a.ll --emit-repro bugs").exits(1);
    assert!(scratch.read("bugs/a.src.ll").contains("define half @src"));
}

#[test]
fn a_function_that_others_may_call_must_not_vanish() {
    let scratch = Scratch::new();
    let linked = |linkage: &str| identity(linkage).replace("define", &format!("define {linkage}"));
    let module = ["external", "weak_odr", "linkonce_odr", "internal"].map(linked).concat();
    scratch.write("a.ll", format!("; RUN: opt -S -passes=globaldce %s\n{module}"));
    scratch.script("opt", "case $* in *-passes*) echo 'declare void @f()' ;; *) exec opt-22 \"$@\" ;; esac");
    let verdicts = ["external error", "weak_odr error", "linkonce_odr skipped", "internal skipped"];
    for command in ["opt --passes 'default<O2>'", "test"] {
        scratch.json(&format!("{command} --opt ./opt a.ll")).gives(2, &verdicts);
    }
    scratch
        .json("opt --passes internalize,globaldce --func external --allow-empty a.ll")
        .gives(0, &["external skipped"]);
}

#[test]
fn a_name_that_is_not_utf8_keeps_its_result() {
    let scratch = Scratch::new();
    let module = SCALE.replace("@scale", r#"@"\FE""#) + &identity(r#""\FF""#);
    scratch.write("a.ll", format!("; RUN: opt -S -passes=instcombine %s\n{module}")).script("opt", BUGGY_OPT);
    scratch.write("b.ll", module.replace("3.0", "4.0"));
    scratch.json("opt --passes instcombine --opt ./opt a.ll").gives(1, &[r"\FE incorrect"]);
    for command in ["test --opt ./opt a.ll", "diff a.ll b.ll"] {
        scratch.json(command).gives(1, &[r"\FE incorrect", r"\FF correct"]);
    }
}

#[test]
fn only_a_flag_that_is_known_to_be_harmless_leaves_a_mismatch_incorrect() {
    let scratch = Scratch::new();
    let runs = "; RUN: opt -S -passes=instcombine -instcombine-code-sinking=0 %s\n\
                ; RUN: opt -S -passes=instcombine -nvptx-no-f16-math %s\n";
    scratch.write("a.ll", runs.to_owned() + SCALE).script("opt", BUGGY_OPT);
    let records = scratch.json("test --opt ./opt a.ll").gives(1, &["scale incorrect", "scale unknown"]);
    assert_eq!(records[1]["reason"], "opt-flags");
}

#[test]
fn a_hint_excuses_only_the_vectorizer_that_takes_it() {
    let scratch = Scratch::new();
    let product = "define float @product(ptr %p) {\nentry:\n  br label %loop\nloop:\n\
        %i = phi i64 [ 0, %entry ], [ %next, %loop ]\n  %so.far = phi float [ 3.0, %entry ], [ %r, %loop ]\n\
        %at = getelementptr float, ptr %p, i64 %i\n  %v = load float, ptr %at\n  %r = fmul float %so.far, %v\n\
        %next = add i64 %i, 1\n  %more = icmp ult i64 %next, 4\n  br i1 %more, label %loop, label %exit, !llvm.loop !0\n\
        exit:\n  ret float %r\n}\n!0 = distinct !{!0, !1}\n!1 = !{!\"llvm.loop.vectorize.width\", i32 2}\n";
    let buggy = "case $* in *-passes*) opt-22 \"$@\" | sed s/3.0/4.0/ ;; *) exec opt-22 \"$@\" ;; esac";
    scratch.write("a.ll", product).script("opt", buggy);
    for passes in ["loop-vectorize", "dce,loop-vectorize,adce"] {
        let records =
            scratch.json(&format!("opt --passes {passes} --no-suggest a.ll")).gives(3, &["product unknown"]);
        assert_eq!(records[0]["reason"], "opt-flags");
    }
    scratch.json("opt --passes dce --opt ./opt --no-suggest a.ll").gives(1, &["product incorrect"]);
    scratch.write("a.ll", product.replace("i32 2}", "i32 1}"));
    scratch
        .json("opt --passes loop-vectorize --opt ./opt --no-suggest a.ll")
        .gives(1, &["product incorrect"]);
}
