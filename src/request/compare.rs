//! `compare`: parsers side by side on some texts.

use lzrr_catalogue::{AnyText, Choice, Subject};
use lzrr_core::{Error, Parse, Result};
use serde::Deserialize;

use super::{Context, Indexing, Origin, Parsing, Selection};
use crate::report::{Comparison, Failed, Meter, Row};

/// Parsers side by side.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Compare {
    /// The texts.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub texts: Selection,
    /// The parsers, separated by commas, each with any options [default: all but the searches]
    #[cfg_attr(feature = "cli", arg(short, long, value_name = "NAMES"))]
    pub algorithm: Option<Vec<String>>,
    /// Also count the steps that each parser asks of the index, and its finds and unions
    #[cfg_attr(feature = "cli", arg(long))]
    pub counts: bool,
    /// The direction, the union-finds and the parsers' options.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub parsing: Parsing,
    /// The indexes.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub indexing: Indexing,
    /// What counts the memory, if anything does.
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(skip)]
    pub meter: Option<Meter>,
}

/// A parse that is already made, and gets a row after those of the parsers.
pub struct MadeParse {
    /// Its name in the column `algorithm`.
    pub name: String,
    /// Gives its phrases with their literals as the symbols of a text.
    pub for_text: Box<ForText>,
}

type ForText = dyn Fn(&AnyText) -> Result<Parse<u64>> + Send;

impl Compare {
    /// The parsers that it asks for.
    pub fn parsers(&self, context: &Context) -> Result<Vec<Choice>> {
        let usual = || Comparison::usual_parsers(&context.catalogue).map(String::from).collect();
        self.parsing.choose(&self.algorithm.clone().unwrap_or_else(usual), context)
    }

    /// Runs the request's [`parsers`](Self::parsers) on each text, and gives `emit` each row as it
    /// finishes. A text or a parser that fails has rows that say why.
    ///
    /// # Errors
    ///
    /// A wrong request, the first error of `emit`, or cancellation.
    pub fn run<E: From<Error>>(
        &self,
        context: &Context,
        parsers: Vec<Choice>,
        made: &[MadeParse],
        mut emit: impl FnMut(&Origin, Row) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let mut comparison = Comparison::new(parsers)
            .sets(&context.catalogue, self.parsing.sets())?
            .backends(self.indexing.backends(&context.catalogue)?)
            .direction(self.parsing.direction.unwrap_or_default())
            .counts(self.counts)
            .time_each(context.time_each);
        if let Some(meter) = self.meter {
            comparison = comparison.meter(meter);
        }
        for (origin, mut text) in self.texts.each(context, None)? {
            let (name, mut comparison) = (origin.name(), comparison.clone());
            for made in made {
                // If the text fails, all rows do, and the phrases are not looked at.
                let mut parse = Parse::new(Vec::new())?;
                match text.as_ref().map(|text| (made.for_text)(text)) {
                    Ok(Ok(found)) => parse = found,
                    Ok(Err(error)) => text = Err(error),
                    Err(_) => {}
                }
                comparison = comparison.stored(&made.name, parse);
            }
            let subject = text.map(Subject::new).map_err(|error| Failed::new(&name, error));
            for mut row in comparison.each_row(&name, subject.as_ref(), &context.control) {
                // A search that a cancellation cut short is no fair rival.
                context.control.check()?;
                row.file.clone_from(&origin.file);
                emit(&origin, row)?;
            }
        }
        Ok(())
    }
}
