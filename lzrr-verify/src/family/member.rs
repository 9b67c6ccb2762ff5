//! One text of a named family.

use std::io::{self, BufWriter, Write};

use lzrr_core::support;

use super::de_bruijn;
use super::error::{FamilyError, MAX_LEN};
use super::genomes::{BLOCK, Genomes};
use super::morphic::Morphic;
use super::named::Family;

impl Family {
    /// The member of this order. Nothing is made or checked until it is asked for.
    pub fn member(self, order: u64) -> Member {
        Member { family: self, order, genomes: Genomes::default() }
    }
}

/// One text of a [`Family`]. Only [`Family::MutatedCopies`] has options; the rest ignore them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Member {
    pub(super) family: Family,
    order: u64,
    genomes: Genomes,
}

enum Recipe {
    Morphic(Morphic),
    DeBruijn,
    Genomes,
}

impl Member {
    /// Longer texts are refused: 128 GiB.
    pub const MAX_LEN: u64 = MAX_LEN;

    /// The length of the genome; 30,000 by default.
    #[must_use]
    pub fn genome_len(mut self, len: u64) -> Self {
        self.genomes.len = len;
        self
    }

    /// The chance that a base of a copy differs from the genome's; 0.001 by default.
    #[must_use]
    pub fn mutation_rate(mut self, rate: f64) -> Self {
        self.genomes.rate = rate;
        self
    }

    /// Picks the genome and the mutations; 0 by default. More copies only add lines.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.genomes.seed = seed;
        self
    }

    /// The exact length in bytes, found without making the text.
    ///
    /// # Errors
    ///
    /// If the family has no such member, or it is longer than [`MAX_LEN`](Self::MAX_LEN).
    pub fn text_len(&self) -> Result<u64, FamilyError> {
        let Self { family, order, genomes } = *self;
        let steps = order.checked_sub(family.first_order());
        let steps = steps.ok_or(FamilyError::OrderTooSmall { family, order })?;
        let len = match self.recipe() {
            Recipe::Morphic(morphic) => morphic.len(steps),
            Recipe::DeBruijn => de_bruijn::len(order),
            Recipe::Genomes if (0.0..=1.0).contains(&genomes.rate) => genomes.text_len(order),
            Recipe::Genomes => return Err(FamilyError::BadRate { rate: genomes.rate }),
        };
        within_limit(len).ok_or(FamilyError::TooLong { family, order, len })
    }

    /// Streams the text to `output`, in a few megabytes of memory, and flushes it.
    ///
    /// # Errors
    ///
    /// As [`text_len`](Self::text_len), before anything is written; or [`FamilyError::Io`].
    pub fn write_to(&self, mut output: impl Write) -> Result<(), FamilyError> {
        self.text_len()?;
        buffered(&mut output, |output| self.stream(output))
    }

    /// The whole text in memory.
    ///
    /// # Errors
    ///
    /// As [`text_len`](Self::text_len), or [`FamilyError::OutOfMemory`].
    pub fn to_vec(&self) -> Result<Vec<u8>, FamilyError> {
        collected(self.text_len()?, |text| self.write_to(text))
    }

    pub(super) fn of_order(self, order: u64) -> Self {
        Self { order, ..self }
    }

    fn stream(&self, output: &mut Buffered<'_>) -> io::Result<()> {
        match self.recipe() {
            Recipe::Morphic(morphic) => {
                morphic.write(self.order - self.family.first_order(), output)
            }
            Recipe::DeBruijn => de_bruijn::write(self.order as usize, output),
            Recipe::Genomes => self.genomes.write(self.order, output),
        }
    }

    fn recipe(&self) -> Recipe {
        let morphic = |rules| Morphic::parse(rules).expect("the rules below are well formed");
        Recipe::Morphic(match self.family {
            Family::Fibonacci => morphic("a:ab,b:a"),
            Family::ThueMorse => morphic("a:ab,b:ba"),
            Family::PeriodDoubling => morphic("a:ab,b:aa"),
            Family::Tribonacci => morphic("a:ab,b:ac,c:a"),
            Family::Paperfolding => morphic("a:ab,b:cb,c:ad,d:cd").spelled(b"aabb"),
            // The usual definition maps 0 to 010010 and 1 to 101101, then merges equal symbols that
            // meet at a seam and cancels unequal ones. Silent letters make that a morphism: 2 and 3
            // stand between two 0s and two 1s, and 4 and 5 at the ends.
            Family::RunRich => morphic("0:10201,1:01310,2:0,3:1,4:40,5:05")
                .starting_from(&[4, 0, 5])
                .spelled(b"01"),
            Family::DeBruijn => return Recipe::DeBruijn,
            Family::MutatedCopies => return Recipe::Genomes,
        })
    }
}

pub(super) fn within_limit(len: Option<u128>) -> Option<u64> {
    u64::try_from(len?).ok().filter(|&len| len <= MAX_LEN)
}

type Buffered<'a> = BufWriter<&'a mut dyn Write>;

/// Lets `write` write to `output` in large pieces, and flushes it.
pub(super) fn buffered(
    output: &mut dyn Write,
    write: impl FnOnce(&mut Buffered<'_>) -> io::Result<()>,
) -> Result<(), FamilyError> {
    let mut output = BufWriter::with_capacity(BLOCK, output);
    write(&mut output).and_then(|()| output.flush()).map_err(FamilyError::Io)
}

/// The `len` bytes that `write` writes, if they fit in memory.
pub(super) fn collected(
    len: u64,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), FamilyError>,
) -> Result<Vec<u8>, FamilyError> {
    let text = support::with_capacity(len.try_into().unwrap_or(usize::MAX), "the generated text");
    let mut text = text.map_err(FamilyError::OutOfMemory)?;
    write(&mut text)?;
    Ok(text)
}
