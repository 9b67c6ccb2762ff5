//! Cycle detection in a graph given as shifted intervals, without visiting its vertices.
//!
//! This is the orbit-counting method of Agol, Hass and Thurston, a many-interval form of Euclid's
//! algorithm, stopped at the first cycle. Sliding the end of one edge along another edge, and
//! deleting a leaf, neither makes nor breaks a cycle.

mod exit;
mod loop_watch;

pub use exit::Exit;
pub use loop_watch::LoopWatch;

/// An edge between `left + k` and `right + k` for each `k < len`, where `left < right`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pairing {
    /// The first left end.
    pub left: usize,
    /// The first right end.
    pub right: usize,
    /// The number of edges.
    pub len: usize,
}

impl Pairing {
    /// One past the last left end.
    pub fn end(&self) -> usize {
        self.left + self.len
    }

    /// The edges whose left end is at least `position`.
    pub fn from(&self, position: usize) -> Self {
        let dropped = position.saturating_sub(self.left).min(self.len);
        Self { left: self.left + dropped, right: self.right + dropped, len: self.len - dropped }
    }

    /// Moves the `len` vertices from `start` along these edges, again and again while each of them has
    /// one, and returns where the first ends up. `start` is not before `left`.
    #[inline]
    fn slide(&self, start: usize, len: usize) -> usize {
        let shift = self.right - self.left;
        match self.end().checked_sub(start + len) {
            None => start,
            Some(slack) if slack < shift => start + shift,
            Some(slack) => start + shift * (slack / shift + 1),
        }
    }
}

/// What [`find_cycle`] learnt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Forest,
    /// There is a cycle, and this vertex is connected to it.
    CycleNear(usize),
    /// The budget ran out.
    Unknown,
}

impl Verdict {
    /// Whether there is no cycle, if that is known.
    pub fn is_forest(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self == Self::Forest)
    }
}

/// Looks for a cycle in about `budget` steps, using up `pairings`.
pub fn find_cycle(pairings: &mut Vec<Pairing>, budget: usize) -> Verdict {
    eliminate(pairings, budget, |_| ())
}

/// [`find_cycle`], which tells `on_leaves` of the edges that it deletes. Their left ends are leaves,
/// and come in order.
pub(crate) fn eliminate(
    pairings: &mut Vec<Pairing>,
    budget: usize,
    mut on_leaves: impl FnMut(Pairing),
) -> Verdict {
    let mut budget = budget.saturating_add(1024);
    loop {
        let leftmost = (0..pairings.len()).min_by_key(|&at| (pairings[at].left, !pairings[at].len));
        let Some(leftmost) = leftmost else { return Verdict::Forest };
        let Some(left) = budget.checked_sub(pairings.len()) else { return Verdict::Unknown };
        budget = left;
        let carrier = pairings.swap_remove(leftmost);
        let mut touched = usize::MAX;
        for other in pairings.iter_mut() {
            let (left, right) =
                (carrier.slide(other.left, other.len), carrier.slide(other.right, other.len));
            if left == right {
                return Verdict::CycleNear(left);
            }
            (other.left, other.right) = (left.min(right), left.max(right));
            touched = touched.min(other.left);
        }
        // No other pairing has an end before `touched`, so the carrier's left ends there are leaves.
        let rest = carrier.from(touched);
        on_leaves(Pairing { len: carrier.len - rest.len, ..carrier });
        pairings.extend(Some(rest).filter(|rest| rest.len > 0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sets::{BySize, DisjointSets};

    fn has_cycle(pairings: &mut Vec<Pairing>, budget: usize) -> Option<bool> {
        find_cycle(pairings, budget).is_forest().map(|is_forest| !is_forest)
    }

    #[test]
    fn agrees_with_joining_edge_by_edge() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut cyclic = 0;
        for _ in 0..20_000 {
            let mut random = |_| {
                let left = rng.usize(..100);
                Pairing { left, right: left + rng.usize(1..40), len: rng.usize(1..50) }
            };
            let pairings: Vec<_> = (0..4).map(&mut random).collect();
            let mut sets = BySize::<u16>::singletons(200).unwrap();
            let is_forest =
                pairings.iter().all(|p| (0..p.len).all(|k| sets.union(p.left + k, p.right + k)));
            assert_eq!(
                has_cycle(&mut pairings.clone(), usize::MAX),
                Some(!is_forest),
                "{pairings:?}"
            );
            cyclic += usize::from(!is_forest);
        }
        assert!((4_000..16_000).contains(&cyclic), "{cyclic}");
    }

    #[test]
    fn a_rotation_of_a_trillion_vertices_takes_few_steps() {
        let (a, b) = (591_286_729_879, 956_722_026_041);
        let rotation = |missing| {
            vec![
                Pairing { left: 0, right: a, len: b },
                Pairing { left: 0, right: b, len: a - missing },
            ]
        };
        assert_eq!(has_cycle(&mut rotation(1), 0), Some(false));
        assert_eq!(has_cycle(&mut rotation(0), 0), Some(true));
    }
}
