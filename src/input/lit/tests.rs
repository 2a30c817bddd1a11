//! Whole tests, from their text to runs and to rebuilt functions.

use std::path::Path;
use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::verdict::Assumption;

const RUN: &str = "; RUN: opt < %s -passes=instcombine -S | FileCheck %s\n";
const SUBTRACT: &str = "define float @f(float %x, float %y) {\n  %r = fsub float %x, %y\n  ret float %r\n}\n";

fn listed(text: &str) -> Vec<String> {
    let describe = |entry: Entry<Pipeline>| {
        entry.work.map_or_else(|reason| format!("skip: {reason}"), |run| run.to_string())
    };
    runs(text, &Tools::default()).into_iter().map(describe).collect()
}

fn rebuilt(text: &str) -> Vec<Rebuilt> {
    let tools = Tools::default();
    checked(text, &tools)
        .into_iter()
        .map(|entry| entry.work.unwrap().rebuild(text, &tools, |_| true).unwrap())
        .collect()
}

/// `@f` as rebuilt from a label and these `-NEXT` patterns, on one line, or the complaint.
fn target(source: &str, patterns: &[&str]) -> String {
    let checks = patterns.iter().map(|pattern| format!("; CHECK-NEXT: {pattern}\n")).join("");
    let rebuilt = rebuilt(&format!("{RUN}; CHECK-LABEL: @f(\n{checks}{source}")).remove(0);
    match &rebuilt.functions[0].expectation {
        Expectation::TooLoose(message) => message.clone(),
        _ => rebuilt.target.module.function_text("f").unwrap().split_whitespace().join(" "),
    }
}

#[test]
fn run_lines_continue_substitute_and_merge() {
    let text = "; DEFINE: %{run} = opt -S %s\n; RUN: %{run} \\\n; RUN:  -passes='a,b' -mtriple x | FileCheck %s\n\
                ; RUN: llvm-as <%s | opt -p c %if absent %{-x%} %else %{-y%} -o - | grep z\n; RUN: opt -p c -y %s\n\
                ; END.\n; RUN: opt -p d %s\n";
    assert_eq!(listed(text), ["-passes=a,b -mtriple=x", "-passes=c -y"]);
}

#[test]
fn each_line_that_is_not_checked_has_a_reason() {
    for (line, reason) in [
        ("", "no RUN: line"),
        ("RUN: llc < %s", "does not run opt"),
        ("RUN: not opt -p a %s", "expected to fail"),
        ("RUN: opt -S %s", "runs no passes"),
        ("RUN: sed s/a/b/ %s | opt -p a", "another command's output"),
        ("RUN: opt -p a %S/Inputs/b.ll", "not the test"),
        ("RUN: opt -p a -load-pass-plugin=b %s", "is not passed to opt"),
        ("RUN: opt -p 'a %s", "quote"),
        ("XFAIL: *", "XFAIL: *"),
        ("REQUIRES: x86-registered-target, absent", "`REQUIRES: absent` is not met"),
        ("UNSUPPORTED: target={{.*}}", "UNSUPPORTED"),
        ("REQUIRES: (a", "cannot be read"),
    ] {
        let listed = listed(&format!("; {line}\n"));
        assert!(
            matches!(&listed[..], [only] if only.starts_with("skip") && only.contains(reason)),
            "{listed:?}"
        );
    }
}

#[test]
fn conditions_that_are_met_bar_nothing() {
    let conditions = "; REQUIRES: (absent || x86-registered-target) && !absent\n; XFAIL: absent\n";
    assert_eq!(listed(&format!("{conditions}{RUN}")), ["-passes=instcombine"]);
}

#[test]
fn filecheck_is_followed_through_a_temporary_file() {
    let text = "; RUN: opt -p a -S %s -o %t\n; RUN: FileCheck %s --check-prefixes A,B --input-file=%t\n";
    assert_eq!(checked(text, &Tools::default())[0].label.as_deref(), Some("A,B"));
}

