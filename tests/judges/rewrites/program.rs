//! Functions of three doubles and a float that return two doubles, and their IR.
//!
//! An expression is written as words in prefix order. A `*` after a word puts the function's flags on it.

use std::fmt::Write;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Float,
    Double,
}

impl Type {
    pub fn round(self, value: f64) -> f64 {
        if self == Self::Float { (value as f32).into() } else { value }
    }

    fn name(self) -> &'static str {
        if self == Self::Float { "float" } else { "double" }
    }
}

#[derive(Clone, Copy, PartialEq, strum::EnumString, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[allow(clippy::enum_variant_names, reason = "they are the opcodes")]
pub enum Arithmetic {
    FAdd,
    FSub,
    FMul,
    FDiv,
}

#[derive(Clone, Copy, PartialEq, strum::EnumString, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Predicate {
    Oeq,
    Une,
    Ogt,
    Olt,
    Uno,
}

pub enum Test {
    Compare(Predicate, Box<[Expression; 2]>),
    Or(Box<[Test; 2]>),
}

pub enum Expression {
    /// `x`, `y`, `z`, or the float `h`.
    Input(usize),
    Number(f64),
    /// The product of two doubles, as it is folded in a type: `fold64 0.1 0.7`.
    Folded(Type, [f64; 2]),
    Arithmetic {
        operation: Arithmetic,
        is_flagged: bool,
        operands: Box<[Expression; 2]>,
    },
    /// `sum s a b` reduces two lanes.
    Sum {
        is_flagged: bool,
        operands: Box<[Expression; 3]>,
    },
    Abs(Box<Expression>),
    Extend(Box<Expression>),
    /// A `select`, or a `branch` and a phi.
    Choice {
        is_branch: bool,
        test: Test,
        arms: Box<[Expression; 2]>,
    },
    /// `rewritten e` is `e`, which stands in the place of a flagged instruction.
    Rewritten(Box<Expression>),
}

const INPUTS: [&str; 4] = ["x", "y", "z", "h"];

fn several<T, const N: usize>(mut read: impl FnMut() -> T) -> Box<[T; N]> {
    Box::new(std::array::from_fn(|_| read()))
}

impl Test {
    fn read<'w>(words: &mut impl Iterator<Item = &'w str>) -> Self {
        match words.next().unwrap() {
            "or" => Self::Or(several(|| Self::read(words))),
            word => Self::Compare(word.parse().unwrap(), several(|| Expression::read(words))),
        }
    }
}

impl Expression {
    pub fn parse(text: &str) -> Self {
        let mut words = text.split(' ');
        let expression = Self::read(&mut words);
        assert_eq!(words.next(), None, "{text}");
        expression
    }

    fn read<'w>(words: &mut impl Iterator<Item = &'w str>) -> Self {
        let marked = words.next().unwrap();
        let (word, is_flagged) = (marked.trim_end_matches('*'), marked.ends_with('*'));
        match word {
            "fold32" | "fold64" => {
                let ty = if word == "fold32" { Type::Float } else { Type::Double };
                Self::Folded(ty, *several(|| words.next().unwrap().parse().unwrap()))
            }
            "sum" => Self::Sum { is_flagged, operands: several(|| Self::read(words)) },
            "fabs" => Self::Abs(Box::new(Self::read(words))),
            "fpext" => Self::Extend(Box::new(Self::read(words))),
            "rewritten" => Self::Rewritten(Box::new(Self::read(words))),
            "select" | "branch" => {
                let test = Test::read(words);
                Self::Choice { is_branch: word == "branch", test, arms: several(|| Self::read(words)) }
            }
            _ => match (word.parse(), INPUTS.iter().position(|&input| input == word)) {
                (Ok(operation), _) => {
                    Self::Arithmetic { operation, is_flagged, operands: several(|| Self::read(words)) }
                }
                (_, Some(position)) => Self::Input(position),
                _ => Self::Number(word.parse().unwrap()),
            },
        }
    }
}

pub struct Function {
    pub flags: &'static str,
    pub is_noundef: bool,
    pub results: [Expression; 2],
}

