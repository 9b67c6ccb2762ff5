//! The paper's LP and LF (algorithms 1 and 2) with no shortcut, through the traits' required methods
//! alone. They ask for exactly the finds and unions that its Theorem 1 counts.

use lzrr_core::sets::SetsKind;
use lzrr_core::{Control, DisjointSets, Match, Phrase, Result, SuffixIndex};
use rustc_hash::FxHashMap;

use super::PartialParse;
use super::barriers::Barriers;
use super::sets::HeldSets;

impl<'a, I: SuffixIndex, D: DisjointSets> PartialParse<'a, I, D> {
    /// On the built-in `kind`, which is the paper's unless it says otherwise, or else on `D`.
    pub(crate) fn plain(index: &'a I, kind: Option<SetsKind>) -> Result<Self> {
        let len = index.text().len();
        let sets = match kind {
            Some(SetsKind::Auto) => HeldSets::built_in::<I::Position>(SetsKind::ByRank, len)?,
            Some(kind) => HeldSets::built_in::<I::Position>(kind, len)?,
            None => {
                let mut sets = D::with_capacity(len)?;
                (0..len).try_for_each(|_| sets.make_set().map(drop))?;
                HeldSets::Given(sets)
            }
        };
        let blank = Self::with_parts(index, sets, Barriers::new(index.text(), None));
        Ok(Self { is_plain: true, ..blank })
    }

    /// As [`longest_phrase_within`](Self::longest_phrase_within). One phrase can take quadratic time,
    /// so it heeds `control`.
    pub(crate) fn plain_longest_phrase(
        &mut self,
        effort: usize,
        control: &Control,
    ) -> Result<(Phrase<I::Symbol>, bool)> {
        let start = self.position;
        let (mut best, mut is_exact) = (Match { source: start, len: 0 }, true);
        for (tried, found) in self.index.candidates(start).enumerate() {
            control.check()?;
            if found.len <= best.len {
                break;
            }
            if tried == effort && found.source < start {
                is_exact = false;
                break;
            }
            let len = self.plain_valid_len(found);
            if len > best.len {
                best = Match { len, ..found };
            }
        }
        Ok((self.approve(best), is_exact))
    }

    /// LF. The unions of a phrase on trial go to a second union-find, over the sets of the first.
    fn plain_valid_len(&mut self, Match { source, len }: Match) -> usize {
        let (start, sets) = (self.position, self.sets.get());
        let mut parents = FxHashMap::default();
        let joins = |offset: &usize| {
            let [copy, origin] =
                [start, source].map(|at| root(&mut parents, sets.find(at + offset)));
            copy != origin && parents.insert(copy, origin).is_none()
        };
        (0..len).take_while(joins).count()
    }
}

/// Find, with path halving. An element with no parent is a root.
fn root(parents: &mut FxHashMap<usize, usize>, mut element: usize) -> usize {
    while let Some(&parent) = parents.get(&element) {
        let grandparent = parents.get(&parent).copied().unwrap_or(parent);
        parents.insert(element, grandparent);
        element = grandparent;
    }
    element
}
