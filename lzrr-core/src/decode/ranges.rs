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

use super::copies::{Copies, Hop};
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
    mut copies: Copies,
    has_long_phrases: bool,
) -> Result<Result<(), usize>> {
    let len = text.len();
    // Only a repetitive text has chains that this would shorten.
    if has_long_phrases {
        copies.shorten_chains(len / SYMBOLS_PER_TRY);
    }
    let mut known = BitVec::from_vec(support::zeroed(len.div_ceil(WORD), "the decoder's marks")?);
    literals.for_each(|position| known.set(position, true));
    let pushes = len / SYMBOLS_PER_TRY + FEWEST_PUSHES;
    let mut decoder = Decoder { copies, text, known, stack: Vec::new(), pushes, skips: len };
    let mut position = decoder.stretch(0, len, true);
    while position < len {
        if let Err(looping) = decoder.fetch(position) {
            return Ok(Err(looping));
        }
        position += decoder.stretch(position, len - position, true);
    }
    Ok(Ok(()))
}

const WORD: usize = usize::BITS as usize;

/// A range on the stack. `start..next` is known and `next..end` is wanted.
#[derive(Clone, Copy)]
struct Wanted {
    start: usize,
    next: usize,
    end: usize,
}

struct Decoder<'a, T> {
    copies: Copies,
    text: &'a mut [T],
    known: BitVec,
    stack: Vec<Wanted>,
    /// How many more ranges may be pushed.
    pushes: usize,
    /// How many more long phrases may be read through.
    skips: usize,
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

    /// Makes `position` known, and as much of the rest of its phrase as comes cheaply.
    /// The error is a position on a cycle.
    fn fetch(&mut self, position: usize) -> Result<(), usize> {
        let end = self.copies.hop(position).phrase_end;
        self.stack.push(Wanted { start: position, next: position, end });
        while let Some(mut wanted) = self.stack.pop() {
            wanted.next += self.stretch(wanted.next, wanted.end - wanted.next, true);
            if wanted.next == wanted.end {
                continue;
            }
            self.stack.push(wanted);
            let (next, mut hop) = (wanted.next, self.copies.hop(wanted.next));
            if self.repeat_period(wanted, hop) {
                continue;
            }
            self.copies.read_through(&mut hop, &mut self.skips, |position| self.known[position]);
            let len = hop.len.min(wanted.end - next);
            if self.known[hop.source] {
                self.copy(hop.source, next, self.shared_stretch(hop.source, next, len));
            } else if self.stack.len() <= self.copies.count() && self.pushes > 0 {
                self.pushes -= 1;
                self.stack.push(Wanted {
                    start: hop.source,
                    next: hop.source,
                    end: hop.source + len,
                });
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
    fn repeat_period(&mut self, Wanted { start, next, end }: Wanted, hop: Hop) -> bool {
        let decoded = next - start.max(hop.phrase_start);
        let has_period = (1..=decoded).contains(&hop.distance);
        if has_period {
            let back = decoded - decoded % hop.distance;
            let len = self.stretch(next, back.min(end.min(hop.phrase_end) - next), false);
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
            let hop = self.copies.hop(origin);
            (origin, len) = (hop.source, len.min(hop.len));
            if watch.has_seen(origin) {
                return Err(origin);
            }
        }
        let mut position = start;
        while position != origin {
            len = len.min(self.shared_stretch(origin, position, len)).max(1);
            self.copy(origin, position, len);
            position = self.copies.hop(position).source;
        }
        Ok(())
    }
}
