//! Small changes that make a target of a source. Most are wrong some of the time, and some are always right.

use std::mem::discriminant;

use fastrand::Rng;

use super::builder::{ARITHMETIC, ORDERS, PREDICATES, constant};
use super::program::{Callee, Function, Instruction, Operand, Operation, Order, Predicate, Register, Type};
use super::promise::Promise;
use super::sites::{Site, pick};

/// A change, unless the function has no place for it. What it leaves may be invalid.
type Change = fn(&mut Function, &mut Rng) -> Option<()>;

#[derive(Clone, Copy)]
pub struct Edit {
    pub name: &'static str,
    /// It makes a refinement of any function.
    pub is_legal: bool,
    weight: usize,
    change: Change,
}

const fn any(name: &'static str, weight: usize, change: Change) -> Edit {
    Edit { name, is_legal: false, weight, change }
}

const fn legal(name: &'static str, weight: usize, change: Change) -> Edit {
    Edit { name, is_legal: true, weight, change }
}

const EDITS: [Edit; 18] = [
    any("gain a promise", 14, gain),
    any("gain a kind of promise in many places", 6, |function, random| {
        function.sprinkle(1, |_| true, random);
        Some(())
    }),
    any("repeat a promise", 8, |function, random| spread(function, random, false)),
    any("move a promise", 5, |function, random| spread(function, random, true)),
    any("move an instruction", 8, shift),
    any("delete an instruction", 3, delete),
    any("duplicate an instruction", 3, duplicate),
    any("forward a value", 14, forward),
    any("add an access", 4, add_access),
    any("speculate a branch", 12, speculate),
    any("replace an operand", 2, replace),
    any("vary an operation", 4, vary),
    any("change later rounds", 20, change_later_rounds),
    any("expand a call", 16, expand),
    legal("lose a promise", 4, lose),
    legal("drop what is unused", 2, drop_unused),
    legal("swap with a pure instruction", 1, swap_pure),
    legal("merge adjacent accesses", 6, merge_adjacent),
];

/// Makes one edit, and says which.
pub fn edit(function: &mut Function, random: &mut Rng) -> Edit {
    let weighted: Vec<_> = EDITS.iter().flat_map(|edit| std::iter::repeat_n(edit, edit.weight)).collect();
    loop {
        let edit = pick(random, &weighted);
        for _ in 0..3 {
            let mut edited = function.clone();
            if (edit.change)(&mut edited, random).is_some() && edited != *function && edited.is_valid() {
                *function = edited;
                return *edit;
            }
        }
    }
}

/// The position of some instruction of which this holds.
fn find(function: &Function, random: &mut Rng, holds: impl Fn(&Instruction) -> bool) -> Option<usize> {
    random.choice((0..function.body.len()).filter(|&at| holds(&function.body[at])).collect::<Vec<_>>())
}

fn has_effect(instruction: &Instruction) -> bool {
    !instruction.operation.is_structure() && !instruction.operation.is_pure()
}

fn some_operand(function: &Function, at: usize, kind: Type, random: &mut Rng) -> Operand {
    let mut operands = function.scope(at);
    operands.retain(|it| function.type_of(*it) == kind);
    operands.push(constant(kind, random));
    pick(random, &operands)
}

/// Replaces the uses of a register from a position on.
fn substitute(function: &mut Function, from: usize, register: Register, by: Operand) {
    let uses = function.body[from..].iter_mut().flat_map(|it| &mut it.uses);
    uses.filter(|it| it.operand == Operand::Register(register)).for_each(|it| it.operand = by);
}

fn insert(
    function: &mut Function,
    at: usize,
    operation: Operation,
    kind: Type,
    operands: &[Operand],
) -> Operand {
    let register = function.register(kind);
    function.body.insert(at, Instruction::new(operation, Some(register), operands));
    Operand::Register(register)
}

