//! An automaton on numbers as a full table, the form that all generated code starts from.

use super::blob::{Blob, width};
use super::codec::Codec;
use crate::automata::{Alphabet, End, Label, StateId};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::meter::Meter;
use crate::numeration::{Automaton, padding_of};

/// The largest table of single steps.
pub(super) const MOST_BYTES: usize = 64 << 20;

pub(super) struct Machine {
    pub alphabet: Alphabet,
    pub reads_lsd: bool,
    /// For each symbol, the next state from each state.
    pub next: Vec<StateId>,
    pub labels: Vec<Label>,
    /// The states from this one on never leave themselves. The dead state, if there is one, is the last.
    pub sinks: usize,
    pub has_dead: bool,
    pub codecs: Vec<Codec>,
}

impl Machine {
    pub fn new(automaton: &Automaton, meter: &Meter) -> Result<Machine> {
        Machine::as_it_is(
            &Automaton::new(
                automaton.tracks.clone(),
                automaton.on_numbers(meter)?,
                automaton.is_word,
            ),
            meter,
        )
    }

    /// For an automaton that accepts only valid digits, and is right on the lengths that it will be given.
    pub fn as_it_is(automaton: &Automaton, meter: &Meter) -> Result<Machine> {
        let codecs = automaton
            .tracks
            .iter()
            .map(|track| Codec::new(track, meter))
            .collect::<Result<Vec<_>>>()?;
        let padding = padding_of(&automaton.tracks);
        if padding.is_none() && !codecs.is_empty() {
            return Err(Diagnostic::error(
                "there is no way to encode integers for a mix of msd and lsd tracks",
            )
            .hinting("bring them into one direction with `reverse`"));
        }
        let dfa = &automaton.dfa;
        let symbols = dfa.alphabet().size() as usize;
        let dead = dfa.states();
        let bytes = (dead + 1)
            .saturating_mul(symbols)
            .saturating_mul(width(dead as u64));
        if bytes > MOST_BYTES {
            let error = Diagnostic::error(format!(
                "its table would take {} MB, and the limit is {} MB",
                bytes >> 20,
                MOST_BYTES >> 20
            ));
            return Err(error.hinting("split the predicate, or give it fewer arguments"));
        }
        let table = dfa.dense(meter)?;
        let has_dead = table[..dead * symbols].contains(&(dead as StateId));
        let is_sink = |state: usize| {
            table[state * symbols..][..symbols]
                .iter()
                .all(|&next| next as usize == state)
        };
        let mut order: Vec<usize> = (0..dead + usize::from(has_dead)).collect();
        order[1..].sort_by_key(|&state| is_sink(state));
        let mut number = vec![0; dead + 1];
        (0..).zip(&order).for_each(|(new, &old)| number[old] = new);
        meter.spend(table.len())?;
        Ok(Machine {
            alphabet: dfa.alphabet().clone(),
            reads_lsd: padding.is_some_and(|(_, end)| end == End::Back),
            next: (0..symbols)
                .flat_map(|symbol| order.iter().map(move |&state| state * symbols + symbol))
                .map(|cell| number[table[cell] as usize])
                .collect(),
            labels: order
                .iter()
                .map(|&state| dfa.labels().get(state).copied().unwrap_or(0))
                .collect(),
            sinks: order
                .iter()
                .position(|&state| is_sink(state))
                .unwrap_or(order.len()),
            has_dead,
            codecs,
        })
    }

    pub fn states(&self) -> usize {
        self.labels.len()
    }

    /// The next state from each state.
    pub fn column(&self, symbol: usize) -> &[StateId] {
        &self.next[symbol * self.states()..][..self.states()]
    }

    pub fn write(&self, blob: &mut Blob) {
        let header = [
            self.codecs.len(),
            self.states(),
            self.states() - usize::from(self.has_dead),
            self.alphabet.size() as usize,
            usize::from(self.reads_lsd),
        ];
        header.into_iter().for_each(|number| blob.number(number));
        blob.table(&self.next);
        blob.table(&self.labels);
        self.codecs.iter().for_each(|codec| codec.write(blob));
    }
}
