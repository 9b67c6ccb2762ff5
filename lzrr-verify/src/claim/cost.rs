//! What a formula costs and which symmetries it has, which decide how far a search goes.

use lzrr_core::Pace;
use lzrr_core::listing::{Metadata, Symmetry};

use super::entry::{EXHAUSTIVE_LEN, Entry, Oracle};
use super::formula::{Extreme, Formula, Kind, Quantity};
use super::variants::Variants;

/// The longest texts on which each stage of a search tries a quantity, unless told otherwise.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reach {
    pub generated: usize,
    pub guided: usize,
    pub exhaustive: usize,
}

impl Reach {
    const FULL: Self = Self { generated: 1 << 16, guided: 64, exhaustive: usize::MAX };
    /// A first draft of a parser may well take cubic time.
    pub const OUTSIDE_CODE: Self = Self { generated: 1024, ..Self::FULL };
    const LOCAL_SEARCH: Self = Self { generated: 64, guided: 32, ..Self::FULL };
    /// A solver's time grows fast with the length, so the budget is better spent on larger alphabets.
    const EXACT: Self = Self {
        generated: if cfg!(feature = "sat") { 32 } else { EXHAUSTIVE_LEN },
        guided: EXHAUSTIVE_LEN,
        exhaustive: 14,
    };
}

impl Entry {
    /// The time that it takes on a short text, roughly, where indexing takes 1.
    fn cost(&self, len: usize) -> u64 {
        match self.pace() {
            Pace::NearLinear => 2,
            Pace::Exact if len > EXHAUSTIVE_LEN && self.oracle != Some(Oracle::Gamma) => 2000,
            Pace::Exact if self.oracle.is_some() => 15,
            Pace::Exact | Pace::Search => 100,
            Pace::Process => 8000,
            _ => 4,
        }
    }

    fn reach(&self) -> Reach {
        match self.pace() {
            Pace::NearLinear => Reach::FULL,
            Pace::Exact => Reach::EXACT,
            Pace::Search => Reach::LOCAL_SEARCH,
            _ => Reach::OUTSIDE_CODE,
        }
    }
}

impl Formula {
    /// The time that it takes on a short text of this length and number of distinct symbols, in the
    /// units of [`Entry::cost`]. Only variants make it depend on those.
    pub fn cost(&self, len: usize, sigma: usize) -> u64 {
        let steps: usize = self.statement.sides().iter().map(|side| side.steps.len()).sum();
        cost(&self.quantities, len, sigma).saturating_add(steps as u64 / 8)
    }

    /// The most variants of such a text that one of its quantities reads; 0 if none does.
    pub fn variants(&self, len: usize, sigma: usize) -> u64 {
        variants(&self.quantities, len, sigma)
    }

    pub fn reach(&self) -> Reach {
        self.entries().map(Entry::reach).min().unwrap_or(Reach::FULL)
    }

    pub fn symmetries(&self) -> Symmetries {
        symmetries(&self.quantities)
    }
}

impl Extreme {
    /// How many texts it reads in all, at most.
    fn variants(&self, len: usize, sigma: usize) -> u64 {
        self.times(variants, len, sigma)
    }

    /// How many symbols those have in all, where a short text counts as 16.
    pub fn symbols(&self, len: usize, sigma: usize) -> u64 {
        self.variants(len, sigma).saturating_mul(self.over.largest(len, sigma).0.max(16) as u64)
    }

    /// The number of its own variants, times `each` of its quantities on the largest of them.
    fn times(&self, each: fn(&[Quantity], usize, usize) -> u64, len: usize, sigma: usize) -> u64 {
        let (longest, richest) = self.over.largest(len, sigma);
        let each = each(&self.quantities, longest, richest);
        self.over.count(len, sigma).saturating_mul(each.max(1))
    }
}

fn cost(quantities: &[Quantity], len: usize, sigma: usize) -> u64 {
    let indexes = 1 + u64::from(quantities.iter().any(|quantity| quantity.is_reversed));
    let costs = quantities.iter().map(|quantity| match &quantity.kind {
        Kind::Value(entry) | Kind::OfParse(entry, _) => entry.cost(len),
        Kind::Order => 0,
        Kind::Extreme(extreme) => extreme.times(cost, len, sigma),
    });
    costs.fold(indexes, u64::saturating_add)
}

fn variants(quantities: &[Quantity], len: usize, sigma: usize) -> u64 {
    let counts = quantities.iter().map(|quantity| match &quantity.kind {
        Kind::Extreme(extreme) => extreme.variants(len, sigma),
        _ => 0,
    });
    counts.max().unwrap_or(0)
}

/// The changes to a text that cannot change what is said of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Symmetries {
    /// Renamings that keep the order of the symbols.
    pub order: bool,
    /// All renamings.
    pub renaming: bool,
    pub reversal: bool,
}

impl Symmetries {
    pub const ALL: Self = Self { order: true, renaming: true, reversal: true };
    pub const NONE: Self = Self { order: false, renaming: false, reversal: false };

    /// What `metadata` declares. All that is built in depends only on the order of the symbols.
    pub fn of(metadata: &Metadata, is_built_in: bool) -> Self {
        let renaming = metadata.symmetries.contains(&Symmetry::Renaming);
        let reversal = metadata.symmetries.contains(&Symmetry::Reversal);
        Self { order: is_built_in || renaming, renaming, reversal }
    }

    /// Those that both have.
    pub fn and(self, other: Self) -> Self {
        Self {
            order: self.order && other.order,
            renaming: self.renaming && other.renaming,
            reversal: self.reversal && other.reversal,
        }
    }
}

fn symmetries(quantities: &[Quantity]) -> Symmetries {
    let each = quantities.iter().map(|quantity| match &quantity.kind {
        Kind::Value(entry) => Symmetries::of(entry.choice.metadata(), entry.is_built_in),
        // Parses of one size may differ in height and in bits.
        Kind::OfParse(entry, _) => Symmetries { order: entry.is_built_in, ..Symmetries::NONE },
        Kind::Order => Symmetries::ALL,
        Kind::Extreme(extreme) => match (&extreme.over, symmetries(&extreme.quantities)) {
            (Variants::Image(_), _) => Symmetries::NONE,
            (way, inner) => Symmetries {
                order: inner.order,
                renaming: inner.renaming || inner.order && *way == Variants::Order,
                reversal: inner.reversal && way.commutes_with_reversal(),
            },
        },
    });
    each.fold(Symmetries::ALL, Symmetries::and)
}
