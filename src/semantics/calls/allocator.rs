//! Calls that allocate or free: by their attributes, or by name where LLVM takes them for the library's.
//!
//! Such a call is an event like any other, and what it does to its object is modelled on top of that. The exception is
//! an allocation that the target has removed, which LLVM may do: the source then makes it unseen.

use super::site::Site;
use crate::ir::effects::{ARGUMENTS, INACCESSIBLE, WRITES};
use crate::ir::{
    Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, Callee, Function, Operand,
    Operation, Type,
};
use crate::semantics::effects::Passed;
use crate::semantics::encoder::Encoder;
use crate::semantics::errno::has_errno;
use crate::semantics::memory::{
    Allocator, AllocatorCall, Contents, HEAP, NewObject, Pointer, REMOVED, Request, Room,
};
use crate::semantics::{Lane, Result, Scope, Side, Value};
use crate::term::Term;
use crate::verdict::Reason;

bitflags::bitflags! {
    /// LLVM's bits for `allockind`.
    #[derive(Clone, Copy)]
    struct AllocKind: u64 {
        const ALLOC = 1;
        const REALLOC = 1 << 1;
        const FREE = 1 << 2;
        const UNINITIALIZED = 1 << 3;
        const ZEROED = 1 << 4;
    }
}

/// The positions of the arguments whose product is the size, by `allocsize`.
fn size_arguments(site: &Site<'_>) -> Option<(usize, Option<usize>)> {
    let packed =
        site.attributes.iter().rev().find_map(|set| set.function.number(AttributeKind::AllocSize))?;
    let count = packed as u32;
    Some(((packed >> 32) as usize, (count != u32::MAX).then_some(count as usize)))
}

fn by_attributes(site: &Site<'_>, ty: &Type) -> Option<Allocator> {
    let kind = site.attributes.iter().rev().find_map(|set| set.function.number(AttributeKind::AllocKind));
    let kind = AllocKind::from_bits_truncate(kind.unwrap_or(0));
    let marked = |kind: AttributeKind| {
        (0..site.call.arguments.len())
            .find(|&position| site.argument_has(position, std::slice::from_ref(&kind)))
    };
    let is_exact = kind.intersects(AllocKind::ALLOC | AllocKind::REALLOC);
    let contents = match kind {
        _ if kind.contains(AllocKind::ZEROED) => Contents::Zeroed,
        _ if kind.contains(AllocKind::UNINITIALIZED) => Contents::Uninitialized,
        _ => Contents::Unknown,
    };
    let is_new = matches!(ty, Type::Pointer { .. }) && (is_exact || site.result_has(AttributeKind::NoAlias));
    let result = is_new.then(|| NewObject {
        size: size_arguments(site),
        is_exact,
        align: marked(AttributeKind::AllocAlign),
        contents,
    });
    let frees = marked(AttributeKind::AllocPtr)
        .filter(|_| kind.contains(if is_new { AllocKind::REALLOC } else { AllocKind::FREE }));
    (is_new || frees.is_some()).then_some(Allocator { result, frees, is_builtin: false })
}

/// The parameters of `operator new` or `operator delete` after the first, from the end of its mangled name.
fn operator_parameters(mut rest: &str, may_have_size: bool) -> Option<String> {
    let mut parameters = String::new();
    let sizes = [("m", 's'), ("j", 's')].into_iter().filter(|_| may_have_size);
    for (mangled, letter) in sizes.chain([("St11align_val_t", 'a'), ("RKSt9nothrow_t", '_')]) {
        if let Some(after) = rest.strip_prefix(mangled) {
            parameters.push(letter);
            rest = after;
        }
    }
    rest.is_empty().then_some(parameters)
}

