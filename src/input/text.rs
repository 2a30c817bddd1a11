//! Turns a text file, as people save it, into clean UTF-8 with the same lines.

use std::borrow::Cow;
use std::fmt::Write;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Fault;

/// Decodes UTF-8, UTF-16 or Latin-1, with any line ending. Outside double quotes, the spaces that web pages
/// use become plain ones. The text ends with a newline unless it is empty.
pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    decode_with(bytes, ir_from_latin1)
}

/// As [`decode`], for JSON, whose strings hold letters and not bytes.
pub fn decode_json(bytes: &[u8]) -> Result<String, Fault> {
    decode_with(bytes, from_latin1)
}

fn decode_with(bytes: &[u8], from_legacy: fn(&[u8]) -> String) -> Result<String, Fault> {
    let bytes = from_utf16(bytes)?;
    if bytes.contains(&0) {
        return Err(Fault::new("is not text: it holds NUL bytes, and is neither UTF-16 nor bitcode"));
    }
    // DOS editors end a file with Ctrl-Z.
    let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(&bytes);
    let mut text = String::with_capacity(bytes.len() + 1);
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        let ending = line.iter().rev().take_while(|&&byte| byte == b'\r').count();
        for line in line[..line.len() - ending].split(|&byte| byte == b'\r') {
            push_line(&mut text, line, from_legacy);
        }
    }
    Ok(text)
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

fn push_line(text: &mut String, line: &[u8], from_legacy: fn(&[u8]) -> String) {
    match str::from_utf8(line) {
        Ok(line) if line.is_ascii() => text.push_str(line),
        Ok(line) => push_with_plain_spaces(text, line),
        Err(_) => push_with_plain_spaces(text, &from_legacy(line)),
    }
    text.push('\n');
}

fn from_latin1(bytes: &[u8]) -> String {
    WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
}

/// In a quoted name or string the bytes themselves are the value, so there they become LLVM's escapes.
fn ir_from_latin1(line: &[u8]) -> String {
    let mut text = String::new();
    let mut in_comment = false;
    for (index, part) in line.split_inclusive(|&byte| byte == b'"').enumerate() {
        let quoted = index % 2 == 1;
        in_comment |= !quoted && part.contains(&b';');
        if !quoted || in_comment {
            text.push_str(&from_latin1(part));
            continue;
        }
        for &byte in part {
            if byte.is_ascii() {
                text.push(char::from(byte));
            } else {
                write!(text, "\\{byte:02X}").expect("writing to a string cannot fail");
            }
        }
    }
    text
}

fn push_with_plain_spaces(text: &mut String, line: &str) {
    let mut quoted = false;
    for character in line.chars() {
        quoted ^= character == '"';
        match character {
            _ if quoted || character.is_ascii() => text.push(character),
            '\u{200b}' | '\u{2060}' | '\u{feff}' => {}
            _ if character.is_whitespace() => text.push(' '),
            _ => text.push(character),
        }
    }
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
    fn what_is_not_text_is_refused_with_the_cause() {
        assert!(decode(b"\x7fELF\x02\0\0").unwrap_err().message.contains("NUL"));
        assert!(decode(b"\xff\xfea\0b").unwrap_err().message.contains("UTF-16"));
        assert!(decode(b"\xff\xfe\0\0a\0\0\0").unwrap_err().message.contains("UTF-32"));
    }
}
