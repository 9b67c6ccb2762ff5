//! The run-length back end: φ and its inverse in O(r) words.

mod boundaries;
mod build;
mod dictionary;
mod long_runs;
mod moves;
mod occurrences;
mod trie;
mod triggers;

use std::sync::OnceLock;

use lzrr_core::internal::{Internals, Threads};
use lzrr_core::sets::Lockstep;
use lzrr_core::{Control, IntegerSymbol, PhiRun, Position, Result, SuffixIndex, Text, support};

use crate::AHEAD;
use build::{Build, WHAT};
use dictionary::Dictionary;
use long_runs::LongRuns;
use moves::{MoveTable, Piece};
use triggers::Triggers;

/// An index of about eight words for each of the r runs in the BWT, beside the text.
///
/// φ, its inverse and PLCP are piecewise linear with r pieces, and are kept as move tables
/// (Nishimoto and Tabei, ICALP 2021). They are built by prefix-free parsing (Boucher et al., 2019)
/// with no suffix array of the text: only its distinct chunks, and the sequence of them, are
/// sorted. The text is read from left to right and never looked into, so it may be
/// [mapped](Text::map_file) and larger than memory. On a text that is not repetitive this costs more than
/// a suffix array.
#[derive(Clone, Debug)]
pub struct RunLengthIndex<S = u8, P = u32> {
    text: Text<S>,
    smaller: MoveTable<P>,
    /// Built by the first step to a larger suffix, which LZ77 and most measures never take.
    larger: OnceLock<MoveTable<P>>,
    /// [`Self::inverse`]. Calling it by pointer keeps it out of each crate that only takes steps.
    invert: fn(&Self) -> Result<MoveTable<P>>,
    threads: usize,
    smallest: usize,
    largest: usize,
    runs: usize,
}

/// A place in the sorted order of a [`RunLengthIndex`].
#[derive(Clone, Copy, Debug)]
pub struct RunCursor {
    pub(crate) position: usize,
    /// The piece that holds `position` in the table last stepped through. Only a guess for the
    /// other table, which checks it.
    pub(crate) piece: usize,
}

/// Shorter texts are sorted in less time than it takes to look at them.
const WORTH_A_LOOK: usize = 1 << 18;

/// Mean lengths of chunks. Longer ones make a shorter sequence and a larger dictionary, so the long
/// ones are tried first, and kept if the text is repetitive enough for them.
const LONG_SPACINGS: [usize; 2] = [1024, 256];
const SPACING: usize = 48;

/// With no more runs than this, inverting φ takes next to no time.
const FEW_RUNS: usize = 1 << 14;

/// Long runs are shortened if that drops this part of the text, since it takes a copy of the rest.
const WORTH_SHORTENING: usize = 16;

/// With this many distinct symbols for each chunk of the sequence, a quarter of the spacing would
/// take less memory.
const SYMBOLS_PER_CHUNK: usize = 8;

/// Cuts a text into chunks, or gives up if too many of them are distinct.
type Chunker<'a, S, P> = dyn Fn(&[S]) -> Result<Option<Dictionary<S, P>>> + 'a;

impl<S: IntegerSymbol, P: Position> RunLengthIndex<S, P> {
    /// The index, unless a pass over the text shows that arrays would be built faster.
    pub(crate) fn if_repetitive(text: &Text<S>, control: &Control) -> Result<Option<Self>> {
        if text.len() < WORTH_A_LOOK {
            return Ok(None);
        }
        let index = Self::within(text, text.len() / 7 * 2, control)?;
        if index.is_none() {
            support::release_freed_memory();
        }
        Ok(index)
    }

    /// The index, unless the distinct chunks have more than `limit` symbols.
    fn within(text: &Text<S>, limit: usize, control: &Control) -> Result<Option<Self>> {
        P::check_len(text.len())?;
        control.stage("finding repeats")?;
        let build = Build::new(Threads::for_text(text.len(), control), control);
        Self::built(text, &|part| Self::dictionary(part, limit, &build), &build)
    }

