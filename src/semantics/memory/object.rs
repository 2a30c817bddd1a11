//! An object that a side knows by name, and the bytes of a constant.

use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::layout::{address_bits, bits_of, layout, member};
use super::pointer::{Pointer, difference};
use crate::ir::{Constant, GepStep, Global, IntFlags, Operation, Type, Value};
use crate::semantics::{Result, refuse};
use crate::term::Term;

/// A larger constant is read as if its contents were unknown.
const MAX_TABLE: u64 = 1 << 14;
/// So is one with pointers in more entries than this, since an access may have to choose between them all.
const MAX_POINTER_ENTRIES: u64 = 32;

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
    /// A byte of one of the object's pointers.
    OfPointer {
        position: u8,
        offset: u8,
    },
    Blank,
    Poison,
}

#[derive(Clone)]
pub struct Object<'t> {
    pub name: String,
    pub storage: Storage,
    pub address: Term<'t>,
    pub size: u64,
    /// The size of an alloca that is known only at run time. `size` is then zero.
    pub variable_size: Option<Term<'t>>,
    /// Its definition is elsewhere, and may be larger than `size`.
    pub is_open: bool,
    pub align: u64,
    pub may_be_null: bool,
    /// What a constant holds, if that is known.
    pub bytes: Option<Rc<[Byte]>>,
    pub pointers: Vec<Pointer<'t>>,
    /// How far the target's copy of a `byval` parameter lies beyond the source's, if it may.
    pub skew: Option<Term<'t>>,
}

impl<'t> Object<'t> {
    pub fn new(name: String, storage: Storage, address: Term<'t>, needs: ObjectLayout) -> Self {
        let ObjectLayout { size, align, may_be_null, .. } = needs;
        Self {
            name,
            storage,
            address,
            size,
            variable_size: None,
            is_open: false,
            align,
            may_be_null,
            bytes: None,
            pointers: Vec::new(),
            skew: None,
        }
    }

    /// How far into it a pointer is, if the two are in address spaces of one width.
    pub fn offset_of(&self, pointer: Pointer<'t>) -> Option<Term<'t>> {
        (pointer.address.width() == self.address.width()).then(|| difference(pointer.address, self.address))
    }
}

/// A pointer in an initializer.
pub struct Symbol<'u> {
    pub name: &'u str,
    pub offset: IBig,
    pub ty: &'u Type,
    /// It is poison unless the offset is within the global.
    pub is_checked: bool,
}

impl<'u> Symbol<'u> {
    fn of(constant: &'u Constant, ty: &'u Type) -> Option<Self> {
        let gep = match constant {
            Constant::Global(name) => return Some(Self { name, offset: IBig::ZERO, ty, is_checked: false }),
            Constant::Expression(operation) if let Operation::Gep(gep) = &**operation => gep,
            _ => return None,
        };
        let Value::Constant(Constant::Global(name)) = &gep.base.value else { return None };
        let step = |step: &GepStep| match step {
            GepStep::Offset(offset) => Some(IBig::from(*offset)),
            GepStep::Index { index, stride, scalable } => match (&index.value, &index.ty) {
                (Value::Constant(Constant::Zero), _) => Some(IBig::ZERO),
                (Value::Constant(Constant::Bits(bits)), &Type::Int(width))
                    if !scalable && bits.bit_len() < width as usize =>
                {
                    Some(IBig::from(bits.clone()) * stride)
                }
                _ => None,
            },
        };
        let offset = gep.steps.iter().map(step).sum::<Option<IBig>>()?;
        let is_plain = matches!(*ty, Type::Pointer { bits, index_bits, .. } if bits == index_bits);
        is_plain.then_some(Self { name, offset, ty, is_checked: gep.flags != IntFlags::default() })
    }
}

/// Writes the bytes of a constant, and lists its pointers. `None` if it has a part that is neither a number nor a
/// place in a global.
fn flatten<'u>(
    constant: &'u Constant,
    ty: &'u Type,
    bytes: &mut [Byte],
    symbols: &mut Vec<Symbol<'u>>,
    big_endian: bool,
) -> Option<()> {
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
            flatten(part, ty, bytes.get_mut(offset as usize..)?, symbols, big_endian)
        }),
        (_, Type::Pointer { .. }) => {
            let position = u8::try_from(symbols.len()).ok()?;
            symbols.push(Symbol::of(constant, ty)?);
            for (byte, offset) in
                bytes.get_mut(..address_bits(ty).ok()? as usize / 8)?.iter_mut().zip(0..=u8::MAX)
            {
                *byte = Byte::OfPointer { position, offset };
            }
            Some(())
        }
        _ => None,
    }
}

pub fn constant_bytes(global: &Global, big_endian: bool) -> Option<(Rc<[Byte]>, Vec<Symbol<'_>>)> {
    let size = global.size.filter(|&size| global.constant && size <= MAX_TABLE)?;
    let initializer = global.initializer.as_ref()?;
    let padding = if *initializer == Constant::Zero { Byte::Known(0) } else { Byte::Blank };
    let mut bytes = vec![padding; size as usize];
    let mut symbols = Vec::new();
    flatten(initializer, &global.ty, &mut bytes, &mut symbols, big_endian)?;
    let has_few_entries = size / global.align.clamp(1, 8) <= MAX_POINTER_ENTRIES;
    (symbols.is_empty() || has_few_entries).then(|| (bytes.into(), symbols))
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
