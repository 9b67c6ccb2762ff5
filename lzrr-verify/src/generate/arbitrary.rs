//! The generators as `quickcheck` arguments. A `Gen`'s size is the greatest length of a text.

use std::fmt;
use std::ops::Deref;

use lzrr_core::{IntegerSymbol, Phrase, Symbol};
use quickcheck::{Arbitrary, Gen};

use super::{Generator, shrink};
use crate::show;

/// `u64::arbitrary` favours a few extreme values, which would repeat texts.
fn seed(source: &mut Gen) -> u64 {
    let digits: [u64; 16] = std::array::from_fn(|digit| digit as u64);
    (0..16).fold(0, |seed, _| seed << 4 | source.choose(&digits).unwrap_or(&0))
}

/// A repetitive text, which may be empty.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Sample<S = u8>(pub Vec<S>);

impl<S> Deref for Sample<S> {
    type Target = [S];

    fn deref(&self) -> &[S] {
        &self.0
    }
}

impl<S: Symbol> fmt::Debug for Sample<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&show::text(self))
    }
}

impl<S: IntegerSymbol> Arbitrary for Sample<S> {
    fn arbitrary(source: &mut Gen) -> Self {
        let mut generator = Generator::new(seed(source));
        let alphabet = generator.alphabet();
        Self(generator.text(&alphabet, source.size()))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(shrink(self).map(Self))
    }
}

macro_rules! parsed_sample {
    ($(#[$meta:meta])* $name:ident from $method:ident) => {
        $(#[$meta])*
        ///
        /// It shrinks by drawing phrases for simpler texts, so a valid one stays valid, and an
        /// invalid one invalid.
        #[derive(Clone, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name<S = u8> {
            /// The text.
            pub text: Vec<S>,
            /// The phrases.
            pub phrases: Vec<Phrase<S>>,
        }

        impl<S: Symbol> $name<S> {
            fn of(text: Vec<S>, seed: u64) -> Self {
                Self { phrases: Generator::new(seed).$method(&text), text }
            }
        }

        impl<S: Symbol> fmt::Debug for $name<S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{} as {}", show::text(&self.text), show::phrases(&self.phrases))
            }
        }

        impl<S: IntegerSymbol> Arbitrary for $name<S> {
            fn arbitrary(source: &mut Gen) -> Self {
                Self::of(Sample::arbitrary(source).0, seed(source))
            }

            fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
                let draws = |text: Vec<S>| (0..4).map(move |seed| Self::of(text.clone(), seed));
                Box::new(shrink(&self.text).flat_map(draws))
            }
        }
    };
}

parsed_sample! {
    /// A text with a valid parse, from [`Generator::parse`].
    ValidParse from parse
}

parsed_sample! {
    /// A text with a valid partial parse, from [`Generator::partial_parse`].
    ValidPartial from partial_parse
}

parsed_sample! {
    /// A text with phrases that are nearly a parse of it, from [`Generator::invalid_parse`].
    InvalidParse from invalid_parse
}