    fn dictionary(text: &[S], limit: usize, build: &Build<'_>) -> Result<Option<Dictionary<S, P>>> {
        for spacing in LONG_SPACINGS.into_iter().filter(|_| text.len() >= WORTH_A_LOOK) {
            // The limit grows along the text, so that a hopeless attempt ends early.
            let limit = |read: usize| (text.len() + 3 * read) / 4 / spacing * SYMBOLS_PER_CHUNK;
            let triggers = Triggers::sample(text, spacing);
            if let Some(dictionary) = Dictionary::of(text, &triggers, &limit, build)? {
                return Ok(Some(dictionary));
            }
        }
        Dictionary::of(text, &Triggers::sample(text, SPACING), &|_| limit, build)
    }

    fn built(text: &Text<S>, chunk: &Chunker<'_, S, P>, build: &Build<'_>) -> Result<Option<Self>> {
        let long_runs = Some(LongRuns::of(text, build.longest_run))
            .filter(|runs| runs.dropped() > text.len() / WORTH_SHORTENING);
        // With no room for a copy, the runs stay as they are.
        let shortened = long_runs.and_then(|runs| Some((runs.shortened(text).ok()?, runs)));
        let (dictionary, long_runs) = match shortened {
            Some((shortened, runs)) => (chunk(&shortened)?, Some(runs)),
            None => (chunk(text)?, None),
        };
        let Some(dictionary) = dictionary else { return Ok(None) };
        build.control.stage("building the run-length index")?;
        let (mut pieces, mut largest) = Self::phi_pieces(dictionary, build)?;
        if let Some(runs) = long_runs {
            pieces.iter_mut().for_each(|piece| runs.stretch(piece));
            largest = runs.stretched(largest).0;
        }
        Ok(Some(Self {
            text: text.clone(),
            runs: pieces.len() + 1,
            smallest: moves::preimage_of_end(&pieces, text.len()),
            largest,
            smaller: MoveTable::new(pieces, text.len(), build)?,
            larger: OnceLock::new(),
            invert: Self::inverse,
            threads: build.threads.count(),
        }))
    }

    /// The pieces of φ in text order, and the largest suffix.
    fn phi_pieces(
        dictionary: Dictionary<S, P>,
        build: &Build<'_>,
    ) -> Result<(Vec<Piece<P>>, usize)> {
        let (len, threads) = (dictionary.text_len(), &build.threads);
        let (run_starts, largest) = boundaries::run_starts(&dictionary, build)?;
        let sorted = support::sort_by_position(run_starts, len, |pair| pair.0.get(), threads)?;
        let mut pieces = support::with_capacity(sorted.len() + 1, WHAT)?;
        pieces
            .extend(sorted.into_iter().map(|(start, target)| Piece::new(start, target, P::zero())));
        let part_len = threads.part_len(pieces.len());
        let find = |part| find_lcps(part, &dictionary, build.control);
        threads.map(pieces.chunks_mut(part_len), find).into_iter().collect::<Result<()>>()?;
        Ok((pieces, largest))
    }

    /// The table of φ's inverse.
    fn inverse(&self) -> Result<MoveTable<P>> {
        let control = Control::new();
        let build = Build::new(Threads::under_a_lock(self.threads), &control);
        let pieces = self.smaller.inverted(self.runs, self.largest, &build)?;
        let table = MoveTable::new(pieces, self.len(), &build)?;
        // A search follows, whose tables would come on top of what the build's threads have freed.
        if self.runs > FEW_RUNS {
            support::release_freed_memory();
        }
        Ok(table)
    }

    #[inline(always)]
    fn larger(&self) -> &MoveTable<P> {
        self.larger.get().unwrap_or_else(|| self.larger_at_first())
    }

    #[cold]
    #[inline(never)]
    fn larger_at_first(&self) -> &MoveTable<P> {
        // Building the index has freed several times the memory that this takes. So, like any small
        // allocation, it has no way to report a failure.
        self.larger.get_or_init(|| (self.invert)(self).unwrap_or_else(|error| panic!("{error}")))
    }
}

