//! Canvases as TikZ pictures.
//!
//! TeX has no length past 16,383 pt, and a few million words of memory. So every length is scaled
//! here, and the shapes that come by the thousand bypass TikZ's paths, which are slow and large.

use super::canvas::{Anchor, COLOURS, Canvas, DASHES, Font, Pen, Point, Shape};
use crate::report::{escaped, latex};

/// The width and the height of an article's text, less a little, in points.
const PAGE: Point = (344.0, 530.0);
/// The points in a pixel, for a picture that fits the page.
const NATURAL_SCALE: f64 = 0.75;
/// A digit's width, as a share of its font's size.
const DIGIT_WIDTH: f64 = 0.5;

/// `\segment` takes the two ends of a line. `\cells` takes the columns to skip, the row and the
/// length of a run of cells of size `\cell`.
const MACROS: &str = r"\def\segment#1 #2 #3 #4;{\pgfpathqmoveto{#1pt}{#2pt}\pgfpathqlineto{#3pt}{#4pt}}
\def\cells#1 #2 #3;{\kern#1\cell\vrule width#3\cell height-#2\cell depth\dimexpr#2\cell+\cell\relax\ignorespaces}
";

/// A picture for each page, all at one scale.
pub(super) fn pictures(pages: &[Canvas]) -> String {
    let fits = pages.iter().map(|page| (PAGE.0 / page.width).min(PAGE.1 / page.height));
    let scale = fits.fold(NATURAL_SCALE, f64::min);
    let pictures: Vec<_> = pages.iter().map(|page| picture(page, scale)).collect();
    format!(
        "% Written by lzrr. It needs \\usepackage{{tikz}}.\n\
         % For another size, use \\resizebox{{WIDTH}}{{!}}{{\\input{{FILE}}}}.\n\
         \\noindent{}",
        pictures.join("\\par\\noindent")
    )
}

fn picture(page: &Canvas, scale: f64) -> String {
    let place = Place { origin: (0.0, 0.0), scale };
    let colours = COLOURS.map(|colour| {
        let digits = colour.hex[1..].to_uppercase();
        let doubled = || digits.chars().flat_map(|digit| [digit; 2]).collect();
        let digits = if digits.len() == 3 { doubled() } else { digits };
        format!("\\definecolor{{lzrr-{}}}{{HTML}}{{{digits}}}\n", colour.name)
    });
    let commands: String = page.shapes.iter().map(|shape| place.command(shape)).collect();
    format!(
        "\\begin{{tikzpicture}}[x=1pt, y=1pt, inner sep=0pt, outer sep=0pt, \
         font=\\normalfont\\sffamily\\fontsize{{10}}{{10}}\\selectfont]\n\
         {}{}\\useasboundingbox (0,0) rectangle {};\n{commands}\\end{{tikzpicture}}%\n",
        colours.concat(),
        if commands.contains("\\segment") { MACROS } else { "" },
        place.point((page.width, page.height)),
    )
}

/// Where the shapes of a group go on the page.
#[derive(Clone, Copy)]
struct Place {
    origin: Point,
    scale: f64,
}

impl Place {
    fn length(self, pixels: f64) -> String {
        format!("{:.3}", pixels * self.scale)
    }

    fn coordinates(self, (x, y): Point) -> [String; 2] {
        [self.length(self.origin.0 + x), self.length(0.0 - self.origin.1 - y)]
    }

    fn point(self, point: Point) -> String {
        format!("({})", self.coordinates(point).join(","))
    }

