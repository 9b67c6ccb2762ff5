//! Taking phrases back, and copying a partial parse.

use lzrr_core::{DisjointSets, Phrase, Result, SuffixIndex, support};

use super::PartialParse;
use crate::Checkpoint;

impl<I: SuffixIndex, D: DisjointSets> PartialParse<'_, I, D> {
    /// The present moment, to [roll back](Self::roll_back) to. It takes O(1), on any union-find.
    ///
    /// ```
    /// # use lzrr_core::SuffixIndex;
    /// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
    /// let mut partial = lzrr_parsers::PartialParse::new(&index)?;
    /// let start = partial.checkpoint();
    /// partial.push(lzrr_core::Phrase::Copy { source: 7, len: 4 })?;
    /// assert_eq!(partial.source(0), 7);
    /// partial.roll_back(&start)?;
    /// assert_eq!((partial.position(), partial.source(0)), (0, 0));
    /// # Ok::<(), lzrr_core::Error>(())
    /// ```
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.checkpoints.take(self.phrases.len())
    }

    /// Takes back every phrase since `checkpoint`, in O(1) each. Later checkpoints become stale.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`](lzrr_core::Error::WrongCall) if `checkpoint` is stale, or is that of
    /// another parse. Nothing changes then.
    pub fn roll_back(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        let kept = self.checkpoints.return_to(checkpoint)?;
        for phrase in self.phrases.drain(kept..) {
            self.position -= phrase.len();
            if let Phrase::Literal(symbol) = phrase {
                self.barriers.restore(symbol);
            }
        }
        self.sets.tentative.truncate(self.position);
        self.turns.iter_mut().for_each(|turns| turns.truncate(kept));
        self.approved = None;
        Ok(())
    }

    /// An independent copy, with no checkpoints. It builds a union-find anew, and so costs as much
    /// as pushing the phrases did.
    ///
    /// # Errors
    ///
    /// Lack of memory, where `clone` would panic.
    pub fn try_clone(&self) -> Result<Self> {
        let mut sets = self.sets.base.afresh::<I::Position>(self.index.len())?;
        let mut phrases = support::with_capacity(self.phrases.len(), "the phrases")?;
        let mut position = 0;
        for &phrase in &self.phrases {
            if let Phrase::Copy { source, len } = phrase {
                sets.get().union_run(position, source, len);
            }
            phrases.push(phrase);
            position += phrase.len();
        }
        let blank = Self::with_parts(self.index, sets, self.barriers.clone());
        Ok(Self { phrases, position, ..blank })
    }

    /// Moves the phrases that no checkpoint can take back into the union-find, and says whether any
    /// checkpoint is still held.
    #[inline]
    pub(super) fn commit(&mut self) -> bool {
        let oldest = self.checkpoints.oldest();
        if self.sets.tentative.is_empty() && oldest.is_none() {
            return false;
        }
        let permanent = oldest.unwrap_or(self.phrases.len());
        let (count, end) = self.committed;
        let end = end + self.phrases[count..permanent].iter().map(Phrase::len).sum::<usize>();
        self.committed = (permanent, end);
        self.sets.tentative.commit(end, self.sets.base.get());
        oldest.is_some()
    }
}

impl<I: SuffixIndex, D: DisjointSets> Clone for PartialParse<'_, I, D> {
    fn clone(&self) -> Self {
        self.try_clone().unwrap_or_else(|error| panic!("{error}"))
    }
}
