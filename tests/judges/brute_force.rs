//! Verdicts against brute force: pairs with one 16-bit input, on which the reference interpreter tries everything.

use fastrand::Rng;

use crate::function::{Flushing, Function};
use crate::generator::{COMMON, Generator, Leaves, Palette};
use crate::mutation::{self, mutant};
use crate::parser;
use crate::reference::{Behaviour, Format, Interpreter, NAN, Sweep, Value};
use crate::tools::{self, Pair, Tally, scale};
use crate::types::{BFLOAT, FLOAT, HALF};

/// What LLVM cannot run or does not fold, in the notation of the generator. Undef is narrow, to keep its sets small.
const UNRUNNABLE: &str = r#"F select ~ i1 undef , $F , $F
    F freeze $F
    F call ~ #F @llvm. fptrunc.round ( $W , metadata !"round.upward"/!"round.downward"/!"round.towardzero"/!"round.tonearestaway" )
    B and/or/xor $B , undef
    T fptosi/fptoui $F to #T
    T select $B , $T , #T undef
    T add/and/or/mul $T , undef
    T add/and/or/xor $T , %T
    T freeze $T
    F sitofp/uitofp $T to #F
    I udiv/sdiv/urem/srem $I , %I"#;

fn random_function(random: &mut Rng) -> Function {
    let (float, int) = (random.choice([HALF, BFLOAT]).unwrap(), random.choice([4, 8, 16]).unwrap());
    let flushing = if random.u8(..5) == 0 { mutation::flushing(random) } else { Flushing::default() };
    let (length, rows) = (random.u8(2..=4), COMMON.lines().chain(UNRUNNABLE.lines()).collect::<Vec<_>>());
    let mut generator =
        Generator::new(random, Palette { float, wide: FLOAT, int, lanes: 1 }, Leaves::Constants);
    generator.input('F');
    (0..length).for_each(|_| generator.grow(&rows));
    let (ty, name, body) = (generator.latest().ty(), &generator.latest().name, &generator.body);
    let text = format!("define {ty} @f({float} %x0) {{\nentry:\n{body}  ret {ty} {name}\n}}\n");
    let mut function = parser::function(&text, flushing).unwrap_or_else(|| panic!("cannot read {text}"));
    let calls = function.instructions.iter_mut().filter(|instruction| instruction.is_call);
    let header = [(&mut function.of_parameter, float, 2), (&mut function.of_result, function.result.0, 6)];
    for (promises, ty, rarity) in calls.map(|call| (&mut call.promises, call.ty, 10)).chain(header) {
        if random.u8(..rarity) == 0 {
            mutation::promise(promises, ty, random);
        }
    }
    function
}

/// When two NaN results count as equal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Nans {
    Exact,
    Any,
}

struct Case {
    pair: Pair,
    source: Interpreter,
    target: Interpreter,
    is_right: bool,
}

impl Case {
    /// `None` if the reference interpreter cannot decide it.
    fn new(source: &Function, target: &Function) -> Option<Self> {
        let pair = Pair { source: source.to_string(), target: target.to_string() };
        let (source, target) = (Interpreter::new(source)?, Interpreter::new(target)?);
        let case = Self { pair, source, target, is_right: false };
        Some(Self { is_right: case.holds(every_input(), Nans::Exact)?, ..case })
    }

