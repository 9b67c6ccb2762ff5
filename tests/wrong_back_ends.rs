//! A wrong index or union-find from outside never gives a number.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use lzrr::catalogue::{BytesOnly, Fault, Subject};
use lzrr::index::{AnyIndex, RunLengthIndex};
use lzrr::parsers::{Lzrr, Refine};
use lzrr::verify::family::Family;
use lzrr::verify::generate::{Generator, Shape};
use lzrr::{BidirectionalParser, Catalogue, Control, DisjointSets, Error, Job, Listing};
use lzrr::{Parse, PartialParse, Result, SuffixIndex, Text};

const RIGHT: u8 = 0;
/// Keeps the larger set's source once both sets have 64 elements.
const LARGER_SOURCE: u8 = 1;
const SOURCE_IN_20_BITS: u8 = 2;
/// Forgets a union with a set of 4,096 elements.
const LOST_UNION: u8 = 3;

/// Union by size.
#[derive(Default)]
struct Sets<const FLAW: u8> {
    parents: Vec<usize>,
    sizes: Vec<usize>,
    sources: Vec<usize>,
}

impl<const FLAW: u8> DisjointSets for Sets<FLAW> {
    fn with_capacity(_: usize) -> Result<Self> {
        Ok(Self::default())
    }

    fn make_set(&mut self) -> Result<usize> {
        let element = self.parents.len();
        self.parents.push(element);
        self.sizes.push(1);
        self.sources.push(if FLAW == SOURCE_IN_20_BITS { element % (1 << 20) } else { element });
        Ok(element)
    }

    fn find(&mut self, mut element: usize) -> usize {
        while self.parents[element] != element {
            element = self.parents[element];
        }
        element
    }

    fn source(&mut self, element: usize) -> usize {
        let root = self.find(element);
        self.sources[root]
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        let (copy, origin) = (self.find(copy), self.find(origin));
        let (small, large) =
            if self.sizes[copy] > self.sizes[origin] { (origin, copy) } else { (copy, origin) };
        if small == large || (FLAW == LOST_UNION && self.sizes[copy] >= 4096) {
            return small != large;
        }
        if !(FLAW == LARGER_SOURCE && self.sizes[small] >= 64) {
            self.sources[large] = self.sources[origin];
        }
        self.parents[small] = large;
        self.sizes[large] += self.sizes[small];
        true
    }
}

const LCP_IN_18_BITS: u8 = 1;
/// Says that every seventh suffix shares a symbol less with the next.
const SHORT_NEXT: u8 = 2;
const PANICS: u8 = 3;

struct Index<const FLAW: u8>(AnyIndex);

type Cursor = <AnyIndex as SuffixIndex>::Cursor;

impl<const FLAW: u8> Index<FLAW> {
    fn capped((cursor, lcp): (Cursor, usize)) -> (Cursor, usize) {
        (cursor, if FLAW == LCP_IN_18_BITS { lcp.min((1 << 18) - 1) } else { lcp })
    }
}

impl<const FLAW: u8> SuffixIndex for Index<FLAW> {
    type Symbol = u8;
    type Position = u32;
    type Cursor = Cursor;

    fn build(text: Text, control: &Control) -> Result<Self> {
        AnyIndex::build(text, control).map(Self)
    }

    fn text(&self) -> &Text {
        self.0.text()
    }

    fn cursor(&self, position: usize) -> Cursor {
        assert!(FLAW != PANICS || position < 100, "out of room");
        self.0.cursor(position)
    }

    fn position(&self, cursor: Cursor) -> usize {
        self.0.position(cursor)
    }

    fn previous(&self, cursor: Cursor) -> Option<(Cursor, usize)> {
        self.0.previous(cursor).map(Self::capped)
    }

    fn next(&self, cursor: Cursor) -> Option<(Cursor, usize)> {
        let lost = usize::from(FLAW == SHORT_NEXT && self.position(cursor).is_multiple_of(7));
        self.0.next(cursor).map(|(to, lcp)| Self::capped((to, lcp.saturating_sub(lost))))
    }
}

fn catalogue() -> Catalogue {
    Catalogue::new()
        .sets::<Sets<RIGHT>>("right")
        .sets::<Sets<LARGER_SOURCE>>("larger")
        .sets::<Sets<SOURCE_IN_20_BITS>>("narrow")
        .sets::<Sets<LOST_UNION>>("lossy")
        .index::<Index<RIGHT>>("right")
        .index::<RunLengthIndex>("runs")
        .index::<Index<LCP_IN_18_BITS>>("capped")
        .index::<Index<SHORT_NEXT>>("short")
        .index::<Index<PANICS>>("panics")
}

fn random(len: usize) -> Vec<u8> {
    Generator::new(1).shaped(Shape::Uniform, b"ab", len)
}

fn subject(text: &[u8], index: &str) -> Subject {
    Subject::new(text).backend(catalogue().backend(index).unwrap())
}

/// The message of the fault that `call` ends in, which must blame `culprit`.
#[track_caller]
fn fault(call: &str, subject: &Subject, culprit: &str) -> String {
    let error = catalogue().get(call).unwrap().measure(subject, &Control::new()).unwrap_err();
    let Error::Other(cause) = &error else { panic!("{error}") };
    assert_eq!(cause.downcast_ref::<Fault>().unwrap().name, culprit, "{error}");
    error.to_string()
}

