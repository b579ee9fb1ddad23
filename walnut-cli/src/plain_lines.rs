//! Reads lines of any length from a terminal, without a line editor.
//!
//! A terminal that gathers lines by itself cuts them off, on Linux at 4096 bytes and on macOS at 1024. So we have it pass
//! each byte on, and stand in for the two keys that it no longer handles.

use std::io::{self, Read};

const END_OF_INPUT: u8 = 0x04;
const BACKSPACE: u8 = 0x08;
const DELETE: u8 = 0x7f;

/// Reads standard input. The terminal gets its mode back when this is dropped.
pub struct PlainLines(());

impl PlainLines {
    pub fn new() -> PlainLines {
        mode::pass_bytes_on();
        PlainLines(())
    }

    /// `None` at the end of the input.
    pub fn read_line(&mut self) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        for byte in io::stdin().lock().bytes() {
            match byte? {
                END_OF_INPUT if line.is_empty() => break,
                END_OF_INPUT => {}
                BACKSPACE | DELETE => erase_character(&mut line),
                b'\n' => return Ok(Some(String::from_utf8_lossy(&line).into_owned())),
                other => line.push(other),
            }
        }
        Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
    }
}

impl Drop for PlainLines {
    fn drop(&mut self) {
        restore();
    }
}

fn erase_character(line: &mut Vec<u8>) {
    let continues_character = |byte: u8| byte & 0xc0 == 0x80;
    while line.pop().is_some_and(continues_character) {}
}

pub use mode::restore;

#[cfg(unix)]
mod mode {
    use std::io::stdin;
    use std::sync::OnceLock;

    use rustix::termios::{
        LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr,
    };

    static ORIGINAL: OnceLock<Termios> = OnceLock::new();

    pub fn pass_bytes_on() {
        let Ok(mut mode) = tcgetattr(stdin()) else {
            return;
        };
        ORIGINAL.get_or_init(|| mode.clone());
        // With `ECHOCTL` a line break would now be echoed as `^J`, and front ends wait for that echo.
        mode.local_modes
            .remove(LocalModes::ICANON | LocalModes::ECHOCTL);
        mode.special_codes[SpecialCodeIndex::VMIN] = 1;
        mode.special_codes[SpecialCodeIndex::VTIME] = 0;
        let _ = tcsetattr(stdin(), OptionalActions::Now, &mode);
    }

    /// Call before the process exits without unwinding.
    pub fn restore() {
        if let Some(mode) = ORIGINAL.get() {
            let _ = tcsetattr(stdin(), OptionalActions::Now, mode);
        }
    }
}

/// Front ends on other systems use pipes, which cut nothing off.
#[cfg(not(unix))]
mod mode {
    pub fn pass_bytes_on() {}

    pub fn restore() {}
}
