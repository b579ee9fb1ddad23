//! Turns a comparison or a call into the planner's normal form, if it is regular.
//!
//! The normal form has only sums as terms, so whatever else a term does has to be said in the
//! formula. `T[n-1]=n/3` says that `n-1` is a number, and that there is a `q` with `0<=n-3*q<=2`
//! which equals the letter.
//!
//! An atom that is doubtful or wrong is not translated. It goes to the literal evaluator, which is
//! the one place that gives warnings and errors.

mod atoms;
mod terms;
mod translator;

pub(in crate::logic) use translator::Translation;
use translator::{Refusal, Translator};
use walnut_automata::meter::{Meter, MeteredResult};

use crate::logic::{Formula, Variables};

/// `None` if the atom is left to the literal evaluator.
pub(in crate::logic) fn translate(
    atom: &Formula,
    variables: &Variables,
    meter: &Meter,
) -> MeteredResult<Option<Translation>> {
    let mut translator = Translator::new(variables, meter);
    match translator
        .atom(atom)
        .and_then(|node| translator.finish(node))
    {
        Ok(translation) => Ok(Some(translation)),
        Err(Refusal::Irregular) => Ok(None),
        Err(Refusal::Stopped(stop)) => Err(stop),
    }
}
