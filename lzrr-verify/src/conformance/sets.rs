//! The laws of `DisjointSets`, against an array of sources.

use std::collections::HashMap;

use fastrand::Rng;
use lzrr_core::DisjointSets;

use crate::Failure;
use crate::failure::{Violation, law, same, succeeds};
use crate::generate::{all_texts, minimize, without_ranges};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Call {
    MakeSet,
    Union(usize, usize),
    UnionRun(usize, usize, usize),
    /// Asking can compress paths, so it is a call of its own and not done after every other.
    Source(usize),
}

#[derive(Clone)]
struct Script {
    len: usize,
    /// Whether it starts from `with_capacity` and `make_set`, or from `singletons`.
    is_grown: bool,
    calls: Vec<Call>,
}

/// Each element's source.
pub(super) struct Model(pub Vec<usize>);

impl Model {
    /// Makes the call, unless the trait forbids it here.
    fn apply(&mut self, call: Call) -> bool {
        let len = self.0.len();
        match call {
            Call::MakeSet => self.0.push(len),
            Call::Source(element) => return element < len,
            Call::Union(copy, origin) if copy.max(origin) < len => drop(self.union(copy, origin)),
            Call::UnionRun(copy, origin, run) if copy.max(origin) + run <= len => {
                let mut after = Self(self.0.clone());
                let joins =
                    |at| self.0[copy + at] == copy + at && after.union(copy + at, origin + at);
                if !(0..run).all(joins) {
                    return false;
                }
                *self = after;
            }
            _ => return false,
        }
        true
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        let (lost, kept) = (self.0[copy], self.0[origin]);
        self.0.iter_mut().filter(|source| **source == lost).for_each(|source| *source = kept);
        lost != kept
    }
}

pub(super) fn check<D: DisjointSets>(
    seed: u64,
    samples: usize,
    max_len: usize,
) -> Result<(), Failure> {
    let violation_of = |script: &Script| script.run::<D>().err();
    let mut scripts = scripts(seed, samples, max_len);
    let Some(first) = scripts.find_map(|script| violation_of(&script).map(|it| (script, it)))
    else {
        return Ok(());
    };
    let (script, violation) = minimize(first, Script::simpler, violation_of);
    Err(violation.on(script.show()))
}

/// Every three unions of four elements, then random calls.
fn scripts(seed: u64, samples: usize, max_len: usize) -> impl Iterator<Item = Script> {
    let short = (0..=max_len.min(4)).flat_map(|len| {
        let unions: Vec<_> =
            (0..len * len).map(|pair| Call::Union(pair / len, pair % len)).collect();
        all_texts(&unions, 3).map(move |calls| Script {
            len,
            is_grown: calls.len() % 2 == 1,
            calls,
        })
    });
    let mut random = Rng::with_seed(seed);
    short.chain((0..samples).map(move |number| {
        let longest = if number % 16 == 15 { max_len } else { max_len.min(4 << (number % 5)) };
        Script::random(random.usize(longest / 2..=longest), &mut random)
    }))
}

impl Script {
    fn random(len: usize, random: &mut Rng) -> Self {
        let mut model = Model((0..len).collect());
        let mut calls = Vec::new();
        // Unions come either at random, or as a parser makes them: in runs, from left to right.
        let (is_parser, mut parsed) = (random.bool(), 0);
        for _ in 0..random.usize(..=2 * len + 1) {
            let size = model.0.len().max(1);
            let (element, other) = (random.usize(..size), random.usize(..size));
            let run = random.usize(..=size / 2) >> random.usize(..4);
            let call = match random.usize(..12) {
                0 => Call::MakeSet,
                1 => Call::Source(element),
                2 => Call::UnionRun(model.0.get(element).copied().unwrap_or(0), other, run),
                3 if is_parser => Call::UnionRun(parsed, parsed.saturating_sub(1), run),
                4 if is_parser => Call::UnionRun(parsed, parsed + 1, run),
                _ if is_parser => Call::UnionRun(parsed, other, run),
                _ => Call::Union(element, other),
            };
            if model.apply(call) {
                calls.push(call);
                if let Call::UnionRun(start, _, run) = call {
                    parsed = start + run + usize::from(random.usize(..8) == 0);
                }
            }
        }
        Self { len, is_grown: random.bool(), calls }
    }

    /// Only the first query sees the paths uncompressed, so each kind gets a replay of its own.
    fn run<D: DisjointSets>(&self) -> Result<(), Violation> {
        let (mut sets, model) = self.replay::<D>()?;
        (0..model.0.len()).try_for_each(|element| check_source(&mut sets, &model, element))?;
        check_batch(&mut self.replay::<D>()?.0, &model)?;
        check_find(&mut self.replay::<D>()?.0, &model)?;
        check_stretches(&mut self.replay::<D>()?.0, &model)
    }

