//! Runs both sides of each pair under `lli`, on the inputs of `driver.ll`.

use std::collections::HashMap;
use std::sync::LazyLock;

use itertools::Itertools;
use regex::Regex;

use crate::tools::{self, Pair};

/// The CPU ignores flags, so each is replaced by code that does something which the flag allows. Every edit but the
/// last two gives a refinement. Those keep a mutant inside the array, and stop one that does not end.
const PROBES: [(&str, &str); 8] = [
    (
        r"  (%\S+) = (\w+) (nnan|ninf|nsz) (.*)\n((?:.* = phi .*\n)*)",
        "  $1.raw = $2 $4\n$5  $1 = call float @$3(float $1.raw)\n",
    ),
    (r"= (add|sub) nsw (i\d+) (\S+), (\S+)\n", "= call $2 @llvm.s$1.sat($2 $3, $2 $4)\n"),
    (r"= (add|sub) nuw (i\d+) (\S+), (\S+)\n", "= call $2 @llvm.u$1.sat($2 $3, $2 $4)\n"),
    (r"= or disjoint ", "= xor "),
    (r"= uitofp nneg ", "= sitofp "),
    (r"= zext nneg ", "= sext "),
    (r"  (%\S+) = (getelementptr .*)\n", "  $1.raw = $2\n  $1 = call ptr @wrap(ptr $1.raw)\n"),
    (r"\n  (br|switch) ", "\n  call void @tick()\n  $1 "),
];

static PATTERNS: LazyLock<[Regex; PROBES.len()]> =
    LazyLock::new(|| PROBES.map(|(pattern, _)| Regex::new(pattern).unwrap()));

fn with_probes(function: &str) -> String {
    let apply = |text: String, (pattern, (_, probe)): (&Regex, _)| {
        pattern.replace_all(&text, probe as &str).into_owned()
    };
    PATTERNS.iter().zip(PROBES).fold(function.to_owned(), apply)
}

/// For each function, a hash of its results, its calls and what it leaves in memory.
fn fingerprints(functions: &[&String]) -> Vec<String> {
    let (mut module, mut main) = (include_str!("driver.ll").to_owned(), String::new());
    for (n, function) in functions.iter().enumerate() {
        module += &tools::renamed(&with_probes(function), &format!("f{n}"));
        main += &format!("call void @report(ptr @f{n})\n");
    }
    module += &format!("define i32 @main() {{\n{main}ret i32 0\n}}\n");
    let output = tools::llvm("lli-22", &["-O0"], &module).unwrap_or_else(|complaint| panic!("{complaint}"));
    output.lines().map(str::to_owned).collect()
}

/// Whether the two sides of each pair are seen to differ.
pub fn differences(pairs: &[Pair]) -> Vec<bool> {
    let sides = pairs.iter().flat_map(|pair| [&pair.source, &pair.target]);
    let functions: Vec<&String> = sides.unique().collect();
    let prints: HashMap<_, _> =
        functions.iter().copied().zip_eq(functions.chunks(200).flat_map(fingerprints)).collect();
    pairs.iter().map(|pair| prints[&pair.source] != prints[&pair.target]).collect()
}
