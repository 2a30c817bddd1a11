//! What comes out `relaxed` must agree on ordinary inputs, as the CPU's doubles compute it.
//!
//! Expressions are words in prefix order.

use std::fmt::Write;
use std::time::Duration;

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use crate::llvm::Module;
use crate::run::check;
use crate::strategy::Options;
use crate::term::sample::scale;
use crate::verdict::Verdict;

/// The words, by their number of operands.
const WORDS: [&str; 3] =
    ["x y x y 1.0 2.0 -1.0 0.5 3.0", "fneg fabs sqrt exp log sin cos", "fadd fsub fmul fdiv"];
const INPUTS: [f64; 8] = [-2.75, -1.0, -0.375, 0.0, 0.625, 1.0, 2.0, 3.25];

/// Each is used in both directions. Many hold only where their operands are positive, or not zero.
const LAWS: [(&str, &str); 16] = [
    ("fadd fadd A B C", "fadd A fadd B C"),
    ("fmul A fadd B C", "fadd fmul A B fmul A C"),
    ("fdiv fdiv A B C", "fdiv A fmul B C"),
    ("fdiv A fdiv B C", "fdiv fmul A C B"),
    ("fdiv fmul A B B", "A"),
    ("fmul sqrt A sqrt B", "sqrt fmul A B"),
    ("sqrt fmul A A", "A"),
    ("sqrt fmul fmul A A B", "fmul fabs A sqrt B"),
    ("fdiv A sqrt A", "sqrt A"),
    ("exp log A", "A"),
    ("fmul exp A exp B", "exp fadd A B"),
    ("log fmul A B", "fadd log A log B"),
    ("log fmul A A", "fmul 2.0 log A"),
    ("pow pow A 2.0 0.5", "A"),
    ("fmul pow A 1.5 pow A 0.5", "fmul A A"),
    ("fmul sin A sin A", "fsub 1.0 fmul cos A cos A"),
];

type Words<'w> = std::str::Split<'w, char>;

fn arity(word: &str) -> usize {
    if word == "pow" {
        2
    } else {
        WORDS.iter().position(|words| words.split(' ').contains(word)).unwrap_or(0)
    }
}

fn word(arity: usize, random: &mut Rng) -> &'static str {
    random.choice(WORDS[arity].split(' ').collect_vec()).expect("there are words")
}

fn expression(depth: usize, random: &mut Rng) -> String {
    let arity = if depth == 0 { 0 } else { random.usize(..3) };
    [word(arity, random).to_owned()]
        .into_iter()
        .chain((0..arity).map(|_| expression(depth - 1, random)))
        .join(" ")
}

/// The two sides of a law, in one context and on the same operands. Every third target has one word changed.
fn random_pair(random: &mut Rng) -> [String; 2] {
    let mut sides: [&str; 2] = LAWS[random.usize(..LAWS.len())].into();
    random.shuffle(&mut sides);
    let context = format!("{} # {}", word(2, random), word(0, random));
    let [a, b, c] = [2, 1, 0].map(|depth| expression(depth, random));
    let [source, target] =
        sides.map(|side| context.replace('#', side).replace('A', &a).replace('B', &b).replace('C', &c));
    let mut words = target.split(' ').collect_vec();
    if let Some(changed) = random.choice(0..3 * words.len()).and_then(|position| words.get_mut(position)) {
        *changed = word(arity(changed), random);
    }
    [source, words.join(" ")]
}

/// Appends the instructions of an expression, and gives its operand.
fn emit(words: &mut Words<'_>, body: &mut String) -> String {
    let word = words.next().expect("the expression is whole");
    let operands = (0..arity(word)).map(|_| emit(words, body)).collect_vec();
    let operation = match word {
        "x" | "y" => return format!("%{word}"),
        _ if operands.is_empty() => return word.to_owned(),
        "fneg" | "fadd" | "fsub" | "fmul" | "fdiv" => format!("{word} fast double {}", operands.join(", ")),
        _ => format!("call fast double @llvm.{word}(double {})", operands.join(", double ")),
    };
    let name = format!("%v{}", body.len());
    writeln!(body, "{name} = {operation}").expect("a string grows");
    name
}

fn verdict(pair: &[String; 2]) -> Verdict {
    let [source, target] = pair.each_ref().map(|expression| {
        let mut body = String::new();
        let result = emit(&mut expression.split(' '), &mut body);
        let text = format!("define double @f(double %x, double %y) {{\n{body}ret double {result}\n}}");
        Module::parse(text.as_bytes()).expect("the text is valid").lift("f").expect("it defines @f")
    });
    let options = Options { timeout: Duration::from_secs(2), suggest: false, ..Options::default() };
    check(&source, &target, &options).verdict
}

/// Records every value on the way to the result, which is the last.
fn evaluate(words: &mut Words<'_>, [x, y]: [f64; 2], values: &mut Vec<f64>) -> f64 {
    let word = words.next().expect("the expression is whole");
    let operands = (0..arity(word)).map(|_| evaluate(words, [x, y], values)).collect_vec();
    let value = match (word, &operands[..]) {
        ("x", _) => x,
        ("y", _) => y,
        ("fneg", &[a]) => -a,
        ("fabs", &[a]) => a.abs(),
        ("sqrt", &[a]) => a.sqrt(),
        ("exp", &[a]) => a.exp(),
        ("log", &[a]) => a.ln(),
        ("sin", &[a]) => a.sin(),
        ("cos", &[a]) => a.cos(),
        ("fadd", &[a, b]) => a + b,
        ("fsub", &[a, b]) => a - b,
        ("fmul", &[a, b]) => a * b,
        ("fdiv", &[a, b]) => a / b,
        ("pow", &[a, b]) => a.powf(b),
        _ => word.parse().expect("it is a number"),
    };
    values.push(value);
    value
}

/// It does not count where the source is poison, or where a rounding error could grow large.
fn differs_at(pair: &[String; 2], inputs: [f64; 2]) -> bool {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    let source = evaluate(&mut pair[0].split(' '), inputs, &mut before);
    let target = evaluate(&mut pair[1].split(' '), inputs, &mut after);
    let is_extreme = |value: &f64| value.is_finite() && *value != 0.0 && !(1e-4..1e4).contains(&value.abs());
    let is_finite = |values: &[f64]| values.iter().all(|value| value.is_finite());
    is_finite(&before)
        && !before.iter().chain(&after).any(is_extreme)
        && (!is_finite(&after) || (source - target).abs() > 1e-5)
}

#[test]
fn no_pair_that_differs_on_an_ordinary_input_is_relaxed() {
    let mut random = Rng::with_seed(3);
    let outcomes = (0..20 * scale()).map(|_| {
        let pair = random_pair(&mut random);
        let (verdict, differs) =
            (verdict(&pair), iproduct!(INPUTS, INPUTS).any(|(x, y)| differs_at(&pair, [x, y])));
        assert!(!differs || verdict < Verdict::Relaxed, "{verdict:?}: {pair:?}");
        (differs, verdict)
    });
    let counts = outcomes.sorted().dedup_with_count().collect_vec();
    println!("pairs, whether they differ, and their verdict: {counts:?}");
    for needed in [(false, Verdict::Relaxed), (true, Verdict::Incorrect)] {
        assert!(counts.iter().any(|(_, outcome)| *outcome == needed), "none is {needed:?}");
    }
}
