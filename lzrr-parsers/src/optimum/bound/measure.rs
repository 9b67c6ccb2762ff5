//! The bound from cuts as a measure.

use std::time::Duration;

use lzrr_core::{
    BidirectionalParser, Control, Error, Listing, Measure, Result, SuffixIndex, Value,
};

use super::prover;
use crate::parsers::lz77::Lz77;
use crate::solvers::covering::Programme;

/// The lower bound on b* that a [`Certificate`](super::Certificate) proves after a fixed amount of
/// work. It depends only on the text and that amount, and ignores the [`Control`]'s deadline. A
/// cancellation is an error, and never gives a weaker bound.
///
/// ```
/// # use lzrr_core::{Control, Measure, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// let value = lzrr_parsers::bound::CutBound::new().measure(&index, &Control::new())?;
/// assert_eq!(value.amount.count(), Some(8));
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct CutBound {
    rounds: usize,
}

impl CutBound {
    /// With at most 20 rounds.
    pub fn new() -> Self {
        Self { rounds: 20 }
    }

    /// Stops after this many rounds, each a few passes over the text, if it has not converged.
    #[must_use]
    pub fn rounds(self, rounds: usize) -> Self {
        Self { rounds }
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new(
            "cut_bound",
            "a lower bound on b* from a linear programme over cuts",
            Self::new,
        )
        .option("rounds", "the most rounds of the solver [default: 20]", Self::rounds)
    }
}

impl Default for CutBound {
    fn default() -> Self {
        Self::new()
    }
}

impl Measure for CutBound {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        self.check_len(index.len())?;
        let control = &control.clone().with_time_limit(Duration::MAX);
        let cuts = prover::cuts(&Lz77.parse_with(index, control)?)?;
        control.stage("weighing substrings")?;
        let mut programme = prover::programme(index, &cuts, control)?.ok_or(Error::Cancelled)?;
        while programme.rounds < self.rounds {
            match (prover::is_spent(&programme, 0.0), programme.rows.scope.is_whole()) {
                (true, true) => break,
                (true, false) => programme.widen(&cuts),
                (false, _) => programme.round(control)?,
            }
            control.progress(programme.rounds, self.rounds)?;
        }
        Ok(prover::certified(&programme).into())
    }

    fn check_len(&self, len: usize) -> Result<()> {
        if len > Programme::MAX_LEN {
            let hint = "use `lower_bound`, or measure a part of the text";
            return Err(Error::text_too_long(len, Programme::MAX_LEN, "the bound from cuts", hint));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use lzrr_core::Event;
    use lzrr_index::NaiveIndex;

    use super::*;

    #[test]
    fn the_value_is_whole_or_there_is_none() {
        let mut rng = fastrand::Rng::with_seed(9);
        let text: Vec<u8> = (0..2000).map(|_| rng.u8(..2)).collect();
        let index = NaiveIndex::<u8, u16>::new(text).unwrap();
        let value = |control: &Control| CutBound::new().measure(&index, control);
        let late = Control::new().with_time_limit(Duration::ZERO);
        assert_eq!(value(&late).unwrap(), value(&Control::new()).unwrap());
        assert!(matches!(value(&late.strict()), Err(Error::Cancelled)));

        let control = Control::new();
        let after_two_rounds = control.clone().with_observer(move |event| {
            if matches!(event, Event::Progress { done: 2, total: 20, .. }) {
                control.cancel();
            }
        });
        assert!(matches!(value(&after_two_rounds), Err(Error::Cancelled)));
    }
}
