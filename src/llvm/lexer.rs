//! The one lexer for IR text. It does not judge: any text has a tokenization.

use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A keyword, a type, a number or a label.
    Word,
    /// `%name`: a value, a block or a type.
    Local,
    /// `@name`
    Global,
    /// `$name`
    Comdat,
    /// `#0`
    Group,
    /// `!0` or `!name`
    Metadata,
    String,
    /// Any other single character, or a `/*` that is never closed, with all that follows it.
    Mark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The offset in bytes.
    pub start: usize,
}

impl<'a> Token<'a> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn has_sigil(&self) -> bool {
        !matches!(self.kind, Kind::Word | Kind::String | Kind::Mark)
    }

    /// The name after the sigil, or a string's contents, without quotes and escapes.
    ///
    /// No two names give the same text: `@"0"` keeps its quotes, and a byte that is not UTF-8 its escape.
    pub fn name(&self) -> Cow<'a, str> {
        let written = &self.text[usize::from(self.has_sigil())..];
        let inner = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        if self.kind != Kind::String && inner.is_some_and(is_number) {
            return written.into();
        }
        let written = inner.unwrap_or(written);
        if written.contains('\\') { readable(&unescape(written)).into() } else { written.into() }
    }
}

impl AsRef<str> for Token<'_> {
    fn as_ref(&self) -> &str {
        self.text
    }
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unescape(text: &str) -> Vec<u8> {
    let Some((plain, mut rest)) = text.split_once('\\') else { return text.into() };
    let mut bytes = plain.as_bytes().to_vec();
    loop {
        let (byte, length) = match rest.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => (byte, 2),
            None => (b'\\', usize::from(rest.starts_with('\\'))),
        };
        bytes.push(byte);
        rest = &rest[length..];
        let Some((plain, after)) = rest.split_once('\\') else { break };
        bytes.extend(plain.bytes());
        rest = after;
    }
    bytes.extend(rest.bytes());
    bytes
}

/// A name as text that no other name has. A byte that is not UTF-8 keeps its escape, and so does whatever could be
/// taken for such an escape, or for the quotes around a number.
fn readable(name: &[u8]) -> String {
    let mut text = String::new();
    for chunk in name.utf8_chunks() {
        for (at, character) in chunk.valid().char_indices() {
            let rest = &chunk.valid()[at + character.len_utf8()..];
            let is_ambiguous = match character {
                '\\' => rest.get(..2).is_some_and(|digits| digits.bytes().all(|it| it.is_ascii_hexdigit())),
                '"' => at == 0 && rest.strip_suffix('"').is_some_and(is_number),
                _ => false,
            };
            if is_ambiguous { text += &format!("\\{:02X}", character as u8) } else { text.push(character) }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!("\\{byte:02X}")));
    }
    text
}

/// The tokens of `text`, without white space and comments.
pub fn tokens(text: &str) -> Tokens<'_> {
    Tokens { text, position: 0 }
}

#[derive(Clone)]
pub struct Tokens<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        while let length @ 1.. = blank_length(&self.text[self.position..]) {
            self.position += length;
        }
        let start = self.position;
        let rest = &self.text[start..];
        let first = rest.chars().next()?;
        let named = |kind, length| if length == 0 { (Kind::Mark, 1) } else { (kind, 1 + length) };
        let (kind, length) = match first {
            '%' => named(Kind::Local, name_length(&rest[1..])),
            '@' => named(Kind::Global, name_length(&rest[1..])),
            '$' => named(Kind::Comdat, name_length(&rest[1..])),
            '#' => named(Kind::Group, word_length(&rest[1..])),
            '!' => named(Kind::Metadata, word_length(&rest[1..])),
            '"' => (Kind::String, name_length(rest)),
            '/' if rest.starts_with("/*") => (Kind::Mark, rest.len()),
            _ => match bare_word_length(rest) {
                0 => (Kind::Mark, first.len_utf8()),
                length => (Kind::Word, length),
            },
        };
        self.position += length;
        Some(Token { kind, text: &rest[..length], start })
    }
}

impl<'a> Tokens<'a> {
    /// The next bracket, or `define` at the start of a line, or maybe an earlier token. It is several times as fast
    /// as calling `next` until then.
    pub fn next_landmark(&mut self) -> Option<Token<'a>> {
        static STOPS: [bool; 256] = byte_set(b"()[]{}<>\";/\n");
        loop {
            self.position += self.text[self.position..].bytes().position(|byte| STOPS[usize::from(byte)])?;
            let rest = &self.text[self.position..];
            match rest.as_bytes()[0] {
                b'\n' if rest[1..].trim_start_matches([' ', '\t']).starts_with("define") => {
                    return self.next();
                }
                b'"' => self.position += name_length(rest),
                _ => match blank_length(rest) {
                    0 => return self.next(),
                    length => self.position += length,
                },
            }
        }
    }
}