#[test]
fn arguments_are_found_by_name_and_not_by_order() {
    assert_eq!(
        target(SUBTRACT, &["[[TMP1:%.*]] = fsub float [[Y:%.*]], [[X:%.*]]", "ret float [[TMP1]]"]),
        "define float @f(float %x, float %y) { %tmp1 = fsub float %y, %x ret float %tmp1 }"
    );
}

#[test]
fn a_stale_name_is_the_one_argument_of_its_type_that_is_left() {
    let source = SUBTRACT.replace("%y)", "%y, i1 %c)");
    let target = target(&source, &["[[R:%.*]] = fsub float [[OLD:%.*]], [[X:%.*]]", "ret float [[R]]"]);
    assert!(target.contains("fsub float %y, %x"), "{target}");
}

#[test]
fn an_argument_whose_name_an_instruction_has_taken_is_numbered() {
    let target = target(SUBTRACT, &["[[Y:%.*]] = fneg float [[Y1:%.*]]", "ret float [[Y]]"]);
    assert!(target.contains("%y.1 = fneg float %y ret float %y.1"), "{target}");
}

#[test]
fn a_stated_signature_binds_by_position_and_keeps_its_attributes() {
    let checks = "; CHECK-LABEL: define noundef float @f(\n; CHECK-SAME: float [[Y:%.*]], float noundef [[X:%.*]]) #[[ATTR0:[0-9]+]] {\n\
                  ; CHECK-NEXT: ret float [[Y]]\n; CHECK: attributes #[[ATTR0]] = { nounwind }\n";
    let rebuilt = rebuilt(&format!("{RUN}{SUBTRACT}{checks}")).remove(0);
    let text = rebuilt.target.module.text();
    assert!(
        text.contains("define noundef float @f(float %x, float noundef %y) #0 {\n  ret float %x"),
        "{text}"
    );
    assert!(text.contains("#0 = { nounwind }"));
    assert_eq!(
        rebuilt.functions[0].expectation,
        Expectation::Rebuilt { assumes: vec![], lost_attributes: false }
    );
}

#[test]
fn blocks_are_found_in_the_old_and_the_new_spelling() {
    let checks = "; CHECK-LABEL: @f(\n; CHECK-NEXT: br i1 true, label [[IF_THEN:%.*]], label %[[END:.*]]\n\
                  ; CHECK: if.then:\n; CHECK-NEXT: br label %[[END]]\n; CHECK: [[END]]:\n\
                  ; CHECK-NEXT: [[P:%.*]] = phi float [ [[X:%.*]], [[TMP0:%.*]] ], [ [[Y:%.*]], [[IF_THEN]] ]\n\
                  ; CHECK-NEXT: ret float [[P]]\n";
    let rebuilt = rebuilt(&format!("{RUN}{checks}{SUBTRACT}")).remove(0);
    assert!(
        rebuilt.target.module.text().contains("%p = phi float [ %x, %0 ], [ %y, %if.then ]"),
        "{:?}",
        rebuilt.functions
    );
}

#[test]
fn instructions_that_span_lines_are_rebuilt_and_unstated_metadata_is_left_out() {
    let source = "declare void @g()\ndefine void @f(i8 %x) personality ptr @g {\n  ret void\n}\n";
    let patterns = [
        "switch i8 [[X:%.*]], label %[[A:.*]] [",
        "i8 1, label %[[B:.*]]",
        "], !prof [[PROF0:![0-9]+]]\n; CHECK: [[A]]:",
        "#dbg_value(i8 [[X]], [[META1:![0-9]+]], !DIExpression(), [[META2:![0-9]+]])",
        "invoke void @g()",
        "to label %[[B]] unwind label %[[C:.*]], !dbg [[DBG3:![0-9]+]]\n; CHECK: [[C]]:",
        "[[L:%.*]] = landingpad i8",
        "cleanup",
        "resume i8 [[L]]\n; CHECK: [[B]]:",
        "ret void",
    ];
    let target = target(source, &patterns);
    assert!(
        target.contains("label %a [ i8 1, label %b ] a:") && target.contains("cleanup resume i8 %l"),
        "{target}"
    );
}

