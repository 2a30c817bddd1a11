//! Puts rebuilt functions into the source's module, and leaves out those that LLVM does not accept.

use std::collections::{BTreeMap, HashMap};

use super::checks::Sections;
use super::function::{self, Author, Draft};
use super::invocation::Checked;
use super::surroundings::Surroundings;
use crate::llvm::items::{self, Item, Kind, Signature};
use crate::llvm::later::{self, Parsed};
use crate::passes::{Error, Excuse, Tools};
use crate::verdict::{Assumption, Reason};

/// A test's module, and what its checks say that `opt` makes of it.
pub struct Rebuilt {
    /// With the triple, data layout and attributes that the `RUN:` line sets.
    pub source: Parsed,
    /// The source, but for the functions that were rebuilt.
    pub target: Parsed,
    /// The wanted functions, in order, but for those in `source.too_new`.
    pub functions: Vec<Function>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    /// Without `@` or quotes.
    pub name: String,
    pub expectation: Expectation,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Expectation {
    /// The target has the function. Add `assumes` to the outcome's.
    Rebuilt { assumes: Vec<Assumption>, lost_attributes: bool },
    /// The message for an `unknown` with the reason [`Reason::LooseChecks`].
    TooLoose(String),
    /// No check under these prefixes names the function. Report it as skipped.
    Unchecked,
}

impl Checked {
    /// Rebuilds the functions whose names are `wanted`. `opt` runs no passes: it is needed only to apply flags such as
    /// `-mtriple`. One function's checks never cost another its result.
    pub fn rebuild(
        &self,
        text: &str,
        tools: &Tools,
        wanted: impl Fn(&str) -> bool,
    ) -> Result<Rebuilt, Error> {
        let source = self.pipeline.prepare(text, tools)?;
        let printed = source.module.text();
        let items = items::items(printed);
        let sections = Sections::new(text, &self.prefixes);
        let author = Author::of(text);
        let scrubbed = author == Author::Person || text.contains("--scrub-attributes");
        let surroundings = Surroundings::new(&items, &sections.module, scrubbed);

        let definitions: Vec<&Item> = items
            .iter()
            .filter(|item| item.kind == Kind::Definition && wanted(&items::bare(item.name)))
            .collect();
        let mut assembly = Assembly { source: &items, refused: HashMap::new() };
        let mut drafts = Vec::new();
        for item in &definitions {
            match sections
                .functions
                .get(&items::bare(item.name))
                .map(|checks| function::draft(item, checks, author, &surroundings))
            {
                Some(Ok(draft)) => drafts.push((item.name, draft)),
                Some(Err(reason)) => drop(assembly.refused.insert(item.name, reason)),
                None => {}
            }
        }
        let target = assembly.accept(&mut drafts)?;

        let mut drafts: HashMap<_, _> = drafts.into_iter().collect();
        let function = |item: &&Item| {
            let name = items::bare(item.name);
            let expectation = match (drafts.remove(item.name), assembly.refused.remove(item.name)) {
                (Some(Draft { additions, .. }), _) => Expectation::Rebuilt {
                    assumes: additions.assumes.into_iter().collect(),
                    lost_attributes: additions.lost_attributes,
                },
                (None, Some(reason)) => {
                    Expectation::TooLoose(format!("the CHECK lines do not give a function: {reason}"))
                }
                (None, None) => Expectation::Unchecked,
            };
            Function { name, expectation }
        };
        let functions = definitions.iter().map(function).collect();
        Ok(Rebuilt { source, target, functions })
    }

    /// Why an `incorrect` for `function`, with the outcome's `reason`, should be `unknown` instead.
    pub fn excuse(&self, rebuilt: &Rebuilt, function: &Function, reason: Reason) -> Option<Excuse> {
        let lost = matches!(function.expectation, Expectation::Rebuilt { lost_attributes: true, .. });
        let message =
            "the two differ in a call's effects, but the CHECK lines leave out that call's attributes";
        let loose = (lost && matches!(reason, Reason::Call | Reason::Memory | Reason::Exception))
            .then(|| Excuse { reason: Reason::LooseChecks, message: message.to_owned() });
        loose.or_else(|| self.pipeline.excuse(&rebuilt.source.module, &rebuilt.target.module, &function.name))
    }
}

struct Assembly<'a> {
    source: &'a [Item<'a>],
    /// Why each function was left as the source has it.
    refused: HashMap<&'a str, String>,
}

impl<'a> Assembly<'a> {
    /// The target module. Drafts that do not parse or verify move to `refused`.
    fn accept(&mut self, drafts: &mut Vec<(&'a str, Draft)>) -> Result<Parsed, Error> {
        if let Ok(target) = parse(&self.text(drafts, Others::Whole)) {
            return Ok(target);
        }
        self.sift(drafts);
        drafts.retain(|(name, _)| !self.refused.contains_key(name));
        parse(&self.text(drafts, Others::Whole)).map_err(Error::Output)
    }

    fn sift(&mut self, drafts: &[(&'a str, Draft)]) {
        match (parse(&self.text(drafts, Others::Hollow)), drafts) {
            (Ok(_), _) | (_, []) => {}
            (Err(cause), [(name, _)]) => {
                drop(self.refused.insert(name, format!("they spell no valid IR ({cause})")))
            }
            (Err(_), _) => {
                let (first, second) = drafts.split_at(drafts.len() / 2);
                self.sift(first);
                self.sift(second);
            }
        }
    }

    fn text(&self, drafts: &[(&str, Draft)], others: Others) -> String {
        let bodies: HashMap<&str, &str> =
            drafts.iter().map(|(name, draft)| (*name, draft.text.as_str())).collect();
        let added: BTreeMap<_, _> = drafts.iter().flat_map(|(_, draft)| &draft.additions.items).collect();
        let names_blocks = self.source.iter().any(|item| item.text.contains("blockaddress("));
        let mut text = String::new();
        for item in self.source {
            match bodies.get(item.name) {
                Some(body) => text += body,
                None if others == Others::Hollow && item.kind == Kind::Definition && !names_blocks => {
                    text.extend(item.text.split_inclusive('\n').next());
                    text += "unreachable\n}\n";
                }
                // The parser upgrades calls in an older form only if it declares the intrinsic itself.
                None if is_called_otherwise(item, drafts) => {}
                None => text += item.text,
            }
        }
        added.into_values().fold(text, |text, item| text + item + "\n")
    }
}

/// Syntax that is too new would cost a function's callers too, so here it is an error like any other.
fn parse(text: &str) -> Result<Parsed, String> {
    let mut parsed = later::parse(text).map_err(|error| error.message)?;
    parsed.too_new.pop_first().map_or(Ok(parsed), |(_, cause)| Err(cause))
}

/// Whether `item` is an intrinsic that a draft calls with another number of arguments.
fn is_called_otherwise(item: &Item, drafts: &[(&str, Draft)]) -> bool {
    let Some(declared) = Signature::parse(item.text).filter(|declared| declared.name.starts_with("@llvm."))
    else {
        return false;
    };
    let lines =
        drafts.iter().flat_map(|(_, draft)| draft.text.lines()).filter(|line| line.contains(item.name));
    let mut calls = lines.filter_map(Signature::parse).filter(|call| call.name == item.name);
    item.kind == Kind::Declaration && calls.any(|call| call.list.len() != declared.list.len())
}

/// How much of the functions that have no draft goes into a module.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Others {
    Whole,
    /// Only their headers, so that a trial parses quickly.
    Hollow,
}
