//! Lifts instructions: arithmetic, aggregates, calls and control flow.

use super::Lifter;
use crate::ir::{
    Attributes, BlockId, Call, Callee, CastOp, FastMath, FloatOp, FloatPredicate, Instruction, IntFlags,
    IntOp, IntPredicate, Intrinsic, Operand, Operation,
};
use crate::llvm::ffi::{self, Opcode, Opcode::*, Value, ValueKind};
use crate::llvm::lexer::{self, Kind};

impl<'m> Lifter<'m> {
    pub(super) fn instruction(&self, raw: Value<'m>, line: &str) -> Instruction {
        let name =
            lexer::tokens(line).next().filter(|token| token.kind == Kind::Local).map_or("", |name| name.text);
        Instruction {
            name: name.to_owned(),
            text: line.to_owned(),
            ty: self.ty(raw.ty()),
            operation: self.operation(raw, line[name.len()..].trim_start_matches([' ', '='])),
            fast_math: FastMath(raw.fast_math()),
            metadata: self.metadata(raw, line),
        }
    }

    /// `text` starts at the opcode.
    fn operation(&self, raw: Value<'m>, text: &str) -> Operation {
        let operand = |position| self.operand(raw.operand(position));
        let operands = || (0..raw.operand_count()).map(operand);
        let block = |block| BlockId(self.locals[&block]);
        match raw.opcode() {
            LLVMFCmp => Operation::FCmp(FloatPredicate(raw.float_predicate()), operand(0), operand(1)),
            LLVMICmp => {
                Operation::ICmp(int_predicate(raw.int_predicate()), int_flags(text), operand(0), operand(1))
            }
            LLVMPHI => Operation::Phi(raw.incoming_blocks().map(block).zip(operands()).collect()),
            LLVMShuffleVector => {
                Operation::Shuffle { left: operand(0), right: operand(1), mask: raw.shuffle_mask() }
            }
            LLVMExtractValue => Operation::ExtractValue { aggregate: operand(0), path: raw.member_path() },
            LLVMInsertValue => {
                Operation::InsertValue { aggregate: operand(0), element: operand(1), path: raw.member_path() }
            }
            LLVMCall => match self.call(raw, text) {
                // LLVM checks no signature of an intrinsic that it does not know, so no model may be given it.
                Call { callee: Callee::Function(name), .. } if name.starts_with("llvm.") => {
                    Operation::Other(name)
                }
                // It passes on the caller's variable arguments, which are no operands.
                Call { variadic_after: Some(_), .. } if text.starts_with("musttail") => {
                    Operation::Other("musttail with variable arguments".to_owned())
                }
                call => Operation::Call(call),
            },
            LLVMVAArg => Operation::Call(va_arg(operand(0))),
            LLVMRet => Operation::Return(operands().next()),
            LLVMUnreachable => Operation::Unreachable,
            LLVMBr | LLVMSwitch => self.branch(raw, &raw.successors().map(block).collect::<Vec<_>>()),
            LLVMAlloca | LLVMLoad | LLVMStore | LLVMAtomicRMW | LLVMAtomicCmpXchg | LLVMFence => {
                self.memory_operation(raw, text)
            }
            opcode => self.pure_operation(raw, opcode, operands().collect(), text),
        }
    }

    /// The operations that read the same as an instruction and as a constant expression.
    pub(super) fn pure_operation(
        &self,
        raw: Value<'m>,
        opcode: Opcode,
        operands: Vec<Operand>,
        text: &str,
    ) -> Operation {
        let mut operands = operands.into_iter();
        if opcode == LLVMGetElementPtr {
            return self.gep(raw, operands, text);
        }
        let mut next = || operands.next().expect("the verifier counts operands");
        if let Some(operation) = float_op(opcode) {
            return Operation::Float(operation, next(), next());
        }
        if let Some(operation) = int_op(opcode) {
            return Operation::Int(operation, int_flags(text), next(), next());
        }
        if let Some(operation) = cast_op(opcode) {
            return Operation::Cast(operation, int_flags(text), next());
        }
        match opcode {
            LLVMFNeg => Operation::FNeg(next()),
            LLVMFreeze => Operation::Freeze(next()),
            LLVMSelect => Operation::Select { condition: next(), then: next(), otherwise: next() },
            LLVMExtractElement => Operation::ExtractElement { vector: next(), index: next() },
            LLVMInsertElement => Operation::InsertElement { vector: next(), element: next(), index: next() },
            _ => Operation::Other(keywords(text).next().unwrap_or(text).to_owned()),
        }
    }

    fn branch(&self, raw: Value<'m>, successors: &[BlockId]) -> Operation {
        match (raw.opcode(), successors) {
            (LLVMBr, &[target]) => Operation::Jump(target),
            (LLVMBr, &[then, otherwise]) => {
                Operation::Branch { condition: self.operand(raw.operand(0)), then, otherwise }
            }
            _ => {
                let values = raw.case_values().map(|value| self.bits(value).expect("a case is an integer"));
                let cases = values.zip(successors[1..].iter().copied()).collect();
                Operation::Switch { value: self.operand(raw.operand(0)), default: successors[0], cases }
            }
        }
    }

