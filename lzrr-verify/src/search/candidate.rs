//! A text to try, and its place in a search.

use lzrr_catalogue::AnyText;
use lzrr_core::Text;
use serde::{Deserialize, Serialize};

/// A report does not copy a longer text of the caller's list.
const LONGEST_KEPT: usize = 1 << 16;

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub text: AnyText,
    pub place: Place,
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

/// A candidate as a report keeps it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Kept {
    pub place: Place,
    /// Empty if it has wider symbols than bytes, or is a long text that the caller has anyway.
    pub text: Vec<u8>,
    /// Whether a shard's report has dropped `text`.
    pub is_left_out: bool,
    pub len: usize,
    pub order: Option<u64>,
    pub origin: Option<String>,
}

impl Candidate {
    pub fn new(word: Vec<u8>, place: Place) -> Self {
        Self { text: Text::from(word).into(), place, order: None, origin: None }
    }

    pub fn kept(&self) -> Kept {
        let Self { text, place, order, origin } = self.clone();
        let is_callers = matches!(place, Place::Given(_)) && order.is_none();
        let kept = if is_callers && text.len() > LONGEST_KEPT { &[] } else { bytes(&text) };
        Kept { place, text: kept.to_vec(), is_left_out: false, len: text.len(), order, origin }
    }

    /// Whether one process meets it before `other`.
    pub fn precedes(&self, other: &Kept) -> bool {
        turn(self.place, bytes(&self.text)) < other.turn()
    }
}

impl Kept {
    /// Sorts as one process meets the texts. Those of one island are equal.
    pub fn turn(&self) -> (Place, &[u8]) {
        turn(self.place, &self.text)
    }

    pub fn is_given(&self) -> bool {
        matches!(self.place, Place::Given(_))
    }
}

fn turn(place: Place, text: &[u8]) -> (Place, &[u8]) {
    (place, if matches!(place, Place::Enumerated { .. }) { text } else { &[] })
}

/// The text, or nothing if it has wider symbols. The search's own texts never have.
pub(super) fn bytes(text: &AnyText) -> &[u8] {
    text.as_bytes().map_or(&[], |bytes| bytes)
}
