//! The end of the second stage: the families of [`Separator`](crate::Separator), for a bound that fails
//! only on long members.
//!
//! They are too many to try at full length. So each gets two short members, and in each group of
//! families those on which the claim heads for failure fastest are followed to the end. A group depends
//! on nothing else, so shards can take them in turn.

use lzrr_catalogue::{Catalogue, FamilyChoice};
use lzrr_core::{Control, Result};

use super::engine::Engine;
use super::findings::{Candidate, Place};
use crate::generate::{letters, renamed};
use crate::separation::shortest_first;

/// The families in a group, and how many of them are followed.
const GROUP: usize = 128;
const FOLLOWED: usize = 2;
/// A search gets one group for this much of its budget.
const GROUP_COST: u64 = 1 << 17;
/// The greatest length and order of a short member.
const SHORT: (usize, u64) = (400, 16);
const LAST_ORDER: u64 = 64;

/// Tries this shard's groups from `next` on, and moves `next` past those that are done. Their texts
/// take the numbers from `first` on. Returns whether to go on.
pub(super) fn try_groups(engine: &mut Engine<'_>, next: &mut u64, first: u64) -> Result<bool> {
    // A table of worst cases has no row for texts this long.
    if engine.question.formula().is_none_or(|formula| formula.is_expression())
        || engine.plan.family_len <= SHORT.0
    {
        return Ok(true);
    }
    let catalogue = Catalogue::new();
    let mut names = shortest_first(3, !engine.question.symmetries().renaming);
    for group in 0..engine.plan.budget / GROUP_COST {
        let names = Vec::from_iter(names.by_ref().take(GROUP));
        if group < *next || !engine.shard.owns(group) {
            continue;
        }
        let families = names.iter().map(|name| catalogue.get_family(name));
        let families = families.collect::<Result<Vec<_>>>()?;
        if !try_group(engine, &families, Place::Generated(first + group))? {
            return Ok(false);
        }
        *next = group + 1;
    }
    Ok(true)
}

fn try_group(engine: &mut Engine<'_>, families: &[FamilyChoice], place: Place) -> Result<bool> {
    let (mut short, mut tried_to) = (Vec::new(), Vec::new());
    for family in families {
        // Two orders apart, since many families differ between odd and even orders.
        let last = orders(family, 1, SHORT).last().unwrap_or(0);
        let pair = members(engine, family, [last.saturating_sub(2).max(1), last.max(1)], place)?;
        if matches!(&pair[..], [before, last] if before.len < last.len) {
            short.extend(pair);
            tried_to.push((family, last));
        }
    }
    let tried = engine.try_texts(&short)?;
    if !tried.goes_on || engine.stage.should_stop() {
        return Ok(false);
    }
    let full_len = engine.plan.family_len;
    // Sizes on these families are mostly linear in log n.
    let projected = |pair: usize| {
        let (before, last) = (tried.scores[2 * pair]?, tried.scores[2 * pair + 1]?);
        let [from, to, end] =
            [short[2 * pair].len, short[2 * pair + 1].len, full_len].map(|len| (len as f64).ln());
        (last > before).then(|| (last + (last - before) * (end - to) / (to - from), tried_to[pair]))
    };
    let mut rising = Vec::from_iter((0..tried_to.len()).filter_map(projected));
    rising.sort_by(|left, right| right.0.total_cmp(&left.0));
    let mut long = Vec::new();
    for &(_, (family, last)) in rising.iter().take(FOLLOWED) {
        let further = orders(family, last + 1, (full_len, LAST_ORDER));
        long.extend(members(engine, family, further, place)?);
    }
    long.sort_by_key(|candidate| candidate.len);
    Ok(engine.try_texts(&long)?.goes_on)
}

/// The orders from `first` on, up to a greatest length and order.
fn orders(
    family: &FamilyChoice,
    first: u64,
    (len, last): (usize, u64),
) -> impl Iterator<Item = u64> {
    let fits = move |&k: &u64| matches!(family.member_len(k), Ok(Some(it)) if it <= len as u64);
    (first..=last).take_while(fits)
}

/// The members of these orders that the search may try.
fn members(
    engine: &Engine<'_>,
    family: &FamilyChoice,
    orders: impl IntoIterator<Item = u64>,
    place: Place,
) -> Result<Vec<Candidate>> {
    let mut candidates = Vec::new();
    for order in orders {
        let member = family.member(order, &Control::new())?;
        if let Some(text) = member.as_bytes().and_then(|text| renamed(text, &letters()))
            && !text.is_empty()
            && !engine.is_too_costly(&text)
            && engine.space.contains(&text, &engine.stage)?
        {
            let origin = Some(format!("{family} {order}"));
            candidates.push(Candidate { origin, ..Candidate::new(text, place) });
        }
    }
    Ok(candidates)
}
