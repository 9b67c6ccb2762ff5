//! The laws of `DisjointSets`: scripts of calls, and the calls that LZRR really makes, each on a
//! [`Watched`] union-find.

use fastrand::Rng;
use lzrr_core::{BidirectionalParser, DisjointSets, Error, SuffixIndex};
use lzrr_index::AnyIndex;
use lzrr_parsers::Lzrr;

use super::long;
use super::watched::{Forest, Watched};
use crate::Failure;
use crate::failure::{Violation, law, succeeds};
use crate::generate::{all_texts, minimize, without_ranges};

const SOURCES: &str = "a set's source is the origin's after each union";

/// Each law about a query, and how to put that query to all of `len` elements.
const QUERIES: [(&str, Query); 4] = [
    ("`first_leading_into` is the first such element, with any that follow on", |sets, len| {
        let windows = [0..len, 0..len / 2, len / 2..len, len / 3..2 * len / 3];
        for (elements, sources) in windows.iter().flat_map(|it| windows.iter().zip([it; 4])) {
            sets.first_leading_into(elements.clone(), sources.clone());
        }
    }),
    ("`sources` replaces each element by its source", |sets, len| {
        sets.sources(&mut Vec::from_iter((0..len).rev().chain(0..len / 2)));
    }),
    ("`find` gives one member of a set for all its members", |sets, len| {
        (0..len).chain(0..len).for_each(|element| _ = sets.find(element));
    }),
    (SOURCES, |sets, len| {
        for element in 0..len {
            sets.prefetch(element);
            sets.source(element);
        }
    }),
];

type Query = fn(&mut dyn DisjointSets, usize);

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

impl Call {
    /// Makes the call, unless the trait forbids it here.
    fn apply(self, forest: &mut Forest) -> bool {
        let len = forest.0.len();
        match self {
            Self::MakeSet => forest.0.push(len),
            Self::Source(element) => return element < len,
            Self::Union(copy, origin) if copy.max(origin) < len => _ = forest.union(copy, origin),
            Self::UnionRun(copy, origin, run) if copy.max(origin) + run <= len => {
                let mut after = forest.clone();
                let joins =
                    |at| forest.0[copy + at] == copy + at && after.union(copy + at, origin + at);
                if !(0..run).all(joins) {
                    return false;
                }
                *forest = after;
            }
            _ => return false,
        }
        true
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

/// Runs every check with up to about `len` elements, or as many as `D` can hold.
pub(super) fn check_long<D: DisjointSets>(seed: u64, len: usize) -> Result<(), Failure> {
    let holds = |len| !matches!(D::with_capacity(len), Err(Error::TextTooLong { .. }));
    let len = if holds(len) { len } else { len.min(u16::MAX.into()) };
    // A first draft's union may take linear time, so these are few, and are made once.
    let (block, version) = (len / 64, len / 8000);
    let versions = (0..400).map(|number| len / 2 + number * version);
    let calls = [Call::UnionRun(0, len - block, block), Call::UnionRun(block, block + 1, block)];
    let calls =
        calls.into_iter().chain(versions.map(|at| Call::UnionRun(at, at + version, version)));
    let script = Script { len, is_grown: false, calls: calls.filter(|_| version > 0).collect() };
    let ask_all = |mut sets| QUERIES.into_iter().try_for_each(|query| ask(&mut sets, query));
    script.replay::<D>().and_then(ask_all).map_err(|violation| {
        violation.on(format!("{len} elements, in long runs and many versions"))
    })?;
    // A parse takes a union for each symbol.
    long::for_texts([b"ab", b"abcdefghijklmnop"], seed, len / 4, &|text| {
        let index = law("the text can be indexed", || succeeds(AnyIndex::<u8>::new(text)))?;
        law("each answer that LZRR gets is right", || {
            let lzrr = Lzrr::new().with_sets::<Watched<D>>();
            // The paper's algorithm, which makes other calls, is quadratic on runs.
            let plain = (text.len() <= len / 32).then(|| lzrr.plain(true).parse(&index));
            succeeds(lzrr.parse(&index).and(plain.transpose()).map(drop))
        })
    })?;
    if len == 0 || !holds(8 * len) {
        return Ok(());
    }
    // A source that is kept in too few bits shows at the last of very many elements.
    let calls = vec![Call::Union(0, 8 * len - 1), Call::Source(0)];
    let script = Script { len: 8 * len, is_grown: false, calls };
    script.replay::<D>().map(drop).map_err(|violation| violation.on(script.show()))
}

fn ask<D: DisjointSets>(
    sets: &mut Watched<D>,
    (name, query): (&str, Query),
) -> Result<(), Violation> {
    let len = sets.forest.0.len();
    law(name, || {
        query(sets, len);
        Ok(())
    })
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
        let (mut forest, mut calls) = (Forest::singletons(len), Vec::new());
        // Unions come either at random, or as a parser makes them: in runs, from left to right.
        let (is_parser, mut parsed) = (random.bool(), 0);
        for _ in 0..random.usize(..=2 * len + 1) {
            let size = forest.0.len().max(1);
            let (element, other) = (random.usize(..size), random.usize(..size));
            let run = random.usize(..=size / 2) >> random.usize(..4);
            let call = match random.usize(..12) {
                0 => Call::MakeSet,
                1 => Call::Source(element),
                2 if len > 0 => Call::UnionRun(forest.source(element), other, run),
                3 if is_parser => Call::UnionRun(parsed, parsed.saturating_sub(1), run),
                4 if is_parser => Call::UnionRun(parsed, parsed + 1, run),
                _ if is_parser => Call::UnionRun(parsed, other, run),
                _ => Call::Union(element, other),
            };
            if call.apply(&mut forest) {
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
        QUERIES.into_iter().rev().try_for_each(|query| ask(&mut self.replay::<D>()?, query))
    }

    fn replay<D: DisjointSets>(&self) -> Result<Watched<D>, Violation> {
        let start = if self.is_grown { Watched::with_capacity } else { Watched::singletons };
        let mut sets = law("the elements can be made", || succeeds(start(self.len)))?;
        let growth = std::iter::repeat_n(&Call::MakeSet, if self.is_grown { self.len } else { 0 });
        for &call in growth.chain(&self.calls) {
            let name = match call {
                Call::MakeSet => "`make_set` numbers the elements from 0, also past the capacity",
                Call::Union(..) => "`union` says whether it joined two sets",
                Call::UnionRun(..) => "`union_run` takes any run of sources",
                Call::Source(_) => SOURCES,
            };
            law(name, || {
                match call {
                    Call::MakeSet => _ = succeeds(sets.make_set())?,
                    Call::Union(copy, origin) => _ = sets.union(copy, origin),
                    Call::UnionRun(copy, origin, run) => sets.union_run(copy, origin, run),
                    Call::Source(element) => _ = sets.source(element),
                }
                Ok(())
            })?;
        }
        Ok(sets)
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
            let mut forest = Forest::singletons(script.len);
            script.calls.iter().all(|call| call.apply(&mut forest))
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
