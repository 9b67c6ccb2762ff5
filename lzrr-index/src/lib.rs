//! [`SuffixIndex`](lzrr_core::SuffixIndex) back ends. All give the same answers.
//!
//! | Back end | Symbols | Beside the text | For |
//! |---|---|---|---|
//! | [`AnyIndex`] | integers, `char` | either | everyday use: it picks one of the others |
//! | `LibsaisIndex` | integers, `char` | 2 to 3 words a symbol | speed on any text; needs a C compiler |
//! | [`RunLengthIndex`] | integers, `char` | 8 words a BWT run | repetitive texts |
//! | [`SuffixTableIndex`] | any | 2 to 3 words a symbol | pure Rust |
//! | [`NaiveIndex`] | any | 2 to 3 words a symbol | short texts, and as a reference |
//!
//! To try a new suffix sorting algorithm, implement [`SuffixSorter`] and use it in an
//! [`ArrayIndex`].
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod any;
mod array;
mod closure;
mod run_length;
pub mod sort;

pub use any::{AnyCursor, AnyIndex, IndexKind};
pub use array::ArrayIndex;
pub use array::ranked::{ranked, ranked_as};
pub use closure::{ParserFn, parser_fn};
pub use run_length::{RunCursor, RunLengthIndex};
pub use sort::SuffixSorter;

/// Arrays built by plain comparison sorting: O(n² log n) time on repetitive texts.
pub type NaiveIndex<S = u8, P = u32> = ArrayIndex<S, P, sort::Naive>;

/// Arrays built in linear time by the `suffix` crate, in pure Rust.
pub type SuffixTableIndex<S = u8, P = u32> = ArrayIndex<S, P, sort::SuffixTable>;

/// Arrays built in linear time by libsais.
#[cfg(feature = "libsais")]
pub type LibsaisIndex<S = u8, P = u32> = ArrayIndex<S, P, sort::Libsais>;

/// How many iterations ahead a loop prefetches.
const AHEAD: usize = 32;

/// Whether work on a text of this length should take a second thread.
fn in_parallel(text_len: usize, control: &lzrr_core::Control) -> bool {
    text_len >= 1 << 17 && control.threads() > 1
}

/// Calls `fill` on each half of `out`, with the half's offset.
fn in_halves<T: Send, R: Send>(
    parallel: bool,
    out: &mut [T],
    fill: impl Fn(usize, &mut [T]) -> R + Sync,
) -> (R, R) {
    let middle = out.len() / 2;
    let (low, high) = out.split_at_mut(middle);
    lzrr_core::support::join(parallel, || fill(0, low), || fill(middle, high))
}

/// Whether `len` items can be sorted at 32 bits, which hold `most`. In this crate's own tests
/// hardly any can, so that they reach the 64-bit paths.
fn is_narrow(len: usize, most: usize) -> bool {
    len <= if cfg!(test) { 20 } else { most }
}

#[cfg(test)]
mod tests {
    use lzrr_core::{Control, IntegerSymbol, SuffixIndex};

    use super::*;

    fn assert_all_agree<S: IntegerSymbol>(text: &[S]) {
        let expected: Vec<_> = NaiveIndex::<S>::new(text).unwrap().phi_runs().collect();
        for &kind in IndexKind::ALL {
            match AnyIndex::<S>::with_kind(kind, text, &Control::new()) {
                Ok(index) => assert!(index.phi_runs().eq(expected.clone()), "{kind}"),
                Err(_) => assert!(kind == IndexKind::Libsais && !cfg!(feature = "libsais")),
            }
        }
    }

    #[test]
    fn sorting_at_64_bits_gives_the_same_order() {
        let mut rng = fastrand::Rng::with_seed(6);
        let mut text: Vec<u8> = (0..1000).map(|_| rng.u8(..4)).collect();
        for _ in 0..20 {
            text.extend_from_within(rng.usize(..500)..1000);
        }
        assert_all_agree(&text);
        assert_all_agree(&text.iter().map(|&byte| 300 * u16::from(byte)).collect::<Vec<_>>());
    }
}
