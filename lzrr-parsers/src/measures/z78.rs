//! z78, the size of the LZ78 parsing.

use std::hash::{BuildHasher, Hash, Hasher};

use lzrr_core::listing::Symmetry;
use lzrr_core::{Control, Listing, Measure, Pace, Position, Result, SuffixIndex, Value, support};
use rustc_hash::{FxBuildHasher, FxHashMap};

const WHAT: &str = "the phrases of LZ78";

/// It is not 0, since then all runs of zero bytes would have the same fingerprint.
const EMPTY_FINGERPRINT: u64 = 1;

/// z78, the size of the LZ78 parsing.
///
/// Each phrase is the longest earlier phrase and one more symbol. An unfinished last phrase counts,
/// so `abracadabra` has seven: `a b r ac ad ab ra`. One hash look-up a symbol.
#[derive(Clone, Copy, Debug, Default)]
pub struct Z78;

impl Z78 {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("z78", "phrases of LZ78: an earlier phrase and one more symbol", || Self)
            .pace(Pace::NearLinear)
            .symmetric(&[Symmetry::Renaming])
    }
}

impl Measure for Z78 {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        control.stage("parsing")?;
        let empty = I::Position::new(0);
        let mut trie = FxHashMap::default();
        let (mut matched, mut fingerprint) = (empty, EMPTY_FINGERPRINT);
        for (position, &symbol) in index.text().iter().enumerate() {
            fingerprint = FxBuildHasher.hash_one((fingerprint, symbol));
            let edge = Edge { phrase: matched, symbol, fingerprint: fingerprint as u32 };
            if let Some(&longer) = trie.get(&edge) {
                matched = longer;
                continue;
            }
            control.progress(position, index.len())?;
            support::make_room(&mut trie, WHAT)?;
            trie.insert(edge, I::Position::new(trie.len() + 1));
            (matched, fingerprint) = (empty, EMPTY_FINGERPRINT);
        }
        Ok((trie.len() + usize::from(matched != empty)).into())
    }
}

/// A phrase, by its number from 1, and the symbol that makes a longer one of it.
///
/// It is hashed by the symbols that it spells, not by that number. So a look-up need not wait for
/// the one before it to find its place in the table, and their cache misses overlap.
#[derive(PartialEq, Eq)]
struct Edge<P, S> {
    phrase: P,
    symbol: S,
    fingerprint: u32,
}

impl<P, S> Hash for Edge<P, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fingerprint.hash(state);
    }
}
