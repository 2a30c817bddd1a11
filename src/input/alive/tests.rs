//! `.opt` entries, from text to instances.

use proptest::prelude::*;

use super::expand;
use crate::input::template::Instance;
use crate::input::template::tests::{assert_error, assert_has, assert_valid, damaged, fuzzing, labels};

const CONVERSION: &str = "\
Name: through an integer
Precondition: !(sitofp(%k) != C) && (WillNotOverflowSignedSub(%n, %k) || C > 2)
%a = sitofp %n
%r = fsub nsz %a, C
  =>
%k = fptosi(C)
%d = sub nsw %n, %k
%r = sitofp %d
";

const CODES: &str = "\
Pre: swap(C1, C2) && (C1 == 8 || C1 == 14 || C1 == 4)
%r = fcmp C1 -C, %x
=>
%r = fcmp C2 %x, -C
";

fn instances(text: &str) -> Vec<Instance> {
    let instances = expand(text).remove(0).unwrap().instances;
    instances.iter().for_each(assert_valid);
    instances
}

#[test]
fn untyped_operands_range_over_the_types_that_their_instructions_allow() {
    let all = instances(CONVERSION);
    assert_eq!((all.len(), &*all[0].types, &*all[14].types), (15, "I=i1, T=half", "I=i64, T=double"));
    assert_has(&all[0], "@src(i1 %n, half noundef %C,");
    assert_has(&all[0], "@llvm.ssa.copy.i1(i1 noundef %tgt.k)");
    assert_has(&all[0], "fcmp ogt half %C, 2.0");
}

#[test]
fn equality_in_a_precondition_compares_bits() {
    assert_has(&instances("Pre: C == -0.0\n%r = fadd %x, C\n=>\n%r = %x")[0], "bitcast half -0.0 to i16");
}

#[test]
fn a_division_that_could_excuse_another_alternative_is_refused() {
    let entry = |precondition| format!("Pre: {precondition}\n%r = mul i8 %x, C\n=>\n%r = %x");
    assert_error(&expand(&entry("C == 0 || 8 /u C == 8")).remove(0).unwrap_err(), (1, 16), "this division");
    // A division that may be by zero has an instance for that.
    for (precondition, count) in [("C != 0 && 8 /u C == 8", 2), ("C == 0 || C / 2 == 8", 1)] {
        assert_eq!(instances(&entry(precondition)).len(), count);
    }
}

#[test]
fn an_entry_has_at_most_1024_values() {
    let entry = |count| {
        (0..count).map(|at| format!("%a{at} = fneg half %x\n")).collect::<String>() + "%r = %x\n=>\n%r = %x"
    };
    assert!(expand(&entry(1023))[0].is_ok());
    assert_error(&expand(&entry(1024)).remove(0).unwrap_err(), (1024, 10), "at most 1024 values");
}

#[test]
fn a_value_that_could_be_a_float_or_an_integer_is_checked_as_both() {
    let all = instances("%r = select %c, %x, %x\n=>\n%r = %x");
    assert_eq!(labels(&all), ["T=half", "T=float", "T=double", "I=i1", "I=i8", "I=i16", "I=i32", "I=i64"]);
}

#[test]
fn written_types_narrow_the_instances() {
    assert_eq!(labels(&instances("%r = fpext %x to float\n=>\n%r = fpext %x")), ["T=half, U=float"]);
    assert_eq!(labels(&instances("%r = xor i7 %x, 0x7f\n=>\n%r = sub -1, %x")), ["I=i7"]);
    let listed = "Types: %x in fp128, bfloat\n%r = fmul %x, 2\n=>\n%r = fadd %x, %x";
    assert_eq!(labels(&instances(listed)), ["T=bfloat", "T=fp128"]);
}

#[test]
fn preconditions_number_condition_codes_as_the_paper_does() {
    let all = instances(CODES);
    assert_eq!(
        labels(&all[..3]),
        ["olt, C2=ogt", "uno, C2=uno", "ueq, C2=ueq"].map(|codes| format!("T=half, C1={codes}"))
    );
    assert_eq!(all.len(), 9);
}

#[test]
fn an_fcmp_without_a_code_has_every_code_and_the_same_on_both_sides() {
    let all = instances("%r = fcmp half %x, C\n=>\n%r = fcmp %x, C");
    assert_eq!(all.len(), 16);
    assert_eq!(all[4].ir.matches("fcmp olt half %x, %C").count(), 2);
    let two = "%a = fcmp half %x, %y\n%b = fcmp %y, %x\n%r = and %a, %b\n=>\n%r = and %b, %a";
    assert_eq!(instances(two).len(), 256);
}

