//! Convergent calls that write nothing.
//!
//! The result of one depends on the arguments of every thread, and a run shows those of one thread only. So equal
//! arguments on one run do not make two calls equal. Each call of the source is a *round* with a number of its own,
//! which its result depends on. A call of the target takes part in one of those rounds if it has the same arguments
//! on all runs, and so in all threads. Which round that is, is a guess, and the equality is an obligation.

use std::cell::RefCell;

use super::memory::Oracle;
use super::{Path, Scope, Side};
use crate::term::{Assignment, Bits, Term, variables};
use crate::verdict::Reason;

/// How many other threads are tried, to tell two rounds apart.
const SAMPLES: u64 = 8;

#[derive(Clone)]
pub struct Round<'t> {
    pub callee: String,
    /// The instruction that makes the call.
    pub subject: &'t str,
    /// All that one thread gives to the call.
    pub key: Term<'t>,
    /// Whether a thread gets to the call with no undefined behaviour, and gives it no poison.
    pub is_regular: Term<'t>,
}

impl<'t> Round<'t> {
    /// Whether a thread is found that gives the two calls different arguments.
    fn is_told_from(&self, other: &Self, oracle: &Oracle<'t>) -> bool {
        let differ = self.is_regular & other.is_regular & !self.key.same(other.key);
        if oracle.depends_on_source_choice(self.key) || oracle.depends_on_source_choice(other.key) {
            return false;
        }
        let mut inputs = variables(differ);
        inputs.retain(|input| !input.is_unusual());
        (0..SAMPLES).any(|seed| {
            let (mut thread, mut random) = (Assignment::default(), fastrand::Rng::with_seed(seed));
            for &input in inputs.iter().filter(|_| seed > 0) {
                let bits = Bits::from(random.u128(..)) & crate::term::all_ones(input.width());
                thread.set(input, bits);
            }
            thread.holds(differ)
        })
    }
}

#[derive(Default)]
pub struct Convergence<'t> {
    /// Each with whether a call of the target takes part in it.
    rounds: RefCell<Vec<(Round<'t>, bool)>>,
}

impl<'t> Convergence<'t> {
    pub fn clear(&self) {
        self.rounds.borrow_mut().clear();
    }

    /// Whether a call of a function has been convergent.
    pub fn knows(&self, callee: &str) -> bool {
        self.rounds.borrow().iter().any(|(round, _)| round.callee == callee)
    }

    /// The number of the round that a call takes part in.
    pub fn join(&self, call: Round<'t>, side: Side, oracle: &Oracle<'t>, path: &mut Path<'t>) -> usize {
        let mut rounds = self.rounds.borrow_mut();
        let alike = rounds.iter().enumerate().filter(|(_, (round, _))| {
            round.callee == call.callee
                && round.key.width() == call.key.width()
                && !round.is_told_from(&call, oracle)
        });
        let likeliest = alike.clone().min_by_key(|(_, (round, is_joined))| {
            (round.key != call.key, round.subject != call.subject, *is_joined)
        });
        let message = format!("it depends on what other threads give to @{}", call.callee);
        let joined = likeliest.filter(|(_, (round, _))| side == Side::Target || round.key == call.key);
        let Some((number, (round, _))) = joined else {
            let may_be_one = call.key.terms().any(alike.map(|(_, (round, _))| round.key.same(call.key)));
            path.overapproximate_if(may_be_one, Scope::Call, Reason::Call, message);
            rounds.push((call, side == Side::Target));
            return rounds.len() - 1;
        };
        path.rule_out(!round.key.same(call.key), Reason::Call, message);
        rounds[number].1 |= side == Side::Target;
        number
    }
}
