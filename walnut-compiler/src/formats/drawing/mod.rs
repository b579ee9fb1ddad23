//! Pictures of automata: Graphviz source, TikZ source, and SVG.
//!
//! A `figure` says what there is to draw, and a `placement` where. That comes from Graphviz by way
//! of `plain`, or from our own `layers`. `svg` and `tikz` write it out.

mod figure;
mod graphviz;
mod labels;
mod layers;
mod placement;
mod plain;
mod svg;
mod tikz;

pub(crate) use figure::Figure;
pub(crate) use graphviz::{graphviz, graphviz_for_layout};
pub(crate) use layers::in_layers;
pub(crate) use plain::read_plain;
pub(crate) use svg::svg;
pub(crate) use tikz::tikz;
use walnut_automata::numeration::Automaton;

// Beyond these a picture is a tangle, and only costs time and space.
const MOST_VIEWABLE_STATES: usize = 500;
const MOST_VIEWABLE_TRANSITIONS: usize = 5_000;

/// Whether anyone could make sense of a picture of it.
pub(crate) fn is_viewable(automaton: &Automaton) -> bool {
    let dfa = &automaton.dfa;
    dfa.states() <= MOST_VIEWABLE_STATES && dfa.transitions() <= MOST_VIEWABLE_TRANSITIONS
}
