use lzrr_core::{Error, Position, Result, Symbol, support};

use super::{SuffixSorter, collect_positions, symbol_ranks};

/// The `suffix` crate's linear-time sorter, in pure Rust.
///
/// That crate takes UTF-8 of under 4 GiB, so each symbol is spelled as its rank in a fixed number
/// of ASCII digits: one for up to 128 distinct symbols, two for up to 16,384, and so on.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SuffixTable;

const DIGIT_BITS: usize = 7;

impl<S: Symbol> SuffixSorter<S> for SuffixTable {
    const IS_BUILT_IN: bool = true;

    fn sort<P: Position>(text: &[S]) -> Result<Vec<P>> {
        let ranks = symbol_ranks(text)?;
        let digits = (ranks.len().max(2) - 1).ilog2().get() / DIGIT_BITS + 1;
        let limit = (u32::MAX_LEN - 1) / digits;
        if text.len() > limit {
            return Err(Error::text_too_long(
                text.len(),
                limit,
                "the `suffix` back end",
                "use libsais",
            ));
        }
        // The spelling, the crate's table and its suffix types.
        support::ensure_memory(6 * (text.len() * digits) as u64, "the suffix array")?;
        let mut spelled = String::with_capacity(text.len() * digits);
        for symbol in text {
            let digit = |place| (ranks[symbol] >> (place * DIGIT_BITS)) as u8 & 0x7f;
            spelled.extend((0..digits).rev().map(|place| char::from(digit(place))));
        }
        let table = suffix::SuffixTable::new(spelled);
        let starts = table.table().iter().map(|start| start.get());
        collect_positions(text.len(), starts.filter(|at| at % digits == 0).map(|at| at / digits))
    }
}

#[cfg(not(feature = "libsais"))]
impl SuffixTable {
    /// Sorts a text of small numbers.
    pub(crate) fn sort_ranks<P: Position>(
        text: impl ExactSizeIterator<Item = usize>,
    ) -> Result<Vec<P>> {
        Self::sort(&collect_positions::<P>(text.len(), text)?)
    }
}
