//! The rows of the programme, and their occurrences in text order.
//!
//! The rows that start at one position are prefixes of one another. So each position stores only its
//! longest row, and each row its longest prefix that is a row. Following those links lists every
//! occurrence of every row, from O(n) words of memory.

use lzrr_core::{Control, Result, support};

use super::scope::{STRIDE, Scope};

pub(crate) const WHAT: &str = "the linear programme";

/// The number of a row of no symbols, which ends every chain of prefixes.
pub(super) const NO_ROW: u32 = 0;

/// What a solution is made of. Either way the sites are numbered below n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sites {
    /// Cut c lies between the positions c − 1 and c. No row holds cut 0.
    Cuts,
    /// The positions of an attractor.
    #[cfg_attr(not(feature = "sat"), allow(dead_code))]
    Positions,
}

impl Sites {
    /// An occurrence at `start..end` holds the sites `start + skipped..end`.
    pub(super) fn skipped(self) -> usize {
        usize::from(self == Self::Cuts)
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Substring {
    /// The leftmost occurrence.
    pub start: u32,
    pub len: u32,
    /// The longest row that is a proper prefix. It has a greater number, or is [`NO_ROW`].
    pub prefix: u32,
}

pub(crate) struct Rows {
    pub sites: Sites,
    pub substrings: Vec<Substring>,
    /// The longest row that starts at each position.
    pub longest: Vec<u32>,
    pub scope: Scope,
}

impl Rows {
    pub fn none(text_len: usize, sites: Sites) -> Result<Self> {
        let longest = support::zeroed(text_len, WHAT)?;
        Ok(Self {
            sites,
            substrings: vec![Substring::default()],
            longest,
            scope: Scope::whole(text_len),
        })
    }

    pub fn text_len(&self) -> usize {
        self.longest.len()
    }

    /// One more than the last row's number.
    pub fn len(&self) -> usize {
        self.substrings.len()
    }

    /// Drops each row with two occurrences whose sites overlap or touch. The two together spell a
    /// rarer substring with no other sites, so whatever hits that hits this row too. In `aaaa` only
    /// `aaaa` is left. Returns false if `control` stopped it, and the rows are then of no use.
    pub fn drop_overlapping(&mut self, control: &Control) -> Result<bool> {
        const DROPPED: u32 = u32::MAX;
        let skipped = self.sites.skipped() as u32;
        // For each row, the first position at which it may occur again.
        let mut clear_from: Vec<u32> = support::zeroed(self.len(), WHAT)?;
        let mut passed = Vec::new();
        for position in 0..self.text_len() {
            if position % STRIDE == 0 && control.should_stop() {
                return Ok(false);
            }
            let mut row = self.longest[position];
            loop {
                let Substring { len, prefix, .. } = self.substrings[row as usize];
                if (position as u32) < clear_from[row as usize] {
                    clear_from[row as usize] = DROPPED;
                    passed.push(row);
                } else {
                    // Path compression over dropped rows keeps a long run from taking quadratic time.
                    passed.drain(..).for_each(|over| self.substrings[over as usize].prefix = row);
                    if row == NO_ROW {
                        break;
                    }
                    clear_from[row as usize] = position as u32 + len - skipped + 1;
                }
                row = prefix;
            }
        }
        self.retain(|row| clear_from[row] != DROPPED)?;
        Ok(true)
    }

    fn retain(&mut self, keep: impl Fn(usize) -> bool) -> Result<()> {
        let Selection { members, nearest, .. } = self.select(keep)?;
        let mut substrings = support::with_capacity(members.len(), WHAT)?;
        substrings.extend(members.iter().map(|member| Substring {
            prefix: member.prefix,
            ..self.substrings[member.row as usize]
        }));
        self.substrings = substrings;
        self.longest.iter_mut().for_each(|row| *row = nearest[*row as usize]);
        Ok(())
    }

    /// The rows that pass `keep`, numbered afresh from 1 in the same order.
    pub fn select(&self, keep: impl Fn(usize) -> bool) -> Result<Selection<'_>> {
        let mut nearest: Vec<u32> = support::zeroed(self.len(), WHAT)?;
        let mut members = vec![Member::default()];
        for row in (1..self.len()).filter(|&row| keep(row)) {
            nearest[row] = members.len() as u32;
            let member = Member { row: row as u32, len: self.substrings[row].len, prefix: NO_ROW };
            support::push(&mut members, member, WHAT)?;
        }
        for row in (1..self.len()).rev() {
            let above = nearest[self.substrings[row].prefix as usize];
            match nearest[row] {
                NO_ROW => nearest[row] = above,
                member => members[member as usize].prefix = above,
            }
        }
        Ok(Selection { rows: self, members, nearest })
    }
}

/// A row of a [`Selection`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Member {
    pub row: u32,
    pub len: u32,
    /// The longest member that is a proper prefix.
    prefix: u32,
}

/// Some of the rows, linked so that a sweep spends no time on the others.
pub(crate) struct Selection<'a> {
    pub rows: &'a Rows,
    /// The first stands for [`NO_ROW`].
    pub members: Vec<Member>,
    /// For each row, the longest member that is a prefix of it, itself included.
    nearest: Vec<u32>,
}

impl Selection<'_> {
    /// The members that start at `position`, longest first, with the ends of those occurrences. It
    /// stops at the first that ends before holding the site `site`.
    #[inline]
    pub fn reaching(&self, position: usize, site: usize) -> impl Iterator<Item = (usize, usize)> {
        let mut next = self.nearest[self.rows.longest[position] as usize];
        std::iter::from_fn(move || {
            let (number, member) = (next as usize, self.members[next as usize]);
            let end = position + member.len as usize;
            next = member.prefix;
            (end > site).then_some((number, end))
        })
    }
}
