//! The programme over a text's cuts: its dual as a certificate, and both solutions as a guide.

use lzrr_core::{Control, Parse, Result, SuffixIndex, Symbol, support};
use rustc_hash::FxHashMap;

use super::certificate::{Certificate, Row};
use crate::local::refine::{Bracket, Guide};
use crate::solvers::covering::{Programme, SCALE, Scope, Sites, WHAT, for_each_load};

/// The rounds end once they could add less than this share to the bound, or after this many.
const TOLERANCE: f64 = 5e-5;
const MOST_ROUNDS: usize = 40;

/// A cut with less load than this gets no fraction, since in an optimum only a full cut has one.
const SLACK_LOAD: f32 = 0.8;

/// After this many rounds near the cuts, it is time to take in the whole text.
const MOST_ROUNDS_NEAR_CUTS: usize = 12;

/// The programme over cuts, started from the `cuts` of a valid parse. It is `None` if
/// `control` stops the work.
pub(super) fn programme<I: SuffixIndex>(
    index: &I,
    cuts: &[u32],
    control: &Control,
) -> Result<Option<Programme>> {
    let Some(mut programme) = Programme::new(index, Sites::Cuts, control)? else { return Ok(None) };
    let mut sites = support::with_capacity(cuts.len(), WHAT)?;
    sites.extend(cuts);
    programme.rows.scope = Scope::around(cuts, index.len());
    programme.start_from(sites, 1.0);
    Ok(Some(programme))
}

pub(super) fn cuts<S: Symbol>(parse: &Parse<S>) -> Result<Vec<u32>> {
    let mut cuts = support::with_capacity(parse.len(), WHAT)?;
    cuts.extend(parse.positioned().skip(1).map(|(start, _)| start as u32));
    Ok(cuts)
}

/// The bound on b* that the best weights so far prove.
pub(super) fn certified(programme: &Programme) -> usize {
    programme.least_sites() + usize::from(programme.rows.text_len() > 0)
}

/// Whether more rounds in the same scope could add no more than the share `tolerance`, or the
/// rounds near the cuts are used up.
pub(super) fn is_spent(programme: &Programme, tolerance: f64) -> bool {
    let most = if programme.rows.scope.is_whole() { usize::MAX } else { MOST_ROUNDS_NEAR_CUTS };
    programme.is_within(tolerance) || programme.rounds_in_scope >= most
}

/// Runs rounds in the programme's scope. It goes on even if another argument has proven the parse
/// smallest, since only a certificate can be checked.
pub(super) fn converge(
    programme: &mut Programme,
    bracket: &Bracket,
    control: &Control,
) -> Result<()> {
    while programme.rounds_in_scope < MOST_ROUNDS
        && !is_spent(programme, TOLERANCE)
        && certified(programme) < bracket.upper()
        && !control.should_stop()
    {
        programme.round(control)?;
        bracket.narrow(certified(programme), usize::MAX);
    }
    Ok(())
}

/// The best weights so far, by start and length.
pub(super) fn certificate(programme: Option<&Programme>) -> Result<Certificate> {
    let mut rows = Vec::new();
    let weighted = programme.iter().flat_map(|it| it.rows.substrings.iter().zip(&it.proof));
    for (substring, &weight) in weighted.filter(|&(_, &weight)| weight > 0) {
        let (start, len) = (substring.start as usize, substring.len as usize);
        support::push(&mut rows, Row { start, len, weight: weight.into() }, WHAT)?;
    }
    rows.sort_unstable_by_key(|row| (row.start, row.len));
    Ok(Certificate::new(SCALE.into(), rows))
}

/// Each cut's load and fraction, for the local search, or `None` if `control` stops the work.
///
/// Cuts that the same weighted rows cross, as in copies of one passage, are all alike to the
/// programme, and it spreads its fraction over them at random. So the guide gives each such cut the
/// total fraction of its group. A hash of the rows tells the groups apart.
pub(super) fn guide(programme: &mut Programme, control: &Control) -> Result<Option<Guide>> {
    let (weighted, weights) = programme.weighted()?;
    let mut shared: FxHashMap<u64, f32> = FxHashMap::default();
    let mut active = programme.sites.iter().zip(&programme.fractions).peekable();
    for_each_load(&weighted, &weights, 0, control, |cut, _, rows| {
        if let Some((_, &fraction)) = active.next_if(|&(&site, _)| site as usize == cut) {
            *shared.entry(rows).or_default() += fraction;
        }
    })?;
    let whole = Scope::whole(programme.rows.text_len());
    let scope = std::mem::replace(&mut programme.rows.scope, whole);
    let (weighted, weights) = programme.weighted()?;
    let mut guide = Guide::new(programme.rows.text_len())?;
    for_each_load(&weighted, &weights, 0, control, |cut, load, rows| {
        let load = load as f32 / SCALE as f32;
        let fraction = if load < SLACK_LOAD { None } else { shared.get(&rows) };
        guide.set(cut, load, fraction.copied().unwrap_or(0.0));
    })?;
    programme.rows.scope = scope;
    Ok((!control.should_stop()).then_some(guide))
}
