//! Text to trees: scripts, commands, predicates and patterns. Every node keeps its span.

pub(crate) mod algebra;
pub(crate) mod ast;
pub(crate) mod command;
mod cursor;
mod item_kind;
mod pattern;
mod predicate;
mod run_on;
mod script;
mod tokens;

pub use cursor::is_quote;
pub(crate) use cursor::{Cursor, Name, TrackName, is_blank};
pub(crate) use item_kind::ItemKind;
pub(crate) use pattern::{Pattern, Symbols, parse_pattern};
pub(crate) use predicate::{parse_predicate, parse_real};
pub(crate) use script::{Piece, Splitter, Statement, Verbosity};
pub(crate) use tokens::Constants;
