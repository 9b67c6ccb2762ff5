//! How far a search looked.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::findings::{Candidate, Place};
use super::space::Space;
use crate::claim::{CANCELLATION, Outcome};
use crate::part::Part;
use crate::show::count;
use crate::texts::Texts;

/// What a search tried.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Coverage {
    /// How many texts the exhaustive stage tried.
    pub enumerated: u64,
    /// How many family members, or texts of the caller's, were tried.
    pub families: u64,
    /// How many random and mutated texts were tried.
    pub random: u64,
    /// On how many of all these a value was undefined.
    pub undefined: u64,
    /// On how many a premise or a condition failed, so that nothing was tested.
    pub vacuous: u64,
    /// On how many a value was not found, or the sides were too close to compare.
    pub undecided: u64,
    /// How many more texts were not tried: empty members, those that the time did not reach, and
    /// generated texts with too many variants.
    pub skipped: u64,
    /// Whether a cancellation or the time cut a stage short, so that another run may differ.
    pub was_cut_short: bool,
    /// For each length from 1, the number of distinct symbols up to which every text was tried.
    alphabets: Vec<usize>,
    /// Among the texts of the exhaustive stage.
    shortest_undecided: Option<usize>,
    /// For each cause, how many texts it left undecided, and the length of the shortest.
    doubts: BTreeMap<String, (u64, usize)>,
    /// For each cause, how many texts it kept from being tried.
    skips: BTreeMap<String, u64>,
    /// What cut it short.
    stopper: Option<String>,
    longest: usize,
    /// A bit for each premise that held on some text.
    pub(super) premises: u64,
    pub(super) scope: Scope,
    pub(super) shard: Part,
}

impl Coverage {
    pub(super) fn new(texts: &Texts, space: &Space, shard: Part) -> Self {
        Self { scope: Scope::new(texts, space), shard, ..Self::default() }
    }

    /// The texts that the search was among, in words. All that it calls proven speaks of these.
    pub fn scope(&self) -> String {
        self.scope.given.clone().unwrap_or_else(|| self.scope.words(None, None))
    }

    /// The most distinct symbols that its words had, if an alphabet, a premise or a morphism bounds it.
    pub fn alphabet(&self) -> Option<usize> {
        self.scope.max_sigma
    }

    /// The length up to which every text in its [`scope`](Self::scope) with at most `sigma` distinct
    /// symbols was tried. Pass
    /// `usize::MAX` for any alphabet. A shard tried only its part of those.
    pub fn exhaustive_len(&self, sigma: usize) -> usize {
        let sigma = sigma.min(self.scope.max_sigma.unwrap_or(usize::MAX));
        (1..).zip(&self.alphabets).take_while(|&(len, &tried)| tried >= sigma.min(len)).count()
    }

    /// A sentence for each reason why texts had no verdict or were not tried, with the limit that
    /// was hit. It is empty if the search did all that it set out to do.
    pub fn omissions(&self) -> Vec<String> {
        let undefined = (self.undefined > 0).then(|| {
            let texts = count(self.undefined, "text");
            format!("Passed over {texts} with an undefined value, such as x/0 or log2(0).")
        });
        let doubts = self.doubts.iter().map(|(cause, &(texts, len))| {
            let shortest = if texts == 1 { "" } else { "the shortest " };
            format!(
                "Could not decide {}, {shortest}of length {len}: {cause}.",
                count(texts, "text")
            )
        });
        let skips = (self.skips.iter())
            .map(|(cause, &texts)| format!("Skipped {}: {cause}.", count(texts, "text")));
        let stop = self.stopper.iter().map(|it| format!("The search was stopped by {it}."));
        undefined.into_iter().chain(doubts).chain(skips).chain(stop).collect()
    }

