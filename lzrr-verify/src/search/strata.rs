//! The order in which the first stage takes words, and how many of them the budget covers.
//!
//! A stratum is the words of one length with one number of distinct symbols. Going strictly by length
//! would spend any budget on the millions of words of nine symbols before it reached the thousands of
//! binary ones of twelve. So the strata go by cost, and each comes after all that are no longer and
//! have no more symbols.

use lzrr_core::Result;

use super::engine::Engine;
use super::plan::WORK;
use crate::texts::LETTERS;

#[derive(Clone, Copy)]
pub(super) struct Stratum {
    pub len: usize,
    pub sigma: usize,
    /// How many words it has, up to renamings that keep the order. A class has fewer.
    size: u64,
}

/// What trying some words takes.
#[derive(Clone, Copy, Default)]
struct Charge {
    /// What the budget counts: texts if it is the caller's, and otherwise `work`.
    units: u64,
    work: u64,
}

/// The strata that the budget covers, each with its charge, and the others.
struct Division(Vec<(Stratum, Charge)>, Vec<Stratum>);

impl Engine<'_> {
    /// The strata that the budget covers, in order. Those of a class take time to count, so they all
    /// come, with the budget from which to [`pay`](Self::pay) for each when it is reached.
    pub fn covered(&mut self) -> Result<(Vec<Stratum>, Option<u64>)> {
        if self.space.class.is_some() {
            return Ok((self.strata(), self.allowance()));
        }
        Ok((self.division()?.0.into_iter().map(|(stratum, _)| stratum).collect(), None))
    }

    /// What is left of `budget` after `stratum`; `None` if it is too little, or the stage must stop.
    pub fn pay(&mut self, stratum: Stratum, budget: u64) -> Result<Option<u64>> {
        let units = self.charge(stratum, budget)?.units;
        Ok(budget.checked_sub(units).filter(|_| units < u64::MAX))
    }

    /// A counterexample in `found` saves the budget of the later strata that are as long. These are the
    /// shorter ones that this pays for, up to the default budget.
    pub fn affordable_below(&mut self, found: (usize, usize)) -> Result<Vec<Stratum>> {
        let is_open = !(1..found.0).all(|len| self.findings.coverage.has_finished(len));
        let Some(allowance) = self.allowance().filter(|_| is_open) else { return Ok(Vec::new()) };
        let Division(covered, beyond) = self.division()?;
        let later = covered.iter().skip_while(|(it, _)| (it.len, it.sigma) != found).skip(1);
        let saved: u64 = later.filter(|(it, _)| it.len >= found.0).map(|it| it.1.units).sum();
        let spent: u64 = covered.iter().map(|(_, charge)| charge.units).sum();
        let shorter = beyond.into_iter().filter(|stratum| stratum.len < found.0);
        let left = Charge { units: allowance - spent + saved, work: WORK };
        Ok(self.take_within(shorter, left)?.into_iter().map(|(stratum, _)| stratum).collect())
    }

    /// About how many words of `stratum` are tried, at most.
    pub fn words_to_try(&self, stratum: Stratum) -> u64 {
        stratum.size.div_ceil(self.space.saving(stratum.sigma))
    }

    fn allowance(&self) -> Option<u64> {
        // Whoever names both the words and a short length wants them all tried.
        let is_named =
            self.space.is_restricted() && self.options.longest().is_some_and(|len| len <= 64);
        let default = if is_named { 4 * WORK } else { WORK };
        self.options.budget.or((!self.plan.is_open_ended).then_some(default))
    }

    fn division(&mut self) -> Result<Division> {
        let mut all = self.strata();
        let covered = match self.allowance() {
            Some(units) => {
                self.take_within(all.iter().copied(), Charge { units, work: u64::MAX })?
            }
            None => all.iter().map(|&stratum| (stratum, Charge::default())).collect(),
        };
        let beyond = all.split_off(covered.len());
        Ok(Division(covered, beyond))
    }

    /// The first of `strata`, as far as `left` pays for them.
    fn take_within(
        &mut self,
        strata: impl Iterator<Item = Stratum>,
        mut left: Charge,
    ) -> Result<Vec<(Stratum, Charge)>> {
        let mut taken = Vec::new();
        for stratum in strata {
            let charge = self.charge(stratum, left.units)?;
            let rest = left.units.checked_sub(charge.units).zip(left.work.checked_sub(charge.work));
            let Some((units, work)) = rest.filter(|_| charge.units < u64::MAX) else { break };
            left = Charge { units, work };
            taken.push((stratum, charge));
        }
        Ok(taken)
    }

    /// It need not be right if it is over `most`.
    fn charge(&mut self, stratum: Stratum, most: u64) -> Result<Charge> {
        let cost = self.question.cost(stratum.len, stratum.sigma);
        let each = if self.options.budget.is_some() { 1 } else { cost };
        let (covered, tried) = match self.space.class {
            Some(_) if stratum.size > 0 => {
                self.count_class(stratum, most / each).map(|it| (it, it))?
            }
            _ => (stratum.size, self.words_to_try(stratum)),
        };
        let work = tried.saturating_mul(cost);
        Ok(Charge { units: if self.options.budget.is_some() { covered } else { work }, work })
    }

    /// The words of a class have no formula, so they are counted by a walk, up to just past `most`. A
    /// class of few words still pays for the steps that find them.
    fn count_class(&mut self, stratum: Stratum, most: u64) -> Result<u64> {
        const STEPS_A_WORD: u64 = 32;
        let (mut walk, mut words) = (self.space.walk(stratum.len, stratum.sigma), 0);
        let is_over = |steps: u64| steps / STEPS_A_WORD > most || self.stage.should_stop();
        while let Some(word) = walk.next(&is_over)?.filter(|_| words <= most) {
            words += u64::from(self.space.is_least(word));
        }
        if !walk.is_done && self.clock.is_over() {
            self.note_stop();
        }
        Ok(if walk.is_done { words.max(walk.steps / STEPS_A_WORD) } else { u64::MAX })
    }

    /// All strata, cheapest first.
    fn strata(&self) -> Vec<Stratum> {
        let mut strata = Vec::new();
        // How many words of the current length use each of that many letters: σ! times a Stirling number.
        let mut surjections = [0.0f64; LETTERS + 1];
        surjections[0] = 1.0;
        for len in 1..=self.plan.exhaustive_len {
            for sigma in (1..=LETTERS).rev() {
                surjections[sigma] = sigma as f64 * (surjections[sigma] + surjections[sigma - 1]);
            }
            surjections[0] = 0.0;
            for sigma in 1..=len.min(self.space.max_sigma.unwrap_or(LETTERS)) {
                // Unary words go with the binary ones, or they would all come first.
                let most = sigma.max(2);
                let cost =
                    surjections[..=most].iter().sum::<f64>() * self.question.cost(len, most) as f64;
                let size = (surjections[sigma] as u64).saturating_mul(self.space.spellings(sigma));
                let size = if self.space.rules_out(sigma) { 0 } else { size };
                strata.push((cost, Stratum { len, sigma, size }));
            }
        }
        strata.sort_by(|one, other| one.0.total_cmp(&other.0));
        strata.into_iter().map(|(_, stratum)| stratum).collect()
    }
}
