//! A predicate as the function that gives its last argument.

use num_bigint::BigInt;

use crate::algorithms::functions::{completed, two_values};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::session::Automaton;

/// Proves that the other arguments determine the last, or fails with two of its values. The proof
/// is kept.
fn check_function(predicate: &Automaton) -> Result<()> {
    let Some([first, second]) = two_values(&predicate.automaton, &predicate.budget.meter())? else {
        return Ok(());
    };
    let message =
        format!("this predicate is no function: it holds of both ({first}) and ({second})");
    Err(Diagnostic::error(message).hinting("give its last argument too, or pick one with `min`"))
}

/// The last argument that goes with the others; `None` if there is none.
pub fn value_at(predicate: &Automaton, arguments: &[BigInt]) -> Result<Option<BigInt>> {
    predicate.check("predicate", arguments.len() + 1)?;
    check_function(predicate)?;
    let known: Vec<_> = arguments.iter().map(Some).chain([None]).collect();
    let tuple = completed(&predicate.automaton, &known, &predicate.budget.meter())?;
    Ok(tuple.and_then(|mut tuple| tuple.pop()))
}
