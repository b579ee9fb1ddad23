//! Drawings of automata: Graphviz source, and a `picture` in SVG or TikZ. A `plot` draws values.

mod graphviz;
mod labels;
#[cfg(feature = "pictures")]
mod picture;
mod plot;

pub(crate) use graphviz::{graphviz, graphviz_for_layout};
#[cfg(feature = "pictures")]
pub(crate) use picture::{Figure, in_layers, read_plain, svg, tikz};
pub(crate) use plot::{Cells, Plot, Points};
use walnut_automata::numeration::Automaton;

// Beyond these a picture is a tangle, and only costs time and space.
const MOST_VIEWABLE_STATES: usize = 500;
const MOST_VIEWABLE_TRANSITIONS: usize = 5_000;

/// Whether anyone could make sense of a picture of it.
pub(crate) fn is_viewable(automaton: &Automaton) -> bool {
    let dfa = &automaton.dfa;
    dfa.states() <= MOST_VIEWABLE_STATES && dfa.transitions() <= MOST_VIEWABLE_TRANSITIONS
}
