//! The commonest sizes on a short word, by bit-parallel matching and with no index.
//!
//! Indexing twenty letters costs several times more than parsing them. Here a set of positions is one
//! machine word, so the suffixes that share one more letter with a given one are found by a shift and
//! an AND, as in the Shift-And algorithm. Only a search uses these sizes, and it reads a counterexample
//! again from the real parsers.

/// One more bit stands for the end of the word.
const LONGEST: usize = 63;

pub(super) type Shortcut = fn(&Word) -> usize;

/// The shortcut for the built-in parser or measure with this label, if it has one.
pub(super) fn shortcut(label: &str) -> Option<Shortcut> {
    Some(match label {
        "lzrr" => Word::lzrr,
        "z" | "lz77" => Word::lz77,
        "v" | "lex" => Word::lex,
        "r" => Word::bwt_runs,
        _ => return None,
    })
}

pub(super) struct Word {
    len: usize,
    /// From 0 for `a`.
    letters: [u8; LONGEST + 1],
    /// For each letter, its positions.
    equal: [u64; 26],
    /// For each letter, the positions of smaller ones, and the end.
    smaller: [u64; 26],
}

impl Word {
    /// What `shortcut` gives for `text`, if that is 1 to 63 lower-case letters.
    pub fn read(text: &[u8], is_reversed: bool, shortcut: Shortcut) -> Option<usize> {
        let len = Some(text.len()).filter(|len| (1..=LONGEST).contains(len))?;
        let mut word = Self { len, letters: [0; LONGEST + 1], equal: [0; 26], smaller: [0; 26] };
        let mut greatest = 0;
        for (at, symbol) in text.iter().enumerate() {
            let (at, letter) =
                (if is_reversed { len - 1 - at } else { at }, symbol.wrapping_sub(b'a'));
            *word.equal.get_mut(usize::from(letter))? |= 1 << at;
            (word.letters[at], greatest) = (letter, greatest.max(letter));
        }
        let mut below = 1 << len;
        for letter in 0..=usize::from(greatest) {
            word.smaller[letter] = below;
            below |= word.equal[letter];
        }
        Some(shortcut(&word))
    }

    /// Those of the suffixes `among` that agree with suffix `start` at `offset`.
    fn agreeing(&self, among: u64, start: usize, offset: usize) -> u64 {
        let letter = usize::from(self.letters[start + offset]);
        if start + offset < self.len { among & self.equal[letter] >> offset } else { 0 }
    }

    /// Every suffix but the one at `start`, and not the empty one.
    fn others(&self, start: usize) -> u64 {
        ((1 << self.len) - 1) ^ 1 << start
    }

    /// How many non-empty suffixes are smaller than that at `start`, and its lcp with the greatest.
    fn rank_and_lcp(&self, start: usize) -> (u32, usize) {
        let (mut tied, mut smaller, mut lcp) = (self.others(start), 0, 0);
        for (offset, &letter) in self.letters[start..self.len].iter().enumerate() {
            let fallen = tied & self.smaller[usize::from(letter)] >> offset;
            (smaller, lcp) = (smaller | fallen, if fallen == 0 { lcp } else { offset });
            tied &= self.equal[usize::from(letter)] >> offset;
            if tied == 0 {
                break;
            }
        }
        (smaller.count_ones(), lcp)
    }

    /// The size of the parse whose phrase at each start has that length, where 0 is a literal.
    fn phrases(&self, mut len_at: impl FnMut(usize) -> usize) -> usize {
        let (mut start, mut phrases) = (0, 0);
        while start < self.len {
            (start, phrases) = (start + len_at(start).max(1), phrases + 1);
        }
        phrases
    }

    fn lz77(&self) -> usize {
        self.phrases(|start| {
            let (mut sources, mut len) = (self.agreeing((1 << start) - 1, start, 0), 0);
            while sources != 0 {
                len += 1;
                sources = self.agreeing(sources, start, len);
            }
            len
        })
    }

    fn lex(&self) -> usize {
        self.phrases(|start| self.rank_and_lcp(start).1)
    }

    /// Row 0 is the empty suffix. The terminator, before suffix 0, differs from every letter.
    fn bwt_runs(&self) -> usize {
        let mut column = [u8::MAX; LONGEST + 1];
        column[0] = self.letters[self.len - 1];
        for start in 1..self.len {
            column[1 + self.rank_and_lcp(start).0 as usize] = self.letters[start - 1];
        }
        1 + column[..=self.len].windows(2).filter(|pair| pair[0] != pair[1]).count()
    }

