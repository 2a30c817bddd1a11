//! Reduction under a stand-in for the prover, and the files under `lli`.

use std::io::Write;
use std::process::Command;

use super::*;
use crate::verdict::Reason;

const BUDGET: usize = 1_000;

fn failure(reason: Reason, arguments: &[&str]) -> Failure {
    let arguments = Some(arguments.iter().map(|&argument| argument.to_owned()).collect());
    Failure { reason, arguments, description: "first\nsecond".to_owned(), results: Default::default() }
}

fn repro(source: &str, target: &str, budget: usize, check: impl FnMut(&Module) -> Option<Failure>) -> String {
    let [source, target] = [source, target].map(|text| later::parse(text).unwrap().module);
    write(
        Side { module: source.text(), function: "f" },
        Side { module: target.text(), function: "f" },
        budget,
        check,
    )
    .unwrap()
}

fn lli(file: &str) -> (Option<i32>, String) {
    let mut saved = tempfile::NamedTempFile::new().unwrap();
    saved.write_all(file.as_bytes()).unwrap();
    let output = Command::new("lli-22").arg("-O0").arg(saved.path()).output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

/// Fails while the source alone adds +0.0.
fn adds_zero(module: &Module) -> Option<Failure> {
    let adds =
        |side| module.function_text(side).is_some_and(|text| text.contains("fadd") && text.contains("0.0"));
    let parameters = module.lift("src")?.function.parameters.len();
    (adds("src") && !adds("tgt")).then(|| failure(Reason::Value, &vec!["-0.0"; parameters]))
}

#[test]
fn all_that_the_failure_does_not_need_is_removed_and_lli_shows_it() {
    let function = |middle: &str| {
        format!(
            "declare void @use(<2 x float>)\ndefine <2 x float> @f(<2 x float> %x, <2 x float> %y) cold {{\n\
             %m = fmul ninf <2 x float> %x, %y\ncall void @use(<2 x float> %m)\n{middle}\n}}\n"
        )
    };
    let source = function("%r = fadd nnan <2 x float> %m, splat (float 0.0625)\nret <2 x float> %r");
    let mut file = repro(&source, &function("ret <2 x float> %m"), BUDGET, |module| {
        let text = module.function_text("src")?;
        let parameters = module.lift("src")?.function.parameters.len();
        text.contains("fadd").then(|| failure(Reason::Value, &vec!["1.0"; parameters]))
    });
    assert_eq!(lli(&file), (Some(1), "src: 0x3F880000 (1.0625)\ntgt: 0x3F800000 (1)\n".to_owned()));
    file.truncate(file.find("define i32 @main").unwrap());
    assert!(file.starts_with("; first\n; second\n"));
    assert!(
        file.contains("define float @src(float %m) {\n  %r = fadd float %m, 6.250000e-02\n  ret float %r\n}"),
        "{file}"
    );
    assert!(!file.contains("@use"));
}

#[test]
fn an_edit_that_changes_the_results_is_not_taken() {
    let source = "define float @f(float %x) {\n%r = fadd nsz float %x, 0.0\nret float %r\n}";
    let file = repro(source, "define float @f(float %x) {\nret float %x\n}", BUDGET, |module| {
        let results = [module.text().contains("nsz").to_string(), String::new()];
        Some(Failure { results, ..adds_zero(module)? })
    });
    assert!(file.contains("fadd nsz"));
}

#[test]
fn each_side_keeps_its_own_attributes_and_callees() {
    let module = |attribute: &str, value: &str| {
        format!(
            "define float @f() {attribute} {{\n%r = call float @g()\nret float %r\n}}\ndefine float @g() {{\nret float {value}\n}}"
        )
    };
    let file = repro(&module("cold", "1.0"), &module("hot", "2.0"), 0, |_| Some(failure(Reason::Value, &[])));
    assert!(file.contains("{ cold }") && file.contains("{ hot }"));
    assert_eq!(lli(&file).1, "src: 0x3F800000 (1)\ntgt: 0x40000000 (2)\n");
}

#[test]
fn main_prints_every_part_of_a_wide_result() {
    let ty = "{ <2 x half>, x86_fp80, i1 }";
    let function = |returned| format!("define {ty} @f({ty} %x) {{\nret {ty} {returned}\n}}");
    let argument = "{ <2 x half> <half 0xH3C00, half 0xH8000>, x86_fp80 0xK3FFF8000000000000000, i1 true }";
    let file = repro(&function("%x"), &function("zeroinitializer"), 0, |_| {
        Some(failure(Reason::Value, &[argument]))
    });
    let expected =
        "src: 0x3C00 0x8000 0x3FFF8000000000000000 0x1\ntgt: 0x0000 0x0000 0x00000000000000000000 0x0\n";
    assert_eq!(lli(&file), (Some(1), expected.to_owned()));
}

#[test]
fn poison_gets_no_main_and_the_file_says_why() {
    let function = "define float @f(float %x) {\nret float %x\n}";
    let file = repro(function, function, BUDGET, |_| Some(failure(Reason::Poison, &["0.0"])));
    assert!(
        !file.contains("@main")
            && file.contains("; There is no main to run: the difference is not in a value.")
    );
}

#[test]
fn numbered_values_give_way_in_calls_accesses_and_phis() {
    let function = |stored: &str| {
        format!(
            "%S = type {{ i32, [4 x float] }}
             @g = global %S zeroinitializer
             declare float @get(ptr)
             define void @f(float %0, i64 %1, i1 %2) {{
               %4 = getelementptr inbounds %S, ptr @g, i64 0, i32 1, i64 %1
               br i1 %2, label %5, label %7
             5:
               %6 = call float @get(ptr noundef %4) nounwind
               br label %7
             7:
               %8 = phi float [ %6, %5 ], [ %0, %3 ]
               {stored}, ptr %4, !nontemporal !{{i32 1}}
               ret void
             }}"
        )
    };
    let source = function("%sum = fadd float %8, 0.0\nstore float %sum");
    let file = repro(&source, &function("store float %8"), BUDGET, adds_zero);
    assert!(file.contains("store float %sum, ptr %t4, align 4, !nontemporal !0"), "{file}");
    assert!(["@g", "%S", "phi"].iter().all(|gone| !file.contains(gone)), "{file}");
}

#[test]
fn reduction_stops_after_its_count_of_checks() {
    let function = "define float @f(float %x) {\n%a = fneg float %x\n%b = fneg nsz float %a\nret float %b\n}";
    let mut asked = 0;
    repro(function, function, 2, |_| {
        asked += 1;
        Some(failure(Reason::Poison, &[]))
    });
    assert_eq!(asked, 1 + 2);
}
