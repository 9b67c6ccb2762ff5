//! Work on texts that the library makes: families, searches and the conformance kit.

use lzrr::report::{self, Record};
use lzrr::request::{self, Selection, from_json};
use lzrr::verify::{self, Coverage, Kit, Names, ShardReport};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer;
use crate::failure::{Failure, Result};
use crate::job::Job;
use crate::worker::{Cost, Worker};

/// A member of a built-in family or of a morphism. The last three are options of `mutated-copies`.
#[pyfunction]
pub fn generate<'py>(
    py: Python<'py>,
    worker: &Worker,
    name: &str,
    order: u64,
    length: Option<u64>,
    rate: Option<f64>,
    seed: Option<u64>,
) -> Result<Bound<'py, PyBytes>> {
    let (length, rate, seed) = (
        length.map(|it| format!("length={it},")),
        rate.map(|it| format!("rate={it},")),
        seed.map(|it| format!("seed={it},")),
    );
    let options: String = [length, rate, seed].into_iter().flatten().collect();
    let call = if options.is_empty() { name.to_owned() } else { format!("{name}({options})") };
    let family = lzrr::Catalogue::new().get_family(&call)?;
    let cost = Cost::Linear(family.member_len(order)?.unwrap_or(0) as usize);
    let text = worker.run(py, cost, move |control| Ok(family.member(order, control)?))?;
    Ok(buffer::bytes(py, text.as_bytes().map_or(&[], |bytes| bytes))?)
}

/// What a search found.
#[derive(IntoPyObject)]
struct Found {
    /// The command's JSON. A shard's has its report under `shard`.
    json: String,
    omissions: Vec<String>,
    /// A refutation's report in words.
    words: String,
    /// The counterexample or the text of each maximum, as far as the report has them whole.
    texts: Vec<Option<Vec<u8>>>,
}

impl Found {
    fn new(json: Record, coverage: &Coverage) -> Self {
        let (json, omissions) = (json.to_string(), coverage.omissions());
        Self { json, omissions, words: String::new(), texts: Vec::new() }
    }
}

fn whole(text: Vec<u8>, len: usize) -> Option<Vec<u8>> {
    (text.len() == len).then_some(text)
}

/// The reports of all shards, if they are to be merged in place of searching.
type Shards = Option<Vec<ShardReport>>;

const NO_SHARD: &str = "merge has a part that this call, in this version, did not give with shard=";

#[pyclass(frozen, module = "lzrr._native")]
pub struct Search {
    job: Py<Job>,
    search: verify::Search,
    are_words: bool,
}

impl Search {
    fn names(&self) -> Names {
        self.job.get().catalogue().into()
    }

    /// A Python function on many short texts stays on one thread: it holds the lock anyway.
    fn run(
        &self,
        py: Python<'_>,
        shards: Option<Vec<String>>,
        work: impl FnOnce(verify::Search, Shards) -> Result<Found> + Send + 'static,
    ) -> Result<Found> {
        let read = |shards: Vec<String>| shards.iter().map(|it| serde_json::from_str(it)).collect();
        let shards: serde_json::Result<Shards> = shards.map(read).transpose();
        let shards = shards.map_err(|_| Failure::value(NO_SHARD))?;
        let (job, search) = (self.job.get(), self.search.clone());
        let cost = if self.are_words { cost_of(job) } else { Cost::Unbounded(0) };
        Ok(job.worker.get().run(py, cost, move |control| match cost {
            Cost::IN_SMALL_STEPS => work(search.control(control.clone().with_threads(1)), shards),
            _ => work(search.control(control.clone()), shards),
        })?)
    }
}

#[pymethods]
impl Search {
    #[new]
    fn new(
        job: Py<Job>,
        texts: &str,
        seed: u64,
        budget: Option<u64>,
        max_len: Option<usize>,
        shard: Option<(usize, usize)>,
    ) -> Result<Self> {
        let (texts, context): (Selection, _) = (from_json(texts)?, job.get().context());
        let mut search = verify::Search::new().seed(seed).texts(texts.texts(&context)?);
        search = budget.into_iter().fold(search, verify::Search::budget);
        search = max_len.into_iter().fold(search, verify::Search::max_len);
        search = shard.into_iter().try_fold(search, |it, (index, count)| it.shard(index, count))?;
        Ok(Self { job, search, are_words: texts.is_words(&context) })
    }

    /// Only reads a claim or an expression, so that the job knows which functions it names.
    fn read(&self, formula: &str, is_claim: bool) -> Result<()> {
        let names = self.names();
        Ok(if is_claim { names.claim(formula).map(drop) } else { names.expr(formula).map(drop) }?)
    }

    fn refute(&self, py: Python<'_>, formula: &str, shards: Option<Vec<String>>) -> Result<Found> {
        let claim = self.names().claim(formula)?;
        self.run(py, shards, move |search, shards| {
            let it = shards.map_or_else(|| search.refute(&claim), |it| search.merge(&claim, it))?;
            let found = Found::new(report::refutation(&it), &it.coverage);
            let words = it.to_string();
            let texts = vec![it.counterexample.and_then(|it| whole(it.text, it.len))];
            Ok(Found { words, texts, ..found })
        })
    }

    fn maximize(
        &self,
        py: Python<'_>,
        formula: &str,
        shards: Option<Vec<String>>,
    ) -> Result<Found> {
        let expr = self.names().expr(formula)?;
        self.run(py, shards, move |search, shards| {
            let merge = |shards| search.clone().merging(shards).maximize(&expr);
            let it = shards.map_or_else(|| search.maximize(&expr), merge)?;
            let found = Found::new(report::maxima(&it), &it.coverage);
            let texts = it.rows.into_iter().map(|row| whole(row.text, row.len)).collect();
            Ok(Found { texts, ..found })
        })
    }

    fn count(&self, py: Python<'_>, formula: &str, shards: Option<Vec<String>>) -> Result<Found> {
        let expr = self.names().expr(formula)?;
        self.run(py, shards, move |search, shards| {
            let merge = |shards| search.clone().merging(shards).count(&expr);
            let it = shards.map_or_else(|| search.count(&expr), merge)?;
            let record = Record::new().with("counts", report::counts(&it));
            let with_shard = |record: Record, shard| record.with("shard", serde_json::json!(shard));
            Ok(Found::new(it.shard.into_iter().fold(record, with_shard), &it.coverage))
        })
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
    parser: String,
    seed: u64,
    samples: Option<usize>,
    max_len: Option<usize>,
) -> PyResult<Option<String>> {
    let request = request::Parse { algorithm: Some(parser), ..Default::default() };
    let parser = request.parser(&job.context(), false).map_err(Failure::from)?;
    let kit = samples.into_iter().fold(Kit::new().seed(seed), Kit::samples);
    let kit = max_len.into_iter().fold(kit, Kit::max_len);
    job.worker.get().run(py, cost_of(job), move |_| {
        Ok(kit.check_choice(&parser).err().map(|it| it.to_string()))
    })
}