#[test]
fn later_literals_are_read_in_checks() {
    assert!(target(SUBTRACT, &["ret float -inf"]).contains("ret float 0xFFF0000000000000"));
}

#[test]
fn a_new_callee_is_declared_and_inherits_the_attributes_of_the_call_that_it_replaces() {
    let source = "define float @f(float %x) {\n  %r = call float @old(float %x) memory(none)\n  ret float %r\n}\ndeclare float @old(float)\n";
    let checks = "; CHECK-LABEL: @f(\n; CHECK-NEXT: [[R:%.*]] = tail call nnan float @new(float noundef [[X:%.*]]) #7\n; CHECK-NEXT: ret float [[R]]\n";
    let rebuilt = rebuilt(&format!("{RUN}{checks}{source}")).remove(0);
    let text = rebuilt.target.module.text();
    assert!(
        text.contains("declare float @new(float)")
            && text.contains("%x) #0")
            && text.contains("#0 = { memory(none) }")
    );
    assert!(
        matches!(&rebuilt.functions[0].expectation, Expectation::Rebuilt { assumes, .. } if assumes.contains(&Assumption::ChecksKeepAttributes))
    );
}

#[test]
fn loose_checks_are_never_guessed_at() {
    for (patterns, complaint) in [
        (&["ret float {{.*}}"][..], "line 3 matches more than one"),
        (&["ret float [[Z:%.*]]"], "which value [[Z]]"),
        (&["[[R:%.*]] = fneg float [[X:%.*]]"], "stop before"),
        (&["ret double 1.0"], "no valid IR"),
        (&["store ptr @absent, ptr null", "ret float 1.0"], "@absent"),
        (&["ret float 1.0\n; CHECK: ret float 2.0"], "line 4 may skip"),
        (&["%r = fsub\n; CHECK-SAME: float %x, %y", "ret float %r"], "line 4 may skip words"),
    ] {
        let message = target(SUBTRACT, patterns);
        assert!(message.contains(complaint), "{message}");
    }
}

#[test]
fn a_directive_counts_wherever_filecheck_reads_it() {
    let lines = "%a = fneg float %x\n; why: CHECK-NEXT: %b = fneg float %a\n; COM: CHECK-NEXT: ret float %a\n\
                 ; NO-CHECK-NEXT: ret float %a";
    assert!(target(SUBTRACT, &[lines, "ret float %b"]).ends_with("%b = fneg float %a ret float %b }"));
}

#[test]
fn checks_that_the_script_filtered_may_skip_the_first_instructions() {
    let is_rebuilt = |arguments| {
        let checks = "; CHECK-LABEL: @f(\n; CHECK: ret float [[X:%.*]]\n";
        let text =
            format!("; NOTE: autogenerated by a script UTC_ARGS: {arguments}\n{RUN}{checks}{SUBTRACT}");
        matches!(rebuilt(&text)[0].functions[0].expectation, Expectation::Rebuilt { .. })
    };
    assert_eq!(["--version 5", "--filter ret"].map(is_rebuilt), [true, false]);
}

#[test]
fn a_global_that_the_checks_define_otherwise_is_an_assumption() {
    let assumes = |check: &str| {
        let body = "%r = load float, ptr @g\n; CHECK-NEXT: ret float %r";
        let checks = format!("; CHECK: @g = {check}\n; CHECK-LABEL: @f(\n; CHECK-NEXT: {body}\n");
        let rebuilt = rebuilt(&format!("{RUN}{checks}@g = constant float 1.0\n{SUBTRACT}"));
        let restated = Assumption::ChecksKeepGlobal("@g".to_owned());
        matches!(&rebuilt[0].functions[0].expectation, Expectation::Rebuilt { assumes, .. } if assumes.contains(&restated))
    };
    assert_eq!(["constant float 1.000000e+00", "constant float 2.000000e+00"].map(assumes), [false, true]);
}

