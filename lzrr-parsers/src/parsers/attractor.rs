use std::collections::BinaryHeap;
use std::sync::Arc;

use lzrr_core::internal::{letter, sorted_suffixes};
use lzrr_core::support::{self, Directory};
use lzrr_core::{
    BidirectionalParser, Control, Error, Listing, Pace, Parse, Phrase, Result, SuffixIndex, Symbol,
};

use crate::Lz77;

/// The parse from a string attractor (Kempa and Prezza, STOC 2018).
///
/// The attractor's positions are literals. From each, phrases of lengths 1, 2, 4, … are cut outward
/// as far as halfway to the next; an odd middle position goes to the left one. Each phrase copies
/// an occurrence that holds an attractor position, so every step gets nearer to one. γ positions
/// give O(γ log(n/γ)) phrases, in one pass over the sorted order that also checks the attractor.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// use lzrr_parsers::Attractor;
///
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abababab")?;
/// assert_eq!(Attractor::with_positions([0, 1]).parse(&index)?.len(), 5);
/// assert!(Attractor::with_positions([0, 2]).parse(&index).is_err());
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Attractor {
    positions: Option<Arc<[usize]>>,
}

impl Attractor {
    /// From the last positions of the LZ77 phrases, which are always an attractor.
    pub fn new() -> Self {
        Self::default()
    }

    /// From these positions, in any order. If they are no attractor of the text, parsing fails with
    /// an [`AttractorError`] inside [`Error::Other`].
    ///
    /// They are positions of the indexed text, which a reversed direction does not mirror.
    pub fn with_positions(positions: impl IntoIterator<Item = usize>) -> Self {
        let mut positions: Vec<_> = positions.into_iter().collect();
        positions.sort_unstable();
        positions.dedup();
        Self { positions: Some(positions.into()) }
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("attractor", "doubling phrases around a string attractor", Self::new)
            .option(
                "positions",
                "the attractor [default: the ends of the LZ77 phrases]",
                |_, positions: Vec<usize>| Self::with_positions(positions),
            )
            .pace(Pace::NearLinear)
            .trusted()
    }
}

/// Why some positions are not a string attractor of a text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AttractorError {
    /// A position is not in the text.
    #[error(
        "attractor position {position} is outside the text of {text_len} symbols; positions count from 0"
    )]
    OutOfRange {
        /// That position.
        position: usize,
        /// The text's length.
        text_len: usize,
    },
    /// No occurrence of a substring holds one of the positions.
    #[error(
        "not a string attractor: no occurrence of the substring {substring} (at {start}..{}) holds \
         one of the positions, which count from 0; add one inside it",
        start + len
    )]
    Uncovered {
        /// Where one occurrence starts.
        start: usize,
        /// The substring's length.
        len: usize,
        /// Its first symbols, as people read them.
        substring: String,
    },
}

/// The first symbols of `substring`, as letters if they all are.
fn shown<S: Symbol>(substring: &[S]) -> String {
    let first = &substring[..substring.len().min(40)];
    let letters: Option<String> = first.iter().map(letter).collect();
    let shown = letters.map_or_else(|| format!("{first:?}"), |letters| format!("{letters:?}"));
    if first.len() < substring.len() { shown + "..." } else { shown }
}

impl<S: Symbol> BidirectionalParser<S> for Attractor {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let text = index.text();
        let positions = match &self.positions {
            Some(positions) => Arc::clone(positions),
            None => lz77_phrase_ends(index, control)?.into(),
        };
        if let Some(&position) = positions.last().filter(|&&last| last >= text.len()) {
            return Err(Error::other(AttractorError::OutOfRange {
                position,
                text_len: text.len(),
            }));
        }
        let cuts = cut(&positions, text.len())?;
        let sources = find_sources(index, &cuts, control)?;
        let phrase = |(pair, source): (&[Cut], usize)| match pair[0] {
            Cut { start, attractor } if start == attractor => Phrase::Literal(text[start]),
            Cut { start, .. } => Phrase::Copy { source, len: pair[1].start - start },
        };
        Parse::new(cuts.windows(2).zip(sources).map(phrase).collect())
    }
}

