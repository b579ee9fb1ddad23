use fastrand::Rng;
use walnut_automata::numeration::{Automaton, Track};
use walnut_automata::testing::{random_dfa, seeds};

use super::*;
use crate::formats::drawing::picture::placement::{Point, radius, text_size};

/// Ten points of each cubic piece.
fn points_on(curve: &[Point]) -> Vec<Point> {
    let mut points = Vec::new();
    for piece in curve.windows(4).step_by(3) {
        for tenth in 0..10 {
            let share = f64::from(tenth) / 10.0;
            let between = |&[from, to]: &[Point; 2]| {
                from.moved((to.x - from.x) * share, (to.y - from.y) * share)
            };
            let mut polygon = piece.to_vec();
            while polygon.len() > 1 {
                polygon = polygon.array_windows().map(between).collect();
            }
            points.push(polygon[0]);
        }
    }
    points
}

#[test]
fn no_arrow_runs_through_a_state_or_a_label() {
    let meter = Meter::default();
    let mut arrows = 0;
    for seed in seeds(30) {
        let mut rng = Rng::with_seed(seed);
        let dfa = random_dfa(|end| rng.u32(..end), &[2, 2], 20);
        let tracks = vec![Track::symbols([0, 1]); 2];
        let figure = Figure::of(&Automaton::predicate(
            tracks,
            dfa.minimized(&meter).unwrap(),
        ));
        let placement = in_layers(&figure, &meter).unwrap();
        arrows += placement.routes.len();
        for point in placement
            .routes
            .iter()
            .flat_map(|route| points_on(&route.curve))
        {
            for (state, centre) in figure.states.iter().zip(&placement.centres) {
                assert!(
                    centre.distance_to(point) > radius(&state.text),
                    "seed {seed}"
                );
            }
            for (arrow, route) in figure.arrows.iter().zip(&placement.routes) {
                let size = text_size(&arrow.label);
                let is_beside = (point.x - route.label.x).abs() > size.width / 2.0 - 0.01;
                let is_above_or_below = (point.y - route.label.y).abs() > size.height / 2.0;
                assert!(is_beside || is_above_or_below, "seed {seed}");
            }
        }
    }
    assert!(arrows > 300, "{arrows}");
}
