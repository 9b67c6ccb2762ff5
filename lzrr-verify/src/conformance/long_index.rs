//! The laws of `SuffixIndex` on a text too long for the oracles, in near-linear time.
//!
//! The order that the index gives is checked, and not computed again: it is the sorted one exactly
//! when the pairs (first symbol, rank of the rest) increase along it. All else follows from it.

use lzrr_core::{Control, Error, Match, MatchTable, PhiRun, SuffixIndex, Symbol};

use super::index::Matches;
use crate::failure::{Check, Violation, law, same, succeeds};

/// The longest matches take a linear pass each, so only this many positions are tried.
const SAMPLES: usize = 24;

/// A suffix's neighbour in sorted order and the lcp with it.
type Step = Option<(usize, usize)>;

pub(super) fn check<I: SuffixIndex>(text: &[I::Symbol]) -> Result<(), Violation> {
    let built = law("any text within the position width can be indexed", || match I::new(text) {
        Err(Error::TextTooLong { .. }) => Ok(None),
        built => succeeds(built).map(Some),
    });
    let Some(index) = &built? else { return Ok(()) };
    let step = |start, to_larger| {
        let cursor = index.cursor(start);
        let step = if to_larger { index.next(cursor) } else { index.previous(cursor) };
        step.map(|(to, lcp)| (index.position(to), lcp))
    };
    let sorted = law("steps follow the sorted order, in which a prefix comes first", || {
        let first = (0..text.len()).find(|&start| step(start, false).is_none());
        let walk =
            std::iter::successors(first.map(|it| index.cursor(it)), |&it| Some(index.next(it)?.0));
        let sorted: Vec<_> = walk.take(text.len() + 1).map(|it| index.position(it)).collect();
        check_order(text, &sorted).map(|()| sorted)
    })?;
    let steps = steps_of(text, &sorted);
    for (to_larger, expected) in [false, true].into_iter().zip(&steps) {
        let name = if to_larger { "next" } else { "previous" };
        law("a step gives the next suffix and the lcp of the two", || {
            expected.iter().enumerate().try_for_each(|(start, &expected)| {
                same(format_args!("{name}(cursor({start}))"), step(start, to_larger), expected)
            })
        })?;
        law("`step_in_lockstep` is a step, and holds as far around it as it says", || {
            check_lockstep(index, to_larger, expected)
        })?;
    }
    law("`first` is the smallest suffix", || {
        same(format_args!("first()"), index.first().map(|it| index.position(it)), Some(sorted[0]))
    })?;
    law("`phi`, `phi_runs` and `known_runs` agree with the steps", || check_phi(index, &steps[0]))?;
    law("the longest matches on each side are those that the steps lead to", || {
        check_matches(index, &steps)
    })
}

fn check_order<S: Symbol>(text: &[S], sorted: &[usize]) -> Check {
    same(format_args!("the number of suffixes on a walk"), sorted.len(), text.len())?;
    let mut ranks = vec![None; text.len() + 1];
    for (rank, &start) in sorted.iter().enumerate() {
        if start >= text.len() || ranks[start].replace(rank).is_some() {
            return Err(format!("a walk comes to {start}, past the text or for the second time"));
        }
    }
    let key = |start: usize| (text[start], ranks[start + 1]);
    match sorted.array_windows().find(|&&[low, high]| key(low) >= key(high)) {
        Some([low, high]) => {
            Err(format!("{low} comes before {high}, unlike the suffixes that follow them"))
        }
        None => Ok(()),
    }
}

