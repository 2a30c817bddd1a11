//! Lists the instances of one pair, within limits.

use itertools::Itertools;

use super::codes::Residue;
use super::directive::Variables;
use super::form::{Choice, Form, Misfit};
use super::lower::Lowering;
use super::marks::Marks;
use super::module::{Function, Module};
use super::origin::{Instance, Origin};
use super::rewrite::Rewrite;
use super::statement::Statement;
use super::token::Token;
use super::types::Part;
use super::typing::{self, Typing};
use super::{Fault, Lines};
use crate::ir::FloatPredicate;
use crate::llvm::lexer::Kind;

/// How many instances one template may have.
const MAX_INSTANCES: usize = 4096;
/// How many choices of types, or of condition codes, are tried in search of them.
const MAX_CANDIDATES: usize = 65_536;
/// How many bytes of IR one file may expand to.
const MAX_BYTES: usize = 64 << 20;

/// A pair that no input satisfies, which is reported as skipped.
const VACUOUS: &str = "\
define void @src() {
  call void @llvm.assume(i1 false)
  ret void
}

define void @tgt() {
  ret void
}
";

/// How much more a file may expand to.
pub struct Allowance {
    bytes: usize,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { bytes: MAX_BYTES }
    }
}

impl Allowance {
    fn spend(&mut self, bytes: usize, rewrite: &Rewrite) -> Result<(), Fault> {
        let left = self.bytes.checked_sub(bytes);
        self.bytes = left.unwrap_or(0);
        let message = || format!("a file may expand to at most {} MiB: split it", MAX_BYTES >> 20);
        left.map(drop).ok_or_else(|| rewrite.source.symbol().fault(message()))
    }
}

pub fn of(
    module: &Module,
    rewrite: &Rewrite,
    text: &Lines,
    allowance: &mut Allowance,
) -> Result<Vec<Instance>, Fault> {
    let variables = Variables::parse(&rewrite.directives)?;
    let marks = Marks::new(rewrite, &variables)?;
    let lowering = Lowering::new(rewrite, &variables, &marks)?;
    let surroundings = surroundings(module, rewrite, &variables)?;

    // The search is work too, even where it finds little.
    allowance.spend(candidates(&variables, rewrite)? * 64, rewrite)?;
    let typings = typings(rewrite, &surroundings, &variables, &marks)?;
    let codings = codings(&variables, &lowering, rewrite)?;
    let corners = lowering.corners();
    let sets = variables.flags.iter().map(|variable| variable.range.len()).chain([corners.len()]);
    let subsets = sets.map(|size| 2usize.saturating_pow(size as u32));
    check_count(subsets.chain([typings.len(), codings.len()]), MAX_INSTANCES, rewrite)?;
    let flaggings = flaggings(&variables);

    let mut instances = Vec::new();
    for (corners, (codes, residue)) in corners.into_iter().powerset().cartesian_product(&codings) {
        let functions = lowering.functions(residue, &corners)?;
        let lines = surroundings.iter().cloned().chain(functions.iter().flat_map(Function::lines));
        let lines: Vec<Statement> = lines.map(|line| with_plain_names(line, rewrite)).collect();
        let form = Form::new(&lines, &variables, &marks)?;
        let origin = Origin::new(&form.offsets, text, rewrite.source, &functions[0]);
        for ((rank, types), flags) in typings.iter().enumerate().cartesian_product(&flaggings) {
            let choice = Choice { types, codes, flags };
            let label = describe(&choice, &variables, corners.iter().map(|corner| lowering.describe(corner)));
            let instance = fill(&form, &choice, label, &origin, rewrite)?;
            allowance.spend(instance.ir.len().max(rewrite.source.span.len()), rewrite)?;
            instances.push((rank, instance));
        }
    }
    instances.sort_by_key(|&(rank, _)| rank);
    Ok(instances.into_iter().map(|(_, instance)| instance).collect())
}

/// How many choices of types and of condition codes there are to try.
fn candidates(variables: &Variables, rewrite: &Rewrite) -> Result<usize, Fault> {
    let types = variables.types.iter().map(|variable| variable.range.len());
    let codes = variables.codes.iter().map(|variable| variable.range.len());
    Ok(check_count(types, MAX_CANDIDATES, rewrite)? + check_count(codes, MAX_CANDIDATES, rewrite)?)
}

fn typings(
    rewrite: &Rewrite,
    surroundings: &[Statement],
    variables: &Variables,
    marks: &Marks,
) -> Result<Vec<Typing>, Fault> {
    let lines: Vec<Statement> =
        rewrite.functions().flat_map(Function::lines).chain(surroundings.to_vec()).collect();
    let form = Form::new(&lines, variables, marks)?;
    if let Some((_, unused)) = variables.types.iter().enumerate().find(|&(at, _)| !form.mentions(at)) {
        return Err(unused.name.fault(format!("no type in the pair is written with `{}`", unused.stand_in)));
    }
    typing::all(variables, &lines)
}

/// The product of `factors`, unless it is above `limit`.
fn check_count(
    factors: impl Iterator<Item = usize>,
    limit: usize,
    rewrite: &Rewrite,
) -> Result<usize, Fault> {
    let count = factors.fold(1, usize::saturating_mul);
    if count > limit { Err(too_many(rewrite.source.symbol().offset)) } else { Ok(count) }
}

