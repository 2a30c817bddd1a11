//! Templates, from text to instances.

mod preconditions;

use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::origin::Origin;
use super::{Error, Instance, expand, is_template};

/// A pair of `float` functions of `%x` and `%C` that return `%r`, below the lines of `header`.
fn pair(header: &str, source: &str, target: &str) -> String {
    let function =
        |name, body| format!("define float @{name}(float %x, float %C) {{\n{body}\nret float %r\n}}\n");
    format!("{header}\n{}{}", function("src", source), function("tgt", target))
}

fn both(header: &str, body: &str) -> String {
    pair(header, body, body)
}

pub fn assert_valid(instance: &Instance) {
    if let Err(error) = crate::llvm::Module::parse(instance.ir.as_bytes()) {
        panic!("{}: {error:?}\n{}", instance.types, instance.ir);
    }
}

pub fn labels(instances: &[Instance]) -> Vec<&str> {
    instances.iter().map(|instance| &*instance.types).collect()
}

#[track_caller]
pub fn assert_has(instance: &Instance, text: &str) {
    assert!(instance.ir.contains(text), "no `{text}` in\n{}", instance.ir);
}

#[track_caller]
pub fn assert_error(error: &Error, place: (u32, u32), message: &str) {
    assert!((error.line, error.column) == place && error.message.contains(message), "{error}");
}

fn instances(text: &str) -> Vec<Instance> {
    assert!(is_template(text));
    let instances = expand(text).remove(0).unwrap().instances;
    instances.iter().for_each(assert_valid);
    instances
}

#[track_caller]
fn refused(text: &str, place: (u32, u32), message: &str) {
    assert!(is_template(text));
    assert_error(&expand(text).remove(0).unwrap_err(), place, message);
}

const FLOATS: &str = "; TYPE: T = float";
const ALL_FLOATS: &str = "; TYPE: T = float in half, bfloat, float, double, x86_fp80, fp128";
const NEGATE: &str = "%r = fneg float %x";

fn patterns() -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("patterns");
    let paths =
        walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    let files = paths.filter(|path| path.extension().is_some_and(|extension| extension == "ll"));
    files.map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

#[test]
fn every_pattern_is_valid_ir_and_so_is_every_instance() {
    let templates: Vec<String> = patterns().into_iter().filter(|text| is_template(text)).collect();
    assert!(templates.len() >= 54);
    for text in templates {
        assert!(!instances(&text).is_empty());
        assert_valid(&Instance { types: "as written".to_owned(), ir: text, origin: Origin::default() });
    }
}

#[test]
fn plain_ir_is_no_template() {
    let prose =
        "; EXPECT: correct\n; CODE from a bug report\n; Type: float\n@s = constant [9 x i8] c\"; TYPE: T\"";
    assert!(!is_template(&both(prose, NEGATE)));
    assert!(!is_template(&both("define void @predict() { ret void }", NEGATE)));
}

#[test]
fn floats_range_over_three_types_and_intrinsic_names_follow() {
    let header = "; TYPE: T = float\ndeclare float @llvm.fabs.f32(float)";
    let all = instances(&both(header, "%r = call float @llvm.fabs.f32(float %x)"));
    assert_eq!(labels(&all), ["T=half", "T=float", "T=double"]);
    assert_has(&all[0], "%r = call half @llvm.fabs.f16(half %x)");
}

#[test]
fn the_type_as_written_is_checked_too() {
    let all = instances(&both(FLOATS, NEGATE).replace("float", "fp128"));
    assert_eq!(labels(&all), ["T=half", "T=float", "T=double", "T=fp128"]);
}

#[test]
fn float_literals_keep_their_value_in_every_format() {
    let spellings = |literal: &str| -> Vec<String> {
        let all = instances(&both(ALL_FLOATS, &format!("%r = fadd float %x, {literal}")));
        let literal = |instance: &Instance| {
            instance.ir.lines().find(|line| line.contains("fadd"))?.rsplit(' ').next().map(str::to_owned)
        };
        all.iter().map(|instance| literal(instance).unwrap_or_default()).collect()
    };
    let wide = ["0xKBFFFC000000000000000", "0xL0000000000000000BFFF800000000000"];
    assert_eq!(spellings("-1.5"), ["-1.5", "-1.5", "-1.5", "-1.5", wide[0], wide[1]]);
    let signaling = "0x7FF4000000000000";
    let wide = ["0xK7FFFA000000000000000", "0xL00000000000000007FFF400000000000"];
    assert_eq!(spellings(signaling), ["0xH7D00", "0xR7FA0", signaling, signaling, wide[0], wide[1]]);
    assert_eq!(spellings("0xFFF0000000000000")[..2], ["0xHFC00", "0xRFF80"]);
    assert_eq!(spellings("0x7FF8000020000000")[..3], ["", "", "0x7FF8000020000000"]);
}

