//! What the lifter makes of each kind of thing, above all where the C API has a trap.

use dashu_int::UBig;

use super::{module, unit};
use crate::ir::*;

/// The instructions of a function with a parameter of each common type.
fn instructions(prelude: &str, body: &str) -> Vec<Instruction> {
    let text =
        format!("{prelude}\ndefine void @f(float %x, i32 %n, ptr %p, <2 x i8> %v) {{\n{body}\nret void\n}}");
    unit(&text).function.instructions
}

fn operation(prelude: &str, body: &str) -> Operation {
    instructions(prelude, body).remove(0).operation
}

fn call(prelude: &str, body: &str) -> Call {
    match operation(prelude, body) {
        Operation::Call(call) => call,
        other => panic!("{other:?}"),
    }
}

fn constant(typed: &str) -> Constant {
    match operation("@g = global i64 0", &format!("freeze {typed}")) {
        Operation::Freeze(Operand { value: Value::Constant(constant), .. }) => constant,
        other => panic!("{other:?}"),
    }
}

fn bits(bits: u128) -> Constant {
    Constant::Bits(bits.into())
}

fn attribute(name: &str, value: AttributeValue) -> Attribute {
    Attribute::new(crate::ir::AttributeKind::named(name), value)
}

#[test]
fn signaling_nans_keep_their_bits_in_every_format() {
    let nans = [0x7C01, 0x7F81, 0x7F80_0001, 0x7FF << 52 | 1, 0x7FFF_8000 << 48 | 1, 0x7FFF << 112 | 1];
    for (kind, nan) in FloatKind::ALL.into_iter().zip(nans) {
        assert_eq!(constant(&format!("{} {}", kind.name(), kind.literal(nan))), bits(nan));
    }
}

#[test]
fn integers_are_unsigned_bits_at_any_width() {
    assert_eq!(constant("i1 true"), bits(1));
    assert_eq!(constant("i7 -1"), bits(127));
    assert_eq!(constant("i128 -2"), bits(u128::MAX - 1));
}

#[test]
fn lanes_tell_undef_from_poison() {
    let lanes = vec![Constant::Undef, Constant::Poison, bits(3)];
    assert_eq!(constant("<3 x i8> <i8 undef, i8 poison, i8 3>"), Constant::Aggregate(lanes));
    assert_eq!(constant("<2 x half> splat (half 1.0)"), Constant::Aggregate(vec![bits(0x3C00); 2]));
    assert_eq!(constant("<vscale x 2 x half> splat (half 1.0)"), Constant::Splat(Box::new(bits(0x3C00))));
}

#[test]
fn huge_constants_stay_small() {
    assert_eq!(constant("[4000000000 x double] zeroinitializer"), Constant::Zero);
    assert!(matches!(constant("<100000 x i8> splat (i8 1)"), Constant::Other(_)));
}

#[test]
fn deep_and_explosive_types_are_carried_as_the_name_of_the_limit() {
    let cases =
        [("%tN", 200, "types nested more than 64 deep"), ("%tN, %tN", 18, "types of more than 65536 parts")];
    for (members, depth, name) in cases {
        let level = |n: usize| format!("%t{} = type {{ {} }}\n", n + 1, members.replace('N', &n.to_string()));
        let types = "%t0 = type { i8 }\n".to_owned() + &(0..depth).map(level).collect::<String>();
        assert_eq!(instructions(&types, &format!("freeze %t{depth} poison"))[0].ty, Type::Other(name.into()));
    }
}

#[test]
fn a_type_that_is_too_deep_does_not_spoil_its_members() {
    let nested = |depth| format!("freeze {}half{} poison\n", "[1 x ".repeat(depth), "]".repeat(depth));
    let lifted = instructions("", &[64, 63, 0].map(nested).concat());
    assert!(matches!(lifted[0].ty, Type::Other(_)) && matches!(lifted[1].ty, Type::Array { .. }));
    assert_eq!(lifted[2].ty, Type::Float(FloatKind::Half));
}

#[test]
fn a_constant_expression_has_its_own_flags_only() {
    let Constant::Expression(sum) = constant("i64 add nuw (i64 ptrtoint (ptr @g to i64), i64 1)") else {
        panic!()
    };
    let Operation::Int(IntOp::Add, flags, ..) = *sum else { panic!("{sum:?}") };
    assert_eq!(flags, IntFlags { nuw: true, ..IntFlags::default() });
    let sum = operation("@g = global i64 0", "add i64 add nsw (i64 ptrtoint (ptr @g to i64), i64 1), 1");
    assert!(matches!(sum, Operation::Int(_, flags, ..) if flags == IntFlags::default()));
    assert_eq!(
        constant("ptr getelementptr inrange(0, 4) (i8, ptr @g, i32 1)"),
        Constant::Other("inrange".into())
    );
}

