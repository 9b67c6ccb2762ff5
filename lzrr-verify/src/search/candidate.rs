//! A text to try, and its place in a search.

use lzrr_catalogue::AnyText;
use lzrr_core::Text;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub text: AnyText,
    pub place: Place,
    /// The value of `k`.
    pub order: Option<u64>,
    /// The family member that it is, or was shrunk from.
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
    /// Empty unless it is a text of bytes. In a shard's report, also if the caller gave it.
    pub text: Vec<u8>,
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
        Kept { place, text: bytes(&text).to_vec(), len: text.len(), order, origin }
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
