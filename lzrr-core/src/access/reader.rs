//! Reading parts of a text from its parse.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::roots;
use crate::decode::table::PhraseTable;
use crate::{Error, Parse, Phrase, Result, Symbol, support};

/// Decoding takes about as long for this many symbols as one hop takes.
const SYMBOLS_PER_HOP: usize = 64;
/// Decoding takes about as long for a phrase as this many hops take.
const HOPS_PER_PHRASE: usize = 2;
/// Up to this many hops, following chains is always preferred to decoding.
const FEW_HOPS: usize = 1 << 10;
/// A read is slow if fewer than this many like it would cost as much as decoding.
const SLOW_READS: usize = 64;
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
    table: PhraseTable,
    /// The hops that slow reads have taken so far.
    slow_hops: Arc<AtomicUsize>,
    decoded: OnceLock<Decoded<S>>,
}

/// The whole text. Wide symbols are often few, and then each takes only a byte.
#[derive(Clone, Debug)]
enum Decoded<S> {
    Ranks { alphabet: Vec<S>, ranks: Vec<u8> },
    Symbols(Vec<S>),
}

impl<S: Symbol> Decoded<S> {
    fn new(parse: &Parse<S>) -> Result<Self> {
        let mut alphabet = BTreeSet::new();
        for phrase in parse.phrases() {
            if let Phrase::Literal(symbol) = *phrase {
                alphabet.insert(symbol);
            }
            if size_of::<S>() == 1 || alphabet.len() > 256 {
                return parse.decode().map(Self::Symbols);
            }
        }
        let alphabet = Vec::from_iter(alphabet);
        let rank = |symbol| alphabet.partition_point(|&other| other < symbol) as u8;
        let ranks = parse.clone().map_literals(rank).decode()?;
        Ok(Self::Ranks { alphabet, ranks })
    }

    fn read(&self, range: Range<usize>) -> Result<Vec<S>> {
        let mut part = support::with_capacity(range.len(), "the extracted text")?;
        match self {
            Self::Ranks { alphabet, ranks } => {
                part.extend(ranks[range].iter().map(|&rank| alphabet[usize::from(rank)]));
            }
            Self::Symbols(text) => part.extend_from_slice(&text[range]),
        }
        Ok(part)
    }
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
        let table = PhraseTable::new(parse)?;
        Ok(Self { parse, table, slow_hops: Arc::default(), decoded: OnceLock::new() })
    }

    /// The `len` symbols from `start`.
    ///
    /// A symbol takes a hop for each unit of its [height](Parse::heights), and neighbours share
    /// their hops. Once one read, or a few slow ones, have cost as much as decoding would, the
    /// reader decodes the text and keeps it for later reads. Quick reads never lead to that.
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
        if let Some(text) = self.decoded.get() {
            return text.read(start..end);
        }
        let decoding = text_len / SYMBOLS_PER_HOP + HOPS_PER_PHRASE * self.parse.len() + FEW_HOPS;
        let mut hops_left = decoding;
        if let Some(part) = self.walk(start..end, &mut hops_left)? {
            self.charge(decoding - hops_left, decoding);
            return Ok(part);
        }
        match roots::read(self.parse, start..end, decoding)? {
            Some(part) => Ok(part),
            None => self.decode()?.read(start..end),
        }
    }

    fn decode(&self) -> Result<&Decoded<S>> {
        Decoded::new(self.parse).map(|text| self.decoded.get_or_init(|| text))
    }

    /// Counts a read of `hops`, and decodes the text as slow reads pass the cost of `decoding`.
    fn charge(&self, hops: usize, decoding: usize) {
        if hops > FEW_HOPS.max(decoding / SLOW_READS) {
            let before = self.slow_hops.fetch_add(hops, Ordering::Relaxed);
            if (before..before + hops).contains(&decoding) {
                // If the text does not fit, or has a cycle elsewhere, reads go on without it.
                let _ = self.decode();
            }
        }
    }

    /// Reads `range` by following its chains, unless that takes over `hops`, or one chain enters the
    /// same phrases again and again.
    ///
    /// The part so far, then the tasks from the top of the stack down, spell the range.
    fn walk(&self, range: Range<usize>, hops: &mut usize) -> Result<Option<Vec<S>>> {
        let mut part = support::with_capacity(range.len(), "the extracted text")?;
        let mut later = Vec::new();
        let mut next = (!range.is_empty()).then_some(Task::Read(range));
        while let Some(task) = next {
            match task {
                Task::Read(range) => match self.first_symbol(range, &mut later, hops)? {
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
        let (mut milestone, mut span) = (range.start, self.table.at(range.start));
        for step in 1..=longest.min(*hops) {
            if range.end > span.end {
                postpone(Task::Read(span.end..range.end))?;
                range.end = span.end;
            }
            let period = span.period();
            if period == 0 {
                let Phrase::Literal(symbol) = self.parse.phrases()[span.number] else {
                    return Err(self.table.cycle_from(range.start));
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
                return Err(self.table.cycle_from(to));
            }
            if step.is_power_of_two() {
                milestone = to;
            }
            span = self.table.near(to, span.source_phrase);
        }
        Ok(None)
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
