//! The shapes of a picture, and the frame around them.

use std::fmt::{Display, Write};

use layout::core::geometry::Point;

/// Of a state.
pub(super) const RADIUS: f64 = 20.0;
const LINE_HEIGHT: f64 = 14.0;
const CHARACTER_WIDTH: f64 = 7.3;
const MARGIN: f64 = 10.0;
/// How far from its centre an arrow keeps the direction in which it leaves a state.
const REACH: f64 = 1.8 * RADIUS;
/// An arrow aims at this share of the way to its next point, so that it can level out before it gets there.
const AIM: f64 = 0.6;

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

pub(super) struct Canvas {
    lines: String,
    texts: String,
    low: Point,
    high: Point,
}

impl Canvas {
    pub fn new() -> Canvas {
        Canvas {
            lines: String::new(),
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
            self.lines,
            r#"<circle cx="{:.1}" cy="{:.1}" r="{radius}" fill="white"/>"#,
            at.x, at.y
        );
    }

    /// Only digits and punctuation of ours reach the picture, so nothing needs escaping.
    pub fn label(&mut self, centre: Point, lines: &[String]) {
        const BASELINE: f64 = 0.8;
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
            self.lines,
            r#"<path d="{commands}" marker-end="url(#head)"/>"#
        );
    }

    /// A curve between the states at `from` and `to` that is pulled towards `control`.
    pub fn bent_arrow(&mut self, from: Point, control: Point, to: Point) {
        let start = towards(from, control, RADIUS);
        let end = towards(to, control, RADIUS);
        self.path(format_args!(
            "M{:.1} {:.1}Q{:.1} {:.1} {:.1} {:.1}",
            start.x, start.y, control.x, control.y, end.x, end.y
        ));
    }

    /// A curve between the states at the first and the last point, level at each point between.
    pub fn level_arrow(&mut self, mut points: Vec<Point>) {
        let last = points.len() - 1;
        let leaving = |state: Point, next: Point| {
            let aim = Point::new(state.x + (next.x - state.x) * AIM, next.y);
            (towards(state, aim, RADIUS), towards(state, aim, REACH))
        };
        let (start, start_control) = leaving(points[0], points[1]);
        let (end, end_control) = leaving(points[last], points[last - 1]);
        points[0] = start;
        points[last] = end;
        let mut commands = format!("M{:.1} {:.1}", start.x, start.y);
        for (index, &[from, to]) in points.array_windows().enumerate() {
            let pull = Point::new((to.x - from.x) / 2.0, 0.0);
            let first = if index == 0 {
                start_control
            } else {
                from.add(pull)
            };
            let second = if index + 1 == last {
                end_control
            } else {
                to.sub(pull)
            };
            let _ = write!(
                commands,
                "C{:.1} {:.1} {:.1} {:.1} {:.1} {:.1}",
                first.x, first.y, second.x, second.y, to.x, to.y
            );
            self.cover(to, Point::zero());
        }
        self.path(commands);
    }

    pub fn finish(self) -> String {
        let low = self.low.sub(Point::splat(MARGIN));
        let size = self.high.sub(self.low).add(Point::splat(2.0 * MARGIN));
        let frame = format!(
            r#"x="{:.0}" y="{:.0}" width="{:.0}" height="{:.0}""#,
            low.x, low.y, size.x, size.y
        );
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{:.0}" height="{:.0}" viewBox="{:.0} {:.0} {0:.0} {1:.0}">
<marker id="head" viewBox="0 0 10 8" refX="10" refY="4" markerWidth="9" markerHeight="7" orient="auto"><path d="M0 0L10 4L0 8z"/></marker>
<rect {frame} fill="white"/>
<g fill="none" stroke="black">
{}</g>
<g font-family="monospace" font-size="12" text-anchor="middle">
{}</g>
</svg>
"#,
            size.x, size.y, low.x, low.y, self.lines, self.texts
        )
    }
}
