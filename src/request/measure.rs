//! `measure`: a row of values for each text.

mod formulas;
mod merge;

use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use lzrr_catalogue::{AnyText, Backend, Choice, Subject};
use lzrr_core::internal::Threads;
use lzrr_core::{Amount, Control, Error, Event, Pace, Result, Value};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Context, Indexing, Origin, Part, Selection, Shard, Share};
use crate::report::{
    self, Cell, EXACT_MEASURES, Failed, Json, Record, USUAL_MEASURES, about, values_of,
};

/// Short words are measured in batches, on all threads. A batch doubles while it takes less than this
/// time, so that a row never waits long to be handed out.
const BATCH_TIME: Duration = Duration::from_millis(20);
const LARGEST_BATCH: usize = 1 << 12;
/// A thread takes this many words of a batch at a time.
const CHUNK: usize = 64;

/// Measures of some texts.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Measure {
    /// The texts.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten, skip_serializing)]
    pub texts: Selection,
    /// Take just these, separated by commas: measures, parsers for their sizes, or any expressions
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAMES"))]
    #[serde(skip_serializing)]
    pub only: Option<Vec<String>>,
    /// Add gamma and b*, by SAT; for short texts
    #[cfg_attr(feature = "cli", arg(long))]
    #[serde(skip_serializing)]
    pub exact: bool,
    /// In place of the table, give a formula in k for each column of a family; computed, not proven
    #[cfg_attr(feature = "cli", arg(long, conflicts_with = "prefixes"))]
    #[serde(skip_serializing)]
    pub fit: bool,
    /// The index.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten, skip_serializing)]
    pub indexing: Indexing,
}

/// One text's row.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MeasuredText {
    /// Which text it is.
    #[serde(flatten)]
    pub origin: Origin,
    /// Its length, or 0 if it could not be had.
    pub n: usize,
    /// A cell for each column, or why there are none.
    #[serde(with = "merge::typed_cells")]
    pub values: std::result::Result<Record, Failed>,
    /// If the request has just this text, what each column's value means.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub meanings: Vec<String>,
}

impl MeasuredText {
    fn is_cancelled(&self) -> bool {
        self.values.as_ref().is_err_and(|failed| matches!(*failed.cause, Error::Cancelled))
    }

    /// The keys of `measure --json`: the origin's, and then the values or `error`.
    pub fn record(self) -> Record {
        match self.values {
            Ok(values) => self.origin.before(values),
            Err(failed) => self.origin.record().with("error", failed.message),
        }
    }

    /// Its row in a shard, which starts with `shard` and `row`. JSON also has `for_merge`, from which
    /// a merge gives this very row back.
    pub fn shard_record(self, part: Part) -> Record {
        let lead = Record::new().with("shard", part.to_string()).with("row", self.origin.number);
        let whole = Cell::detail(json!(self));
        lead.and(self.record()).with("for_merge", whole)
    }
}

impl Measure {
    /// The columns, each once. `order` is the value of `k`, for a member of a family.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for a column that is malformed or unknown.
    pub fn columns(&self, context: &Context, order: Option<u64>) -> Result<Vec<Choice>> {
        let mut lists = self.only.clone().unwrap_or_else(|| vec![USUAL_MEASURES.join(",")]);
        if self.exact {
            lists.push(EXACT_MEASURES.join(","));
        }
        let order = order.or(self.texts.is_family().then_some(0));
        let mut columns = Vec::<Choice>::new();
        let named = |list: &str| report::columns(&context.catalogue, &[list], order);
        for choice in context.choices(&lists, named)? {
            if columns.iter().all(|earlier| earlier.label() != choice.label()) {
                columns.push(choice);
            }
        }
        Ok(columns)
    }

    /// Measures its `share` of the texts. `emit` gets the rows in order, as they finish.
    /// A text that fails has a row that says why. In a merge, a request that names no texts takes those
    /// of the shards, and likewise their columns.
    ///
    /// # Errors
    ///
    /// A wrong request or merge, the first error of `emit`, or a cancellation that left a text without a row.
    pub fn run<E: From<Error>>(
        &self,
        context: &Context,
        share: &Share,
        mut emit: impl FnMut(Vec<MeasuredText>) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        if let Share::Merge(written) = share {
            return self.merge(context, written, emit);
        }
        self.check_fit(context, self.texts.is_family() && self.texts.prefixes.is_none())?;
        let (columns, backend) =
            (self.columns(context, None)?, self.indexing.backend(&context.catalogue)?);
        let is_quick = |pace: Pace| !pace.is_anytime() && pace != Pace::Process;
        let is_batched = self.texts.is_words(context)
            && columns.iter().all(|choice| is_quick(choice.metadata().pace));
        let control = match is_batched {
            true => without_progress(&context.control),
            false => context.control.clone(),
        };
        let measurer = Measurer { request: self, context, columns, backend, control, is_batched };
        let mut texts = self.texts.each(context, share.part())?;
        let (mut size, mut finished) = (1, Vec::new());
        loop {
            let started = Instant::now();
            let batch: Vec<_> = texts.by_ref().take(size).collect();
            let Some((_, first)) = batch.first() else { return emit(finished) };
            if let (true, Ok(word)) = (is_batched, first) {
                context.control.report(Event::Stage(&format!("words of length {}", word.len())));
            }
            // The last batch is written while the other threads begin on this one.
            let mut rows = measurer.rows(batch, || emit(finished))?;
            if let Some(place) = rows.iter().position(MeasuredText::is_cancelled) {
                rows.truncate(place);
                return emit(rows).and(Err(Error::Cancelled.into()));
            }
            if is_batched && started.elapsed() < BATCH_TIME {
                (size, finished) = (LARGEST_BATCH.min(2 * size), rows);
            } else {
                (size, finished) = (size.div_ceil(2), Vec::new());
                emit(rows)?;
            }
        }
    }

