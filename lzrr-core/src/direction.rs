//! Running any parser forward, reversed, or both ways.

use crate::{BidirectionalParser, Control, Parse, Result, SuffixIndex, Symbol, Text};

crate::named_enum! {
    /// Which way a parser reads the text. The result is always a parse of the text as given.
    pub enum Direction("direction") {
        /// As given.
        #[default]
        Forward = "forward",
        /// Parse the reversed text, and mirror the result.
        Reverse = "reverse",
        /// Whichever gives fewer phrases, forward on a tie. The paper's tables do this.
        Best = "best",
    }
}

impl Direction {
    /// The text that a pass in this direction reads.
    #[doc(hidden)]
    pub fn orient<S: Symbol>(self, text: &Text<S>) -> Result<Text<S>> {
        if self == Self::Reverse { text.reversed() } else { Ok(text.clone()) }
    }

    /// Runs `pass` for [`Forward`](Self::Forward), [`Reverse`](Self::Reverse) or both, and returns
    /// the smaller parse with the direction that gave it.
    ///
    /// Given `Reverse`, `pass` must parse the reversed text; its result is mirrored here. Of two
    /// passes, the first gets half the time left before `control`'s deadline.
    ///
    /// # Errors
    ///
    /// The first error of a pass. If an anytime search answers a cancellation with a parse, the
    /// second pass is skipped.
    pub fn run<S: Symbol>(
        self,
        control: &Control,
        mut pass: impl FnMut(Direction, &Control) -> Result<Parse<S>>,
    ) -> Result<(Parse<S>, Direction)> {
        match self {
            Self::Forward => Ok((pass(self, control)?, self)),
            Self::Reverse => Ok((pass(self, control)?.mirrored(), self)),
            Self::Best => {
                let half = control.time_left().map(|left| left / 2);
                let forward = pass(Self::Forward, &control.clone().with_time_limit(half))?;
                if control.check().is_err() {
                    return Ok((forward, Self::Forward));
                }
                let reverse = pass(Self::Reverse, control)?;
                Ok(if reverse.len() < forward.len() {
                    (reverse.mirrored(), Self::Reverse)
                } else {
                    (forward, Self::Forward)
                })
            }
        }
    }

    /// Runs `parser` in this direction on the indexed text. The reversed text is indexed with
    /// [`SuffixIndex::rebuild`].
    pub fn parse<I: SuffixIndex>(
        self,
        parser: &impl BidirectionalParser<I::Symbol>,
        index: &I,
        control: &Control,
    ) -> Result<Parse<I::Symbol>> {
        let (parse, _) = self.run(control, |direction, control| {
            if direction == Self::Forward {
                return parser.parse_with(index, control);
            }
            parser.parse_with(&index.rebuild(index.text().reversed()?, control)?, control)
        })?;
        Ok(parse)
    }
}
