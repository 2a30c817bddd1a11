//! Writes into the IR what `-disable-builtin` tells `opt`: that a function is not the C library's.

use super::flags::Flag;
use crate::llvm::items::{self, Item, Kind, Signature};

/// `printed`, a module as LLVM prints it, with `nobuiltin` on the declarations that `flags` disable.
pub fn mark_disabled(printed: String, flags: &[Flag]) -> String {
    let all = flags.iter().any(|flag| flag.name == "disable-simplify-libcalls" && !flag.is_off());
    let named: Vec<&str> = flags
        .iter()
        .filter(|flag| flag.name == "disable-builtin")
        .filter_map(|flag| flag.value.as_deref())
        .collect();
    if !all && named.is_empty() {
        return printed;
    }
    let is_disabled = |item: &Item| {
        let name = items::bare(item.name);
        item.kind == Kind::Declaration
            && !name.starts_with("llvm.")
            && (all || named.contains(&name.as_str()))
    };
    let marked = |item: Item| {
        is_disabled(&item).then(|| with_nobuiltin(item.text)).flatten().unwrap_or(item.text.into())
    };
    items::items(&printed).into_iter().map(marked).collect()
}

fn with_nobuiltin(declaration: &str) -> Option<String> {
    let signature = Signature::parse(declaration)?;
    let mut words = items::words(signature.tail);
    let before_attributes = |word: &&&str| word.ends_with("unnamed_addr") || word.starts_with("addrspace(");
    words.insert(words.iter().take_while(before_attributes).count(), "nobuiltin");
    Some(Signature { tail: &format!(" {}\n", words.join(" ")), ..signature }.to_string())
}
