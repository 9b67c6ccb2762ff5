//! The choice of sites for the next round.

use lzrr_core::{Result, support};

use super::loads::SCALE;
use super::rows::WHAT;

/// A site comes into play with this load, and leaves below this one once its value is 0.
const ENTERING_LOAD: u32 = SCALE / 10 * 9;
const STAYING_LOAD: u32 = SCALE / 10 * 8;

const SLOTS_PER_CUT: usize = 4;

/// A scope is cut into this many blocks for each slot.
const BLOCKS_PER_SLOT: usize = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Offer {
    pub site: u32,
    pub load: u32,
    /// Of the rows that hold the site.
    pub hash: u64,
    pub is_in_play: bool,
}

/// A bounded sample of the most loaded sites. Each block of the text offers its best, so that one
/// overloaded passage cannot crowd out the rest. Each slot of a table by hash then keeps its best, so
/// that of a thousand copies of one site only one enters.
pub(super) struct Entrants {
    /// A load and a site.
    slots: Vec<[u32; 2]>,
    block_len: usize,
    /// The best of the current block, and how many more sites that has.
    best: Offer,
    left: usize,
}

impl Entrants {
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

    /// A tie goes to a site that is in play already, and otherwise to the first.
    #[inline]
    fn end_block(&mut self) {
        let Offer { site, load, hash, is_in_play } = std::mem::take(&mut self.best);
        self.left = self.block_len;
        if load >= ENTERING_LOAD {
            let at = (u128::from(hash) * self.slots.len() as u128) >> 64;
            let slot = &mut self.slots[at as usize];
            if load > slot[0] || (load == slot[0] && is_in_play) {
                *slot = [load, site];
            }
        }
    }

    /// The entrants and those of `sites` that stay, in order, with their fractions.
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
        joined.sort_by_key(|&(site, _)| site);
        joined.dedup_by_key(|&mut (site, _)| site);
        Ok(joined.into_iter().unzip())
    }
}
