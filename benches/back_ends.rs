//! What it costs a back end to enter from outside, and what each optional method of the traits buys.
//!
//! `cargo bench --bench back_ends -- FILE...` runs each file on the index and the union-find that
//! `auto` takes for it. Times are the least of three runs.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lzrr::catalogue::Subject;
use lzrr::cli::Allocator;
use lzrr::index::{LibsaisIndex, RunLengthIndex};
use lzrr::report::{Comparison, Figures};
use lzrr::sets::{Intervals, Links};
use lzrr::{Catalogue, Control, DisjointSets, PhiRun, Result, SuffixIndex, Text};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

const METHODS: [&str; 9] = [
    "nothing",
    "known_runs",
    "phi_runs",
    "first",
    "index prefetch",
    "union_run",
    "sources",
    "first_leading_into",
    "sets prefetch",
];

/// The number of the method that is hidden.
static HIDDEN: AtomicUsize = AtomicUsize::new(0);

/// `T` with none of its optional methods.
struct Bare<T>(T);

/// `T` with all its optional methods but the hidden one.
struct Masked<T>(Bare<T>);

/// Calls the method of the inner type, or if it is hidden the trait's default.
macro_rules! unless_hidden {
    ($number:literal, $bare:expr, $($call:tt)*) => {
        if HIDDEN.load(Relaxed) == $number { $bare.$($call)* } else { $bare.0.$($call)* }
    };
}

macro_rules! index {
    ($type:ty; $($optional:item)*) => {
        impl<I: SuffixIndex> SuffixIndex for $type {
            type Symbol = I::Symbol;
            type Position = I::Position;
            type Cursor = I::Cursor;

            fn build(text: Text<I::Symbol>, control: &Control) -> Result<Self> {
                SuffixIndex::build(text, control).map(Self)
            }

            fn text(&self) -> &Text<I::Symbol> { self.0.text() }
            fn cursor(&self, position: usize) -> I::Cursor { self.0.cursor(position) }
            fn position(&self, cursor: I::Cursor) -> usize { self.0.position(cursor) }
            fn previous(&self, at: I::Cursor) -> Option<(I::Cursor, usize)> { self.0.previous(at) }
            fn next(&self, at: I::Cursor) -> Option<(I::Cursor, usize)> { self.0.next(at) }
            $($optional)*
        }
    };
}

macro_rules! sets {
    ($type:ty; $($optional:item)*) => {
        impl<D: DisjointSets> DisjointSets for $type {
            fn with_capacity(len: usize) -> Result<Self> { DisjointSets::with_capacity(len).map(Self) }
            fn singletons(len: usize) -> Result<Self> { DisjointSets::singletons(len).map(Self) }
            fn make_set(&mut self) -> Result<usize> { self.0.make_set() }
            fn find(&mut self, element: usize) -> usize { self.0.find(element) }
            fn source(&mut self, element: usize) -> usize { self.0.source(element) }
            fn union(&mut self, copy: usize, origin: usize) -> bool { self.0.union(copy, origin) }
            $($optional)*
        }
    };
}

index!(Bare<I>;);
sets!(Bare<D>;);

index! { Masked<I>;
    fn known_runs(&self) -> Option<usize> { unless_hidden!(1, self.0, known_runs()) }
    fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> { unless_hidden!(2, self.0, phi_runs()) }
    fn first(&self) -> Option<I::Cursor> { unless_hidden!(3, self.0, first()) }
    fn prefetch(&self, position: usize) { unless_hidden!(4, self.0, prefetch(position)) }
}

sets! { Masked<D>;
    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        unless_hidden!(5, self.0, union_run(copy, origin, len))
    }
    fn sources(&mut self, elements: &mut [usize]) { unless_hidden!(6, self.0, sources(elements)) }
    fn first_leading_into(&mut self, of: Range<usize>, to: Range<usize>) -> Option<(Range<usize>, usize)> {
        unless_hidden!(7, self.0, first_leading_into(of, to))
    }
    fn prefetch(&self, element: usize) { unless_hidden!(8, self.0, prefetch(element)) }
}

/// The seconds of the index and of the parser, and the peak bytes.
fn cost(catalogue: &Catalogue, subject: &Subject, index: &str, parser: &str) -> Result<[f64; 3]> {
    let comparison = Comparison::new([catalogue.get(parser)?]).meter(Allocator::meter);
    let comparison = comparison.backends([catalogue.backend(index)?]);
    let mut least = [f64::MAX; 3];
    for _ in 0..3 {
        let row = comparison.rows("", subject, &Control::new()).remove(0);
        let Figures { cost, index_cost, .. } = row.result.map_err(lzrr::Error::other)?;
        let cost = cost.unwrap_or(index_cost);
        let peak = cost.peak_bytes.max(index_cost.peak_bytes).unwrap_or(0);
        let run = [index_cost.time.as_secs_f64(), cost.time.as_secs_f64(), peak as f64];
        least = std::array::from_fn(|at| least[at].min(run[at]));
    }
    Ok(least)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for file in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let subject = Subject::new(Text::from(std::fs::read(&file)?));
        let built_in = subject.build_index(&Control::new())?;
        let catalogue = if built_in == "run-length" {
            let outside = Catalogue::new().index::<RunLengthIndex>("outside");
            outside.index::<Masked<RunLengthIndex>>("masked").sets::<Masked<Intervals>>("masked")
        } else {
            let outside = Catalogue::new().index::<LibsaisIndex>("outside");
            outside.index::<Masked<LibsaisIndex>>("masked").sets::<Masked<Links>>("masked")
        };
        let cost = |index, parser| cost(&catalogue, &subject, index, parser);
        let (ours, theirs) = (cost(built_in, "lzrr")?, cost("outside", "lzrr")?);
        let (time, parser) = ((theirs[0] + theirs[1]) / (ours[0] + ours[1]), theirs[1] / ours[1]);
        println!("{file}: {built_in} from outside takes {time:.2} times the time");
        println!(
            "  the parser alone {parser:.2} times, and {:.2} times the memory",
            theirs[2] / ours[2]
        );
        let mut with_all = None;
        for (number, method) in METHODS.iter().enumerate() {
            HIDDEN.store(number, Relaxed);
            let times = [cost("masked", "lzrr(sets=masked)")?[1], cost("masked", "lzor")?[1]];
            let [lzrr, lzor] = *with_all.get_or_insert(times);
            println!(
                "  without {method:<19} lzrr {:5.2}, lzor {:5.2}",
                times[0] / lzrr,
                times[1] / lzor
            );
        }
    }
    Ok(())
}
