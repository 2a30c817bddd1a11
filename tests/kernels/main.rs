//! Compiles the C kernels beside this file with clang, and checks what five passes in turn do to them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The passes in the order in which they are run, each with the kernels on which it is not proved.
const PASSES: [(&str, &[&str]); 5] = [
    ("sroa", &["jacobi"]),
    ("early-cse", &["variance"]),
    ("instcombine<no-verify-fixpoint>", &["jacobi", "premultiply", "split_exponent"]),
    ("simplifycfg", &["jacobi"]),
    ("gvn", &["jacobi"]),
];

/// The seconds that every kernel gets at first. Those that are not proved would use up any limit.
const MOMENT: &str = "0.5";
/// Far more seconds than any other kernel needs, so that the verdicts do not depend on the machine.
const AMPLE: &str = "600";

fn run(command: &mut Command) {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
}

fn files_in(folder: &Path, extension: &str) -> impl Iterator<Item = PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(move |path| path.extension().is_some_and(|found| found == extension))
}

/// The IR is what clang gives the optimizer at `-O1`. At `-O0` every function would be `optnone`.
fn compile(into: &Path) {
    fs::create_dir(into).unwrap();
    for source in files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/kernels"), "c") {
        run(Command::new("clang-22")
            .args(["--target=x86_64-linux-gnu", "-O1", "-Xclang", "-disable-llvm-passes", "-S", "-emit-llvm"])
            .arg(source)
            .current_dir(into));
    }
}

fn optimize(pass: &str, from: &Path, into: &Path) {
    fs::create_dir(into).unwrap();
    for module in files_in(from, "ll") {
        let result = into.join(module.file_name().unwrap());
        run(Command::new("opt-22").args(["-S", &format!("-passes={pass}"), "-o"]).args([result, module]));
    }
}

/// The verdict on each kernel, by name.
fn verdicts(before: &Path, after: &Path, kernels: &str, timeout: &str) -> BTreeMap<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_lifejacket"))
        .args(["diff", "--no-cache", "--format", "json", "--timeout", timeout, "--func", kernels])
        .args([before, after])
        .output()
        .unwrap();
    let entry = |line: &str| {
        let result: Value = serde_json::from_str(line).unwrap();
        let [name, verdict] = ["name", "verdict"].map(|field| result[field].as_str().unwrap().to_owned());
        (name, verdict)
    };
    String::from_utf8(output.stdout).unwrap().lines().map(entry).collect()
}

#[test]
fn no_pass_is_refuted_and_each_is_proved_on_nine_kernels_in_ten() {
    let scratch = tempfile::tempdir().unwrap();
    let stage = |number: usize| scratch.path().join(number.to_string());
    compile(&stage(0));
    for (number, (pass, unproved)) in PASSES.into_iter().enumerate() {
        let (before, after) = (stage(number), stage(number + 1));
        optimize(pass, &before, &after);
        let mut open = verdicts(&before, &after, ".", MOMENT);
        assert!(open.len() >= 30, "{pass}: only {} kernels were checked", open.len());
        assert!(10 * unproved.len() <= open.len(), "{pass}: too many kernels are excused");
        open.retain(|_, verdict| verdict != "correct");
        assert!(open.values().all(|verdict| verdict == "unknown"), "{pass}: {open:?}");
        for kernel in open.keys().filter(|kernel| !unproved.contains(&kernel.as_str())) {
            let verdicts = verdicts(&before, &after, &format!("^{kernel}$"), AMPLE);
            assert_eq!(verdicts[kernel], "correct", "{pass} on {kernel}");
        }
    }
}
