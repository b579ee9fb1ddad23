//! Text to trees: scripts, commands, predicates and patterns. Every node keeps its span.

pub(crate) mod ast;
mod command;
mod cursor;
pub(crate) mod manual;
mod pattern;
mod predicate;
mod script;
mod tokens;

pub(crate) use command::{
    Command, ItemKind, Join, Operand, Operation, Parsed, Sign, Topic, parse_command,
};
pub(crate) use cursor::{Cursor, Name, TrackName, is_blank};
pub(crate) use pattern::{Pattern, Symbols, parse_pattern};
pub(crate) use predicate::parse_predicate;
pub(crate) use script::{Piece, Splitter, Statement, Verbosity, is_quote};
