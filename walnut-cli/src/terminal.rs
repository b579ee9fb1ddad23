//! Escape sequences: those that are used, and streams on which they work on every terminal.

use std::io::{self, Write};

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use anstyle::AnsiColor;

/// Goes to the start of the line, and erases it.
pub const ERASE_LINE: &str = "\r\x1b[K";
/// Erases the screen, and goes to its top left corner.
pub const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// Whether a stream takes colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colouring {
    Coloured,
    Plain,
}

impl Colouring {
    /// Goes by whether the stream is a terminal, and by variables such as `NO_COLOR`.
    pub fn of<Stream: RawStream>(stream: &Stream) -> Colouring {
        match AutoStream::choice(stream) {
            ColorChoice::Never => Colouring::Plain,
            _ => Colouring::Coloured,
        }
    }

    pub fn paint(self, text: &str, colour: AnsiColor) -> String {
        let style = colour.on_default().bold();
        match self {
            Colouring::Coloured => format!("{style}{text}{style:#}"),
            Colouring::Plain => text.to_string(),
        }
    }
}

pub fn write_stdout(text: &str) -> io::Result<()> {
    let mut stdout = with_escapes(io::stdout().lock());
    stdout.write_all(text.as_bytes())?;
    stdout.flush()
}

/// A failure is ignored, since there is nowhere left to report it.
pub fn write_stderr(text: &str) {
    let _ = with_escapes(io::stderr()).write_all(text.as_bytes());
}

/// A Windows console shows escape sequences as text until it is asked not to. Elsewhere this
/// changes nothing.
fn with_escapes<Stream: RawStream>(stream: Stream) -> AutoStream<Stream> {
    if stream.is_terminal() {
        AutoStream::always(stream)
    } else {
        AutoStream::always_ansi(stream)
    }
}
