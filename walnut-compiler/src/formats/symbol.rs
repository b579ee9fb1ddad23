//! Spells a symbol for people, in the form that `reg` reads back.

use walnut_automata::automata::Symbol;
use walnut_automata::numeration::Automaton;

/// `1`, `[10]` or `[1,0]`.
pub(crate) fn symbol_text(automaton: &Automaton, symbol: Symbol) -> String {
    let digits = automaton.digits(symbol).map(|digit| digit.to_string());
    let text = digits.collect::<Vec<_>>().join(",");
    if text.len() == 1 {
        text
    } else {
        format!("[{text}]")
    }
}
