//! z_end, the size of the LZ-End parsing.
//!
//! A copy can end at a position if the text before that position and the text before an earlier
//! phrase's end have a long enough common suffix. With the prefixes sorted from their last symbols,
//! only the nearest phrase end on either side need be asked. The longest match that does not
//! overlap the phrase bounds the copy, and the ends are tried from there downwards.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::ops::Range;

use lzrr_core::internal::Threads;
use lzrr_core::listing::Symmetry;
use lzrr_core::{
    Control, Listing, MatchTable, Measure, Pace, Position, Result, SuffixIndex, Symbol, Value,
    support,
};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::rows::for_each_batch;
use crate::parsers::lz77_no_overlap::longest_before;

const WHAT: &str = "the sorted prefixes for LZ-End";

/// From this length on, the two tables are built side by side.
const WORTH_A_THREAD: usize = 1 << 16;

/// A copy of this length or more is first tested by a hash of this many of its last symbols.
const CONTEXT: usize = 32;

/// Ranks are written at random, so each one's place is loaded this many rows ahead.
const AHEAD: usize = 32;

/// How many entries of one level of [`Minima`] make an entry of the next.
const FAN: usize = 16;

/// z_end, the size of the greedy LZ-End parsing.
///
/// Each phrase, the last one too, is the longest copy whose source ends where an earlier phrase
/// ends, and one more symbol. `abracadabra` has six: `a b r ac ad abra`. It indexes the reversed
/// text, and keeps two words a symbol.
#[derive(Clone, Copy, Debug, Default)]
pub struct ZEnd;

impl ZEnd {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("z_end", "phrases of LZ-End, whose sources end where phrases end", || Self)
            .pace(Pace::NearLinear)
            .symmetric(&[Symmetry::Renaming])
    }
}

impl Measure for ZEnd {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        let (prefixes, matches) = Threads::two_if(
            index.len() >= WORTH_A_THREAD && control.threads() > 1,
        )
        .join(|| Prefixes::of(index, control), || MatchTable::previous(index, &control.silent()));
        Ok(count_phrases(index.text(), prefixes?, &matches?, control)?.into())
    }
}

fn count_phrases<S: Symbol, P: Position>(
    text: &[S],
    mut prefixes: Prefixes<P>,
    matches: &MatchTable<P>,
    control: &Control,
) -> Result<usize> {
    control.stage("parsing")?;
    let (text_len, mut start) = (text.len(), 0);
    // Most tries fail, and these hashes of what comes before each phrase's end soon tell so.
    let mut contexts = FxHashSet::default();
    let context =
        |end: usize| FxBuildHasher.hash_one(&text[end.saturating_sub(CONTEXT)..end]) as u32;
    while start < text_len {
        control.progress(start, text_len)?;
        let longest = longest_before(matches, start).map_or(0, |found| found.len);
        let mut len = longest.min(text_len - start - 1);
        let is_copy = |len| {
            (len < CONTEXT || contexts.contains(&context(start + len)))
                && prefixes.is_copy(start + len, len)
        };
        while len > 0 && !is_copy(len) {
            control.check()?;
            len -= 1;
        }
        start += len + 1;
        contexts.insert(context(start));
        prefixes.phrase_ends.insert(prefixes.ranks[start]);
    }
    Ok(prefixes.phrase_ends.len())
}

/// The prefixes of the text, sorted from their last symbols.
struct Prefixes<P> {
    /// The rank of the prefix of each length.
    ranks: Vec<P>,
    /// By rank, the length of the common suffix with the prefix before.
    shared: Minima<P>,
    /// The ranks of those that end a phrase.
    phrase_ends: BTreeSet<P>,
}

impl<P: Position> Prefixes<P> {
    fn of<I: SuffixIndex<Position = P>>(index: &I, control: &Control) -> Result<Self> {
        let reversed = index.rebuild(index.text().reversed()?, control)?;
        let mut ranks = support::zeroed(index.len() + 1, WHAT)?;
        let mut shared = support::with_capacity(index.len() + 1, WHAT)?;
        for_each_batch(&reversed, control, &mut |rows| {
            for (at, row) in rows.iter().enumerate() {
                if let Some(later) = rows.get(at + AHEAD) {
                    support::prefetch(&ranks, index.len() - later.start);
                }
                ranks[index.len() - row.start] = P::new(shared.len() + at);
            }
            shared.extend(rows.iter().map(|row| P::new(row.lcp)));
            Ok(())
        })?;
        Ok(Self { ranks, shared: Minima::new(shared)?, phrase_ends: BTreeSet::new() })
    }

    /// Whether the `len` symbols before `end` also come before the end of a phrase.
    fn is_copy(&self, end: usize, len: usize) -> bool {
        let (rank, len) = (self.ranks[end], P::new(len));
        let share = |low: P, high: P| self.shared.all_reach(low.get() + 1..high.get() + 1, len);
        self.phrase_ends.range(..rank).next_back().is_some_and(|&below| share(below, rank))
            || self.phrase_ends.range(rank..).next().is_some_and(|&above| share(rank, above))
    }
}

/// A tree for range minima, by levels: the values, then the least of each [`FAN`] of them, and so on.
struct Minima<P>(Vec<Vec<P>>);

impl<P: Position> Minima<P> {
    fn new(values: Vec<P>) -> Result<Self> {
        let mut levels = vec![values];
        while let Some(level) = levels.last().filter(|level| level.len() > FAN) {
            let mut next = support::with_capacity(level.len().div_ceil(FAN), WHAT)?;
            next.extend(level.chunks(FAN).filter_map(|block| block.iter().min()));
            levels.push(next);
        }
        Ok(Self(levels))
    }

    /// Whether no value in `range` is below `least`.
    ///
    /// Whole blocks are left to the next level, and asked first: that level is small enough to stay
    /// in the cache, and most answers are no.
    fn all_reach(&self, range: Range<usize>, least: P) -> bool {
        fn ask<P: Position>(levels: &[Vec<P>], range: Range<usize>, least: P) -> bool {
            let scan = |range: Range<usize>| levels[0][range].iter().all(|&value| value >= least);
            let blocks = range.start.div_ceil(FAN)..range.end / FAN;
            if blocks.is_empty() || levels.len() == 1 {
                return scan(range);
            }
            ask(&levels[1..], blocks.clone(), least)
                && scan(range.start..blocks.start * FAN)
                && scan(blocks.end * FAN..range.end)
        }
        ask(&self.0, range, least)
    }
}
