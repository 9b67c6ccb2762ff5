//! The map from names to parsers, measures and back ends.

use std::fmt;
use std::sync::Arc;

use lzrr_core::listing::{Card, OptionKind};
use lzrr_core::{DisjointSets, Error, IntegerSymbol, Listing, Result, SuffixIndex};
use lzrr_index::IndexKind;
use lzrr_parsers::Lzrr;

use crate::backend::Backend;
use crate::call::Call;
use crate::choice::{Choice, Item};
use crate::erased::{DynMeasure, DynParser};
use crate::names::{are_alike, unknown};

type Options<'a> = [(&'a str, &'a str)];
/// Gives the item, and its card if the options change that.
type Build = Arc<dyn Fn(&Options<'_>) -> Result<(Item, Option<Card>)> + Send + Sync>;

#[derive(Clone)]
struct Entry {
    card: Arc<Card>,
    is_parser: bool,
    build: Build,
}

/// Parsers, measures and back ends by name. [`new`](Self::new) has the built-in ones.
///
/// In a name, case does not count and `-` is `_`. Adding a name again replaces what it stood for.
/// Cloning is cheap.
#[derive(Clone)]
pub struct Catalogue {
    entries: Vec<Entry>,
    backends: Vec<Backend>,
}

impl Catalogue {
    /// No parsers or measures; only the built-in back ends.
    pub fn empty() -> Self {
        let backends = IndexKind::ALL.iter().map(|&kind| kind.into()).collect();
        Self { entries: Vec::new(), backends }
    }

    /// Adds a parser.
    #[must_use]
    pub fn parser<T: DynParser + 'static>(self, listing: Listing<T>) -> Self {
        self.listed(listing, true, |parser| Item::Parser(Arc::new(parser)))
    }

    /// Adds a measure.
    #[must_use]
    pub fn measure<T: DynMeasure + 'static>(self, listing: Listing<T>) -> Self {
        self.listed(listing, false, |measure| Item::Measure(Arc::new(measure)))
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
    pub fn sets<D: DisjointSets + 'static>(self, name: &str) -> Self {
        let Some(Entry { card, build: others, .. }) = self.entry("lzrr").cloned() else {
            return self;
        };
        let mut card = Card::clone(&card);
        for option in card.options.iter_mut().filter(|option| option.name == "sets") {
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
            Ok((Item::Parser(Arc::new(lzrr.with_sets::<D>())), listing.card_of(&lzrr)))
        };
        self.with(Entry { card: Arc::new(card), is_parser: true, build: Arc::new(build) })
    }

    fn listed<T: 'static>(
        self,
        listing: Listing<T>,
        is_parser: bool,
        erase: fn(T) -> Item,
    ) -> Self {
        let card = Arc::new(listing.card().clone());
        let build = move |options: &Options<'_>| {
            let item = listing.build(options.iter().copied())?;
            let card = listing.card_of(&item);
            Ok((erase(item), card))
        };
        self.with(Entry { card, is_parser, build: Arc::new(build) })
    }

    fn with(mut self, entry: Entry) -> Self {
        match self.entries.iter_mut().find(|old| are_alike(&old.card.name, &entry.card.name)) {
            Some(old) => *old = entry,
            None => self.entries.push(entry),
        }
        self
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| are_alike(&entry.card.name, name))
    }

    /// The parsers, in the order added.
    pub fn parsers(&self) -> impl Iterator<Item = &Card> {
        self.entries.iter().filter(|entry| entry.is_parser).map(|entry| &*entry.card)
    }

    /// The measures, in the order added.
    pub fn measures(&self) -> impl Iterator<Item = &Card> {
        self.entries.iter().filter(|entry| !entry.is_parser).map(|entry| &*entry.card)
    }

    /// The back ends, in the order added.
    pub fn backends(&self) -> &[Backend] {
        &self.backends
    }

    /// What the listing of that name says, if there is one.
    pub fn card(&self, name: &str) -> Option<&Card> {
        self.entry(name).map(|entry| &*entry.card)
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
            Some(entry) if entry.is_parser => return self.choose(call, shared),
            Some(_) => "expected a parser, not the measure",
            None => "unknown parser",
        };
        Err(unknown(what, &call.name, self.parsers().map(|card| &*card.name)))
    }

    /// The parser or measure that `call` names. It also takes those of the `shared` options that it
    /// has and that `call` leaves out; they are no part of its label.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for an unknown name or option, with the nearest known one, or for a
    /// value of the wrong type.
    pub fn choose(&self, call: &Call, shared: &[(String, String)]) -> Result<Choice> {
        let known = || self.parsers().chain(self.measures()).map(|card| &*card.name);
        let entry =
            self.entry(&call.name).ok_or_else(|| unknown("unknown name", &call.name, known()))?;
        let card = &entry.card;
        let mut spelt = Call::new(&card.name);
        for (name, value) in &call.options {
            let option = spelt_right(card, name, value)?;
            if spelt.options.iter().any(|earlier| earlier.0 == option.0) {
                return Err(Error::wrong_call(format!("{}: {name} is given twice", card.name)));
            }
            spelt.options.push(option);
        }
        let label = spelt.to_string().into();
        for (name, value) in shared {
            let is_given = spelt.options.iter().any(|given| given.0 == *name);
            if !is_given && card.options.iter().any(|option| option.name == *name) {
                spelt.options.push(spelt_right(card, name, value)?);
            }
        }
        let options: Vec<_> =
            spelt.options.iter().map(|(name, value)| (&**name, &**value)).collect();
        let (item, own_card) = (entry.build)(&options)?;
        let card = own_card.map_or_else(|| Arc::clone(card), Arc::new);
        Ok(Choice { label, card, options: spelt.options.into(), item })
    }
}

/// An option's name and value as `card` spells them.
fn spelt_right(card: &Card, name: &str, value: &str) -> Result<(String, String)> {
    let Some(option) = card.options.iter().find(|option| are_alike(&option.name, name)) else {
        let known = card.options.iter().map(|option| &*option.name);
        return Err(unknown(&format!("{} has no option", card.name), name, known));
    };
    let value = match &option.kind {
        OptionKind::Choice(names) => {
            names.iter().find(|it| are_alike(it, value)).ok_or_else(|| {
                let what = format!("{}: {} cannot be", card.name, option.name);
                unknown(&what, value, names.iter().map(String::as_str))
            })?
        }
        _ => value,
    };
    Ok((option.name.clone(), value.to_owned()))
}

impl fmt::Debug for Catalogue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.entries.iter().map(|entry| &entry.card.name)).finish()
    }
}
