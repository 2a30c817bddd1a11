//! The ladder against brute force, on random pairs of terms over the eight-bit formats.
//!
//! Brute force tries every input and every choice with the evaluator's operations alone. It knows no rule,
//! lemma, witness or solver, and it does not read the obligation that the ladder is given.

mod brute_force;
mod pair;

use std::collections::BTreeMap;
use std::time::Duration;

use fastrand::Rng;

use super::{Decision, Options, Rung, libm};
use crate::ir::{Type, Unit};
use crate::llvm::Module;
use crate::refine::Obligation;
use crate::semantics::{self, Environment, Lane, Reading, Side, World};
use crate::term::Assignment;
use crate::term::sample::scale;
use crate::term::{Sort, Terms};
use crate::work::Budget;
use pair::{Pair, Program};

/// A function that does nothing, whose world and behaviour a pair of terms fills in.
fn blank() -> Unit {
    let module = Module::parse(b"define void @blank() { ret void }").expect("it parses");
    module.lift("blank").expect("the module defines it")
}

/// Proved, refuted at a point, or neither.
fn decide<'t>(
    terms: &'t Terms,
    blank: &Unit,
    pair: &Pair<'t>,
    rungs: &[Rung],
) -> Option<Result<(), Assignment>> {
    let world = || World::new(terms, &blank.function, Reading::default(), Environment::default()).unwrap();
    let (empty, mut world, never) = (world(), world(), terms.boolean(false));
    for &(sort, bits) in &pair.inputs {
        // No type has an eight-bit format, so the input is made as an integer.
        let mut input = empty.input(&Type::Int(sort.width())).unwrap().remove(0);
        (input.sort, input.bits, input.poison) = (sort, bits, never);
        world.arguments.push(vec![input]);
    }
    let behaviour = |program: &Program<'t>, side| {
        let mut behaviour = semantics::encode(&empty, blank, side).unwrap();
        behaviour.result = vec![Lane::new(program.value).poisoned(program.poison)];
        behaviour.result_again = behaviour.result.clone();
        behaviour.choices = program.choices.clone();
        behaviour
    };
    let (source, target) = (behaviour(&pair.source, Side::Source), behaviour(&pair.target, Side::Target));
    let options = Options { rungs: rungs.to_vec(), timeout: Duration::from_secs(2), ..Options::default() };
    let obligation = Obligation::refinement(&world, &source, &target);
    match libm::settle(&obligation, None, &options, &Budget::new(options.timeout)) {
        Decision::Proved(theorem) => theorem.proves(&obligation).then_some(Ok(())),
        Decision::Refuted(point, _) => Some(Err(point)),
        Decision::Open(_) => None,
    }
}

/// Judges `count` pairs, each with a seed of its own, and gives how many had each result.
fn judge(rungs: &[Rung], count: usize) -> BTreeMap<&'static str, usize> {
    let (blank, mut tally, mut wrong) = (blank(), BTreeMap::new(), Vec::new());
    let first = rungs.iter().map(|&rung| 1 << (40 + rung as u64)).sum::<u64>();
    for seed in (first..).take(count * scale()) {
        let terms = Terms::new();
        let pair = Pair::random(&terms, &mut Rng::with_seed(seed));
        let fails = brute_force::failures(&pair);
        let result = match (decide(&terms, &blank, &pair, rungs), fails.contains(&true)) {
            (Some(Ok(())), false) => Ok("proved"),
            (Some(Ok(())), true) => Err("a false proof"),
            (Some(Err(point)), _) if fails[brute_force::row(&pair, &point)] => Ok("refuted"),
            (Some(Err(_)), _) => Err("a false counterexample"),
            (None, false) => Ok("right but open"),
            (None, true) => Ok("wrong but open"),
        };
        *tally.entry(result.unwrap_or("disagreements")).or_default() += 1;
        if let Err(fault) = result {
            let sorts: Vec<Sort> = pair.inputs.iter().map(|&(sort, _)| sort).collect();
            let row = fails.iter().position(|&fails| fails);
            wrong.push(format!("{fault}, seed {seed}, inputs {sorts:?}, first failure {row:x?}\n{pair}"));
        }
    }
    println!("terms against brute force, with {rungs:?}: {tally:?}");
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
    tally
}

fn proves_and_refutes(rungs: &[Rung], count: usize) {
    let tally = judge(rungs, count);
    assert!(tally.contains_key("proved") && tally.contains_key("refuted"));
}

#[test]
fn the_whole_ladder_agrees_with_brute_force() {
    proves_and_refutes(&Rung::ALL, 200);
}

#[test]
fn with_the_search_off_the_shortcuts_agree_with_brute_force() {
    proves_and_refutes(&[Rung::Simplify, Rung::Abstract], 40);
}

#[test]
fn simplification_alone_proves_nothing_false() {
    assert!(judge(&[Rung::Simplify], 150).contains_key("proved"));
}

#[test]
fn the_search_alone_refutes_nothing_true() {
    assert!(judge(&[Rung::Search], 10).contains_key("refuted"));
}

#[test]
fn abstraction_alone_agrees_with_brute_force() {
    proves_and_refutes(&[Rung::Abstract], 15);
}

#[test]
fn enumeration_alone_agrees_with_brute_force() {
    proves_and_refutes(&[Rung::Enumerate], 20);
}

#[test]
fn bit_blasting_alone_agrees_with_brute_force() {
    proves_and_refutes(&[Rung::BitBlast], 10);
}
