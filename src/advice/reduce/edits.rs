//! The edits that may make a pair smaller. Some give invalid IR for some pairs, which the caller finds out by parsing.

use itertools::Itertools;

use crate::ir::{
    Body, Call, Callee, Constant, FastMath, Field, Function, Instruction, InstructionId, IntFlags, Operation,
    Parameter, Type, Value,
};
use crate::llvm::Module;
use crate::llvm::items::{self, Index, Item, Kind};

const SIDES: [&str; 2] = ["src", "tgt"];

/// Whether an edit can make a correct rewrite wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Risk {
    /// Whatever fails after it failed before.
    None,
    /// It may remove a fact that the rewrite relies on, and so bring in a failure of its own.
    NewFailure,
}

pub struct Edit {
    pub text: String,
    pub risk: Risk,
}

/// One step. But for `RemoveUnused`, it changes both sides alike.
#[derive(Clone, Copy)]
enum Change {
    Scalarize,
    ForgetTarget,
    /// The functions' own attribute groups.
    DropAttributes,
    /// This and the next two are about an instruction that both sides have, by its place in each.
    Remove([InstructionId; 2]),
    MakeParameter([InstructionId; 2]),
    /// The operand at this position takes its place.
    Bypass([InstructionId; 2], usize),
    RemoveUnused(usize, InstructionId),
    DropFastMath(FastMath),
    DropIntFlag(&'static str),
    RemoveUnusedParameters,
}

/// The candidates, those that gain the most first. Each is built only when it is asked for.
pub fn of(module: &Module) -> Option<impl Iterator<Item = Edit>> {
    let sides = [module.lift(SIDES[0])?.function, module.lift(SIDES[1])?.function];
    let (changes, items) = (changes(&sides), items::items(module.text()));
    let has_target = items.iter().any(|item| item.kind == Kind::Target);
    Some(changes.into_iter().filter_map(move |change| {
        let (mut edited, forgets_target) = (sides.clone(), matches!(change, Change::ForgetTarget));
        for (side, function) in edited.iter_mut().enumerate() {
            function.edit(|header, body| change.apply(&sides, side, header, body));
        }
        (edited != sides || forgets_target && has_target).then_some(())?;
        let print = |side: usize| {
            Some(edited[side].print(&sides[side], module.function_text(SIDES[side])?.lines().next()?))
        };
        let is_exact = matches!(change, Change::Scalarize | Change::RemoveUnusedParameters);
        Some(Edit {
            text: with_what_it_names([print(0)?, print(1)?].join("\n"), &items, !forgets_target),
            risk: if is_exact { Risk::None } else { Risk::NewFailure },
        })
    }))
}

fn changes(sides: &[Function; 2]) -> Vec<Change> {
    let is_used =
        |side: usize, id| sides[side].instructions.iter().flat_map(Instruction::inputs).contains(&id);
    let removable = |side: usize| {
        let blocks = sides[side].blocks.iter().map(|block| &block.instructions);
        blocks.flat_map(|all| all.start..all.end - 1).rev().map(InstructionId)
    };
    let twin = |ours| {
        let text = &sides[0].instruction(ours).text;
        removable(1).find(|&theirs| sides[1].instruction(theirs).text == *text).map(|theirs| [ours, theirs])
    };
    let shared = removable(0).filter_map(twin).collect_vec();
    let mut changes = vec![Change::Scalarize, Change::ForgetTarget, Change::DropAttributes];
    changes.extend(
        shared
            .iter()
            .filter(|ids| !is_used(0, ids[0]) && !is_used(1, ids[1]))
            .map(|&ids| Change::Remove(ids)),
    );
    for &ids in shared.iter().filter(|ids| sides[0].instruction(ids[0]).ty != Type::Void) {
        let instruction = sides[0].instruction(ids[0]);
        let operands =
            instruction.operation.operands().into_iter().enumerate().unique_by(|&(_, operand)| operand);
        let fitting = operands.filter(|(_, operand)| {
            operand.ty == instruction.ty
                && !matches!(operand.value, Value::Constant(_))
                && operand.definition() != Some(ids[0])
        });
        changes.push(Change::MakeParameter(ids));
        changes.extend(fitting.map(|(position, _)| Change::Bypass(ids, position)));
    }
    for (side, function) in sides.iter().enumerate() {
        let unused =
            removable(side).filter(|&id| function.instruction(id).ty != Type::Void && !is_used(side, id));
        changes.extend(unused.map(|id| Change::RemoveUnused(side, id)));
    }
    changes.extend([FastMath::ALL].into_iter().chain(FastMath::ALL).map(Change::DropFastMath));
    changes.extend(IntFlags::default().switches().map(|(name, _)| Change::DropIntFlag(name)));
    changes.push(Change::RemoveUnusedParameters);
    changes
}

impl Change {
    fn apply(self, sides: &[Function; 2], side: usize, header: &mut Function, body: &mut Body) {
        match self {
            Self::Scalarize => scalarize(header, body),
            Self::DropAttributes => header.attributes.function.clear(),
            Self::Remove(ids) => body.remove(ids[side]),
            Self::MakeParameter(ids) => {
                let Instruction { name, ty, .. } = body[ids[side]].clone();
                // Numbered values must stay in rising order.
                let name = name[1..].parse().map_or(name, |number: u64| format!("%t{number}"));
                replace(body, ids[side], Value::Argument(header.parameters.len()));
                header.parameters.push(Parameter { name, ty });
                header.attributes.parameters.push(Vec::new());
            }
            Self::Bypass(ids, position) => {
                replace(body, ids[side], body[ids[side]].operation.operands()[position].value.clone());
            }
            Self::RemoveUnused(only, id) if only == side => body.remove(id),
            Self::RemoveUnused(..) | Self::ForgetTarget => {}
            Self::DropFastMath(flags) => {
                body.instructions.iter_mut().for_each(|each| each.fast_math -= flags)
            }
            Self::DropIntFlag(flag) => {
                let flags = body.instructions.iter_mut().filter_map(|each| match each {
                    Instruction { operation: Operation::Gep(gep), .. } => {
                        Some(&mut gep.flags).filter(|_| flag == "nuw")
                    }
                    other => other.int_flags_mut(),
                });
                flags.flat_map(IntFlags::switches).for_each(|(name, is_set)| *is_set &= name != flag);
            }
            Self::RemoveUnusedParameters => {
                let instructions = sides.iter().flat_map(|function| &function.instructions);
                let used =
                    instructions.flat_map(|each| each.operation.operands()).map(|it| &it.value).collect_vec();
                for unused in
                    (0..header.parameters.len()).rev().filter(|&it| !used.contains(&&Value::Argument(it)))
                {
                    header.parameters.remove(unused);
                    header.attributes.parameters.remove(unused);
                    for later in unused..header.parameters.len() {
                        body.replace_uses(&Value::Argument(later + 1), &Value::Argument(later));
                    }
                }
            }
        }
    }
}

fn replace(body: &mut Body, id: InstructionId, by: Value) {
    body.replace_uses(&Value::Instruction(id), &by);
    body.remove(id);
}

/// The result is only fit to be printed: sizes and offsets stay those of the vectors.
fn scalarize(header: &mut Function, body: &mut Body) {
    fn scalar(ty: &Type) -> Type {
        let Type::Struct { fields, size } = ty else { return ty.scalar().clone() };
        let fields = fields.iter().map(|field| Field { ty: scalar(&field.ty), ..*field });
        Type::Struct { fields: fields.collect(), size: *size }
    }
    for operand in body.operands_mut() {
        if let (Type::Vector { .. }, Value::Constant(constant)) = (&operand.ty, &mut operand.value) {
            *constant = match constant.clone() {
                Constant::Splat(lane) => *lane,
                Constant::Aggregate(mut lanes) if lanes.iter().all_equal() => lanes.swap_remove(0),
                other => other,
            };
        }
        operand.ty = scalar(&operand.ty);
    }
    for instruction in &mut body.instructions {
        instruction.ty = scalar(&instruction.ty);
        if let Operation::Call(Call { callee: Callee::Intrinsic { name, .. }, .. }) =
            &mut instruction.operation
        {
            *name = name.split('.').map(scalar_suffix).join(".");
        }
    }
    let types = header.parameters.iter_mut().map(|parameter| &mut parameter.ty).chain([&mut header.result]);
    types.for_each(|ty| *ty = scalar(ty));
}

/// `f32` for `v4f32` or `nxv4f32`.
fn scalar_suffix(part: &str) -> &str {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let lanes = part.trim_start_matches("nx").strip_prefix('v').filter(|rest| rest.starts_with(is_digit));
    lanes.map_or(part, |rest| rest.trim_start_matches(is_digit))
}

/// A module's text without what neither side names.
pub fn trimmed(module: &Module) -> String {
    let functions = SIDES.iter().filter_map(|side| module.function_text(side));
    with_what_it_names(
        functions.map(|text| format!("{}\n", text.trim_end())).join("\n"),
        &items::items(module.text()),
        true,
    )
}

fn with_what_it_names(functions: String, items: &[Item], keeps_target: bool) -> String {
    let others = items.iter().filter(|item| !matches!(item.name, "@src" | "@tgt")).cloned().collect_vec();
    let index = Index::new(&others);
    let used = items::names(&functions).unique().flat_map(|name| index.reachable(name));
    let used = used.map(|item| item.line).collect_vec();
    let (above, below): (Vec<&Item>, _) = (others.iter())
        .filter(|item| if item.kind == Kind::Target { keeps_target } else { used.contains(&item.line) })
        .partition(|item| item.kind == Kind::Target || item.name.starts_with('%'));
    let joined = |items: Vec<&Item>| items.iter().map(|item| item.text).join("");
    [joined(above), functions, joined(below)].iter().filter(|part| !part.is_empty()).join("\n")
}
