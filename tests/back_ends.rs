//! A back end or a union-find from outside runs on the same terms as a built-in.

use std::collections::BTreeSet;

use lzrr::catalogue::{BytesOnly, Subject};
use lzrr::index::{ArrayIndex, RunLengthIndex, SuffixSorter, SuffixTableIndex};
use lzrr::report::Comparison;
use lzrr::sets::{ByRank, Intervals};
use lzrr::verify::family::Family;
use lzrr::{Catalogue, Control, DisjointSets, Listing, Work};
use lzrr::{PartialParse, Position, Result, SuffixIndex, Text};

/// Enough versions for every shortcut.
fn versions() -> Subject {
    let member = Family::MutatedCopies.member(100).genome_len(1000).mutation_rate(0.001);
    Subject::new(Text::from(member.to_vec().unwrap()))
}

/// The size and the counts of each row.
fn work(catalogue: &Catalogue, parsers: &[&str], index: &str, sets: &str) -> Vec<(usize, Work)> {
    let comparison = Comparison::new(parsers.iter().map(|name| catalogue.get(name).unwrap()));
    let comparison = comparison.backends([catalogue.backend(index).unwrap()]).counts(true);
    let rows = comparison.sets(catalogue, [sets]).unwrap().rows("", &versions(), &Control::new());
    rows.into_iter()
        .map(|row| row.result.unwrap())
        .map(|it| (it.phrases, it.counts.unwrap()))
        .collect()
}

#[test]
fn our_own_do_the_same_work_when_they_enter_as_outsiders() {
    let catalogue = Catalogue::new().index::<RunLengthIndex>("runs").sets::<Intervals>("own");
    let catalogue = catalogue.index::<SuffixTableIndex>("arrays");
    #[cfg(feature = "libsais")]
    let catalogue = catalogue.index::<lzrr::index::LibsaisIndex>("arrays");
    let parsers = ["lzrr", "lzrr(effort=4)", "lzrr(ties=nearest)", "lz77", "lzor", "lex", "bwt"];
    for (outside, built_in) in [("runs", "run-length"), ("arrays", "suffix")] {
        let expected = work(&catalogue, &parsers, built_in, "intervals");
        assert_eq!(work(&catalogue, &parsers, outside, "own"), expected);
        assert!(expected[0].1.finds > 0 && expected.iter().all(|(_, counts)| counts.steps > 0));
    }
}

#[test]
fn a_parser_of_one_s_own_is_counted() {
    let own = || {
        BytesOnly(lzrr::parser_fn(|index, _| {
            let mut partial = PartialParse::new(index)?;
            while let Some(phrase) = partial.longest_phrase() {
                partial.push(phrase)?;
            }
            partial.finish()
        }))
    };
    let catalogue = Catalogue::new().parser(Listing::new("own", "", own));
    let [(_, lzrr), (_, own)] = work(&catalogue, &["lzrr", "own"], "suffix", "auto")[..] else {
        panic!()
    };
    assert_eq!((own.finds, own.unions), (lzrr.finds, lzrr.unions));
    // Every position but the literals is joined to its source.
    let text = versions();
    assert_eq!(
        own.unions as usize,
        text.text().len() - BTreeSet::from_iter(text.text().symbols()).len()
    );
}

/// A union-find whose optional methods, and `source`, may not be called.
struct Required(ByRank);

impl DisjointSets for Required {
    fn with_capacity(capacity: usize) -> Result<Self> {
        ByRank::with_capacity(capacity).map(Self)
    }

    fn make_set(&mut self) -> Result<usize> {
        self.0.make_set()
    }

    fn find(&mut self, element: usize) -> usize {
        self.0.find(element)
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        self.0.union(copy, origin)
    }

    fn source(&mut self, _: usize) -> usize {
        panic!("source")
    }

    fn singletons(_: usize) -> Result<Self> {
        panic!("singletons")
    }

    fn union_run(&mut self, _: usize, _: usize, _: usize) {
        panic!("union_run")
    }
}

#[test]
fn the_plain_algorithm_does_the_same_work_on_every_back_end_and_union_find() {
    let (catalogue, plain) = (Catalogue::new().sets::<Required>("required"), ["lzrr(plain=true)"]);
    let expected = work(&catalogue, &plain, "suffix", "required");
    assert_eq!(work(&catalogue, &plain, "run-length", "intervals"), expected);
    let tuned = work(&catalogue, &["lzrr"], "run-length", "auto");
    assert!(tuned[0].0 == expected[0].0 && tuned[0].1.finds < expected[0].1.finds);
}

/// Sorts rightly, and then spoils the order in one of four ways.
struct Spoilt<const WAY: u8>;

impl<const WAY: u8> SuffixSorter<u8> for Spoilt<WAY> {
    fn sort<P: Position>(text: &[u8]) -> Result<Vec<P>> {
        let mut suffixes: Vec<P> = lzrr::index::sort::Naive::sort(text)?;
        match WAY {
            0 => suffixes.swap(1, 2),
            1 => suffixes[1] = suffixes[2],
            2 => suffixes[1] = P::new(text.len()),
            _ => drop(suffixes.pop()),
        }
        Ok(suffixes)
    }
}

#[test]
fn a_wrong_order_is_an_error_that_names_the_sorter() {
    fn error<const WAY: u8>() -> String {
        ArrayIndex::<u8, u32, Spoilt<WAY>>::new("banana").err().unwrap().to_string()
    }
    let causes = ["out of order", "twice", "past the text", "5 suffixes for 6"];
    for (error, cause) in
        [error::<0>(), error::<1>(), error::<2>(), error::<3>()].iter().zip(causes)
    {
        assert!(error.contains("Spoilt<") && error.contains(cause), "{error}");
    }
}
