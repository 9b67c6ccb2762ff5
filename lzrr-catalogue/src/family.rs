//! The standard families of repetitive texts, and the words of any morphism.
//!
//! Each knows the length of a member without making it, and streams it in a few megabytes of memory.

mod de_bruijn;
mod expansion;
mod genomes;
mod morphism;

use std::io::{BufWriter, Write};

use lzrr_core::{Control, Error, Listing, Result, Text, support};

use crate::text::AnyText;
use crate::texts::TextFamily;
use genomes::{BLOCK, Genomes};
use morphism::Morphism;
pub(crate) use morphism::is_morphism;
pub use morphism::read_rules;

lzrr_core::named_enum! {
    /// A family of texts, with one member for each order K.
    pub enum Family("family") {
        /// `a`, `ab`, then each word followed by the one before it. Order 41 is the paper's fib41.
        #[default]
        Fibonacci = "fibonacci",
        /// `a`, then each word followed by its complement. Order 29 is the paper's tm29.
        ThueMorse = "thue-morse",
        /// Binary words with very many runs, from `0` at order 0. Order 13 is the paper's rs.13.
        RunRich = "run-rich",
        /// `a`, then the images under a → ab, b → aa: 2^(K − 1) symbols.
        PeriodDoubling = "period-doubling",
        /// The first 2^(K − 1) symbols of the regular paperfolding word, `aabaabba`….
        Paperfolding = "paperfolding",
        /// `a`, then the images under a → ab, b → ac, c → a.
        Tribonacci = "tribonacci",
        /// The smallest word that holds each word of K symbols `a` and `b` exactly once.
        DeBruijn = "de-bruijn",
        /// K copies of one random genome, one a line, each with substitutions of its own.
        MutatedCopies = "mutated-copies",
    }
}

impl Family {
    /// The order of the first member.
    pub fn first_order(self) -> u64 {
        u64::from(self != Self::RunRich)
    }

    /// The member of this order. Nothing is made or checked until it is asked for.
    pub fn member(self, order: u64) -> Member {
        Member { family: self.streamed(), order }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Fibonacci => "a, ab, then each word followed by the one before it",
            Self::ThueMorse => "a, then each word followed by its complement",
            Self::RunRich => "binary words with very many runs, from order 0",
            Self::PeriodDoubling => "the words of a:ab,b:aa",
            Self::Paperfolding => "prefixes of the regular paperfolding word",
            Self::Tribonacci => "the words of a:ab,b:ac,c:a",
            Self::DeBruijn => "holds each binary word of K symbols exactly once",
            Self::MutatedCopies => "K lines, each a mutated copy of one random genome",
        }
    }

    fn streamed(self) -> Streamed {
        let morphism = |rules| Morphism::parse(rules).expect("the rules below are well formed");
        let recipe = match self {
            Self::Fibonacci => Recipe::Morphic(morphism("a:ab,b:a")),
            Self::ThueMorse => Recipe::Morphic(morphism("a:ab,b:ba")),
            Self::PeriodDoubling => Recipe::Morphic(morphism("a:ab,b:aa")),
            Self::Tribonacci => Recipe::Morphic(morphism("a:ab,b:ac,c:a")),
            Self::Paperfolding => Recipe::Morphic(morphism("a:ab,b:cb,c:ad,d:cd").spelled(b"aabb")),
            // The usual definition maps 0 to 010010 and 1 to 101101, then merges equal symbols that
            // meet at a seam and cancels unequal ones. Silent letters make that a morphism: 2 and 3
            // stand between two 0s and two 1s, and 4 and 5 at the ends.
            Self::RunRich => {
                let rules = morphism("0:10201,1:01310,2:0,3:1,4:40,5:05");
                Recipe::Morphic(rules.starting_from(&[4, 0, 5]).spelled(b"01"))
            }
            Self::DeBruijn => Recipe::DeBruijn,
            Self::MutatedCopies => Recipe::Genomes(Genomes::default()),
        };
        Streamed { name: self.name().to_owned(), first_order: self.first_order(), recipe }
    }

    pub(crate) fn listing(self) -> Listing<impl TextFamily> {
        let listing = Listing::new(self.name(), self.description(), move || self.streamed());
        if self != Self::MutatedCopies {
            return listing;
        }
        listing
            .option("length", "the length of the genome [default: 30000]", Streamed::genome_len)
            .option("rate", "the chance that a base is changed [default: 0.001]", Streamed::rate)
            .option("seed", "picks the genome and the mutations [default: 0]", Streamed::seed)
    }
}

/// One text of a [`Family`]. Only [`Family::MutatedCopies`] has options; the rest ignore them.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    family: Streamed,
    order: u64,
}

impl Member {
    /// Longer texts are refused: 128 GiB.
    pub const MAX_LEN: u64 = 1 << 37;

    /// The length of the genome; 30,000 by default.
    #[must_use]
    pub fn genome_len(self, len: u64) -> Self {
        Self { family: self.family.genome_len(len), ..self }
    }

    /// The chance that a base of a copy differs from the genome's; 0.001 by default.
    #[must_use]
    pub fn mutation_rate(self, rate: f64) -> Self {
        Self { family: self.family.rate(rate), ..self }
    }