#[test]
fn a_type_that_cannot_hold_a_literal_of_the_source_is_skipped_in_sight() {
    let all = instances(&both(FLOATS, "%r = fmul float %x, 65536.0"));
    assert_eq!(labels(&all), ["T=half (half cannot hold 65536.0)", "T=float", "T=double"]);
    assert_has(&all[0], "@llvm.assume(i1 false)");
}

#[test]
fn a_literal_of_the_target_is_never_rounded() {
    refused(&pair(FLOATS, NEGATE, "%r = fmul float %x, 2049.0"), (7, 21), "half cannot hold 2049.0");
}

#[test]
fn a_literal_that_llvm_22_does_not_read_cannot_be_generic() {
    for literal in ["f0x3F800000", "0x1.8p3", "1"] {
        refused(&both(FLOATS, &format!("%r = fmul float %x, {literal}")), (3, 21), "as a generic `float`");
    }
}

#[test]
fn an_integer_literal_must_fit_as_its_instruction_reads_it() {
    let all = |body| instances(&both("; TYPE: I = i32 in i8", body));
    assert_eq!(labels(&all("%r = uitofp i32 200 to float")), ["I=i8"]);
    assert_eq!(labels(&all("%r = sitofp i32 -128 to float")), ["I=i8"]);
    assert_eq!(labels(&all("%r = sitofp i32 128 to float")), ["I=i8 (i8 cannot hold 128)"]);
    assert_eq!(labels(&all("%r = uitofp i32 256 to float")), ["I=i8 (i8 cannot hold 256)"]);
}

#[test]
fn masks_indices_and_alignments_are_not_generic() {
    let body = "%n = fptosi float %x to i32\n%p = alloca i32, align 4\n\
        %nan = call i1 @llvm.is.fpclass.f32(float %x, i32 3)\n\
        %r = extractelement <4 x float> zeroinitializer, i32 3";
    let all = instances(&both("; TYPE: I = i32 in i1", body));
    for text in ["to i1", "alloca i1, align 4", "float %x, i32 3)", "zeroinitializer, i32 3"] {
        assert_has(&all[0], text);
    }
}

#[test]
fn an_extension_widens() {
    let body = "%w = fpext float %x to double\n%r = fptrunc double %w to float";
    let all = instances(&both("; TYPE: T = float\n; TYPE: U = double", body));
    assert_eq!(labels(&all), ["T=half, U=float", "T=half, U=double", "T=float, U=double"]);
    refused(&both("; TYPE: T = float in half, fp128", body), (1, 9), "no instance with T=fp128");
}

#[test]
fn a_bitcast_ties_two_widths_and_loses_no_float() {
    let body = "%n = bitcast float %x to i32\n%r = bitcast i32 %n to float";
    let all = instances(&both("; TYPE: T = float\n; TYPE: I = i32", body));
    assert_eq!(labels(&all), ["T=half, I=i16", "T=float, I=i32", "T=double, I=i64"]);
    refused(&both(FLOATS, body), (1, 9), "no instance with T=half");
}

#[test]
fn vectors_follow_their_lanes_and_their_element() {
    let vectors =
        |body| both("; TYPE: T = float in half\n; LANES: N = 2", body).replace("float %", "<2 x float> %");
    let vectors = |body| vectors(body).replace("define float", "define <2 x float>");
    let all = instances(&vectors(
        "%r = call <2 x float> @llvm.minnum.v2f32(float %x, <2 x float> <float 1.0, float 1.0>)",
    ));
    assert_eq!(labels(&all), ["T=half, N=1", "T=half, N=2", "T=half, N=4"]);
    assert_has(&all[2], "@llvm.minnum.v4f16(<4 x half> %x, <4 x half> splat (half 1.0))");
    refused(&vectors("%r = fadd float %x, <float 1.0, float 2.0>"), (4, 27), "equal lanes");
    refused(&vectors("%r = shufflevector float %x, float %x, <2 x i32> <i32 2, i32 2>"), (4, 67), "lane 0");
}

#[test]
fn a_flag_variable_takes_every_subset_and_can_be_intersected() {
    let source = "%a = fneg nsz float %x ; WITH: F\n%r = fneg float %a ; WITH: G";
    let header = "; FLAGS: F in nnan, nsz\n; FLAGS: G in nnan";
    let all = instances(&pair(header, source, "%r = fadd float %x, -0.0 ; WITH: F & G"));
    assert_eq!((all.len(), &*all[0].types, &*all[7].types), (8, "F=none, G=none", "F=nnan nsz, G=nnan"));
    assert_has(&all[7], "%a = fneg nnan nsz float");
    assert_has(&all[7], "%r = fadd nnan float");
    assert_eq!(all.iter().filter(|instance| instance.ir.contains("fadd nnan")).count(), 2);
}

