//! The edits that may make a pair smaller. Most give invalid IR for some pairs, which the caller finds out by parsing.

use std::sync::LazyLock;

use itertools::Itertools;
use regex::Regex;

use crate::input::items::{self, Index, Item, Kind, Signature};
use crate::ir::Instruction;
use crate::llvm::Module;

const FLAGS: [&str; 14] = [
    "fast", "reassoc", "nnan", "ninf", "nsz", "arcp", "contract", "afn", "nsw", "nuw", "exact", "disjoint",
    "nneg", "samesign",
];

static VECTOR_SYNTAX: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"<\d+ x (\w+)>|splat \(\w+ ([^()]*)\)|(\.)v\d+").expect("the pattern is valid")
});

/// Whether an edit can make a correct rewrite wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Risk {
    /// Whatever fails after it failed before.
    None,
    /// It may remove a fact that the rewrite relies on, and so bring in a failure of its own.
    NewFailure,
}

pub struct Edit {
    pub text: String,
    pub risk: Risk,
}

/// A pair as lines of text, with the rest of its module.
#[derive(Clone)]
struct Pair<'t> {
    others: Vec<Item<'t>>,
    /// Each from its header to its closing brace.
    sides: [Vec<String>; 2],
}

/// One step. But for `RemoveUnused`, it changes both sides alike.
enum Change {
    Scalarize,
    ForgetTarget,
    /// The functions' own attribute groups.
    DropAttributes,
    Remove {
        line: String,
    },
    MakeParameter {
        line: String,
        parameter: String,
    },
    Bypass {
        line: String,
        operand: String,
    },
    RemoveUnused {
        side: usize,
        index: usize,
    },
    DropFlag(&'static str),
    RemoveUnusedParameters,
}

/// The candidates, those that gain the most first. Each is built only when it is asked for.
pub fn of(module: &Module) -> impl Iterator<Item = Edit> {
    let pair = Pair::new(module.text());
    let changes =
        changes(&pair, &module.lift("src").map(|unit| unit.function.instructions).unwrap_or_default());
    let unedited = pair.text();
    let edit = move |change: Change| {
        let is_exact = matches!(change, Change::Scalarize | Change::RemoveUnusedParameters);
        Edit {
            text: pair.clone().after(change).text(),
            risk: if is_exact { Risk::None } else { Risk::NewFailure },
        }
    };
    changes.into_iter().map(edit).filter(move |edit| edit.text != unedited)
}

fn changes(pair: &Pair, source: &[Instruction]) -> Vec<Change> {
    let shared = pair.body(0).iter().rev().filter(|line| pair.body(1).contains(line)).collect_vec();
    let mut changes = vec![Change::Scalarize, Change::ForgetTarget, Change::DropAttributes];
    changes.extend(shared.iter().map(|&line| Change::Remove { line: line.clone() }));
    for line in shared {
        let Some(instruction) = source.iter().find(|instruction| result(line) == Some(&instruction.name))
        else {
            continue;
        };
        changes.push(Change::MakeParameter {
            line: line.clone(),
            parameter: format!("{} {}", instruction.ty, instruction.name),
        });
        let operands = items::names(line).skip(1).filter(|name| name.starts_with('%')).unique();
        changes.extend(
            operands.map(|operand| Change::Bypass { line: line.clone(), operand: operand.to_owned() }),
        );
    }
    for side in 0..2 {
        let unused = pair.sides[side].iter().positions(|line| pair.is_unused(side, line));
        changes.extend(unused.rev().map(|index| Change::RemoveUnused { side, index }));
    }
    changes.extend(FLAGS.map(Change::DropFlag));
    changes.push(Change::RemoveUnusedParameters);
    changes
}

/// A module's text without what neither side names.
pub fn trimmed(module: &Module) -> String {
    Pair::new(module.text()).text()
}

impl<'t> Pair<'t> {
    fn new(text: &'t str) -> Self {
        let (sides, others): (Vec<_>, _) =
            items::items(text).into_iter().partition(|item| matches!(item.name, "@src" | "@tgt"));
        let lines = |name| {
            sides
                .iter()
                .filter(|side| side.name == name)
                .flat_map(|side| side.text.lines())
                .map(str::to_owned)
                .collect()
        };
        Self { others, sides: [lines("@src"), lines("@tgt")] }
    }