    /// Picks the genome and the mutations; 0 by default. More copies only add lines.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { family: self.family.seed(seed), ..self }
    }

    /// The exact length in bytes, found without making the text.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if the family has no such member, or it is longer than
    /// [`MAX_LEN`](Self::MAX_LEN).
    pub fn text_len(&self) -> Result<u64> {
        self.family.len(self.order)
    }

    /// Streams the text to `output`, and flushes it.
    ///
    /// # Errors
    ///
    /// The error of [`text_len`](Self::text_len), before anything is written; or the writer's,
    /// inside [`Error::Other`].
    pub fn write_to(&self, mut output: impl Write) -> Result<()> {
        self.family.write_member(self.order, &mut output, &Control::new())
    }

    /// The whole text in memory.
    ///
    /// # Errors
    ///
    /// The error of [`text_len`](Self::text_len), or [`Error::OutOfMemory`].
    pub fn to_vec(&self) -> Result<Vec<u8>> {
        self.family.to_vec(self.order, &Control::new())
    }
}

/// A family whose members are written piece by piece.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Streamed {
    pub name: String,
    first_order: u64,
    recipe: Recipe,
}

#[derive(Clone, Debug, PartialEq)]
enum Recipe {
    Morphic(Morphism),
    DeBruijn,
    Genomes(Genomes),
}

impl Streamed {
    /// Order 1 is the morphism's first letter, and each further order the image of the one before.
    pub fn of_morphism(written: &str) -> Result<Self> {
        let morphism = Morphism::parse(written).map_err(|cause| {
            Error::wrong_call(format!("{written:?} is no morphism like a:ab,b:a: {cause}"))
        })?;
        let name = morphism::split_rules(written).join(",").split_whitespace().collect();
        Ok(Self { name, first_order: 1, recipe: Recipe::Morphic(morphism) })
    }

    fn genome_len(self, len: u64) -> Self {
        self.with_genomes(|genomes| genomes.len = len)
    }

    fn rate(self, rate: f64) -> Self {
        self.with_genomes(|genomes| genomes.rate = rate)
    }

    fn seed(self, seed: u64) -> Self {
        self.with_genomes(|genomes| genomes.seed = seed)
    }

    fn with_genomes(mut self, change: impl FnOnce(&mut Genomes)) -> Self {
        if let Recipe::Genomes(genomes) = &mut self.recipe {
            change(genomes);
        }
        self
    }

    fn len(&self, order: u64) -> Result<u64> {
        let Self { name, first_order, recipe } = self;
        let refuse = |message: String| Err(Error::wrong_call(message));
        let Some(steps) = order.checked_sub(*first_order) else {
            return refuse(format!("there is no {name} {order}: the first is {first_order}"));
        };
        let len = match recipe {
            Recipe::Morphic(morphism) => morphism.len(steps),
            Recipe::DeBruijn => de_bruijn::len(order),
            Recipe::Genomes(Genomes { rate, .. }) if !(0.0..=1.0).contains(rate) => {
                return refuse(format!("the mutation rate is {rate}, but must be between 0 and 1"));
            }
            Recipe::Genomes(genomes) => genomes.text_len(order),
        };
        let len = match len {
            Some(len) if len <= Member::MAX_LEN.into() => return Ok(len as u64),
            Some(len) => len.to_string(),
            None => "more than 10^38".to_owned(),
        };
        let limit = format!("{} ({} GiB)", Member::MAX_LEN, Member::MAX_LEN >> 30);
        refuse(format!(
            "{name} {order} would be {len} bytes long, and the limit is {limit}: choose a smaller order"
        ))
    }

    fn to_vec(&self, order: u64, control: &Control) -> Result<Vec<u8>> {
        let len = self.len(order)?.try_into().unwrap_or(usize::MAX);
        let mut text = support::with_capacity(len, "the generated text")?;
        self.write_member(order, &mut text, control)?;
        Ok(text)
    }
}

impl TextFamily for Streamed {
    fn member(&self, order: u64, control: &Control) -> Result<AnyText> {
        Ok(Text::from(self.to_vec(order, control)?).into())
    }

    fn member_len(&self, order: u64) -> Result<Option<u64>> {
        self.len(order).map(Some)
    }

    fn write_member(&self, order: u64, output: &mut dyn Write, control: &Control) -> Result<()> {
        self.len(order)?;
        let mut output = BufWriter::with_capacity(BLOCK, Cancellable { output, control });
        let written = match &self.recipe {
            Recipe::Morphic(morphism) => morphism.write(order - self.first_order, &mut output),
            Recipe::DeBruijn => de_bruijn::write(order as usize, &mut output),
            Recipe::Genomes(genomes) => genomes.write(order, &mut output),
        };
        let written = written.and_then(|()| output.flush());
        control.check().and(written.map_err(Error::other))
    }
}

/// A writer that fails once its control is cancelled.
struct Cancellable<'a> {
    output: &'a mut dyn Write,
    control: &'a Control,
}

impl Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.control.check().map_err(std::io::Error::other)?;
        self.output.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.output.flush()
    }
}
