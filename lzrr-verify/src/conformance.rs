//! The conformance kits: one call for each trait.

mod index;
mod long;
mod parser;
mod sets;
mod watched;

use lzrr_catalogue::Choice;
use lzrr_core::{
    BidirectionalParser, DisjointSets, IntegerSymbol, Position, RankedIndex, SuffixIndex, Symbol,
};
use lzrr_index::NaiveIndex;

use crate::failure::Violation;
use crate::generate::{self, Generator, Shape, all_texts, distinct, minimize, simpler};
use crate::{Failure, Theorem, show};
pub(crate) use parser::valid;

/// Checks a parser of bytes; see [`Kit::check_parser`].
pub fn check_parser(parser: &impl BidirectionalParser) -> Result<(), Failure> {
    Kit::new().check_parser(parser)
}

/// Checks a parser of a catalogue; see [`Kit::check_choice`].
pub fn check_choice(parser: &Choice) -> Result<(), Failure> {
    Kit::new().check_choice(parser)
}

/// Checks a back end; see [`Kit::check_index`].
pub fn check_index<I: SuffixIndex<Symbol: IntegerSymbol>>() -> Result<(), Failure> {
    Kit::default().check_index::<I>()
}

/// Checks a union-find; see [`Kit::check_sets`].
pub fn check_sets<D: DisjointSets>() -> Result<(), Failure> {
    Kit::new().check_sets::<D>()
}

/// The conformance kits with options, for any symbol type.
///
/// A check fails with the first broken law, on a minimal input.
///
/// It tries every binary text to length 8 and ternary to 5, awkward symbol values, and seeded
/// repetitive texts, shortest first. A failure is shrunk until no simpler input fails. A panic is a
/// failure like any other, and prints nothing. The kit's own loops are bounded, but a method of
/// yours that never returns hangs the test.
///
/// A back end and a union-find then get a few [long inputs](Self::long_len), which are not shrunk.
///
/// ```
/// use lzrr_index::SuffixTableIndex;
/// use lzrr_verify::Kit;
///
/// Kit::<u64>::default().seed(7).samples(20).check_parser(&lzrr_parsers::Lex)?;
/// Kit::with_alphabet(["to", "be", "or"]).max_len(50).check_index::<SuffixTableIndex<&str>>()?;
/// # Ok::<(), lzrr_verify::Failure>(())
/// ```
#[derive(Clone, Debug)]
pub struct Kit<S = u8> {
    /// Sorted. A failing text is renamed to these where it can be.
    plain: Vec<S>,
    awkward: Vec<S>,
    /// More than 2¹⁶ distinct symbols, if there are so many.
    many: Vec<S>,
    seed: u64,
    samples: usize,
    max_len: usize,
    /// `None` until it is set.
    long_len: Option<usize>,
}

impl Kit {
    /// For bytes. `Kit::<u64>::default()` is the same for another integer type.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`check_parser`](Self::check_parser), for a parser of a catalogue.
    pub fn check_choice(&self, parser: &Choice) -> Result<(), Failure> {
        self.for_texts(self.max_len, &|text| parser::check_choice(parser, text))?;
        self.for_long_texts(self.long_len.unwrap_or(0), &|text| {
            parser::check_long_choice(parser, text)
        })
    }
}

impl<S: IntegerSymbol> Default for Kit<S> {
    /// Over letters, and over values such as 0, the top bit and the maximum.
    fn default() -> Self {
        Self {
            awkward: generate::awkward_symbols(),
            many: (0..70_000).filter_map(S::from_u64).collect(),
            ..Self::with_alphabet(generate::letters())
        }
    }
}

impl<S: Symbol> Kit<S> {
    /// Over these symbols alone.
    ///
    /// # Panics
    ///
    /// If there are none, since then no check could fail.
    pub fn with_alphabet(symbols: impl IntoIterator<Item = S>) -> Self {
        let plain = distinct(&symbols.into_iter().collect::<Vec<_>>());
        assert!(!plain.is_empty(), "a kit needs at least one symbol");
        let awkward = distinct(&[plain[0], plain[plain.len() / 2], plain[plain.len() - 1]]);
        Self {
            many: plain.clone(),
            plain,
            awkward,
            seed: 0,
            samples: 200,
            max_len: 600,
            long_len: None,
        }
    }

    /// Seeds the random inputs; 0 by default.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The number of random inputs; 200 by default.
    #[must_use]
    pub fn samples(self, samples: usize) -> Self {
        Self { samples, ..self }
    }

    /// The greatest length of a text, or number of elements; 600 by default. Only a few inputs are
    /// that long, and the oracles take quadratic time on them. Setting it also turns off the
    /// [long inputs](Self::long_len), unless you set their length too.
    #[must_use]
    pub fn max_len(self, max_len: usize) -> Self {
        Self { max_len, long_len: self.long_len.or(Some(0)), ..self }
    }

    /// The length of the longest of a dozen inputs with long repeats, long runs, many versions and
    /// many symbols, which are checked in near-linear time. By default it is 140,000 for a back end
    /// and a union-find. A parser gets them only if you set it, since a first draft may be cubic.
    #[must_use]
    pub fn long_len(self, long_len: usize) -> Self {
        Self { long_len: Some(long_len), ..self }
    }

