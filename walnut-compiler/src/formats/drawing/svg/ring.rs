//! States on a circle, for an automaton with too many long arrows to lay out in columns. It needs
//! no search, so it serves figures of any size.

use std::f64::consts::TAU;

use layout::core::geometry::Point;

use super::canvas::Canvas;
use super::figure::Figure;

/// Along the circle from one state to the next; it leaves room for a loop and its label.
const SPACING: f64 = 150.0;
/// How far an arrow bends to its left, as a share of its length, to keep two directions apart.
const BEND: f64 = 0.08;
/// How far along its arrow a label stands. In the middle, those of all long arrows would meet.
const LABEL_PLACE: f64 = 0.25;

/// Draws the links, and returns the centres of the states. State 0 is leftmost.
pub(super) fn draw_links(figure: &Figure, canvas: &mut Canvas) -> Vec<Point> {
    let states = figure.states() as f64;
    let radius = SPACING * states / TAU;
    let mut centres = Vec::new();
    for state in 0..figure.states() {
        let angle = TAU * state as f64 / states;
        let (sine, cosine) = angle.sin_cos();
        centres.push(Point::new(cosine, sine).scale(-radius));
    }
    for link in &figure.links {
        let from = centres[link.from];
        let to = centres[link.to];
        let chord = to.sub(from);
        let leftwards = Point::new(chord.y, -chord.x);
        let control = between(from, to, 0.5).add(leftwards.scale(BEND));
        canvas.bent_arrow(from, control, to);
        canvas.label(on_curve(from, control, to, LABEL_PLACE), &link.label);
    }
    centres
}

/// The point at this `share` of a quadratic Bezier curve, by de Casteljau's construction.
fn on_curve(from: Point, control: Point, to: Point, share: f64) -> Point {
    let on_first_leg = between(from, control, share);
    let on_second_leg = between(control, to, share);
    between(on_first_leg, on_second_leg, share)
}

fn between(from: Point, to: Point, share: f64) -> Point {
    from.add(to.sub(from).scale(share))
}
