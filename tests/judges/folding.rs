//! Integer intrinsics and functions of the C library on constants, against what LLVM folds them to.

use itertools::iproduct;

use crate::tools::{self, Pair, Tally};

const DECLARATIONS: &str = "target triple = \"x86_64-unknown-freebsd\"
    declare i32 @abs(i32)
    declare i32 @ffs(i32)
    declare i32 @fls(i32)
    declare i32 @toascii(i32)\n";

const BYTES: [i32; 7] = [-128, -37, -1, 0, 3, 64, 127];

/// Bodies that leave an `i32` in `%r`, each with the family that it tries.
fn bodies() -> Vec<(&'static str, String)> {
    let widened = |call: String| format!("%n = call i8 {call}\n%r = sext i8 %n to i32");
    let mut bodies = Vec::new();
    for (name, a, b, scale) in iproduct!(["smul.fix", "smul.fix.sat"], BYTES, BYTES, [0, 3]) {
        // An overflow is undefined, and so says nothing.
        if name.ends_with("sat") || (-127..127).contains(&((a * b) >> scale)) {
            bodies.push((name, widened(format!("@llvm.{name}(i8 {a}, i8 {b}, i32 {scale})"))));
        }
    }
    for (base, limit) in iproduct!(BYTES, BYTES) {
        let mask = format!("%m = call <8 x i1> @llvm.get.active.lane.mask(i8 {base}, i8 {limit})");
        bodies.push(("lane mask", format!("{mask}\n%n = bitcast <8 x i1> %m to i8\n%r = zext i8 %n to i32")));
    }
    for (name, value) in iproduct!(["abs", "ffs", "fls", "toascii"], BYTES) {
        bodies.push((name, format!("%r = call i32 @{name}(i32 {})", value * 0x101)));
    }
    bodies
}

#[test]
fn a_folded_constant_is_proved_and_one_that_is_two_away_is_refuted() {
    let bodies = bodies();
    let function = |body: &str| format!("define i32 @f() {{\n{body}\nret i32 %r\n}}\n");
    let module = |functions: &mut dyn Iterator<Item = String>| {
        DECLARATIONS.to_owned() + &functions.collect::<String>()
    };
    let mut sources =
        bodies.iter().zip(0..).map(|((_, body), n)| tools::renamed(&function(body), &format!("f{n}")));
    let folded = tools::llvm("opt-22", &["-S", "-passes=instcombine"], &module(&mut sources)).unwrap();
    let mut cases = Vec::new();
    for ((family, body), after) in bodies.iter().zip(folded.split("\ndefine ").skip(1)) {
        let constant =
            after.lines().find_map(|line| line.trim().strip_prefix("ret i32 ")?.parse::<i32>().ok());
        for (constant, (change, forbidden)) in iproduct!(constant, [(0, "incorrect"), (2, "correct")]) {
            let target = function(&format!("%r = add i32 {constant}, {change}"));
            cases.push((family, forbidden, Pair { source: function(body), target }));
        }
    }
    let file = tempfile::Builder::new().suffix(".ll").tempfile().unwrap();
    std::fs::write(&file, module(&mut cases.iter().enumerate().map(|(n, (.., pair))| pair.text(n)))).unwrap();
    let mut tally = Tally::default();
    for ((family, forbidden, pair), record) in
        cases.iter().zip(tools::lifejacket("check", &[file.path()], &[]))
    {
        tally.forbid(forbidden, pair, &record);
        tally.count(family);
    }
    let families = ["smul.fix", "smul.fix.sat", "lane mask", "abs", "ffs", "fls", "toascii"];
    tally.conclude("folded constants", &[&families[..], &["correct", "incorrect"]].concat());
}
