//! The semantics against LLVM: what its constant folder and `lli` compute must be among the allowed results.

use fastrand::Rng;
use itertools::Itertools;

use crate::generator::{COMMON, Generator, Leaves, Palette};
use crate::lli::{self, Program, Run};
use crate::tools::{self, Pair, Tally, scale};
use crate::types::{BFLOAT, DOUBLE, FLOAT, FP128, HALF, Type, X86_FP80};

/// What the reference interpreter does not know, in the notation of the generator.
const MORE: &str = "F freeze $F
    l call #l @llvm. llrint/llround ( $f )
    N call #N @llvm. lrint/lround ( $F )
    F call { #F , #N } @llvm. frexp ( $F ) ; 0
    N call { #F , #N } @llvm. frexp ( $F ) ; 1
    F call { #F , #F } @llvm. modf ( $F ) ; 0/1
    I call { #I , #B } @llvm. sadd/uadd/ssub/usub/smul/umul .with.overflow ( $I , $I ) ; 0
    B call { #I , #B } @llvm. sadd/uadd/ssub/usub/smul/umul .with.overflow ( $I , $I ) ; 1";

const ON_TWO_LANES: &str = "F shufflevector $F , $F , <2 x i32> <i32 0/1/2/3 , i32 0/1/2/3 >
    F insertelement $F , $f , i32 0/1
    f extractelement $F , i32 0/1
    F call #F @llvm. vector.reverse ( $F )
    F call #F @llvm. vector.splice.left/vector.splice.right ( $F , $F , i32 1 )
    D call #D @llvm. vector.interleave2 ( $F , $F )
    D call #D @llvm. vector.insert ( $D , $F , i64 0/2 )
    F call #F @llvm. vector.extract ( $D , i64 0/2 )
    F call { #F , #F } @llvm. vector.deinterleave2 ( $D ) ; 0/1
    f call ~ #f @llvm. vector.reduce.fadd/vector.reduce.fmul ( $f , $F )
    f call ~ #f @llvm.vector.reduce. fmin/fmax/fminimum/fmaximum ( $F )
    i call #i @llvm.vector.reduce. add/mul/and/or/xor/smin/smax/umin/umax ( $I )
    j bitcast $I to #j
    I bitcast $j to #I";

/// Each float type, with a wider one.
const FLOATS: [(Type, Type); 8] = [
    (HALF, FLOAT),
    (HALF, DOUBLE),
    (FLOAT, DOUBLE),
    (FLOAT, X86_FP80),
    (DOUBLE, X86_FP80),
    (DOUBLE, FP128),
    (X86_FP80, FP128),
    (BFLOAT, FLOAT),
];

fn random_function<'r>(random: &'r mut Rng, floats: &[(Type, Type)]) -> Generator<'r> {
    let (float, wide) = *random.choice(floats).unwrap();
    let (int, length) = (random.choice([8, 16, 32, 64]).unwrap(), random.u8(1..=3));
    let lanes = if wide.width() <= 64 && int <= 32 && random.u8(..3) == 0 { 2 } else { 1 };
    let vectors = if lanes == 2 { ON_TWO_LANES } else { "" };
    let rows: Vec<&str> = [COMMON, MORE, vectors].into_iter().flat_map(str::lines).collect();
    let mut generator = Generator::new(random, Palette { float, wide, int, lanes }, Leaves::Parameters);
    (0..length).for_each(|_| generator.grow(&rows));
    if generator.bits_type().width() > 128 {
        generator.extend(&["F call #F @llvm. vector.extract ( $D , i64 0/2 )"]);
    }
    generator
}

fn returning(ty: Type, bits: u128) -> String {
    format!("define {ty} @f() {{\n  ret {ty} {bits}\n}}\n")
}

/// Checks that each target is allowed.
pub fn all_allowed(title: &str, pairs: &[Pair]) {
    let mut tally = Tally::default();
    for (pair, record) in pairs.iter().zip(tools::check(pairs, &[])) {
        tally.forbid("incorrect", pair, &record);
    }
    tally.conclude(title, &["correct"]);
}

/// Checks that most targets are refuted, as they would not be if the sources allowed anything.
pub fn most_refuted(title: &str, pairs: &[Pair]) {
    let refuted = tools::check(pairs, &[]).iter().filter(|record| record["verdict"] == "incorrect").count();
    println!("{title}: {refuted} of {} refuted", pairs.len());
    assert!(2 * refuted > pairs.len());
}

#[test]
fn the_constant_folder_gives_an_allowed_result() {
    let mut random = Rng::with_seed(2);
    let source = |_| {
        let generator = random_function(&mut random, &FLOATS);
        generator.returning_bits(&generator.body_on_constants(), "")
    };
    let sources: Vec<String> = (0..400 * scale()).map(source).collect();
    let results = tools::optimized("instsimplify,simplifycfg,instsimplify", sources.iter().cloned());
    let folded = |(source, text): (String, String)| {
        let (header, body) = text.split_once("\n}")?.0.split_once('\n')?;
        let ty = header.split(' ').next()?;
        let target = format!("define {ty} @f() {{\n{body}\n}}\n");
        body.starts_with("  ret ").then_some(Pair { source, target })
    };
    let pairs: Vec<Pair> = sources.into_iter().zip(results).filter_map(folded).collect();
    all_allowed("the constant folder", &pairs);
}

#[test]
fn lli_gives_an_allowed_result() {
    let mut random = Rng::with_seed(3);
    // Code for `bfloat` needs a runtime library that `lli` may not find.
    let program = |_| Program::new(&random_function(&mut random, &FLOATS[..FLOATS.len() - 1]), "", 0);
    let runs = lli::execute((0..200 * scale()).map(program).collect());
    let pair = |run: &Run, error: u128| Pair {
        source: run.program.source.clone(),
        target: returning(run.program.ty, run.bits ^ error),
    };
    all_allowed("lli", &runs.iter().map(|run| pair(run, 0)).collect_vec());
    most_refuted("lli, with one bit changed", &runs[..50].iter().map(|run| pair(run, 1)).collect_vec());
}
