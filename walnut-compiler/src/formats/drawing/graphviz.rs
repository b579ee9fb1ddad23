//! Graphviz source, which is saved beside most results, and on request for automata of any size. So
//! the writer appends to one string and spells each symbol once.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use walnut_automata::numeration::Automaton;

use super::labels::{is_accepting, state_text, symbols_per_line};
use crate::formats::symbol::symbol_text;

/// `dot` refuses a line of 16,384 bytes in a label, and an arrow that a shorter one makes too long.
const LONGEST_LINE: usize = 1_000;

#[derive(Clone, Copy)]
enum Labels {
    /// As far as `dot` allows.
    OnOneLine,
    Wrapped,
}

pub(crate) fn graphviz(automaton: &Automaton, caption: &str) -> String {
    source(automaton, caption, Labels::OnOneLine)
}

/// With labels in the lines of a [`Figure`](super::Figure), which makes a narrower picture.
pub(crate) fn graphviz_for_layout(automaton: &Automaton, caption: &str) -> String {
    source(automaton, caption, Labels::Wrapped)
}

fn source(automaton: &Automaton, caption: &str, labels: Labels) -> String {
    let mut text = String::from("digraph G {\nlabel = \"");
    push_escaped(&mut text, caption);
    text.push_str("\";\nrankdir = LR;\nnode [shape = circle, fontsize = 12];\n");
    if let Some(verdict) = automaton.verdict() {
        let verdict = verdict.to_string().to_uppercase();
        let _ = writeln!(text, "0 [shape = box, label = \"{verdict}\"];");
    } else {
        text.push_str("start [shape = point];\n");
        push_states(&mut text, automaton);
        text.push_str("start -> 0;\n");
        push_arrows(&mut text, automaton, labels);
    }
    text + "}\n"
}

/// The caption is the user's text, and must not be able to end its quotes.
fn push_escaped(text: &mut String, caption: &str) {
    for character in caption.chars() {
        match character {
            '"' => text.push_str("\\\""),
            '\\' => text.push_str("\\\\"),
            '&' => text.push_str("&amp;"),
            _ if character.is_control() => text.push(' '),
            _ => text.push(character),
        }
    }
}

fn push_states(text: &mut String, automaton: &Automaton) {
    let mut number = itoa::Buffer::new();
    for state in automaton.dfa.state_ids() {
        text.push_str(number.format(state.as_u32()));
        if automaton.is_word {
            let _ = write!(text, " [label = \"{}\"]", state_text(automaton, state));
        } else if is_accepting(automaton, state) {
            text.push_str(" [shape = doublecircle]");
        }
        text.push_str(";\n");
    }
}

fn push_arrows(text: &mut String, automaton: &Automaton, labels: Labels) {
    let mut number = itoa::Buffer::new();
    let mut spellings = FxHashMap::default();
    let mut row = Vec::new();
    for state in automaton.dfa.state_ids() {
        row.clear();
        row.extend_from_slice(automaton.dfa.row(state));
        row.sort_unstable_by_key(|edge| (edge.target, edge.symbol));
        for arrow in row.chunk_by(|edge, next| edge.target == next.target) {
            text.push_str(number.format(state.as_u32()));
            text.push_str(" -> ");
            text.push_str(number.format(arrow[0].target.as_u32()));
            text.push_str(" [label = \"");
            let per_line = match labels {
                Labels::OnOneLine => arrow.len(),
                Labels::Wrapped => {
                    symbols_per_line(arrow.len(), symbol_text(automaton, arrow[0].symbol).len())
                }
            };
            let mut line_start = text.len();
            for (index, edge) in arrow.iter().enumerate() {
                if index > 0 && (index % per_line == 0 || text.len() - line_start > LONGEST_LINE) {
                    text.push_str(r"\n");
                    line_start = text.len();
                } else if index > 0 {
                    text.push_str(", ");
                }
                let spell = || symbol_text(automaton, edge.symbol);
                text.push_str(spellings.entry(edge.symbol).or_insert_with(spell));
            }
            text.push_str("\"];\n");
        }
    }
}