    fn command(self, shape: &Shape) -> String {
        let draw = |pen, path: String| format!("\\draw[{}]{path};\n", self.pen(pen));
        match *shape {
            Shape::Rectangle { corner: (x, y), size: (width, height), radius, pen } => {
                let [from, to] = [(x, y), (x + width, y + height)].map(|it| self.point(it));
                // TeX cannot work out the angles of a tiny corner.
                let radius = if radius * self.scale < 0.2 { 0.0 } else { radius };
                draw(
                    pen,
                    format!(" [rounded corners={}pt] {from} rectangle {to}", self.length(radius)),
                )
            }
            Shape::Arc { from, to, height, pen } => {
                let [start, bend] = [from, (from.0, to.1)].map(|it| self.point(it));
                let angles = if to.0 > from.0 { "180:0" } else { "0:-180" };
                let radii = [(to.0 - from.0).abs() / 2.0, height].map(|it| self.length(it) + "pt");
                draw(pen, format!(" {start} -- {bend} arc ({angles}:{})", radii.join(" and ")))
            }
            Shape::Arrowhead { base: (x, y), width, height, pen } => {
                let corners = [(x - width / 2.0, y), (x + width / 2.0, y), (x, y + height)];
                draw(pen, format!(" {} -- cycle", corners.map(|it| self.point(it)).join(" -- ")))
            }
            Shape::Lines(ref lines, pen) => {
                let segment = |&((x, y), (dx, dy)): &(Point, Point)| {
                    let ends = [(x, y), (x + dx, y + dy)].map(|it| self.coordinates(it).join(" "));
                    format!("\\segment {};\n", ends.join(" "))
                };
                let stroke = |some: &[_]| {
                    String::from_iter(some.iter().map(segment)) + "\\pgfusepathqstroke\n"
                };
                let strokes: String = lines.chunks(100).map(stroke).collect();
                format!("\\begin{{scope}}[{}]\n{strokes}\\end{{scope}}\n", self.pen(pen))
            }
            Shape::Cells { ref runs, size, colour, opacity } => {
                let mut end = 0;
                let rules = runs.iter().map(|&[column, row, len]| {
                    let skip = column as isize - std::mem::replace(&mut end, column + len) as isize;
                    format!("\\cells {skip} {row} {len};\n")
                });
                format!(
                    "\\node[anchor=base west, text=lzrr-{}!{:.0}] at {} {{\\dimendef\\cell=0 \\cell={:.5}pt\n{}}};\n",
                    colour.name,
                    opacity * 100.0,
                    self.point((0.0, 0.0)),
                    size * self.scale,
                    String::from_iter(rules),
                )
            }
            Shape::Text(at, font, ref text) => self.text(at, font, &escaped(text)),
            Shape::Group((x, y), ref shapes) => {
                let inner = Self { origin: (self.origin.0 + x, self.origin.1 + y), ..self };
                shapes.iter().map(|shape| inner.command(shape)).collect()
            }
        }
    }

    fn pen(self, pen: Pen) -> String {
        let mut options =
            format!("lzrr-{}, line width={}pt", pen.colour.name, self.length(pen.width));
        options.extend(pen.fill.map(|fill| format!(", fill=lzrr-{}", fill.name)));
        if pen.is_dashed {
            let [on, off] = DASHES.map(|it| self.length(it));
            options += &format!(", dash pattern=on {on}pt off {off}pt");
        }
        options + if pen.has_round_ends { ", line cap=round" } else { "" }
    }

    fn text(self, at: Point, font: Font, text: &str) -> String {
        let anchor = match font.anchor {
            Anchor::Start => "base west",
            Anchor::Middle => "base",
            Anchor::End => "base east",
        };
        let written = latex::escaped(text);
        // A character that is spelled out, as in `<U+4E2D>`, takes the room of about eleven digits.
        let digits = text.chars().count() + 10 * written.matches("U+").count();
        let size = font.size.min(font.room / (DIGIT_WIDTH * digits as f64));
        // TeX's typewriter font has other glyphs in the places of `ł`, `–` and some accents.
        let is_monospace = font.is_monospace && text.is_ascii();
        format!(
            "\\node[lzrr-{}, anchor={anchor}, scale={:.4}{}] at {} {{{}{}{}}};\n",
            font.colour.name,
            size * self.scale / 10.0,
            if font.is_upward { ", rotate=90" } else { "" },
            self.point(at),
            if font.is_bold { "\\bfseries " } else { "" },
            if is_monospace { "\\ttfamily " } else { "" },
            written,
        )
    }
}
