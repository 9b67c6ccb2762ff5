//! The one list from which every wrapper of an index gets its forwarding methods.

/// Calls the macro `$implement` with each method that a wrapper passes on unchanged: the steps that
/// it counts as, its signature and its body.
///
/// In the bodies, `index` is the wrapped index. `wrap` turns its cursor into the wrapper's
/// `$cursor`, and `unwrap` turns that back. A wrapper writes only `build`, `rebuild`, `text`,
/// `phi_runs` and `internals` itself.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_index {
    ($implement:ident, $cursor:ty) => {
        $implement! {
            index, wrap, unwrap;
            0 fn cursor(position: usize) -> $cursor {
                wrap(index.cursor(position))
            }
            0 fn position(cursor: $cursor) -> usize {
                index.position(unwrap(cursor))
            }
            1 fn previous(cursor: $cursor) -> Option<($cursor, usize)> {
                index.previous(unwrap(cursor)).map(|(to, lcp)| (wrap(to), lcp))
            }
            1 fn next(cursor: $cursor) -> Option<($cursor, usize)> {
                index.next(unwrap(cursor)).map(|(to, lcp)| (wrap(to), lcp))
            }
            1 fn step_in_lockstep(
                cursor: $cursor, to_larger: bool
            ) -> Option<($cursor, usize, $crate::sets::Lockstep)> {
                let (to, lcp, reach) = index.step_in_lockstep(unwrap(cursor), to_larger)?;
                Some((wrap(to), lcp, reach))
            }
            1 fn first() -> Option<$cursor> { index.first().map(wrap) }
            0 fn prefetch(position: usize) -> () { index.prefetch(position) }
            1 fn phi(position: usize) -> Option<$crate::Match> { index.phi(position) }
            1 fn longest_previous(at: usize) -> Option<$crate::Match> { index.longest_previous(at) }
            1 fn longest_next(at: usize) -> Option<$crate::Match> { index.longest_next(at) }
            0 fn known_runs() -> Option<usize> { index.known_runs() }
        }
    };
}