#[test]
fn each_pair_of_a_file_has_its_own_directives_and_only_what_it_reaches() {
    let named = |text: String, suffix| {
        text.replace("@src", &format!("@src{suffix}")).replace("@tgt", &format!("@tgt{suffix}"))
    };
    let plain =
        both("declare float @f(float) #0\nattributes #0 = { nounwind }", "%r = tail call float @f(float %x)");
    let templates = expand(&(named(both(FLOATS, NEGATE), "_a") + &named(plain, "1")));
    let templates: Vec<_> = templates.into_iter().map(Result::unwrap).collect();
    let summary: Vec<_> =
        templates.iter().map(|one| (&*one.name, one.line, labels(&one.instances))).collect();
    assert_eq!(summary, [("src_a", 2, vec!["T=half", "T=float", "T=double"]), ("src1", 12, vec![""])]);
    assert!(!templates[0].instances[0].ir.contains("@f"));
    assert_has(&templates[1].instances[0], "define float @src(");
    assert_valid(&templates[1].instances[0]);
}

#[test]
fn a_mistaken_directive_is_an_error_at_its_place() {
    for (header, place, message) in [
        ("; TYPES: T = float", (1, 3), "expected one of `TYPE:`"),
        ("; Type: T = float", (1, 3), "expected one of `TYPE:`"),
        ("; TYPE T = float", (1, 3), "expected one of `TYPE:`"),
        ("; TYPE: T = flaot", (1, 13), "found `flaot`"),
        ("; TYPE: T = float in half, i8", (1, 28), "the same kind as `float`"),
        ("; TYPE: T = float half", (1, 19), "the end of the directive"),
        ("; TYPE: T = double", (1, 9), "no type in the pair is written with `double`"),
        ("; TYPE: T = float\n; TYPE: U = float", (2, 9), "already stands for `T`"),
        ("; CODE: cc", (1, 9), "no instruction ends in `; WITH: cc`"),
        ("; FLAGS: F\n; WITH: F", (2, 3), "at the end of the line of an instruction"),
        ("; CONST: %D", (1, 10), "no parameter of the source"),
        ("; CONST: %r", (1, 10), "both the source and the target"),
    ] {
        refused(&both(header, NEGATE), place, message);
    }
    refused(&(both("", NEGATE) + FLOATS), (10, 1), "no pair follows");
    refused(
        &pair("; CONST: %k", NEGATE, "%k = fneg float %x\n%r = fneg float %k"),
        (1, 10),
        "constant parameters alone",
    );
}

#[test]
fn too_many_instances_are_refused() {
    let flags = "in reassoc, nnan, ninf, nsz, arcp, contract, afn";
    let header = format!("; FLAGS: F {flags}\n; FLAGS: G {flags}");
    refused(&both(&header, "%r = fneg float %x ; WITH: F, G"), (3, 14), "at most 4096 instances");
}

#[test]
fn whatever_is_just_past_a_limit_is_refused() {
    let codes: String = (0..5).map(|at| format!("; CODE: c{at}\n")).collect();
    let comparisons: String =
        (0..5).map(|at| format!("%c{at} = fcmp oeq float %x, %x ; WITH: c{at}\n")).collect();
    let padding = |count| (0..count).map(|at| format!("%a{at} = fneg float %x\n")).collect::<String>();
    let flags = "; FLAGS: F in reassoc, nnan, ninf, nsz, arcp, contract\n; FLAGS: G in nnan, ninf, nsz, arcp, afn, contract";
    for (text, message) in [
        (both(&"; CONST: %C\n".repeat(129), NEGATE), "at most 128 directives"),
        (both(&format!("{FLOATS} in half{}", ", half".repeat(128)), NEGATE), "at most 128 entries"),
        (
            both(&format!("define i1 @pre(float %x) {{\n{}ret i1 true }}", padding(819)), NEGATE),
            "4096 tokens",
        ),
        (both(&codes, &(comparisons + NEGATE)), "at most 4096 instances"),
        (both(flags, &format!("{}{NEGATE} ; WITH: F, G", padding(400))), "at most 64 MiB"),
    ] {
        let error = expand(&text).remove(0).unwrap_err();
        assert!(error.message.contains(message), "{error}");
    }
}

pub fn fuzzing() -> ProptestConfig {
    ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// One of `texts`, with some of its words deleted or replaced by others.
pub fn damaged(texts: Vec<String>) -> impl Strategy<Value = String> {
    let edits = prop::collection::vec(any::<(prop::sample::Index, prop::sample::Index, bool)>(), 1..4);
    (prop::sample::select(texts), edits).prop_map(|(text, edits)| {
        let mut words: Vec<&str> = text.split_inclusive([' ', '\n', '(', ')', ',']).collect();
        for (to, from, delete) in edits {
            let word = if delete { "" } else { *from.get(&words) };
            *to.get_mut(&mut words) = word;
        }
        words.concat()
    })
}

proptest! {
    #![proptest_config(fuzzing())]

    #[test]
    fn a_damaged_template_has_instances_or_an_error_within_it(text in damaged(patterns())) {
        for template in expand(&text) {
            match template {
                Ok(template) => prop_assert!(!template.instances.is_empty()),
                Err(error) => prop_assert!(error.line as usize <= text.split('\n').count()),
            }
        }
    }
}
