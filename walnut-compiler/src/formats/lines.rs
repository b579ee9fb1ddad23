//! What the files of automata, transducers and counts share: lines, comments, and a line that names
//! the tracks. A line is passed around as a span, so that an error can point into the file.

use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::Track;

use crate::base::diagnostic::{Result, Span, fail};
use crate::syntax::{Cursor, TrackName, is_blank};

/// Finds the track that a file names.
pub(super) type TrackResolver<'a> = &'a dyn Fn(&TrackName) -> Result<Track>;

/// The lines that hold something, without their comments and outer blanks.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Span> {
    lines_from(text, 0)
}

/// Like [`lines`], but from `start` on, where a line begins.
pub(super) fn lines_from(text: &str, start: usize) -> impl Iterator<Item = Span> {
    let mut next_start = start;
    text[start..].split_inclusive('\n').filter_map(move |line| {
        let start = next_start;
        next_start += line.len();
        content_of(line, start)
    })
}

/// Where the line after the one that has `place` begins, or the end of the text.
pub(super) fn next_line_start(text: &str, place: usize) -> usize {
    let rest = text.as_bytes().get(place..).unwrap_or_default();
    let line_end = rest.iter().position(|&byte| byte == b'\n');
    line_end.map_or(text.len(), |offset| place + offset + 1)
}

/// The content of a line that stands at `line_start`, if it has any.
#[inline]
fn content_of(line: &str, line_start: usize) -> Option<Span> {
    let comment_start = line.bytes().position(|byte| byte == b'#');
    let before_comment = &line[..comment_start.unwrap_or(line.len())];
    let indented = before_comment.trim_end_matches(is_blank);
    let content = indented.trim_start_matches(is_blank);
    if content.is_empty() {
        return None;
    }
    let end = line_start + indented.len();
    Some(Span::new(end - content.len(), end))
}

/// The text of each comment, without its `#`.
pub(crate) fn comments(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| {
        let (_, comment) = line.split_once('#')?;
        Some(comment.trim())
    })
}

/// A line of comment that stays one in any program, whatever `text` has.
pub(crate) fn comment_line(text: &str) -> String {
    let is_risky = |character: char| !character.is_ascii() || character.is_control();
    format!("# {}", text.replace(is_risky, "?"))
        .trim_end()
        .to_string()
        + "\n"
}

/// Takes the first of the [`lines`] of a file.
pub(super) fn first_line(lines: &mut impl Iterator<Item = Span>) -> Result<Span> {
    match lines.next() {
        Some(line) => Ok(line),
        None => fail!(Span::default() => "this file is empty"),
    }
}

/// Reads a line such as `msd_2 {0,1}`.
pub(super) fn read_tracks(text: &str, line: Span, resolve: TrackResolver) -> Result<Vec<Track>> {
    let hint = "the first line names the tracks, as in `msd_2 {0,1}`";
    let mut cursor = Cursor::new(text, line);
    let mut tracks = Vec::new();
    while !cursor.at_end() {
        let track = cursor.track().and_then(|name| resolve(&name));
        tracks.push(track.map_err(|error| error.hinting(hint))?);
    }
    Ok(tracks)
}

/// The line that [`read_tracks`] reads.
pub(crate) fn tracks_text(tracks: &[Track]) -> String {
    let names: Vec<String> = tracks.iter().map(Track::to_string).collect();
    names.join(" ")
}

/// Whether a line is a transition rather than a state. Half an arrow is enough, so that a faulty
/// transition gets the error for one.
pub(super) fn is_transition(line: &str) -> bool {
    line.contains(['>', '→'])
}

/// Reads a digit of `track`, or `*` for all of them. Returns their positions in its list of digits.
pub(super) fn read_digits(
    cursor: &mut Cursor,
    track: &Track,
    what: &str,
) -> Result<std::ops::Range<u32>> {
    let start = cursor.skip();
    if cursor.eat("*") {
        return Ok(0..narrow::<u32>(track.digits().len()));
    }
    let digit = cursor.integer(what)?;
    match track.position(digit) {
        Some(position) => Ok(position..position + 1),
        None => fail!(cursor.since(start) => "{digit} is not a digit of {track}"),
    }
}
