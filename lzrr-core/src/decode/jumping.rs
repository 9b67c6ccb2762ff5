//! Decoding short phrases by pointer jumping.
//!
//! Chains of short phrases fall apart into single symbols, and following one waits on memory at each
//! step. Here all are followed at once, by sweeps whose reads do not wait on one another.
//!
//! Invariant: a position's link is further along its chain, and is marked once that is a literal. A
//! sweep replaces each link by its target's link, so 0 → 1 → 2 → 3 becomes 0 → 3 in at most two.
//! In all it takes O(n log h) time, where h is the length of the longest chain.

use crate::{Position, Result, support};

const IS_LITERAL: u32 = 1 << 31;

/// The longest text whose links leave room for the mark.
pub(super) const LONGEST_TEXT: usize = IS_LITERAL as usize - 1;

/// A sweep passes over this many links at once if all are marked.
const GROUP: usize = 16;

/// Each position's link, from each phrase's source, if it has one, and length.
pub(super) fn links(
    phrases: &mut dyn Iterator<Item = (Option<usize>, usize)>,
    text_len: usize,
) -> Result<Vec<u32>> {
    let mut links = support::with_capacity(text_len, "the decoder's links")?;
    for (source, len) in phrases {
        match source {
            Some(source) => links.extend(u32::new(source)..u32::new(source + len)),
            None => links.push(u32::new(links.len()) | IS_LITERAL),
        }
    }
    Ok(links)
}

/// Fills in the copies of `text`, which has its literals. The error is a position that leads to a cycle.
pub(super) fn fill<T: Copy>(text: &mut [T], mut links: Vec<u32>) -> Result<(), usize> {
    resolve(&mut links)?;
    for (position, link) in links.into_iter().enumerate() {
        text[position] = text[(link ^ IS_LITERAL).get()];
    }
    Ok(())
}

fn resolve(links: &mut [u32]) -> Result<(), usize> {
    let mut open = usize::MAX;
    // A sweep that marks nothing leaves only chains with no end.
    while let still_open = sweep(links)
        && (1..open).contains(&still_open)
    {
        open = still_open;
    }
    links.iter().position(|link| link & IS_LITERAL == 0).map_or(Ok(()), Err)
}

/// Goes from the right, where most sources are, and returns how many links stay unmarked.
fn sweep(links: &mut [u32]) -> usize {
    let mut open = 0;
    for first in (0..links.len()).step_by(GROUP).rev() {
        let group = first..links.len().min(first + GROUP);
        if links[group.clone()].iter().fold(IS_LITERAL, |all, link| all & link) != 0 {
            continue;
        }
        for position in group.rev() {
            // A literal links to itself, so a marked link stays as it is.
            let link = links[(links[position] & !IS_LITERAL).get()];
            links[position] = link;
            open += usize::from(link & IS_LITERAL == 0);
        }
    }
    open
}
