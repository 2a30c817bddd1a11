//! Calls. An intrinsic or a function of libm has its own model, a simple function of the module is inlined,
//! and any other is the same unknown on both sides.

mod library;
mod ordered;
mod printing;
mod site;
mod unknown;

pub use printing::Notation;
use site::Site;

use super::attributes::{self, find};
use super::control::Frame;
use super::effects::Query;
use super::encoder::Encoder;
use super::memory::Pointer;
use super::{Lane, Result, Value, refuse};
use crate::ir::{Call, Callee, Cfg, Function, Operand, Operation, Type};
use crate::semantics::Scope;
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
        super::leaves(ty).is_ok_and(|scalars| !scalars.iter().any(|ty| matches!(ty, Type::Pointer { .. })))
    };
    function.parameters.iter().all(|parameter| has_no_pointer(&parameter.ty))
        && function.instructions.iter().all(|instruction| match &instruction.operation {
            Operation::Call(Call { callee: Callee::Intrinsic { base, .. }, arguments, .. }) => {
                !is_effectful(base) && arguments.iter().all(|argument| has_no_pointer(&argument.ty))
            }
            Operation::Call(_)
            | Operation::Load { .. }
            | Operation::Store { .. }
            | Operation::Fence { .. } => false,
            Operation::AtomicRmw { .. } | Operation::CmpXchg { .. } => false,
            _ => has_no_pointer(&instruction.ty),
        })
}

/// The intrinsics that are no more than a call which must stay in its place.
fn is_effectful(intrinsic: &str) -> bool {
    matches!(intrinsic, "sideeffect" | "trap" | "debugtrap" | "ubsantrap")
}

