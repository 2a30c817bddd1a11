//! Runs one query in Z3, within a budget.

use std::cell::RefCell;

use z3::{Config, Context, Model, Params, SatResult, Solver, StatisticsValue, Tactic};

use crate::work::{Budget, Unit};

/// What setting up a query costs, and how many bytes of it are parsed for one unit. Z3 counts neither.
const SETUP: u64 = 15_000;
const BYTES_PER_UNIT: u64 = 4;

pub enum Answer<M> {
    Unsatisfiable,
    Satisfiable(M),
    /// The budget is spent, or Z3 gave up.
    Unknown,
}

impl<M> Answer<M> {
    /// As SMT-LIB spells it.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Unsatisfiable => "unsat",
            Self::Satisfiable(_) => "sat",
            Self::Unknown => "unknown",
        }
    }
}

thread_local! {
/// The context of the latest check that asked a query, with that check's number and Z3's count so far.
static CONTEXT: RefCell<Option<(u64, Context, u64)>> = const { RefCell::new(None) };
}

/// Each check gets a context of its own. In a shared one Z3's course would depend on the checks before, and so on how
/// the pairs were dealt out among the workers.
fn context(check: u64) -> (Context, u64) {
    if CONTEXT
        .with_borrow_mut(|latest| latest.take_if(|(owner, ..)| *owner != check).is_some() || latest.is_none())
    {
        // A context has tables of several megabytes. Once glibc has freed a block this large, it keeps such blocks for the
        // next context, and does not map and clear them anew.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
        z3::with_z3_config(&Config::new(), || CONTEXT.set(Some((check, Context::thread_local(), 0))));
    }
    CONTEXT.take().map(|(_, context, count)| (context, count)).expect("there is one by now")
}

/// Applies the tactics in turn to the declarations and assertions in `text`.
pub fn check<M: Send + Sync>(
    text: &str,
    tactics: &[&str],
    budget: &Budget,
    read: impl FnOnce(&Model) -> Option<M> + Send + Sync,
) -> Answer<M> {
    if budget.is_spent() {
        return Answer::Unknown;
    }
    // Zero means no limit, and the greatest timeout too.
    let rlimit = budget.left().map_or(0, |left| u32::try_from(left.count(Unit::Rlimit).max(1)).unwrap_or(0));
    let timeout = u32::try_from(budget.time_left().as_millis() + 1).unwrap_or(u32::MAX);
    let (context, before) = context(budget.check());
    let (answer, total) = z3::with_z3_context(&context, || {
        let tactic = tactics.iter().map(|step| Tactic::new(step)).reduce(|all, step| all.and_then(&step));
        let (solver, mut parameters) = (tactic.expect("there is a tactic").solver(), Params::new());
        parameters.set_u32("rlimit", rlimit);
        parameters.set_u32("timeout", timeout);
        solver.set_params(&parameters);
        load(&solver, text);
        let result = solver.check();
        let count = match solver.get_statistics().value("rlimit count") {
            Some(StatisticsValue::UInt(count)) => count.into(),
            Some(StatisticsValue::Double(count)) => count as u64,
            None => 0,
        };
        let model = || solver.get_model().and_then(|model| read(&model));
        let answer = match result {
            SatResult::Unsat => Answer::Unsatisfiable,
            SatResult::Unknown => Answer::Unknown,
            SatResult::Sat => model().map_or(Answer::Unknown, Answer::Satisfiable),
        };
        (answer, count)
    });
    CONTEXT.set(Some((budget.check(), context, total)));
    let count = total.saturating_sub(before);
    Unit::Rlimit.spend(count + SETUP + text.len() as u64 / BYTES_PER_UNIT);
    tracing::trace!("Z3 says {} to {} bytes, after {count} rlimit", answer.word(), text.len());
    answer
}

/// Gives the solver the whole of `text`. The bindings drop Z3's parse errors, and what is left of a script would get
/// an answer of its own. So the assertions that arrive are counted, with one more that marks the end.
///
/// # Panics
///
/// If Z3 cannot parse the script, which is a defect of whatever wrote it.
fn load(solver: &Solver, text: &str) {
    solver.from_string(format!("{text}\n(assert true)"));
    let (written, read) = (text.matches("(assert").count() + 1, solver.get_assertions().len());
    assert!(read == written, "Z3 cannot parse a query: it read {read} of its {written} assertions");
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;
    use std::time::Duration;

    use super::*;

    fn answer(text: &str) -> &'static str {
        check(text, &["simplify", "sat"], &Budget::new(Duration::MAX), |_| Some(())).word()
    }

    #[test]
    fn only_a_script_that_is_parsed_whole_gets_an_answer() {
        assert_eq!(answer("(declare-const p Bool)(assert (and p p))(assert p)"), "sat");
        assert_eq!(answer("(assert false)(assert true)"), "unsat");
        for broken in
            ["(assert undeclared)", "(assert false)(assert (not", "(declare-const p Boole)", "(exit)"]
        {
            let complaint = catch_unwind(|| answer(broken)).unwrap_err();
            assert!(complaint.downcast_ref::<String>().unwrap().starts_with("Z3 cannot parse"), "{broken}");
        }
    }
}
