//! Digests of printed IR that ignore only local names and the numbering of groups and metadata.
//!
//! Equal digests give the verdict `correct`, so they must miss nothing. LLVM's text is a complete record
//! of a module, and every token of it is hashed as it stands unless a rule here says why not. An entity's
//! digest leaves holes where it refers to others; a walk over those references fills them in.

use std::cell::RefCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::brackets;
use super::lexer::{self, Kind, Token};
use super::listing::{Entity, FunctionText, Listing};

/// Linkages under which a call by a function to its own name may reach some other body.
const REPLACEABLE: [&str; 3] = ["weak", "linkonce", "available_externally"];

/// The entities that some roots reach, and the digest of them all.
pub struct Closure {
    /// The roots come first, and come again if something refers to them.
    pub entities: Vec<Entity>,
    pub digest: [u8; 32],
    /// The first root calls itself, which does not count as a reference.
    pub is_recursive: bool,
}

/// Tells apart the nodes of one unit that differ in nothing but being two.
#[derive(Default)]
pub struct Twins(FxHashMap<Entity, usize>);

/// Remembers each entity's fingerprint, so that its text is read once.
#[derive(Default)]
pub struct Fingerprints(RefCell<FxHashMap<Entity, Fingerprint>>);

impl Fingerprints {
    /// A function, with the settings of its module.
    pub fn of_unit(&self, listing: &Listing, function: Entity) -> Closure {
        self.walk(listing, listing.preamble(), [&[function], listing.flags()].concat())
    }

    /// Numbers the distinct metadata nodes among `entities` that have the same contents, such as unnamed scopes.
    pub fn twins(&self, listing: &Listing, entities: &[Entity]) -> Twins {
        let is_distinct = |&node: &Entity| {
            lexer::tokens(listing.text_of(node)).nth(2).is_some_and(|word| word.text == "distinct")
        };
        let nodes = entities.iter().copied().filter(is_distinct).sorted().dedup();
        let alike = nodes.into_group_map_by(|&node| self.walk(listing, "", vec![node]).digest);
        Twins(alike.into_values().flat_map(|nodes| nodes.into_iter().zip(0..)).collect())
    }

    /// The node that is attached under `kind`: a number such as `!7`, or a node that LLVM prints in line.
    pub fn of_attachment(&self, listing: &Listing, kind: &str, node: &str, twins: &Twins) -> u128 {
        let mut record = Record::default();
        if let Some(root) = listing.entity(node) {
            let closure = self.walk(listing, "", vec![root]);
            record.0.extend(closure.digest);
            // A loop's node is distinct only to keep it from being merged with that of another.
            let nodes = closure.entities.iter().filter(|&&node| node != root || kind != "llvm.loop");
            nodes.filter_map(|node| twins.0.get(node)).for_each(|&number| record.number(number));
        } else {
            record.text(node);
        }
        let digest = record.digest();
        u128::from_le_bytes(std::array::from_fn(|position| digest[position]))
    }

    /// A variable's initializer, an alias's aliasee or an ifunc's resolver, with the types that it names. A symbol in it
    /// goes by its name, since it is compared by itself.
    pub fn of_contents(&self, listing: &Listing, line: &str) -> [u8; 32] {
        let tokens: Vec<Token> = lexer::tokens(line).collect();
        let is_keyword = |token: &Token| matches!(token.text, "global" | "constant" | "alias" | "ifunc");
        let rest = &tokens[tokens.iter().position(is_keyword).unwrap_or(0)..];
        // An alias has a comma after its type.
        let parts = if matches!(rest[0].text, "alias" | "ifunc") { 2 } else { 1 };
        let mut record = Record::default();
        for token in brackets::split_at_commas(rest).into_iter().take(parts).flatten() {
            record.text(token.text);
            if let Some(ty) = listing.entity(token.text).filter(|_| token.kind == Kind::Local) {
                record.0.extend(self.walk(listing, "", vec![ty]).digest);
            }
        }
        record.digest()
    }

    fn walk(&self, listing: &Listing, context: &str, mut entities: Vec<Entity>) -> Closure {
        let mut known = self.0.borrow_mut();
        let mut positions = FxHashMap::default();
        let mut record = Record::default();
        record.text(context);
        record.number(entities.len());
        let mut next = 0;
        while let Some(&entity) = entities.get(next) {
            let fingerprint = known.entry(entity).or_insert_with(|| Reader::read(listing, entity));
            record.0.extend(fingerprint.digest);
            for &reference in &fingerprint.references {
                record.number(*positions.entry(reference).or_insert_with(|| {
                    entities.push(reference);
                    entities.len()
                }));
            }
            next += 1;
        }
        Closure { is_recursive: known[&entities[0]].is_recursive, entities, digest: record.digest() }
    }
}

struct Fingerprint {
    digest: [u8; 32],
    /// One for each hole in the digest.
    references: Vec<Entity>,
    is_recursive: bool,
}

/// Bytes to hash, in a form that no two sequences of items share.
#[derive(Default)]
struct Record(Vec<u8>);

