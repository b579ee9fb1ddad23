//! The proofs that a predicate is the function that it is compiled as.

use crate::algorithms::functions::{Ambiguity, ambiguity};
use crate::algorithms::listing::Tuple;
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::base::meter::Meter;
use crate::commands::assignment_text;
use crate::numeration::Automaton;

/// That it has at most one value of its last track. `names` are those of all the tracks.
pub(super) fn check_function(graph: &Automaton, names: &[String], meter: &Meter) -> Result<()> {
    if graph.is_word {
        fail!("a word has its letter as its result, and no other");
    }
    let Some(Ambiguity { arguments, smaller, larger }) = ambiguity(graph, meter)? else {
        return Ok(());
    };
    let name = &names[arguments.len()];
    let place = at(names, arguments);
    let message = format!("this is not a function: {place}it holds for both {name} = {smaller} and {name} = {larger}");
    let hint = format!("add a condition that picks one, such as that no smaller {name} will do");
    Err(Diagnostic::error(message).hinting(hint))
}

/// `at n = 6 `, or nothing if there are no arguments.
fn at(names: &[String], arguments: Tuple) -> String {
    if arguments.is_empty() {
        return String::new();
    }
    let assignment: Vec<_> = names.iter().cloned().zip(arguments).collect();
    format!("at {} ", assignment_text(&assignment))
}
