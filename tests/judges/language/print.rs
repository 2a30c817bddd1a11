//! Programs as LLVM's text.

use itertools::Itertools;

use super::program::{Arithmetic, Callee, Function, Global, Instruction, Operand, Operation, Order};
use super::program::{Pair, Predicate, Type, Use};
use super::promise::{Captured, Promise, Rights, Tag};

/// What a file of pairs needs once.
pub const PRELUDE: &str = r#"@variable = global [2 x i32] zeroinitializer, align 8
@slot = global ptr null, align 8
@constant = constant [2 x i32] [i32 1, i32 2], align 8
declare noalias ptr @malloc(i64) allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc" memory(inaccessiblemem: readwrite) nounwind willreturn
declare void @free(ptr allocptr) allockind("free") "alloc-family"="malloc" memory(argmem: readwrite, inaccessiblemem: readwrite) nounwind willreturn
declare float @frexpf(float, ptr)
declare float @powf(float, float)
declare ptr @__errno_location() memory(none) nounwind willreturn
!0 = !{!"char", !{!"root"}, i64 0}
!1 = !{!"int", !0, i64 0}
!2 = !{!"float", !0, i64 0}
!3 = distinct !{!3}
!4 = distinct !{!4, !3}
!5 = distinct !{!5, !3}
!6 = distinct !{}
!7 = distinct !{!7, !{!"llvm.loop.mustprogress"}}
!8 = distinct !{!8, !{!"llvm.loop.parallel_accesses", !6}}
!9 = distinct !{!9, !{!"llvm.loop.mustprogress"}, !{!"llvm.loop.parallel_accesses", !6}}
"#;

/// The pair and its callees, with a number in their names.
pub fn pair(pair: &Pair, number: usize) -> String {
    let print =
        |function, name: String| Printer { function, number, block: "entry".into() }.definition(&name);
    let callees = pair.callees.iter().enumerate().map(|(index, it)| print(it, format!("f{number}.{index}")));
    let sides = [print(&pair.source, format!("src{number}")), print(&pair.target, format!("tgt{number}"))];
    callees.chain(sides).collect()
}

fn type_name(kind: Type) -> String {
    match kind {
        Type::Float => "float".into(),
        Type::Pointer => "ptr".into(),
        _ => format!("i{}", kind.bits()),
    }
}

fn name(operand: Operand) -> String {
    match operand {
        Operand::Register(register) => format!("%v{register}"),
        Operand::Constant(Type::Pointer, _) => "null".into(),
        Operand::Constant(Type::Float, bits) => {
            format!("0x{:016X}", f64::from(f32::from_bits(bits)).to_bits())
        }
        Operand::Constant(_, bits) => bits.to_string(),
        Operand::Global(Global::Variable) => "@variable".into(),
        Operand::Global(Global::Slot) => "@slot".into(),
        Operand::Global(Global::Constant) => "@constant".into(),
    }
}

fn rights(rights: Rights) -> &'static str {
    match rights {
        Rights::None => "none",
        Rights::Read => "read",
        Rights::Write => "write",
        Rights::Both => "readwrite",
    }
}

fn attribute(promise: Promise) -> Option<String> {
    Some(match promise {
        Promise::NoUndef => "noundef".into(),
        Promise::NonNull => "nonnull".into(),
        Promise::Align(bytes) => format!("align {bytes}"),
        Promise::Dereferenceable(bytes) => format!("dereferenceable({bytes})"),
        Promise::DereferenceableOrNull(bytes) => format!("dereferenceable_or_null({bytes})"),
        Promise::Below(end) => format!("range(i32 0, {end})"),
        Promise::Only(Rights::None) => "readnone".into(),
        Promise::Only(only) => format!("{}only", rights(only)),
        Promise::NoAlias => "noalias".into(),
        Promise::Captures(Captured::Nothing) => "captures(none)".into(),
        Promise::Captures(Captured::Address) => "captures(address)".into(),
        Promise::Captures(Captured::ReadProvenance) => "captures(address, read_provenance)".into(),
        Promise::Captures(Captured::ThroughResult) => "captures(ret: address, provenance)".into(),
        Promise::Writable => "writable".into(),
        Promise::Initializes(start, end) => format!("initializes(({start}, {end}))"),
        Promise::DeadOnReturn => "dead_on_return".into(),
        Promise::DeadOnUnwind => "dead_on_unwind".into(),
        Promise::StructReturn => "sret(i32)".into(),
        Promise::ByValue(align) => format!("byval(i32) align {align}"),
        Promise::Memory(it) => {
            let [other, argument, inaccessible] = [it.other, it.argument, it.inaccessible].map(rights);
            format!("memory({other}, argmem: {argument}, inaccessiblemem: {inaccessible})")
        }
        Promise::NoFree => "nofree".into(),
        Promise::NoSync => "nosync".into(),
        Promise::NoUnwind => "nounwind".into(),
        Promise::NoReturn => "noreturn".into(),
        Promise::WillReturn => "willreturn".into(),
        Promise::MustProgress => "mustprogress".into(),
        _ => return None,
    })
}

