//! Claims about sizes and measures, such as `lzrr <= rev(lz77)`.
//!
//! `syntax` compiles a claim to a `formula`. For one text, `judge` asks for the `verdict`, for which
//! `reader` finds just the quantities that are needed, and `explain` shows them.

mod arithmetic;
mod clock;
mod cost;
mod entry;
mod explain;
mod formula;
mod growth;
mod judge;
mod reader;
mod syntax;
mod variants;
mod verdict;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use lzrr_catalogue::{BytesOnly, Catalogue, Choice, measure_fn};
use lzrr_core::{BidirectionalParser, Control, Error, Listing, Parse, Result, SuffixIndex};

pub(crate) use arithmetic::{between, ends, estimate, likely_order, orderings};
pub(crate) use clock::{CANCELLATION, Clock};
pub(crate) use cost::{Reach, Symmetries};
pub(crate) use formula::Formula;
pub(crate) use growth::{Asymptote, Monomial};
pub(crate) use judge::{Evidence, Judgement, Outcome, Score};
pub(crate) use reader::Environment;
pub use syntax::SyntaxError;
pub(crate) use verdict::Verdict;

use crate::quiet;

/// A statement that is meant to hold for every non-empty text.
///
/// | Part | Written |
/// |---|---|
/// | Sizes and measures | each name of the [`Catalogue`], such as `lzrr`, `delta` or `lcpcomp(threshold=5)` |
/// | A parse's height, and its size in bits | `height(lzrr)`, `bits(lzrr)` |
/// | A family member's order | `k`; see [`Texts::family`](crate::Texts::family) |
/// | On another text | `rev(…)`, `image("a:ab,b:a", …)` |
/// | Over other texts | `min_edit(…)` and `max_edit(…)`; likewise `order`, `rotation`, `prefix`, `suffix`, `append`, `prepend` and `split` |
/// | Arithmetic | `2`, `1.5`, `+ - * / % ^`, brackets, `sqrt`, `log2`, `floor`, `ceil`, `min`, `max` |
/// | Comparisons | `< <= == != >= >`, and chains such as `delta <= gamma <= b` |
/// | Logic | `and`, `or`, `=>`, brackets |
///
/// Fractions are exact. An irrational or rounded value is kept as an interval, and so is one of which
/// a solver found only bounds, so neither refutes a true claim. Nor does a text on which a side is
/// undefined, as by a division by zero.
///
/// `optimal` is another name for `b`. Without the `sat` feature, `b` and `gamma` are known up to 16
/// symbols. `refine` has its default seed and move budget. [`Names`] adds your own.
///
/// ```
/// let claim: lzrr_verify::Claim = "lzrr <= lz77".parse()?;
/// assert_eq!(claim.holds("abracadabra")?, Some(true));
/// assert_eq!(claim.holds("aaabaa")?, Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Claim(pub(crate) Arc<Formula>);

/// One side of a [`Claim`], such as `lz77 / lzrr`.
#[derive(Clone, Debug)]
pub struct Expr(pub(crate) Arc<Formula>);

impl Claim {
    /// Whether the claim holds for `text`; `None` if it is undefined there or cannot be decided.
    ///
    /// # Errors
    ///
    /// Whatever a parser, a measure or the index returns; a [`Fault`](lzrr_catalogue::Fault) if it
    /// is one of yours. [`Error::WrongCall`] if the claim uses `k`.
    pub fn holds(&self, text: impl AsRef<[u8]>) -> Result<Option<bool>> {
        Ok(match verdict_on(&self.0, text.as_ref())? {
            Verdict::Undefined | Verdict::Unknown => None,
            verdict => Some(verdict.holds()),
        })
    }
}

/// The verdict on `text`, however long that takes.
fn verdict_on(formula: &Formula, text: &[u8]) -> Result<Verdict> {
    formula.check_order(false)?;
    let environment = Environment::from(Clock::new(&Control::new()));
    formula
        .verdict(&mut formula.reader(&environment.subject(text.into()), None, &environment), &mut 0)
}

impl Expr {
    /// The value for `text`; `None` if it is undefined there or cannot be found.
    ///
    /// # Errors
    ///
    /// The error of a parser, a measure or the index; or [`Error::WrongCall`] if it uses `k`.
    pub fn value(&self, text: impl AsRef<[u8]>) -> Result<Option<f64>> {
        Ok(match verdict_on(&self.0, text.as_ref())? {
            Verdict::Scored { score, .. } => Some(score),
            _ => None,
        })
    }

