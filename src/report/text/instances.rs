//! A template's instances, of which there may be hundreds, in a few lines.

use itertools::Itertools;

use super::section::Section;
use crate::report::{Instance, printable};
use crate::verdict::Verdict;

/// The most lines that the instances of one verdict take.
const MOST_LINES: usize = 6;

pub(super) fn smallest_failing(instances: &[Instance]) -> Option<String> {
    let instance = instances.iter().find(|instance| instance.outcome.verdict == Verdict::Incorrect)?;
    let types = printable(&instance.types);
    (!types.is_empty()).then(|| format!("{types} (the smallest instance that fails)"))
}

/// The instances by verdict, with the vacuous ones last.
pub(super) fn sections(instances: &[Instance]) -> Vec<Section> {
    if instances.iter().all(|instance| instance.types.is_empty()) {
        return Vec::new();
    }
    let (vacuous, checked): (Vec<_>, Vec<_>) = instances.iter().partition(|each| each.outcome.vacuous);
    let by_verdict = Verdict::ALL.into_iter().filter_map(|verdict| {
        let label = match verdict {
            Verdict::Incorrect => "fails",
            Verdict::Correct => "holds",
            other => other.name(),
        };
        let group = checked.iter().copied().filter(|each| each.outcome.verdict == verdict).collect_vec();
        Section::new(label, describe(&group, instances.len(), ""))
    });
    let skipped =
        Section::new("skipped", describe(&vacuous, instances.len(), " (no input meets the precondition)"));
    by_verdict.chain(skipped).collect()
}

fn describe(group: &[&Instance], total: usize, remark: &str) -> Vec<String> {
    if group.is_empty() {
        return Vec::new();
    }
    let count = format!("{} of {total}{remark}:", group.len());
    let products = factor(group.iter().map(|instance| Product::of(&instance.types)).collect());
    if let [only] = &products[..] {
        return vec![format!("{count} {}", only.text())];
    }
    let mut lines = vec![count];
    lines.extend(products.iter().take(MOST_LINES).map(|product| format!("  {}", product.text())));
    if products.len() > MOST_LINES {
        let rest: usize = products[MOST_LINES..].iter().map(Product::size).sum();
        lines.push(format!("  and {rest} more, which `--format json` lists"));
    }
    lines
}

/// Every combination of some values for each variable: `T=half|float, cc=olt|ole` is four instances.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Product<'a>(Vec<Factor<'a>>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Factor<'a> {
    /// With its `=`.
    variable: &'a str,
    values: Vec<&'a str>,
}

impl<'a> Product<'a> {
    fn of(types: &'a str) -> Self {
        let factors = types.split(", ").map(|part| {
            let (variable, value) = part.split_at(part.find('=').map_or(0, |at| at + 1));
            Factor { variable, values: vec![value] }
        });
        Self(factors.collect())
    }

    fn size(&self) -> usize {
        self.0.iter().map(|factor| factor.values.len()).product()
    }

    fn text(&self) -> String {
        printable(
            &self.0.iter().map(|factor| factor.variable.to_owned() + &factor.values.join("|")).join(", "),
        )
    }
}

/// Joins products that differ in one variable only, which neither adds an instance nor drops one.
fn factor(mut products: Vec<Product>) -> Vec<Product> {
    let variables = products.iter().map(|product| product.0.len()).min().unwrap_or(0);
    for varying in (0..variables).rev() {
        let mut joined: Vec<Product> = Vec::new();
        let mut places = std::collections::HashMap::new();
        for mut product in products {
            let values = std::mem::take(&mut product.0[varying].values);
            let place = *places.entry(product.clone()).or_insert(joined.len());
            if place == joined.len() {
                joined.push(product);
            }
            joined[place].0[varying].values.extend(values);
        }
        products = joined;
    }
    products
}
