//! `guess`: a word or a function from its terms.

use std::path::Path;
use std::sync::Arc;

use num_traits::Signed;
use walnut_automata::numeration::{Automaton, Direction, as_letter};

use super::Run;
use super::guess_count::from_count;
use super::guess_systems::Choice;
use super::saving::{Companions, save_automaton};
use crate::algorithms::guess::{Guess, LEAST_TERMS, Refusal, best_guess};
use crate::base::diagnostic::{At, Diagnostic, Result, abridged, counted};
use crate::formats::{Terms, tracks_text};
use crate::logic::reversed;
use crate::syntax::command::GuessSource;
use crate::syntax::{ItemKind, Name};

const TERMS_SHOWN: usize = 6;

pub(super) fn guess(run: &mut Run, systems: &[Name], source: &GuessSource) -> Result<()> {
    match source {
        GuessSource::File(file, first) => {
            let path = run
                .finder
                .find("file", Path::new(&file.text))
                .at(file.span)?;
            let meter = run.meter;
            let terms = run
                .library
                .read(&path, meter, |text| Terms::parse(text, *first, meter));
            from_terms(run, systems, &terms.at(file.span)?, &abridged(&file.text)).at(file.span)
        }
        GuessSource::Count(count) => from_count(run, systems, count).at(count.span),
    }
}

pub(super) fn is_function(run: &Run) -> bool {
    run.definition
        .as_ref()
        .is_some_and(|definition| definition.kind == ItemKind::Automaton)
}

/// `origin` says where the terms are from.
pub(crate) fn from_terms(
    run: &mut Run,
    systems: &[Name],
    terms: &Terms,
    origin: &str,
) -> Result<()> {
    let choice = Choice::new(run, systems, is_function(run))?;
    check_terms(terms, &choice)?;
    let Guess { automaton, seen } = match search(run, &choice, terms)? {
        Ok(guess) => guess,
        Err(refusal) => return Err(explained(&refusal, &choice, terms)),
    };
    let unseen = terms.values.len() - seen;
    let mut remarks = vec![
        "This is a guess, not a theorem.".to_string(),
        format!(
            "It was inferred from {seen} terms of {origin}, and confirmed on the other {unseen}."
        ),
    ];
    remarks.push(format!("The terms begin {}.", beginning(terms)));
    if choice.is_function {
        remarks.push("It is proved to have exactly one value for each n.".to_string());
    }
    run.report.details.terms = Some([seen, unseen]);
    keep(run, oriented(run, automaton, &choice)?, remarks)
}

/// Shows how the file was understood.
fn beginning(terms: &Terms) -> String {
    let positions = 0..TERMS_SHOWN.min(terms.values.len());
    let text_at = |position| abridged(&terms.values.get(position).to_string());
    let shown: Vec<String> = positions.map(text_at).collect();
    format!("{} at n = {}", shown.join(", "), terms.first)
}

fn check_terms(terms: &Terms, choice: &Choice) -> Result<()> {
    let given = terms.values.len();
    if given < LEAST_TERMS {
        let message = format!("there are too few terms: {given}");
        let hint = format!("a guess needs at least {LEAST_TERMS}, and as a rule some thousands");
        return Err(Diagnostic::error(message).hinting(hint));
    }
    if u32::try_from(terms.first.saturating_add(given)).is_err() || given < terms.first {
        let message = format!(
            "{given} terms are too few for a first index of {}",
            terms.first
        );
        let hint = "an automaton reads the digits of n, so it needs the terms at small n";
        return Err(Diagnostic::error(message).hinting(hint));
    }
    let mut extremes = terms.values.extremes(0..given).into_iter();
    if !choice.is_function
        && let Some(term) = extremes.find(|term| as_letter(term).is_none())
    {
        let term = abridged(&term.to_string());
        let error = Diagnostic::error(format!("the term {term} is too large for a letter"));
        return Err(error.hinting(FUNCTION_HINT));
    }
    Ok(())
}

fn search(
    run: &Run,
    choice: &Choice,
    terms: &Terms,
) -> Result<std::result::Result<Guess, Refusal>> {
    Ok(best_guess(
        terms,
        &choice.candidates(run, terms)?,
        run.projector,
    )?)
}

const FUNCTION_HINT: &str = "for terms that grow, guess a function, as in `guess $f ...`";

fn explained(refusal: &Refusal, choice: &Choice, terms: &Terms) -> Diagnostic {
    let given = terms.values.len();
    let (message, hint) = match refusal {
        Refusal::Misses(automaton, misses) => {
            let indices: Vec<String> = misses.iter().map(usize::to_string).collect();
            let message = format!(
                "an automaton of {} gives all the terms but at n = {}",
                description(automaton),
                indices.join(", ")
            );
            (
                message,
                "check the terms there; if they are right, give several times as many",
            )
        }
        Refusal::Exception(index) => (
            format!(
                "the term at n = {index} follows a rule of its own, which no later term confirms"
            ),
            "check that term; if it is right, give several times as many",
        ),
        Refusal::NoFunction => (
            format!(
                "an automaton gives these {given} terms, but not exactly one value for every n"
            ),
            "give several times as many terms",
        ),
        Refusal::NoPattern => {
            let systems = match &choice.index {
                Some(index) => index.name().to_string(),
                None => "a built-in system".to_string(),
            };
            let message = format!(
                "no automaton in {systems} can be inferred from these {given} terms and confirmed; they begin {}",
                beginning(terms)
            );
            let largest = |half| {
                terms
                    .values
                    .extremes(half)
                    .map(|term| term.abs())
                    .into_iter()
                    .max()
            };
            let hint = if !choice.is_function && largest(given / 2..given) > largest(0..given / 2) {
                FUNCTION_HINT
            } else {
                "give several times as many terms, or name a system, or try another first index; \
                 or the sequence may have no automaton"
            };
            (message, hint)
        }
    };
    Diagnostic::error(message).hinting(hint)
}

pub(super) fn oriented(run: &Run, msd: Automaton, choice: &Choice) -> Result<Automaton> {
    match choice.direction {
        Direction::Msd => Ok(msd),
        Direction::Lsd => reversed(&msd, run.library, run.projector),
    }
}

/// `2 states in msd_2`
fn description(automaton: &Automaton) -> String {
    let mut tracks = automaton.tracks.clone();
    tracks.dedup();
    format!(
        "{} in {}",
        counted(automaton.dfa.states(), "state"),
        tracks_text(&tracks)
    )
}

/// The `remarks` are printed, and head its file.
pub(super) fn keep(run: &mut Run, automaton: Automaton, remarks: Vec<String>) -> Result<()> {
    let mut heading = run.name().to_string();
    if !automaton.is_word {
        heading += "(n, value)";
        run.report.details.arguments = vec!["n".to_string(), "value".to_string()];
    }
    run.report.details.states = Some(automaton.dfa.states());
    let mut lines = vec![format!("{heading}: {}", description(&automaton))];
    lines.extend(remarks.iter().map(|remark| format!("  {remark}")));
    let companions = Companions {
        caption: abridged(run.written()),
        preface: remarks,
        ..Companions::default()
    };
    save_automaton(run, &Arc::new(automaton), companions)?;
    run.report.say(lines.join("\n"));
    Ok(())
}
