//! How a parser or a measure introduces itself to a catalogue.

mod options;

use std::fmt;

pub use options::{OptionKind, OptionSpec, OptionValue};

use crate::{Error, Result};

/// How long a parser or a measure takes, which tells a search for counterexamples how far to go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pace {
    /// Nothing is promised: a first draft may well take cubic time.
    #[default]
    Unknown,
    /// About linear in the text's length.
    NearLinear,
    /// A local search that goes on until its budget or the deadline, and tries both directions.
    Search,
    /// A solver for an NP-hard problem. At the deadline it gives the best that it has.
    Exact,
    /// Another process, which takes milliseconds for even the shortest text.
    Process,
}

impl Pace {
    /// Whether its time is a choice: it stops at the deadline, and a cancellation still gives a result.
    pub fn is_anytime(self) -> bool {
        matches!(self, Self::Search | Self::Exact)
    }
}

/// A change to a text that never changes a value. A search tries only one of the words that such
/// changes turn into each other, if everything in its claim declares them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symmetry {
    /// Renaming the symbols one to one, whether or not that keeps their order.
    Renaming,
    /// Reading the text backwards.
    Reversal,
}

/// What a [`Listing`] says about a parser or a measure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// Letters, digits, `_` and `-`, starting with a letter.
    pub name: String,
    /// One line.
    pub description: String,
    /// What may follow the name, as in `lcpcomp(threshold=5)`.
    pub options: Vec<OptionSpec>,
    /// How long it takes.
    pub pace: Pace,
    /// Whether it runs unguarded; see [`Listing::trusted`].
    pub is_trusted: bool,
    /// What leaves its value alone; see [`Listing::symmetric`].
    pub symmetries: Vec<Symmetry>,
    /// Whether it is a search that reads the text one way only, as `lzrr(ties=fewest)` does.
    pub is_directed_search: bool,
    /// Whether a parser's sources are the same on every back end. Only its size must be.
    pub has_fixed_sources: bool,
}

type Setter<T> = Box<dyn Fn(T, &str) -> Option<T> + Send + Sync>;

/// A parser or a measure of type `T` with its name, its description and its typed options.
///
/// ```
/// use lzrr_core::Listing;
///
/// struct Blocks(usize);
///
/// let listing = Listing::new("blocks", "Copies whole blocks", || Blocks(4))
///     .option("size", "the length of a block [default: 4]", |_, size| Blocks(size));
/// assert_eq!(listing.build([("size", "16")])?.0, 16);
/// assert!(listing.build([("size", "wide")]).is_err());
/// # Ok::<(), lzrr_core::Error>(())
/// ```
pub struct Listing<T> {
    metadata: Metadata,
    make: Box<dyn Fn() -> T + Send + Sync>,
    /// One for each option of the metadata.
    setters: Vec<Setter<T>>,
    adjust: fn(&T, &mut Metadata),
    check: fn(&T) -> Result<()>,
}

impl<T> Listing<T> {
    /// Lists what `make` returns, which has the default of every option.
    pub fn new(
        name: &str,
        description: &str,
        make: impl Fn() -> T + Send + Sync + 'static,
    ) -> Self {
        let metadata = Metadata {
            name: name.to_owned(),
            description: description.to_owned(),
            options: Vec::new(),
            pace: Pace::default(),
            is_trusted: false,
            symmetries: Vec::new(),
            is_directed_search: false,
            has_fixed_sources: false,
        };
        let (make, setters) = (Box::new(make), Vec::new());
        Self { metadata, make, setters, adjust: |_, _| (), check: |_| Ok(()) }
    }

    /// Adds an option, whose type is that of `set`'s second argument. A builder method will do.
    #[must_use]
    pub fn option<V: OptionValue>(
        mut self,
        name: &str,
        description: &str,
        set: impl Fn(T, V) -> T + Send + Sync + 'static,
    ) -> Self {
        let (name, description) = (name.to_owned(), description.to_owned());
        self.metadata.options.push(OptionSpec { name, description, kind: V::kind() });
        self.setters.push(Box::new(move |item, written| Some(set(item, V::read(written)?))));
        self
    }

    /// Refuses options that do not go together as soon as they are set, before any text is read.
    #[must_use]
    pub fn check(mut self, check: fn(&T) -> Result<()>) -> Self {
        self.check = check;
        self
    }

    /// Says how long it takes.
    #[must_use]
    pub fn pace(mut self, pace: Pace) -> Self {
        self.metadata.pace = pace;
        self
    }

    /// Lets the options change the metadata, as `ties=fewest` makes LZRR an exact search.
    #[must_use]
    pub fn adjust_metadata(mut self, adjust: fn(&T, &mut Metadata)) -> Self {
        self.adjust = adjust;
        self
    }

    /// The metadata of `item`, with its options as they are set.
    pub fn metadata_of(&self, item: &T) -> Metadata {
        let mut metadata = self.metadata.clone();
        (self.adjust)(item, &mut metadata);
        metadata
    }

    /// Says that it is right by design: its parses are not verified, which saves a pass over the
    /// text, and its errors are passed on as they are. Its sources are the same on every back end.
    #[must_use]
    pub fn trusted(mut self) -> Self {
        (self.metadata.is_trusted, self.metadata.has_fixed_sources) = (true, true);
        self
    }

    /// Says that these changes to a text leave its value alone, whatever its options. For a parser
    /// that is the size of its parse, and for a class of words whether a word is in it.
    #[must_use]
    pub fn symmetric(mut self, symmetries: &[Symmetry]) -> Self {
        self.metadata.symmetries = symmetries.to_vec();
        self
    }

    /// All that it says.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// The parser or measure with these options, each a name and a value as people write it.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for an option that it lacks, or a value of the wrong type.
    pub fn build<'a>(&self, options: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<T> {
        let mut item = (self.make)();
        for (name, written) in options {
            let number = self.metadata.number_of(name)?;
            let set = self.setters[number](item, written);
            item = set.ok_or_else(|| self.metadata.wrong_value(number, written))?;
        }
        (self.check)(&item)?;
        Ok(item)
    }
}

impl Metadata {
    /// Whether it is a search that tries both directions by itself, and so is given none.
    pub fn tries_both_directions(&self) -> bool {
        self.pace.is_anytime() && !self.is_directed_search
    }

    fn number_of(&self, option: &str) -> Result<usize> {
        let number = self.options.iter().position(|known| known.name == option);
        number.ok_or_else(|| Error::wrong_call(format!("{} has no option {option:?}", self.name)))
    }

    fn wrong_value(&self, number: usize, written: &str) -> Error {
        let OptionSpec { name, kind, .. } = &self.options[number];
        Error::wrong_call(format!("{}: {name} is {written:?}, but must be {kind}", self.name))
    }
}

impl<T> fmt::Debug for Listing<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Listing").field(&self.metadata).finish()
    }
}
