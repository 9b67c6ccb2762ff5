//! A table in LaTeX, with no packages, and how any text is written for pdflatex.

use super::{Cell, Table};

/// A `tabular` cannot break across pages, so a longer table is written as several.
const MOST_ROWS: usize = 40;
/// About how many digits fit a line of an article, and then its paper in `\scriptsize` and `\tiny`.
const LINE: f64 = 62.0;
const SMALL_LINE: f64 = 112.0;
const TINY_LINE: f64 = 135.0;
/// The room between two columns, in digits.
const GAP: f64 = 1.5;
/// A wider text loses its middle. It would fit no page, and TeX cannot measure much more.
const WIDEST_TEXT: f64 = 100.0;

/// The names of the letters from α to ω.
const GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu
    \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
/// The characters from À to ž that LaTeX's default fonts lack.
const MISSING_LATIN: &str = "×ÐÞð÷þĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

impl Table {
    /// A `tabular` that needs no packages, to `\input` or paste.
    ///
    /// A wide table is set in a small font. One that would still not fit the page is cut into several,
    /// which repeat the header and the first column; so is one of over 40 rows. A character that
    /// pdflatex lacks is written as its code point, such as `<U+4E2D>`.
    pub fn to_latex(&self) -> String {
        let lines = || [&self.header].into_iter().chain(&self.rows);
        let width = |column: usize| {
            GAP + lines().map(|line| printed_width(&line[column].text)).fold(0.0, f64::max)
        };
        let widths: Vec<_> = (0..self.header.len()).map(width).collect();
        let (groups, alignments) = (column_groups(&widths), self.alignments('l', 'r'));
        let mut tabulars = Vec::new();
        for first in (0..self.rows.len().max(1)).step_by(MOST_ROWS) {
            let rows = &self.rows[first..self.rows.len().min(first + MOST_ROWS)];
            tabulars.extend(groups.iter().map(|columns| self.tabular(rows, columns, &alignments)));
        }
        let mut body = tabulars.join("\\par\\medskip\\noindent\n");
        if tabulars.len() > 1 {
            body.insert_str(0, "\\noindent\n");
        }
        let total: f64 = widths.iter().sum();
        if total > LINE {
            let size = if total > SMALL_LINE { r"\tiny" } else { r"\scriptsize" };
            let spacing = r"\setlength{\tabcolsep}{.35em}\renewcommand{\arraystretch}{1.2}";
            body = format!("{{{size}{spacing}%\n{body}}}\n");
        }
        format!("% Written by lzrr. It needs no packages.\n{body}")
    }

    fn tabular(&self, rows: &[Vec<Cell>], columns: &[usize], alignments: &[char]) -> String {
        let line = |cells: &Vec<Cell>| {
            let cells: Vec<_> = columns.iter().map(|&column| cell(&cells[column])).collect();
            format!("{} \\\\\n", cells.join(" & "))
        };
        format!(
            "\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n",
            String::from_iter(columns.iter().map(|&column| alignments[column])),
            line(&self.header),
            String::from_iter(rows.iter().map(line)),
        )
    }
}

/// Columns of these widths in groups that fit a line, each of which starts with the first column.
fn column_groups(widths: &[f64]) -> Vec<Vec<usize>> {
    let mut groups = Vec::<Vec<usize>>::new();
    for (column, width) in widths.iter().enumerate() {
        let used = |group: &[usize]| group.iter().map(|&column| widths[column]).sum::<f64>();
        match groups.last_mut() {
            Some(group) if column == 1 || used(group) + width <= TINY_LINE => group.push(column),
            Some(_) => groups.push(vec![0, column]),
            None => groups.push(vec![0]),
        }
    }
    groups
}

fn cell(cell: &Cell) -> String {
    let text = escaped(&cell.text);
    let text =
        if cell.is_text { text } else { text.replace('-', "$-$").replace(r"\textendash{}", "--") };
    if cell.is_bold { format!("\\textbf{{{text}}}") } else { text }
}

/// `text`, which has no control characters, as LaTeX that prints it in the OT1 and T1 encodings.
pub(crate) fn escaped(text: &str) -> String {
    let characters = abridged(text);
    let mut written = String::new();
    for (at, &character) in characters.iter().enumerate() {
        let (before, after) = (characters[..at].last(), characters.get(at + 1));
        match character {
            // After the `\\` that ends a row, these would be its arguments.
            '[' | '*' if before.is_none() => written.extend(['{', character, '}']),
            // Two in a row would form a ligature.
            '-' | ',' if before == Some(&character) => written.extend(['{', '}', character]),
            ' ' if before.is_none_or(|&it| it == ' ') || after.is_none() => written += r"\mbox{ }",
            _ => written += &command(character).unwrap_or_else(|| escaped(&code_point(character))),
        }
    }
    written
}

/// About how wide [`escaped`] prints `text`, in digits.
pub(crate) fn printed_width(text: &str) -> f64 {
    abridged(text).into_iter().map(width).sum()
}

fn width(character: char) -> f64 {
    match character {
        _ if command(character).is_none() => code_point(character).chars().map(width).sum(),
        _ if character.is_uppercase() || "mw<>+=@%&#".contains(character) => 1.5,
        _ => 1.0,
    }
}

fn abridged(text: &str) -> Vec<char> {
    let fitting = |characters: &mut dyn Iterator<Item = char>, mut room: f64| {
        let fits = |&character: &char| {
            room -= width(character);
            room >= 0.0
        };
        characters.take_while(fits).count()
    };
    let mut characters: Vec<_> = text.chars().collect();
    if fitting(&mut text.chars(), WIDEST_TEXT) < characters.len() {
        let head = fitting(&mut text.chars(), WIDEST_TEXT / 2.0);
        let tail = fitting(&mut text.chars().rev(), WIDEST_TEXT / 2.0);
        characters.splice(head..characters.len() - tail, ['…']);
    }
    characters
}

fn code_point(character: char) -> String {
    format!("<U+{:04X}>", u32::from(character))
}

/// What prints `character`, if LaTeX's default fonts have it.
fn command(character: char) -> Option<String> {
    let name = match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return Some(format!("\\{character}")),
        'α'..='ω' => {
            let name = GREEK.split_whitespace().nth(character as usize - 'α' as usize)?;
            return Some(format!("${name}$"));
        }
        '\\' => r"\textbackslash{}",
        '~' => r"\textasciitilde{}",
        '^' => r"\textasciicircum{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '\'' => r"\textquotesingle{}",
        '`' => r"\textasciigrave{}",
        '"' => r"\texttt{\char34}",
        '␣' => r"\textvisiblespace{}",
        '…' => r"\ldots{}",
        '–' => r"\textendash{}",
        '≥' => r"$\geq$",
        ' '..='~' | 'À'..='ž' if !MISSING_LATIN.contains(character) => {
            return Some(character.into());
        }
        _ => return None,
    };
    Some(name.to_owned())
}
