//! Parsing, errors, passes, and IR from other producers.

use std::io::Write;
use std::process::{Command, Stdio};

use super::{Module, module, unit};
use crate::llvm::ParseError;

const ADD_ZERO: &str = "define float @f(float %x) {\n  %r = fadd float %x, -0.0\n  ret float %r\n}\n";

fn error(text: &str) -> ParseError {
    Module::parse(text.as_bytes()).unwrap_err()
}

fn output_of(command: &str, input: &str) -> Vec<u8> {
    let mut words = command.split_whitespace();
    let mut child =
        (Command::new(words.next().unwrap()).args(words).stdin(Stdio::piped()).stdout(Stdio::piped()))
            .spawn()
            .unwrap_or_else(|error| panic!("{command}: {error}; `./x test` installs it"));
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{command}");
    output.stdout
}

#[test]
fn a_syntax_error_has_its_place() {
    let expected =
        ParseError { message: "use of undefined value '%y'".into(), line: Some(3), column: Some(13) };
    assert_eq!(error(&ADD_ZERO.replace("ret float %r", "ret float %y")), expected);
}

#[test]
fn a_verifier_error_points_at_the_instruction() {
    let error = error(&format!(
        "{ADD_ZERO}define i8 @g() {{\n  %r = add i8 %late, 1\n  %late = add i8 1, 1\n  ret i8 %r\n}}"
    ));
    assert!(error.message.starts_with("Instruction does not dominate all uses"), "{error}");
    assert_eq!((error.line, error.column), (Some(6), Some(3)));
}

#[test]
fn a_verifier_error_outside_a_body_points_at_the_symbol() {
    assert_eq!(error(&format!("{ADD_ZERO}declare void @g(i8 nofpclass(nan))")).line, Some(5));
    assert_eq!(
        error(&format!("{ADD_ZERO}define void @g(i8 nofpclass(nan) %x) {{\n  ret void\n}}")).line,
        Some(5)
    );
}

#[test]
fn an_invalid_module_with_debug_information_is_only_an_error() {
    let flags = "!llvm.module.flags = !{!0}\n!0 = !{i32 2, !\"Debug Info Version\", i32 3}";
    assert_eq!(error(&(ADD_ZERO.replace("float %x, -0.0", "float %r, -0.0") + flags)).line, Some(2));
}

#[test]
fn a_string_that_would_be_printed_as_other_text_is_an_error() {
    for text in [
        r#"define i8 @f(i8 "a\22 /*" %n) { ret i8 0 }"#,
        r#"declare void @f() "a\0Ab""#,
        r#"define void @f(ptr %g) { call void %g() "a\00" ret void }"#,
        r#"define void @f() "\FF" { ret void }"#,
        r#"define void @f() gc "a\22 ;" { ret void }"#,
        r#"target triple = "a\22 ;""#,
    ] {
        assert!(error(text).message.contains("holds a quote"), "{text}");
    }
    assert_eq!(module(r#"define void @f() "é;"="\22\0A" { ret void }"#).definitions(), ["f"]);
}

#[test]
fn an_attribute_of_a_variable_cannot_stand_in_for_a_function() {
    let identity = |result: u8| {
        let text = format!(
            r#"@g = global i8 0 "\0Adefine i8 @f() {{\0A  ret i8 0\0A}}\0A"
            define i8 @f() {{ ret i8 {result} }}"#
        );
        module(&text).lift("f").unwrap().identity
    };
    assert_ne!(identity(1), identity(2));
}

#[test]
fn bitcode_reads_as_its_text_does_and_cut_short_is_an_error() {
    for assembler in ["llvm-as-22", "llvm-as-19"] {
        let bitcode = output_of(assembler, ADD_ZERO);
        assert_eq!(Module::parse(&bitcode).unwrap().lift("f"), Some(unit(ADD_ZERO)));
        assert_eq!(Module::parse(&bitcode[..40]).unwrap_err().line, None);
    }
}

#[test]
fn a_triple_implies_its_layout_as_in_opt() {
    let text = "target triple = \"powerpc64-unknown-linux\"\ndefine i64 @f(ptr %p) { %r = load i64, ptr %p ret i64 %r }";
    assert!(unit(text).target.big_endian);
    assert_eq!(Module::parse(&output_of("opt-22 -S", text)).unwrap().lift("f"), Some(unit(text)));
    assert!(unit(&text.replace("powerpc64", "nonesuch")).target.data_layout.is_empty());
}

#[test]
fn passes_change_a_copy() {
    let before = module(ADD_ZERO);
    let after = before.run_passes("instcombine").unwrap();
    assert_eq!(after.function_text("f"), Some("define float @f(float %x) {\n  ret float %x\n}"));
    assert!(before.text().contains("fadd"));
    assert_eq!(after.run_passes("default<O2>").unwrap().definitions(), ["f"]);
    assert!(before.run_passes("nonesuch").unwrap_err().contains("nonesuch"));
}

#[test]
fn typed_pointers_and_old_intrinsics_are_upgraded() {
    let old = unit(
        "declare float @llvm.experimental.vector.reduce.v2.fadd.f32.v2f32(float, <2 x float>) readnone
         define float @f(<2 x float>* nocapture %p) {
           %v = load <2 x float>, <2 x float>* %p
           %r = call float @llvm.experimental.vector.reduce.v2.fadd.f32.v2f32(float 0.0, <2 x float> %v)
           ret float %r
         }",
    );
    assert!(old.functions.keys().eq(["llvm.vector.reduce.fadd.v2f32"]));
}

#[test]
fn debug_information_from_clang_makes_no_difference() {
    let source = "float f(float *a, int n) { float s = 0; for (int i = 0; i < n; i++) s += a[i]; return s; }";
    let lift = |flags| {
        Module::parse(&output_of(&format!("clang-22 -xc - -emit-llvm -o - {flags}"), source))
            .unwrap()
            .lift("f")
            .unwrap()
    };
    assert_eq!(lift("-O0 -S -g").identity, lift("-O0 -S").identity);
    assert_eq!(lift("-O1 -c -g").identity, lift("-O1 -S").identity);
}

#[test]
fn the_output_of_rustc_reads_as_it_is() {
    let source = "#[no_mangle] pub fn f(a: &[f64]) -> f64 { a.iter().map(|x| x.abs()).sum() }";
    let text = output_of("rustc - --crate-type lib -g --emit llvm-ir=-", source);
    let parsed = crate::llvm::later::parse(&String::from_utf8(text).unwrap()).unwrap();
    assert!(parsed.module.lift("f").unwrap().functions.contains_key("llvm.fabs.f64"));
}
