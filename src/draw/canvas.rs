//! A picture as shapes, which `svg` and `tikz` write. The unit is a pixel, and y grows downwards.

pub(super) type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Colour {
    pub name: &'static str,
    /// As CSS writes it.
    pub hex: &'static str,
}

pub(super) const INK: Colour = Colour { name: "ink", hex: "#222" };
pub(super) const FAINT_INK: Colour = Colour { name: "faint", hex: "#666" };
pub(super) const PAPER: Colour = Colour { name: "paper", hex: "#fff" };
pub(super) const LITERAL: Colour = Colour { name: "literal", hex: "#d9d9d9" };
// These two are from the Okabe–Ito palette, which colour-blind readers can tell apart.
const LEFT: Colour = Colour { name: "left", hex: "#d55e00" };
const RIGHT: Colour = Colour { name: "right", hex: "#0072b2" };
pub(super) const COLOURS: [Colour; 6] = [INK, FAINT_INK, PAPER, LITERAL, LEFT, RIGHT];

/// The length of a dash, and of the gap after it.
pub(super) const DASHES: [f64; 2] = [4.0, 2.5];

/// Which way a copy refers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Left,
    Right,
}

impl Side {
    pub fn colour(self) -> Colour {
        if self == Self::Left { LEFT } else { RIGHT }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Left { "left reference" } else { "right reference" }
    }
}

/// How an outline is drawn and filled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub fill: Option<Colour>,
    pub is_dashed: bool,
    pub has_round_ends: bool,
}

impl Pen {
    pub const fn new(colour: Colour, width: f64) -> Self {
        Self { colour, width, fill: None, is_dashed: false, has_round_ends: false }
    }
}

/// The point of a text's baseline that is placed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Font {
    pub size: f64,
    pub anchor: Anchor,
    pub colour: Colour,
    pub is_bold: bool,
    pub is_monospace: bool,
    /// Whether it reads from bottom to top.
    pub is_upward: bool,
    /// The width that a text must keep within, if a writer has to spell out its characters.
    pub room: f64,
}

impl Font {
    pub const fn new(size: f64, anchor: Anchor) -> Self {
        let (is_bold, is_monospace, is_upward) = (false, false, false);
        Self { size, anchor, colour: INK, is_bold, is_monospace, is_upward, room: f64::INFINITY }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Rectangle {
        corner: Point,
        size: Point,
        radius: f64,
        pen: Pen,
    },
    /// A vertical line from `from` to the level of `to`, and half an ellipse clockwise to `to`.
    Arc {
        from: Point,
        to: Point,
        height: f64,
        pen: Pen,
    },
    /// A triangle on the middle of a level base. Its tip is `height` further down.
    Arrowhead {
        base: Point,
        width: f64,
        height: f64,
        pen: Pen,
    },
    /// Each by its start, and the step to its end.
    Lines(Vec<(Point, Point)>, Pen),
    /// Runs of square cells in a grid, each by its column, its row and its length.
    Cells {
        runs: Vec<[usize; 3]>,
        size: f64,
        colour: Colour,
        opacity: f64,
    },
    Text(Point, Font, String),
    /// Shapes whose origin is at this point.
    Group(Point, Vec<Shape>),
}

/// Shapes in a box whose top left corner is the origin.
#[derive(Clone, Debug)]
pub(super) struct Canvas {
    pub width: f64,
    pub height: f64,
    pub shapes: Vec<Shape>,
}

impl Canvas {
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, shapes: Vec::new() }
    }

    pub fn add(&mut self, shape: Shape) {
        self.shapes.push(shape);
    }

    pub fn text(&mut self, at: Point, font: Font, text: &str) {
        self.add(Shape::Text(at, font, text.to_owned()));
    }

    pub fn place(&mut self, at: Point, other: Self) {
        self.add(Shape::Group(at, other.shapes));
    }
}
