//! Tests of the whole pipeline, from the text of a script to what it prints and stores.
//!
//! Set `WALNUT_ROUNDS` to repeat the generated ones that many times, on new seeds.

// What the tests are made with.
mod defined_words;
mod definitions;
mod generator;
mod harness;
mod tables;
mod tally;
mod tampering;
pub(crate) mod terms;

mod arithmetic;
mod benchmarks;
mod bounds;
mod building;
mod built_in;
mod chunks;
mod closed_forms;
mod coefficients;
mod combinations;
mod commands;
mod counting;
mod files;
mod guessing;
mod help;
mod hints;
mod inheritance;
mod kinds;
mod language;
mod limits;
mod meaning;
mod mistakes;
mod naming;
mod ordered;
mod planning;
mod positions;
mod progress;
mod properties;
mod queries;
mod routes;
mod saving;
mod scripts;
mod shortcuts;
mod sizes;
mod stepping;
mod systems;

pub(crate) use generator::{Generator, Reach, SETTINGS, home_for};
pub(crate) use harness::{Home, session_after, stored};
