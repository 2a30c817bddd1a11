//! Splits a file into entries, by lines alone, so that an error in one entry stays there.

/// A line without its comment and its outer white space. Never empty.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub text: &'a str,
    pub offset: usize,
    follows_blank: bool,
}

impl<'a> Line<'a> {
    pub fn is_arrow(&self) -> bool {
        self.text == "=>"
    }

    /// What follows the first of `labels` that the line starts with.
    pub fn after(&self, labels: &[&str]) -> Option<Self> {
        let text = labels.iter().find_map(|label| self.text.strip_prefix(label))?;
        Some(Self { text, offset: self.offset + self.text.len() - text.len(), ..*self })
    }

    pub fn precondition(&self) -> Option<Self> {
        self.after(&["Pre:", "Precondition:"])
    }

    fn name(&self) -> Option<&'a str> {
        self.after(&["Name:"]).map(|rest| rest.text.trim())
    }
}

#[derive(Debug)]
pub struct Entry<'a> {
    /// Its `Name:`, or else its number, as in `entry 2`.
    pub name: String,
    pub offset: usize,
    pub end: usize,
    /// All but the `Name:` line.
    pub lines: Vec<Line<'a>>,
}

pub fn split(text: &str) -> Vec<Entry<'_>> {
    let lines = lines(text);
    let named = lines.chunk_by(|_, next| next.name().is_none());
    named.flat_map(split_unnamed).zip(1..).map(|(lines, number)| entry(lines, number)).collect()
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let is_space = |letter: char| letter.is_whitespace() || letter == '\u{FEFF}';
    let (mut lines, mut start, mut follows_blank) = (Vec::new(), 0, false);
    for whole in text.split_inclusive('\n') {
        let unindented = whole.trim_start_matches(is_space);
        let code = unindented.split(';').next().unwrap_or_default().trim_end();
        if code.is_empty() {
            follows_blank |= unindented.is_empty();
        } else {
            let offset = start + whole.len() - unindented.len();
            lines.push(Line { text: code, offset, follows_blank: std::mem::take(&mut follows_blank) });
        }
        start += whole.len();
    }
    lines
}

/// Between two arrows, an entry with no name starts at a `Pre:`, or else after the first blank line.
fn split_unnamed<'a, 'b>(lines: &'b [Line<'a>]) -> Vec<&'b [Line<'a>]> {
    let arrows: Vec<usize> = (0..lines.len()).filter(|&at| lines[at].is_arrow()).collect();
    let boundary = |pair: &[usize]| {
        (pair[0] + 2..pair[1]).find(|&at| lines[at].follows_blank || lines[at].precondition().is_some())
    };
    let mut start = 0;
    let ends = arrows.windows(2).filter_map(boundary).chain([lines.len()]);
    ends.map(|end| &lines[std::mem::replace(&mut start, end)..end]).collect()
}

fn entry<'a>(lines: &[Line<'a>], number: usize) -> Entry<'a> {
    let (name, last) = (lines[0].name(), lines[lines.len() - 1]);
    Entry {
        name: name.filter(|name| !name.is_empty()).map_or_else(|| format!("entry {number}"), str::to_owned),
        offset: lines[0].offset,
        end: last.offset + last.text.len(),
        lines: lines[usize::from(name.is_some())..].to_vec(),
    }
}