/// The last position of each LZ77 phrase, in order: an attractor of any text.
pub(crate) fn lz77_phrase_ends<I: SuffixIndex>(index: &I, control: &Control) -> Result<Vec<usize>> {
    let lz77 = Lz77.parse_with(index, control)?;
    Ok(lz77.positioned().map(|(start, phrase)| start + phrase.len() - 1).collect())
}

/// A phrase's start, and the first attractor position from there, or `usize::MAX`.
#[derive(Clone, Copy)]
struct Cut {
    start: usize,
    attractor: usize,
}

/// Every phrase, then one at the text's end.
fn cut(positions: &[usize], text_len: usize) -> Result<Vec<Cut>> {
    let doubling =
        |span: usize| (0..usize::BITS).map(|bit| 1usize << bit).take_while(move |&far| far <= span);
    let mut cuts = Vec::new();
    let mut add =
        |start, attractor| support::push(&mut cuts, Cut { start, attractor }, "the phrases");
    let mut start = 0;
    for (number, &position) in positions.iter().enumerate() {
        let before = position - start;
        for near in doubling(before).collect::<Vec<_>>().into_iter().rev() {
            add(position - before.min(2 * near - 1), position)?;
        }
        add(position, position)?;
        let next = positions.get(number + 1);
        let after = next.map_or(text_len - position - 1, |next| (next - position) / 2);
        for near in doubling(after) {
            add(position + near, next.copied().unwrap_or(usize::MAX))?;
        }
        start = position + after + 1;
    }
    if start < text_len {
        add(start, usize::MAX)?;
    }
    add(text_len, usize::MAX)?;
    Ok(cuts)
}

/// The suffixes seen so far that share `depth` symbols with the current one, and of those the one
/// nearest to the next attractor position.
#[derive(Clone, Copy)]
struct Group {
    depth: usize,
    distance: usize,
    nearest: usize,
}

/// For each phrase, its occurrence that reaches an attractor position soonest. This is a bottom-up
/// walk of the suffix tree, in which a phrase waits until the node that spells it closes.
fn find_sources<I: SuffixIndex>(index: &I, cuts: &[Cut], control: &Control) -> Result<Vec<usize>> {
    control.stage("parsing")?;
    let directory = Directory::new(cuts, index.len(), |cut| cut.start);
    let mut sources = vec![0; cuts.len()];
    let mut waiting = BinaryHeap::new();
    let mut open: Vec<Group> = Vec::new();
    let mut sorted = sorted_suffixes(index).peekable();
    let (mut lcp_before, mut done) = (0, 0);
    while let Some((start, _)) = sorted.next() {
        if done % 4096 == 0 {
            control.progress(done, index.len())?;
        }
        done += 1;
        let lcp = sorted.peek().map_or(0, |&(_, lcp)| lcp);
        let phrase = directory.find(cuts, start, |cut| cut.start);
        if cuts[phrase].start == start {
            waiting.push((cuts[phrase + 1].start - start, phrase));
        }
        let mut group = Group {
            depth: index.len() - start,
            distance: cuts[phrase].attractor - start,
            nearest: start,
        };
        let mut below = lcp_before;
        loop {
            let parent_depth = below.max(lcp);
            if group.depth > parent_depth && group.distance > parent_depth {
                let (start, len) = (group.nearest, parent_depth + 1);
                let substring = shown(&index.text()[start..start + len]);
                return Err(Error::other(AttractorError::Uncovered { start, len, substring }));
            }
            while let Some(&(_, phrase)) = waiting.peek().filter(|(len, _)| *len > parent_depth) {
                sources[phrase] = group.nearest;
                waiting.pop();
            }
            let Some(parent) = open.pop_if(|parent| parent.depth >= lcp) else { break };
            group = if parent.distance <= group.distance {
                parent
            } else {
                Group { depth: parent.depth, ..group }
            };
            below = open.last().map_or(0, |group| group.depth);
        }
        support::push(&mut open, Group { depth: lcp, ..group }, "the attractor check")?;
        lcp_before = lcp;
    }
    Ok(sources)
}
