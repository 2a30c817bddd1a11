//! The correctly rounded values of libm, as MPFR computes them.
//!
//! The current Rust bindings need a later GMP than Debian 12 has, so a small C program asks it.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use dashu_int::IBig;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::refine::libm::Call;
use crate::term::{Dyadic, Format, Rounding, Term};

/// In the order of the program's answers.
const ROUNDINGS: [Rounding; 3] = [Rounding::NearestEven, Rounding::Down, Rounding::Up];

struct Program {
    process: Child,
    answers: FxHashMap<String, String>,
}

impl Program {
    fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (source, binary) = (folder.path().join("mpfr.c"), folder.path().join("mpfr"));
        std::fs::write(&source, include_str!("mpfr.c")).unwrap();
        let status = Command::new("cc").arg(source).arg("-o").arg(&binary).args(["-lmpfr", "-lgmp"]).status();
        assert!(
            status.is_ok_and(|it| it.success()),
            "this needs cc and libmpfr-dev, which `./x test` installs"
        );
        let process = Command::new(binary).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { process, answers: FxHashMap::default() }
    }

    fn ask(&mut self, question: String) -> &str {
        self.answers.entry(question).or_insert_with_key(|question| {
            let mut answer = String::new();
            self.process.stdin.as_mut().unwrap().write_all(question.as_bytes()).unwrap();
            BufReader::new(self.process.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
            assert!(!answer.is_empty(), "MPFR has no answer to {question}");
            answer
        })
    }
}

impl Drop for Program {
    /// Waiting closes its input, which ends it.
    fn drop(&mut self) {
        self.process.wait().ok();
    }
}

thread_local! {
    static PROGRAM: RefCell<Program> = RefCell::new(Program::start());
}

fn written(term: Term<'_>) -> String {
    if !term.is_float() {
        return term.signed_value().unwrap().to_string();
    }
    let (format, bits) = (term.format(), term.small_value().unwrap());
    let sign = if format.is_negative(bits) { "-" } else { "" };
    match Dyadic::of_float(format, format.magnitude(bits)) {
        Some(Dyadic { significand, exponent }) => format!("{sign}0x{significand:x}p{exponent}"),
        None if format.is_nan(bits) => "nan".to_owned(),
        None => format!("{sign}inf"),
    }
}

fn read(text: &str, format: Format) -> u128 {
    let magnitude = match text.split(':').collect_vec()[1..] {
        ["nan"] => return format.nan(),
        ["inf"] => format.infinity(),
        ["0", _] => 0,
        [significand, exponent] => {
            let significand: IBig = significand.trim_start_matches('-').parse().unwrap();
            Dyadic { significand, exponent: exponent.parse().unwrap() }.exactly(format).unwrap()
        }
        _ => panic!("{text} is no number"),
    };
    format.with_sign(magnitude, text.starts_with('-'))
}

/// The value of a call on constants.
pub fn rounded<'t>(call: &Call<'t>, rounding: Rounding) -> Term<'t> {
    let (format, [x, y]) = (call.x.format(), [call.x, call.y].map(written));
    // MPFR's significands lie between a half and one.
    let (least, greatest) = (format.least_exponent() + 1, format.max_exponent() + 1);
    let question = format!("{} {} {least} {greatest} {x} {y}\n", call.function.name(), format.precision());
    let position = ROUNDINGS.iter().position(|&it| it == rounding).unwrap();
    let bits = PROGRAM.with_borrow_mut(|it| read(it.ask(question).split(' ').nth(position).unwrap(), format));
    call.x.terms().float(format, bits)
}
