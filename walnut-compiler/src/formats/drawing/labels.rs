//! The texts of states and arrows, in any format.

use walnut_automata::automata::StateId;
use walnut_automata::numeration::{Automaton, letter_of};

/// The characters of a label that fit beside an arrow.
const LINE_WIDTH: usize = 12;
/// A label grows wider instead of taller than this, or it would cover its neighbours.
const MOST_LINES: usize = 6;

/// `3`, or `3/1` for a state of a word with the letter 1, or `3/?` if it has none.
pub(super) fn state_text(automaton: &Automaton, state: StateId) -> String {
    if !automaton.is_word {
        return state.to_string();
    }
    match letter_of(automaton.dfa.label(state)) {
        Some(letter) => format!("{state}/{letter}"),
        None => format!("{state}/?"),
    }
}

/// Whether the state gets a double circle. The states of a word never do.
pub(super) fn is_accepting(automaton: &Automaton, state: StateId) -> bool {
    !automaton.is_word && automaton.dfa.label(state) != 0
}

/// How many of an arrow's symbols share a line, if each has about this `width`.
pub(super) fn symbols_per_line(symbols: usize, width: usize) -> usize {
    let fitting = LINE_WIDTH / (width + 1);
    fitting.max(symbols.div_ceil(MOST_LINES))
}
