//! A shared, immutable text, in memory or mapped from a file.

use std::fmt;
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Seek;
use std::ops::Deref;
use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::Arc;

use crate::os::mapping::Mapping;
use crate::{Control, Error, Result, support};

/// A text that indexes can share. Cloning it copies no symbols.
///
/// A `Vec` is moved in; a slice, an array or a `str` (as its bytes) is copied once. A file that may
/// not fit in memory can be [mapped](Text::map_copy).
#[derive(Clone)]
pub struct Text<S = u8>(Symbols<S>);

#[derive(Clone)]
enum Symbols<S> {
    Owned(Arc<Vec<S>>),
    /// A function, unlike a trait object, keeps `Text` covariant and unwind-safe.
    Mapped(Arc<Mapping>, fn(&[u8]) -> &[S]),
    /// The owner's bytes never change, so no panic can leave them half made.
    Lent(Arc<Owner>, fn(&[u8]) -> &[S]),
}

type Owner = AssertUnwindSafe<Box<dyn AsRef<[u8]> + Send + Sync>>;

impl Text<u8> {
    /// The bytes that `owner` holds, without a copy. It must always give the same ones.
    pub fn from_owner(owner: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        Self(Symbols::Lent(Arc::new(AssertUnwindSafe(Box::new(owner))), |bytes| bytes))
    }

    /// The bytes of the file at `path`, for a text that does not fit in memory. The system reads
    /// them from the disk as they are wanted, and may drop them again.
    ///
    /// They are those of a private copy, so a later change to the file does no harm. The copy has no
    /// name, and goes when the text does. It lies in [`std::env::temp_dir`], or else in `/var/tmp`,
    /// or else beside the file: the first that has room and is not itself in memory.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, no disk has room for it, or `control` is cancelled.
    pub fn map_copy(path: impl AsRef<Path>, control: &Control) -> Result<Self> {
        Ok(Self(Symbols::Mapped(Arc::new(Mapping::copy_of(path.as_ref(), control)?), |it| it)))
    }
}

impl<S: bytemuck::Pod> Text<S> {
    /// The whole of `file` as native-endian symbols, mapped in place. That saves the time and the
    /// disk space of [`map_copy`](Text::map_copy). The file may be closed afterwards.
    ///
    /// `None` means "read it instead", and leaves `file` untouched. That is the answer for a pipe, an
    /// empty file, one that has been read from or is no whole number of symbols long, and a file
    /// system or platform that cannot map.
    ///
    /// # Safety
    ///
    /// Nothing may change or shorten the file while the text, or any clone of it, is alive. Rust
    /// assumes that a slice stays as it is, and no system enforces that for a file.
    ///
    /// ```
    /// use lzrr_core::{Control, Error, Text};
    ///
    /// let path = std::env::current_exe()?;
    /// // SAFETY: nothing writes to a program while it runs.
    /// let text: Text = match unsafe { Text::map_file(&std::fs::File::open(&path)?) } {
    ///     Some(text) => text,
    ///     None => std::fs::read(&path)?.into(),
    /// };
    /// let zeros = text.guard(&Control::new(), || {
    ///     Ok::<_, Error>(text.iter().take(4096).filter(|&&byte| byte == 0).count())
    /// })?;
    /// assert!(zeros > 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[allow(unsafe_code)]
    pub unsafe fn map_file(mut file: &File) -> Option<Self> {
        file.stream_position().ok().filter(|&position| position == 0)?;
        // SAFETY: the caller makes the same promise.
        let mapping = unsafe { Mapping::in_place(file) }.ok()?;
        bytemuck::try_cast_slice::<u8, S>(&mapping.bytes).ok().filter(|it| !it.is_empty())?;
        Some(Self(Symbols::Mapped(Arc::new(mapping), bytemuck::cast_slice)))
    }
}

impl<S> Text<S> {
    /// Whether the symbols lie in a mapped file.
    pub fn is_mapped(&self) -> bool {
        matches!(self.0, Symbols::Mapped(..))
    }

