//! What a picture shows of states and transitions, in any format. All transitions between two
//! states share one arrow.

use std::collections::BTreeMap;

use crate::automata::{StateId, Symbol};
use crate::formats::symbol::symbol_text;
use crate::numeration::{Automaton, letter_of};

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

/// Whether the state gets a double circle. Those of a word never do.
pub(super) fn is_accepting(automaton: &Automaton, state: StateId) -> bool {
    !automaton.is_word && automaton.dfa.label(state) != 0
}

/// The transitions from one state to `target`.
pub(super) struct Arrow {
    pub target: StateId,
    /// Their symbols, in lines.
    pub label: Vec<String>,
}

/// The arrows from `state`, in the order of their targets.
pub(super) fn arrows(automaton: &Automaton, state: StateId) -> Vec<Arrow> {
    let mut symbols_to: BTreeMap<StateId, Vec<Symbol>> = BTreeMap::new();
    for edge in automaton.dfa.row(state) {
        symbols_to.entry(edge.target).or_default().push(edge.symbol);
    }
    let mut arrows = Vec::new();
    for (target, symbols) in symbols_to {
        let label = label_lines(automaton, &symbols);
        arrows.push(Arrow { target, label });
    }
    arrows
}

fn label_lines(automaton: &Automaton, symbols: &[Symbol]) -> Vec<String> {
    let spell = |&symbol: &Symbol| symbol_text(automaton, symbol);
    let texts: Vec<String> = symbols.iter().map(spell).collect();
    let width_with_space = texts[0].len() + 1;
    let fitting = LINE_WIDTH / width_with_space;
    let per_line = fitting.max(texts.len().div_ceil(MOST_LINES));
    texts.chunks(per_line).map(|line| line.join(" ")).collect()
}
