//! The size of a parse in bits, under Elias's δ code.

use std::collections::BTreeSet;

use crate::{Parse, Phrase, Symbol};

impl<S: Symbol> Parse<S> {
    /// The parse's size in bits, under Elias's δ code.
    ///
    /// A copy takes δ(length + 1) + 1 + δ(distance), where the one bit says on which side its source
    /// lies. A literal takes δ(1) + ⌈log₂ σ⌉, where σ is the number of distinct literals: in a valid
    /// parse, that of the text's symbols. A copy of itself, which is never valid, counts as distance 1.
    ///
    /// ```
    /// use lzrr_core::Parse;
    /// use lzrr_core::Phrase::{Copy, Literal};
    ///
    /// let parse = Parse::new(vec![Literal(b'a'), Literal(b'b'), Copy { source: 0, len: 6 }])?;
    /// assert_eq!(parse.bits(), 2 * (1 + 1) + (5 + 1 + 4));
    /// # Ok::<(), lzrr_core::Error>(())
    /// ```
    pub fn bits(&self) -> u64 {
        let (mut alphabet, mut literals, mut copy_bits) = (BTreeSet::new(), 0, 0);
        for (start, phrase) in self.positioned() {
            match phrase {
                Phrase::Literal(symbol) => {
                    alphabet.insert(symbol);
                    literals += 1;
                }
                Phrase::Copy { source, len } => {
                    let distance = start.abs_diff(source).max(1);
                    copy_bits += delta_len(len as u128 + 1) + 1 + delta_len(distance as u128);
                }
            }
        }
        let symbol_bits = u64::from(alphabet.len().next_power_of_two().ilog2());
        copy_bits + literals * (delta_len(1) + symbol_bits)
    }
}

/// The length of the δ code of `number`, which is at least 1.
fn delta_len(number: u128) -> u64 {
    let digits = number.ilog2() + 1;
    (digits + 2 * digits.ilog2()).into()
}
