//! What there is to draw of an automaton, before anything has a place. All transitions between two
//! states share one arrow.

use std::collections::BTreeMap;

use walnut_automata::numeration::Automaton;

use crate::formats::drawing::labels::{is_accepting, state_text, symbols_per_line};
use crate::formats::symbol::symbol_text;

pub(crate) struct Figure {
    /// The verdict of an automaton without tracks. If there is one, it is all there is to draw.
    pub(super) verdict: Option<bool>,
    /// The first is the start.
    pub(super) states: Vec<State>,
    /// In the order of their sources, and then of their targets.
    pub(super) arrows: Vec<Arrow>,
}

pub(super) struct State {
    pub text: String,
    pub is_accepting: bool,
}

pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    /// Its symbols, in lines. They hold only digits and punctuation, so no format escapes them.
    pub label: Vec<String>,
}

impl Arrow {
    pub fn is_loop(&self) -> bool {
        self.from == self.to
    }
}

impl Figure {
    pub fn of(automaton: &Automaton) -> Figure {
        let mut figure = Figure {
            verdict: automaton.verdict(),
            states: Vec::new(),
            arrows: Vec::new(),
        };
        if figure.verdict.is_some() {
            return figure;
        }
        for state in automaton.dfa.state_ids() {
            figure.states.push(State {
                text: state_text(automaton, state),
                is_accepting: is_accepting(automaton, state),
            });
            let mut symbols_to: BTreeMap<usize, Vec<String>> = BTreeMap::new();
            for edge in automaton.dfa.row(state) {
                let symbols = symbols_to.entry(edge.target.index()).or_default();
                symbols.push(symbol_text(automaton, edge.symbol));
            }
            for (to, symbols) in symbols_to {
                let lines = symbols.chunks(symbols_per_line(symbols.len(), symbols[0].len()));
                figure.arrows.push(Arrow {
                    from: state.index(),
                    to,
                    label: lines.map(|line| line.join(", ")).collect(),
                });
            }
        }
        figure
    }
}
