//! A wrapper that leaves out a provided method still compiles, and silently runs the default in place
//! of the back end's own. So a spy overrides every method, and each call must reach its namesake.

use std::cell::RefCell;

use lzrr::catalogue::Subject;
use lzrr::index::SuffixTableIndex;
use lzrr::sets::Lockstep;
use lzrr::{Candidates, Catalogue, Control, Listing, Match, Measure, PhiRun, Result};
use lzrr::{SuffixIndex, Text, Value};
use lzrr_core::internal::{Internals, Tally};

thread_local!(static CALLED: RefCell<Vec<&str>> = const { RefCell::new(Vec::new()) });

/// Notes which of its methods are called. Its cursor has `WORDS` words.
struct Spy<const WORDS: usize>(SuffixTableIndex<u8, u16>);

impl<const WORDS: usize> Spy<WORDS> {
    fn called(&self, method: &'static str) -> &SuffixTableIndex<u8, u16> {
        CALLED.with_borrow_mut(|called| called.push(method));
        &self.0
    }
}

// A new method of the trait fails this lint until the spy has it.
#[deny(clippy::missing_trait_methods)]
impl<const WORDS: usize> SuffixIndex for Spy<WORDS> {
    type Symbol = u8;
    type Position = u16;
    type Cursor = [usize; WORDS];

    fn build(text: Text, control: &Control) -> Result<Self> {
        SuffixIndex::build(text, control).map(Self)
    }

    fn new(text: impl Into<Text>) -> Result<Self> {
        SuffixIndex::new(text).map(Self)
    }

    fn text(&self) -> &Text {
        self.0.text()
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn candidates(&self, position: usize) -> Candidates<'_, Self> {
        Candidates::new(self, position)
    }

    fn rebuild(&self, text: Text, control: &Control) -> Result<Self> {
        self.called("rebuild").rebuild(text, control).map(Self)
    }

    fn cursor(&self, position: usize) -> Self::Cursor {
        [self.called("cursor").cursor(position); WORDS]
    }

    fn position(&self, cursor: Self::Cursor) -> usize {
        self.called("position").position(cursor[WORDS - 1])
    }

    fn previous(&self, cursor: Self::Cursor) -> Option<(Self::Cursor, usize)> {
        self.called("previous").previous(cursor[0]).map(|(rank, lcp)| ([rank; WORDS], lcp))
    }

    fn next(&self, cursor: Self::Cursor) -> Option<(Self::Cursor, usize)> {
        self.called("next").next(cursor[0]).map(|(rank, lcp)| ([rank; WORDS], lcp))
    }

    fn first(&self) -> Option<Self::Cursor> {
        self.called("first").first().map(|rank| [rank; WORDS])
    }

    fn prefetch(&self, position: usize) {
        self.called("prefetch").prefetch(position);
    }

    fn step_in_lockstep(
        &self,
        cursor: Self::Cursor,
        to_larger: bool,
    ) -> Option<(Self::Cursor, usize, Lockstep)> {
        let step = self.called("step_in_lockstep").step_in_lockstep(cursor[0], to_larger);
        step.map(|(rank, lcp, reach)| ([rank; WORDS], lcp, reach))
    }

    fn phi(&self, position: usize) -> Option<Match> {
        self.called("phi").phi(position)
    }

    fn longest_previous(&self, position: usize) -> Option<Match> {
        self.called("longest_previous").longest_previous(position)
    }

    fn longest_next(&self, position: usize) -> Option<Match> {
        self.called("longest_next").longest_next(position)
    }

    fn known_runs(&self) -> Option<usize> {
        self.called("known_runs").known_runs()
    }

    fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
        self.called("phi_runs").phi_runs()
    }

    fn internals(&self) -> Internals<'_, u16> {
        self.called("internals").internals()
    }
}

/// Makes each call, which must reach the spy's method of that name and no other.
struct EachMethod;

impl Measure for EachMethod {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        macro_rules! each {
            ($($method:ident($($argument:expr),*)),*) => {$(
                CALLED.take();
                let _ = index.$method($($argument),*);
                assert_eq!(CALLED.take(), [stringify!($method)]);
            )*};
        }
        let at = index.cursor(1);
        each!(rebuild(index.text().clone(), control), cursor(1), position(at), previous(at));
        each!(next(at), first(), prefetch(1), step_in_lockstep(at, true), phi(1));
        each!(longest_previous(3), longest_next(1), known_runs(), phi_runs());
        if index.internals().tally.is_none() {
            each!(internals());
        }
        Ok(0.into())
    }
}

/// Walks the whole order of `banana`, and gives the bytes of a position.
struct Width;

impl Measure for Width {
    fn measure<I: SuffixIndex>(&self, index: &I, _: &Control) -> Result<Value> {
        let order = std::iter::successors(index.first(), |&at| Some(index.next(at)?.0));
        assert!(order.map(|at| index.position(at)).eq([5, 3, 1, 0, 4, 2]));
        Ok(size_of::<I::Position>().into())
    }
}

#[test]
fn each_call_reaches_the_back_end_s_method_of_the_same_name() {
    let listing = Listing::new("each", "", || EachMethod);
    let catalogue = Catalogue::new().measure(listing).index::<Spy<8>>("spy");
    for tally in [None, Some(Tally::default())] {
        let backend = catalogue.backend("spy").unwrap().trust(true);
        let subject = Subject::new("banana").backend(backend).counted(tally);
        catalogue.get("each").unwrap().measure(&subject, &Control::new()).unwrap();
    }
}

#[test]
fn a_back_end_keeps_its_cursor_and_its_width() {
    let catalogue = Catalogue::new().measure(Listing::new("width", "", || Width));
    let catalogue = catalogue.index::<Spy<8>>("spy").index::<Spy<9>>("large");
    let catalogue = catalogue.index::<SuffixTableIndex<u32, u64>>("wide");
    let probe = |index| {
        let (sender, events) = std::sync::mpsc::channel();
        let control = Control::new().with_observer(move |it| _ = sender.send(format!("{it:?}")));
        let subject = Subject::new("banana").backend(catalogue.backend(index).unwrap().trust(true));
        let width = catalogue.get("width").unwrap().measure(&subject, &control).unwrap();
        (width.amount.count().unwrap(), events.try_iter().any(|it| it.starts_with("Warning")))
    };
    assert_eq!(["spy", "wide", "large"].map(probe), [(4, false), (8, false), (4, true)]);
}