fn gain(function: &mut Function, random: &mut Rng) -> Option<()> {
    // On sites of one sort, each kind of promise is as likely as any other, however many places it has.
    let (mut offers, class) = (function.offers(random), random.choice(function.sites())?);
    offers.retain(|(site, _)| discriminant(site) == discriminant(&class));
    let is_first = |at: &usize| !offers[..*at].iter().any(|(_, it)| it.is_like(offers[*at].1));
    let kind = offers[random.choice((0..offers.len()).filter(is_first).collect::<Vec<_>>())?].1;
    let (site, promise) =
        random.choice(offers.into_iter().filter(|(_, it)| it.is_like(kind)).collect::<Vec<_>>())?;
    function.promise(site, promise);
    Some(())
}

fn some_promise(function: &mut Function, random: &mut Rng) -> Option<(Site, Promise)> {
    let mut made = Vec::new();
    for site in function.sites() {
        made.extend(function.promises_at(site).iter().filter(|it| !it.is_convention()).map(|it| (site, *it)));
    }
    random.choice(made)
}

fn lose(function: &mut Function, random: &mut Rng) -> Option<()> {
    let (site, promise) = some_promise(function, random)?;
    function.promises_at(site).retain(|it| *it != promise);
    Some(())
}

fn spread(function: &mut Function, random: &mut Rng, moves: bool) -> Option<()> {
    let (from, promise) = some_promise(function, random)?;
    let offers: Vec<_> = function.offers(random).into_iter().filter(|(_, it)| it.is_like(promise)).collect();
    let (to, other) = random.choice(offers)?;
    function.promises_at(from).retain(|it| !moves || *it != promise);
    function.promise(to, pick(random, &[promise, promise, other]));
    Some(())
}

/// Reorders, hoists, sinks or speculates.
fn shift(function: &mut Function, random: &mut Rng) -> Option<()> {
    let instruction = function.body.remove(find(function, random, has_effect)?);
    function.body.insert(random.usize(..function.body.len()), instruction);
    Some(())
}

fn delete(function: &mut Function, random: &mut Rng) -> Option<()> {
    let at = find(function, random, |it| !it.operation.is_structure())?;
    if let Some(register) = function.body.remove(at).result {
        let other = some_operand(function, at, function.registers[register], random);
        substitute(function, 0, register, other);
    }
    Some(())
}

fn duplicate(function: &mut Function, random: &mut Rng) -> Option<()> {
    let mut copy = function.body[find(function, random, |it| !it.operation.is_structure())?].clone();
    let at = random.usize(..function.body.len());
    if let Some(original) = copy.result {
        let register = function.register(function.registers[original]);
        copy.result = Some(register);
        if random.bool() {
            substitute(function, at, original, Operand::Register(register));
        }
    }
    function.body.insert(at, copy);
    Some(())
}

/// What an access leaves in memory, or a call gives.
fn datum(instruction: &Instruction) -> Option<Operand> {
    match instruction.operation {
        Operation::Store(_) | Operation::Update(None, _) => Some(instruction.operand(1)),
        Operation::Load(_) | Operation::Call(_) => instruction.result.map(Operand::Register),
        _ => None,
    }
}

/// Replaces a load or a call by the value of an earlier one with the same first operand, or of a store to it.
fn forward(function: &mut Function, random: &mut Rng) -> Option<()> {
    let at = find(function, random, |it| has_effect(it) && it.result.is_some())?;
    let (register, first) =
        (function.body[at].result?, |it: &Instruction| it.uses.first().map(|it| it.operand));
    let earlier =
        function.body[..at].iter().filter(|it| first(it) == first(&function.body[at])).filter_map(datum);
    let value = random.choice(
        earlier.filter(|it| function.type_of(*it) == function.registers[register]).collect::<Vec<_>>(),
    )?;
    function.body.remove(at);
    substitute(function, 0, register, value);
    Some(())
}