    /// Runs `work`, and tests the promise made to [`map_file`](Self::map_file) by a checksum of the
    /// file before and after. No other text can change, so for any other this is just `work()`.
    ///
    /// # Errors
    ///
    /// If the checksums differ or `control` is cancelled, or else the error of `work`.
    pub fn guard<T, E: From<Error>>(
        &self,
        control: &Control,
        work: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let mapping = match &self.0 {
            Symbols::Mapped(mapping, _) if mapping.is_shared => mapping,
            _ => return work(),
        };
        let checksum = || {
            let mut hasher = DefaultHasher::new();
            hasher.write(&mapping.bytes);
            hasher.finish()
        };
        control.check()?;
        let (before, result) = (checksum(), work());
        if checksum() != before {
            return Err(Error::other("the mapped file changed; use `Text::map_copy`").into());
        }
        result
    }
}

impl<S: Copy> Text<S> {
    /// The same symbols in the opposite order. The reverse of a mapped text is mapped too, from a
    /// private file, if it would take more than a quarter of the free memory.
    ///
    /// # Errors
    ///
    /// If there is no room for it.
    pub fn reversed(&self) -> Result<Self> {
        const WHAT: &str = "the reversed text";
        if let Symbols::Mapped(mapping, symbols) = &self.0
            && support::ensure_memory(4 * mapping.bytes.len() as u64, WHAT).is_err()
        {
            return Ok(Self(Symbols::Mapped(mapping.reversed(size_of::<S>())?.into(), *symbols)));
        }
        let mut symbols = support::with_capacity(self.len(), WHAT)?;
        symbols.extend(self.iter().rev());
        Ok(symbols.into())
    }

    /// The same text where reading it never waits for the disk: a copy, if it is mapped.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`] if the copy cannot fit.
    pub fn in_memory(&self) -> Result<Self> {
        if !self.is_mapped() {
            return Ok(self.clone());
        }
        let mut copy = support::with_capacity(self.len(), "the text")?;
        copy.extend_from_slice(self);
        Ok(copy.into())
    }
}

impl<S> Deref for Text<S> {
    type Target = [S];

    #[inline]
    fn deref(&self) -> &[S] {
        match &self.0 {
            Symbols::Owned(symbols) => symbols,
            Symbols::Mapped(mapping, symbols) => symbols(&mapping.bytes),
            Symbols::Lent(owner, symbols) => symbols((*owner.0).as_ref()),
        }
    }
}

impl<S: fmt::Debug> fmt::Debug for Text<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Text").field(&&**self).finish()
    }
}

impl<S: PartialEq> PartialEq for Text<S> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<S: Eq> Eq for Text<S> {}

impl<S: Hash> Hash for Text<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl<S> From<Vec<S>> for Text<S> {
    fn from(symbols: Vec<S>) -> Self {
        Self(Symbols::Owned(Arc::new(symbols)))
    }
}

impl<S> From<&Text<S>> for Text<S> {
    fn from(text: &Text<S>) -> Self {
        Self(match &text.0 {
            Symbols::Lent(owner, symbols) => Symbols::Lent(Arc::clone(owner), *symbols),
            Symbols::Owned(symbols) => Symbols::Owned(Arc::clone(symbols)),
            Symbols::Mapped(mapping, symbols) => Symbols::Mapped(Arc::clone(mapping), *symbols),
        })
    }
}

impl<S: Copy> From<&[S]> for Text<S> {
    fn from(symbols: &[S]) -> Self {
        symbols.to_vec().into()
    }
}

impl<S: Copy> From<&Vec<S>> for Text<S> {
    fn from(symbols: &Vec<S>) -> Self {
        symbols.clone().into()
    }
}

impl<S: Copy, const N: usize> From<&[S; N]> for Text<S> {
    fn from(symbols: &[S; N]) -> Self {
        symbols.to_vec().into()
    }
}

impl From<&str> for Text<u8> {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<String> for Text<u8> {
    fn from(text: String) -> Self {
        text.into_bytes().into()
    }
}
