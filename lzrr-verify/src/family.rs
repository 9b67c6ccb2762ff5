//! The standard families of repetitive texts, at any size, and the words of your own morphisms.
//!
//! A [`Member`] is one text of a named [`Family`]. A [`Series`] is several, of any family or of a
//! morphism.
//!
//! ```
//! use lzrr_verify::family::Family;
//!
//! assert_eq!(Family::Fibonacci.member(5).to_vec()?, b"abaababa");
//! assert_eq!(Family::Fibonacci.member(41).text_len()?, 267_914_296);
//! Family::MutatedCopies.member(10).genome_len(500).seed(7).write_to(std::io::sink())?;
//! # Ok::<(), lzrr_verify::family::FamilyError>(())
//! ```

use std::fmt;
use std::ops::RangeInclusive;

use lzrr_catalogue::{Catalogue, FamilyChoice};
pub use lzrr_catalogue::{Family, Member};
pub use lzrr_core::Error as FamilyError;
use lzrr_core::{Control, Error, Result, support};

/// A series may have this many members, which stops one that never grows.
const MAX_MEMBERS: usize = 100_000;
/// What a text takes with the leanest index and a union-find.
const BYTES_A_SYMBOL: u64 = 6;

/// The members of some orders, of a family or of a morphism.
///
/// A morphism is written `a:ab,b:a`, `a->ab,b->a` or `0->01 1->10`. Its letters are printable ASCII,
/// and each needs a rule, which may be empty. Order 1 is its first letter, and each further order the
/// image of the one before.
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
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) family: FamilyChoice,
    pub(crate) orders: Vec<u64>,
}

impl Series {
    /// The members of these orders, of a built-in family or a morphism. No text is made yet.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if `family` is neither, if there are no orders or over 100,000, or if a
    /// member does not exist. [`Error::OutOfMemory`] if the last would not fit in memory with room to
    /// work on it, which is six bytes a symbol.
    pub fn new(family: &str, orders: impl IntoIterator<Item = u64>) -> Result<Self> {
        Self::of(Catalogue::new().get_family(family)?, orders)
    }

    pub(crate) fn of(family: FamilyChoice, orders: impl IntoIterator<Item = u64>) -> Result<Self> {
        let orders = listed(orders, "the list")?;
        for &order in orders.iter().min().into_iter().chain(orders.iter().max()) {
            if let Some(len) = family.member_len(order)? {
                let needed = len.saturating_mul(BYTES_A_SYMBOL);
                support::ensure_memory(needed, "the family's last member and its index")?;
            }
        }
        Ok(Self { family, orders })
    }

    /// Each order with its text, made one at a time.
    ///
    /// # Errors
    ///
    /// Only the items fail, for lack of memory.
    pub fn texts(&self) -> Result<impl Iterator<Item = Result<(u64, Vec<u8>)>> + '_> {
        Ok(self.orders.iter().map(|&order| {
            let mut text = Vec::new();
            self.family.write_member(order, &mut text, &Control::new())?;
            Ok((order, text))
        }))
    }
}

/// As `fibonacci, orders 7..19`, with `7..19:2` or `7, 9, 20` for other orders.
impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { family, orders } = self;
        let (first, last) = (orders[0], orders[orders.len() - 1]);
        let mut steps = orders.windows(2).map(|pair| pair[1].checked_sub(pair[0]));
        let step = steps.next().unwrap_or(Some(1)).filter(|&step| steps.all(|it| it == Some(step)));
        let orders = match step {
            Some(1) => format!("{first}..{last}"),
            Some(step @ 2..) => format!("{first}..{last}:{step}"),
            _ => orders.iter().map(u64::to_string).collect::<Vec<_>>().join(", "),
        };
        write!(f, "{family}, orders {orders}")
    }
}

/// Refuses `orders`, which a message calls `name`, if they are none or too many.
fn listed(orders: impl IntoIterator<Item = u64>, name: &str) -> Result<Vec<u64>> {
    let orders: Vec<_> = orders.into_iter().take(MAX_MEMBERS + 1).collect();
    let cause = match orders.len() {
        0 => "no orders: write the smaller first".to_owned(),
        1..=MAX_MEMBERS => return Ok(orders),
        _ => format!("more than {MAX_MEMBERS} orders: choose fewer"),
    };
    Err(Error::wrong_call(format!("{name} has {cause}")))
}

/// Reads `A..B`, in which both ends count, or one order.
///
/// # Errors
///
/// [`Error::WrongCall`] if it is written otherwise.
pub fn parse_orders(written: &str) -> Result<RangeInclusive<u64>> {
    let ends = written.split_once("..=").or(written.split_once(".."));
    let (first, last) = ends.unwrap_or((written, written));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) => Ok(first..=last),
        _ => Err(Error::wrong_call(format!(
            "{written:?} is no range of orders: write two whole numbers, as in 3..10"
        ))),
    }
}

/// As [`parse_orders`], where `A..B:STEP` takes every STEPth order from A on.
///
/// # Errors
///
/// [`Error::WrongCall`] if it is written otherwise, or has no orders or over 100,000.
#[doc(hidden)]
pub fn parse_stepped_orders(written: &str) -> Result<Vec<u64>> {
    let (range, step) = written.split_once(':').unwrap_or((written, "1"));
    let Ok(step @ 1..) = step.trim().parse() else {
        let cure = "write it as in 7..19:2";
        return Err(Error::wrong_call(format!(
            "{written:?} has a step that is not 1 or more: {cure}"
        )));
    };
    listed(parse_orders(range)?.step_by(step), &format!("{written:?}"))
}
