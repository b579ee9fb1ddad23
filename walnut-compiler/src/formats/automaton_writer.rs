//! Writes automata in the text format, and in the BA format of language-inclusion tools.

use std::fmt::Write;

use super::notes::Notes;
use crate::automata::{Nfa, StateId, Symbol};
use crate::base::diagnostic::Result;
use crate::base::meter::Meter;
use crate::base::parallel::map_chunks;
use crate::numeration::Automaton;

/// Transitions that one thread formats at a time.
const BLOCK: usize = 1 << 16;
/// Up to this many symbols have their text prepared.
const MOST_PREPARED: u32 = 1 << 16;

/// A symbol as a pattern spells it: `1`, `[10]` or `[1,0]`.
pub(crate) fn symbol_text(automaton: &Automaton, symbol: Symbol) -> String {
    let digits: Vec<String> = automaton
        .digits(symbol)
        .map(|digit| digit.to_string())
        .collect();
    if digits.len() == 1 && digits[0].len() == 1 {
        digits.concat()
    } else {
        format!("[{}]", digits.join(","))
    }
}

/// Hands the text to `emit` in blocks, so that a large automaton is never in memory twice.
pub(crate) fn write_automaton(
    automaton: &Automaton,
    meter: &Meter,
    emit: &mut dyn FnMut(&[Vec<u8>]) -> Result<()>,
) -> Result<()> {
    if let Some(verdict) = automaton.verdict() {
        return emit(&[format!("{verdict}\n").into_bytes()]);
    }
    let dfa = &automaton.dfa;
    let spell = |symbol: Symbol, text: &mut Vec<u8>| {
        for digit in automaton.digits(symbol) {
            text.extend_from_slice(itoa::Buffer::new().format(digit).as_bytes());
            text.push(b' ');
        }
        text.extend_from_slice(b"-> ");
    };
    let symbols = dfa.alphabet().size();
    let mut prepared = vec![
        Vec::new();
        if symbols <= MOST_PREPARED.min(dfa.transitions() as u32) {
            symbols as usize
        } else {
            0
        }
    ];
    (0..)
        .zip(&mut prepared)
        .for_each(|(symbol, text)| spell(symbol, text));
    let header = automaton
        .tracks
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(" ");
    let degree = dfa.transitions() / dfa.states() + 1;
    let threads = if dfa.transitions() < BLOCK {
        1
    } else {
        meter.threads()
    };
    let batch = (threads * BLOCK).div_ceil(degree);
    for first in (0..dfa.states()).step_by(batch) {
        let states = first..dfa.states().min(first + batch);
        meter.spend(states.len() * degree * 4)?;
        emit(&map_chunks(states, threads, |states| {
            let mut text =
                Vec::with_capacity(states.len() * degree * (10 + 2 * automaton.tracks.len()) + 64);
            let mut number = itoa::Buffer::new();
            if states.start == 0 {
                text.extend_from_slice(header.as_bytes());
                text.push(b'\n');
            }
            for state in states.map(|state| state as StateId) {
                text.push(b'\n');
                text.extend_from_slice(number.format(state).as_bytes());
                text.push(b' ');
                text.extend_from_slice(number.format(automaton.output(state)).as_bytes());
                text.push(b'\n');
                for edge in dfa.row(state) {
                    match prepared.get(edge.symbol as usize) {
                        Some(digits) => text.extend_from_slice(digits),
                        None => spell(edge.symbol, &mut text),
                    }
                    text.extend_from_slice(number.format(edge.target).as_bytes());
                    text.push(b'\n');
                }
            }
            text
        }))?;
    }
    let mut notes = Notes::for_tracks(&automaton.tracks, meter)?;
    notes.without_letter = automaton.states_without_letter().collect();
    emit(&[notes.to_text().into_bytes()])
}

/// The start states, the transitions as `symbol,source->target`, and the accepting states.
pub(crate) fn write_ba(nfa: &Nfa) -> String {
    let mut text: String = nfa
        .starts
        .iter()
        .map(|state| format!("{state}\n"))
        .collect();
    let alphabet = nfa.alphabet();
    for state in 0..nfa.states() as StateId {
        for edge in nfa.row(state) {
            // Walnut numbers its symbols with the first track as the least significant.
            let digits: Vec<u32> = alphabet.digits(edge.symbol).collect();
            let symbol = digits
                .iter()
                .zip(alphabet.radices())
                .rfold(0, |symbol, (digit, radix)| symbol * radix + digit);
            let _ = writeln!(text, "{symbol},{state}->{}", edge.target);
        }
    }
    text.extend(nfa.accepting().map(|state| format!("{state}\n")));
    text
}
