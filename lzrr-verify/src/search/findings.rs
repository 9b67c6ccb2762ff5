//! What the stages of a search collect.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use serde::{Deserialize, Serialize};

use super::candidate::{Candidate, Kept, Place};
use super::coverage::Coverage;
use crate::claim::{Evidence, Number, Score};

#[derive(Clone, Default)]
pub(super) struct Findings {
    /// The counterexample as it was met, before anything was done to shorten it.
    pub lead: Option<Failure>,
    pub counterexample: Option<Failure>,
    /// By length, or by number among the caller's texts.
    pub records: BTreeMap<u64, Record>,
    /// By length.
    pub tallies: BTreeMap<usize, Tally>,
    pub coverage: Coverage,
    /// The length up to which `records` has every length that was tried.
    pub table_len: usize,
}

/// A text on which the claim fails.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Failure {
    pub text: Kept,
    pub evidence: Evidence,
}

/// The first text to reach the highest score.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Record {
    pub holder: Kept,
    pub score: Score,
    /// The most that another text may have scored, if rounding hid how the two compare.
    rival: Option<Number>,
}

/// How many texts have each value.
pub(super) type Tally = BTreeMap<Tallied, u64>;

/// A number as a key. It sorts by its estimate, with those that have none last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Tallied(pub Number);

impl Ord for Tallied {
    fn cmp(&self, other: &Self) -> Ordering {
        let details = |Self(number): &Self| {
            let bounds = number.bounds().map(|(low, high)| (low.to_bits(), high.to_bits()));
            (number.as_fraction(), bounds, *number == Number::Unknown)
        };
        let by_estimate = self.0.estimate().total_cmp(&other.0.estimate());
        by_estimate.then_with(|| details(self).cmp(&details(other)))
    }
}

impl PartialOrd for Tallied {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Findings {
    /// The texts of the lead and of the records.
    pub fn texts(&mut self) -> Vec<&mut Kept> {
        let holders = self.records.values_mut().map(|record| &mut record.holder);
        self.lead.iter_mut().map(|lead| &mut lead.text).chain(holders).collect()
    }

    pub fn tally(&mut self, len: usize, value: Number, texts: u64) {
        let count = self.tallies.entry(len).or_default().entry(Tallied(value)).or_default();
        *count = count.saturating_add(texts);
    }

    /// Takes in a record of another shard.
    pub fn merge_record(&mut self, key: u64, other: Record) {
        let Some(record) = self.records.get_mut(&key) else {
            self.records.insert(key, other);
            return;
        };
        let is_earlier = other.holder.turn() < record.holder.turn();
        record.challenge(other.score, is_earlier, || other.holder);
        other.rival.into_iter().for_each(|rival| record.note_rival(rival));
    }

    /// Keeps `candidate` if it sets a record that a table could show.
    pub fn offer(&mut self, candidate: &Candidate, score: Score) {
        let key = match candidate.place {
            Place::Given(number) => number,
            Place::Generated(_)
                if candidate.text.len() > self.table_len && candidate.origin.is_none() =>
            {
                return;
            }
            _ => candidate.text.len() as u64,
        };
        match self.records.entry(key) {
            Entry::Vacant(none) => {
                none.insert(Record { holder: candidate.kept(), score, rival: None });
            }
            Entry::Occupied(mut record) => {
                let is_earlier = candidate.precedes(&record.get().holder);
                record.get_mut().challenge(score, is_earlier, || candidate.kept());
            }
        }
    }
}

impl Record {
    /// Whether every other text that was offered certainly scored no more.
    pub fn is_certain(&self) -> bool {
        self.rival
            .is_none_or(|rival| *rival.orderings(self.score.number).end() != Ordering::Greater)
    }

    fn challenge(&mut self, mut score: Score, is_earlier: bool, text: impl FnOnce() -> Kept) {
        let order = score.number.likely_order(self.score.number);
        if order == Ordering::Greater || order == Ordering::Equal && is_earlier {
            std::mem::swap(&mut score, &mut self.score);
            self.holder = text();
        }
        let is_same = score.inputs.is_some() && score.inputs == self.score.inputs;
        if !is_same && *score.number.orderings(self.score.number).end() == Ordering::Greater {
            self.note_rival(score.number);
        }
    }

    fn note_rival(&mut self, other: Number) {
        let most = |number: Number| number.bounds().map_or(f64::INFINITY, |bounds| bounds.1);
        self.rival = Some(self.rival.filter(|&rival| most(rival) >= most(other)).unwrap_or(other));
    }
}
