//! Gives a call to its model, or inlines it.

use super::builtins::Builtin;
use super::site::Site;
use crate::ir::{
    AttributeKind, AttributeList, Call, Callee, Cfg, Function, Intrinsic, Operation, Property, Type,
};
use crate::semantics::attributes::vet_function;
use crate::semantics::control::Frame;
use crate::semantics::encoder::Encoder;
use crate::semantics::memory::{FOREIGN, Pointer};
use crate::semantics::ops::{Output, words};
use crate::semantics::scalable::vet_scalable_call;
use crate::semantics::{Result, Scope, Tag, Value, leaves, refuse};
use crate::verdict::Reason;

const MAX_DEPTH: usize = 4;
/// Inlining stops the check once this many instructions have run.
const MAX_STEPS: usize = 50_000;

/// Whether a function has no loop, and no instruction without a model.
fn is_simple(function: &Function) -> bool {
    function.definitive
        && !function.variadic
        && function.other.is_empty()
        && Cfg::of(function).is_some_and(|cfg| cfg.loops.is_empty())
        && !function
            .instructions
            .iter()
            .any(|instruction| matches!(instruction.operation, Operation::Other(_)))
}

/// Whether a function keeps every promise about memory and callees, since it has nothing to do with either.
fn only_computes(function: &Function) -> bool {
    let has_no_pointer = |ty: &Type| {
        leaves(ty).is_ok_and(|scalars| !scalars.iter().any(|ty| matches!(ty, Type::Pointer { .. })))
    };
    function.parameters.iter().all(|parameter| has_no_pointer(&parameter.ty))
        && function.instructions.iter().all(|instruction| match &instruction.operation {
            Operation::Call(Call { callee, arguments, .. }) => {
                callee.intrinsic().is_some_and(|it| !it.has(Property::SIDE_EFFECT))
                    && arguments.iter().all(|argument| has_no_pointer(&argument.ty))
            }
            Operation::Load { .. }
            | Operation::Store { .. }
            | Operation::Fence { .. }
            | Operation::AtomicRmw { .. }
            | Operation::CmpXchg { .. } => false,
            _ => has_no_pointer(&instruction.ty),
        })
}

