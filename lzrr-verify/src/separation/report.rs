//! The best families of a search, in their order.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::show;

/// A report lists at most this many families.
const ROWS: usize = 10;

/// What becomes of an expression on a family, by the formulas for its names.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Growth {
    /// It grows as `factor` · n^a · (ln n)^b · (ln ln n)^c.
    Unbounded {
        /// a, b and c, to two decimals.
        exponents: [f64; 3],
        /// It is an estimate if the members' lengths have no formula.
        factor: f64,
        /// Whether it grows that fast on all orders, and not just on every second or third.
        on_all_orders: bool,
    },
    /// It stays bounded.
    Bounded {
        /// The greatest value that it tends to.
        limit: f64,
    },
    /// A name has no formula, or the formulas leave it open.
    Unknown {
        /// The greater of its values on the last two members.
        value: f64,
        /// The power of n by which it was seen to rise, if that is clearly faster than log n.
        exponent: Option<f64>,
    },
}

impl Growth {
    /// `unbounded`, `bounded` or `unknown`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Unbounded { .. } => "unbounded",
            Self::Bounded { .. } => "bounded",
            Self::Unknown { .. } => "unknown",
        }
    }

    /// How fast it grows in the length, such as `log n` or `n^0.5 / log n`, if it is unbounded.
    pub fn rate(&self) -> Option<String> {
        let Self::Unbounded { exponents, .. } = self else { return None };
        let factors = exponents.iter().zip(["n", "log n", "log log n"]).filter(|it| *it.0 != 0.0);
        let factors = factors.map(|(&exponent, base)| {
            let sign = if exponent > 0.0 { "*" } else { "/" };
            match exponent.abs() {
                1.0 => format!(" {sign} {base}"),
                size if base == "n" => format!(" {sign} n^{size}"),
                size => format!(" {sign} ({base})^{size}"),
            }
        });
        Some(String::from_iter(factors).trim_start_matches(" * ").to_owned())
    }

    /// Its factor, limit or value.
    pub(super) fn size(&self) -> f64 {
        let (Self::Unbounded { factor: size, .. }
        | Self::Bounded { limit: size }
        | Self::Unknown { value: size, .. }) = self;
        *size
    }

    /// Unbounded growth is ranked by its rate. The rest go by their size, and a limit wins a tie.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let rank = |growth: &Self| match *growth {
            Self::Unbounded { exponents, on_all_orders, .. } => (true, exponents, on_all_orders),
            Self::Bounded { limit } => (false, [limit; 3], true),
            Self::Unknown { value, .. } => (false, [value; 3], false),
        };
        rank(self).partial_cmp(&rank(other)).unwrap_or(Ordering::Equal)
    }
}

/// As `unbounded, as log n` or `bounded, tends to 3`.
impl fmt::Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = (self.size() * 1e3).round() / 1e3;
        match self {
            Self::Unbounded { on_all_orders, .. } => {
                let orders = if *on_all_orders { "" } else { " on some orders" };
                write!(f, "unbounded, as {}{orders}", self.rate().unwrap_or_default())
            }
            Self::Bounded { .. } => write!(f, "bounded, tends to {size}"),
            Self::Unknown { exponent: None, .. } => write!(f, "unknown, reaches {size}"),
            Self::Unknown { exponent: Some(exponent), .. } => {
                write!(f, "unknown, reaches {size} and rises about as n^{exponent}")
            }
        }
    }
}

/// To nine digits, so that one number compares as equal however it was computed.
pub(super) fn rounded(number: f64) -> f64 {
    format!("{number:.8e}").parse().unwrap_or(number) + 0.0
}

/// One family, and what an expression does on it. All of it is computed, and not proven.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Separation {
    /// Its name or morphism, with any steps.
    pub family: String,
    /// The first order on which all the formulas hold.
    pub from: u64,
    /// The last order that was measured.
    pub to: u64,
    /// Each name of the expression that has a formula in k, with that formula.
    pub formulas: Vec<(String, String)>,
    /// What the formulas imply.
    pub growth: Growth,
    /// The formulas as a [`Claim`](crate::Claim), but for recurrences.
    pub claim: Option<String>,
    /// Its place among the families, of which the shortest come first.
    pub(super) number: u64,
}

impl Separation {
    /// The formulas in one line, as `z = 2*k - 2 and v = 4`.
    pub fn equations(&self) -> String {
        let equations =
            self.formulas.iter().map(|(name, formula)| match formula.contains("(k) = ") {
                true if formula.starts_with(name) => formula.clone(),
                true => format!("{name} = f(k), where {formula}"),
                false if formula.contains(';') => format!("{name} = ({formula})"),
                false => format!("{name} = {formula}"),
            });
        Vec::from_iter(equations).join(" and ")
    }

    /// The shell command that checks the claim on further orders.
    pub fn check(&self) -> Option<String> {
        let quoted = |word: &str| format!("'{}'", word.replace('\'', r"'\''"));
        let (claim, family) = (quoted(self.claim.as_ref()?), quoted(&self.family));
        let (from, to) = (self.from, self.to + 2);
        Some(format!("lzrr refute {claim} --family {family} --orders {from}..{to}"))
    }
}

/// The best families that a [`Separator`](super::Separator) found.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Separations {
    /// At most ten, the best first. No two have the same [`Growth`].
    pub rows: Vec<Separation>,
    /// How many families were tried.
    pub families: u64,
}

impl Separations {
    /// The best of what the shards of one search found.
    pub fn merge(shards: impl IntoIterator<Item = Self>) -> Self {
        let mut merged = Self::default();
        for shard in shards {
            merged.families += shard.families;
            shard.rows.into_iter().for_each(|row| merged.offer(row));
        }
        merged
    }

    /// Where `row` belongs, unless it is not among the best or only repeats a better one.
    pub(super) fn place(&self, row: &Separation) -> Option<usize> {
        let is_better = |it: &Separation| {
            it.growth.compare(&row.growth).then(row.number.cmp(&it.number)).is_gt()
        };
        let place = self.rows.partition_point(is_better);
        (place < ROWS && !self.rows[..place].iter().any(|it| repeats(it, row))).then_some(place)
    }

    pub(super) fn offer(&mut self, row: Separation) {
        if let Some(place) = self.place(&row) {
            self.rows.retain(|worse| !repeats(worse, &row));
            self.rows.insert(place, row);
            self.rows.truncate(ROWS);
        }
    }
}

fn repeats(left: &Separation, right: &Separation) -> bool {
    left.growth.compare(&right.growth).is_eq() && left.growth.size() == right.growth.size()
}

impl fmt::Display for Separations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tried = format!("families tried: {}", self.families);
        if self.rows.is_empty() {
            return write!(f, "the expression was not measured far enough on any family ({tried})");
        }
        write!(f, "computed on the orders shown, and not proven ({tried})")?;
        for row in &self.rows {
            let Separation { family, from, to, growth, .. } = row;
            let equations = if row.formulas.is_empty() { "no formula" } else { &row.equations() };
            write!(f, "\n\n{}: {growth}", show::name(family))?;
            write!(f, "\n  {equations}, for k = {from} to {to}")?;
            if let Some(check) = row.check() {
                write!(f, "\n  {}", check.replace(char::is_control, "?"))?;
            }
        }
        Ok(())
    }
}
