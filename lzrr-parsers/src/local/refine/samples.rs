//! Cached samples of the sources of short phrases, for a repetitive text.
//!
//! There, a position's neighbours in suffix order are hundreds of versions of itself, and the
//! sources that a short phrase can use are thousands of steps away. So that walk is made once for a
//! position, and a sample of it is kept.

use lzrr_core::support::common_prefix;
use lzrr_core::{Match, Position, SuffixIndex};
use rustc_hash::FxHashMap;

use super::parameters::SHORT;
use crate::builders::scheme::boundaries::Boundaries;
use crate::builders::scheme::forest::Forest;

/// A walk takes this many steps for each time that the text repeats itself, up to the second
/// number. A longer one finds more distinct sources.
const WALK_PER_COPY: usize = 8;
const LONGEST_WALK: usize = 1 << 15;

/// The most copies that [`original`] follows. It bounds the time on a chain that winds.
const MOST_HOPS: usize = 1024;

pub(super) struct Samples<P> {
    /// About how many times the text repeats each passage, judged by the mean length of a phrase.
    copies: usize,
    samples: FxHashMap<P, Box<[(P, P)]>>,
}

impl<P: Position> Samples<P> {
    pub fn new(text_len: usize, phrases: usize) -> Self {
        Self { copies: text_len / phrases / 8, samples: FxHashMap::default() }
    }

    pub fn is_repetitive(&self) -> bool {
        self.copies >= 4
    }

    pub fn forget(&mut self, position: usize) {
        self.samples.remove(&P::new(position));
    }

    /// A sample of the distinct short matches of `position`, longest first.
    pub fn sampled<I: SuffixIndex>(
        &mut self,
        index: &I,
        position: usize,
        forest: &Forest<P>,
        boundaries: &Boundaries,
    ) -> impl Iterator<Item = Match> {
        let sample = self.samples.entry(P::new(position)).or_insert_with(|| {
            let text = index.text();
            let mut sample: Vec<(P, P)> = Vec::new();
            let (mut last_len, mut last_rank) = (usize::MAX, 0);
            let walk = index.candidates(position).take_while(|found| found.len > 1);
            for (rank, found) in
                walk.take(LONGEST_WALK.min(WALK_PER_COPY * self.copies)).enumerate()
            {
                let len = found.len.min(SHORT);
                // Matches of one length are mostly versions of each other, so they are thinned out.
                if len == last_len && rank - last_rank < (self.copies / 2).max(last_rank / 2) {
                    continue;
                }
                (last_len, last_rank) = (len, rank);
                let source = original(Match { len, ..found }, forest, boundaries);
                // The current move may have changed those links, so the match is measured again.
                let len = common_prefix(&text[position..position + len], &text[source..]);
                if source != position
                    && len > 1
                    && sample.iter().all(|known| known.0.get() != source)
                {
                    sample.push((P::new(source), P::new(len)));
                }
            }
            sample.sort_by_key(|&(_, len)| std::cmp::Reverse(len));
            sample.into()
        });
        sample.iter().map(|&(source, len)| Match { source: source.get(), len: len.get() })
    }
}

/// Replaces the source of `found` by that source's own, for as long as it lies inside one copy.
/// The result has the same symbols and the same roots, and shorter chains.
pub(super) fn original<P: Position>(
    found: Match,
    forest: &Forest<P>,
    boundaries: &Boundaries,
) -> usize {
    let mut source = found.source;
    for _ in 0..MOST_HOPS {
        let link = forest.link(source);
        if link == source
            || boundaries.end(source) < source + found.len
            || forest.link(source + found.len - 1) != link + found.len - 1
        {
            break;
        }
        source = link;
    }
    source
}
