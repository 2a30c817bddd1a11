//! Functions of one scalar whose branches only go forward, and their text in LLVM's syntax.

use std::fmt;

use itertools::Itertools;

use crate::types::{Type, VOID};

pub const FLAGS: [&str; 9] = ["nuw", "nsw", "exact", "disjoint", "nneg", "samesign", "nnan", "ninf", "nsz"];

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operand {
    /// The parameter is value zero, and each instruction gives the next.
    Value(usize),
    Constant(u64),
    Undef,
    Poison,
}

/// The attributes of a parameter or of a result.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Promises {
    /// The mask of `nofpclass`.
    pub excluded: u64,
    pub range: Option<(u64, u64)>,
    pub noundef: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Flush {
    #[default]
    Never,
    KeepingSign,
    ToPositive,
}

/// What may become of subnormals.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Flushing {
    pub outputs: Flush,
    pub inputs: Flush,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Instruction {
    /// An opcode, an intrinsic's name without `llvm.` and its types, or `label` for the start of a block.
    pub name: String,
    pub is_call: bool,
    pub flags: Vec<&'static str>,
    /// A predicate, or a rounding mode.
    pub keyword: String,
    pub operands: Vec<(Type, Operand)>,
    /// The blocks that it names, each by the number of its label among the values.
    pub labels: Vec<usize>,
    pub promises: Promises,
    pub ty: Type,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Function {
    pub parameter: Type,
    pub of_parameter: Promises,
    pub of_result: Promises,
    pub flushing: Flushing,
    /// The first is a label, and the `ret` is left out.
    pub instructions: Vec<Instruction>,
    pub result: (Type, Operand),
}

fn untyped(&(ty, operand): &(Type, Operand)) -> String {
    match operand {
        Operand::Value(position) => format!("%v{position}"),
        Operand::Constant(bits) => ty.literal(bits.into()),
        Operand::Undef => "undef".to_owned(),
        Operand::Poison => "poison".to_owned(),
    }
}

fn typed(operand: &(Type, Operand)) -> String {
    format!("{} {}", operand.0, untyped(operand))
}

impl Promises {
    /// Each ends with a space.
    fn text(self, ty: Type) -> String {
        let excluded = (self.excluded != 0).then(|| format!("nofpclass({}) ", self.excluded));
        let range = self.range.map(|(low, high)| format!("range({ty} {low}, {high}) "));
        [self.noundef.then(|| "noundef ".to_owned()), excluded, range].into_iter().flatten().collect()
    }
}

impl fmt::Display for Flush {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Never => "ieee",
            Self::KeepingSign => "preserve-sign",
            Self::ToPositive => "positive-zero",
        })
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, ty, keyword, labels, .. } = self;
        let flags: String = self.flags.iter().flat_map(|flag| [flag, " "]).collect();
        let all = || self.operands.iter().map(typed);
        let targets = || labels.iter().map(|label| format!("label %v{label}"));
        match (name.as_str(), &self.operands[..]) {
            _ if self.is_call => {
                let mode = (!keyword.is_empty()).then(|| format!("metadata {keyword}"));
                write!(
                    f,
                    "call {flags}{}{ty} @llvm.{name}({})",
                    self.promises.text(*ty),
                    all().chain(mode).join(", ")
                )
            }
            ("br", _) => write!(f, "br {}", all().chain(targets()).join(", ")),
            ("switch", [value, cases @ ..]) => {
                let case = |(case, target)| format!("{}, {target}", typed(case));
                let cases = cases.iter().zip(targets().skip(1)).map(case).join(" ");
                write!(f, "switch {}, label %v{} [ {cases} ]", typed(value), labels[0])
            }
            ("phi", values) => {
                let arm = |(value, label)| format!("[ {}, %v{label} ]", untyped(value));
                write!(f, "phi {flags}{ty} {}", values.iter().zip(labels).map(arm).join(", "))
            }
            ("select" | "fneg" | "freeze", _) => write!(f, "{name} {flags}{}", all().join(", ")),
            ("fcmp" | "icmp", [a, b]) => write!(f, "{name} {flags}{keyword} {}, {}", typed(a), untyped(b)),
            (_, [a, b]) => write!(f, "{name} {flags}{}, {}", typed(a), untyped(b)),
            _ => write!(f, "{name} {flags}{} to {ty}", all().join(", ")),
        }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parameter, (result, _), Flushing { outputs, inputs }) =
            (self.parameter, self.result, self.flushing);
        let (of_result, of_parameter) = (self.of_result.text(result), self.of_parameter.text(parameter));
        write!(f, "define {of_result}{result} @f({parameter} {of_parameter}%v0) ")?;
        if self.flushing != Flushing::default() {
            write!(f, "\"denormal-fp-math\"=\"{outputs},{inputs}\" ")?;
        }
        writeln!(f, "{{")?;
        for (instruction, number) in self.instructions.iter().zip(1..) {
            match instruction.ty {
                _ if instruction.name == "label" => writeln!(f, "v{number}:"),
                VOID => writeln!(f, "  {instruction}"),
                _ => writeln!(f, "  %v{number} = {instruction}"),
            }?;
        }
        writeln!(f, "  ret {}\n}}", typed(&self.result))
    }
}
