use std::collections::BTreeMap;

use lzrr_core::{
    BidirectionalParser, Control, Listing, Match, Pace, Parse, Position, Result, SuffixIndex,
    Symbol, support,
};

/// lcpcomp (Dinklage et al., SEA 2017): longest phrases first, each copied from φ.
///
/// It takes the uncovered position with the largest PLCP value, leftmost on ties, where a value is
/// cut short at any phrase already placed. What is left below the threshold becomes literals.
/// It takes O(r log r) time after reading φ's runs, in passes from left to right.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// use lzrr_parsers::Lcpcomp;
///
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// assert_eq!(Lcpcomp::new().parse(&index)?.len(), 8);
/// assert_eq!(Lcpcomp::new().threshold(5).parse(&index)?.len(), 11);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Lcpcomp {
    threshold: usize,
}

impl Lcpcomp {
    /// With threshold 1.
    pub fn new() -> Self {
        Self { threshold: 1 }
    }

    /// Makes no copy shorter than `threshold`.
    #[must_use]
    pub fn threshold(mut self, threshold: usize) -> Self {
        self.threshold = threshold.max(1);
        self
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("lcpcomp", "as lex, but the longest phrases first", Self::new)
            .option("threshold", "make no copy shorter than this [default: 1]", Self::threshold)
            .pace(Pace::NearLinear)
            .trusted()
    }
}

impl Default for Lcpcomp {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Lcpcomp {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        control.stage("parsing")?;
        let mut runs = Vec::new();
        for run in index.phi_runs().filter(|run| run.lcp >= self.threshold) {
            control.check()?;
            let [start, source, len] = [run.start, run.source, run.lcp].map(I::Position::new);
            support::push(&mut runs, Candidate { start, source, len }, WHAT)?;
        }
        // A bucket queue of the runs by length. One that has shrunk moves down when its turn comes.
        let mut buckets = BTreeMap::<I::Position, Vec<I::Position>>::new();
        for (number, run) in runs.iter().enumerate() {
            support::push(buckets.entry(run.len).or_default(), I::Position::new(number), WHAT)?;
        }
        let mut covered = 0;
        while let Some((longest, mut bucket)) = buckets.pop_last() {
            bucket.sort_unstable();
            for number in bucket {
                let len = runs[number.get()].len;
                if len == longest {
                    place(&mut runs, number.get());
                    covered += len.get();
                    control.progress(covered, index.len())?;
                } else if len.get() >= self.threshold {
                    support::push(buckets.entry(len).or_default(), number, WHAT)?;
                }
            }
        }
        let placed = runs.into_iter().filter(|run| run.len.get() >= self.threshold);
        let copies = placed
            .map(|run| (run.start.get(), Match { source: run.source.get(), len: run.len.get() }));
        Parse::from_copies(index.text(), copies)
    }
}

const WHAT: &str = "lcpcomp's queue";

/// The copy at the leftmost uncovered position of a run of φ. PLCP falls along a run, so no other
/// position of it can be next.
#[derive(Clone, Copy)]
struct Candidate<P> {
    start: P,
    source: P,
    len: P,
}

/// Makes a phrase of `runs[number]`, and trims the candidates that overlap it. These are its
/// neighbours in the list, since i + PLCP\[i\] never decreases.
fn place<P: Position>(runs: &mut [Candidate<P>], number: usize) {
    let (start, end) = (runs[number].start, runs[number].start + runs[number].len);
    for run in runs[..number].iter_mut().rev().take_while(|run| run.start + run.len > start) {
        run.len = start - run.start;
    }
    for next in number + 1..runs.len() {
        let is_covered = runs.get(next + 1).is_some_and(|after| after.start <= end);
        let run = &mut runs[next];
        if is_covered {
            run.len = P::zero();
        } else {
            let lost = run.len.min(end.max(run.start) - run.start);
            (run.start, run.source, run.len) =
                (run.start + lost, run.source + lost, run.len - lost);
            break;
        }
    }
}
