//! Later syntax is read exactly, and what cannot be read costs no more than it must.

use dashu_int::UBig;

use super::{parse, rewrite};
use crate::ir::{Constant, Operation, Value};

const OTHER: &str = "define void @other() {\n  ret void\n}\n";

fn bits_of(ty: &str, literal: &str) -> UBig {
    let parsed = parse(&format!("define {ty} @f() {{\n  ret {ty} {literal}\n}}")).unwrap();
    match &parsed.module.lift("f").unwrap().function.instructions[0].operation {
        Operation::Return(Some(operand)) => match &operand.value {
            Value::Constant(Constant::Bits(bits)) => bits.clone(),
            other => panic!("{other:?}"),
        },
        other => panic!("{other:?}"),
    }
}

fn function(instruction: &str) -> String {
    format!("define void @f(float %x, i32 %n, ptr %p) {{\n  {instruction}\n  ret void\n}}\n{OTHER}")
}

#[test]
fn each_literal_has_exactly_its_bits() {
    let cases: [(&str, &str, u128); 20] = [
        ("half", "+inf", 0x7C00),
        ("bfloat", "-inf", 0xFF80),
        ("float", "+qnan", 0x7FC0_0000),
        ("double", "-qnan", 0xFFF8 << 48),
        ("float", "+nan(0x1)", 0x7FC0_0001),
        ("float", "-snan(0x3fffff)", 0xFFBF_FFFF),
        ("x86_fp80", "+inf", 0x7FFF_8000 << 48),
        ("x86_fp80", "-snan(0x2)", 0xFFFF_8000 << 48 | 2),
        ("fp128", "+nan(0x5)", 0x7FFF_8000 << 96 | 5),
        ("float", "f0x7F800001", 0x7F80_0001),
        ("float", "f0x00000001", 1),
        ("fp128", "f0x40008000000000000000000000000001", 0x4000_8000 << 96 | 1),
        ("half", "0x1.8p1", 0x4200),
        ("double", "-0x1p-1074", 1 << 63 | 1),
        ("float", "3.140000e+00", 0x4048_F5C3),
        ("half", "-1.000000e-01", 0xAE66),
        ("float", "1.401300e-45", 1),
        ("x86_fp80", "-0.0", 1 << 79),
        ("fp128", "1.0", 0x3FFF << 112),
        // Just below a tie between two floats, by less than a double can tell.
        ("float", "1.00000017881393432617187499", 0x3F80_0001),
    ];
    for (ty, literal, bits) in cases {
        assert_eq!(bits_of(ty, literal), UBig::from(bits), "{ty} {literal}");
    }
}

#[test]
fn a_literal_takes_its_type_from_afar() {
    let cases = [
        ("fadd half %x, +inf", "fadd half %x, 0xH7C00"),
        ("phi half [ +inf, %a ], [ -inf, %b ]", "phi half [ 0xH7C00, %a ], [ 0xHFC00, %b ]"),
        ("call double @f(half nofpclass(nan) +inf)", "call double @f(half nofpclass(nan) 0xH7C00)"),
        (
            "fadd half bitcast (bfloat +inf to half), +inf",
            "fadd half bitcast (bfloat 0xR7F80 to half), 0xH7C00",
        ),
        (
            "fadd half extractvalue ({half, float} undef), +inf",
            "fadd half extractvalue ({half, float} undef), 0xH7C00",
        ),
        ("<2 x half> splat (half +inf)", "<2 x half> splat (half 0xH7C00)"),
        ("%h = type half float fadd %h %x, +inf", "%h = type half float fadd %h %x, 0xH7C00"),
        ("%h = type half fadd bfloat %h, +inf", "%h = type half fadd bfloat %h, 0xR7F80"),
        (
            r#"%h = type half %g = type %h float fadd %"g" %x, +inf"#,
            r#"%h = type half %g = type %h float fadd %"g" %x, 0xH7C00"#,
        ),
        ("ppc_fp128 1.0", "ppc_fp128 0xM3FF00000000000000000000000000000"),
    ];
    for (later, expected) in cases {
        assert_eq!(rewrite(later), expected);
    }
}

