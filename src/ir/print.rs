//! The printer. It spells data as LLVM does, and leaves [gaps](super::stencil) for what has no data.

use std::fmt::Debug;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use itertools::Itertools;

use super::stencil::{UNKNOWN, fill, gap, leading_gap};
use super::{
    Access, Attribute, BlockId, Call, Callee, Constant, FastMath, FloatKind, FloatPredicate, Function, Gep,
    GepStep, Instruction, IntFlags, Intrinsic, Operand, Operation, Ordering, Type, Value,
};

impl Function {
    /// The definition of a function that was [edited](Self::edit) from `lifted`, whose first line was `header`.
    pub fn print(&self, lifted: &Self, header: &str) -> String {
        let mut text = fill(&self.header(), &lifted.header(), header) + "\n";
        for block in &self.blocks {
            text += &format!("{}:\n", block.name);
            text.extend(
                self.instructions[block.instructions.clone()].iter().flat_map(|it| ["  ", &it.text, "\n"]),
            );
        }
        text + "}\n"
    }

    fn header(&self) -> String {
        let parameters = self.parameters.iter().zip(&self.attributes.parameters).map(|(parameter, list)| {
            format!("{} {}{}", ty(&parameter.ty), attributes("parameter", list, true), parameter.name)
        });
        let parameters = parameters.chain(self.variadic.then(|| "...".to_owned())).join(", ");
        let result = ty(&self.result);
        let before = attributes(
            (self.local, self.convention, leading_gap(&result)),
            &self.attributes.result,
            !self.local && self.convention == 0,
        );
        let after = attributes(&self.other, &self.attributes.function, self.other.is_empty());
        format!("define {before}{result} {}({parameters}){after} {{", symbol(&self.name))
    }

    pub(super) fn stencil(&self, instruction: &Instruction) -> String {
        let result =
            if instruction.name.is_empty() { String::new() } else { format!("{} = ", instruction.name) };
        let metadata = instruction.metadata.iter().map(|it| format!(", !{} {}", it.kind(), gap(it, UNKNOWN)));
        result + &self.operation(instruction) + &metadata.collect::<String>()
    }

    fn operation(&self, instruction: &Instruction) -> String {
        use Operation::*;
        let (operation, result) = (&instruction.operation, ty(&instruction.ty));
        let fast = match instruction.fast_math {
            FastMath::ALL => " fast".to_owned(),
            flags => spaced(flags.names()),
        };
        let operands = self.list(operation.operands());
        let pair = |a, b| format!("{}, {}", self.typed(a), self.value(b));
        let name = |BlockId(block): &BlockId| &self.blocks[*block].name;
        match operation {
            FNeg(_) => format!("fneg{fast} {operands}"),
            Float(op, a, b) => format!("f{}{fast} {}", keyword(op), pair(a, b)),
            FCmp(FloatPredicate(predicate), a, b) => {
                format!("fcmp{fast} {} {}", FloatPredicate::NAMES[usize::from(*predicate)], pair(a, b))
            }
            Int(op, flags, a, b) => format!("{}{} {}", keyword(op), spaced(flags.names()), pair(a, b)),
            ICmp(op, flags, a, b) => format!("icmp{} {} {}", spaced(flags.names()), keyword(op), pair(a, b)),
            Cast(op, flags, _) => {
                format!("{}{fast}{} {operands} to {result}", keyword(op), spaced(flags.names()))
            }
            Select { .. } => format!("select{fast} {operands}"),
            Phi(incoming) => {
                let edge = |(from, value): &(_, _)| format!("[ {}, %{} ]", self.value(value), name(from));
                format!("phi{fast} {result} {}", incoming.iter().map(edge).join(", "))
            }
            Freeze(_) => format!("freeze {operands}"),
            ExtractElement { .. } => format!("extractelement {operands}"),
            InsertElement { .. } => format!("insertelement {operands}"),
            Shuffle { mask, .. } => {
                format!("shufflevector {operands}, {}", shuffle_mask(&instruction.ty, mask))
            }
            ExtractValue { path, .. } => format!("extractvalue {operands}, {}", path.iter().format(", ")),
            InsertValue { path, .. } => format!("insertvalue {operands}, {}", path.iter().format(", ")),
            Call(call) if call.callee.intrinsic() == Some(Intrinsic::VaArg) => {
                format!("va_arg {operands}, {result}")
            }
            Call(call) => self.call(call, &fast, &result),
            Alloca { size, count, align } => {
                let count =
                    if *count == Operand::bits(&Type::Int(32), 1u8) { "" } else { &format!(", {operands}") };
                let space = result.strip_prefix("ptr ").map(|space| format!(", {space}")).unwrap_or_default();
                format!("alloca {}{count}, align {align}{space}", gap(size, UNKNOWN))
            }
            Load { access, .. } => accessing("load", format!("{result}, {operands}"), access, None),
            Store { access, .. } => accessing("store", operands, access, None),
            AtomicRmw { operation, pointer, value, access } => {
                accessing("atomicrmw", format!("{operation} {}", self.list([pointer, value])), access, None)
            }
            CmpXchg { weak, failure, access, .. } => {
                accessing(if *weak { "cmpxchg weak" } else { "cmpxchg" }, operands, access, Some(*failure))
            }
            Fence { ordering, scope } => format!("fence{}", atomicity(scope, [*ordering])),
            Gep(gep) => self.gep(gep),
            Return(None) => "ret void".to_owned(),
            Return(Some(_)) => format!("ret {operands}"),
            Jump(next) => format!("br label %{}", name(next)),
            Branch { then, otherwise, .. } => {
                format!("br {operands}, label %{}, label %{}", name(then), name(otherwise))
            }
            Switch { value, default, cases } => {
                let case = |(bits, next): &(UBig, _)| {
                    format!("{}, label %{}", self.typed(&Operand::bits(&value.ty, bits.clone())), name(next))
                };
                format!("switch {operands}, label %{} [{} ]", name(default), spaced(cases.iter().map(case)))
            }
            Unreachable => "unreachable".to_owned(),
            Other(kind) => gap(kind, UNKNOWN),
        }
    }

