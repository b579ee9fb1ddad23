//! Reads a run of the plain lines that programs write: `3 1` and `0 1 -> 2`, and blank ones.
//!
//! Files can have millions of them, so this works on bytes, and threads can each read a part. It
//! stops at any other line, and so leaves every error to the general parser.

use std::ops::Range;

use walnut_automata::automata::{Edge, StateId, Symbol};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::Track;

use super::state_numbers::StateName;
use crate::base::diagnostic::Span;

/// A number of this many digits always fits `i32`.
const MOST_DIGITS: usize = 9;

/// A line that declares a state.
pub(super) struct Declaration {
    pub name: StateName,
    pub output: i32,
    pub line: Span,
    /// The transitions of the run that come before it.
    pub edges_before: usize,
}

#[derive(Default)]
pub(super) struct PlainLines {
    /// Their targets are still names.
    pub edges: Vec<Edge>,
    pub declarations: Vec<Declaration>,
    /// Where the first line that was not read begins.
    pub end: usize,
}

impl PlainLines {
    /// Reads the lines that begin in `range`, which begins with one, for as long as they are plain.
    pub fn read(text: &[u8], range: Range<usize>, tracks: &[Track]) -> PlainLines {
        let mut lines = PlainLines {
            end: range.start,
            ..PlainLines::default()
        };
        while lines.end < range.end && lines.read_line(text, tracks).is_some() {}
        lines
    }

    #[inline(always)]
    fn read_line(&mut self, text: &[u8], tracks: &[Track]) -> Option<()> {
        let start = self.end;
        let mut rest = &text[start..];
        if let Some((edge, after)) = transition(rest, tracks) {
            self.edges.push(edge);
            rest = after;
        } else if let Some(after) = line_end(rest) {
            rest = after;
        } else {
            let name = natural(&mut rest)?;
            rest = rest.strip_prefix(b" ")?;
            let output = integer(&mut rest)?;
            let line = Span::new(start, text.len() - rest.len());
            rest = line_end(rest)?;
            self.declarations.push(Declaration {
                name,
                output,
                line,
                edges_before: self.edges.len(),
            });
        }
        self.end = text.len() - rest.len();
        Some(())
    }
}

/// Returns what follows the line too.
#[inline(always)]
fn transition<'a>(mut rest: &'a [u8], tracks: &[Track]) -> Option<(Edge, &'a [u8])> {
    let mut symbol = 0;
    for track in tracks {
        let digit = integer(&mut rest)?;
        symbol = symbol * narrow::<u32>(track.digits().len()) + track.position(digit)?;
        rest = rest.strip_prefix(b" ")?;
    }
    rest = rest.strip_prefix(b"-> ")?;
    let edge = Edge {
        symbol: Symbol::new(symbol),
        target: StateId::new(natural(&mut rest)?),
    };
    Some((edge, line_end(rest)?))
}

/// What follows, if the line ends here.
#[inline(always)]
fn line_end(rest: &[u8]) -> Option<&[u8]> {
    match rest {
        [b'\n', after @ ..] | [b' ', b'\n', after @ ..] => Some(after),
        _ => None,
    }
}

#[inline(always)]
fn integer(rest: &mut &[u8]) -> Option<i32> {
    if let Some(magnitude) = rest.strip_prefix(b"-") {
        *rest = magnitude;
        return Some(narrow::<i32>(natural(rest)?).strict_neg());
    }
    Some(narrow::<i32>(natural(rest)?))
}

/// Takes at most [`MOST_DIGITS`]. Any further digit then fails to be what has to follow.
#[inline(always)]
fn natural(rest: &mut &[u8]) -> Option<u32> {
    let mut value = 0;
    let mut length = 0;
    while length < MOST_DIGITS
        && let Some(digit @ b'0'..=b'9') = rest.get(length)
    {
        value = value * 10 + u32::from(digit - b'0');
        length += 1;
    }
    *rest = &rest[length..];
    (length > 0).then_some(value)
}
