//! A number system: its digits, its valid strings, and what is known of the numbers that they
//! spell.
//!
//! That knowledge is the [`Rule`], which ranges from "the places are powers of a base" down to
//! "nothing is known". The rule decides which constructions and which rewrites may be used, so that
//! nothing is assumed of a system that has not been proved.

use std::fmt;
use std::sync::{Arc, OnceLock};

use walnut_runtime::internal::Numerals;

use super::automaton::Automaton;
use super::direction::Direction;
use super::name::SystemName;
use super::padding::ignores_padding;
use super::recurrence::Recurrence;
use super::track::Track;
use crate::automata::{Alphabet, Dfa, Padding, Symbol};
use crate::narrowing::narrow;

/// The symbol of the digit 0 in every system but an opaque one, since none has a negative digit.
pub(super) const ZERO_SYMBOL: Symbol = Symbol::FIRST;

/// Which number a string spells.
pub(super) enum Rule {
    /// The places are worth the powers of this base.
    Base(u32),
    /// The places are worth the terms of a recurrence.
    Recurrence(Recurrence),
    /// The `n`-th string that this msd automaton accepts spells `n`, and the adder was proved to
    /// agree with that.
    Counted(Dfa),
    /// Nothing is known beyond the files.
    Opaque,
}

pub struct System {
    name: SystemName,
    digits: Arc<[i32]>,
    valid: Option<Arc<Dfa>>,
    pub(super) rule: Rule,
    pub(super) relations: Relations,
    /// The rule as the runtime crate takes it, once a number has been spelt.
    pub(super) numerals: OnceLock<Numerals>,
}

/// The automata of a system's arithmetic. A custom system is given the first two; all others are
/// built when first needed.
#[derive(Default)]
pub(super) struct Relations {
    pub adder: OnceLock<Arc<Dfa>>,
    pub less: OnceLock<Arc<Dfa>>,
    pub successor: OnceLock<Arc<Dfa>>,
}

impl System {
    pub(super) fn new(
        name: &SystemName,
        digits: Arc<[i32]>,
        rule: Rule,
        valid: Option<Dfa>,
    ) -> System {
        System {
            name: name.clone(),
            digits,
            valid: valid.map(Arc::new),
            rule,
            relations: Relations::default(),
            numerals: OnceLock::new(),
        }
    }

    pub fn name(&self) -> &SystemName {
        &self.name
    }

    pub fn direction(&self) -> Direction {
        self.name.direction
    }

    /// In increasing order. Automata read positions in this list.
    pub fn digits(&self) -> &[i32] {
        &self.digits
    }

    /// The number of digits.
    pub fn radix(&self) -> u32 {
        narrow::<u32>(self.digits.len())
    }

    pub fn has_negatives(&self) -> bool {
        self.name.has_negatives()
    }

    /// The `k` of `msd_k` and `lsd_k`.
    pub fn base(&self) -> Option<u32> {
        match self.rule {
            Rule::Base(base) => Some(base),
            _ => None,
        }
    }

    /// Whether it is built in, so that [`System::linear`] applies.
    pub fn has_direct_arithmetic(&self) -> bool {
        matches!(self.rule, Rule::Base(_) | Rule::Recurrence(_))
    }

    /// Whether integers can be written in it and read back.
    pub fn has_codec(&self) -> bool {
        !matches!(self.rule, Rule::Opaque)
    }

    /// Whether formulas may be rewritten by the laws of the integers. For that, its automata must
    /// add and order the integers that its strings spell, however those strings are padded.
    pub fn is_understood(&self) -> bool {
        if !self.has_codec() {
            return false;
        }
        match &self.valid {
            Some(valid) => ignores_padding(valid, self.padding()),
            None => true,
        }
    }

    /// The padding of its strings, on any number of tracks, if it has no negative digit.
    pub(super) fn padding(&self) -> Padding {
        Padding {
            zero: ZERO_SYMBOL,
            end: self.direction().padded_end(),
        }
    }

    /// The valid representations; `None` if every string is one.
    pub fn valid(&self) -> Option<&Arc<Dfa>> {
        self.valid.as_ref()
    }

    /// Wraps one of the system's automata for saving. The file that defines a system cannot refer
    /// to it by name, so the tracks are plain sets of digits.
    pub fn part(&self, dfa: Arc<Dfa>) -> Automaton {
        let track = Track::symbols(self.digits().iter().copied());
        Automaton::predicate(vec![track; dfa.alphabet().tracks()], dfa)
    }

    /// The valid representations, as an automaton even if every string is one.
    pub fn numbers(&self) -> Arc<Dfa> {
        match &self.valid {
            Some(valid) => valid.clone(),
            None => Arc::new(Dfa::everything(Alphabet::single(self.radix()))),
        }
    }
}

impl fmt::Debug for System {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.name, out)
    }
}