    fn call(&self, call: &Call, fast: &str, result: &str) -> String {
        let tail = gap(("tail", call.tail), if call.tail { "tail " } else { "" });
        let before =
            attributes((call.convention, leading_gap(result)), &call.attributes.result, call.convention == 0);
        let signature = call.variadic_after.map_or_else(String::new, |count| {
            let declared = call.arguments.iter().take(count).map(|argument| ty(&argument.ty) + ", ");
            format!(" ({}...)", declared.collect::<String>())
        });
        let callee = match &call.callee {
            Callee::Intrinsic { name, .. } | Callee::Function(name) => symbol(name),
            Callee::Indirect(pointer) => self.value(pointer),
            Callee::Assembly => gap("asm", UNKNOWN),
        };
        let argument = |(position, argument): (usize, &Operand)| {
            let list = call.attributes.parameters.get(position).filter(|list| !list.is_empty());
            let value = self.value(argument);
            let list =
                list.map(|list| attributes((position, leading_gap(&value)), list, true)).unwrap_or_default();
            format!("{} {list}{value}", ty(&argument.ty))
        };
        let arguments = call.arguments.iter().enumerate().map(argument).join(", ");
        let bundles = call.bundles.iter().map(|(tag, list)| format!("{}({})", quoted(tag), self.list(list)));
        let bundles =
            if call.bundles.is_empty() { String::new() } else { format!(" [ {} ]", bundles.format(", ")) };
        let after = attributes("function", &call.attributes.function, true);
        format!("{tail}call{fast} {before}{result}{signature} {callee}({arguments}){after}{bundles}")
    }

    fn gep(&self, Gep { base, steps, flags }: &Gep) -> String {
        let signed = if flags.inbounds {
            " inbounds"
        } else if flags.nsw {
            " nusw"
        } else {
            ""
        };
        let flags = spaced(IntFlags { nsw: false, ..*flags }.names());
        let (layout, indices): (Vec<_>, String) = (steps.iter().enumerate())
            .map(|(position, step)| match step {
                GepStep::Offset(bytes) => ((*bytes, None), format!(", {}", gap((position, bytes), UNKNOWN))),
                GepStep::Index { index, stride, scalable } => {
                    ((*stride, Some(scalable)), format!(", {}", self.typed(index)))
                }
            })
            .unzip();
        format!("getelementptr{signed}{flags} {}, {}{indices}", gap(layout, UNKNOWN), self.typed(base))
    }

    fn list<'a>(&self, operands: impl IntoIterator<Item = &'a Operand>) -> String {
        operands.into_iter().map(|operand| self.typed(operand)).join(", ")
    }

    fn typed(&self, operand: &Operand) -> String {
        format!("{} {}", ty(&operand.ty), self.value(operand))
    }

    fn value(&self, operand: &Operand) -> String {
        match &operand.value {
            Value::Argument(position) => self.parameters[*position].name.clone(),
            Value::Instruction(id) => self.instruction(*id).name.clone(),
            Value::Constant(value) => constant(&operand.ty, value),
            Value::Metadata(text) if text.is_empty() => gap("node", UNKNOWN),
            Value::Metadata(text) => format!("!{}", quoted(text)),
        }
    }
}

/// A struct may have a name or be packed, and a type without a model may be known by a description.
fn ty(of: &Type) -> String {
    match of {
        Type::Struct { .. } | Type::Other(_) => gap(of, &of.to_string()),
        Type::Array { len, element, .. } => format!("[{len} x {}]", ty(element)),
        _ => of.to_string(),
    }
}

