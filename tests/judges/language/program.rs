//! The programs that are judged: a list of instructions in SSA form, with branches and loops as brackets.

use super::promise::{Promise, Rights};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    I1,
    /// That of loop counters, which is small so that an endless loop soon repeats itself.
    I4,
    I8,
    I32,
    Float,
    Pointer,
}

impl Type {
    pub fn bits(self) -> u32 {
        match self {
            Self::I1 => 1,
            Self::I4 => 4,
            Self::I8 => 8,
            Self::I32 | Self::Float => 32,
            Self::Pointer => 64,
        }
    }

    pub fn bytes(self) -> u32 {
        self.bits().div_ceil(8)
    }

    pub fn mask(self) -> u32 {
        u32::MAX >> (32 - self.bits().min(32))
    }
}

pub type Register = usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Global {
    Variable,
    /// A variable that is meant for a pointer.
    Slot,
    Constant,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Register(Register),
    /// The only such pointer is null.
    Constant(Type, u32),
    Global(Global),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Plain,
    Volatile,
    Monotonic,
    Sequential,
}

impl Order {
    pub fn is_atomic(self) -> bool {
        matches!(self, Self::Monotonic | Self::Sequential)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arithmetic {
    Add,
    Xor,
    And,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Predicate {
    Equal,
    Unequal,
    Less,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Callee {
    /// One of the pair's `callees`.
    Own(usize),
    Memcpy,
    Memmove,
    Memset,
    Malloc,
    Free,
    Frexp,
    Pow,
    ErrnoLocation,
    /// A division under `fpexcept.strict`.
    StrictDivide,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Alloca {
        size: u32,
        align: u64,
    },
    LifetimeStart,
    LifetimeEnd,
    Load(Order),
    /// Takes the pointer, and then the value.
    Store(Order),
    /// `atomicrmw`. Without arithmetic, it is an exchange.
    Update(Option<Arithmetic>, Order),
    Offset {
        stride: u32,
    },
    Integer(Arithmetic),
    FloatMultiply,
    Compare(Predicate),
    Select,
    Cast,
    Freeze,
    Call(Callee),
    /// Skips to its `Join` unless the operand is true.
    If,
    /// May be a phi of a value from inside and one from before.
    Join,
    /// Gives the counter, which starts at 0. The body runs at least once, and holds no other loop.
    Loop,
    /// Follows `Loop`, and is a phi of a first value and one from the end of the body.
    Carry,
    /// Steps the counter, and goes on while it compares so with the operand, or else while the operand is true.
    Repeat {
        step: u32,
        test: Option<Predicate>,
    },
    Return,
}

impl Operation {
    /// Whether it has to stay where it is.
    pub fn is_structure(self) -> bool {
        use Operation::*;
        matches!(self, Alloca { .. } | If | Join | Loop | Carry | Repeat { .. } | Return)
    }

    pub fn is_pure(self) -> bool {
        use Operation::*;
        matches!(self, Offset { .. } | Integer(_) | FloatMultiply | Compare(_) | Select | Cast | Freeze)
    }

    pub fn order(self) -> Option<Order> {
        match self {
            Self::Load(order) | Self::Store(order) | Self::Update(_, order) => Some(order),
            _ => None,
        }
    }
}

/// An operand or a parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Use {
    pub operand: Operand,
    pub promises: Vec<Promise>,
}

impl From<Operand> for Use {
    fn from(operand: Operand) -> Self {
        Self { operand, promises: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub operation: Operation,
    pub result: Option<Register>,
    pub uses: Vec<Use>,
    pub promises: Vec<Promise>,
}

impl Instruction {
    pub fn new(operation: Operation, result: Option<Register>, operands: &[Operand]) -> Self {
        Self { operation, result, uses: operands.iter().map(|&it| it.into()).collect(), promises: Vec::new() }
    }

    pub fn operand(&self, index: usize) -> Operand {
        self.uses[index].operand
    }

    pub fn reads(&self, register: Register) -> bool {
        self.uses.iter().any(|it| it.operand == Operand::Register(register))
    }
}

/// A declaration if it has no body.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Function {
    pub parameters: Vec<Use>,
    pub returns: Option<Type>,
    pub promises: Vec<Promise>,
    pub body: Vec<Instruction>,
    pub registers: Vec<Type>,
}

impl Function {
    pub fn register(&mut self, kind: Type) -> Register {
        self.registers.push(kind);
        self.registers.len() - 1
    }

    pub fn type_of(&self, operand: Operand) -> Type {
        match operand {
            Operand::Register(register) => self.registers[register],
            Operand::Constant(kind, _) => kind,
            Operand::Global(_) => Type::Pointer,
        }
    }

    /// What a load, a store or an update says of its pointer. An atomic one is aligned to its size.
    pub fn alignment(&self, access: &Instruction) -> u64 {
        let promised = access.promises.iter().find_map(|promise| match promise {
            Promise::AccessAlign(bytes) => Some(*bytes),
            _ => None,
        });
        let kind = access.result.map_or_else(|| self.type_of(access.operand(1)), |it| self.registers[it]);
        let least = if access.operation.order().is_some_and(Order::is_atomic) { kind.bytes() } else { 1 };
        promised.unwrap_or(1).max(least.into())
    }

    pub fn is_used(&self, register: Register) -> bool {
        self.body.iter().any(|instruction| instruction.reads(register))
    }

    /// A function is `strictfp` just if it needs to be.
    pub fn is_strict(&self) -> bool {
        self.body.iter().any(|it| it.operation == Operation::Call(Callee::StrictDivide))
    }

    /// Where the `If` or the `Loop` at this position ends.
    pub fn end_of(&self, start: usize) -> usize {
        let mut depth = 0;
        let closes = |instruction: &Instruction| {
            match instruction.operation {
                Operation::If | Operation::Loop => depth += 1,
                Operation::Join | Operation::Repeat { .. } => depth -= 1,
                _ => {}
            }
            depth == 0
        };
        start + self.body[start..].iter().position(closes).unwrap()
    }

    /// The registers that dominate a position.
    pub fn scope(&self, position: usize) -> Vec<Operand> {
        let mut scope: Vec<_> = self.parameters.iter().map(|parameter| parameter.operand).collect();
        let mut outer = Vec::new();
        for instruction in &self.body[..position] {
            match instruction.operation {
                Operation::If => outer.push(scope.len()),
                Operation::Join => scope.truncate(outer.pop().unwrap()),
                _ => {}
            }
            scope.extend(instruction.result.map(Operand::Register));
        }
        scope
    }

    /// Whether LLVM's verifier would take it.
    pub fn is_valid(&self) -> bool {
        (0..self.body.len()).all(|position| self.is_valid_at(position))
            && are_compatible(&self.promises, &self.parameters)
    }

    fn is_valid_at(&self, position: usize) -> bool {
        let instruction = &self.body[position];
        let before = position.checked_sub(1).map(|before| self.body[before].operation);
        let is_alloca = |operation| matches!(operation, Operation::Alloca { .. });
        let is_placed = match instruction.operation {
            Operation::Alloca { .. } => before.is_none_or(is_alloca),
            Operation::Carry => before == Some(Operation::Loop),
            Operation::LifetimeStart | Operation::LifetimeEnd => (self.body.iter())
                .any(|it| is_alloca(it.operation) && it.result.is_some_and(|it| instruction.reads(it))),
            _ => true,
        };
        let is_dominated = |(index, used): (usize, &Use)| {
            let place = match (instruction.operation, index) {
                (Operation::Carry, 0) => position - 1,
                (Operation::Carry, _) => self.end_of(position - 1),
                (Operation::Join, 1) => position + 1,
                _ => position,
            };
            let is_own = instruction.result.map(Operand::Register) == Some(used.operand);
            !matches!(used.operand, Operand::Register(_))
                || !is_own && self.scope(place).contains(&used.operand)
        };
        is_placed
            && instruction.uses.iter().enumerate().all(is_dominated)
            && are_compatible(&instruction.promises, &instruction.uses)
    }
}

fn are_compatible(promises: &[Promise], arguments: &[Use]) -> bool {
    let forbids_writing = |promise: &Promise| match promise {
        Promise::Memory(effects) => !effects.argument.writes(),
        Promise::Only(rights) => *rights != Rights::Write,
        _ => false,
    };
    let mut writable = arguments.iter().filter(|argument| argument.promises.contains(&Promise::Writable));
    writable.all(|argument| !promises.iter().chain(&argument.promises).any(forbids_writing))
}

#[derive(Clone)]
pub struct Pair {
    pub callees: Vec<Function>,
    pub source: Function,
    pub target: Function,
}
