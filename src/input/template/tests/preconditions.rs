//! Preconditions and constants, from text to instances.

use super::{NEGATE, assert_has, both, instances, labels, pair, refused};

#[test]
fn the_source_assumes_the_precondition_of_the_constant_that_the_target_folds() {
    let header = "; TYPE: T = float in half\n; CONST: %C, %k\n\
        define i1 @pre(i32 %k, float %x) {\n%small = icmp ult i32 %k, 9\n\
        %known = call i1 @CannotBeNegativeZero(float %x)\n%ok = xor i1 %small, %known\nret i1 %ok }";
    let all = instances(&pair(header, NEGATE, "%k = fptosi float %C to i32\n%r = sitofp i32 %k to float"));
    let expected = "\
define half @src(half %x, half noundef %C, i1 noundef %CannotBeNegativeZero.x) {
  %tgt.k = fptosi half %C to i32
  %defined.tgt.k = call i32 @llvm.ssa.copy.i32(i32 noundef %tgt.k)
  %pre.small = icmp ult i32 %tgt.k, 9
  %pre.known.fact = call i1 @llvm.is.fpclass.f16(half %x, i32 991)
  %pre.known = select i1 %CannotBeNegativeZero.x, i1 %pre.known.fact, i1 false
  %pre.ok = xor i1 %pre.small, %pre.known
  call void @llvm.assume(i1 %pre.ok)
  %r = fneg half %x
  ret half %r
}

define half @tgt(half %x, half noundef %C, i1 noundef %CannotBeNegativeZero.x) {
  %k = fptosi half %C to i32
  %r = sitofp i32 %k to half
  ret half %r
}
";
    assert_eq!(all[0].ir, expected);
}

#[test]
fn predicates_on_condition_codes_choose_the_instances() {
    let body = |code| format!("%c = fcmp oeq float %x, %C ; WITH: {code}\n%r = uitofp i1 %c to float");
    let header = "; CODE: a\n; CODE: b\ndefine i1 @pre(i8 %a, i8 %b) {\n%s = call i1 @swap(i8 %a, i8 %b)\n\
        %u = call i1 @unorderedCmp(i8 %a)\n%ok = and i1 %s, %u\nret i1 %ok }";
    let all = instances(&pair(header, &body("a"), &body("b")));
    let expected =
        ["uno, b=uno", "ueq, b=ueq", "ugt, b=ult", "uge, b=ule", "ult, b=ugt", "ule, b=uge", "une, b=une"];
    assert_eq!(labels(&all), expected.map(|codes| format!("a={codes}")));
    assert_has(&all[2], "fcmp ult float");
    assert!(!all[2].ir.contains("assume"));
}

#[test]
fn an_input_that_an_analysis_reads_is_tried_as_poison_if_the_source_can_hide_that() {
    let header = "define i1 @pre(float %a) {\n%ok = call i1 @CannotBeNegativeZero(float %a)\nret i1 %ok }";
    let all = |last| instances(&both(header, &format!("%a = fneg float %x\n%r = {last}")));
    assert_eq!(labels(&all("fadd float %a, %C")), [""]);
    let hidden = all("select i1 false, float %a, float %C");
    assert_eq!(labels(&hidden), ["", "%x=poison"]);
    assert_eq!(hidden[1].ir.matches("%a = fneg float poison").count(), 2);
    assert_has(&hidden[1], "%pre.ok = select i1 true, i1 true, i1 false");
}

#[test]
fn flags_go_on_a_folded_constant_and_not_on_its_guard() {
    let target = "%n = bitcast float %C to i32\n%k = add i32 %n, 1 ; WITH: F\n%r = bitcast i32 %k to float";
    let all = instances(&pair("; CONST: %C, %k\n; FLAGS: F in nsw", NEGATE, target));
    assert_has(&all[1], "%tgt.k = add nsw i32 %tgt.n, 1\n  %defined.tgt.k = call i32 @llvm.ssa.copy");
}

#[test]
fn the_precondition_is_assumed_before_a_call() {
    let header = "declare float @f(float)\n\
        define i1 @pre(float %a) {\n%ok = call i1 @AnyZero(float %a)\nret i1 %ok }";
    let all = instances(&both(header, "%a = fneg float %x\n%r = call float @f(float %a)"));
    assert_has(&all[0], "@llvm.assume(i1 %pre.ok)\n  %r = call float @f");
}

#[test]
fn only_what_the_precondition_requires_outright_is_taken_for_granted() {
    let joined_by = |opcode| {
        let header = format!(
            "; CONST: %C\ndefine i1 @pre(float %x, float %C) {{\n%k = fptosi float %C to i8\n\
            %back = sitofp i8 %k to float\n%same = call i1 @identical(float %C, float %back)\n\
            %known = call i1 @hasOneUse(float %x)\n%ok = {opcode} i1 %same, %known\nret i1 %ok }}"
        );
        instances(&both(&header, "%r = fadd float %x, %C")).remove(0)
    };
    assert_has(&joined_by("and"), "@src(float %x, float noundef %C) {");
    assert_has(&joined_by("and"), "%r = fadd float %x, %pre.back");
    assert_has(&joined_by("or"), "@src(float %x, float noundef %C, i1 noundef %hasOneUse.x) {");
    assert_eq!(joined_by("or").ir.matches("%r = fadd float %x, %C").count(), 2);
}

#[test]
fn a_mistaken_precondition_is_an_error_at_its_place() {
    for (precondition, place, message) in [
        ("@pre(float %y) {\nret i1 true }", (1, 22), "`%y` is no input"),
        ("@pre(float %k) {\nret i1 true }", (1, 22), "declare it with `CONST:`"),
        ("@pre() {\nret i1 %x }", (2, 8), "make `%x` a parameter"),
        ("@pre(float %x) {\n%a = call i1 @anyZero(float %x)\nret i1 %a }", (2, 14), "not a predicate"),
        ("@pre() {\n%a = call i1 @AnyZero(i8 0)\nret i1 %a }", (2, 14), "takes one float"),
        ("@pre() {\nbr label %b\nb: ret i1 true }", (2, 1), "one block"),
        ("@pre_x() {\nret i1 true }", (1, 11), "has no `@src_x`"),
    ] {
        let target = "%k = fneg float %C\n%r = fneg float %k";
        refused(&pair(&format!("define i1 {precondition}"), NEGATE, target), place, message);
    }
}
