//! Decides which argument, instruction, block or type each FileCheck variable of a function stands for.
//!
//! Most checks leave the signature out, and bind an argument where it is first used. FileCheck would accept any
//! argument there, so the variable's name is all that says which one the author saw.

use std::collections::{HashMap, HashSet};

use super::pattern::{Variable, is_named_after};
use crate::llvm::items;

/// The names around a body, each with its sigil.
pub struct Scope<'a> {
    pub parameters: Vec<&'a str>,
    /// One for each parameter.
    pub parameter_types: Vec<&'a str>,
    /// Variables that the checks' own signature binds.
    pub bound: HashMap<String, String>,
    pub types: &'a [&'a str],
    /// The source's own names, so that the target can read like it.
    pub familiar: Vec<&'a str>,
}

pub struct Bound {
    pub lines: Vec<String>,
    /// Some variable was taken for an argument because of its name.
    pub by_name: bool,
}

struct Binder<'a> {
    scope: Scope<'a>,
    lines: &'a [String],
    /// The variables that stand for an instruction or a block.
    defined: HashSet<&'a str>,
    /// The blocks that the checks label with a plain name.
    literal_blocks: Vec<String>,
    taken: HashSet<String>,
    by_name: bool,
}

/// `lines` with real names in place of the stand-ins. The error says which variable has no meaning.
pub fn bind(lines: &[String], scope: Scope) -> Result<Bound, String> {
    let literal_blocks: Vec<String> = lines
        .iter()
        .filter_map(|line| label(line))
        .filter(|label| !label.starts_with('%'))
        .map(|label| format!("%{label}"))
        .collect();
    let mentioned = lines.iter().flat_map(|line| items::names(line)).chain(scope.parameters.iter().copied());
    let taken = mentioned.map(str::to_owned).chain(literal_blocks.iter().cloned()).collect();
    let defined = lines.iter().filter_map(|line| Some(defined_by(line)?.name)).collect();
    let mut binder = Binder { scope, lines, defined, literal_blocks, taken, by_name: false };
    let lines = (0..lines.len()).map(|index| binder.line(index)).collect::<Result<_, _>>()?;
    Ok(Bound { lines, by_name: binder.by_name })
}

pub fn label(line: &str) -> Option<&str> {
    line.strip_suffix(':')
}

fn defined_by(line: &str) -> Option<Variable<'_>> {
    Variable::parse(label(line).or_else(|| Some(items::assignment(line)?.0))?)
}

