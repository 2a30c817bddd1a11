//! Where named objects come from: globals, allocas, and what `byval` and `noalias` parameters point to.

use super::graph::Change;
use super::object::{Object, ObjectLayout, Storage, Symbol, constant_bytes};
use super::ops::MemoryOps;
use super::pointer::{CONSTANTS, FOREIGN, FRESH, Pointer};
use super::state::Birth;
use crate::ir::{self, AttributeKind, AttributeList, AttributeValue, Intrinsic, Operation, Type};
use crate::semantics::{Lane, Result, Scope, refuse};
use crate::term::Term;
use crate::verdict::Reason;

/// The first numbers of the blocks of mutable globals, and of the allocas that get out.
const GLOBALS: u16 = FOREIGN + 0x2000;
const SHARED_ALLOCAS: u16 = FRESH + 0x100;
const MAX_OBJECTS: usize = 0x1000;
/// Once a side has this many objects, the pointers in further constants are not followed.
const MAX_FOLLOWED: usize = 200;

impl<'t> MemoryOps<'_, 't> {
    /// The address of a global variable or of a function (LangRef, "Global Variables").
    pub fn global(&mut self, name: &str, ty: &Type) -> Result<Lane<'t>> {
        let (global, function) = (self.unit.globals.get(name), self.unit.functions.get(name));
        let weak =
            function.into_iter().flat_map(|function| &function.other).filter(|part| *part == "extern_weak");
        if let Some(part) = global.into_iter().flat_map(|global| &global.other).chain(weak).next() {
            return refuse(part);
        }
        let position = self.world.oracle.global(name);
        if position >= MAX_OBJECTS {
            return refuse(format!("more than {MAX_OBJECTS} globals"));
        }
        let is_mutable = global.is_some_and(|global| !global.constant);
        let number = if is_mutable { GLOBALS } else { CONSTANTS } + position as u16;
        let (size, align) = global.map_or((0, 1), |global| (global.size.unwrap_or(0), global.align));
        let needs = ObjectLayout::new(ty, size, align)?;
        let address = self.world.oracle.shared_address(number, needs);
        if self.memory.objects.get(&number).is_none_or(|object| object.address != address) {
            let storage = if is_mutable { Storage::Global } else { Storage::Constant };
            let is_open = global.is_none_or(|global| global.initializer.is_none());
            let mut object = Object { is_open, ..Object::new(format!("@{name}"), storage, address, needs) };
            // A table may point to itself.
            self.memory.objects.insert(number, object.clone());
            if let Some((bytes, symbols)) =
                global.and_then(|global| constant_bytes(global, self.unit.target.big_endian))
                && let Some(pointers) = symbols.iter().map(|symbol| self.symbol(symbol)).collect()
            {
                (object.bytes, object.pointers) = (Some(bytes), pointers);
            }
            if global.is_some_and(|global| global.constant && global.initializer.is_some())
                && object.bytes.is_none()
            {
                self.path.overapproximate(
                    Scope::Everything,
                    Reason::Memory,
                    format!("the contents of @{name} are not modelled"),
                );
            }
            if is_mutable && global.is_some_and(|global| global.local) {
                self.path.overapproximate(
                    Scope::Memory,
                    Reason::Ipo,
                    format!("the module may show that no call touches @{name}"),
                );
            }
            self.memory.objects.insert(number, object);
        }
        Ok(Lane::new(Pointer::into_block(number, address).term()))
    }

    /// A pointer in a constant's initializer, unless it has no model or may be poison.
    fn symbol(&mut self, symbol: &Symbol<'_>) -> Option<Pointer<'t>> {
        let size = self.unit.globals.get(symbol.name).and_then(|global| global.size).unwrap_or(0);
        // Each table that is followed deepens the recursion.
        if symbol.is_checked && symbol.offset > size.into() || self.memory.objects.len() > MAX_FOLLOWED {
            return None;
        }
        Some(Pointer::of(self.global(symbol.name, symbol.ty).ok()?.value).offset_by(symbol.offset.clone()))
    }

    /// The copy that a `byval` parameter points to. Each side has the alignment that it states, and both lie in one
    /// place if the source's can lie wherever the target's does.
    fn copy_of_parameter(&mut self, position: usize, size: u64, of_source: u64) -> Result<Pointer<'t>> {
        let (function, number) = (&self.unit.function, FRESH + position as u16);
        let align = function.attributes.parameters[position].number(AttributeKind::Align).unwrap_or(1);
        let parameter = &function.parameters[position];
        let shared =
            self.world.oracle.shared_address(number, ObjectLayout::new(&parameter.ty, size, of_source)?);
        let needs = ObjectLayout::new(&parameter.ty, size, align)?;
        let mut object = Object::new(parameter.name.clone(), Storage::Copy, shared, needs);
        if align > of_source {
            self.memory.addresses.impossible.push(!(shared & shared.int(align - 1)).equals(0));
        } else if align < of_source {
            let any = self.world.oracle.answer("skew", self.terms.integer(u16::BITS, number), needs.width);
            let skew = any & any.int(of_source - align);
            let skew = (shared + skew).ule(!shared.int(size)).ite(skew, skew.int(0));
            (object.address, object.skew) =
                (Pointer::into_block(number, shared).plus(skew).address, Some(skew));
        }
        let pointer = Pointer::into_block(number, object.address);
        self.memory.objects.insert(number, object);
        Ok(pointer)
    }

    /// A pointer parameter of the checked function. Its attributes in the source say which block it has (LangRef,
    /// "Parameter Attributes").
    pub fn pointer_parameter(&mut self, position: usize, lane: Lane<'t>) -> Result<Lane<'t>> {
        let Some(origin) = u8::try_from(position + 1).ok() else {
            return refuse("pointers after the 255th parameter");
        };
        let attributes = self.world.promised.get(position).map_or(&[][..], Vec::as_slice);
        let (mut pointer, mut lane, number) = (Pointer::of(lane.value), lane, FRESH + position as u16);
        if let Some(&AttributeValue::TypeSize(size)) = attributes.value_of(AttributeKind::ByVal) {
            let align = attributes.number(AttributeKind::Align).unwrap_or(1);
            (pointer, lane) = (self.copy_of_parameter(position, size, align)?, Lane::new(lane.value));
        } else {
            if attributes.has(AttributeKind::NoAlias) {
                pointer = Pointer::into_block(number, pointer.address);
            }
            self.world.oracle.note_base(pointer);
        }
        Ok(Lane { value: Pointer { origin: pointer.origin.int(origin), ..pointer }.term(), ..lane })
    }

    /// A new object, which is uninitialized (LangRef, "'alloca' Instruction").
    pub fn alloca(&mut self, operation: &Operation, count: Lane<'t>, ty: &Type) -> Result<Lane<'t>> {
        let &Operation::Alloca { size: Some(size), align, .. } = operation else {
            return refuse("alloca of a scalable vector");
        };
        let known = count.value.small_value().filter(|_| count.poison.is_false());
        let fixed = known.and_then(|count| u64::try_from(count).ok()?.checked_mul(size));
        let (order, needs) = (self.memory.allocas, ObjectLayout::new(ty, fixed.unwrap_or(0), align)?);
        let variable_size = fixed.is_none().then(|| self.variable_size(count, size, needs.width));
        if order >= MAX_OBJECTS {
            return refuse(format!("more than {MAX_OBJECTS} allocas"));
        }
        self.memory.allocas += 1;
        let oracle = &self.world.oracle;
        let (number, address) = match self.memory.shared.iter().position(|&shared| shared == order) {
            Some(_) if variable_size.is_some() => {
                return refuse("an alloca of a variable size whose address gets out");
            }
            Some(rank) => {
                let number = SHARED_ALLOCAS + rank as u16;
                (number, oracle.shared_address(number, needs))
            }
            None => (order as u16 + 1, oracle.new_address(order as u16 + 1, needs)),
        };
        // No object wraps.
        let address =
            variable_size.map_or(address, |size| address.ule(!size).ite(address, address.int(align)));
        let name = self.path.subject().to_owned();
        let object = Object { variable_size, ..Object::new(name, Storage::Stack(order), address, needs) };
        self.memory.objects.insert(number, object);
        let pointer = Pointer::into_block(number, address);
        if self.has_start_marker(operation) {
            self.change(self.terms.boolean(true), Change::Lifetime { block: pointer.block, starts: false });
        }
        self.note_birth(pointer.block);
        Ok(Lane::new(pointer.term()))
    }

    /// The bytes of `count` elements. No stack has room for half of the address space, and to ask for more than there
    /// is is undefined behaviour.
    fn variable_size(&mut self, count: Lane<'t>, element: u64, width: u32) -> Term<'t> {
        let count = self.choices.well_defined(self.path, count, "the size of {} is poison or undef").value;
        let count = count.unsigned_to(count.width().max(width));
        let most = crate::term::all_ones(width - 1) / element.max(1);
        self.path
            .undefined_if(count.int(most).ult(count) & count.terms().boolean(element > 0), "{} is too large");
        let count = count.extract(0, width);
        count * count.int(element)
    }

    pub(super) fn note_birth(&mut self, block: Term<'t>) {
        self.memory.births.push(Birth { when: self.path.reached(), block, state: self.memory.state() });
    }

    /// An alloca that `llvm.lifetime.start` names is dead until then.
    fn has_start_marker(&self, alloca: &Operation) -> bool {
        let names_it = |operand: &ir::Operand| matches!(operand.value, ir::Value::Instruction(id) if std::ptr::eq(&self.stack.function().instruction(id).operation, alloca));
        self.stack.function().instructions.iter().any(|instruction| match &instruction.operation {
            Operation::Call(call) => {
                call.callee.intrinsic() == Some(Intrinsic::LifetimeStart)
                    && call.arguments.iter().any(names_it)
            }
            _ => false,
        })
    }

    /// Ends the lifetimes of the allocas from the `first` on, as an inlined call does when it returns.
    pub fn release_allocas(&mut self, first: usize) {
        let is_own = |object: &Object<'t>| matches!(object.storage, Storage::Stack(order) if order >= first);
        let objects = self.memory.objects.iter().filter(|(_, object)| is_own(object));
        let own: Vec<_> =
            objects.map(|(&number, object)| Pointer::into_block(number, object.address)).collect();
        for pointer in own {
            self.change(self.terms.boolean(true), Change::Lifetime { block: pointer.block, starts: false });
        }
    }
}