impl Record {
    fn text(&mut self, text: &str) {
        self.0.push(b't');
        self.0.extend_from_slice(text.as_bytes());
        self.0.push(0xFF);
    }

    fn number(&mut self, number: usize) {
        self.0.push(b'n');
        self.0.extend_from_slice(&(number as u32).to_le_bytes());
    }

    fn hole(&mut self) {
        self.0.push(b'h');
    }

    fn digest(&self) -> [u8; 32] {
        blake3::hash(&self.0).into()
    }
}

struct Reader<'a> {
    listing: &'a Listing,
    record: Record,
    references: Vec<Entity>,
    /// Local names without `%`, numbered as they first appear.
    locals: FxHashMap<&'a str, usize>,
    is_recursive: bool,
}

impl<'a> Reader<'a> {
    fn read(listing: &Listing, entity: Entity) -> Fingerprint {
        let text = listing.text_of(entity);
        let function = text.starts_with("define ").then(|| FunctionText::new(text));
        let mut reader = Reader {
            listing,
            record: Record::default(),
            references: Vec::new(),
            locals: FxHashMap::default(),
            is_recursive: false,
        };
        match &function {
            Some(function) => reader.definition(text, function),
            None => reader.line(text),
        }
        Fingerprint {
            digest: reader.record.digest(),
            references: reader.references,
            is_recursive: reader.is_recursive,
        }
    }

    /// Whoever refers to an entity records its name where that matters, so its own line need not.
    fn line(&mut self, text: &'a str) {
        let tokens: Vec<Token> = lexer::tokens(text).collect();
        let name = tokens
            .iter()
            .position(|token| token.kind == Kind::Global)
            .filter(|_| text.starts_with("declare"));
        let name = name.unwrap_or(usize::from(text.starts_with("attributes")));
        for position in (0..tokens.len()).filter(|&position| position != name) {
            self.token(&tokens, position, tokens[name].text);
        }
    }

    fn definition(&mut self, text: &'a str, function: &'a FunctionText<'a>) {
        let tokens: Vec<Token> = lexer::tokens(text).collect();
        let name = tokens.iter().position(|token| token.kind == Kind::Global).unwrap_or(0);
        let own = tokens[name].text;
        let is_fixed = !tokens[..name].iter().any(|token| REPLACEABLE.contains(&token.text));
        let is_label = |position: usize| {
            text[..tokens[position].start].ends_with('\n') && text[tokens[position].end()..].starts_with(':')
        };
        if let Some(entry) = function.labels.first() {
            self.locals.insert(entry, 0);
        }
        for (position, token) in tokens.iter().enumerate() {
            let is_called = text[token.end()..].starts_with('(');
            if position == name || (token.text == own && is_called && is_fixed) {
                // Two functions that differ only in each calling itself agree, by induction on the depth.
                self.record.text("@");
                self.is_recursive |= position != name;
            } else if is_label(position) {
                // The entry block's label is optional.
                if token.start > function.header.len() + 1 {
                    self.record.text(":");
                    self.local(token.text);
                }
            } else if token.text != ":" || !is_label(position - 1) {
                self.token(&tokens, position, own);
            }
        }
    }

    fn token(&mut self, tokens: &[Token<'a>], position: usize, own: &str) {
        let token = tokens[position];
        match (token.kind, &tokens[..position]) {
            (Kind::Local, [.., keyword, _, function, _]) if keyword.text == "blockaddress" => {
                self.foreign_block(function.text, &token.text[1..]);
            }
            (Kind::Local, _) => {
                // A type and a value can share a name, so a type's name is recorded as both.
                self.local(&token.text[1..]);
                if self.refer(token.text) {
                    self.record.text(token.text);
                }
            }
            (Kind::Group | Kind::Metadata, _) => {
                // A word is an attachment's kind, even if the module has a list of that name.
                if !(lexer::is_number(&token.text[1..]) && self.refer(token.text)) {
                    self.record.text(token.text);
                }
            }
            (Kind::Global | Kind::Comdat, _) => {
                self.refer(token.text);
                self.record.text(token.text);
            }
            (Kind::Word | Kind::String | Kind::Mark, _) => {
                if token.text == "comdat" && tokens.get(position + 1).is_none_or(|next| next.text != "(") {
                    self.refer(&own.replacen('@', "$", 1));
                }
                self.record.text(token.text);
            }
        }
    }

    fn local(&mut self, name: &'a str) {
        let next = self.locals.len();
        self.record.number(*self.locals.entry(name).or_insert(next));
    }

    /// A block that may be another function's goes by its position there.
    fn foreign_block(&mut self, function: &str, label: &str) {
        let text = self.listing.entity(function).map_or("", |function| self.listing.text_of(function));
        match FunctionText::new(text).labels.iter().position(|known| known == label) {
            Some(position) => self.record.number(position),
            None => self.record.text(label),
        }
    }

    fn refer(&mut self, token: &str) -> bool {
        let Some(entity) = self.listing.entity(token) else { return false };
        self.record.hole();
        self.references.push(entity);
        true
    }
}
