//! The laws of `SuffixIndex` and `RankedIndex`.
//!
//! The provided methods walk without a bound, so they are called only after every walk that they
//! could take has been seen to end.

use lzrr_core::internal::MatchesOnDemand;
use lzrr_core::{Control, Error, Match, MatchTable, Position, RankedIndex, SuffixIndex, Symbol};

use super::offsets;
use crate::failure::{Check, Violation, law, same, succeeds};
use crate::generate::{Generator, Shape};
use crate::{Failure, oracle};

pub(super) fn build<I: SuffixIndex>(text: &[I::Symbol]) -> Result<I, Violation> {
    law("any text within the position width can be indexed", || succeeds(I::new(text)))
}

pub(super) fn check<I: SuffixIndex>(text: &[I::Symbol]) -> Result<(), Violation> {
    let index = &build::<I>(text)?;
    let sorted = oracle::suffix_array(text);
    check_steps(index, text, &sorted)?;
    let lcps: Vec<_> = sorted.windows(2).map(|pair| oracle::lce(text, pair[0], pair[1])).collect();
    law("a walk from any suffix meets all the others, in order", || {
        (0..text.len()).try_for_each(|rank| {
            let cursor = index.cursor(sorted[rank]);
            let smaller = (0..rank).rev().map(|at| (sorted[at], lcps[at]));
            walk(index, cursor, "previous", I::previous, smaller)?;
            walk(
                index,
                cursor,
                "next",
                I::next,
                (rank + 1..text.len()).map(|at| (sorted[at], lcps[at - 1])),
            )
        })
    })?;
    law("`first` is the smallest suffix", || {
        let first = index.first();
        same(format_args!("first()"), first.map(|it| index.position(it)), sorted.first().copied())?;
        let larger = sorted.iter().copied().skip(1).zip(lcps.iter().copied());
        first.map_or(Ok(()), |first| walk(index, first, "next", I::next, larger))
    })?;
    check_provided(index, text)?;
    check_lockstep(index)?;
    let reversed: Vec<_> = text.iter().rev().copied().collect();
    let rebuilt = law("`rebuild` indexes the text that it is given", || {
        let rebuilt = succeeds(index.rebuild(reversed.clone().into(), &Control::new()))?;
        same(format_args!("the rebuilt text"), &rebuilt.text()[..], &reversed)?;
        Ok(rebuilt)
    })?;
    law("`rebuild` sorts as `build` does", || {
        oracle::phi(&reversed).into_iter().enumerate().try_for_each(|(start, expected)| {
            same(format_args!("phi({start}) of the reversed text"), rebuilt.phi(start), expected)
        })
    })
}

fn check_steps<I: SuffixIndex>(
    index: &I,
    text: &[I::Symbol],
    sorted: &[usize],
) -> Result<(), Violation> {
    law("the index keeps the text as given", || {
        same(format_args!("text()"), &index.text()[..], text)?;
        same(format_args!("len()"), index.len(), text.len())?;
        same(format_args!("is_empty()"), index.is_empty(), text.is_empty())
    })?;
    law("`position` undoes `cursor`", || {
        (0..text.len()).try_for_each(|start| {
            same(
                format_args!("position(cursor({start}))"),
                index.position(index.cursor(start)),
                start,
            )
        })
    })?;
    // Each step that the index takes: its name, where from, where to and with what lcp.
    let steps = law("steps follow the sorted order, in which a prefix comes first", || {
        let mut steps = Vec::new();
        for (rank, &start) in sorted.iter().enumerate() {
            let cursor = index.cursor(start);
            let smaller = ("previous", index.previous(cursor), sorted[..rank].last());
            for (name, step, expected) in
                [smaller, ("next", index.next(cursor), sorted.get(rank + 1))]
            {
                let step = step.map(|(cursor, lcp)| (index.position(cursor), lcp));
                let call = format_args!("the suffix at {name}(cursor({start}))");
                same(call, step.map(|(to, _)| to), expected.copied())?;
                steps.extend(step.map(|(to, lcp)| (name, start, to, lcp)));
            }
        }
        Ok(steps)
    })?;
    law("a step gives the lcp of its two suffixes", || {
        steps.into_iter().try_for_each(|(name, start, to, lcp)| {
            same(
                format_args!("the lcp of {name}(cursor({start}))"),
                lcp,
                oracle::lce(text, start, to),
            )
        })
    })
}

