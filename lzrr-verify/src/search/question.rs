//! What a search asks of each text.

use std::sync::Arc;

use lzrr_catalogue::AnyText;
use lzrr_core::{Error, Result};

use super::candidate::bytes;
use crate::claim::{Clock, Formula, Judgement, Reach};
use crate::show;

pub(super) trait Question: Sync {
    /// `order` is given if the text is a member of the search's family.
    fn ask(&self, text: &AnyText, order: Option<u64>, clock: &Clock) -> Result<Judgement>;

    /// The time that a short text takes, where indexing it takes 1.
    fn cost(&self, len: usize, sigma: usize) -> u64;

    /// How many other texts it reads for such a text.
    fn variants(&self, len: usize, sigma: usize) -> u64;

    fn reach(&self) -> Reach;

    /// Whether it runs code that may ignore its control, or give two answers for one text.
    fn has_outside_code(&self) -> bool;

    /// A copy that a thread may keep after the search has ended, if one can be had.
    fn shared(&self) -> Option<Arc<dyn Question + Send>>;
}

impl Question for Arc<Formula> {
    fn ask(&self, text: &AnyText, order: Option<u64>, clock: &Clock) -> Result<Judgement> {
        match self.judge(text, order, clock) {
            Err(Error::TextTooLong { limit, what, .. }) => {
                let limit = show::count(limit as u64, "symbol");
                Ok(Judgement::undecided(format!("the limit for {what} is {limit}")))
            }
            judged => judged,
        }
    }

    fn cost(&self, len: usize, sigma: usize) -> u64 {
        Formula::cost(self, len, sigma).max(3)
    }

    fn variants(&self, len: usize, sigma: usize) -> u64 {
        Formula::variants(self, len, sigma)
    }

    fn reach(&self) -> Reach {
        Formula::reach(self)
    }

    fn has_outside_code(&self) -> bool {
        Formula::has_outside_code(self)
    }

    fn shared(&self) -> Option<Arc<dyn Question + Send>> {
        Some(Arc::new(Arc::clone(self)))
    }
}

/// A caller's closure, of which nothing is known.
pub(super) struct Closure<'a>(pub &'a (dyn Fn(&[u8]) -> Judgement + Sync));

impl Question for Closure<'_> {
    fn ask(&self, text: &AnyText, _: Option<u64>, _: &Clock) -> Result<Judgement> {
        Ok(self.0(bytes(text)))
    }

    fn cost(&self, _: usize, _: usize) -> u64 {
        12
    }

    fn variants(&self, _: usize, _: usize) -> u64 {
        0
    }

    fn reach(&self) -> Reach {
        Reach::OUTSIDE_CODE
    }

    fn has_outside_code(&self) -> bool {
        true
    }

    fn shared(&self) -> Option<Arc<dyn Question + Send>> {
        None
    }
}
