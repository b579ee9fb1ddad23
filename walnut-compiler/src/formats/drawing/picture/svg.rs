//! An SVG picture. Its texts are written last, so that no shape covers one.

use std::fmt::Write;

use super::Figure;
use super::placement::{LINE_HEIGHT, Placement, Point, Size, radius, text_size};

/// The gap between the two circles of an accepting state.
const CIRCLE_GAP: f64 = 3.0;
const START_ARROW_LENGTH: f64 = 25.0;
/// How far down its line a text stands, as a share of the line's height.
const BASELINE: f64 = 0.8;
/// The margin around the whole picture.
const MARGIN: f64 = 10.0;

const ARROW_HEAD: &str = concat!(
    r#"<marker id="head" viewBox="0 0 10 8" refX="10" refY="4" "#,
    r#"markerWidth="8" markerHeight="6" orient="auto">"#,
    r#"<path d="M0 0L10 4L0 8z"/></marker>"#,
);

pub(crate) fn svg(figure: &Figure, placement: &Placement) -> String {
    let mut canvas = Canvas::new();
    if let Some(verdict) = figure.verdict {
        canvas.label(Point::default(), &[verdict.to_string().to_uppercase()]);
        return canvas.finish();
    }
    let centres = &placement.centres;
    let rim = |state: usize, outside: Point| {
        centres[state].towards(outside, radius(&figure.states[state].text))
    };
    for (state, &centre) in figure.states.iter().zip(centres) {
        let radius = radius(&state.text);
        canvas.circle(centre, radius);
        if state.is_accepting {
            canvas.circle(centre, radius - CIRCLE_GAP);
        }
        canvas.label(centre, std::slice::from_ref(&state.text));
    }
    for (arrow, route) in figure.arrows.iter().zip(&placement.routes) {
        let start = rim(arrow.from, route.curve[0]);
        let end = rim(arrow.to, route.curve[route.curve.len() - 1]);
        canvas.arrow(start, &route.curve, end);
        canvas.label(route.label, &arrow.label);
    }
    let entry = rim(0, centres[0].moved(-1.0, 0.0));
    canvas.arrow(entry.moved(-START_ARROW_LENGTH, 0.0), &[], entry);
    canvas.finish()
}

struct Canvas {
    shapes: String,
    texts: String,
    // The corners of the frame around all that is drawn so far.
    low: Point,
    high: Point,
}

impl Canvas {
    fn new() -> Canvas {
        Canvas {
            shapes: String::new(),
            texts: String::new(),
            low: Point::new(f64::MAX, f64::MAX),
            high: Point::new(f64::MIN, f64::MIN),
        }
    }

    /// Widens the frame to hold a box.
    fn cover(&mut self, centre: Point, size: Size) {
        let low = centre.moved(-size.width / 2.0, -size.height / 2.0);
        let high = low.moved(size.width, size.height);
        self.low = Point::new(self.low.x.min(low.x), self.low.y.min(low.y));
        self.high = Point::new(self.high.x.max(high.x), self.high.y.max(high.y));
    }

    fn circle(&mut self, centre: Point, radius: f64) {
        let size = Size {
            width: 2.0 * radius,
            height: 2.0 * radius,
        };
        self.cover(centre, size);
        let Point { x, y } = centre;
        let _ = writeln!(
            self.shapes,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#
        );
    }

    fn label(&mut self, centre: Point, lines: &[String]) {
        let size = text_size(lines);
        self.cover(centre, size);
        for (index, line) in lines.iter().enumerate() {
            let down = (index as f64 + BASELINE) * LINE_HEIGHT - size.height / 2.0;
            let Point { x, y } = centre.moved(0.0, down);
            let _ = writeln!(self.texts, r#"<text x="{x:.1}" y="{y:.1}">{line}</text>"#);
        }
    }

    /// Straight from `start` to the `curve`, along that, and straight on to `end`.
    fn arrow(&mut self, start: Point, curve: &[Point], end: Point) {
        self.shapes.push_str(r#"<path d=""#);
        self.path_point('M', start);
        for (index, &point) in curve.iter().enumerate() {
            let command = match index {
                0 => 'L',
                1 => 'C',
                _ => ' ',
            };
            self.path_point(command, point);
        }
        self.path_point('L', end);
        self.shapes.push_str("\" marker-end=\"url(#head)\"/>\n");
    }

    fn path_point(&mut self, command: char, point: Point) {
        self.cover(point, Size::default());
        let _ = write!(self.shapes, "{command}{:.1} {:.1}", point.x, point.y);
    }

    /// The text of the SVG file.
    fn finish(self) -> String {
        let Point { x, y } = self.low.moved(-MARGIN, -MARGIN);
        let width = self.high.x + MARGIN - x;
        let height = self.high.y + MARGIN - y;
        let extent = format!(r#"width="{width:.0}" height="{height:.0}""#);
        let view = format!("{x:.0} {y:.0} {width:.0} {height:.0}");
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
