//! Bounds on b*, and the check of their certificate.

use lzrr_catalogue::{DynMeasure, Subject};
use lzrr_core::{Control, Error, Measure, Result, SuffixIndex, Symbol, Value};
use lzrr_parsers::bound::Bounds;
use lzrr_verify::certificate::{self, Certificate, CertificateError};

use super::record::Record;

/// The keys of `bound --json`, for what [`Subject::bound`] gave.
pub fn bound<S: Symbol>(bounds: &Bounds<S>) -> Record {
    Record::new()
        .with("n", bounds.parse.text_len())
        .with("lower", bounds.lower)
        .with("upper", bounds.upper())
        .with("gap", (bounds.gap() * 1e6).round() / 1e6)
        .with("proven", bounds.is_proven())
        .with("lower_from", bounds.argument.name())
        .with("certified", bounds.certified)
}

/// The lower bound on b* that `certificate` proves for the subject's text.
///
/// # Errors
///
/// A [`CertificateError`] inside [`Error::Other`] if it proves nothing about this text; lack of
/// memory; or cancellation.
pub fn check_certificate(
    certificate: &Certificate,
    subject: &Subject,
    control: &Control,
) -> Result<usize> {
    subject.check_index(control)?;
    let proven = Check(certificate).measure_subject(subject, control)?;
    Ok(proven.amount.count().unwrap_or(0))
}

/// As a measure, the check runs on whichever index the subject has.
struct Check<'a>(&'a Certificate);

impl Measure for Check<'_> {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        match certificate::check(index, self.0, control) {
            Ok(proven) => Ok(proven.into()),
            Err(CertificateError::Unfinished(error)) => Err(error),
            Err(refusal) => Err(Error::other(refusal)),
        }
    }
}
