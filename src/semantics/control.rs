//! Runs a function's blocks, merging the paths that meet and unrolling loops.

use super::encoder::Encoder;
use super::memory::MemoryState;
use super::value::select;
use super::{Lane, Result, Value, leaves, refuse, sort_of};
use crate::ir::{BlockId, Cfg, InstructionId, Operand, Operation, Region};
use crate::term::Term;
use crate::verdict::Reason;

/// Once a function has made this many terms, no loop in it is followed more than twice round. Until then, one
/// whose trip count is a constant is followed to its end.
const MAX_TERMS: usize = 12_000;

/// What a path through a function carries besides its values.
#[derive(Clone, Copy)]
struct State<'t> {
    memory: MemoryState,
    /// How many events there have been.
    clock: Term<'t>,
}

/// A way into a block that has not been followed yet.
struct Edge<'t> {
    taken: Term<'t>,
    /// The values that it brings to the block's phis.
    incoming: Vec<Value<'t>>,
    state: State<'t>,
}

/// What an instruction has computed.
#[derive(Clone)]
struct Slot<'t> {
    /// In the latest pass over its block.
    latest: Value<'t>,
    /// In the last pass that the run really made, which is what users outside its loop see.
    last: Value<'t>,
    /// Which pass over which loop `latest` belongs to.
    pass: usize,
    used: bool,
}

/// The local state of one call.
pub struct Frame<'t> {
    arguments: Vec<Value<'t>>,
    slots: Vec<Option<Slot<'t>>>,
    waiting: Vec<Vec<Edge<'t>>>,
    /// The passes over loops that are under way, outermost first. The whole function is pass zero.
    passes: Vec<usize>,
    pass_count: usize,
    /// How many terms there were when the call began.
    first_term: usize,
    returned: Option<(Term<'t>, Value<'t>, State<'t>)>,
}

