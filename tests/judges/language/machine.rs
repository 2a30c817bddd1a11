//! Runs a function in one world.

use super::access::Manner;
use super::program::{Callee, Function, Global, Instruction, Operand, Operation, Type, Use};
use super::promise::{Promise, Promises};
use super::state::{Bound, Object, Site, State, Stop, forbid};
use super::value::{CONSTANT, ERRNO, FREED, LARGE, NULL, SLOT, SMALL, Storage, VARIABLE, Value};
use super::world::{Question, World};

/// A loop that has not come back to an earlier state after this many rounds is given up.
const ROUNDS: usize = 48;

const POINTERS: [Value; 11] = [
    Value::at(LARGE, 0),
    Value::at(LARGE, 4),
    Value::at(VARIABLE, 0),
    Value::at(SMALL, 0),
    Value::at(SLOT, 0),
    Value::at(CONSTANT, 0),
    Value::at(FREED, 0),
    Value::at(LARGE, 1),
    Value::at(LARGE, 16),
    Value::at(NULL, 0),
    Value::Poison,
];

pub struct Run<'p> {
    pub state: State<'p>,
    /// A function without a result gives poison.
    pub end: Result<Value, Stop>,
}

pub fn run<'p>(callees: &'p [Function], function: &'p Function, bound: Bound, world: &'p World) -> Run<'p> {
    let mut state = State::new(bound, world);
    let argument = |(index, parameter): (usize, &'p Use)| {
        (argument(world, index, function.type_of(parameter.operand)), Promises(&parameter.promises, &[]))
    };
    let arguments: Vec<_> = function.parameters.iter().enumerate().map(argument).collect();
    let mut end = state.enter(Promises(&function.promises, &[]), &arguments).and_then(|arguments| {
        let end = Activation::run(&mut state, callees, function, &arguments);
        state.leave(end)
    });
    let marked = || (0..).zip(&state.objects).filter(|(_, it)| it.has_markers).map(|(index, _)| index);
    if state.has_shared_slots
        && marked().any(|one| marked().any(|other| one != other && state.have_met(one, other)))
    {
        end = Err(Stop::Unclear);
    }
    Run { state, end }
}

fn argument(world: &World, index: usize, kind: Type) -> Value {
    let (question, number) =
        (Question::Argument(index), |it: Option<u32>| it.map_or(Value::Poison, Value::of));
    match kind {
        Type::Pointer => world.ask(question, &POINTERS),
        Type::I1 => world.ask_all(question, &[Some(1), Some(0), None].map(number)),
        Type::I4 => {
            let all: [_; 17] = std::array::from_fn(|it| number((it < 16).then_some((it as u32 + 1) % 16)));
            world.ask_all(question, &all)
        }
        Type::I8 | Type::I32 => world.ask(question, &[Some(0x37), Some(0), Some(1), None].map(number)),
        Type::Float => world
            .ask(question, &[Some(0.0), Some(1e30), Some(3.0), None].map(|it| number(it.map(f32::to_bits)))),
    }
}

/// The loop that is running.
struct Rounds {
    start: usize,
    began: usize,
    count: usize,
    is_parallel: bool,
    /// The state when the counter last wrapped to 0, and the interactions until then.
    earlier: Option<(Snapshot, usize)>,
}

#[derive(PartialEq)]
struct Snapshot {
    carried: Option<Value>,
    objects: Vec<Object>,
    kept: Value,
    events: usize,
}

struct Activation<'s, 'p> {
    state: &'s mut State<'p>,
    callees: &'p [Function],
    function: &'p Function,
    registers: Vec<Value>,
    rounds: Option<Rounds>,
}

