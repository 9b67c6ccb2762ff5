//! Work on texts that the library makes: families, searches and the conformance kit.

use lzrr::report;
use lzrr::verify::family::{self, Family, Member, parse_orders};
use lzrr::verify::{self, Claim, Kit, Names, Refutation};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer;
use crate::failure::{Failure, Result};
use crate::job::{Choice, Job};
use crate::worker::{Cost, Worker};

#[pyclass(frozen, module = "lzrr._native")]
pub struct Series(family::Series);

#[pymethods]
impl Series {
    /// The last three are options of `mutated-copies`.
    #[new]
    #[pyo3(signature = (name, orders, length = None, rate = None, seed = None))]
    fn new(
        name: &str,
        orders: &str,
        length: Option<u64>,
        rate: Option<f64>,
        seed: Option<u64>,
    ) -> Result<Self> {
        let orders = parse_orders(orders)?;
        if length.is_none() && rate.is_none() && seed.is_none() {
            return Ok(Self(family::Series::new(name, orders)?));
        }
        if name != Family::MutatedCopies.name() {
            return Err(Failure::value("length, rate and seed are only for mutated-copies"));
        }
        let mut member =
            length.into_iter().fold(Family::MutatedCopies.member(1), Member::genome_len);
        member = rate.into_iter().fold(member, Member::mutation_rate);
        Ok(Self(family::Series::like(seed.into_iter().fold(member, Member::seed), orders)?))
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    /// Every order, if there is the memory to work on the last member.
    fn orders(&self) -> Result<Vec<u64>> {
        Ok(self.0.texts().map(|_| self.0.orders().collect())?)
    }

    fn text<'py>(
        &self,
        py: Python<'py>,
        worker: &Worker,
        order: u64,
    ) -> Result<Bound<'py, PyBytes>> {
        let (series, len) = (self.0.clone(), self.0.text_len(order)?);
        let cost = Cost::Linear(len.try_into().unwrap_or(usize::MAX));
        Ok(buffer::bytes(py, &worker.run(py, cost, move |_| Ok(series.to_vec(order)?))?)?)
    }
}

/// The JSON object, the report in words, the counterexample, and a shard's report as JSON.
type Found = (String, String, Option<Vec<u8>>, Option<String>);

fn found(report: Refutation) -> Result<Found> {
    let shard = report.shard.as_ref().map(serde_json::to_string).transpose()?;
    let (record, words) = (report::refutation(&report).to_string(), report.to_string());
    Ok((record, words, report.counterexample.map(|found| found.text), shard))
}

#[pyclass(frozen, module = "lzrr._native")]
pub struct Search {
    job: Py<Job>,
    search: verify::Search,
    has_family: bool,
}

impl Search {
    fn names(&self) -> Names {
        self.job.get().catalogue().into()
    }

    /// A Python function on many short texts stays on one thread: it holds the lock anyway.
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(verify::Search) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (job, search) = (self.job.get(), self.search.clone());
        let cost = if self.has_family { Cost::Unbounded(0) } else { cost_of(job) };
        Ok(job.worker.get().run(py, cost, move |control| match cost {
            Cost::IN_SMALL_STEPS => {
                work(search.control(control.clone().with_threads(1)).on_this_thread())
            }
            _ => work(search.control(control.clone())),
        })?)
    }

    fn with_claim(
        &self,
        py: Python<'_>,
        claim: &str,
        work: impl FnOnce(verify::Search, &Claim) -> Result<Refutation> + Send + 'static,
    ) -> Result<Found> {
        let claim = self.names().claim(claim)?;
        self.run(py, move |search| found(work(search, &claim)?))
    }
}

#[pymethods]
impl Search {
    #[new]
    fn new(
        job: Py<Job>,
        seed: u64,
        budget: Option<u64>,
        max_len: Option<usize>,
        series: Option<&Series>,
    ) -> Result<Self> {
        let mut search = verify::Search::new().seed(seed);
        search = budget.into_iter().fold(search, verify::Search::budget);
        search = max_len.into_iter().fold(search, verify::Search::max_len);
        if let Some(series) = series {
            search = search.family(series.0.clone())?;
        }
        Ok(Self { job, search, has_family: series.is_some() })
    }

    /// Only reads the claim, so that the job knows which functions it names.
    fn read(&self, claim: &str) -> Result<()> {
        Ok(self.names().claim(claim).map(drop)?)
    }

    fn refute(&self, py: Python<'_>, claim: &str, shard: Option<(usize, usize)>) -> Result<Found> {
        self.with_claim(py, claim, move |search, claim| match shard {
            Some((index, count)) => Ok(search.shard(index, count)?.refute(claim)?),
            None => Ok(search.refute(claim)?),
        })
    }

    fn merge(&self, py: Python<'_>, claim: &str, shards: Vec<String>) -> Result<Found> {
        self.with_claim(py, claim, move |search, claim| {
            let reports = shards.iter().map(|report| serde_json::from_str(report));
            Ok(search.merge(claim, reports.collect::<serde_json::Result<Vec<_>>>()?)?)
        })
    }

    /// The JSON object.
    fn maximize(&self, py: Python<'_>, expression: &str) -> Result<String> {
        let expression = self.names().expr(expression)?;
        self.run(py, move |search| Ok(report::maxima(&search.maximize(&expression)?).to_string()))
    }
}

/// That of work on many short texts.
fn cost_of(job: &Job) -> Cost {
    if job.chosen().is_empty() { Cost::Unbounded(0) } else { Cost::IN_SMALL_STEPS }
}

/// The first law that `parser` breaks, in words, on a minimal text.
#[pyfunction]
pub fn check_parser(
    py: Python<'_>,
    job: &Job,
    parser: Choice,
    seed: u64,
    samples: Option<usize>,
    max_len: Option<usize>,
) -> PyResult<Option<String>> {
    let kit = samples.into_iter().fold(Kit::new().seed(seed), Kit::samples);
    let kit = max_len.into_iter().fold(kit, Kit::max_len);
    job.worker.get().run(py, cost_of(job), move |_| {
        Ok(kit.check_choice(&parser.0).err().map(|it| it.to_string()))
    })
}
