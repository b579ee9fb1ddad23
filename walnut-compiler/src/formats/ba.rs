//! Writes the BA format, which tools for language inclusion read. It has no tracks, so each symbol
//! becomes one number.

use std::fmt::Write;

use walnut_automata::automata::{Alphabet, Nfa, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};

/// The start state, the transitions as `symbol,source->target`, and the accepting states.
pub(crate) fn write_ba(nfa: &Nfa, meter: &Meter) -> MeteredResult<String> {
    // The format has one start state.
    let &[start] = &nfa.starts[..] else {
        return write_ba(&nfa.with_one_start(meter)?.into(), meter);
    };
    let mut text = format!("{start}\n");
    for state in nfa.state_ids() {
        for edge in nfa.row(state) {
            let symbol = symbol_number(nfa.alphabet(), edge.symbol);
            let _ = writeln!(text, "{symbol},{state}->{}", edge.target);
        }
    }
    for accepting in nfa.accepting() {
        let _ = writeln!(text, "{accepting}");
    }
    // Without such a line every state would accept, so one is named that nothing leads to.
    if nfa.accepting().next().is_none() {
        let _ = writeln!(text, "{}", nfa.states());
    }
    Ok(text)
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

#[cfg(test)]
mod tests {
    use walnut_automata::testing::dfa;

    use super::*;

    fn written(nfa: &Nfa) -> String {
        write_ba(nfa, &Meter::default()).unwrap()
    }

    #[test]
    fn an_empty_language_has_an_accepting_line() {
        assert_eq!(written(&dfa(&[2], &[(0, &[])]).into()), "0\n1\n");
    }

    #[test]
    fn several_start_states_become_one() {
        let forward = Nfa::from(dfa(&[2], &[(0, &[(0, 1), (1, 2)]), (1, &[]), (1, &[])]));
        let backward = forward.reversed(&Meter::default()).unwrap();
        assert_eq!(written(&backward), "0\n0,0->1\n1,0->1\n1\n");
    }
}
