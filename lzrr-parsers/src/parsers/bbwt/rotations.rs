//! The rotations of a text's Lyndon factors in sorted order, by induced sorting (SA-IS) on cycles.
//!
//! Each factor is a cycle, and a position stands for the infinite word that is read from it. A
//! position is of type S if its word is smaller than the next position's, and of type L if it is
//! larger. An S that follows an L is an LMS, as the start of each factor is. A factor of one symbol
//! has no type: its word lies between the Ls and the Ss that start with that symbol.
//!
//! The order of the LMS positions gives that of all others, in one scan each way. To find it, the
//! piece from each LMS to the next gets a name, and the names are sorted as a text of their own.
//! That text is at most half as long, and its Lyndon factors are the same cycles. So the time is
//! O(n). Every step is stable, so equal rotations stay in text order.

use lzrr_core::{Control, Position, Result, Symbol, support};
use rustc_hash::FxHashMap;

use super::lyndon;
use crate::interruptible::interruptible;

const WHAT: &str = "the sorted rotations";

/// A position's key is its symbol's rank, followed by these two bits. Type L has neither.
const STARTS_FACTOR: usize = 1;
const IS_S: usize = 2;
const FLAG_BITS: usize = 2;

/// A scan in sorted order reads keys at random, so it asks for each this many places ahead.
const AHEAD: usize = 32;

/// Gives `visit` the position of each rotation's last symbol, in the order of the bijective BWT.
pub(crate) fn for_each_last<S: Symbol>(
    text: &[S],
    control: &Control,
    visit: impl FnMut(usize),
) -> Result<()> {
    control.stage("sorting the rotations")?;
    if text.len() <= u32::MAX_LEN >> FLAG_BITS {
        Cycles::<u32>::of_text(text, control)?.for_each_last(visit)
    } else {
        Cycles::<u64>::of_text(text, control)?.for_each_last(visit)
    }
}

struct Cycles<'a, P> {
    keys: Vec<P>,
    /// Where each symbol's rotations start in the sorted order, and then where the last ones end.
    buckets: Vec<P>,
    control: &'a Control,
}

impl<'a, P: Position> Cycles<'a, P> {
    fn of_text<S: Symbol>(text: &[S], control: &'a Control) -> Result<Self> {
        let mut rank_of = FxHashMap::default();
        for &symbol in interruptible(text.iter(), control) {
            support::make_room(&mut rank_of, WHAT)?;
            rank_of.insert(symbol, P::zero());
        }
        let mut alphabet = collect(rank_of.len(), rank_of.keys().copied(), control)?;
        alphabet.sort_unstable();
        rank_of.extend(alphabet.into_iter().zip((0..).map(P::new)));
        // A mapped text that has changed may hold a new symbol. Its guard reports that.
        let ranks = text.iter().map(|symbol| rank_of.get(symbol).copied().unwrap_or_default());
        Self::new(collect(text.len(), ranks, control)?, rank_of.len(), control)
    }

    /// For a text of ranks below `sigma`.
    fn new(mut keys: Vec<P>, sigma: usize, control: &'a Control) -> Result<Self> {
        let mut buckets: Vec<P> = support::zeroed(sigma + 1, WHAT)?;
        for rank in &keys {
            buckets[rank.get() + 1] = buckets[rank.get() + 1] + P::one();
        }
        (0..sigma).for_each(|rank| buckets[rank + 1] = buckets[rank + 1] + buckets[rank]);
        let mut rest = &mut keys[..];
        while !rest.is_empty() {
            control.check()?;
            let (period, repeats) = lyndon::first_factor(rest.len(), |at| rest[at]);
            let (factors, after) = rest.split_at_mut(period * repeats);
            factors.chunks_mut(period).for_each(add_flags);
            rest = after;
        }
        Ok(Self { keys, buckets, control })
    }

    fn for_each_last(&self, mut visit: impl FnMut(usize)) -> Result<()> {
        self.scan(self.sort()?).for_each(|at| visit(self.before(at)));
        self.control.check()
    }

    /// All positions in sorted order.
    fn sort(&self) -> Result<Vec<P>> {
        let all_lms = || (0..self.keys.len()).filter(|&at| self.is_lms(at)).map(P::new);
        let lms = collect(all_lms().count(), all_lms(), self.control)?;
        let (names, distinct) = self.name_pieces(&lms)?;
        let mut order;
        if distinct < lms.len() {
            order = Self::new(names, distinct, self.control)?.sort()?;
            order.iter_mut().for_each(|number| *number = lms[number.get()]);
        } else {
            order = support::zeroed(lms.len(), WHAT)?;
            names.into_iter().zip(lms).for_each(|(name, at)| order[name.get()] = at);
        }
        self.induce(&order)
    }

