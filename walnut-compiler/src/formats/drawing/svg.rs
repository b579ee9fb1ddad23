//! An SVG picture, which needs no other program to lay it out.
//!
//! A layout places the states and draws the links between them: in `layers` if the figure is small
//! enough, and otherwise on a `ring`. The states and their loops are then drawn on top.

mod canvas;
mod figure;
mod layers;
mod ring;

use layout::core::geometry::Point;

use super::labels::{is_accepting, state_text};
use crate::automata::StateId;
use crate::numeration::Automaton;
use canvas::{Canvas, RADIUS, text_size};
use figure::{Figure, LOOP_HEIGHT};

/// Between the two circles of an accepting state.
const CIRCLE_GAP: f64 = 3.0;
const START_ARROW_LENGTH: f64 = 25.0;
/// A loop starts at eleven o'clock on the rim of its state, this far from the centre.
const LOOP_START: Point = Point { x: -10.0, y: -17.3 };
/// From there it curves up and over to one o'clock.
const LOOP_CURVE: &str = "c-14 -36 34 -36 20 0";

pub(crate) fn svg(automaton: &Automaton) -> String {
    let mut canvas = Canvas::new();
    if let Some(verdict) = automaton.verdict() {
        canvas.label(Point::zero(), &[verdict.to_string().to_uppercase()]);
        return canvas.finish();
    }
    let figure = Figure::of(automaton);
    let centres = match layers::draw_links(&figure, &mut canvas) {
        Some(centres) => centres,
        None => ring::draw_links(&figure, &mut canvas),
    };
    for (state, &centre) in centres.iter().enumerate() {
        draw_state(automaton, StateId::from_index(state), centre, &mut canvas);
        if let Some(label) = &figure.loops[state] {
            draw_loop(centre, label, &mut canvas);
        }
    }
    draw_start_arrow(centres[0], &mut canvas);
    canvas.finish()
}

fn draw_state(automaton: &Automaton, state: StateId, centre: Point, canvas: &mut Canvas) {
    canvas.circle(centre, RADIUS);
    if is_accepting(automaton, state) {
        canvas.circle(centre, RADIUS - CIRCLE_GAP);
    }
    canvas.label(centre, &[state_text(automaton, state)]);
}

fn draw_loop(centre: Point, label: &[String], canvas: &mut Canvas) {
    let Point { x, y } = centre.add(LOOP_START);
    canvas.path(format_args!("M{x:.1} {y:.1}{LOOP_CURVE}"));
    let label_height = RADIUS + LOOP_HEIGHT + text_size(label).y / 2.0;
    canvas.label(centre.sub(Point::new(0.0, label_height)), label);
}

fn draw_start_arrow(centre: Point, canvas: &mut Canvas) {
    let tail = centre.sub(Point::new(RADIUS + START_ARROW_LENGTH, 0.0));
    canvas.cover(tail, Point::zero());
    let Point { x, y } = tail;
    canvas.path(format_args!("M{x:.1} {y:.1}h{START_ARROW_LENGTH}"));
}
