//! Rounding modes and status flags against the CPU, on which `lli` runs the constrained intrinsics.
//!
//! The source is one strict operation on constants. The target returns what the CPU gave, after operations that
//! are known to raise just the flags that it raised. So a flag too many is as incorrect as one too few.

use fastrand::Rng;
use itertools::Itertools;

use crate::execution::{all_allowed, most_refuted};
use crate::generator::{Generator, Leaves, Palette};
use crate::lli::{self, Program, Run};
use crate::tools::{Pair, scale};
use crate::types::{DOUBLE, FLOAT, FP128, HALF, Type, X86_FP80};

/// In the notation of the generator, with `@` for the intrinsics' prefix. The exception behaviour is left out.
/// `lrint` takes the wider float because LLVM 22 miscompiles it on `half`.
const OPERATIONS: &str = "F @ fadd/fsub ( $F , $F , MODE
    F @ fmul/fdiv ( $F , $F , MODE
    W @ fadd/fsub/fmul/fdiv ( $W , $W , MODE
    F @ fma ( $F , $F , $F , MODE
    F @ sqrt/rint/nearbyint ( $F , MODE
    F @ ldexp ( $F , $N , MODE
    F @ frem ( $F , $F , MODE
    F @ fptrunc ( $W , MODE
    W @ fpext ( $F
    F @ sitofp/uitofp ( $I , MODE
    I @ fptosi ( $F
    F @ fmuladd ( $F , $F , $F , MODE
    L @ lrint/llrint ( $W , MODE
    F @ floor/ceil/trunc/round/roundeven ( $F
    B @ fcmp/fcmps ( $F , $F , metadata !\"oeq\"/!\"olt\"/!\"uge\"/!\"one\"/!\"uno\"";

/// The modes, as `fesetround` numbers them on x86.
const MODES: [(&str, u32); 4] =
    [("tonearest", 0), ("downward", 0x400), ("upward", 0x800), ("towardzero", 0xC00)];

const INEXACT: u32 = 0x20;

/// Each flag of `fetestexcept` on x86, and a division that raises it. Those that round raise inexact too.
const FLAGS: [(u32, &str); 5] = [
    (0x01, "double 0.0, double 0.0"),
    (0x04, "double 1.0, double 0.0"),
    (0x08, "double 1.0e300, double 1.0e-300"),
    (0x10, "double 1.0e-300, double 1.0e300"),
    (INEXACT, "double 1.0, double 3.0"),
];

const PREFIX: &str = "@llvm.experimental.constrained.";
const STRICT: &str = "metadata !\"fpexcept.strict\") strictfp";

fn raising(flags: u32, ty: Type, bits: u128) -> String {
    let raise = |(_, operands): &(u32, &str)| {
        format!("  call double {PREFIX}fdiv({operands}, metadata !\"round.dynamic\", {STRICT}\n")
    };
    let body: String = FLAGS.iter().filter(|(flag, _)| flags & flag != 0).map(raise).collect();
    format!("define {ty} @f() strictfp {{\n{body}  ret {ty} {bits}\n}}\n")
}

#[test]
fn the_cpu_rounds_and_raises_flags_as_the_semantics_say() {
    let mut random = Rng::with_seed(4);
    let mut programs = Vec::new();
    for _ in 0..200 * scale() {
        let floats = [(HALF, FLOAT), (FLOAT, DOUBLE), (DOUBLE, X86_FP80), (DOUBLE, FP128), (X86_FP80, FP128)];
        let ((float, wide), (name, mode)) = (random.choice(floats).unwrap(), random.choice(MODES).unwrap());
        let row = random.choice(OPERATIONS.lines().collect::<Vec<_>>()).unwrap().trim();
        let row = row.replace('@', &format!("call #{} {PREFIX}", &row[..1]));
        let row = row.replace("MODE", &format!("metadata !\"round.{name}\""));
        let palette = Palette { float, wide, int: random.choice([32, 64]).unwrap(), lanes: 1 };
        let mut generator = Generator::new(&mut random, palette, Leaves::Parameters);
        generator.add(&format!("{row} , {STRICT}"));
        programs.push(Program::new(&generator, "strictfp", mode));
    }
    let runs = lli::execute(programs);
    let pair = |run: &Run, error: u32| Pair {
        source: run.program.source.clone(),
        target: raising(run.flags ^ error, run.program.ty, run.bits),
    };
    all_allowed("the CPU", &runs.iter().map(|run| pair(run, 0)).collect_vec());
    most_refuted(
        "the CPU, with inexact changed",
        &runs[..50].iter().map(|run| pair(run, INEXACT)).collect_vec(),
    );
}
