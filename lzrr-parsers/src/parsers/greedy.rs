//! The loop shared by parsers that take one known match at each position.

use std::ops::Range;

use lzrr_core::internal::{MatchesOnDemand, Threads};
use lzrr_core::{Control, Match, Parse, Phrase, Result, SuffixIndex, Symbol, support};

use crate::builders::phrase_at;

const WHAT: &str = "the phrases";

/// Two threads take about this many blocks of the text in turn. Neighbouring blocks cost much the
/// same, so neither waits long for the other.
const BLOCKS: usize = 64;

/// A shorter block is parsed in less time than it takes to start a thread.
const SHORTEST_BLOCK: usize = 1 << 15;

/// Left to right, a copy of `match_at(position)`, or a literal where there is none.
pub(crate) fn left_to_right<S: Symbol>(
    text: &[S],
    control: &Control,
    mut match_at: impl FnMut(usize) -> Option<Match>,
) -> Result<Parse<S>> {
    control.stage("parsing")?;
    let mut parsed = Stretch::at(text, 0);
    parsed.reach(text.len(), control, &mut |position| Ok(match_at(position)))?;
    Parse::new(parsed.phrases)
}

/// The same with the longest matches on one `side`.
///
/// A phrase depends only on its position. So a second thread parses a block ahead as if a phrase
/// started there, and from the first boundary that the two parses share, its phrases are the true ones.
pub(crate) fn longest_matches<'a, I: SuffixIndex>(
    index: &'a I,
    side: &dyn Fn(&'a I) -> MatchesOnDemand<'a, I>,
    control: &Control,
) -> Result<Parse<I::Symbol>> {
    control.stage("parsing")?;
    let (text, mut matches) = (&index.text()[..], side(index));
    let match_at = &mut |position| matches.longer_than(0, position, control);
    let mut parsed = Stretch::at(text, 0);
    let block = SHORTEST_BLOCK.max(text.len() / BLOCKS);
    // On a run-length index the walks soon give way to a table, and then a second thread has nothing
    // to do. Counted work must not depend on the threads.
    let is_shared = text.len() >= 2 * block
        && index.known_runs().is_none()
        && index.internals().tally.is_none();
    if is_shared && control.threads() > 1 {
        // A vector that starts large grows by remapping, where a small one is copied and so held twice.
        // Until it is used the room costs nothing, and it can be done without.
        _ = support::reserve(&mut parsed.phrases, text.len() / size_of::<Phrase>(), WHAT);
        let threads = Threads::new(2);
        // On the heap it shares no cache line with what the first thread writes.
        let mut walks = Box::new(side(index));
        while parsed.end + block < text.len() {
            let middle = parsed.end + block;
            let (reached, ahead) = threads.join(
                || parsed.reach(middle, control, match_at),
                || by_walks(text, &mut walks, middle..text.len().min(middle + block), control),
            );
            reached?;
            let mut start = middle;
            for phrase in ahead {
                parsed.reach(start, control, match_at)?;
                if parsed.end == start {
                    parsed.push(phrase)?;
                }
                start += phrase.len();
            }
        }
    }
    parsed.reach(text.len(), control, match_at)?;
    Parse::new(parsed.phrases)
}

/// The phrases that start in `block`, if one starts where it does. At any failure, as when the walks
/// get too long, it leaves the rest to the first thread, so that only one ever builds a table.
fn by_walks<I: SuffixIndex>(
    text: &[I::Symbol],
    walks: &mut MatchesOnDemand<'_, I>,
    block: Range<usize>,
    control: &Control,
) -> Vec<Phrase<I::Symbol>> {
    let mut parsed = Stretch::at(text, block.start);
    while parsed.end < block.end
        && control.check().is_ok()
        && let Ok(found) = walks.by_walks(0, parsed.end)
        && parsed.push(phrase_at(text, parsed.end, found)).is_ok()
    {}
    parsed.phrases
}

/// Consecutive phrases that end at `end`.
struct Stretch<'a, S> {
    text: &'a [S],
    phrases: Vec<Phrase<S>>,
    end: usize,
}

impl<'a, S: Symbol> Stretch<'a, S> {
    fn at(text: &'a [S], start: usize) -> Self {
        Self { text, phrases: Vec::new(), end: start }
    }

    fn push(&mut self, phrase: Phrase<S>) -> Result<()> {
        self.end += phrase.len();
        support::push(&mut self.phrases, phrase, WHAT)
    }

    /// Adds phrases until they end at `goal` or past it.
    fn reach(
        &mut self,
        goal: usize,
        control: &Control,
        match_at: &mut dyn FnMut(usize) -> Result<Option<Match>>,
    ) -> Result<()> {
        while self.end < goal {
            control.progress(self.end, self.text.len())?;
            self.push(phrase_at(self.text, self.end, match_at(self.end)?))?;
        }
        Ok(())
    }
}
