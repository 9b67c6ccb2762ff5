//! The search for counterexamples and for worst cases.
//!
//! `stages` says in which order texts are tried. Each stage makes texts and hands them to the `engine`,
//! which asks the `question` of each and keeps the `findings`. `reports` presents those.

mod coverage;
mod engine;
mod exhaustive;
mod findings;
mod generated;
mod given;
mod guided;
mod morphic;
mod plan;
mod question;
mod reports;
mod space;
mod stages;

use lzrr_catalogue::Backend;
use lzrr_core::{Amount, Control, Error, Result};

use crate::claim::{Claim, Evidence, Expr, Formula, Outcome, Score, between};
use crate::family::Series;
use crate::part::Part;
use crate::quiet;
use crate::texts::{Texts, Words};
pub use coverage::Coverage;
use engine::Engine;
use findings::Findings;
pub use findings::ShardReport;
use plan::LONGEST;
use question::Test;
pub use reports::{Count, Counterexample, Counts, Maxima, Maximum, Refutation};

/// Looks for a shortest counterexample, or for the worst text of each length.
///
/// Unless it is given other [`texts`](Self::texts), it tries non-empty texts over `a`, `b`, `c`, … in
/// three stages.
///
/// 1. Every short text, up to renamings that keep the order of the symbols. That covers every
///    alphabet as far as the budget goes, and small alphabets further.
/// 2. The [families](crate::family), also reversed and with their symbols in the opposite order,
///    and random repetitive texts. A claim then meets the families of [`Separator`](crate::Separator).
/// 3. Mutations of the texts that came nearest to failing.
///
/// Families go to 65,536 symbols, random texts to 1,024 and mutations to 64. Costly claims stop sooner:
/// at 1,024 with code of your own, at 64 with `refine`, at 32 with an exact solver, and at 16,384 symbols
/// in all with variants. A local search runs with its default seed and moves, and not by the clock.
///
/// A counterexample from the last two stages is shrunk. Unless time runs out, the report depends only on
/// the question, the seed and the budget, and not on the number of threads.
///
/// ```
/// use lzrr_verify::Search;
///
/// let report = Search::new().refute(&"lzrr <= lz77".parse()?)?;
/// println!("{report}");
/// let found = report.counterexample.unwrap();
/// assert!(found.text == b"aaabaa" && found.is_shortest);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Search {
    control: Control,
    seed: u64,
    budget: Option<u64>,
    max_len: Option<usize>,
    texts: Texts,
    backend: Backend,
    shard: Option<Part>,
    /// The reports that take the place of trying texts.
    merging: Option<Vec<ShardReport>>,
    /// Whether the values are to be tallied, on every text.
    is_counting: bool,
}

impl Search {
    /// On all cores, with a budget that takes some seconds, and never more than 25.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes threads from `control`, and reports to it. Its time limit, if any, replaces the
    /// default budget: the search goes on for that long. Cancelling it returns the report so far.
    ///
    /// Either stops the evaluation that is under way, and leaves its text undecided. Code that does not
    /// look at its [`Control`], such as a closure or the sorting of suffixes, runs to its end first.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Indexes every text with `backend`. One of your own is checked against the built-in ones on each
    /// text, so the search fails at the first text on which it is wrong.
    #[must_use]
    pub fn backend(mut self, backend: Backend) -> Self {
        self.backend = backend;
        self
    }

    /// Seeds the random stages; 0 by default.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Tries at most this many texts in the first stage, and fewer in the others, however long that
    /// takes. The default is a few million for cheap claims, and less for costly ones.
    #[must_use]
    pub fn budget(mut self, texts: u64) -> Self {
        self.budget = Some(texts);
        self
    }

    /// Tries texts of up to this length, in every stage, and at most 2²⁴. By default families go to
    /// 65,536 symbols; but to 1,024 for closures and your own [`Names`](crate::Names), 64 for
    /// `refine`, and 32 for exact solvers. Mutations go to 64, or half as far for the last two.
    ///
    /// Set it to about 16 for a closure that takes exponential time, since nothing can interrupt one.
    #[must_use]
    pub fn max_len(mut self, len: usize) -> Self {
        self.max_len = Some(len);
        self
    }

    /// Searches only `texts`. The three stages keep to [`Words`], and so they do to the
    /// alphabet that a premise such as `sigma <= 2 =>` leaves.
    ///
    /// Other texts are tried in their order, in place of the stages. The budget, the seed and `max_len`
    /// do not apply, and a counterexample is not shrunk. Without a time limit every one is tried, and
    /// exact solvers get 25 seconds in all. With a family, a claim may use `k`.
    #[must_use]
    pub fn texts(mut self, texts: impl Into<Texts>) -> Self {
        self.texts = texts.into();
        self
    }

