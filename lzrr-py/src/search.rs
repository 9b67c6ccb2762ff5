//! Work on texts that the library makes: families, searches and the conformance kit.

use lzrr::catalogue::AnyText;
use lzrr::format::SymbolKind;
use lzrr::load::Loaded;
use lzrr::request::{self, Answer, Generate, Search, Separate, from_json};
use lzrr::verify::Kit;
use pyo3::prelude::*;

use crate::failure::{Failure, Result};
use crate::job::{Job, Shards, share};
use crate::text::Text;
use crate::worker::Cost;

/// The member that the fields of a `Generate` ask for.
#[pyfunction]
pub fn generate(py: Python<'_>, job: &Job, fields: &str) -> Result<Text> {
    let request: Generate = from_json(fields)?;
    let order = request.order;
    let family = job.run(py, Cost::IN_SMALL_STEPS, move |context| Ok(request.family(&context)?))?;
    let cost = Cost::Linear(family.member_len(order)?.unwrap_or(0) as usize);
    Ok(job.run(py, cost, move |context| {
        Ok(Text(Loaded::of(family.member(order, &context.control)?)))
    })?)
}

/// What a search found.
#[derive(IntoPyObject)]
pub struct Found {
    /// The command's JSON. A shard's has its report under `shard`.
    json: String,
    omissions: Vec<String>,
    /// A refutation's report in words.
    words: String,
    /// The counterexample or the text of each maximum, as far as the report has them whole.
    texts: Vec<Option<Symbols>>,
}

/// A text as Python gets it back.
#[derive(IntoPyObject)]
enum Symbols {
    Bytes(Vec<u8>),
    Characters(String),
    Numbers(Vec<i128>),
}

impl From<&AnyText> for Symbols {
    fn from(text: &AnyText) -> Self {
        let notation = Loaded::of(text.clone()).notation();
        let character = |symbol: u64| char::from_u32(symbol as u32);
        match (notation.kind(), text.as_bytes()) {
            (SymbolKind::U8, Some(bytes)) => Self::Bytes(bytes.to_vec()),
            (SymbolKind::Utf8, Some(bytes)) if bytes.is_ascii() => Self::Bytes(bytes.to_vec()),
            (SymbolKind::Utf8, _) => {
                Self::Characters(text.symbols().filter_map(character).collect())
            }
            _ => Self::Numbers(text.symbols().map(|symbol| notation.value(symbol)).collect()),
        }
    }
}

/// The command's JSON for the fields of a `Separate`.
#[pyfunction]
pub fn separate(py: Python<'_>, job: &Job, fields: &str, shards: Option<Shards>) -> Result<String> {
    let request: Separate = from_json(fields)?;
    Ok(job.run(py, job.cost_on_words(), move |context| {
        Ok(request.run(&context, &share(shards))?.1.to_string())
    })?)
}

/// What the fields of a `Search` find.
#[pyfunction]
pub fn search(py: Python<'_>, job: &Job, fields: &str, shards: Option<Shards>) -> Result<Found> {
    let request: Search = from_json(fields)?;
    let is_words = request.texts.is_words(&job.context());
    let cost = if is_words { job.cost_on_words() } else { Cost::Unbounded };
    Ok(job.run(py, cost, move |context| {
        let (answer, record) = request.run(&context, &share(shards))?;
        let (words, texts) = match &answer {
            Answer::Refutation(report) => {
                let found = report.counterexample.as_ref().filter(|it| it.written().is_some());
                (report.to_string(), vec![found.map(|found| found.symbols().into())])
            }
            Answer::Maxima(maxima) => (
                String::new(),
                maxima.rows.iter().map(|row| row.symbols().map(Into::into)).collect(),
            ),
            Answer::Counts(_) => Default::default(),
        };
        Ok(Found {
            json: record.to_string(),
            omissions: answer.coverage().omissions(),
            words,
            texts,
        })
    })?)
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
    let mut kit = Kit::new().seed(seed);
    if let Some(samples) = samples {
        kit = kit.samples(samples);
    }
    if let Some(max_len) = max_len {
        kit = kit.max_len(max_len);
    }
    job.worker.get().run(py, job.cost_on_words(), move |_| {
        Ok(kit.check_choice(&parser).err().map(|it| it.to_string()))
    })
}