#[test]
fn flags_are_read_wherever_they_stand() {
    let none = IntFlags::default();
    let cases = [
        ("shl nuw nsw i32 %n, 1", IntFlags { nuw: true, nsw: true, ..none }),
        ("sdiv exact i32 %n, 3", IntFlags { exact: true, ..none }),
        ("or disjoint i32 %n, 1", IntFlags { disjoint: true, ..none }),
        ("uitofp nneg i32 %n to float", IntFlags { nneg: true, ..none }),
        ("trunc nsw i32 %n to i8", IntFlags { nsw: true, ..none }),
        ("icmp samesign ult i32 %n, 1", IntFlags { samesign: true, ..none }),
        ("getelementptr inbounds nuw i8, ptr %p", IntFlags { inbounds: true, nsw: true, nuw: true, ..none }),
    ];
    for (text, expected) in cases {
        match operation("", text) {
            Operation::Int(_, flags, ..)
            | Operation::Cast(_, flags, _)
            | Operation::ICmp(_, flags, ..)
            | Operation::Gep(Gep { flags, .. }) => assert_eq!(flags, expected, "{text}"),
            other => panic!("{other:?}"),
        }
    }
    assert_eq!(
        instructions("", "fpext nnan afn float %x to double")[0].fast_math,
        FastMath::NNAN | FastMath::AFN
    );
}

#[test]
fn branches_switches_and_phis_name_the_right_blocks() {
    let function = unit(
        "define i8 @f(i1, i8 %n) {
           br i1 %0, label %yes, label %no
         yes:
           switch i8 %n, label %no [ i8 -1, label %yes ]
         no:
           %r = phi i8 [ 0, %1 ], [ %n, %yes ]
           ret i8 %r
         }",
    )
    .function;
    assert!(function.blocks.iter().map(|block| &block.name).eq(["1", "yes", "no"]));
    assert!(function.parameters.iter().map(|parameter| &parameter.name).eq(["%0", "%n"]));
    let [branch, switch, phi, _] = &function.instructions[..] else { panic!() };
    assert!(matches!(branch.operation, Operation::Branch { then: BlockId(1), otherwise: BlockId(2), .. }));
    let Operation::Switch { default: BlockId(2), cases, .. } = &switch.operation else { panic!() };
    assert_eq!(cases[..], [(UBig::from(255u8), BlockId(1))]);
    assert_eq!(switch.text, "switch i8 %n, label %no [ i8 -1, label %yes ]");
    let Operation::Phi(arms) = &phi.operation else { panic!() };
    assert_eq!((&*phi.name, arms[1].0, &arms[1].1.value), ("%r", BlockId(1), &Value::Argument(1)));
}

#[test]
fn a_shuffle_has_its_mask() {
    let shuffle = operation("", "shufflevector <2 x i8> %v, <2 x i8> %v, <2 x i32> <i32 3, i32 poison>");
    assert!(matches!(shuffle, Operation::Shuffle { mask, .. } if mask == [Some(3), None]));
}

#[test]
fn each_attribute_gets_its_own_value() {
    let attributes = call(
        "declare i8 @g(i32, i32, ptr, float, ptr)",
        r#"call range(i8 -1, 5) i8 @g(i32 %n, i32 range(i32 2, 3) %n, ptr initializes((-4, 0), (8, 12)) %p,
               float nofpclass(nan) %x, ptr byval([3 x i16]) %p) nounwind "range"="x""#,
    )
    .attributes;
    assert_eq!(attributes.result, [attribute("range", AttributeValue::Range(255u8.into(), 5u8.into()))]);
    let expected = [
        vec![],
        vec![attribute("range", AttributeValue::Range(2u8.into(), 3u8.into()))],
        vec![attribute("initializes", AttributeValue::Ranges(vec![-4..0, 8..12]))],
        vec![attribute("nofpclass", AttributeValue::Number(3))],
        vec![attribute("byval", AttributeValue::TypeSize(6))],
    ];
    assert_eq!(attributes.parameters, expected);
    let function = [
        attribute("nounwind", AttributeValue::Number(0)),
        attribute("\"range\"", AttributeValue::Text("x".into())),
    ];
    assert_eq!(attributes.function, function);
}

