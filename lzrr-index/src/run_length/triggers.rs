//! Where prefix-free parsing cuts the text: at windows whose hash falls in a chosen range.

use std::ops::Range;

use lzrr_core::{IntegerSymbol, Result, support};

/// Windows of `window` symbols whose hash is one of the `width + 1` values from `lowest`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Triggers {
    pub(super) window: usize,
    lowest: u64,
    width: u64,
}

impl Triggers {
    /// `window` is a power of two, at most 64.
    pub(super) fn new(window: usize, lowest: u64, width: u64) -> Self {
        Self { window, lowest, width }
    }

    /// Picks a range of hashes that a sample of the text hits about once in `spacing`.
    ///
    /// A fixed range would give no trigger, or nothing else, on texts with few distinct windows
    /// such as Fibonacci words and long runs. For those a longer window is tried as well.
    pub(super) fn sample<S: IntegerSymbol>(text: &[S], spacing: usize) -> Self {
        let (short, miss) = Self::sample_with(text, spacing, 8);
        if miss < 1.5 {
            return short;
        }
        let (long, long_miss) = Self::sample_with(text, spacing, 64);
        if long_miss < miss { long } else { short }
    }

    /// The best range for this window, and the factor by which it misses the wanted frequency.
    fn sample_with<S: IntegerSymbol>(text: &[S], spacing: usize, window: usize) -> (Self, f64) {
        // If no range is good, take a hash that no window is likely to have. That is not 0, which is
        // the hash of a run of zeros.
        let mut best = (Self::new(window, u64::MAX, 0), f64::INFINITY);
        let places = text.len().saturating_sub(window) as u64;
        let mut hashes: Vec<u64> = (0..(places / 4).min(8192))
            .map(|draw| {
                // Scattered, since evenly spaced samples could all fall on one phase of a period.
                let start = (scramble(scramble(draw) >> 17) >> 11) % places;
                scramble(best.0.hash(&text[start as usize..][..window]))
            })
            .collect();
        hashes.sort_unstable();
        let wanted = (hashes.len() / spacing).max(1);
        for group in hashes.chunks(wanted) {
            let (lowest, highest) = (group[0], group[group.len() - 1]);
            let first = hashes.partition_point(|&hash| hash < lowest);
            let hits = hashes.partition_point(|&hash| hash <= highest) - first;
            let miss = hits.max(wanted) as f64 / hits.min(wanted) as f64;
            // A window that fills a quarter of the text is a run: cutting there gains nothing.
            if miss < best.1 && hits <= hashes.len() / 4 {
                best = (Self::new(window, lowest, highest - lowest), miss);
            }
        }
        best
    }

    fn hash<S: IntegerSymbol>(&self, symbols: &[S]) -> u64 {
        symbols.iter().fold(0, |hash, &symbol| self.roll(hash, symbol))
    }

    /// Each symbol is shifted out of the hash after `window` more.
    #[inline(always)]
    fn roll<S: IntegerSymbol>(&self, hash: u64, symbol: S) -> u64 {
        // Folded so that symbols that differ only in their high bits still hash apart.
        let value = symbol.to_u64();
        let value = if S::MAX_VALUE > 0xff {
            value ^ (scramble(value ^ (value >> 32)) >> 32)
        } else {
            value
        };
        hash.unbounded_shl((64 / self.window) as u32).wrapping_add(value)
    }

    /// The starts of the triggers that begin in `range`. Position 0 is never one.
    pub(super) fn find<S: IntegerSymbol>(
        &self,
        text: &[S],
        range: Range<usize>,
    ) -> Result<Vec<usize>> {
        match self.window {
            8 => Self { window: 8, ..*self }.scan(text, range),
            _ => self.scan(text, range),
        }
    }

    /// Inlined so that the usual window gets a constant shift.
    #[inline(always)]
    fn scan<S: IntegerSymbol>(&self, text: &[S], range: Range<usize>) -> Result<Vec<usize>> {
        let mut starts = Vec::new();
        let first = range.start.max(1);
        let end = (range.end + self.window - 1).min(text.len());
        let Some((lead, rest)) =
            text.get(first..end).and_then(|part| part.split_at_checked(self.window - 1))
        else {
            return Ok(starts);
        };
        let mut hash = self.hash(lead);
        for (start, &symbol) in (first..).zip(rest) {
            hash = self.roll(hash, symbol);
            if scramble(hash).wrapping_sub(self.lowest) <= self.width {
                support::push(&mut starts, start, "the chunk boundaries")?;
            }
        }
        Ok(starts)
    }
}

#[inline(always)]
fn scramble(value: u64) -> u64 {
    value.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
