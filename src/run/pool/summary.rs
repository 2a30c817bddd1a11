//! Makes what is said of one instance true of its whole template.

use itertools::Itertools;

use crate::report::{Instance, NOTHING, Outcome};
use crate::verdict::Verdict;

/// `outcome` is that of the first of the worst instances. What does not go for the others too names it.
pub fn generalize(mut outcome: Outcome, instances: &[Instance]) -> Outcome {
    let checked = instances.iter().filter(|instance| !instance.outcome.vacuous).collect_vec();
    let peers = checked.iter().filter(|instance| instance.outcome.verdict == outcome.verdict).collect_vec();
    let Some(first) = peers.first().filter(|_| checked.len() > 1) else { return outcome };
    let only_here = |sentence: &String| format!("for {}: {sentence}", first.types);

    // No repair harms an instance that holds, so one that mends every failure mends the template.
    let is_decided = |instance: &&Instance| {
        instance.outcome.verdict == Verdict::Incorrect || instance.outcome.verdict >= Verdict::Relaxed
    };
    let mends_all = |repair: &&String| {
        checked.iter().all(is_decided) && peers.iter().all(|peer| peer.outcome.repairs.contains(repair))
    };
    let general = outcome.repairs.iter().filter(mends_all).cloned().collect_vec();
    outcome.repairs =
        if general.is_empty() { outcome.repairs.iter().map(only_here).collect() } else { general };

    if outcome.verdict >= Verdict::Relaxed {
        for warning in &mut outcome.warnings {
            if !peers.iter().all(|peer| peer.outcome.warnings.contains(warning)) {
                *warning = only_here(warning);
            }
        }
        let union = |list: fn(&Outcome) -> &Vec<String>| {
            checked.iter().flat_map(|instance| list(&instance.outcome)).unique().cloned().collect_vec()
        };
        (outcome.assumes, outcome.rests_on) = (union(|each| &each.assumes), union(|each| &each.rests_on));
        if outcome.rests_on.len() > 1 || !outcome.assumes.is_empty() {
            outcome.rests_on.retain(|ground| ground != NOTHING);
        }
    }
    outcome
}
