//! The ways of varying a text. Each of [`WAYS`] gives a claim the functions `min_NAME` and `max_NAME`.

use std::fmt;

use crate::generate::distinct;

/// The texts that a function ranges over.
#[derive(Debug)]
pub(super) enum Variants {
    Way(&'static Way),
    /// The text's image under these rules, unless it has a letter with no rule or is erased.
    Image(Vec<(u8, Vec<u8>)>),
}

#[derive(Debug)]
pub(super) struct Way {
    pub name: &'static str,
    /// At most how many variants a text of this length and number of distinct symbols has.
    count: fn(u64, u64) -> u64,
    /// Whether a variant may have one more symbol, which may be a fresh one.
    grows: bool,
    /// Whether the variants of the reversed text are the reversed variants.
    pub commutes_with_reversal: bool,
    /// Whether all renamings of a text have the same variants, but for the names.
    pub forgets_order: bool,
    make: fn(&[u8]) -> Iter<'_>,
}

/// How it comes from the text, and its non-empty pieces, whose values are added. Only a split has two.
pub(super) type Variant = (Change, Vec<Vec<u8>>);
type Iter<'a> = Box<dyn Iterator<Item = Variant> + 'a>;

/// A way with one variant for each position at most.
const fn way(name: &'static str, make: fn(&[u8]) -> Iter<'_>) -> Way {
    let count = |len, _| len;
    Way { name, count, grows: false, commutes_with_reversal: false, forgets_order: false, make }
}

pub(super) static WAYS: [Way; 8] = [
    Way {
        count: |len, sigma| (2 * len + 1).saturating_mul(2 * sigma + 1),
        grows: true,
        commutes_with_reversal: true,
        ..way("edit", edits)
    },
    Way {
        count: |_, sigma| (1..=sigma).fold(1, u64::saturating_mul),
        commutes_with_reversal: true,
        forgets_order: true,
        ..way("order", orders)
    },
    Way {
        commutes_with_reversal: true,
        ..way("rotation", |text| {
            each(0..text.len(), "rotating left by", |at| vec![[&text[at..], &text[..at]].concat()])
        })
    },
    way("prefix", |text| {
        each(1..text.len() + 1, "keeping the first", |len| vec![text[..len].into()])
    }),
    way("suffix", |text| each(0..text.len(), "dropping the first", |len| vec![text[len..].into()])),
    Way {
        count: |_, sigma| 2 * sigma + 1,
        grows: true,
        ..way("append", |text| insertions_at(text, text.len()))
    },
    Way {
        count: |_, sigma| 2 * sigma + 1,
        grows: true,
        ..way("prepend", |text| insertions_at(text, 0))
    },
    Way {
        commutes_with_reversal: true,
        ..way("split", |text| {
            each(1..text.len(), "splitting at", |at| vec![text[..at].into(), text[at..].into()])
        })
    },
];

/// How a variant comes from the text.
#[derive(Clone, Debug)]
pub(super) enum Change {
    /// Words, and the number that follows them.
    Numbered(&'static str, usize),
    /// A substitution or an insertion. `renames` if the old symbols had to make room for it.
    Put {
        at: usize,
        symbol: u8,
        inserts: bool,
        renames: bool,
    },
    /// The text's symbols, from the one that sorts first.
    Order(Vec<u8>),
    Image,
}

impl Variants {
    /// At most this many, for a text of that length and number of distinct symbols.
    pub fn count(&self, len: usize, sigma: usize) -> u64 {
        match self {
            Self::Way(way) => (way.count)(len as u64, sigma as u64),
            Self::Image(_) => 1,
        }
    }

    /// The most symbols, and distinct symbols, that one of them has.
    pub fn largest(&self, len: usize, sigma: usize) -> (usize, usize) {
        match self {
            Self::Way(way) => (len + usize::from(way.grows), sigma + usize::from(way.grows)),
            Self::Image(rules) => {
                let images: Vec<_> = rules.iter().map(|rule| &rule.1[..]).collect();
                let longest = images.iter().map(|image| image.len()).max().unwrap_or(0);
                (len.saturating_mul(longest).min(usize::MAX / 4), distinct(&images.concat()).len())
            }
        }
    }

    /// Each variant; `None` if no byte is left for a fresh symbol.
    pub fn of<'a>(&self, text: &'a [u8]) -> Option<Iter<'a>> {
        match self {
            Self::Way(way) if way.grows && distinct(text).len() > u8::MAX.into() => None,
            Self::Way(way) => Some((way.make)(text)),
            Self::Image(rules) => {
                let image = image(text, rules).filter(|image| !image.is_empty());
                Some(Box::new(image.map(|image| (Change::Image, vec![image])).into_iter()))
            }
        }
    }
}

