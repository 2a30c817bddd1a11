//! The objects that a side knows by name: globals, allocas, and what `byval` and `noalias` parameters point to.

use std::rc::Rc;

use super::access::{address_bits, layout};
use super::pointer::{CONSTANTS, FOREIGN, FRESH, difference};
use super::{Change, Pointer};
use crate::ir::{self, AttributeValue, Callee, Constant, Global, Operation, Type};
use crate::semantics::Scope;
use crate::semantics::attributes::find;
use crate::semantics::encoder::Encoder;
use crate::semantics::{Lane, Result, refuse};
use crate::term::Term;
use crate::verdict::Reason;

/// The first numbers of the blocks of mutable globals, and of the allocas that get out.
const GLOBALS: u16 = FOREIGN + 0x2000;
const SHARED_ALLOCAS: u16 = FRESH + 0x100;
const MAX_OBJECTS: usize = 0x1000;
/// A larger constant is read as if its contents were unknown.
const MAX_TABLE: u64 = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Global,
    /// A constant global, or a function.
    Constant,
    /// An alloca, and how many were made before it.
    Stack(usize),
    /// The copy that a `byval` parameter points to.
    Copy,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Byte {
    Known(u8),
    Blank,
    Poison,
}

#[derive(Clone)]
pub struct Object<'t> {
    pub name: String,
    pub storage: Storage,
    pub address: Term<'t>,
    pub size: u64,
    /// Its definition is elsewhere, and may be larger than `size`.
    pub is_open: bool,
    pub align: u64,
    pub may_be_null: bool,
    /// What a constant holds, if that is known.
    pub bytes: Option<Rc<[Byte]>>,
}

impl<'t> Object<'t> {
    fn new(name: String, storage: Storage, address: Term<'t>, room: Room) -> Self {
        let Room { size, align, may_be_null, .. } = room;
        Self { name, storage, address, size, is_open: false, align, may_be_null, bytes: None }
    }

    /// How far into it a pointer is, if the two are in address spaces of one width.
    pub fn offset_of(&self, pointer: Pointer<'t>) -> Option<Term<'t>> {
        (pointer.address.width() == self.address.width()).then(|| difference(pointer.address, self.address))
    }
}

/// Writes the bytes of a constant. `None` if it has parts that are not plain numbers.
fn flatten(constant: &Constant, ty: &Type, bytes: &mut [Byte], big_endian: bool) -> Option<()> {
    let mut fill = |byte| {
        for (offset, scalar) in layout(ty).ok()? {
            let size = super::access::bits_of(scalar).ok()?.div_ceil(8) as usize;
            bytes.get_mut(offset as usize..offset as usize + size)?.fill(byte);
        }
        Some(())
    };
    match (constant, ty) {
        (Constant::Zero, _) => fill(Byte::Known(0)),
        (Constant::Undef, _) => fill(Byte::Blank),
        (Constant::Poison, _) => fill(Byte::Poison),
        (Constant::Bits(bits), _) => {
            let own = bytes.get_mut(..super::access::bits_of(ty).ok()?.div_ceil(8) as usize)?;
            let digits = bits.to_le_bytes();
            for (position, byte) in own.iter_mut().enumerate() {
                *byte = Byte::Known(digits.get(position).copied().unwrap_or(0));
            }
            if big_endian {
                own.reverse();
            }
            Some(())
        }
        (Constant::Aggregate(members), _) => members.iter().zip(0..).try_for_each(|(member, position)| {
            let (offset, ty) = super::access::member(ty, position).ok()?;
            flatten(member, ty, bytes.get_mut(offset as usize..)?, big_endian)
        }),
        _ => None,
    }
}

fn table(global: &Global, big_endian: bool) -> Option<Rc<[Byte]>> {
    let size = global.size.filter(|&size| global.constant && size <= MAX_TABLE)?;
    let initializer = global.initializer.as_ref()?;
    let padding = if *initializer == Constant::Zero { Byte::Known(0) } else { Byte::Blank };
    let mut bytes = vec![padding; size as usize];
    flatten(initializer, &global.ty, &mut bytes, big_endian)?;
    Some(bytes.into())
}

/// What an object needs of its address.
#[derive(Clone, Copy)]
pub struct Room {
    /// Of the address, in bits.
    pub width: u32,
    pub size: u64,
    pub align: u64,
    /// Only address space zero keeps null free.
    pub may_be_null: bool,
}

impl Room {
    /// Refuses an object that is too large for the signed offsets of a type of pointer.
    fn new(pointer: &Type, size: u64, align: u64) -> Result<Self> {
        let width = address_bits(pointer)?;
        if (u128::from(size) + u128::from(align)).checked_shr(width - 1).is_some_and(|high| high != 0) {
            return refuse("an object that fills half of the address space");
        }
        Ok(Self { width, size, align, may_be_null: !matches!(pointer, Type::Pointer { space: 0, .. }) })
    }
}

impl<'t> Encoder<'t> {
    /// The address of a global variable or of a function.
    pub fn global(&mut self, name: &str, ty: &Type) -> Result<Lane<'t>> {
        let (global, function) = (self.unit.globals.get(name), self.unit.functions.get(name));
        let weak =
            function.into_iter().flat_map(|function| &function.other).filter(|part| *part == "extern_weak");
        if let Some(part) = global.into_iter().flat_map(|global| &global.other).chain(weak).next() {
            return refuse(part);
        }
        let position = self.world.outside.global(name);
        if position >= MAX_OBJECTS {
            return refuse(format!("more than {MAX_OBJECTS} globals"));
        }
        let is_mutable = global.is_some_and(|global| !global.constant);
        let number = if is_mutable { GLOBALS } else { CONSTANTS } + position as u16;
        let (size, align) = global.map_or((0, 1), |global| (global.size.unwrap_or(0), global.align));
        let room = Room::new(ty, size, align)?;
        let address = self.world.outside.shared_address(number, room);
        if self.history().objects.get(&number).is_none_or(|object| object.address != address) {
            let storage = if is_mutable { Storage::Global } else { Storage::Constant };
            let object = Object {
                is_open: global.is_none_or(|global| global.initializer.is_none()),
                bytes: global.and_then(|global| table(global, self.unit.target.big_endian)),
                ..Object::new(format!("@{name}"), storage, address, room)
            };
            if global.is_some_and(|global| global.constant && global.initializer.is_some())
                && object.bytes.is_none()
            {
                self.doubt_always(
                    Scope::Everything,
                    Reason::Memory,
                    format!("the contents of @{name} are not modelled"),
                );
            }
            if is_mutable && global.is_some_and(|global| global.local) {
                self.doubt_always(
                    Scope::Memory,
                    Reason::Ipo,
                    format!("the module may show that no call touches @{name}"),
                );
            }
            self.history().objects.insert(number, object);
        }
        Ok(Lane::new(Pointer::into_block(number, address).term()))
    }

