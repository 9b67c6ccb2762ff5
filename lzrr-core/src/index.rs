//! The trait of all index back ends.

mod forward;

use crate::sets::Lockstep;
use crate::{Candidates, Control, Match, Position, Result, Symbol, Text, counts::Tally};

/// How many positions ahead a pass over the text asks for its step.
const PREFETCH_AHEAD: usize = 32;

/// A text with its suffixes in sorted order.
///
/// A back end supplies a cursor that steps through the order; it needs no ranks and no arrays, so
/// O(r) words beside the text can do. Everything else is provided, and may be overridden by
/// something faster that gives the same lengths. An index is immutable and serves many parsers.
///
/// # Contract
///
/// - There are `n` suffixes. No sentinel is added, and a suffix that is a prefix of another sorts
///   first.
/// - `position(cursor(i)) == i` for every `i < n`. A position past that may panic, here and in
///   the provided methods.
/// - [`previous`](Self::previous) and [`next`](Self::next) step to the adjacent suffix, with the
///   length of the longest prefix that the two share.
pub trait SuffixIndex: Sized + Send + Sync {
    /// The text's symbol type.
    type Symbol: Symbol;

    /// The width of stored positions. Parsers use it for their own arrays too.
    type Position: Position;

    /// A place in the sorted order.
    type Cursor: Copy + Send;

    /// Indexes `text`, reporting to `control` and stopping if it is cancelled.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`](crate::Error::TextTooLong) past the position width (see
    /// [`Position::check_len`]), lack of memory, or cancellation.
    fn build(text: Text<Self::Symbol>, control: &Control) -> Result<Self>;

    /// The indexed text.
    fn text(&self) -> &Text<Self::Symbol>;

    /// The cursor at the suffix that starts at `position`.
    fn cursor(&self, position: usize) -> Self::Cursor;

    /// Where the cursor's suffix starts.
    fn position(&self, cursor: Self::Cursor) -> usize;

    /// The next smaller suffix and its lcp with this one, unless this is the smallest.
    fn previous(&self, cursor: Self::Cursor) -> Option<(Self::Cursor, usize)>;

    /// The next larger suffix and its lcp with this one, unless this is the largest.
    fn next(&self, cursor: Self::Cursor) -> Option<(Self::Cursor, usize)>;

    /// Indexes `text` with a default [`Control`].
    fn new(text: impl Into<Text<Self::Symbol>>) -> Result<Self> {
        Self::build(text.into(), &Control::new())
    }

    /// Indexes another text in the same way. A back end with options overrides it to keep them.
    fn rebuild(&self, text: Text<Self::Symbol>, control: &Control) -> Result<Self> {
        Self::build(text, control)
    }

    /// The text's length, n.
    #[inline]
    fn len(&self) -> usize {
        self.text().len()
    }

    /// Whether the text is empty.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The cursor at the smallest suffix, unless the text is empty. O(n) steps by default.
    fn first(&self) -> Option<Self::Cursor> {
        let mut cursor = self.cursor(self.len().checked_sub(1)?);
        while let Some((smaller, _)) = self.previous(cursor) {
            cursor = smaller;
        }
        Some(cursor)
    }

    /// A hint that a walk will soon start from `position`, which may be past the end.
    #[inline]
    fn prefetch(&self, _position: usize) {}

    /// [`next`](Self::next) if `to_larger`, or else [`previous`](Self::previous), and how far around
    /// the cursor's position the step is known to be the same: from `k` places further it leads `k`
    /// places further, with an lcp less by `k`. By default only this step is known.
    ///
    /// With this and [`known_runs`](Self::known_runs), LZRR leaps through a large collection.
    #[inline(always)]
    fn step_in_lockstep(
        &self,
        cursor: Self::Cursor,
        to_larger: bool,
    ) -> Option<(Self::Cursor, usize, Lockstep)> {
        let (cursor, lcp) = if to_larger { self.next(cursor) } else { self.previous(cursor) }?;
        Some((cursor, lcp, Lockstep { before: 0, after: 1 }))
    }

