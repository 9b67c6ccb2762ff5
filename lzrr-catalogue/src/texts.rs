//! Families of texts and classes of words, as a catalogue holds them.

use std::fmt;
use std::io::Write;
use std::ops::Deref;
use std::sync::Arc;

use lzrr_core::{Control, Error, Result};

use crate::text::AnyText;

/// A text for each order. A closure is one.
///
/// ```
/// use lzrr_catalogue::{AnyText, Catalogue};
/// use lzrr_core::{Control, Listing};
///
/// let power = |k: u64, _: &Control| Ok(AnyText::from(&*"ab".repeat(k as usize)));
/// let catalogue = Catalogue::new().family(Listing::new("power", "(ab)^k", move || power));
/// assert_eq!(catalogue.get_family("power")?.member(3, &Control::new())?.len(), 6);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
pub trait TextFamily: Send + Sync {
    /// The member of `order`, which must be the same each time.
    ///
    /// # Errors
    ///
    /// If there is no such member, or it cannot be made.
    fn member(&self, order: u64, control: &Control) -> Result<AnyText>;

    /// The length of that member, if it is known without making it. By default it is not.
    ///
    /// # Errors
    ///
    /// If there is no such member.
    fn member_len(&self, _order: u64) -> Result<Option<u64>> {
        Ok(None)
    }

    /// Writes that member's bytes. By default it is first made in memory.
    ///
    /// # Errors
    ///
    /// If the member cannot be made or is not one of bytes; or the writer's error, inside
    /// [`Error::Other`].
    fn write_member(&self, order: u64, output: &mut dyn Write, control: &Control) -> Result<()> {
        let text = self.member(order, control)?;
        let bytes = text.as_bytes().ok_or_else(|| Error::other("its members are not bytes"))?;
        output.write_all(bytes).map_err(Error::other)
    }
}

/// A family of a [`Catalogue`](crate::Catalogue) with its options set, or a morphism. `Display` gives
/// its label, such as `mutated-copies(seed=7)`.
#[derive(Clone)]
pub struct FamilyChoice {
    pub(crate) label: String,
    pub(crate) family: Arc<dyn TextFamily>,
}

impl Deref for FamilyChoice {
    type Target = dyn TextFamily;

    fn deref(&self) -> &Self::Target {
        &*self.family
    }
}

impl fmt::Display for FamilyChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.label)
    }
}

impl fmt::Debug for FamilyChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FamilyChoice").field(&self.label).finish()
    }
}

impl<F: Fn(u64, &Control) -> Result<AnyText> + Send + Sync> TextFamily for F {
    fn member(&self, order: u64, control: &Control) -> Result<AnyText> {
        self(order, control)
    }
}

/// A set of words over `a`, `b`, `c`, …, such as the square-free ones. A closure that tests a word is
/// one.
///
/// Words are built letter by letter, so a class that refuses prefixes is generated, not filtered.
pub trait WordClass: Send + Sync {
    /// Whether a word of the class may start with `prefix`, given that each shorter prefix of it was
    /// allowed. By default all are.
    ///
    /// # Errors
    ///
    /// Any error of its own, which ends the search.
    fn allows_prefix(&self, _prefix: &[u8]) -> Result<bool> {
        Ok(true)
    }

    /// Whether `word` is in the class, given that all its prefixes, and it itself, were allowed.
    ///
    /// # Errors
    ///
    /// Any error of its own, which ends the search.
    fn contains(&self, word: &[u8]) -> Result<bool>;
}

impl<F: Fn(&[u8]) -> bool + Send + Sync> WordClass for F {
    fn contains(&self, word: &[u8]) -> Result<bool> {
        Ok(self(word))
    }
}
