//! χ, the size of a smallest suffixient set.
//!
//! Call Wc an extension if W is also followed by another symbol in T$. One position serves an
//! extension and all its suffixes, so χ counts the extensions that are no suffix of another.
//!
//! In the reversed text an extension reads cW. Where its BWT changes between two rows whose longest
//! common prefix is W, each of the two symbols c makes one, and every extension is a prefix of one
//! of those. So for each c, put the strings W in a trie: χ is the number of leaves in all the tries.
//! The strings come in sorted order, so only each trie's last leaf has to be kept.

use lzrr_core::listing::Symmetry;
use lzrr_core::{Control, Listing, Measure, Pace, Result, SuffixIndex, Value, support};
use rustc_hash::FxHashMap;

use super::rows::for_each_row;

/// χ, the fewest positions such that every extension ends at one of them.
///
/// An extension is a substring Wc of T such that W is followed by two different symbols in T$.
/// This is one less than χ(T$) of the literature. It indexes the reversed text, and then takes
/// O(n + r log r) steps.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chi;

impl Chi {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("chi", "positions in a smallest suffixient set", || Self)
            .pace(Pace::NearLinear)
            .symmetric(&[Symmetry::Renaming])
    }
}

impl Measure for Chi {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        let reversed = index.rebuild(index.text().reversed()?, control)?;
        let mut tries = FxHashMap::<I::Symbol, Leaves>::default();
        let mut changes = Changes::default();
        let (mut above, mut least_lcp) = (reversed.text().last().copied(), usize::MAX);
        for_each_row(&reversed, control, |row| {
            least_lcp = least_lcp.min(row.lcp);
            if row.before != above {
                changes.push(least_lcp)?;
                for symbol in [above, row.before].into_iter().flatten() {
                    tries.entry(symbol).or_default().add(row.lcp, &changes);
                }
                (above, least_lcp) = (row.before, usize::MAX);
            }
            Ok(())
        })?;
        Ok(tries.values().map(|leaves| leaves.count).sum::<usize>().into())
    }
}

/// The places so far at which the BWT changes, numbered from 1.
#[derive(Default)]
struct Changes {
    count: usize,
    /// A monotone stack for range minima. Each entry is a change's number, and the least lcp from
    /// the change before it until now. Both increase along the stack.
    minima: Vec<(usize, usize)>,
}

impl Changes {
    fn push(&mut self, least_lcp: usize) -> Result<()> {
        self.count += 1;
        while self.minima.pop_if(|(_, lcp)| *lcp >= least_lcp).is_some() {}
        support::push(&mut self.minima, (self.count, least_lcp), "the suffixient set")
    }

    /// The lcp of the row just after an earlier change with the row just after the latest.
    fn lcp_since(&self, earlier: usize) -> usize {
        self.minima[self.minima.partition_point(|&(change, _)| change <= earlier)].1
    }
}

/// The leaves so far of one symbol's trie.
#[derive(Default)]
struct Leaves {
    count: usize,
    /// The change that gave the last leaf, and the length of its string.
    last: Option<(usize, usize)>,
}

impl Leaves {
    /// Adds the string of `len` symbols that the rows of the latest change share.
    ///
    /// After `ab`, the string `a` changes nothing, `abb` moves the last leaf down, and `ac` is a new
    /// leaf. No earlier leaf matters, since none shares more with the string than the last does.
    fn add(&mut self, len: usize, changes: &Changes) {
        let is_new_leaf = match self.last {
            Some((change, leaf_len)) => match changes.lcp_since(change).min(leaf_len) {
                shared if shared == len => return,
                shared => shared < leaf_len,
            },
            None => true,
        };
        self.count += usize::from(is_new_leaf);
        self.last = Some((changes.count, len));
    }
}
