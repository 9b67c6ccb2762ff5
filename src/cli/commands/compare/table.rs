//! A comparison as aligned tables, one for each text.

use std::io::{self, Write};

use crate::Direction;
use crate::cli::input;
use crate::cli::show::{self, Align};
use crate::report::{Cost, Figures, Row, escaped};

/// What the command asked for, and so which columns there are.
#[derive(Clone, Copy)]
pub struct Layout {
    pub direction: Direction,
    pub has_indexes: bool,
    pub has_sets: bool,
    pub has_counts: bool,
}

const HEADER: [&str; 11] = [
    "algorithm",
    "index",
    "sets",
    "direction",
    "phrases",
    "to lz77",
    "seconds",
    "peak MiB",
    "steps",
    "finds",
    "unions",
];

impl Layout {
    pub fn write(self, out: &mut dyn Write, rows: &[&Row]) -> io::Result<()> {
        let direction = match self.direction {
            Direction::Best => "the better direction of each parser".into(),
            direction => format!("direction {direction}"),
        };
        for (number, rows) in rows.chunk_by(|one, next| one.file == next.file).enumerate() {
            let (gap, name) =
                (if number == 0 { "" } else { "\n" }, input::name(rows[0].file.as_ref()));
            let succeeded: Vec<_> =
                rows.iter().filter_map(|row| row.result.as_ref().ok()).collect();
            let Some(figures) = succeeded.first() else {
                writeln!(out, "{gap}{name}: failed")?;
                continue;
            };
            writeln!(out, "{gap}{name}: {}, {direction}", show::count(figures.n, "symbol"))?;
            let indexes = succeeded.chunk_by(|one, next| one.index == next.index).map(index_line);
            let header = HEADER.map(String::from).to_vec();
            let lines = [header].into_iter().chain(rows.iter().map(|row| line(row))).chain(indexes);
            let aligns = [[Align::Left; 4].as_slice(), &[Align::Right; 7]].concat();
            show::table(out, &self.shown(aligns), &Vec::from_iter(lines.map(|it| self.shown(it))))?;
        }
        Ok(())
    }

    /// Those of a line's cells that are asked for.
    fn shown<T>(self, cells: Vec<T>) -> Vec<T> {
        let is_shown = |column: &str| match column {
            "index" => self.has_indexes,
            "sets" => self.has_sets,
            "steps" | "finds" | "unions" => self.has_counts,
            _ => true,
        };
        cells.into_iter().zip(HEADER).filter(|cell| is_shown(cell.1)).map(|cell| cell.0).collect()
    }
}

fn line(row: &Row) -> Vec<String> {
    let (label, sets) = (escaped(&row.algorithm), row.sets.as_ref().map_or("-".into(), escaped));
    let Ok(figures) = &row.result else { return vec![label, "-".into(), sets, "failed".into()] };
    let names = [label, escaped(&figures.index), sets, figures.direction.to_string()];
    let sizes = [figures.phrases.to_string(), cell(figures.ratio(), 3)];
    let counts = figures.counts.map(|it| [it.steps, it.finds, it.unions].map(|it| it.to_string()));
    names
        .into_iter()
        .chain(sizes)
        .chain(cost_cells(figures.cost))
        .chain(counts.into_iter().flatten())
        .collect()
}

/// What building the index of these rows cost. A row that took both directions has paid for both.
fn index_line(rows: &[&Figures]) -> Vec<String> {
    let cost = rows.iter().map(|figures| figures.index_cost).max_by_key(|cost| cost.time);
    let mut cells = vec![String::new(); 6];
    cells[0] = format!("({} index)", escaped(&rows[0].index));
    cells.into_iter().chain(cost_cells(cost)).collect()
}

fn cost_cells(cost: Option<Cost>) -> [String; 2] {
    let peak = cost.and_then(|cost| cost.peak_bytes).map(|bytes| bytes as f64 / f64::from(1 << 20));
    [cell(cost.map(|cost| cost.time.as_secs_f64()), 3), cell(peak, 1)]
}

fn cell(number: Option<f64>, decimals: usize) -> String {
    number.map_or("-".into(), |number| format!("{number:.decimals$}"))
}
