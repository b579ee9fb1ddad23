//! Turns a call such as `#m(x, y)` into text.
//!
//! Arguments are pasted into the template as text, not as tokens, so that one can be part of a
//! name. The total is limited, since macros that call each other can grow exponentially.

use crate::base::diagnostic::{Diagnostic, Result, counted, fail, megabytes};
use crate::base::limits;
use crate::syntax::cursor::{Cursor, Name};

/// No more digits than these are read as the number of an argument.
const MOST_INDEX_DIGITS: usize = 4;
/// Each call counts for this much besides its text, so that empty macros reach the limit too.
const BYTES_PER_CALL: usize = 16;

/// Finds the template of a macro.
pub(in crate::syntax) type Templates<'a> = &'a dyn Fn(&Name) -> Result<String>;

/// Expands the macros of one predicate.
pub(super) struct Expander<'a> {
    templates: Templates<'a>,
    expanded_bytes: usize,
}

impl<'a> Expander<'a> {
    pub fn new(templates: Templates<'a>) -> Self {
        Expander {
            templates,
            expanded_bytes: 0,
        }
    }

    /// The template of the macro `name`, with `%0`, `%1`, ... replaced by `arguments`.
    pub fn expand(&mut self, name: &Name, arguments: &[&str]) -> Result<String> {
        let template = (self.templates)(name)?;
        let mut pieces = template.split('%');
        // The line break lets the first line be a comment too.
        let mut text = format!("\n{}", pieces.next().unwrap_or_default());
        for piece in pieces {
            paste_argument(&mut text, piece, name, arguments)?;
            if text.len() > limits::MACRO_BYTES {
                break;
            }
        }
        self.expanded_bytes += text.len() + BYTES_PER_CALL;
        if self.expanded_bytes > limits::MACRO_BYTES {
            let limit = megabytes(limits::MACRO_BYTES as u64);
            fail!(name.span => "the macros of this predicate expand to more than {limit}");
        }
        Ok(text)
    }
}

/// Appends `piece`, which followed a `%`, with the argument in place of the number that it starts
/// with. `%10` is the eleventh argument if there is one, and otherwise the second before a 0.
/// Before anything but a digit, `%` is the remainder.
fn paste_argument(text: &mut String, piece: &str, name: &Name, arguments: &[&str]) -> Result<()> {
    let digits = piece.bytes().take_while(u8::is_ascii_digit);
    let longest = digits.take(MOST_INDEX_DIGITS).count();
    if longest == 0 {
        text.push('%');
        text.push_str(piece);
        return Ok(());
    }
    for length in (1..=longest).rev() {
        let (index, rest) = piece.split_at(length);
        if let Ok(index) = index.parse::<usize>()
            && let Some(argument) = arguments.get(index)
        {
            text.push_str(argument);
            text.push_str(rest);
            return Ok(());
        }
    }
    let index = &piece[..longest];
    let given = counted(arguments.len(), "argument");
    let message = format!("#{} uses %{index}, but is given {given}", name.text);
    let hint = format!("for a remainder in a template, write `% {index}` with a space");
    Err(Diagnostic::error(message).at(name.span).hinting(hint))
}

/// Reads `(x, T[i], f(a, b))`, cutting it at the commas that are outside all inner brackets.
pub(super) fn arguments<'a>(cursor: &mut Cursor<'a>, call_start: usize) -> Result<Vec<&'a str>> {
    cursor.expect("(")?;
    let text = cursor.rest();
    let mut arguments = Vec::new();
    let mut argument_start = 0;
    let mut depth = 0usize;
    for (offset, character) in text.char_indices() {
        match character {
            ',' if depth == 0 => {
                arguments.push(text[argument_start..offset].trim());
                argument_start = offset + 1;
            }
            ')' if depth == 0 => {
                let last = text[argument_start..offset].trim();
                let is_empty_list = arguments.is_empty() && last.is_empty();
                if !is_empty_list {
                    arguments.push(last);
                }
                cursor.position += offset + 1;
                return Ok(arguments);
            }
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    fail!(cursor.since(call_start) => "this `(` is never closed")
}