impl Function {
    pub fn text(&self) -> String {
        let mut printer = Printer { flags: self.flags, body: String::new(), block: 0, count: 0 };
        let [first, second] = self.results.each_ref().map(|it| printer.value(it, Type::Double));
        let (pair, promise) = ("{ double, double }", if self.is_noundef { "noundef " } else { "" });
        let half = printer.add(format!("insertvalue {pair} poison, double {first}, 0"));
        let whole = printer.add(format!("insertvalue {pair} {half}, double {second}, 1"));
        let parameters = "double noundef %x, double noundef %y, double noundef %z, float noundef %h";
        format!("define {promise}{pair} @f({parameters}) {{\nb0:\n{}  ret {pair} {whole}\n}}\n", printer.body)
    }
}

struct Printer {
    flags: &'static str,
    body: String,
    block: usize,
    count: usize,
}

impl Printer {
    fn fresh(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    fn add(&mut self, instruction: String) -> String {
        let name = format!("%v{}", self.fresh());
        writeln!(self.body, "  {name} = {instruction}").unwrap();
        name
    }

    /// Ends the current block, and starts the next.
    fn end(&mut self, terminator: String, next: usize) {
        writeln!(self.body, "  {terminator}\nb{next}:").unwrap();
        self.block = next;
    }

    fn test(&mut self, test: &Test) -> String {
        let instruction = match test {
            Test::Compare(predicate, operands) => {
                let [a, b] = operands.each_ref().map(|it| self.value(it, Type::Double));
                format!("fcmp {predicate} double {a}, {b}")
            }
            Test::Or(tests) => format!("or i1 {}", tests.each_ref().map(|it| self.test(it)).join(", ")),
        };
        self.add(instruction)
    }

    fn value(&mut self, expression: &Expression, ty: Type) -> String {
        let (name, own) = (ty.name(), self.flags);
        let flags = |is_flagged: bool| if is_flagged { own } else { "" };
        let literal = |value: f64| format!("0x{:016X}", value.to_bits());
        let instruction = match expression {
            Expression::Input(position) => return format!("%{}", INPUTS[*position]),
            Expression::Number(value) => return literal(ty.round(*value)),
            Expression::Folded(folding, [a, b]) => return literal(folding.round(a * b)),
            Expression::Rewritten(inner) => return self.value(inner, ty),
            Expression::Arithmetic { operation, is_flagged, operands } => {
                let [a, b] = operands.each_ref().map(|it| self.value(it, ty));
                format!("{operation} {} {name} {a}, {b}", flags(*is_flagged))
            }
            Expression::Sum { is_flagged, operands } => {
                let [start, a, b] = operands.each_ref().map(|it| self.value(it, ty));
                let vector = format!("<2 x {name}>");
                let half = self.add(format!("insertelement {vector} poison, {name} {a}, i32 0"));
                let lanes = self.add(format!("insertelement {vector} {half}, {name} {b}, i32 1"));
                let flags = flags(*is_flagged);
                format!("call {flags} {name} @llvm.vector.reduce.fadd({name} {start}, {vector} {lanes})")
            }
            Expression::Abs(inner) => format!("call {name} @llvm.fabs({name} {})", self.value(inner, ty)),
            Expression::Extend(inner) => format!("fpext float {} to double", self.value(inner, Type::Float)),
            Expression::Choice { is_branch: false, test, arms } => {
                let (test, [a, b]) = (self.test(test), arms.each_ref().map(|it| self.value(it, ty)));
                format!("select i1 {test}, {name} {a}, {name} {b}")
            }
            Expression::Choice { is_branch: true, test, arms } => {
                let (test, [then, otherwise, join]) = (self.test(test), [(); 3].map(|()| self.fresh()));
                self.end(format!("br i1 {test}, label %b{then}, label %b{otherwise}"), then);
                let [a, b] = [(&arms[0], otherwise), (&arms[1], join)].map(|(arm, next)| {
                    let incoming = format!("[ {}, %b{} ]", self.value(arm, ty), self.block);
                    self.end(format!("br label %b{join}"), next);
                    incoming
                });
                format!("phi {name} {a}, {b}")
            }
        };
        self.add(instruction)
    }
}
