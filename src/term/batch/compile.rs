//! Turns a query into a program, choosing for each operation between the lanes and the evaluator.

use rustc_hash::FxHashMap;

use super::float::Layout;
use super::{ALWAYS, Action, Inputs, Kernel, Place, Program, Soft, Stage, Step, input_bit};
use crate::term::{Arith, Format, Op, Rounding, Sort, Term, conjuncts};

/// A program, and the terms that it refers to by position.
#[derive(Default)]
pub struct Compiled<'t> {
    pub program: Program,
    /// The program's inputs.
    pub variables: Vec<Term<'t>>,
    /// The applications of unknown functions.
    pub applications: Vec<Term<'t>>,
}

impl<'t> Compiled<'t> {
    /// A program that finds where a Boolean term is true.
    pub fn new(query: Term<'t>) -> Self {
        let mut compiler = Compiler::default();
        for conjunct in conjuncts(query) {
            let condition = compiler.value(conjunct).register();
            let steps = std::mem::take(&mut compiler.steps);
            compiler.output.program.stages.push(Stage { steps, condition });
        }
        compiler.output
    }
}

/// The values of a term: where they are, and what they depend on.
#[derive(Clone, Copy)]
struct Value {
    place: Place,
    inputs: Inputs,
}

impl Value {
    fn register(self) -> usize {
        match self.place {
            Place::Register(register) => register,
            Place::Wide(_) => unreachable!("a term of at most 64 bits has a register"),
        }
    }
}

#[derive(Default)]
struct Compiler<'t> {
    output: Compiled<'t>,
    values: FxHashMap<Term<'t>, Value>,
    /// Those of the current stage.
    steps: Vec<Step>,
}

fn fits(term: Term<'_>) -> bool {
    term.width() <= 64
}

impl<'t> Compiler<'t> {
    fn value(&mut self, term: Term<'t>) -> Value {
        if let Some(&value) = self.values.get(&term) {
            return value;
        }
        let value = match term.value() {
            Some(bits) => {
                let place = self.allocate(term.sort());
                self.output.program.constants.push((term.sort(), place, bits));
                Value { place, inputs: 0 }
            }
            None if term.is_variable() => self.input(term),
            None => self.vectorized(term).unwrap_or_else(|| self.soft(term)),
        };
        self.values.insert(term, value);
        value
    }

    fn allocate(&mut self, sort: Sort) -> Place {
        let Program { registers, wides, .. } = &mut self.output.program;
        if sort.width() <= 64 {
            *registers += 1;
            Place::Register(*registers - 1)
        } else {
            *wides += 1;
            Place::Wide(*wides - 1)
        }
    }

    fn input(&mut self, variable: Term<'t>) -> Value {
        let (place, inputs) = (self.allocate(variable.sort()), input_bit(self.output.variables.len()));
        self.output.variables.push(variable);
        self.output.program.inputs.push((variable.sort(), place));
        match variable.sort() {
            Sort::Float(format) if fits(variable) => self.decode(format, Value { place, inputs }),
            _ => Value { place, inputs },
        }
    }

    fn soft(&mut self, term: Term<'t>) -> Value {
        let operands =
            term.operands().iter().map(|&operand| (operand.sort(), self.value(operand).place)).collect();
        let action = if let Op::Apply(_) = term.op() {
            self.output.applications.push(term);
            Action::Call(self.output.applications.len() - 1)
        } else {
            Action::Compute(term.op())
        };
        let place = self.allocate(term.sort());
        self.steps.push(Step::Soft(Box::new(Soft { action, operands, result: (term.sort(), place) })));
        // It leaves out the lanes that are already false, so its result is good for one run only.
        Value { place, inputs: ALWAYS }
    }

    fn emit(&mut self, kernel: Kernel, values: &[Value]) -> Value {
        let operands = std::array::from_fn(|position| values.get(position).unwrap_or(&values[0]).register());
        let inputs = values.iter().map(|value| value.inputs).fold(0, |all, inputs| all | inputs);
        let inputs = if inputs == 0 { ALWAYS } else { inputs };
        let value = Value { place: self.allocate(Sort::Bits(64)), inputs };
        self.steps.push(Step::Vector { kernel, operands, result: value.register(), inputs });
        value
    }

