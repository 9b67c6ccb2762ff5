//! The types that an option can have.

use std::fmt;

/// One option of a parser or a measure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OptionSpec {
    /// As in `threshold=5`.
    pub name: String,
    /// One line, with the default.
    pub description: String,
    /// What values it takes.
    pub kind: OptionKind,
}

/// What values an option takes. `Display` says so in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OptionKind {
    /// A whole number, from 0.
    Count,
    /// A whole number of either sign.
    Integer,
    /// A finite number.
    Real,
    /// `true` or `false`.
    Flag,
    /// Any text.
    Text,
    /// Whole numbers, as in `[0, 4, 7]`.
    Counts,
    /// One of these names.
    Choice(Vec<String>),
}

impl OptionKind {
    /// One word for it, such as `count`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::Integer => "integer",
            Self::Real => "real",
            Self::Flag => "flag",
            Self::Text => "text",
            Self::Counts => "counts",
            Self::Choice(_) => "choice",
        }
    }
}

impl fmt::Display for OptionKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count => f.write_str("a whole number, 0 or more"),
            Self::Integer => f.write_str("a whole number"),
            Self::Real => f.write_str("a number"),
            Self::Flag => f.write_str("true or false"),
            Self::Text => f.write_str("a text"),
            Self::Counts => f.write_str("a list of whole numbers, such as [0, 4, 7]"),
            Self::Choice(names) => write!(f, "one of {}", names.join(", ")),
        }
    }
}

/// A type that an option can have. Implement it for an enum of your own as a
/// [`Choice`](OptionKind::Choice).
pub trait OptionValue: Sized {
    /// What values it takes.
    fn kind() -> OptionKind;

    /// The value that `written` stands for, if any.
    fn read(written: &str) -> Option<Self>;
}

macro_rules! read_by_from_str {
    ($($type:ty => $kind:ident),*) => {$(
        impl OptionValue for $type {
            fn kind() -> OptionKind {
                OptionKind::$kind
            }

            fn read(written: &str) -> Option<Self> {
                written.parse().ok()
            }
        }
    )*};
}

read_by_from_str!(usize => Count, u32 => Count, u64 => Count, i64 => Integer, String => Text);

impl OptionValue for f64 {
    fn kind() -> OptionKind {
        OptionKind::Real
    }

    fn read(written: &str) -> Option<Self> {
        written.parse().ok().filter(|number: &f64| number.is_finite())
    }
}

impl OptionValue for bool {
    fn kind() -> OptionKind {
        OptionKind::Flag
    }

    fn read(written: &str) -> Option<Self> {
        written.to_ascii_lowercase().parse().ok()
    }
}

impl OptionValue for Vec<usize> {
    fn kind() -> OptionKind {
        OptionKind::Counts
    }

    fn read(written: &str) -> Option<Self> {
        let inside = written.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let items = inside.unwrap_or(written).split([',', ' ']);
        items.filter(|item| !item.is_empty()).map(usize::read).collect()
    }
}
