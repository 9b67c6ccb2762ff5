//! Faults that no short text shows.

use lzrr_core::sets::Links;
use lzrr_core::{Control, DisjointSets, Parse, Position, Result, SuffixIndex, Text};
use lzrr_index::{ArrayIndex, SuffixSorter, SuffixTableIndex, parser_fn};
use lzrr_verify::{Failure, Kit};

/// The kit passes `check` without its long inputs, and with them fails on one of this `kind`.
#[track_caller]
fn assert_found<S: lzrr_core::IntegerSymbol>(
    kind: &str,
    check: impl Fn(Kit<S>) -> Result<(), Failure>,
) {
    let kit = Kit::default().samples(10);
    check(kit.clone().long_len(0)).unwrap();
    let failure = check(kit).unwrap_err();
    assert!(failure.input().contains(kind), "{failure}");
}

struct First700;

impl SuffixSorter<u8> for First700 {
    fn sort<P: Position>(text: &[u8]) -> Result<Vec<P>> {
        let mut suffixes: Vec<_> = (0..text.len()).map(P::new).collect();
        suffixes.sort_by_key(|start| &text[start.get()..text.len().min(start.get() + 700)]);
        Ok(suffixes)
    }
}

#[test]
fn a_sorter_that_compares_only_700_symbols() {
    assert_found("two copies", |kit| kit.check_index::<ArrayIndex<u8, u32, First700>>());
}

const LCP_IN_16_BITS: u8 = 0;
const POSITION_IN_16_BITS: u8 = 1;
const SYMBOL_IN_16_BITS: u8 = 2;
const GIVES_UP_ON_VERSIONS: u8 = 3;

struct Flawed<const FLAW: u8>(Text<u32>, SuffixTableIndex<u32>);

impl<const FLAW: u8> Flawed<FLAW> {
    fn spoilt(step: Option<(usize, usize)>) -> Option<(usize, usize)> {
        step.map(|(to, lcp)| (to, if FLAW == LCP_IN_16_BITS { lcp % (1 << 16) } else { lcp }))
    }
}

impl<const FLAW: u8> SuffixIndex for Flawed<FLAW> {
    type Symbol = u32;
    type Position = u32;
    type Cursor = usize;

    fn build(text: Text<u32>, _: &Control) -> Result<Self> {
        let mut alphabet = text.to_vec();
        alphabet.sort_unstable();
        alphabet.dedup();
        let modulus = if FLAW == SYMBOL_IN_16_BITS { 1 << 16 } else { u32::MAX };
        let rank = |symbol| alphabet.binary_search(symbol).unwrap() as u32 % modulus;
        let mut ranks: Vec<_> = text.iter().map(rank).collect();
        // As a dictionary might that counts a passage's occurrences in a byte.
        let occurrences = || text.windows(12).filter(|&it| text.ends_with(it)).count();
        if FLAW == GIVES_UP_ON_VERSIONS && text.len() > 1000 && occurrences() > 255 {
            ranks.rotate_left(1);
        }
        Ok(Self(text, SuffixIndex::new(ranks)?))
    }

    fn text(&self) -> &Text<u32> {
        &self.0
    }

    fn cursor(&self, position: usize) -> usize {
        self.1.cursor(position)
    }

    fn position(&self, rank: usize) -> usize {
        self.1.position(rank) % if FLAW == POSITION_IN_16_BITS { 1 << 16 } else { usize::MAX }
    }

    fn previous(&self, rank: usize) -> Option<(usize, usize)> {
        Self::spoilt(self.1.previous(rank))
    }

    fn next(&self, rank: usize) -> Option<(usize, usize)> {
        Self::spoilt(self.1.next(rank))
    }
}

#[test]
fn back_ends_that_count_in_too_few_bits() {
    assert_found("block, 140000", |kit| kit.check_index::<Flawed<LCP_IN_16_BITS>>());
    assert_found("block, 140000", |kit| kit.check_index::<Flawed<POSITION_IN_16_BITS>>());
    assert_found("every symbol", |kit| kit.check_index::<Flawed<SYMBOL_IN_16_BITS>>());
    assert_found("many versions", |kit| kit.check_index::<Flawed<GIVES_UP_ON_VERSIONS>>());
}

struct NarrowSources(Links);

impl DisjointSets for NarrowSources {
    fn with_capacity(capacity: usize) -> Result<Self> {
        Links::with_capacity(capacity).map(Self)
    }

    fn make_set(&mut self) -> Result<usize> {
        self.0.make_set()
    }

    fn find(&mut self, element: usize) -> usize {
        self.0.find(element)
    }

    fn source(&mut self, element: usize) -> usize {
        self.0.source(element) % (1 << 16)
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        self.0.union(copy, origin)
    }
}

#[test]
fn a_union_find_with_sources_of_16_bits() {
    assert_found::<u8>("140000 elements", |kit| kit.check_sets::<NarrowSources>());
}

#[test]
fn a_parser_gets_long_texts_on_request() {
    let parser =
        parser_fn(|index, _| Parse::from_copies(&index.text()[..index.len().min(1000)], []));
    Kit::new().samples(10).check_parser(&parser).unwrap();
    assert!(Kit::new().samples(10).long_len(2000).check_parser(&parser).is_err());
}
