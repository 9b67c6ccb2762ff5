//! What the caller chose, and how far each stage goes by that.

use std::time::{Duration, Instant};

use lzrr_core::Control;

use super::question::Question;
use super::space::Space;
use crate::claim::{Clock, Reach};
use crate::shard::Shard;
use crate::texts::Texts;

/// The default budget for a question of cost 1.
pub(super) const WORK: u64 = 16_000_000;
/// Ends a default search on a slow machine or with a slow closure.
const TIME_CAP: Duration = Duration::from_secs(25);
/// Past the first stage, a text's variants have at most this many symbols in all by default.
const VARIANT_SYMBOLS: u64 = 1 << 14;

/// The first stage tries no longer word. Over every alphabet, no machine reaches 60.
pub(super) const LONGEST: usize = 500;

/// What the caller chose.
#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub control: Control,
    pub seed: u64,
    pub budget: Option<u64>,
    pub max_len: Option<usize>,
    pub texts: Texts,
    /// Whether the values are to be tallied, on every text.
    pub is_counting: bool,
    pub shard: Shard,
    pub is_on_this_thread: bool,
}

impl Options {
    /// The greatest length that the caller allows.
    pub fn longest(&self) -> Option<usize> {
        let of_words = self.texts.words().and_then(|words| words.max_len);
        self.max_len.into_iter().chain(of_words).min().map(|len| len.min(1 << 24))
    }

    /// Among the caller's texts the default limit stops only the solvers, so that a hard text does not keep the
    /// others from being tried.
    pub fn clock(&self) -> Clock {
        // The search spreads texts over the threads, so each evaluation gets one.
        let control = self.control.silent().with_threads(1);
        match self.texts.words() {
            _ if control.deadline().is_some() => Clock::new(&control),
            _ if self.is_counting => Clock::new(&control),
            None => Clock::for_solvers(&control, TIME_CAP),
            Some(_) if self.budget.is_some() => Clock::new(&control),
            Some(_) => Clock::by_default(&control, TIME_CAP),
        }
    }
}

pub(super) struct Plan {
    pub time: Option<Duration>,
    /// The shares of that time by which the three stages end. The rest is kept for shrinking.
    pub ends: [f64; 3],
    /// Whether the exhaustive and guided stages go on past the budget, until their time is up.
    pub is_open_ended: bool,
    /// In typical texts.
    pub budget: u64,
    pub exhaustive_len: usize,
    pub family_len: usize,
    pub guided_len: usize,
    /// The most symbols that the variants of a generated text may have in all.
    pub variant_symbols: u64,
}

impl Plan {
    pub fn new(options: &Options, question: &Question<'_>, space: &Space) -> Self {
        let Options { control, budget, is_counting, .. } = options;
        let max_len = options.longest();
        let left = control.deadline().map(|end| end.saturating_duration_since(Instant::now()));
        let is_open_ended = (left.is_some() || *is_counting) && budget.is_none();
        let mut reach = question.reach();
        if space.class.is_some() {
            // Testing a word for a class may take quadratic time.
            reach = reach.min(Reach::OUTSIDE_CODE);
        }
        let nominal = budget.unwrap_or(WORK / question.cost(12, 4));
        let family_len = (nominal / 16).max(64).min(reach.generated as u64) as usize;
        let is_far = is_open_ended || space.is_restricted();
        let exhaustive_len = max_len.unwrap_or(if is_far { family_len } else { reach.exhaustive });
        let asked_for =
            max_len.map_or(0, |len| question.variants(len, 3).saturating_mul(len as u64));
        Self {
            time: left.or((budget.is_none() && !is_counting).then_some(TIME_CAP)),
            // Whoever narrows the words wants them exhausted, and few mutations stay among them.
            ends: if space.is_restricted() { [0.94, 0.96, 0.985] } else { [0.55, 0.7, 0.97] },
            is_open_ended,
            budget: nominal,
            exhaustive_len: exhaustive_len.min(if space.is_restricted() { LONGEST } else { 60 }),
            family_len: max_len.unwrap_or(family_len),
            guided_len: max_len.unwrap_or(reach.guided).min(4096),
            variant_symbols: asked_for.max(VARIANT_SYMBOLS),
        }
    }
}
