//! Gives an automaton a name in a session, and gets it back with the names of its arguments.

use walnut_automata::numeration;

use crate::base::diagnostic::{Result, Span};
use crate::session::building::{check_names_agree, definition_of, kept};
use crate::session::compile::sole_operand;
use crate::session::{Automaton, Session};
use crate::syntax::command::Definition;

/// Like [`Session::automaton_without_tables`], but a `$name` that this session has defined has the
/// names of its arguments.
pub fn predicate(session: &mut Session, text: &str) -> Result<Automaton> {
    let mut predicate = session.automaton_without_tables(text)?;
    if let Ok(operand) = sole_operand(text, Span::new(0, text.len()))
        && operand.has_dollar
        && let Some(names) = (session.argument_names).of(&operand.name.text, &predicate.automaton)
    {
        predicate.arguments = names.to_vec();
    }
    Ok(predicate)
}

/// Defines a predicate or word that may come from another session. Its systems must have the same
/// meaning in this one.
pub fn define(session: &mut Session, name: &str, automaton: &Automaton) -> Result<Automaton> {
    let definition = definition_of(name, automaton.automaton.kind())?;
    let defined = adopt(session, &definition, automaton);
    defined.inspect_err(|_| session.mark_failed(&[definition]))
}

fn adopt(session: &mut Session, definition: &Definition, given: &Automaton) -> Result<Automaton> {
    let (tracks, mut warnings) = session.tracks_named(&given.systems())?;
    let (automaton, of_saving) = session.work_on(&definition.name, |run| {
        let given = &given.automaton;
        check_names_agree(&given.tracks, &tracks, run.meter)?;
        let adopted = numeration::Automaton::new(tracks, given.dfa.clone(), given.kind());
        kept(adopted, definition, run)
    })?;
    session.note_arguments(definition, &given.arguments);
    warnings.extend(of_saving);
    Ok(Automaton {
        arguments: given.arguments.clone(),
        warnings,
        ..Automaton::bare(automaton, &session.query_budget())
    })
}
