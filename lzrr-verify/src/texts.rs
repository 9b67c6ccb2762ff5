//! Which texts to work on: for measuring, comparing, refuting, maximising and counting alike.

mod cursor;
mod enumerator;
mod words;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

// The standard library's hasher may differ between the builds that two shards run on.
use crc32fast::Hasher as Crc32;
use lzrr_catalogue::{AnyText, Catalogue};
use lzrr_core::{Control, Error, Result};

use crate::claim::{Claim, Clock, Environment, Outcome};
use crate::family::Series;
use crate::part::Part;
use crate::show;
pub(crate) use cursor::Cursor;
pub(crate) use enumerator::{Naming, WordEnumerator};
pub use words::Words;
pub(crate) use words::{Class, LETTERS};

/// Some texts: [`Words`], a family's members or a list; or those of their prefixes, or of the texts
/// themselves, for which a claim holds. By default, all words.
///
/// ```
/// use lzrr_catalogue::Catalogue;
/// use lzrr_core::Control;
/// use lzrr_verify::{Search, Texts, Words};
///
/// let catalogue = Catalogue::new();
/// let odd = Texts::family(&catalogue, "fibonacci", (7..20).step_by(2))?;
/// assert!(!Search::new().texts(odd).refute(&"rev(lzrr) == k".parse()?)?.is_refuted());
///
/// let lyndon = Words::new().alphabet(2)?.class(&catalogue, "lyndon")?.max_len(3);
/// let names: Vec<_> = Texts::from(lyndon).iter(&Control::new())?.map(|it| it.name).collect();
/// assert_eq!(names, ["a", "b", "ab", "aab", "abb"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Texts {
    source: Source,
    prefixes: Option<usize>,
    conditions: Vec<Claim>,
    /// Gives a hash of what tells these texts from others of the same description. Only shards ask.
    fingerprint: Option<Arc<dyn Fn() -> u64 + Send + Sync>>,
}

#[derive(Clone)]
enum Source {
    Words(Words),
    Family(Arc<Series>),
    List(List),
}

#[derive(Clone)]
struct List {
    description: String,
    /// How many texts there are, if that is known.
    len: Option<u64>,
    get: Get,
}

type Get = Arc<dyn Fn(u64, &Control) -> Option<(String, Result<AnyText>)> + Send + Sync>;

/// One of some [`Texts`](super::Texts).
#[derive(Debug)]
#[non_exhaustive]
pub struct NamedText {
    /// Its place among them, from 0. Texts that a condition leaves out count too.
    pub number: u64,
    /// The name that it was given, a family with an order, or the word itself.
    pub name: String,
    /// The value of `k`, if it is or comes from a member of a family.
    pub order: Option<u64>,
    /// Its length, if it is a prefix of the text of that name.
    pub prefix: Option<usize>,
    /// The text, or why it cannot be had.
    pub text: Result<AnyText>,
}

impl Default for Texts {
    fn default() -> Self {
        Words::new().into()
    }
}

impl From<Words> for Texts {
    fn from(words: Words) -> Self {
        Self::of(Source::Words(words))
    }
}

impl From<Series> for Texts {
    fn from(series: Series) -> Self {
        Self::of(Source::Family(Arc::new(series)))
    }
}

impl Texts {
    fn of(source: Source) -> Self {
        Self { source, prefixes: None, conditions: Vec::new(), fingerprint: None }
    }

    /// The members of these orders, of a family of `catalogue` or of a morphism.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for a wrong name, option or order, or [`Error::OutOfMemory`] if the last
    /// member is known not to fit in memory.
    pub fn family(
        catalogue: &Catalogue,
        name: &str,
        orders: impl IntoIterator<Item = u64>,
    ) -> Result<Self> {
        Ok(Series::of(catalogue.get_family(name)?, orders)?.into())
    }

    /// These texts, each with its name.
    pub fn list(texts: Vec<(String, AnyText)>) -> Self {
        let (len, texts) = (Some(texts.len() as u64), Arc::new(texts));
        let all = Arc::clone(&texts);
        let hash_all = move || {
            let mut hasher = Crc32::new();
            for (name, text) in all.iter() {
                (name, text.len()).hash(&mut hasher);
                text.symbols().for_each(|symbol| hasher.write_u64(symbol));
            }
            hasher.finish()
        };
        let get = Arc::new(move |number: u64, _: &Control| {
            texts.get(number as usize).map(|(name, text)| (name.clone(), Ok(text.clone())))
        });
        let list = Source::List(List { description: "the list".to_owned(), len, get });
        Self { fingerprint: Some(Arc::new(hash_all)), ..Self::of(list) }
    }

    /// The texts that `get` gives for the numbers 0, 1, 2, …, until it gives `None`: each a name, and
    /// the text or why it cannot be had. A shard asks only for its own numbers, in rising order.
    pub fn from_fn(
        description: &str,
        get: impl Fn(u64, &Control) -> Option<(String, Result<AnyText>)> + Send + Sync + 'static,
    ) -> Self {
        let (description, get) = (show::name(description), Arc::new(get));
        Self::of(Source::List(List { description, len: None, get }))
    }

