//! Puts the verdict on one pair and the advice on it together.

use std::time::Duration;

use crate::advice::{self, Advice, Question, Subject};
use crate::ir::Unit;
use crate::refine;
use crate::report::Outcome;
use crate::strategy::{self, Options, Vacuity, schedule};
use crate::verdict::Verdict;
use crate::work::Budget;

/// Checks a pair, with the advice that the options ask for.
pub fn check(source: &Unit, target: &Unit, options: &Options) -> Outcome {
    answer(Question::Verdict, source, target, options, |_, _| {})
}

/// Advice may overrun the time limit, as any proof may, so the verdict is first handed to `secure`, with the time that
/// is left.
pub fn answer(
    question: Question,
    source: &Unit,
    target: &Unit,
    options: &Options,
    secure: impl FnOnce(&Outcome, Duration),
) -> Outcome {
    let budget = &Budget::new(options.timeout);
    let logged = &budget.keeping_queries(options.keep_queries);
    let answer = strategy::check(source, target, options, logged);
    if answer.subject().is_some_and(|subject| subject != refine::Subject::of(source, target)) {
        return Outcome::error("the evidence is about another pair");
    }
    let mut outcome = Outcome::from(answer);
    if options.detect_vacuous && outcome.verdict == Verdict::Correct {
        let is_vacuous = |budget: &Budget| strategy::is_vacuous(source, Vacuity::Undefined, options, budget);
        outcome.vacuous = schedule::PRECONDITION.run(logged, is_vacuous);
    }
    outcome.warnings = advice::warnings(source, target, &outcome, options, budget);
    outcome.queries = logged.take_queries();

    let wants_flags =
        question == Question::Flags && !matches!(outcome.verdict, Verdict::Error | Verdict::Unsupported);
    if wants_flags || advice::has_more_to_say(&outcome, options) {
        secure(&outcome, budget.time_left());
        let pair = Subject::new(String::new(), source.clone(), target.clone());
        Advice { repairs: outcome.repairs, rests_on: outcome.rests_on } =
            advice::elaborate(&pair, &outcome, options, budget);
        outcome.flags = wants_flags.then(|| Box::new(advice::flags(&[pair], options, budget)));
    }
    if budget.is_timed_out() {
        outcome.time_out();
    }
    outcome
}