#[test]
fn callees_are_told_apart() {
    let rounding = call("", r#"call half @llvm.fptrunc.round.f16.f32(float %x, metadata !"round.upward")"#);
    let (intrinsic, name) = (crate::ir::Intrinsic::FpTruncRound, "llvm.fptrunc.round.f16.f32".to_owned());
    assert_eq!(rounding.callee, Callee::Intrinsic { intrinsic, name });
    assert_eq!(rounding.arguments[1].value, Value::Metadata("round.upward".into()));
    assert_eq!(
        call("declare void @\"a b\"()", "call void @\"a b\"()").callee,
        Callee::Function("a b".into())
    );
    assert_eq!(call("", "call void asm \"nop\", \"\"()").callee, Callee::Assembly);
    assert!(matches!(
        call("declare double @sin(double)", "call float @sin(float %x)").callee,
        Callee::Indirect(_)
    ));
}

#[test]
fn attachments_have_numbers_and_compare_by_content() {
    let metadata =
        |nodes| instructions(nodes, "load i8, ptr %p, !range !{i8 -2, i8 3}, !note !7").remove(0).metadata;
    let [range, note] = &metadata("!7 = distinct !{!\"a\"}")[..] else { panic!() };
    assert_eq!(
        (range.kind(), &range.numbers[..]),
        (crate::ir::MetadataKind::Range, &[254u8, 3].map(UBig::from)[..])
    );
    assert_eq!(note, &metadata("!first = !{!0} !0 = !{} !7 = distinct !{!\"a\"}")[1]);
    assert_ne!(note, &metadata("!7 = distinct !{!\"b\"}")[1]);
}

#[test]
fn distinct_nodes_that_look_alike_are_still_two() {
    let loads = instructions(
        "!0 = distinct !{} !1 = distinct !{}",
        "load i8, ptr %p, !note !{!0}  load i8, ptr %p, !note !{!1}  load i8, ptr %p, !note !{!0}",
    );
    assert_ne!(loads[0].metadata, loads[1].metadata);
    assert_eq!(loads[0].metadata, loads[2].metadata);
}

#[test]
fn addresses_follow_the_data_layout() {
    let layout = "target datalayout = \"p:64:64:64:32-i32:64\"";
    let Operation::Gep(gep) =
        operation(layout, "getelementptr { i8, [3 x i32] }, ptr %p, i32 %n, i32 1, i32 2")
    else {
        panic!()
    };
    assert_eq!(gep.base.ty, Type::Pointer { space: 0, bits: 64, index_bits: 32 });
    assert!(matches!(
        gep.steps[..],
        [GepStep::Index { stride: 32, .. }, GepStep::Offset(8), GepStep::Index { stride: 8, .. }]
    ));
    let Operation::Gep(gep) = operation("", "getelementptr <vscale x 4 x float>, ptr %p, i32 1") else {
        panic!()
    };
    assert!(matches!(gep.steps[..], [GepStep::Index { stride: 16, scalable: true, .. }]));
}

#[test]
fn atomics_keep_their_operation_scope_and_ordering() {
    let lifted =
        operation("", "atomicrmw volatile fmaximum ptr %p, float %x syncscope(\"agent\") acq_rel, align 8");
    let Operation::AtomicRmw { operation, access, .. } = lifted else { panic!() };
    assert_eq!(operation, crate::ir::AtomicOp::FMaximum);
    assert_eq!(
        access,
        Access { align: 8, volatile: true, ordering: Ordering::AcquireRelease, scope: "agent".into() }
    );
}

#[test]
fn what_has_no_place_is_named() {
    assert_eq!(operation("", "alloca inalloca i8"), Operation::Other("inalloca".into()));
    assert!(matches!(constant("ptr dso_local_equivalent @f"), Constant::Other(_)));
    assert!(matches!(constant("ptr no_cfi @f"), Constant::Other(_)));
    assert_eq!(
        constant("ppc_fp128 0xM3FF00000000000000000000000000000"),
        Constant::Other("ppc_fp128".into())
    );
    assert_eq!(
        unit("define void @f() gc \"erlang\" prefix i8 1 { ret void }").function.other,
        ["gc", "prefix"]
    );
}

#[test]
fn a_unit_holds_all_that_it_reaches_and_no_more() {
    let unit = unit(
        "@table = constant [3 x ptr] [ptr @leaf, ptr @loose, ptr @other_name]
         @loose = weak thread_local global i32 1
         @unused = global i8 0
         @other_name = alias i8, ptr @table
         declare void @leaf()
         define linkonce_odr ptr @middle() { ret ptr @table }
         define void @f() { call ptr @middle() call void @f() ret void }",
    );
    assert!(unit.functions.keys().eq(["f", "leaf", "middle"]));
    assert!(unit.function.definitive && !unit.functions["middle"].definitive);
    assert!(unit.globals.keys().eq(["loose", "other_name", "table"]));
    assert!(unit.globals["table"].initializer.is_some() && unit.globals["loose"].initializer.is_none());
    assert_eq!(unit.globals["loose"].other, ["thread_local"]);
    assert_eq!(unit.globals["other_name"].other, ["alias"]);
}

#[test]
fn every_definition_has_a_name_of_its_own() {
    let module = module(
        r#"define i8 @0() { ret i8 0 } define i8 @"0"() { ret i8 1 } declare void @d() define i8 @"é\0A}"() { ret i8 2 }"#,
    );
    assert_eq!(module.definitions(), ["0", "\"0\"", "é\n}"]);
    for (number, name) in module.definitions().iter().enumerate() {
        assert_eq!(module.lift(name).unwrap().function.instructions[0].text, format!("ret i8 {number}"));
    }
    assert!(module.lift("d").is_none());
}
