//! The laws of `SuffixIndex` and `RankedIndex`.
//!
//! Most laws follow from φ, and take near-linear time. On a short text the oracle gives φ. On a long
//! one the order that the index gives is checked, and not computed again: it is the sorted one exactly
//! when the pairs (first symbol, rank of the rest) increase along it.
//!
//! The provided methods walk without a bound, so they are called only after every walk that they
//! could take has been seen to end.

use std::fmt;
use std::iter::successors;

use lzrr_core::internal::MatchesOnDemand;
use lzrr_core::{Control, Error, Match, MatchTable, Position, RankedIndex, SuffixIndex, Symbol};

use crate::failure::{Check, Violation, law, same, succeeds};
use crate::generate::{Generator, Shape};
use crate::{Failure, oracle};

const CAN_BE_INDEXED: &str = "any text within the position width can be indexed";
const IN_ORDER: &str = "steps follow the sorted order, in which a prefix comes first";
/// A longest match takes a linear pass, so only this many positions of a long text are tried.
const SAMPLES: usize = 24;

/// A suffix's neighbour in sorted order, and the lcp with it.
type Step = Option<(usize, usize)>;

pub(super) fn build<I: SuffixIndex>(text: &[I::Symbol]) -> Result<I, Violation> {
    law(CAN_BE_INDEXED, || succeeds(I::new(text)))
}

/// Every law, on a text that is short enough for the oracles.
pub(super) fn check<I: SuffixIndex>(text: &[I::Symbol]) -> Result<(), Violation> {
    let (index, phi, control) = (&build::<I>(text)?, oracle::phi(text), Control::new());
    let laws = Laws::new(index, text, &phi);
    laws.check_steps()?;
    law("a walk from any suffix meets all the others, in order", || {
        let both_ways = |at| [false, true].map(|to_larger| (index.cursor(at), to_larger));
        (0..text.len()).flat_map(both_ways).try_for_each(|(at, to_larger)| laws.walk(at, to_larger))
    })?;
    laws.check_provided()?;
    law("`candidates` goes by decreasing lcp, with LZRR's tie-break", || {
        (0..text.len()).step_by(1 + text.len() / 8).try_for_each(|start| {
            let found = index.candidates(start).take(text.len()).collect();
            same(format_args!("candidates({start})"), found, oracle::candidates(text, start))
        })
    })?;
    for (side, lens) in [(Side::Previous, oracle::lpf(text)), (Side::Next, oracle::lnf(text))] {
        let lens = Vec::from_iter(lens.into_iter().enumerate());
        laws.check_matches(side, &lens)?;
        law("the walks of LZ77 and LZOR find longest matches", || {
            laws.all_are_longest("a walk", side, &lens, &|start| {
                let walks: fn(_) -> _ =
                    side.choose(MatchesOnDemand::previous, MatchesOnDemand::next);
                walks(index).longer_than(0, start, &control).ok().flatten()
            })
        })?;
    }
    law("`MatchTable::previous` holds the longest match that ends at each position", || {
        let table = succeeds(MatchTable::previous(index, &control))?;
        oracle::lpf_prime(text).into_iter().enumerate().try_for_each(|(end, len)| {
            let call = format_args!("ending_at({end})");
            laws.is_longest(call, table.ending_at(end), Side::Previous, (end + 1 - len, len))
        })
    })?;
    law("`rebuild` indexes the text that it is given, as `build` does", || {
        let reversed: Vec<_> = text.iter().rev().copied().collect();
        let rebuilt = succeeds(index.rebuild(reversed.clone().into(), &control))?;
        same(format_args!("the rebuilt text"), &rebuilt.text()[..], &reversed)?;
        oracle::phi(&reversed).into_iter().enumerate().try_for_each(|(start, expected)| {
            same(format_args!("phi({start}) of the reversed text"), rebuilt.phi(start), expected)
        })
    })
}

