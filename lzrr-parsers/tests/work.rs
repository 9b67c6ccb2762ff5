//! How much LZRR asks of its index and its union-find. The shortcuts change no phrase, so only
//! counting shows that one has stopped working. The counts are the same on every machine.

use std::cell::Cell;
use std::ops::Range;
use std::thread::LocalKey;

use fastrand::Rng;
use lzrr_core::sets::{Intervals, Links};
use lzrr_core::{BidirectionalParser, Control, DisjointSets, PhiRun, Result, SuffixIndex, Text};
use lzrr_index::{RunLengthIndex, SuffixTableIndex};
use lzrr_parsers::{Lzrr, Ties};

thread_local! {
    static STEPS: Cell<usize> = const { Cell::new(0) };
    static FINDS: Cell<usize> = const { Cell::new(0) };
}

fn add(counter: &'static LocalKey<Cell<usize>>, more: usize) {
    counter.set(counter.get() + more);
}

struct Counted<T>(T);

impl<I: SuffixIndex> SuffixIndex for Counted<I> {
    type Symbol = I::Symbol;
    type Position = I::Position;
    type Cursor = I::Cursor;

    fn build(text: Text<I::Symbol>, control: &Control) -> Result<Self> {
        I::build(text, control).map(Self)
    }

    fn text(&self) -> &Text<I::Symbol> {
        self.0.text()
    }

    fn cursor(&self, position: usize) -> I::Cursor {
        self.0.cursor(position)
    }

    fn position(&self, cursor: I::Cursor) -> usize {
        self.0.position(cursor)
    }

    fn previous(&self, cursor: I::Cursor) -> Option<(I::Cursor, usize)> {
        add(&STEPS, 1);
        self.0.previous(cursor)
    }

    fn next(&self, cursor: I::Cursor) -> Option<(I::Cursor, usize)> {
        add(&STEPS, 1);
        self.0.next(cursor)
    }

    fn known_runs(&self) -> Option<usize> {
        self.0.known_runs()
    }

    fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
        self.0.phi_runs()
    }
}

impl<D: DisjointSets> DisjointSets for Counted<D> {
    fn with_capacity(capacity: usize) -> Result<Self> {
        D::with_capacity(capacity).map(Self)
    }

    fn singletons(len: usize) -> Result<Self> {
        D::singletons(len).map(Self)
    }

    fn make_set(&mut self) -> Result<usize> {
        self.0.make_set()
    }

    fn find(&mut self, element: usize) -> usize {
        self.source(element)
    }

    fn source(&mut self, element: usize) -> usize {
        add(&FINDS, 1);
        self.0.source(element)
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        self.0.union(copy, origin)
    }

    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        self.0.union_run(copy, origin, len);
    }

    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        add(&FINDS, 1);
        self.0.first_leading_into(elements, sources)
    }
}

/// The ceilings on steps and on finds are a twentieth above what the search takes.
#[track_caller]
fn assert_work<I, D>(parser: Lzrr, text: &[u8], ceilings: [usize; 2])
where
    I: SuffixIndex<Symbol = u8>,
    D: DisjointSets,
{
    let index = Counted::<I>::new(text).unwrap();
    let parse = parser
        .with_sets::<Counted<D>>()
        .parse_with(&index, &Control::new().with_threads(1))
        .unwrap();
    let counts = [STEPS.take(), FINDS.take()];
    assert!(counts[0] <= ceilings[0] && counts[1] <= ceilings[1], "{counts:?}");
    parse.verify(text).unwrap();
}

/// Each version is one of the last few with a symbol changed.
fn versions(len: usize, count: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    let mut text: Vec<u8> = (0..len).map(|_| rng.u8(..4)).collect();
    for done in 1..count {
        let parent = rng.usize(done.saturating_sub(4)..done) * len;
        text.extend_from_within(parent..parent + len);
        text[done * len + rng.usize(..len)] = rng.u8(..4);
    }
    text
}

fn stretches(unit: &[u8], count: usize, longest: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(2);
    let mut text = Vec::new();
    for _ in 0..count {
        text.extend(unit.iter().cycle().take(rng.usize(1..longest)));
        text.push(rng.u8(b'w'..=b'z'));
    }
    text
}

#[test]
fn primary_occurrences_spare_most_finds_of_a_collection() {
    let text = versions(2000, 500);
    assert_work::<RunLengthIndex, Intervals>(Lzrr::new(), &text, [450_000, 121_700]);
    assert_work::<RunLengthIndex, Intervals>(Lzrr::new().ties(Ties::Fast), &text, [53_600, 65_400]);
    assert_work::<RunLengthIndex, Intervals>(Lzrr::new().effort(200), &text, [126_900, 131_500]);
}

#[test]
fn runs_and_periods_are_checked_by_the_stretch() {
    let (runs, periods) = (stretches(b"a", 12, 10_000), stretches(b"abcab", 40, 3000));
    assert_work::<RunLengthIndex, Intervals>(Lzrr::new(), &runs, [19_100, 25_800]);
    assert_work::<RunLengthIndex, Intervals>(Lzrr::new(), &periods, [7_600, 135_900]);
    assert_work::<SuffixTableIndex, Links>(Lzrr::new(), &periods, [38_600, 139_700]);
}

#[test]
fn a_random_text_takes_a_few_finds_a_symbol() {
    let text = versions(20_000, 1);
    assert_work::<SuffixTableIndex, Links>(Lzrr::new(), &text, [26_700, 28_200]);
    assert_work::<SuffixTableIndex, Links>(Lzrr::new().effort(2), &text, [30_400, 12_800]);
}

#[test]
fn the_last_runs_of_padded_blocks_take_few_finds() {
    let mut total = 0;
    for seed in 0..6 {
        let (mut rng, mut text) = (Rng::with_seed(seed), Vec::new());
        for block in 1..=1500 {
            text.extend((0..rng.usize(1..40)).map(|_| rng.u8(1..5)));
            text.resize(512 * block, 0);
        }
        let (index, control) = (SuffixTableIndex::<u8>::new(&text).unwrap(), Control::new());
        let parse = Lzrr::new().with_sets::<Counted<Links>>().parse_with(&index, &control).unwrap();
        total += FINDS.take();
        // A bound on the effort takes the walk alone.
        assert!(parse == Lzrr::new().effort(usize::MAX).parse(&index).unwrap());
    }
    assert!(total <= 1_700_000, "{total}");
}
