//! Random sources. Each draws on only a few features, so that it is small and they meet often.

use fastrand::Rng;

use super::builder::{ARITHMETIC, Builder, Feature, ORDERS, constant};
use super::program::{
    Arithmetic, Callee, Function, Instruction, Operand, Operation, Order, Predicate, Type, Use,
};
use super::promise::Promise;
use super::sites::{self, pick};

const INNER: [Feature; 12] = {
    use Feature::*;
    [
        Offset,
        Offset,
        Arithmetic,
        Compare,
        Branch,
        Branch,
        Loop,
        Alloca,
        Lifetime,
        StoredPointer,
        Block,
        Defined,
    ]
};
const OUTER: [Feature; 9] = {
    use Feature::*;
    [Unknown, Unknown, Unknown, Unknown, Ordered, Ordered, Heap, Libm, Strict]
};

/// A function, and those that it calls.
pub fn source(random: &mut Rng) -> (Function, Vec<Function>) {
    // One that has only its allocas and tiny arguments can be run on all of its inputs.
    let is_closed = random.u8(..6) == 0;
    let pool = if is_closed { INNER.to_vec() } else { [&INNER[..], &OUTER].concat() };
    let mut features = vec![Feature::Load, Feature::Store];
    features.extend((0..pick(random, &[1, 1, 2, 2, 3])).map(|_| pick(random, &pool)));
    let mut statements = features[2..].to_vec();
    statements.extend((0..random.usize(..=2)).map(|_| pick(random, &features[..3])));
    random.shuffle(&mut statements);
    let mut builder = Builder::new(random, features, is_closed);
    statements.into_iter().for_each(|feature| builder.statement(feature));
    builder.finish();
    let Builder { mut function, callees, .. } = builder;
    let is_void = function.returns.is_none();
    for (index, parameter) in function.parameters.iter_mut().enumerate() {
        match (parameter.operand, random.u8(..16)) {
            (Operand::Register(it), _) if function.registers[it] != Type::Pointer => {}
            (_, 0) => parameter.promises.push(Promise::ByValue(pick(random, &[4, 8]))),
            (_, 1..=3) if index == 0 && is_void => parameter.promises.push(Promise::StructReturn),
            _ => {}
        }
    }
    function.sprinkle(random.usize(..=3), |_| true, random);
    (function, callees)
}