/// The laws that take near-linear time. The back end may refuse a text this long.
pub(super) fn check_long<I: SuffixIndex>(text: &[I::Symbol]) -> Result<(), Violation> {
    let built = law(CAN_BE_INDEXED, || match I::new(text) {
        Err(Error::TextTooLong { .. }) => Ok(None),
        built => succeeds(built).map(Some),
    });
    let Some(index) = &built? else { return Ok(()) };
    let phi = law(IN_ORDER, || {
        let mut cursors = (0..text.len()).map(|start| index.cursor(start));
        let first = cursors.find(|&cursor| index.previous(cursor).is_none());
        let walk = successors(first, |&cursor| Some(index.next(cursor)?.0));
        phi_of(text, &Vec::from_iter(walk.take(text.len() + 1).map(|it| index.position(it))))
    })?;
    let laws = Laws::new(index, text, &phi);
    laws.check_steps()?;
    laws.check_provided()?;
    [Side::Previous, Side::Next].into_iter().try_for_each(|side| {
        let longest = |start| {
            let sources = side.choose(0..start, start + 1..text.len());
            (start, sources.map(|source| oracle::lce(text, start, source)).max().unwrap_or(0))
        };
        let starts = (0..SAMPLES).map(|number| number * text.len() / SAMPLES);
        laws.check_matches(side, &Vec::from_iter(starts.map(longest)))
    })
}

/// φ and the lcp with it, if `sorted` is the suffix array of `text`.
fn phi_of<S: Symbol>(text: &[S], sorted: &[usize]) -> Check<Vec<Option<Match>>> {
    same(format_args!("the number of suffixes on a walk"), sorted.len(), text.len())?;
    let mut ranks = vec![None; text.len() + 1];
    for (rank, &start) in sorted.iter().enumerate() {
        if start >= text.len() || ranks[start].replace(rank).is_some() {
            return Err(format!("a walk comes to {start}, past the text or for the second time"));
        }
    }
    let key = |start: usize| (text[start], ranks[start + 1]);
    if let Some([low, high]) = sorted.array_windows().find(|&&[low, high]| key(low) >= key(high)) {
        return Err(format!("{low} comes before {high}, unlike the suffixes that follow them"));
    }
    // Dropping a suffix's first symbol loses at most one symbol of its lcp (Kasai et al.).
    let mut len = 0usize;
    let phi = (0..text.len()).map(|start| {
        let known = std::mem::take(&mut len).saturating_sub(1);
        let source = *sorted[..ranks[start]?].last()?;
        len = known + oracle::lce(text, source + known, start + known);
        Some(Match { source, len })
    });
    Ok(phi.collect())
}

/// Where a match must start.
#[derive(Clone, Copy)]
enum Side {
    Previous,
    Next,
}

impl Side {
    fn choose<T>(self, previous: T, next: T) -> T {
        if matches!(self, Self::Previous) { previous } else { next }
    }
}

/// An index beside the right answers.
struct Laws<'a, I: SuffixIndex> {
    index: &'a I,
    text: &'a [I::Symbol],
    phi: &'a [Option<Match>],
    /// Each position's step to the smaller suffix, and to the larger.
    steps: [Vec<Step>; 2],
}

impl<'a, I: SuffixIndex> Laws<'a, I> {
    fn new(index: &'a I, text: &'a [I::Symbol], phi: &'a [Option<Match>]) -> Self {
        let [mut smaller, mut larger] = [(); 2].map(|()| vec![None; text.len()]);
        for (start, Match { source, len }) in (0..).zip(phi).filter_map(|it| Some((it.0, (*it.1)?)))
        {
            (smaller[start], larger[source]) = (Some((source, len)), Some((start, len)));
        }
        Self { index, text, phi, steps: [smaller, larger] }
    }

    /// The name of the method for a step, and what it gives.
    fn step(&self, from: I::Cursor, to_larger: bool) -> (&str, Option<(I::Cursor, usize)>) {
        match to_larger {
            true => ("next", self.index.next(from)),
            false => ("previous", self.index.previous(from)),
        }
    }

    fn check_steps(&self) -> Result<(), Violation> {
        let Self { index, text, .. } = *self;
        law("the index keeps the text as given", || {
            same(format_args!("text()"), &index.text()[..], text)?;
            same(format_args!("len()"), index.len(), text.len())?;
            same(format_args!("is_empty()"), index.is_empty(), text.is_empty())
        })?;
        law("`position` undoes `cursor`", || {
            (0..text.len()).try_for_each(|at| {
                same(format_args!("position(cursor({at}))"), index.position(index.cursor(at)), at)
            })
        })?;
        law(IN_ORDER, || self.compare_steps("suffix", |(to, _)| to))?;
        law("a step gives the lcp of its two suffixes", || self.compare_steps("lcp", |it| it.1))
    }

    /// Compares one `part` of each step with the right one.
    fn compare_steps(&self, what: &str, part: fn((usize, usize)) -> usize) -> Check {
        for (to_larger, steps) in [false, true].into_iter().zip(&self.steps) {
            for (start, expected) in steps.iter().enumerate() {
                let (name, found) = self.step(self.index.cursor(start), to_larger);
                let found = found.map(|(to, lcp)| part((self.index.position(to), lcp)));
                let call = format_args!("the {what} of {name}(cursor({start}))");
                same(call, found, expected.map(part))?;
            }
        }
        Ok(())
    }