fn attributes(promises: &[Promise], keep: impl Fn(Promise) -> bool) -> String {
    promises
        .iter()
        .filter(|it| keep(**it))
        .filter_map(|&it| attribute(it))
        .map(|it| format!(" {it}"))
        .join("")
}

fn metadata(promise: Promise) -> Option<String> {
    Some(match promise {
        Promise::NoUndef => "!noundef !{}".into(),
        Promise::NonNull => "!nonnull !{}".into(),
        Promise::Align(bytes) => format!("!align !{{i64 {bytes}}}"),
        Promise::Dereferenceable(bytes) => format!("!dereferenceable !{{i64 {bytes}}}"),
        Promise::DereferenceableOrNull(bytes) => format!("!dereferenceable_or_null !{{i64 {bytes}}}"),
        Promise::Below(end) => format!("!range !{{i32 0, i32 {end}}}"),
        Promise::Tbaa(Tag::Char) => "!tbaa !{!0, !0, i64 0}".into(),
        Promise::Tbaa(Tag::Int) => "!tbaa !{!1, !1, i64 0}".into(),
        Promise::Tbaa(Tag::Float) => "!tbaa !{!2, !2, i64 0}".into(),
        Promise::Tbaa(Tag::ConstantInt) => "!tbaa !{!1, !1, i64 0, i64 1}".into(),
        Promise::InScope(scope) => format!("!alias.scope !{{!{}}}", 4 + scope),
        Promise::OutsideScope(scope) => format!("!noalias !{{!{}}}", 4 + scope),
        Promise::InvariantLoad => "!invariant.load !{}".into(),
        Promise::InvariantGroup => "!invariant.group !{}".into(),
        Promise::AccessGroup => "!llvm.access.group !6".into(),
        _ => return None,
    })
}

fn arithmetic(arithmetic: Arithmetic) -> &'static str {
    match arithmetic {
        Arithmetic::Add => "add",
        Arithmetic::Xor => "xor",
        Arithmetic::And => "and",
    }
}

fn predicate(predicate: Predicate) -> &'static str {
    match predicate {
        Predicate::Equal => "eq",
        Predicate::Unequal => "ne",
        Predicate::Less => "ult",
    }
}

struct Printer<'p> {
    function: &'p Function,
    number: usize,
    block: String,
}

