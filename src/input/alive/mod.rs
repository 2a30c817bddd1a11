//! Alive's `.opt` files, in the dialect of the LifeJacket paper.
//!
//! An entry is parsed into a graph, typed, and written out as the text of a template, so that there is
//! one expander and one checker.

mod entries;
mod expression;
mod graph;
mod inference;
mod lexer;
mod lower;
mod opcode;
mod parser;
#[cfg(test)]
mod tests;

use super::template::{self, Allowance, Error, Fault, Instance, Lines, Template};
use entries::Entry;

/// Every entry of `text`, with its instances. A bad entry does not affect the others.
pub fn expand(text: &str) -> Vec<Result<Template, Error>> {
    let lines = Lines::new(text);
    let mut allowance = Allowance::default();
    let template = |entry: Entry| match instances(&entry, &mut allowance) {
        Ok(instances) => {
            Ok(Template { name: entry.name, line: lines.line(entry.offset), is_plain: false, instances })
        }
        Err(fault) => Err(lines.locate(fault, Some(entry.name))),
    };
    entries::split(text).into_iter().map(template).collect()
}

/// Each entry's name, and the offset at which its last line of code ends.
pub fn ends(text: &str) -> impl Iterator<Item = (String, usize)> {
    entries::split(text).into_iter().map(|entry| (entry.name, entry.end))
}

/// Whether a line starts with `=>`, which no line of IR does.
pub fn has_arrow(text: &str) -> bool {
    text.lines().any(|line| line.trim_start().starts_with("=>"))
}

fn instances(entry: &Entry, allowance: &mut Allowance) -> Result<Vec<Instance>, Fault> {
    let graph = parser::parse(entry)?;
    let typings = inference::infer(&graph)?;
    let mut instances = Vec::new();
    for (index, replacement) in graph.replacements.iter().enumerate() {
        for types in &typings {
            let lowered = lower::template(&graph, types, replacement)?;
            let template = template::expand_within(&lowered.text, allowance).remove(0);
            let template = template.map_err(|error| Fault::new(lowered.origin(error.line), error.message))?;
            for mut instance in template.instances {
                instance.origin.forget_lines();
                if index > 0 {
                    let separator = if instance.types.is_empty() { "" } else { ", " };
                    instance.types = format!("{}{separator}result={}", instance.types, replacement.name);
                }
                instances.push(instance);
            }
            template::check_instance_count(instances.len(), entry.offset)?;
        }
    }
    Ok(instances)
}
