//! A short text: its symbols, a box for each phrase, and an arc from each copy to its source.

use super::Span;
use super::canvas::{
    Anchor, Canvas, FAINT_INK, Font, INK, LITERAL, PAPER, Pen, Point, Shape, Side,
};
use crate::format::Notation;

/// Still legible at the width of a page.
pub(super) const COMFORTABLE_LEN: usize = 100;
pub(super) const MAX_LEN: usize = 1000;

const BOX_HEIGHT: f64 = 32.0;
const ARROWHEAD: f64 = 6.0;
/// Keeps an arc that leaves a symbol clear of those that arrive there.
const CLEARANCE: f64 = 4.0;

pub(super) fn draw(spans: &[Span], text: &[u64], notation: Notation) -> Canvas {
    let labels: Vec<_> = text.iter().map(|&symbol| notation.label(symbol)).collect();
    let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    let cell = (6.0 * longest as f64 + 8.0).max(22.0);
    let reach = |side| {
        let references = spans.iter().filter_map(|span| Some((span.start, span.reference()?)));
        let on_side = references.filter(|&(_, (_, found))| found == side);
        on_side.map(|(start, (source, _))| rise(start.abs_diff(source))).fold(0.0, f64::max)
    };
    let top = reach(Side::Right);
    let mut canvas = Canvas::new(cell * text.len() as f64, top + BOX_HEIGHT + reach(Side::Left));
    let centre = |position: usize| cell * (position as f64 + 0.5);
    for span in spans {
        let corner = (cell * span.start as f64 + 1.0, top);
        phrase_box(&mut canvas, corner, (cell * span.len as f64 - 2.0, BOX_HEIGHT), span.source);
        if let Some((source, side)) = span.reference() {
            let edge = if side == Side::Right { top } else { top + BOX_HEIGHT };
            let rise = rise(span.start.abs_diff(source));
            arc(&mut canvas, side, (centre(span.start), edge), centre(source), rise);
        }
    }
    for (position, label) in labels.iter().enumerate() {
        let size = if label.chars().count() == 1 { 15.0 } else { 10.0 };
        let font = Font { is_monospace: true, room: cell - 2.0, ..Font::new(size, Anchor::Middle) };
        canvas.text((centre(position), top + 17.0), font, label);
        let font = Font { colour: FAINT_INK, ..Font::new(7.5, Anchor::Middle) };
        canvas.text((centre(position), top + 28.5), font, &position.to_string());
    }
    canvas
}

pub(super) fn legend() -> Canvas {
    let mut canvas = Canvas::new(0.0, 16.0);
    let caption =
        |canvas: &mut Canvas, x, text| canvas.text((x, 12.0), Font::new(11.0, Anchor::Start), text);
    arc(&mut canvas, Side::Right, (-2.0, 16.0), 30.0, 15.0);
    caption(&mut canvas, 38.0, Side::Right.name());
    arc(&mut canvas, Side::Left, (168.0, 0.0), 136.0, 15.0);
    caption(&mut canvas, 172.0, Side::Left.name());
    phrase_box(&mut canvas, (262.0, 1.0), (14.0, 14.0), None);
    caption(&mut canvas, 284.0, "literal");
    canvas
}

/// How far from the boxes an arc over `distance` symbols goes. Longer arcs pass over shorter ones.
fn rise(distance: usize) -> f64 {
    ARROWHEAD + 2.0 + 8.0 * (distance as f64).sqrt()
}

fn phrase_box(canvas: &mut Canvas, corner: Point, size: Point, source: Option<usize>) {
    let pen = Pen { fill: source.is_none().then_some(LITERAL), ..Pen::new(INK, 1.0) };
    canvas.add(Shape::Rectangle { corner, size, radius: 3.0, pen });
}

fn arc(canvas: &mut Canvas, side: Side, (from, edge): Point, to: f64, rise: f64) {
    let colour = side.colour();
    let (outward, head_fill) = if side == Side::Right { (-1.0, colour) } else { (1.0, PAPER) };
    let base = (to, edge + outward * (ARROWHEAD + 0.5));
    let pen = Pen { is_dashed: side == Side::Left, ..Pen::new(colour, 1.2) };
    let from = (from - outward * CLEARANCE, edge);
    canvas.add(Shape::Arc { from, to: base, height: rise - ARROWHEAD - 1.0, pen });
    let pen = Pen { fill: Some(head_fill), ..Pen::new(colour, 1.0) };
    canvas.add(Shape::Arrowhead { base, width: 5.0, height: -outward * (ARROWHEAD - 0.5), pen });
}