    fn lzrr(&self) -> usize {
        let (mut links, mut sharing) = ([0; LONGEST + 1], [0; LONGEST + 2]);
        self.phrases(|start| {
            // `sharing[lcp]` is the suffixes that share at least so much with this one.
            let mut longest = 0;
            sharing[0] = self.others(start);
            while sharing[longest] != 0 {
                sharing[longest + 1] = self.agreeing(sharing[longest], start, longest);
                longest += 1;
            }
            let (source, len) = self.longest_phrase(start, &sharing[..=longest], &mut links);
            (0..len.max(1)).for_each(|offset| links[start + offset] = (source + offset) as u8);
            len
        })
    }

    /// The source and length that LZRR takes, or `start` and 0. Of the longest valid phrases it is the
    /// one whose source shares most with `start`, then is nearest in suffix order, then sorts first.
    fn longest_phrase(&self, start: usize, sharing: &[u64], links: &mut Links) -> (usize, usize) {
        let (mut best, mut best_len) = (start, 0);
        for lcp in (1..sharing.len().saturating_sub(1)).rev() {
            if lcp <= best_len {
                break;
            }
            let (earlier_len, mut tied) = (best_len, 0);
            for source in members(sharing[lcp] ^ sharing[lcp + 1]) {
                let len = if source > start { lcp } else { valid_len(start, source, lcp, links) };
                if len > best_len {
                    (best_len, tied) = (len, 0);
                }
                tied |= u64::from(len == best_len && len > earlier_len) << source;
            }
            if tied.is_power_of_two() || tied != 0 && start + best_len == self.len {
                best = tied.trailing_zeros() as usize;
            } else if tied != 0 {
                let own = self.rank_and_lcp(start).0;
                let ranked = members(tied).map(|source| (self.rank_and_lcp(source).0, source));
                best = ranked
                    .min_by_key(|&(rank, _)| (rank.abs_diff(own), rank))
                    .map_or(best, |it| it.1);
            }
        }
        (best, best_len)
    }
}

/// For each parsed position, one that it copies from, directly or not. A literal has itself.
type Links = [u8; LONGEST + 1];

/// How many of `most` symbols at `start` can copy from `source` before one closes a cycle. It uses
/// the links from `start` on as scratch space.
fn valid_len(start: usize, source: usize, most: usize, links: &mut Links) -> usize {
    for offset in 0..most {
        let mut root = source + offset;
        while root < start + offset && usize::from(links[root]) != root {
            root = links[root].into();
        }
        if root == start + offset {
            return offset;
        }
        links[start + offset] = root as u8;
    }
    most
}

fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        least
    })
}

#[cfg(test)]
mod tests {
    use lzrr_catalogue::{Catalogue, Subject};
    use lzrr_core::Control;
    use lzrr_index::IndexKind;

    use super::*;
    use crate::generate::{Generator, all_texts};

    #[test]
    fn each_shortcut_gives_what_the_catalogue_does() {
        let (catalogue, control, mut random) =
            (Catalogue::new(), Control::new(), Generator::new(5));
        let mut texts: Vec<_> = all_texts(b"ab", 13).chain(all_texts(b"acz", 8)).collect();
        texts.extend((0..9000).map(|it| random.text(&b"abcdz"[..2 + it % 4], LONGEST)));
        texts.extend([vec![b'z'; LONGEST], b"ab".repeat(32)[..LONGEST].to_vec()]);
        let cards = catalogue.parsers().chain(catalogue.measures());
        let pairs: Vec<_> =
            cards.filter_map(|it| shortcut(&it.name).zip(catalogue.get(&it.name).ok())).collect();
        assert_eq!(pairs.len(), 6);
        for text in texts.iter().filter(|text| !text.is_empty()) {
            let subject = Subject::new(&text[..]).backend(IndexKind::Naive);
            for (shortcut, choice) in &pairs {
                let expected = choice.measure(&subject, &control).unwrap().amount.count();
                let found = Word::read(text, false, *shortcut);
                assert_eq!(found, expected, "{choice} on {}", text.escape_ascii());
            }
        }
        for text in [&[b'a'; 64][..], b"aB", b"a{", b""] {
            assert_eq!(Word::read(text, false, Word::lzrr), None);
        }
    }
}
