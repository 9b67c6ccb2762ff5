//! The ways of varying a text. Each of [`WAYS`] gives a claim the functions `min_NAME` and `max_NAME`.

use std::ops::Range;

use lzrr_core::IntegerSymbol;

use crate::generate::distinct;

/// The texts that a function ranges over.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Variants {
    Edit,
    Substitution,
    Insertion,
    Deletion,
    Order,
    Rotation,
    Prefix,
    Suffix,
    Append,
    Prepend,
    Split,
    /// The text's image under these rules, unless it has a letter with no rule or is erased.
    Image(Vec<(u8, Vec<u8>)>),
}

pub(super) const WAYS: [(&str, Variants); 11] = [
    ("edit", Variants::Edit),
    ("substitution", Variants::Substitution),
    ("insertion", Variants::Insertion),
    ("deletion", Variants::Deletion),
    ("order", Variants::Order),
    ("rotation", Variants::Rotation),
    ("prefix", Variants::Prefix),
    ("suffix", Variants::Suffix),
    ("append", Variants::Append),
    ("prepend", Variants::Prepend),
    ("split", Variants::Split),
];

/// Each variant's change, and its non-empty pieces, whose values are added. Only a split has two.
type Iter<'a, S> = Box<dyn Iterator<Item = (Change, Vec<Vec<S>>)> + 'a>;

/// How a variant comes from the text.
#[derive(Clone, Debug)]
pub(super) enum Change {
    /// Words, and the number that follows them.
    Numbered(&'static str, usize),
    /// A substitution or an insertion. It `renames` if the old symbols had to make room for it.
    Put {
        at: usize,
        symbol: u64,
        inserts: bool,
        renames: bool,
    },
    /// The text's symbols, from the one that sorts first.
    Order(Vec<u64>),
    Image,
}

impl Variants {
    /// Whether a variant may have one more symbol, or a fresh one.
    pub fn grows(&self) -> bool {
        matches!(
            self,
            Self::Edit | Self::Substitution | Self::Insertion | Self::Append | Self::Prepend
        )
    }

    /// Whether the variants of the reversed text are the reversed variants.
    pub fn commutes_with_reversal(&self) -> bool {
        !matches!(self, Self::Prefix | Self::Suffix | Self::Append | Self::Prepend | Self::Image(_))
    }

    /// At most how many there are, for a text of that length and number of distinct symbols.
    pub fn count(&self, len: usize, sigma: usize) -> u64 {
        let (len, sigma) = (len as u64, sigma as u64);
        match self {
            Self::Edit => (2 * len + 1).saturating_mul(2 * sigma + 1),
            Self::Substitution | Self::Insertion => (len + 1).saturating_mul(2 * sigma + 1),
            Self::Order => (1..=sigma).fold(1, u64::saturating_mul),
            Self::Deletion | Self::Rotation | Self::Prefix | Self::Suffix | Self::Split => len,
            Self::Append | Self::Prepend => 2 * sigma + 1,
            Self::Image(_) => 1,
        }
    }

    /// The most symbols, and distinct symbols, that one of them has.
    pub fn largest(&self, len: usize, sigma: usize) -> (usize, usize) {
        let Self::Image(rules) = self else {
            return (len + usize::from(self.grows()), sigma + usize::from(self.grows()));
        };
        let images: Vec<_> = rules.iter().map(|rule| &rule.1[..]).collect();
        let longest = images.iter().map(|image| image.len()).max().unwrap_or(0);
        (len.saturating_mul(longest).min(usize::MAX / 4), distinct(&images.concat()).len())
    }

    /// Each variant. If they [grow](Self::grows), `S` must have a symbol that `text` lacks.
    pub fn of<'a, S: IntegerSymbol + From<u8>>(&self, text: &'a [S]) -> Iter<'a, S> {
        let len = text.len();
        match self {
            // The plainest edits come first.
            Self::Edit => Box::new(deletions(text).chain(puts(text, &[false, true]))),
            Self::Substitution => puts(text, &[false]),
            Self::Insertion => puts(text, &[true]),
            Self::Deletion => deletions(text),
            Self::Order => orders(text),
            Self::Rotation => {
                each(0..len, "rotating left by", |at| vec![[&text[at..], &text[..at]].concat()])
            }
            Self::Prefix => each(1..len + 1, "keeping the first", |at| vec![text[..at].into()]),
            Self::Suffix => each(0..len, "dropping the first", |at| vec![text[at..].into()]),
            Self::Append => insertions_at(text, len),
            Self::Prepend => insertions_at(text, 0),
            Self::Split => {
                each(1..len, "splitting at", |at| vec![text[..at].into(), text[at..].into()])
            }
            Self::Image(rules) => {
                let image = image(text, rules).filter(|image| !image.is_empty());
                Box::new(image.map(|image| (Change::Image, vec![image])).into_iter())
            }
        }
    }
}

fn each<'a, S>(
    numbers: Range<usize>,
    words: &'static str,
    pieces: impl Fn(usize) -> Vec<Vec<S>> + 'a,
) -> Iter<'a, S> {
    Box::new(numbers.map(move |number| (Change::Numbered(words, number), pieces(number))))
}

