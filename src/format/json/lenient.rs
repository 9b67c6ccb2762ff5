//! JSON as people and scripts write it: with comments, trailing commas and `7.0` for 7.

use lzrr_core::support;
use serde::Deserialize;
use serde::de::{self, Deserializer};
use serde_json::value::RawValue;

use crate::format::error::FormatError;
use crate::format::unicode::excerpt;

pub fn resembles(mut text: &str) -> bool {
    loop {
        text = text.trim_start();
        match comment_len(text) {
            0 => return text.starts_with(['{', '[']),
            len => text = &text[len..],
        }
    }
}

pub fn explain(error: serde_json::Error, json: &str) -> FormatError {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let cause: String = cause.chars().take(200).collect();
    let ends_in_number = error.is_syntax() && json.ends_with(['-', '+', '.', 'e', 'E']);
    let hint = if error.is_eof() || ends_in_number { "; the JSON is truncated" } else { "" };
    FormatError::syntax(error.line().max(1), format!("{cause} (column {}){hint}", error.column()))
}

/// The length of the `#`, `//` or `/* */` comment that `text` starts with, or 0.
fn comment_len(text: &str) -> usize {
    if text.starts_with('#') || text.starts_with("//") {
        text.find('\n').unwrap_or(text.len())
    } else if let Some(inside) = text.strip_prefix("/*") {
        inside.find("*/").map_or(text.len(), |end| end + 4)
    } else {
        0
    }
}

/// Blanks out comments, trailing commas and odd spaces, keeping every line where it is.
pub fn strict(mut text: &str) -> lzrr_core::Result<String> {
    let mut json = String::new();
    let size = text.len();
    support::try_allocate(size as u64, "the JSON", || json.try_reserve_exact(size).ok())?;
    let (mut in_string, mut is_escaped, mut comma) = (false, false, None);
    while let Some(character) = text.chars().next() {
        let comment = if in_string { 0 } else { comment_len(text) };
        let (piece, rest) = text.split_at(comment.max(character.len_utf8()));
        text = rest;
        if in_string {
            in_string = is_escaped || character != '"';
            is_escaped = !is_escaped && character == '\\';
        } else if comment > 0 || character.is_whitespace() {
            json.extend(piece.chars().map(|blank| if blank == '\n' { '\n' } else { ' ' }));
            continue;
        } else {
            if let (Some(at), ']' | '}') = (comma, character) {
                json.replace_range(at..=at, " ");
            }
            comma = (character == ',').then_some(json.len());
            in_string = character == '"';
        }
        json.push(character);
    }
    Ok(json)
}

/// An `i64` or a `u64`, read from its digits so that nothing is rounded.
#[derive(Clone, Copy)]
pub struct Number(pub i128);

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let written = <&RawValue>::deserialize(input)?.get();
        if !written.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
            let found = excerpt(written);
            return Err(de::Error::custom(format!("invalid type: {found}, expected a number")));
        }
        whole(written)
            .map(Self)
            .map_err(|cause| de::Error::custom(format!("{written:.40} {cause}")))
    }
}

/// The value of a JSON number, or why it has none here.
fn whole(written: &str) -> Result<i128, &'static str> {
    if !written.contains(['.', 'e', 'E']) {
        let range = i64::MIN.into()..=u64::MAX.into();
        let value = written.parse().ok().filter(|value| range.contains(value));
        return value.ok_or("does not fit in 64 bits");
    }
    // Data-frame libraries write 7 as `7.0`. The value is `digits` × 10^`power`.
    let (mantissa, exponent) = written.split_once(['e', 'E']).unwrap_or((written, "0"));
    let (units, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let padded = [units, fraction].concat();
    let digits = padded.trim_end_matches('0');
    if digits.trim_start_matches('-').is_empty() {
        return Ok(0);
    }
    let far = if exponent.starts_with('-') { i32::MIN } else { i32::MAX };
    let exponent = i64::from(exponent.parse().unwrap_or(far));
    let power = u64::try_from(exponent + units.len() as i64 - digits.len() as i64);
    let scale = 10i128.checked_pow(power.map_err(|_| "is not a whole number")?.min(99) as u32);
    let value = digits.parse::<i128>().ok().zip(scale).and_then(|(a, b)| a.checked_mul(b));
    value
        .filter(|value| value.unsigned_abs() < 1 << f64::MANTISSA_DIGITS)
        .ok_or("is a float of 2^53 or more, so it may have been rounded; write it as an integer")
}
