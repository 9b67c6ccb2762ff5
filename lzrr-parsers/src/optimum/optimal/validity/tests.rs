//! The formula against exhaustive search. `Refine` nearly always hands over an optimum, which would
//! hide a clause that lost some, so it has no part here.

use lzrr_core::{Parse, SuffixIndex};
use lzrr_index::NaiveIndex;

use super::*;
use crate::optimum::optimal::search::{self, Solution};
use crate::solvers::covering::Sites;

/// Whether the phrases between `cuts` can add their sources to `links` without closing a cycle.
fn has_sources(text: &[u8], cuts: &[usize], links: &mut [Option<usize>]) -> bool {
    let &[start, end, ..] = cuts else { return true };
    if end - start == 1 {
        return has_sources(text, &cuts[1..], links);
    }
    let is_met = (0..text.len()).any(|source| {
        text[source..].starts_with(&text[start..end]) && {
            (start..end).for_each(|at| links[at] = Some(source + at - start));
            let chain = |at| std::iter::successors(Some(at), |&at| links[at]);
            (start..end).all(|at| chain(at).nth(text.len()).is_none())
                && has_sources(text, &cuts[1..], links)
        }
    });
    links[start..end].fill(None);
    is_met
}

fn is_valid(text: &[u8], cuts: &[usize]) -> bool {
    has_sources(text, cuts, &mut vec![None; text.len()])
}

/// Every set of cuts, each from 0 to `len`.
fn all_cuts(len: usize) -> impl Iterator<Item = Vec<usize>> {
    let cuts =
        move |set: u32| (0..=len).filter(|at| at % len == 0 || set >> (at - 1) & 1 == 1).collect();
    (0..1 << (len - 1)).map(cuts)
}

fn random_text(rng: &mut fastrand::Rng, len: Range<usize>) -> Vec<u8> {
    let sigma = rng.u8(2..4);
    (0..rng.usize(len)).map(|_| rng.u8(..sigma)).collect()
}

fn formula(text: &[u8]) -> (Validity, HittingSet) {
    let (index, control) = (NaiveIndex::<u8, u16>::new(text).unwrap(), Control::new());
    let relaxation = Relaxation::solve(&index, Sites::Cuts, &control).unwrap().unwrap();
    let (mut validity, set) = search::formula(&index, &relaxation, &control).unwrap();
    validity.variables.limits = Limits { literals_per_position: 10, traps: 3 };
    (validity, set)
}

fn allows(validity: &Validity, solver: &mut Solver, cuts: &[usize]) -> bool {
    let signed = |(at, &cut): (usize, &Literal)| if cuts.contains(&at) { cut } else { -cut };
    solver.solve(validity.variables.cuts.iter().enumerate().map(signed), u64::MAX).unwrap()
}

/// Offers each set of cuts to the formula, which must then allow just the valid ones. Returns how
/// many were invalid without having a trap.
fn learn_from(text: &[u8], sets: &[Vec<usize>]) -> usize {
    let expected: Vec<_> = sets.iter().map(|cuts| is_valid(text, cuts)).collect();
    let (mut validity, HittingSet { mut solver, .. }) = formula(text);
    let mut subtle = 0;
    for (cuts, &is_valid) in sets.iter().zip(&expected) {
        if !allows(&validity, &mut solver, cuts) {
            continue;
        }
        let inner = &cuts[1..cuts.len() - 1];
        let has_trap = Links::new(&validity.suffixes, inner).traps(0..text.len()).next().is_some();
        subtle += usize::from(!is_valid && !has_trap);
        match validity.copies(inner, usize::MAX, &mut solver, &Control::new()) {
            Some(copies) => Parse::from_copies(text, copies).unwrap().verify(text).unwrap(),
            None => assert!(!is_valid, "{text:?} {cuts:?}"),
        }
    }
    for (cuts, &is_valid) in sets.iter().zip(&expected) {
        assert_eq!(allows(&validity, &mut solver, cuts), is_valid, "{text:?} {cuts:?}");
    }
    subtle
}

#[test]
fn it_learns_just_the_valid_cuts_of_short_texts() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let text = random_text(&mut rng, 2..11);
        learn_from(&text, &all_cuts(text.len()).collect::<Vec<_>>());
    }
}

/// Cuts that fail without a trap are rare, so a walk along the edge of validity looks for them.
#[test]
fn it_learns_from_cuts_that_fail_without_a_trap() {
    let (mut rng, mut subtle) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..100 {
        let text = random_text(&mut rng, 14..24);
        let (mut cuts, mut sets) = (Vec::from_iter(0..=text.len()), Vec::new());
        for _ in 0..300 {
            let at = rng.usize(1..text.len());
            match (cuts.binary_search(&at), is_valid(&text, &cuts)) {
                (Err(place), false) => cuts.insert(place, at),
                (_, false) => continue,
                (_, true) => drop(cuts.remove(rng.usize(1..cuts.len() - 1))),
            }
            sets.push(cuts.clone());
        }
        subtle += learn_from(&text, &sets);
    }
    assert!(subtle >= 10, "{subtle}");
}

#[test]
fn it_finds_an_optimum_unaided() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let text = random_text(&mut rng, 2..15);
        let mut sets: Vec<_> = all_cuts(text.len()).collect();
        sets.sort_by_key(Vec::len);
        let least = sets.iter().find(|cuts| is_valid(&text, cuts)).unwrap().len() - 1;
        // A parse with one phrase too many makes the reduced costs rule out the most.
        for size in [text.len(), text.len().min(least + 1)] {
            let start = sets.iter().find(|cuts| cuts.len() == size + 1 && is_valid(&text, cuts));
            assert_eq!(bounds_from(&text, start.unwrap()), (least, least), "{text:?}");
        }
    }
}

fn bounds_from(text: &[u8], cuts: &[usize]) -> (usize, usize) {
    let ((mut validity, mut set), control) = (formula(text), Control::new());
    let copies = validity.copies(&cuts[1..cuts.len() - 1], usize::MAX, &mut set.solver, &control);
    let parse = Parse::from_copies(text, copies.unwrap()).unwrap();
    let mut best = Solution { parse, lower_bound: 1 };
    search::solver_turn(&mut validity, &mut set, u64::MAX, text, &mut best, &control).unwrap();
    (best.lower_bound, best.parse.len())
}
