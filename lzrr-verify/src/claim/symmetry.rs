//! The changes to a text that cannot change what a formula says of it.

use lzrr_core::listing::{Card, Symmetry};

use super::formula::{Formula, Kind, Quantity};
use super::variants::Variants;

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

    /// What `card` declares. All that is built in depends only on the order of the symbols.
    pub fn of(card: &Card, is_built_in: bool) -> Self {
        let renaming = card.symmetries.contains(&Symmetry::Renaming);
        let reversal = card.symmetries.contains(&Symmetry::Reversal);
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

impl Formula {
    pub fn symmetries(&self) -> Symmetries {
        shared_by(&self.quantities)
    }
}

fn shared_by(quantities: &[Quantity]) -> Symmetries {
    let each = quantities.iter().map(|quantity| match &quantity.kind {
        Kind::Value(entry) => Symmetries::of(entry.choice.card(), entry.is_built_in),
        // Parses of one size may differ in height and in bits.
        Kind::OfParse(entry, _) => Symmetries { order: entry.is_built_in, ..Symmetries::NONE },
        Kind::Order => Symmetries::ALL,
        Kind::Extreme(extreme) => match (&extreme.over, shared_by(&extreme.quantities)) {
            (Variants::Image(_), _) => Symmetries::NONE,
            (Variants::Way(way), inner) => Symmetries {
                order: inner.order,
                renaming: inner.renaming || inner.order && way.forgets_order,
                reversal: inner.reversal && way.commutes_with_reversal,
            },
        },
    });
    each.fold(Symmetries::ALL, Symmetries::and)
}
