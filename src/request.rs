//! Each job of the command and of Python, as a plain struct. The command derives its arguments from
//! the struct, and Python fills it from keywords of the same names.
//!
//! A request says what to work out. Its [`Context`] says with what: the names, the time and the threads.
//!
//! ```
//! use lzrr::request::{Context, Measure, Selection, Share};
//! use lzrr::{Catalogue, Control};
//!
//! let texts = Selection { alphabet: Some(2), max_len: Some(2), ..Selection::default() };
//! let request = Measure { texts, only: Some(vec!["n,z".into()]), ..Measure::default() };
//! let mut rows = Vec::new();
//! request.run(&Context::new(Catalogue::new(), Control::new()), &Share::Whole, |more| {
//!     rows.extend(more.into_iter().map(|row| row.record().to_string()));
//!     Ok::<_, lzrr::Error>(())
//! })?;
//! assert_eq!(rows[3], r#"{"file": "ab", "n": 2, "z": 2}"#);
//! # Ok::<(), lzrr::Error>(())
//! ```

mod compare;
mod generate;
mod measure;
mod parse;
mod search;
mod selection;
mod separate;
mod shard;

use std::sync::Arc;
use std::time::Duration;

pub use compare::{Compare, MadeParse};
pub use generate::Generate;
use lzrr_catalogue::{AnyText, Backend, Catalogue, Choice};
use lzrr_core::{Control, Error, Result};
pub use lzrr_verify::Part;
pub use measure::{Measure, MeasuredText};
pub use parse::{Parse, Parsing};
pub use search::{Answer, Question, Search};
#[cfg(feature = "cli")]
pub(crate) use selection::named_command;
pub use selection::{Orders, Origin, Selection};
pub use separate::Separate;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
pub use shard::{Shard, Share, Written};

use crate::Program;
use crate::load::Loader;

/// Gives the caller's text of a number with its name, as for [`Texts::from_fn`](crate::verify::Texts::from_fn).
pub type GivenTexts = Arc<dyn Fn(u64, &Control) -> Option<(String, Result<AnyText>)> + Send + Sync>;

/// What a request runs with.
#[derive(Clone)]
#[non_exhaustive]
pub struct Context {
    /// The names that it may use.
    pub catalogue: Catalogue,
    /// Its threads, its deadline and its observer.
    pub control: Control,
    /// The time for the searches on each text.
    pub time_each: Option<Duration>,
    /// How it reads files.
    pub loader: Loader,
    /// Texts that the caller provides, in place of reading a selection's files.
    pub given: Option<GivenTexts>,
    /// Parsers and measures that are already chosen, each under a name by which a request lists it.
    pub chosen: Vec<(String, Choice)>,
}

impl Context {
    /// Files are read as bytes, and searches have no time of their own.
    pub fn new(catalogue: Catalogue, control: Control) -> Self {
        let (time_each, loader, given, chosen) = Default::default();
        Self { catalogue, control, time_each, loader, given, chosen }
    }

    /// The catalogue with the families that `programs` print, and the family that is meant, if any.
    fn family<'a>(
        &self,
        named: Option<&'a str>,
        programs: &'a [(String, String)],
    ) -> Result<Option<(Catalogue, &'a str)>> {
        let add = |catalogue: Catalogue, (name, command): &(String, String)| {
            catalogue.family(Program::new(command).family(name))
        };
        if named.is_none() && programs.len() > 1 {
            let family = self.loader.spell("family");
            return Err(Error::wrong_call(format!(
                "several families were added; {family} says which"
            )));
        }
        let name = named.or(programs.first().map(|(name, _)| name.as_str()));
        Ok(name.map(|name| (programs.iter().fold(self.catalogue.clone(), add), name)))
    }

    /// The choices that `lists` stand for, where `choose` reads a list that is not in `chosen`.
    fn choices(
        &self,
        lists: &[String],
        choose: impl Fn(&str) -> Result<Vec<Choice>>,
    ) -> Result<Vec<Choice>> {
        let choices = lists.iter().map(|list| match self.chosen.iter().find(|it| it.0 == *list) {
            Some((_, choice)) => Ok(vec![choice.clone()]),
            None => choose(list),
        });
        Ok(choices.collect::<Result<Vec<_>>>()?.concat())
    }
}

/// The request whose fields are the keys of a JSON object.
pub fn from_json<T: DeserializeOwned>(fields: &str) -> Result<T> {
    // An error in reading a value has no line and column in it.
    let request = serde_json::from_str(fields).and_then(serde_json::from_value);
    request.map_err(|error| Error::wrong_call(error.to_string()))
}

/// Which index a request builds, and whether outside back ends are checked.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Indexing {
    /// The index back end, which never changes LZRR's output; `compare` takes a list [default: auto]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME", help_heading = "Resources"))]
    pub index: Option<String>,
    /// Skip the check of an outside index or union-find against the built-in ones
    #[cfg_attr(feature = "cli", arg(long, help_heading = "Resources"))]
    pub trust: bool,
}

impl Indexing {
    /// The back end that it names.
    pub fn backend(&self, catalogue: &Catalogue) -> Result<Backend> {
        self.named(self.index.as_deref().unwrap_or("auto"), catalogue)
    }

    /// The back ends that it lists.
    pub fn backends(&self, catalogue: &Catalogue) -> Result<Vec<Backend>> {
        let names = self.index.as_deref().unwrap_or("auto").split(',');
        names.map(|name| self.named(name.trim(), catalogue)).collect()
    }

    fn named(&self, name: &str, catalogue: &Catalogue) -> Result<Backend> {
        Ok(catalogue.backend(name)?.trust(self.trust))
    }
}
