//! One call from a text to a parse: it picks the position width and the back end.

use lzrr_core::{
    BidirectionalParser, Control, Direction, IntegerSymbol, Parse, Position, Result, SuffixIndex,
    Text,
};
use lzrr_index::{AnyIndex, IndexKind};
use lzrr_parsers::measures::Measures;
use lzrr_parsers::{Lzrr, Refine};
#[cfg(feature = "sat")]
use lzrr_parsers::{Optimal, Solution, measures, measures::SmallestAttractor};

/// Longer texts get 64-bit positions.
const LONGEST_NARROW: usize = if cfg!(test) { 8 } else { u32::MAX_LEN };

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
/// ```
/// use lzrr::{Algorithm, Direction, Job};
///
/// let outcome = Job::new().direction(Direction::Best).run(&Algorithm::Lzrr, "aaabaa")?;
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

    /// Reports to and heeds `control`.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Indexes `text` and runs `parser` on it. Only one index is held at a time.
    ///
    /// # Errors
    ///
    /// Whatever the back end or the parser returns, or that a [mapped](Text::map) file changed.
    pub fn run<S: IntegerSymbol>(
        &self,
        parser: &impl BidirectionalParser<S>,
        text: impl Into<Text<S>>,
    ) -> Result<Outcome<S>> {
        let text = text.into();
        parser.check_len(text.len())?;
        let parse_in = |direction, control: &Control| {
            let text =
                if direction == Direction::Reverse { text.reversed()? } else { text.clone() };
            Indexed::new(self.index, text, control)?.parse(parser, control)
        };
        let (parse, direction) =
            text.guard(&self.control, || self.direction.run(&self.control, parse_in))?;
        Ok(Outcome { parse, direction })
    }
}

/// A text indexed once, for many parsers, with `u32` positions if they suffice and `u64` if not.
///
/// Each call [guards](Text::guard) a mapped text, and fails if its file has changed.
#[derive(Clone, Debug)]
pub struct Indexed<S = u8>(Width<S>);

#[derive(Clone, Debug)]
enum Width<S> {
    Narrow(AnyIndex<S, u32>),
    Wide(AnyIndex<S, u64>),
}

macro_rules! at_either_width {
    ($indexed:expr, $index:ident => $body:expr) => {
        match &$indexed.0 {
            Width::Narrow($index) => $body,
            Width::Wide($index) => $body,
        }
    };
}

macro_rules! guarded {
    ($indexed:expr, $control:expr, $index:ident => $body:expr) => {
        $indexed.text().guard($control, || at_either_width!($indexed, $index => $body))
    };
}

impl<S: IntegerSymbol> Indexed<S> {
    /// Indexes `text` with the back end `kind`.
    ///
    /// # Errors
    ///
    /// As [`AnyIndex::with_kind`].
    pub fn new(kind: IndexKind, text: impl Into<Text<S>>, control: &Control) -> Result<Self> {
        let text = text.into();
        Ok(Self(if text.len() <= LONGEST_NARROW {
            Width::Narrow(AnyIndex::with_kind(kind, text, control)?)
        } else {
            Width::Wide(AnyIndex::with_kind(kind, text, control)?)
        }))
    }

    /// The indexed text.
    pub fn text(&self) -> &Text<S> {
        at_either_width!(self, index => index.text())
    }

    /// The back end in use; never [`IndexKind::Auto`].
    pub fn kind(&self) -> IndexKind {
        at_either_width!(self, index => index.kind())
    }

    /// Runs `parser` on the index.
    ///
    /// # Errors
    ///
    /// Whatever the parser returns.
    pub fn parse(
        &self,
        parser: &impl BidirectionalParser<S>,
        control: &Control,
    ) -> Result<Parse<S>> {
        guarded!(self, control, index => parser.parse_with(index, control))
    }

    /// Improves `start`.
    ///
    /// # Errors
    ///
    /// As [`Refine::improve`].
    pub fn refine(&self, refine: &Refine, start: &Parse<S>, control: &Control) -> Result<Parse<S>> {
        guarded!(self, control, index => refine.improve(index, start, control))
    }

    /// A smallest parse, and whether it is proven so.
    ///
    /// # Errors
    ///
    /// As [`Optimal::solve`].
    #[cfg(feature = "sat")]
    pub fn optimal(&self, control: &Control) -> Result<Solution<S>> {
        guarded!(self, control, index => Optimal::new().solve(index, control))
    }

    /// A smallest string attractor, and whether it is proven so.
    ///
    /// # Errors
    ///
    /// As [`measures::smallest_attractor`].
    #[cfg(feature = "sat")]
    pub fn smallest_attractor(&self, control: &Control) -> Result<SmallestAttractor> {
        guarded!(self, control, index => measures::smallest_attractor(index, control))
    }

    /// The measures that take near-linear time.
    ///
    /// # Errors
    ///
    /// As [`Measures::of`].
    pub fn measures(&self, control: &Control) -> Result<Measures> {
        guarded!(self, control, index => Measures::of(index, control))
    }
}

#[cfg(test)]
mod tests {
    use lzrr_verify::oracle;

    use super::*;

    #[test]
    fn a_text_past_32_bits_gets_wide_positions_and_the_same_parse() {
        let control = Control::new();
        for (text, is_wide) in [(&b"abaababa"[..], false), (b"abaababaa", true)] {
            let indexed = Indexed::new(IndexKind::Auto, text, &control).unwrap();
            assert_eq!(matches!(indexed.0, Width::Wide(_)), is_wide);
            assert_eq!(
                indexed.parse(&Lzrr::new(), &control).unwrap().phrases(),
                oracle::lzrr(text)
            );
        }
    }
}