type Step<I> = fn(&I, <I as SuffixIndex>::Cursor) -> Option<(<I as SuffixIndex>::Cursor, usize)>;

/// Checks that steps from `cursor` give these suffixes and lcps, and then stop.
fn walk<I: SuffixIndex>(
    index: &I,
    mut cursor: I::Cursor,
    name: &str,
    step: Step<I>,
    expected: impl Iterator<Item = (usize, usize)>,
) -> Check {
    let start = index.position(cursor);
    for (number, expected) in (1..).zip(expected.map(Some).chain([None])) {
        let found = step(index, cursor);
        let call = format_args!("the (suffix, lcp) of step {number} of `{name}` from {start}");
        same(call, found.map(|(to, lcp)| (index.position(to), lcp)), expected)?;
        cursor = found.map_or(cursor, |(to, _)| to);
    }
    Ok(())
}

fn check_lockstep<I: SuffixIndex>(index: &I) -> Result<(), Violation> {
    law("`step_in_lockstep` is a step, and holds as far around it as it says", || {
        for (to_larger, step) in [(false, I::previous as Step<I>), (true, I::next)] {
            let plain = |start| step(index, index.cursor(start));
            let steps: Vec<_> = (0..index.len())
                .map(|start| plain(start).map(|(to, lcp)| (index.position(to), lcp)))
                .collect();
            for (start, &expected) in steps.iter().enumerate() {
                let call = format_args!("step_in_lockstep(cursor({start}), {to_larger})");
                let found = index.step_in_lockstep(index.cursor(start), to_larger);
                same(call, found.map(|(to, lcp, _)| (index.position(to), lcp)), expected)?;
                let Some(((to, lcp), (.., reach))) = expected.zip(found) else { continue };
                let holds = |k: isize| {
                    let shifted = (to.checked_add_signed(k)?, lcp.checked_add_signed(-k)?);
                    Some(*steps.get(start.checked_add_signed(k)?)? == Some(shifted))
                };
                if let Some(k) = offsets(reach).find(|&k| holds(k) != Some(true)) {
                    return Err(format!("{call} says {reach:?}, but fails at offset {k}"));
                }
            }
        }
        Ok(())
    })
}

fn check_provided<I: SuffixIndex>(index: &I, text: &[I::Symbol]) -> Result<(), Violation> {
    let positions = || 0..text.len();
    law("`candidates` goes by decreasing lcp, with LZRR's tie-break", || {
        positions().step_by(1 + text.len() / 8).try_for_each(|start| {
            let found = index.candidates(start).take(text.len()).collect();
            same(format_args!("candidates({start})"), found, oracle::candidates(text, start))
        })
    })?;
    law("`phi` is the previous suffix and the lcp with it", || {
        positions().zip(oracle::phi(text)).try_for_each(|(start, expected)| {
            same(format_args!("phi({start})"), index.phi(start), expected)
        })
    })?;
    let phi_runs = oracle::phi_runs(text);
    let r = phi_runs.len() + 1;
    law("`phi_runs` cuts where a run of the BWT starts", || {
        let found = index.phi_runs().take(text.len() + 1).collect();
        same(format_args!("phi_runs()"), found, phi_runs)
    })?;
    law("`known_runs`, if it answers, is r", || {
        index.known_runs().map_or(Ok(()), |runs| same(format_args!("known_runs()"), runs, r))
    })?;
    let control = Control::new();
    let (previous, next) = (Matches::previous(text), Matches::next(text));
    let (lpf, lnf) = (oracle::lpf(text), oracle::lnf(text));
    law("`longest_previous` is a longest earlier match", || {
        previous.starting("longest_previous", &lpf, &|start| index.longest_previous(start))
    })?;
    law("`longest_next` is a longest later match", || {
        next.starting("longest_next", &lnf, &|start| index.longest_next(start))
    })?;
    law("`MatchTable::previous` holds every longest earlier match", || {
        let table = succeeds(MatchTable::previous(index, &control))?;
        previous.starting("starting_at", &lpf, &|start| table.starting_at(start))?;
        positions().zip(oracle::lpf_prime(text)).try_for_each(|(end, len)| {
            previous.one(format_args!("ending_at({end})"), table.ending_at(end), end + 1 - len, len)
        })
    })?;
    law("`MatchTable::next` holds every longest later match", || {
        let table = succeeds(MatchTable::next(index, &control))?;
        next.starting("starting_at", &lnf, &|start| table.starting_at(start))
    })?;
    law("the walks of LZ77 and LZOR find longest matches", || {
        let walked = |mut walks: MatchesOnDemand<'_, I>, start| {
            walks.longer_than(0, start, &control).ok().flatten()
        };
        previous.starting("a walk", &lpf, &|at| walked(MatchesOnDemand::previous(index), at))?;
        next.starting("a walk", &lnf, &|at| walked(MatchesOnDemand::next(index), at))
    })
}

