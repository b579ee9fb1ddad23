//! Pictures of automata: Graphviz source, TikZ source, and SVG. All three take their texts from
//! `labels`, so that they show an automaton alike.

mod graphviz;
mod labels;
#[cfg(feature = "svg")]
mod svg;
mod tikz;

pub(crate) use graphviz::graphviz;
#[cfg(feature = "svg")]
pub(crate) use svg::svg;
pub(crate) use tikz::tikz;

use crate::numeration::Automaton;

// Beyond these a picture is a tangle, and only costs time and space.
const MOST_VIEWABLE_STATES: usize = 500;
const MOST_VIEWABLE_TRANSITIONS: usize = 5_000;

/// Whether anyone could make sense of a picture of it.
pub(crate) fn is_viewable(automaton: &Automaton) -> bool {
    let dfa = &automaton.dfa;
    dfa.states() <= MOST_VIEWABLE_STATES && dfa.transitions() <= MOST_VIEWABLE_TRANSITIONS
}
