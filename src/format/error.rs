//! Why a file could not be read, and which setting would read it.

use std::io;

pub(crate) type Result<T> = std::result::Result<T, FormatError>;

/// Why a file could not be read or decoded. Lines count from 1 and phrases from 0.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// A binary file ends too soon, fails a checksum or contradicts itself.
    #[error("the {format} data is truncated or damaged: {cause}; copy or make it again")]
    #[non_exhaustive]
    Damaged {
        /// What it was read as, such as `lzrr` or `gzip`.
        format: &'static str,
        /// What is wrong.
        cause: String,
    },
    /// An `lzrr` file is of a later version than this release reads.
    #[error(
        "the file is in version {version} of the lzrr format, which needs a newer release, unless \
         the file is damaged"
    )]
    #[non_exhaustive]
    NewerVersion {
        /// The file's version.
        version: u8,
    },
    /// A line of a typed file is wrong.
    #[error("line {line}: {cause}")]
    #[non_exhaustive]
    Syntax {
        /// That line.
        line: usize,
        /// What is wrong.
        cause: String,
    },
    /// A file or a literal is not of the kind that it was read as.
    #[error("{cause}")]
    #[non_exhaustive]
    Unsuitable {
        /// What it is instead.
        cause: String,
    },
    /// The text is larger than the caller allowed.
    #[error("the text would take {size} bytes, and the limit is {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// The bytes that it would take.
        size: u128,
        /// The bytes allowed.
        limit: u64,
    },
    /// Another error, which a setting may avoid.
    #[error("{error}; pass {} {purpose}", wording(setting))]
    #[non_exhaustive]
    Hinted {
        /// What went wrong.
        error: Box<Self>,
        /// What to pass.
        setting: Setting,
        /// What for, as in "to read the values alone".
        purpose: &'static str,
        /// How the message spells the setting.
        wording: fn(&Setting) -> String,
    },
    /// The phrases are no valid parse, memory is lacking, or the work was cancelled.
    #[error(transparent)]
    Parse(#[from] lzrr_core::Error),
    /// The input failed.
    #[error(transparent)]
    Io(io::Error),
}

/// A way to read a file, which each front end spells in its own way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// Such as `fasta` or `from-format`.
    pub name: &'static str,
    /// The values to choose from; none for a switch.
    pub values: Vec<String>,
}

impl Setting {
    /// The command's spelling: `--fasta`, or `--symbols decimal or npy`.
    pub fn flag(&self) -> String {
        format!("--{} {}", self.name, self.values.join(" or ")).trim_end().to_owned()
    }
}

impl FormatError {
    pub(crate) fn syntax(line: usize, cause: impl ToString) -> Self {
        Self::Syntax { line, cause: cause.to_string() }
    }

    pub(crate) fn unsuitable(cause: impl ToString) -> Self {
        Self::Unsuitable { cause: cause.to_string() }
    }

    pub(crate) fn damaged(format: &'static str, cause: impl ToString) -> Self {
        Self::Damaged { format, cause: cause.to_string() }
    }

    /// Suggests the setting `name` with one of `values`.
    pub(crate) fn hint(
        self,
        name: &'static str,
        values: impl IntoIterator<Item: ToString>,
        purpose: &'static str,
    ) -> Self {
        let values = values.into_iter().map(|value| value.to_string()).collect();
        let setting = Setting { name, values };
        Self::Hinted { error: Box::new(self), setting, purpose, wording: Setting::flag }
    }

    /// Suggests a setting that takes no value.
    pub(crate) fn hint_switch(self, name: &'static str, purpose: &'static str) -> Self {
        self.hint(name, [""; 0], purpose)
    }

    /// Spells the settings that the message suggests with `wording`, in place of the command's flags.
    #[must_use]
    pub fn worded(self, wording: fn(&Setting) -> String) -> Self {
        let Self::Hinted { error, setting, purpose, .. } = self else { return self };
        Self::Hinted { error: Box::new(error.worded(wording)), setting, purpose, wording }
    }

    /// Blames a line of the file, unless the error is none of the file's.
    pub(crate) fn at_line(self, line: usize) -> Self {
        match self {
            Self::Unsuitable { cause } | Self::Syntax { cause, .. } => Self::Syntax { line, cause },
            Self::Hinted { error, setting, purpose, wording } => {
                Self::Hinted { error: Box::new(error.at_line(line)), setting, purpose, wording }
            }
            other => other,
        }
    }
}

/// Our adapters of `Read` pass their errors up inside an `io::Error`.
impl From<io::Error> for FormatError {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

/// The start of some input, quoted and escaped for a message.
pub(crate) fn excerpt(input: impl AsRef<[u8]>) -> String {
    let input = input.as_ref();
    let (shown, rest) = input.split_at(input.len().min(40));
    format!("{:?}{}", String::from_utf8_lossy(shown), if rest.is_empty() { "" } else { "..." })
}