#[test]
fn the_target_can_read_the_source_and_each_register_that_it_replaces_is_checked() {
    let all = instances("%1 = fabs half %x\n%2 = fneg %1\n%r = fneg %2\n=>\n%2 = fsub 0, %1\n%r = %1");
    assert_eq!(labels(&all), ["T=half", "T=half, result=%2"]);
    assert_has(&all[0], "%v1.again = call half @llvm.fabs.f16(half %x)");
    assert_has(&all[1], "ret half %v2\n");
}

#[test]
fn operators_bind_as_usual_and_follow_the_type() {
    let all = instances("Pre: C1 & 1 u< C2 %u 3\n%r = add i8 C1, C2\n=>\n%r = C1 + ~C2 * -C1");
    let opcodes = |text: &str| -> Vec<String> {
        text.lines()
            .filter_map(|line| Some(line.split_once(" = ")?.1.split(' ').next()?.to_owned()))
            .collect()
    };
    let (source, target) = all[0].ir.split_once("@tgt(").unwrap();
    assert!(
        opcodes(source).ends_with(&["and", "urem", "call", "icmp", "add"].map(str::to_owned)),
        "{source}"
    );
    assert_eq!(opcodes(target), ["xor", "sub", "mul", "add"]);
}

#[test]
fn a_bad_entry_costs_only_itself() {
    let good = "%r = fneg %x\n=>\n%r = fneg %x\n";
    let text =
        format!("\u{FEFF}; EXPECT: correct\nName: a:1 ; note\n{good}\nName: b\n%r = ?\n=>\n%r = 0\n\n{good}");
    let summary: Vec<_> = expand(&text.replace('\n', "\r\n"))
        .into_iter()
        .map(|entry| entry.map(|one| (one.name, one.line)).map_err(|error| (error.name.unwrap(), error.line)))
        .collect();
    assert_eq!(
        summary,
        [Ok(("a:1".to_owned(), 2)), Err(("b".to_owned(), 8)), Ok(("entry 3".to_owned(), 12))]
    );
}

#[test]
fn syntax_and_type_errors_point_at_their_place() {
    let deep = format!("Pre: {}true\n%r = fneg %x\n=>\n%r = %x", "(".repeat(10_000));
    for (text, place, message) in [
        ("%r = fadd %x %y\n=>\n%r = %x", (1, 14), "expected `,`, found `%y`"),
        ("%r = fad %x, %y\n=>\n%r = %x", (1, 6), "expected an instruction"),
        ("%r = fadd nsw %x, %y\n=>\n%r = %x", (1, 11), "cannot take `nsw`"),
        ("%r = fadd %x, %y\n%r = %x", (2, 1), "defined twice"),
        ("%r = fadd %x, %y", (1, 1), "expected a line `=>`"),
        ("%r = fadd %x, %y\n=>\n%s = %x", (2, 1), "must define `%r`"),
        ("%r = fadd %x, %y\n=>\n%r = %z", (3, 6), "`%z` is not defined"),
        ("%a = fadd %x, %y\n%r = add %a, 1\n=>\n%r = 0", (2, 10), "expected an integer, found a float"),
        ("%r = fcmp olt %x, %y\n=>\n%r = %x", (3, 6), "expected `i1`, found a float"),
        ("%r = fpext double %x to half\n=>\n%r = 0.0", (1, 19), "no choice of types"),
        ("%r = fadd %x, %y\n=>\n%r = fmul %x, 0.1", (3, 6), "half cannot hold 0.1"),
        ("%r = fadd %x, %y\n=>\n%r = %x + %y", (3, 6), "constant parameters alone"),
        ("Pre: anyZero(%x)\n%r = fneg %x\n=>\n%r = %x", (1, 6), "not a predicate"),
        ("Pre: C < 8\n%r = fcmp C %x, %x\n=>\n%r = true", (1, 6), "a condition code is no value"),
        ("Pre: C == 16\n%r = fcmp C %x, %x\n=>\n%r = true", (1, 11), "from 0 to 15"),
        (&deep, (1, 71), "nested at most"),
    ] {
        assert_error(&expand(text).remove(0).unwrap_err(), place, message);
    }
}

proptest! {
    #![proptest_config(fuzzing())]

    #[test]
    fn a_damaged_entry_is_an_error_or_valid_ir(text in damaged(vec![CONVERSION.to_owned(), CODES.to_owned()])) {
        for template in expand(&text).into_iter().flatten() {
            assert_valid(&template.instances[0]);
        }
    }
}