    fn replay<D: DisjointSets>(&self) -> Result<(D, Model), Violation> {
        const NUMBERING: &str = "`make_set` numbers the elements from 0, also past the capacity";
        let make_set = |sets: &mut D, number| {
            same(format_args!("make_set()"), succeeds(sets.make_set())?, number)
        };
        let start = if self.is_grown { D::with_capacity } else { D::singletons };
        let mut sets = law("a few elements can be made", || succeeds(start(self.len)))?;
        if self.is_grown {
            law(NUMBERING, || (0..self.len).try_for_each(|number| make_set(&mut sets, number)))?;
        }
        let mut model = Model((0..self.len).collect());
        for &call in &self.calls {
            let are_apart = matches!(call, Call::Union(a, b) if model.0.get(a) != model.0.get(b));
            model.apply(call);
            match call {
                Call::MakeSet => law(NUMBERING, || make_set(&mut sets, model.0.len() - 1)),
                Call::Union(copy, origin) => law("`union` says whether it joined two sets", || {
                    same(
                        format_args!("union({copy}, {origin})"),
                        sets.union(copy, origin),
                        are_apart,
                    )
                }),
                Call::UnionRun(copy, origin, run) => {
                    law("`union_run` takes any run of sources", || {
                        sets.union_run(copy, origin, run);
                        Ok(())
                    })
                }
                Call::Source(element) => check_source(&mut sets, &model, element),
            }?;
        }
        Ok((sets, model))
    }

    /// With calls deleted, with an element deleted, or with a run cut short.
    fn simpler(&self) -> impl Iterator<Item = Self> + use<> {
        let Self { len, is_grown, calls } = self.clone();
        let fewer_calls = without_ranges(&calls).map(move |calls| Self { len, is_grown, calls });
        let whole = self.clone();
        let fewer_elements = (0..len).rev().map(move |lost| whole.without_element(lost));
        let shorter_runs = (0..calls.len()).filter_map(move |number| {
            let Call::UnionRun(copy, origin, run @ 1..) = calls[number] else { return None };
            let mut calls = calls.clone();
            calls[number] = Call::UnionRun(copy, origin, run - 1);
            Some(Self { len, is_grown, calls })
        });
        fewer_calls.chain(fewer_elements).chain(shorter_runs).filter(|script| {
            let mut model = Model((0..script.len).collect());
            script.calls.iter().all(|&call| model.apply(call))
        })
    }

    fn without_element(&self, lost: usize) -> Self {
        let moved = |element: usize| element - usize::from(element > lost);
        let calls = self.calls.iter().map(|&call| match call {
            Call::MakeSet => call,
            Call::Union(copy, origin) => Call::Union(moved(copy), moved(origin)),
            Call::UnionRun(copy, origin, run) => Call::UnionRun(moved(copy), moved(origin), run),
            Call::Source(element) => Call::Source(moved(element)),
        });
        Self { len: self.len - 1, is_grown: self.is_grown, calls: calls.collect() }
    }

    fn show(&self) -> String {
        let len = self.len;
        let start = if self.is_grown {
            format!("with_capacity({len}); {len} times make_set()")
        } else {
            format!("singletons({len})")
        };
        self.calls.iter().fold(start, |shown, call| match call {
            Call::MakeSet => format!("{shown}; make_set()"),
            Call::Union(copy, origin) => format!("{shown}; union({copy}, {origin})"),
            Call::UnionRun(copy, origin, run) => {
                format!("{shown}; union_run({copy}, {origin}, {run})")
            }
            Call::Source(element) => format!("{shown}; source({element})"),
        })
    }
}

fn check_source(
    sets: &mut impl DisjointSets,
    model: &Model,
    element: usize,
) -> Result<(), Violation> {
    law("a set's source is the origin's after each union", || {
        sets.prefetch(element);
        same(format_args!("source({element})"), sets.source(element), model.0[element])
    })
}

pub(super) fn check_batch(sets: &mut impl DisjointSets, model: &Model) -> Result<(), Violation> {
    let len = model.0.len();
    law("`sources` replaces each element by its source", || {
        let asked: Vec<_> = (0..len).rev().chain(0..len / 2).collect();
        let mut found = asked.clone();
        sets.sources(&mut found);
        asked.into_iter().zip(found).try_for_each(|(element, found)| {
            same(format_args!("what `sources` gives for {element}"), found, model.0[element])
        })
    })
}

pub(super) fn check_find(sets: &mut impl DisjointSets, model: &Model) -> Result<(), Violation> {
    let len = model.0.len();
    law("`find` gives one member of a set for all its members", || {
        let mut names = HashMap::new();
        (0..len).chain(0..len).try_for_each(|element| {
            let (name, source) = (sets.find(element), model.0[element]);
            if model.0.get(name) != Some(&source) {
                return Err(format!("find({element}) is {name}, which is not in its set"));
            }
            same(format_args!("find({element})"), name, *names.entry(source).or_insert(name))
        })
    })
}

pub(super) fn check_stretches(
    sets: &mut impl DisjointSets,
    model: &Model,
) -> Result<(), Violation> {
    let len = model.0.len();
    let windows = [0..len, 0..len / 2, len / 2..len, len / 3..2 * len / 3];
    law("`first_leading_into` is the first such element, with any that follow on", || {
        for elements in &windows {
            for sources in &windows {
                let call = format_args!("first_leading_into({elements:?}, {sources:?})");
                let leads = |element: &usize| sources.contains(&model.0[*element]);
                let expected = elements.clone().find(leads).map(|first| (first, model.0[first]));
                let found = sets.first_leading_into(elements.clone(), sources.clone());
                same(call, found.as_ref().map(|(it, source)| (it.start, *source)), expected)?;
                let Some((stretch, source)) = found else { continue };
                let follows = |(element, source)| {
                    elements.contains(&element) && leads(&element) && model.0[element] == source
                };
                if stretch.is_empty() || !stretch.clone().zip(source..).all(follows) {
                    return Err(format!("{call} is {stretch:?}, whose sources do not follow on"));
                }
            }
        }
        Ok(())
    })
}
