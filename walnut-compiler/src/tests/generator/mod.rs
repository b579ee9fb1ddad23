//! Random formulas, and a way to decide them on integers with no automaton.
//!
//! A [`Generator`] makes a [`Formula`] for one of the [`SETTINGS`]. The engine gets its text, in
//! the [`home_for`] that setting, and the [`Oracle`] gets the formula itself.

mod counted;
mod fixtures;
mod formula;
mod home;
mod linear;
mod oracle;
mod random;
mod ranges;
mod settings;

pub use counted::{Counted, counted_definitions};
pub use formula::Formula;
pub use home::home_for;
pub use linear::{LinearFormula, LinearGenerator};
pub use oracle::Oracle;
pub use random::{Generator, Reach};
pub use ranges::{RangeGenerator, range_definitions};
pub use settings::{OWN_SYSTEM, SETTINGS, Setting};
