//! The calls that a Rust program starts from, where the command takes another way.

use std::sync::mpsc;

use lzrr::catalogue::{BytesOnly, Subject};
use lzrr::index::{AnyIndex, IndexKind, NaiveIndex, ranked};
use lzrr::parsers::{Attractor, Lcpcomp, Lzrr, Refine};
use lzrr::report::{self, Comparison, Record};
use lzrr::sets::BySize;
use lzrr::verify::generate::{Generator, Shape};
use lzrr::verify::oracle;
use lzrr::{
    BidirectionalParser, Catalogue, Control, Direction, Error, Event, Job, Phrase, RankedIndex,
    SuffixIndex, Text,
};

const TEXT: &[u8] = b"aaabaa";

#[test]
fn a_job_keeps_each_of_its_choices() {
    let (sender, stages) = mpsc::channel();
    let control = Control::new().with_observer(move |event| {
        if let Event::Stage(name) = event {
            sender.send(name.to_owned()).unwrap();
        }
    });
    let job = Job::new().direction(Direction::Best).index(IndexKind::RunLength).control(control);
    let outcome = job.run(&Lzrr::new(), TEXT).unwrap();
    outcome.parse.verify(TEXT).unwrap();
    assert_eq!((outcome.parse.len(), outcome.direction), (4, Direction::Reverse));
    assert_eq!(stages.try_iter().filter(|name| name.contains("run-length index")).count(), 2);
}

#[test]
fn one_index_serves_parsers_searches_and_measures() {
    let control = Control::new();
    let index = AnyIndex::<u8>::with_kind(IndexKind::Naive, TEXT, &control).unwrap();
    assert_eq!((&index.text()[..], index.kind()), (TEXT, IndexKind::Naive));
    let start = Lzrr::new().parse(&index).unwrap();
    assert_eq!(start.phrases(), oracle::lzrr(TEXT));
    let least = oracle::optimal(TEXT).len();
    assert_eq!(Refine::new().moves(1000).improve(&index, &start, &control).unwrap().len(), least);
    let delta = lzrr::measures::delta(&index);
    assert_eq!((delta.value(), delta.floor()), (2.0, 2));
    #[cfg(feature = "sat")]
    {
        assert_eq!(lzrr::parsers::Optimal::new().parse(&index).unwrap().len(), least);
        let attractor = lzrr::measures::smallest_attractor(&index, &control).unwrap();
        assert_eq!(attractor.positions.len(), 2);
    }
}

#[test]
fn a_parser_by_name_passes_on_its_options() {
    let text = Generator::new(1).shaped(Shape::Uniform, b"ab", 300);
    let (index, subject) = (AnyIndex::of(&text).unwrap(), Subject::new(&text[..]));
    let every: Vec<_> = (0..300).collect();
    let positions = every.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
    for (call, direct) in [
        ("lzrr(effort=0, sets=rank)", Lzrr::new().effort(0).with_sets::<BySize>().parse(&index)),
        ("lcpcomp(threshold=9)", Lcpcomp::new().threshold(9).parse(&index)),
        ("refine(seed=5, moves=500)", Refine::new().seed(5).moves(500).parse(&index)),
        (
            &format!("attractor(positions=[{positions}])"),
            Attractor::with_positions(every).parse(&index),
        ),
    ] {
        let listed = Catalogue::new().get(call).unwrap().parse(&subject, &Control::new());
        assert_eq!(listed.unwrap(), direct.unwrap().map_literals(u64::from), "{call}");
    }
}

#[test]
fn any_index_can_be_given_ranks() {
    let runs = AnyIndex::<u8>::with_kind(IndexKind::RunLength, "banana", &Control::new()).unwrap();
    let ranked = ranked(&runs, &Control::new()).unwrap();
    assert!((0..runs.len()).map(|rank| ranked.suffix_at(rank)).eq([5, 3, 1, 0, 4, 2]));
}

#[test]
fn reports_need_no_command() {
    let (subject, control) = (Subject::new("aaabaa"), Control::new());
    let lzrr = Catalogue::new().get("lzrr").unwrap();
    let rows = Comparison::new([lzrr]).rows("text", &subject, &control);
    let figures = rows[0].result.as_ref().unwrap();
    assert_eq!((figures.phrases, figures.cost.unwrap().peak_bytes), (5, None));
    assert_eq!(
        Record::new().with("a", 1).with("b", 2).with("a", 3).to_string(),
        r#"{"a": 3, "b": 2}"#
    );
    control.cancel();
    let certificate = lzrr::certificate::Certificate::new(1, Vec::new());
    let unfinished = report::check_certificate(&certificate, &subject, &control);
    assert!(matches!(unfinished, Err(Error::Cancelled)));
}