impl Printer<'_> {
    fn typed(&self, used: &Use) -> String {
        let kind = type_name(self.function.type_of(used.operand));
        format!("{kind}{} {}", attributes(&used.promises, |_| true), name(used.operand))
    }

    /// What a call and a definition have in common.
    fn signature(&self, name: &str, returns: Option<Type>, arguments: &str, promises: &[Promise]) -> String {
        let (result, rest) =
            (attributes(promises, Promise::is_of_value), attributes(promises, |it| !it.is_of_value()));
        let strict = if self.function.is_strict() { " strictfp" } else { "" };
        format!("{result} {} @{name}({arguments}){rest}{strict}", returns.map_or("void".into(), type_name))
    }

    fn definition(mut self, name: &str) -> String {
        let Function { parameters, returns, promises, body, .. } = self.function;
        let parameters = parameters.iter().map(|it| self.typed(it)).join(", ");
        let signature = self.signature(name, *returns, &parameters, promises);
        if body.is_empty() {
            return format!("declare{signature}\n");
        }
        let mut text = format!("define{signature} {{\nentry:\n");
        // Each open bracket, and the block that it ended.
        let mut open: Vec<(usize, String)> = Vec::new();
        for (at, instruction) in body.iter().enumerate() {
            text += &self.control(at, &mut open);
            if let Some(line) = self.instruction(instruction) {
                let result = instruction.result.map_or(String::new(), |register| format!("%v{register} = "));
                text += &format!("  {result}{line}\n");
            }
        }
        text + "}\n"
    }

    /// Branches, labels and phis. A loop ends in a block of its own, which its phis can name in advance.
    fn control(&mut self, at: usize, open: &mut Vec<(usize, String)>) -> String {
        let instruction = &self.function.body[at];
        let (operand, result) = (|index| name(instruction.operand(index)), instruction.result);
        let phi = |first: String, second: String| {
            let line = |it: usize| {
                format!("  %v{it} = phi {} [{first}], [{second}]\n", type_name(self.function.registers[it]))
            };
            result.map_or(String::new(), line)
        };
        let (text, block) = match instruction.operation {
            Operation::If => {
                open.push((at, self.block.clone()));
                (
                    format!("  br i1 {}, label %then{at}, label %join{at}\nthen{at}:\n", operand(0)),
                    format!("then{at}"),
                )
            }
            Operation::Join => {
                let (start, before) = open.pop().unwrap();
                let edge =
                    |index, block| result.map_or(String::new(), |_| format!("{}, %{block}", operand(index)));
                let phi = phi(edge(0, &self.block), edge(1, &before));
                (format!("  br label %join{start}\njoin{start}:\n{phi}"), format!("join{start}"))
            }
            Operation::Loop => {
                open.push((at, self.block.clone()));
                let phi = phi(format!("0, %{}", self.block), format!("%next{at}, %latch{at}"));
                (format!("  br label %loop{at}\nloop{at}:\n{phi}"), format!("loop{at}"))
            }
            Operation::Carry => {
                let (start, before) = open.last().unwrap();
                return phi(format!("{}, %{before}", operand(0)), format!("{}, %latch{start}", operand(1)));
            }
            Operation::Repeat { step, test } => {
                let (start, _) = open.pop().unwrap();
                let counter = self.function.body[start].result.unwrap();
                let mut text = format!(
                    "  br label %latch{start}\nlatch{start}:\n  %next{start} = add i4 %v{counter}, {step}\n"
                );
                let condition = test.map_or(operand(0), |test| {
                    text += &format!(
                        "  %more{start} = icmp {} i4 %next{start}, {}\n",
                        predicate(test),
                        operand(0)
                    );
                    format!("%more{start}")
                });
                let has = |promise| usize::from(instruction.promises.contains(&promise));
                let hints = match has(Promise::MustProgress) + 2 * has(Promise::ParallelAccesses) {
                    0 => String::new(),
                    node => format!(", !llvm.loop !{}", 6 + node),
                };
                text += &format!(
                    "  br i1 {condition}, label %loop{start}, label %exit{start}{hints}\nexit{start}:\n"
                );
                (text, format!("exit{start}"))
            }
            _ => return String::new(),
        };
        self.block = block;
        text
    }

    fn instruction(&self, instruction: &Instruction) -> Option<String> {
        let Instruction { operation, result, uses, promises } = instruction;
        let (typed, bare) =
            (|index: usize| self.typed(&uses[index]), |index: usize| name(uses[index].operand));
        let all = || uses.iter().map(|it| self.typed(it)).join(", ");
        let flag = |promise, text| if promises.contains(&promise) { text } else { "" };
        let returns = result.map(|register| self.function.registers[register]);
        let (prefix, order) = match operation.order() {
            Some(Order::Volatile) => (" volatile", ""),
            Some(Order::Monotonic) => (" atomic", " monotonic"),
            Some(Order::Sequential) => (" atomic", " seq_cst"),
            Some(Order::Plain) | None => ("", ""),
        };
        let align = || format!("{order}, align {}", self.function.alignment(instruction));
        let line = match *operation {
            Operation::Alloca { size: 4, align } => format!("alloca i32, align {align}"),
            Operation::Alloca { size, align } => format!("alloca [{size} x i8], align {align}"),
            Operation::LifetimeStart => {
                format!("call{}", self.signature("llvm.lifetime.start.p0", None, &all(), &[]))
            }
            Operation::LifetimeEnd => {
                format!("call{}", self.signature("llvm.lifetime.end.p0", None, &all(), &[]))
            }
            Operation::Load(_) => format!("load{prefix} {}, {}{}", type_name(returns?), typed(0), align()),
            Operation::Store(_) => format!("store{prefix} {}, {}{}", typed(1), typed(0), align()),
            Operation::Update(by, _) => {
                format!("atomicrmw {} {}{}", by.map_or("xchg", arithmetic), all(), align())
            }
            Operation::Offset { stride } => {
                let flags = [flag(Promise::InBounds, " inbounds"), flag(Promise::NoUnsignedWrap, " nuw")];
                format!("getelementptr{} i{}, {}", flags.concat(), 8 * stride, all())
            }
            Operation::Integer(by) => {
                format!(
                    "{}{} {}, {}",
                    arithmetic(by),
                    flag(Promise::NoUnsignedWrap, " nuw"),
                    typed(0),
                    bare(1)
                )
            }
            Operation::FloatMultiply => format!("fmul {}, {}", typed(0), bare(1)),
            Operation::Compare(by) => format!("icmp {} {}, {}", predicate(by), typed(0), bare(1)),
            Operation::Select => format!("select {}", all()),
            Operation::Freeze => format!("freeze {}", all()),
            Operation::Cast => {
                let cast = match (self.function.type_of(uses[0].operand), returns?) {
                    (Type::Pointer, _) => "ptrtoint",
                    (from, to) if from.bits() < to.bits() => "zext",
                    (from, to) if from.bits() > to.bits() => "trunc",
                    _ => "bitcast",
                };
                format!("{cast} {} to {}", all(), type_name(returns?))
            }
            Operation::Call(callee) => {
                let (name, arguments) = self.callee(callee, uses, all());
                format!(
                    "{}call{}",
                    flag(Promise::Tail, "tail "),
                    self.signature(&name, returns, &arguments, promises)
                )
            }
            Operation::Return if uses.is_empty() => "ret void".into(),
            Operation::Return => format!("ret {}", all()),
            Operation::If
            | Operation::Join
            | Operation::Loop
            | Operation::Carry
            | Operation::Repeat { .. } => {
                return None;
            }
        };
        let is_attribute =
            |promise: Promise| matches!(operation, Operation::Call(_)) && promise.is_of_value();
        let attached = promises.iter().filter(|it| !is_attribute(**it)).filter_map(|&it| metadata(it));
        Some([line].into_iter().chain(attached).join(", "))
    }

    fn callee(&self, callee: Callee, uses: &[Use], arguments: String) -> (String, String) {
        match callee {
            Callee::Own(index) => (format!("f{}.{index}", self.number), arguments),
            Callee::Memcpy => ("llvm.memcpy.p0.p0.i32".into(), arguments + ", i1 false"),
            Callee::Memmove => ("llvm.memmove.p0.p0.i32".into(), arguments + ", i1 false"),
            Callee::Memset => ("llvm.memset.p0.i32".into(), arguments + ", i1 false"),
            Callee::Malloc => ("malloc".into(), "i64 8".into()),
            Callee::Free => ("free".into(), arguments),
            Callee::Frexp => ("frexpf".into(), arguments),
            Callee::Pow => ("powf".into(), arguments),
            Callee::ErrnoLocation => ("__errno_location".into(), arguments),
            Callee::StrictDivide => (
                "llvm.experimental.constrained.fdiv.f32".into(),
                format!(
                    r#"float 1.0, {}, metadata !"round.dynamic", metadata !"fpexcept.strict""#,
                    self.typed(&uses[0])
                ),
            ),
        }
    }
}
