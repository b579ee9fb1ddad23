//! Writes the hint for a number that is read in two systems, as the `n` of `?msd_fib T[n+1]=1` is.
//!
//! What the user should do depends on where each system comes from. A system that the predicate
//! names with `?` can be changed there. One that an automaton brings can be changed only by
//! converting the automaton.

use std::cell::RefCell;
use std::sync::Arc;

use walnut_automata::numeration::{Automaton, System, Track};

/// The origins of the systems of one command, as its predicates are lowered.
#[derive(Default)]
pub(super) struct SystemOrigins {
    /// The systems that the predicates name with `?`.
    written: RefCell<Vec<Arc<System>>>,
    /// For each system, the first word or automaton that reads it, as `T` or `$same`.
    readers: RefCell<Vec<(Arc<System>, String)>>,
}

impl SystemOrigins {
    pub fn note_written(&self, system: &Arc<System>) {
        if !self.is_written(system) {
            self.written.borrow_mut().push(system.clone());
        }
    }

    pub fn note_reader(&self, automaton: &Automaton, name: &str) {
        for system in automaton.tracks.iter().filter_map(Track::system) {
            if self.reader(system).is_none() {
                let reader = (system.clone(), name.to_string());
                self.readers.borrow_mut().push(reader);
            }
        }
    }

    fn is_written(&self, system: &System) -> bool {
        let written = self.written.borrow();
        written.iter().any(|known| known.name() == system.name())
    }

    fn reader(&self, system: &System) -> Option<String> {
        let readers = self.readers.borrow();
        let (_, name) = readers
            .iter()
            .find(|(known, _)| known.name() == system.name())?;
        Some(name.clone())
    }

    /// What to do about a number that is in both of these systems.
    pub fn hint(&self, first: &System, second: &System) -> String {
        match (self.reader(first), self.reader(second)) {
            (Some(reader), None) => self.adopting(&reader, first, second),
            (None, Some(reader)) => self.adopting(&reader, second, first),
            (Some(one), Some(other)) if one == other => format!(
                "{one} reads both: write `?{}` or `?{}` at the start of each argument",
                first.name(),
                second.name()
            ),
            (Some(one), Some(other)) => {
                let clash = format!("{one} reads {} and {other} {}", first.name(), second.name());
                match conversion(&other, second, first) {
                    Some(advice) => format!("{clash}: {advice}"),
                    None => format!("{clash}, so they cannot share a number"),
                }
            }
            (None, None) => {
                let meant = if self.is_written(first) {
                    first
                } else {
                    second
                };
                format!(
                    "write `?{}` at the start, and no other system",
                    meant.name()
                )
            }
        }
    }

    /// The hint for when `reader` reads the system `needed`, but the predicate gives it `other`.
    fn adopting(&self, reader: &str, needed: &System, other: &System) -> String {
        let wanted = needed.name();
        if !self.is_written(other) {
            return format!("{reader} reads {wanted}: start the predicate with `?{wanted}`");
        }
        let advice = format!(
            "{reader} reads {wanted}: write `?{wanted}` for `?{}`",
            other.name()
        );
        match conversion(reader, needed, other) {
            Some(alternative) => format!("{advice}, or {alternative}"),
            None => advice,
        }
    }
}

/// Names the command that moves `reader` from one system to the other, if there is one.
fn conversion(reader: &str, from: &System, to: &System) -> Option<String> {
    let command = if from.name().family == to.name().family {
        format!("reverse new {reader}")
    } else if have_common_root(from.base()?, to.base()?) {
        let dollar = if reader.starts_with('$') { "$" } else { "" };
        format!("convert {dollar}new {} {reader}", to.name())
    } else {
        return None;
    };
    Some(format!("use the copy that `{command};` makes"))
}

/// Whether both are powers of one integer, by Euclid's algorithm on their exponents.
fn have_common_root(first: u32, second: u32) -> bool {
    let (smaller, larger) = (first.min(second), first.max(second));
    smaller == larger || (larger % smaller == 0 && have_common_root(smaller, larger / smaller))
}
