//! States on a circle, for an automaton with too many long arrows to lay out in columns.

use std::f64::consts::TAU;

use layout::core::geometry::Point;

use super::canvas::Canvas;
use super::figure::Figure;

/// Along the circle from one state to the next; it leaves room for a loop and its label.
const SPACING: f64 = 150.0;
/// How far an arrow bends to its left, as a share of its length. It keeps the two directions apart.
const BEND: f64 = 0.08;
/// How far along its arrow a label stands. In the middle, those of all long arrows would meet.
const LABEL_PLACE: f64 = 0.25;

/// Draws the links, and returns the centres of the states. State 0 is leftmost.
pub(super) fn draw_links(figure: &Figure, canvas: &mut Canvas) -> Vec<Point> {
    let states = figure.states() as f64;
    let centre = |state: usize| {
        let (sine, cosine) = (TAU * state as f64 / states).sin_cos();
        Point::new(cosine, sine).scale(-SPACING * states / TAU)
    };
    let centres: Vec<Point> = (0..figure.states()).map(centre).collect();
    for link in &figure.links {
        let from = centres[link.from];
        let to = centres[link.to];
        let chord = to.sub(from);
        let control = between(from, to, 0.5).add(Point::new(chord.y, -chord.x).scale(BEND));
        canvas.bent_arrow(from, control, to);
        let on_curve = between(
            between(from, control, LABEL_PLACE),
            between(control, to, LABEL_PLACE),
            LABEL_PLACE,
        );
        canvas.label(on_curve, &link.label);
    }
    centres
}

fn between(from: Point, to: Point, share: f64) -> Point {
    from.add(to.sub(from).scale(share))
}
