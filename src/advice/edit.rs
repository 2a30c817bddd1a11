//! The changes that can make a pair hold, and the words for them.

use itertools::Itertools;

use crate::ir::{FastMath, Function, Instruction};

/// The classes of input that a repair may exclude, as masks of `nofpclass`. The broadest come first.
pub const CLASSES: [(u64, &str); 8] = [
    (0x01C, "negative"),
    (0x090, "subnormal"),
    (0x002, "a quiet NaN"),
    (0x001, "a signaling NaN"),
    (0x200, "+inf"),
    (0x004, "-inf"),
    (0x040, "+0"),
    (0x020, "-0"),
];
/// The words for two of those classes together.
const UNIONS: [([u64; 2], &str); 3] =
    [([0x001, 0x002], "NaN"), ([0x004, 0x200], "infinite"), ([0x020, 0x040], "zero")];

/// One flag of one instruction. A name, unlike a position, is the same in all the instances of a template.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Flag {
    pub instruction: String,
    pub name: &'static str,
}

impl Flag {
    pub fn each(instruction: &Instruction, flags: FastMath) -> impl Iterator<Item = Self> {
        flags.names().map(|name| Self { instruction: instruction.name.clone(), name })
    }

    pub fn is_in(&self, flags: FastMath) -> bool {
        flags.names().contains(&self.name)
    }

    /// Where several flags would do, advice names the one with the highest rank, which gives up the least.
    pub fn rank(&self) -> usize {
        let loosest_first = ["afn", "reassoc", "arcp", "contract"];
        loosest_first.iter().position(|name| *name == self.name).unwrap_or(loosest_first.len())
    }

    pub fn is_set(&self, function: &Function) -> bool {
        function.instructions.iter().any(|each| each.name == self.instruction && self.is_in(each.fast_math))
    }
}

/// A change after which a pair that held still holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Edit {
    /// Takes a flag from the target.
    Drop(Flag),
    /// Freezes an argument or a result of the target, for all its uses.
    Freeze(String),
    /// Gives the source a flag.
    Require(Flag),
    /// Rules out the [`CLASSES`] in a mask for the parameter at a position.
    Exclude(usize, u64),
}

impl Edit {
    pub fn flag(&self) -> Option<&Flag> {
        match self {
            Self::Drop(flag) | Self::Require(flag) => Some(flag),
            Self::Freeze(_) | Self::Exclude(..) => None,
        }
    }

    pub fn narrows_source(&self) -> bool {
        matches!(self, Self::Require(_) | Self::Exclude(..))
    }
}

/// Such as `nnan nsz on %a`, for each instruction.
pub fn by_instruction<'a>(flags: impl Iterator<Item = &'a Flag>, preposition: &str) -> Vec<String> {
    let flags = flags.collect_vec();
    let phrase = |instruction: &String| {
        let own = flags.iter().filter(|flag| flag.instruction == *instruction).map(|flag| flag.name);
        let names = own.sorted_by_key(|name| FastMath::ALL.names().position(|known| known == *name));
        format!("{} {preposition} {instruction}", names.format(" "))
    };
    flags.iter().map(|flag| &flag.instruction).unique().map(phrase).collect()
}

/// The edits as advice, such as `drop ninf from %r in the target` or `holds if %x is not -0`.
pub fn describe(edits: &[Edit], source: &Function) -> String {
    let (mut dropped, mut frozen, mut required, mut excluded) = (vec![], vec![], vec![], vec![]);
    for edit in edits {
        match edit {
            Edit::Drop(flag) => dropped.push(flag),
            Edit::Freeze(name) => frozen.push(name.clone()),
            Edit::Require(flag) => required.push(flag),
            &Edit::Exclude(position, mask) => excluded.push((position, mask)),
        }
    }
    let conditions = source.parameters.iter().enumerate().filter_map(|(position, parameter)| {
        let masks = excluded.iter().filter(|(at, _)| *at == position).map(|&(_, mask)| mask);
        let (name, classes) = (&parameter.name, list(&classes(masks.collect()), "or")?);
        Some(if parameter.ty.scalar() == &parameter.ty {
            format!("{name} is not {classes}")
        } else {
            format!("no lane of {name} is {classes}")
        })
    });
    let clauses = [
        ("drop", by_instruction(dropped.into_iter(), "from"), " in the target"),
        ("freeze", frozen, " in the target"),
        ("require", by_instruction(required.into_iter(), "on"), " in the source"),
        ("holds if", conditions.collect(), ""),
    ];
    let clause =
        |(verb, items, place): &(_, Vec<_>, _)| Some(format!("{verb} {}{place}", list(items, "and")?));
    clauses.iter().filter_map(clause).join(", and ")
}

fn classes(masks: Vec<u64>) -> Vec<String> {
    let (mut left, mut words) = (masks, Vec::new());
    for (parts, word) in UNIONS {
        if parts.iter().all(|part| left.contains(part)) {
            left.retain(|mask| !parts.contains(mask));
            words.push(word.to_owned());
        }
    }
    words.extend(CLASSES.iter().filter(|(mask, _)| left.contains(mask)).map(|&(_, word)| word.to_owned()));
    words
}

/// `a, b and c`.
fn list(items: &[String], conjunction: &str) -> Option<String> {
    let (last, others) = items.split_last()?;
    Some(if others.is_empty() { last.clone() } else { format!("{} {conjunction} {last}", others.join(", ")) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_classes_that_make_a_whole_have_one_name() {
        assert_eq!(classes(vec![0x002, 0x001, 0x020]), ["NaN", "-0"]);
        assert_eq!(classes(vec![0x01C, 0x200, 0x040, 0x020]), ["zero", "negative", "+inf"]);
    }
}
