//! A parse's size in bits, by writing its code out.

use lzrr_core::{Phrase, Symbol};

use super::measures::sigma;

/// The length of the code of `phrases`, a parse of `text`: Elias's δ code of 1 and then the symbol for
/// a literal, and for a copy that of its length plus 1, a bit for its side, and that of its distance.
pub fn bits<S: Symbol>(text: &[S], phrases: &[Phrase<S>]) -> usize {
    let width = (0..).find(|&width| 1 << width >= sigma(text)).unwrap_or(0);
    let (mut code, mut start) = (String::new(), 0);
    for phrase in phrases {
        code += &match *phrase {
            Phrase::Literal(_) => elias_delta(1) + &"?".repeat(width),
            Phrase::Copy { source, len } => {
                let side = if source < start { "0" } else { "1" };
                elias_delta(len + 1) + side + &elias_delta(source.abs_diff(start))
            }
        };
        start += phrase.len();
    }
    code.len()
}

/// The γ code of the number of binary digits, and then all of those but the first.
fn elias_delta(number: usize) -> String {
    let digits = format!("{number:b}");
    let count = format!("{:b}", digits.len());
    "0".repeat(count.len() - 1) + &count + &digits[1..]
}
