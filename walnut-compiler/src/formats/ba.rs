//! Writes the BA format, which tools for language inclusion read. It has no tracks, so each symbol
//! becomes one number.

use std::fmt::Write;

use crate::automata::{Alphabet, Nfa, Symbol};

/// The start states, the transitions as `symbol,source->target`, and the accepting states.
pub(crate) fn write_ba(nfa: &Nfa) -> String {
    let mut text = String::new();
    for start in &nfa.starts {
        let _ = writeln!(text, "{start}");
    }
    for state in nfa.state_ids() {
        for edge in nfa.row(state) {
            let symbol = symbol_number(nfa.alphabet(), edge.symbol);
            let _ = writeln!(text, "{symbol},{state}->{}", edge.target);
        }
    }
    for accepting in nfa.accepting() {
        let _ = writeln!(text, "{accepting}");
    }
    text
}

/// Walnut numbers its symbols with the first track as the least significant, unlike [`Alphabet`].
fn symbol_number(alphabet: &Alphabet, symbol: Symbol) -> u32 {
    let mut number = 0;
    let mut weight = 1;
    for (digit, radix) in alphabet.digits(symbol).zip(alphabet.radices()) {
        number += digit * weight;
        weight *= radix;
    }
    number
}
