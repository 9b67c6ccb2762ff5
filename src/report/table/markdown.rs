//! A table in the Markdown of GitHub and Pandoc.

use super::{Cell, Table};

impl Table {
    /// A pipe table, as GitHub and Pandoc read it. It is empty if there are no columns.
    pub fn to_markdown(&self) -> String {
        if self.header.is_empty() {
            return String::new();
        }
        let line = |cells: &Vec<Cell>| {
            format!("| {} |\n", cells.iter().map(cell).collect::<Vec<_>>().join(" | "))
        };
        let rules = self.alignments("---|", "--:|").concat();
        format!("{}|{rules}\n{}", line(&self.header), String::from_iter(self.rows.iter().map(line)))
    }
}

fn cell(cell: &Cell) -> String {
    let text = if cell.is_text { escaped(&cell.text) } else { cell.text.clone() };
    if cell.is_bold { format!("**{text}**") } else { text }
}

fn escaped(text: &str) -> String {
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