impl<'s, 'p> Activation<'s, 'p> {
    fn run(
        state: &'s mut State<'p>,
        callees: &'p [Function],
        function: &'p Function,
        arguments: &[Value],
    ) -> Result<Value, Stop> {
        let mut registers = vec![Value::Poison; function.registers.len()];
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            if let Operand::Register(register) = parameter.operand {
                registers[register] = *argument;
            }
        }
        let (mut this, mut at) = (Self { state, callees, function, registers, rounds: None }, 0);
        loop {
            let instruction = &function.body[at];
            if this.state.frames.len() == 1 {
                this.state.site = this.site(instruction);
            }
            match instruction.operation {
                Operation::Return => {
                    return Ok(instruction.uses.first().map_or(Value::Poison, |it| this.value(it.operand)));
                }
                Operation::If if !branches(this.value(instruction.operand(0)))? => {
                    at = function.end_of(at);
                    this.forward(&function.body[at], 1);
                }
                Operation::If => {}
                Operation::Join | Operation::Carry => this.forward(instruction, 0),
                Operation::Loop => this.begin_loop(at),
                Operation::Repeat { .. } => at = this.repeat(instruction)?.unwrap_or(at),
                _ => {
                    let value = this.execute(instruction)?;
                    instruction.result.into_iter().for_each(|register| this.registers[register] = value);
                }
            }
            at += 1;
        }
    }

    fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => self.registers[register],
            Operand::Constant(Type::Pointer, _) => Value::at(NULL, 0),
            Operand::Constant(_, bits) => Value::of(bits),
            Operand::Global(Global::Variable) => Value::at(VARIABLE, 0),
            Operand::Global(Global::Slot) => Value::at(SLOT, 0),
            Operand::Global(Global::Constant) => Value::at(CONSTANT, 0),
        }
    }

    /// Gives a phi one of its operands.
    fn forward(&mut self, phi: &Instruction, index: usize) {
        if let Some(register) = phi.result {
            self.registers[register] = self.value(phi.operand(index));
        }
    }

    fn site(&self, instruction: &'p Instruction) -> Site<'p> {
        let is_grouped = instruction.promises.contains(&Promise::AccessGroup);
        let parallel = self.rounds.as_ref().filter(|rounds| rounds.is_parallel && is_grouped);
        Site {
            time: self.state.site.time + 1,
            promises: &instruction.promises,
            round: parallel.map(|rounds| (rounds.began, rounds.count)),
            must_progress: self.rounds.is_some() && self.state.site.must_progress,
        }
    }

    fn begin_loop(&mut self, start: usize) {
        let body = &self.function.body[start..=self.function.end_of(start)];
        let promises = &body[body.len() - 1].promises;
        // The LangRef is firm only on a loop whose accesses are all in the group.
        let is_grouped = |it: &Instruction| {
            it.operation.is_pure()
                || it.operation.is_structure()
                || it.promises.contains(&Promise::AccessGroup)
        };
        let is_parallel = promises.contains(&Promise::ParallelAccesses)
            && (self.state.is_above() || body.iter().all(is_grouped));
        self.state.site.must_progress = promises.contains(&Promise::MustProgress);
        self.rounds =
            Some(Rounds { start, began: self.state.site.time, count: 0, is_parallel, earlier: None });
        self.registers[body[0].result.unwrap()] = Value::of(0);
    }

    /// Ends a round, and gives the position of the last phi if there is another.
    fn repeat(&mut self, latch: &Instruction) -> Result<Option<usize>, Stop> {
        let (Operation::Repeat { step, test }, Some(mut rounds)) = (latch.operation, self.rounds.take())
        else {
            unreachable!("a loop ends that has not begun")
        };
        let counter = self.function.body[rounds.start].result.unwrap();
        let next = (self.registers[counter].number().unwrap() + step) & Type::I4.mask();
        let operand = self.value(latch.operand(0));
        if !branches(
            test.map_or(Ok(operand), |it| self.state.compare(it, [Value::of(next), operand], Type::I4))?,
        )? {
            return Ok(None);
        }
        let carry = Some(&self.function.body[rounds.start + 1]).filter(|it| it.operation == Operation::Carry);
        carry.into_iter().for_each(|carry| self.forward(carry, 1));
        self.registers[counter] = Value::of(next);
        rounds.count += 1;
        if next == 0 {
            let State { objects, kept, trace, interactions, .. } = &*self.state;
            let carried = carry.and_then(|it| it.result).map(|register| self.registers[register]);
            let now = Snapshot { carried, objects: objects.clone(), kept: *kept, events: trace.len() };
            if let Some((_, before)) = rounds.earlier.filter(|(earlier, _)| *earlier == now) {
                let must_progress =
                    self.state.site.must_progress || self.state.any_frame_has(Promise::MustProgress);
                forbid(must_progress && (self.state.is_above() || before == *interactions), "mustprogress")?;
                return Err(Stop::Hangs);
            }
            rounds.earlier = Some((now, *interactions));
        }
        if rounds.count > ROUNDS {
            return Err(Stop::Unclear);
        }
        Ok(Some(self.rounds.insert(rounds).start + usize::from(carry.is_some())))
    }

    fn execute(&mut self, instruction: &'p Instruction) -> Result<Value, Stop> {
        let Instruction { operation, result, uses, promises } = instruction;
        let [a, b, c] =
            [0, 1, 2].map(|index| uses.get(index).map_or(Value::Poison, |it| self.value(it.operand)));
        let function = self.function;
        let (kind, result) =
            (|index: usize| function.type_of(uses[index].operand), result.map(|it| function.registers[it]));
        let state = &mut *self.state;
        match (*operation, a) {
            (Operation::Alloca { size, align }, _) => {
                let pointer = state.allocate(Storage::Stack, size, align)?;
                let starts = |it: &Instruction| {
                    it.operation == Operation::LifetimeStart && it.reads(instruction.result.unwrap())
                };
                state.object_mut(pointer).has_markers = function.body.iter().any(starts);
                if !state.object(pointer).has_markers {
                    state.begin_lifetime(pointer);
                }
                return Ok(Value::Pointer(pointer));
            }
            (Operation::LifetimeStart, Value::Pointer(pointer)) => state.begin_lifetime(pointer),
            (Operation::LifetimeEnd, Value::Pointer(pointer)) => state.object_mut(pointer).is_alive = false,
            (Operation::Load(_) | Operation::Store(_) | Operation::Update(..), _) => {
                return self.access(instruction, a, b);
            }
            (Operation::Offset { stride }, _) => return state.offset([a, b], kind(1), stride, promises),
            (Operation::Integer(by), _) => return Ok(state.integer(by, [a, b], kind(0), promises)),
            (Operation::FloatMultiply, _) => return state.multiply(a, b),
            (Operation::Compare(predicate), _) => return state.compare(predicate, [a, b], kind(0)),
            (Operation::Select, _) => return Ok(state.select(a, b, c)),
            (Operation::Cast, _) => return state.cast(a, kind(0), result.unwrap()),
            (Operation::Freeze, _) => return Ok(state.freeze(a, kind(0))),
            (Operation::Call(callee), _) => return self.call(callee, instruction),
            _ => unreachable!("{operation:?} is not executed"),
        }
        Ok(Value::Poison)
    }

    fn access(
        &mut self,
        instruction: &'p Instruction,
        pointer: Value,
        operand: Value,
    ) -> Result<Value, Stop> {
        let Instruction { operation, result, promises, .. } = instruction;
        let kind = self.function.type_of(result.map_or_else(|| instruction.operand(1), Operand::Register));
        let manner = Manner {
            align: self.function.alignment(instruction),
            order: operation.order().unwrap(),
            promises,
        };
        let state = &mut *self.state;
        let value = if result.is_some() { state.load(pointer, kind, manner)? } else { operand };
        match *operation {
            Operation::Update(Some(by), _) => {
                state.store(pointer, state.integer(by, [value, operand], kind, &[]), kind, manner)?
            }
            Operation::Update(None, _) | Operation::Store(_) => {
                state.store(pointer, operand, kind, manner)?
            }
            _ => {}
        }
        if promises.contains(&Promise::InvariantGroup) {
            state.keep_invariant(instruction.operand(0), pointer, kind, value)?;
        }
        match state.limit(value, Promises(promises, &[])) {
            // Unlike the attribute, `!dereferenceable` is not said to forbid poison.
            Err(Stop::Undefined("dereferenceable")) if !state.is_above() && !value.is_defined() => {
                Err(Stop::Unclear)
            }
            limited => limited,
        }
    }

    fn call(&mut self, callee: Callee, instruction: &'p Instruction) -> Result<Value, Stop> {
        let own = if let Callee::Own(index) = callee { Some(&self.callees[index]) } else { None };
        let argument = |(index, used): (usize, &'p Use)| {
            (
                self.value(used.operand),
                Promises(&used.promises, own.map_or(&[], |it| &it.parameters[index].promises)),
            )
        };
        let arguments: Vec<_> = instruction.uses.iter().enumerate().map(argument).collect();
        let state = &mut *self.state;
        let arguments =
            state.enter(Promises(&instruction.promises, own.map_or(&[], |it| &it.promises)), &arguments)?;
        let [a, b, c] = [0, 1, 2].map(|index| arguments.get(index).copied().unwrap_or(Value::Poison));
        let nothing = |()| Value::Poison;
        let end = match callee {
            Callee::Own(index) => match &self.callees[index] {
                function if function.body.is_empty() => state.call_unknown(index, function, &arguments),
                function => Activation::run(state, self.callees, function, &arguments),
            },
            Callee::Memcpy => state.copy_block([a, b, c], false).map(nothing),
            Callee::Memmove => state.copy_block([a, b, c], true).map(nothing),
            Callee::Memset => state.fill_block([a, b, c]).map(nothing),
            Callee::Malloc => state.malloc(),
            Callee::Free => state.free(a).map(nothing),
            Callee::Frexp => state.frexp([a, b]),
            Callee::Pow => state.pow([a, b]),
            Callee::ErrnoLocation => Ok(Value::at(ERRNO, 0)),
            Callee::StrictDivide => state.strict_reciprocal(a),
        };
        if matches!(callee, Callee::Free | Callee::ErrnoLocation) {
            state.world.leave_out();
        }
        state.leave(end)
    }
}

fn branches(condition: Value) -> Result<bool, Stop> {
    condition.number().map(|bit| bit != 0).ok_or(Stop::Undefined("a branch on an undefined value"))
}
