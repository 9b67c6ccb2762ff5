//! Parses as pictures, in SVG or TikZ.
//!
//! ```
//! use lzrr::draw::Drawing;
//!
//! let svg = Drawing::new().panel("LZRR", &lzrr::parse("abracadabra")?)?.to_string();
//! assert!(svg.contains("8 phrases"));
//! # Ok::<(), lzrr::Error>(())
//! ```

mod arcs;
mod canvas;
mod plot;
mod svg;
mod tikz;

use std::fmt;

use lzrr_core::{Error, IntegerSymbol, Parse, Result};

use crate::format::{Notation, SymbolKind};
use canvas::{Anchor, Canvas, Font, Side};

const HEADING: f64 = 22.0;
const GAP: f64 = 16.0;
const LEGEND_WIDTH: f64 = 380.0;
const PLOTS_IN_A_ROW: usize = 2;
/// The height of one TikZ picture: two rows of plots, which also fit TeX's memory.
const PAGE_HEIGHT: f64 = 850.0;

lzrr_core::named_enum! {
    /// How a parse is pictured.
    pub enum Style("style") {
        /// `Arcs` up to 100 symbols, and `Plot` beyond.
        #[default]
        Auto = "auto",
        /// The symbols in phrase boxes, with an arc from the start of each copy to its source: solid
        /// and above to the right, dashed and below to the left. At most 1,000 symbols.
        Arcs = "arcs",
        /// Source against position. Its size is bounded, whatever the parse's.
        Plot = "plot",
    }
}

impl Style {
    /// Refuses a text that is too long for this style before anyone spends time parsing it.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`].
    pub fn check_len(self, len: usize) -> Result<()> {
        if self == Self::Arcs && len > arcs::MAX_LEN {
            return Err(Error::text_too_long(len, arcs::MAX_LEN, "arcs", "use the plot style"));
        }
        Ok(())
    }
}

/// One or more parses, each in a panel of its own. `Display` gives the SVG, and
/// [`to_tikz`](Self::to_tikz) the same picture for LaTeX.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    style: Style,
    notation: Option<Notation>,
    panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
struct Panel {
    label: String,
    phrases: usize,
    is_plot: bool,
    canvas: Canvas,
}

impl Drawing {
    /// No panels yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Draws later panels in this style.
    #[must_use]
    pub fn style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// Shows the symbols of later panels as this kind, rather than as the one that goes with their
    /// type. `U8` and `Utf8` are shown as characters, and the rest as numbers.
    #[must_use]
    pub fn symbols(self, kind: SymbolKind) -> Self {
        self.notation(kind.into())
    }

    /// As [`symbols`](Self::symbols), for a text that may have negative numbers.
    #[must_use]
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation: Some(notation), ..self }
    }

    /// Adds a panel. A plot takes time by the number of phrases, and does not look for cycles.
    ///
    /// # Errors
    ///
    /// For arcs, [`Error::Cycle`] or as [`Style::check_len`].
    pub fn panel<S: IntegerSymbol>(mut self, label: &str, parse: &Parse<S>) -> Result<Self> {
        self.style.check_len(parse.text_len())?;
        let is_plot = match self.style {
            Style::Auto => parse.text_len() > arcs::COMFORTABLE_LEN,
            style => style == Style::Plot,
        };
        let mut spans = parse.positioned().map(|(start, phrase)| Span {
            start,
            len: phrase.len(),
            source: phrase.source(),
        });
        let canvas = if is_plot {
            plot::draw(&mut spans, parse.len(), parse.text_len())
        } else {
            let text: Vec<_> = parse.decode()?.into_iter().map(S::to_u64).collect();
            let notation = self.notation.unwrap_or(SymbolKind::of::<S>().into());
            arcs::draw(&spans.collect::<Vec<_>>(), &text, notation)
        };
        self.panels.push(Panel { label: label.to_owned(), phrases: parse.len(), is_plot, canvas });
        Ok(self)
    }

    /// A `tikzpicture` to `\input`, which needs only the package `tikz`. It is scaled to fit the text
    /// of an article, and panels that would overfill the page go on in further pictures.
    pub fn to_tikz(&self) -> String {
        tikz::pictures(&self.pages(PAGE_HEIGHT))
    }

    /// The panels in rows, and the rows on pages that are at most this high if the rows allow.
    fn pages(&self, height: f64) -> Vec<Canvas> {
        let (mut pages, mut page) = (Vec::new(), Canvas::new(LEGEND_WIDTH, 0.0));
        let runs = self.panels.chunk_by(|one, next| one.is_plot && next.is_plot);
        for row in runs.flat_map(|run| run.chunks(PLOTS_IN_A_ROW)) {
            // Panels in one row are equally high.
            let row_height = HEADING + row[0].canvas.height + GAP;
            if page.height > 0.0 && page.height + row_height > height {
                pages.push(std::mem::replace(&mut page, Canvas::new(LEGEND_WIDTH, 0.0)));
            }
            let mut x = 0.0;
            for panel in row {
                let heading = panel.heading();
                let room = panel.canvas.width.max(8.0 * heading.chars().count() as f64);
                let font = Font { is_bold: true, room, ..Font::new(13.0, Anchor::Start) };
                page.text((x, page.height + 12.0), font, &heading);
                page.place((x, page.height + HEADING), panel.canvas.clone());
                page.width = page.width.max(x + room);
                x += room + GAP;
            }
            page.height += row_height;
        }
        if self.panels.iter().any(|panel| !panel.is_plot) {
            let legend = arcs::legend();
            let top = page.height;
            page.height += legend.height;
            page.place((0.0, top), legend);
        }
        pages.push(page);
        pages
    }
}

/// A phrase in its place, without its symbol.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    len: usize,
    source: Option<usize>,
}

impl Span {
    /// A copy's source, and the side on which it lies.
    fn reference(self) -> Option<(usize, Side)> {
        self.source
            .map(|source| (source, if source > self.start { Side::Right } else { Side::Left }))
    }
}

impl Panel {
    fn heading(&self) -> String {
        let plural = if self.phrases == 1 { "" } else { "s" };
        format!("{}: {} phrase{plural}", self.label, self.phrases)
    }
}

impl fmt::Display for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let headings: Vec<_> = self.panels.iter().map(Panel::heading).collect();
        f.write_str(&svg::document(&self.pages(f64::INFINITY)[0], &headings.join("; ")))
    }
}
