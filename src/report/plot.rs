//! Columns of measures against n, as SVG.

mod axis;

use std::collections::HashMap;

use lzrr_core::{Error, Result};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::record::{Cell, Json, Record, columns, xml_safe};
use axis::Axis;

/// The chart's size without its legend, in pixels.
const CHART: (u32, u32) = (600, 420);
const LEGEND_LINE: u32 = 20;
const FONT: (&str, u32) = ("sans-serif", 16);
/// A line of more points has no markers.
const MOST_MARKERS: usize = 60;
/// The Okabe–Ito palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
    RGBColor(0x22, 0x22, 0x22),
];
/// A square, a triangle, a diamond and a triangle that points down. They stay apart in print, and are
/// hollow so that equal values do not hide each other.
const MARKERS: [&[Pixel]; 4] = [
    &[(-3, -3), (3, -3), (3, 3), (-3, 3), (-3, -3)],
    &[(0, -5), (4, 3), (-4, 3), (0, -5)],
    &[(0, -5), (5, 0), (0, 5), (-5, 0), (0, -5)],
    &[(0, 5), (4, -3), (-4, -3), (0, 5)],
];

type Pixel = (i32, i32);
type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = DrawResult<(), SVGBackend<'static>>;

struct Series {
    label: String,
    /// Each n with the least and the greatest that the value can be, if anything is known of it.
    points: Vec<(f64, Option<(f64, f64)>)>,
}

/// An SVG plot of each column against the column `n`, from rows such as
/// [`Measured::columns`](super::Measured::columns). Rows with different values of `file` go on
/// different lines.
///
/// An axis is logarithmic if its values would crowd a linear one, and then 0 has a place at its foot.
/// A value that is not proven is a bar between its bounds, and a missing one is a gap in the line.
///
/// ```
/// use lzrr::report::{self, Record};
///
/// let row = |k: u32| Record::new().with("n", 1 << k).with("z", k + 1);
/// assert!(report::plot(&Vec::from_iter((0..20).map(row)))?.contains("n (log scale)"));
/// # Ok::<(), lzrr::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::WrongCall`] if a row has no `n`.
pub fn plot(rows: &[Record]) -> Result<String> {
    let mut keys = columns(rows);
    keys.retain(|key| !["file", "n"].contains(key));
    if keys.is_empty() {
        keys.push("n");
    }
    let (mut places, mut files) = (HashMap::new(), Vec::new());
    for row in rows {
        let n = row.get("n").and_then(Json::as_f64);
        let n = n.ok_or_else(|| Error::wrong_call("a plot needs the column n in every row"))?;
        let file = row.get("file").and_then(Json::as_str).unwrap_or_default();
        let place = *places.entry(file).or_insert(files.len());
        if place == files.len() {
            files.push((file, Vec::new()));
        }
        files[place].1.push((n, row));
    }
    let mut series = Vec::new();
    for ((file, rows), key) in files.iter().flat_map(|it| keys.iter().map(move |key| (it, key))) {
        let mut points: Vec<_> =
            rows.iter().map(|&(n, row)| (n, row.cell(key).and_then(Cell::range))).collect();
        points.sort_by(|one, next| one.partial_cmp(next).expect("JSON has no NaN"));
        points.dedup();
        let label = if files.len() == 1 { key.to_string() } else { format!("{file}: {key}") };
        series.push(Series { label: shown(&label), points });
    }
    let title = if let [(file, _)] = files[..] { shown(file) } else { String::new() };
    let mut svg = String::new();
    draw(&mut svg, &title, &series).map_err(|error| Error::other(error.to_string()))?;
    Ok(svg)
}

/// `name` for SVG, which would show a run of plain spaces as one.
fn shown(name: &str) -> String {
    xml_safe(name).replace("  ", "\u{a0}\u{a0}")
}