/// Longest matches on one side. Any source of the right length will do.
pub(super) struct Matches<'a, S> {
    text: &'a [S],
    side: &'static str,
    pub is_on_side: fn(&usize, &usize) -> bool,
}

impl<'a, S: Symbol> Matches<'a, S> {
    pub fn previous(text: &'a [S]) -> Self {
        Self { text, side: "earlier", is_on_side: usize::lt }
    }

    pub fn next(text: &'a [S]) -> Self {
        Self { text, side: "later", is_on_side: usize::gt }
    }

    fn starting(&self, name: &str, lens: &[usize], find: &dyn Fn(usize) -> Option<Match>) -> Check {
        lens.iter().enumerate().try_for_each(|(start, &len)| {
            self.one(format_args!("{name}({start})"), find(start), start, len)
        })
    }

    pub fn one(
        &self,
        call: std::fmt::Arguments<'_>,
        found: Option<Match>,
        start: usize,
        len: usize,
    ) -> Check {
        let expected = (len > 0).then_some(len);
        same(format_args!("the length of {call}"), found.map(|found| found.len), expected)?;
        let is_source = |source: usize| {
            (self.is_on_side)(&source, &start)
                && self
                    .text
                    .get(source..)
                    .is_some_and(|it| it.starts_with(&self.text[start..][..len]))
        };
        match found {
            Some(found) if !is_source(found.source) => {
                Err(format!("{call} is {found:?}, which is no {} occurrence", self.side))
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn check_ranks<I: RankedIndex>(text: &[I::Symbol]) -> Result<(), Violation> {
    let index = build::<I>(text)?;
    let phi = oracle::phi(text);
    law("`suffix_at`, `rank_of` and `lcp_at` are SA, ISA and LCP", || {
        oracle::suffix_array(text).into_iter().enumerate().try_for_each(|(rank, start)| {
            same(format_args!("suffix_at({rank})"), index.suffix_at(rank), start)?;
            same(format_args!("rank_of({start})"), index.rank_of(start), rank)?;
            same(
                format_args!("lcp_at({rank})"),
                index.lcp_at(rank),
                phi[start].map_or(0, |it| it.len),
            )
        })
    })
}

pub(super) fn check_width<I: SuffixIndex>(alphabet: &[I::Symbol]) -> Result<(), Failure> {
    let Some(len) = u16::try_from(I::Position::MAX_LEN).ok().map(|max| usize::from(max) + 1) else {
        return Ok(());
    };
    let text = Generator::new(0).shaped(Shape::Uniform, alphabet, len);
    let refusal =
        law("a text past the position width is `Error::TextTooLong`", || match I::new(text) {
            Err(Error::TextTooLong { .. }) => Ok(()),
            other => succeeds(other).and(Err("it was indexed".to_owned())),
        });
    refusal.map_err(|violation| violation.on(format!("a random text of {len} symbols")))
}
