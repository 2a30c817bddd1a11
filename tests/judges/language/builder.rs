//! A function under construction, which makes up operands as they are needed.

use fastrand::Rng;

use super::program::{
    Arithmetic, Callee, Function, Global, Instruction, Operand, Operation, Order, Predicate, Type,
};
use super::sites::pick;

#[derive(Clone, Copy, PartialEq)]
pub enum Feature {
    Load,
    Store,
    Offset,
    Arithmetic,
    Compare,
    Branch,
    Loop,
    Alloca,
    Lifetime,
    StoredPointer,
    Block,
    Defined,
    // The rest reach outside the function.
    Unknown,
    Ordered,
    Heap,
    Libm,
    Strict,
}

pub const ARITHMETIC: [Arithmetic; 3] = [Arithmetic::Add, Arithmetic::Xor, Arithmetic::And];
pub const ORDERS: [Order; 4] = [Order::Plain, Order::Monotonic, Order::Sequential, Order::Volatile];
pub const PREDICATES: [Predicate; 3] = [Predicate::Equal, Predicate::Unequal, Predicate::Less];

pub fn constant(kind: Type, random: &mut Rng) -> Operand {
    let bits = match kind {
        Type::Pointer => 0,
        Type::Float => pick(random, &[0.0f32, 2.0, 1e30]).to_bits(),
        Type::I4 => pick(random, &[1, 2, 2, 3, 4, 9]),
        _ => pick(random, &[0, 1, 2, 4]) & kind.mask(),
    };
    Operand::Constant(kind, bits)
}

pub struct Builder<'r> {
    pub random: &'r mut Rng,
    pub features: Vec<Feature>,
    pub is_closed: bool,
    /// A callee has the parameters that it was given, and a source gains them as it needs them.
    pub is_callee: bool,
    pub depth: usize,
    pub is_in_loop: bool,
    pub function: Function,
    pub callees: Vec<Function>,
}

impl<'r> Builder<'r> {
    pub fn new(random: &'r mut Rng, features: Vec<Feature>, is_closed: bool) -> Self {
        let (function, callees) = Default::default();
        Self { random, features, is_closed, is_callee: false, depth: 0, is_in_loop: false, function, callees }
    }

    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        pick(self.random, options)
    }

    pub fn push(
        &mut self,
        operation: Operation,
        result: Option<Type>,
        operands: &[Operand],
    ) -> Option<Operand> {
        let result = result.map(|kind| self.function.register(kind));
        self.function.body.push(Instruction::new(operation, result, operands));
        result.map(Operand::Register)
    }

    pub fn compute(&mut self, operation: Operation, result: Type, operands: &[Operand]) -> Operand {
        self.push(operation, Some(result), operands).unwrap()
    }

    pub fn in_scope(&self, kind: Type) -> Vec<Operand> {
        let mut scope = self.function.scope(self.function.body.len());
        scope.retain(|it| self.function.type_of(*it) == kind);
        scope
    }

    pub fn parameter(&mut self, kind: Type) -> Operand {
        let operand = Operand::Register(self.function.register(kind));
        self.function.parameters.push(operand.into());
        operand
    }

    pub fn operand(&mut self, kind: Type) -> Operand {
        let scope = self.in_scope(kind);
        if !scope.is_empty() && self.chance(if kind == Type::Pointer && scope.len() == 1 { 55 } else { 80 }) {
            return scope[self.random.usize(..scope.len()).max(self.random.usize(..scope.len()))];
        }
        let count =
            self.function.parameters.iter().filter(|it| self.function.type_of(it.operand) == kind).count();
        let may_gain = !self.is_callee && (!self.is_closed || matches!(kind, Type::I1 | Type::I4));
        let has_allocas = self.has(Feature::Alloca) || self.has(Feature::Lifetime);
        match kind {
            Type::Pointer if self.is_closed || self.chance(if has_allocas { 65 } else { 10 }) => {
                self.alloca()
            }
            Type::Pointer if may_gain && count < 3 && self.chance(80) => self.parameter(kind),
            Type::Pointer if self.has(Feature::StoredPointer) => Operand::Global(Global::Slot),
            Type::Pointer => {
                Operand::Global(self.pick(&[Global::Variable, Global::Variable, Global::Constant]))
            }
            Type::I1 if may_gain && count == 0 && self.chance(60) => self.parameter(kind),
            Type::I1 => self.comparison(),
            _ if may_gain && count == 0 && self.chance(50) => self.parameter(kind),
            _ => constant(kind, self.random),
        }
    }

    pub fn alloca(&mut self) -> Operand {
        let register = self.function.register(Type::Pointer);
        let has_offsets =
            self.has(Feature::Offset) || self.has(Feature::StoredPointer) || self.has(Feature::Block);
        let size = if has_offsets { self.pick(&[8, 8, 16]) } else { self.pick(&[4, 4, 8]) };
        let operation = Operation::Alloca { size, align: self.pick(&[4, 8]) };
        self.function.body.insert(0, Instruction::new(operation, Some(register), &[]));
        let pointer = Operand::Register(register);
        if self.has(Feature::Lifetime) {
            self.push(Operation::LifetimeStart, None, &[pointer]);
        }
        if self.chance(60) {
            let value = constant(Type::I32, self.random);
            self.push(Operation::Store(Order::Plain), None, &[pointer, value]);
        }
        pointer
    }

    pub fn comparison(&mut self) -> Operand {
        let kind = self.pick(&[Type::Pointer, Type::Pointer, Type::I32, Type::I4]);
        let left = self.operand(kind);
        let right =
            Some(self.operand(kind)).filter(|it| *it != left).unwrap_or_else(|| constant(kind, self.random));
        let predicate = self.pick(&PREDICATES);
        self.compute(Operation::Compare(predicate), Type::I1, &[left, right])
    }

    pub fn offset(&mut self, base: Operand) -> Operand {
        let index = if self.is_in_loop || self.chance(15) {
            self.operand(Type::I4)
        } else {
            Operand::Constant(Type::I8, self.pick(&[1, 1, 1, 0, 4, 255]))
        };
        let stride = self.pick(&[4, 4, 1]);
        self.compute(Operation::Offset { stride }, Type::Pointer, &[base, index])
    }

    /// A pointer for an access.
    pub fn place(&mut self) -> Operand {
        let base = self.operand(Type::Pointer);
        let percent = if self.has(Feature::Offset) || self.is_in_loop { 35 } else { 5 };
        if self.chance(percent) { self.offset(base) } else { base }
    }

    pub fn access(&mut self, loads: bool, kind: Option<Type>) {
        let usual = [Type::I32, Type::I32, Type::I32, Type::I32, Type::I32, Type::I8, Type::Float];
        let kind = kind.unwrap_or_else(|| self.pick(&usual));
        let order = if self.has(Feature::Ordered) { self.pick(&ORDERS) } else { Order::Plain };
        let pointer = self.place();
        if loads {
            self.compute(Operation::Load(order), kind, &[pointer]);
        } else {
            let value = self.operand(kind);
            self.push(Operation::Store(order), None, &[pointer, value]);
        }
    }

    pub fn call(&mut self, callee: Callee, result: Option<Type>, parameters: &[Type]) {
        let arguments: Vec<_> = parameters.iter().map(|kind| self.operand(*kind)).collect();
        self.push(Operation::Call(callee), result, &arguments);
    }
}