/// Adds a load, and perhaps stores its value back.
fn add_access(function: &mut Function, random: &mut Rng) -> Option<()> {
    let (at, kind) = (random.usize(..function.body.len()), pick(random, &[Type::I32, Type::I8]));
    let pointers = function.scope(at).into_iter().filter(|it| function.type_of(*it) == Type::Pointer);
    let pointer = random.choice(pointers.collect::<Vec<_>>())?;
    let value = insert(function, at, Operation::Load(Order::Plain), kind, &[pointer]);
    if random.u8(..3) == 0 {
        let later = random.usize(at + 1..function.body.len());
        function
            .body
            .insert(later, Instruction::new(Operation::Store(Order::Plain), None, &[pointer, value]));
    }
    Some(())
}

/// Runs a branch always, and selects its result and what it stores.
fn speculate(function: &mut Function, random: &mut Rng) -> Option<()> {
    let start = find(function, random, |it| it.operation == Operation::If)?;
    let (end, condition) = (function.end_of(start), function.body[start].operand(0));
    let join = function.body.remove(end);
    if join.result.is_some() {
        let operands = [condition, join.operand(0), join.operand(1)];
        function.body.insert(end, Instruction::new(Operation::Select, join.result, &operands));
    }
    for at in (start..end).rev() {
        if let Operation::Store(_) = function.body[at].operation {
            let (pointer, new) = (function.body[at].operand(0), function.body[at].operand(1));
            let old = insert(function, at, Operation::Load(Order::Plain), function.type_of(new), &[pointer]);
            let value =
                insert(function, at + 1, Operation::Select, function.type_of(new), &[condition, new, old]);
            function.body[at + 2].uses[1].operand = value;
        }
    }
    function.body.remove(start);
    Some(())
}

fn replace(function: &mut Function, random: &mut Rng) -> Option<()> {
    let at = find(function, random, |it| !it.uses.is_empty())?;
    let index = random.usize(..function.body[at].uses.len());
    let kind = function.type_of(function.body[at].operand(index));
    function.body[at].uses[index].operand = some_operand(function, at, kind, random);
    Some(())
}

fn vary(function: &mut Function, random: &mut Rng) -> Option<()> {
    let mut promises = function.parameters.iter_mut().flat_map(|it| &mut it.promises);
    if let Some(Promise::ByValue(align)) = promises.find(|it| it.is_convention() && random.bool()) {
        *align = pick(random, &[1, 4, 8]);
        return Some(());
    }
    let at = random.usize(..function.body.len());
    let instruction = &mut function.body[at];
    instruction.operation = match instruction.operation {
        Operation::Alloca { .. } => {
            Operation::Alloca { size: pick(random, &[4, 8, 16]), align: pick(random, &[1, 4, 8]) }
        }
        Operation::Load(_) => Operation::Load(pick(random, &ORDERS)),
        Operation::Store(_) => Operation::Store(pick(random, &ORDERS)),
        Operation::Offset { stride } => Operation::Offset { stride: 4 / stride },
        Operation::Compare(_) => Operation::Compare(pick(random, &PREDICATES)),
        Operation::Integer(_) if instruction.promises.is_empty() => {
            Operation::Integer(pick(random, &ARITHMETIC))
        }
        Operation::Call(Callee::Memcpy) => Operation::Call(Callee::Memmove),
        Operation::Call(Callee::Memmove) => Operation::Call(Callee::Memcpy),
        Operation::Repeat { test, .. } => {
            Operation::Repeat { step: random.u32(1..=2), test: test.map(|_| pick(random, &PREDICATES[1..])) }
        }
        _ => return None,
    };
    Some(())
}

/// Gives an instruction in a loop another operand from some round on.
fn change_later_rounds(function: &mut Function, random: &mut Rng) -> Option<()> {
    let start = find(function, random, |it| it.operation == Operation::Loop)?;
    let at = random.usize(start + 1..=function.end_of(start));
    let index = random.choice(0..function.body[at].uses.len())?;
    let (old, counter) = (function.body[at].operand(index), Operand::Register(function.body[start].result?));
    let (kind, round) = (function.type_of(old), Operand::Constant(Type::I4, random.u32(1..12)));
    let new = some_operand(function, at, kind, random);
    let is_early = insert(function, at, Operation::Compare(Predicate::Less), Type::I1, &[counter, round]);
    let chosen = insert(function, at + 1, Operation::Select, kind, &[is_early, old, new]);
    function.body[at + 2].uses[index].operand = chosen;
    Some(())
}

