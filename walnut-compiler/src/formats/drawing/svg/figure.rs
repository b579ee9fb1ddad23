//! What there is to draw of an automaton, before anything has a place. Loops are kept apart from
//! other arrows, since they go with their state and need no layout.

use layout::core::geometry::Point;

use super::canvas::text_size;
use crate::automata::StateId;
use crate::formats::drawing::labels::{Arrow, arrows};
use crate::numeration::Automaton;

/// How far a loop rises above the rim of its state.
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
            for Arrow { target, label } in arrows(automaton, StateId::from_index(from)) {
                let to = target.index();
                if to == from {
                    figure.loops[from] = Some(label);
                } else {
                    figure.links.push(Link { from, to, label });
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
        match &self.loops[state] {
            Some(label) => text_size(label).add(Point::new(0.0, LOOP_HEIGHT)),
            None => Point::zero(),
        }
    }
}