/// Gives each piece of φ its lcp. As in Kasai et al., start + PLCP\[start\] never decreases, so the
/// comparisons make one pass in all.
fn find_lcps<S: IntegerSymbol, P: Position>(
    pieces: &mut [Piece<P>],
    dictionary: &Dictionary<S, P>,
    control: &Control,
) -> Result<()> {
    let mut mismatch = 0;
    for batch in pieces.chunks_mut(AHEAD) {
        control.check()?;
        dictionary.prefetch(batch.iter().map(|piece| piece.target.get()));
        for piece in batch {
            let (start, target) = (piece.start.get(), piece.target.get());
            let known = usize::saturating_sub(mismatch, start);
            let lcp = known + dictionary.common_prefix(start + known, target + known);
            (piece.lcp, mismatch) = (P::new(lcp), start + lcp);
        }
    }
    Ok(())
}

impl<S: IntegerSymbol, P: Position> SuffixIndex for RunLengthIndex<S, P> {
    type Symbol = S;
    type Position = P;
    type Cursor = RunCursor;

    fn build(text: Text<S>, control: &Control) -> Result<Self> {
        Ok(Self::within(&text, usize::MAX, control)?.expect("no dictionary passes that limit"))
    }

    #[inline]
    fn text(&self) -> &Text<S> {
        &self.text
    }

    #[inline]
    fn cursor(&self, position: usize) -> RunCursor {
        RunCursor { position, piece: 0 }
    }

    #[inline]
    fn position(&self, cursor: RunCursor) -> usize {
        cursor.position
    }

    #[inline(always)]
    fn previous(&self, cursor: RunCursor) -> Option<(RunCursor, usize)> {
        self.smaller.step(cursor).map(|(cursor, lcp, _)| (cursor, lcp))
    }

    #[inline(always)]
    fn next(&self, cursor: RunCursor) -> Option<(RunCursor, usize)> {
        self.larger().step(cursor).map(|(cursor, lcp, _)| (cursor, lcp))
    }

    #[inline(always)]
    fn step_in_lockstep(
        &self,
        cursor: RunCursor,
        to_larger: bool,
    ) -> Option<(RunCursor, usize, Lockstep)> {
        (if to_larger { self.larger() } else { &self.smaller }).step(cursor)
    }

    fn first(&self) -> Option<RunCursor> {
        (!self.is_empty()).then(|| self.cursor(self.smallest))
    }

    fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
        Box::new(self.smaller.runs())
    }

    fn known_runs(&self) -> Option<usize> {
        Some(self.runs)
    }

    fn internals(&self) -> Internals<'_, P> {
        let prefers_runs = self.runs > FEW_RUNS && self.larger.get().is_none();
        Internals { prefers_runs, ..Internals::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NaiveIndex;

    /// Short texts get no trigger by default, so the chunking is forced here.
    #[test]
    fn every_chunking_and_number_of_threads_gives_the_same_index() {
        let mut rng = fastrand::Rng::with_seed(1);
        let control = Control::new();
        let builds = [1, 2, 3, 16, 1].map(|threads| Build {
            threads: Threads::new(threads),
            block_len: 16..=64,
            longest_narrow: 60,
            worth_a_cut: 1,
            longest_run: threads + 3,
            control: &control,
        });
        for build in builds.iter().cycle().take(4000) {
            let sigma = rng.u8(1..5);
            let mut text: Vec<u8> = (0..rng.usize(1..12)).map(|_| rng.u8(..sigma)).collect();
            for _ in 0..rng.usize(..12) {
                text.extend_from_within(rng.usize(..text.len())..text.len());
                let run = if rng.u8(..4) == 0 { rng.usize(1..70) } else { 1 };
                text.extend(std::iter::repeat_n(rng.u8(..sigma), run));
                text.truncate(300);
            }
            let text = Text::from(text);
            let triggers =
                Triggers::new(1 << rng.u32(..4), rng.u64(..), rng.u64(..) >> rng.u32(..3));
            let chunk = |text: &[u8]| Dictionary::of(text, &triggers, &|_| usize::MAX, build);
            let index = RunLengthIndex::<u8, u16>::built(&text, &chunk, build).unwrap().unwrap();
            let naive = NaiveIndex::<u8, u16>::new(&text).unwrap();
            assert!(index.phi_runs().eq(naive.phi_runs()), "{text:?}");
            assert_eq!(index.known_runs(), Some(naive.phi_runs().count() + 1), "{text:?}");
            assert!(index.candidates(0).eq(naive.candidates(0)), "{text:?}");
            assert_eq!(index.smallest, naive.position(0), "{text:?}");
        }
    }
}
