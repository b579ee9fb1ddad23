//! Where the parts of a figure stand. Lengths are in pixels, and y grows downwards.

/// The radius of a state with a short text.
const LEAST_RADIUS: f64 = 20.0;
/// The room between the text of a state and its rim.
const STATE_PADDING: f64 = 5.0;
// These two fit a monospace font of 12 pixels.
pub(super) const LINE_HEIGHT: f64 = 14.0;
const CHARACTER_WIDTH: f64 = 7.3;

#[derive(Default)]
pub(crate) struct Placement {
    /// For each state.
    pub(super) centres: Vec<Point>,
    /// For each arrow.
    pub(super) routes: Vec<Route>,
}

pub(super) struct Route {
    /// A first point, and then two control points and an end for each cubic piece. It starts and
    /// ends just outside its states, and straight lines join it to them.
    pub curve: Vec<Point>,
    /// The centre of the label.
    pub label: Point,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub fn moved(self, x: f64, y: f64) -> Point {
        Point::new(self.x + x, self.y + y)
    }

    pub fn distance_to(self, other: Point) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }

    /// The point that lies `length` away in the direction of `other`.
    pub fn towards(self, other: Point, length: f64) -> Point {
        let share = length / self.distance_to(other);
        self.moved((other.x - self.x) * share, (other.y - self.y) * share)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub width: f64,
    pub height: f64,
}

pub(super) fn text_size(lines: &[String]) -> Size {
    let longest = lines.iter().map(String::len).max().unwrap_or(0);
    Size {
        width: longest as f64 * CHARACTER_WIDTH,
        height: lines.len() as f64 * LINE_HEIGHT,
    }
}

/// The radius of the state with this text.
pub(super) fn radius(text: &str) -> f64 {
    LEAST_RADIUS.max(text.len() as f64 * CHARACTER_WIDTH / 2.0 + STATE_PADDING)
}
