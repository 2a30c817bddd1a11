//! What a proof about memory or calls takes on trust, it lists.

use crate::tools::{self, Pair};

/// What the proof of a pair assumes, given the two bodies.
fn assumed(source: &str, target: &str) -> String {
    let function = |body| format!("define i64 @f(ptr %p, ptr %q, i64 %x) {{\n{body}\n}}\n");
    let pure = "declare i64 @pure(i64) memory(none) nounwind willreturn\n".to_owned();
    let records = tools::check(&[Pair { source: pure + &function(source), target: function(target) }], &[]);
    assert_eq!(records[0]["verdict"], "correct");
    records[0]["assumes"].to_string()
}

#[test]
fn repeating_a_pure_call_assumes_that_it_is_deterministic_and_merging_two_does_not() {
    let once = "%a = call i64 @pure(i64 %x)\n %r = add i64 %a, %a\n ret i64 %r";
    let twice =
        "%a = call i64 @pure(i64 %x)\n %b = call i64 @pure(i64 %x)\n %r = add i64 %a, %b\n ret i64 %r";
    assert!(assumed(once, twice).contains("equal results"));
    assert!(!assumed(twice, once).contains("equal results"));
}

#[test]
fn a_pointer_that_leaves_as_bytes_is_assumed_to_stay_the_same() {
    let stored = "store ptr %p, ptr %q, align 1\n ret i64 0";
    let cast = "%i = ptrtoint ptr %p to i64\n store i64 %i, ptr %q, align 1\n ret i64 0";
    let copied = "%a = alloca ptr\n store ptr %p, ptr %a
        call void @llvm.memcpy.p0.p0.i64(ptr %q, ptr %a, i64 8, i1 false)\n ret i64 0";
    assert!(assumed(stored, cast).contains("cast to an integer and back"));
    assert!(assumed(stored, copied).contains("copied out of an alloca"));
}
