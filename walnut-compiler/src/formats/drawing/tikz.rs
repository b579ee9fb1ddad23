//! A TikZ figure, with a column for each distance from the start. The layout is simple and its
//! coordinates are written out, so that an author can move the states by hand.

use std::fmt::Write;

use super::labels::{arrows, is_accepting, state_text};
use crate::automata::{Dfa, StateId};
use crate::numeration::Automaton;

// In centimetres. They leave room for a label between two states, and for a loop above one.
const COLUMN_SPACING: usize = 3;
const ROW_SPACING: f64 = 2.6;

const OPENING: &str = r"% Needs \usepackage{tikz} and \usetikzlibrary{automata}.
\begin{tikzpicture}[->, >=stealth, auto, initial text={},
    digits/.style={font=\scriptsize, align=center, inner sep=2pt}]
";
const CLOSING: &str = "\\end{tikzpicture}\n";

/// Only digits and punctuation of ours reach the figure, so nothing needs escaping.
pub(crate) fn tikz(automaton: &Automaton) -> String {
    let mut text = String::from(OPENING);
    if let Some(verdict) = automaton.verdict() {
        let _ = writeln!(text, r"  \node[draw] {{{verdict}}};");
    } else {
        let grid = Grid::of(&automaton.dfa);
        push_states(&mut text, automaton, &grid);
        push_arrows(&mut text, automaton, &grid);
    }
    text + CLOSING
}

/// Where the states stand.
struct Grid {
    /// For each state, its distance from the start.
    columns: Vec<usize>,
}

impl Grid {
    /// States are numbered breadth first. So each is first reached by a shortest path, from an
    /// earlier state, and those of one column are consecutive.
    fn of(dfa: &Dfa) -> Grid {
        let mut columns = vec![0; dfa.states()];
        for state in dfa.state_ids() {
            for edge in dfa.row(state) {
                let target = edge.target;
                if target > state && columns[target] == 0 {
                    columns[target] = columns[state] + 1;
                }
            }
        }
        Grid { columns }
    }

    fn column(&self, state: StateId) -> usize {
        self.columns[state]
    }

    /// Each column is centred on height zero, with its first state at the top.
    fn height(&self, state: StateId) -> f64 {
        let column = self.column(state);
        let first = self.columns.partition_point(|&other| other < column);
        let end = self.columns.partition_point(|&other| other <= column);
        let middle = (first + end - 1) as f64 / 2.0;
        (middle - f64::from(state.as_u32())) * ROW_SPACING
    }

    /// Whether a straight arrow might run through other states. None goes forward by two columns.
    fn passes_states(&self, from: StateId, to: StateId) -> bool {
        let goes_far_back = self.column(from) > self.column(to) + 1;
        let are_apart = from.index().abs_diff(to.index()) > 1;
        let skips_in_column = self.column(from) == self.column(to) && are_apart;
        goes_far_back || skips_in_column
    }
}

fn push_states(text: &mut String, automaton: &Automaton, grid: &Grid) {
    for state in automaton.dfa.state_ids() {
        let mut style = String::from("state");
        if state == StateId::START {
            style.push_str(", initial");
        }
        if is_accepting(automaton, state) {
            style.push_str(", accepting");
        }
        let x = grid.column(state) * COLUMN_SPACING;
        let y = grid.height(state);
        let label = state_text(automaton, state);
        let _ = writeln!(
            text,
            r"  \node[{style}] (q{state}) at ({x}, {y:.1}) {{${label}$}};"
        );
    }
}

fn push_arrows(text: &mut String, automaton: &Automaton, grid: &Grid) {
    let in_math_mode = |line: &String| format!("${}$", line.replace(' ', r"\,"));
    for from in automaton.dfa.state_ids() {
        for arrow in arrows(automaton, from) {
            let to = arrow.target;
            let shape = arrow_shape(&automaton.dfa, grid, from, to);
            let lines: Vec<String> = arrow.label.iter().map(in_math_mode).collect();
            let label = lines.join(r" \\ ");
            let _ = writeln!(
                text,
                r"  \path (q{from}) edge{shape} node[digits] {{{label}}} (q{to});"
            );
        }
    }
}

/// The options that keep an arrow clear of states, and of the arrow in the other direction.
fn arrow_shape(dfa: &Dfa, grid: &Grid, from: StateId, to: StateId) -> &'static str {
    let has_opposite = dfa.row(to).iter().any(|edge| edge.target == from);
    if from == to && grid.height(from) < 0.0 {
        "[loop below]"
    } else if from == to {
        "[loop above]"
    } else if grid.passes_states(from, to) {
        "[bend left=35]"
    } else if has_opposite {
        "[bend left=15]"
    } else {
        ""
    }
}
