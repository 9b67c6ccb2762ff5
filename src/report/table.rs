//! Rows as a table for a paper. Each format has a file that writes these cells.

mod comparison;
pub(crate) mod latex;
mod markdown;

use super::record::{Json, Record, escaped, measured_keys};

/// What a cell with no value shows.
const BLANK: &str = "–";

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
    header: Vec<Cell>,
    /// Each is as long as the header.
    rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug)]
struct Cell {
    /// It has no control characters.
    text: String,
    /// Whether it is a name or a word, and not a number.
    is_text: bool,
    is_bold: bool,
}

impl Table {
    /// A row for each record and a column for each key, as in CSV. It takes the rows of
    /// [`Measured::columns`](super::Measured::columns), [`counts`](super::counts()) and
    /// [`Arrays::rows`](super::Arrays::rows).
    ///
    /// A value that is not proven shows its bounds, as `4–7` or `≥ 4`, and a missing one shows a
    /// dash. Fractions have three decimals.
    pub fn new(records: &[Record]) -> Self {
        let keys = measured_keys(records);
        let cell = |record: &Record, key: &str| match (record.get(key), record.bounds(key)) {
            (None | Some(Json::Null), Some((lower, upper))) => Cell::between(lower, upper),
            (value, _) => Cell::of(value.unwrap_or(&Json::Null)),
        };
        let row = |record| keys.iter().map(|key| cell(record, key)).collect();
        Self {
            header: keys.iter().map(|key| Cell::text(key)).collect(),
            rows: records.iter().map(row).collect(),
        }
    }

    /// For each column, `text` if it has names or words, and otherwise `numbers`.
    fn alignments<T: Copy>(&self, text: T, numbers: T) -> Vec<T> {
        let is_text = |column: usize| self.rows.iter().any(|row| row[column].is_text);
        (0..self.header.len()).map(|column| if is_text(column) { text } else { numbers }).collect()
    }
}

impl Cell {
    fn text(text: &str) -> Self {
        Self { text: escaped(text), is_text: true, is_bold: false }
    }

    fn number(text: String) -> Self {
        Self { text, is_text: false, is_bold: false }
    }

    fn of(value: &Json) -> Self {
        match (value, value.as_f64()) {
            (Json::Null, _) => Self::number(BLANK.into()),
            (Json::String(text), _) => Self::text(text),
            (_, None) => Self::text(&value.to_string()),
            _ if !value.is_f64() => Self::number(grouped(value)),
            (_, Some(real)) if real == 0.0 || (1e-3..1e15).contains(&real.abs()) => {
                Self::number(grouped(format!("{real:.3}")))
            }
            (_, Some(real)) => Self::number(format!("{real:.3e}")),
        }
    }

    fn between(lower: u64, upper: Option<u64>) -> Self {
        Self::number(match upper {
            Some(upper) if upper == lower => grouped(lower),
            Some(upper) => format!("{}–{}", grouped(lower), grouped(upper)),
            None => format!("≥ {}", grouped(lower)),
        })
    }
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
