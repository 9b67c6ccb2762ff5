use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use lzrr_core::{
    BidirectionalParser, Control, Listing, Match, Pace, Parse, Position, Result, SuffixIndex,
    Symbol, support,
};

/// lcpcomp (Dinklage et al., SEA 2017): longest phrases first, each copied from φ.
///
/// It takes the uncovered position with the largest PLCP value, leftmost on ties, where a value is
/// cut short at any phrase already placed. What is left below the threshold becomes literals.
/// O(r log r) time after reading φ's runs.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// use lzrr_parsers::Lcpcomp;
///
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// assert_eq!(Lcpcomp::new().parse(&index)?.len(), 8);
/// assert_eq!(Lcpcomp::new().threshold(5).parse(&index)?.len(), 11);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Lcpcomp {
    threshold: usize,
}

impl Lcpcomp {
    /// With threshold 1.
    pub fn new() -> Self {
        Self { threshold: 1 }
    }

    /// Makes no copy shorter than `threshold`.
    #[must_use]
    pub fn threshold(mut self, threshold: usize) -> Self {
        self.threshold = threshold.max(1);
        self
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("lcpcomp", "as lex, but the longest phrases first", Self::new)
            .option("threshold", "make no copy shorter than this [default: 1]", Self::threshold)
            .pace(Pace::NearLinear)
            .trusted()
    }
}

impl Default for Lcpcomp {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Lcpcomp {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        control.stage("parsing")?;
        let entry = |start, found: Match| {
            let narrow = I::Position::new;
            (narrow(found.len), Reverse(narrow(start)), narrow(found.source))
        };
        // Values fall along a run of φ, so only its leftmost uncovered position can be next: the
        // run's start, or the end of a phrase.
        let mut entries = Vec::new();
        for run in index.phi_runs().filter(|run| run.lcp >= self.threshold) {
            control.check()?;
            let found = Match { source: run.source, len: run.lcp };
            support::push(&mut entries, entry(run.start, found), "lcpcomp's queue")?;
        }
        let mut queue = BinaryHeap::from(entries);
        let mut by_end = BTreeMap::<usize, (usize, Match)>::new();
        let mut covered = 0;
        while let Some((len, Reverse(start), source)) = queue.pop() {
            let (start, mut found) = (start.get(), Match { source: source.get(), len: len.get() });
            let next_phrase =
                by_end.range(start + 1..).next().map_or(index.len(), |(_, copy)| copy.0);
            let room = next_phrase.saturating_sub(start);
            let waiting = if room < found.len {
                found.len = room;
                Some((start, found))
            } else {
                let end = start + found.len;
                by_end.insert(end, (start, found));
                covered += found.len;
                control.progress(covered, index.len())?;
                (end < next_phrase).then(|| index.phi(end)).flatten().map(|found| (end, found))
            };
            let waiting = waiting.filter(|(_, found)| found.len >= self.threshold);
            queue.extend(waiting.map(|(start, found)| entry(start, found)));
        }
        Parse::from_copies(index.text(), by_end.into_values())
    }
}