    fn after(mut self, change: Change) -> Self {
        match change {
            Change::Scalarize => self.each_line(|line| VECTOR_SYNTAX.replace_all(line, "$1$2$3").into()),
            Change::ForgetTarget => self.others.retain(|item| item.kind != Kind::Target),
            Change::DropAttributes => self.each_line(without_function_attributes),
            Change::Remove { line } => self.remove(&line),
            Change::MakeParameter { line, parameter } => self.make_parameter(&line, &parameter),
            Change::Bypass { line, operand } => self.bypass(&line, &operand),
            Change::RemoveUnused { side, index } => drop(self.sides[side].remove(index)),
            Change::DropFlag(flag) => self.each_line(|line| line.replace(&format!(" {flag} "), " ")),
            Change::RemoveUnusedParameters => self.remove_unused_parameters(),
        }
        self
    }

    fn text(&self) -> String {
        let functions = self.sides.iter().map(|side| side.join("\n") + "\n").join("\n");
        let index = Index::new(&self.others);
        let used: Vec<u32> = items::names(&functions)
            .unique()
            .flat_map(|name| index.reachable(name))
            .map(|item| item.line)
            .collect();
        let (above, below): (Vec<&Item>, _) = (self.others.iter())
            .filter(|item| item.kind == Kind::Target || used.contains(&item.line))
            .partition(|item| item.kind == Kind::Target || item.name.starts_with('%'));
        let joined = |items: Vec<&Item>| items.iter().map(|item| item.text).join("");
        [joined(above), functions, joined(below)].iter().filter(|part| !part.is_empty()).join("\n")
    }

    fn body(&self, side: usize) -> &[String] {
        self.sides[side].get(1..self.sides[side].len().saturating_sub(1)).unwrap_or_default()
    }

    fn uses(&self, side: usize, name: &str) -> usize {
        self.body(side).iter().flat_map(|line| items::names(line)).filter(|&other| other == name).count()
    }

    fn is_unused(&self, side: usize, line: &str) -> bool {
        result(line).is_some_and(|name| self.uses(side, name) == 1)
    }

    fn each_line(&mut self, edit: impl Fn(&str) -> String) {
        self.sides.iter_mut().flatten().for_each(|line| *line = edit(line));
    }

    fn remove(&mut self, line: &str) {
        if !line.trim().is_empty() {
            self.sides.iter_mut().for_each(|side| side.retain(|other| other != line));
        }
    }

    fn replace_uses(&mut self, old: &str, new: &str) {
        self.each_line(|line| items::rename(line, |name| (name == old).then(|| new.to_owned())));
    }

    /// Puts one of an instruction's operands in its place.
    fn bypass(&mut self, line: &str, operand: &str) {
        self.remove(line);
        self.replace_uses(result(line).unwrap_or_default(), operand);
    }

    fn make_parameter(&mut self, line: &str, parameter: &str) {
        self.remove(line);
        self.edit_parameters(|parameters| parameters.push(parameter.to_owned()));
        // Numbered values must stay in rising order.
        if let Some(name) = result(line).filter(|name| name[1..].parse::<u64>().is_ok()) {
            self.replace_uses(name, &format!("%t{}", &name[1..]));
        }
    }

    fn remove_unused_parameters(&mut self) {
        let is_used = |side: usize| -> Vec<bool> {
            let parameters = self.sides[side]
                .first()
                .and_then(|header| Signature::parse(header))
                .map(|header| header.list);
            let is_used = |parameter: &&str| {
                items::names(parameter).last().is_none_or(|name| self.uses(side, name) > 0)
            };
            parameters.unwrap_or_default().iter().map(is_used).collect()
        };
        let keep: Vec<bool> =
            is_used(0).into_iter().zip(is_used(1)).map(|(source, target)| source || target).collect();
        self.edit_parameters(|parameters| {
            let mut keep = keep.iter();
            parameters.retain(|_| keep.next() != Some(&false));
        });
    }

    fn edit_parameters(&mut self, edit: impl Fn(&mut Vec<String>)) {
        for header in self.sides.iter_mut().filter_map(|side| side.first_mut()) {
            let Some(signature) = Signature::parse(header) else { continue };
            let mut parameters = signature.list.iter().map(|&parameter| parameter.to_owned()).collect();
            edit(&mut parameters);
            *header =
                Signature { list: parameters.iter().map(String::as_str).collect(), ..signature }.to_string();
        }
    }
}

fn without_function_attributes(line: &str) -> String {
    let header = Signature::parse(line).filter(|header| header.head.starts_with("define "));
    header.map_or_else(|| line.to_owned(), |header| Signature { tail: " {", ..header }.to_string())
}

fn result(line: &str) -> Option<&str> {
    items::assignment(line).map(|(name, _)| name)
}
