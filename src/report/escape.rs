//! Keeps users' text from being read as anything but text.

/// One line with nothing that a terminal acts on or XML forbids: such characters are spelled out.
pub fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        if is_active(character) {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    line
}

fn is_active(character: char) -> bool {
    let reorders = matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let breaks_line = matches!(character, '\u{2028}' | '\u{2029}');
    character.is_control() || reorders || breaks_line || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// A line of source code, made printable with its tabs as spaces.
pub(super) fn code(line: &str) -> String {
    printable(&line.replace('\t', "    "))
}

/// One line for XML or HTML, as content or as a quoted attribute.
pub(super) fn markup(text: &str) -> String {
    quick_xml::escape::escape(printable(text)).into_owned()
}

/// Like [`markup`], but line breaks stay.
pub(super) fn markup_lines(text: &str) -> String {
    text.lines().map(markup).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("a\x1b[2J\r\n\u{9b}\u{202e}\0"), r"a\u{1b}[2J\r\n\u{9b}\u{202e}\u{0}");
    }

    #[test]
    fn letters_of_any_script_stay() {
        assert_eq!(printable("größe \"浮点\" \\01"), "größe \"浮点\" \\01");
    }

    #[test]
    fn markup_cannot_open_a_tag_or_close_an_attribute() {
        assert_eq!(markup("<a b=\"c\">&\u{ffff}"), r"&lt;a b=&quot;c&quot;&gt;&amp;\u{ffff}");
    }
}
