//! The commands that make words from morphisms, predicates and other words.

use num_bigint::BigInt;

use super::languages::moved_to;
use super::run::Run;
use crate::automata::Label;
use crate::base::diagnostic::{At, Diagnostic, Result, counted, fail};
use crate::base::meter::Meter;
use crate::logic::{Relation, Var};
use crate::numeration::{Automaton, Direction, SystemName, Track, diagonal, label_of, letter_of};
use crate::syntax::{Join, Name, Operand, TrackName};

/// A predicate as the word with the letters 0 and 1; a word as it is.
pub(super) fn as_word(automaton: &Automaton, meter: &Meter) -> Result<Automaton> {
    let relation = Relation::of(automaton, (0..automaton.tracks.len() as Var).collect());
    if automaton.is_word {
        Ok(relation.word())
    } else {
        Ok(relation
            .relabelled(meter, |label| label * label_of(1))?
            .filled_with(label_of(0), meter)?
            .word())
    }
}

impl Run<'_> {
    pub fn promote(&mut self, name: &Name) -> Result<Automaton> {
        let library = self.context.library;
        let meter = self.context.meter;
        let morphism = library.morphism(name, meter)?;
        if morphism.longest_image() < 2 {
            fail!(name.span => "the longest image of {} is its base, and must have at least two letters", name.text);
        }
        let system = library
            .system(
                &SystemName::new(Direction::Msd, morphism.longest_image()),
                meter,
            )
            .at(name.span)?;
        let start = morphism
            .images
            .keys()
            .copied()
            .min_by_key(|&letter| (letter != 0, letter))
            .unwrap_or(0);
        if morphism.images[&start].first() != Some(&start) {
            let warning = Diagnostic::warning(format!(
                "the image of {start} under {} does not begin with {start}, so leading zeros change the letters",
                name.text
            ));
            self.context.warn(
                warning
                    .at(name.span)
                    .hinting("rename the letters so that the fixed point starts with 0"),
            );
        }
        Ok(Automaton::word(
            vec![Track::Number(system)],
            morphism.tree(start, meter).at(name.span)?,
        ))
    }

    pub fn image(&mut self, morphism_name: &Name, word_name: &Name) -> Result<Automaton> {
        let meter = self.context.meter;
        let morphism = self.context.library.morphism(morphism_name, meter)?;
        let word = self.word(word_name)?;
        let [Track::Number(system)] = &word.tracks[..] else {
            fail!(word_name.span => "{} must have one index, in a number system", word_name.text)
        };
        self.warn_if_padded(&word, word_name);
        let length = morphism.longest_image();
        if length == 0 || morphism.images.values().any(|image| image.len() != length) {
            fail!(morphism_name.span => "the images of {} must all have one length, and not be empty", morphism_name.text);
        }
        word.letters()
            .into_iter()
            .try_for_each(|letter| morphism.image(letter).map(drop))
            .at(morphism_name.span)?;
        // Position `length * block + offset` has letter `offset` of the image of the word's letter at `block`.
        let [position, block, offset] = ["", "", ""].map(|name| self.context.variable(name));
        let mut offsets = Relation::constant(false);
        for value in 0..length {
            offsets = offsets.overlay(
                &self
                    .context
                    .constant(system, offset, &BigInt::from(value))?
                    .relabelled(meter, |label| label * (value as Label + 1))?,
                meter,
            )?;
        }
        let place = self.context.equation(
            system,
            &[(position, -1), (block, length as i64), (offset, 1)],
        )?;
        let letters = Relation {
            variables: vec![block],
            tracks: word.tracks.clone(),
            dfa: word.on_numbers(meter)?,
        };
        let letter = |offset: Label, old: Label| {
            letter_of(old).map_or(0, |old| {
                label_of(morphism.images[&old][offset as usize - 1])
            })
        };
        let all = offsets
            .zip(&place, meter, |offset, _| offset)?
            .zip(&letters, meter, letter)?;
        Ok(self.context.project(&all, &[block, offset])?.word())
    }

    pub fn combine(&mut self, parts: &[(Name, i32)]) -> Result<Automaton> {
        let meter = self.context.meter;
        let names = parts.iter().map(|part| part.0.clone()).collect::<Vec<_>>();
        let mut word = Relation::constant(false);
        for (relation, (name, letter)) in self.aligned(&names, true)?.into_iter().zip(parts) {
            if relation.verdict().is_some() {
                fail!(name.span => "{} is a verdict, and a word needs at least one index", name.text);
            }
            word = word.overlay(
                &relation.relabelled(meter, |label| label * label_of(*letter))?,
                meter,
            )?;
        }
        Ok(word.filled_with(label_of(0), meter)?.word())
    }

    pub fn join(&mut self, parts: &[Join]) -> Result<Automaton> {
        let meter = self.context.meter;
        let names: std::collections::BTreeSet<&str> = parts
            .iter()
            .flat_map(|part| &part.indices)
            .map(|index| index.text.as_str())
            .collect();
        let variables: Vec<Var> = names
            .iter()
            .map(|name| self.context.variable(name))
            .collect();
        let mut joined = Relation::constant(false);
        for Join {
            word: name,
            indices,
        } in parts
        {
            let word = self.word(name)?;
            if word.tracks.len() != indices.len() {
                fail!(name.span => "{} has {}, but is given {}", name.text, counted(word.tracks.len(), "track"), indices.len());
            }
            let own: Vec<Var> = indices.iter().map(|_| self.context.variable("")).collect();
            let mut relation = Relation::of(&word, own.clone());
            for ((index, &copy), track) in indices.iter().zip(&own).zip(&word.tracks) {
                let variable = variables[names.range(..index.text.as_str()).count()];
                let same = diagonal(&Relation::anything(copy, track).dfa, meter)?;
                let same = Relation {
                    variables: vec![copy, variable],
                    tracks: vec![track.clone(); 2],
                    dfa: same.into(),
                };
                self.context
                    .evaluator
                    .literal
                    .operations
                    .check_systems(&relation, &same)
                    .at(index.span)?;
                relation = relation
                    .zip(&same, meter, |letter, _| letter)?
                    .without_track(copy, meter)?;
            }
            self.context
                .evaluator
                .literal
                .operations
                .check_systems(&joined, &relation)
                .at(name.span)?;
            let first_nonzero = |earlier, later| {
                if later == 0 || letter_of(earlier).is_some_and(|letter| letter != 0) {
                    earlier
                } else {
                    later
                }
            };
            joined = joined.either(&relation, meter, first_nonzero)?;
        }
        Ok(joined.ordered(&variables, meter)?.only_valid(meter)?.word())
    }

    pub fn alphabet(&mut self, tracks: &[TrackName], operand: &Operand) -> Result<Automaton> {
        let tracks = self.tracks(tracks)?;
        let old = self.operand(operand)?;
        let meter = self.context.meter;
        if tracks.len() != old.tracks.len() {
            fail!(operand.name.span => "{} has {}, but {} are given", operand.name.text, counted(old.tracks.len(), "track"), tracks.len());
        }
        let dfa = Automaton::cut_to_valid(&tracks, moved_to(&old, &tracks, meter)?, meter)?;
        Ok(Automaton::new(tracks, dfa, old.is_word))
    }
}
