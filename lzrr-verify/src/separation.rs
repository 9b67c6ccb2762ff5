//! The search for families on which an expression grows most.
//!
//! `families` lists them, the shortest first. Each gets a `trial` on its short members. One that would
//! enter the `report` is then measured on far longer members, and is dropped unless its formulas hold
//! there too. So whether a family is listed does not depend on the threads or the shards.

mod families;
mod report;
mod trial;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use lzrr_catalogue::Catalogue;
use lzrr_core::internal::Threads;
use lzrr_core::{Control, Error, Result};

use crate::claim::{Clock, Expr, Formula, Reach};
use crate::part::Part;
pub(crate) use families::shortest_first;
pub use report::{Growth, Separation, Separations};
use trial::{Extent, Trial};

const DEFAULT_TIME: Duration = Duration::from_secs(10);
/// With an exact solver, one family may take this share of the time.
const SOLVER_SHARE: u32 = 4;

/// Looks for the families of words on which an expression, such as `z / v`, grows most.
///
/// It tries the built-in families and the morphisms, each also after steps such as `drop-last`. On each
/// it [fits](crate::Fit) a formula to every name in the expression, and works out the growth from those.
///
/// | The expression has | Length for every family | For those listed |
/// |---|--:|--:|
/// | only fast built-in names | 3,000 | 81,000 |
/// | code of your own | 1,024 | 4,096 |
/// | variants, such as `max_edit(z)` | as far as they have 2¹⁸ symbols in all | 4 times that |
/// | an exact solver or a local search | 40, or 160 if the expression still rises | 160 |
///
/// The orders go to 24, and to 96 for those listed. With a solver they go to 12 and 24, and one family
/// gets at most a quarter of the time.
///
/// Unbounded families come first, by their rate in n, and those that reach it on all orders before those
/// that do on some. The others follow by their limit, or with no formulas by their last value. Ties go to
/// the shorter family, and a row with the growth and constant factor of a better one is left out.
///
/// ```
/// use lzrr_verify::Separator;
///
/// let report = Separator::new().budget(30).max_len(300).separate(&"z / v".parse()?)?;
/// assert_eq!(report.rows[0].growth.rate().unwrap(), "log n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Separator {
    control: Control,
    alphabet: usize,
    budget: Option<u64>,
    max_len: Option<usize>,
    catalogue: Catalogue,
    family: Option<String>,
    shard: Part,
}

impl Default for Separator {
    fn default() -> Self {
        let (control, budget, max_len, family, shard) = Default::default();
        Self { control, alphabet: 3, budget, max_len, catalogue: Catalogue::new(), family, shard }
    }
}

impl Separator {
    /// On all cores, for ten seconds, over two and three letters.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the threads and any time limit from `control`. Cancelling it returns the report so far.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Tries morphisms over at most this many letters.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] unless they are 2 to 26.
    pub fn alphabet(self, alphabet: usize) -> Result<Self> {
        if !(2..=26).contains(&alphabet) {
            let message = format!("the alphabet has {alphabet} letters, but must have 2 to 26");
            return Err(Error::wrong_call(message));
        }
        Ok(Self { alphabet, ..self })
    }

    /// Tries this many families, in all shards together, in place of the default time limit.
    #[must_use]
    pub fn budget(self, families: u64) -> Self {
        Self { budget: Some(families), ..self }
    }

    /// Measures every family on its members of up to this length, and the best on longer ones. The
    /// default is 3,000; but 1,024 for your own code, 40 for exact solvers, and less with variants.
    #[must_use]
    pub fn max_len(self, len: usize) -> Self {
        Self { max_len: Some(len.min(1 << 24)), ..self }
    }

    /// First tries the family `name` of `catalogue`, as it is and with the steps.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if it has none of that name.
    pub fn family(self, catalogue: &Catalogue, name: &str) -> Result<Self> {
        let family = Some(catalogue.get_family(name)?.to_string());
        Ok(Self { catalogue: catalogue.clone(), family, ..self })
    }

    /// Tries only part `index` of `count` of the families, from 0. [`Separations::merge`] joins them.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] unless `index` is less than `count`.
    pub fn shard(self, index: usize, count: usize) -> Result<Self> {
        Ok(Self { shard: Part::new(index, count)?, ..self })
    }

