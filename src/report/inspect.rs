//! What a parse looks like, without its text.

use lzrr_core::{Parse, Result, Symbol};

use super::record::Record;

/// How many phrases of each kind a parse has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// Explicit symbols.
    pub literals: usize,
    /// Copies whose source starts earlier.
    pub left: usize,
    /// Copies whose source starts later.
    pub right: usize,
}

impl Shape {
    /// Counts the phrases of `parse`.
    pub fn of<S: Symbol>(parse: &Parse<S>) -> Self {
        let mut shape = Self::default();
        for (start, phrase) in parse.positioned() {
            match phrase.source() {
                None => shape.literals += 1,
                Some(source) if source > start => shape.right += 1,
                Some(_) => shape.left += 1,
            }
        }
        shape
    }
}

/// The shape of a parse, its height and the spread of its phrases' lengths.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inspection {
    /// The text's length.
    pub n: usize,
    /// The parse's size.
    pub phrases: usize,
    /// Its phrases by kind.
    pub shape: Shape,
    /// The greatest height of a position.
    pub height: usize,
    /// The mean height of a position.
    pub mean_height: f64,
    /// The least, the lower median and the greatest length of a phrase; 0 if there is none.
    pub lengths: [usize; 3],
    /// Entry k counts the phrases of 2^k to 2^(k + 1) − 1 symbols.
    pub histogram: Vec<usize>,
}

impl Inspection {
    /// Inspects `parse`.
    pub fn of<S: Symbol>(parse: &Parse<S>) -> Result<Self> {
        let heights = parse.heights()?;
        let mut lengths = lzrr_core::support::with_capacity(parse.len(), "the phrases' lengths")?;
        lengths.extend(parse.phrases().iter().map(|phrase| phrase.len()));
        lengths.sort_unstable();
        let mut histogram = vec![0; lengths.last().map_or(0, |len| len.ilog2() as usize + 1)];
        lengths.iter().for_each(|len| histogram[len.ilog2() as usize] += 1);
        let last = lengths.len().saturating_sub(1);
        Ok(Self {
            n: parse.text_len(),
            phrases: parse.len(),
            shape: Shape::of(parse),
            height: heights.max,
            mean_height: heights.mean,
            lengths: [0, last / 2, last].map(|rank| lengths.get(rank).copied().unwrap_or(0)),
            histogram,
        })
    }

    /// The mean length of a phrase; 0 if there is none.
    pub fn mean_length(&self) -> f64 {
        self.n as f64 / self.phrases.max(1) as f64
    }

    /// Each class of the histogram that has phrases: its least and greatest length, and their count.
    pub fn length_classes(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let classes = self.histogram.iter().enumerate().filter(|&(_, &count)| count > 0);
        classes.map(|(power, &count)| (1 << power, (1 << power) + ((1 << power) - 1), count))
    }

    /// The keys of `inspect --json`.
    pub fn record(&self) -> Record {
        let class = |(from, to, count): (usize, usize, usize)| {
            Record::new().with("from", from).with("to", to).with("phrases", count)
        };
        Record::new()
            .with("n", self.n)
            .with("phrases", self.phrases)
            .with("literals", self.shape.literals)
            .with("left", self.shape.left)
            .with("right", self.shape.right)
            .with("height", self.height)
            .with("mean_height", self.mean_height)
            .with("min_length", self.lengths[0])
            .with("median_length", self.lengths[1])
            .with("mean_length", self.mean_length())
            .with("max_length", self.lengths[2])
            .with("lengths", self.length_classes().map(class).collect::<Vec<_>>())
    }
}
