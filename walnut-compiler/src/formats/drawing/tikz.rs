//! A TikZ figure, with a column for each distance from the start.

use std::fmt::Write;

use super::{arrow_lines, arrows, is_double, state_text};
use crate::automata::StateId;
use crate::numeration::Automaton;

/// Only digits and punctuation of ours reach the figure, so nothing needs escaping.
pub(crate) fn tikz(automaton: &Automaton) -> String {
    let mut text = String::from("% Needs \\usepackage{tikz} and \\usetikzlibrary{automata}.\n");
    text.push_str("\\begin{tikzpicture}[->, >=stealth, auto, initial text={},\n");
    text.push_str("    digits/.style={font=\\scriptsize, align=center, inner sep=2pt}]\n");
    if let Some(verdict) = automaton.verdict() {
        return text + &format!("  \\node[draw] {{{verdict}}};\n\\end{{tikzpicture}}\n");
    }
    let states = automaton.dfa.states() as StateId;
    // States are numbered breadth first, so each is reached from an earlier one.
    let mut column = vec![0; states as usize];
    for state in 0..states {
        for edge in automaton
            .dfa
            .row(state)
            .iter()
            .filter(|edge| edge.target > state)
        {
            if column[edge.target as usize] == 0 {
                column[edge.target as usize] = column[state as usize] + 1;
            }
        }
    }
    let height = |state: StateId| {
        let own = column[state as usize];
        let first = column.partition_point(|&other| other < own);
        let end = column.partition_point(|&other| other <= own);
        ((first + end - 1) as f64 / 2.0 - f64::from(state)) * 2.6
    };
    for state in 0..states {
        let kind = [
            (state == 0, ", initial"),
            (is_double(automaton, state), ", accepting"),
        ];
        let kind: String = kind
            .into_iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, style)| style)
            .collect();
        let x = column[state as usize] * 3;
        let y = height(state);
        let _ = writeln!(
            text,
            "  \\node[state{kind}] (q{state}) at ({x}, {y:.1}) {{${}$}};",
            state_text(automaton, state)
        );
    }
    for state in 0..states {
        for (target, symbols) in arrows(automaton, state) {
            let from = column[state as usize];
            let to = column[target as usize];
            let returns = automaton
                .dfa
                .row(target)
                .iter()
                .any(|edge| edge.target == state);
            let shape = match () {
                () if target == state && height(state) < 0.0 => "[loop below]",
                () if target == state => "[loop above]",
                () if from > to + 1 || (from == to && state.abs_diff(target) > 1) => {
                    "[bend left=35]"
                }
                () if returns => "[bend left=15]",
                () => "",
            };
            let lines: Vec<String> = arrow_lines(automaton, &symbols)
                .iter()
                .map(|line| format!("${}$", line.replace(' ', "\\,")))
                .collect();
            let _ = writeln!(
                text,
                "  \\path (q{state}) edge{shape} node[digits] {{{}}} (q{target});",
                lines.join(" \\\\ ")
            );
        }
    }
    text + "\\end{tikzpicture}\n"
}
