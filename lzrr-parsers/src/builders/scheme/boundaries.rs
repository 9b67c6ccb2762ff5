//! The positions at which a text is cut, as a 64-ary bit trie: predecessor and successor in O(log₆₄ n) time.

use lzrr_core::{Result, support};

/// Each level marks the words of the one below that are not zero.
/// Position 0 and the text's length must always be members.
pub(crate) struct Boundaries {
    levels: Vec<Vec<u64>>,
}

impl Boundaries {
    pub fn new(text_len: usize) -> Result<Self> {
        let mut levels = Vec::new();
        let mut bits = text_len + 1;
        while bits > 1 || levels.is_empty() {
            bits = bits.div_ceil(64);
            levels.push(support::zeroed(bits, "the phrase boundaries")?);
        }
        let mut boundaries = Self { levels };
        boundaries.set(0, true);
        boundaries.set(text_len, true);
        Ok(boundaries)
    }

    #[inline]
    pub fn contains(&self, position: usize) -> bool {
        self.levels[0][position / 64] >> (position % 64) & 1 == 1
    }

    pub fn set(&mut self, mut position: usize, mut member: bool) {
        for level in &mut self.levels {
            let word = &mut level[position / 64];
            *word = *word & !(1 << (position % 64)) | u64::from(member) << (position % 64);
            (position, member) = (position / 64, *word != 0);
        }
    }

    /// The start of the phrase that holds `position`.
    #[inline]
    pub fn start(&self, mut position: usize) -> usize {
        let mut height = 0;
        loop {
            let lower = self.levels[height][position / 64] << (63 - position % 64);
            if lower != 0 {
                position -= lower.leading_zeros() as usize;
                break;
            }
            (position, height) = (position / 64 - 1, height + 1);
        }
        let levels = self.levels[..height].iter().rev();
        levels.fold(position, |word, level| word * 64 + level[word].ilog2() as usize)
    }

    /// The end of the phrase that holds `position`.
    #[inline]
    pub fn end(&self, position: usize) -> usize {
        let (mut position, mut height) = (position + 1, 0);
        loop {
            let higher = self.levels[height][position / 64] >> (position % 64);
            if higher != 0 {
                position += higher.trailing_zeros() as usize;
                break;
            }
            (position, height) = (position / 64 + 1, height + 1);
        }
        let levels = self.levels[..height].iter().rev();
        levels.fold(position, |word, level| word * 64 + level[word].trailing_zeros() as usize)
    }
}
