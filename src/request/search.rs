//! `refute`, `refute --maximize` and `count`.

use lzrr_core::{Error, Result};
use lzrr_verify::{
    self as verify, Claim, Counts, Coverage, Expr, Maxima, Names, Refutation, ShardReport,
};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::shard::gather;
use super::{Context, Indexing, Selection, Shard, Share};
use crate::report::{self, Record};

/// What a [`Search`] asks of its texts, in the language of claims.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Question {
    /// A shortest text on which this claim fails.
    Refute(String),
    /// The text of each length that makes this expression greatest.
    Maximize(String),
    /// How many texts of each length give this expression each value.
    Count(String),
}

impl Default for Question {
    fn default() -> Self {
        Self::Refute(String::new())
    }
}

/// A search for a counterexample or for worst cases, or a count.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Search {
    /// What to look for.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub question: Question,
    /// Enumerate at most N texts, and try fewer random ones [default: some seconds' worth]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    #[cfg_attr(feature = "cli", arg(conflicts_with_all = ["orders", "files", "word", "prefixes"]))]
    pub budget: Option<u64>,
    /// The seed of the random stages
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", default_value_t = 0))]
    pub seed: u64,
    /// The union-find of `lzrr`; one of your own is checked on each text [default: auto]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub sets: Option<String>,
    /// Which texts.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub texts: Selection,
    /// Which index.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub indexing: Indexing,
}

/// The answer to each kind of [`Question`].
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "a search makes just one")]
pub enum Answer {
    /// A counterexample, or what was tried.
    Refutation(Refutation),
    /// The worst cases.
    Maxima(Maxima),
    /// The counts.
    Counts(Counts),
}

/// A question whose names have been looked up.
enum Compiled {
    Refute(Claim),
    Maximize(Expr),
    Count(Expr),
}

impl Search {
    /// Looks up every name in it, and does no work.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for an unknown name or a malformed claim.
    pub fn check(&self, context: &Context) -> Result<()> {
        self.compile(context).map(drop)
    }

    /// Does its `share` of the search. A time limit or a cancellation gives the answer so far. The
    /// record has the keys of the command's JSON, and for a shard the key `shard`.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for a wrong request or merge; or the first error of a text, a parser, a measure or a
    /// back end.
    pub fn run(&self, context: &Context, share: &Share) -> Result<(Answer, Record)> {
        let (question, search, request) = self.compile(context)?;
        let (Question::Refute(source) | Question::Maximize(source) | Question::Count(source)) =
            &self.question;
        if self.sets.is_some() && !source.to_lowercase().contains("lzrr") {
            context.control.warn("the union-find is not used, since `lzrr` is not named");
        }
        let (answer, mut record) = question.ask(&match share {
            Share::Whole => search,
            Share::Part(part) => search.shard(part.index, part.count)?,
            Share::Merge(written) => search.merging(gather(written, &request)?),
        })?;
        if let Some(part) = share.part() {
            let is_finished = context.control.check().is_ok();
            let shard = Shard::new(request, part, is_finished, answer.shard_report());
            record = record.with("shard", json!(shard));
        }
        Ok((answer, record))
    }

    /// The question, the search that answers it, and all that its shards must agree on.
    fn compile(&self, context: &Context) -> Result<(Compiled, verify::Search, report::Json)> {
        let Self { question, budget, seed, sets, texts, indexing } = self;
        let mut names = Names::from(context.catalogue.clone());
        if let Some(sets) = sets {
            names = names.sets(sets)?;
        }
        let compiled = match question {
            Question::Refute(claim) => names.claim(claim).map(Compiled::Refute),
            Question::Maximize(expr) => names.expr(expr).map(Compiled::Maximize),
            Question::Count(expr) => names.expr(expr).map(Compiled::Count),
        };
        let compiled = compiled.map_err(|error| Error::wrong_call(error.to_string()))?;
        let (texts, backend) = (texts.texts(context)?, indexing.backend(&context.catalogue)?);
        let request = json!({
            "question": question, "texts": texts.identity(), "budget": budget, "seed": seed,
            "index": backend.name(), "sets": sets,
        });
        let search = verify::Search::new().control(context.control.clone());
        let mut search = search.texts(texts).seed(*seed).backend(backend);
        if let Some(budget) = budget {
            search = search.budget(*budget);
        }
        Ok((compiled, search, request))
    }
}

impl Compiled {
    fn ask(&self, search: &verify::Search) -> Result<(Answer, Record)> {
        let answer = match self {
            Self::Refute(claim) => Answer::Refutation(search.refute(claim)?),
            Self::Maximize(expr) => Answer::Maxima(search.maximize(expr)?),
            Self::Count(expr) => Answer::Counts(search.count(expr)?),
        };
        let record = match &answer {
            Answer::Refutation(refutation) => report::refutation(refutation),
            Answer::Maxima(maxima) => report::maxima(maxima),
            Answer::Counts(counts) => Record::new().with("counts", report::counts(counts)),
        };
        Ok((answer, record))
    }
}

impl Answer {
    /// What was tried.
    pub fn coverage(&self) -> &Coverage {
        match self {
            Self::Refutation(Refutation { coverage, .. })
            | Self::Maxima(Maxima { coverage, .. })
            | Self::Counts(Counts { coverage, .. }) => coverage,
        }
    }

    fn shard_report(&self) -> Option<&ShardReport> {
        match self {
            Self::Refutation(Refutation { shard, .. })
            | Self::Maxima(Maxima { shard, .. })
            | Self::Counts(Counts { shard, .. }) => shard.as_ref(),
        }
    }
}
