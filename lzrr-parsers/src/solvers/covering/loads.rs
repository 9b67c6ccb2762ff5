//! The load of every site of the text, and scaling weights down until they overload none.
//!
//! Both are sweeps, in integers, so that rounding cannot spoil a proof.

use std::num::Wrapping;

use lzrr_core::{Control, Result, support};

use super::rows::{Selection, WHAT};

/// A weight or a load of 1, as an integer.
pub(crate) const SCALE: u32 = 1 << 20;

/// Gives `visit` each site of the scope in order, with its load and a hash of the members that hold it.
/// `weights` has an entry for each member.
#[inline]
pub(crate) fn for_each_load(
    selection: &Selection,
    weights: &[u32],
    salt: u64,
    control: &Control,
    mut visit: impl FnMut(usize, u64, u64),
) -> Result<()> {
    let mut rng = fastrand::Rng::with_seed(salt);
    let mut shares = support::with_capacity(weights.len(), WHAT)?;
    shares.extend(weights.iter().map(|&weight| (u64::from(weight), Wrapping(rng.u64(..)))));
    // An occurrence adds its weight and hash at its first site, and takes them away at its end.
    // `leaving` holds the sums to take away, by end. No end is further ahead than the longest
    // member, so a ring buffer of that length is enough.
    let longest = selection.members.iter().map(|member| member.len as usize).max().unwrap_or(0);
    let mask = (longest + 1).next_power_of_two() - 1;
    let mut leaving: Vec<[u64; 2]> = support::zeroed(mask + 1, WHAT)?;
    let (mut load, mut hash) = (0, Wrapping(0));
    let skipped = selection.rows.sites.skipped();
    let mut next_site = 0;
    for stretch in selection.rows.scope.stretches(control) {
        if stretch.start + skipped > next_site {
            leaving.fill([0, 0]);
            (load, hash) = (0, Wrapping(0));
        }
        next_site = selection.rows.text_len().min(stretch.end + skipped);
        for site in stretch.start + skipped..next_site {
            for (member, end) in selection.reaching(site - skipped, site) {
                let (weight, key) = shares[member];
                let [weights, keys] = &mut leaving[end & mask];
                (*weights, *keys) = (*weights + weight, keys.wrapping_add(key.0));
                (load, hash) = (load + weight, hash + key);
            }
            let [weights, keys] = std::mem::take(&mut leaving[site & mask]);
            (load, hash) = (load - weights, hash - Wrapping(keys));
            visit(site, load, hash.0);
        }
    }
    Ok(())
}

/// Divides each member's weight by the worst of the `loads` that it meets, if that is above 1. Every
/// member that holds a site is divided by at least that site's load, so none is overloaded after.
pub(super) fn scale_to_fit(
    selection: &Selection,
    weights: &mut [u32],
    loads: &[u32],
    control: &Control,
) -> Result<()> {
    let mut worst = support::with_capacity(weights.len(), WHAT)?;
    worst.resize(weights.len(), SCALE);
    // A monotone stack for range maxima, as the sweep goes left. It holds each overloaded site to
    // the right that has more load than all nearer ones, with that load. The nearest is on top.
    let mut records: Vec<(u32, u32)> = Vec::new();
    let skipped = selection.rows.sites.skipped();
    for position in selection.rows.scope.stretches(control).rev().flat_map(Iterator::rev) {
        let site = position + skipped;
        if let Some(&load) = loads.get(site).filter(|&&load| load > SCALE) {
            while records.pop_if(|&mut (_, farther)| farther <= load).is_some() {}
            records.push((site as u32, load));
        }
        let Some(&(nearest, _)) = records.last() else { continue };
        for (member, end) in selection.reaching(position, nearest as usize) {
            let farthest = records.partition_point(|&(site, _)| site as usize >= end);
            worst[member] = worst[member].max(records[farthest].1);
        }
    }
    for (weight, worst) in weights.iter_mut().zip(worst) {
        let scaled = u64::from(*weight) * u64::from(SCALE) / u64::from(worst);
        // The greatest value stands for any load too large to store.
        *weight = if worst == u32::MAX { 0 } else { scaled as u32 };
    }
    Ok(())
}
