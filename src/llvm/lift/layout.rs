//! What the text of a data layout says about pointers. The C API has no getters for it.

/// An entry `p<flags><space>(<name>):<size>:<abi>:<preferred>:<index>`.
struct Entry<'a> {
    flags: &'a str,
    index_bits: Option<u32>,
}

/// The last entry for a space. One without any is like space 0.
fn entry(layout: &str, space: u32) -> Option<Entry<'_>> {
    let own = layout.rsplit('-').find_map(|item| {
        let (head, fields) = item.strip_prefix('p')?.split_once(':')?;
        let head = head.split('(').next()?;
        let (flags, number) = head.split_at(head.find(|c: char| c.is_ascii_digit()).unwrap_or(head.len()));
        let index_bits = fields.split(':').nth(3).and_then(|bits| bits.parse().ok());
        (number.parse().unwrap_or(0) == space).then_some(Entry { flags, index_bits })
    });
    if space == 0 { own } else { own.or_else(|| entry(layout, 0)) }
}

/// The width of `getelementptr` arithmetic, if the layout states one.
pub fn index_bits(layout: &str, space: u32) -> Option<u32> {
    entry(layout, space)?.index_bits
}

/// Whether a pointer's bits are all that there is to it, and stay as they are.
pub fn is_integral(layout: &str, space: u32) -> bool {
    let mut listed =
        layout.split('-').filter_map(|item| item.strip_prefix("ni:")).flat_map(|list| list.split(':'));
    !listed.any(|number| number.parse() == Ok(space))
        && entry(layout, space).is_none_or(|entry| entry.flags.is_empty())
}
