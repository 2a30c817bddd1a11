//! How types lie in memory (LangRef, "Data Layout" and "Vector Type").

use crate::ir::Type;
use crate::semantics::{Result, leaves, refuse, sort_of};

pub fn address_bits(ty: &Type) -> Result<u32> {
    match *ty.scalar() {
        Type::Pointer { bits, .. } if bits.is_multiple_of(8) => Ok(bits),
        _ => refuse(ty),
    }
}

/// The width of a scalar in memory, without padding.
pub fn bits_of(ty: &Type) -> Result<u32> {
    match *ty {
        Type::Float(kind) => Ok(kind.bits()),
        Type::Pointer { .. } => address_bits(ty),
        _ => Ok(sort_of(ty)?.width()),
    }
}

/// The offset and the type of a member of an aggregate or a vector.
pub fn member(ty: &Type, position: u64) -> Result<(u64, &Type)> {
    match ty {
        Type::Struct { fields, .. } => Ok((fields[position as usize].offset, &fields[position as usize].ty)),
        Type::Array { stride, element, .. } => Ok((position * stride, element)),
        Type::Vector { scalable: false, element, .. } if bits_of(element)?.is_multiple_of(8) => {
            Ok((position * u64::from(bits_of(element)? / 8), element))
        }
        _ => refuse(format!("{ty} in memory")),
    }
}

/// The scalars of a type, each with its offset.
pub fn layout(ty: &Type) -> Result<Vec<(u64, &Type)>> {
    leaves(ty)?;
    let count = match ty {
        Type::Struct { fields, .. } => fields.len() as u64,
        Type::Array { element, .. } if leaves(element)?.is_empty() => 0,
        Type::Array { len, .. } => *len,
        Type::Vector { len, .. } => u64::from(*len),
        scalar => return Ok(vec![(0, scalar)]),
    };
    let mut scalars = Vec::new();
    for position in 0..count {
        let (start, member) = member(ty, position)?;
        scalars.extend(layout(member)?.into_iter().map(|(offset, scalar)| (start + offset, scalar)));
    }
    Ok(scalars)
}

/// How many bytes an access of a type touches.
pub fn size_of(ty: &Type) -> Result<u64> {
    match ty {
        Type::Struct { size, .. } => Ok(*size),
        Type::Array { len, stride, .. } => Ok(len * stride),
        Type::Vector { len, element, .. } => Ok((u64::from(*len) * u64::from(bits_of(element)?)).div_ceil(8)),
        scalar => Ok(bits_of(scalar)?.div_ceil(8).into()),
    }
}

/// The integer as which a vector is stored, if its lanes are not whole bytes.
pub fn packed(ty: &Type) -> Option<Type> {
    let Type::Vector { len, scalable: false, element } = ty else { return None };
    bits_of(element).ok().filter(|bits| !bits.is_multiple_of(8)).map(|bits| Type::Int(bits * len))
}

/// The bytes that each scalar of a type is read from.
pub fn lanes_in_memory(ty: &Type) -> Result<Vec<std::ops::Range<u64>>> {
    if packed(ty).is_some() {
        return Ok(vec![0..size_of(ty)?; leaves(ty)?.len()]);
    }
    layout(ty)?.into_iter().map(|(offset, scalar)| Ok(offset..offset + size_of(scalar)?)).collect()
}
