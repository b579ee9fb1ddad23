//! Writes the text format of automata and words.
//!
//! A large result can take longer to write than to find. So batches of states are formatted on
//! several threads, and handed on at once, so that the whole text is never in memory.

use std::ops::Range;

use walnut_automata::automata::{StateId, Symbol};
use walnut_automata::meter::Meter;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::Automaton;
use walnut_automata::parallel::map_chunks;

use super::lines::tracks_text;
use super::notes::Notes;
use super::piece::{Piece, push_natural};
use crate::base::diagnostic::Result;
use crate::formats::tuning::{MOST_PREPARED_SYMBOLS, TRANSITIONS_PER_CHUNK};

/// Formatting a line costs several times the one step of a look-up.
const STEPS_PER_LINE: usize = 4;

// Guesses at the length of the text, so that a buffer seldom has to grow.
const BYTES_FOR_ARROW_AND_TARGET: usize = 10;
const BYTES_PER_DIGIT: usize = 2;
const BYTES_FOR_HEADER: usize = 64;

/// Hands the text to `emit`, in order, some chunks at a time.
pub(crate) fn write_automaton(
    automaton: &Automaton,
    meter: &Meter,
    emit: &mut dyn FnMut(&[Vec<u8>]) -> Result<()>,
) -> Result<()> {
    if let Some(verdict) = automaton.verdict() {
        return emit(&[format!("{verdict}\n").into_bytes()]);
    }
    let dfa = &automaton.dfa;
    let formatter = StateFormatter::new(automaton);
    let threads = if dfa.transitions() < TRANSITIONS_PER_CHUNK {
        1
    } else {
        meter.threads()
    };
    let states_per_batch = (threads * TRANSITIONS_PER_CHUNK).div_ceil(formatter.lines_per_state);
    for first in (0..dfa.states()).step_by(states_per_batch) {
        let batch = first..dfa.states().min(first + states_per_batch);
        meter.spend(batch.len() * formatter.lines_per_state * STEPS_PER_LINE)?;
        let chunks = map_chunks(batch, threads, |states| formatter.chunk(states));
        emit(&chunks)?;
    }
    let mut notes = Notes::for_tracks(&automaton.tracks, meter)?;
    let without_letter = automaton.states_without_letter();
    notes.without_letter = without_letter.map(StateId::as_u32).collect();
    emit(&[notes.to_text().into_bytes()])
}

struct StateFormatter<'a> {
    automaton: &'a Automaton,
    header: String,
    /// For each symbol, a transition's text up to its target, as far as those pay and fit.
    prepared: Vec<Piece>,
    /// The average number of lines of a state.
    lines_per_state: usize,
}

impl<'a> StateFormatter<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let dfa = &automaton.dfa;
        let symbols = dfa.alphabet().size();
        let mut prepared = Vec::new();
        if symbols <= MOST_PREPARED_SYMBOLS && symbols as usize <= dfa.transitions() {
            let piece_of = |symbol| {
                let mut text = Vec::new();
                push_digits_and_arrow(&mut text, automaton, symbol);
                Piece::new(&text)
            };
            prepared = dfa.alphabet().symbols().map_while(piece_of).collect();
        }
        StateFormatter {
            automaton,
            header: tracks_text(&automaton.tracks),
            prepared,
            lines_per_state: dfa.transitions() / dfa.states() + 1,
        }
    }

    /// The text of these states, after the header if they are the first.
    fn chunk(&self, states: Range<usize>) -> Vec<u8> {
        let automaton = self.automaton;
        let line_bytes = BYTES_FOR_ARROW_AND_TARGET + BYTES_PER_DIGIT * automaton.tracks.len();
        let lines = states.len() * self.lines_per_state;
        let mut text = Vec::with_capacity(lines * line_bytes + BYTES_FOR_HEADER);
        if states.start == 0 {
            text.extend_from_slice(self.header.as_bytes());
            text.push(b'\n');
        }
        for state in states.map(StateId::from_index) {
            text.push(b'\n');
            push_state(&mut text, state, b' ');
            match automaton.output(state) {
                digit @ 0..=9 => text.extend_from_slice(&[b'0' + narrow::<u8>(digit), b'\n']),
                output => push_number(&mut text, output, b'\n'),
            }
            for edge in automaton.dfa.row(state) {
                match self.prepared.get(edge.symbol.index()) {
                    Some(prepared) => prepared.append_to(&mut text),
                    None => push_digits_and_arrow(&mut text, automaton, edge.symbol),
                }
                push_state(&mut text, edge.target, b'\n');
            }
        }
        text
    }
}

fn push_digits_and_arrow(text: &mut Vec<u8>, automaton: &Automaton, symbol: Symbol) {
    for digit in automaton.digits(symbol) {
        push_number(text, digit, b' ');
    }
    text.extend_from_slice(b"-> ");
}

#[inline(always)]
fn push_state(text: &mut Vec<u8>, state: StateId, separator: u8) {
    push_natural(text, state.as_u32());
    text.push(separator);
}

#[inline(always)]
fn push_number(text: &mut Vec<u8>, number: impl itoa::Integer, separator: u8) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    text.push(separator);
}
