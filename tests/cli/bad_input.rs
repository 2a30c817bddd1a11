//! Files as people save them, files that are broken, and outputs that fail.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{BINARY, Run, Scratch, right, wrong};

/// The ways in which people save a text whose comments may hold `é`.
pub fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let latin1 = |text: &str| text.chars().map(|character| u8::try_from(character).unwrap()).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace(' ', "\u{a0}").into(),
        text.trim_end().into(),
        latin1(text),
    ]
}

#[test]
fn the_way_a_file_is_saved_does_not_change_its_result() {
    let scratch = Scratch::new();
    for bytes in as_people_save(&format!("; café\n; EXPECT: incorrect\n{}", wrong(""))) {
        let records = scratch.write("a.ll", bytes).json("check a.ll").gives(0, &["src incorrect"]);
        assert_eq!(records[0]["line"], 3);
    }
}

#[test]
fn a_path_need_not_be_utf8() {
    let scratch = Scratch::new();
    scratch.write(OsStr::from_bytes(b"d/caf\xe9.ll"), right(""));
    scratch.json("check d").gives(0, &["src correct"]);
}

#[test]
fn a_broken_file_gets_its_cause_and_the_others_are_still_checked() {
    let scratch = Scratch::new();
    scratch.write("good.ll", right("")).shell("opt-22 good.ll -o good.bc").exits(0);
    let bitcode = fs::read(scratch.path("good.bc")).unwrap();
    let unverified = "define float @src() {\n  %a = fneg float %b\n  %b = fneg float %a\n  ret float %b\n}\n";
    for (bytes, cause) in [
        (&b""[..], "nothing to check"),
        (&right("").as_bytes()[..45], "expected"),
        (unverified.as_bytes(), "dominate"),
        (b"\x7fELF\x02\x01\x01\0\0\0", "is not text"),
        (&bitcode[..bitcode.len() / 2], "reason"),
        (b"BC\xc0\xde and then some words", "reason"),
    ] {
        scratch
            .write("bad.ll", bytes)
            .json("check bad.ll good.ll")
            .says(cause)
            .gives(2, &["bad.ll error", "src correct"]);
    }
}

#[test]
fn corrupt_bitcode_costs_no_other_file() {
    let scratch = Scratch::new();
    scratch.write("good.ll", right("_good")).shell("opt-22 good.ll -o good.bc").exits(0);
    let bitcode = fs::read(scratch.path("good.bc")).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for number in 0..20 {
        let mut bytes = bitcode.clone();
        (0..8).for_each(|_| bytes[random.usize(4..bitcode.len())] = random.u8(..));
        scratch.write(format!("d/{number:02}.bc"), bytes);
    }
    let run = scratch.json("check d good.ll --memory-limit 500M");
    let mut files: Vec<_> = run.records().iter().map(|record| record["file"].clone()).collect();
    files.dedup();
    assert_eq!((files.len(), run.verdicts().last().unwrap().as_str()), (21, "src_good correct"), "{run:?}");
}

#[test]
fn a_syntax_error_has_its_line_and_column() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right("").replace("fadd", "fad"));
    let records = scratch.json("check a.ll").gives(2, &["a.ll error"]);
    assert_eq!((&records[0]["line"], &records[0]["column"]), (&2.into(), &8.into()));
    scratch.run("check a.ll").says("a.ll:2:8").says("%r = fad float");
}

#[test]
fn missing_and_unreadable_files_are_named() {
    let scratch = Scratch::new();
    scratch.write("good.ll", right("")).write("secret.ll", right(""));
    scratch.json("check none.ll good.ll").says("No such file").gives(2, &["none.ll error", "src correct"]);
    fs::set_permissions(scratch.path("secret.ll"), fs::Permissions::from_mode(0o000)).unwrap();
    // Root can read anything, but nobody can read the start of a process's memory.
    let path = if fs::read(scratch.path("secret.ll")).is_ok() { "/proc/self/mem" } else { "secret.ll" };
    let run = scratch.json(&format!("check {path} good.ll"));
    run.says("cannot be read").gives(2, &[&format!("{path} error"), "src correct"]);
}