    fn holds(&self, inputs: impl IntoIterator<Item = Value>, nans: Nans) -> Option<bool> {
        let (mut source, mut target) = (Sweep::new(&self.source), Sweep::new(&self.target));
        let format = Format::of(self.source.result_type()).filter(|_| nans == Nans::Any);
        let is_nan = |&bits: &u64| format.is_some_and(|format| format.class(bits) & NAN != 0);
        let covers = |own: &Value, other: &Value| {
            let has = |bits| {
                own.readings().binary_search(bits).is_ok()
                    || is_nan(bits) && own.readings().iter().any(is_nan)
            };
            *own == Value::Poison || *other != Value::Poison && other.readings().iter().all(has)
        };
        for input in inputs {
            let Behaviour::Returns(allowed) = source.behaviour(input.clone())? else { continue };
            let is_allowed = |result| {
                allowed.binary_search(result).is_ok() || allowed.iter().any(|own| covers(own, result))
            };
            if !matches!(target.behaviour(input)?, Behaviour::Returns(results) if results.iter().all(is_allowed))
            {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Counts a record, which must agree with `is_right` and have no counterexample at which the pair holds.
    fn judge(&self, record: &serde_json::Value, nans: Nans, is_right: bool, tally: &mut Tally) {
        let input = &record["counterexample"]["inputs"][0];
        let bits = input["bits"].as_str().map(|bits| u64::from_str_radix(&bits[2..], 16).unwrap());
        let shown = bits.map_or(Value::Poison, Value::Bits);
        if !is_right
            && record["verdict"] == "incorrect"
            && !input.is_null()
            && self.holds([shown], nans) == Some(true)
        {
            tally.disagree(format!("; a false counterexample: {input}\n{}", self.pair.text(0)));
        } else {
            tally.forbid(if is_right { "incorrect" } else { "correct" }, &self.pair, record);
        }
    }
}

/// Most faults show on round numbers and their predecessors, so those come first.
fn every_input() -> impl Iterator<Item = Value> {
    let numbers = (0..1 << 15).map(u16::reverse_bits).flat_map(|bits| [bits, !bits]);
    [Value::Poison].into_iter().chain(numbers.map(|bits| Value::Bits(bits.into())))
}

/// Each function against InstCombine's result and a mutant of that, the same in reverse, or a mutant of its own.
fn cases(count: usize) -> Vec<Case> {
    let mut random = Rng::with_seed(1);
    let sources: Vec<Function> = (0..count).map(|_| random_function(&mut random)).collect();
    let (keeping, flattening) = sources.split_at(count / 2);
    let optimized =
        |passes, sources: &[Function]| tools::optimized(passes, sources.iter().map(Function::to_string));
    let combined = [
        optimized("instcombine<no-verify-fixpoint>", keeping),
        optimized("simplifycfg,instcombine<no-verify-fixpoint>", flattening),
    ];
    let mut cases = Vec::new();
    for (source, combined) in sources.iter().zip(combined.concat()) {
        match parser::function(&combined, source.flushing).filter(|combined| combined != source) {
            Some(combined) => {
                cases.extend(Case::new(source, &combined));
                cases.extend(Case::new(source, &mutant(&combined, &mut random)));
                cases.extend(Case::new(&combined, source));
            }
            None => cases.extend(Case::new(source, &mutant(source, &mut random))),
        }
    }
    cases
}

/// Checks each case that comes with the reference's answer.
fn tally<'c>(cases: impl Iterator<Item = (&'c Case, bool)>, nans: Nans, option: &str) -> Tally {
    let (cases, mut tally): (Vec<_>, _) = (cases.collect(), Tally::default());
    let pairs: Vec<Pair> = cases.iter().map(|(case, _)| case.pair.clone()).collect();
    for ((case, is_right), record) in cases.into_iter().zip(tools::check(&pairs, &[option, "--timeout=2"])) {
        case.judge(&record, nans, is_right, &mut tally);
    }
    tally
}

#[test]
fn verdicts_agree_with_brute_force_whichever_rungs_are_used() {
    let cases = cases(10 * scale());
    println!("{} pairs, {} of them right", cases.len(), cases.iter().filter(|case| case.is_right).count());
    for word in [
        " br i1",
        " switch",
        " undef",
        " freeze",
        "llvm.assume",
        "noundef",
        "range(",
        "nofpclass",
        "denormal",
    ] {
        println!(
            "{} with {}",
            cases.iter().filter(|case| case.pair.text(0).contains(word)).count(),
            word.trim()
        );
    }
    let mut tallies = Vec::new();
    for (rungs, stride) in [("1,2,3,4,5", 1), ("1,3", 1), ("1", 1), ("2", 4), ("3", 4), ("4", 4), ("5", 8)] {
        let (option, sample) = (format!("--rungs={rungs}"), cases.iter().step_by(stride));
        tallies.push((tally(sample.map(|case| (case, case.is_right)), Nans::Exact, &option), option));
    }
    let leniently =
        |case: &Case| if case.is_right { Some(true) } else { case.holds(every_input(), Nans::Any) };
    let sample = cases.iter().step_by(4).filter_map(|case| Some((case, leniently(case)?)));
    tallies.push((tally(sample, Nans::Any, "--nan=any"), "--nan=any".to_owned()));
    // Each is concluded in a thread of its own, so that one disagreement does not cost the counts of a long run.
    std::thread::scope(|scope| {
        for (tally, option) in &tallies {
            let needed: &[&str] = if option.contains(',') { &["correct", "incorrect"] } else { &[] };
            scope.spawn(move || tally.conclude(&format!("IR against brute force, with {option}"), needed));
        }
    });
}
