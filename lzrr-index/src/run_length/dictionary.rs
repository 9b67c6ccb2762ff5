//! A prefix-free parse: the text as a sequence of chunks, and the distinct ones among them.
//!
//! A chunk runs from the start of one trigger to the end of the next, so neighbours overlap by a
//! window. Of two chunk suffixes longer than a window, neither is a proper prefix of the other.
//! Hence two text suffixes sort by the rest of their chunks, and on a tie by the chunks that follow.
//!
//! It is made in one pass and then stands in for the text, which may be on a disk.

use std::hash::BuildHasher;
use std::ops::Range;

use lzrr_core::support::{self, Directory, common_prefix};
use lzrr_core::{Error, IntegerSymbol, Position, Result};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::build::Build;
use super::triggers::Triggers;
use crate::AHEAD;

const WHAT: &str = "the text's chunks";

/// The text is read in about this many blocks.
const BLOCKS: usize = 64;

/// The distinct chunks, numbered as they first occur. The last is the tail, which ends with the
/// text rather than with a trigger.
pub(super) struct Chunks<S> {
    pub joined: Vec<S>,
    /// Where each starts in `joined`, then where the last ends.
    bounds: Vec<usize>,
}

impl<S: IntegerSymbol> Chunks<S> {
    /// The number of the tail, and so of the chunks before it.
    pub fn tail(&self) -> usize {
        self.bounds.len() - 2
    }

    pub fn span(&self, chunk: usize) -> Range<usize> {
        self.bounds[chunk]..self.bounds[chunk + 1]
    }

    pub fn get(&self, chunk: usize) -> &[S] {
        &self.joined[self.span(chunk)]
    }

    fn add(&mut self, chunk: &[S]) -> Result<u32> {
        let number = u32::try_from(self.bounds.len() - 1).map_err(|_| {
            Error::other("the text has too many distinct chunks; use a shorter one")
        })?;
        support::reserve(&mut self.joined, chunk.len(), WHAT)?;
        self.joined.extend_from_slice(chunk);
        support::push(&mut self.bounds, self.joined.len(), WHAT)?;
        Ok(number)
    }

    /// The number of `chunk` among `numbers`, which holds them by hash, or else a free key for it.
    fn find(&self, chunk: &[S], numbers: &FxHashMap<u64, u32>) -> Result<u32, u64> {
        let mut key = FxBuildHasher.hash_one(chunk);
        while let Some(&number) = numbers.get(&key) {
            if self.get(number.get()) == chunk {
                return Ok(number);
            }
            key = key.wrapping_add(1);
        }
        Err(key)
    }

    /// The number of `chunk`, which is added if it is new.
    fn number(&mut self, chunk: &[S], numbers: &mut FxHashMap<u64, u32>) -> Result<u32> {
        self.find(chunk, numbers).or_else(|key| {
            support::make_room(numbers, WHAT)?;
            let number = self.add(chunk)?;
            numbers.insert(key, number);
            Ok(number)
        })
    }
}

pub(super) struct Dictionary<S, P> {
    pub window: usize,
    pub chunks: Chunks<S>,
    /// The text's chunks by number.
    pub sequence: Vec<u32>,
    /// Where each of those starts in the text, then the text's length.
    pub starts: Vec<P>,
    directory: Directory,
}

