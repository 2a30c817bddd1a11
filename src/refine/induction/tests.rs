//! What a verdict alone would not show, above all that only the change in a long function was looked at.

use std::time::Duration;

use crate::ir::Unit;
use crate::llvm::Module;
use crate::refine::Pair;
use crate::run::check;
use crate::strategy::{Options, induction};
use crate::verdict::Verdict;
use crate::work::Budget;

/// `length` operations in a chain, from `%{from}` to `%{to}`.
fn chain(from: &str, to: &str, length: usize) -> String {
    let name = |step: usize| if step == 0 { format!("%{from}") } else { format!("%{to}.{step}") };
    let link = |step: usize| {
        let operation = ["fadd", "fmul", "fdiv"][step % 3];
        format!("  {} = {operation} float {}, %y\n", name(step + 1), name(step))
    };
    (0..length).map(link).collect::<String>() + &format!("  %{to} = fsub float {}, %x\n", name(length))
}

/// `early` makes `%a` from `%x`, and `late` makes `%c` from `%b`. Each is followed by a long chain.
fn long(early: &str, late: &str) -> String {
    let (first, second) = (chain("a", "b", 100), chain("c", "d", 100));
    format!(
        "declare void @use(float)
        define float @f(float %x, float %y) {{\n{early}\n{first}{late}\n{second}  ret float %d\n}}"
    )
}

fn unit(text: &str) -> Unit {
    let module = Module::parse(text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"));
    module.lift("f").expect("the module defines @f")
}

fn patient() -> Options {
    Options { timeout: Duration::from_secs(600), ..Options::default() }
}

fn is_proved(source: &str, target: &str) -> bool {
    let (source, target, options) = (unit(source), unit(target), patient());
    let Ok(pair) = Pair::new(&source, &target, options.reading) else { panic!("the signatures differ") };
    induction::prove(pair, &options, &Budget::new(options.timeout)).is_ok()
}

fn is_proved_late(before: &str, after: &str) -> bool {
    let early = "%a = fadd float %x, 1.0";
    is_proved(&long(early, before), &long(early, after))
}

#[test]
fn one_rewritten_instruction_is_proved_alone() {
    assert!(is_proved_late("%c = fdiv float %b, 2.0", "%c = fmul float %b, 0.5"));
    assert!(!is_proved_late("%c = fdiv float %b, 3.0", "%c = fmul float %b, 0.5"));
}

#[test]
fn every_change_is_proved() {
    let source = long("%a = fdiv float %x, 4.0", "%c = fdiv float %b, 2.0");
    assert!(is_proved(&source, &long("%a = fmul float %x, 0.25", "%c = fmul float %b, 0.5")));
    assert!(!is_proved(&source, &long("%a = fmul float %x, 0.5", "%c = fmul float %b, 0.5")));
}

#[test]
fn a_removed_instruction_is_proved_to_do_nothing() {
    let removed = |operation: &str| {
        is_proved_late(&format!("%t = {operation}\n%c = fneg float %t"), "%c = fneg float %b")
    };
    assert!(removed("fmul float %b, 1.0"));
    assert!(!removed("fmul float %b, 1.5"));
}

#[test]
fn an_unchanged_instruction_must_read_the_same_values() {
    assert!(!is_proved_late("%c = fdiv float %b, %a", "%c = fdiv float %a, %b"));
}

#[test]
fn a_region_takes_in_what_it_reads_however_far_back() {
    let early = "%minus = fneg float %y\n%a = fadd float %minus, %x";
    assert!(is_proved(&long(early, "%c = fsub float %b, %minus"), &long(early, "%c = fadd float %b, %y")));
}

#[test]
fn a_region_takes_in_a_reader_that_hides_the_change() {
    let reader = "%c = call float @llvm.fabs.f32(float %t)";
    assert!(is_proved_late(
        &format!("%t = fneg float %b\n{reader}"),
        &format!("%t = freeze float %b\n{reader}")
    ));
}

#[test]
fn one_choice_of_the_source_cannot_serve_two_of_the_target() {
    let uses = |second: &str| {
        format!("call void @use(float %t)\ncall void @use(float {second})\n%c = fneg float %b")
    };
    let source = format!("%t = fmul float %b, 2.0\n{}", uses("%t"));
    assert!(is_proved_late(&source, &format!("%t = fadd float %b, %b\n{}", uses("%t"))));
    assert!(!is_proved_late(
        &source,
        &format!("%t = fadd float %b, %b\n%u = fadd float %b, %b\n{}", uses("%u"))
    ));
}

#[test]
fn an_input_that_can_be_undef_is_not_read_twice() {
    let doubled = |early: &str| {
        let early = format!("%u = {early}\n%a = fadd float %x, 1.0");
        let late = |twice: &str| format!("%t = {twice}\n%c = sitofp i8 %t to float");
        is_proved(&long(&early, &late("mul i8 %u, 2")), &long(&early, &late("add i8 %u, %u")))
    };
    assert!(doubled("fptosi float %x to i8"));
    assert!(!doubled("and i8 undef, 1"));
}

#[test]
fn effects_and_undefined_behaviour_are_never_left_out_of_account() {
    let plain = "%c = fneg float %b";
    assert!(!is_proved_late(&format!("call void @use(float %b)\n{plain}"), plain));
    assert!(!is_proved_late(plain, &format!("%n = fptosi float %b to i8\n%q = udiv i8 1, %n\n{plain}")));
}

#[test]
fn a_function_that_holds_anything_unknown_is_not_diffed() {
    let is_diffed = |header: &str, call: &str| {
        let side = |halving: &str| {
            long("%a = fadd float %x, 1.0", &format!("%c = {halving}"))
                .replace("%y) {", &format!("%y) {header} {{"))
                .replace("ret float %d", &format!("%r = {call}\nret float %r"))
                + "\ndeclare float @next(float, float)\n!0 = !{}"
        };
        is_proved(&side("fdiv float %b, 2.0"), &side("fmul float %b, 0.5"))
    };
    let plain = "call float @next(float %d, float %y)";
    assert!(is_diffed("nounwind", &format!("tail {plain} nounwind, !annotation !{{!\"a\"}}")));
    for header in ["prologue i8 144", "prefix i8 0", "gc \"any\"", "\"unheard-of\""] {
        assert!(!is_diffed(header, plain), "{header}");
    }
    for call in [
        format!("musttail {plain}"),
        format!("notail {plain}"),
        format!("{plain} \"unheard-of\""),
        format!("{plain} [ \"unheard-of\"() ]"),
        format!("{plain}, !unheard.of !0"),
        "call float @llvm.amdgcn.rcp.f32(float %d)".to_owned(),
    ] {
        assert!(!is_diffed("", &call), "{call}");
    }
}

/// A loop that stores to an array on the stack, between `before` and `after`. Each side counts in its own way.
fn filling(before: [&str; 2], after: [&str; 2]) -> bool {
    let [source, target] = [0, 1].map(|side| {
        let (before, step, after) = (before[side], ["sub i32 %i, -1", "add i32 %i, 1"][side], after[side]);
        format!(
            "define i32 @f(i32 %n) {{
            entry:
              %array = alloca [4 x i32]
              {before}
              br label %loop
            loop:
              %i = phi i32 [ 0, %entry ], [ %j, %loop ]
              %odd = and i32 %i, 1
              %cell = getelementptr i32, ptr %array, i32 %odd
              store i32 %i, ptr %cell
              %j = {step}
              %more = icmp ne i32 %j, %n
              br i1 %more, label %loop, label %exit
            exit:
              {after}
            }}
            !0 = !{{}}"
        )
    });
    is_proved(&source, &target)
}

