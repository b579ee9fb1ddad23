//! What Walnut's file format cannot say, kept in comment lines that Walnut skips.

use crate::diagnostic::{Result, Span};
use crate::syntax::Cursor;

const MARKER: &str = "# walnut:";
const NO_LETTER: &str = "no letter in states";

/// The notes of one file.
#[derive(Default)]
pub(super) struct Notes {
    /// The states of a word, by their numbers in the file, whose output 0 stands for no letter.
    pub without_letter: Vec<u32>,
}

impl Notes {
    pub fn read(text: &str) -> Result<Notes> {
        let mut notes = Notes::default();
        for (start, _) in text.match_indices(MARKER) {
            let end = text[start..].find('\n').map_or(text.len(), |length| start + length);
            let mut cursor = Cursor::new(text, Span::new(start + MARKER.len(), end));
            // Any other line that starts so is someone's comment.
            if eat_words(&mut cursor, NO_LETTER) {
                while !cursor.at_end() {
                    notes.without_letter.push(cursor.natural("a state")?);
                }
            }
        }
        Ok(notes)
    }

    pub fn to_text(&self) -> String {
        if self.without_letter.is_empty() {
            return String::new();
        }
        let states: Vec<String> = self.without_letter.iter().map(u32::to_string).collect();
        format!("{MARKER} {NO_LETTER} {}\n", states.join(" "))
    }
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
