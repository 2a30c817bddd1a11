//! Types, with the data layout's answers built in.

use std::fmt;
use std::sync::Arc;

/// LLVM's floating-point types, but for `ppc_fp128`, which is [`Type::Other`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum FloatKind {
    Half,
    BFloat,
    Float,
    Double,
    X86Fp80,
    Fp128,
}

impl FloatKind {
    pub const ALL: [Self; 6] =
        [Self::Half, Self::BFloat, Self::Float, Self::Double, Self::X86Fp80, Self::Fp128];

    pub fn name(self) -> &'static str {
        match self {
            Self::Half => "half",
            Self::BFloat => "bfloat",
            Self::Float => "float",
            Self::Double => "double",
            Self::X86Fp80 => "x86_fp80",
            Self::Fp128 => "fp128",
        }
    }

    /// The width of the integer that a `bitcast` gives.
    pub fn bits(self) -> u32 {
        match self {
            Self::Half | Self::BFloat => 16,
            Self::Float => 32,
            Self::Double => 64,
            Self::X86Fp80 => 80,
            Self::Fp128 => 128,
        }
    }

    /// LLVM 22's exact hexadecimal literal for these bits.
    pub fn literal(self, bits: u128) -> String {
        match self {
            Self::Half => format!("0xH{bits:04X}"),
            Self::BFloat => format!("0xR{bits:04X}"),
            Self::Float => format!("0x{:016X}", float_in_double_layout(bits as u32)),
            Self::Double => format!("0x{bits:016X}"),
            Self::X86Fp80 => format!("0xK{bits:020X}"),
            Self::Fp128 => format!("0xL{:016X}{:016X}", bits as u64, (bits >> 64) as u64),
        }
    }
}

/// A hardware cast would quiet a signaling NaN, so NaNs are widened by shifting.
fn float_in_double_layout(bits: u32) -> u64 {
    let value = f32::from_bits(bits);
    if value.is_nan() {
        u64::from(bits >> 31) << 63 | 0x7FF << 52 | u64::from(bits & 0x7F_FFFF) << 29
    } else {
        f64::from(value).to_bits()
    }
}

/// A member of a struct, `offset` bytes from its start.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub ty: Type,
    pub offset: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Void,
    Int(u32),
    Float(FloatKind),
    /// `bits` is the pointer's size, and `index_bits` the width of `getelementptr` arithmetic.
    Pointer {
        space: u32,
        bits: u32,
        index_bits: u32,
    },
    /// A scalable vector has `len` times vscale lanes.
    Vector {
        len: u32,
        scalable: bool,
        element: Arc<Type>,
    },
    /// Elements lie `stride` bytes apart.
    Array {
        len: u64,
        stride: u64,
        element: Arc<Type>,
    },
    /// `size` is in bytes, with tail padding.
    Struct {
        fields: Arc<[Field]>,
        size: u64,
    },
    /// Any other type, as LLVM prints it.
    Other(Arc<str>),
}

impl Type {
    pub const BOOL: Self = Self::Int(1);

    /// The element type of a vector, or else the type itself.
    pub fn scalar(&self) -> &Type {
        match self {
            Self::Vector { element, .. } => element,
            other => other,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void => f.write_str("void"),
            Self::Int(bits) => write!(f, "i{bits}"),
            Self::Float(kind) => f.write_str(kind.name()),
            Self::Pointer { space: 0, .. } => f.write_str("ptr"),
            Self::Pointer { space, .. } => write!(f, "ptr addrspace({space})"),
            Self::Vector { len, scalable: false, element } => write!(f, "<{len} x {element}>"),
            Self::Vector { len, scalable: true, element } => write!(f, "<vscale x {len} x {element}>"),
            Self::Array { len, element, .. } => write!(f, "[{len} x {element}]"),
            Self::Struct { fields, .. } => {
                let fields: Vec<String> = fields.iter().map(|field| field.ty.to_string()).collect();
                write!(f, "{{ {} }}", fields.join(", "))
            }
            Self::Other(name) => f.write_str(name),
        }
    }
}
