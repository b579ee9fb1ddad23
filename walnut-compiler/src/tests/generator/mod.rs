//! Random formulas, as text and as a function that decides them on integers with no automaton.

mod fixtures;
mod formulas;
mod settings;

pub use formulas::{Generator, Reach};
use settings::Setting;
pub use settings::{Home, SETTINGS};
