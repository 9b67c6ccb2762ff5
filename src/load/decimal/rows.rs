//! Signs that the rows of a list of integers are a table: an index column, and missing values.

use lzrr_core::Control;

/// What has been seen of one line.
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub line: usize,
    pub first: i128,
    pub numbers: usize,
    pub delimiters: usize,
    pub is_blank: bool,
}

#[derive(Default)]
pub struct Rows {
    /// The last of those that have numbers, and how many they are.
    previous: Option<Row>,
    count: usize,
    widest: usize,
    /// Whether the first column has failed to rise, or has risen by more than one.
    has_fallen: bool,
    has_jumped: bool,
    /// The first line that has an empty cell.
    pub empty_cell: Option<usize>,
    /// A blank line since `previous`.
    blank: Option<usize>,
    /// The first blank line between numbers, and how many places have one.
    gaps: Option<(usize, usize)>,
}

impl Rows {
    pub fn add(&mut self, row: Row) {
        if row.numbers == 0 {
            self.blank = self.blank.or(row.is_blank.then_some(row.line));
            return;
        }
        let blank = self.blank.take();
        if let Some(previous) = self.previous {
            // pandas heads a column with a lone 0.
            let follows_header = self.count == 1 && previous.numbers == 1;
            self.has_fallen |= row.first <= previous.first && !follows_header;
            self.has_jumped |= row.first > previous.first + 1;
            let has_same_cells = row.delimiters > 0 && row.delimiters == previous.delimiters;
            if has_same_cells && row.numbers < previous.numbers {
                self.empty_cell.get_or_insert(row.line);
            }
            if let Some(line) = blank {
                self.gaps.get_or_insert((line, 0)).1 += 1;
            }
        }
        (self.previous, self.count) = (Some(row), self.count + 1);
        self.widest = self.widest.max(row.numbers);
    }

    pub fn report(&self, control: &Control) {
        // An index has gaps where rows were filtered out, but so has any rising list.
        let is_long_enough = match self.has_jumped {
            true => self.widest == 2 && self.count >= 6,
            false => self.widest >= 2 && self.count >= 3,
        };
        if is_long_enough && !self.has_fallen {
            control.warn(
                "the first column looks like an index column, and is read as part of the text; \
                 pass --column 2 to read the values alone",
            );
        }
        if let Some(line) = self.empty_cell {
            control.warn(&format!("line {line}: empty cells, here and later, are skipped"));
        }
        // A blank line after every number is only double spacing.
        if let Some((line, _)) =
            self.gaps.filter(|gaps| self.widest == 1 && gaps.1 + 1 < self.count)
        {
            control.note(&format!("hint: line {line} is blank; a missing value there is skipped"));
        }
    }
}

/// The cells of a line, without its comment. They are parted by its tabs, else its semicolons, else
/// its commas, else its spaces, outside quotes.
pub fn cells(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let comment = line.windows(2).position(|pair| matches!(pair, [b' ' | b'\t', b'#']));
    let line = line[..comment.unwrap_or(line.len())].trim_ascii_end();
    let split = move |delimiter: u8| {
        let mut in_quotes = false;
        line.split(move |&byte| {
            in_quotes ^= byte == b'"';
            byte == delimiter && !in_quotes
        })
    };
    let delimiter = b"\t;,".iter().copied().find(|&it| split(it).nth(1).is_some());
    split(delimiter.unwrap_or(b' ')).filter(move |cell| delimiter.is_some() || !cell.is_empty())
}
