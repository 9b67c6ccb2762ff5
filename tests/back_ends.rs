//! A back end or a union-find from outside runs on the same terms as a built-in.

use std::collections::BTreeSet;
use std::sync::Mutex;

use lzrr::catalogue::{BytesOnly, Subject};
use lzrr::index::{ArrayIndex, RunLengthIndex, SuffixSorter, SuffixTableIndex};
use lzrr::report::Comparison;
use lzrr::sets::{ByRank, Intervals, Lockstep};
use lzrr::verify::family::Family;
use lzrr::{Catalogue, Control, DisjointSets, Listing, Match, MatchTable, Measure, Work};
use lzrr::{PartialParse, Position, Result, SuffixIndex, Text, Value};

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

static CALLED: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());

/// Notes which of its optional methods are called. Its cursor has `WORDS` words.
struct Spy<const WORDS: usize>(SuffixTableIndex<u8, u16>);

impl<const WORDS: usize> Spy<WORDS> {
    fn called(&self, method: &'static str) -> &SuffixTableIndex<u8, u16> {
        CALLED.lock().unwrap().insert(method);
        &self.0
    }
}

impl<const WORDS: usize> SuffixIndex for Spy<WORDS> {
    type Symbol = u8;
    type Position = u16;
    type Cursor = [usize; WORDS];

    fn build(text: Text, control: &Control) -> Result<Self> {
        SuffixIndex::build(text, control).map(Self)
    }

    fn text(&self) -> &Text {
        self.0.text()
    }

    fn cursor(&self, position: usize) -> Self::Cursor {
        [self.called("cursor").cursor(position); WORDS]
    }

    fn position(&self, cursor: Self::Cursor) -> usize {
        self.0.position(cursor[WORDS - 1])
    }

    fn previous(&self, cursor: Self::Cursor) -> Option<(Self::Cursor, usize)> {
        self.0.previous(cursor[0]).map(|(rank, lcp)| ([rank; WORDS], lcp))
    }

    fn next(&self, cursor: Self::Cursor) -> Option<(Self::Cursor, usize)> {
        self.0.next(cursor[0]).map(|(rank, lcp)| ([rank; WORDS], lcp))
    }

    fn first(&self) -> Option<Self::Cursor> {
        self.called("first").first().map(|rank| [rank; WORDS])
    }

    fn rebuild(&self, text: Text, control: &Control) -> Result<Self> {
        self.called("rebuild").rebuild(text, control).map(Self)
    }

    fn step_in_lockstep(
        &self,
        _: Self::Cursor,
        _: bool,
    ) -> Option<(Self::Cursor, usize, Lockstep)> {
        self.called("step_in_lockstep");
        None
    }

    fn longest_next(&self, position: usize) -> Option<Match> {
        self.called("longest_next").longest_next(position)
    }

    fn next_matches(&self, control: &Control) -> Result<MatchTable<u16>> {
        self.called("next_matches").next_matches(control)
    }
}

/// Calls those methods, walks the whole order, and gives the bytes of a position.
struct Probe;

impl Measure for Probe {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        index.rebuild(index.text().clone(), control)?;
        assert_eq!(index.next_matches(control)?.starting_at(0), index.longest_next(0));
        index.step_in_lockstep(index.first().unwrap(), true);
        let order = std::iter::successors(index.first(), |&at| Some(index.next(at)?.0));
        assert!(order.map(|at| index.position(at)).eq([5, 3, 1, 0, 4, 2]));
        Ok(size_of::<I::Position>().into())
    }
}

#[test]
fn an_outsider_keeps_its_methods_its_cursor_and_its_width() {
    let catalogue = Catalogue::new().measure(Listing::new("probe", "", || Probe));
    let catalogue = catalogue.index::<Spy<8>>("spy").index::<Spy<9>>("large");
    let catalogue = catalogue.index::<SuffixTableIndex<u32, u64>>("wide");
    let probe = |index| {
        let (sender, events) = std::sync::mpsc::channel();
        let control = Control::new().with_observer(move |it| _ = sender.send(format!("{it:?}")));
        let subject = Subject::new("banana").backend(catalogue.backend(index).unwrap());
        let width = catalogue.get("probe").unwrap().measure(&subject, &control).unwrap();
        (width.amount.count().unwrap(), events.try_iter().any(|it| it.starts_with("Warning")))
    };
    assert_eq!([probe("spy"), probe("wide")], [(4, false), (8, false)]);
    let called = Vec::from_iter(CALLED.lock().unwrap().clone());
    assert_eq!(called, ["first", "longest_next", "next_matches", "rebuild", "step_in_lockstep"]);
    assert_eq!(probe("large"), (4, true));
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
