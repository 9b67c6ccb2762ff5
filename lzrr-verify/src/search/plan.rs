//! How far each stage goes, and for how long, given what the caller chose.

use std::time::Duration;

use super::Search;
use super::question::Question;
use super::space::Space;
use crate::claim::{Clock, Reach};

/// The default budget for a question of cost 1.
pub(super) const WORK: u64 = 16_000_000;
/// Ends a default search on a slow machine or with a slow closure.
const TIME_CAP: Duration = Duration::from_secs(25);
/// Past the first stage, a text's variants have at most this many symbols in all by default.
const VARIANT_SYMBOLS: u64 = 1 << 14;

/// The first stage tries no longer word. Over every alphabet, no machine reaches 60.
pub(super) const LONGEST: usize = 500;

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
    pub fn new(search: &Search, question: &Question<'_>, space: &Space) -> Self {
        let Search { control, budget, is_counting, .. } = search;
        let max_len = search.longest();
        let left = control.time_left();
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

/// When the evaluations of `search` must stop.
pub(super) fn clock(search: &Search) -> Clock {
    // The search spreads texts over the threads, so each evaluation gets one.
    let control = search.control.silent().with_threads(1);
    let has_words = search.texts.words().is_some();
    if control.deadline().is_some() || search.is_counting || has_words && search.budget.is_some() {
        return Clock::new(&control);
    }
    let capped = control.clone().with_time_limit(TIME_CAP);
    // Among the caller's texts the default limit stops only the solvers, so that a hard text does not
    // keep the others from being tried.
    let others = if has_words { capped.strict() } else { control };
    Clock { solvers: capped, others, default_time: Some(TIME_CAP) }
}