    /// Every other suffix, by decreasing lcp with the one at `position`: the paper's SA_k
    /// (section 2.1 and appendix B) without its first entry, k itself.
    #[doc(alias = "SA_k")]
    fn candidates(&self, position: usize) -> Candidates<'_, Self> {
        Candidates::new(self, position)
    }

    /// φ(`position`) and the lcp with it, unless this is the smallest suffix.
    fn phi(&self, position: usize) -> Option<Match> {
        let (cursor, len) = self.previous(self.cursor(position))?;
        Some(Match { source: self.position(cursor), len })
    }

    /// A longest match that starts before `position`, unless its symbol is new: one value of LPF.
    ///
    /// By default it takes a step for each later suffix that matches as well or better. For many
    /// positions, a [`MatchTable`](crate::MatchTable) takes linear time in all.
    fn longest_previous(&self, position: usize) -> Option<Match> {
        let mut matches = self.candidates(position).take_while(|found| found.len > 0);
        matches.find(|found| found.source < position)
    }

    /// A longest match that starts after `position`, if any: one value of LNF. It costs as
    /// [`longest_previous`](Self::longest_previous) does.
    fn longest_next(&self, position: usize) -> Option<Match> {
        let mut matches = self.candidates(position).take_while(|found| found.len > 0);
        matches.find(|found| found.source > position)
    }

    /// r, the number of runs in the BWT of T$, from a back end whose [`phi_runs`](Self::phi_runs)
    /// takes O(r) time. Parsers then work on those runs, and avoid arrays of n words. `None` by
    /// default.
    fn known_runs(&self) -> Option<usize> {
        None
    }

    /// φ and PLCP in text order, as r − 1 linear pieces. O(n) steps by default.
    fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
        // φ and PLCP go on linearly exactly where the BWT does not change, so no symbol is read.
        let single = |start: usize| {
            self.prefetch(start + PREFETCH_AHEAD);
            let phi = self.phi(start).unwrap_or(Match { source: self.len(), len: 0 });
            PhiRun { start, len: 1, source: phi.source, lcp: phi.len }
        };
        let continues = |run: &PhiRun, next: &PhiRun| {
            (next.source, next.lcp + run.len) == (run.source + run.len, run.lcp)
        };
        let mut positions = (0..self.len()).map(single).peekable();
        Box::new(std::iter::from_fn(move || {
            let mut run = positions.next()?;
            while positions.next_if(|next| continues(&run, next)).is_some() {
                run.len += 1;
            }
            Some(run)
        }))
    }

    /// What the built-in back ends and the counting wrapper tell our own parsers.
    #[doc(hidden)]
    #[inline]
    fn internals(&self) -> Internals<'_, Self::Position> {
        Internals::default()
    }
}

/// See [`SuffixIndex::internals`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Internals<'a, P> {
    /// The suffix array and its inverse, if reading them costs less than taking steps.
    pub arrays: Option<[&'a [P]; 2]>,
    /// Whether the first step would cost more than working on the runs of φ does.
    pub prefers_runs: bool,
    /// Where work on this index is counted, if it is. A builder counts its union-find's there too.
    pub tally: Option<&'a Tally>,
}

/// A stretch of the text over which φ and PLCP are linear: for `k < len`, φ(`start + k`) is
/// `source + k` and the lcp with it is `lcp - k`.
///
/// A run starts exactly where a suffix starts a run of the BWT of T$. Here alone, φ of the smallest
/// suffix is n, the place of the $, with lcp 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PhiRun {
    /// The first position.
    pub start: usize,
    /// The number of positions: at least 1 and at most `lcp + 1`.
    pub len: usize,
    /// φ(`start`).
    pub source: usize,
    /// PLCP\[`start`\].
    pub lcp: usize,
}

/// An index that also answers by rank, as a suffix array does.
pub trait RankedIndex: SuffixIndex {
    /// SA\[`rank`\]: where the suffix of that rank starts.
    #[doc(alias = "SA")]
    fn suffix_at(&self, rank: usize) -> usize;

    /// ISA\[`position`\]: the rank of the suffix that starts there.
    #[doc(alias = "ISA")]
    fn rank_of(&self, position: usize) -> usize;

    /// LCP\[`rank`\]: the lcp of that suffix with the one before it, or 0 at rank 0.
    #[doc(alias = "LCP")]
    fn lcp_at(&self, rank: usize) -> usize {
        self.phi(self.suffix_at(rank)).map_or(0, |found| found.len)
    }
}

/// The suffixes in sorted order: where each starts, and its lcp with the one before.
pub fn sorted_suffixes<I: SuffixIndex>(index: &I) -> impl Iterator<Item = (usize, usize)> {
    let first = index.first().map(|cursor| (cursor, 0));
    std::iter::successors(first, |&(cursor, _)| index.next(cursor))
        .map(|(cursor, lcp)| (index.position(cursor), lcp))
}