    /// Checks that `parser` gives a valid parse of each text that its `check_len` accepts, of the
    /// same size on any back end, width and number of threads, and copes with a cancellation and
    /// with a deadline that has passed.
    pub fn check_parser(&self, parser: &impl BidirectionalParser<S>) -> Result<(), Failure> {
        self.for_texts(self.max_len, &|text| parser::check(parser, text))?;
        self.for_long_texts(self.long_len.unwrap_or(0), &|text| parser::check_long(parser, text))
    }

    /// Checks every method of a back end against the oracles, the provided ones too. With `u16`
    /// positions, it also checks that a text past that width is refused.
    pub fn check_index<I: SuffixIndex<Symbol = S>>(&self) -> Result<(), Failure> {
        self.for_texts(self.max_len, &index::check::<I>)?;
        index::check_width::<I>(&self.plain)?;
        let longest = self.long_len.unwrap_or(long::DEFAULT_LEN).min(I::Position::MAX_LEN);
        self.for_long_texts(longest, &index::check_long::<I>)
    }

    /// As [`check_index`](Self::check_index), and then the access by rank.
    pub fn check_ranked_index<I: RankedIndex<Symbol = S>>(&self) -> Result<(), Failure> {
        self.check_index::<I>()?;
        self.for_texts(self.max_len, &index::check_ranks::<I>)
    }

    /// Checks every method of a union-find against a plain array of sources, the provided ones too.
    /// It then runs LZRR on the union-find over long texts, and checks each answer that LZRR gets.
    pub fn check_sets<D: DisjointSets>(&self) -> Result<(), Failure> {
        sets::check::<D>(self.seed, self.samples, self.max_len)?;
        sets::check_long::<D>(self.seed, self.long_len.unwrap_or(long::DEFAULT_LEN))
    }

    /// Tests `theorem` with `parser` in the place of its [subject](Theorem::parser), on texts of
    /// up to 64 symbols.
    ///
    /// # Errors
    ///
    /// A minimal text on which it fails, with both sides and the parses; or that it has no subject.
    pub fn check_theorem(
        &self,
        theorem: Theorem,
        parser: &impl BidirectionalParser<S>,
    ) -> Result<(), Failure> {
        theorem.require_subject()?;
        self.for_texts(self.max_len.min(THEOREM_LEN), &|text| {
            let index = index::build::<NaiveIndex<S>>(text)?;
            theorem.violation(&index, Some(&|index| parser.parse(index)))
        })
    }

    /// Tests every [`Theorem`] with the built-in parsers on the back end `I`, on texts of up to 64
    /// symbols.
    ///
    /// # Errors
    ///
    /// A minimal text on which one fails, with both sides and the parses.
    pub fn check_theorems<I: SuffixIndex<Symbol = S>>(&self) -> Result<(), Failure> {
        self.for_texts(self.max_len.min(THEOREM_LEN), &|text| {
            let index = index::build::<I>(text)?;
            Theorem::ALL.iter().try_for_each(|theorem| theorem.violation(&index, None))
        })
    }

    fn for_texts(&self, max_len: usize, check: TextCheck<'_, S>) -> Result<(), Failure> {
        let violation_of = |text: &Vec<S>| check(text).err();
        let mut texts = self.texts(max_len).into_iter();
        let Some(first) =
            texts.find_map(|text| violation_of(&text).map(|violation| (text, violation)))
        else {
            return Ok(());
        };
        let (text, violation) = minimize(first, |text| simpler(text, &self.plain), violation_of);
        Err(violation.on(show::text(&text)))
    }

    fn for_long_texts(&self, longest: usize, check: TextCheck<'_, S>) -> Result<(), Failure> {
        let alphabet = &self.plain[..self.plain.len().min(4)];
        long::for_texts([alphabet, &self.many], self.seed, longest, check)
    }

    fn texts(&self, max_len: usize) -> Vec<Vec<S>> {
        let first = |size: usize| &self.plain[..size.min(self.plain.len())];
        let mut texts: Vec<_> = all_texts(first(2), 8).chain(all_texts(first(3), 5)).collect();
        texts.extend(all_texts(&self.awkward, 2));
        let many = &self.many[..self.many.len().min(300)];
        texts.push(many.iter().chain(many.iter().rev()).copied().take(max_len).collect());
        texts.push(vec![self.plain[0]; max_len]);
        let mut generator = Generator::new(self.seed);
        for &shape in Shape::ALL {
            texts.push(generator.shaped(shape, first(2), max_len));
        }
        for number in 0..self.samples {
            let pool = if number % 2 == 0 { &self.plain } else { &self.awkward };
            let alphabet = generator.subset(pool.clone(), [2, 2, 3, 4, 8][number % 5]);
            texts.push(generator.text(&alphabet, max_len.min(4 << (number % 7))));
        }
        texts.retain(|text| text.len() <= max_len);
        texts.sort_by_key(Vec::len);
        texts
    }
}

type TextCheck<'a, S> = &'a dyn Fn(&[S]) -> Result<(), Violation>;

/// The lemmas are checked for every phrase and every source, which takes cubic time or more.
const THEOREM_LEN: usize = 64;
