//! What a proof rests on: the flags, promises and freedoms without which the pair would not hold.

use itertools::Itertools;

use super::Subject;
use super::edit::{self, Edit, Flag};
use super::trials::{Trials, verdict_on};
use super::{freedom, surgery};
use crate::ir::{AttributeKind, AttributeList, Constant, FastMath, Function, Intrinsic, Operation, Value};
use crate::report::{NOTHING, Outcome};
use crate::semantics::{NanMode, Release};
use crate::strategy::{Options, schedule};
use crate::verdict::{Method, Verdict};
use crate::work::Budget;

/// The attributes with which a source rules out values.
const PROMISES: [AttributeKind; 3] = [AttributeKind::NoFpClass, AttributeKind::Range, AttributeKind::NoUndef];

/// Something that the source takes as given.
enum Premise {
    /// An attribute of the parameter at a position, or of the result.
    Attribute(Option<usize>, AttributeKind),
    /// The call to `llvm.assume` at a position.
    Assumption(usize),
}

pub fn grounds(pair: Subject, outcome: &Outcome, options: &Options, budget: &Budget) -> Vec<String> {
    if outcome.method == Some(Method::Identical) {
        return vec!["the two functions being the same".to_owned()];
    }
    let (mut grounds, needed) =
        flags(&pair, outcome.verdict, options, &schedule::NEEDED_FLAGS.budget(budget));
    // What follows is asked of the pair with only those flags, so that all the grounds together are enough.
    let mut pair = needed;
    for premise in premises(&pair.source.function) {
        let weaker = pair.changed(|source, target| premise.remove(source, target));
        if verdict_on(&weaker, options, budget).verdict >= outcome.verdict {
            pair = weaker;
        } else {
            grounds.push(premise.words(&pair.source.function));
        }
    }
    if outcome.verdict == Verdict::Correct {
        grounds.extend(readings(&pair, options, budget));
        grounds.extend(freedom::needed(&pair, options, budget).into_iter().map(str::to_owned));
    }
    if budget.is_spent() {
        grounds.push("perhaps more or less than this: the time ran out".to_owned());
    } else if grounds.is_empty() && outcome.assumes.is_empty() {
        grounds.push(NOTHING.to_owned());
    }
    grounds
}

/// A minimal set of the source's flags, and the pair with only those.
fn flags(pair: &Subject, verdict: Verdict, options: &Options, budget: &Budget) -> (Vec<String>, Subject) {
    let kinds = if verdict == Verdict::Correct { FastMath::VALUE } else { FastMath::ALL };
    let written =
        pair.source_sites(options).flat_map(|site| Flag::each(site, site.fast_math & kinds)).collect_vec();
    if written.is_empty() {
        return (Vec::new(), pair.clone());
    }
    let bare = pair.changed(|source, _| written.iter().for_each(|flag| surgery::drop_flag(source, flag)));
    let written = written.into_iter().map(Edit::Require).collect_vec();
    let needed =
        Trials::new([bare.clone()], verdict, options, budget.clone()).minimal(&written).unwrap_or(written);
    (edit::by_instruction(needed.iter().filter_map(Edit::flag), "on"), bare.edited(&needed))
}

fn premises(source: &Function) -> Vec<Premise> {
    let parameters =
        source.attributes.parameters.iter().enumerate().map(|(position, list)| (Some(position), list));
    let attributes = parameters.chain([(None, &source.attributes.result)]).flat_map(|(position, list)| {
        let present = PROMISES.into_iter().filter(|name| list.has(name.clone()));
        present.map(move |name| Premise::Attribute(position, name))
    });
    let assumptions = source
        .instructions
        .iter()
        .positions(|instruction| instruction.intrinsic() == Some(Intrinsic::Assume));
    attributes.chain(assumptions.map(Premise::Assumption)).collect()
}

impl Premise {
    /// The target loses it too, or else the source's would be needed only to justify the target's.
    fn remove(&self, source: &mut Function, target: &mut Function) {
        match *self {
            Self::Attribute(position, ref name) => {
                for attributes in [&mut source.attributes, &mut target.attributes] {
                    let list = position.map_or(&mut attributes.result, |at| &mut attributes.parameters[at]);
                    list.retain(|attribute| attribute.kind() != *name);
                }
            }
            Self::Assumption(position) => {
                let text = source.instructions[position].text.clone();
                let copies = target.instructions.iter_mut().filter(|instruction| instruction.text == text);
                for instruction in copies.chain([&mut source.instructions[position]]) {
                    if let Operation::Call(call) = &mut instruction.operation {
                        call.arguments[0].value = Value::Constant(Constant::Bits(1u8.into()));
                        call.bundles.clear();
                    }
                }
            }
        }
    }

    fn words(&self, source: &Function) -> String {
        match *self {
            Self::Attribute(Some(position), ref name) => {
                format!("{name} on {}", source.parameters[position].name)
            }
            Self::Attribute(None, ref name) => format!("{name} on the result"),
            Self::Assumption(position) => match condition(source, position) {
                Some(name) if name.starts_with("%pre.") => "the precondition".to_owned(),
                Some(name) => format!("the assumption that {name} is true"),
                None => format!("the assumption `{}`", source.instructions[position].text.trim()),
            },
        }
    }
}

/// The name of what the call to `llvm.assume` at a position assumes.
fn condition(source: &Function, position: usize) -> Option<&str> {
    let Operation::Call(call) = &source.instructions[position].operation else { return None };
    match call.arguments.first()?.value {
        Value::Argument(position) => Some(&source.parameters[position].name),
        Value::Instruction(id) => Some(&source.instruction(id).name),
        Value::Constant(_) | Value::Metadata(_) => None,
    }
}

/// The lenient readings of LLVM's rules that are in force and that the pair needs.
fn readings(pair: &Subject, options: &Options, budget: &Budget) -> Vec<String> {
    let mut grounds = Vec::new();
    let mut strict = options.clone();
    strict.reading.nan = NanMode::Exact;
    if strict != *options && verdict_on(pair, &strict, budget).verdict == Verdict::Incorrect {
        grounds.push("any NaN matching any other (--nan any)".to_owned());
    }
    let has_nsz = surgery::sites(&pair.source.function).any(|site| site.fast_math.contains(FastMath::NSZ));
    if has_nsz && matches!(options.reading.release, Release::Llvm22 | Release::LangRef22) {
        let mut later = options.clone();
        later.reading.release = Release::Llvm23;
        // That release differs in `minnum` of a signaling NaN too, which is not the point here.
        let quiet = (0..pair.source.function.parameters.len()).map(|position| Edit::Exclude(position, 1));
        if verdict_on(&pair.edited(&quiet.collect_vec()), &later, budget).verdict == Verdict::Incorrect {
            grounds.push("nsz freeing the sign of a zero result, which it does not after LLVM 22".to_owned());
        }
    }
    grounds
}