/// A function of the library, if the call has its prototype.
fn by_name(site: &Site<'_>, ty: &Type) -> Option<Allocator> {
    let after = |prefixes: &[&str]| prefixes.iter().find_map(|prefix| site.name.strip_prefix(prefix));
    // Each letter is a parameter: a size, an alignment, the pointer to free, or another pointer.
    let (parameters, contents) = match site.name {
        "malloc" => ("s".to_owned(), Some(Contents::Uninitialized)),
        "calloc" => ("ss".to_owned(), Some(Contents::Zeroed)),
        "aligned_alloc" => ("as".to_owned(), Some(Contents::Uninitialized)),
        "realloc" => ("ps".to_owned(), Some(Contents::Unknown)),
        "free" => ("p".to_owned(), None),
        _ => match after(&["_Znwm", "_Znam", "_Znwj", "_Znaj"]) {
            Some(rest) => (format!("s{}", operator_parameters(rest, false)?), Some(Contents::Uninitialized)),
            None => (format!("p{}", operator_parameters(after(&["_ZdlPv", "_ZdaPv"])?, true)?), None),
        },
    };
    let arguments = &site.call.arguments;
    let pointer = if contents.is_some() { ty } else { &arguments.first()?.ty };
    let &Type::Pointer { space: 0, index_bits, .. } = pointer else { return None };
    let fits = |(letter, argument): (char, &Operand)| match letter {
        's' | 'a' => argument.ty == Type::Int(index_bits),
        _ => argument.ty == *pointer,
    };
    let has_prototype = parameters.len() == arguments.len()
        && parameters.chars().zip(arguments).all(fits)
        && site.call.variadic_after.is_none()
        && (contents.is_some() || *ty == Type::Void);
    let size = parameters.find('s').map(|first| (first, parameters.rfind('s').filter(|&last| last != first)));
    let result =
        contents.map(|contents| NewObject { size, is_exact: true, align: parameters.find('a'), contents });
    has_prototype.then_some(Allocator { result, frees: parameters.find('p'), is_builtin: true })
}

/// What LLVM infers of C's allocators, whatever their declarations say. C++'s can be replaced by the program.
fn inferred(site: &Site<'_>, allocator: Allocator) -> Option<Attributes> {
    let effects = if allocator.frees.is_some() { ARGUMENTS | INACCESSIBLE } else { INACCESSIBLE };
    let function =
        [(AttributeKind::Memory, effects), (AttributeKind::NoUnwind, 0), (AttributeKind::WillReturn, 0)];
    let function =
        function.map(|(kind, number)| Attribute::new(kind, AttributeValue::Number(number))).to_vec();
    let mut parameters = vec![Vec::new(); site.call.arguments.len()];
    if let Some(freed) = allocator.frees {
        parameters[freed].push(Attribute::new(AttributeKind::Captures, AttributeValue::Number(0)));
    }
    let is_of_c = allocator.is_builtin && !site.name.starts_with("_Z");
    is_of_c.then(|| Attributes { function, parameters, ..Attributes::default() })
}

/// The names of the results of a function's calls of a callee.
fn calls_of<'f>(function: &'f Function, callee: &str) -> Vec<&'f str> {
    let calls = function.instructions.iter().filter(|instruction| {
        matches!(&instruction.operation, Operation::Call(call) if matches!(&call.callee, Callee::Function(name) if name == callee))
    });
    calls.map(|instruction| instruction.name.as_str()).collect()
}

impl<'t> Encoder<'t> {
    /// What a call that may write is known to allocate or to free.
    pub(super) fn allocator(&self, site: &Site<'_>, ty: &Type) -> Option<Allocator> {
        let by_name = || by_name(site, ty).filter(|_| self.is_library(site));
        // What the source knows of a call holds of the same call in the target.
        let of_source = || {
            let calls = self.world.allocators.borrow();
            let (when, number) = (self.path.reached(), self.trace.next_number());
            let same = calls
                .iter()
                .find(|call| (call.when, call.number, &*call.callee) == (when, number, site.name));
            let allocator = same.filter(|_| self.side == Side::Target)?.allocator;
            (allocator.result.is_some() == matches!(ty, Type::Pointer { .. })).then_some(allocator)
        };
        let has_arguments = |allocator: &Allocator| {
            let ty = |position: usize| site.call.arguments.get(position).map(|argument| &argument.ty);
            allocator.integers().all(|position| matches!(ty(position), Some(Type::Int(_))))
                && allocator.frees.is_none_or(|position| matches!(ty(position), Some(Type::Pointer { .. })))
        };
        let allocator = by_name().or_else(|| by_attributes(site, ty)).or_else(of_source);
        allocator.filter(|allocator| site.effects() & WRITES != 0 && has_arguments(allocator))
    }

