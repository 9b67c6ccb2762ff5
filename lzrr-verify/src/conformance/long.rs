//! Long texts for the kits. Some faults need what no short text has: a long repeat, hundreds of
//! versions of a passage, or more than 2¹⁶ positions or symbols.

use fastrand::Rng;
use lzrr_core::Symbol;

use crate::Failure;
use crate::failure::Violation;

/// Room for two copies of a block of more than 2¹⁶ symbols.
pub(super) const DEFAULT_LEN: usize = 140_000;

/// More versions than a byte can count.
const VERSIONS: usize = 400;

/// A run is this part of the text, since plain sorting takes quadratic time on it.
const RUN_DIVISOR: usize = 64;

/// Gives `check` texts of up to `longest` symbols, the shorter first. `alphabet` is for the
/// repetitive ones, and `many` is as many distinct symbols as there are.
pub(super) fn for_texts<S: Symbol>(
    [alphabet, many]: [&[S]; 2],
    seed: u64,
    longest: usize,
    check: &dyn Fn(&[S]) -> Result<(), Violation>,
) -> Result<(), Failure> {
    let mut rng = Rng::with_seed(seed);
    // Over one symbol there are only runs, and the short texts have those.
    let lens = [longest / 64, longest / 8, longest].into_iter();
    for len in lens.filter(|&len| len >= VERSIONS && alphabet.len() > 1) {
        let mut random =
            |pool: &[S], len| Vec::from_iter((0..len).map(|_| pool[rng.usize(..pool.len())]));
        let (block, mut version) = (random(alphabet, len / 2), random(alphabet, len / VERSIONS));
        let (mut runs, mut varied) = (random(alphabet, len), random(many, len));
        for (part, share) in runs.chunks_mut(len / 3).zip([2, 1, 3]) {
            part[..share * len / (3 * RUN_DIVISOR)].fill(alphabet[0]);
        }
        varied.iter_mut().zip(many.iter().rev()).for_each(|(slot, &symbol)| *slot = symbol);
        let mut versions = Vec::new();
        for edit in random(alphabet, VERSIONS) {
            versions.extend(&version);
            // The second half stays, and so has an occurrence in every version.
            version[rng.usize(..=len / VERSIONS / 2)] = edit;
        }
        for (kind, text) in [
            ("two copies of a random block", block.repeat(2)),
            ("many versions of a random block", versions),
            ("a random text with three long runs", runs),
            ("a random text over every symbol", varied),
        ] {
            check(&text).map_err(|violation| {
                violation.on(format!("{kind}, {} symbols in all", text.len()))
            })?;
        }
    }
    Ok(())
}
