//! Mutated copies of a random genome.

use std::io::{self, Write};

/// Texts are made and written in pieces of about this many bytes.
pub(super) const BLOCK: usize = 1 << 16;
const BASES: [u8; 4] = *b"ACGT";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Genomes {
    pub len: u64,
    pub rate: f64,
    pub seed: u64,
}

impl Default for Genomes {
    fn default() -> Self {
        Self { len: 30_000, rate: 0.001, seed: 0 }
    }
}

impl Genomes {
    pub fn text_len(&self, copies: u64) -> Option<u128> {
        (u128::from(self.len) + 1).checked_mul(copies.into())
    }

    /// The genome is drawn again for each copy, so memory does not grow with its length.
    pub fn write(&self, copies: u64, output: &mut impl Write) -> io::Result<()> {
        let quads: [[u8; 4]; 256] =
            std::array::from_fn(|bits| [0, 2, 4, 6].map(|shift| BASES[(bits >> shift) & 3]));
        let mut seeds = SplitMix(self.seed);
        let (genome_seed, mut mutations) = (seeds.next(), SplitMix(seeds.next()));
        let mut block = vec![0; BLOCK];
        for _ in 0..copies {
            let mut genome = SplitMix(genome_seed);
            let mut mutated = self.gap(&mut mutations);
            for start in (0..self.len).step_by(BLOCK) {
                let len = (self.len - start).min(BLOCK as u64) as usize;
                for bases in block[..len.next_multiple_of(32)].as_chunks_mut::<32>().0 {
                    let drawn = genome.next().to_le_bytes().map(|bits| quads[usize::from(bits)]);
                    bases.copy_from_slice(drawn.as_flattened());
                }
                while mutated < start + len as u64 {
                    let base = &mut block[(mutated - start) as usize];
                    let other = BASES[(mutations.next() % 3) as usize];
                    *base = if other == *base { BASES[3] } else { other };
                    mutated = (mutated + 1).saturating_add(self.gap(&mut mutations));
                }
                output.write_all(&block[..len])?;
            }
            output.write_all(b"\n")?;
        }
        Ok(())
    }

    /// How many bases pass before the next mutation: a geometric variate.
    fn gap(&self, random: &mut SplitMix) -> u64 {
        if self.rate == 0.0 {
            return u64::MAX;
        }
        let uniform = ((random.next() >> 11) + 1) as f64 / (1u64 << 53) as f64;
        (uniform.ln() / (-self.rate).ln_1p()) as u64
    }
}

/// SplitMix64, written out so that no dependency's update can change a published text.
struct SplitMix(u64);

impl SplitMix {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}
