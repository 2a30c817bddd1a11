//! Runs of real and of misbehaving `opt` binaries.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use itertools::Itertools;

use super::*;
use crate::llvm::{Module, later};
use crate::verdict::Reason;

const ADD: &str = "define float @f(float %x) {\n  %r = fadd float %x, -0.0\n  ret float %r\n}\n";

fn pipeline(arguments: &str) -> Pipeline {
    Pipeline::from_arguments(&arguments.split(' ').map(str::to_owned).collect_vec()).unwrap()
}

fn with_opt(path: impl Into<PathBuf>) -> Tools {
    Tools { opt: Some(path.into()), ..Tools::default() }
}

/// Another process writes the script: one that this process has open for writing could not be run.
fn script(folder: &Path, body: &str) -> Tools {
    let path = folder.join("opt");
    let write = r#"printf '#!/bin/sh\n%s\n' "$1" >"$0" && chmod +x "$0""#;
    assert!(Command::new("sh").args(["-c", write]).arg(&path).arg(body).status().unwrap().success());
    with_opt(path)
}

fn has(module: &Module, function: &str, words: &str) -> bool {
    module.function_text(function).is_some_and(|text| text.contains(words))
}

/// The cause if losing `words` from `@f` counted as a failure.
fn cause_of_losing(words: &str, text: &str, passes: &str) -> Cause {
    let (pipeline, tools) = (Pipeline::new(passes), Tools::default());
    let run = pipeline.run(text, &tools).unwrap();
    pipeline
        .explain(text, &run, "f", &tools, |before, after| has(before, "f", words) && !has(after, "f", words))
}

#[test]
fn passes_do_the_same_in_process_and_in_opt() {
    for tools in [Tools::default(), with_opt("opt-22")] {
        let run = Pipeline::new("instcombine").run(ADD, &tools).unwrap();
        assert!(has(&run.before.module, "f", "fadd") && has(&run.after.module, "f", "ret float %x"));
    }
}

#[test]
fn the_source_gets_the_triple_and_the_attributes_that_flags_set() {
    let pipeline = pipeline("-passes=instcombine -mtriple msp430 -denormal-fp-math=preserve-sign");
    let before = pipeline.run(ADD, &Tools::default()).unwrap().before.module;
    for words in ["target triple = \"msp430\"", "p:16:16", "preserve-sign", "fadd"] {
        assert!(before.text().contains(words), "{words}");
    }
}

#[test]
fn a_disabled_builtin_is_marked_on_both_sides() {
    let text = "declare float @sinf(float) unnamed_addr\ndeclare float @cosf(float)\n";
    let run = pipeline("-passes=instcombine -disable-builtin sinf").run(text, &Tools::default()).unwrap();
    for side in [run.before.module.text(), run.after.module.text()] {
        assert!(
            side.contains("@sinf(float) unnamed_addr #0") && side.contains("#0 = { nobuiltin }"),
            "{side}"
        );
        assert!(side.contains("@cosf(float)\n"));
    }
}

#[test]
fn flags_that_may_change_results_excuse_a_mismatch() {
    let module = later::parse(ADD).unwrap().module;
    let excuse = |arguments| pipeline(arguments).excuse(&module, &module, "f").map(|excuse| excuse.reason);
    assert_eq!(excuse("-passes=instcombine -enable-double-float-shrink"), Some(Reason::OptFlags));
    assert_eq!(excuse("-passes=instcombine -enable-double-float-shrink=false"), None);
    for flag in [
        "-some-new-flag",
        "-some-new-flag=false",
        "-matrix-allow-contract",
        "-matrix-default-layout=row-major",
    ] {
        assert_eq!(excuse(flag), Some(Reason::OptFlags), "{flag}");
    }
    for flag in
        ["-mtriple=msp430", "-slp-threshold=-9", "-instcombine", "-matrix-default-layout=column-major"]
    {
        assert_eq!(excuse(flag), None, "{flag}");
    }
}

#[test]
fn bisection_names_the_first_pass_that_breaks_the_function() {
    let text = "define float @f(float %x) {\n  %r = fdiv float %x, 4.0\n  ret float %r\n}\n";
    let Cause::Pass(culprit) = cause_of_losing("fdiv", text, "default<O2>") else {
        panic!("no pass is named")
    };
    assert_eq!(culprit.pass, "instcombine");
    assert!(culprit.before.contains("fdiv") && culprit.after.contains("fmul"));
}

#[test]
fn what_inlining_changes_is_excused_and_a_later_pass_is_still_blamed() {
    let text = "define float @g() {\n  ret float 4.0\n}\n\
                define float @f(float %x) {\n  %c = call float @g()\n  %r = fdiv float %x, %c\n  ret float %r\n}\n";
    let passes = "cgscc(inline),function(instcombine)";
    assert!(matches!(
        cause_of_losing("call", text, passes),
        Cause::Excused(Excuse { reason: Reason::Ipo, .. })
    ));

    let (pipeline, tools) = (Pipeline::new(passes), Tools::default());
    let lost = |before: &Module, after: &Module| {
        ["call", "fdiv"].iter().any(|word| has(before, "f", word) && !has(after, "f", word))
    };
    let cause = pipeline.explain(text, &pipeline.run(text, &tools).unwrap(), "f", &tools, lost);
    assert!(matches!(cause, Cause::Pass(Culprit { pass, .. }) if pass == "instcombine"));
}

#[test]
fn an_inferred_attribute_is_excused() {
    let cause = cause_of_losing("%x) {", ADD, "function-attrs");
    assert!(matches!(cause, Cause::Excused(Excuse { reason: Reason::Ipo, .. })), "{cause:?}");
}

#[test]
fn an_opt_that_misbehaves_gives_an_error_that_says_how() {
    let folder = tempfile::tempdir().unwrap();
    let error = |tools| Pipeline::new("dce").run(ADD, &tools).err().unwrap().to_string();
    assert!(error(with_opt(folder.path().join("absent"))).starts_with("cannot run"));
    assert!(error(script(folder.path(), "kill -SEGV $$")).contains("crashed"));
    assert!(error(script(folder.path(), "echo 'error: no' >&2; exit 1")).ends_with("error: no"));
    assert!(error(script(folder.path(), "true")).contains("it is empty"));
    assert!(error(script(folder.path(), "echo nonsense")).contains("cannot be read"));
}

#[test]
#[cfg(target_os = "linux")]
fn an_opt_that_hangs_is_stopped_with_its_children() {
    let folder = tempfile::tempdir().unwrap();
    let pid_file = folder.path().join("pid");
    let hanging = script(folder.path(), &format!("sleep 600 & echo $! >'{}'; wait", pid_file.display()));
    let result = Pipeline::new("dce").run(ADD, &Tools { limit: Duration::from_secs(1), ..hanging });
    assert!(matches!(result, Err(Error::TimedOut { .. })));
    let status = format!("/proc/{}/status", fs::read_to_string(pid_file).unwrap().trim());
    let is_gone = || fs::read_to_string(&status).map_or(true, |status| status.contains("zombie"));
    assert!((0..500).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        is_gone()
    }));
}