/// An index with only what the traits require.
struct Bare(NaiveIndex);

impl SuffixIndex for Bare {
    type Symbol = u8;
    type Position = u32;
    type Cursor = usize;

    fn build(text: Text, control: &Control) -> lzrr::Result<Self> {
        NaiveIndex::build(text, control).map(Self)
    }

    fn text(&self) -> &Text {
        self.0.text()
    }

    fn cursor(&self, position: usize) -> usize {
        self.rank_of(position)
    }

    fn position(&self, rank: usize) -> usize {
        self.suffix_at(rank)
    }

    fn previous(&self, rank: usize) -> Option<(usize, usize)> {
        Some((rank.checked_sub(1)?, self.0.lcp_at(rank)))
    }

    fn next(&self, rank: usize) -> Option<(usize, usize)> {
        (rank + 1 < self.len()).then(|| (rank + 1, self.0.lcp_at(rank + 1)))
    }
}

impl RankedIndex for Bare {
    fn suffix_at(&self, rank: usize) -> usize {
        self.0.suffix_at(rank)
    }

    fn rank_of(&self, position: usize) -> usize {
        self.0.rank_of(position)
    }
}

#[test]
fn the_provided_methods_serve_an_index_that_overrides_none() {
    let index = Bare::new("cabanana").unwrap();
    assert!((0..8).map(|rank| index.lcp_at(rank)).eq([0, 1, 1, 3, 0, 0, 0, 2]));
    assert_eq!(Bare::new("aab").unwrap().first(), Some(0));
    assert_eq!(Bare::new("").unwrap().first(), None);
}

#[cfg(feature = "sat")]
#[test]
fn a_wrapped_parser_keeps_its_limit() {
    fn takes(parser: impl BidirectionalParser, len: usize) -> bool {
        parser.check_len(len).is_ok()
    }
    let parser = &lzrr::parsers::Optimal::new();
    let wrapped = |len| takes(parser, len);
    assert!(wrapped(10) && !wrapped(1 << 40));
}

#[test]
fn a_theorem_that_fails_on_one_text_shows_it() {
    let literals = lzrr::parser_fn(|index, _| lzrr::Parse::from_copies(index.text(), []));
    let index: NaiveIndex = NaiveIndex::new("aaaa").unwrap();
    let failure =
        lzrr::verify::Theorem::WithinReversedLz77.check_with(&literals, &index).unwrap_err();
    assert_eq!(failure.input(), r#""aaaa""#);
}

#[test]
fn inner_work_speaks_under_its_subject_s_name() {
    let (sender, heard) = mpsc::channel();
    let control = Control::new().with_observer(move |it| sender.send(format!("{it:?}")).unwrap());
    let wary = || {
        BytesOnly(lzrr::parser_fn(|index, control| {
            control.warn("mind");
            lzrr::Parse::from_copies(index.text(), [])
        }))
    };
    let catalogue = Catalogue::new().parser(lzrr::Listing::new("wary", "", wary));
    Comparison::new([catalogue.get("wary").unwrap()]).rows("text", &Subject::new("a"), &control);
    assert!(heard.try_iter().any(|it| it.starts_with("Warning") && it.contains("wary: mind")));
}

#[test]
fn lz77_from_any_source_has_the_cuts_of_the_definition() {
    let parser = Catalogue::new().get("lz77(any_source=true)").unwrap();
    let mut rng = fastrand::Rng::with_seed(5);
    for len in 0..200 {
        let sigma = rng.u8(1..5);
        let text: Vec<u8> = (0..len).map(|_| rng.u8(..sigma)).collect();
        for kind in [IndexKind::Naive, IndexKind::SuffixTable, IndexKind::RunLength] {
            let subject = Subject::new(&text[..]).backend(kind);
            let parse = parser.parse(&subject, &Control::new()).unwrap();
            subject.text().verify(&parse).unwrap();
            assert!(parse.positioned().all(|(at, it)| it.source().is_none_or(|from| from < at)));
            let lens = parse.phrases().iter().map(Phrase::len);
            assert!(lens.eq(oracle::lz77(&text).iter().map(Phrase::len)), "{kind} {text:?}");
        }
    }
}
