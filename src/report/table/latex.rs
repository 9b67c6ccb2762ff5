//! A table in LaTeX, with no packages, and how any text is written for pdflatex.

use lzrr_core::Direction;

use super::{Entry, Table};

/// A `tabular` cannot break across pages, so a longer table is written as several.
const MOST_ROWS: usize = 40;
/// A longer text loses its middle. It would fit no page, and TeX cannot measure much more.
const LONGEST_TEXT: usize = 100;

/// The names of the letters from α to ω.
const GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu
    \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
/// The characters from À to ž that LaTeX's default fonts lack.
const MISSING_LATIN: &str = "×ÐÞð÷þĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

impl Table {
    /// A `tabular` that needs no packages, to `\input` or paste.
    ///
    /// Built-in measures are headed by their symbols. A table of over 40 rows is cut into several,
    /// which repeat the header. A character that pdflatex lacks is written as its code point, such as
    /// `<U+4E2D>`.
    pub fn to_latex(&self) -> String {
        let line = |cells: Vec<String>| format!("{} \\\\\n", cells.join(" & "));
        let header = line(self.header.iter().map(|key| heading(key)).collect());
        let alignments = self.alignments("l", "r");
        let tabular = |rows: &[Vec<Entry>]| {
            let rows =
                String::from_iter(rows.iter().map(|row| line(row.iter().map(cell).collect())));
            format!(
                "\\begin{{tabular}}{{{alignments}}}\n\\hline\n{header}\\hline\n{rows}\\hline\n\\end{{tabular}}\n"
            )
        };
        let body = if self.header.is_empty() {
            // A `tabular` with no columns does not compile.
            String::new()
        } else if self.rows.len() <= MOST_ROWS {
            tabular(&self.rows)
        } else {
            let tabulars: Vec<_> = self.rows.chunks(MOST_ROWS).map(tabular).collect();
            format!("\\noindent\n{}", tabulars.join("\\par\\medskip\\noindent\n"))
        };
        let direction = match self.direction {
            Some(Direction::Best) => " Direction: best, the better one for each parser.".into(),
            Some(direction) => format!(" Direction: {direction}."),
            None => String::new(),
        };
        format!("% Written by lzrr. It needs no packages.{direction}\n{body}")
    }
}

/// A built-in measure's usual symbol, or else the column's name.
fn heading(key: &str) -> String {
    let symbol = match key {
        "n" | "k" | "r" | "z" | "v" | "e" | "g" => key,
        "b" => "b^*",
        "sigma" => r"\sigma",
        "delta" => r"\delta",
        "gamma" => r"\gamma",
        "chi" => r"\chi",
        "r_b" => "r_B",
        "r_cyclic" => r"r_{\mathrm{cyclic}}",
        "z76" => "z_{76}",
        "z78" => "z_{78}",
        "z_no" => r"z_{\mathrm{no}}",
        "z_end" => r"z_{\mathrm{end}}",
        "gamma_count" => r"\#\gamma",
        "b_count" => r"\#b^*",
        "lower_bound" => return "lower bound".into(),
        "cut_bound" => return "cut bound".into(),
        "cycle_blind" => return "cycle-blind".into(),
        _ => return escaped(key),
    };
    format!("${symbol}$")
}

fn cell(entry: &Entry) -> String {
    let number = |text: &str| escaped(text).replace('-', "$-$").replace(r"\textendash{}", "--");
    match entry {
        Entry::Text(text) => escaped(text),
        Entry::Number(text) => number(text),
        Entry::Bold(text) => format!("\\textbf{{{}}}", number(text)),
    }
}

/// `text`, which has no control characters, as LaTeX that prints it in the OT1 and T1 encodings.
pub(crate) fn escaped(text: &str) -> String {
    let mut characters: Vec<_> = text.chars().collect();
    if characters.len() > LONGEST_TEXT {
        characters.splice(LONGEST_TEXT / 2..characters.len() - LONGEST_TEXT / 2, ['…']);
    }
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
        '≤' => r"$\leq$",
        '≈' => r"$\approx$",
        ' '..='~' | 'À'..='ž' if !MISSING_LATIN.contains(character) => {
            return Some(character.into());
        }
        _ => return None,
    };
    Some(name.to_owned())
}