impl Binder<'_> {
    fn line(&mut self, index: usize) -> Result<String, String> {
        let line = &self.lines[index];
        let mut definition = defined_by(line);
        let mut unbound = None;
        let renamed = items::rename(line, |stand_in| {
            let variable = Variable::parse(stand_in).filter(|_| stand_in.starts_with('%'))?;
            let known = self.scope.bound.get(variable.name).filter(|_| !variable.binds).cloned();
            let name = match definition.take() {
                Some(_) => known.or_else(|| Some(self.fresh(variable.name))),
                None => known.or_else(|| self.first_use(variable.name, index, is_block(line, stand_in))),
            };
            match &name {
                Some(name) => drop(self.scope.bound.insert(variable.name.to_owned(), name.clone())),
                None => unbound = Some(variable.name.to_owned()),
            }
            name
        });
        match unbound {
            Some(variable) => Err(format!("nothing says which value [[{variable}]] stands for")),
            None if label(&renamed).is_some() => Ok(renamed.trim_start_matches('%').to_owned()),
            None => Ok(renamed),
        }
    }

    fn first_use(&mut self, variable: &str, index: usize, is_block: bool) -> Option<String> {
        let definition = self.lines[index..]
            .iter()
            .filter_map(|line| defined_by(line))
            .find(|later| later.name == variable);
        if definition.is_some_and(|definition| !definition.binds) {
            return Some(self.fresh(variable));
        }
        if is_block {
            let blocks = self.literal_blocks.iter().map(String::as_str);
            return only(blocks.filter(|block| is_named_after(variable, &items::bare(block))))
                .or_else(|| self.unlabelled_entry());
        }
        let named = |name: &&str| is_named_after(variable, &items::bare(name));
        let literal_values = self.lines.iter().filter_map(|line| Some(items::assignment(line)?.0));
        if let Some(other) = only(self.scope.types.iter().copied().chain(literal_values).filter(named))
            && !self.scope.parameters.iter().any(named)
        {
            return Some(other);
        }
        self.by_name = true;
        only(self.scope.parameters.iter().copied().filter(named))
            .or_else(|| self.displaced_parameter(variable))
            .or_else(|| self.by_elimination(&self.lines[index]))
    }

    /// The one parameter that no other variable stands for, among those of a type that the line names.
    fn by_elimination(&self, line: &str) -> Option<String> {
        let words = items::words(line);
        let is_named = |ty: &str| {
            words.contains(&ty) || line.contains(&format!("({ty} ")) || line.contains(&format!(", {ty} "))
        };
        let parameters = self.scope.parameters.iter().zip(&self.scope.parameter_types);
        only(parameters.filter(|(name, ty)| is_named(ty) && !self.is_claimed(name)).map(|(name, _)| *name))
    }

    /// The script keeps the old names when it updates checks. If `X` now stands for an instruction, `%x` becomes `X1`.
    fn displaced_parameter(&self, variable: &str) -> Option<String> {
        let stem =
            |cut| variable.get(..cut).filter(|_| variable[cut..].bytes().all(|byte| byte.is_ascii_digit()));
        let stems: Vec<&str> =
            (1..variable.len()).filter_map(stem).filter(|stem| self.defined.contains(stem)).collect();
        let is_displaced = |name: &&str| stems.iter().any(|stem| is_named_after(stem, &items::bare(name)));
        only(self.scope.parameters.iter().copied().filter(is_displaced))
    }

    /// Whether some variable is, or by its name will be, bound to the parameter.
    fn is_claimed(&self, parameter: &str) -> bool {
        let bare = items::bare(parameter);
        let mut variables = self.lines.iter().flat_map(|line| items::names(line)).filter_map(Variable::parse);
        self.scope.bound.values().any(|bound| bound == parameter)
            || variables
                .any(|variable| is_named_after(variable.name, &bare) && !self.defined.contains(variable.name))
    }

    /// An entry block with no label takes the number after those of the arguments.
    fn unlabelled_entry(&self) -> Option<String> {
        let numbered = self.scope.parameters.iter().filter_map(|name| name.get(1..)?.parse::<u32>().ok());
        let number = numbered.max().map_or(0, |last| u64::from(last) + 1);
        label(self.lines.first()?).is_none().then(|| format!("%{number}"))
    }

    /// Never a number, since numbers must rise through a function.
    fn fresh(&mut self, variable: &str) -> String {
        let is_familiar =
            |name: &&&str| name[1..].parse::<u64>().is_err() && is_named_after(variable, &items::bare(name));
        let familiar = self.scope.familiar.iter().find(is_familiar).map(|&name| name.to_owned());
        let lower = format!("%{}", variable.to_ascii_lowercase());
        let mut candidates =
            familiar.into_iter().chain([lower.clone()]).chain((1..).map(|count| format!("{lower}.{count}")));
        candidates.find(|name| self.taken.insert(name.clone())).expect("the candidates never run out")
    }
}

fn is_block(line: &str, stand_in: &str) -> bool {
    line.contains(&format!("label {stand_in}"))
        || (line.contains(" phi ") && line.contains(&format!(", {stand_in} ]")))
}

fn only<'a>(mut names: impl Iterator<Item = &'a str>) -> Option<String> {
    names.next().filter(|_| names.next().is_none()).map(str::to_owned)
}
