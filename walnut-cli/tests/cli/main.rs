//! The `walnut` command, run as a user runs it.

// What the tests are made with.
mod harness;
#[cfg(unix)]
mod terminal;

mod basics;
#[cfg(unix)]
mod budgets;
mod certificates;
mod documents;
#[cfg(unix)]
mod durability;
mod json;
mod lean;
mod pictures;
#[cfg(unix)]
mod prompt;
mod spelling;
mod standalone;
