//! What may stand in square brackets before a command.

use crate::base::diagnostic::{Result, Span, abridged, fail};
use crate::syntax::{Cursor, Name};

pub(crate) struct Prefix {
    pub name: &'static str,
    pub usage: &'static str,
    pub text: &'static str,
}

pub(crate) const PREFIXES: &[Prefix] = &[
    Prefix {
        name: "export",
        usage: "[export N FORMAT]",
        text: "Writes the N-th automaton that is about to be determinized, or with * each one, \
               as BA, GV or TXT.",
    },
    Prefix {
        name: "strategy",
        usage: "[strategy N NAME]",
        text: "Has no effect: the engine chooses its own methods.",
    },
    Prefix {
        name: "earlyExistTermination",
        usage: "[earlyExistTermination]",
        text: "Has no effect: the engine stops early wherever it can.",
    },
];

pub(crate) fn prefix(name: &str) -> Option<&'static Prefix> {
    PREFIXES.iter().find(|prefix| prefix.name == name)
}

/// The prefixes of one command.
#[derive(Default)]
pub(crate) struct Prefixes {
    /// One that tunes Walnut's engine, and has no effect on ours.
    pub tuning: Option<Span>,
    pub exports: Vec<ExportRequest>,
}

/// `[export N FORMAT]`
pub(crate) struct ExportRequest {
    /// `None` for `*`.
    pub step: Option<u32>,
    pub format: Name,
}

impl Prefixes {
    pub(in crate::syntax) fn parse(cursor: &mut Cursor) -> Result<Prefixes> {
        let mut prefixes = Prefixes::default();
        while cursor.sees("[") {
            let hint = "`help Metacommands;` lists the prefixes";
            prefixes
                .parse_one(cursor)
                .map_err(|error| error.hinting_at_prompt(hint))?;
        }
        Ok(prefixes)
    }

    fn parse_one(&mut self, cursor: &mut Cursor) -> Result<()> {
        let start = cursor.skip();
        cursor.expect("[")?;
        let name = cursor.name("the name of a prefix")?;
        match name.text.as_str() {
            "export" => {
                self.exports.push(ExportRequest {
                    step: step(cursor)?,
                    format: cursor.name("a format")?,
                });
                return cursor.expect("]");
            }
            "strategy" => {
                step(cursor)?;
                cursor.name("a strategy")?;
                // Some strategies have a hyphen in their name.
                while cursor.eat("-") && cursor.identifier().is_some() {}
            }
            "earlyExistTermination" => {}
            other => fail!(name.span => "there is no prefix `{}`", abridged(other)),
        }
        cursor.expect("]")?;
        self.tuning = Some(cursor.since(start));
        Ok(())
    }
}

/// The step that a prefix applies to; `None` for all.
fn step(cursor: &mut Cursor) -> Result<Option<u32>> {
    if cursor.eat("*") {
        return Ok(None);
    }
    cursor.natural("a step number or `*`").map(Some)
}
