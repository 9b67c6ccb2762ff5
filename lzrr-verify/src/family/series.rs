//! The members of a named family, or of a morphism, over a range of orders.

use std::fmt;
use std::io::Write;
use std::ops::RangeInclusive;

use lzrr_core::support;

use super::error::{FamilyError, too_long};
use super::member::{Member, buffered, collected, within_limit};
use super::morphic::Morphic;
use super::named::Family;
use super::rules::ARROWS;

/// What a text takes with the leanest index and a union-find.
const BYTES_A_SYMBOL: u64 = 6;

/// The members of a named [`Family`], or of a morphism, over a range of orders.
///
/// A morphism is written `a:ab,b:a` or `a->ab,b->a`. Its letters are printable ASCII, and each needs a rule, which
/// may be empty. Order 1 is its first letter, and each further order the image of the one before.
///
/// `Display` gives the name or the morphism.
///
/// ```
/// use lzrr_verify::family::{Series, parse_orders};
///
/// let series = Series::new("a:aab,b:b", parse_orders("2..3")?)?;
/// let members = series.texts()?.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(members, [(2, b"aab".to_vec()), (3, b"aabaabb".to_vec())]);
/// assert!(Series::new("fibonacci", 1..=99).is_err());
/// # Ok::<(), lzrr_verify::family::FamilyError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    source: Source,
    orders: RangeInclusive<u64>,
}

#[derive(Clone, Debug, PartialEq)]
enum Source {
    /// Any member, for its family and its options.
    Named(Member),
    /// As written, and as read.
    Morphism(String, Morphic),
}

impl Series {
    /// A series may have this many members, which stops one that never grows.
    pub const MAX_MEMBERS: u64 = 100_000;

    /// The members of these orders, where `family` is a name or a morphism. No text is made yet.
    ///
    /// # Errors
    ///
    /// If `family` is neither; if there are no orders or too many; or as
    /// [`text_len`](Self::text_len) for the first and the last.
    pub fn new(family: &str, orders: RangeInclusive<u64>) -> Result<Self, FamilyError> {
        let source = if Self::is_morphism(family) {
            let morphic = Morphic::parse(family).map_err(|cause| {
                FamilyError::bad_series(format!("{family:?} is no morphism like a:ab,b:a: {cause}"))
            })?;
            Source::Morphism(family.split_whitespace().collect(), morphic)
        } else {
            let named: Family = family.parse().map_err(|error| {
                FamilyError::bad_series(format!("{error}, or write a morphism such as a:ab,b:a"))
            })?;
            Source::Named(named.member(0))
        };
        Self { source, orders }.checked()
    }

    /// The members of these orders, with the family and the options of `member`.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn like(member: Member, orders: RangeInclusive<u64>) -> Result<Self, FamilyError> {
        Self { source: Source::Named(member), orders }.checked()
    }

    /// Whether `family` is meant as a morphism, and not as a name.
    pub(crate) fn is_morphism(family: &str) -> bool {
        ARROWS.iter().any(|arrow| family.contains(arrow))
    }

    fn checked(self) -> Result<Self, FamilyError> {
        let (first, last) = self.orders().into_inner();
        let refuse = |cause| Err(FamilyError::bad_series(format!("{first}..{last} {cause}")));
        if first > last {
            return refuse("has no orders: write the smaller first".to_owned());
        }
        self.text_len(first)?;
        self.text_len(last)?;
        if last - first >= Self::MAX_MEMBERS {
            return refuse(format!("has more than {} orders: choose fewer", Self::MAX_MEMBERS));
        }
        Ok(self)
    }

    /// Its orders.
    pub fn orders(&self) -> RangeInclusive<u64> {
        self.orders.clone()
    }

    /// Each order with its text, made one at a time.
    ///
    /// # Errors
    ///
    /// [`FamilyError::OutOfMemory`], before any is made, if the last would not fit in memory with
    /// room to work on it: six bytes a symbol.
    pub fn texts(
        &self,
    ) -> Result<impl Iterator<Item = Result<(u64, Vec<u8>), FamilyError>> + '_, FamilyError> {
        self.check_memory()?;
        Ok(self.orders().map(|order| Ok((order, self.to_vec(order)?))))
    }

    pub(crate) fn check_memory(&self) -> Result<(), FamilyError> {
        let needed = self.text_len(*self.orders.end())? * BYTES_A_SYMBOL;
        support::ensure_memory(needed, "the family's last member and its index")
            .map_err(FamilyError::OutOfMemory)
    }

    /// The exact length of the member of any order, found without making it.
    ///
    /// # Errors
    ///
    /// If there is no such member, or it is longer than [`Member::MAX_LEN`].
    pub fn text_len(&self, order: u64) -> Result<u64, FamilyError> {
        let morphic = match &self.source {
            Source::Named(member) => return member.of_order(order).text_len(),
            Source::Morphism(_, morphic) => morphic,
        };
        let Some(steps) = order.checked_sub(1) else {
            return Err(FamilyError::bad_series(format!("there is no {self} 0: the first is 1")));
        };
        let len = morphic.len(steps);
        within_limit(len)
            .ok_or_else(|| FamilyError::bad_series(too_long(format_args!("{self} {order}"), len)))
    }

    /// Streams the member of `order` to `output`, and flushes it.
    ///
    /// # Errors
    ///
    /// As [`Member::write_to`].
    pub fn write_to(&self, order: u64, mut output: impl Write) -> Result<(), FamilyError> {
        match &self.source {
            Source::Named(member) => member.of_order(order).write_to(output),
            Source::Morphism(_, morphic) => {
                self.text_len(order)?;
                buffered(&mut output, |output| morphic.write(order - 1, output))
            }
        }
    }

    /// The member of `order`, in memory.
    ///
    /// # Errors
    ///
    /// As [`Member::to_vec`].
    pub fn to_vec(&self, order: u64) -> Result<Vec<u8>, FamilyError> {
        collected(self.text_len(order)?, |text| self.write_to(order, text))
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.source {
            Source::Named(member) => member.family.fmt(f),
            Source::Morphism(written, _) => f.pad(written),
        }
    }
}

/// Reads `A..B`, in which both ends count, or one order.
///
/// # Errors
///
/// If it is written otherwise.
pub fn parse_orders(written: &str) -> Result<RangeInclusive<u64>, FamilyError> {
    let ends = written.split_once("..=").or(written.split_once(".."));
    let (first, last) = ends.unwrap_or((written, written));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) => Ok(first..=last),
        _ => Err(FamilyError::bad_series(format!(
            "{written:?} is no range of orders: write two whole numbers, as in 3..10"
        ))),
    }
}

/// As [`parse_orders`], where `A..B:STEP` takes every STEPth order from A on.
///
/// # Errors
///
/// If it is written otherwise, or has no orders or more than [`Series::MAX_MEMBERS`].
pub fn parse_stepped_orders(written: &str) -> Result<Vec<u64>, FamilyError> {
    let (range, step) = written.split_once(':').unwrap_or((written, "1"));
    let refuse = |cause: &str| Err(FamilyError::bad_series(format!("{written:?} {cause}")));
    let Ok(step @ 1..) = step.trim().parse() else {
        return refuse("has a step that is not 1 or more: write it as in 7..19:2");
    };
    let most = Series::MAX_MEMBERS as usize;
    match parse_orders(range)?.step_by(step).take(most + 1).collect::<Vec<_>>() {
        orders if orders.is_empty() => refuse("has no orders: write the smaller first"),
        orders if orders.len() > most => {
            refuse(&format!("has more than {most} orders: choose fewer"))
        }
        orders => Ok(orders),
    }
}