impl Builder<'_> {
    fn statements(&mut self, count: std::ops::RangeInclusive<usize>) {
        for _ in 0..self.random.usize(count) {
            let feature = pick(self.random, &self.features);
            self.statement(feature);
        }
    }

    fn statement(&mut self, feature: Feature) {
        let coin = self.random.bool();
        match feature {
            Feature::Branch if self.depth < 2 => self.branch(),
            Feature::Loop if !self.is_in_loop => self.repetition(),
            Feature::Load | Feature::Branch => self.access(true, None),
            Feature::Store | Feature::Loop => self.access(false, None),
            Feature::Alloca => self.access(coin, None),
            Feature::StoredPointer => self.access(coin, Some(Type::Pointer)),
            Feature::Offset => {
                let base = self.operand(Type::Pointer);
                self.offset(base);
            }
            Feature::Compare => _ = self.comparison(),
            Feature::Arithmetic => self.arithmetic(),
            Feature::Lifetime => {
                let is_alloca = |it: &&Instruction| matches!(it.operation, Operation::Alloca { .. });
                let allocas = self.function.body.iter().filter(is_alloca).filter_map(|it| it.result);
                match self.random.choice(allocas.collect::<Vec<_>>()).map(Operand::Register) {
                    Some(it) if self.chance(20) => _ = self.push(Operation::LifetimeStart, None, &[it]),
                    Some(it) if self.chance(80) => _ = self.push(Operation::LifetimeEnd, None, &[it]),
                    _ => _ = self.alloca(),
                }
            }
            Feature::Block => {
                let callee = self.pick(&[Callee::Memcpy, Callee::Memcpy, Callee::Memmove, Callee::Memset]);
                let to = self.place();
                let from = if callee == Callee::Memset { self.operand(Type::I8) } else { self.place() };
                let length = if self.chance(10) {
                    self.operand(Type::I32)
                } else {
                    Operand::Constant(Type::I32, self.pick(&[4, 4, 8, 3]))
                };
                self.push(Operation::Call(callee), None, &[to, from, length]);
            }
            Feature::Defined | Feature::Unknown => self.call_own(feature == Feature::Defined),
            Feature::Ordered if self.chance(60) => self.access(coin, None),
            Feature::Ordered => {
                let (pointer, value) = (self.place(), self.operand(Type::I32));
                let operation =
                    Operation::Update(self.pick(&[Some(Arithmetic::Add), None]), self.pick(&ORDERS[1..3]));
                self.compute(operation, Type::I32, &[pointer, value]);
            }
            Feature::Heap if coin => self.call(Callee::Malloc, Some(Type::Pointer), &[]),
            Feature::Heap => self.call(Callee::Free, None, &[Type::Pointer]),
            Feature::Libm => match self.random.u8(..3) {
                0 => self.call(Callee::Frexp, Some(Type::Float), &[Type::Float, Type::Pointer]),
                1 => self.call(Callee::ErrnoLocation, Some(Type::Pointer), &[]),
                _ => {
                    let operands =
                        [self.operand(Type::Float), Operand::Constant(Type::Float, 2f32.to_bits())];
                    self.compute(Operation::Call(Callee::Pow), Type::Float, &operands);
                }
            },
            Feature::Strict => self.call(Callee::StrictDivide, Some(Type::Float), &[Type::Float]),
        }
    }

    fn arithmetic(&mut self) {
        let (operation, kind, operands) = match self.random.u8(..6) {
            0 => (Operation::Freeze, Type::I32, vec![Type::I32]),
            1 => (Operation::Cast, Type::I32, vec![self.pick(&[Type::Pointer, Type::I4])]),
            2 => (Operation::Select, Type::Pointer, vec![Type::I1, Type::Pointer, Type::Pointer]),
            3 => (Operation::Select, Type::I32, vec![Type::I1, Type::I32, Type::I32]),
            _ => (Operation::Integer(self.pick(&ARITHMETIC)), Type::I32, vec![Type::I32; 2]),
        };
        let operands: Vec<_> = operands.into_iter().map(|kind| self.operand(kind)).collect();
        self.compute(operation, kind, &operands);
    }

    fn branch(&mut self) {
        let condition = self.operand(Type::I1);
        self.push(Operation::If, None, &[condition]);
        self.depth += 1;
        self.statements(1..=2);
        self.depth -= 1;
        let last = self.function.body.last().and_then(|it| it.result).map(Operand::Register);
        let kind = last.map(|it| self.function.type_of(it));
        let operands =
            last.zip(kind).map_or(Vec::new(), |(last, kind)| vec![last, constant(kind, self.random)]);
        self.push(Operation::Join, kind, &operands);
    }

    fn repetition(&mut self) {
        let test = self.pick(&[Some(Predicate::Less), Some(Predicate::Less), Some(Predicate::Unequal), None]);
        let bound = test.map(|_| self.operand(Type::I4));
        let first = match self.random.u8(..4) {
            0 => Some(self.operand(Type::Pointer)),
            1 | 2 => Some(constant(Type::I32, self.random)),
            _ => None,
        };
        self.compute(Operation::Loop, Type::I4, &[]);
        let carried =
            first.map(|first| self.compute(Operation::Carry, self.function.type_of(first), &[first]));
        self.is_in_loop = true;
        self.statements(1..=2);
        if let Some(carried @ Operand::Register(register)) = carried {
            let next = if self.function.type_of(carried) == Type::Pointer {
                self.compute(
                    Operation::Offset { stride: 4 },
                    Type::Pointer,
                    &[carried, Operand::Constant(Type::I8, 1)],
                )
            } else {
                let term = self.operand(Type::I32);
                self.compute(Operation::Integer(Arithmetic::Add), Type::I32, &[carried, term])
            };
            self.function
                .body
                .iter_mut()
                .find(|it| it.result == Some(register))
                .unwrap()
                .uses
                .push(next.into());
        }
        let operand = bound.unwrap_or_else(|| self.comparison());
        self.is_in_loop = false;
        let step = self.pick(&[1, 1, 1, 2]);
        self.push(Operation::Repeat { step, test }, None, &[operand]);
    }

    fn call_own(&mut self, is_defined: bool) {
        let known = (0..self.callees.len()).filter(|&it| self.callees[it].body.is_empty() != is_defined);
        let index =
            self.random.choice(known.collect::<Vec<_>>()).filter(|_| self.chance(65)).unwrap_or_else(|| {
                let callee = self.callee(is_defined);
                self.callees.push(callee);
                self.callees.len() - 1
            });
        let callee = self.callees[index].clone();
        let kinds: Vec<_> = callee.parameters.iter().map(|it| callee.type_of(it.operand)).collect();
        self.call(Callee::Own(index), callee.returns, &kinds);
        for (argument, parameter) in
            self.function.body.last_mut().unwrap().uses.iter_mut().zip(&callee.parameters)
        {
            argument.promises.extend(parameter.promises.iter().filter(|it| it.is_convention()));
        }
    }

    fn callee(&mut self, is_defined: bool) -> Function {
        let extra = self.pick(&[Feature::Store, Feature::Offset, Feature::Branch, Feature::StoredPointer]);
        let mut builder =
            Builder::new(self.random, vec![Feature::Load, Feature::Store, extra], self.is_closed);
        builder.is_callee = true;
        let (pointer, number) = (Type::Pointer, Type::I32);
        let last: &[Type] = if is_defined { &[pointer, pointer] } else { &[] };
        for kind in builder.pick(&[&[pointer][..], &[pointer], &[pointer, number], last]) {
            builder.parameter(*kind);
        }
        if is_defined {
            builder.statements(1..=2);
            builder.finish();
        } else {
            builder.function.returns = builder.pick(&[None, Some(number), Some(number), Some(pointer)]);
        }
        let mut function = builder.function;
        if let (Some(Use { promises, .. }), 0) = (function.parameters.first_mut(), self.random.u8(..8)) {
            promises.push(Promise::ByValue(4));
        }
        if !is_defined && self.chance(30) {
            function.promises = vec![sites::effects(self.random), Promise::NoUnwind, Promise::WillReturn];
        }
        // The judge follows scopes and groups only in the outermost function.
        let is_allowed = |it| {
            !matches!(
                it,
                Promise::InScope(_)
                    | Promise::OutsideScope(_)
                    | Promise::AccessGroup
                    | Promise::InvariantGroup
            )
        };
        function.sprinkle(self.random.usize(..=2), is_allowed, self.random);
        function
    }

    /// Returns something that depends on most of the values that nothing else uses.
    fn finish(&mut self) {
        let mut unused = self.function.scope(self.function.body.len());
        unused.retain(|it| matches!(it, Operand::Register(register) if !self.function.is_used(*register)));
        unused.retain(|it| !self.function.parameters.iter().any(|parameter| parameter.operand == *it));
        let (pointers, numbers): (Vec<_>, Vec<_>) =
            unused.iter().partition(|it| self.function.type_of(**it) == Type::Pointer);
        let mut result = None;
        if !self.is_closed && self.chance(if pointers.is_empty() { 6 } else { 40 }) {
            result = pointers.last().copied().or_else(|| Some(self.operand(Type::Pointer)));
        } else {
            let mut numbers: Vec<Operand> = numbers;
            let last = pointers
                .last()
                .copied()
                .or_else(|| self.in_scope(Type::Pointer).pop().filter(|_| self.is_closed));
            numbers.extend(last.map(|it| self.compute(Operation::Load(Order::Plain), Type::I32, &[it])));
            for mut number in numbers {
                if self.chance(10) {
                    continue;
                }
                if self.function.type_of(number) != Type::I32 {
                    number = self.compute(Operation::Cast, Type::I32, &[number]);
                }
                let sum = result
                    .map(|sum| self.compute(Operation::Integer(Arithmetic::Add), Type::I32, &[sum, number]));
                result = sum.or(Some(number));
            }
        }
        self.function.returns = result.map(|it| self.function.type_of(it));
        self.push(Operation::Return, None, result.as_slice());
    }
}
