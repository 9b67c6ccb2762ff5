//! The map from names to parsers, measures, back ends, families and classes of words.

use std::fmt;
use std::sync::Arc;

use lzrr_core::listing::{Metadata, OptionKind};
use lzrr_core::{DisjointSets, Error, IntegerSymbol, Listing, Result, SuffixIndex};
use lzrr_index::IndexKind;
use lzrr_parsers::Lzrr;

use crate::backend::Backend;
use crate::call::Call;
use crate::choice::{Choice, Item};
use crate::cross_check::OutsideSets;
use crate::erased::{DynMeasure, DynParser};
use crate::family::{Family, Streamed, is_morphism};
use crate::names::{are_alike, unknown};
use crate::registry::{Entry, Options, Registry};
use crate::texts::{FamilyChoice, TextFamily, WordClass};
use crate::{steps, word_classes};

/// A parser or a measure with its options set, and its metadata.
type Built = (Item, Metadata);

/// Parsers, measures, back ends, families and classes of words by name. [`new`](Self::new) has the
/// built-in ones.
///
/// In a name, case does not count and `-` is `_`. Adding a name again replaces what it stood for.
/// Cloning is cheap.
#[derive(Clone)]
pub struct Catalogue {
    parsers: Registry<Built>,
    measures: Registry<Built>,
    backends: Vec<Backend>,
    families: Registry<Arc<dyn TextFamily>>,
    word_classes: Registry<Arc<dyn WordClass>>,
}

impl Catalogue {
    /// No parsers or measures; only the built-in back ends, families and classes of words.
    pub fn empty() -> Self {
        let bare = Self {
            parsers: Registry::new(),
            measures: Registry::new(),
            backends: IndexKind::ALL.iter().map(|&kind| kind.into()).collect(),
            families: Registry::new(),
            word_classes: Registry::new(),
        };
        let bare = Family::ALL.iter().map(|family| family.listing()).fold(bare, Self::family);
        word_classes::listings().into_iter().fold(bare, Self::word_class)
    }

