//! Small edits to a function's text that keep it valid.

use std::sync::LazyLock;

use fastrand::Rng;
use regex::{Captures, Regex};

/// What to look for, and what may take its place.
const EDITS: [(&str, &[&str]); 19] = [
    (
        r"= (fadd|fsub|fmul|fdiv|fneg|select) (float|i1 \S+ float)",
        &["= $1 nnan $2", "= $1 ninf $2", "= $1 nsz $2"],
    ),
    (r"= phi float", &["= phi nnan float", "= phi ninf float", "= phi nsz float"]),
    (r"= (add|sub) i", &["= $1 nsw i", "= $1 nuw i"]),
    (r"= (fadd|fsub|fmul|fdiv) ", &["= fadd ", "= fsub ", "= fmul "]),
    (r"= (add|sub|xor) i", &["= add i", "= sub i", "= or disjoint i"]),
    (r"= sitofp ", &["= uitofp ", "= uitofp nneg "]),
    (r"= fcmp \w+ float", &["= fcmp olt float", "= fcmp ole float", "= fcmp ult float", "= fcmp oeq float"]),
    (r"= icmp \w+ i", &["= icmp sle i", "= icmp ult i", "= icmp ne i", "= icmp sgt i"]),
    (r"(= f\w+ float) (\S+), (\S+)\n", &["$1 $3, $2\n", "$1 $2, $2\n", "$1 $2, %y\n", "$1 %x, $3\n"]),
    (r"(i\d+ %\S+), \d+\n", &["$1, 0\n", "$1, 3\n", "$1, 12\n", "$1, 63\n"]),
    (r" -?\d\.\d+e\+00", &[" 0.0", " -0.0", " 1.0"]),
    (r"label (%\S+), label (%\S+)\n", &["label $2, label $1\n"]),
    (r"(select i1 \S+) (float \S+), (float \S+)\n", &["$1 $3, $2\n", "$1 $2, $2\n"]),
    (r"(%\S+)( = phi float .*\n  )(%\S+)( = phi float)", &["$3$2$1$4"]),
    (r"(phi float \[) \S+,", &["$1 %x,", "$1 %y,", "$1 0.0,"]),
    (r"(phi float \[ [^\]]+\], \[) \S+,", &["$1 %x,"]),
    (r"  (store float \S+ ptr %v.*|call void .*)\n", &["", "  $1\n  $1\n"]),
    (r"(  (?:store|call void) .*\n)(  (?:store|call void) .*\n)", &["$2$1"]),
    (r"(store float|%use\(float|ret float) %[\w.]+", &["$1 %x"]),
];

static PATTERNS: LazyLock<[Regex; EDITS.len()]> =
    LazyLock::new(|| EDITS.map(|(pattern, _)| Regex::new(pattern).unwrap()));

pub fn mutant(function: &str, random: &mut Rng) -> String {
    loop {
        let kind = random.usize(..EDITS.len());
        let places: Vec<Captures<'_>> = PATTERNS[kind].captures_iter(function).collect();
        let Some(place) = random.choice(places) else { continue };
        let mut mutant = function[..place.get_match().start()].to_owned();
        place.expand(random.choice(EDITS[kind].1).unwrap(), &mut mutant);
        mutant += &function[place.get_match().end()..];
        if mutant != function {
            return mutant;
        }
    }
}