    /// Puts a hash of `key` in the [`identity`](Self::identity), so that shards of other texts with the
    /// same description are not merged. It may be the names of all the files, or their contents.
    #[must_use]
    pub fn fingerprint(self, key: impl Hash) -> Self {
        let mut hasher = Crc32::new();
        key.hash(&mut hasher);
        Self { fingerprint: Some(Arc::new(move || hasher.finish())), ..self }
    }

    /// What shards compare to know that they took the same texts in the same order: the description
    /// that `Display` gives, and any [`fingerprint`](Self::fingerprint). That of a
    /// [`list`](Self::list) covers its names and contents.
    pub fn identity(&self) -> String {
        match &self.fingerprint {
            Some(hash) => format!("{self} (fingerprint {:08x})", hash()),
            None => self.to_string(),
        }
    }

    /// Takes `count` prefixes of each text in its place: for a text of length n, those of lengths
    /// ⌈i n / `count`⌉ for i from 1 to `count`, each length once.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if `count` is 0.
    pub fn prefixes(self, count: usize) -> Result<Self> {
        if count == 0 {
            return Err(Error::wrong_call("the number of prefixes must be at least 1"));
        }
        Ok(Self { prefixes: Some(count), ..self })
    }

    /// Keeps only the texts, or the prefixes, for which `condition` holds.
    #[doc(alias = "where")]
    #[must_use]
    pub fn such_that(mut self, condition: Claim) -> Self {
        self.conditions.push(condition);
        self
    }

    /// Each text, made when it is reached. One on which a condition cannot be decided comes with an
    /// error that says why.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for words with no alphabet or no greatest length, or if a condition uses
    /// `k` and there is no family.
    pub fn iter(
        &self,
        control: &Control,
    ) -> Result<impl Iterator<Item = NamedText> + Send + use<>> {
        self.shard(0, 1, control)
    }

    /// Part `index` of `count` of [`iter`](Self::iter), from 0. Sorting the texts of all parts by their
    /// numbers gives the whole.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if the texts cannot be listed, or unless `index` is less than `count`.
    pub fn shard(
        &self,
        index: usize,
        count: usize,
        control: &Control,
    ) -> Result<impl Iterator<Item = NamedText> + Send + use<>> {
        self.conditions
            .iter()
            .try_for_each(|condition| condition.0.check_order(self.is_family()))?;
        let mut cursor = self.cursor(Part::new(index, count)?)?;
        let (conditions, control) = (self.conditions.clone(), control.clone());
        let environment = Clock::without_cutoff(&control.silent()).into();
        let all = std::iter::from_fn(move || cursor.next(&control));
        Ok(all.filter_map(move |named| match named.text.as_ref() {
            Ok(text) => match meets(&conditions, text, named.order, &environment) {
                Ok(is_kept) => is_kept.then_some(named),
                Err(error) => Some(NamedText { text: Err(error), ..named }),
            },
            Err(_) => Some(named),
        }))
    }

    /// The texts before any condition is applied.
    pub(crate) fn cursor(&self, shard: Part) -> Result<Cursor> {
        Cursor::new(self.source.clone(), self.prefixes, shard)
    }

    /// The words, if a search may choose among them in its own way.
    pub(crate) fn words(&self) -> Option<&Words> {
        match &self.source {
            Source::Words(words) if self.prefixes.is_none() => Some(words),
            _ => None,
        }
    }

    pub(crate) fn conditions(&self) -> &[Claim] {
        &self.conditions
    }

    pub(crate) fn has_fingerprint(&self) -> bool {
        self.fingerprint.is_some()
    }

    pub(crate) fn is_family(&self) -> bool {
        matches!(self.source, Source::Family(_))
    }

    /// ` where …`, or nothing.
    pub(crate) fn where_clause(&self) -> String {
        self.conditions.iter().map(|condition| format!(" where {condition}")).collect()
    }
}

fn meets(
    conditions: &[Claim],
    text: &AnyText,
    order: Option<u64>,
    environment: &Environment,
) -> Result<bool> {
    let subject = environment.subject(text.clone());
    for condition in conditions {
        match condition.0.excludes(&subject, order, environment)? {
            None => {}
            Some(Outcome::Undecided(cause)) => {
                environment.clock.others.check()?;
                return Err(Error::other(format!("could not decide `{condition}`: {cause}")));
            }
            Some(_) => return Ok(false),
        }
    }
    Ok(true)
}

impl fmt::Display for Texts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(count) = self.prefixes {
            write!(f, "{count} prefixes each of ")?;
        }
        match &self.source {
            Source::Words(words) => words.fmt(f)?,
            Source::Family(series) => f.write_str(&show::name(&series.to_string()))?,
            Source::List(list) => f.write_str(&list.description)?,
        }
        f.write_str(&self.where_clause())
    }
}

impl fmt::Debug for Texts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Texts").field(&self.to_string()).finish()
    }
}
