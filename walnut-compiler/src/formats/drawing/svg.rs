//! An SVG picture.

mod canvas;
mod figure;
mod layers;
mod ring;

use layout::core::geometry::Point;

use super::{is_double, state_text};
use crate::automata::StateId;
use crate::numeration::Automaton;
use canvas::{Canvas, RADIUS, text_size};
use figure::{Figure, LOOP_HEIGHT};

/// Between the two circles of an accepting state.
const RING_GAP: f64 = 3.0;
const START_ARROW: f64 = 25.0;

pub(crate) fn svg(automaton: &Automaton) -> String {
    let mut canvas = Canvas::new();
    if let Some(verdict) = automaton.verdict() {
        canvas.label(Point::zero(), &[verdict.to_string().to_uppercase()]);
        return canvas.finish();
    }
    let figure = Figure::of(automaton);
    let centres = layers::draw_links(&figure, &mut canvas)
        .unwrap_or_else(|| ring::draw_links(&figure, &mut canvas));
    for (state, &centre) in centres.iter().enumerate() {
        canvas.circle(centre, RADIUS);
        if is_double(automaton, state as StateId) {
            canvas.circle(centre, RADIUS - RING_GAP);
        }
        canvas.label(centre, &[state_text(automaton, state as StateId)]);
        if let Some(label) = &figure.loops[state] {
            draw_loop(centre, label, &mut canvas);
        }
    }
    let start = centres[0].sub(Point::new(RADIUS + START_ARROW, 0.0));
    canvas.cover(start, Point::zero());
    canvas.path(format_args!("M{:.1} {:.1}h{START_ARROW}", start.x, start.y));
    canvas.finish()
}

fn draw_loop(centre: Point, label: &[String], canvas: &mut Canvas) {
    // From eleven o'clock on the rim to one o'clock.
    canvas.path(format_args!(
        "M{:.1} {:.1}c-14 -36 34 -36 20 0",
        centre.x - 10.0,
        centre.y - 17.3
    ));
    let height = RADIUS + LOOP_HEIGHT + text_size(label).y / 2.0;
    canvas.label(centre.sub(Point::new(0.0, height)), label);
}
