//! Rows as a table for a paper, in LaTeX or Markdown.

pub(crate) mod latex;

use std::collections::HashSet;

use indexmap::IndexSet;
use lzrr_core::{Amount, Direction};

use super::record::{Cell, Json, Record, columns, escaped};

/// A table for a paper, in LaTeX or Markdown. Names stay text, whatever characters they hold.
///
/// ```
/// use lzrr::report::{Comparison, Row, Table};
/// use lzrr::{Catalogue, Control, catalogue::Subject};
///
/// let catalogue = Catalogue::new();
/// let comparison = Comparison::new([catalogue.get("lz77")?, catalogue.get("lex")?]);
/// let rows = comparison.rows("a_b", &Subject::new("aaabaa"), &Control::new());
/// let table = Table::of_comparison(&rows.iter().map(Row::record).collect::<Vec<_>>());
/// assert!(table.to_latex().contains(r"a\_b & 6 & \textbf{4} & 5 \\"));
/// assert!(table.to_markdown().contains(r"| a\_b | 6 | **4** | 5 |"));
/// # Ok::<(), lzrr::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    header: Vec<String>,
    /// Each is as long as the header.
    rows: Vec<Vec<Entry>>,
    direction: Option<Direction>,
}

/// A cell as it is printed. Its text has no control characters.
#[derive(Clone, Debug)]
enum Entry {
    Text(String),
    Number(String),
    Bold(String),
}

impl Table {
    /// A row for each record and a column for each key, as in CSV.
    ///
    /// A value that is not proven shows its bounds, as `4–7` or `≥ 4`, a rounded one has `≈`, and a
    /// missing one shows a dash. Fractions have three decimals.
    pub fn new(records: &[Record]) -> Self {
        let keys = columns(records);
        let row = |record: &Record| {
            let entry = |key: &&str| record.cell(key).map_or_else(Entry::blank, Entry::of);
            keys.iter().map(entry).collect()
        };
        let rows = records.iter().map(row).collect();
        Self { header: keys.iter().map(escaped).collect(), rows, direction: None }
    }

    /// The sizes in a comparison, in the shape of the LZRR paper's Table 1, from each row's
    /// [`record`](super::Row::record): a row for each text and a column for each parser. If both `lzrr`
    /// and `lz77` are there, a last column has their ratio.
    ///
    /// A size is bold if it is known to be the least of its row. An optimum that is not proven shows
    /// its bounds. A parser that ran on several back ends or union-finds has one column, which shows
    /// every size that they gave, and `failed` if none gave a parse.
    pub fn of_comparison(records: &[Record]) -> Self {
        // A stored parse took no time, which tells it from a parser of the same name.
        let timed = records.iter().filter(|record| has(record, "seconds"));
        let parsers: HashSet<_> = timed.map(|record| name(record, "algorithm")).collect();
        let column_of = |record: &Record| match name(record, "algorithm") {
            name if parsers.contains(name) && has(record, "phrases") && !has(record, "seconds") => {
                format!("{name} (stored)")
            }
            name => name.to_owned(),
        };
        let columns: IndexSet<_> = records.iter().map(column_of).collect();
        let ratio = columns.get_index_of("lzrr").zip(columns.get_index_of("lz77"));

        let row = |runs: &[Record]| {
            let sizes_of =
                |column: &String| Sizes::of(runs.iter().filter(|run| column_of(run) == *column));
            let sizes: Vec<_> = columns.iter().map(sizes_of).collect();
            let least = sizes.iter().filter_map(|sizes| Some(sizes.found.first()?.0)).min();
            let len = Entry::of(&runs.iter().find_map(length).into());
            let mut entries = vec![Entry::Text(escaped(name(&runs[0], "file"))), len];
            entries.extend(sizes.iter().map(|sizes| sizes.entry(least)));
            if let Some((lzrr, lz77)) = ratio {
                let both = sizes[lzrr].exact().zip(sizes[lz77].exact());
                entries.push(Entry::of(&both.map(|(up, down)| up as f64 / down as f64).into()));
            }
            entries
        };
        let names = ["file", "n"].into_iter().chain(columns.iter().map(String::as_str));
        Self {
            header: names.chain(ratio.map(|_| "lzrr/lz77")).map(escaped).collect(),
            rows: records.chunk_by(is_same_text).map(row).collect(),
            direction: None,
        }
    }

    /// Says in LaTeX's first comment in which direction the parsers read the texts.
    #[must_use]
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction: Some(direction), ..self }
    }

    /// A pipe table, as GitHub and Pandoc read it. It is empty if there are no columns.
    pub fn to_markdown(&self) -> String {
        if self.header.is_empty() {
            return String::new();
        }
        let cell = |entry: &Entry| match entry {
            Entry::Text(text) => markdown_text(text),
            Entry::Number(number) => number.clone(),
            Entry::Bold(number) => format!("**{number}**"),
        };
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let header = line(self.header.iter().map(|key| markdown_text(key)).collect());
        let rows = self.rows.iter().map(|row| line(row.iter().map(cell).collect()));
        format!("{header}|{}\n{}", self.alignments("---|", "--:|"), String::from_iter(rows))
    }

    /// For each column, `text` if it has names or words, and otherwise `numbers`.
    fn alignments(&self, text: &str, numbers: &str) -> String {
        let is_text = |at: usize| self.rows.iter().any(|row| matches!(row[at], Entry::Text(_)));
        (0..self.header.len()).map(|column| if is_text(column) { text } else { numbers }).collect()
    }
}