    /// A call whose callee's body is not looked at. `passed` holds the callee, if that is a pointer.
    pub(super) fn opaque_call(
        &mut self,
        site: &Site<'_>,
        passed: Vec<Passed<'t>>,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let Some(allocator) = self.allocator(site, ty) else {
            let result = self.unknown_call(site, passed, arguments, ty)?;
            self.check_unmodelled_allocation(site, arguments, &result, ty)?;
            return Ok(result);
        };
        let arguments = &self.settle_arguments(allocator, arguments);
        let old =
            allocator.frees.map(|at| (Pointer::of(arguments[at][0].value), &site.call.arguments[at].ty));
        if let Some((pointer, ty)) = old.filter(|_| allocator.is_builtin) {
            self.memory_ops().check_free(pointer, ty)?;
        }
        let (number, always) = (self.trace.next_number(), self.terms.boolean(true));
        let (Some(object), &Type::Pointer { bits, .. }) = (allocator.result, ty) else {
            let (pointer, pointer_type) = old.expect("an allocator that makes nothing frees");
            // Nobody can tell whether a new object is freed, as long as it stays hidden.
            let is_hidden =
                pointer.number().is_some_and(|n| n >= HEAP && !self.memory.escaped().contains(&n));
            let is_optional =
                self.terms.boolean(is_hidden) & !self.memory.is_freed(self.memory.state(), pointer.block);
            // Freeing comes first, since nobody sees what the object held.
            self.memory_ops().free(always, pointer, pointer_type)?;
            let is_null = self.memory_ops().is_null(pointer) & self.terms.boolean(allocator.is_builtin);
            let is_unseen = pointer.number().is_some_and(|number| number >= REMOVED);
            if *ty == Type::Void && (is_null.is_true() || is_unseen) {
                return Ok(Vec::new());
            }
            // Through null it writes nothing, whatever object that pointer was made from.
            let mut arguments = arguments.clone();
            let lane = &mut arguments[allocator.frees.expect("it frees")][0];
            lane.value = is_null.ite(lane.value.int(0), lane.value);
            return self.allocator_event(site, allocator, is_optional | is_null, passed, &arguments, ty);
        };
        let request = self.request(allocator, object, arguments, bits);
        if old.is_none() && object.is_exact && self.is_removed(site) {
            let pointer = self.memory_ops().allocate_unseen(bits, request)?;
            if inferred(site, allocator).is_none() && !site.has(AttributeKind::NoUnwind) {
                self.path.cut_off_if(
                    pointer.address.equals(0),
                    Reason::Libc,
                    "an allocation that cannot succeed may throw",
                );
            }
            return Ok(vec![Lane::new(pointer.term())]);
        }
        let kept = old.map_or(Ok(None), |(pointer, ty)| self.memory_ops().kept_from(pointer, ty))?;
        let before = self.memory.state();
        let answer = self.allocator_event(site, allocator, always, passed, arguments, ty)?[0];
        if let (Some(Room { size, .. }), Some(_), true) = (request.room, old, allocator.is_builtin) {
            // A `realloc` that fails leaves its object alone, but one to no bytes may free it and give null.
            let sets_errno = self.terms.boolean(has_errno(self.unit));
            self.path.cut_off_if(sets_errno, Reason::Libc, "`realloc` may set errno");
            let after = self.memory.state();
            let state = self.memory.join(size.equals(0), after, before);
            self.memory.set_state(state);
        }
        let mut ops = self.memory_ops();
        let new = ops.allocate(number, Pointer::of(answer.value).address, request, kept);
        if let Some((pointer, ty)) = old {
            ops.free(!new.address.equals(0), pointer, ty)?;
        }
        Ok(vec![Lane::new(new.term()).poisoned(if object.is_exact || object.size.is_some() {
            !always
        } else {
            answer.poison
        })])
    }

    /// Gives each argument that says what to do one value. The library's are `noundef`.
    fn settle_arguments(&mut self, allocator: Allocator, arguments: &[Value<'t>]) -> Vec<Value<'t>> {
        let mut arguments = arguments.to_vec();
        for position in allocator.integers().chain(allocator.frees) {
            let lane = arguments[position][0];
            arguments[position] = if allocator.is_builtin {
                vec![self.choices.well_defined(&mut self.path, lane, "{} is given poison or undef")]
            } else {
                self.choices.pin(&[lane])
            };
        }
        arguments
    }

    fn request(
        &self,
        allocator: Allocator,
        object: NewObject,
        arguments: &[Value<'t>],
        width: u32,
    ) -> Request<'t> {
        let mut overflows = self.terms.boolean(false);
        let room = object.size.map(|(size, count)| {
            let factors = [size].into_iter().chain(count).map(|position| arguments[position][0].value);
            let wide = factors.clone().map(Term::width).sum::<u32>().max(width);
            let product = factors.map(|factor| factor.unsigned_to(wide)).reduce(|a, b| a * b);
            let product = product.expect("a size has a factor");
            let size = product.unsigned_to(width);
            overflows = !size.unsigned_to(wide).same(product);
            Room { size, is_exact: object.is_exact }
        });
        let align = object.align.map(|position| arguments[position][0].value.unsigned_to(width));
        // The library aligns an object for any type that fits in it, and so at least for a pointer.
        let for_a_pointer = room
            .filter(|_| allocator.is_builtin)
            .map(|Room { size, .. }| size.ult(size.int(width / 8)).ite(size.int(1), size.int(width / 8)));
        Request { room, overflows, align: align.or(for_a_pointer), contents: object.contents }
    }

    /// A guess that the target lacks this allocation of the source. A wrong one only loses the proof.
    fn is_removed(&self, site: &Site<'_>) -> bool {
        let Some(target) = self.world.target.filter(|_| self.side == Side::Source && self.stack.depth() == 0)
        else {
            return false;
        };
        let [own, other] = [&self.unit.function, target].map(|function| calls_of(function, site.name));
        other.len() < own.len() && !other.contains(&self.path.subject())
    }

    /// `is_optional` says where LLVM may add the call or drop it.
    fn allocator_event(
        &mut self,
        site: &Site<'_>,
        allocator: Allocator,
        is_optional: Term<'t>,
        passed: Vec<Passed<'t>>,
        arguments: &[Value<'t>],
        ty: &Type,
    ) -> Result<Value<'t>> {
        let (when, number) = (self.path.reached(), self.trace.next_number());
        let call = AllocatorCall { when, number, callee: site.name.to_owned(), allocator, is_optional };
        if self.side == Side::Source {
            self.world.allocators.borrow_mut().push(call.clone());
        }
        self.trace.note_allocator(call);
        // An allocation that fails sets `errno`, which LLVM's attributes leave out.
        let inferred =
            inferred(site, allocator).filter(|_| allocator.result.is_none() || !has_errno(self.unit));
        let attributes: Vec<_> = site.attributes.iter().copied().chain(&inferred).collect();
        self.unknown_call(&Site { attributes: &attributes, ..*site }, passed, arguments, ty)
    }

    /// `allocsize` alone promises room, and not a new object.
    fn check_unmodelled_allocation(
        &mut self,
        site: &Site<'_>,
        arguments: &[Value<'t>],
        result: &[Lane<'t>],
        ty: &Type,
    ) -> Result<()> {
        if site.result_has(AttributeKind::NoAlias) {
            let message = "the `noalias` result of this call is not modelled as a new object";
            self.path.overapproximate_if(
                self.terms.boolean(true),
                Scope::Everything,
                Reason::Attribute,
                message,
            );
        }
        let value =
            |position: usize| u64::try_from(arguments.get(position)?.first()?.value.small_value()?).ok();
        let size = size_arguments(site)
            .and_then(|(size, count)| value(size)?.checked_mul(count.map_or(Some(1), value)?));
        if let (Some(size @ 1..), &Type::Pointer { bits, .. }) = (size, ty)
            && size.ilog2() < bits
        {
            let (pointer, ops) = (Pointer::of(result[0].value), self.memory_ops());
            let holds =
                !result[0].poison & (ops.is_null(pointer) | ops.is_dereferenceable(pointer, size, ty)?);
            ops.path.undefined_if(!holds, "{} gives less than its `allocsize`");
        }
        Ok(())
    }
}