    /// As [`texts`](Self::texts), for the members of `series`.
    ///
    /// ```
    /// use lzrr_verify::{Search, family::Series};
    ///
    /// let search = Search::new().family(Series::new("fibonacci", 1..=20)?)?;
    /// assert!(!search.refute(&"z == k".parse()?)?.is_refuted());
    /// assert_eq!(search.refute(&"v <= 4".parse()?)?.counterexample.unwrap().order, Some(6));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// None: a series is checked when it is made.
    pub fn family(self, series: Series) -> Result<Self> {
        Ok(self.texts(series))
    }

    /// Does only part `index` of `count`, from 0. The parts are disjoint, and together they are the
    /// whole search, whose budget they share. [`merging`](Self::merging) joins their reports.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] unless `index` is less than `count`.
    pub fn shard(mut self, index: usize, count: usize) -> Result<Self> {
        self.shard = Some(Part::new(index, count)?);
        Ok(self)
    }

    /// Has [`refute`](Self::refute), [`maximize`](Self::maximize) or [`count`](Self::count) join the
    /// reports of all its [shards](Self::shard), in any order, in place of trying texts. Unless time ran
    /// out in a shard, the result is that of one process. Shortening a counterexample, or proving it
    /// shortest, may take some seconds.
    ///
    /// The call fails with [`Error::WrongCall`] if a shard is missing, comes twice, was cancelled or is
    /// of another search.
    #[must_use]
    pub fn merging(mut self, reports: impl IntoIterator<Item = ShardReport>) -> Self {
        (self.shard, self.merging) = (None, Some(reports.into_iter().collect()));
        self
    }

    /// Looks for a text on which `claim` fails.
    ///
    /// # Errors
    ///
    /// The first error of a parser or a measure that the claim names. For one of yours that is a
    /// [`Fault`](lzrr_catalogue::Fault), which an invalid parse and a panic are too.
    /// [`Error::WrongCall`] if the claim uses `k` and there is no family.
    pub fn refute(&self, claim: &Claim) -> Result<Refutation> {
        let findings = self.run(Test::Formula(&claim.0))?;
        Ok(Refutation::new(claim.to_string(), &claim.0.premises, findings))
    }

    /// [`merging`](Self::merging), and then [`refute`](Self::refute).
    ///
    /// ```
    /// let (search, claim) = (lzrr_verify::Search::new().budget(5000), "lzrr <= lz77".parse()?);
    /// let mut reports = Vec::new();
    /// for index in 0..3 {
    ///     reports.extend(search.clone().shard(index, 3)?.refute(&claim)?.shard);
    /// }
    /// assert_eq!(search.merge(&claim, reports)?.counterexample.unwrap().text, b"aaabaa");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if the reports are not those of one whole search; or a parser's error.
    pub fn merge(
        &self,
        claim: &Claim,
        reports: impl IntoIterator<Item = ShardReport>,
    ) -> Result<Refutation> {
        self.clone().merging(reports).refute(claim)
    }

    /// Looks for the text of each length that makes `expr` greatest.
    ///
    /// # Errors
    ///
    /// The first error of a parser or a measure, or [`Error::WrongCall`] if `k` has no family.
    pub fn maximize(&self, expr: &Expr) -> Result<Maxima> {
        Ok(Maxima::new(expr.to_string(), self.run(Test::Formula(&expr.0))?))
    }

    /// Counts the [`texts`](Self::texts) of each length that give `expr` each value. Every one counts,
    /// however long that takes: there is no budget, and no time limit but the control's.
    ///
    /// ```
    /// use lzrr_verify::{Search, Words};
    ///
    /// let search = Search::new().texts(Words::new().alphabet(2)?.max_len(8));
    /// let rows = search.count(&"z".parse()?)?.rows;
    /// let longest: Vec<_> = rows.iter().filter(|row| row.len == 8).map(|row| row.words).collect();
    /// assert_eq!(longest, [2, 6, 60, 126, 62]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for words with no alphabet or no greatest length, or 2⁶⁴ of one length;
    /// or the first error of a parser or a measure.
    pub fn count(&self, expr: &Expr) -> Result<Counts> {
        if let Some(words) = self.texts.words() {
            let Some((letters, len)) = words.alphabet.zip(self.longest()) else {
                let message =
                    "counting words needs the size of their alphabet and their greatest length";
                return Err(Error::wrong_call(message));
            };
            // Past this, a count could overflow. A class over few letters cannot be walked that far.
            let has_few = words.class.is_some() && letters <= 4;
            if len > LONGEST || !has_few && (letters as u64).checked_pow(len as u32).is_none() {
                let limit =
                    format!("the limits are length {LONGEST}, and 2^64 words of one length");
                return Err(Error::wrong_call(format!("too many words to count: {limit}")));
            }
        }
        let counting = Self { is_counting: true, budget: None, ..self.clone() };
        Ok(Counts::new(counting.run(Test::Formula(&expr.0))?))
    }

