//! The longest match of one position without the LCP array, as in the LZ77 factorisers of
//! Kärkkäinen, Kempa and Puglisi: find the nearest allowed suffix on each side, and compare the text.
//!
//! Here those two are found by a scan of the suffix array. Each time that it has doubled its reach,
//! it compares the suffix at which it stands, and ends if that is already too short a match.

use super::nearest::{NearestSearch, TooFar};
use crate::support::{common_prefix, prefetch};
use crate::{Match, Position, Symbol};

/// A scan of this many suffixes takes about as long as a cache miss in the text.
const FIRST_REACH: usize = 128;

/// This many suffixes are tested at once, with vector instructions.
const CHUNK: usize = 16;

/// Scanning this many suffixes, or comparing this many symbols, takes about as long as a step.
const SUFFIXES_PER_STEP: usize = 8;
const SYMBOLS_PER_STEP: usize = 16;

/// [`NearestSearch::find`] for the suffix of `rank`.
pub(super) fn nearest_match<S: Symbol, P: Position>(
    text: &[S],
    suffixes: &[P],
    (position, rank): (usize, usize),
    len: usize,
    search: &mut NearestSearch,
) -> Result<Option<Match>, TooFar> {
    let mut smaller = Scan::<P, false> { position, rest: &suffixes[..rank] };
    let mut larger = Scan::<P, true> { position, rest: &suffixes[rank + 1..] };
    // Both sides stop once before either is compared, so that their cache misses overlap.
    let below = smaller.stop(FIRST_REACH, search)?;
    let above = larger.stop(FIRST_REACH, search)?;
    above.inspect(|&source| prefetch(text, source));
    let smaller = smaller.finish(text, below, len, search)?;
    let len = smaller.map_or(len, |found| found.len);
    Ok(larger.finish(text, above, len, search)?.or(smaller))
}

/// The suffixes on one side of that at `position`, of which `rest` are yet to be seen.
struct Scan<'a, P, const TO_LARGER: bool> {
    position: usize,
    rest: &'a [P],
}

impl<P: Position, const TO_LARGER: bool> Scan<'_, P, TO_LARGER> {
    /// Goes on from its first `stop` until it has a match of more than `len` symbols, or there can
    /// be none.
    #[inline(always)]
    fn finish<S: Symbol>(
        mut self,
        text: &[S],
        mut stop: Option<usize>,
        len: usize,
        search: &mut NearestSearch,
    ) -> Result<Option<Match>, TooFar> {
        let (own, mut reach) = (&text[self.position..], FIRST_REACH);
        while let Some(source) = stop {
            let is_allowed = search.side.allows(source, self.position);
            let wanted = if is_allowed { own } else { own.get(..=len).unwrap_or(own) };
            let shared = common_prefix(wanted, &text[source..]);
            search.spend(shared / SYMBOLS_PER_STEP)?;
            if is_allowed || shared <= len {
                return Ok((shared > len).then_some(Match { source, len: shared }));
            }
            reach = reach.saturating_mul(2);
            stop = self.stop(reach, search)?;
        }
        Ok(None)
    }

    /// The first allowed one of the next `reach` suffixes or so, or else the last of them. `None` at
    /// the end of the array.
    #[inline(always)]
    fn stop(&mut self, reach: usize, search: &mut NearestSearch) -> Result<Option<usize>, TooFar> {
        let (position, before) = (P::new(self.position), self.rest.len());
        let allows = |source: &P| search.side.allows(source.get(), position.get());
        let none_in = |chunk: &[P; CHUNK]| !chunk.iter().fold(false, |any, it| any | allows(it));
        for _ in 0..reach / CHUNK {
            let split = match TO_LARGER {
                true => self.rest.split_first_chunk(),
                false => self.rest.split_last_chunk().map(|(rest, chunk)| (chunk, rest)),
            };
            let Some((_, rest)) = split.filter(|(chunk, _)| none_in(chunk)) else { break };
            self.rest = rest;
        }
        let mut stop = None;
        for _ in 0..CHUNK {
            stop = if TO_LARGER { self.rest.split_off_first() } else { self.rest.split_off_last() };
            if stop.is_none_or(allows) {
                break;
            }
        }
        search.spend((before - self.rest.len()) / SUFFIXES_PER_STEP)?;
        Ok(stop.map(|source| source.get()))
    }
}
