//! The shapes of a picture, and the frame around them. Texts are collected apart and written last,
//! so that no shape covers one. Lengths are in pixels.

use std::fmt::{self, Display, Write};

use layout::core::geometry::Point;

/// Of a state.
pub(super) const RADIUS: f64 = 20.0;
// These three fit the 12-pixel monospace font that `finish` asks for.
const LINE_HEIGHT: f64 = 14.0;
const CHARACTER_WIDTH: f64 = 7.3;
/// How far down its line a text stands, as a share of the line's height.
const BASELINE: f64 = 0.8;
/// Around the whole picture. It also holds the heads of arrows, which are not measured.
const MARGIN: f64 = 10.0;
/// How far from its centre an arrow keeps the direction in which it leaves a state.
const REACH: f64 = 1.8 * RADIUS;
/// An arrow aims at this share of the way to its next point, to level out before it gets there.
const AIM: f64 = 0.6;

const ARROW_HEAD: &str = concat!(
    r#"<marker id="head" viewBox="0 0 10 8" refX="10" refY="4" "#,
    r#"markerWidth="9" markerHeight="7" orient="auto">"#,
    r#"<path d="M0 0L10 4L0 8z"/></marker>"#,
);

/// A point as a path command takes it.
struct Coordinates(Point);

impl Display for Coordinates {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Coordinates(Point { x, y }) = self;
        write!(out, "{x:.1} {y:.1}")
    }
}

pub(super) fn text_size(lines: &[String]) -> Point {
    let longest = lines.iter().map(String::len).max().unwrap_or(0);
    Point::new(
        longest as f64 * CHARACTER_WIDTH,
        lines.len() as f64 * LINE_HEIGHT,
    )
}

/// The point that lies `length` away from `from` on the way to `to`.
fn towards(from: Point, to: Point, length: f64) -> Point {
    from.add(to.sub(from).scale(length / to.distance_to(from)))
}

/// Where a level arrow meets a state.
struct Attachment {
    on_rim: Point,
    /// The control point that sets the arrow's direction there.
    control: Point,
}

impl Attachment {
    /// For the state at `centre`, and an arrow whose nearest point is `next`.
    fn new(centre: Point, next: Point) -> Attachment {
        let aim = Point::new(centre.x + (next.x - centre.x) * AIM, next.y);
        Attachment {
            on_rim: towards(centre, aim, RADIUS),
            control: towards(centre, aim, REACH),
        }
    }
}

pub(super) struct Canvas {
    shapes: String,
    texts: String,
    // The corners of the frame around all that is drawn so far.
    low: Point,
    high: Point,
}

impl Canvas {
    pub fn new() -> Canvas {
        Canvas {
            shapes: String::new(),
            texts: String::new(),
            low: Point::splat(f64::MAX),
            high: Point::splat(f64::MIN),
        }
    }

    /// Widens the frame to hold a box.
    pub fn cover(&mut self, centre: Point, size: Point) {
        let low = centre.sub(size.scale(0.5));
        let high = centre.add(size.scale(0.5));
        self.low = Point::new(self.low.x.min(low.x), self.low.y.min(low.y));
        self.high = Point::new(self.high.x.max(high.x), self.high.y.max(high.y));
    }

    pub fn circle(&mut self, at: Point, radius: f64) {
        self.cover(at, Point::splat(2.0 * radius));
        let _ = writeln!(
            self.shapes,
            r#"<circle cx="{:.1}" cy="{:.1}" r="{radius}" fill="white"/>"#,
            at.x, at.y
        );
    }

    /// Only digits and punctuation of ours reach the picture, so nothing needs escaping.
    pub fn label(&mut self, centre: Point, lines: &[String]) {
        self.cover(centre, text_size(lines));
        let top = centre.y - text_size(lines).y / 2.0;
        for (index, line) in lines.iter().enumerate() {
            let y = top + (index as f64 + BASELINE) * LINE_HEIGHT;
            let _ = writeln!(
                self.texts,
                r#"<text x="{:.1}" y="{y:.1}">{line}</text>"#,
                centre.x
            );
        }
    }

    /// An arrow along these SVG path commands.
    pub fn path(&mut self, commands: impl Display) {
        let _ = writeln!(
            self.shapes,
            r#"<path d="{commands}" marker-end="url(#head)"/>"#
        );
    }

    /// A curve between the states at `from` and `to` that is pulled towards `control`.
    pub fn bent_arrow(&mut self, from: Point, control: Point, to: Point) {
        let start = towards(from, control, RADIUS);
        let end = towards(to, control, RADIUS);
        let [start, control, end] = [start, control, end].map(Coordinates);
        self.path(format_args!("M{start}Q{control} {end}"));
    }

    /// A curve between the states at the first and the last point, level at each point between.
    pub fn level_arrow(&mut self, mut points: Vec<Point>) {
        let last = points.len() - 1;
        let start = Attachment::new(points[0], points[1]);
        let end = Attachment::new(points[last], points[last - 1]);
        points[0] = start.on_rim;
        points[last] = end.on_rim;
        let mut commands = format!("M{}", Coordinates(start.on_rim));
        for (index, &[from, to]) in points.array_windows().enumerate() {
            // Control points at the height of the ends make the curve level there.
            let half_across = Point::new((to.x - from.x) / 2.0, 0.0);
            let mut leaving = from.add(half_across);
            let mut arriving = to.sub(half_across);
            if index == 0 {
                leaving = start.control;
            }
            if index + 1 == last {
                arriving = end.control;
            }
            self.cover(to, Point::zero());
            let [leaving, arriving, to] = [leaving, arriving, to].map(Coordinates);
            let _ = write!(commands, "C{leaving} {arriving} {to}");
        }
        self.path(commands);
    }

    /// The text of the SVG file.
    pub fn finish(self) -> String {
        let Point { x, y } = self.low.sub(Point::splat(MARGIN));
        let size = self.high.sub(self.low).add(Point::splat(2.0 * MARGIN));
        let extent = format!(r#"width="{:.0}" height="{:.0}""#, size.x, size.y);
        let view = format!("{x:.0} {y:.0} {:.0} {:.0}", size.x, size.y);
        let Canvas { shapes, texts, .. } = self;
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {extent} viewBox="{view}">
{ARROW_HEAD}
<rect x="{x:.0}" y="{y:.0}" {extent} fill="white"/>
<g fill="none" stroke="black">
{shapes}</g>
<g font-family="monospace" font-size="12" text-anchor="middle">
{texts}</g>
</svg>
"#
        )
    }
}
