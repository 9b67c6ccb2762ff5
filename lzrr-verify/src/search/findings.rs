//! What the stages of a search collect, and how the findings of several shards become one.
//!
//! These types are what a shard stores, so the names of their fields must stay.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use lzrr_catalogue::AnyText;
use lzrr_core::{Amount, Error, Result, Text};
use serde::{Deserialize, Serialize};

use super::coverage::Coverage;
use crate::claim::{Evidence, Score, ends, estimate, likely_order, orderings};
use crate::part::Part;
use crate::show;

/// A table of maxima keeps no longer text of the caller's.
pub(super) const LONGEST_KEPT: usize = 1 << 16;
/// A shard's report leaves out a longer text of the caller's, which the merge makes again.
const LONGEST_SENT: usize = 1 << 10;

/// A text to try, and its place in a search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Candidate {
    pub place: Place,
    /// Empty if the findings have left it out.
    pub text: Symbols,
    pub len: usize,
    /// The value of `k`.
    pub order: Option<u64>,
    /// Its name, or that of the family member that it was shrunk from.
    pub origin: Option<String>,
}

/// Where a text comes in the search. One process goes through these in order, so among the first
/// counterexamples of several shards it would have met the one of the least place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Place {
    /// The words of one length and number of distinct symbols come in sorted order.
    Enumerated {
        len: usize,
        sigma: usize,
    },
    Generated(u64),
    /// The number of the island that bred it.
    Bred(u64),
    /// Its number among the caller's texts.
    Given(u64),
}

/// A text that can be compared, and stored if it is one of bytes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Vec<u8>", into = "Vec<u8>")]
pub(super) struct Symbols(pub AnyText);

impl From<Vec<u8>> for Symbols {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Text::from(bytes).into())
    }
}

impl From<Symbols> for Vec<u8> {
    fn from(symbols: Symbols) -> Self {
        bytes(&symbols.0).to_vec()
    }
}

impl PartialEq for Symbols {
    fn eq(&self, other: &Self) -> bool {
        self.0.symbols().eq(other.0.symbols())
    }
}

/// The text, or nothing if it has wider symbols. The search's own texts never have.
pub(super) fn bytes(text: &AnyText) -> &[u8] {
    text.as_bytes().map_or(&[], |bytes| bytes)
}

impl Candidate {
    pub fn new(word: Vec<u8>, place: Place) -> Self {
        Self { place, len: word.len(), text: word.into(), order: None, origin: None }
    }

    pub fn bytes(&self) -> &[u8] {
        bytes(&self.text.0)
    }

    pub fn is_given(&self) -> bool {
        matches!(self.place, Place::Given(_))
    }

    pub fn is_left_out(&self) -> bool {
        self.text.0.len() < self.len
    }

    /// The same, with its text left out if it is one of the caller's and longer than `longest`.
    fn up_to(&self, longest: usize) -> Self {
        let text = if self.is_given() && self.len > longest {
            Vec::new().into()
        } else {
            self.text.clone()
        };
        Self { text, ..self.clone() }
    }

    /// Sorts as one process meets the texts. Those of one island are equal.
    fn turn(&self) -> (Place, &[u8]) {
        (
            self.place,
            if matches!(self.place, Place::Enumerated { .. }) { self.bytes() } else { &[] },
        )
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Findings {
    /// The question and the options, which all shards must agree on.
    pub search: String,
    /// The identity of the texts, if it has a fingerprint. Version 0.1.1 did not store it.
    #[serde(default)]
    pub texts: Option<String>,
    /// The counterexample as it was met, before anything was done to shorten it.
    #[serde(rename = "lead")]
    pub first_refuter: Option<Refuter>,
    /// By length, or by number among the caller's texts.
    pub records: BTreeMap<u64, Record>,
    /// For each length, how many texts have each value.
    pub tallies: BTreeMap<usize, BTreeMap<Tallied, u64>>,
    pub coverage: Coverage,
    #[serde(skip)]
    pub counterexample: Option<Refuter>,
    /// The length up to which `records` has every length that was tried.
    #[serde(skip)]
    pub table_len: usize,
    #[serde(skip)]
    pub is_shard: bool,
}

/// A text on which the claim fails.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Refuter {
    pub text: Candidate,
    pub evidence: Evidence,
}

/// The first text to reach the highest score.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Record {
    pub holder: Candidate,
    pub score: Score,
    /// The most that another text may have scored, if rounding hid how the two compare.
    rival: Option<Amount>,
}

/// An amount as a key. It sorts by its estimate, with those that have none last.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Tallied(pub Amount);

impl Eq for Tallied {}

impl Ord for Tallied {
    fn cmp(&self, other: &Self) -> Ordering {
        // A count compares several keys for each word, and nearly all are integers.
        if let (Amount::Integer(one), Amount::Integer(other)) = (self.0, other.0) {
            return one.cmp(&other);
        }
        let details = |&Self(amount): &Self| {
            let ends = ends(amount).map(|(low, high)| (low.to_bits(), high.to_bits()));
            (amount.fraction(), ends, amount == Amount::Unknown)
        };
        let by_estimate = estimate(self.0).total_cmp(&estimate(other.0));
        let by_details =
            || if self == other { Ordering::Equal } else { details(self).cmp(&details(other)) };
        by_estimate.then_with(by_details)
    }
}

