//! A canvas as SVG. Styles are attributes, which every editor keeps.

use super::canvas::{Anchor, Canvas, DASHES, Font, INK, PAPER, Pen, Shape};
use crate::report::xml_safe;

const MARGIN: f64 = 12.0;

pub(super) fn document(canvas: &Canvas, title: &str) -> String {
    let (width, height) = (canvas.width + 2.0 * MARGIN, canvas.height + 2.0 * MARGIN);
    let size = format!("width=\"{width:.0}\" height=\"{height:.0}\"");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 0 {width:.0} {height:.0}\" \
         font-family=\"Helvetica, Arial, sans-serif\" fill=\"{}\">\n\
         <title>{}</title>\n\
         <rect {size} fill=\"{}\"/>\n\
         <g transform=\"translate({MARGIN} {MARGIN})\">\n{}</g>\n\
         </svg>\n",
        INK.hex,
        escaped(title),
        PAPER.hex,
        String::from_iter(canvas.shapes.iter().map(element)),
    )
}

fn element(shape: &Shape) -> String {
    let path = |data: String, attributes: String| match data.is_empty() {
        true => data,
        false => format!("<path d=\"{data}\" {attributes}/>\n"),
    };
    match *shape {
        Shape::Rectangle { corner: (x, y), size: (width, height), radius, pen } => format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
             rx=\"{radius}\" {}/>\n",
            paint(pen)
        ),
        Shape::Arc { from: (x, y), to: (to, level), height, pen } => {
            let ellipse = format!("A{:.1} {height:.1} 0 0 1", (to - x).abs() / 2.0);
            path(format!("M{x:.1} {y:.1}V{level:.1}{ellipse} {to:.1} {level:.1}"), paint(pen))
        }
        Shape::Arrowhead { base: (x, y), width, height, pen } => {
            let half = width / 2.0;
            path(format!("M{:.1} {y:.1}h{width}l-{half} {height}z", x - half), paint(pen))
        }
        Shape::Lines(ref lines, pen) => {
            let line = |&((x, y), (dx, dy))| format!("M{x:.1} {y:.1}l{dx:.1} {dy:.1}");
            path(lines.iter().map(line).collect(), paint(pen))
        }
        Shape::Cells { ref runs, size, colour, opacity } => path(
            runs.iter().map(|[column, row, len]| format!("M{column} {row}h{len}")).collect(),
            format!(
                r#"stroke="{}" stroke-opacity="{opacity}" transform="scale({size}) translate(0 0.5)""#,
                colour.hex
            ),
        ),
        Shape::Text((x, y), font, ref text) => {
            let (x, y) = if font.is_upward { (-y, x) } else { (x, y) };
            let spaces = if text.contains("  ") { " xml:space=\"preserve\"" } else { "" };
            format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" {}{spaces}>{}</text>\n",
                style(font),
                escaped(text)
            )
        }
        Shape::Group((x, y), ref shapes) => {
            let elements: String = shapes.iter().map(element).collect();
            format!("<g transform=\"translate({x:.1} {y:.1})\">\n{elements}</g>\n")
        }
    }
}

/// The attributes whose conditions hold.
fn attributes<const N: usize>(all: [(bool, &str, &str); N]) -> String {
    let chosen = all.iter().filter(|it| it.0).map(|(_, name, value)| format!("{name}=\"{value}\""));
    chosen.collect::<Vec<_>>().join(" ")
}

fn paint(pen: Pen) -> String {
    attributes([
        (true, "fill", pen.fill.map_or("none", |fill| fill.hex)),
        (true, "stroke", pen.colour.hex),
        (pen.width != 1.0, "stroke-width", &pen.width.to_string()),
        (pen.is_dashed, "stroke-dasharray", &format!("{} {}", DASHES[0], DASHES[1])),
        (pen.has_round_ends, "stroke-linecap", "round"),
    ])
}

fn style(font: Font) -> String {
    attributes([
        (font.anchor == Anchor::Middle, "text-anchor", "middle"),
        (font.anchor == Anchor::End, "text-anchor", "end"),
        (true, "font-size", &font.size.to_string()),
        (font.is_bold, "font-weight", "bold"),
        (font.is_monospace, "font-family", "DejaVu Sans Mono, Menlo, Consolas, monospace"),
        (font.colour != INK, "fill", font.colour.hex),
        (font.is_upward, "transform", "rotate(-90)"),
    ])
}

/// Any string as XML character data.
fn escaped(text: &str) -> String {
    xml_safe(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
