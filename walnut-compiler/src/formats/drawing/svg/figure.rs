//! What there is to draw of an automaton, before anything has a place.

use layout::core::geometry::Point;

use super::canvas::text_size;
use crate::automata::StateId;
use crate::formats::drawing::{arrow_lines, arrows};
use crate::numeration::Automaton;

pub(super) const LOOP_HEIGHT: f64 = 26.0;

/// The transitions from one state to another.
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Vec<String>,
}

pub(super) struct Figure {
    /// For each state, the label of its loop.
    pub loops: Vec<Option<Vec<String>>>,
    pub links: Vec<Link>,
}

impl Figure {
    pub fn of(automaton: &Automaton) -> Figure {
        let states = automaton.dfa.states();
        let mut figure = Figure {
            loops: vec![None; states],
            links: Vec::new(),
        };
        for from in 0..states {
            for (to, symbols) in arrows(automaton, from as StateId) {
                let label = arrow_lines(automaton, &symbols);
                if to as usize == from {
                    figure.loops[from] = Some(label);
                } else {
                    figure.links.push(Link {
                        from,
                        to: to as usize,
                        label,
                    });
                }
            }
        }
        figure
    }

    pub fn states(&self) -> usize {
        self.loops.len()
    }

    /// The room that a state's loop and its label take above it.
    pub fn loop_size(&self, state: usize) -> Point {
        self.loops[state].as_ref().map_or(Point::zero(), |label| {
            text_size(label).add(Point::new(0.0, LOOP_HEIGHT))
        })
    }
}