    /// The best families for `expr`.
    ///
    /// # Errors
    ///
    /// The first error of a parser, a measure or a family.
    pub fn separate(&self, expr: &Expr) -> Result<Separations> {
        let (formula, started) = (&*expr.0, Instant::now());
        let time = self.control.time_left().or(self.budget.is_none().then_some(DEFAULT_TIME));
        // Families are spread over the threads, so each evaluation gets one.
        let control = self.control.silent().with_threads(1).with_time_limit(time);
        let own = self.family.as_ref().map(|name| families::with_steps(name, self.alphabet));
        let own = own.unwrap_or_default();
        let plan = Plan::new(formula, self.max_len, own.len(), time.unwrap_or(DEFAULT_TIME));
        let names = shortest_first(self.alphabet, !formula.symmetries().renaming);
        let names = (0..self.budget.unwrap_or(u64::MAX)).zip(own.into_iter().chain(names));
        let names = names.take_while(|_| !control.should_stop());
        // The first error takes the queue away from the other threads.
        let queue = Mutex::new(Some(names.filter(|(number, _)| self.shard.owns(*number))));
        let (report, threads) = (Mutex::default(), Threads::new(self.control.threads()));
        let work = |_| {
            for (number, name) in std::iter::from_fn(|| lock(&queue).as_mut()?.next()) {
                let tried = self.try_family(&plan, &control, number, &name, &report);
                tried.inspect_err(|_| *lock(&queue) = None)?;
                let (done, total) = match time {
                    Some(time) => (started.elapsed().min(time).as_millis(), time.as_millis()),
                    None => (number.into(), self.budget.unwrap_or(0).into()),
                };
                // The queue sees a cancellation.
                let _ = self.control.progress(done as usize, total as usize);
            }
            Ok(())
        };
        let _ = self.control.stage("trying families");
        threads.map(0..threads.count(), work).into_iter().collect::<Result<()>>()?;
        Ok(lock(&report).clone())
    }

    fn try_family(
        &self,
        plan: &Plan<'_>,
        control: &Control,
        number: u64,
        name: &str,
        report: &Mutex<Separations>,
    ) -> Result<()> {
        let time = control.time_left().into_iter().chain(plan.solver_time).min();
        let clock = Clock::new(&control.clone().with_time_limit(time));
        let mut trial = Trial::new(plan.formula, self.catalogue.get_family(name)?, clock.into());
        trial.extend(plan.first)?;
        if number < plan.own_families || plan.solver_time.is_some() && trial.is_rising() {
            trial.extend(Extent { len: plan.last.len, ..plan.first })?;
        }
        let mut row = trial.row(number).filter(|row| lock(report).place(row).is_some());
        if let Some(first) = row.take_if(|row| !matches!(row.growth, Growth::Unknown { .. })) {
            trial.extend(plan.last)?;
            let confirmed = trial.row(number).filter(|last| last.formulas == first.formulas);
            row = confirmed.map(|last| Separation { to: last.to, ..first });
        }
        if !control.should_stop() {
            let mut report = lock(report);
            report.families += 1;
            if let Some(row) = row {
                report.offer(row);
            }
        }
        Ok(())
    }
}

/// How far the families are measured, given what the expression costs.
struct Plan<'a> {
    formula: &'a Formula,
    /// For every family.
    first: Extent,
    /// For those that would be listed. It has four times the orders, so that a logarithm of k is not
    /// taken for a constant.
    last: Extent,
    /// How many of the first families are the caller's. Those go to the last length in any case.
    own_families: u64,
    /// The time for each family, if the expression needs an exact solver or a local search. Then a
    /// family goes to the last length if the expression still rises at the first.
    solver_time: Option<Duration>,
}

impl<'a> Plan<'a> {
    fn new(formula: &'a Formula, max_len: Option<usize>, own: usize, time: Duration) -> Self {
        let has_solver = formula.reach() < Reach::OUTSIDE_CODE;
        let (mut len, mut factor, orders) = match formula.reach() {
            _ if has_solver => (40, 4, [12, 24]),
            Reach::OUTSIDE_CODE => (1024, 4, [24, 96]),
            _ => (3000, 27, [24, 96]),
        };
        // Each variant of a text is measured, and most kinds have more variants on a longer text.
        while len > 16 && formula.variants(len, 3).saturating_mul(len as u64) > 1 << 18 {
            (len, factor) = (len * 3 / 4, 4);
        }
        let len = max_len.unwrap_or(len);
        Self {
            formula,
            first: Extent { len, order: orders[0] },
            last: Extent { len: len * factor, order: orders[1] },
            own_families: own as u64,
            solver_time: has_solver.then(|| time / SOLVER_SHARE),
        }
    }
}

/// A thread that panics takes the search with it, so what it left in the mutex is never reported.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