fn image<S: IntegerSymbol + From<u8>>(text: &[S], rules: &[(u8, Vec<u8>)]) -> Option<Vec<S>> {
    let mut image = Vec::new();
    for &symbol in text {
        let rule = rules.iter().find(|rule| symbol == rule.0.into())?;
        image.extend(rule.1.iter().map(|&letter| S::from(letter)));
    }
    Some(image)
}

/// The non-empty texts one deletion away, each once.
fn deletions<S: IntegerSymbol>(text: &[S]) -> Iter<'_, S> {
    let places =
        (0..text.len()).filter(|&at| text.len() > 1 && text[..at].last() != Some(&text[at]));
    Box::new(places.map(|at| {
        (Change::Numbered("deleting at", at), vec![[&text[..at], &text[at + 1..]].concat()])
    }))
}

/// The texts with one symbol put in. Each of `ways` says whether it is inserted, or else substituted.
fn puts<'a, S: IntegerSymbol>(text: &'a [S], ways: &'static [bool]) -> Iter<'a, S> {
    Box::new(new_symbols(text).flat_map(move |(renamed, symbol)| {
        let renames = renamed != text;
        let places =
            (0..=text.len()).flat_map(move |at| ways.iter().map(move |&inserts| (at, inserts)));
        places.filter_map(move |(at, inserts)| {
            let (before, after) = renamed.split_at(at);
            // Inserting after an equal symbol is inserting before it.
            let repeats = if inserts { before.last() } else { Some(after.first()?) };
            let after = if inserts { after } else { &after[1..] };
            let change = Change::Put { at, symbol: symbol.to_u64(), inserts, renames };
            (repeats != Some(&symbol)).then(|| (change, vec![[before, &[symbol], after].concat()]))
        })
    }))
}

fn insertions_at<S: IntegerSymbol>(text: &[S], at: usize) -> Iter<'_, S> {
    Box::new(new_symbols(text).map(move |(mut renamed, symbol)| {
        let change =
            Change::Put { at, symbol: symbol.to_u64(), inserts: true, renames: renamed != text };
        renamed.insert(at, symbol);
        (change, vec![renamed])
    }))
}

/// Each symbol that can be put into the text, with the text as it must then be spelled. A fresh one
/// is tried in each gap of the alphabet's order, since measures such as r tell those apart.
fn new_symbols<S: IntegerSymbol>(text: &[S]) -> impl Iterator<Item = (Vec<S>, S)> {
    let alphabet = distinct(text);
    let old = alphabet.clone().into_iter().map(|symbol| (text.to_vec(), symbol));
    old.chain((0..=alphabet.len()).rev().map(move |gap| make_room(text, &alphabet, gap)))
}

/// A symbol that sorts after just `gap` symbols of the alphabet, and the text, renamed in the same
/// order unless a symbol is free there.
fn make_room<S: IntegerSymbol>(text: &[S], alphabet: &[S], gap: usize) -> (Vec<S>, S) {
    let smallest = alphabet.first().map_or(b'a'.into(), |symbol| symbol.to_u64());
    let next = match alphabet[..gap].last() {
        Some(below) => below.to_u64().checked_add(1),
        // Letters stay letters, though the byte before `a` is free.
        None => smallest.checked_sub(1).filter(|_| size_of::<S>() > 1),
    };
    if let Some(free) = next.and_then(S::from_u64).filter(|next| alphabet.get(gap) != Some(next)) {
        return (text.to_vec(), free);
    }
    let first = smallest.min(S::MAX_VALUE - alphabet.len() as u64);
    let name = |rank: usize| S::from_u64(first + rank as u64).expect("`first` leaves room for all");
    let rename = |symbol: &S| {
        let rank = alphabet.partition_point(|other| other < symbol);
        name(rank + usize::from(rank >= gap))
    };
    (text.iter().map(rename).collect(), name(gap))
}

/// The text with its symbols exchanged among themselves in every way.
fn orders<S: IntegerSymbol>(text: &[S]) -> Iter<'_, S> {
    let alphabet = distinct(text);
    let orders = std::iter::successors(Some(alphabet.clone()), |order| next_permutation(order));
    Box::new(orders.map(move |order| {
        let rename = |symbol: &S| alphabet[order.iter().take_while(|&it| it != symbol).count()];
        let renamed = text.iter().map(rename).collect();
        (Change::Order(order.iter().map(|symbol| symbol.to_u64()).collect()), vec![renamed])
    }))
}

fn next_permutation<S: IntegerSymbol>(order: &[S]) -> Option<Vec<S>> {
    let raised = order.windows(2).rposition(|pair| pair[0] < pair[1])?;
    let mut next = order.to_vec();
    next.swap(raised, order.iter().rposition(|&symbol| symbol > order[raised])?);
    next[raised + 1..].reverse();
    Some(next)
}

impl Change {
    /// In words, with each symbol as `label` gives it.
    pub fn describe(&self, label: impl Fn(u64) -> String) -> String {
        match self {
            Self::Numbered(words, number) => format!("{words} {number}"),
            Self::Image => "the morphism".to_owned(),
            Self::Put { at, symbol, inserts, renames } => {
                let verb = if *inserts { "inserting" } else { "substituting" };
                let room =
                    if *renames { ", with the other letters moved to make room," } else { "" };
                format!("{verb} {} at {at}{room}", label(*symbol))
            }
            Self::Order(order) => {
                format!(
                    "the order {}",
                    Vec::from_iter(order.iter().copied().map(label)).join(" < ")
                )
            }
        }
    }
}