impl<'t> Encoder<'t> {
    fn state(&self) -> State<'t> {
        State { memory: self.memory.state(), clock: self.trace.clock() }
    }

    /// Goes on from another point of the function.
    fn resume(&mut self, reached: Term<'t>, state: State<'t>) {
        self.path.set_reached(reached);
        self.memory.set_state(state.memory);
        self.trace.set_clock(state.clock);
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    fn either_state(&mut self, condition: Term<'t>, then: State<'t>, otherwise: State<'t>) -> State<'t> {
        let memory = self.memory.join(condition, then.memory, otherwise.memory);
        State { memory, clock: condition.ite(then.clock, otherwise.clock) }
    }

    /// Runs each case on a path of its own, and joins the paths. Exactly one of the conditions holds.
    pub fn by_cases<C>(
        &mut self,
        cases: Vec<(Term<'t>, C)>,
        mut run: impl FnMut(&mut Self, C) -> Result<Value<'t>>,
    ) -> Result<Value<'t>> {
        let (reached, start) = (self.path.reached(), self.state());
        let mut joined: Option<(Value<'t>, _, _)> = None;
        for (when, case) in cases {
            self.resume(reached & when, start);
            let (value, ends, state) = (run(self, case)?, self.path.reached(), self.state());
            joined = Some(match joined {
                Some((others, other_ends, other_state)) => (
                    select(when, &value, &others),
                    rejoin(other_ends, ends),
                    self.either_state(when, state, other_state),
                ),
                None => (value, ends, state),
            });
        }
        let (value, ends, state) = joined.expect("there is a case");
        self.resume(ends, state);
        Ok(value)
    }

    /// Runs the function on top of the stack. Afterwards, the path condition says whether it has returned.
    pub fn run(&mut self, arguments: Vec<Value<'t>>) -> Result<Value<'t>> {
        let function = self.stack.function();
        let mut frame = Frame {
            arguments: self.enter(function, arguments)?,
            slots: vec![None; function.instructions.len()],
            waiting: function.blocks.iter().map(|_| Vec::new()).collect(),
            passes: vec![0],
            pass_count: 0,
            first_term: self.terms.size(),
            returned: None,
        };
        frame.waiting[0].push(Edge { taken: self.path.reached(), incoming: Vec::new(), state: self.state() });
        let Some(cfg) = Cfg::of(function) else { return refuse("loops with several entries") };
        self.run_regions(&mut frame, &cfg.regions())?;
        let (returns, result, state) = match frame.returned {
            Some(returned) => returned,
            None => {
                let poison = |ty| Ok(Lane::poison(self.terms, sort_of(ty)?));
                (
                    self.terms.boolean(false),
                    leaves(&function.result)?.into_iter().map(poison).collect::<Result<_>>()?,
                    self.state(),
                )
            }
        };
        self.resume(returns, state);
        self.leave(function, &frame.arguments, result)
    }

    fn run_regions(&mut self, frame: &mut Frame<'t>, regions: &[Region]) -> Result<()> {
        regions.iter().try_for_each(|region| match region {
            Region::Block(block) => self.run_block(frame, *block),
            Region::Loop(header, body) => self.run_loop(frame, *header, body),
        })
    }

    /// Unrolls a loop, and cuts off the runs that go round it more often.
    fn run_loop(&mut self, frame: &mut Frame<'t>, header: BlockId, body: &[Region]) -> Result<()> {
        let (mut previous, mut passes, mut uncertain_passes) = (None, 0, 0);
        let (mut rounds, calls) = (Vec::new(), self.ledger.calls());
        while !frame.waiting[header.0].is_empty() {
            let entered = self.terms.any(frame.waiting[header.0].iter().map(|edge| edge.taken));
            uncertain_passes += usize::from(previous.replace(entered) != Some(entered));
            passes += 1;
            // A pass over constants makes no terms, so its steps count too.
            let work = self.terms.size() - frame.first_term + self.steps.len();
            if uncertain_passes > self.world.unroll || passes > 2 && work > MAX_TERMS {
                frame.waiting[header.0].clear();
                self.path.set_reached(entered);
                self.path.cut_off_if(
                    self.terms.boolean(true),
                    Reason::Loop,
                    "a loop can run longer than it was unrolled",
                );
                break;
            }
            frame.pass_count += 1;
            frame.passes.push(frame.pass_count);
            let first = self.memory.accesses().len();
            self.run_block(frame, header)?;
            self.run_regions(frame, body)?;
            rounds.push(first..self.memory.accesses().len());
            frame.passes.pop();
        }
        self.check_parallel_loop(header, &rounds, calls);
        Ok(())
    }

    /// A phi takes the value that comes with the edge that was taken (LangRef, "'phi' Instruction").
    fn run_block(&mut self, frame: &mut Frame<'t>, block: BlockId) -> Result<()> {
        let edges = std::mem::take(&mut frame.waiting[block.0]);
        let Some((last, others)) = edges.split_last() else { return Ok(()) };
        let reached = edges.iter().map(|edge| edge.taken).reduce(rejoin).unwrap_or(last.taken);
        let state = others
            .iter()
            .rev()
            .fold(last.state, |merged, edge| self.either_state(edge.taken, edge.state, merged));
        self.resume(reached, state);
        for (position, id) in
            self.stack.function().blocks[block.0].instructions.clone().map(InstructionId).enumerate()
        {
            let instruction = self.stack.function().instruction(id);
            self.begin(id, instruction)?;
            let (reached, first_choice) = (self.path.reached(), self.choices.made().len());
            let value = match &instruction.operation {
                Operation::Phi(_) => {
                    let merge = |merged: Value<'t>, edge: &Edge<'t>| {
                        select(edge.taken, &edge.incoming[position], &merged)
                    };
                    let merged = others.iter().rev().fold(last.incoming[position].clone(), merge);
                    merged.into_iter().map(|lane| self.value_ops().passed_through(lane)).collect()
                }
                Operation::Return(_)
                | Operation::Jump(_)
                | Operation::Branch { .. }
                | Operation::Switch { .. }
                | Operation::Unreachable => {
                    self.terminate(frame, block, &instruction.operation).map(|()| Vec::new())?
                }
                operation => self.execute(frame, operation, &instruction.ty)?,
            };
            self.vet_chunk(&value, &instruction.ty, first_choice)?;
            let value = self.end(instruction, reached, value)?;
            let slot = &mut frame.slots[id.0];
            let last =
                slot.as_ref().map_or_else(|| value.clone(), |slot| select(reached, &value, &slot.last));
            *slot =
                Some(Slot { latest: value, last, pass: frame.passes[frame.passes.len() - 1], used: false });
        }
        Ok(())
    }

    /// To branch on poison or undef, or to reach `unreachable`, is undefined behaviour (LangRef, "Terminator
    /// Instructions").
    fn terminate(&mut self, frame: &mut Frame<'t>, block: BlockId, terminator: &'t Operation) -> Result<()> {
        let always = self.terms.boolean(true);
        let ways = match terminator {
            Operation::Return(operand) => {
                let first_choice = self.choices.made().len();
                let value =
                    operand.as_ref().map_or(Ok(Vec::new()), |operand| self.operand(frame, operand))?;
                let returned = match frame.returned.take() {
                    Some((returns, earlier, state)) => {
                        let state = self.either_state(returns, state, self.state());
                        (rejoin(returns, self.path.reached()), select(returns, &earlier, &value), state)
                    }
                    None => (self.path.reached(), value, self.state()),
                };
                self.vet_chunk(&returned.1, &self.stack.function().result, first_choice)?;
                frame.returned = Some(returned);
                Vec::new()
            }
            Operation::Jump(next) => vec![(always, *next)],
            Operation::Branch { condition, then, otherwise } => {
                let condition = self.decision(frame, condition)?;
                vec![(condition, *then), (!condition, *otherwise)]
            }
            Operation::Switch { value, default, cases } => {
                let value = self.decision(frame, value)?;
                let mut ways: Vec<_> =
                    cases.iter().map(|(case, next)| (value.equals(case.clone()), *next)).collect();
                ways.push((!self.terms.any(ways.iter().map(|&(matches, _)| matches)), *default));
                ways
            }
            _ => {
                self.path.undefined_if(always, "it reaches `unreachable`");
                Vec::new()
            }
        };
        ways.into_iter().try_for_each(|(condition, next)| {
            self.follow(frame, block, next, self.path.reached() & condition)
        })
    }

    fn decision(&mut self, frame: &mut Frame<'t>, operand: &'t Operand) -> Result<Term<'t>> {
        let lane = self.operand(frame, operand)?[0];
        Ok(self.choices.well_defined(&mut self.path, lane, "it branches on poison or undef").value)
    }

    fn follow(&mut self, frame: &mut Frame<'t>, from: BlockId, to: BlockId, taken: Term<'t>) -> Result<()> {
        if taken.is_false() {
            return Ok(());
        }
        let mut incoming = Vec::new();
        for instruction in
            &self.stack.function().instructions[self.stack.function().blocks[to.0].instructions.clone()]
        {
            let Operation::Phi(sources) = &instruction.operation else { break };
            let Some((_, operand)) = sources.iter().find(|(source, _)| *source == from) else {
                return refuse("a phi that lacks a predecessor");
            };
            let first_choice = self.choices.made().len();
            let value = self.operand(frame, operand)?;
            self.vet_chunk(&value, &operand.ty, first_choice)?;
            incoming.push(value);
        }
        frame.waiting[to.0].push(Edge { taken, incoming, state: self.state() });
        Ok(())
    }

    pub fn read_argument(&mut self, frame: &Frame<'t>, position: usize) -> Result<Value<'t>> {
        self.choices.reread_all(&frame.arguments[position])
    }

    pub fn read_result(&mut self, frame: &mut Frame<'t>, id: InstructionId) -> Result<Value<'t>> {
        let Some(slot) = &mut frame.slots[id.0] else {
            return refuse("a use that comes before its definition");
        };
        if !frame.passes.contains(&slot.pass) {
            self.choices.reread_all(&slot.last)
        } else if std::mem::replace(&mut slot.used, true) {
            self.choices.reread_all(&slot.latest)
        } else {
            Ok(slot.latest.clone())
        }
    }
}

/// The condition for taking either of two paths. The arms of one branch give back the condition before it.
fn rejoin<'t>(a: Term<'t>, b: Term<'t>) -> Term<'t> {
    let halves = |path: Term<'t>| {
        let both = path.of(crate::term::Op::And).into_iter().flat_map(|[x, y]| [(x, y), (y, x)]);
        both.chain([(path.terms().boolean(true), path)])
    };
    halves(a).find(|&(before, turn)| b == before & !turn).map_or_else(|| a | b, |(before, _)| before)
}
