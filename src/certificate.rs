//! Certificates for a lower bound on b*, in files, and their checker.
//!
//! A file is the JSON `{"scale": S, "rows": [[start, length, weight], …]}`, all integers.
//!
//! ```
//! use lzrr::{Control, SuffixIndex, certificate};
//!
//! let proof = certificate::read(br#"{"scale": 1, "rows": [[0, 2, 1], [1, 2, 1]]}"#)?;
//! let index: lzrr::index::AnyIndex = SuffixIndex::new("abab")?;
//! assert_eq!(certificate::check(&index, &proof, &Control::new())?, 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::io::{self, Write};

#[doc(inline)]
pub use lzrr_verify::certificate::{Certificate, CertificateError, Row, check};
use serde::Deserialize;

use crate::format::{FormatError, json, text_file};

/// Writes `certificate` as JSON, a row a line. `out` had best be buffered.
pub fn write(certificate: &Certificate, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"{{"scale":{},"rows":["#, certificate.scale)?;
    for (number, Row { start, len, weight }) in certificate.rows.iter().enumerate() {
        let comma = if number == 0 { "" } else { "," };
        write!(out, "{comma}\n[{start},{len},{weight}]")?;
    }
    out.write_all(b"\n]}\n")
}

/// The certificate in a file, not yet [checked](check). Other keys are ignored.
///
/// # Errors
///
/// [`FormatError::Syntax`] if it is not such JSON, or a number is negative, is written with a
/// fraction or an exponent, or passes 2⁶⁴ − 1.
pub fn read(file: &[u8]) -> Result<Certificate, FormatError> {
    let shape = r#"a certificate is {"scale": S, "rows": [[start, length, weight], ...]}, in which each is a whole number from 0"#;
    let document = serde_json::from_str(&text_file::to_string(file)?);
    let Document { scale, rows } = document.map_err(|error| json::explain(&error, shape))?;
    // What does not fit is past the end of any text, and the checker says so.
    let size = |value| usize::try_from(value).unwrap_or(usize::MAX);
    let row = |[start, len, weight]: [u64; 3]| Row { start: size(start), len: size(len), weight };
    Ok(Certificate::new(scale, rows.into_iter().map(row).collect()))
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Document {
    scale: u64,
    rows: Vec<[u64; 3]>,
}
