//! Checking a suffix array in linear time, since the LCP array of a wrong one reads out of bounds.
//!
//! A permutation of the positions is the suffix array exactly when the pairs (first symbol, rank of
//! the rest) increase along it. That follows by induction on the length of the suffixes.

use lzrr_core::{Error, Position, Symbol};

/// What is wrong with `suffixes`, if anything. `ranks` must be full of `P`'s greatest value, and
/// becomes the inverse.
pub(super) fn check<S: Symbol, P: Position>(
    text: &[S],
    suffixes: &[P],
    ranks: &mut [P],
) -> Result<(), String> {
    if suffixes.len() != text.len() {
        return Err(format!("it gave {} suffixes for {} symbols", suffixes.len(), text.len()));
    }
    for (rank, start) in suffixes.iter().map(|start| start.get()).enumerate() {
        match ranks.get_mut(start) {
            Some(slot) if *slot == P::max_value() => *slot = P::new(rank),
            Some(_) => return Err(format!("it gave the suffix at {start} twice")),
            None => return Err(format!("it gave a suffix at {start}, past the text")),
        }
    }
    let key = |start: &P| (text[start.get()], ranks.get(start.get() + 1).copied());
    match suffixes.array_windows().find(|[low, high]| key(low) >= key(high)) {
        Some([low, high]) => Err(format!(
            "the suffixes at {} and {} are out of order, or those one symbol later are",
            low.get(),
            high.get()
        )),
        None => Ok(()),
    }
}

/// An error that names the sorter `A`.
pub(super) fn blame<A>(fault: String) -> Error {
    let sorter = std::any::type_name::<A>();
    Error::other(format!(
        "the suffix sorter {sorter} is wrong: {fault}; `check_index` looks for a small text that \
         shows it"
    ))
}