#[test]
fn nothing_that_a_piece_leaves_out_may_be_unknown() {
    let (start, end) = ("call void @llvm.lifetime.start.p0(ptr %array)", "ret i32 %j");
    assert!(filling([start; 2], [end; 2]));
    assert!(!filling([start; 2], [end, "ret i32 %j, !unheard.of !0"]));
    for marker in [format!("tail {start}"), format!("{start} noreturn"), start.replace("void", "fastcc void")]
    {
        assert!(!filling([start, &marker], [end; 2]), "{marker}");
    }
    assert!(!filling(["", "%unread = call float @llvm.fabs.f32(float 1.0) returns_twice"], [end; 2]));
}

#[test]
fn a_run_that_reads_an_uninitialized_array_ends_the_assumption_that_none_does() {
    let doubling = |cell: u8| {
        ["mul i32 %u, 2", "add i32 %u, %u"].map(|twice| {
            format!("%at = getelementptr i32, ptr %array, i32 {cell}\n%u = load i32, ptr %at\n%r = {twice}\nret i32 %r")
        })
    };
    assert!(filling([""; 2], doubling(0).each_ref().map(String::as_str)));
    assert!(!filling([""; 2], doubling(3).each_ref().map(String::as_str)));
}

#[test]
fn a_short_function_is_left_to_the_ordinary_check() {
    let short = |operation: &str| format!("define float @f(float %x) {{\n%r = {operation}\nret float %r\n}}");
    assert!(!is_proved(&short("fdiv float %x, 2.0"), &short("fmul float %x, 0.5")));
}

#[test]
fn long_code_before_and_in_a_loop_is_no_obstacle() {
    let (before, inside) = (chain("x", "start", 300), chain("half", "next", 300));
    let looping = |halving: &str| {
        format!(
            "define float @f(float %x, float %y) {{
            entry:\n{before}  br label %loop
            loop:
              %acc = phi float [ %start, %entry ], [ %next, %loop ]
              %half = {halving}\n{inside}
              %more = fcmp olt float %next, %start
              br i1 %more, label %loop, label %exit
            exit:
              ret float %next
            }}"
        )
    };
    assert!(is_proved(&looping("fdiv float %acc, 2.0"), &looping("fmul float %acc, 0.5")));
}

#[test]
fn a_loop_that_outlasts_the_unrolling_is_not_said_to_give_poison() {
    let counting = |step: &str| {
        unit(&format!(
            "define i32 @f() {{
            entry:
              br label %loop
            loop:
              %i = phi i32 [ 0, %entry ], [ %next, %loop ]
              %next = {step}
              %more = icmp ult i32 %next, 100000
              br i1 %more, label %loop, label %exit
            exit:
              ret i32 %next
            }}"
        ))
    };
    let outcome = check(&counting("sub i32 %i, -1"), &counting("add i32 %i, 1"), &patient());
    assert_eq!((outcome.verdict, outcome.warnings), (Verdict::Correct, Vec::new()));
}
