//! Runs a program, with the widest vectors that the CPU has.

use multiversion::multiversion;
use smallvec::SmallVec;

use super::float::Layout;
use super::kernel::mask;
use super::register::Register;
use super::{ALWAYS, Action, Inputs, LANES, Place, Program, Soft, Step, input_bit};
use crate::term::{Bits, Op, Sort, Term, Terms, eval};

/// Gives the value of an unknown function: from the application's position, the lane and the arguments.
pub type Oracle<'o> = &'o mut dyn FnMut(usize, usize, &[Bits]) -> Bits;

/// The registers of one thread.
pub struct Machine {
    registers: Vec<Register>,
    wides: Vec<Vec<Bits>>,
    /// One in the lanes where every stage so far is true, and otherwise zero.
    alive: Register,
    /// The inputs that have changed since the last run.
    changed: Inputs,
    /// For each stage, those that have changed in the runs that skipped it.
    missed: Vec<Inputs>,
    /// The evaluator reads the sorts of operands from terms, so these stand in for them.
    terms: Terms,
}

impl Machine {
    /// A machine for this program only, with every input zero.
    pub fn new(program: &Program) -> Self {
        let mut machine = Self {
            registers: vec![Register([0; LANES]); program.registers],
            wides: vec![vec![Bits::ZERO; LANES]; program.wides],
            alive: Register([0; LANES]),
            changed: Inputs::MAX,
            missed: vec![0; program.stages.len()],
            terms: Terms::new(),
        };
        for (sort, place, bits) in &program.constants {
            match *place {
                Place::Register(register) => machine.registers[register].0.fill(to_word(*sort, bits)),
                Place::Wide(wide) => machine.wides[wide].fill(bits.clone()),
            }
        }
        machine
    }

    /// Gives an input of at most 128 bits these values, from the first lane on.
    pub fn set(&mut self, program: &Program, input: usize, values: &[u128]) {
        match program.inputs[input].1 {
            Place::Register(register) => {
                self.changed |= input_bit(input);
                for (word, &value) in self.registers[register].0.iter_mut().zip(values) {
                    *word = value as u64;
                }
            }
            Place::Wide(_) => self.set_wide(program, input, values.iter().map(|&value| Bits::from(value))),
        }
    }

    /// The same for an input of more than 64 bits.
    pub fn set_wide(&mut self, program: &Program, input: usize, values: impl Iterator<Item = Bits>) {
        let (sort, Place::Wide(wide)) = program.inputs[input] else { unreachable!("the input is wide") };
        for (slot, value) in self.wides[wide].iter_mut().zip(values) {
            *slot = eval::canonical(sort, value);
        }
    }

    /// Gives an input of at most 64 bits the bits from `low` up of a count, which is `start` in the first lane.
    pub fn count(&mut self, program: &Program, input: usize, start: u64, low: u32) {
        let (sort, Place::Register(register)) = program.inputs[input] else {
            unreachable!("the input is narrow")
        };
        self.changed |= input_bit(input);
        fill_with_count(&mut self.registers[register], start, low, mask(sort.width()));
    }

    /// The first lane, below `lanes`, in which the query is true.
    pub fn run(&mut self, program: &Program, lanes: usize, oracle: Oracle<'_>) -> Option<usize> {
        run_on_best_path(self, program, lanes, oracle)
    }

    #[inline(always)]
    pub(super) fn run_inline(
        &mut self,
        program: &Program,
        lanes: usize,
        oracle: Oracle<'_>,
    ) -> Option<usize> {
        let changed = std::mem::take(&mut self.changed) | ALWAYS;
        for lane in 0..LANES {
            self.alive.0[lane] = u64::from(lane < lanes);
        }
        for (position, stage) in program.stages.iter().enumerate() {
            let stale = changed | std::mem::take(&mut self.missed[position]);
            for step in &stage.steps {
                match step {
                    Step::Vector { inputs, .. } if inputs & stale == 0 => {}
                    Step::Vector { kernel, operands: [a, b, c], result, .. } => {
                        let (earlier, later) = self.registers.split_at_mut(*result);
                        kernel.run([&earlier[*a], &earlier[*b], &earlier[*c]], &mut later[0]);
                    }
                    Step::Soft(soft) => self.run_soft(soft, oracle),
                }
            }
            if !keep_where(&mut self.alive, &self.registers[stage.condition]) {
                self.missed[position + 1..].iter_mut().for_each(|missed| *missed |= changed);
                return None;
            }
        }
        self.alive.0.iter().position(|&alive| alive != 0)
    }

    #[inline(never)]
    fn run_soft(&mut self, soft: &Soft, oracle: Oracle<'_>) {
        let stand_ins: SmallVec<[Term<'_>; 3]> =
            soft.operands.iter().map(|&(sort, _)| self.terms.intern(Op::Var(0), sort, &[])).collect();
        let (sort, place) = soft.result;
        let mut values: SmallVec<[Bits; 3]> = SmallVec::new();
        for lane in (0..LANES).filter(|&lane| self.alive.0[lane] != 0) {
            values.clear();
            values.extend(soft.operands.iter().map(|&(sort, place)| match place {
                Place::Register(register) => from_word(sort, self.registers[register].0[lane]),
                Place::Wide(wide) => self.wides[wide][lane].clone(),
            }));
            let bits = match soft.action {
                Action::Compute(op) => eval::apply(op, sort, &stand_ins, &values),
                Action::Call(application) => oracle(application, lane, &values),
            };
            match place {
                Place::Register(register) => self.registers[register].0[lane] = to_word(sort, &bits),
                Place::Wide(wide) => self.wides[wide][lane] = bits,
            }
        }
    }
}

/// Whether any lane is left.
#[inline(always)]
fn keep_where(alive: &mut Register, condition: &Register) -> bool {
    let mut any = 0;
    for lane in 0..LANES {
        alive.0[lane] &= condition.0[lane];
        any |= alive.0[lane];
    }
    any != 0
}

fn to_word(sort: Sort, bits: &Bits) -> u64 {
    let word = u64::try_from(bits).expect("a register's sort has at most 64 bits");
    match sort {
        Sort::Bits(_) => word,
        Sort::Float(format) => Layout::of(format).decode(word).to_bits(),
    }
}

fn from_word(sort: Sort, word: u64) -> Bits {
    Bits::from(match sort {
        Sort::Bits(_) => word,
        Sort::Float(format) => Layout::of(format).pack(f64::from_bits(word), 0, 0),
    })
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw+fma", "x86_64+avx2+fma"))]
fn run_on_best_path(
    machine: &mut Machine,
    program: &Program,
    lanes: usize,
    oracle: Oracle<'_>,
) -> Option<usize> {
    machine.run_inline(program, lanes, oracle)
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn fill_with_count(register: &mut Register, start: u64, low: u32, mask: u64) {
    for lane in 0..LANES {
        register.0[lane] = (start + lane as u64) >> low & mask;
    }
}