    /// Checks that steps from `cursor` go through the rest of the order, and then stop.
    fn walk(&self, mut cursor: I::Cursor, to_larger: bool) -> Check {
        let (start, steps) = (self.index.position(cursor), &self.steps[usize::from(to_larger)]);
        let way = successors(Some(steps[start]), |step| Some(steps[(*step)?.0]));
        for (number, expected) in (1..).zip(way) {
            let (name, found) = self.step(cursor, to_larger);
            let call = format_args!("the (suffix, lcp) of step {number} of `{name}` from {start}");
            same(call, found.map(|(to, lcp)| (self.index.position(to), lcp)), expected)?;
            cursor = found.map_or(cursor, |(to, _)| to);
        }
        Ok(())
    }

    fn check_provided(&self) -> Result<(), Violation> {
        let Self { index, text, phi, .. } = *self;
        law("`first` is the smallest suffix", || {
            let (first, smallest) = (index.first(), phi.iter().position(Option::is_none));
            same(format_args!("first()"), first.map(|it| index.position(it)), smallest)?;
            first.map_or(Ok(()), |first| self.walk(first, true))
        })?;
        law("`phi` is the previous suffix and the lcp with it", || {
            (0..text.len())
                .try_for_each(|at| same(format_args!("phi({at})"), index.phi(at), phi[at]))
        })?;
        let runs = oracle::runs_of_phi(text, phi);
        law("`phi_runs` cuts where a run of the BWT starts", || {
            let mut found = index.phi_runs();
            (0..=runs.len()).try_for_each(|at| {
                same(format_args!("run {at} of phi_runs()"), found.next(), runs.get(at).copied())
            })
        })?;
        law("`known_runs`, if it answers, is r", || {
            let r = runs.len() + 1;
            same(format_args!("known_runs()"), index.known_runs().unwrap_or(r), r)
        })?;
        law("`step_in_lockstep` is a step, and holds as far around it as it says", || {
            self.lockstep(false).and_then(|()| self.lockstep(true))
        })
    }

    fn lockstep(&self, to_larger: bool) -> Check {
        let goes_on = |one: &Step, next: &Step| {
            one.zip(*next).is_some_and(|((to, lcp), next)| (to + 1, lcp) == (next.0, next.1 + 1))
        };
        let (index, mut start) = (self.index, 0);
        for stretch in self.steps[usize::from(to_larger)].chunk_by(goes_on) {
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

    /// `lens` has some positions, each with the length of its longest match on `side`.
    fn check_matches(&self, side: Side, lens: &[(usize, usize)]) -> Result<(), Violation> {
        let (index, name) = (self.index, side.choose("previous", "next"));
        law(format_args!("`longest_{name}` is a longest match on its side"), || {
            let find: fn(_, _) -> _ = side.choose(I::longest_previous, I::longest_next);
            self.all_are_longest(&format!("longest_{name}"), side, lens, &|at| find(index, at))
        })?;
        law(format_args!("`MatchTable::{name}` holds every longest match on its side"), || {
            let build: fn(_, _) -> _ = side.choose(MatchTable::previous, MatchTable::next);
            let control = Control::new();
            let table = succeeds(build(index, &control))?;
            self.all_are_longest("starting_at", side, lens, &|at| table.starting_at(at))
        })
    }

    fn all_are_longest(
        &self,
        name: &str,
        side: Side,
        lens: &[(usize, usize)],
        find: &dyn Fn(usize) -> Option<Match>,
    ) -> Check {
        lens.iter().try_for_each(|&(start, len)| {
            self.is_longest(format_args!("{name}({start})"), find(start), side, (start, len))
        })
    }

    /// Any source of the right length will do.
    fn is_longest(
        &self,
        call: fmt::Arguments<'_>,
        found: Option<Match>,
        side: Side,
        (start, len): (usize, usize),
    ) -> Check {
        let expected = (len > 0).then_some(len);
        same(format_args!("the length of {call}"), found.map(|found| found.len), expected)?;
        let is_source = |source: usize| {
            side.choose(source < start, source > start)
                && oracle::lce(self.text, source, start) >= len
        };
        match found.filter(|found| !is_source(found.source)) {
            Some(found) => Err(format!("{call} is {found:?}, which is no occurrence on that side")),
            None => Ok(()),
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