fn each<'a>(
    numbers: std::ops::Range<usize>,
    words: &'static str,
    pieces: impl Fn(usize) -> Vec<Vec<u8>> + 'a,
) -> Iter<'a> {
    Box::new(numbers.map(move |number| (Change::Numbered(words, number), pieces(number))))
}

fn image(text: &[u8], rules: &[(u8, Vec<u8>)]) -> Option<Vec<u8>> {
    text.iter().try_fold(Vec::new(), |mut image, symbol| {
        image.extend(&rules.iter().find(|rule| rule.0 == *symbol)?.1);
        Some(image)
    })
}

/// The non-empty texts one substitution, insertion or deletion away. The plainest edits come first.
fn edits(text: &[u8]) -> Iter<'_> {
    let deletions = (0..text.len())
        .filter(|&at| text.len() > 1 && text[..at].last() != Some(&text[at]))
        .map(|at| {
            (Change::Numbered("deleting at", at), vec![[&text[..at], &text[at + 1..]].concat()])
        });
    Box::new(deletions.chain(new_symbols(text).flat_map(move |(renamed, symbol)| {
        let renames = renamed != text;
        let places = (0..=text.len()).flat_map(|at| [(at, false), (at, true)]);
        places.filter_map(move |(at, inserts)| {
            let (before, after) = renamed.split_at(at);
            // Inserting after an equal symbol is inserting before it.
            let repeats = if inserts { before.last() } else { Some(after.first()?) };
            let after = if inserts { after } else { &after[1..] };
            let change = Change::Put { at, symbol, inserts, renames };
            (repeats != Some(&symbol)).then(|| (change, vec![[before, &[symbol], after].concat()]))
        })
    })))
}

fn insertions_at(text: &[u8], at: usize) -> Iter<'_> {
    Box::new(new_symbols(text).map(move |(mut renamed, symbol)| {
        let change = Change::Put { at, symbol, inserts: true, renames: renamed != text };
        renamed.insert(at, symbol);
        (change, vec![renamed])
    }))
}

/// Each symbol that can be put into the text, with the text as it must then be spelled. A fresh one
/// is tried in each gap of the alphabet's order, since measures such as r tell those apart.
fn new_symbols(text: &[u8]) -> impl Iterator<Item = (Vec<u8>, u8)> {
    let alphabet = distinct(text);
    let old = alphabet.clone().into_iter().map(|symbol| (text.to_vec(), symbol));
    old.chain((0..=alphabet.len()).rev().map(move |gap| make_room(text, &alphabet, gap)))
}

/// A symbol that sorts after just `gap` symbols of the alphabet, and the text, renamed in the same
/// order unless a byte is free there.
fn make_room(text: &[u8], alphabet: &[u8], gap: usize) -> (Vec<u8>, u8) {
    let next = alphabet[..gap].last().and_then(|below| below.checked_add(1));
    if let Some(free) = next.filter(|next| alphabet.get(gap) != Some(next)) {
        return (text.to_vec(), free);
    }
    let first = alphabet.first().map_or(b'a', |&it| it).min(u8::MAX - alphabet.len() as u8);
    let rename = |symbol: &u8| {
        let rank = alphabet.partition_point(|other| other < symbol);
        first + (rank + usize::from(rank >= gap)) as u8
    };
    (text.iter().map(rename).collect(), first + gap as u8)
}

/// The text with its symbols exchanged among themselves in every way.
fn orders(text: &[u8]) -> Iter<'_> {
    let alphabet = distinct(text);
    let orders = std::iter::successors(Some(alphabet.clone()), |order| next_permutation(order));
    Box::new(orders.map(move |order| {
        let mut names = [0; 256];
        for (&symbol, &name) in order.iter().zip(&alphabet) {
            names[usize::from(symbol)] = name;
        }
        let renamed = text.iter().map(|&symbol| names[usize::from(symbol)]).collect();
        (Change::Order(order), vec![renamed])
    }))
}

fn next_permutation(order: &[u8]) -> Option<Vec<u8>> {
    let raised = order.windows(2).rposition(|pair| pair[0] < pair[1])?;
    let mut next = order.to_vec();
    next.swap(raised, order.iter().rposition(|&symbol| symbol > order[raised])?);
    next[raised + 1..].reverse();
    Some(next)
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Numbered(words, number) => write!(f, "{words} {number}"),
            Self::Image => f.write_str("the morphism"),
            Self::Put { at, symbol, inserts, renames } => {
                let verb = if *inserts { "inserting" } else { "substituting" };
                let room =
                    if *renames { ", with the other letters moved to make room," } else { "" };
                write!(f, "{verb} {} at {at}{room}", symbol.escape_ascii())
            }
            Self::Order(order) => {
                let symbols: Vec<_> =
                    order.iter().map(|it| it.escape_ascii().to_string()).collect();
                write!(f, "the order {}", symbols.join(" < "))
            }
        }
    }
}
