//! The commands, and the session that runs them. Nothing here prints.

mod answers;
mod compiled;
mod convert;
mod counting;
mod help;
mod information;
mod languages;
mod options;
mod predicates;
mod regex;
mod report;
mod run;
mod saving;
mod scribe;
mod script;
mod session;
mod signs;
mod systems;
mod transduce;
mod words;

pub use compiled::{Automaton, Subject};
pub use options::{Options, parse_duration, parse_size};
pub use report::{Details, Effect, Report};
pub use script::Script;
pub use session::{BudgetNames, Monitor, Session};
