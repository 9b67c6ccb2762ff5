//! The words over an alphabet, or those of a class.

use std::fmt;
use std::sync::Arc;

use lzrr_catalogue::{Call, Catalogue, WordClass};
use lzrr_core::{Control, Error, Result};

use crate::claim::Symmetries;
use crate::show;

/// Words are made of `a` to `z`.
pub(crate) const LETTERS: usize = 26;

/// Non-empty words over `a`, `b`, `c`, …: by default all of them, over every alphabet.
#[derive(Clone, Debug, Default)]
pub struct Words {
    pub(crate) alphabet: Option<usize>,
    pub(crate) class: Option<Class>,
    pub(crate) max_len: Option<usize>,
}

#[derive(Clone)]
pub(crate) struct Class {
    pub label: String,
    pub symmetries: Symmetries,
    pub test: Arc<dyn WordClass>,
}

impl Words {
    /// All words.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only those over the first `letters` letters.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] unless `letters` is from 1 to 26.
    pub fn alphabet(self, letters: usize) -> Result<Self> {
        if !(1..=LETTERS).contains(&letters) {
            let message = format!("an alphabet has 1 to {LETTERS} letters, not {letters}");
            return Err(Error::wrong_call(message));
        }
        Ok(Self { alphabet: Some(letters), ..self })
    }

    /// Only those of a class of `catalogue`, such as `lyndon` or `square-free`.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for an unknown class or option.
    pub fn class(self, catalogue: &Catalogue, name: &str) -> Result<Self> {
        let (test, call) = (catalogue.get_word_class(name)?, name.parse::<Call>()?);
        let metadata = |catalogue| Catalogue::word_class_metadata(catalogue, &call.name);
        let (built_ins, metadata_here) =
            (Catalogue::new(), metadata(catalogue).expect("it was found"));
        let is_built_in = metadata(&built_ins).is_some_and(|it| std::ptr::eq(it, metadata_here));
        let class = Class {
            label: Call::new(&metadata_here.name).to_string()
                + &call.to_string()[call.name.len()..],
            symmetries: Symmetries::of(metadata_here, is_built_in),
            test,
        };
        Ok(Self { class: Some(class), ..self })
    }

    /// Only those of up to `len` letters.
    #[must_use]
    pub fn max_len(self, len: usize) -> Self {
        Self { max_len: Some(len), ..self }
    }
}

impl Class {
    /// Whether it has `word`; but false if `control` stops the test.
    pub fn contains(&self, word: &[u8], control: &Control) -> Result<bool> {
        for end in 1..=word.len() {
            if end % 256 == 0 && control.should_stop() || !self.test.allows_prefix(&word[..end])? {
                return Ok(false);
            }
        }
        self.test.contains(word)
    }
}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label)
    }
}

impl fmt::Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(class) = &self.class {
            write!(f, "{} ", class.label)?;
        }
        f.write_str("words")?;
        if let Some(letters) = self.alphabet {
            write!(f, " over {}", show::count(letters as u64, "letter"))?;
        }
        self.max_len.map_or(Ok(()), |len| write!(f, " up to length {len}"))
    }
}
