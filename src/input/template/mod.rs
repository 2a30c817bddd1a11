//! Templates: pairs that are generic over types, constants, predicates and flags.
//!
//! A template is LLVM IR with comments such as `; TYPE: T = float` and an optional `@pre` function.
//! Expanding it is text to text, and each instance is a plain pair, so the prover knows nothing of
//! templates. What is not generic is copied token by token and left for LLVM to judge.

mod calls;
mod codes;
mod conjuncts;
mod constants;
mod directive;
mod error;
mod form;
mod instances;
mod literal;
mod lower;
mod marks;
mod module;
mod origin;
mod poison;
mod predicate;
mod rewrite;
mod statement;
#[cfg(test)]
pub(super) mod tests;
mod token;
mod types;
mod typing;
mod undefined;
mod vector;

pub use error::Error;
pub(super) use error::{Fault, Lines};
pub(super) use instances::{Allowance, check_instance_count};
pub use origin::Instance;
pub(super) use predicate::{Operands, Predicate};
pub(super) use types::Part;

use module::Module;

/// A pair of a template file, or an entry of an `.opt` file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    /// The source function without `@`, or the entry's name.
    pub name: String,
    /// Where that function or entry starts, counted from 1.
    pub line: u32,
    /// It has no directive and no precondition, whatever else its file holds.
    pub is_plain: bool,
    /// Smallest first, and never empty. A plain pair has one, whose `types` is empty.
    pub instances: Vec<Instance>,
}

/// Whether `text` has a directive or a precondition, and so needs [`expand`].
pub fn is_template(text: &str) -> bool {
    directive::all_in(text).next().is_some() || (text.contains("@pre") && rewrite::has_precondition(text))
}

/// Every pair in `text`, with its instances. An error without a name is the whole file's, and stands alone.
pub fn expand(text: &str) -> Vec<Result<Template, Error>> {
    expand_within(text, &mut Allowance::default())
}

/// As [`expand`], for text that shares the limits of one file with other text.
pub(super) fn expand_within(text: &str, allowance: &mut Allowance) -> Vec<Result<Template, Error>> {
    let lines = Lines::new(text);
    let mut template = |module: &Module, rewrite: &rewrite::Rewrite| {
        let name = rewrite.source.name().to_owned();
        match instances::of(module, rewrite, &lines, allowance) {
            Ok(instances) => Ok(Template {
                name,
                line: lines.line(rewrite.source.span.start),
                is_plain: rewrite.is_plain(),
                instances,
            }),
            Err(fault) => Err(lines.locate(fault, Some(name))),
        }
    };
    Module::parse(text)
        .and_then(|module| {
            Ok(rewrite::find(&module, text)?.iter().map(|rewrite| template(&module, rewrite)).collect())
        })
        .unwrap_or_else(|fault| vec![Err(lines.locate(fault, None))])
}
