//! The smallest binary de Bruijn word: the Lyndon words whose lengths divide the order, sorted (the FKM
//! algorithm). It needs memory only for one of them.

use std::io::{self, Write};

pub(super) fn len(order: u64) -> Option<u128> {
    1u128.checked_shl(order.try_into().ok()?)?.checked_add(u128::from(order) - 1)
}

pub(super) fn write(order: usize, output: &mut impl Write) -> io::Result<()> {
    let divides: Vec<_> = (0..=order).map(|len| order.is_multiple_of(len)).collect();
    let mut word = vec![b'a'; order];
    output.write_all(b"a")?;
    // Duval's step: raise the last `a`, and repeat what ends there.
    while let Some(last) = word.iter().rposition(|&symbol| symbol == b'a') {
        word[last] = b'b';
        let period = last + 1;
        if divides[period] {
            output.write_all(&word[..period])?;
        }
        for position in period..order {
            word[position] = word[position - period];
        }
    }
    // The words that would wrap round the end of the cycle.
    output.write_all(&vec![b'a'; order - 1])
}
