//! The commands that make words from morphisms, predicates and other words.

use std::collections::{BTreeMap, BTreeSet};

use walnut_automata::numeration::{Automaton, Direction, SystemName, Track, label_of};

use super::Run;
use super::languages::aligned;
use crate::algorithms::listing::first_tuple;
use crate::algorithms::words::{self, Level, stacked};
use crate::base::diagnostic::{At, Diagnostic, Result, counted, fail};
use crate::logic::{Relation, Var};
use crate::syntax::Name;
use crate::syntax::command::{IndexedWord, LetteredAutomaton};

pub(super) fn promote(run: &Run, name: &Name) -> Result<Automaton> {
    let morphism = run.library.morphism(name, run.meter)?;
    let Name { text: name, span } = name;
    if morphism.longest_image() < 2 {
        fail!(*span =>
            "the longest image of {name} is its base, and must have at least two letters");
    }
    let base = SystemName::new(Direction::Msd, morphism.longest_image());
    let system = run.library.system(&base, run.meter).at(*span)?;
    let start = morphism.start_letter(|_| true).unwrap_or(0);
    if morphism.images[&start].first() != Some(&start) {
        let message = format!(
            "the image of {start} under {name} does not begin with {start}, \
             so leading zeros change the letters"
        );
        let hint = "rename the letters so that the fixed point starts with 0";
        run.warnings
            .add(Diagnostic::warning(message).at(*span).hinting(hint));
    }
    let tree = morphism.tree(start, run.meter).at(*span)?;
    let word = Automaton::word(vec![Track::Number(system)], tree);
    let undefined = Relation::positional(&word).without_label(run.meter)?;
    if let Some(index) = first_tuple(&undefined.automaton(), run.meter)? {
        let new = run.name();
        let message = format!(
            "the images of {name} differ in length, so in {base} {new} has no letter at {}",
            index[0]
        );
        let hint =
            format!("if {name} is of Pisot type, `numeration {new} {name};` makes its fixed point");
        run.warnings
            .add(Diagnostic::warning(message).at(*span).hinting(hint));
    }
    Ok(word)
}

pub(super) fn combine(run: &Run, parts: &[LetteredAutomaton]) -> Result<Automaton> {
    let names: Vec<Name> = parts.iter().map(|part| part.name.clone()).collect();
    let mut levels = Vec::new();
    for (relation, LetteredAutomaton { name, letter }) in
        aligned(run, &names)?.into_iter().zip(parts)
    {
        if relation.verdict().is_some() {
            fail!(name.span => "{} is a verdict, and a word needs at least one index", name.text);
        }
        levels.push(Level {
            letter: *letter,
            relation,
        });
    }
    let word = stacked(&levels, run.meter)?;
    Ok(word.filled_with(label_of(0), run.meter)?.word())
}

pub(super) fn join(run: &Run, parts: &[IndexedWord]) -> Result<Automaton> {
    let indices = parts.iter().flat_map(|part| &part.indices);
    let names: BTreeSet<&str> = indices.map(|index| index.text.as_str()).collect();
    let variables: BTreeMap<&str, Var> = names
        .into_iter()
        .map(|name| (name, run.variables.named(name)))
        .collect();
    let mut joined = Relation::constant(false);
    for part in parts {
        let letters = on_variables(run, part, &variables)?;
        run.operations()
            .check_systems(&joined, &letters)
            .at(part.name.span)?;
        joined = words::first_nonzero(&joined, &letters, run.meter)?;
    }
    let order: Vec<Var> = variables.into_values().collect();
    Ok(joined
        .ordered(&order, run.meter)?
        .only_valid(run.meter)?
        .word())
}

/// A word on the variables of its indices. One may be repeated, so each track is first tied to its
/// variable and then dropped.
fn on_variables(
    run: &Run,
    part: &IndexedWord,
    variables: &BTreeMap<&str, Var>,
) -> Result<Relation> {
    let IndexedWord { name, indices } = part;
    let word = run.word(name)?;
    if word.tracks.len() != indices.len() {
        let tracks = counted(word.tracks.len(), "track");
        fail!(name.span => "{} has {tracks}, but is given {}", name.text, indices.len());
    }
    let copies = run.variables.temporaries(indices.len());
    let mut letters = Relation::of(&word, copies.clone());
    for ((index, copy), track) in indices.iter().zip(copies).zip(&word.tracks) {
        let is_copy = Relation::same(copy, variables[index.text.as_str()], track, run.meter)?;
        run.operations()
            .check_systems(&letters, &is_copy)
            .at(index.span)?;
        letters = letters
            .wherever(&is_copy, run.meter)?
            .without_track(copy, run.meter)?;
    }
    Ok(letters)
}

/// Every word is minimized when it is read, so this is a copy.
pub(super) fn minimize(run: &Run, name: &Name) -> Result<Automaton> {
    let word = run.word(name)?;
    Ok(Automaton::word(word.tracks.clone(), word.dfa.clone()))
}
