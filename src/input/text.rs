//! Turns a text file, as people save it, into clean UTF-8 with the same lines.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Fault;
use crate::llvm::lexer;

/// Decodes UTF-8, UTF-16 or Latin-1, with any line ending. Outside double quotes, the spaces that web pages
/// use become plain ones. The text ends with a newline unless it is empty.
pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    let (text, legacy) = to_utf8(bytes)?;
    let is_legacy =
        |at| legacy.get(legacy.partition_point(|line| line.end <= at)).is_some_and(|line| line.start <= at);
    Ok(tidy(&text, is_legacy))
}

/// As [`decode`], for JSON, whose strings hold letters and not bytes.
pub fn decode_json(bytes: &[u8]) -> Result<String, Fault> {
    Ok(to_utf8(bytes)?.0.split_inclusive('\n').map(|line| tidy(line, |_| false)).collect())
}

/// The text, and the places in it of the lines that were Latin-1.
fn to_utf8(bytes: &[u8]) -> Result<(String, Vec<Range<usize>>), Fault> {
    let bytes = from_utf16(bytes)?;
    if bytes.contains(&0) {
        return Err(Fault::new("is not text: it holds NUL bytes, and is neither UTF-16 nor bitcode"));
    }
    // DOS editors end a file with Ctrl-Z.
    let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(&bytes);
    let (mut text, mut legacy) = (String::with_capacity(bytes.len() + 1), Vec::new());
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        let ending = line.iter().rev().take_while(|&&byte| byte == b'\r').count();
        for line in line[..line.len() - ending].split(|&byte| byte == b'\r') {
            if let Ok(line) = str::from_utf8(line) {
                text += line;
            } else {
                let start = text.len();
                text += &WINDOWS_1252.decode_without_bom_handling(line).0;
                legacy.push(start..text.len());
            }
            text.push('\n');
        }
    }
    Ok((text, legacy))
}

/// Drops a byte-order mark and converts UTF-16. Any other encoding is left as it is.
fn from_utf16(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Fault::new("is in UTF-32: save it as UTF-8"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=127, 0, 1..=127, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, 0, 1..=127, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    if encoding == UTF_8 {
        return Ok(Cow::Borrowed(&bytes[mark..]));
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.ok_or_else(|| Fault::new("starts as UTF-16, but is cut short or corrupt"))?;
    Ok(Cow::Owned(text.into_owned().into_bytes()))
}

/// `is_legacy` says whether an offset is in a line that was Latin-1. In a quoted name or string of IR the bytes
/// themselves are the value, so there they become LLVM's escapes.
fn tidy(text: &str, is_legacy: impl Fn(usize) -> bool) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    let mut quoted = lexer::tokens(text).filter(|token| token.text.contains('"')).peekable();
    let mut tidied = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        while quoted.next_if(|token| token.end() <= at).is_some() {}
        let is_quoted = quoted.peek().is_some_and(|token| token.start <= at);
        match character {
            _ if character.is_ascii() => tidied.push(character),
            _ if is_quoted && is_legacy(at) => {
                tidied += &format!("\\{:02X}", WINDOWS_1252.encode(&character.to_string()).0[0]);
            }
            '\u{200b}' | '\u{2060}' | '\u{feff}' if !is_quoted => {}
            _ => tidied.push(if character.is_whitespace() && !is_quoted { ' ' } else { character }),
        }
    }
    tidied
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "; café\nret void\n";

    fn utf16(mark: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        format!("{mark}{CLEAN}").encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_usual_way_of_saving_gives_the_same_text() {
        let saved = [
            format!("\u{feff}{CLEAN}").into_bytes(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            utf16("", u16::to_be_bytes),
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            CLEAN.replace(' ', "\u{a0}").into_bytes(),
            CLEAN.trim_end().into(),
            b"; caf\xe9\nret\xa0void\n".to_vec(),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes).as_deref(), Ok(CLEAN), "{bytes:?}");
        }
    }

    #[test]
    fn quoted_text_keeps_its_bytes() {
        assert_eq!(decode("c\"a\u{a0}b\"".as_bytes()).unwrap(), "c\"a\u{a0}b\"\n");
        assert_eq!(decode(b"c\"\xe9\" ; \"\xe9\"").unwrap(), "c\"\\E9\" ; \"é\"\n");
    }

    #[test]
    fn a_quote_in_a_block_comment_opens_no_string() {
        assert_eq!(decode(b"/*\n\" */ ret\xa0c\"\x80\"").unwrap(), "/*\n\" */ ret c\"\\80\"\n");
    }

    #[test]
    fn what_is_not_text_is_refused_with_the_cause() {
        assert!(decode(b"\x7fELF\x02\0\0").unwrap_err().message.contains("NUL"));
        assert!(decode(b"\xff\xfea\0b").unwrap_err().message.contains("UTF-16"));
        assert!(decode(b"\xff\xfe\0\0a\0\0\0").unwrap_err().message.contains("UTF-32"));
    }
}
