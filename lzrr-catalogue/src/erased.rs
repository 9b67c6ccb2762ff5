//! Parsers and measures with their types erased, so that one list can hold them all.

use lzrr_core::{BidirectionalParser, Control, Error, Measure, Parse, Result, Value};

use crate::subject::{Index, Subject, on_index};
use crate::with_index;

/// A parser as a catalogue holds it. Every [`BidirectionalParser`] of any symbols is one.
///
/// Implement it yourself only for a parser that needs no index, such as another program.
pub trait DynParser: Send + Sync {
    /// Parses the subject's text.
    fn parse_subject(&self, subject: &Subject, control: &Control) -> Result<Parse<u64>>;

    /// As [`BidirectionalParser::check_len`].
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`]. By default every length passes.
    fn accepts_len(&self, _len: usize) -> Result<()> {
        Ok(())
    }
}

impl<T: BidirectionalParser<u8> + BidirectionalParser<u32> + Send + Sync> DynParser for T {
    fn parse_subject(&self, subject: &Subject, control: &Control) -> Result<Parse<u64>> {
        on_index!(subject, control, index => {
            Ok(subject.text().widened(self.parse_with(index, control)?))
        })
    }

    fn accepts_len(&self, len: usize) -> Result<()> {
        BidirectionalParser::<u8>::check_len(self, len)
    }
}

/// Lets a parser of bytes alone, such as a closure, into a catalogue. Wider symbols are an error.
#[derive(Clone, Copy, Debug)]
pub struct BytesOnly<T>(pub T);

impl<T: BidirectionalParser<u8> + Send + Sync> DynParser for BytesOnly<T> {
    fn parse_subject(&self, subject: &Subject, control: &Control) -> Result<Parse<u64>> {
        let Index::Bytes(indexed) = subject.index(control)? else {
            return Err(Error::other("it takes only texts of bytes"));
        };
        let parse = with_index!(indexed, index => self.0.parse_with(index, control));
        Ok(subject.text().widened(parse?))
    }

    fn accepts_len(&self, len: usize) -> Result<()> {
        self.0.check_len(len)
    }
}

/// A measure as a catalogue holds it. Every [`Measure`] is one, and so is a [`measure_fn`].
pub trait DynMeasure: Send + Sync {
    /// Measures the subject's text.
    fn measure_subject(&self, subject: &Subject, control: &Control) -> Result<Value>;

    /// As [`Measure::check_len`].
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`]. By default every length passes.
    fn accepts_len(&self, _len: usize) -> Result<()> {
        Ok(())
    }
}

impl<T: Measure + Send + Sync> DynMeasure for T {
    fn measure_subject(&self, subject: &Subject, control: &Control) -> Result<Value> {
        on_index!(subject, control, index => self.measure(index, control))
    }

    fn accepts_len(&self, len: usize) -> Result<()> {
        self.check_len(len)
    }
}

/// A closure as a measure. If it reads only the text, no index is built for it.
///
/// ```
/// use lzrr_catalogue::{Catalogue, Subject, measure_fn};
/// use lzrr_core::{Control, Listing};
///
/// let catalogue = Catalogue::new().measure(Listing::new("zeros", "symbols that are 0", || {
///     measure_fn(|subject, _| Ok(subject.text().symbols().filter(|&it| it == 0).count().into()))
/// }));
/// let value = catalogue.get("zeros")?.measure(&Subject::new("a\0\0"), &Control::new())?;
/// assert_eq!(value.amount.count(), Some(2));
/// # Ok::<(), lzrr_core::Error>(())
/// ```
pub fn measure_fn(
    measure: impl Fn(&Subject, &Control) -> Result<Value> + Send + Sync,
) -> impl DynMeasure {
    MeasureFn(measure)
}

struct MeasureFn<F>(F);

impl<F: Fn(&Subject, &Control) -> Result<Value> + Send + Sync> DynMeasure for MeasureFn<F> {
    fn measure_subject(&self, subject: &Subject, control: &Control) -> Result<Value> {
        self.0(subject, control)
    }
}