impl<'t> Encoder<'t> {
    pub fn call(&mut self, frame: &mut Frame<'t>, call: &'t Call, ty: &Type) -> Result<Value<'t>> {
        let name = match &call.callee {
            Callee::Intrinsic { name, .. } | Callee::Function(name) => Some(name.as_str()),
            Callee::Indirect(_) => None,
            Callee::Assembly => return refuse("inline assembly"),
        };
        let callee = name.and_then(|name| self.unit.functions.get(name));
        let attributes: Vec<_> =
            callee.map(|callee| &callee.attributes).into_iter().chain([&call.attributes]).collect();
        super::scalable::vet_call(call, ty)?;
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
        let result = match (&call.callee, callee) {
            (Callee::Intrinsic { base, .. }, _) if !is_effectful(base) => {
                self.note_tail(&site, &arguments, false);
                self.known_intrinsic(base, call, &arguments, ty)?
            }
            (Callee::Function(_), Some(callee)) if self.is_inlined(callee, &site) => {
                self.note_tail(&site, &arguments, !only_computes(callee));
                self.inline(callee, arguments.clone())?
            }
            (Callee::Indirect(pointer), _) => {
                let lane = self.operand(frame, pointer)?[0];
                let lane = self.demand(lane, "{} calls poison or undef");
                let block = Pointer::of(lane.value).block;
                let is_named = block.ult(block.int(super::memory::FOREIGN));
                let message = "LLVM may know the callee, which may have another type".to_owned();
                self.doubt(is_named, Scope::Everything, Reason::Ipo, message);
                let callee = self.pass("the callee", &[lane], &pointer.ty)?;
                self.unknown_call(&site, callee, &arguments, ty)?
            }
            _ => match self.library_call(site.name, call, &arguments, ty)? {
                Some(result) => {
                    attributes::vet_function(&call.attributes.function)?;
                    self.note_tail(&site, &arguments, false);
                    result
                }
                None => self.unknown_call(&site, Vec::new(), &arguments, ty)?,
            },
        };
        self.take_result(&attributes, &arguments, result, ty)
    }

    /// Notes what `tail` promises of a call that has a model.
    fn note_tail(&mut self, site: &Site<'_>, arguments: &[Value<'t>], looks_further: bool) {
        if let Some(promise) = self.tail_promise(site, arguments, looks_further) {
            let (when, callee, key) = (self.reached, site.name.to_owned(), self.terms.boolean(true));
            self.behaviour.effects.queries.push(Query { when, callee, key, promises: vec![promise] });
        }
    }

    fn known_intrinsic(
        &mut self,
        name: &str,
        call: &'t Call,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        attributes::vet_function(&call.attributes.function)?;
        let says = |word: &str| {
            call.arguments
                .iter()
                .any(|argument| argument.value == crate::ir::Value::Metadata(word.to_owned()))
        };
        let has_pointer =
            call.arguments.iter().any(|argument| matches!(argument.ty.scalar(), Type::Pointer { .. }));
        if (has_pointer || says("fpexcept.strict")) && find(&call.attributes.function, "memory").is_some() {
            return refuse(format!("attribute memory on a call of llvm.{name}"));
        }
        if let Some(result) = self.memory_intrinsic(name, call, arguments, ty)? {
            return Ok(result);
        }
        match (name, ty) {
            ("vscale", &Type::Int(width)) => Ok(vec![self.vscale_as(width)]),
            ("experimental.noalias.scope.decl", _) => Ok(Vec::new()),
            _ if has_pointer => refuse(format!("llvm.{name}")),
            _ => self.intrinsic(name, call, arguments, ty),
        }
    }

    fn is_inlined(&self, callee: &Function, site: &Site<'_>) -> bool {
        // Only the callee's own attributes apply to the calls in its body.
        let is_sites_alone = |name| site.has(name) && find(&callee.attributes.function, name).is_none();
        let promises =
            !site.promises().is_empty() || is_sites_alone("nounwind") || is_sites_alone("willreturn");
        self.callers.len() < MAX_DEPTH
            && callee.name != self.function.name
            && self.callers.iter().all(|caller| caller.name != callee.name)
            && is_simple(callee)
            && (only_computes(callee) || !promises)
            && !site.copies_an_argument()
            && !site.has("speculatable")
    }

    fn inline(&mut self, callee: &'t Function, arguments: Vec<Value<'t>>) -> Result<Value<'t>> {
        if self.behaviour.steps.len() > MAX_STEPS {
            return refuse(format!("calls that run more than {MAX_STEPS} instructions"));
        }
        if let Some((tag, _)) = self.tags.first().filter(|_| !only_computes(callee)) {
            return refuse(format!("metadata !{tag} on a call"));
        }
        let (site, flags) = (self.site, self.flags);
        let mut flip = |value: &Value<'t>| value.iter().map(|&lane| self.either_zero(lane)).collect();
        let passed = arguments.iter().map(&mut flip).collect();
        self.callers.push(self.function);
        let result = self.with_own_stack(|this| this.run(callee, passed));
        self.callers.pop();
        (self.site, self.flags) = (site, flags);
        Ok(self.flag_result(result?, &arguments))
    }

    /// Applies a call's fast-math flags.
    fn flag_result(&mut self, result: Value<'t>, arguments: &[Value<'t>]) -> Value<'t> {
        let inputs = arguments.concat();
        let flag = |lane| {
            let lane = self.either_zero(lane);
            self.exclude_specials(lane, &inputs)
        };
        result.into_iter().map(flag).collect()
    }

    /// An operand bundle of `llvm.assume` states an attribute of a value.
    fn bundle(
        &mut self,
        frame: &mut Frame<'t>,
        call: &Call,
        tag: &str,
        operands: &'t [Operand],
    ) -> Result<()> {
        let is_assumption = matches!(&call.callee, Callee::Intrinsic { base, .. } if base == "assume");
        if is_assumption && matches!(tag, "ignore" | "cold") {
            return Ok(());
        }
        let mut lanes: Vec<Lane<'t>> = Vec::new();
        for operand in operands.iter().filter(|_| is_assumption) {
            let value = self.operand(frame, operand)?;
            lanes.extend(
                value.into_iter().map(|lane| self.demand(lane, "it assumes something of poison or undef")),
            );
        }
        let is_pointer = operands.first().is_some_and(|operand| matches!(operand.ty, Type::Pointer { .. }));
        let pointer = lanes.first().filter(|_| is_pointer).map(|lane| Pointer::of(lane.value));
        let number = lanes.get(1).and_then(|lane| u64::try_from(lane.value.small_value()?).ok());
        let holds = match (tag, pointer, number) {
            ("noundef", ..) if is_assumption => return Ok(()),
            ("nonnull", Some(pointer), _) => !self.is_null(pointer),
            ("dereferenceable", Some(pointer), Some(size)) => {
                self.is_dereferenceable(pointer, size, &operands[0].ty)?
            }
            ("align", Some(pointer), Some(align)) if align.is_power_of_two() => {
                let offset = lanes
                    .get(2)
                    .map_or(pointer.address.int(0), |lane| lane.value.signed_to(pointer.address.width()));
                self.is_aligned(pointer.plus(-offset), align)
            }
            _ => return refuse(format!("operand bundle \"{tag}\"")),
        };
        self.undefined_if(!holds, "an assumption is false");
        Ok(())
    }
}
