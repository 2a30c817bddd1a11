//! IR as text: its top-level items, the names in them, and the parts of a function's header.
//!
//! Nothing here validates. Text that is not IR gives meaningless items, never a panic.

use std::collections::{BTreeSet, HashMap};

use super::brackets::{self, nesting};
use super::lexer::{self, Token, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Definition,
    Declaration,
    /// `target triple` or `target datalayout`.
    Target,
    /// A global, type, comdat, attribute group or metadata node.
    Named,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Item<'t> {
    pub kind: Kind,
    /// With its sigil, as written: `@f`, `#0`, `!3`. Empty if it has none.
    pub name: &'t str,
    /// From its first token to its last, with the line break if one comes next.
    pub text: &'t str,
    /// The offset in bytes.
    pub start: usize,
    /// Counted from 1.
    pub line: u32,
    /// It closes all the brackets that it opens, and no others.
    pub is_balanced: bool,
}

impl Item<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// The top-level items of a module, in order. Line breaks mean nothing to LLVM, and next to nothing here.
pub fn items(text: &str) -> Vec<Item<'_>> {
    let mut items: Vec<Item> = Vec::new();
    let (mut rest, mut depth) = (lexer::tokens(text), 0);
    while let Some(token) = if depth > 0 { rest.next_landmark() } else { rest.next() } {
        // `define` starts afresh even in brackets, so that one unbalanced function does not swallow the rest.
        let opened = (depth <= 0 || token.text == "define").then(|| opened_by(token, rest.clone())).flatten();
        if let Some((kind, name)) = opened.or(items.is_empty().then_some((Kind::Other, ""))) {
            let (counted, line) = items.last().map_or((0, 1), |last| (last.start, last.line));
            let line =
                line + text[counted..token.start].bytes().map(|byte| u32::from(byte == b'\n')).sum::<u32>();
            items.push(Item { kind, name, text: "", start: token.start, line, is_balanced: true });
            depth = 0;
        }
        depth += nesting(&token);
        let item = items.last_mut().expect("the first token opens an item");
        item.text = &text[item.start..token.end() + usize::from(text[token.end()..].starts_with('\n'))];
        item.is_balanced = depth == 0;
        if item.name.is_empty()
            && token.kind == lexer::Kind::Global
            && depth == 0
            && matches!(item.kind, Kind::Definition | Kind::Declaration)
        {
            item.name = token.text;
        }
    }
    items
}

/// The kind of the item that `first` opens, if it opens one, and its name unless it is a function.
fn opened_by<'t>(first: Token<'t>, mut rest: Tokens<'t>) -> Option<(Kind, &'t str)> {
    let mut next = || rest.next().filter(|next| next.text != ":");
    match first.text {
        "define" => next().map(|_| (Kind::Definition, "")),
        "declare" => Some((Kind::Declaration, "")),
        "attributes" => Some((Kind::Named, next()?.text)),
        // With a parenthesis it is a type.
        "target" => (next()?.kind == lexer::Kind::Word).then_some((Kind::Target, "")),
        "source_filename" | "module" | "uselistorder" | "uselistorder_bb" | "^" => Some((Kind::Other, "")),
        name if first.has_sigil() && first.kind != lexer::Kind::Group => {
            (next()?.text == "=").then_some((Kind::Named, name))
        }
        _ => None,
    }
}

/// A module's named items, to follow references through.
pub struct Index<'t> {
    named: HashMap<&'t str, Item<'t>>,
}

impl<'t> Index<'t> {
    pub fn new(items: &[Item<'t>]) -> Self {
        Self {
            named: items.iter().filter(|item| !item.name.is_empty()).map(|item| (item.name, *item)).collect(),
        }
    }

    pub fn get(&self, name: &str) -> Option<&Item<'t>> {
        self.named.get(name)
    }

    /// The item called `name` and all that it refers to at any depth, in the order of the text.
    pub fn reachable(&self, name: &str) -> Vec<Item<'t>> {
        let mut seen = BTreeSet::new();
        let mut found = Vec::new();
        let mut pending: Vec<&Item> = self.get(name).into_iter().collect();
        while let Some(item) = pending.pop() {
            if seen.insert(item.name) {
                found.push(*item);
                pending.extend(names(item.text).filter_map(|name| self.get(name)));
            }
        }
        found.sort_by_key(|item| item.start);
        found
    }
}

/// Every `@global`, `%local`, `$comdat`, `#group` and `!metadata` in `text`, with its sigil.
pub fn names(text: &str) -> impl Iterator<Item = &str> {
    lexer::tokens(text).filter(Token::has_sigil).map(|name| name.text)
}

/// Replaces each name for which `replacement` has an answer.
pub fn rename(text: &str, mut replacement: impl FnMut(&str) -> Option<String>) -> String {
    let (mut renamed, mut copied) = (String::new(), 0);
    for name in lexer::tokens(text).filter(Token::has_sigil) {
        if let Some(new) = replacement(name.text) {
            renamed.push_str(&text[copied..name.start]);
            renamed.push_str(&new);
            copied = name.end();
        }
    }
    renamed + &text[copied..]
}