    fn call(&self, raw: Value<'m>, text: &str) -> Call {
        let count = raw.argument_count();
        let bundle = |(tag, operands): (String, Vec<Value<'m>>)| {
            (tag, operands.into_iter().map(|raw| self.operand(raw)).collect())
        };
        Call {
            callee: self.callee(raw),
            arguments: (0..count).map(|position| self.operand(raw.operand(position))).collect(),
            attributes: self.attributes(raw, count, text),
            bundles: raw.bundles().into_iter().map(bundle).collect(),
            convention: raw.call_convention(),
            tail: raw.is_tail_call(),
            variadic_after: raw.called_type().variadic_after(),
        }
    }

    /// A call at another type than the function's own is not a call of that function as declared.
    fn callee(&self, call: Value<'m>) -> Callee {
        let callee = call.callee();
        match callee.kind() {
            ValueKind::LLVMInlineAsmValueKind => Callee::Assembly,
            ValueKind::LLVMFunctionValueKind if callee.value_type() == call.called_type() => {
                let name = self.symbol_name(callee);
                match callee.intrinsic_name().as_deref().and_then(|known| known.strip_prefix("llvm.")) {
                    Some(base) => Callee::Intrinsic { intrinsic: Intrinsic::named(base), name },
                    None => Callee::Function(name),
                }
            }
            _ => Callee::Indirect(self.operand(callee)),
        }
    }
}

fn va_arg(list: Operand) -> Call {
    Call {
        callee: Callee::from_intrinsic(Intrinsic::VaArg),
        arguments: vec![list],
        attributes: Attributes { parameters: vec![Vec::new()], ..Attributes::default() },
        bundles: Vec::new(),
        convention: 0,
        tail: false,
        variadic_after: None,
    }
}

/// The opcode and the words that follow it.
pub fn keywords(text: &str) -> impl Iterator<Item = &str> {
    lexer::tokens(text).take_while(|token| token.kind == Kind::Word).map(|token| token.text)
}

/// Read from the text, since the C getters are not meant for constant expressions.
pub fn int_flags(text: &str) -> IntFlags {
    let mut flags = IntFlags::default();
    for word in keywords(text).skip(1) {
        match word {
            "nsw" | "nusw" => flags.nsw = true,
            "nuw" => flags.nuw = true,
            "exact" => flags.exact = true,
            "disjoint" => flags.disjoint = true,
            "nneg" => flags.nneg = true,
            "samesign" => flags.samesign = true,
            "inbounds" => (flags.inbounds, flags.nsw) = (true, true),
            // What follows the flags is a type, and then perhaps an expression with flags of its own.
            _ => break,
        }
    }
    flags
}

fn float_op(opcode: Opcode) -> Option<FloatOp> {
    Some(match opcode {
        LLVMFAdd => FloatOp::Add,
        LLVMFSub => FloatOp::Sub,
        LLVMFMul => FloatOp::Mul,
        LLVMFDiv => FloatOp::Div,
        LLVMFRem => FloatOp::Rem,
        _ => return None,
    })
}

fn int_op(opcode: Opcode) -> Option<IntOp> {
    Some(match opcode {
        LLVMAdd => IntOp::Add,
        LLVMSub => IntOp::Sub,
        LLVMMul => IntOp::Mul,
        LLVMUDiv => IntOp::UDiv,
        LLVMSDiv => IntOp::SDiv,
        LLVMURem => IntOp::URem,
        LLVMSRem => IntOp::SRem,
        LLVMShl => IntOp::Shl,
        LLVMLShr => IntOp::LShr,
        LLVMAShr => IntOp::AShr,
        LLVMAnd => IntOp::And,
        LLVMOr => IntOp::Or,
        LLVMXor => IntOp::Xor,
        _ => return None,
    })
}

fn cast_op(opcode: Opcode) -> Option<CastOp> {
    Some(match opcode {
        LLVMTrunc => CastOp::Trunc,
        LLVMZExt => CastOp::ZExt,
        LLVMSExt => CastOp::SExt,
        LLVMFPTrunc => CastOp::FpTrunc,
        LLVMFPExt => CastOp::FpExt,
        LLVMFPToUI => CastOp::FpToUi,
        LLVMFPToSI => CastOp::FpToSi,
        LLVMUIToFP => CastOp::UiToFp,
        LLVMSIToFP => CastOp::SiToFp,
        LLVMPtrToInt => CastOp::PtrToInt,
        LLVMPtrToAddr => CastOp::PtrToAddr,
        LLVMIntToPtr => CastOp::IntToPtr,
        LLVMBitCast => CastOp::Bitcast,
        LLVMAddrSpaceCast => CastOp::AddrSpaceCast,
        _ => return None,
    })
}

fn int_predicate(predicate: ffi::IntPredicate) -> IntPredicate {
    use ffi::IntPredicate::*;
    match predicate {
        LLVMIntEQ => IntPredicate::Eq,
        LLVMIntNE => IntPredicate::Ne,
        LLVMIntUGT => IntPredicate::Ugt,
        LLVMIntUGE => IntPredicate::Uge,
        LLVMIntULT => IntPredicate::Ult,
        LLVMIntULE => IntPredicate::Ule,
        LLVMIntSGT => IntPredicate::Sgt,
        LLVMIntSGE => IntPredicate::Sge,
        LLVMIntSLT => IntPredicate::Slt,
        LLVMIntSLE => IntPredicate::Sle,
    }
}
