//! Claims about sizes and measures, such as `lzrr <= rev(lz77)`.
//!
//! `syntax` compiles one to a `formula`. For one text, `judge` has `reader` find the quantities that
//! `logic` asks for, and gives a `judgement`, whose values `explain` shows.

mod clock;
mod column;
mod cost;
mod entry;
mod explain;
mod formula;
mod judge;
mod judgement;
mod logic;
mod number;
mod operation;
mod power;
mod reader;
mod symmetry;
mod syntax;
mod syntax_error;
mod variants;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use lzrr_catalogue::{BytesOnly, Catalogue, Choice, measure_fn};
use lzrr_core::{BidirectionalParser, Error, Listing, Result};

pub(crate) use clock::Clock;
pub(crate) use cost::Reach;
pub(crate) use entry::SHORT;
pub(crate) use formula::Formula;
pub(crate) use judgement::{Evidence, Grounds, Judgement, Score, Verdict};
pub(crate) use number::Number;
pub(crate) use reader::{Case, Reader, no_family};
pub(crate) use symmetry::Symmetries;
pub use syntax_error::SyntaxError;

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
        Ok(match self.0.verdict_on(text.as_ref())? {
            Verdict::Scored { refutes, .. } => Some(!refutes),
            Verdict::Vacuous => Some(true),
            Verdict::Undefined | Verdict::Unknown => None,
        })
    }
}

impl Expr {
    /// The value for `text`; `None` if it is undefined there or cannot be found.
    ///
    /// # Errors
    ///
    /// As [`Claim::holds`].
    pub fn value(&self, text: impl AsRef<[u8]>) -> Result<Option<f64>> {
        Ok(self.0.verdict_on(text.as_ref())?.score())
    }

    /// The expression as a measure, whose label is as it was written. `order` is the value of `k`.
    ///
    /// Exact solvers in it heed the control's deadline. A value that is not found comes with a
    /// warning that says why.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if it uses `k` and there is no `order`.
    #[doc(hidden)]
    pub fn to_choice(&self, order: Option<u64>) -> Result<Choice> {
        column::choice(&self.0, order)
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
pub struct Names(Catalogue);

impl From<Catalogue> for Names {
    fn from(catalogue: Catalogue) -> Self {
        Self(catalogue)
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
        let shared = move || BytesOnly(entry::Shared(Arc::clone(&parser)));
        Self(self.0.parser(Listing::new(name, "", shared)))
    }

    /// Lets `name` stand for `measure` of the text. A panic is an error.
    #[must_use]
    pub fn measure(
        self,
        name: &str,
        measure: impl Fn(&[u8]) -> usize + Send + Sync + 'static,
    ) -> Self {
        let measure = Arc::new(measure);
        Self(self.0.measure(Listing::new(name, "", move || {
            let measure = Arc::clone(&measure);
            measure_fn(move |subject, _| {
                let text =
                    subject.text().as_bytes().ok_or_else(|| Error::other("it takes only bytes"))?;
                quiet::catch(|| measure(text).into()).map_err(Error::other)
            })
        })))
    }

    /// Reads a claim.
    ///
    /// # Errors
    ///
    /// If it is malformed.
    pub fn claim(&self, source: &str) -> Result<Claim, SyntaxError> {
        Ok(Claim(Arc::new(syntax::parse(source, &self.0, true)?)))
    }

    /// Reads an expression.
    ///
    /// # Errors
    ///
    /// If it is malformed.
    pub fn expr(&self, source: &str) -> Result<Expr, SyntaxError> {
        Ok(Expr(Arc::new(syntax::parse(source, &self.0, false)?)))
    }
}
