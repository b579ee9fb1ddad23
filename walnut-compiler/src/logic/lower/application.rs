//! Checks a call such as `$same(i,j,n)`, or a letter such as `T[n]`.
//!
//! The wrong number of arguments is an error. An automaton that depends on padding, accepts invalid
//! digits or reads another system gets a warning, since the formula then may not mean what it seems
//! to.

use std::sync::Arc;

use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, System};

use super::scopes::Scopes;
use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::formats::tracks_text;
use crate::logic::Argument;
use crate::logic::formula::TermKind;
use crate::logic::warnings::{Warnings, padded_word_warning};
use crate::syntax::Name;
use crate::syntax::ast::{Expr, ExprKind};

/// `T` for a word, and `$same` for a predicate.
pub(super) fn shown_name(automaton: &Automaton, name: &Name) -> String {
    if automaton.is_word {
        name.text.clone()
    } else {
        format!("${}", name.text)
    }
}

pub(super) fn check_arity(automaton: &Automaton, name: &str, given: usize) -> Result<()> {
    let takes = match automaton.tracks.len() {
        arity if arity == given => return Ok(()),
        arity if !automaton.is_word => counted(arity, "argument"),
        arity @ (0 | 1) => counted(arity, "index"),
        arity => format!("{arity} indices"),
    };
    let error = Diagnostic::error(format!("{name} takes {takes}, but is given {given}"));
    if automaton.tracks.is_empty() {
        return Err(error);
    }
    let tracks = tracks_text(&automaton.tracks);
    if !automaton.is_word && given + 1 == automaton.tracks.len() {
        return Err(error.hinting(format!(
            "its tracks are {tracks}; without the last it is a number, to compare with something"
        )));
    }
    Err(error.hinting(format!("its tracks are {tracks}")))
}

/// A quantifier must not find a letter on digits that spell no number, even if the word's file has
/// one there. An index that is a term needs nothing, since arithmetic yields valid digits only.
pub(super) fn hiding_invalid_digits(
    word: Arc<Automaton>,
    indices: &[Argument],
    scopes: &Scopes,
    meter: &Meter,
) -> Result<Arc<Automaton>> {
    let is_quantified = |&track: &usize| match &indices[track] {
        Argument::Term(term, _) => {
            matches!(term.kind, TermKind::Variable(variable) if !scopes.is_free(variable))
        }
        Argument::Formula(_) => false,
    };
    let loose = word.loose_tracks(meter)?;
    let hidden: Vec<usize> = loose.iter().copied().filter(is_quantified).collect();
    if hidden.is_empty() {
        return Ok(word);
    }
    if hidden.len() == loose.len() {
        // The word keeps this one, so that all its uses share it.
        return Ok(word.without_invalid(meter)?);
    }
    let dfa = Automaton::cut_on(&word.tracks, &hidden, word.dfa.copied(meter)?, meter)?;
    Ok(Arc::new(Automaton::word(word.tracks.clone(), dfa)))
}

/// Why using this automaton here may not mean what was intended. `systems` are those that the
/// predicate names.
pub(super) fn usage_warning(
    automaton: &Automaton,
    name: &str,
    arguments: &[Expr],
    systems: &[Arc<System>],
    warnings: &Warnings,
    meter: &Meter,
) -> Result<Option<Diagnostic>> {
    if automaton.is_word {
        if automaton.depends_on_padding() {
            return Ok(Some(padded_word_warning(name)));
        }
        let clash = foreign_indices(automaton, arguments, systems);
        return Ok(
            clash.map(|(expected, written)| warnings.of_foreign_digits(name, expected, written))
        );
    }
    if automaton.depends_on_padding() {
        let message = format!(
            "{name} is not closed under padding: \
             its answer on a number depends on the zeros around it"
        );
        let hint = "allow any number of zeros, as in \"0*10*\" for msd, \
                    or repair it with `fixleadzero`";
        return Ok(Some(Diagnostic::warning(message).hinting(hint)));
    }
    if let Some(&loose) = automaton.loose_tracks(meter)?.first() {
        let system = &automaton.tracks[loose];
        let message = format!(
            "{name} accepts digit strings that are not valid in {system}, \
             which can be taken for values"
        );
        let hint = format!(
            "define it again with only the valid ones, as in `def {} \"?{system} {name}(n) & n=n\";`",
            name.trim_start_matches('$')
        );
        return Ok(Some(Diagnostic::warning(message).hinting(hint)));
    }
    Ok(None)
}

/// The word's system and the one that the predicate names, if they differ and all numeric indices
/// are bare variables. Where an index is a term, the two systems meet on one track, and the
/// evaluator reports that.
fn foreign_indices<'a>(
    word: &'a Automaton,
    indices: &[Expr],
    systems: &'a [Arc<System>],
) -> Option<(&'a Arc<System>, &'a Arc<System>)> {
    let mut first_clash = None;
    for (track, index) in word.tracks.iter().zip(indices) {
        let Some(expected) = track.system() else {
            continue;
        };
        let written = &systems[index.ambient?];
        if Arc::ptr_eq(expected, written) || !matches!(index.kind, ExprKind::Variable(_)) {
            return None;
        }
        first_clash.get_or_insert((expected, written));
    }
    first_clash
}
