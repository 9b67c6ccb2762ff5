//! The checker of certificates for a lower bound on b*.
//!
//! It shares nothing with the solver but the [`Certificate`] type, and assumes nothing about the
//! rows: they may repeat, overlap themselves and occur any number of times.
//!
//! A row is a substring with a weight, and a cut's load is the weight of the rows that have an
//! occurrence across it. The cuts that one row's occurrences cross form maximal runs, called stretches.
//! So the loads are the prefix sums of the weights of the stretches that begin, less those that end. A
//! stretch ends where it begins in the reversed text. One routine, run in both directions, thus gives
//! every load without listing any row's occurrences.

mod stretches;

use lzrr_core::{Control, SuffixIndex, support};
pub use lzrr_parsers::bound::{Certificate, Row};

const FOREIGN: &str = "the certificate is damaged, or is for another text";

/// Why a certificate proves nothing about a text. Rows and positions count from 0.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The scale is 0.
    #[error("the scale is 0, and must be at least 1")]
    ZeroScale,
    /// A row has fewer than two symbols, and so crosses no cut.
    #[non_exhaustive]
    #[error("row {row} has length {len}; a row takes at least two symbols")]
    ShortRow {
        /// The row's number.
        row: usize,
        /// Its length.
        len: usize,
    },
    /// A row runs past the end of the text.
    #[non_exhaustive]
    #[error(
        "row {row} takes {len} symbols from position {start}, in a text of {text_len}: {FOREIGN}"
    )]
    RowOutOfRange {
        /// The row's number.
        row: usize,
        /// Where it starts.
        start: usize,
        /// Its length.
        len: usize,
        /// The text's length.
        text_len: usize,
    },
    /// The weights add up to 2⁶⁴ or more.
    #[non_exhaustive]
    #[error("at row {row} the total weight passes {}; use a smaller scale", u64::MAX)]
    Overflow {
        /// The row at which they do.
        row: usize,
    },
    /// The rows across one cut weigh more than the scale.
    #[non_exhaustive]
    #[error("the cut before position {cut} has load {load}, above the scale of {scale}: {FOREIGN}")]
    Overloaded {
        /// The position after the first such cut.
        cut: usize,
        /// Its load.
        load: u64,
        /// The scale.
        scale: u64,
    },
    /// The check did not finish, for lack of memory or on cancellation.
    #[error(transparent)]
    Unfinished(#[from] lzrr_core::Error),
}

/// The lower bound on the indexed text's b* that `certificate` proves.
///
/// For m rows it takes O((n + m) log m) time, beside indexing the reversed text.
///
/// ```
/// # use lzrr_core::{Control, SuffixIndex};
/// use lzrr_verify::certificate::{Certificate, Row, check};
///
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abab")?;
/// let rows = vec![Row { start: 0, len: 2, weight: 1 }, Row { start: 1, len: 2, weight: 1 }];
/// assert_eq!(check(&index, &Certificate::new(1, rows), &Control::new())?, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Why it proves nothing about this text, lack of memory, or cancellation.
pub fn check<I: SuffixIndex>(
    index: &I,
    certificate: &Certificate,
    control: &Control,
) -> Result<usize, CertificateError> {
    let (len, scale) = (index.len(), certificate.scale);
    let total = total_weight(certificate, len)?;
    control.stage("checking the certificate")?;

    let mut mirrored = support::with_capacity(certificate.rows.len(), "the certificate")?;
    mirrored.extend(
        certificate.rows.iter().map(|row| Row { start: len - row.start - row.len, ..*row }),
    );
    let reversed = index.rebuild(index.text().reversed()?, &control.silent())?;
    let mut ending = stretches::weights_begun(&reversed, &mirrored, control)?;
    drop(reversed);
    // Now both are by position: the stretches whose first cut follows it, or whose last precedes it.
    ending.reverse();
    let beginning = stretches::weights_begun(index, &certificate.rows, control)?;

    // No row is counted twice, so a load is at most the total and cannot overflow.
    let mut load = 0;
    for cut in 1..len {
        load = load - ending[cut - 1] + beginning[cut - 1];
        if load > scale {
            return Err(CertificateError::Overloaded { cut, load, scale });
        }
    }
    // Each row crosses a cut, so with no cut overloaded this is at most n.
    Ok(usize::from(len > 0) + total.div_ceil(scale) as usize)
}

/// The sum of the weights, once the scale and each row are seen to make sense.
fn total_weight(certificate: &Certificate, text_len: usize) -> Result<u64, CertificateError> {
    if certificate.scale == 0 {
        return Err(CertificateError::ZeroScale);
    }
    let mut total = 0u64;
    for (row, &Row { start, len, weight }) in certificate.rows.iter().enumerate() {
        if len < 2 {
            return Err(CertificateError::ShortRow { row, len });
        }
        if len > text_len || start > text_len - len {
            return Err(CertificateError::RowOutOfRange { row, start, len, text_len });
        }
        total = total.checked_add(weight).ok_or(CertificateError::Overflow { row })?;
    }
    Ok(total)
}
