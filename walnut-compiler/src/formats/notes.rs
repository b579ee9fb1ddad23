//! What Walnut's file format cannot say, kept in comment lines that Walnut skips.

use crate::base::diagnostic::{Result, Span};
use crate::base::meter::{Meter, MeteredResult};
use crate::numeration::Track;
use crate::syntax::Cursor;

const MARKER: &str = "# walnut:";
const NO_LETTER: &str = "no letter in states";
const MADE_IN: &str = "made in";
const REDEFINES: &str = "replaces another system of this name";

/// The notes of one file.
#[derive(Default)]
pub(crate) struct Notes {
    /// The states of a word, by their numbers in the file, whose output 0 stands for no letter.
    pub without_letter: Vec<u32>,
    pub made_in: Vec<MadeIn>,
    /// In the adder of a system: its name has meant another.
    pub is_redefinition: bool,
}

/// Which system of a name, other than a built-in one, the file was made in.
pub(crate) struct MadeIn {
    pub system: String,
    pub fingerprint: u64,
    pub line: Span,
}

impl Notes {
    /// The notes for something that reads these tracks.
    pub fn for_tracks(tracks: &[Track], meter: &Meter) -> MeteredResult<Notes> {
        let mut notes = Notes::default();
        for system in tracks
            .iter()
            .filter_map(Track::system)
            .filter(|system| !system.has_direct_arithmetic())
        {
            let name = system.name().to_string();
            if !notes.made_in.iter().any(|known| known.system == name) {
                let fingerprint = system.fingerprint(meter)?;
                notes.made_in.push(MadeIn {
                    system: name,
                    fingerprint,
                    line: Span::default(),
                });
            }
        }
        Ok(notes)
    }

    pub fn read(text: &str) -> Result<Notes> {
        let mut notes = Notes::default();
        let mut end = 0;
        while let Some(offset) = text[end..].find(MARKER) {
            let start = end + offset;
            end = text[start..]
                .find('\n')
                .map_or(text.len(), |length| start + length);
            let mut cursor = Cursor::new(text, Span::new(start + MARKER.len(), end));
            // Any other line that starts so is someone's comment.
            if eat_words(&mut cursor, NO_LETTER) {
                while !cursor.at_end() {
                    notes.without_letter.push(cursor.natural("a state")?);
                }
            } else if eat_words(&mut cursor, MADE_IN) {
                notes
                    .made_in
                    .extend(made_in(&mut cursor, Span::new(start, end)));
            } else if eat_words(&mut cursor, REDEFINES) {
                notes.is_redefinition = true;
            }
        }
        Ok(notes)
    }

    /// Empty, or lines to end a file with.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        if !self.without_letter.is_empty() {
            let states: Vec<String> = self.without_letter.iter().map(u32::to_string).collect();
            text += &format!("{MARKER} {NO_LETTER} {}\n", states.join(" "));
        }
        for MadeIn {
            system,
            fingerprint,
            ..
        } in &self.made_in
        {
            text += &format!("{MARKER} {MADE_IN} {system} {fingerprint:016x}\n");
        }
        if self.is_redefinition {
            text += &format!("{MARKER} {REDEFINES}\n");
        }
        if text.is_empty() {
            text
        } else {
            format!("\n{text}")
        }
    }
}

fn made_in(cursor: &mut Cursor, line: Span) -> Option<MadeIn> {
    let system = cursor.identifier()?.text;
    let fingerprint = u64::from_str_radix(&cursor.identifier()?.text, 16).ok()?;
    Some(MadeIn {
        system,
        fingerprint,
        line,
    })
}

/// Consumes all of `phrase`, however its words are spaced, or nothing.
fn eat_words(cursor: &mut Cursor, phrase: &str) -> bool {
    let mut ahead = cursor.clone();
    let is_there = phrase.split(' ').all(|word| ahead.eat(word));
    if is_there {
        *cursor = ahead;
    }
    is_there
}
