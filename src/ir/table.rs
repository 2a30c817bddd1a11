//! Declares an enum of names that LLVM has, each with its spelling and its entry.

/// A row gives an entry to some names. A family is every name that has a prefix and then spells its payload. A table
/// whose last family is `Other(String) ""` takes any name.
macro_rules! table {
    (
        $(#[$doc:meta])* $table:ident: $entry:ty;
        $([$value:expr] $($variant:ident $name:literal),+;)*
        $(=> $($(#[$about:meta])* $family:ident($payload:tt: $ty:ty) $prefix:literal [$shared:expr];)+)?
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum $table {
            $($($variant,)+)*
            $($($(#[$about])* $family($ty),)+)?
        }

        impl $table {
            fn entry(&self) -> $entry {
                match self {
                    $($(Self::$variant)|+ => $value,)*
                    $($(Self::$family($payload) => $shared,)+)?
                }
            }
        }

        impl std::str::FromStr for $table {
            type Err = ();

            fn from_str(name: &str) -> Result<Self, ()> {
                match name {
                    $($($name => Ok(Self::$variant),)+)*
                    _ => None
                        $($(.or_else(|| name.strip_prefix($prefix)?.parse().ok().map(Self::$family)))+)?
                        .ok_or(()),
                }
            }
        }

        impl std::fmt::Display for $table {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self {
                    $($(Self::$variant => f.write_str($name),)+)*
                    $($(Self::$family(payload) => write!(f, "{}{payload}", $prefix),)+)?
                }
            }
        }
    };
}

pub(super) use table;