#[test]
fn what_llvm_reads_is_left_alone() {
    let text = "; float +inf\n@s = constant [10 x i8] c\"float +inf\"\n\
                fadd float 1.5, 0x3FF0000000000000 double 0.1 br label %-inf\n-inf: float %f0x00 %\"+qnan\"";
    assert_eq!(rewrite(text), text);
}

#[test]
fn denormal_environments_become_string_attributes() {
    assert_eq!(
        rewrite("denormal_fpenv(dynamic, float: preservesign|ieee)"),
        r#""denormal-fp-math"="dynamic,dynamic" "denormal-fp-math-f32"="preserve-sign,ieee""#
    );
    assert_eq!(rewrite("denormal_fpenv(ieee|positivezero)"), r#""denormal-fp-math"="ieee,positive-zero""#);
    assert_eq!(rewrite("denormal_fpenv(float: ieee)"), r#""denormal-fp-math-f32"="ieee,ieee""#);
    let parsed = parse("define void @f() denormal_fpenv(preservesign) {\n  ret void\n}").unwrap();
    assert!(parsed.module.text().contains("preserve-sign,preserve-sign"));
}

#[test]
fn errors_point_into_the_users_own_text() {
    let place = |text: &str| parse(text).map(drop).map_err(|error| (error.line, error.column));
    assert_eq!(place(&function("%r = fadd float +inf, %missing")), Err((Some(2), Some(25))));
    let after_a_loss =
        function("%r = sitofp nsz i32 %n to float") + "define float @g() {\n  ret float +inf, 1\n}";
    assert_eq!(place(&after_a_loss), Err((Some(9), Some(19))));
    assert_eq!(
        place(&function("%a = fadd float +qnan, -inf  %r = fadd float %r, +inf")),
        Err((Some(2), Some(32)))
    );
}

#[test]
fn a_malformed_later_spelling_is_an_error_that_says_why() {
    let cases = [
        ("fadd float %x, f0x7C00", "8 hexadecimal digits"),
        ("fadd float %x, +nan(0x400000)", "at most 22 bits"),
        ("fadd float %x, +snan(0x0)", "needs a payload"),
        ("fadd float %x, 0x1p128", "too large"),
        ("call void @other() denormal_fpenv(flush)", "preservesign"),
    ];
    for (instruction, why) in cases {
        let error = parse(&function(instruction)).unwrap_err();
        assert!(error.message.contains(why) && error.line == Some(2), "{instruction}: {error}");
    }
}

#[test]
fn syntax_of_another_release_costs_only_its_function() {
    let cases = [
        ("%r = sitofp nsz i32 %n to float", "too new for LLVM 22 (line 2, column 15)"),
        ("%r = uitofp nneg fast i32 %n to float", "too new"),
        ("%r = uitofp nnan nneg i32 %n to float", "too new"),
        ("%r = fconvert float %x to half", "`fconvert`"),
        ("%r = fadd tolerant float %x, %x", "`tolerant`"),
        ("%r = load b32, ptr %p", "`b32`"),
        ("%r = load <2 x float8e4m3>, ptr %p", "`float8e4m3`"),
        ("call void @other() unhurried", "`unhurried`"),
        ("%r = call float @llvm.fabs.f32(float bounded(1) %x)", "`bounded`"),
        ("%r = atomicrmw fmaximumnum ptr %p, float %x monotonic", "`fmaximumnum`"),
        ("store i1 icmp eq (ptr @other, ptr null), ptr %p", "too old"),
    ];
    for (instruction, why) in cases {
        let parsed = parse(&function(instruction)).unwrap_or_else(|error| panic!("{instruction}: {error}"));
        assert_eq!(parsed.module.definitions(), ["other"], "{instruction}");
        assert!(parsed.too_new["f"].contains(why), "{:?}", parsed.too_new);
    }
}

#[test]
fn what_depends_on_new_syntax_goes_with_it() {
    let text = r#"
        %pair = type { float8e5m2, i8 }
        @table = global %pair zeroinitializer
        define ptr @by_type() { ret ptr @table }
        define void @by_group() #0 { ret void }
        define void @"by caller"() { call void @"by_group"() ret void }
        define void @by_declaration() { call void @outside(ptr null) ret void }
        define void @by_location() memory(gpumem: read) { ret void }
        define float @spared() #1 { ret float +inf }
        declare void @outside(ptr pristine) unhurried
        attributes #0 = { nounwind unhurried }
        attributes #1 = { nounwind }
    "#;
    let parsed = parse(text).unwrap();
    assert_eq!(parsed.module.definitions(), ["spared"]);
    assert!(parsed.too_new.keys().eq(["by caller", "by_declaration", "by_group", "by_location", "by_type"]));
    assert!(parsed.too_new["by caller"].contains("`unhurried`"));
}

#[test]
fn a_typo_stays_an_error() {
    let typos = [
        "%r = fmull float %x, %x",
        "%r = fadd flaot %x, %x",
        "%r = fadd nnna float %x, %x",
        "%r = fadd nsw float %x, %x",
        "%r = fadd f32 %x, %x",
        "%r = FADD float %x, %x",
        "%r = fadd float %x, yonder",
        "%r = fadd float %x, inf",
        "%r = fcmp oge_ float %x, %x",
        "%r = zext nneg nsz i32 %n to i64",
        "%r = call float @llvm.fabs.f32(float noundfe %x)",
        "these words mean nothing",
    ];
    for typo in typos {
        assert_eq!(parse(&function(typo)).map(drop).map_err(|error| error.line), Err(Some(2)), "{typo}");
    }
    for text in ["something else", "declare void @f()\nsomething", "define void @f(float value) { ret void }"]
    {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn an_unclosed_function_does_not_swallow_the_rest() {
    assert!(parse(&format!("define void @f() unhurried {{\n  ret void\n{OTHER}")).is_err());
}

#[test]
fn later_debug_information_costs_nothing() {
    let text = r#"
        define float @f(float %x) !dbg !2 {
            #dbg_value(float %x, !4, !DIExpression(DW_OP_LLVM_novel), !3)
          ret float %x, !dbg !3
        }
        !llvm.dbg.cu = !{!0}
        !0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, novelField: true)
        !1 = !DIFile(filename: "a.c", directory: "")
        !2 = distinct !DISubprogram(name: "f", unit: !0, spFlags: DISPFlagDefinition)
        !3 = !DILocation(line: 1, scope: !2)
        !4 = !DINovelVariable(name: "x", scope: !2)
    "#;
    let parsed = parse(text).unwrap();
    assert_eq!(parsed.module.function_text("f"), Some("define float @f(float %x) {\n  ret float %x\n}"));
}

#[test]
fn damaged_text_gives_a_module_or_an_error_within_it() {
    let intact = function("%a = fadd float %x, +nan(0x1) ; é\n  %b = sitofp nsz i32 %n to float")
        + "define half @g() #0 { ret half 0x1.8p1 }\nattributes #0 = { denormal_fpenv(float: ieee) unhurried }\n";
    let strays: Vec<char> = "\"(){}%@#!:é\\ \n".chars().collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let mut characters: Vec<char> = intact.chars().collect();
        let start = random.usize(..characters.len());
        let end = characters.len().min(start + random.usize(..12));
        characters.splice(start..end, random.choice(&strays).copied());
        let text = String::from_iter(characters);
        if let Err(error) = parse(&text) {
            assert!(
                error.line.is_some_and(|line| line as usize <= text.split('\n').count()),
                "{error}\n{text}"
            );
        }
    }
}
