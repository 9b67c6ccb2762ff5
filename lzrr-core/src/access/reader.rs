//! Reading parts of a text from its parse.

use std::ops::Range;

use super::hops::Spans;
use super::roots;
use crate::{Cycle, Error, Parse, Phrase, Result, Symbol, support};

/// Decoding takes about as long for this many symbols as one hop takes.
const SYMBOLS_PER_HOP: usize = 64;
/// Decoding takes about as long for a phrase as this many hops take.
const HOPS_PER_PHRASE: usize = 2;
/// Up to this many hops, following chains is always preferred to decoding.
const FEW_HOPS: usize = 1 << 10;
/// A chain may make at most this many hops beyond one for each phrase.
const MOST_WINDING: usize = 1 << 22;

/// Reads parts of a parse's text. It comes from [`Parse::reader`], and threads can share it.
///
/// ```
/// use lzrr_core::Parse;
/// use lzrr_core::Phrase::{Copy, Literal};
///
/// let parse = Parse::new(vec![Copy { source: 2, len: 1 << 30 }, Literal(b'a'), Literal(b'b')])?;
/// let reader = parse.reader()?;
/// assert_eq!(reader.extract(0, 3)?, b"aba");
/// assert_eq!(reader.extract(999_999, 2)?, b"ba");
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reader<'a, S = u8> {
    parse: &'a Parse<S>,
    spans: Spans,
}

/// What is still to be appended to a part.
enum Task {
    Read(Range<usize>),
    /// The last `period` symbols over and over, `len` in all.
    Repeat {
        period: usize,
        len: usize,
    },
}

impl<'a, S: Symbol> Reader<'a, S> {
    pub(super) fn new(parse: &'a Parse<S>) -> Result<Self> {
        Ok(Self { parse, spans: Spans::new(parse)? })
    }

    /// The `len` symbols from `start`.
    ///
    /// A symbol takes a hop for each unit of its [height](Parse::heights), and neighbours share
    /// their hops. Once those have cost as much as decoding would, it decodes instead.
    ///
    /// # Errors
    ///
    /// If the range passes the end of the text, or the part cannot fit in memory. The parse is not
    /// validated: a cycle is sure to be reported only if the part depends on it.
    pub fn extract(&self, start: usize, len: usize) -> Result<Vec<S>> {
        let text_len = self.parse.text_len();
        let Some(end) = start.checked_add(len).filter(|&end| end <= text_len) else {
            return Err(Error::other(format!(
                "cannot extract {len} symbols from position {start} of a text of {text_len}: \
                 positions count from 0, and the part must end within the text"
            )));
        };
        let decoding = text_len / SYMBOLS_PER_HOP + HOPS_PER_PHRASE * self.parse.len();
        if let Some(part) = self.walk(start..end, decoding + FEW_HOPS)? {
            return Ok(part);
        }
        if let Some(part) = roots::read(self.parse, start..end, decoding)? {
            return Ok(part);
        }
        let mut text = self.parse.decode()?;
        text.truncate(end);
        text.drain(..start);
        text.shrink_to_fit();
        Ok(text)
    }

    /// Reads `range` by following its chains, unless that takes over `hops`, or one chain enters the
    /// same phrases again and again.
    ///
    /// The part so far, then the tasks from the top of the stack down, spell the range.
    fn walk(&self, range: Range<usize>, mut hops: usize) -> Result<Option<Vec<S>>> {
        let mut part = support::with_capacity(range.len(), "the extracted text")?;
        let mut later = Vec::new();
        let mut next = (!range.is_empty()).then_some(Task::Read(range));
        while let Some(task) = next {
            match task {
                Task::Read(range) => match self.first_symbol(range, &mut later, &mut hops)? {
                    Some(symbol) => part.push(symbol),
                    None => return Ok(None),
                },
                Task::Repeat { period, len } => repeat(&mut part, period, len),
            }
            next = later.pop();
        }
        Ok(Some(part))
    }

    /// Follows `range` down to the literal of its first position. The part of the range that
    /// takes another way is left for `later`.
    fn first_symbol(
        &self,
        mut range: Range<usize>,
        later: &mut Vec<Task>,
        hops: &mut usize,
    ) -> Result<Option<S>> {
        let mut postpone = |task| support::push(later, task, "the ranges to extract");
        // Past this, the chain has entered the same phrases again and again.
        let phrases = self.parse.len();
        let longest = FEW_HOPS + phrases + phrases.saturating_pow(2).min(MOST_WINDING);
        let mut milestone = range.start;
        for step in 1..=longest.min(*hops) {
            let span = self.spans.at(range.start);
            if range.end > span.end {
                postpone(Task::Read(span.end..range.end))?;
                range.end = span.end;
            }
            let period = span.period();
            if period == 0 {
                let Phrase::Literal(symbol) = self.parse.phrases()[span.number] else {
                    return Err(self.cycle_through(range.start));
                };
                *hops -= step;
                return Ok(Some(symbol));
            }
            if range.len() > period {
                postpone(Task::Repeat { period, len: range.len() - period })?;
                range.end = range.start + period;
            }
            let (to, in_step) = span.hop(range.start);
            if range.len() > in_step {
                postpone(Task::Read(range.start + in_step..range.end))?;
            }
            range = to..to + in_step.min(range.len());
            // Brent's method: a chain that loops comes back to a milestone.
            if to == milestone {
                return Err(self.cycle_through(to));
            }
            if step.is_power_of_two() {
                milestone = to;
            }
        }
        Ok(None)
    }

    /// The error for the cycle that `position` lies on.
    #[cold]
    fn cycle_through(&self, position: usize) -> Error {
        let next = |position| {
            let span = self.spans.at(position);
            span.source + (position - span.start)
        };
        let chain = std::iter::successors(Some(next(position)), |&at| Some(next(at)));
        if chain.take(MOST_WINDING).any(|at| at == position) {
            Error::Cycle(Cycle::trace(position, next))
        } else {
            Error::LongCycle { position }
        }
    }
}

/// Appends `len` symbols, each equal to the one `period` before it.
fn repeat<S: Copy>(part: &mut Vec<S>, period: usize, len: usize) {
    let (from, end) = (part.len() - period, part.len() + len);
    while part.len() < end {
        let step = (part.len() - from).min(end - part.len());
        part.extend_from_within(from..from + step);
    }
}
