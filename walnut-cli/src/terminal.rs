//! Makes escape sequences work on every terminal.

use anstream::AutoStream;
use anstream::stream::RawStream;

/// A Windows console shows escape sequences as text until it is asked not to. Elsewhere this changes nothing.
pub fn with_escapes<Stream: RawStream>(stream: Stream) -> AutoStream<Stream> {
    if stream.is_terminal() {
        AutoStream::always(stream)
    } else {
        AutoStream::always_ansi(stream)
    }
}
