//! Reads lines of any length from a terminal, without a line editor.
//!
//! A terminal that gathers lines by itself cuts them off, on Linux at 4096 bytes and on macOS at
//! 1024. So we have it pass each byte on, and stand in for the keys that it no longer handles.

use std::io::{self, BufRead};

use crate::terminal_mode;

const CTRL_D: u8 = 0x04;
const BACKSPACE: u8 = 0x08;
const DELETE: u8 = 0x7f;

/// Reads standard input. The terminal gets its mode back when this is dropped.
pub struct PlainLines(());

impl PlainLines {
    pub fn new() -> PlainLines {
        terminal_mode::pass_bytes_on();
        PlainLines(())
    }

    /// `None` at the end of the input.
    pub fn read_line(&mut self) -> io::Result<Option<String>> {
        gather_line(io::stdin().lock())
    }
}

impl Drop for PlainLines {
    fn drop(&mut self) {
        terminal_mode::restore();
    }
}

fn gather_line(keys: impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    let mut has_line_break = false;
    for key in keys.bytes() {
        match key? {
            b'\n' => {
                has_line_break = true;
                break;
            }
            CTRL_D if line.is_empty() => break,
            CTRL_D => {}
            BACKSPACE | DELETE => erase_last_character(&mut line),
            byte => line.push(byte),
        }
    }
    if line.is_empty() && !has_line_break {
        return Ok(None);
    }
    Ok(Some(String::from_utf8_lossy(&line).into_owned()))
}

fn erase_last_character(line: &mut Vec<u8>) {
    while let Some(byte) = line.pop() {
        if starts_character(byte) {
            break;
        }
    }
}

/// In UTF-8 each later byte of a character begins with the bits `10`.
fn starts_character(byte: u8) -> bool {
    byte & 0b1100_0000 != 0b1000_0000
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_act_as_on_a_terminal() {
        for (keys, expected) in [
            ("ab\ncd\n", Some("ab")),
            ("\n", Some("")),
            ("ab", Some("ab")),
            ("a∀\x7fb\x08c\n", Some("ac")),
            ("a\x04b\n", Some("ab")),
            ("\x04a\n", None),
            ("", None),
        ] {
            let line = gather_line(keys.as_bytes()).unwrap();
            assert_eq!(line.as_deref(), expected, "{keys:?}");
        }
    }
}
