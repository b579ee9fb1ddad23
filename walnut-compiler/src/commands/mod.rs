//! The handlers of the commands. Each looks up its operands, checks them, calls an algorithm, and
//! reports or saves the result. Nothing here prints.

mod answers;
pub(crate) mod beatty;
pub(crate) mod conversions;
mod counts;
mod dispatch;
mod export;
mod expression_word;
mod formulas;
mod guess;
mod guess_count;
mod guess_systems;
mod help;
mod information;
mod languages;
pub(crate) mod limits;
pub(crate) mod morphic;
mod picture;
mod plot;
mod predicates;
mod recurrence;
mod report;
mod run;
mod saving;
mod series;
mod systems;
mod table;
mod texts;
mod tuning;
mod underflow;
mod words;

pub(crate) use counts::{attempt, solutions};
pub(crate) use dispatch::execute;
pub(crate) use formulas::{evaluate, parameters};
pub(crate) use guess::from_terms as guess_from_terms;
pub use limits::{Bounds, ShownBound, ShownFamily, ShownGrowth};
pub(crate) use picture::draw;
pub use picture::{Drawing, Picture};
pub(crate) use predicates::{assert, decide, eval};
pub use report::{Details, Effect, Report};
pub(crate) use report::{Sink, assignment_text};
pub(crate) use run::{DeferredFiles, Run, Sequel, WriteTiming};
pub(crate) use saving::keep;
#[cfg(feature = "certificates")]
pub(crate) use systems::may_name_a_sturmian_word;
pub(crate) use underflow::warn_of_underflow;
