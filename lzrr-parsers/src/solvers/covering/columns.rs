//! The sites that the programme is restricted to, and the part of the matrix that they span.

use std::ops::Range;

use lzrr_core::{Control, Result, support};

use super::rows::{Selection, WHAT};

/// Sites in increasing order. A site's place among them is its column.
pub(super) struct Columns<'a> {
    sites: &'a [u32],
    /// A bit vector with rank: for each 32 sites, the number of columns before them, and a bit for
    /// each site that is a column.
    blocks: Vec<[u32; 2]>,
}

impl<'a> Columns<'a> {
    pub fn new(sites: &'a [u32], text_len: usize) -> Result<Self> {
        let mut blocks: Vec<[u32; 2]> = support::zeroed(text_len / 32 + 1, WHAT)?;
        for &site in sites {
            blocks[site as usize / 32][1] |= 1 << (site % 32);
        }
        let mut count = 0;
        for [before, bits] in &mut blocks {
            *before = count;
            count += bits.count_ones();
        }
        Ok(Self { sites, blocks })
    }

    #[inline]
    fn before(&self, site: usize) -> usize {
        let [before, bits] = self.blocks[site / 32];
        (before + (bits & ((1 << (site % 32)) - 1)).count_ones()) as usize
    }

    /// Gives `visit` each occurrence that holds a column, in text order: its member and columns.
    #[inline]
    pub fn for_each_held(
        &self,
        selection: &Selection,
        control: &Control,
        mut visit: impl FnMut(usize, Range<usize>),
    ) {
        let skipped = selection.rows.sites.skipped();
        for stretch in selection.rows.scope.stretches(control) {
            // The first column that an occurrence at `position` can hold.
            let mut first = self.before(stretch.start + skipped);
            for position in stretch {
                let Some(&site) = self.sites.get(first) else { return };
                for (member, end) in selection.reaching(position, site as usize) {
                    visit(member, first..self.before(end));
                }
                first += usize::from(site as usize == position + skipped);
            }
        }
    }
}

/// A matrix of zeros and ones, in which each row is a few intervals of columns.
pub(super) struct Matrix {
    /// For each row, its number among all rows, and where its intervals end.
    pub rows: Vec<(u32, usize)>,
    pub intervals: Vec<[u32; 2]>,
}

impl Matrix {
    /// The rows come by first occurrence, so that a pass over them mostly moves along the columns.
    pub fn new(selection: &Selection, columns: &Columns, control: &Control) -> Result<Self> {
        let mut counts: Vec<usize> = support::zeroed(selection.members.len(), WHAT)?;
        let (mut found, mut room) = (Vec::new(), Ok(()));
        columns.for_each_held(selection, control, |member, held| {
            counts[member] += 1;
            if room.is_ok() {
                let entry = (member as u32, [held.start as u32, held.end as u32]);
                room = support::push(&mut found, entry, WHAT);
            }
        });
        room?;
        let start = |row: u32| selection.rows.substrings[row as usize].start;
        let mut order = support::with_capacity(counts.len(), WHAT)?;
        order
            .extend(selection.members.iter().zip(0u32..).skip(1).map(|(m, at)| (start(m.row), at)));
        order.sort_unstable();
        let mut rows = support::with_capacity(order.len(), WHAT)?;
        let (mut next_free, mut total) = (counts, 0);
        for (_, member) in order {
            total += std::mem::replace(&mut next_free[member as usize], total);
            rows.push((selection.members[member as usize].row, total));
        }
        let mut intervals = support::zeroed(total, WHAT)?;
        for (member, interval) in found {
            intervals[next_free[member as usize]] = interval;
            next_free[member as usize] += 1;
        }
        Ok(Self { rows, intervals })
    }

    /// Each row's intervals.
    #[inline]
    pub fn by_row(&self) -> impl Iterator<Item = &[[u32; 2]]> {
        let mut start = 0;
        self.rows
            .iter()
            .map(move |&(_, end)| &self.intervals[std::mem::replace(&mut start, end)..end])
    }
}
