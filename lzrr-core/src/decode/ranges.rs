//! Decoding a range at a time, in one bit a symbol beside the text.
//!
//! Invariant: each range on the stack is the source of the wanted part of the one below it. A range
//! waits there until its source is known, then is copied whole.
//!
//! If 0..4 copies 4..8, and that copies the known 8..12, then 0..4 is pushed, then 4..8, which is
//! copied and popped, and then so is 0..4.
//!
//! A whole range can wait on itself when no single position does, so the depth and the wasted work
//! are bounded. Past either bound one chain at a time is followed, which always advances and is what
//! finds cycles. Both ways take linear time in all.

use bitvec::vec::BitVec;

use super::table::{PhraseTable, Span};
use crate::pairings::LoopWatch;
use crate::{Result, support};

/// Work that may turn out to be wasted is bounded by one step for this many symbols of the text.
const SYMBOLS_PER_TRY: usize = 4;

/// Even the shortest text may push this many ranges.
const FEWEST_PUSHES: usize = 64;

/// Fills in the copies of `text`, which has its `literals`. The inner error is a position on a cycle.
pub(super) fn fill<T: Copy>(
    text: &mut [T],
    literals: &mut dyn Iterator<Item = usize>,
    mut table: PhraseTable,
) -> Result<Result<(), usize>> {
    let len = text.len();
    table.shorten_chains(len / SYMBOLS_PER_TRY);
    let mut known = BitVec::from_vec(support::zeroed(len.div_ceil(WORD), "the decoder's marks")?);
    literals.for_each(|position| known.set(position, true));
    let pushes = len / SYMBOLS_PER_TRY + FEWEST_PUSHES;
    let mut decoder = Decoder { table, text, known, stack: Vec::new(), pushes };
    Ok((0..decoder.table.count()).try_for_each(|number| decoder.fetch(number)))
}

const WORD: usize = usize::BITS as usize;

/// A range on the stack. `start..next` is known and `next..end` is wanted.
#[derive(Clone, Copy)]
struct Wanted {
    start: usize,
    next: usize,
    end: usize,
    /// A guess at the number of the phrase that holds `next`.
    phrase: usize,
}

struct Decoder<'a, T> {
    table: PhraseTable,
    text: &'a mut [T],
    known: BitVec,
    stack: Vec<Wanted>,
    /// How many more ranges may be pushed.
    pushes: usize,
}

impl<T: Copy> Decoder<'_, T> {
    /// How many positions from `start`, up to `limit`, are all known or all unknown.
    #[inline]
    fn stretch(&self, start: usize, limit: usize, known: bool) -> usize {
        let words = self.known.as_raw_slice();
        let flip = if known { usize::MAX } else { 0 };
        let mut len = 0;
        while len < limit {
            let (word, bit) = ((start + len) / WORD, (start + len) % WORD);
            let others = (words[word] ^ flip) >> bit;
            if others != 0 {
                len += others.trailing_zeros() as usize;
                break;
            }
            len += WORD - bit;
        }
        len.min(limit)
    }

    #[inline]
    fn copy(&mut self, source: usize, target: usize, len: usize) {
        self.text.copy_within(source..source + len, target);
        if target % WORD + len < WORD {
            self.known.as_raw_mut_slice()[target / WORD] |= ((1 << len) - 1) << (target % WORD);
        } else {
            self.known[target..target + len].fill(true);
        }
    }

    /// Makes the phrase of this number known. The error is a position on a cycle.
    fn fetch(&mut self, phrase: usize) -> Result<(), usize> {
        let Span { start, end, .. } = self.table.phrase(phrase);
        self.stack.push(Wanted { start, next: start, end, phrase });
        while let Some(mut wanted) = self.stack.pop() {
            wanted.next += self.stretch(wanted.next, wanted.end - wanted.next, true);
            if wanted.next == wanted.end {
                continue;
            }
            let (next, span) = (wanted.next, self.table.near(wanted.next, wanted.phrase));
            self.stack.push(Wanted { phrase: span.number, ..wanted });
            if self.repeat_period(wanted, span) {
                continue;
            }
            let (source, in_step) = span.hop(next);
            let len = in_step.min(wanted.end - next);
            self.table.prefetch(span.source_phrase);
            support::prefetch(self.text, source);
            support::prefetch(self.text, next);
            if self.known[source] {
                self.copy(source, next, self.shared_stretch(source, next, len));
            } else if self.stack.len() <= self.table.count() && self.pushes > 0 {
                self.pushes -= 1;
                let (end, phrase) = (source + len, span.source_phrase);
                self.stack.push(Wanted { start: source, next: source, end, phrase });
            } else {
                // What is on the stack may wait on itself: keep only the first range.
                self.stack.truncate(1);
                self.follow_chain(self.stack[0].next)?;
            }
        }
        Ok(())
    }

    /// If a whole period of the phrase is known just before `next`, copies on from that.
    #[inline]
    fn repeat_period(&mut self, Wanted { start, next, end, .. }: Wanted, span: Span) -> bool {
        let decoded = next - start.max(span.start);
        let has_period = (1..=decoded).contains(&span.period());
        if has_period {
            let back = decoded - decoded % span.period();
            let len = self.stretch(next, back.min(end.min(span.end) - next), false);
            self.copy(next - back, next, len);
        }
        has_period
    }

    /// How far `source` stays known and `target` unknown, in time proportional to the answer.
    fn shared_stretch(&self, source: usize, target: usize, limit: usize) -> usize {
        let mut len = 0;
        loop {
            let step = (limit - len).min(len.max(WORD));
            let unknown = self.stretch(target + len, step, false);
            let shared = self.stretch(source + len, unknown, true);
            len += shared;
            if shared < step || len == limit {
                return len;
            }
        }
    }

    /// Makes every position on the chain from `start` known. They all hold the same symbols, so
    /// two passes and no stack suffice.
    fn follow_chain(&mut self, start: usize) -> Result<(), usize> {
        let mut watch = LoopWatch::new(start);
        let (mut origin, mut len) = (start, usize::MAX);
        while !self.known[origin] {
            let (source, in_step) = self.table.at(origin).hop(origin);
            (origin, len) = (source, len.min(in_step));
            if watch.has_seen(origin) {
                return Err(origin);
            }
        }
        let mut position = start;
        while position != origin {
            len = len.min(self.shared_stretch(origin, position, len)).max(1);
            self.copy(origin, position, len);
            (position, _) = self.table.at(position).hop(position);
        }
        Ok(())
    }
}
