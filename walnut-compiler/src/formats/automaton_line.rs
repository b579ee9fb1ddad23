//! Reads one line from the body of an automaton's file.
//!
//! Files can have millions of lines, nearly always in the plain form that programs write. So that
//! form is tried first, on bytes and without allocating. Every other line, and so every error, is
//! left to the general parser.

use super::lines::{is_transition, read_digits};
use super::state_numbers::StateName;
use crate::automata::{Alphabet, Symbol};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, counted, fail};
use crate::base::meter::Meter;
use crate::numeration::Track;
use crate::syntax::Cursor;

/// A number of this many digits always fits `i32`.
const MOST_PLAIN_DIGITS: usize = 9;
/// Room for a symbol that `*` stands for: in the list here, as that grows, and as a transition.
const BYTES_PER_SYMBOL: usize = 16;

pub(super) enum Line {
    State {
        name: StateName,
        output: i32,
    },
    /// Its parts are left in [`LineReader::symbols`] and [`LineReader::targets`].
    Transition,
}

pub(super) struct LineReader<'a> {
    text: &'a str,
    tracks: &'a [Track],
    alphabet: &'a Alphabet,
    /// Of the transition last read. There are several if it has a `*`.
    pub symbols: Vec<Symbol>,
    /// Of the transition last read. There are several if it is nondeterministic.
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

    #[inline]
    pub fn read(&mut self, line: Span, meter: &Meter) -> Result<Line> {
        let bytes = &self.text.as_bytes()[line.range()];
        let plain = if bytes.contains(&b'>') {
            self.plain_transition(bytes)
        } else {
            plain_state(bytes)
        };
        match plain {
            Some(read) => Ok(read),
            None => self.any_line(line, meter).at(line),
        }
    }

    /// `0 1 -> 2`, with single spaces.
    #[inline]
    fn plain_transition(&mut self, line: &[u8]) -> Option<Line> {
        let mut fields = line.split(|&byte| byte == b' ');
        let mut symbol = 0;
        for (track, radix) in self.tracks.iter().zip(self.alphabet.radices()) {
            let digit = plain_number(fields.next()?)?;
            symbol = symbol * radix + track.position(digit as i32)?;
        }
        if fields.next()? != b"->" {
            return None;
        }
        let target = plain_number(fields.next()?)?;
        if fields.next().is_some() {
            return None;
        }
        self.symbols.clear();
        self.symbols.push(Symbol::new(symbol));
        self.targets.clear();
        self.targets.push(target);
        Some(Line::Transition)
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
            meter.reserve(count * BYTES_PER_SYMBOL)?;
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

/// `3 1`, with a single space.
#[inline]
fn plain_state(line: &[u8]) -> Option<Line> {
    let mut fields = line.split(|&byte| byte == b' ');
    let name = plain_number(fields.next()?)?;
    let output = plain_number(fields.next()?)? as i32;
    if fields.next().is_some() {
        return None;
    }
    Some(Line::State { name, output })
}

#[inline]
fn plain_number(field: &[u8]) -> Option<u32> {
    if field.is_empty() || field.len() > MOST_PLAIN_DIGITS {
        return None;
    }
    let mut value = 0;
    for byte in field {
        if !byte.is_ascii_digit() {
            return None;
        }
        value = value * 10 + u32::from(byte - b'0');
    }
    Some(value)
}

fn any_state(cursor: &mut Cursor) -> Result<Line> {
    let name = cursor.natural("a state")?;
    let output = cursor.integer("an output")?;
    Ok(Line::State { name, output })
}
