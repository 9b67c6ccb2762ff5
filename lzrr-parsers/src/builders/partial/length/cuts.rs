//! The cuts of a partial parse, filed in hash tables by the symbols on each side.
//!
//! There is a table for each pair of widths, made when it is first asked for. Invariant: a table holds
//! the first so many cuts, and each bucket is a linked list from the newest cut to the oldest.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::ops::Range;

use lzrr_core::{Phrase, Position, Result, Symbol, support};
use rustc_hash::FxBuildHasher;

use crate::builders::partial::Tuning;

const WHAT: &str = "the table of cuts";

/// The most symbols that are compared on each side of a cut.
const WIDEST: usize = 8;

/// A cut is filed by this many symbols on its two sides together.
const TOTAL_WIDTHS: [usize; 6] = [16, 12, 8, 6, 4, 2];

/// The symbols around a position, a byte for each, so that a cut is ruled out without reading the text.
/// The left side is first, and in each the nearest symbol is the lowest byte.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context([u64; 2]);

impl Context {
    fn at<S: Symbol>(text: &[S], position: usize) -> Self {
        let add = |side: u64, symbol| side << 8 | FxBuildHasher.hash_one(symbol) & 0xff;
        let left = text[position.saturating_sub(WIDEST)..position].iter().fold(0, add);
        Self([left, text[position..].iter().take(WIDEST).rev().fold(0, add)])
    }

    /// Only this many symbols on each side, from 1 to 8.
    fn narrowed(self, widths: [usize; 2]) -> Self {
        Self([0, 1].map(|side| self.0[side] & u64::MAX >> (8 * (WIDEST - widths[side]))))
    }
}

#[derive(Default)]
pub(crate) struct Cuts<P> {
    /// The end of each phrase.
    cuts: Vec<(P, Context)>,
    /// For each pair of widths, at its [`table_number`].
    tables: Vec<Table<P>>,
    scans: VecDeque<Scan<P>>,
    /// A bit for each block of positions, set if one of the first `mapped` cuts is in it.
    blocks: Vec<u64>,
    mapped: usize,
}

/// The blocks of positions that hold a cut, or held one that was taken back.
#[derive(Clone, Copy)]
pub(crate) struct CutMap<'a> {
    blocks: &'a [u64],
    block_bits: u32,
    /// Where the last phrase ends.
    parsed: usize,
}

impl CutMap<'_> {
    /// Whether the `len` symbols from `start` are known to lie in one phrase.
    #[inline]
    pub fn is_inside_a_phrase(self, start: usize, len: usize) -> bool {
        let mut reached = (start + 1) >> self.block_bits..=(start + len - 1) >> self.block_bits;
        start + len <= self.parsed
            && !reached.any(|block| self.blocks[block / 64] >> (block % 64) & 1 == 1)
    }
}

/// A pass through one bucket, for the cuts that fit at `offset` in a pattern.
struct Scan<P> {
    offset: usize,
    widths: [usize; 2],
    /// How many symbols on each side of the cut are compared, and what they must be.
    reach: [usize; 2],
    wanted: Context,
    /// The number of the next cut plus 1, or 0.
    link: P,
}

#[derive(Default)]
struct Table<P> {
    /// For each bucket, the number of its newest cut plus 1, or 0.
    newest: Vec<P>,
    /// For each cut, the same for the one before it in its bucket.
    older: Vec<P>,
}

impl<P: Position> Cuts<P> {
    /// Adds the ends of those of `phrases` that are new.
    pub fn catch_up<S: Symbol>(
        &mut self,
        phrases: &[Phrase<S>],
        text: &[S],
        tuning: &Tuning,
    ) -> Result<()> {
        self.tables.resize_with(WIDEST * WIDEST, Table::default);
        let (known, around) = (self.cuts.len(), tuning.around_cut);
        support::reserve(&mut self.cuts, phrases.len() - known, WHAT)?;
        let mut end = self.cuts.last().map_or(0, |cut| cut.0.get());
        for phrase in &phrases[known..] {
            end += phrase.len();
            self.cuts.push((P::new(end), Context([0; 2])));
            // The text may be larger than memory. Then only the pages around its cuts are read again.
            if phrase.len() >= tuning.far_cut {
                support::prefetch_pages(&text[end - around..text.len().min(end + around)]);
            }
        }
        for (cut, context) in &mut self.cuts[known..] {
            *context = Context::at(text, cut.get());
        }
        Ok(())
    }

