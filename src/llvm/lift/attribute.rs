//! Lifts attributes. Their names, and some values, are only in the text.

use itertools::Itertools;

use super::{Lifter, constant};
use crate::ir::{Attribute, AttributeKind, AttributeValue, Attributes};
use crate::llvm::ffi::{self, Slot, Value};
use crate::llvm::lexer::{self, Kind, Tokens};

impl<'m> Lifter<'m> {
    /// `line` is the printed header or call.
    pub(super) fn attributes(&self, owner: Value<'m>, parameters: u32, line: &str) -> Attributes {
        // Slots are read in the order of the text, so that each bound is the next one printed.
        let mut unread = lexer::tokens(line);
        let mut slot = |slot| -> Vec<Attribute> {
            owner.attributes(slot).into_iter().map(|raw| self.attribute(raw, line, &mut unread)).collect()
        };
        Attributes {
            result: slot(Slot::Result),
            parameters: (0..parameters).map(|position| slot(Slot::Parameter(position))).collect(),
            function: slot(Slot::Function),
        }
    }

    fn attribute(&self, raw: ffi::Attribute<'m>, line: &str, unread: &mut Tokens) -> Attribute {
        let (name, value) = match raw {
            ffi::Attribute::Text { name, value } if ffi::attribute_kind(&name).is_some() => {
                (format!("\"{name}\""), Some(AttributeValue::Text(value)))
            }
            ffi::Attribute::Text { name, value } => (name, Some(AttributeValue::Text(value))),
            ffi::Attribute::Number { kind, value } => {
                (self.attribute_name(kind, line), Some(AttributeValue::Number(value)))
            }
            ffi::Attribute::Type { kind, ty } => {
                (self.attribute_name(kind, line), self.shape(ty).size.map(AttributeValue::TypeSize))
            }
            ffi::Attribute::Bounds { kind } => {
                let name = self.attribute_name(kind, line);
                let value = bounds(&name, unread);
                (name, value)
            }
        };
        match value {
            Some(value) => Attribute::new(AttributeKind::named(&name), value),
            // Under a name of its own, nobody takes it for the attribute that they know.
            None => Attribute::new(AttributeKind::Other(format!("{name}(...)")), AttributeValue::Number(0)),
        }
    }

    fn attribute_name(&self, kind: u32, line: &str) -> String {
        let mut names = self.module.attribute_names.0.borrow_mut();
        if !names.contains_key(&kind) {
            let groups = lexer::tokens(line)
                .filter(|token| token.kind == Kind::Group)
                .filter_map(|group| self.listing.entity(group.text));
            let texts = groups.map(|group| self.listing.text_of(group)).chain([line]);
            let words = texts.flat_map(lexer::tokens).filter(|token| token.kind == Kind::Word);
            names.extend(
                words.filter_map(|word| Some((ffi::attribute_kind(word.text)?, word.text.to_owned()))),
            );
        }
        names.get(&kind).cloned().unwrap_or_else(|| format!("attribute {kind}"))
    }
}

/// Reads the next `range(i8 -1, 5)` or `initializes((0, 4), (8, 12))`.
fn bounds(name: &str, unread: &mut Tokens) -> Option<AttributeValue> {
    unread.find(|token| token.text == name)?;
    let mut depth = 0;
    let inside = unread.take_while(|token| {
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        depth > 0
    });
    let words: Vec<&str> = inside.filter(|token| token.kind == Kind::Word).map(|token| token.text).collect();
    match (name, &words[..]) {
        ("range", [ty, low, high]) => {
            let width = ty.strip_prefix('i')?.parse().ok()?;
            Some(AttributeValue::Range(constant::unsigned(low, width)?, constant::unsigned(high, width)?))
        }
        ("initializes", _) => {
            let ranges =
                words.iter().tuples().map(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?));
            ranges.collect::<Option<_>>().map(AttributeValue::Ranges)
        }
        _ => None,
    }
}