    /// A name for the piece at each of `lms`, in the order of their words, and how many there are.
    fn name_pieces(&self, lms: &[P]) -> Result<(Vec<P>, usize)> {
        // No two LMS positions are neighbours, so half of a position tells them apart.
        let mut names: Vec<P> = support::zeroed(self.keys.len().div_ceil(2), WHAT)?;
        let (mut distinct, mut last) = (0, None);
        for at in self.scan(self.induce(lms)?).filter(|&at| self.is_lms(at)) {
            let is_same = last.replace(at).is_some_and(|last| self.piece(last).eq(self.piece(at)));
            distinct += usize::from(!is_same);
            names[at / 2] = P::new(distinct - 1);
        }
        let names = lms.iter().map(|at| names[at.get() / 2]);
        Ok((collect(lms.len(), names, self.control)?, distinct))
    }

    /// All positions in sorted order, if `lms` is. Otherwise they are sorted only as far as the
    /// next LMS position.
    fn induce(&self, lms: &[P]) -> Result<Vec<P>> {
        let (len, empty) = (self.keys.len(), P::max_value());
        let mut sorted = collect(len, std::iter::repeat_n(empty, len), self.control)?;
        let mut free = collect(self.buckets.len(), self.buckets.iter().copied(), self.control)?;
        let put_first = |at: usize, sorted: &mut [P], starts: &mut [P]| {
            let start = &mut starts[self.rank(at)];
            sorted[start.get()] = P::new(at);
            *start = *start + P::one();
        };
        let put_last = |at: usize, sorted: &mut [P], ends: &mut [P]| {
            let end = &mut ends[self.rank(at) + 1];
            *end = *end - P::one();
            sorted[end.get()] = P::new(at);
        };
        for at in interruptible(lms.iter().rev(), self.control) {
            put_last(at.get(), &mut sorted, &mut free);
        }
        free.copy_from_slice(&self.buckets);
        for place in interruptible(0..len, self.control) {
            self.prefetch(&sorted, place + AHEAD);
            let before = (sorted[place] != empty).then(|| self.before(sorted[place].get()));
            if let Some(at) = before.filter(|&at| self.flags(at) == 0) {
                put_first(at, &mut sorted, &mut free);
            }
        }
        self.control.check()?;
        for at in (0..len).filter(|&at| self.flags(at) == STARTS_FACTOR) {
            put_first(at, &mut sorted, &mut free);
        }
        free.copy_from_slice(&self.buckets);
        for place in interruptible((0..len).rev(), self.control) {
            self.prefetch(&sorted, place.saturating_sub(AHEAD));
            let at = self.before(sorted[place].get());
            if self.flags(at) & IS_S != 0 {
                put_last(at, &mut sorted, &mut free);
            }
        }
        self.control.check()?;
        Ok(sorted)
    }

    /// Starts to load the key of the position at `place`, if there is one.
    fn prefetch(&self, sorted: &[P], place: usize) {
        if let Some(at) = sorted.get(place) {
            support::prefetch(&self.keys, at.get());
        }
    }

    /// The positions of `sorted`, with their keys loaded ahead. A cancellation ends them early.
    fn scan(&self, sorted: Vec<P>) -> impl Iterator<Item = usize> {
        interruptible(0..sorted.len(), self.control).map(move |place| {
            self.prefetch(&sorted, place + AHEAD);
            sorted[place].get()
        })
    }

    fn rank(&self, at: usize) -> usize {
        self.keys[at].get() >> FLAG_BITS
    }

    fn flags(&self, at: usize) -> usize {
        self.keys[at].get() % (1 << FLAG_BITS)
    }

    fn starts_factor(&self, at: usize) -> bool {
        self.flags(at) & STARTS_FACTOR != 0
    }

    fn is_lms(&self, at: usize) -> bool {
        self.flags(at) & IS_S != 0 && self.flags(self.before(at)) == 0
    }

    /// The position before `at` in its cycle. From a factor's start, that takes a walk to its end.
    #[inline]
    fn before(&self, at: usize) -> usize {
        if !self.starts_factor(at) {
            return at - 1;
        }
        (at + 1..self.keys.len()).find(|&next| self.starts_factor(next)).unwrap_or(self.keys.len())
            - 1
    }

    /// The ranks from the LMS position `start` up to the next one, or to the end of its factor.
    fn piece(&self, start: usize) -> impl Iterator<Item = usize> {
        let is_inside =
            move |&at: &usize| at == start || !self.starts_factor(at) && !self.is_lms(at);
        (start..self.keys.len()).take_while(is_inside).map(|at| self.rank(at))
    }
}

/// Turns the ranks of one Lyndon factor into keys. Its last symbol is larger than its first, and so
/// of type L, unless they are the same one.
fn add_flags<P: Position>(factor: &mut [P]) {
    let (mut next, mut flags) = (P::zero(), 0);
    for key in factor.iter_mut().rev() {
        if *key != next {
            flags = if *key < next { IS_S } else { 0 };
        }
        next = *key;
        *key = P::new(key.get() << FLAG_BITS | flags);
    }
    factor[0] = factor[0] | P::new(STARTS_FACTOR);
}

/// The `len` items as a vector, unless memory is refused or `control` is cancelled.
fn collect<T>(len: usize, items: impl Iterator<Item = T>, control: &Control) -> Result<Vec<T>> {
    let mut vector = support::with_capacity(len, WHAT)?;
    vector.extend(interruptible(items, control));
    control.check().map(|()| vector)
}
