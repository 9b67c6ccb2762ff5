use bytemuck::Pod;
use libsais::{IsValidOutputFor, LargeAlphabet, LibsaisError, SuffixArrayConstruction};
use lzrr_core::{Error, IntegerSymbol, Position, Result, support};

use super::{SuffixSorter, collect_positions, symbol_ranks};

/// The libsais C library, on one thread.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Libsais;

/// libsais counts in signed integers, so longer texts are sorted at 64 bits and narrowed.
const LONGEST_NARROW: usize = i32::MAX as usize - 1;

impl<S: IntegerSymbol> SuffixSorter<S> for Libsais {
    const IS_BUILT_IN: bool = true;

    fn sort<P: Position>(text: &[S]) -> Result<Vec<P>> {
        match S::as_bytes(text) {
            Some(bytes) if text.len() <= LONGEST_NARROW => sort_bytes::<i32, u32, P>(bytes),
            Some(bytes) => sort_bytes::<i64, u64, P>(bytes),
            None => {
                let ranks = symbol_ranks(text)?;
                Self::sort_ranks(text.iter().map(move |symbol| ranks[symbol]))
            }
        }
    }
}

impl Libsais {
    /// Sorts a text of small numbers: memory grows with the largest.
    pub(crate) fn sort_ranks<P: Position>(
        text: impl ExactSizeIterator<Item = usize>,
    ) -> Result<Vec<P>> {
        if text.len() <= LONGEST_NARROW {
            sort_numbers::<i32, u32, P>(text)
        } else {
            sort_numbers::<i64, u64, P>(text)
        }
    }
}

fn sort_bytes<Signed, Word: Position, P: Position>(text: &[u8]) -> Result<Vec<P>>
where
    Signed: Pod + IsValidOutputFor<u8>,
{
    fill::<Signed, Word, P>(text.len(), |buffer| {
        let sorting = SuffixArrayConstruction::for_text(text).in_borrowed_buffer(buffer);
        sorting.single_threaded().run().map(drop)
    })
}

fn sort_numbers<Signed, Word: Position, P: Position>(
    text: impl ExactSizeIterator<Item = usize>,
) -> Result<Vec<P>>
where
    Signed: Pod + LargeAlphabet + IsValidOutputFor<Signed>,
{
    let mut text = collect_positions::<Word>(text.len(), text)?;
    fill::<Signed, Word, P>(text.len(), move |buffer| {
        let text: &mut [Signed] = bytemuck::cast_slice_mut(&mut text);
        let sorting = SuffixArrayConstruction::for_text_mut(text).in_borrowed_buffer(buffer);
        sorting.single_threaded().run().map(drop)
    })
}

/// Lets `sort` write libsais's `Signed` integers, whose unsigned twin is `Word`.
fn fill<Signed: Pod, Word: Position, P: Position>(
    len: usize,
    sort: impl FnOnce(&mut [Signed]) -> Result<(), LibsaisError>,
) -> Result<Vec<P>> {
    if len == 0 {
        return Ok(Vec::new());
    }
    let mut suffixes: Vec<Word> = support::zeroed(len, "the suffix array")?;
    sort(bytemuck::cast_slice_mut(&mut suffixes)).map_err(|error| match error {
        LibsaisError::OutOfMemory => Error::other(
            "not enough memory to sort the suffixes; free some memory or use a shorter text",
        ),
        _ => Error::other(format!("libsais could not sort the suffixes: {error:?}")),
    })?;
    if size_of::<Word>() == size_of::<P>() {
        return Ok(bytemuck::allocation::cast_vec(suffixes));
    }
    collect_positions(len, suffixes.iter().map(|start| start.get()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sort::Naive;

    #[test]
    fn sorting_at_64_bits_gives_the_same_order() {
        let mut rng = fastrand::Rng::with_seed(6);
        let mut text: Vec<u8> = (0..1000).map(|_| rng.u8(..4)).collect();
        (0..20).for_each(|_| text.extend_from_within(rng.usize(..500)..1000));
        let expected: Vec<u32> = Naive::sort(&text).unwrap();
        assert_eq!(sort_bytes::<i64, u64, u32>(&text).unwrap(), expected);
        let numbers = text.iter().map(|&byte| 300 * usize::from(byte));
        assert_eq!(sort_numbers::<i64, u64, u32>(numbers).unwrap(), expected);
    }
}