    /// Keeps only the first `count` cuts.
    pub fn truncate(&mut self, count: usize) {
        for (number, table) in self.tables.iter_mut().enumerate() {
            while table.older.len() > count
                && let Some(older) = table.older.pop()
            {
                let widths = [number / WIDEST + 1, number % WIDEST + 1];
                *table.bucket(self.cuts[table.older.len()].1.narrowed(widths)) = older;
            }
        }
        self.cuts.truncate(count);
        self.mapped = self.mapped.min(count);
    }

    /// The map of the cuts so far.
    pub fn map(&mut self, text_len: usize, tuning: &Tuning) -> Result<CutMap<'_>> {
        let block_bits = tuning.block_bits;
        if self.blocks.is_empty() {
            self.blocks = support::zeroed((text_len >> block_bits) / 64 + 1, WHAT)?;
        }
        for block in self.cuts[self.mapped..].iter().map(|cut| cut.0.get() >> block_bits) {
            self.blocks[block / 64] |= 1 << (block % 64);
        }
        self.mapped = self.cuts.len();
        let parsed = self.cuts.last().map_or(0, |cut| cut.0.get());
        Ok(CutMap { blocks: &self.blocks, block_bits, parsed })
    }

    /// Finds the cuts that have the same symbols around them as `start + offset` has, for each of
    /// `offsets`, as far as the `len` symbols from `start` reach. It gives `found` the place `offset`
    /// before each such cut, and maybe others, and stops with false when `found` returns that.
    pub fn crossing<S: Symbol>(
        &mut self,
        text: &[S],
        start: usize,
        len: usize,
        offsets: Range<usize>,
        mut found: impl FnMut(usize) -> bool,
    ) -> Result<bool> {
        self.scans.clear();
        for offset in offsets {
            let reach = [offset, len.saturating_sub(offset)].map(|len| len.clamp(1, WIDEST));
            let widths = widths_within(reach);
            let table = &mut self.tables[table_number(widths)];
            table.catch_up(&self.cuts, widths)?;
            let context = Context::at(text, start + offset);
            let link = *table.bucket(context.narrowed(widths));
            self.scans.push_back(Scan {
                offset,
                widths,
                reach,
                wanted: context.narrowed(reach),
                link,
            });
        }
        // The buckets take turns, so that their cache misses overlap.
        while let Some(scan) = self.scans.pop_front() {
            let Some(number) = scan.link.get().checked_sub(1) else { continue };
            let older = &self.tables[table_number(scan.widths)].older;
            let (link, (cut, context)) = (older[number], self.cuts[number]);
            support::prefetch(older, link.get().wrapping_sub(1));
            support::prefetch(&self.cuts, link.get().wrapping_sub(1));
            let is_alike = context.narrowed(scan.reach) == scan.wanted && cut.get() >= scan.offset;
            if is_alike && !found(cut.get() - scan.offset) {
                return Ok(false);
            }
            self.scans.push_back(Scan { link, ..scan });
        }
        Ok(true)
    }
}

fn table_number([left, right]: [usize; 2]) -> usize {
    (left - 1) * WIDEST + right - 1
}

/// The widths of the table for a pattern that has `reach` symbols on each side of a cut. They are as
/// even as can be, so that long patterns need few tables.
fn widths_within([left, right]: [usize; 2]) -> [usize; 2] {
    let total = TOTAL_WIDTHS.into_iter().find(|&total| total <= left + right).unwrap_or(2);
    let on_left = (total / 2).clamp(total.saturating_sub(right), left);
    [on_left, total - on_left]
}

impl<P: Position> Table<P> {
    fn bucket(&mut self, context: Context) -> &mut P {
        let bucket = FxBuildHasher.hash_one(context) as usize & (self.newest.len() - 1);
        &mut self.newest[bucket]
    }

    /// Files the cuts that it lacks. Once they outnumber the buckets, it starts anew with more.
    fn catch_up(&mut self, cuts: &[(P, Context)], widths: [usize; 2]) -> Result<()> {
        if cuts.len() >= self.newest.len() {
            let buckets = (cuts.len() * 3 / 2 + 1).next_power_of_two();
            self.older = support::with_capacity(buckets, WHAT)?;
            self.newest = support::zeroed(buckets, WHAT)?;
        }
        for (number, cut) in cuts.iter().enumerate().skip(self.older.len()) {
            let older = std::mem::replace(self.bucket(cut.1.narrowed(widths)), P::new(number + 1));
            self.older.push(older);
        }
        Ok(())
    }
}