    /// What a finished shard of this request says about itself, after its rows. It looks up every name.
    pub fn shard(&self, context: &Context, part: Part) -> Result<Shard> {
        Ok(Shard::new(self.identity(context)?, part, true, ()))
    }

    /// What all shards must agree on. The texts and the columns count as what they stand for, however
    /// they were written.
    fn identity(&self, context: &Context) -> Result<Json> {
        self.indexing.backend(&context.catalogue)?;
        let columns = self.columns(context, None)?;
        let programs =
            context.catalogue.parsers().filter(|metadata| metadata.pace == Pace::Process);
        let quiet = Context { control: context.control.silent(), ..context.clone() };
        let mut identity = json!(self);
        identity["job"] = "measure".into();
        identity["columns"] = columns.iter().map(Choice::label).collect();
        identity["texts"] = self.texts.texts(&quiet)?.identity().into();
        identity["programs"] = programs.map(|metadata| &*metadata.description).collect();
        Ok(identity)
    }
}

/// `control` with only its notes and warnings. A short word's stages are over before anyone sees them.
fn without_progress(control: &Control) -> Control {
    let outer = control.clone();
    control.clone().with_observer(move |event| {
        if let Event::Note(_) | Event::Warning(_) = event {
            outer.report(event);
        }
    })
}

/// A request whose names are looked up.
struct Measurer<'a> {
    request: &'a Measure,
    context: &'a Context,
    columns: Vec<Choice>,
    backend: Backend,
    control: Control,
    is_batched: bool,
}

impl Measurer<'_> {
    /// The rows of `batch`. This thread runs `first`, and then helps the others.
    fn rows<E>(
        &self,
        batch: Vec<(Origin, Result<AnyText>)>,
        first: impl FnOnce() -> std::result::Result<(), E>,
    ) -> std::result::Result<Vec<MeasuredText>, E> {
        let helpers = self.control.threads().min(batch.len().div_ceil(CHUNK)) - 1;
        let mut slots: Vec<_> = batch.into_iter().map(|text| (Some(text), None)).collect();
        let chunks = Mutex::new(slots.chunks_mut(CHUNK));
        let next_chunk = || chunks.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || {
            for (text, row) in std::iter::from_fn(next_chunk).flatten() {
                *row = text.take().map(|(origin, text)| self.row(origin, text));
            }
        };
        thread::scope(|scope| {
            for _ in 0..if Threads::have_room(helpers) { helpers } else { 0 } {
                // The threads that do start take the share of one that does not.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            first().map(|()| work())
        })?;
        Ok(slots.into_iter().filter_map(|(_, row)| row).collect())
    }

    fn row(&self, origin: Origin, text: Result<AnyText>) -> MeasuredText {
        let (n, mut meanings) = (text.as_ref().map_or(0, AnyText::len), Vec::new());
        let values = text.and_then(|text| self.values(&origin, text, &mut meanings));
        let values = values.map_err(|error| Failed::new(&origin.name(), error));
        MeasuredText { origin, n, values, meanings }
    }

    fn values(&self, origin: &Origin, text: AnyText, meanings: &mut Vec<String>) -> Result<Record> {
        self.control.check()?;
        let is_alone = self.request.texts.is_one();
        let of_member =
            origin.k.map(|k| self.request.columns(self.context, Some(k))).transpose()?;
        let columns = of_member.as_ref().unwrap_or(&self.columns);
        if self.request.exact
            && let Err(error) = self.context.catalogue.get("b")?.check_len(text.len())
        {
            return Err(Error::other(format!(
                "too long for {}: {error}",
                self.context.loader.spell("exact")
            )));
        }
        let backend = self.backend.for_len(text.len());
        let subject = Subject::new(text).backend(backend);
        let values = if self.is_batched {
            values_of(columns, &subject, &self.control)?
        } else {
            let control =
                if is_alone { self.control.clone() } else { about(&origin.name(), &self.control) };
            let control = control.with_time_limit(self.context.time_each);
            hint_at_terminator(columns, subject.text(), &control);
            values_of(columns, &subject, &control)?
        };
        let is_timed = self.context.time_each.is_some() || self.control.deadline().is_some();
        let mut record = Record::new();
        for (choice, value) in columns.iter().zip(&values) {
            record = record.with_measure(choice, value, is_timed);
            if is_alone {
                meanings.push(meaning(value, &choice.metadata().description));
            }
        }
        Ok(record)
    }
}

/// Papers write the terminator as the text's last symbol, and some measures add their own after it.
fn hint_at_terminator(columns: &[Choice], text: &AnyText, control: &Control) {
    let adds_one = |choice: &&Choice| ["r", "chi", "e", "bwt"].contains(&&*choice.metadata().name);
    let (dollar, last) = (u64::from(b'$'), text.len().wrapping_sub(1));
    if let Some(choice) = columns.iter().find(adds_one)
        && !text.is_empty()
        && text.symbol(last) == dollar
        && text.symbols().position(|symbol| symbol == dollar) == Some(last)
    {
        control.note(&format!(
            "hint: {choice} adds its own terminator, so the text's last symbol, $, counts as a letter; \
             leave it out to get the value that papers give"
        ));
    }
}

fn meaning(value: &Value, description: &str) -> String {
    match (&value.digits, &value.remark) {
        (Some(digits), _) => format!("exactly {digits}"),
        (_, Some(remark)) if !matches!(value.amount, Amount::Between(..)) => remark.clone(),
        _ if value.amount.real().is_none() && value.amount.bounds().is_some() => {
            "not proven: the search stopped with these bounds".into()
        }
        (_, remark) => remark.as_deref().unwrap_or(description).to_owned(),
    }
}