/// A local or global name as LLVM holds it: without sigil, quotes or escapes.
pub fn bare(name: &str) -> String {
    let token = lexer::tokens(name).next().filter(|_| name.starts_with(['@', '%']));
    token.map_or(name.into(), |token| token.name()).into_owned()
}

/// The parts between the commas that are in no brackets.
pub fn list(text: &str) -> Vec<&str> {
    let tokens: Vec<Token> = lexer::tokens(text).collect();
    brackets::split_at_commas(&tokens).into_iter().map(|run| text_of(run, text)).collect()
}

/// The parts between the spaces that are in no brackets.
pub fn words(text: &str) -> Vec<&str> {
    let tokens: Vec<Token> = lexer::tokens(text).collect();
    let is_spaced =
        |&(at, token): &(usize, &Token)| at > 0 && nesting(token) >= 0 && tokens[at - 1].end() < token.start;
    let starts = brackets::outermost(&tokens).filter(is_spaced).map(|(at, _)| at);
    brackets::cut(&tokens, starts).map(|run| text_of(run, text)).collect()
}

fn text_of<'t>(run: &[Token], text: &'t str) -> &'t str {
    &text[run[0].start..run[run.len() - 1].end()]
}

/// The name that an instruction defines, and the rest of it.
pub fn assignment(instruction: &str) -> Option<(&str, &str)> {
    let mut tokens = lexer::tokens(instruction);
    let name = tokens.next().filter(|name| name.kind == lexer::Kind::Local)?;
    tokens
        .next()
        .filter(|equals| equals.text == "=")
        .map(|equals| (name.text, instruction[equals.end()..].trim()))
}

/// A line of the form `head @name(list) tail`: a function's header, or a direct call.
#[derive(Clone, Debug)]
pub struct Signature<'t> {
    pub head: &'t str,
    pub name: &'t str,
    pub list: Vec<&'t str>,
    pub tail: &'t str,
}

impl<'t> Signature<'t> {
    pub fn parse(line: &'t str) -> Option<Self> {
        let tokens: Vec<Token> =
            lexer::tokens(line).skip_while(|token| token.kind != lexer::Kind::Global).collect();
        let [name, Token { text: "(", .. }, ..] = &tokens[..] else { return None };
        let inside = brackets::enclosed(&tokens[1..])?;
        let list = brackets::split_at_commas(inside).into_iter().map(|run| text_of(run, line)).collect();
        Some(Self {
            head: &line[..name.start],
            name: name.text,
            list,
            tail: &line[tokens[inside.len() + 2].end()..],
        })
    }
}

impl std::fmt::Display for Signature<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}({}){}", self.head, self.name, self.list.join(", "), self.tail)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MODULE: &str = "@s = constant [2 x i8] c\"{;\"\n; why\ndefine { i8 } @\"f g\"(i8 %x)\n  #0 {\n\
                          %y = call i8 @h(ptr @s) ; @unused }\n}\ndeclare i8 @h(ptr)\ndeclare i8 @unused()\n\
                          attributes #0 = { nounwind }\n";

    #[test]
    fn items_span_lines_and_ignore_strings_and_comments() {
        let items = items(MODULE);
        let found: Vec<_> = items.iter().map(|item| (item.name, item.line)).collect();
        assert_eq!(found, [("@s", 1), ("@\"f g\"", 3), ("@h", 7), ("@unused", 8), ("#0", 9)]);
    }

    #[test]
    fn neither_line_breaks_nor_block_comments_decide_where_an_item_starts() {
        let text = "/* \"\ndefine void @no() { */ @a = global i8 0 define void @f() { /* } ;\n*/\n\
            define: ret void } !0 = !{} declare target(\"t\") @g()";
        let found: Vec<_> = items(text).iter().map(|item| (item.name, item.line, item.is_balanced)).collect();
        assert_eq!(found, [("@a", 2, true), ("@f", 2, true), ("!0", 4, true), ("@g", 4, true)]);
    }

    #[test]
    fn only_what_code_names_is_reachable() {
        let reachable = Index::new(&items(MODULE)).reachable("@\"f g\"");
        assert_eq!(
            reachable.iter().map(|item| item.name).collect::<Vec<_>>(),
            ["@s", "@\"f g\"", "@h", "#0"]
        );
    }

    #[test]
    fn a_signature_splits_only_at_its_own_commas() {
        let line = "define i8 @f({ i8, i8 } %a, i8 range(i8 0, 4) %b) #0 {";
        let signature = Signature::parse(line).unwrap();
        assert_eq!(signature.list, ["{ i8, i8 } %a", "i8 range(i8 0, 4) %b"]);
        assert_eq!(signature.to_string(), line);
    }
}