/// Replaces a call of the library by instructions that compute the same.
fn expand(function: &mut Function, random: &mut Rng) -> Option<()> {
    let at = find(function, random, |it| matches!(it.operation, Operation::Call(_)))?;
    let call = function.body.remove(at);
    let store = |value| Instruction::new(Operation::Store(Order::Plain), None, &[call.operand(0), value]);
    match (call.operation, &call.uses.iter().map(|it| it.operand).collect::<Vec<_>>()[..]) {
        (
            Operation::Call(Callee::Memcpy | Callee::Memmove),
            &[_, from, Operand::Constant(_, length @ (4 | 8))],
        ) => {
            let kind = if length == 4 { Type::I32 } else { Type::Pointer };
            let value = insert(function, at, Operation::Load(Order::Plain), kind, &[from]);
            function.body.insert(at + 1, store(value));
        }
        (Operation::Call(Callee::Memset), &[_, Operand::Constant(_, byte), Operand::Constant(_, 3..)]) => {
            function.body.insert(at, store(Operand::Constant(Type::I32, byte * 0x0101_0101)));
        }
        (Operation::Call(Callee::Pow), &[base, _]) => {
            function.body.insert(at, Instruction::new(Operation::FloatMultiply, call.result, &[base, base]));
        }
        _ => return None,
    }
    Some(())
}

fn drop_unused(function: &mut Function, random: &mut Rng) -> Option<()> {
    let is_idle = |it: &Instruction| it.operation.is_pure() || it.operation == Operation::Load(Order::Plain);
    let at = find(function, random, |it| is_idle(it) && it.result.is_some_and(|it| !function.is_used(it)))?;
    // The last access outside a group may be all that keeps a loop from being parallel.
    let is_parallel = function.body.iter().any(|it| it.promises.contains(&Promise::ParallelAccesses));
    (!is_parallel).then(|| _ = function.body.remove(at))
}

fn swap_pure(function: &mut Function, random: &mut Rng) -> Option<()> {
    let at = find(function, random, |it| it.operation.is_pure())?;
    let other = if random.bool() { at + 1 } else { at.checked_sub(1)? };
    // A comparison or a cast may capture, which it must not do on a path that did not get there.
    let may_capture = matches!(function.body[at].operation, Operation::Compare(_) | Operation::Cast);
    (!may_capture && !function.body[other].operation.is_structure()).then(|| function.body.swap(at, other))
}

/// Of two plain accesses in a row to one place, drops the second if it is a load, or else the first if both store.
fn merge_adjacent(function: &mut Function, random: &mut Rng) -> Option<()> {
    let is_plain = |it: &Instruction| it.operation.order() == Some(Order::Plain);
    let at = find(function, random, is_plain)?;
    let (first, second) = (&function.body[at], &function.body[at + 1]);
    let (value, next) = (datum(first)?, datum(second)?);
    let is_parallel = function.body.iter().any(|it| it.promises.contains(&Promise::ParallelAccesses));
    let is_alike = is_plain(second)
        && first.operand(0) == second.operand(0)
        && function.type_of(value) == function.type_of(next);
    // A load's metadata may make poison of what the other load gives as it is.
    if !is_alike || is_parallel || first.promises.iter().any(|it| it.is_of_value()) {
        return None;
    }
    match (first.result, second.result) {
        (_, Some(register)) => {
            function.body.remove(at + 1);
            substitute(function, 0, register, value);
        }
        (None, None) => _ = function.body.remove(at),
        (Some(_), None) => return None,
    }
    Some(())
}