pub fn check_instance_count(count: usize, offset: usize) -> Result<(), Fault> {
    if count > MAX_INSTANCES { Err(too_many(offset)) } else { Ok(()) }
}

fn too_many(offset: usize) -> Fault {
    Fault::new(
        offset,
        format!("a template may have at most {MAX_INSTANCES} instances: shorten its lists with `in`"),
    )
}

/// The lines of an instance other than its two functions.
fn surroundings(module: &Module, rewrite: &Rewrite, variables: &Variables) -> Result<Vec<Statement>, Fault> {
    let mut lines = rewrite.surroundings(module);
    if variables.types.is_empty() {
        return Ok(lines);
    }
    if let Some(alias) = lines.iter().find(|line| is_generic_alias(line, variables)) {
        return Err(alias.first().fault("write this type out: literals cannot follow it through an alias"));
    }
    // Two declarations could become one. LLVM declares the intrinsics that a module calls.
    let is_intrinsic = |token: &Token| token.kind == Kind::Global && token.name().starts_with("llvm.");
    lines.retain(|line| !(line.first().is("declare") && line.tokens.iter().any(is_intrinsic)));
    Ok(lines)
}

/// A line such as `%real = type float`, for a `float` that is a variable.
fn is_generic_alias(line: &Statement, variables: &Variables) -> bool {
    let aliased = line.after_opcode().first().and_then(|token| Part::scalar(&token.text));
    line.opcode() == "type" && aliased.is_some_and(|scalar| variables.standing_for(scalar).is_some())
}

/// Each choice of condition codes that the precondition admits, with what is left of it.
fn codings(
    variables: &Variables,
    lowering: &Lowering,
    rewrite: &Rewrite,
) -> Result<Vec<(Vec<FloatPredicate>, Residue)>, Fault> {
    let mut codings = Vec::new();
    for codes in variables.codes.iter().map(|code| code.range.iter().copied()).multi_cartesian_product() {
        codings.extend(lowering.settle(&codes)?.map(|residue| (codes, residue)));
        check_instance_count(codings.len(), rewrite.source.symbol().offset)?;
    }
    match rewrite.precondition {
        Some(function) if codings.is_empty() => {
            Err(function.symbol().fault("no choice of condition codes satisfies the precondition"))
        }
        _ => Ok(codings),
    }
}

/// Each choice of a set of flags for every flag variable, fewest flags first.
fn flaggings(variables: &Variables) -> Vec<Vec<Vec<&'static str>>> {
    let subsets = variables.flags.iter().map(|variable| variable.range.iter().copied().powerset());
    let mut flaggings: Vec<_> = subsets.multi_cartesian_product().collect();
    flaggings.sort_by_key(|sets| sets.iter().map(Vec::len).sum::<usize>());
    flaggings
}

/// Renames the pair to `@src` and `@tgt`, and whatever had those names to the pair's.
fn with_plain_names(mut line: Statement, rewrite: &Rewrite) -> Statement {
    for token in line.tokens.iter_mut().filter(|token| token.kind == Kind::Global) {
        for (function, plain) in [(rewrite.source, "@src"), (rewrite.target, "@tgt")] {
            if token.name() == function.name() {
                token.text = plain.into();
            } else if token.is(plain) {
                token.text = function.symbol().text.clone();
            }
        }
    }
    line
}

/// A type that cannot hold a literal of the source has no such source to rewrite, so it is skipped in
/// plain sight. A literal elsewhere would have to be rounded, and the author must decide about that.
fn fill(
    form: &Form,
    choice: &Choice,
    types: String,
    origin: &Origin,
    rewrite: &Rewrite,
) -> Result<Instance, Fault> {
    let misfits = match form.fill(choice) {
        Ok(ir) => return Ok(Instance { types, ir, origin: origin.clone() }),
        Err(misfits) => misfits,
    };
    let reason = |Misfit { literal, ty }: &Misfit| format!("{ty} cannot hold {}", literal.text);
    match misfits.iter().find(|misfit| rewrite.source.span.contains(&misfit.literal.offset)) {
        Some(misfit) => {
            let types = format!("{types} ({})", reason(misfit));
            Ok(Instance { types, ir: VACUOUS.to_owned(), origin: Origin::default() })
        }
        None => {
            let message = format!("{}: list the types to check with `in`", reason(&misfits[0]));
            Err(misfits[0].literal.fault(message))
        }
    }
}

fn describe(choice: &Choice, variables: &Variables, corners: impl Iterator<Item = String>) -> String {
    let types =
        variables.types.iter().zip(choice.types).map(|(variable, part)| (&variable.name, part.to_string()));
    let codes = variables
        .codes
        .iter()
        .zip(choice.codes)
        .map(|(variable, code)| (&variable.name, FloatPredicate::NAMES[usize::from(code.0)].to_owned()));
    let flags = variables.flags.iter().zip(choice.flags).map(|(variable, flags)| {
        (&variable.name, if flags.is_empty() { "none".to_owned() } else { flags.join(" ") })
    });
    let values = types.chain(codes).chain(flags).map(|(name, value)| format!("{}={value}", name.text));
    values.chain(corners).join(", ")
}
