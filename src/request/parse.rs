//! `parse`: one parser on one text, from nothing or from a parse to refine.

use std::path::PathBuf;

use lzrr_catalogue::{AnyText, Call, Choice, Subject};
use lzrr_core::{Direction, Error, Result};
use lzrr_parsers::Refine;
use serde::{Deserialize, Deserializer};

use super::selection::as_error;
use super::{Context, Indexing};
use crate::format::read_positions;
use crate::load::Loader;
use crate::report::escaped;

/// How parsers run: the direction, and options for every parser that has them.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Parsing"))]
#[serde(default)]
pub struct Parsing {
    /// Which way to read the text; the result is always a parse of the text as given [default: forward]
    #[cfg_attr(feature = "cli", arg(long, value_parser = crate::cli::values::one_of(Direction::ALL, Direction::name)))]
    #[serde(deserialize_with = "direction")]
    pub direction: Option<Direction>,
    /// lzrr: the union-find, which never changes the output; `compare` takes a list [default: auto]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub sets: Option<String>,
    /// lzrr: try at most N left references for a phrase [default: all]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub effort: Option<u64>,
    /// lzrr: which longest phrase to take: authors, paper, fast, nearest, fewest or most [default: authors]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub ties: Option<String>,
    /// lcpcomp: make no copy shorter than N [default: 1]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub threshold: Option<u64>,
    /// attractor: start from these positions, such as 0,4,7 [default: the ends of the LZ77 phrases]
    #[cfg_attr(feature = "cli", arg(long, value_name = "LIST"))]
    pub attractor: Option<String>,
    /// attractor: read those positions from a file
    #[cfg_attr(feature = "cli", arg(long, value_name = "PATH", conflicts_with = "attractor"))]
    pub attractor_file: Option<PathBuf>,
    /// refine, shallow: the seed of the random choices
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub seed: Option<u64>,
    /// refine, shallow: stop after N moves; with the same seed, the result is the same
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub moves: Option<u64>,
}

fn direction<'de, D: Deserializer<'de>>(name: D) -> Result<Option<Direction>, D::Error> {
    String::deserialize(name)?.parse().map(Some).map_err(serde::de::Error::custom)
}

impl Parsing {
    /// Each field that is set and has its option's name, with its value. Of a list of union-finds it
    /// has the first.
    pub(crate) fn plain_options(&self) -> Vec<(String, String)> {
        let written = |number: Option<u64>| number.map(|number| number.to_string());
        let options = [
            ("sets", self.sets().next().map(String::from)),
            ("effort", written(self.effort)),
            ("ties", self.ties.clone()),
            ("threshold", written(self.threshold)),
            ("seed", written(self.seed)),
            ("moves", written(self.moves)),
        ];
        options.into_iter().filter_map(|(name, value)| Some((name.into(), value?))).collect()
    }

    pub(crate) fn sets(&self) -> impl Iterator<Item = &str> {
        self.sets.iter().flat_map(|list| list.split(',')).map(str::trim)
    }

    fn positions(&self, context: &Context) -> Result<Option<String>> {
        let positions = match (&self.attractor, &self.attractor_file) {
            (Some(list), _) => read_positions(list.as_bytes())
                .map_err(|error| Error::wrong_call(format!("the attractor: {error}")))?,
            (None, Some(path)) => Loader::load_bytes(path, &context.control)
                .and_then(|bytes| read_positions(&bytes))
                .map_err(|error| Error::other(format!("{}: {}", escaped(path), as_error(error))))?,
            (None, None) => return Ok(None),
        };
        Ok(Some(Vec::from_iter(positions.iter().map(usize::to_string)).join(",")))
    }

    /// The parsers that `lists` name, separated by commas, with these options.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for an unknown name or option, or options that do not go together.
    pub fn choose(&self, lists: &[String], context: &Context) -> Result<Vec<Choice>> {
        let mut options = self.plain_options();
        options.extend(self.positions(context)?.map(|positions| ("positions".into(), positions)));
        let choose = |call: &Call| context.catalogue.choose_parser(call, &options);
        let chosen =
            context.choices(lists, |list| Call::list(list)?.iter().map(choose).collect())?;
        let has_positions = |choice: &Choice| choice.options().any(|(name, _)| name == "positions");
        if self.direction.unwrap_or_default() != Direction::Forward
            && chosen.iter().any(has_positions)
        {
            let cause = "a given attractor is one of the text as it stands";
            return Err(Error::wrong_call(format!(
                "{cause}; leave out {}",
                context.loader.spell("direction")
            )));
        }
        Ok(chosen)
    }
}

/// A parse of one text.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Parse {
    /// The parser, with any options: `lzrr list` has both [default: lzrr; that of --with; with --from, refine]
    #[cfg_attr(feature = "cli", arg(short, long, value_name = "NAME"))]
    pub algorithm: Option<String>,
    /// The direction and the parser's options.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub parsing: Parsing,
    /// The index.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub indexing: Indexing,
}

impl Parse {
    /// The parser that it asks for. If it `refines` a parse, that must be `refine`.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] unless it names one parser that can do the job, and one back end.
    pub fn parser(&self, context: &Context, refines: bool) -> Result<Choice> {
        self.indexing.backend(&context.catalogue)?;
        let usual = if refines { "refine" } else { "lzrr" };
        let name = self.algorithm.as_deref().unwrap_or(usual);
        let several =
            || Error::wrong_call(format!("{name:?} names several; name one, or use compare"));
        let [parser] =
            <[_; 1]>::try_from(self.parsing.choose(&[name.into()], context)?).or(Err(several()))?;
        if self.parsing.sets().count() > 1 {
            return Err(Error::wrong_call("name one union-find, or use compare"));
        }
        if refines && parser.metadata() != Refine::listing().metadata() {
            return Err(Error::wrong_call(format!(
                "a parse to start from is for refine, not for {parser}"
            )));
        }
        Ok(parser)
    }

    /// Runs the request's [`parser`](Self::parser) on `text`, and says how the parse was made. `start`
    /// is a valid parse of the text to refine.
    pub fn run(
        &self,
        context: &Context,
        parser: &Choice,
        text: AnyText,
        start: Option<&lzrr_core::Parse<u64>>,
    ) -> Result<(lzrr_core::Parse<u64>, String)> {
        let subject = Subject::new(text).backend(self.indexing.backend(&context.catalogue)?);
        if let Some(start) = start {
            let refine = Refine::listing().build(parser.options())?;
            let parse = subject.refine(&refine, start, &context.control)?;
            return Ok((parse, format!("{parser}, from {}", start.len())));
        }
        Ok(
            match parser.run(
                &subject,
                self.parsing.direction.unwrap_or_default(),
                &context.control,
            )? {
                (parse, Direction::Best) => (parse, parser.to_string()),
                (parse, direction) => (parse, format!("{parser}, {direction}")),
            },
        )
    }
}
