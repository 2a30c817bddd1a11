//! An index of a module's text. It relies on the regular way in which LLVM prints, and reads no other text.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::items::{self, Item, Signature};
use super::lexer::{self, Kind};

/// Module flags that describe debug information or profiles, and so change no function's meaning.
const IDLE_FLAGS: [&str; 5] =
    ["Debug Info Version", "Dwarf Version", "CodeView", "debug-info-assignment-tracking", "CG Profile"];

/// A function, global, named type, comdat, attribute group or metadata node, by its place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Entity(usize);

pub struct Symbol {
    pub name: String,
    pub entity: Entity,
}

#[derive(Default)]
pub struct Listing {
    text: String,
    spans: Vec<Range<usize>>,
    /// By the token that refers to it, such as `@f`, `%struct.s`, `#0` or `!7`.
    entities: FxHashMap<String, Entity>,
    /// Variables, aliases, ifuncs and functions, in the order of both the text and the C API.
    symbols: Vec<Symbol>,
    definitions: FxHashMap<String, Entity>,
    /// The data layout, the triple and the module's assembly.
    preamble: String,
    flags: Vec<Entity>,
}

impl Listing {
    pub fn new(text: String) -> Self {
        let mut listing = Self::default();
        // The name of a variable's attribute is printed as it is, and may look like any other text. So from the first
        // attribute group on, each line is read by itself, and can only be a group or metadata.
        let mut offset = text.find("\nattributes ").unwrap_or(text.len());
        items::items(&text[..offset]).iter().for_each(|item| listing.add(item));
        for line in text[offset..].split_inclusive('\n') {
            let name = items::names(line).next().unwrap_or_default();
            if (line.starts_with("attributes #") || line.starts_with('!')) && name.starts_with(['#', '!']) {
                listing.define(name, offset..offset + line.trim_end_matches('\n').len());
            }
            offset += line.len();
        }
        let flags = listing
            .entities
            .remove("!llvm.module.flags")
            .map_or("", |list| &text[listing.spans[list.0].clone()]);
        let flags: Vec<Entity> = items::names(flags).filter_map(|node| listing.entity(node)).collect();
        listing.text = text;
        listing.flags = flags.into_iter().filter(|&flag| !listing.is_idle_flag(flag)).collect();
        listing
    }

    fn add(&mut self, item: &Item) {
        let text = item.text.trim_end_matches('\n');
        if item.kind == items::Kind::Target || text.starts_with("module ") {
            self.preamble.extend([text, "\n"]);
        } else if !item.name.is_empty() {
            let entity = self.define(item.name, item.start..item.start + text.len());
            if item.name.starts_with('@') {
                let name = items::bare(item.name);
                self.definitions
                    .extend((item.kind == items::Kind::Definition).then(|| (name.clone(), entity)));
                self.symbols.push(Symbol { name, entity });
            }
        }
    }

    fn define(&mut self, name: &str, span: Range<usize>) -> Entity {
        let entity = Entity(self.spans.len());
        self.spans.push(span);
        self.entities.insert(name.to_owned(), entity);
        entity
    }

    fn is_idle_flag(&self, flag: Entity) -> bool {
        IDLE_FLAGS.iter().any(|idle| self.is_named(flag, idle))
    }

    fn is_named(&self, flag: Entity, name: &str) -> bool {
        let key = lexer::tokens(self.text_of(flag)).find(|token| token.kind == Kind::String);
        key.is_some_and(|key| key.name() == name)
    }

    /// Whether the loader may put another definition in place of an external symbol's own.
    pub fn allows_interposition(&self) -> bool {
        let is_on = |flag| !self.text_of(flag).ends_with("i32 0}");
        self.flags.iter().any(|&flag| self.is_named(flag, "SemanticInterposition") && is_on(flag))
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn text_of(&self, entity: Entity) -> &str {
        &self.text[self.spans[entity.0].clone()]
    }

    pub fn preamble(&self) -> &str {
        &self.preamble
    }

    /// The nodes of the module flags that could matter.
    pub fn flags(&self) -> &[Entity] {
        &self.flags
    }

    pub fn entity(&self, token: &str) -> Option<Entity> {
        self.entities.get(token).copied()
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The position in [`Self::symbols`], if the entity is a symbol.
    pub fn symbol_position(&self, entity: Entity) -> Option<usize> {
        self.symbols.binary_search_by_key(&entity, |symbol| symbol.entity).ok()
    }

    pub fn definition(&self, name: &str) -> Option<Entity> {
        self.definitions.get(name).copied()
    }

    pub fn definitions(&self) -> impl Iterator<Item = &str> {
        self.symbols.iter().map(|symbol| &*symbol.name).filter(|&name| self.definitions.contains_key(name))
    }
}

/// The parts of a printed function.
pub struct FunctionText<'a> {
    pub header: &'a str,
    /// Each with its `%`.
    pub parameters: Vec<&'a str>,
    /// As written but without `%`, the entry block's too, which LLVM does not print if it is a number.
    pub labels: Vec<Cow<'a, str>>,
    /// Each on one line.
    pub instructions: Vec<Cow<'a, str>>,
}

impl<'a> FunctionText<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut lines = text.lines();
        let header = lines.next().unwrap_or_default();
        // In a definition, each parameter ends with its name.
        let list =
            header.starts_with("define").then(|| Signature::parse(header)).flatten().map(|own| own.list);
        let parameters =
            list.iter().flatten().filter_map(|parameter| items::names(parameter).last()).collect();
        let mut function = Self { header, parameters, labels: Vec::new(), instructions: Vec::new() };
        lines.for_each(|line| function.add(line));
        function
    }

    fn add(&mut self, line: &'a str) {
        match line.strip_prefix("  ") {
            Some(rest) if rest.starts_with([' ', ']']) => {
                if let Some(instruction) = self.instructions.last_mut() {
                    instruction.to_mut().extend([" ", rest.trim_start()]);
                }
            }
            Some(instruction) => {
                if self.labels.is_empty() {
                    let numbered = self.parameters.iter().filter(|name| lexer::is_number(&name[1..]));
                    self.labels.push(numbered.count().to_string().into());
                }
                self.instructions.push(instruction.into());
            }
            None => self.labels.extend(
                lexer::tokens(line).next().filter(|label| label.text != "}").map(|label| label.text.into()),
            ),
        }
    }
}
