//! What Walnut's file format cannot say, kept in comment lines that Walnut skips.

use std::fmt::Write;

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::Track;

use crate::base::diagnostic::{Result, Span};
use crate::syntax::Cursor;

/// A note is this marker, one of the phrases below, and its details.
const MARKER: &str = "# walnut:";
const NO_LETTER: &str = "no letter in states";
const MADE_IN: &str = "made in";
const REDEFINES: &str = "replaces another system of this name";
const STANDS_FOR: &str = "another name for";

/// The notes of one file.
#[derive(Default)]
pub(crate) struct Notes {
    /// The states of a word, by their numbers in the file, whose output 0 stands for no letter.
    pub without_letter: Vec<u32>,
    pub made_in: Vec<MadeIn>,
    /// Set in the file of a system's adder, if the system's name once meant another system.
    pub is_redefinition: bool,
    /// Set there too, if the system is the one of this name.
    pub stands_for: Option<String>,
}

/// Which system of a name, other than a built-in one, the file was made in.
pub(crate) struct MadeIn {
    pub system: String,
    pub fingerprint: u64,
    /// Where the note stands, if it was read from a file.
    pub line: Span,
}

impl Notes {
    /// The notes for something that reads these tracks.
    pub fn for_tracks(tracks: &[Track], meter: &Meter) -> MeteredResult<Notes> {
        let mut notes = Notes::default();
        for system in tracks.iter().filter_map(Track::system) {
            let is_built_in = system.has_direct_arithmetic();
            if is_built_in {
                continue;
            }
            let name = system.name().to_string();
            if notes.made_in.iter().all(|noted| noted.system != name) {
                notes.made_in.push(MadeIn {
                    system: name,
                    fingerprint: system.fingerprint(meter)?,
                    line: Span::default(),
                });
            }
        }
        Ok(notes)
    }

    /// Finds the notes anywhere in the text of a file.
    pub fn read(text: &str) -> Result<Notes> {
        let mut notes = Notes::default();
        let mut searched = 0;
        // One character is found many times faster than a phrase.
        while let Some(offset) = text[searched..].find('#') {
            let start = searched + offset;
            let rest = &text[start..];
            if !rest.starts_with(MARKER) {
                searched = start + 1;
                continue;
            }
            let end = start + rest.find('\n').unwrap_or(rest.len());
            notes.read_note(text, Span::new(start, end))?;
            searched = end;
        }
        Ok(notes)
    }

    /// A line that starts with the marker but is no note is someone's comment, and is passed over.
    fn read_note(&mut self, text: &str, line: Span) -> Result<()> {
        let mut cursor = Cursor::new(text, Span::new(line.start + MARKER.len(), line.end));
        if eat_phrase(&mut cursor, NO_LETTER) {
            while !cursor.at_end() {
                self.without_letter.push(cursor.natural("a state")?);
            }
        } else if eat_phrase(&mut cursor, MADE_IN) {
            if let Some(made_in) = read_made_in(&mut cursor, line) {
                self.made_in.push(made_in);
            }
        } else if eat_phrase(&mut cursor, REDEFINES) {
            self.is_redefinition = true;
        } else if eat_phrase(&mut cursor, STANDS_FOR) {
            self.stands_for = cursor.identifier().map(|name| name.text);
        }
        Ok(())
    }

    /// The lines to end a file with, after a blank one. Empty if there is nothing to note.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        if !self.without_letter.is_empty() {
            let states: Vec<String> = self.without_letter.iter().map(u32::to_string).collect();
            let _ = writeln!(text, "{MARKER} {NO_LETTER} {}", states.join(" "));
        }
        for made_in in &self.made_in {
            let system = &made_in.system;
            let fingerprint = made_in.fingerprint;
            let _ = writeln!(text, "{MARKER} {MADE_IN} {system} {fingerprint:016x}");
        }
        if self.is_redefinition {
            let _ = writeln!(text, "{MARKER} {REDEFINES}");
        }
        if let Some(system) = &self.stands_for {
            let _ = writeln!(text, "{MARKER} {STANDS_FOR} {system}");
        }
        if !text.is_empty() {
            text.insert(0, '\n');
        }
        text
    }
}

fn read_made_in(cursor: &mut Cursor, line: Span) -> Option<MadeIn> {
    let system = cursor.identifier()?.text;
    let hexadecimal = cursor.identifier()?.text;
    let fingerprint = u64::from_str_radix(&hexadecimal, 16).ok()?;
    Some(MadeIn {
        system,
        fingerprint,
        line,
    })
}

/// Consumes all of `phrase`, however it is spaced, or nothing.
fn eat_phrase(cursor: &mut Cursor, phrase: &str) -> bool {
    let mut ahead = cursor.clone();
    for part in phrase.split(' ') {
        if !ahead.eat(part) {
            return false;
        }
    }
    *cursor = ahead;
    true
}
