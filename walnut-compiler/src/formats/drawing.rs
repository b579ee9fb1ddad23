//! Pictures of automata: Graphviz source, TikZ source, and SVG.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::symbol_text;
use crate::automata::{StateId, Symbol};
use crate::numeration::{Automaton, letter_of};

mod tikz;
pub(crate) use tikz::tikz;
#[cfg(feature = "svg")]
mod svg;
#[cfg(feature = "svg")]
pub(crate) use svg::svg;

/// Whether anyone could make sense of a picture of it.
pub(crate) fn is_viewable(automaton: &Automaton) -> bool {
    automaton.dfa.states() <= 500 && automaton.dfa.transitions() <= 5_000
}

/// The symbols from `state` to each of its successors.
fn arrows(automaton: &Automaton, state: StateId) -> BTreeMap<StateId, Vec<Symbol>> {
    let mut arrows: BTreeMap<StateId, Vec<Symbol>> = BTreeMap::new();
    automaton
        .dfa
        .row(state)
        .iter()
        .for_each(|edge| arrows.entry(edge.target).or_default().push(edge.symbol));
    arrows
}

/// `3`, or `3/1` for a state of a word with the letter 1, or `3/?` if it has none.
fn state_text(automaton: &Automaton, state: StateId) -> String {
    match letter_of(automaton.dfa.label(state)) {
        _ if !automaton.is_word => state.to_string(),
        Some(letter) => format!("{state}/{letter}"),
        None => format!("{state}/?"),
    }
}

fn is_double(automaton: &Automaton, state: StateId) -> bool {
    !automaton.is_word && automaton.dfa.label(state) != 0
}

/// The label of an arrow, in lines short enough to sit beside it.
fn arrow_lines(automaton: &Automaton, symbols: &[Symbol]) -> Vec<String> {
    let texts: Vec<String> = symbols
        .iter()
        .map(|&symbol| symbol_text(automaton, symbol))
        .collect();
    texts
        .chunks(
            (12 / (texts[0].len() + 1))
                .max(1)
                .max(texts.len().div_ceil(6)),
        )
        .map(|line| line.join(" "))
        .collect()
}

pub(crate) fn graphviz(automaton: &Automaton, caption: &str) -> String {
    let mut text = String::from("digraph G {\nlabel = \"");
    for character in caption.chars() {
        match character {
            '"' | '\\' => text.extend(['\\', character]),
            '&' => text.push_str("&amp;"),
            _ => text.push(if character.is_control() {
                ' '
            } else {
                character
            }),
        }
    }
    text.push_str("\";\nrankdir = LR;\nnode [shape = circle, fontsize = 12];\n");
    if let Some(verdict) = automaton.verdict() {
        return text
            + &format!(
                "0 [shape = box, label = \"{}\"];\n}}\n",
                verdict.to_string().to_uppercase()
            );
    }
    let dfa = &automaton.dfa;
    let mut number = itoa::Buffer::new();
    text.push_str("start [shape = point];\n");
    for state in 0..dfa.states() as StateId {
        if automaton.is_word {
            let _ = writeln!(
                text,
                "{state} [label = \"{}\"];",
                state_text(automaton, state)
            );
        } else {
            text.extend([
                number.format(state),
                if is_double(automaton, state) {
                    " [shape = doublecircle];\n"
                } else {
                    ";\n"
                },
            ]);
        }
    }
    text.push_str("start -> 0;\n");
    let mut spellings = rustc_hash::FxHashMap::default();
    let mut row = Vec::new();
    for state in 0..dfa.states() as StateId {
        row.clear();
        row.extend_from_slice(dfa.row(state));
        row.sort_unstable_by_key(|edge| (edge.target, edge.symbol));
        for arrow in row.chunk_by(|a, b| a.target == b.target) {
            text.extend([number.format(state), " -> "]);
            text.extend([number.format(arrow[0].target), " [label = \""]);
            for edge in arrow {
                text.extend([
                    spellings
                        .entry(edge.symbol)
                        .or_insert_with(|| symbol_text(automaton, edge.symbol)),
                    ", ",
                ]);
            }
            text.truncate(text.len() - 2);
            text.push_str("\"];\n");
        }
    }
    text + "}\n"
}
