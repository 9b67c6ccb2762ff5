//! The cuts of a partial parse, filed in hash tables by the symbols on each side.
//!
//! There is a table for each pair of widths, made when it is first asked for. Invariant: a table holds
//! the first so many cuts, and each bucket is a linked list from the newest cut to the oldest.

use std::hash::BuildHasher;

use lzrr_core::{Position, Result, Symbol, support};
use rustc_hash::FxBuildHasher;

const WHAT: &str = "the table of cuts";

/// A cut is filed by 1, 2, 4 or 8 symbols on each side.
const WIDTHS: usize = 4;
const WIDEST: usize = 1 << (WIDTHS - 1);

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
pub(super) struct Cuts<P> {
    /// The end of each phrase.
    cuts: Vec<(P, Context)>,
    tables: [[Table<P>; WIDTHS]; WIDTHS],
}

#[derive(Default)]
struct Table<P> {
    /// For each bucket, the number of its newest cut plus 1, or 0.
    newest: Vec<P>,
    /// For each cut, the same for the one before it in its bucket.
    older: Vec<P>,
}

impl<P: Position> Cuts<P> {
    /// The number of cuts.
    pub fn len(&self) -> usize {
        self.cuts.len()
    }

    /// Adds the end of the next phrase, which has `len` symbols.
    pub fn push<S: Symbol>(&mut self, len: usize, text: &[S]) -> Result<()> {
        let end = self.cuts.last().map_or(0, |cut| cut.0.get()) + len;
        support::push(&mut self.cuts, (P::new(end), Context::at(text, end)), WHAT)
    }

    /// Keeps only the first `count` cuts.
    pub fn truncate(&mut self, count: usize) {
        for (number, table) in self.tables.as_flattened_mut().iter_mut().enumerate() {
            while table.older.len() > count
                && let Some(older) = table.older.pop()
            {
                let widths = [number / WIDTHS, number % WIDTHS].map(|bits| 1 << bits);
                *table.bucket(self.cuts[table.older.len()].1.narrowed(widths)) = older;
            }
        }
        self.cuts.truncate(count);
    }

    /// Newest first, the cuts that have the same symbols around them as `position` has, as far as
    /// `reach` on each side, which is at least 1. There may be others among them.
    pub fn like<S: Symbol>(
        &mut self,
        position: usize,
        reach: [usize; 2],
        text: &[S],
    ) -> Result<impl Iterator<Item = usize>> {
        let reach = reach.map(|len| len.min(WIDEST));
        let bits = reach.map(|len| len.ilog2() as usize);
        let (table, widths) = (&mut self.tables[bits[0]][bits[1]], bits.map(|bits| 1 << bits));
        table.catch_up(&self.cuts, widths)?;
        let context = Context::at(text, position);
        let number = |link: P| link.get().checked_sub(1);
        let newest = number(*table.bucket(context.narrowed(widths)));
        let bucket = std::iter::successors(newest, move |&cut| number(table.older[cut]));
        let wanted = context.narrowed(reach);
        let cuts = bucket.map(|number| self.cuts[number]);
        Ok(cuts.filter(move |cut| cut.1.narrowed(reach) == wanted).map(|cut| cut.0.get()))
    }
}

impl<P: Position> Table<P> {
    fn bucket(&mut self, context: Context) -> &mut P {
        let bucket = FxBuildHasher.hash_one(context) as usize & (self.newest.len() - 1);
        &mut self.newest[bucket]
    }

    /// Files the cuts that it lacks. Once they outnumber the buckets, it starts anew with more.
    fn catch_up(&mut self, cuts: &[(P, Context)], widths: [usize; 2]) -> Result<()> {
        if cuts.len() >= self.newest.len() {
            let buckets = (cuts.len() + 1).next_power_of_two();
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
