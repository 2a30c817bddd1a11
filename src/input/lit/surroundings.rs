//! Supplies what a function's checks refer to and mostly leave out: attribute groups, metadata and declarations.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use itertools::Itertools;

use super::checks::Check;
use super::pattern::{self, Variable, WILD};
use crate::llvm::items::{self, Index, Item, Signature};
use crate::llvm::lexer;
use crate::verdict::Assumption;

/// The source module, and what the checks say of things outside functions.
pub struct Surroundings<'a> {
    index: Index<'a>,
    pub types: Vec<&'a str>,
    globals: Vec<&'a str>,
    /// What follows `=` in each module-level check, by the name before it.
    stated: HashMap<String, String>,
    /// The checks never show a call's attribute group.
    scrubbed: bool,
}

/// What was added to one function's checks.
#[derive(Default)]
pub struct Additions {
    /// Declarations and globals that the source lacks, by name.
    pub items: BTreeMap<String, String>,
    pub assumes: BTreeSet<Assumption>,
    /// A call has attributes that the checks leave out, and that the source can at best suggest.
    pub lost_attributes: bool,
}

impl<'a> Surroundings<'a> {
    pub fn new(source: &[Item<'a>], checks: &[Check], scrubbed: bool) -> Self {
        let with_sigil =
            |sigil| source.iter().map(|item| item.name).filter(|name| name.starts_with(sigil)).collect();
        let statement = |check: &Check| {
            let spelled = pattern::spell(check.pattern).replace("@\"=", "@\"~");
            let (name, value) = spelled.trim_start_matches("attributes ").split_once(" = ")?;
            (!value.contains(WILD)).then(|| (name.to_owned(), value.to_owned()))
        };
        let stated = checks.iter().filter_map(statement).collect();
        Self { index: Index::new(source), types: with_sigil('%'), globals: with_sigil('@'), stated, scrubbed }
    }

    /// The attributes in a group, if the checks list them.
    pub fn stated_group(&self, group: &str) -> Option<&str> {
        self.stated.get(group)?.strip_prefix('{')?.strip_suffix('}')
    }

    /// Makes `line` stand on its own in the source's module. `source` is the text of the source function.
    pub fn complete(&self, line: &str, source: &str, additions: &mut Additions) -> Result<String, String> {
        let (instruction, attachments) = split_attachments(line);
        let instruction = self.with_globals(instruction, additions)?;
        let mut completed = self.with_group(&instruction, source, additions);
        for attachment in attachments {
            completed.extend(
                self.attachment(attachment, &instruction, source, additions).map(|kept| format!(", {kept}")),
            );
        }
        Ok(completed)
    }

    fn with_globals(&self, instruction: &str, additions: &mut Additions) -> Result<String, String> {
        let mut missing = None;
        let renamed = items::rename(instruction, |name| {
            let found = name.starts_with('@').then(|| self.global(name, instruction, additions))?;
            missing = missing.take().or(found.is_none().then(|| name.to_owned()));
            found
        });
        match missing {
            Some(name) => {
                let name = Variable::parse(&name)
                    .map_or_else(|| name.clone(), |found| format!("@[[{}]]", found.name));
                Err(format!("they use {name}, which neither they nor the source define"))
            }
            None => Ok(renamed),
        }
    }

    fn global(&self, name: &str, instruction: &str, additions: &mut Additions) -> Option<String> {
        let Some(variable) = Variable::parse(name) else {
            if self.index.get(name).is_none() && !name.starts_with("@llvm.") {
                let stated = self.stated.get(name).map(|value| format!("{name} = {value}"));
                additions.items.insert(name.to_owned(), stated.or_else(|| declaration(instruction, name))?);
            }
            self.note_if_restated(name, name, additions);
            return Some(name.to_owned());
        };
        let matches = |global: &&str| {
            variable.name.strip_prefix("GLOB") == global.get(1..)
                || pattern::is_named_after(variable.name, &items::bare(global))
        };
        if let Ok(global) = self.globals.iter().copied().filter(matches).exactly_one() {
            self.note_if_restated(global, &format!("@\"~{}\"", variable.name), additions);
            return Some(global.to_owned());
        }
        let (new, value) =
            (format!("@\"{}\"", variable.name), self.stated.get(&format!("@\"~{}\"", variable.name))?);
        additions.items.insert(new.clone(), format!("{new} = {value}"));
        Some(new)
    }

    /// The target has the source's globals, whatever the checks say of the one that they call `spelled`.
    fn note_if_restated(&self, global: &str, spelled: &str, additions: &mut Additions) {
        if let Some((own, stated)) = self.index.get(global).zip(self.stated.get(spelled))
            && !own.text.contains(stated)
        {
            additions.assumes.insert(Assumption::ChecksKeepGlobal(global.to_owned()));
        }
    }

    /// Even a literal `#1` is a number in the output, which says nothing of the source's `#1`.
    fn with_group(&self, instruction: &str, source: &str, additions: &mut Additions) -> String {
        let Some(group) = group_of(instruction) else {
            let inherited =
                callee(instruction).filter(|_| self.scrubbed).and_then(|_| source_group(instruction, source));
            return inherited.map_or_else(
                || instruction.to_owned(),
                |group| {
                    additions.assumes.insert(Assumption::ChecksKeepAttributes);
                    format!("{instruction} {group}")
                },
            );
        };
        let attributes = self.stated_group(group).unwrap_or_else(|| {
            let borrowed = source_group(instruction, source);
            additions.assumes.insert(Assumption::ChecksKeepAttributes);
            additions.lost_attributes |=
                borrowed.is_none() || source.lines().all(|line| callee(line) != callee(instruction));
            borrowed.unwrap_or_default()
        });
        items::rename(instruction, |name| (name == group).then(|| attributes.to_owned()))
    }

    fn attachment(
        &self,
        attachment: &str,
        instruction: &str,
        source: &str,
        additions: &mut Additions,
    ) -> Option<String> {
        let (kind, node) = attachment.split_once(' ').filter(|&(kind, _)| kind != "!dbg")?;
        if let Some(stated) = self
            .stated
            .get(node)
            .filter(|stated| stated.starts_with("!{") && items::names(stated).next().is_none())
        {
            return Some(format!("{kind} {stated}"));
        }
        let same_instructions =
            source.lines().map(split_attachments).filter(|(other, _)| other.trim() == instruction);
        let mut attachments = same_instructions.flat_map(|(_, attachments)| attachments);
        let borrowed = attachments.find(|other| other.split(' ').next() == Some(kind));
        let fate =
            if borrowed.is_some() { Assumption::ChecksKeepMetadata } else { Assumption::ChecksDropMetadata };
        additions.assumes.insert(fate(kind.to_owned()));
        borrowed.map(str::to_owned)
    }
}

/// An instruction, and each `!kind !node` after it.
fn split_attachments(line: &str) -> (&str, Vec<&str>) {
    let parts = items::list(line);
    let attachments: Vec<&str> =
        parts.into_iter().skip(1).skip_while(|part| !part.starts_with('!')).collect();
    let start = attachments.first().and_then(|first| line.rfind(first));
    (start.map_or(line, |start| line[..start].trim_end().trim_end_matches(',')), attachments)
}

fn group_of(instruction: &str) -> Option<&str> {
    items::names(instruction).find(|name| name.starts_with('#'))
}

fn callee(instruction: &str) -> Option<&str> {
    Signature::parse(instruction).map(|call| call.name)
}

/// The group of the source's own call with this name and callee, or else the one that the likeliest calls share.
fn source_group<'s>(instruction: &str, source: &'s str) -> Option<&'s str> {
    let result = |line| items::assignment(line).map(|(name, _)| name);
    let calls = source
        .lines()
        .skip(1)
        .filter(|line| lexer::tokens(line).any(|word| matches!(word.text, "call" | "invoke")));
    let same_callee: Vec<&str> = calls.clone().filter(|line| callee(line) == callee(instruction)).collect();
    let same_call: Vec<&str> =
        same_callee.iter().copied().filter(|line| result(line) == result(instruction)).collect();
    let likeliest = [same_call, same_callee].into_iter().find(|calls| !calls.is_empty());
    // A library call that replaces another inherits its attributes.
    let likeliest = likeliest.or_else(|| group_of(instruction).map(|_| calls.collect()))?;
    likeliest.into_iter().map(group_of).all_equal_value().ok()?
}

/// The declaration that a call of `name` implies.
fn declaration(instruction: &str, name: &str) -> Option<String> {
    let call = Signature::parse(instruction).filter(|call| call.name == name)?;
    let mut head = items::words(call.head);
    head.iter().find(|&&word| word == "call" || word == "invoke")?;
    let variadic = head.pop_if(|word| word.starts_with('(')).map(str::to_owned);
    let space = head.pop_if(|word| word.starts_with("addrspace(")).unwrap_or_default();
    let result = head.pop()?;
    let convention =
        head.into_iter().find(|word| word.ends_with("cc") && !word.starts_with('%')).unwrap_or_default();
    let type_of = |argument: &&str| {
        let words = items::words(argument).into_iter().enumerate();
        words
            .take_while(|&(index, word)| index == 0 || word.starts_with("addrspace("))
            .map(|(_, word)| word)
            .join(" ")
    };
    let parameters = variadic.unwrap_or_else(|| format!("({})", call.list.iter().map(type_of).join(", ")));
    Some(format!("declare {convention} {result} {space} {name}{parameters}"))
}
