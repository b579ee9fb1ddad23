//! Reads one line from the body of an automaton's file, in any form, and says what is wrong with
//! it.

use walnut_automata::automata::{Alphabet, Symbol};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::Track;

use super::lines::{is_transition, read_digits};
use super::state_numbers::StateName;
use crate::base::diagnostic::{At, Diagnostic, Result, Span, counted, fail};
use crate::syntax::Cursor;

/// Room for a symbol that `*` stands for: in the list here, as that grows, and as a transition.
const BYTES_PER_SYMBOL: usize = 16;

pub(super) enum Line {
    State {
        name: StateName,
        output: i32,
    },
    /// A transition, whose parts are left in [`LineReader::symbols`] and [`LineReader::targets`].
    Transition,
}

pub(super) struct LineReader<'a> {
    text: &'a str,
    tracks: &'a [Track],
    alphabet: &'a Alphabet,
    /// The symbols of the transition last read. There are several if it has a `*`.
    pub symbols: Vec<Symbol>,
    /// The targets of the transition last read. There are several if it is nondeterministic.
    pub targets: Vec<StateName>,
}

impl<'a> LineReader<'a> {
    pub fn new(text: &'a str, tracks: &'a [Track], alphabet: &'a Alphabet) -> Self {
        LineReader {
            text,
            tracks,
            alphabet,
            symbols: Vec::new(),
            targets: Vec::new(),
        }
    }

    pub fn read(&mut self, line: Span, meter: &Meter) -> Result<Line> {
        self.any_line(line, meter).at(line)
    }

    fn any_line(&mut self, line: Span, meter: &Meter) -> Result<Line> {
        let mut cursor = Cursor::new(self.text, line);
        let read = if is_transition(cursor.rest()) {
            self.read_symbols(&mut cursor, line, meter)?;
            self.read_targets(&mut cursor)?;
            Line::Transition
        } else {
            let hint = "a line is `STATE OUTPUT` or `DIGITS -> STATE`";
            any_state(&mut cursor).map_err(|error| error.hinting(hint))?
        };
        if !cursor.at_end() {
            return Err(cursor.expected("the end of the line"));
        }
        Ok(read)
    }

    /// Reads what stands before the arrow.
    fn read_symbols(&mut self, cursor: &mut Cursor, line: Span, meter: &Meter) -> Result<()> {
        self.symbols = vec![Symbol::FIRST];
        for (index, track) in self.tracks.iter().enumerate() {
            if cursor.sees("->") {
                let digits = counted(index, "digit");
                let tracks = counted(self.tracks.len(), "track");
                fail!(line => "this transition reads {digits}, but the automaton has {tracks}");
            }
            let positions = read_digits(cursor, track, "a digit")?;
            let count = self.symbols.len() * positions.len();
            meter.reserve_each(count, BYTES_PER_SYMBOL)?;
            let radix = self.alphabet.radices()[index];
            let mut longer = Vec::with_capacity(count);
            for symbol in &self.symbols {
                for position in positions.clone() {
                    longer.push(Symbol::new(symbol.as_u32() * radix + position));
                }
            }
            self.symbols = longer;
        }
        Ok(())
    }

    /// Reads the arrow and what follows it.
    fn read_targets(&mut self, cursor: &mut Cursor) -> Result<()> {
        let count_tracks = |error: Diagnostic| {
            let tracks = counted(self.tracks.len(), "track");
            error.hinting(format!("the automaton has {tracks}"))
        };
        cursor.expect("->").map_err(count_tracks)?;
        self.targets.clear();
        self.targets.push(cursor.natural("a state")?);
        while cursor.sees_digit() {
            self.targets.push(cursor.natural("a state")?);
        }
        Ok(())
    }
}

fn any_state(cursor: &mut Cursor) -> Result<Line> {
    let name = cursor.natural("a state")?;
    let output = cursor.integer("an output")?;
    Ok(Line::State { name, output })
}