fn draw(svg: &mut String, title: &str, series: &[Series]) -> Drawn {
    // Lengths that grow by a factor get a log scale early. Values get one late, since against log n a
    // linear scale shows logarithmic growth as a straight line.
    let x = Axis::new(0.3, series.iter().map(|it| it.points.iter().map(|point| point.0).collect()));
    let y = Axis::new(
        0.04,
        series.iter().map(|it| {
            let ends = it.points.iter().filter_map(|point| point.1).flat_map(<[f64; 2]>::from);
            ends.filter(|value| value.is_finite()).collect()
        }),
    );
    // No font is read, so a width is a guess: a character takes a column, or two if it is not ASCII.
    let width = |text: &str| 8 * text.chars().map(|it| 2 - u32::from(it.is_ascii())).sum::<u32>();
    let legend_width = 50 + series.iter().map(|it| width(&it.label)).max().unwrap_or(0);
    let height = CHART.1.max(LEGEND_LINE * (series.len() as u32 + 3));
    let size = ((CHART.0 + legend_width).max(90 + width(title)), height);
    let page = SVGBackend::with_string(svg, size).into_drawing_area();
    page.fill(&WHITE)?;
    let text = |text: &str, at: Pixel| {
        page.draw_text(text, &TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center)), at)
    };
    text(title, (80, 18))?;

    let frame = page.clone().shrink((0, 0), CHART).margin(34, 6, 6, 16);
    let mut chart = ChartBuilder::on(&frame)
        .x_label_area_size(44)
        .y_label_area_size(74)
        .build_cartesian_2d(x.range.clone(), y.range.clone())?;
    let name = |name: &str, axis: &Axis| {
        format!("{name}{}", if axis.origin.is_some() { " (log scale)" } else { "" })
    };
    let (x_label, y_label) = (|&tick: &f64| x.label(tick), |&tick: &f64| y.label(tick));
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(name("n", &x)).y_desc(name("value", &y)).label_style(FONT);
    mesh.x_labels(x.ticks)
        .x_label_formatter(&x_label)
        .y_labels(y.ticks)
        .y_label_formatter(&y_label);
    mesh.max_light_lines(0).bold_line_style(BLACK.mix(0.1)).draw()?;
    for (number, series) in series.iter().enumerate() {
        let pen = Pen { page: page.clone(), number };
        pen.series(series, |n, value| {
            chart.backend_coord(&(x.coordinate(n), y.coordinate(value)))
        })?;
        let (left, level) = (CHART.0 as i32, 44 + (LEGEND_LINE * number as u32) as i32);
        pen.line(vec![(left, level), (left + 28, level)], 2)?;
        pen.marker((left + 14, level))?;
        text(&series.label, (left + 36, level))?;
    }
    page.present()
}

/// The colour and the marker of the series of this number.
struct Pen<'a> {
    page: Area<'a>,
    number: usize,
}

impl Pen<'_> {
    fn series(&self, series: &Series, pixel: impl Fn(f64, f64) -> Pixel) -> Drawn {
        // Several values at one n are a scatter, which no line could join.
        let is_line = series.points.windows(2).all(|pair| pair[0].0 < pair[1].0);
        let mut exact = Vec::new();
        for &(n, extent) in &series.points {
            exact.push(extent.filter(|(low, high)| low == high).map(|it| pixel(n, it.0)));
            if let Some((low, high)) = extent.filter(|(low, high)| low < high) {
                self.bar(pixel(n, low), pixel(n, high), high.is_finite())?;
            }
        }
        for run in exact.split(Option::is_none) {
            let run: Vec<_> = run.iter().flatten().copied().collect();
            if !is_line || run.len() == 1 || exact.len() <= MOST_MARKERS {
                run.iter().try_for_each(|&point| self.marker(point))?;
            }
            if is_line && run.len() > 1 {
                self.line(run, 2)?;
            }
        }
        Ok(())
    }

    /// A bar with no upper bound ends in an arrowhead at the top of the chart.
    fn bar(&self, (x, low): Pixel, (_, high): Pixel, is_bounded: bool) -> Drawn {
        let barb = if is_bounded { high } else { high + 6 };
        self.line(vec![(x - 4, low), (x + 4, low), (x, low), (x, high)], 1)?;
        self.line(vec![(x - 4, barb), (x, high), (x + 4, barb)], 1)
    }

    fn marker(&self, (x, y): Pixel) -> Drawn {
        let corners = MARKERS[self.number % MARKERS.len()];
        self.line(corners.iter().map(|(dx, dy)| (x + dx, y + dy)).collect(), 1)
    }

    fn line(&self, points: Vec<Pixel>, width: u32) -> Drawn {
        let colour = COLOURS[self.number % COLOURS.len()];
        self.page.draw(&PathElement::new(points, colour.stroke_width(width)))
    }
}
