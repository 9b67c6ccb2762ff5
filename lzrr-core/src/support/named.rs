//! Enums whose variants have command-line names.

/// Declares a non-exhaustive enum with `ALL`, `name`, `Display`, `FromStr` and `OptionValue`, one
/// line a variant. Shared by the lzrr crates; not part of their API.
#[doc(hidden)]
#[macro_export]
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        pub enum $type:ident($kind:literal) {
            $($(#[$variant_meta:meta])* $variant:ident = $name:literal,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$variant_meta])* $variant,)*
        }

        impl $type {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name on the command line, which `FromStr` reads.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl ::std::fmt::Display for $type {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl ::std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err($crate::Error::unknown_name($kind, name, [$($name),*])),
                }
            }
        }

        impl $crate::listing::OptionValue for $type {
            fn kind() -> $crate::listing::OptionKind {
                $crate::listing::OptionKind::Choice(vec![$($name.into()),*])
            }

            fn read(written: &str) -> Option<Self> {
                written.to_ascii_lowercase().parse().ok()
            }
        }
    };
}
