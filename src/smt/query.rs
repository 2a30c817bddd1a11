//! Runs one query in Z3, within a budget.

use z3::{Config, Model, Params, SatResult, StatisticsValue, Tactic};

use crate::work::{Budget, Unit};

/// What setting up a query costs, and how many bytes of it are parsed for one unit. Z3 counts neither.
const SETUP: u64 = 20_000;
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

/// Applies the tactics in turn to the declarations and assertions in `text`.
///
/// Each query gets a context of its own. In a shared one Z3's course would depend on the queries before, and so on
/// how the pairs were dealt out among the workers.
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
    let (answer, count) = z3::with_z3_config(&Config::new(), || {
        let tactic = tactics.iter().map(|step| Tactic::new(step)).reduce(|all, step| all.and_then(&step));
        let (solver, mut parameters) = (tactic.expect("there is a tactic").solver(), Params::new());
        parameters.set_u32("rlimit", rlimit);
        parameters.set_u32("timeout", timeout);
        solver.set_params(&parameters);
        solver.from_string(text);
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
    Unit::Rlimit.spend(count + SETUP + text.len() as u64 / BYTES_PER_UNIT);
    tracing::trace!("Z3 says {} to {} bytes, after {count} rlimit", answer.word(), text.len());
    answer
}
