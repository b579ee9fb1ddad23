//! `guess`: a word or a function from its terms, or a function from a count.

use std::path::Path;
use std::sync::Arc;

use num_traits::Signed;
use walnut_automata::numeration::{Automaton, Direction, Track, as_letter};

use super::Run;
use super::guess_systems::Choice;
use super::saving::{Companions, save_automaton};
use crate::algorithms::guess::{Guess, LEAST_TERMS, Refusal, best_guess, equals_count, terms_of};
use crate::base::diagnostic::{At, Diagnostic, Result, abridged, counted, fail};
use crate::formats::{Terms, tracks_text};
use crate::logic::reversed;
use crate::syntax::command::GuessSource;
use crate::syntax::{ItemKind, Name};

/// How many values of a count are tried, in turn.
const TERMS_OF_A_COUNT: [usize; 4] = [1 << 9, 1 << 12, 1 << 15, 1 << 17];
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

fn is_function(run: &Run) -> bool {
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

fn from_count(run: &mut Run, systems: &[Name], name: &Name) -> Result<()> {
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
    for most in TERMS_OF_A_COUNT {
        let terms = terms_of(&count, msd, most, run.meter)?;
        if let Ok(guess) = search(run, &choice, &terms)? {
            let graph = oriented(run, guess.automaton, &choice)?;
            if equals_count(&graph, &count, run.projector)? {
                let remark = format!("It is proved equal to the count {} at every n.", name.text);
                return keep(run, graph, vec![remark]);
            }
        }
    }
    let message = format!(
        "no automaton that gives all values of {} was found from the first {}",
        name.text,
        TERMS_OF_A_COUNT[TERMS_OF_A_COUNT.len() - 1]
    );
    let hint = "a function has one only if its digits keep pace with those of n; \
                a count that grows like n log n has none";
    Err(Diagnostic::error(message).hinting(hint))
}

fn oriented(run: &Run, msd: Automaton, choice: &Choice) -> Result<Automaton> {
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
fn keep(run: &mut Run, automaton: Automaton, remarks: Vec<String>) -> Result<()> {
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
