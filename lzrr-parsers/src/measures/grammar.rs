//! g, the size of a smallest grammar.
//!
//! Walk a grammar's tree from the left, and open each rule only the first time. What is left is a
//! binary tree whose leaves are single symbols or repeat an earlier node, and whose m leaves have
//! m − 1 rules above them. Any such leaves make a tree if no two of the repeated stretches cross.
//! So g is σ − 1 plus the fewest leaves: `a b r a c a d abra` has 8, and g = 5 − 1 + 8.
//!
//! Branch and bound finds the leaves of a tiny text, and core-guided MaxSAT those of a longer one.
//! The time is exponential at worst.

mod branching;
#[cfg(feature = "sat")]
mod formula;
mod repeats;

use lzrr_core::listing::Symmetry;
use lzrr_core::{Control, Error, Event, Listing, Measure, Pace, Result, SuffixIndex, Value};

use super::basic::sigma;
use branching::Leaves;
use repeats::Repeats;

/// g, the fewest rules in a grammar for the text alone, with one rule for each distinct symbol and
/// all others of two nonterminals: a smallest straight-line program.
///
/// The problem is NP-hard. At the [`Control`]'s deadline, or on cancellation, the value is two
/// bounds. Without the `sat` feature it seldom finishes past a hundred symbols.
///
/// ```
/// # use lzrr_core::{Control, Measure, SuffixIndex};
/// use lzrr_parsers::measures::SmallestGrammar;
///
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// let g = SmallestGrammar::new().measure(&index, &Control::new())?;
/// assert_eq!(g.amount.count(), Some(12));
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[doc(alias = "g")]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SmallestGrammar;

impl SmallestGrammar {
    /// The length of the longest text that it takes.
    pub const MAX_LEN: usize = 512;

    /// With no options.
    pub fn new() -> Self {
        Self
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("g", "rules in a smallest grammar", Self::new)
            .pace(Pace::Exact)
            .symmetric(&[Symmetry::Renaming, Symmetry::Reversal])
    }
}

impl Measure for SmallestGrammar {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        self.check_len(index.len())?;
        if index.is_empty() {
            return Ok(Value::between(0, 0));
        }
        control.report(Event::Stage("searching for a smallest grammar"));
        let Leaves { lower, upper } = fewest_leaves(&Repeats::new(index.text()), control)?;
        let sigma = sigma(index);
        Ok(Value::between(sigma - 1 + lower, sigma - 1 + upper))
    }

    fn check_len(&self, len: usize) -> Result<()> {
        if len > Self::MAX_LEN {
            let hint = "use z_no, which is a lower bound on it";
            return Err(Error::text_too_long(len, Self::MAX_LEN, "the smallest grammar", hint));
        }
        Ok(())
    }
}

#[cfg(feature = "sat")]
fn fewest_leaves(repeats: &Repeats, control: &Control) -> Result<Leaves> {
    /// Enough for nearly every text of 30 symbols, and for a fair upper bound on the others.
    const STEPS: u64 = 20_000;
    let leaves = branching::fewest_leaves(repeats, STEPS, control);
    if leaves.lower == leaves.upper {
        return Ok(leaves);
    }
    formula::close_gap(repeats, leaves, control)
}

#[cfg(not(feature = "sat"))]
fn fewest_leaves(repeats: &Repeats, control: &Control) -> Result<Leaves> {
    Ok(branching::fewest_leaves(repeats, u64::MAX, control))
}

#[cfg(all(test, feature = "sat"))]
mod tests {
    use super::*;

    /// Branch and bound settles the texts that an oracle can check, so the formula is held to it here.
    #[test]
    fn the_formula_agrees_with_branch_and_bound() {
        let (mut rng, control) = (fastrand::Rng::with_seed(4), Control::new());
        for _ in 0..300 {
            let sigma = rng.u8(1..4);
            let text: Vec<u8> = (0..rng.usize(2..36)).map(|_| rng.u8(..sigma)).collect();
            let repeats = Repeats::new(&text);
            let unaided = Leaves { lower: 1, upper: text.len() };
            assert_eq!(
                formula::close_gap(&repeats, unaided, &control).unwrap(),
                branching::fewest_leaves(&repeats, u64::MAX, &control),
                "{text:?}"
            );
        }
    }
}
