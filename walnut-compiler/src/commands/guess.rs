//! `guess`: a word or a function from its terms.

use std::path::Path;
use std::sync::Arc;

use num_traits::Signed;
use walnut_automata::numeration::{Automaton, Direction, as_letter};

use super::Run;
use super::guess_count::from_count;
use super::guess_systems::Choice;
use super::saving::{Companions, save_automaton};
use crate::algorithms::guess::{Guess, LEAST_TERMS, Refusal, best_guess, table};
use crate::base::diagnostic::{At, Diagnostic, Result, abridged, counted};
use crate::formats::{Grid, Terms, Values, tracks_text};
use crate::logic::reversed;
use crate::syntax::command::GuessSource;
use crate::syntax::{ItemKind, Name};

const TERMS_SHOWN: usize = 6;

enum Contents {
    Terms(Terms),
    Table(Grid),
}

pub(super) fn guess(run: &mut Run, systems: &[Name], source: &GuessSource) -> Result<()> {
    match source {
        GuessSource::File(file, first) => {
            let path = run
                .finder
                .find("file", Path::new(&file.text))
                .at(file.span)?;
            let meter = run.meter;
            let parse = |text: &str| match Grid::parse(text, meter)? {
                Some(grid) => Ok(Contents::Table(grid)),
                None => Terms::parse(text, *first, meter).map(Contents::Terms),
            };
            let origin = abridged(&file.text);
            match run.library.read(&path, meter, parse).at(file.span)? {
                Contents::Terms(terms) => from_terms(run, systems, &terms, &origin),
                Contents::Table(_) if first.is_some() => Err(Diagnostic::error(
                    "this file has its own indices, so `from` does not apply",
                )),
                Contents::Table(grid) => from_table(run, systems, &grid, &origin),
            }
            .at(file.span)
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
    let guess = match search(run, &choice, terms)? {
        Ok(guess) => guess,
        Err(refusal) => return Err(explained(&refusal, &choice, terms)),
    };
    let mut remarks = evidence(run, &guess, terms.values.len(), origin);
    remarks.push(format!("The terms begin {}.", beginning(terms)));
    if choice.is_function {
        remarks.push("It is proved to have exactly one value for each n.".to_string());
    }
    keep(run, oriented(run, guess.automaton, &choice)?, remarks)
}

fn from_table(run: &mut Run, systems: &[Name], grid: &Grid, origin: &str) -> Result<()> {
    if is_function(run) {
        let error = Diagnostic::error("only a word is guessed from a table with several indices");
        return Err(error
            .hinting("leave out the `$`; for a relation, give 1 where it holds and 0 elsewhere"));
    }
    let choice = Choice::new(run, systems, false)?;
    let no_terms = Terms {
        first: 0,
        values: Values::default(),
    };
    let systems = Vec::from_iter(
        choice
            .candidates(run, &no_terms)?
            .into_iter()
            .map(|each| each.index),
    );
    let sides = Vec::from_iter(grid.sides.iter().map(usize::to_string)).join(" by ");
    let Some(table::Fit { guess, misses }) = table::best_guess(grid, &systems, run.meter)? else {
        let message = format!(
            "no automaton in {} can be inferred from this table of {sides} and confirmed",
            systems_text(&choice)
        );
        return Err(Diagnostic::error(message).hinting("give a table with several times as long sides, or name a system; or it may have no automaton"));
    };
    if !misses.is_empty() {
        let text_of = |cell: &Vec<usize>| {
            format!(
                "({})",
                Vec::from_iter(cell.iter().map(usize::to_string)).join(", ")
            )
        };
        let message = format!(
            "no automaton was found for this table of {sides}; one of {} in {} gives every cell but {}",
            counted(guess.automaton.dfa.states(), "state"),
            guess.automaton.tracks[0],
            Vec::from_iter(misses.iter().map(text_of)).join(", ")
        );
        return Err(
            Diagnostic::error(message).hinting("if those cells are right, give a larger table")
        );
    }
    let mut remarks = evidence(run, &guess, grid.cells.len(), origin);
    remarks.push(match grid.unlisted {
        0 => format!("The table is {sides}."),
        unlisted => format!(
            "The table is {sides}, and the {unlisted} cells that it does not list count as 0."
        ),
    });
    keep(run, oriented(run, guess.automaton, &choice)?, remarks)
}

/// Says how well so many `terms` support the `guess`, and warns if they are too few to trust it.
fn evidence(run: &mut Run, guess: &Guess, terms: usize, origin: &str) -> Vec<String> {
    let Guess { seen, support, .. } = *guess;
    let unseen = terms - seen;
    run.report.details.terms = Some([seen, unseen]);
    if !guess.is_settled {
        let message = format!(
            "the guess {} had not stopped growing: it needed {seen} of the {terms} terms",
            run.name()
        );
        let hint = "later terms may show more states; give several times as many";
        run.warnings.add(Diagnostic::warning(message).hinting(hint));
    }
    vec![
        "This is a guess, not a theorem.".to_string(),
        format!(
            "It was inferred from {seen} terms of {origin}, and confirmed on the other {unseen}."
        ),
        format!(
            "Its weakest transition is used {}.",
            counted(support, "time")
        ),
    ]
}

fn systems_text(choice: &Choice) -> String {
    match &choice.index {
        Some(index) => index.name().to_string(),
        None => "a built-in system".to_string(),
    }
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
        Refusal::Growing(states) => (
            format!(
                "the guess is still growing: most of these {given} terms need {}, and the last need more",
                counted(*states, "state")
            ),
            "give several times as many terms, or make the word from its definition, as `series` and `image` do",
        ),
        Refusal::NoPattern => {
            let systems = systems_text(choice);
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