impl Entry {
    fn blank() -> Self {
        Self::Number("–".into())
    }

    fn of(cell: &Cell) -> Self {
        let end = |amount| number(Cell::number(amount).value());
        let bounds = cell.amount().and_then(Amount::bounds);
        let shown = cell.amount().map_or_else(|| cell.clone(), Cell::number);
        match (shown.value(), number(shown.value())) {
            (_, Some(number)) if cell.amount().is_some_and(Amount::is_rounded) => {
                Self::Number(format!("≈ {number}"))
            }
            (_, Some(number)) => Self::Number(number),
            (Json::Null, _) => match bounds.map(|(lower, upper)| (end(lower), end(upper))) {
                Some((Some(lower), Some(upper))) => Self::Number(format!("{lower}–{upper}")),
                Some((Some(lower), None)) => Self::Number(format!("≥ {lower}")),
                Some((None, Some(upper))) => Self::Number(format!("≤ {upper}")),
                _ => Self::blank(),
            },
            _ => Self::Text(cell.to_string()),
        }
    }
}

/// What the runs of one parser gave on one text.
struct Sizes {
    has_run: bool,
    /// The distinct bounds, in order. They are equal but for an optimum that is not proven.
    found: Vec<(u64, u64)>,
}

impl Sizes {
    fn of<'a>(runs: impl Iterator<Item = &'a Record> + Clone) -> Self {
        let bounds = |run: &Record| {
            let size = run.get("phrases")?.as_u64()?;
            let bounds = run.cell("phrases")?.amount().and_then(Amount::bounds);
            let count = |end: Amount| end.count().map_or(size, |count| count as u64);
            Some(bounds.map_or((size, size), |(lower, upper)| (count(lower), count(upper))))
        };
        let mut found: Vec<_> = runs.clone().filter_map(bounds).collect();
        found.sort_unstable();
        found.dedup();
        Self { has_run: runs.count() > 0, found }
    }

    fn exact(&self) -> Option<u64> {
        match self.found[..] {
            [(lower, upper)] if lower == upper => Some(upper),
            _ => None,
        }
    }

    /// `least` is the least lower bound in the row.
    fn entry(&self, least: Option<u64>) -> Entry {
        let shown = self.found.iter().map(|&(lower, upper)| match lower == upper {
            true => grouped(lower),
            false => format!("{}–{}", grouped(lower), grouped(upper)),
        });
        match self.exact() {
            Some(size) if Some(size) == least => Entry::Bold(grouped(size)),
            _ if !self.has_run => Entry::blank(),
            _ if self.found.is_empty() => Entry::Number("failed".into()),
            _ => Entry::Number(shown.collect::<Vec<_>>().join(" or ")),
        }
    }
}

fn has(record: &Record, key: &str) -> bool {
    record.get(key).is_some_and(|value| !value.is_null())
}

fn name<'a>(record: &'a Record, key: &str) -> &'a str {
    record.get(key).and_then(Json::as_str).unwrap_or_default()
}

/// The text's length. A run that failed has one only if the text is a prefix.
fn length(run: &Record) -> Option<u64> {
    ["n", "prefix"].into_iter().find_map(|key| run.get(key)?.as_u64())
}

fn is_same_text(one: &Record, next: &Record) -> bool {
    let lengths = length(one).zip(length(next));
    one.get("file") == next.get("file") && lengths.is_none_or(|(one, next)| one == next)
}

/// `value` as a table prints it, if it is a number.
fn number(value: &Json) -> Option<String> {
    let real = value.as_f64()?;
    Some(if !value.is_f64() {
        grouped(value)
    } else if real == 0.0 || (1e-3..1e15).contains(&real.abs()) {
        grouped(format!("{real:.3}"))
    } else {
        format!("{real:.3e}")
    })
}

/// `number` with commas between its thousands.
fn grouped(number: impl ToString) -> String {
    let mut written = number.to_string();
    let first = usize::from(written.starts_with('-'));
    let mut end = written.find('.').unwrap_or(written.len());
    while end > first + 3 {
        end -= 3;
        written.insert(end, ',');
    }
    written
}

fn markdown_text(text: &str) -> String {
    let mut written = String::new();
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        match character {
            '<' => written += "&lt;",
            '>' => written += "&gt;",
            '&' => written += "&amp;",
            // Spaces at either end would be trimmed, and a run of them would collapse.
            ' ' if before.is_empty() || after.is_empty() || before.ends_with(' ') => {
                written += "&nbsp;";
            }
            // `--` would become a dash, `...` an ellipsis, and `www.` a link.
            '-' | '.' if before.ends_with(character) || before.ends_with("www") => {
                written.extend(['\\', character]);
            }
            _ if r#"\`*_[]{}|~^$#@:"'"#.contains(character) => written.extend(['\\', character]),
            _ => written.push(character),
        }
    }
    written
}
