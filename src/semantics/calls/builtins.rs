//! Recognises the functions of the C library, apart from libm's and the allocators, that have a model.

use super::site::Site;
use crate::ir::effects::{ARGUMENTS, READS, WRITES};
use crate::ir::{Attribute, AttributeKind, AttributeList, AttributeValue, Call, Role, Type, Unit};
use crate::semantics::memory::Capture;
use crate::semantics::ops::has_c_library;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Builtin {
    #[strum(serialize = "abs", serialize = "labs", serialize = "llabs")]
    Abs,
    #[strum(serialize = "ffs", serialize = "ffsl", serialize = "ffsll")]
    Ffs,
    #[strum(serialize = "fls", serialize = "flsl", serialize = "flsll")]
    Fls,
    IsAscii,
    IsDigit,
    ToAscii,
    MemCpy,
    MemPCpy,
    MemMove,
    MemSet,
    BCopy,
    BZero,
    MemCmp,
    BCmp,
    StrLen,
    StrNLen,
}

/// A type in a prototype.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Void,
    Int,
    /// `int`, `long` or `long long`.
    Integer,
    Size,
    /// A pointer to what is only read.
    From,
    /// A pointer to what is only written. It is the only one that can be returned.
    To,
}

impl Builtin {
    /// The result, and then the parameters.
    fn prototype(self) -> &'static [Slot] {
        use Slot::{From, Int, Integer, Size, To, Void};
        match self {
            Self::Abs => &[Integer, Integer],
            Self::Ffs | Self::Fls => &[Int, Integer],
            Self::IsAscii | Self::IsDigit | Self::ToAscii => &[Int, Int],
            Self::MemCpy | Self::MemPCpy | Self::MemMove => &[To, To, From, Size],
            Self::MemSet => &[To, To, Int, Size],
            Self::BCopy => &[Void, From, To, Size],
            Self::BZero => &[Void, To, Size],
            Self::MemCmp | Self::BCmp => &[Int, From, From, Size],
            Self::StrLen => &[Size, From],
            Self::StrNLen => &[Size, From, Size],
        }
    }

    /// Elsewhere the name is free for a program's own use.
    fn exists_on(self, triple: &str) -> bool {
        has_c_library(triple)
            && match self {
                Self::Fls => triple.contains("freebsd"),
                Self::Ffs | Self::MemPCpy | Self::BCopy | Self::BZero | Self::BCmp => {
                    !triple.contains("windows")
                }
                _ => true,
            }
    }

    fn fits(self, call: &Call, result: &Type) -> bool {
        let types: Vec<_> = [result].into_iter().chain(call.arguments.iter().map(|own| &own.ty)).collect();
        let size = types.iter().find_map(|ty| match **ty {
            Type::Pointer { index_bits, .. } => Some(Type::Int(index_bits)),
            _ => None,
        });
        let fits = |(slot, ty): (&Slot, &&Type)| match slot {
            Slot::Void => **ty == Type::Void,
            Slot::Int => **ty == Type::Int(32),
            Slot::Integer => matches!(ty, Type::Int(32 | 64)),
            Slot::Size => Some(*ty) == size.as_ref(),
            Slot::From | Slot::To => matches!(ty, Type::Pointer { space: 0, .. }),
        };
        call.variadic_after.is_none()
            && types.len() == self.prototype().len()
            && self.prototype().iter().zip(&types).all(fits)
            && (self != Self::Abs || types[0] == types[1])
    }

    /// Whether every call of the function keeps a function attribute, or the attribute has a model of its own.
    fn keeps(self, attribute: &Attribute) -> bool {
        let uses =
            |slot, effects: u64| if self.prototype().contains(&slot) { effects & ARGUMENTS } else { 0 };
        let effects = uses(Slot::From, READS) | uses(Slot::To, WRITES);
        match attribute.kind() {
            AttributeKind::Memory => std::slice::from_ref(attribute).memory_effects() & effects == effects,
            AttributeKind::Speculatable => effects == 0,
            _ => attribute.is(Role::HINT | Role::MODE | Role::ABOUT_CALLEES),
        }
    }

    /// The same for an attribute of a parameter.
    fn keeps_of(self, slot: Slot, attribute: &Attribute) -> bool {
        let is_returned = slot == Slot::To && self.prototype()[0] == Slot::To;
        match (attribute.kind(), &attribute.value) {
            (AttributeKind::Captures, &AttributeValue::Number(allowed)) => {
                !is_returned || allowed & Capture::RETURNED.0 == Capture::RETURNED.0
            }
            (AttributeKind::ReadOnly, _) => slot == Slot::From,
            (AttributeKind::WriteOnly, _) => slot == Slot::To,
            (AttributeKind::NoAlias, _) => !matches!(self, Self::MemMove | Self::BCopy),
            (AttributeKind::NoFree | AttributeKind::Returned, _) => true,
            _ => is_about_the_value(attribute),
        }
    }

    /// The function that a call means, given that LLVM takes the callee for one of the library. A call that promises
    /// more than that function does stays one of an unknown function.
    pub fn of(unit: &Unit, site: &Site<'_>, result: &Type) -> Option<Self> {
        let builtin: Self = site.name.parse().ok()?;
        let keeps_promises = || {
            site.attributes.iter().all(|set| {
                let mut parameters = builtin.prototype()[1..].iter().zip(&set.parameters);
                set.function.iter().all(|attribute| builtin.keeps(attribute))
                    && set.result.iter().all(is_about_the_value)
                    && parameters.all(|(&slot, list)| list.iter().all(|own| builtin.keeps_of(slot, own)))
            })
        };
        let is_declared = unit.functions.get(site.name)?.blocks.is_empty();
        (is_declared
            && builtin.exists_on(&unit.target.triple)
            && builtin.fits(site.call, result)
            && keeps_promises())
        .then_some(builtin)
    }
}

fn is_about_the_value(attribute: &Attribute) -> bool {
    attribute.is(Role::LIMITS_VALUES) || attribute.kind() == AttributeKind::SignExt
}
