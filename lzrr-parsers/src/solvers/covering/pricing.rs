//! Pricing, the step of column generation that chooses the next round's sites.
//!
//! A site's reduced cost is 1 − load, so the most loaded ones enter. It takes O(1) time a site.

use lzrr_core::{Result, support};

use super::loads::SCALE;
use super::rows::WHAT;

/// A site may enter the restricted programme from this load on.
const ENTERING_LOAD: u32 = SCALE / 10 * 9;

/// A site whose fraction is 0 leaves again below this load.
const STAYING_LOAD: u32 = SCALE / 10 * 8;

/// The most sites that enter in a round, for each site of a solution.
const SLOTS_PER_CUT: usize = 4;

/// The text is split into about this many blocks for each slot.
const BLOCKS_PER_SLOT: usize = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Offer {
    pub site: u32,
    pub load: u32,
    /// A hash of the rows that hold the site. Copies of one site have the same.
    pub hash: u64,
    /// Whether it is in the restricted programme already.
    pub is_active: bool,
}

/// A bounded sample of the most loaded sites. Each block of the text offers its best, so that one
/// overloaded passage cannot crowd out the rest. Each slot of a table by hash then keeps its best, so
/// that of a thousand copies of one site only one enters.
pub(super) struct Pricing {
    /// The load and the site of the best offer for each hash.
    slots: Vec<[u32; 2]>,
    block_len: usize,
    /// The best offer of the current block.
    best: Offer,
    /// The sites left in that block.
    left: usize,
}

impl Pricing {
    /// For solutions of about `size` of the `scope_len` sites.
    pub fn new(size: usize, scope_len: usize) -> Result<Self> {
        let slots = support::zeroed(SLOTS_PER_CUT * size + 64, WHAT)?;
        let block_len = (scope_len / (BLOCKS_PER_SLOT * slots.len())).max(1);
        Ok(Self { slots, block_len, best: Offer::default(), left: block_len })
    }

    #[inline]
    pub fn offer(&mut self, offer: Offer) {
        if offer.load > self.best.load {
            self.best = offer;
        }
        self.left -= 1;
        if self.left == 0 {
            self.end_block();
        }
    }

    /// A tie goes to a site that is active already, and otherwise to the first.
    #[inline]
    fn end_block(&mut self) {
        let Offer { site, load, hash, is_active } = std::mem::take(&mut self.best);
        self.left = self.block_len;
        if load >= ENTERING_LOAD {
            let at = (u128::from(hash) * self.slots.len() as u128) >> 64;
            let slot = &mut self.slots[at as usize];
            if load > slot[0] || (load == slot[0] && is_active) {
                *slot = [load, site];
            }
        }
    }

    /// The sites that enter and those of `sites` that stay, in order, with their fractions.
    pub fn join(
        mut self,
        sites: &[u32],
        fractions: &[f32],
        loads: &[u32],
    ) -> Result<(Vec<u32>, Vec<f32>)> {
        self.end_block();
        let mut joined = support::with_capacity(sites.len() + self.slots.len(), WHAT)?;
        let stays =
            |&(site, fraction): &(u32, f32)| fraction > 0.0 || loads[site as usize] >= STAYING_LOAD;
        joined.extend(sites.iter().copied().zip(fractions.iter().copied()).filter(stays));
        joined
            .extend(self.slots.iter().filter(|&&[load, _]| load > 0).map(|&[_, site]| (site, 0.0)));
        // A site that stays and also enters keeps its fraction, which is the greater one.
        joined.sort_unstable_by(|one, other| one.0.cmp(&other.0).then(other.1.total_cmp(&one.1)));
        joined.dedup_by_key(|&mut (site, _)| site);
        let len = joined.len();
        let mut next = (support::with_capacity(len, WHAT)?, support::with_capacity(len, WHAT)?);
        next.extend(joined);
        Ok(next)
    }
}
