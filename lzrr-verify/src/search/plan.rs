//! What the caller chose, and how far each stage goes by that.

use std::time::{Duration, Instant};

use lzrr_core::Control;

use super::question::Question;
use super::shard::Shard;
use crate::claim::Clock;
use crate::family::Series;

/// The default budget for a question of cost 1.
pub(super) const WORK: u64 = 16_000_000;
/// Ends a default search on a slow machine or with a slow closure.
const TIME_CAP: Duration = Duration::from_secs(25);
/// Past the first stage, a text's variants have at most this many symbols in all by default.
const VARIANT_SYMBOLS: u64 = 1 << 14;

/// What the caller chose.
#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub control: Control,
    pub seed: u64,
    pub budget: Option<u64>,
    pub max_len: Option<usize>,
    pub series: Option<Series>,
    pub shard: Shard,
    pub is_on_this_thread: bool,
}

impl Options {
    /// In a family the default limit stops only the solvers, so that a hard member does not keep the
    /// others from being tried.
    pub fn clock(&self) -> Clock {
        // The search spreads texts over the threads, so each evaluation gets one.
        let control = self.control.silent().with_threads(1);
        match self.series {
            _ if control.deadline().is_some() => Clock::new(&control),
            Some(_) => Clock::for_solvers(&control, TIME_CAP),
            None if self.budget.is_some() => Clock::new(&control),
            None => Clock::by_default(&control, TIME_CAP),
        }
    }
}

pub(super) struct Plan {
    pub time: Option<Duration>,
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
    pub fn new(options: &Options, question: &dyn Question) -> Self {
        let Options { control, budget, max_len, .. } = options;
        let left = control.deadline().map(|end| end.saturating_duration_since(Instant::now()));
        let is_open_ended = left.is_some() && budget.is_none();
        let (reach, typical_cost) = (question.reach(), question.cost(12, 4));
        let nominal = budget.unwrap_or(WORK / typical_cost);
        let family_len = (nominal / 16).max(64).min(reach.generated as u64) as usize;
        let exhaustive_len = if is_open_ended { family_len } else { reach.exhaustive };
        let asked_for =
            max_len.map_or(0, |len| question.variants(len, 3).saturating_mul(len as u64));
        Self {
            time: left.or(budget.is_none().then_some(TIME_CAP)),
            is_open_ended,
            budget: nominal,
            exhaustive_len: max_len.unwrap_or(exhaustive_len),
            family_len: max_len.unwrap_or(family_len),
            guided_len: max_len.unwrap_or(reach.guided).min(4096),
            variant_symbols: asked_for.max(VARIANT_SYMBOLS),
        }
    }
}