/// Each position's step to the smaller suffix, and to the larger.
fn steps_of<S: Symbol>(text: &[S], sorted: &[usize]) -> [Vec<Step>; 2] {
    let (mut smaller, mut larger) = (vec![None; text.len()], vec![None; text.len()]);
    sorted.array_windows().for_each(|&[low, high]| smaller[high] = Some((low, 0)));
    // Dropping a suffix's first symbol loses at most one symbol of its lcp (Kasai et al.).
    let mut shared = 0;
    for (high, step) in smaller.iter_mut().enumerate() {
        if let Some((low, lcp)) = step {
            let pairs = text[*low + shared..].iter().zip(&text[high + shared..]);
            *lcp = shared + pairs.take_while(|(a, b)| a == b).count();
            larger[*low] = Some((high, *lcp));
        }
        shared = step.map_or(0, |(_, lcp)| lcp.saturating_sub(1));
    }
    [smaller, larger]
}

fn check_lockstep<I: SuffixIndex>(index: &I, to_larger: bool, steps: &[Step]) -> Check {
    let goes_on = |one: &Step, next: &Step| {
        one.zip(*next).is_some_and(|((to, lcp), next)| (to + 1, lcp) == (next.0, next.1 + 1))
    };
    let mut start = 0;
    for stretch in steps.chunk_by(goes_on) {
        for (offset, &expected) in stretch.iter().enumerate() {
            let call = format_args!("step_in_lockstep(cursor({start}), {to_larger})");
            let found = index.step_in_lockstep(index.cursor(start), to_larger);
            same(call, found.map(|(to, lcp, _)| (index.position(to), lcp)), expected)?;
            let reach = found.map(|(.., reach)| reach);
            if reach.is_some_and(|it| it.before > offset || it.after > stretch.len() - offset) {
                return Err(format!("{call} says {reach:?}, which is too far"));
            }
            start += 1;
        }
    }
    Ok(())
}

fn check_phi<I: SuffixIndex>(index: &I, smaller: &[Step]) -> Check {
    let (text, mut runs) = (index.text(), Vec::<PhiRun>::new());
    for (start, &step) in smaller.iter().enumerate() {
        let phi = step.map(|(source, len)| Match { source, len });
        same(format_args!("phi({start})"), index.phi(start), phi)?;
        let (source, lcp) = step.unwrap_or((text.len(), 0));
        match runs.last_mut().filter(|_| text[..source].last() == text[..start].last()) {
            Some(run) => run.len += 1,
            None => runs.push(PhiRun { start, len: 1, source, lcp }),
        }
    }
    let mut found = index.phi_runs();
    for (number, run) in runs.iter().copied().map(Some).chain([None]).enumerate() {
        same(format_args!("run {number} of phi_runs()"), found.next(), run)?;
    }
    index.known_runs().map_or(Ok(()), |r| same(format_args!("known_runs()"), r, runs.len() + 1))
}

fn check_matches<I: SuffixIndex>(index: &I, steps: &[Vec<Step>; 2]) -> Check {
    let (text, control) = (&index.text()[..], Control::new());
    let tables = [
        succeeds(MatchTable::previous(index, &control))?,
        succeeds(MatchTable::next(index, &control))?,
    ];
    let sides = [(Matches::previous(text), "previous"), (Matches::next(text), "next")];
    for start in (0..SAMPLES).map(|number| number * text.len() / SAMPLES) {
        let singles = [index.longest_previous(start), index.longest_next(start)];
        for (((side, name), table), single) in sides.iter().zip(&tables).zip(singles) {
            let nearest = |steps: &Vec<Step>| {
                let further =
                    |&(at, lcp): &(usize, usize)| steps[at].map(|it| (it.0, lcp.min(it.1)));
                let mut walk = std::iter::successors(steps[start], further);
                walk.find(|(at, _)| (side.is_on_side)(at, &start)).map_or(0, |(_, lcp)| lcp)
            };
            let len = nearest(&steps[0]).max(nearest(&steps[1]));
            side.one(format_args!("longest_{name}({start})"), single, start, len)?;
            side.one(
                format_args!("MatchTable::{name} at {start}"),
                table.starting_at(start),
                start,
                len,
            )?;
        }
    }
    Ok(())
}