const fn byte_set(mut members: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    while let [first, rest @ ..] = members {
        set[*first as usize] = true;
        members = rest;
    }
    set
}

/// The length of the space or the comment that `text` starts with, or zero.
#[inline]
fn blank_length(text: &str) -> usize {
    match text.as_bytes() {
        [b' ' | b'\t' | b'\r' | b'\n', ..] => 1,
        [b';', ..] => text.find('\n').unwrap_or(text.len()),
        [b'/', b'*', inside @ ..] => {
            // LLVM consumes whatever follows a star, so `**/` closes nothing.
            let mut after_star = false;
            let closes = |&byte: &u8| {
                let closes = after_star && byte == b'/';
                after_star = !after_star && byte == b'*';
                closes
            };
            inside.iter().position(closes).map_or(0, |slash| slash + 3)
        }
        _ => 0,
    }
}

fn name_length(text: &str) -> usize {
    match text.strip_prefix('"') {
        Some(inner) => inner.find('"').map_or(text.len(), |end| end + 2),
        None => word_length(text),
    }
}

fn word_length(text: &str) -> usize {
    static INSIDE: [bool; 256] =
        byte_set(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.$-+\\");
    text.bytes().take_while(|&byte| INSIDE[usize::from(byte)]).count()
}

/// A label may hold any of a name's characters. Elsewhere LLVM reads `i8-1` and `<2x i8>` as if they had spaces.
fn bare_word_length(text: &str) -> usize {
    let (word, rest) = text.split_at(word_length(text));
    match word.as_bytes() {
        _ if rest.starts_with(':') => word.len(),
        bytes @ [b'a'..=b'z', ..] => bytes.iter().take_while(|byte| !matches!(byte, b'-' | b'+')).count(),
        _ => word.strip_suffix('x').filter(|count| is_number(count)).unwrap_or(word).len(),
    }
}

/// From a `;` to the end of its line.
#[derive(Clone, Copy, Debug)]
pub struct Comment<'a> {
    pub text: &'a str,
    pub start: usize,
    /// It ends a line of code.
    pub trailing: bool,
}

/// The `;` comments of `text`. One that is inside `/* */` does not count.
pub fn comments(text: &str) -> impl Iterator<Item = Comment<'_>> {
    let (mut code, mut trailing) = (tokens(text), false);
    std::iter::from_fn(move || {
        loop {
            let start = code.position;
            let blank = &text[start..start + blank_length(&text[start..])];
            code.position += blank.len();
            match blank.as_bytes() {
                [] => trailing = code.next().map(|_| true)?,
                [b';', ..] => return Some(Comment { text: blank, start, trailing }),
                [b'\n'] => trailing = false,
                _ => {}
            }
        }
    })
}

/// The line and the column in bytes of an offset, both from 1.
pub fn position(text: &str, offset: usize) -> (u32, u32) {
    let before = &text.as_bytes()[..offset.min(text.len())];
    let line = before.iter().filter(|&&byte| byte == b'\n').count();
    let column = before.iter().rev().take_while(|&&byte| byte != b'\n').count();
    (line as u32 + 1, column as u32 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_and_comments_hide_what_they_hold() {
        let texts: Vec<_> =
            tokens("%\"a;b\" = /* @x */ f(1.0e+00, !\"@y\") #0 ; é\n!1").map(|token| token.text).collect();
        assert_eq!(texts, ["%\"a;b\"", "=", "f", "(", "1.0e+00", ",", "!", "\"@y\"", ")", "#0", "!1"]);
    }

    fn texts(text: &str) -> Vec<&str> {
        tokens(text).map(|token| token.text).collect()
    }

    #[test]
    fn words_and_block_comments_end_where_llvm_ends_them() {
        assert_eq!(texts("<2x i8-1 a-b: 0x1p-3"), ["<", "2", "x", "i8", "-1", "a-b", ":", "0x1p-3"]);
        assert_eq!(texts("/**/ a /*/ **/ b ***/ c /* d"), ["a", "c", "/* d"]);
    }

    #[test]
    fn a_semicolon_in_a_string_or_a_block_comment_starts_no_comment() {
        let found =
            comments("a \";\" /* ;\n*/ ; one /*\n/* \" */ ; two").map(|found| (found.text, found.trailing));
        assert_eq!(Vec::from_iter(found), [("; one /*", true), ("; two", false)]);
    }

    #[test]
    fn different_symbols_have_different_names() {
        let names: Vec<_> = tokens(r#"@0 @"0" @"a\20b\\" @"\C3\A9" @"\ff" @"\\FF" @"\220\22""#)
            .map(|token| token.name())
            .collect();
        assert_eq!(names, ["0", "\"0\"", "a b\\", "é", "\\FF", "\\5CFF", "\\220\""]);
    }
}
