//! Raising the lower bound and lowering the upper one, side by side.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use fastrand::Rng;
use lzrr_core::internal::Threads;
use lzrr_core::{Control, Direction, Event, Measure, Parse, Result, SuffixIndex};

use super::bounds::{Argument, Bounds};
use super::measure::CutBound;
use super::prover;
use crate::local::refine::{Bracket, Timed};
use crate::measures;
use crate::parsers::lzrr::Lzrr;

/// With no deadline, it takes this long, and this much more for each phrase and each symbol.
const LEAST_SECONDS: f64 = 5.0;
const SECONDS_PER_PHRASE: f64 = 2e-4;
const SECONDS_PER_SYMBOL: f64 = 1e-6;

/// Closes in on b* from both sides.
///
/// One core solves the linear programme while the other refines LZRR's parse. Both then refine it
/// under the programme's guidance. On a short text, and with the `sat` feature, the exact solver
/// takes over from there. Each change of either bound is reported as [`Event::Bounds`].
///
/// ```
/// # use lzrr_core::{Control, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// let bounds = lzrr_parsers::bound::Bound::new().solve(&index, &Control::new())?;
/// assert_eq!((bounds.lower, bounds.upper()), (8, 8));
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Bound {
    seed: u64,
}

impl Bound {
    /// Seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds the search for small parses. The result depends on the clock too.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Refuses a text that is too long before anyone spends time indexing it.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`](lzrr_core::Error::TextTooLong) from about 2³² symbols.
    pub fn check_len(&self, len: usize) -> Result<()> {
        CutBound::new().check_len(len)
    }

    /// The best bounds reached when they meet, at `control`'s deadline, or on cancellation.
    ///
    /// With no deadline it allows 5 s, and a second more for each 5,000 phrases of LZRR and each
    /// million symbols. LZRR itself always runs to its end.
    ///
    /// # Errors
    ///
    /// As [`check_len`](Self::check_len), lack of memory, or cancellation before any parse.
    pub fn solve<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Bounds<I::Symbol>> {
        self.check_len(index.len())?;
        let start = Direction::Best.parse(&Lzrr::new(), index, control)?;
        // After a cancellation there is still a parse to return.
        let counted = measures::lower_bound(index, control).unwrap_or(1).min(start.len());
        let end = control.deadline().unwrap_or_else(|| default_end(index.len(), start.len()));
        let control = &until(end, control);
        control.report(Event::Stage("closing in on b*"));
        let bracket = Arc::new(Bracket::new(counted, start.len(), control));
        let mut rng = Rng::with_seed(self.seed);
        let (began, has_two_threads) = (Instant::now(), control.threads() > 1);
        let timed = Timed { began, end, guide: None, has_two_threads, is_called_off: &|| false };

        // On one core the programme goes first, and must leave time for the search.
        let proving = &until(if has_two_threads { end } else { share_of(end, 2) }, control);
        let cuts = prover::cuts(&start)?;
        let (mut programme, mut guide) = (None, None);
        let mut parse = refine_beside(index, start, timed, &mut rng, &bracket, &mut || {
            programme = prover::programme(index, &cuts, proving)?;
            let Some(programme) = &mut programme else { return Ok(()) };
            prover::converge(programme, &bracket, proving)?;
            guide = if bracket.is_over() { None } else { prover::guide(programme, control)? };
            Ok(())
        })?;
        let timed = Timed { guide: guide.as_ref(), ..timed };
        if let Some(programme) = programme.as_mut().filter(|it| !it.rows.scope.is_whole()) {
            programme.widen(&prover::cuts(&parse)?);
            let prove = &mut || prover::converge(programme, &bracket, proving);
            parse = refine_beside(index, parse, timed, &mut rng, &bracket, prove)?;
        }
        let certificate = prover::certificate(programme.as_ref())?;
        let certified =
            programme.map_or(usize::from(!index.is_empty()), |it| prover::certified(&it));

        #[cfg(feature = "sat")]
        if index.len() <= super::exact::LONGEST_TEXT {
            let end = share_of(end, 4).min(Instant::now() + BEFORE_SOLVER * index.len() as u32);
            parse = Timed { end, ..timed }.improve(index, parse, &mut rng, &bracket)?;
            if !bracket.is_over() {
                let solved = super::exact::narrow(index, &bracket)?;
                parse = solved.filter(|solved| solved.len() < parse.len()).unwrap_or(parse);
            }
        }
        parse = timed.improve(index, parse, &mut rng, &bracket)?;

        let (lower, argument) = match bracket.lower().max(certified) {
            lower if lower == certified => (lower, Argument::Certificate),
            lower if lower == counted => (lower, Argument::Counting),
            lower => (lower, Argument::ExactSolver),
        };
        Ok(Bounds { lower, argument, certified, certificate, parse })
    }
}

/// How long the guided search has for each symbol before the exact solver takes over.
#[cfg(feature = "sat")]
const BEFORE_SOLVER: Duration = Duration::from_micros(250);

/// Runs `prove`, and until it ends refines `parse` on the second core, if there is one.
fn refine_beside<I: SuffixIndex>(
    index: &I,
    parse: Parse<I::Symbol>,
    timed: Timed,
    rng: &mut Rng,
    bracket: &Bracket,
    prove: &mut (dyn FnMut() -> Result<()> + Send),
) -> Result<Parse<I::Symbol>> {
    let has_ended = AtomicBool::new(false);
    let is_called_off = &|| has_ended.load(Ordering::Relaxed);
    let alone = Timed { has_two_threads: false, is_called_off, ..timed };
    let (proved, parse) = Threads::two_if(timed.has_two_threads).join(
        || {
            let proved = prove();
            has_ended.store(true, Ordering::Relaxed);
            proved
        },
        || alone.improve(index, parse, rng, bracket),
    );
    proved.and(parse)
}

fn default_end(symbols: usize, phrases: usize) -> Instant {
    let more = SECONDS_PER_PHRASE * phrases as f64 + SECONDS_PER_SYMBOL * symbols as f64;
    Instant::now() + Duration::from_secs_f64(LEAST_SECONDS + more)
}

/// The end of the first of `parts` equal parts of the time left before `end`.
fn share_of(end: Instant, parts: u32) -> Instant {
    let now = Instant::now();
    now + end.saturating_duration_since(now) / parts
}

fn until(end: Instant, control: &Control) -> Control {
    control.clone().with_time_limit(end.saturating_duration_since(Instant::now()))
}
