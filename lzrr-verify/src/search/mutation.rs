//! Random changes to a text.

use fastrand::Rng;

use crate::generate::{Generator, letters, renamed};

#[derive(Clone, Copy)]
enum Mutation {
    Substitute,
    Insert,
    DeleteStretch,
    CopyStretch,
    AppendStretch,
    Rotate,
    Reverse,
    ExchangeSymbols,
    /// The start of this text, and the end of another.
    Cross,
    /// One symbol becomes two everywhere, which is how most known worst cases grow.
    Morph,
}

/// Each with how often it is chosen.
const MUTATIONS: [(Mutation, usize); 10] = [
    (Mutation::Substitute, 6),
    (Mutation::Insert, 4),
    (Mutation::DeleteStretch, 4),
    (Mutation::CopyStretch, 4),
    (Mutation::AppendStretch, 2),
    (Mutation::Rotate, 2),
    (Mutation::Reverse, 1),
    (Mutation::ExchangeSymbols, 1),
    (Mutation::Cross, 2),
    (Mutation::Morph, 2),
];

/// A parent mutated once or more, or now and then a fresh text, renamed to `a`, `b`, …. It is `None`
/// if that takes more than 26 letters. No parent may be empty.
pub(super) fn offspring(parents: &[&[u8]], max_len: usize, random: &mut Rng) -> Option<Vec<u8>> {
    let is_fresh = random.usize(..16) == 0;
    let mut text = match random.choice(parents).zip(random.choice(parents)) {
        Some((parent, other)) if !is_fresh => mutated(parent, other, max_len, random),
        _ => Generator::new(random.u64(..)).text(&b"abcd"[..random.usize(2..=4)], max_len),
    };
    text.truncate(max_len);
    renamed(&text, &letters())
}

fn mutated(parent: &[u8], other: &[u8], max_len: usize, random: &mut Rng) -> Vec<u8> {
    let mut text = parent.to_vec();
    loop {
        Mutation::pick(random).apply(&mut text, other, random);
        if text.is_empty() || text.len() > max_len || random.usize(..3) > 0 {
            return text;
        }
    }
}

impl Mutation {
    fn pick(random: &mut Rng) -> Self {
        let mut drawn = random.usize(..MUTATIONS.iter().map(|(_, weight)| weight).sum::<usize>());
        for (mutation, weight) in MUTATIONS {
            match drawn.checked_sub(weight) {
                Some(rest) => drawn = rest,
                None => return mutation,
            }
        }
        unreachable!("the number drawn is below the sum of the weights")
    }

    fn apply(self, text: &mut Vec<u8>, other: &[u8], random: &mut Rng) {
        let len = text.len();
        let (at, gap) = (random.usize(..len), random.usize(..=len));
        let longest = if random.bool() { 3 } else { len };
        let stretch = at..len.min(at + random.usize(1..=longest));
        let (old, new) = (text[at], some_symbol(text, random));
        match self {
            Self::Substitute => text[at] = new,
            Self::Insert => text.insert(gap, new),
            Self::DeleteStretch => drop(text.drain(stretch)),
            Self::CopyStretch => drop(text.splice(gap..gap, text[stretch].to_vec())),
            Self::AppendStretch => text.extend_from_within(stretch),
            Self::Rotate => text.rotate_left(at),
            Self::Reverse => text.reverse(),
            Self::ExchangeSymbols => {
                for symbol in text.iter_mut().filter(|symbol| [old, new].contains(symbol)) {
                    *symbol = if *symbol == old { new } else { old };
                }
            }
            Self::Cross => {
                text.truncate(at);
                text.extend(&other[random.usize(..other.len())..]);
            }
            Self::Morph => {
                let image = if random.bool() { [old, new] } else { [new, old] };
                *text = text.split(|&symbol| symbol == old).collect::<Vec<_>>().join(&image[..]);
            }
        }
    }
}

/// One of the text's own, or now and then a new one, below or above the others.
fn some_symbol(text: &[u8], random: &mut Rng) -> u8 {
    match random.usize(..16) {
        0 => u8::MIN,
        1 => u8::MAX,
        _ => text[random.usize(..text.len())],
    }
}
