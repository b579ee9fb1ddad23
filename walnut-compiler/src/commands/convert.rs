//! `convert`: between powers of one base, and between directions.

use super::run::Run;
use super::words::as_word;
use crate::automata::{Alphabet, Dfa, Label, NONE, Nfa, determinize, explore};
use crate::base::diagnostic::{At, Result, fail};
use crate::base::meter::{Meter, MeteredResult};
use crate::numeration::{Automaton, Direction, SystemName, Track, letter_of};
use crate::syntax::{ItemKind, Name, Operand};

/// The largest base of which both are powers.
fn common_root(left: u32, right: u32) -> Option<u32> {
    (2..=left.min(right)).rev().find(|&root| {
        [left, right]
            .iter()
            .all(|&base| root.pow(base.ilog(root)) == base)
    })
}

/// Splits each digit, most significant first, into digits in base `root`. The first group may be short.
fn split_digits(dfa: &Dfa, root: u32, meter: &Meter) -> MeteredResult<Dfa> {
    let group = dfa.alphabet().size().ilog(root);
    // A state is an old state, the part of a digit read so far, and its length; the start guesses that length.
    let guesses = explore(Alphabet::single(root), None, meter, |&state, row| {
        for (old, part, length) in state.map_or_else(
            || (0..group).map(|length| (0, 0, length)).collect(),
            |state| vec![state],
        ) {
            for digit in 0..root {
                let part = part * root + digit;
                let next = if length + 1 == group {
                    (dfa.next(old, part), 0, 0)
                } else {
                    (old, part, length + 1)
                };
                row.extend((next.0 != NONE).then_some((digit, Some(next))));
            }
        }
        Ok(state.map_or(
            dfa.label(0),
            |(old, _, length)| if length == 0 { dfa.label(old) } else { 0 },
        ))
    })?;
    determinize(Nfa::from(guesses), meter)
}

/// Reads digits in base `base`, a power of the automaton's own.
fn group_digits(dfa: &Dfa, base: u32, meter: &Meter) -> MeteredResult<Dfa> {
    let root = dfa.alphabet().size();
    let groups = Alphabet::new(vec![root; base.ilog(root) as usize])?;
    let grouped = explore(Alphabet::single(base), 0, meter, |&state, row| {
        let after = |digit| {
            groups
                .digits(digit)
                .fold(state, |state, part| dfa.next(state, part))
        };
        row.extend(
            (0..base)
                .map(|digit| (digit, after(digit)))
                .filter(|step| step.1 != NONE),
        );
        Ok(dfa.label(state))
    })?;
    grouped.minimized(meter)
}

impl Run<'_> {
    pub fn convert(&mut self, system: &Name, operand: &Operand) -> Result<Automaton> {
        let library = self.context.library;
        let meter = self.context.meter;
        let name = &operand.name;
        let old = self.operand(operand)?;
        let to = library
            .system(&SystemName::parse(&system.text), meter)
            .at(system.span)?;
        self.warn_if_padded(&old, name);
        let [Track::Number(from)] = &old.tracks[..] else {
            fail!(name.span => "{} must have one input, in a number system", name.text)
        };
        let Some((base, root)) = from
            .base()
            .zip(to.base())
            .and_then(|(from, to)| Some((to, common_root(from, to)?)))
        else {
            fail!(system.span => "{} cannot be converted to {}: both bases must be powers of one number", from.name(), to.name());
        };
        let mut automaton = Automaton::new(old.tracks.clone(), old.on_numbers(meter)?, old.is_word);
        if from.direction() == Direction::Lsd {
            automaton = self.context.reversed(&automaton)?;
        }
        let track = Track::Number(library.system(&SystemName::new(Direction::Msd, base), meter)?);
        automaton = Automaton::new(
            vec![track],
            group_digits(&split_digits(&automaton.dfa, root, meter)?, base, meter)?,
            old.is_word,
        );
        if to.direction() == Direction::Lsd {
            automaton = self.context.reversed(&automaton)?;
        }
        match self.defines {
            Some((ItemKind::Word, _)) => as_word(&automaton, meter),
            _ if !automaton.is_word => Ok(automaton),
            _ => {
                let nonzero = Dfa::clone(&automaton.dfa).map_labels(|label| {
                    Label::from(letter_of(label).is_some_and(|letter| letter != 0))
                });
                Ok(Automaton::predicate(
                    automaton.tracks,
                    nonzero.minimized(meter)?,
                ))
            }
        }
    }
}