impl<S: IntegerSymbol, P: Position> Dictionary<S, P> {
    /// The parse, unless the distinct chunks of some prefix have more than `limit(prefix length)`
    /// symbols.
    pub fn of(
        text: &[S],
        triggers: &Triggers,
        limit: &dyn Fn(usize) -> usize,
        build: &Build<'_>,
    ) -> Result<Option<Self>> {
        let mut chunks = Chunks { joined: Vec::new(), bounds: vec![0] };
        let (mut numbers, mut sequence) = (FxHashMap::default(), Vec::new());
        let (mut starts, mut start) = (vec![P::zero()], 0);
        let block_len =
            (text.len() / BLOCKS).clamp(*build.block_len.start(), *build.block_len.end());
        let chunk = |start: usize, cut: usize| &text[start..cut + triggers.window];
        for first in (0..text.len()).step_by(block_len) {
            build.control.progress(first, text.len())?;
            let end = text.len().min(first + block_len);
            // The threads find the cuts, and number the chunks that earlier blocks have had.
            let parts = build.threads.map(build.threads.parts(first..end), |part| {
                let cuts = triggers.find(text, part)?;
                let known = cuts
                    .array_windows()
                    .map(|&[start, cut]| chunks.find(chunk(start, cut), &numbers).ok());
                Result::Ok((Vec::from_iter([None].into_iter().chain(known)), cuts))
            });
            for part in parts {
                let (known, cuts) = part?;
                for (known, cut) in known.into_iter().zip(cuts) {
                    let number =
                        known.map_or_else(|| chunks.number(chunk(start, cut), &mut numbers), Ok)?;
                    support::push(&mut sequence, number, WHAT)?;
                    support::push(&mut starts, P::new(cut), WHAT)?;
                    start = cut;
                }
            }
            if chunks.joined.len() + (end - start) > limit(end) {
                return Ok(None);
            }
        }
        support::push(&mut sequence, chunks.add(&text[start..])?, WHAT)?;
        let directory = Directory::new(&starts, text.len(), |start| start.get());
        support::push(&mut starts, P::new(text.len()), WHAT)?;
        chunks.joined.shrink_to_fit();
        sequence.shrink_to_fit();
        starts.shrink_to_fit();
        Ok(Some(Self { window: triggers.window, chunks, sequence, starts, directory }))
    }

    pub fn text_len(&self) -> usize {
        self.starts[self.sequence.len()].get()
    }

    /// The text's symbol at `position - 1`.
    pub fn symbol_before(&self, position: usize) -> Option<S> {
        let position = position.checked_sub(1)?;
        Some(self.rest(self.place_of(position), position)[0])
    }

    /// The lcp of the text's suffixes at `a` and `b`, a chunk at a time.
    pub fn common_prefix(&self, a: usize, b: usize) -> usize {
        let (mut places, mut len) = ([self.place_of(a), self.place_of(b)], 0);
        while places[0].max(places[1]) < self.sequence.len() {
            let rests = [self.rest(places[0], a + len), self.rest(places[1], b + len)];
            let is_one_chunk = std::ptr::eq(rests[0], rests[1]);
            let agreed =
                if is_one_chunk { rests[0].len() } else { common_prefix(rests[0], rests[1]) };
            len += agreed;
            if agreed < rests[0].len().min(rests[1].len()) {
                break;
            }
            places = [0, 1].map(|side| places[side] + usize::from(agreed == rests[side].len()));
        }
        len
    }

    /// A hint that the text will soon be read at some [`AHEAD`] `positions`. Each step of the way there
    /// is taken for all of them before the next, so that their cache misses overlap.
    pub fn prefetch(&self, positions: impl Iterator<Item = usize> + Clone) {
        positions.clone().for_each(|position| self.directory.prefetch(&self.starts, position));
        let mut places = [(0, 0); AHEAD];
        for (place, position) in places.iter_mut().zip(positions) {
            *place = (self.place_of(position), position);
            support::prefetch(&self.sequence, place.0);
        }
        for (place, position) in places {
            if let Some(chunk) = self.sequence.get(place) {
                let offset = position - self.starts[place].get();
                support::prefetch(&self.chunks.joined, self.chunks.bounds[chunk.get()] + offset);
            }
        }
    }

    /// The place in `sequence` of the last chunk that starts by `position`.
    fn place_of(&self, position: usize) -> usize {
        self.directory.find(&self.starts, position, |start| start.get())
    }

    /// The text from `position`, in the chunk at `place`, up to the start of the next chunk.
    fn rest(&self, place: usize, position: usize) -> &[S] {
        let (start, end) = (self.starts[place].get(), self.starts[place + 1].get());
        &self.chunks.get(self.sequence[place].get())[position - start..end - start]
    }
}
