//! The run-length back end: φ and its inverse in O(r) words.

mod boundaries;
mod dictionary;
mod moves;
mod occurrences;
mod trie;
mod triggers;

use lzrr_core::sets::Lockstep;
use lzrr_core::{Control, IntegerSymbol, PhiRun, Position, Result, SuffixIndex, Text, support};

use crate::{AHEAD, in_halves, in_parallel};
use dictionary::Dictionary;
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
    larger: MoveTable<P>,
    smallest: usize,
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

const WHAT: &str = "the run-length index";

/// Shorter texts are sorted in less time than it takes to look at them.
const WORTH_A_LOOK: usize = 1 << 18;

/// Mean lengths of chunks. Longer ones make a shorter sequence and a larger dictionary, so the long
/// ones are tried first, and kept if the text is repetitive enough for them.
const LONG_SPACINGS: [usize; 2] = [1024, 256];
const SPACING: usize = 64;

/// With this many distinct symbols for each chunk of the sequence, a quarter of the spacing would
/// take less memory.
const SYMBOLS_PER_CHUNK: usize = 8;

impl<S: IntegerSymbol, P: Position> RunLengthIndex<S, P> {
    /// The index, unless a pass over the text shows that arrays would be built faster.
    pub(crate) fn if_repetitive(text: &Text<S>, control: &Control) -> Result<Option<Self>> {
        if text.len() < WORTH_A_LOOK {
            return Ok(None);
        }
        let index = Self::within(text, text.len() / 3, control)?;
        if index.is_none() {
            support::release_freed_memory();
        }
        Ok(index)
    }

    /// The index, unless the distinct chunks have more than `limit` symbols.
    fn within(text: &Text<S>, limit: usize, control: &Control) -> Result<Option<Self>> {
        P::check_len(text.len())?;
        control.stage("finding repeats")?;
        let dictionary = Self::dictionary(text, limit, control)?;
        dictionary.map(|chunks| Self::from_dictionary(text.clone(), chunks, control)).transpose()
    }

    fn dictionary(text: &[S], limit: usize, control: &Control) -> Result<Option<Dictionary<S, P>>> {
        for spacing in LONG_SPACINGS.into_iter().filter(|_| text.len() >= WORTH_A_LOOK) {
            // The limit grows along the text, so that a hopeless attempt ends early.
            let limit = |read: usize| (text.len() + 3 * read) / 4 / spacing * SYMBOLS_PER_CHUNK;
            let triggers = Triggers::sample(text, spacing);
            if let Some(dictionary) = Dictionary::of(text, &triggers, &limit, control)? {
                return Ok(Some(dictionary));
            }
        }
        Dictionary::of(text, &Triggers::sample(text, SPACING), &|_| limit, control)
    }

    fn from_dictionary(
        text: Text<S>,
        dictionary: Dictionary<S, P>,
        control: &Control,
    ) -> Result<Self> {
        control.stage("building the run-length index")?;
        let len = text.len();
        let (run_starts, largest) = boundaries::run_starts(&dictionary, control)?;
        let runs = run_starts.len() + 1;
        let mut down = support::with_capacity(runs, WHAT)?;
        let sorted = support::sort_by_position(run_starts, len, |pair| pair.0.get())?;
        down.extend(sorted.into_iter().map(|(start, target)| Piece::new(start, target, P::zero())));
        let parallel = in_parallel(len, control);
        let (early, late) =
            in_halves(parallel, &mut down, |_, pieces| find_lcps(pieces, &dictionary, control));
        early.and(late)?;
        drop(dictionary);
        let smallest = moves::preimage_of_end(&down, len);
        let up = moves::inverted(&down, len, largest)?;
        let (smaller, larger) =
            support::join(parallel, || MoveTable::new(down, len), || MoveTable::new(up, len));
        Ok(Self { text, smaller: smaller?, larger: larger?, smallest, runs })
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
        self.larger.step(cursor).map(|(cursor, lcp, _)| (cursor, lcp))
    }

    #[inline(always)]
    fn step_in_lockstep(
        &self,
        cursor: RunCursor,
        to_larger: bool,
    ) -> Option<(RunCursor, usize, Lockstep)> {
        (if to_larger { &self.larger } else { &self.smaller }).step(cursor)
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NaiveIndex;

    /// Short texts get no trigger by default, so the chunking is forced here.
    #[test]
    fn every_chunking_gives_the_same_index() {
        let mut rng = fastrand::Rng::with_seed(1);
        let control = Control::new();
        for _ in 0..4000 {
            let sigma = rng.u8(1..5);
            let mut text: Vec<u8> = (0..rng.usize(1..12)).map(|_| rng.u8(..sigma)).collect();
            for _ in 0..rng.usize(..12) {
                text.extend_from_within(rng.usize(..text.len())..text.len());
                text.push(rng.u8(..sigma));
                text.truncate(300);
            }
            let text = Text::from(text);
            let triggers =
                Triggers::new(1 << rng.u32(..4), rng.u64(..), rng.u64(..) >> rng.u32(..3));
            let dictionary = Dictionary::<u8, u16>::of(&text, &triggers, &|_| usize::MAX, &control);
            let dictionary = dictionary.unwrap().unwrap();
            let index =
                RunLengthIndex::from_dictionary(text.clone(), dictionary, &control).unwrap();
            let naive = NaiveIndex::<u8, u16>::new(&text).unwrap();
            assert!(index.phi_runs().eq(naive.phi_runs()), "{text:?}");
            assert_eq!(index.known_runs(), Some(naive.phi_runs().count() + 1), "{text:?}");
            assert!(index.candidates(0).eq(naive.candidates(0)), "{text:?}");
            assert_eq!(index.smallest, naive.position(0), "{text:?}");
        }
    }
}