#[test]
fn links_that_loop_and_named_pipes_in_a_folder_do_not_hang() {
    let scratch = Scratch::new();
    scratch.write("d/a.ll", right("")).shell("mkfifo d/pipe.ll").exits(0);
    symlink(".", scratch.path("d/here")).unwrap();
    symlink("self.ll", scratch.path("d/self.ll")).unwrap();
    let run = scratch.json("check d");
    run.says("loop").gives(2, &["src correct", "d/here error", "d/pipe.ll error", "d/self.ll error"]);
}

#[test]
fn an_endless_file_is_refused_at_the_limit() {
    Scratch::new().json("check /dev/zero").says("limit of 256 MiB").gives(2, &["/dev/zero error"]);
}

#[test]
fn deep_nesting_costs_at_most_its_own_file() {
    let scratch = Scratch::new();
    let depth = 20_000;
    scratch
        .write("deep.ll", format!("@g = external global {}i8{}\n", "[1 x ".repeat(depth), "]".repeat(depth)));
    scratch
        .write("good.ll", format!("; {0}\nsource_filename = \"{0}\"\n{1}", "[".repeat(depth), right("")))
        .json("check deep.ll good.ll")
        .says("nested at most 1024 deep")
        .gives(2, &["deep.ll error", "src correct"]);
}

#[test]
fn a_closed_pipe_ends_the_run_in_silence() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right(""));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::from(scratch.command(BINARY).args(["check", "a.ll"]).stdout(writer).output().unwrap());
    assert_eq!((run.code, run.stderr.as_str()), (2, ""));
}

#[test]
fn a_full_disk_is_an_error() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right(""));
    for command in ["check a.ll", "check a.ll --format sarif", "completions bash"] {
        scratch.shell(&format!("lifejacket {command} > /dev/full")).exits(2).says("No space left");
    }
    scratch.run("check a.ll --emit-smt a.ll/queries").exits(2).says("cannot write a.ll/queries");
}

#[test]
fn a_reproducer_that_cannot_be_written_costs_no_result() {
    let scratch = Scratch::new();
    scratch
        .write("a.ll", wrong("1") + &wrong("2"))
        .shell("mkdir bugs && ln -s /dev/full bugs/a.src1.ll")
        .exits(0);
    let run = scratch.json("check a.ll --emit-repro bugs");
    run.says("No space left").gives(1, &["src1 incorrect", "src2 incorrect", "bugs error"]);
    assert!(scratch.read("bugs/a.src2.ll").contains("@tgt"));
}

#[test]
fn a_baseline_that_cannot_be_written_stays_as_it_was() {
    let scratch = Scratch::new();
    scratch.write("a.ll", wrong("")).write("known", "lifejacket-baseline 1\n");
    let run =
        scratch.shell("trap '' XFSZ; ulimit -f 0; lifejacket check a.ll --baseline known --update-baseline");
    run.exits(2).says("cannot write the baseline").says("1 incorrect");
    assert_eq!(scratch.read("known"), "lifejacket-baseline 1\n");
}

#[test]
fn bitcode_is_read_under_any_extension() {
    let scratch = Scratch::new();
    scratch.write("a.ll", wrong("")).shell("opt-22 a.ll -o a.opt").exits(0);
    scratch.json("check a.opt").gives(1, &["src incorrect"]);
}

#[test]
fn a_value_just_past_a_limit_is_refused_by_name_in_little_memory() {
    let scratch = Scratch::new();
    for (ty, cause) in [
        ("<4097 x i8>", "more than 4096 lanes"),
        ("[1000000 x [1000000 x i8]]", "more than 4096 lanes"),
        ("i16385", "more than 16384 bits"),
    ] {
        let function = |name, value| format!("define {ty} @{name}({ty} %x) {{\n  ret {ty} {value}\n}}\n");
        scratch.write("a.ll", function("src", "%x") + &function("tgt", "zeroinitializer"));
        scratch.json("check a.ll --memory-limit 300M").says(cause).gives(3, &["src unsupported"]);
    }
}