impl<'t> Encoder<'t> {
    /// Applies the attributes of the arguments, the callee's model, and the attributes of the result (LangRef,
    /// "'call' Instruction").
    pub fn call(&mut self, frame: &mut Frame<'t>, call: &'t Call, ty: &Type) -> Result<Value<'t>> {
        let name = match &call.callee {
            Callee::Intrinsic { name, .. } | Callee::Function(name) => Some(name.as_str()),
            Callee::Indirect(pointer) => match self.call_by_cases(frame, (call, pointer), ty)? {
                Some(result) => return Ok(result),
                None => None,
            },
            Callee::Assembly => return refuse("inline assembly"),
        };
        let callee = name.and_then(|name| self.unit.functions.get(name));
        let attributes: Vec<_> =
            callee.map(|callee| &callee.attributes).into_iter().chain([&call.attributes]).collect();
        vet_scalable_call(call, ty)?;
        if callee.is_some_and(|callee| callee.convention != call.convention) {
            return refuse("a call with the wrong calling convention");
        }
        let site = Site { name: name.unwrap_or(""), call, attributes: &attributes };
        let arguments =
            call.arguments.iter().map(|argument| self.operand(frame, argument)).collect::<Result<_>>()?;
        let arguments = self.pass_arguments(&attributes, call, arguments)?;
        for (tag, operands) in &call.bundles {
            self.bundle(frame, call, tag, operands)?;
        }
        let result = match (&call.callee, call.callee.intrinsic(), callee) {
            (_, Some(intrinsic), _) if !intrinsic.has(Property::SIDE_EFFECT) => {
                self.under_promises(&site, &arguments, ty, true, |this, arguments| {
                    this.known_intrinsic(&intrinsic, call, &arguments, ty)
                })?
            }
            (Callee::Function(_), _, Some(callee)) if self.is_inlined(callee, &site) => {
                self.under_promises(&site, &arguments, ty, false, |this, arguments| {
                    this.inline(callee, arguments)
                })?
            }
            (Callee::Indirect(pointer), ..) => {
                let lane = self.operand(frame, pointer)?[0];
                let lane = self.choices.well_defined(&mut self.path, lane, "{} calls poison or undef");
                let block = Pointer::of(lane.value).block;
                let is_named = block.ult(block.int(FOREIGN));
                let message = "LLVM may know the callee, which may have another type";
                self.path.overapproximate_if(is_named, Scope::Everything, Reason::Ipo, message);
                let callee = self.pass("the callee", &[lane], &pointer.ty)?;
                self.opaque_call(&site, callee, &arguments, ty)?
            }
            _ => match self.value_ops().library_call(site.name, call, &arguments, ty)? {
                Some((result, outputs)) => {
                    self.under_promises(&site, &arguments, ty, true, |this, arguments| {
                        for Output { argument, lane, ty, align } in outputs {
                            let (always, pointer) = (
                                this.terms.boolean(true),
                                (arguments[argument][0], &call.arguments[argument].ty),
                            );
                            this.memory_ops().store(always, pointer, align, &[lane], &ty)?;
                        }
                        this.report_error(site.name, &arguments)?;
                        vet_function(&call.attributes.function)?;
                        Ok(result)
                    })?
                }
                None => match Builtin::of(self.unit, &site, ty).filter(|_| self.is_library(&site)) {
                    Some(builtin) => {
                        self.under_promises(&site, &arguments, ty, true, |this, arguments| {
                            this.builtin(builtin, &site, &arguments, ty)
                        })?
                    }
                    None => self.opaque_call(&site, Vec::new(), &arguments, ty)?,
                },
            },
        };
        self.take_result(&attributes, &arguments, result, ty)
    }

    /// Runs a model, or else a body, with the promises of its call in force.
    pub(super) fn under_promises(
        &mut self,
        site: &Site<'_>,
        arguments: &[Value<'t>],
        ty: &Type,
        is_model: bool,
        run: impl FnOnce(&mut Self, Vec<Value<'t>>) -> Result<Value<'t>>,
    ) -> Result<Value<'t>> {
        let mut arguments = arguments.to_vec();
        self.begin_call(site, &mut arguments, is_model)?;
        let result = run(self, arguments)?;
        self.end_activation(result, ty)
    }

    fn known_intrinsic(
        &mut self,
        name: &Intrinsic,
        call: &'t Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        vet_function(&call.attributes.function)?;
        let is_strict = words(call).any(|word| word == "fpexcept.strict");
        let has_pointer =
            call.arguments.iter().any(|argument| matches!(argument.ty.scalar(), Type::Pointer { .. }));
        if (has_pointer || is_strict) && call.attributes.function.has(AttributeKind::Memory) {
            return refuse(format!("attribute memory on a call of llvm.{name}"));
        }
        if let Some(result) = self.memory_ops().memory_intrinsic(name, call, arguments, ty)? {
            return Ok(result.into_iter().map(|lane| self.value_ops().passed_through(lane)).collect());
        }
        match (name, ty) {
            (Intrinsic::VScale, &Type::Int(width)) => {
                Ok(vec![self.chunks.vscale(&mut self.path, self.stack.function(), width)])
            }
            _ if has_pointer => self.pointer_intrinsic(name, call, arguments, ty),
            _ => self.value_ops().intrinsic(name, call, arguments, ty),
        }
    }

    fn is_inlined(&self, callee: &Function, site: &Site<'_>) -> bool {
        // Only the callee's own attributes apply to the calls in its body.
        let is_sites_alone = |kind: AttributeKind| site.has(&kind) && !callee.attributes.function.has(kind);
        let promises = site.result_has(AttributeKind::NoAlias)
            || is_sites_alone(AttributeKind::NoUnwind)
            || is_sites_alone(AttributeKind::WillReturn);
        self.stack.depth() < MAX_DEPTH
            && self.stack.outward().all(|caller| caller.name != callee.name)
            && is_simple(callee)
            && (only_computes(callee) || !promises)
            && !site.copies_an_argument()
            && !site.has(AttributeKind::Speculatable)
    }

    fn inline(&mut self, callee: &'t Function, arguments: Vec<Value<'t>>) -> Result<Value<'t>> {
        if self.steps.len() > MAX_STEPS {
            return refuse(format!("calls that run more than {MAX_STEPS} instructions"));
        }
        if let Some(kind) = self.tags.first().and_then(Tag::kind).filter(|_| !only_computes(callee)) {
            return refuse(format!("metadata !{kind} on a call"));
        }
        let (site, flags) = (self.choices.site(), self.flags);
        let mut flip =
            |value: &Value<'t>| value.iter().map(|&lane| self.value_ops().either_zero(lane)).collect();
        let passed = arguments.iter().map(&mut flip).collect();
        let first_alloca = self.memory.allocas();
        self.stack.push(callee);
        let result = self.run(passed)?;
        self.stack.pop();
        self.memory_ops().release_allocas(first_alloca);
        self.path.set_subject(site.0);
        self.choices.set_site(site);
        self.flags = flags;
        Ok(self.value_ops().flag_result(result, &arguments))
    }
}
