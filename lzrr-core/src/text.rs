//! A shared, immutable text, in memory or mapped from a file.

use std::fmt;
use std::fs::File;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::os::mapping::Mapping;
use crate::os::watch;
use crate::{Control, Error, Result, support};

/// A text that indexes can share. Cloning it copies no symbols.
///
/// A `Vec` is moved in; a slice, an array or a `str` (as its bytes) is copied once. A file that may
/// not fit in memory can be [mapped](Self::map_file).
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
}

impl<S: bytemuck::Pod> Text<S> {
    /// The whole of `file` as native-endian symbols, which the system reads as they are wanted and
    /// may drop again. The file may be closed afterwards.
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
    /// A program that cannot rule out accidents should call [`support::catch_file_faults`] first,
    /// and work inside [`guard`](Self::guard), as every way of running a parser does. In practice
    /// that turns an accident into an error.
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
    pub unsafe fn map_file(file: &File) -> Option<Self> {
        // SAFETY: the caller makes the same promise.
        let mapping = unsafe { Mapping::of(file) }?;
        bytemuck::try_cast_slice::<u8, S>(mapping.bytes()).ok()?;
        Some(Self(Symbols::Mapped(Arc::new(mapping), bytemuck::cast_slice)))
    }
}

impl<S> Text<S> {
    /// Whether the symbols are those of a [mapped](Self::map_file) file.
    pub fn is_mapped(&self) -> bool {
        self.mapping().is_some()
    }

    /// Runs `work`, whose result counts only if the text stayed as it was mapped. For a text in
    /// memory this is just `work()`.
    ///
    /// A change shows in the file's size and times, which are looked at ten times a second and at
    /// the end. It cancels `control`, and a panic that it causes in `work` is caught.
    ///
    /// # Errors
    ///
    /// An [`Error::Other`] that says that the file changed, or else the error of `work`.
    pub fn guard<T, E: From<Error>>(
        &self,
        control: &Control,
        work: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let Some(mapping) = self.mapping() else { return work() };
        let (mut work, mut result) = (Some(work), None);
        watch::run(mapping, control, &mut || result = work.take().map(|work| work()))?;
        result.expect("work that did not panic has a result")
    }

    fn mapping(&self) -> Option<&Arc<Mapping>> {
        match &self.0 {
            Symbols::Owned(_) | Symbols::Lent(..) => None,
            Symbols::Mapped(mapping, _) => Some(mapping),
        }
    }
}

impl<S: Copy> Text<S> {
    /// The same symbols in the opposite order.
    ///
    /// The reverse of a mapped text goes to a nameless file in [`std::env::temp_dir`] if it would
    /// take more than a quarter of the free memory.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`] if the copy cannot fit, or as [`guard`](Self::guard).
    pub fn reversed(&self) -> Result<Self> {
        const WHAT: &str = "the reversed text";
        let Symbols::Mapped(mapping, symbols) = &self.0 else {
            let mut symbols = support::with_capacity(self.len(), WHAT)?;
            symbols.extend(self.iter().rev());
            return Ok(symbols.into());
        };
        let room = support::ensure_memory(4 * mapping.bytes().len() as u64, WHAT);
        let reversed = match room.and_then(|()| support::with_capacity(self.len(), WHAT)) {
            Ok(mut reversed) => {
                for block in mapping.blocks(size_of::<S>()).rev() {
                    reversed.extend(symbols(&block).iter().rev());
                }
                reversed.into()
            }
            Err(_) => Self(Symbols::Mapped(Arc::new(mapping.reversed(size_of::<S>())?), *symbols)),
        };
        watch::check(mapping).map(|()| reversed)
    }

    /// The same text where no other process can change it: a copy, if it is mapped. Code that could
    /// crash on changing input, such as a C library, must get this.
    ///
    /// # Errors
    ///
    /// As [`reversed`](Self::reversed).
    pub fn in_memory(&self) -> Result<Self> {
        let Symbols::Mapped(mapping, symbols) = &self.0 else { return Ok(self.clone()) };
        let mut copy = support::with_capacity(self.len(), "the text")?;
        for block in mapping.blocks(size_of::<S>()) {
            copy.extend_from_slice(symbols(&block));
        }
        watch::check(mapping).map(|()| copy.into())
    }
}

impl<S> Deref for Text<S> {
    type Target = [S];

    #[inline]
    fn deref(&self) -> &[S] {
        match &self.0 {
            Symbols::Owned(symbols) => symbols,
            Symbols::Mapped(mapping, symbols) => symbols(mapping.bytes()),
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
