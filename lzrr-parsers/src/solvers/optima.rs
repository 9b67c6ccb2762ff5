//! Listing every optimum of a hitting-set problem, by blocking clauses.
//!
//! The least size is found first. The SAT solver then looks for sets of just that size, and each one
//! that it finds is forbidden by a new clause. So no set comes twice, and a refutation proves that
//! none is left. Each takes a call of the solver, and a clause's worth of memory.

use std::fmt;
use std::iter::{self, FusedIterator};

use lzrr_core::{Control, Error, Result, Value};

use super::sat::{HittingSet, Solver, Step};

/// Every smallest solution of a problem, each found when it is asked for.
///
/// It owns its data, and keeps the [`Control`] that it was made with. It ends early at that
/// control's deadline, on cancellation, or with a warning when memory would run out.
/// [`is_complete`](Self::is_complete) tells those from the true end. The order is the same in every
/// run.
pub struct Optima<T> {
    /// An error cuts the list short. `None` once the list has ended, in either way.
    items: Option<Box<dyn Iterator<Item = Result<T>> + Send>>,
    control: Control,
    is_complete: bool,
}

impl<T> Optima<T> {
    /// Whether it has come to its end, and has given every optimum.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The list that a search leaves if it is stopped before it has proven the least size.
    pub(crate) fn stopped() -> Self {
        Self { items: None, control: Control::new(), is_complete: false }
    }

    /// The number of optima, where an item stands for `weight` of them, or for too many to count.
    pub(crate) fn total(mut self, weight: impl Fn(T) -> Option<usize>) -> Value {
        match self.try_fold(0usize, |total, item| total.checked_add(weight(item)?)) {
            Some(total) if self.is_complete => Value::between(total, total),
            // There is an optimum, even if none was found.
            Some(total) => Value::at_least(total.max(1)),
            None => Value::at_least(usize::MAX),
        }
    }
}

impl<T: Send + 'static> Optima<T> {
    /// Lists `first`, which is an optimum with the sites `first_sites`, and then what `solution`
    /// makes of each other set of that size. To reject a set, `solution` adds clauses against it.
    pub(crate) fn new(
        mut set: HittingSet,
        first: T,
        first_sites: &[usize],
        mut solution: impl FnMut(&[usize], &mut Solver) -> Option<T> + Send + 'static,
        control: &Control,
    ) -> Self {
        let size = first_sites.len();
        set.forbid(first_sites);
        let others = iter::from_fn(move || {
            while set.lower_bound() <= size {
                let sites = match set.step(size + 1, u64::MAX) {
                    Step::Model => set.model(),
                    Step::Raised => continue,
                    Step::Undecided => return Some(Err(Error::Cancelled)),
                };
                if sites.len() <= size
                    && let Some(found) = solution(&sites, &mut set.solver)
                {
                    set.forbid(&sites);
                    return Some(Ok(found));
                }
            }
            None
        });
        let items = Box::new(iter::once(Ok(first)).chain(others));
        Self { items: Some(items), control: control.clone(), is_complete: false }
    }

    /// Puts `expand` of each item in its place. Shared with the catalogue, and not part of the API.
    #[doc(hidden)]
    pub fn expand<U: Send + 'static, J>(self, expand: impl Fn(T) -> J + Send + 'static) -> Optima<U>
    where
        J: IntoIterator<Item = Result<U>, IntoIter: Send + 'static>,
    {
        let expanded = move |item: Result<T>| {
            let (items, error) = match item {
                Ok(item) => (Some(expand(item).into_iter()), None),
                Err(error) => (None, Some(Err(error))),
            };
            items.into_iter().flatten().chain(error)
        };
        let items = self.items.map(|items| Box::new(items.flat_map(expanded)) as Box<_>);
        Optima { items, control: self.control, is_complete: self.is_complete }
    }
}

impl<T> Iterator for Optima<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let mut items = self.items.take().filter(|_| !self.control.should_stop())?;
        match items.next() {
            Some(Ok(item)) => {
                self.items = Some(items);
                return Some(item);
            }
            Some(Err(Error::Cancelled)) => {}
            Some(Err(cause)) => self.control.warn(&format!("the search stopped early: {cause}")),
            None => self.is_complete = true,
        }
        None
    }
}

impl<T> FusedIterator for Optima<T> {}

impl<T> fmt::Debug for Optima<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Optima").field("is_complete", &self.is_complete).finish_non_exhaustive()
    }
}
