//! The built-in classes of words.

use lzrr_core::listing::Symmetry::{Renaming, Reversal};
use lzrr_core::{Listing, Result};

use crate::texts::WordClass;

#[derive(Clone, Copy)]
pub(crate) enum BuiltIn {
    Lyndon,
    Necklace,
    /// No factor is a power with this exponent.
    PowerFree(usize),
    Primitive,
}

pub(crate) fn listings() -> [Listing<BuiltIn>; 5] {
    let listing = |name, description, class| Listing::new(name, description, move || class);
    let symmetric = |listing: Listing<BuiltIn>| listing.symmetric(&[Renaming, Reversal]);
    [
        listing("lyndon", "smaller than each of its other rotations", BuiltIn::Lyndon),
        listing("necklace", "no greater than any of its rotations", BuiltIn::Necklace),
        symmetric(listing("square-free", "has no factor uu", BuiltIn::PowerFree(2))),
        symmetric(listing("cube-free", "has no factor uuu", BuiltIn::PowerFree(3))),
        symmetric(listing("primitive", "no power of a shorter word", BuiltIn::Primitive)),
    ]
}

impl WordClass for BuiltIn {
    fn allows_prefix(&self, prefix: &[u8]) -> Result<bool> {
        Ok(match *self {
            Self::Lyndon | Self::Necklace => lyndon_period(prefix).is_some(),
            Self::PowerFree(exponent) => !(1..=prefix.len() / exponent)
                .any(|period| has_period(&prefix[prefix.len() - exponent * period..], period)),
            Self::Primitive => true,
        })
    }

    fn contains(&self, word: &[u8]) -> Result<bool> {
        let len = word.len();
        Ok(match self {
            Self::Lyndon => lyndon_period(word) == Some(len),
            Self::Necklace => lyndon_period(word).is_some_and(|period| len.is_multiple_of(period)),
            Self::PowerFree(_) => true,
            Self::Primitive => {
                !(1..=len / 2).any(|root| len.is_multiple_of(root) && has_period(word, root))
            }
        })
    }
}

fn has_period(word: &[u8], period: usize) -> bool {
    word.iter().zip(&word[period..]).all(|(earlier, later)| earlier == later)
}

/// The length of the Lyndon word of whose powers `word` is a prefix, if any: one round of Duval's
/// algorithm. Just these words are prefixes of necklaces.
fn lyndon_period(word: &[u8]) -> Option<usize> {
    (1..word.len()).try_fold(1, |period, at| match word[at].cmp(&word[at - period]) {
        std::cmp::Ordering::Less => None,
        std::cmp::Ordering::Equal => Some(period),
        std::cmp::Ordering::Greater => Some(at + 1),
    })
}
