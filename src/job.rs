//! One call from a text to a parse.

use lzrr_catalogue::{Backend, with_index};
use lzrr_core::internal::with_current_control;
use lzrr_core::{BidirectionalParser, Control, Direction, IntegerSymbol, Parse, Result, Text};
use lzrr_index::IndexKind;
use lzrr_parsers::Lzrr;

/// The LZRR parse of `text`. Pass a `Vec` to save a copy; see [`Job`] for other choices.
///
/// # Errors
///
/// If memory is lacking.
pub fn parse<S: IntegerSymbol>(text: impl Into<Text<S>>) -> Result<Parse<S>> {
    Ok(Job::new().run(&Lzrr::new(), text)?.parse)
}

/// How to run a parser on a text: the direction, the back end, and a [`Control`].
///
/// It runs types directly and checks nothing: not the parse of a parser of your own, nor a union-find
/// given by [`Lzrr::with_sets`]. Call [`Parse::verify`], or use a [`Catalogue`](crate::Catalogue).
///
/// ```
/// use lzrr::{Direction, Job, parsers::Lzrr};
///
/// let outcome = Job::new().direction(Direction::Best).run(&Lzrr::new(), "aaabaa")?;
/// assert_eq!((outcome.parse.len(), outcome.direction), (4, Direction::Reverse));
/// # Ok::<(), lzrr::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Job {
    direction: Direction,
    index: IndexKind,
    control: Control,
}

/// What a [`Job`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<S = u8> {
    /// A parse of the text as given, whatever the direction.
    pub parse: Parse<S>,
    /// The direction that gave it; never [`Direction::Best`].
    pub direction: Direction,
}

impl Job {
    /// Forward, on the best back end for the text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the text in this direction.
    #[must_use]
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Uses this back end.
    #[must_use]
    pub fn index(self, index: IndexKind) -> Self {
        Self { index, ..self }
    }

    /// Reports to `control`, and obeys its limits.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Indexes `text` and runs `parser` on it. Only one index is held at a time.
    pub fn run<S: IntegerSymbol>(
        &self,
        parser: &impl BidirectionalParser<S>,
        text: impl Into<Text<S>>,
    ) -> Result<Outcome<S>> {
        let text = text.into();
        parser.check_len(text.len())?;
        let (parse, direction) = self.direction.run(&self.control, |direction, control| {
            let indexed = Backend::from(self.index).index(direction.orient(&text)?, control)?;
            with_current_control(
                control,
                || with_index!(indexed, index => parser.parse_with(index, control)),
            )
        })?;
        Ok(Outcome { parse, direction })
    }
}
