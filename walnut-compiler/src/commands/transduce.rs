//! `transduce`: a finite-state transduction of an automatic word is automatic (Dekking).
//!
//! Read from the most significant digit, an index is a path in a tree whose leaves spell the word. Each subtree moves
//! the transducer from state to state, and as a function of depth those moves are eventually periodic. So it is enough
//! to know, for each of finitely many depths, the transducer's state after all the leaves left of the path.

use rustc_hash::FxHashMap;

use super::run::Run;
use super::words::as_word;
use crate::automata::{Dfa, StateId, explore};
use crate::base::diagnostic::{Result, fail};
use crate::base::meter::{Meter, MeteredResult};
use crate::formats::Transducer;
use crate::numeration::{Automaton, Direction, Track, label_of, letter_of};
use crate::syntax::{Name, Operand};

fn transduced(word: &Dfa, transducer: &Transducer, meter: &Meter) -> MeteredResult<Dfa> {
    let width = transducer.moves.len();
    // A transducer that meets a letter it has no move for is stuck, and the word is undefined from there on.
    let stuck = width as u32;
    let step = |state: StateId, from: u32| {
        letter_of(word.label(state)).map(|letter| transducer.moves.get(from as usize)?.get(&letter))
    };
    let over = |moves: &[u32], state: StateId, from: u32| {
        if from == stuck {
            stuck
        } else {
            moves[state as usize * width + from as usize]
        }
    };
    let cells = || {
        (0..word.states() as StateId).flat_map(|state| (0..stuck).map(move |from| (state, from)))
    };

    // `depths[d]` holds where the leaves at depth `d` below each state take each state of the transducer.
    let mut moves: Vec<u32> = cells()
        .map(|(state, from)| {
            step(state, from).map_or(from, |step| step.map_or(stuck, |step| step.0))
        })
        .collect();
    let mut depths = Vec::new();
    let mut seen = FxHashMap::default();
    let repeats = loop {
        if let Some(depth) = seen.insert(moves.clone(), depths.len()) {
            break depth;
        }
        meter.spend(2 * (word.transitions() + word.states()) * width)?;
        let deeper = cells()
            .map(|(state, from)| {
                word.row(state)
                    .iter()
                    .fold(from, |at, edge| over(&moves, edge.target, at))
            })
            .collect();
        depths.push(std::mem::replace(&mut moves, deeper));
    };

    let result = explore(
        word.alphabet().clone(),
        (0, vec![0; depths.len()]),
        meter,
        |(state, before): &(StateId, Vec<u32>), row| {
            let mut passed: Vec<u32> = before[1..]
                .iter()
                .chain([&before[repeats]])
                .copied()
                .collect();
            for edge in word.row(*state) {
                meter.spend(passed.len())?;
                row.push((edge.symbol, (edge.target, passed.clone())));
                passed
                    .iter_mut()
                    .zip(&depths)
                    .for_each(|(at, moves)| *at = over(moves, edge.target, *at));
            }
            Ok(step(*state, before[0])
                .flatten()
                .map_or(0, |step| label_of(step.1)))
        },
    )?;
    result.minimized(meter)
}

impl Run<'_> {
    pub fn transduce(&mut self, transducer_name: &Name, operand: &Operand) -> Result<Automaton> {
        let meter = self.context.meter;
        let name = &operand.name;
        let transducer = self.context.library.transducer(transducer_name, meter)?;
        let old = self.operand(operand)?;
        self.warn_if_padded(&old, name);
        let direction = match &old.tracks[..] {
            [Track::Number(system)] if !system.has_negatives() => system.direction(),
            _ => {
                fail!(name.span => "{} must have one input, in a system without negative numbers", name.text)
            }
        };
        let mut word = as_word(
            &Automaton::new(old.tracks.clone(), old.on_numbers(meter)?, old.is_word),
            meter,
        )?;
        if let Some(letter) = word.letters().into_iter().find(|letter| {
            !transducer
                .moves
                .iter()
                .any(|moves| moves.contains_key(letter))
        }) {
            fail!(transducer_name.span => "{} has no transition for the letter {letter} of {}", transducer_name.text, name.text);
        }
        if direction == Direction::Lsd {
            word = self.context.reversed(&word)?;
        }
        word = Automaton::word(
            word.tracks.clone(),
            transduced(&word.dfa, &transducer, meter)?,
        );
        if direction == Direction::Lsd {
            self.context.reversed(&word)
        } else {
            Ok(word)
        }
    }
}
