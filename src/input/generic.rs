//! Tells templates and Alive files from plain modules, and expands them.

use std::fmt::Write;
use std::path::Path;

use super::template::{self, Template};
use super::{Content, Fault, alive, has_extension};
use crate::llvm::{items, lexer};

/// A template, or its own fault with its name.
pub type Entry = Result<Template, (String, Fault)>;

/// The templates of a file, or `None` if it is a plain module.
pub fn entries(file: &str, content: &Content) -> Result<Option<Vec<Entry>>, Fault> {
    let found = match content {
        Content::Text(text) if is_alive(Path::new(file), text) => alive::expand(text),
        Content::Text(text) if template::is_template(text) => template::expand(text),
        Content::Text(_) | Content::Bitcode(_) => return Ok(None),
    };
    let entry = |found| match found {
        Ok(template) => Ok(Ok(template)),
        Err(template::Error { name, message, line, column }) => {
            let fault = Fault::new(message).at(content.text(), Some(line), Some(column));
            match name {
                Some(name) => Ok(Err((name, fault))),
                None => Err(fault),
            }
        }
    };
    found.into_iter().map(entry).collect::<Result<_, _>>().map(Some)
}

/// A pipe has no extension to go by.
fn is_alive(path: &Path, text: &str) -> bool {
    let is_function = |item: &items::Item| item.kind == items::Kind::Definition && !item.name.is_empty();
    !has_extension(path, &["ll"])
        && (has_extension(path, &["opt"]) || alive::has_arrow(text))
        && !items::items(text).iter().any(is_function)
}

/// The `;` comments that have a line to themselves, each with the number of that line.
pub fn comment_lines<'t>(file: &str, text: &'t str) -> Vec<(u32, &'t str)> {
    if is_alive(Path::new(file), text) {
        return (1..)
            .zip(text.lines().map(str::trim_start))
            .filter(|(_, line)| line.starts_with(';'))
            .collect();
    }
    let lines = template::Lines::new(text);
    let alone = lexer::comments(text).filter(|comment| !comment.trailing);
    alone.map(|comment| (lines.line(comment.start), comment.text)).collect()
}

/// Each instance as a module of its own, under a line at which LLVM's `split-file` cuts. `count` numbers them.
pub fn print(template: &Template, count: &mut usize) -> String {
    let mut text = String::new();
    for instance in &template.instances {
        *count += 1;
        let title = format!("{}: {}", template.name, instance.types);
        let title = title.trim_end_matches([':', ' ']).replace(char::is_control, " ");
        writeln!(text, ";--- {count}.ll\n; {title}\n{}\n", with_escapes(instance.ir.trim()))
            .expect("a string has room");
    }
    text
}

/// Escapes control characters as LLVM does, so that no string can start a line or command a terminal.
fn with_escapes(ir: &str) -> String {
    let (mut escaped, mut quoted) = (String::with_capacity(ir.len()), false);
    for character in ir.chars() {
        quoted ^= character == '"';
        if character.is_control() && (quoted || character != '\n') {
            escaped.extend(character.to_string().bytes().map(|byte| format!("\\{byte:02X}")));
        } else {
            escaped.push(character);
        }
    }
    escaped
}
