//! An object that a side knows by name, and the bytes of a constant.

use std::rc::Rc;

use super::layout::{address_bits, bits_of, layout, member};
use super::pointer::{Pointer, difference};
use crate::ir::{Constant, Global, Type};
use crate::semantics::{Result, refuse};
use crate::term::Term;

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
    pub fn new(name: String, storage: Storage, address: Term<'t>, needs: ObjectLayout) -> Self {
        let ObjectLayout { size, align, may_be_null, .. } = needs;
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
            let size = bits_of(scalar).ok()?.div_ceil(8) as usize;
            bytes.get_mut(offset as usize..offset as usize + size)?.fill(byte);
        }
        Some(())
    };
    match (constant, ty) {
        (Constant::Zero, _) => fill(Byte::Known(0)),
        (Constant::Undef, _) => fill(Byte::Blank),
        (Constant::Poison, _) => fill(Byte::Poison),
        (Constant::Bits(bits), _) => {
            let own = bytes.get_mut(..bits_of(ty).ok()?.div_ceil(8) as usize)?;
            let digits = bits.to_le_bytes();
            for (position, byte) in own.iter_mut().enumerate() {
                *byte = Byte::Known(digits.get(position).copied().unwrap_or(0));
            }
            if big_endian {
                own.reverse();
            }
            Some(())
        }
        (Constant::Aggregate(members), _) => members.iter().zip(0..).try_for_each(|(part, position)| {
            let (offset, ty) = member(ty, position).ok()?;
            flatten(part, ty, bytes.get_mut(offset as usize..)?, big_endian)
        }),
        _ => None,
    }
}

pub fn constant_bytes(global: &Global, big_endian: bool) -> Option<Rc<[Byte]>> {
    let size = global.size.filter(|&size| global.constant && size <= MAX_TABLE)?;
    let initializer = global.initializer.as_ref()?;
    let padding = if *initializer == Constant::Zero { Byte::Known(0) } else { Byte::Blank };
    let mut bytes = vec![padding; size as usize];
    flatten(initializer, &global.ty, &mut bytes, big_endian)?;
    Some(bytes.into())
}

/// What an object needs of its address.
#[derive(Clone, Copy)]
pub struct ObjectLayout {
    /// Of the address, in bits.
    pub width: u32,
    pub size: u64,
    pub align: u64,
    /// Only address space zero keeps null free.
    pub may_be_null: bool,
}

impl ObjectLayout {
    /// Refuses an object that is too large for the signed offsets of a type of pointer.
    pub fn new(pointer: &Type, size: u64, align: u64) -> Result<Self> {
        let width = address_bits(pointer)?;
        if (u128::from(size) + u128::from(align)).checked_shr(width - 1).is_some_and(|high| high != 0) {
            return refuse("an object that fills half of the address space");
        }
        Ok(Self { width, size, align, may_be_null: !matches!(pointer, Type::Pointer { space: 0, .. }) })
    }
}