    /// If the judging `is_cut` short, the text's stratum is not finished, so no proof rests on it.
    pub(super) fn note(
        &mut self,
        candidate: &Candidate,
        outcome: &Outcome,
        premises: u64,
        is_cut: bool,
    ) {
        let (len, is_enumerated) =
            (candidate.len, matches!(candidate.place, Place::Enumerated { .. }));
        match candidate.origin {
            _ if is_enumerated => self.enumerated += 1,
            Some(_) => self.families += 1,
            None => self.random += 1,
        }
        self.longest = self.longest.max(len);
        self.premises |= premises;
        match outcome {
            Outcome::Vacuous => self.vacuous += 1,
            Outcome::Undefined => self.undefined += 1,
            Outcome::Undecided(cause) => {
                self.note_doubt(cause.clone(), (1, len));
                if is_enumerated && !is_cut {
                    self.shortest_undecided =
                        self.shortest_undecided.into_iter().chain([len]).min();
                }
            }
            _ => {}
        }
    }

    fn note_doubt(&mut self, cause: String, (texts, len): (u64, usize)) {
        let known = self.doubts.entry(cause).or_insert((0, len));
        *known = (known.0.saturating_add(texts), known.1.min(len));
        self.undecided = self.undecided.saturating_add(texts);
    }

    pub(super) fn note_skipped(&mut self, cause: String, texts: u64) {
        if texts > 0 {
            let known = self.skips.entry(cause).or_default();
            *known = known.saturating_add(texts);
            self.skipped = self.skipped.saturating_add(texts);
        }
    }

    pub(super) fn note_stop(&mut self, stopper: String) {
        (self.was_cut_short, self.stopper) = (true, Some(stopper));
    }

    pub(super) fn was_cancelled(&self) -> bool {
        self.stopper.as_deref() == Some(CANCELLATION)
    }

    fn tried(&self) -> u64 {
        self.enumerated.saturating_add(self.families).saturating_add(self.random)
    }

    /// Whether some text put the claim to the test.
    pub(super) fn has_tested(&self) -> bool {
        self.tried() > self.undefined.saturating_add(self.vacuous).saturating_add(self.undecided)
    }

    /// What two shards tried together. A stratum is done only if both did their parts.
    pub(super) fn merged(mut self, other: Self) -> Self {
        other.doubts.into_iter().for_each(|(cause, texts)| self.note_doubt(cause, texts));
        other.skips.into_iter().for_each(|(cause, texts)| self.note_skipped(cause, texts));
        let shortest = [self.shortest_undecided, other.shortest_undecided];
        Self {
            enumerated: self.enumerated.saturating_add(other.enumerated),
            families: self.families.saturating_add(other.families),
            random: self.random.saturating_add(other.random),
            undefined: self.undefined.saturating_add(other.undefined),
            vacuous: self.vacuous.saturating_add(other.vacuous),
            stopper: self.stopper.or(other.stopper),
            was_cut_short: self.was_cut_short || other.was_cut_short,
            alphabets: self
                .alphabets
                .into_iter()
                .zip(other.alphabets)
                .map(|it| it.0.min(it.1))
                .collect(),
            shortest_undecided: shortest.into_iter().flatten().min(),
            longest: self.longest.max(other.longest),
            premises: self.premises | other.premises,
            shard: Part::default(),
            ..self
        }
    }

    pub(super) fn note_stratum(&mut self, len: usize, sigma: usize) {
        self.alphabets.resize(self.alphabets.len().max(len), 0);
        self.alphabets[len - 1] = sigma;
    }

    /// Whether this shard has tried its part of the words of this length. The caller's texts always
    /// count as finished.
    pub(super) fn has_finished(&self, len: usize) -> bool {
        let needed = len.min(self.scope.max_sigma.unwrap_or(len));
        self.scope.given.is_some()
            || self.alphabets.get(len - 1).is_some_and(|&tried| tried >= needed)
    }

    /// The greatest length of which the first stage tried some words.
    pub(super) fn enumerated_len(&self) -> usize {
        self.alphabets.len()
    }

    /// The number of distinct symbols up to which every text of this length was tried.
    pub(super) fn alphabet_at(&self, len: usize) -> usize {
        self.alphabets.get(len - 1).copied().filter(|_| self.shard.is_whole()).unwrap_or(0)
    }

    pub(super) fn is_decided(&self, len: usize) -> bool {
        self.shortest_undecided.is_none_or(|shortest| len < shortest)
    }

