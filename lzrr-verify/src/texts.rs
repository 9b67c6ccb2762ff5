//! Which texts to work on: for measuring, comparing, refuting, maximising and counting alike.

mod given;
mod walk;
mod words;

use std::fmt;
use std::sync::Arc;

use lzrr_catalogue::{AnyText, Catalogue};
use lzrr_core::{Control, Error, Result};

use crate::claim::{Claim, Clock, Formula, Grounds, no_family};
use crate::family::Series;
use crate::shard::Shard;
pub(crate) use given::Cursor;
use given::Given;
pub use given::NamedText;
pub(crate) use walk::{Naming, Walk};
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
#[derive(Clone, Default)]
pub struct Texts {
    source: Source,
    prefixes: Option<usize>,
    conditions: Vec<Claim>,
}

#[derive(Clone)]
enum Source {
    Words(Words),
    Given(Given),
}

impl Default for Source {
    fn default() -> Self {
        Self::Words(Words::new())
    }
}

impl From<Words> for Texts {
    fn from(words: Words) -> Self {
        Self { source: Source::Words(words), ..Self::default() }
    }
}

impl From<Series> for Texts {
    fn from(series: Series) -> Self {
        let orders = series.orders().collect();
        Self::given(Given::of_series(series, orders))
    }
}

impl Texts {
    fn given(given: Given) -> Self {
        Self { source: Source::Given(given), ..Self::default() }
    }

    /// The members of these orders, of a family of `catalogue`, a built-in one or a morphism.
    ///
    /// # Errors
    ///
    /// As [`Series::new`] and [`Series::texts`]; or [`Error::WrongCall`] for a wrong option.
    pub fn family(
        catalogue: &Catalogue,
        name: &str,
        orders: impl IntoIterator<Item = u64>,
    ) -> Result<Self> {
        let orders = orders.into_iter().take(Series::MAX_MEMBERS as usize + 1).collect();
        Given::family(catalogue, name, orders).map(Self::given)
    }

    /// These texts, each with its name.
    pub fn list(texts: Vec<(String, AnyText)>) -> Self {
        let len = texts.len() as u64;
        let get = move |number: u64, _: &Control| {
            texts.get(number as usize).map(|(name, text)| (name.clone(), Ok(text.clone())))
        };
        Self::given(Given::new("the list", Some(len), Arc::new(get)))
    }

    /// The texts that `get` gives for the numbers 0, 1, 2, …, until it gives `None`: each a name, and
    /// the text or why it cannot be had. A shard asks only for its own numbers, in rising order.
    pub fn from_fn(
        description: &str,
        get: impl Fn(u64, &Control) -> Option<(String, Result<AnyText>)> + Send + Sync + 'static,
    ) -> Self {
        Self::given(Given::new(description, None, Arc::new(get)))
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
    /// As `iter`, or unless `index` is less than `count`.
    pub fn shard(
        &self,
        index: usize,
        count: usize,
        control: &Control,
    ) -> Result<impl Iterator<Item = NamedText> + Send + use<>> {
        self.conditions.iter().try_for_each(|condition| self.check_order(&condition.0))?;
        let mut cursor = self.cursor(Shard::new(index, count)?)?;
        let (conditions, control) = (self.conditions.clone(), control.clone());
        let clock = Clock::without_cutoff(&control.silent());
        let all = std::iter::from_fn(move || cursor.next(&control));
        Ok(all.filter_map(move |named| match named.text.as_ref() {
            Ok(text) => match meets(&conditions, text, named.order, &clock) {
                Ok(is_kept) => is_kept.then_some(named),
                Err(error) => Some(NamedText { text: Err(error), ..named }),
            },
            Err(_) => Some(named),
        }))
    }

    /// The texts before any condition is applied.
    pub(crate) fn cursor(&self, shard: Shard) -> Result<Cursor> {
        let given = match &self.source {
            Source::Words(words) => Given::of_words(words)?,
            Source::Given(given) => given.clone(),
        };
        Ok(Cursor::new(given, self.prefixes, shard))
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

    pub(crate) fn is_family(&self) -> bool {
        matches!(&self.source, Source::Given(given) if given.is_family())
    }

    /// Refuses a formula that uses `k`, unless these are the members of a family.
    pub(crate) fn check_order(&self, formula: &Formula) -> Result<()> {
        if formula.uses_order() && !self.is_family() { Err(no_family()) } else { Ok(()) }
    }

    /// ` where …`, or nothing.
    pub(crate) fn where_clause(&self) -> String {
        self.conditions.iter().map(|condition| format!(" where {condition}")).collect()
    }
}

fn meets(conditions: &[Claim], text: &AnyText, order: Option<u64>, clock: &Clock) -> Result<bool> {
    for condition in conditions {
        let judgement = condition.0.test(text, order, clock)?;
        if let Grounds::Cause(cause) = judgement.grounds {
            clock.others.check()?;
            return Err(Error::other(format!("could not decide `{condition}`: {cause}")));
        }
        if !judgement.verdict.holds() {
            return Ok(false);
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
            Source::Given(given) => f.write_str(&given.description)?,
        }
        f.write_str(&self.where_clause())
    }
}

impl fmt::Debug for Texts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Texts").field(&self.to_string()).finish()
    }
}