    /// Looks for a text on which `holds` is false, or panics.
    pub fn refute_property(&self, holds: impl Fn(&[u8]) -> bool + Sync) -> Refutation {
        let findings = self.run_closure(&|text| match quiet::catch(|| holds(text)) {
            Ok(true) => Outcome::Holds(0.0),
            failure => fails(&[], failure.err().into_iter().collect()),
        });
        Refutation::new("the property".to_owned(), &[], findings)
    }

    /// Looks for a text on which the first value of `sides` exceeds the second, or `sides` panics.
    /// Unlike a bare property, the gap between the two guides the search. NaN refutes nothing.
    pub fn refute_bound(&self, sides: impl Fn(&[u8]) -> (f64, f64) + Sync) -> Refutation {
        let findings = self.run_closure(&|text| match quiet::catch(|| sides(text)) {
            Ok((left, right)) if left > right => {
                fails(&[left, right], vec![format!("left = {left}"), format!("right = {right}")])
            }
            Ok((left, right)) if (left - right).is_nan() => Outcome::Undefined,
            Ok((left, right)) => Outcome::Holds(left - right),
            Err(panic) => fails(&[], vec![panic]),
        });
        Refutation::new("left <= right".to_owned(), &[], findings)
    }

    /// Looks for the text of each length that makes `score` greatest, passing over NaN.
    ///
    /// # Panics
    ///
    /// If `score` does, with a message that names the text.
    pub fn maximize_score(&self, score: impl Fn(&[u8]) -> f64 + Sync) -> Maxima {
        let findings = self.run_closure(&|text| match quiet::catch(|| score(text)) {
            Ok(score) if score.is_nan() => Outcome::Undefined,
            Ok(score) => Outcome::Value(Score { number: between(score, score), inputs: None }),
            Err(panic) => {
                panic!("on the text \"{}\", the score {panic}", crate::show::symbols(&text.into()))
            }
        });
        Maxima::new("score".to_owned(), findings)
    }

    fn run_closure(&self, judge: &(dyn Fn(&[u8]) -> Outcome + Sync)) -> Findings {
        // A closure returns no error, so only the texts can fail.
        self.run(Test::Closure(judge)).unwrap_or_else(|error| {
            let mut findings = Findings::default();
            findings.coverage.note_stop(format!("an error: {error}"));
            findings
        })
    }

    /// Every search and every merge goes through here.
    fn run(&self, test: Test<'_>) -> Result<Findings> {
        let mut engine = Engine::new(test, self)?;
        if let (Test::Formula(formula), true) =
            (test, self.shard.is_some() || self.merging.is_some())
        {
            engine.findings.search = self.describe(formula);
            engine.findings.texts = self.texts.has_fingerprint().then(|| self.texts.identity());
        }
        match &self.merging {
            Some(reports) => stages::merge(&mut engine, reports)?,
            None => stages::search(&mut engine)?,
        }
        engine.findings.is_shard = self.shard.is_some() && matches!(test, Test::Formula(_));
        Ok(engine.findings)
    }

    /// The greatest length that the caller allows.
    fn longest(&self) -> Option<usize> {
        let of_words = self.texts.words().and_then(|words| words.max_len);
        self.max_len.into_iter().chain(of_words).min().map(|len| len.min(1 << 24))
    }

    /// All that the shards of one search must agree on.
    fn describe(&self, formula: &Formula) -> String {
        let Self { seed, budget, texts, is_counting, .. } = self;
        let choices = [
            is_counting.then(|| ", counted".to_owned()),
            budget.map(|budget| format!(", budget {budget}")),
            self.longest().map(|len| format!(", max-len {len}")),
        ];
        let choices: String = choices.into_iter().flatten().collect();
        let texts = match texts.words() {
            Some(words) => {
                format!("{}{}", Words { max_len: None, ..words.clone() }, texts.where_clause())
            }
            None => texts.to_string(),
        };
        format!("{}, on {texts}, seed {seed}{choices}", formula.source)
    }
}

/// A closure's numbers are compared as they are.
fn fails(sides: &[f64], explanation: Vec<String>) -> Outcome {
    let sides: Vec<Amount> = sides.iter().map(|&side| between(side, side)).collect();
    Outcome::Fails(Box::new(Evidence { sides, explanation }))
}
