//! What `ir` prints, LLVM reads back as the same function.

use super::{Module, module, unit};
use crate::ir::{Body, Constant, FastMath, Function, Instruction, Operation, Value};

/// The module with one function edited and printed, and that function.
fn printed(module: &Module, name: &str, change: impl FnOnce(&mut Function, &mut Body)) -> (String, Function) {
    let (lifted, text) = (module.lift(name).unwrap().function, module.function_text(name).unwrap());
    let mut edited = lifted.clone();
    edited.edit(change);
    (module.text().replace(text, &edited.print(&lifted, text.lines().next().unwrap())), edited)
}

/// New names make every line that has a value in it be spelled anew.
fn assert_round_trip(original: &Module, name: &str) {
    let (text, edited) = printed(original, name, |header, body| {
        let parameters = header.parameters.iter_mut().map(|parameter| &mut parameter.name);
        let names = parameters.chain(body.instructions.iter_mut().map(|instruction| &mut instruction.name));
        names
            .filter(|name| !name.is_empty())
            .zip(0..)
            .for_each(|(name, number)| *name = format!("%new.{number}"));
    });
    let read = module(&text).lift(name).unwrap();
    assert_eq!(read.identity, original.lift(name).unwrap().identity, "{text}");
    for (read, edited) in read.function.instructions.iter().zip(&edited.instructions) {
        // LLVM prints some constants in hexadecimal that have an exact short decimal form.
        let text = if read.text.contains(" 0x") { &edited.text } else { &read.text };
        assert_eq!(&Instruction { text: text.clone(), ..read.clone() }, edited);
    }
}

#[test]
fn every_function_of_the_regressions_and_patterns_is_read_back_as_it_was() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = ["tests/regressions", "patterns"]
        .into_iter()
        .flat_map(|folder| walkdir::WalkDir::new(root.join(folder)));
    let mut count = 0;
    for path in
        files.map(|file| file.unwrap().into_path()).filter(|path| path.extension() == Some("ll".as_ref()))
    {
        // Templates and the syntax of later releases are not for LLVM's parser.
        let Ok(module) = Module::parse(&std::fs::read(&path).unwrap()) else { continue };
        for name in module.definitions() {
            let instructions = module.lift(&name).unwrap().function.instructions;
            if !instructions.iter().any(|instruction| matches!(instruction.operation, Operation::Other(_))) {
                assert_round_trip(&module, &name);
                count += 1;
            }
        }
    }
    assert!(count > 1_000, "{count}");
}

const DROPPED_BY_LIFTING: &str = r#"
    %pair = type <{ float, [2 x ptr] }>
    @"a b" = global [4 x i8] zeroinitializer
    declare cc 70 %pair @g(ptr, ...)
    define internal noundef float @f(ptr byval(%pair) %p, i64 %i, i1 %c) cold {
      %slot = alloca %pair, i32 2
      %field = getelementptr inbounds nuw %pair, ptr %p, i64 %i, i32 1, i64 %i
      %s = notail call cc 70 %pair (ptr, ...) @g(ptr nonnull getelementptr (i8, ptr @"a b", i64 1), ptr %field) nounwind [ "tag"(i64 %i) ]
      %x = extractvalue %pair %s, 0
      %y = fdiv fast float %x, -1.0e10, !fpmath !{float 2.5}
      %old = cmpxchg weak volatile ptr %slot, i64 %i, i64 -1 syncscope("agent") acq_rel monotonic
      switch i64 %i, label %end [ i64 -1, label %end ], !prof !{!"branch_weights", i32 1, i32 2}
    end:
      ret float %y
    }"#;

#[test]
fn what_lifting_drops_is_taken_from_the_lifted_text() {
    assert_round_trip(&module(DROPPED_BY_LIFTING), "f");
}

#[test]
fn an_edit_leaves_no_text_of_what_it_changed() {
    let (text, edited) = printed(&module(DROPPED_BY_LIFTING), "f", |header, body| {
        header.attributes.function.clear();
        (body.instructions[4].fast_math, body.instructions[4].metadata) = (FastMath::NSZ, Vec::new());
        body.replace_uses(&Value::Argument(1), &Value::Constant(Constant::Bits(7u8.into())));
    });
    assert_eq!(
        edited.instructions[1].text,
        "%field = getelementptr inbounds nuw %pair, ptr %p, i64 7, i32 1, i64 7"
    );
    assert_eq!(edited.instructions[4].text, "%y = fdiv nsz float %x, -1.000000e+10");
    assert_eq!(unit(&text).function.attributes.function, []);
}

#[test]
fn data_that_has_no_known_spelling_is_refused_by_llvm() {
    let (text, _) =
        printed(&module(DROPPED_BY_LIFTING), "f", |_, body| body.instructions[4].metadata[0].digest += 1);
    assert!(text.contains("!fpmath …") && Module::parse(text.as_bytes()).is_err());
}