#[test]
fn one_bad_function_costs_no_other_and_each_prefix_set_has_its_own_target() {
    let text = format!(
        "; RUN: opt -p a -S %s | FileCheck %s --check-prefixes=ALL,ONE\n; RUN: opt -p a -S -mtriple=msp430 %s | FileCheck %s --check-prefixes=ALL,TWO\n\
         ; ALL-LABEL: @g(\n; ALL-NEXT: ret nonsense\n; ALL-LABEL: @f(\n; ONE-NEXT: ret float 1.0\n; TWO-NEXT: ret float 2.0\n{}{SUBTRACT}{}",
        SUBTRACT.replace("@f", "@g"),
        SUBTRACT.replace("@f", "@h")
    );
    let both = rebuilt(&text);
    for (rebuilt, returned) in both.iter().zip(["ret float 1.0", "ret float 2.0"]) {
        assert!(rebuilt.target.module.function_text("f").unwrap().contains(returned));
        let expectations = rebuilt.functions.iter().map(|function| &function.expectation).collect_vec();
        assert!(matches!(
            expectations[..],
            [Expectation::TooLoose(_), Expectation::Rebuilt { .. }, Expectation::Unchecked]
        ));
    }
    assert!(
        both[1].source.module.text().contains("msp430") && both[1].target.module.text().contains("msp430")
    );
}

#[test]
fn the_projects_own_checks_rebuild_to_what_opt_gives() {
    let tools = Tools::default();
    let mut compared = 0;
    for file in
        std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("llvm-tests/InstCombine")).unwrap()
    {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        for checked in checked(&text, &tools).into_iter().flat_map(|entry| entry.work) {
            let rebuilt = checked.rebuild(&text, &tools, |_| true).unwrap();
            let after = checked.pipeline.run(&text, &tools).unwrap().after.module;
            for Function { name, .. } in &rebuilt.functions {
                let operations = |module: &crate::llvm::Module| {
                    let instructions = module.lift(name).unwrap().function.instructions.into_iter();
                    instructions
                        .map(|instruction| (instruction.operation, instruction.fast_math))
                        .collect_vec()
                };
                assert_eq!(operations(&rebuilt.target.module), operations(&after), "@{name}");
                compared += 1;
            }
        }
    }
    assert!(compared > 20);
}

#[test]
fn the_projects_own_tests_pass_under_lit_and_filecheck() {
    let tools = Command::new("llvm-config-22").arg("--bindir").output().unwrap().stdout;
    let lit = Path::new(str::from_utf8(&tools).unwrap().trim()).join("lit");
    let output = tempfile::tempdir().unwrap();
    let run = Command::new(lit)
        .args(["-v", "-j1", "-Dlifejacket=", &format!("-Doutput={}", output.path().display())])
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("llvm-tests"))
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&run.stdout);
    assert!(run.status.success() && report.contains("(100.00%)"), "{report}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_directive_causes_a_panic(words in prop::collection::vec(prop::sample::select(&[
        "\n; CHECK-NEXT: ", "\n; CHECK: ", "\n; CHECK-SAME: ", "\n; CHECK-LABEL: @f(", "\n; RUN: opt %s ", "\n; REQUIRES: ", "[[X:%.*]]",
        "[[X]]", "[[", "]]", "{{", "}}", " = ", "call ", "@g(", "(", ")", "\"", "é", "%", "@", "#", "!a ", ", ", ":", "\\", "ret float 1.0",
        "label ", "|", "%if ", "%{", "%}", " phi ", "define ", "attributes #0",
    ][..]), 0..30)) {
        let text = format!("{SUBTRACT}{RUN}; CHECK-LABEL: @f({}\n; CHECK-NEXT: ret float 1.0\n", words.concat());
        let tools = Tools::default();
        prop_assert!(!runs(&text, &tools).is_empty());
        checks_by_function(&text);
        items::items(&words.concat());
        for checked in checked(&text, &tools).into_iter().flat_map(|entry| entry.work) {
            prop_assert_eq!(checked.rebuild(&text, &tools, |_| true).unwrap().functions.len(), 1);
        }
    }
}