    fn emit_on(&mut self, kernel: Kernel, operands: &[Term<'t>]) -> Value {
        let values: smallvec::SmallVec<[Value; 3]> =
            operands.iter().map(|&operand| self.value(operand)).collect();
        self.emit(kernel, &values)
    }

    fn decode(&mut self, format: Format, bits: Value) -> Value {
        match format {
            Format::Double => bits,
            Format::Single => self.emit(Kernel::DecodeSingle, &[bits]),
            _ => self.emit(Kernel::Decode(Layout::of(format)), &[bits]),
        }
    }

    /// Computes a term on the lanes, if that is possible.
    fn vectorized(&mut self, term: Term<'t>) -> Option<Value> {
        let operands = term.operands();
        let kernel = match term.op() {
            Op::Apply(_) => return None,
            _ if !fits(term) => return None,
            Op::Rounded(arith, rounding) => return self.rounded(arith, rounding, term.format(), &operands),
            Op::Beyond(_, _, _, format) if format.width() >= 64 => return None,
            Op::Beyond(edge, arith, rounding, format) => {
                let result = self.unrounded(arith, rounding, &operands)?;
                return Some(self.emit(Kernel::Beyond(Layout::of(format), edge, rounding), &[result]));
            }
            Op::Extract(0) if (operands[0].width(), term.width()) == (65, 64) => {
                let [float] = operands[0].of(Op::ToInt).filter(|&[float]| fits(float))?;
                return Some(self.emit_on(Kernel::ToWord, &[float]));
            }
            _ if !operands.iter().copied().all(fits) => return None,
            Op::FromBits => {
                let bits = self.value(operands[0]);
                return Some(self.decode(term.format(), bits));
            }
            Op::Eq if operands[0].is_float() => Kernel::Same,
            Op::Pack => Kernel::Pack(Layout::of(operands[0].format())),
            Op::Neg => Kernel::Neg,
            Op::Abs => Kernel::Abs,
            Op::ZeroSign => Kernel::ZeroSign,
            Op::Is(class) => Kernel::Is(Layout::of(operands[0].format()), class),
            Op::Compare(relation) => Kernel::Compare(relation),
            Op::Rem => Kernel::Rem,
            Op::Round(rounding) => Kernel::ToIntegral(rounding),
            Op::ToInt => Kernel::ToInt(term.width()),
            Op::Exponent => Kernel::Exponent,
            op => Kernel::Word { op, from: operands.last()?.width(), to: term.width() },
        };
        Some(self.emit_on(kernel, &operands))
    }

    fn rounded(
        &mut self,
        arith: Arith,
        rounding: Rounding,
        format: Format,
        operands: &[Term<'t>],
    ) -> Option<Value> {
        let first = operands[0];
        if arith == Arith::Convert && format.contains(first.format()) {
            return Some(self.value(first));
        }
        if format == Format::Double {
            return self.rounded_to_double(arith, rounding, operands);
        }
        let result = match (arith, rounding) {
            (Arith::Add, Rounding::NearestEven) => self.emit_on(Kernel::Add, operands),
            _ => self.unrounded(arith, rounding, operands)?,
        };
        let kernel = match (format, rounding) {
            (Format::Single, Rounding::NearestEven) => Kernel::NarrowToSingle,
            _ => Kernel::Narrow(Layout::of(format), rounding),
        };
        Some(self.emit(kernel, &[result]))
    }

    fn rounded_to_double(
        &mut self,
        arith: Arith,
        rounding: Rounding,
        operands: &[Term<'t>],
    ) -> Option<Value> {
        let kernel = match arith {
            _ if rounding != Rounding::NearestEven
                && !(arith == Arith::FromInt && operands[0].width() <= 54) =>
            {
                return None;
            }
            Arith::Add => Kernel::Add,
            Arith::Mul => Kernel::Mul,
            Arith::Div => Kernel::Div,
            Arith::Fma => Kernel::Fma,
            Arith::Sqrt => Kernel::Sqrt,
            Arith::FromInt => return self.integer(operands[0], Kernel::FromSigned, Kernel::FromUnsigned),
            Arith::Convert | Arith::Scale => return None,
        };
        Some(self.emit_on(kernel, operands))
    }

    /// A `double` that a narrower format rounds as it does the real result.
    fn unrounded(&mut self, arith: Arith, rounding: Rounding, operands: &[Term<'t>]) -> Option<Value> {
        let kernel = match arith {
            Arith::FromInt => return self.integer(operands[0], Kernel::StickySigned, Kernel::StickyUnsigned),
            _ if !operands.iter().copied().all(fits) => return None,
            Arith::Convert => return Some(self.value(operands[0])),
            Arith::Fma => {
                let terms = [self.emit_on(Kernel::Mul, &operands[..2]), self.value(operands[2])];
                return Some(self.emit(Kernel::OddSum(rounding), &terms));
            }
            Arith::Add => Kernel::OddSum(rounding),
            Arith::Mul => Kernel::Mul,
            Arith::Div => Kernel::Div,
            Arith::Sqrt => Kernel::Sqrt,
            Arith::Scale => Kernel::Scale(operands[1].width()),
        };
        Some(self.emit_on(kernel, operands))
    }

    /// Converts an integer that fits a word, or that is an extension of one that does.
    fn integer(&mut self, integer: Term<'t>, signed: fn(u32) -> Kernel, unsigned: Kernel) -> Option<Value> {
        match (integer.op(), &*integer.operands()) {
            (Op::Concat, &[high, low]) if high.is_false() && fits(low) => {
                Some(self.emit_on(unsigned, &[low]))
            }
            (Op::SignExtend, &[narrow]) => self.integer(narrow, signed, unsigned),
            _ => fits(integer).then(|| self.emit_on(signed(integer.width()), &[integer])),
        }
    }
}
