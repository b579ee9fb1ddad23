//! Texts, and places in them.

use std::ops::Range;

/// Characters of a long line shown on each side of the place.
const CONTEXT: usize = 90;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }

    /// The least span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// Text that spans refer to. It starts at the beginning of line `first_line` of `name`.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub first_line: usize,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Source {
            name: name.into(),
            first_line: 1,
            text: text.into(),
        }
    }

    /// Of the character at a byte `offset`, counted from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line = self.first_line + before.matches('\n').count();
        let in_line = before
            .chars()
            .rev()
            .take_while(|&character| character != '\n');
        (line, in_line.count() + 1)
    }
}

/// A span as a person finds it. It outlives its source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub file: String,
    /// Counted from 1, as is the column.
    pub line: usize,
    pub column: usize,
    /// Its first line, or the part of that near it.
    pub excerpt: String,
    /// The characters of `excerpt` to underline.
    pub marked: Range<usize>,
}

impl Place {
    pub fn new(source: &Source, span: Span) -> Place {
        let text = &source.text;
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..]
            .find('\n')
            .map_or(text.len(), |length| start + length);
        let end = text.floor_char_boundary(span.end).clamp(start, line_end);

        let (line_number, column) = source.line_and_column(start);
        let before = column - 1;
        let shown_before = before.min(CONTEXT);
        let width = text[start..end].chars().take(CONTEXT).count();
        let line = text[line_start..line_end].trim_end().chars();
        let shown = line
            .skip(before - shown_before)
            .take(shown_before + width + CONTEXT);
        Place {
            file: source.name.clone(),
            line: line_number,
            column,
            excerpt: shown.map(printable).collect(),
            marked: shown_before..shown_before + width.max(1),
        }
    }
}

/// A tab would move the text away from its caret, and an escape could drive the terminal.
fn printable(character: char) -> char {
    if character.is_control() {
        ' '
    } else {
        character
    }
}