fn constant(of: &Type, value: &Constant) -> String {
    let lane = |lane: &Constant| format!("{} {}", of.scalar(), constant(of.scalar(), lane));
    match (value, of) {
        (Constant::Bits(bits), Type::Int(1)) => bits.is_one().to_string(),
        (Constant::Bits(bits), &Type::Int(width)) => (IBig::from(bits.clone())
            - (IBig::from(bits.bit(width as usize - 1)) << width as usize))
            .to_string(),
        (Constant::Bits(bits), &Type::Float(kind)) => {
            bits.try_into().map_or(UNKNOWN.to_owned(), |bits| float(kind, bits))
        }
        (Constant::Zero, Type::Pointer { .. }) => "null".to_owned(),
        (Constant::Zero, Type::Int(_) | Type::Float(_)) => constant(of, &Constant::Bits(UBig::ZERO)),
        (Constant::Zero, _) => "zeroinitializer".to_owned(),
        (Constant::Undef | Constant::Poison, _) => keyword(value),
        (Constant::Splat(each), _) => format!("splat ({})", lane(each)),
        (Constant::Aggregate(lanes), Type::Vector { .. }) => match lanes.iter().all_equal_value() {
            Ok(each @ Constant::Bits(_)) => format!("splat ({})", lane(each)),
            _ => format!("<{}>", lanes.iter().map(lane).format(", ")),
        },
        (Constant::Global(name), _) => symbol(name),
        _ => gap((of, value), UNKNOWN),
    }
}

/// LLVM prints a `float` or a `double` in decimal if six digits give it exactly.
fn float(kind: FloatKind, bits: u128) -> String {
    let value = match kind {
        FloatKind::Float => f32::from_bits(bits as u32).into(),
        FloatKind::Double => f64::from_bits(bits as u64),
        _ => return kind.literal(bits),
    };
    let decimal = format!("{value:.5e}");
    match decimal.split_once('e').map(|(digits, exponent)| (digits, exponent.parse::<i32>())) {
        Some((digits, Ok(exponent))) if decimal.parse() == Ok(value) => format!("{digits}0e{exponent:+03}"),
        _ => kind.literal(bits),
    }
}

fn shuffle_mask(result: &Type, mask: &[Option<u32>]) -> String {
    let lane = |lane: &Option<u32>| lane.map_or("i32 poison".to_owned(), |lane| format!("i32 {lane}"));
    let lanes = match mask.iter().all_equal_value() {
        Ok(None) => "poison".to_owned(),
        Ok(Some(0)) => "zeroinitializer".to_owned(),
        _ => format!("<{}>", mask.iter().map(lane).format(", ")),
    };
    let scale = if matches!(result, Type::Vector { scalable: true, .. }) { "vscale x " } else { "" };
    format!("<{scale}{} x i32> {lanes}", mask.len())
}

fn accessing(opcode: &str, operands: String, access: &Access, failure: Option<Ordering>) -> String {
    let is_marked = matches!(opcode, "load" | "store") && access.ordering != Ordering::NotAtomic;
    let marks =
        spaced(is_marked.then_some("atomic").into_iter().chain(access.volatile.then_some("volatile")));
    let atomicity = atomicity(&access.scope, [access.ordering].into_iter().chain(failure));
    format!("{opcode}{marks} {operands}{atomicity}, align {}", access.align)
}

fn atomicity(scope: &str, orderings: impl IntoIterator<Item = Ordering>) -> String {
    let scope = (!scope.is_empty()).then(|| format!("syncscope({})", quoted(scope)));
    let word = |ordering| match ordering {
        Ordering::NotAtomic => None,
        Ordering::AcquireRelease => Some("acq_rel".to_owned()),
        Ordering::SequentiallyConsistent => Some("seq_cst".to_owned()),
        _ => Some(keyword(ordering)),
    };
    spaced(scope.into_iter().chain(orderings.into_iter().filter_map(word)))
}

/// The gap for a list of attributes, and for the keywords beside it that `place` stands for.
fn attributes(place: impl Debug, list: &[Attribute], needs_no_keyword: bool) -> String {
    gap((place, list), if list.is_empty() && needs_no_keyword { "" } else { UNKNOWN })
}

/// The variants of opcodes and predicates are named as LLVM names them.
fn keyword(variant: impl Debug) -> String {
    format!("{variant:?}").to_lowercase()
}

fn spaced(words: impl Iterator<Item = impl std::fmt::Display>) -> String {
    words.map(|word| format!(" {word}")).collect()
}

fn symbol(name: &str) -> String {
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte));
    let is_bare =
        is_word && !name.starts_with(|first: char| first.is_ascii_digit()) || name.parse::<u32>().is_ok();
    format!("@{}", if is_bare { name.to_owned() } else { quoted(name) })
}

fn quoted(text: &str) -> String {
    let escaped = text.bytes().map(|byte| match byte {
        b'\\' => r"\\".to_owned(),
        b' '..=b'~' if byte != b'"' => char::from(byte).to_string(),
        _ => format!("\\{byte:02X}"),
    });
    format!("\"{}\"", escaped.format(""))
}
