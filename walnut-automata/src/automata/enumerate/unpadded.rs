//! A view of an automaton that leaves out the padded strings.
//!
//! With leading zeros as padding, a string is unpadded if its first symbol is not zero. With
//! trailing zeros, its last symbol must not be. Either way only one transition of each string is
//! restricted, so the view filters transitions as they are read and no product is built.

use crate::automata::{Alphabet, Dfa, Edge, Label, StateId, Symbol};
use crate::meter::{Meter, MeteredResult};

/// An end of a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

/// How a string can be made longer without a change to what it spells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Padding {
    /// The symbol that is added.
    pub zero: Symbol,
    /// Where it is added.
    pub end: End,
}

impl Padding {
    /// The automaton that accepts only `string`, with any amount of padding. `string` itself must
    /// be unpadded.
    pub fn only(self, string: &[Symbol], alphabet: Alphabet, meter: &Meter) -> MeteredResult<Dfa> {
        let padded_after = match self.end {
            End::Front => 0,
            End::Back => string.len(),
        };
        // A chain of states, each of which counts the symbols read.
        let mut dfa = Dfa::under_construction(alphabet);
        let mut row = Vec::new();
        for read in 0..=string.len() {
            if read == padded_after {
                row.push((self.zero, read));
            }
            if let Some(&symbol) = string.get(read) {
                row.push((symbol, read + 1));
            }
            row.sort_unstable();
            for (symbol, target) in row.drain(..) {
                dfa.push_edge(symbol, StateId::from_index(target));
            }
            dfa.end_state(Label::from(read == string.len()))?;
        }
        dfa.minimized(meter)
    }
}

/// Where in a string a transition is taken.
#[derive(Clone, Copy)]
pub(super) enum Place {
    First,
    Later,
}

impl Place {
    pub fn at(position: usize) -> Place {
        match position {
            0 => Place::First,
            _ => Place::Later,
        }
    }
}

/// The accepted strings that do not have the padding symbol at the padded end.
pub struct Unpadded<'a> {
    pub(super) dfa: &'a Dfa,
    pub(super) meter: &'a Meter<'a>,
    banned_first: Option<Symbol>,
    banned_last: Option<Symbol>,
    /// For each state, whether a string can be finished from it with one symbol or more.
    can_continue: Vec<bool>,
}

impl<'a> Unpadded<'a> {
    pub fn new(dfa: &'a Dfa, padding: Option<Padding>, meter: &'a Meter) -> MeteredResult<Self> {
        let mut strings = Unpadded {
            dfa,
            meter,
            banned_first: None,
            banned_last: None,
            can_continue: Vec::new(),
        };
        if let Some(Padding { zero, end }) = padding {
            match end {
                End::Front => strings.banned_first = Some(zero),
                End::Back => strings.banned_last = Some(zero),
            }
        }
        let has_last_edge = |state| dfa.row(state).iter().any(|edge| strings.can_be_last(edge));
        let one_from_the_end = dfa.state_ids().map(has_last_edge).collect();
        strings.can_continue = dfa.reaching(one_from_the_end, meter)?;
        Ok(strings)
    }

    pub(super) fn has_empty_string(&self) -> bool {
        self.dfa.label(StateId::START) != 0
    }

    pub(super) fn can_be_last(&self, edge: &Edge) -> bool {
        self.test_of_last_edges()(edge)
    }

    /// [`Unpadded::can_be_last`] without the meter, so that threads can share it.
    pub(super) fn test_of_last_edges(&self) -> impl Fn(&Edge) -> bool + Sync + use<'a> {
        let Unpadded {
            dfa, banned_last, ..
        } = *self;
        move |edge| dfa.label(edge.target) != 0 && Some(edge.symbol) != banned_last
    }

    pub(super) fn can_continue(&self, state: StateId) -> bool {
        self.can_continue[state]
    }

    /// The transitions of `state` that may be taken at `place`.
    pub(super) fn edges(
        &self,
        state: StateId,
        place: Place,
    ) -> impl Iterator<Item = &'a Edge> + use<'a> {
        let banned = match place {
            Place::First => self.banned_first,
            Place::Later => None,
        };
        let row = self.dfa.row(state);
        row.iter().filter(move |edge| Some(edge.symbol) != banned)
    }
}
