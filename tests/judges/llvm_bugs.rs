//! The rewrites that are listed as LLVM's against what `opt` does.

use std::fs;
use std::path::Path;

use crate::tools::{self, Tally, field};

#[test]
fn each_listed_rewrite_is_one_that_instcombine_makes() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/llvm-bugs.md")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let [made, listed] = ["made", "listed"].map(|name| folder.path().join(name));
    [&made, &listed].iter().for_each(|side| fs::create_dir(side).unwrap());
    for path in fs::read_dir(root.join("patterns/llvm-bugs")).unwrap().map(|entry| entry.unwrap().path()) {
        let (text, file) = (fs::read_to_string(&path).unwrap(), path.file_name().unwrap());
        assert!(
            page.contains(&format!("| `{}` |", path.file_stem().unwrap().display())),
            "{file:?} has no row"
        );
        let optimized =
            tools::llvm("opt-22", &["-S", "-passes=instcombine<no-verify-fixpoint>"], &text).unwrap();
        fs::write(made.join(file), optimized.replace("@src", "@rewritten")).unwrap();
        fs::write(listed.join(file), text.replace("@tgt", "@rewritten").replace("; EXPECT", ";")).unwrap();
    }
    // Each refines the other, so they differ at most in spelling.
    let mut tally = Tally::default();
    for sides in [[&*made, &*listed], [&*listed, &*made]] {
        for record in tools::lifejacket("diff", &sides, &["--func=^rewritten", "--timeout=120"]) {
            match field(&record, "verdict") {
                "correct" => tally.count(field(&record, "method")),
                verdict => tally.disagree(format!("{} {} is {verdict}", record["file"], record["name"])),
            }
        }
    }
    tally.conclude("listed rewrites", &["identical"]);
}
