//! Morphisms as people write them, and the words made by iterating one.
//!
//! A word's length comes from powers of the morphism's incidence matrix, by repeated squaring. So a
//! morphism that grows slowly, or not at all, may have any order.

use std::io::{self, Write};

use super::expansion::Expansion;

/// What may stand between a letter and its image.
const ARROWS: [&str; 3] = [":", "->", "→"];

/// Whether `written` is meant as a morphism, and not as a name.
pub(crate) fn is_morphism(written: &str) -> bool {
    ARROWS.iter().any(|arrow| written.contains(arrow))
}

/// Each letter with its image, from rules such as `a:ab,b:a`, `a->ab, b->a` or `0->01 1->10`.
///
/// # Errors
///
/// The cause, in words.
#[doc(hidden)]
pub fn read_rules(written: &str) -> Result<Vec<(u8, Vec<u8>)>, String> {
    let is_letter = |symbol: u8| symbol.is_ascii_graphic() && symbol != b':';
    let mut rules: Vec<(u8, Vec<u8>)> = Vec::new();
    for rule in split_rules(written) {
        let Some((letter, image)) = split_rule(rule)
            .filter(|(letter, image)| is_letter(*letter) && image.bytes().all(is_letter))
        else {
            return Err(format!("{rule:?} is not an ASCII letter, `:` and its image"));
        };
        if rules.iter().any(|earlier| earlier.0 == letter) {
            return Err(format!("`{}` has two rules", char::from(letter)));
        }
        rules.push((letter, image.into()));
    }
    Ok(rules)
}

/// A rule ends at a comma, or at white space after which another rule starts.
pub(super) fn split_rules(written: &str) -> Vec<&str> {
    let mut rules = Vec::new();
    for piece in written.split(',').map(str::trim) {
        let mut start = 0;
        for (at, space) in piece.match_indices(char::is_whitespace) {
            if split_rule(&piece[at + space.len()..]).is_some_and(|it| it.0.is_ascii_graphic()) {
                rules.push(piece[start..at].trim());
                start = at;
            }
        }
        rules.push(piece[start..].trim());
    }
    rules
}

/// The first letter and what follows its arrow, if `rule` starts with those.
fn split_rule(rule: &str) -> Option<(u8, &str)> {
    let (letter, rest) = rule.split_at_checked(1)?;
    let image = ARROWS.iter().find_map(|arrow| rest.trim_start().strip_prefix(arrow))?;
    Some((letter.as_bytes()[0], image.trim_start()))
}

/// The image of `axiom` under `rules` applied some number of times, then spelled. Letters are
/// numbered from 0.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Morphism {
    axiom: Vec<u8>,
    /// Each letter's image.
    rules: Vec<Vec<u8>>,
    /// What each letter is written as, if anything.
    spelling: Vec<Option<u8>>,
}

impl Morphism {
    /// Reads rules such as `a:ab,b:a`. The axiom is the first letter. An error is the cause in words.
    pub fn parse(written: &str) -> Result<Self, String> {
        let (letters, images): (Vec<_>, Vec<_>) = read_rules(written)?.into_iter().unzip();
        let number = |&letter: &u8| match letters.iter().position(|&known| known == letter) {
            Some(number) => Ok(number as u8),
            None => Err(format!("`{0}` has no rule; `{0}:{0}` would keep it", char::from(letter))),
        };
        let rules = images.iter().map(|image| image.iter().map(number).collect());
        let rules = rules.collect::<Result<_, _>>()?;
        Ok(Self { axiom: vec![0], rules, spelling: letters.into_iter().map(Some).collect() })
    }

    /// Writes the first letters as `spelling`, and the others not at all.
    pub fn spelled(self, spelling: &[u8]) -> Self {
        let spelling = (0..self.rules.len()).map(|letter| spelling.get(letter).copied()).collect();
        Self { spelling, ..self }
    }

    pub fn starting_from(self, axiom: &[u8]) -> Self {
        Self { axiom: axiom.to_vec(), ..self }
    }

    /// The length after `steps`, unless it overflows.
    pub fn len(&self, mut steps: u64) -> Option<u128> {
        let letters = 0..self.rules.len();
        let counts = |word: &Vec<u8>| -> Vec<u128> {
            let count = |letter| word.iter().filter(|&&it| usize::from(it) == letter).count();
            letters.clone().map(|letter| count(letter) as u128).collect()
        };
        // Row i of `power` counts the letters of letter i's image after 1, 2, 4, … steps.
        let mut power: Vec<_> = self.rules.iter().map(counts).collect();
        let mut word = counts(&self.axiom);
        while steps > 0 {
            if steps % 2 == 1 {
                word = product(&word, &power);
            }
            power = power.iter().map(|row| product(row, &power)).collect();
            steps /= 2;
        }
        let written = word.into_iter().zip(&self.spelling).filter(|(_, symbol)| symbol.is_some());
        let len = written.map(|(count, _)| count).fold(0, u128::saturating_add);
        (len < u128::MAX).then_some(len)
    }

    /// Streams the word after `steps`, in some megabytes of memory.
    ///
    /// A mortal letter is one whose image is empty after some steps. Until the last few steps such
    /// letters leave no trace, so they are dropped at once, and no word on the way is longer than the
    /// result.
    pub fn write(&self, steps: u64, output: &mut impl Write) -> io::Result<()> {
        let lifespans = self.lifespans();
        let last_steps = lifespans.iter().flatten().copied().max().unwrap_or(0).min(steps);
        let immortal = |word: &Vec<u8>| -> Vec<u8> {
            word.iter().copied().filter(|&it| lifespans[usize::from(it)].is_none()).collect()
        };
        let lasting: Vec<_> = self.rules.iter().map(immortal).collect();
        let mut ending = Expansion::new(&self.rules, &lifespans);
        let mut spelled = Vec::new();
        let mut spell = |word: &[u8]| {
            spelled.clear();
            spelled.extend(word.iter().filter_map(|&letter| self.spelling[usize::from(letter)]));
            output.write_all(&spelled)
        };
        let mut end = |word: &[u8]| ending.stream(word, last_steps, &mut spell);
        Expansion::new(&lasting, &lifespans).stream(&self.axiom, steps - last_steps, &mut end)
    }

    /// For each letter, after how many steps its image is empty, if ever.
    fn lifespans(&self) -> Vec<Option<u64>> {
        let mut spans = vec![None; self.rules.len()];
        for _ in &self.rules {
            for (letter, image) in self.rules.iter().enumerate() {
                let longest = |most: u64, &it: &u8| Some(most.max(spans[usize::from(it)]?));
                spans[letter] = image.iter().try_fold(0, longest).map(|most| most + 1);
            }
        }
        spans
    }
}

/// A row times a matrix, where `u128::MAX` stands for any larger number.
fn product(row: &[u128], matrix: &[Vec<u128>]) -> Vec<u128> {
    let mut sums = vec![0u128; row.len()];
    for (&factor, other) in row.iter().zip(matrix).filter(|(factor, _)| **factor > 0) {
        for (sum, &count) in sums.iter_mut().zip(other) {
            *sum = sum.saturating_add(factor.saturating_mul(count));
        }
    }
    sums
}
