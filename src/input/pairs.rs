//! Matches each `@src` function with its `@tgt`.

use std::collections::HashSet;

#[derive(Debug, PartialEq, Eq)]
pub enum Pairing {
    Pair {
        source: String,
        target: String,
    },
    Alone {
        name: String,
        missing: String,
    },
    /// It has no partner, but its name may be an ordinary word, like `@srcset`.
    Doubtful {
        name: String,
        missing: String,
    },
}

/// Whether a name with this after `src`, `tgt` or `pre` is surely part of a pair, unlike `@predict`.
pub fn is_conventional(suffix: &str) -> bool {
    !suffix.starts_with(char::is_alphabetic)
}

/// `src`, `tgt` or `pre`, and the suffix that the parts of a pair have in common.
pub fn role_and_suffix(name: &str) -> Option<(&str, &str)> {
    name.split_at_checked(3).filter(|(role, _)| matches!(*role, "src" | "tgt" | "pre"))
}

/// The pairs among a module's definitions, in the order of their sources.
pub fn find(definitions: &[String]) -> Vec<Pairing> {
    let defined: HashSet<&str> = definitions.iter().map(String::as_str).collect();
    let pairing = |name: &String| {
        let (prefix, suffix) = role_and_suffix(name)?;
        let partner = match prefix {
            "src" => format!("tgt{suffix}"),
            "tgt" => format!("src{suffix}"),
            _ => return None,
        };
        if defined.contains(partner.as_str()) {
            (prefix == "src").then(|| Pairing::Pair { source: name.clone(), target: partner })
        } else if is_conventional(suffix) {
            Some(Pairing::Alone { name: name.clone(), missing: partner })
        } else {
            Some(Pairing::Doubtful { name: name.clone(), missing: partner })
        }
    };
    definitions.iter().filter_map(pairing).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suffixes_match_and_a_lone_half_is_named() {
        let names = ["tgt1", "src_x", "src1", "helper", "srcset", "tgt", "srcA", "tgtA"].map(String::from);
        let pair =
            |source: &str, target: &str| Pairing::Pair { source: source.into(), target: target.into() };
        let alone = |name: &str, missing: &str| Pairing::Alone { name: name.into(), missing: missing.into() };
        let doubtful = Pairing::Doubtful { name: "srcset".into(), missing: "tgtset".into() };
        assert_eq!(
            find(&names),
            [
                alone("src_x", "tgt_x"),
                pair("src1", "tgt1"),
                doubtful,
                alone("tgt", "src"),
                pair("srcA", "tgtA")
            ]
        );
    }
}
