//! Sorts formulas into groups that can be solved apart.

use rustc_hash::FxHashMap;

use super::{Term, reachable};

/// Groups the formulas that are connected by `shared` variables or by an equal `label`. Gives their positions.
pub fn connected<'t>(
    formulas: &[(Term<'t>, Option<usize>)],
    shared: &dyn Fn(Term<'t>) -> bool,
) -> Vec<Vec<usize>> {
    fn root(parents: &mut [usize], mut class: usize) -> usize {
        while parents[class] != class {
            parents[class] = parents[parents[class]];
            class = parents[class];
        }
        class
    }
    let mut parents: Vec<usize> = (0..formulas.len()).collect();
    let join = |parents: &mut Vec<usize>, a: usize, b: usize| {
        let (a, b) = (root(parents, a), root(parents, b));
        parents[a.max(b)] = a.min(b);
        a.min(b)
    };
    let mut classes: FxHashMap<Term<'t>, usize> = FxHashMap::default();
    for term in reachable(formulas.iter().map(|&(formula, _)| formula)) {
        let inherited = term
            .operands()
            .iter()
            .filter_map(|operand| classes.get(operand).copied())
            .reduce(|a, b| join(&mut parents, a, b));
        if term.is_variable() && shared(term) {
            classes.insert(term, parents.len());
            parents.push(parents.len());
        } else if let Some(class) = inherited {
            classes.insert(term, class);
        }
    }
    let mut labelled: FxHashMap<usize, usize> = FxHashMap::default();
    for (position, (formula, label)) in formulas.iter().enumerate() {
        let same_label = label.map(|label| *labelled.entry(label).or_insert(position));
        for other in classes.get(formula).copied().into_iter().chain(same_label) {
            join(&mut parents, position, other);
        }
    }
    let mut groups: Vec<Vec<usize>> = vec![Vec::new(); formulas.len()];
    (0..formulas.len()).for_each(|position| groups[root(&mut parents, position)].push(position));
    groups.retain(|group| !group.is_empty());
    groups
}
