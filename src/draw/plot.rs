//! A long text: source against position. Right references lie above the diagonal.

use super::Span;
use super::canvas::{Anchor, Canvas, FAINT_INK, Font, INK, Pen, Shape, Side};

const SIZE: f64 = 320.0;
/// Room for the axes' labels.
const LEFT: f64 = 62.0;
const RIGHT: f64 = 14.0;
const TOP: f64 = 4.0;
const BELOW: f64 = 38.0;
/// With more phrases than this, cells are shaded instead.
const MAX_SEGMENTS: usize = 4000;
const CELLS: usize = 160;
const OPACITIES: [f64; 4] = [0.3, 0.5, 0.75, 1.0];

pub(super) fn draw(spans: &mut dyn Iterator<Item = Span>, phrases: usize, len: usize) -> Canvas {
    let len = len.max(1);
    let mut area = Canvas::new(SIZE, SIZE);
    area.add(Shape::Lines(vec![((0.0, SIZE), (SIZE, -SIZE))], Pen::new(FAINT_INK, 0.5)));
    if phrases <= MAX_SEGMENTS {
        segments(&mut area, spans, len);
    } else {
        shading(&mut area, spans, len);
    }
    axes(&mut area, len);
    let mut canvas = Canvas::new(LEFT + SIZE + RIGHT, TOP + SIZE + BELOW + 14.0);
    canvas.place((LEFT, TOP), area);
    canvas
}

/// Each copy as a line, and each literal as a dot on the diagonal.
fn segments(area: &mut Canvas, spans: &mut dyn Iterator<Item = Span>, len: usize) {
    let scale = |position: usize| SIZE * position as f64 / len as f64;
    let [mut left, mut right, mut literals] = [const { Vec::new() }; 3];
    for span in spans {
        let (lines, source) = match span.reference() {
            Some((source, Side::Left)) => (&mut left, source),
            Some((source, Side::Right)) => (&mut right, source),
            None => (&mut literals, span.start),
        };
        let (x, y, run) = (scale(span.start), SIZE - scale(source), scale(span.len).max(0.1));
        lines.push(((x, y), (run, -run)));
    }
    for (lines, colour) in
        [(left, Side::Left.colour()), (right, Side::Right.colour()), (literals, INK)]
    {
        area.add(Shape::Lines(lines, Pen { has_round_ends: true, ..Pen::new(colour, 1.8) }));
    }
}

/// A grid whose cells are darker, on a log scale, the more symbols are copied there.
fn shading(area: &mut Canvas, spans: &mut dyn Iterator<Item = Span>, len: usize) {
    let cell_of = |position: usize| (position as u128 * CELLS as u128 / len as u128) as usize;
    let end_of = |cell: usize| ((cell as u128 + 1) * len as u128).div_ceil(CELLS as u128) as usize;
    let mut grid = vec![[0usize; 2]; CELLS * CELLS];
    for span in spans {
        let Some((source, side)) = span.reference() else { continue };
        let mut done = 0;
        while done < span.len {
            let (column, row) = (cell_of(span.start + done), cell_of(source + done));
            let next = span.len.min(end_of(column) - span.start).min(end_of(row) - source);
            grid[(CELLS - 1 - row) * CELLS + column][side as usize] += next - done;
            done = next;
        }
    }
    let most = grid.iter().flatten().max().map_or(1.0, |&most| (most as f64).ln_1p());
    let shade = |&[left, right]: &[usize; 2]| {
        let (side, weight) = if right > left { (Side::Right, right) } else { (Side::Left, left) };
        let level = (OPACITIES.len() as f64 * (weight as f64).ln_1p() / most) as usize;
        (weight > 0).then_some((side as usize, level.min(OPACITIES.len() - 1)))
    };
    let mut shades = [const { [const { Vec::new() }; OPACITIES.len()] }; 2];
    for (row, cells) in grid.chunks(CELLS).enumerate() {
        let mut column = 0;
        for run in cells.chunk_by(|one, next| shade(one) == shade(next)) {
            if let Some((side, level)) = shade(&run[0]) {
                shades[side][level].push([column, row, run.len()]);
            }
            column += run.len();
        }
    }
    for (side, shades) in [Side::Left, Side::Right].into_iter().zip(shades) {
        for (runs, opacity) in shades.into_iter().zip(OPACITIES) {
            area.add(Shape::Cells {
                runs,
                size: SIZE / CELLS as f64,
                colour: side.colour(),
                opacity,
            });
        }
    }
}

fn axes(area: &mut Canvas, len: usize) {
    let pen = Pen::new(INK, 0.8);
    area.add(Shape::Rectangle { corner: (0.0, 0.0), size: (SIZE, SIZE), radius: 0.0, pen });
    let mut marks = Vec::new();
    for tick in (0..=len).step_by(tick_step(len)) {
        let (along, label) = (SIZE * tick as f64 / len as f64, tick_label(tick, len));
        marks.extend([((along, SIZE), (0.0, 4.0)), ((0.0, SIZE - along), (-4.0, 0.0))]);
        area.text((along, SIZE + 16.0), Font::new(10.0, Anchor::Middle), &label);
        area.text((-7.0, SIZE - along + 3.5), Font::new(10.0, Anchor::End), &label);
    }
    area.add(Shape::Lines(marks, pen));
    let title = Font::new(12.0, Anchor::Middle);
    area.text((SIZE / 2.0, SIZE + 32.0), title, "position");
    area.text((12.0 - LEFT, SIZE / 2.0), Font { is_upward: true, ..title }, "source");
    let key = |side: Side, anchor| Font { colour: side.colour(), ..Font::new(10.0, anchor) };
    let line = SIZE + BELOW + 10.0;
    area.text((0.0, line), key(Side::Right, Anchor::Start), "above the diagonal: right references");
    area.text((SIZE, line), key(Side::Left, Anchor::End), "below: left references");
}

/// The least of 1, 2, 5, 10, … that gives at most six intervals.
fn tick_step(len: usize) -> usize {
    let power = 10usize.pow((len / 6).max(1).ilog10());
    [1, 2, 5]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| len / step <= 6)
        .unwrap_or(10 * power)
}

fn tick_label(tick: usize, len: usize) -> String {
    let thousands = if len < 10_000 || tick == 0 { 0 } else { len.ilog10() / 3 };
    let unit = ["", "k", "M", "G", "T", "P", "E"][thousands as usize];
    format!("{}{unit}", tick as f64 / 10u64.pow(3 * thousands) as f64)
}