    /// The expression as a measure, whose label is as it was written. `order` is the value of `k`.
    ///
    /// Exact solvers in it stop at the control's deadline, and the value is then bounds. A value that
    /// is not found comes with a warning that says why.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if it uses `k` and there is no `order`.
    #[doc(hidden)]
    pub fn to_choice(&self, order: Option<u64>) -> Result<Choice> {
        self.0.to_choice(order)
    }
}

impl FromStr for Claim {
    type Err = SyntaxError;

    fn from_str(source: &str) -> Result<Self, SyntaxError> {
        Names::new().claim(source)
    }
}

impl FromStr for Expr {
    type Err = SyntaxError;

    fn from_str(source: &str) -> Result<Self, SyntaxError> {
        Names::new().expr(source)
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.source)
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.source)
    }
}

/// The names that claims may use: a [`Catalogue`], with your own parsers and measures.
///
/// A name is letters, digits, `_` and `-`, starts with a letter, and hides a built-in one.
///
/// ```
/// use lzrr_verify::{Names, Search};
///
/// let names = Names::new()
///     .parser("coarse", lzrr_parsers::Lcpcomp::new().threshold(3))
///     .measure("runs", |text| text.chunk_by(|a, b| a == b).count());
/// let report = Search::new().refute(&names.claim("coarse <= 2 * runs")?)?;
/// assert_eq!(report.counterexample.unwrap().text, b"aaa");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Names {
    catalogue: Catalogue,
    /// The options that each name gets if it has them, unless a claim gives it others.
    options: Vec<(String, String)>,
}

impl From<Catalogue> for Names {
    fn from(catalogue: Catalogue) -> Self {
        Self { catalogue, options: Vec::new() }
    }
}

impl Names {
    /// Only the built-in names.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets `name` stand for the size of `parser`'s result. An invalid parse or a panic is an error.
    #[must_use]
    pub fn parser(
        self,
        name: &str,
        parser: impl BidirectionalParser + Send + Sync + 'static,
    ) -> Self {
        let parser = Arc::new(parser);
        let shared = move || BytesOnly(Shared(Arc::clone(&parser)));
        Self { catalogue: self.catalogue.parser(Listing::new(name, "", shared)), ..self }
    }

    /// Lets `name` stand for `measure` of the text. A panic is an error.
    #[must_use]
    pub fn measure(
        self,
        name: &str,
        measure: impl Fn(&[u8]) -> usize + Send + Sync + 'static,
    ) -> Self {
        let measure = Arc::new(measure);
        let listing = Listing::new(name, "", move || {
            let measure = Arc::clone(&measure);
            measure_fn(move |subject, _| {
                let text =
                    subject.text().as_bytes().ok_or_else(|| Error::other("it takes only bytes"))?;
                quiet::catch(|| measure(text).into()).map_err(Error::other)
            })
        });
        Self { catalogue: self.catalogue.measure(listing), ..self }
    }

    /// Has `lzrr` use the catalogue's union-find of that name, as `--sets` does.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if there is none.
    pub fn sets(mut self, name: &str) -> Result<Self> {
        self.options = vec![("sets".to_owned(), name.to_owned())];
        self.catalogue.choose(&"lzrr".parse()?, &self.options)?;
        Ok(self)
    }

    /// Reads a claim.
    ///
    /// # Errors
    ///
    /// If it is malformed.
    pub fn claim(&self, source: &str) -> Result<Claim, SyntaxError> {
        Ok(Claim(Arc::new(syntax::parse(source, self, true)?)))
    }

    /// Reads an expression.
    ///
    /// # Errors
    ///
    /// If it is malformed.
    pub fn expr(&self, source: &str) -> Result<Expr, SyntaxError> {
        Ok(Expr(Arc::new(syntax::parse(source, self, false)?)))
    }
}

/// One parser for all the calls of its name.
struct Shared<T>(Arc<T>);

impl<T: BidirectionalParser> BidirectionalParser for Shared<T> {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse>
    where
        I: SuffixIndex<Symbol = u8>,
    {
        self.0.parse_with(index, control)
    }

    fn check_len(&self, len: usize) -> Result<()> {
        self.0.check_len(len)
    }
}