impl PartialOrd for Tallied {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// What one shard found, as plain data for [`Search::merging`](super::Search::merging).
///
/// Send it between processes in any `serde` format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ShardReport(Findings);

impl Findings {
    pub fn tally(&mut self, len: usize, value: Amount, texts: u64) {
        let count = self.tallies.entry(len).or_default().entry(Tallied(value)).or_default();
        *count = count.saturating_add(texts);
    }

    /// Keeps `candidate` if it sets a record that a table could show.
    pub fn offer(&mut self, candidate: &Candidate, score: Score) {
        let key = match candidate.place {
            Place::Given(number) => number,
            Place::Generated(_) if candidate.len > self.table_len && candidate.origin.is_none() => {
                return;
            }
            _ => candidate.len as u64,
        };
        self.challenge(key, candidate, score, None);
    }

    fn challenge(
        &mut self,
        key: u64,
        candidate: &Candidate,
        mut score: Score,
        rival: Option<Amount>,
    ) {
        let Some(record) = self.records.get_mut(&key) else {
            self.records
                .insert(key, Record { holder: candidate.up_to(LONGEST_KEPT), score, rival });
            return;
        };
        let order = likely_order(score.number, record.score.number);
        if order.then_with(|| record.holder.turn().cmp(&candidate.turn())).is_gt() {
            std::mem::swap(&mut score, &mut record.score);
            record.holder = candidate.up_to(LONGEST_KEPT);
        }
        let is_same = score.inputs.is_some() && score.inputs == record.score.inputs;
        let loser =
            Some(score.number).filter(|&it| !is_same && may_exceed(it, record.score.number));
        let most = |amount: Amount| ends(amount).map_or(f64::INFINITY, |ends| ends.1);
        record.rival = [rival, loser, record.rival]
            .into_iter()
            .flatten()
            .max_by(|a, b| most(*a).total_cmp(&most(*b)));
    }

    /// The texts of the first refuter and of the records.
    pub fn candidates(&mut self) -> impl Iterator<Item = &mut Candidate> {
        let holders = self.records.values_mut().map(|record| &mut record.holder);
        self.first_refuter.iter_mut().map(|refuter| &mut refuter.text).chain(holders)
    }

    /// What a merge needs, if these are the findings of a shard.
    pub fn shard_report(&self) -> Option<ShardReport> {
        let mut sent = self.is_shard.then(|| Self {
            counterexample: None,
            table_len: 0,
            is_shard: false,
            ..self.clone()
        })?;
        for candidate in sent.candidates() {
            *candidate =
                candidate.up_to(if show::is_plain(&candidate.text.0) { LONGEST_SENT } else { 0 });
        }
        Some(ShardReport(sent))
    }

    /// Makes these what one process would have found, before it shortened a counterexample.
    pub fn merge(&mut self, reports: &[ShardReport]) -> Result<()> {
        let mut shards: Vec<_> = reports.iter().map(|report| &report.0).collect();
        shards.sort_by_key(|shard| shard.coverage.shard.index);
        shards.iter().try_for_each(|shard| self.check_part(shard))?;
        Part::check_each_once(shards.iter().map(|shard| shard.coverage.shard).collect())?;
        self.coverage = shards
            .iter()
            .map(|it| it.coverage.clone())
            .reduce(Coverage::merged)
            .unwrap_or_default();
        let refuters = shards.iter().filter_map(|shard| shard.first_refuter.as_ref());
        self.first_refuter = refuters.min_by_key(|refuter| refuter.text.turn()).cloned();
        for shard in shards {
            for (&key, Record { holder, score, rival }) in &shard.records {
                self.challenge(key, holder, score.clone(), *rival);
            }
            for (&len, tally) in &shard.tallies {
                tally.iter().for_each(|(value, &texts)| self.tally(len, value.0, texts));
            }
        }
        Ok(())
    }

    /// Refuses a shard that cannot be shown to be a whole part of this search.
    fn check_part(&self, shard: &Self) -> Result<()> {
        // Without their identity, only the names in the description say which texts a list had.
        let has_unnamed_texts =
            || ["the list", " more"].iter().any(|it| self.coverage.scope().contains(it));
        let problem = match (&shard.texts, &self.texts) {
            _ if shard.search != self.search => {
                format!("of {:?} is no part of {:?}", shard.search, self.search)
            }
            (Some(theirs), Some(ours)) if theirs != ours => {
                format!("had other texts: {theirs}, and not {ours}")
            }
            (None, Some(_)) if has_unnamed_texts() => {
                "is from version 0.1.1, which did not record its texts; run it again".to_owned()
            }
            _ if shard.coverage.was_cancelled() => {
                "was cancelled before it finished; run it again".to_owned()
            }
            _ => return Ok(()),
        };
        Err(Error::wrong_call(format!("shard {} {problem}", shard.coverage.shard)))
    }
}

impl Record {
    /// Whether every other text that was offered certainly scored no more.
    pub fn is_certain(&self) -> bool {
        self.rival.is_none_or(|rival| !may_exceed(rival, self.score.number))
    }
}

fn may_exceed(one: Amount, other: Amount) -> bool {
    orderings(one, other).end().is_gt()
}