#[test]
fn a_wrong_union_find_is_named_with_the_first_phrase_that_differs() {
    let short = random(20_000);
    let long = Family::MutatedCopies.member(110).genome_len(10_000).mutation_rate(1e-4);
    for (name, text) in [("larger", &short), ("lossy", &short), ("narrow", &long.to_vec().unwrap())]
    {
        let subject = Subject::new(&text[..]);
        let call = format!("lzrr(sets={name})");
        let message = fault(&call, &subject, &format!("the union-find `{name}`"));

        let trusting =
            Subject::new(&text[..]).backend(catalogue().backend("auto").unwrap().trust(true));
        let wrong = catalogue().get(&call).unwrap().parse(&trusting, &Control::new()).unwrap();
        let right = lzrr::parse(text).unwrap().map_literals(u64::from);
        let first = wrong.phrases().iter().zip(right.phrases()).position(|(a, b)| a != b).unwrap();
        assert!(message.contains(&format!("phrase {first}, at position")), "{message}");
    }
}

#[test]
fn the_kit_finds_each_wrong_union_find() {
    use lzrr::verify::check_sets;
    check_sets::<Sets<RIGHT>>().unwrap();
    for failure in [check_sets::<Sets<LARGER_SOURCE>>(), check_sets::<Sets<LOST_UNION>>()] {
        assert_eq!(failure.unwrap_err().law(), "each answer that LZRR gets is right");
    }
    let narrow = check_sets::<Sets<SOURCE_IN_20_BITS>>().unwrap_err();
    assert_eq!(narrow.input(), "singletons(1120000); union(0, 1119999); source(0)");
}

#[test]
fn a_wrong_index_is_named_with_both_values() {
    let text = random(1000).repeat(270);
    let right = lzrr::measures::bwt_runs(&AnyIndex::of(&text).unwrap());
    let message = fault("r", &subject(&text, "capped"), "the index `capped`");
    assert!(message.ends_with(&format!("but the built-in back ends give {right}")), "{message}");
}

#[test]
fn every_kind_of_job_notices_a_wrong_index() {
    let (short, control) = (subject(&random(300), "short"), Control::new());
    for call in ["lzrr", "lzor", "z", "cycle_blind", "refine(moves=10)", "shallow", "cut_bound"] {
        fault(call, &short, "the index `short`");
    }
    let start = lzrr::parse(random(300)).unwrap().map_literals(u64::from);
    let refined = short.refine(&Refine::new().moves(10), &start, &control);
    let bounds = short.bound(&Default::default(), &control);
    for error in [refined.unwrap_err(), bounds.unwrap_err()] {
        assert!(error.to_string().starts_with("the index `short`"), "{error}");
    }
    let message = fault("lex", &subject(&random(300), "panics"), "the index `panics`");
    assert!(message.contains("out of room"), "{message}");
}

#[test]
fn a_right_back_end_passes_with_every_parser_and_measure() {
    let (catalogue, text) = (catalogue(), b"abaababaabaabcabaababcab");
    let names =
        catalogue.parsers().chain(catalogue.measures()).map(|metadata| metadata.name.as_str());
    let names = names.filter(|&name| catalogue.get(name).unwrap().check_len(text.len()).is_ok());
    let options = ["lz77(any_source=true)", "lzrr(sets=right)", "lzrr(sets=right, ties=fewest)"];
    for call in names.chain(options) {
        let choice = catalogue.get(call).unwrap();
        let amount = |index| {
            let control = Control::new().with_time_limit(Duration::from_secs(60));
            let control =
                if call == "refine" || call == "shallow" { Control::new() } else { control };
            choice.measure(&subject(text, index), &control).map(|it| it.amount).ok()
        };
        assert_eq!([amount("right"), amount("runs")], [amount("auto"); 2], "{call}");
    }
}

#[test]
fn a_parser_whose_result_varies_is_only_verified() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let varying = || {
        BytesOnly(lzrr::parser_fn(|index, _| match CALLS.fetch_add(1, Relaxed) % 2 {
            0 => Parse::from_copies(index.text(), []),
            _ => Lzrr::new().parse(index),
        }))
    };
    let choice = catalogue().parser(Listing::new("varying", "", varying)).get("varying").unwrap();
    assert_eq!(choice.parse(&subject(b"aaaa", "right"), &Control::new()).unwrap().len(), 4);
}

#[test]
fn a_builder_obeys_the_control_of_the_run_that_it_is_in() {
    let heedless = || {
        lzrr::parser_fn(|index, control| {
            let mut partial = PartialParse::new(index)?;
            control.cancel();
            while let Some(phrase) = partial.longest_phrase() {
                partial.push(phrase)?;
            }
            partial.finish()
        })
    };
    assert!(matches!(Job::new().run(&heedless(), "abab"), Err(Error::Cancelled)));
    let listing = || Listing::new("own", "", move || BytesOnly(heedless()));
    let run = |listing| {
        let choice = Catalogue::new().parser(listing).get("own").unwrap();
        choice.parse(&Subject::new("abab"), &Control::new())
    };
    assert!(matches!(run(listing()), Err(Error::Cancelled)));
    // A search answers a cancellation with a parse.
    assert_eq!(run(listing().pace(lzrr::Pace::Search)).unwrap().len(), 3);
}