    /// Whether every text of this length was tried and decided.
    pub(super) fn settles(&self, len: usize) -> bool {
        self.shard.is_whole()
            && self.scope.given.is_none()
            && self.has_finished(len)
            && self.is_decided(len)
    }

    /// The length that was exhausted, up to `max_len`, for each alphabet that went further than the
    /// larger ones.
    pub(super) fn reaches(&self, max_len: usize) -> Vec<String> {
        let mut reaches = Vec::new();
        let mut reached = 0;
        let all = if self.shard.is_whole() { "all" } else { "this shard's part of all" };
        let smaller = (2..=self.alphabets.len()).rev().map(Some);
        for sigma in std::iter::once(None).chain(smaller) {
            let len = self.exhaustive_len(sigma.unwrap_or(usize::MAX)).min(max_len);
            if len > reached {
                reached = len;
                reaches.push(format!("{all} {}", self.scope.words(Some(len), sigma)));
            }
        }
        reaches
    }

    pub(super) fn write_caveats(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.vacuous > 0 {
            let what = if self.scope.conditions.is_empty() { "" } else { " or a condition" };
            write!(f, "\nA premise{what} failed on {}.", count(self.vacuous, "text"))?;
        }
        self.omissions().iter().try_for_each(|omission| write!(f, "\n{omission}"))?;
        if !self.shard.is_whole() {
            write!(f, "\nThis is shard {} of the search.", self.shard)?;
        }
        Ok(())
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(series) = &self.scope.given {
            let members = count(self.families, self.scope.noun());
            write!(f, "Tried {members} of {series}, up to length {}.", self.longest)?;
            return self.write_caveats(f);
        }
        write!(f, "Tried {}:", count(self.tried(), "text"))?;
        for reach in self.reaches(usize::MAX) {
            write!(f, "\n  {reach}")?;
        }
        write!(
            f,
            "\n  {} and {}, up to length {}",
            count(self.families, "family member"),
            count(self.random, "random or mutated text"),
            self.longest
        )?;
        if let Some(symmetries) = &self.scope.symmetries {
            write!(f, "\nOf the texts that differ only by {symmetries}, one was enumerated.")?;
        }
        self.write_caveats(f)
    }
}

/// Which texts a search speaks of, as its report says it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Scope {
    /// The caller's own texts, if those took the place of the stages.
    pub given: Option<String>,
    pub is_family: bool,
    pub max_sigma: Option<usize>,
    /// The class of words and a space, or nothing.
    class: String,
    /// ` where …`, or nothing.
    pub conditions: String,
    /// The symmetries by which words were spared.
    pub symmetries: Option<String>,
}

impl Scope {
    fn new(texts: &Texts, space: &Space) -> Self {
        let conditions = texts.where_clause();
        if texts.words().is_none() {
            let (given, is_family) = (Some(texts.to_string()), texts.is_family());
            return Self { given, is_family, conditions, ..Self::default() };
        }
        Self {
            max_sigma: space.max_sigma,
            class: space.class.iter().map(|class| format!("{} ", class.label)).collect(),
            conditions,
            symmetries: space.symmetries().map(str::to_owned),
            ..Self::default()
        }
    }

    pub fn is_everything(&self) -> bool {
        self.max_sigma.is_none() && self.class.is_empty() && self.conditions.is_empty()
    }

    /// What one of the caller's texts is called.
    pub fn noun(&self) -> &'static str {
        if self.is_family { "member" } else { "text" }
    }

    /// The words of up to that length and number of distinct symbols, where `None` is no bound.
    pub fn words(&self, len: Option<usize>, sigma: Option<usize>) -> String {
        let Self { class, conditions, .. } = self;
        let length = len.map(|len| format!(" up to length {len}")).unwrap_or_default();
        match sigma.or(self.max_sigma) {
            Some(sigma) => {
                format!("{class}texts{length} over {}{conditions}", count(sigma as u64, "letter"))
            }
            None => format!("{class}texts{length}{conditions}, over any alphabet"),
        }
    }
}
