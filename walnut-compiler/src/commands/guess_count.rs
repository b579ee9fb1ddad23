//! `guess $f c`: the function whose values are those of a count.

use std::sync::Arc;

use walnut_automata::automata::Symbol;
use walnut_automata::numeration::{System, Track};

use super::counts::attempt;
use super::guess::{is_function, keep, oriented};
use super::guess_systems::Choice;
use super::{Run, tuning};
use crate::algorithms::counts::arithmetic::identity;
use crate::algorithms::counts::growth::{Growth, obstacle};
use crate::algorithms::counts::{functions, msd_first};
use crate::algorithms::guess::terms_of;
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::formats::Matrices;
use crate::syntax::{ItemKind, Name};

/// So many values are looked at, to see whether their system needs negative numbers.
const TERMS_FOR_SIGNS: usize = 1 << 12;
/// A system for the values that nobody has named is tried with only so many of the efforts.
const EFFORTS_FOR_OTHER_SYSTEMS: usize = 2;

pub(super) fn from_count(run: &mut Run, systems: &[Name], name: &Name) -> Result<()> {
    let count = run.library.count(name, run.meter).map_err(|error| {
        match run.library.has(ItemKind::Count, &name.text) {
            true => error,
            false => error.hinting("the name of a file needs quotes"),
        }
    })?;
    if !is_function(run) {
        let error = Diagnostic::error("only a function, such as `$f`, is guessed from a count");
        return Err(error.hinting(format!(
            "`word {} {};` makes a word of it",
            run.name(),
            name.text
        )));
    }
    let [Track::Number(own_system)] = &count.tracks[..] else {
        fail!("{} must have one argument", name.text);
    };
    let index = Name {
        text: own_system.name().to_string(),
        span: name.span,
    };
    let value = match systems {
        [first, rest @ ..] if !rest.is_empty() && first.text == index.text => rest,
        _ => systems,
    };
    let choice = Choice::new(run, &[&[index], value].concat(), true)?;
    let msd = choice.index.as_ref().expect("it has been chosen");
    let candidates = choice.candidates(run, &terms_of(&count, msd, TERMS_FOR_SIGNS, run.meter)?)?;
    let systems: Vec<Arc<System>> = candidates
        .into_iter()
        .filter_map(|each| each.value)
        .collect();
    let count = Matrices {
        tracks: vec![Track::Number(msd.clone())],
        ..msd_first(&count)
    };
    let mut refusal = None;
    for (round, effort) in tuning::GUESS_EFFORTS.into_iter().enumerate() {
        let tried = if round < EFFORTS_FOR_OTHER_SYSTEMS {
            systems.len()
        } else {
            1
        };
        for system in systems.iter().take(tried) {
            if Arc::ptr_eq(system, msd) && refusal.is_none() {
                refusal = attempt(run, effort, || impossibility(run, &count, msd, name))?;
            }
            if Arc::ptr_eq(system, msd) && refusal.is_some() {
                continue;
            }
            if let Some(graph) = attempt(run, effort, || {
                functions::graph(&count, system, run.projector)
            })? {
                let remark = format!("It is proved equal to the count {} at every n.", name.text);
                return keep(run, oriented(run, graph, &choice)?, vec![remark]);
            }
        }
    }
    Err(refusal.unwrap_or_else(|| {
        let message = format!(
            "no automaton that gives all values of {} was found",
            name.text
        );
        Diagnostic::error(message)
            .hinting("it may have a large one, or none; its growth does not tell which")
    }))
}

/// The error that says why `count` is no function with values in its own `system`, if its growth shows that.
fn impossibility(
    run: &Run,
    count: &Matrices,
    system: &Arc<System>,
    name: &Name,
) -> Result<Option<Diagnostic>> {
    let identity = identity(system, run.meter)?;
    let Some((family, growth)) = obstacle(count, &identity, system, run.meter)? else {
        return Ok(None);
    };
    let digits = |symbols: &[Symbol]| -> String {
        let text = |symbol: &Symbol| match system.digits()[*symbol] {
            digit @ 0..10 => digit.to_string(),
            digit => format!("[{digit}]"),
        };
        symbols.iter().map(text).collect()
    };
    let pattern = format!(
        "{}({})*{}",
        digits(&family.before),
        digits(&family.repeated),
        digits(&family.after)
    );
    let how = match growth {
        Growth::WithLogarithm => "its values have a term with a factor log n",
        Growth::Faster => "it grows faster than n",
        Growth::ByOtherPowers => "its values have a term that grows as a fractional power of n",
    };
    let (name, system) = (&name.text, system.name());
    let message =
        format!("{name} has no automaton with values in {system}: along n = {pattern} {how}");
    let hint = "the digits of a function's value must keep pace with those of n; \
                `recurrence` shows the values along such a pattern";
    Ok(Some(Diagnostic::error(message).hinting(hint)))
}
