//! `split` and `rsplit`: between a negative base and the positive one.

use super::run::Run;
use crate::base::diagnostic::{At, Result, counted, fail};
use crate::logic::{Relation, Var};
use crate::numeration::{Automaton, Track, label_of};
use crate::syntax::{Name, Sign};

impl Run<'_> {
    pub fn split(
        &mut self,
        name: &Name,
        signs: &[Option<Sign>],
        to_negative: bool,
    ) -> Result<Automaton> {
        let library = self.context.library;
        let meter = self.context.meter;
        let word = self.word(name)?;
        if word.tracks.len() != signs.len() {
            fail!(name.span => "{} has {}, but {} are marked", name.text, counted(word.tracks.len(), "track"), signs.len());
        }
        let mut variables: Vec<Var> = signs.iter().map(|_| self.context.variable("")).collect();
        self.warn_if_padded(&word, name);
        let word = Automaton::word(word.tracks.clone(), word.on_numbers(meter)?);
        let mut relation = Relation::of(&word, variables.clone());
        // The new inputs that stand for old ones, whether or not the word has a letter there.
        let mut reached = relation.universe(meter)?;
        for (index, sign) in signs
            .iter()
            .enumerate()
            .filter_map(|(index, sign)| Some((index, (*sign)?)))
        {
            let Some(system) = word.tracks[index].system() else {
                fail!(name.span => "track {} of {} is not in a number system", index + 1, name.text)
            };
            let change = library.change_of_sign(system.name(), meter).at(name.span)?;
            let [Track::Number(_), Track::Number(negative)] = &change.tracks[..] else {
                unreachable!("the library checks the tracks")
            };
            let old = variables[index];
            let new = self.context.variable("");
            let (natural, integer) = if to_negative { (old, new) } else { (new, old) };
            let mut link = Relation::of(&change, vec![natural, integer]);
            if sign == Sign::Minus {
                let magnitude = self.context.variable("");
                let opposite = self
                    .context
                    .equation(negative, &[(integer, 1), (magnitude, 1)])?;
                link = self.context.project(
                    &Relation::of(&change, vec![natural, magnitude]).and(&opposite, meter)?,
                    &[magnitude],
                )?;
            }
            // The word's digits are read in the system that it is moved from, whatever its file says.
            let from = &change.tracks[usize::from(!to_negative)];
            if from.digits() != word.tracks[index].digits() {
                fail!(name.span => "{from} and {} have different digits", word.tracks[index]);
            }
            relation = self
                .context
                .project(&link.zip(&relation, meter, |_, letter| letter)?, &[old])?;
            reached = self.context.project(&link.and(&reached, meter)?, &[old])?;
            variables[index] = new;
        }
        if to_negative {
            let other_sign = reached
                .complement(meter)?
                .relabelled(meter, |label| label * label_of(0))?;
            relation = relation.overlay(&other_sign, meter)?.only_valid(meter)?;
        }
        Ok(relation.ordered(&variables, meter)?.word())
    }
}