    /// Adds a parser.
    #[must_use]
    pub fn parser<T: DynParser + 'static>(mut self, listing: Listing<T>) -> Self {
        self.measures.remove(&listing.metadata().name);
        self.parsers
            .put(entry(listing, |it| Item::Parser { parser: Arc::new(it), outside_sets: None }));
        self
    }

    /// Adds a measure.
    #[must_use]
    pub fn measure<T: DynMeasure + 'static>(mut self, listing: Listing<T>) -> Self {
        self.parsers.remove(&listing.metadata().name);
        self.measures.put(entry(listing, |measure| Item::Measure(Arc::new(measure))));
        self
    }

    /// Adds a family of texts, for `--family`.
    #[must_use]
    pub fn family<T: TextFamily + 'static>(mut self, listing: Listing<T>) -> Self {
        self.families.put(Entry::new(listing, |_, family| Arc::new(family) as _));
        self
    }

    /// Adds a class of words, for `--words`.
    #[must_use]
    pub fn word_class<T: WordClass + 'static>(mut self, listing: Listing<T>) -> Self {
        self.word_classes.put(Entry::new(listing, |_, class| Arc::new(class) as _));
        self
    }

    /// Adds the back end `I`, for `--index`.
    #[must_use]
    pub fn index<I: SuffixIndex<Symbol: IntegerSymbol> + 'static>(mut self, name: &str) -> Self {
        self.backends.retain(|backend| !are_alike(backend.name(), name));
        self.backends.push(Backend::new::<I>(name));
        self
    }

    /// Adds the union-find `D` to the choices of `lzrr`'s option `sets`, and so of `--sets`.
    #[must_use]
    pub fn sets<D: DisjointSets + 'static>(mut self, name: &str) -> Self {
        let Some(Entry { metadata, build: others }) = self.parsers.find("lzrr").cloned() else {
            return self;
        };
        let mut metadata = Metadata::clone(&metadata);
        for option in metadata.options.iter_mut().filter(|option| option.name == "sets") {
            if let OptionKind::Choice(names) = &mut option.kind {
                names.push(name.to_owned());
            }
        }
        let name = name.to_owned();
        let build = move |options: &Options<'_>| {
            let (sets, rest): (Vec<_>, Vec<_>) = options.iter().partition(|it| it.0 == "sets");
            if sets.iter().all(|&(_, chosen)| chosen != name) {
                return others(options);
            }
            let listing = Lzrr::listing();
            let lzrr = listing.build(rest)?;
            let outside_sets = Some(Arc::new(OutsideSets { name: name.clone(), built_in: lzrr }));
            let parser = Arc::new(lzrr.with_sets::<D>());
            Ok((Item::Parser { parser, outside_sets }, listing.metadata_of(&lzrr)))
        };
        self.parsers.put(Entry { metadata: Arc::new(metadata), build: Arc::new(build) });
        self
    }

    fn entry(&self, name: &str) -> Option<&Entry<Built>> {
        self.parsers.find(name).or_else(|| self.measures.find(name))
    }

    /// The parsers, in the order added.
    pub fn parsers(&self) -> impl Iterator<Item = &Metadata> {
        self.parsers.all_metadata()
    }

    /// The measures, in the order added.
    pub fn measures(&self) -> impl Iterator<Item = &Metadata> {
        self.measures.all_metadata()
    }

    /// The families, in the order added.
    pub fn families(&self) -> impl Iterator<Item = &Metadata> {
        self.families.all_metadata()
    }

    /// The classes of words, in the order added.
    pub fn word_classes(&self) -> impl Iterator<Item = &Metadata> {
        self.word_classes.all_metadata()
    }

    /// The metadata of the class of words of that name, if there is one.
    #[doc(hidden)]
    pub fn word_class_metadata(&self, name: &str) -> Option<&Metadata> {
        self.word_classes.find(name).map(|entry| &*entry.metadata)
    }

    /// The family that `written` calls for: a name with any options, or a morphism such as `a:ab,b:a`.
    /// Steps may follow, as in `fibonacci | drop-last`. Every name of a family is resolved here.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for an unknown name or option, or a malformed morphism or step.
    pub fn get_family(&self, written: &str) -> Result<FamilyChoice> {
        let (family, steps) = steps::split(written);
        self.family_without_steps(family)?.derive(&steps)
    }

    fn family_without_steps(&self, written: &str) -> Result<FamilyChoice> {
        let call = written.parse::<Call>();
        match call.as_ref().ok().and_then(|call| self.families.find(&call.name)) {
            Some(entry) => {
                let call = entry.spelt(&call?)?;
                Ok(FamilyChoice { label: call.to_string(), family: entry.make(&call)? })
            }
            None if is_morphism(written) => {
                let words = Streamed::of_morphism(written)?;
                Ok(FamilyChoice { label: words.name.clone(), family: Arc::new(words) })
            }
            None => {
                let error =
                    unknown("unknown family", &call?.name, self.families().map(|it| &*it.name));
                Err(Error::wrong_call(format!("{error}, or write a morphism such as a:ab,b:a")))
            }
        }
    }

    /// The class of words that `written` calls for, with any options.
    pub fn get_word_class(&self, written: &str) -> Result<Arc<dyn WordClass>> {
        self.word_classes.get(written, "unknown class of words")
    }

    /// The back ends, in the order added.
    pub fn backends(&self) -> &[Backend] {
        &self.backends
    }

    /// What the listing of that name says, if there is one.
    pub fn metadata(&self, name: &str) -> Option<&Metadata> {
        self.entry(name).map(|entry| &*entry.metadata)
    }

    /// The back end of that name.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if there is none.
    pub fn backend(&self, name: &str) -> Result<Backend> {
        let found = self.backends.iter().find(|backend| are_alike(backend.name(), name));
        let known = || self.backends.iter().map(Backend::name);
        found.cloned().ok_or_else(|| unknown("unknown index", name, known()))
    }

    /// The parser or measure that `written` calls for, such as `lcpcomp(threshold=5)`.
    ///
    /// # Errors
    ///
    /// As [`choose`](Self::choose), or if the call is malformed.
    pub fn get(&self, written: &str) -> Result<Choice> {
        self.choose(&written.parse()?, &[])
    }

    /// As [`choose`](Self::choose), where only a parser will do.
    ///
    /// # Errors
    ///
    /// Also [`Error::WrongCall`] for a measure.
    pub fn choose_parser(&self, call: &Call, shared: &[(String, String)]) -> Result<Choice> {
        let what = match self.entry(&call.name) {
            Some(_) if self.parsers.find(&call.name).is_some() => return self.choose(call, shared),
            Some(_) => "expected a parser, not the measure",
            None => "unknown parser",
        };
        Err(unknown(what, &call.name, self.parsers().map(|metadata| &*metadata.name)))
    }

    /// The parser or measure that `call` names. It also takes those of the `shared` options that it
    /// has and that `call` leaves out; they are no part of its label.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for an unknown name or option, with the nearest known one, or for a
    /// value of the wrong type.
    pub fn choose(&self, call: &Call, shared: &[(String, String)]) -> Result<Choice> {
        let known = || self.parsers().chain(self.measures()).map(|metadata| &*metadata.name);
        let entry =
            self.entry(&call.name).ok_or_else(|| unknown("unknown name", &call.name, known()))?;
        let metadata = &entry.metadata;
        let mut spelt = entry.spelt(call)?;
        let label = spelt.to_string().into();
        for (name, value) in shared {
            let is_given = spelt.options.iter().any(|given| given.0 == *name);
            if !is_given && metadata.options.iter().any(|option| option.name == *name) {
                spelt.options.push(entry.spelt_option(name, value)?);
            }
        }
        let (item, metadata) = entry.make(&spelt)?;
        Ok(Choice { label, metadata: metadata.into(), options: spelt.options.into(), item })
    }
}

fn entry<T: 'static>(listing: Listing<T>, erase: fn(T) -> Item) -> Entry<Built> {
    Entry::new(listing, move |listing, item| {
        let metadata = listing.metadata_of(&item);
        (erase(item), metadata)
    })
}

impl fmt::Debug for Catalogue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.parsers().chain(self.measures()).map(|metadata| &metadata.name))
            .finish()
    }
}