    /// A pointer parameter of the checked function. Its attributes in the source say which block it has.
    pub fn pointer_parameter(&mut self, position: usize, lane: Lane<'t>) -> Result<Lane<'t>> {
        let Some(origin) = u8::try_from(position + 1).ok() else {
            return refuse("pointers after the 255th parameter");
        };
        let attributes = self.world.promised.get(position).map_or(&[][..], Vec::as_slice);
        let (mut pointer, mut lane, number) = (Pointer::of(lane.value), lane, FRESH + position as u16);
        if let Some(&AttributeValue::TypeSize(size)) = find(attributes, "byval") {
            let align =
                if let Some(&AttributeValue::Number(align)) = find(attributes, "align") { align } else { 1 };
            let parameter = &self.unit.function.parameters[position];
            let room = Room::new(&parameter.ty, size, align)?;
            let address = self.world.outside.shared_address(number, room);
            self.history()
                .objects
                .insert(number, Object::new(parameter.name.clone(), Storage::Copy, address, room));
            (pointer, lane) = (Pointer::into_block(number, address), Lane::new(lane.value));
        } else if find(attributes, "noalias").is_some() {
            pointer = Pointer::into_block(number, pointer.address);
        }
        Ok(Lane { value: Pointer { origin: pointer.origin.int(origin), ..pointer }.term(), ..lane })
    }

    pub fn alloca(&mut self, operation: &Operation, count: Lane<'t>, ty: &Type) -> Result<Lane<'t>> {
        let &Operation::Alloca { size: Some(size), align, .. } = operation else {
            return refuse("alloca of a scalable vector");
        };
        let count = count.value.small_value().filter(|_| count.poison.is_false());
        let Some(size) = count.and_then(|count| u64::try_from(count).ok()?.checked_mul(size)) else {
            return refuse("alloca of a variable size");
        };
        let (order, room) = (self.history().allocas, Room::new(ty, size, align)?);
        if order >= MAX_OBJECTS {
            return refuse(format!("more than {MAX_OBJECTS} allocas"));
        }
        self.history().allocas += 1;
        let outside = &self.world.outside;
        let (number, address) = match self.history().shared.iter().position(|&shared| shared == order) {
            Some(rank) => {
                let number = SHARED_ALLOCAS + rank as u16;
                (number, outside.shared_address(number, room))
            }
            None => (order as u16 + 1, outside.new_address(order as u16 + 1, room)),
        };
        let object = Object::new(self.site.0.to_owned(), Storage::Stack(order), address, room);
        self.history().objects.insert(number, object);
        let pointer = Pointer::into_block(number, address);
        if self.has_start_marker(operation) {
            self.change(self.terms.boolean(true), Change::Lifetime { block: pointer.block, starts: false });
        }
        Ok(Lane::new(pointer.term()))
    }

    /// An alloca that `llvm.lifetime.start` names is dead until then.
    fn has_start_marker(&self, alloca: &Operation) -> bool {
        let names_it = |operand: &ir::Operand| matches!(operand.value, ir::Value::Instruction(id) if std::ptr::eq(&self.function.instruction(id).operation, alloca));
        self.function.instructions.iter().any(|instruction| match &instruction.operation {
            Operation::Call(call) => {
                matches!(&call.callee, Callee::Intrinsic { base, .. } if base == "lifetime.start")
                    && call.arguments.iter().any(names_it)
            }
            _ => false,
        })
    }

    /// Runs an inlined call. Its allocas die when it returns.
    pub fn with_own_stack<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let first = self.history().allocas;
        let result = work(self);
        let is_own = |object: &Object<'t>| matches!(object.storage, Storage::Stack(order) if order >= first);
        let objects = self.history().objects.iter().filter(|(_, object)| is_own(object));
        let own: Vec<_> =
            objects.map(|(&number, object)| Pointer::into_block(number, object.address)).collect();
        for pointer in own {
            self.change(self.terms.boolean(true), Change::Lifetime { block: pointer.block, starts: false });
        }
        result
    }
}
