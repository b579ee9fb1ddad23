//! Applies an automaton to variables, each in the system of its track.

use walnut_automata::numeration::{Automaton, SystemName, Track};

use super::tree::{Application, Formula, Predicate, Term};
use super::walnut::starts_like_quantifier;

/// A variable for each track: the `wished` names if they will serve, and otherwise plain ones.
pub(super) fn variables_for(automaton: &Automaton, wished: &[String]) -> Vec<String> {
    let are_usable = !wished.iter().any(|name| starts_like_quantifier(name));
    match automaton.tracks.len() {
        tracks if tracks == wished.len() && are_usable => wished.to_vec(),
        1 => vec!["n".to_string()],
        tracks => (1..=tracks).map(|track| format!("n{track}")).collect(),
    }
}

/// The system in which to speak of an automaton, which is that of its first number.
pub(super) fn system_of(automaton: &Automaton) -> SystemName {
    let first = automaton.tracks.iter().find_map(Track::system);
    first.map_or_else(Predicate::default_system, |system| system.name().clone())
}

/// `$name(a,b)`, for a place where the [`system_of`] the predicate is in force.
pub(super) fn call(name: &str, predicate: &Automaton, variables: &[String]) -> Formula {
    Formula::Call(applied(name, predicate, variables))
}

/// `name[a][b]`, for a place where the [`system_of`] the word is in force.
pub(super) fn letter(name: &str, word: &Automaton, variables: &[String]) -> Term {
    Term::Letter(applied(name, word, variables))
}

fn applied(name: &str, automaton: &Automaton, variables: &[String]) -> Application {
    let in_force = system_of(automaton);
    let argument = |(track, variable): (&Track, &String)| match track.system() {
        Some(system) => Term::from(variable).in_system(system.name(), &in_force),
        None => Term::from(variable),
    };
    Application::new(name, automaton.tracks.iter().zip(variables).map(argument))
}
