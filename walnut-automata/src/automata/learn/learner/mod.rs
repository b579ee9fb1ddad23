//! Guesses the minimal deterministic automaton of a nondeterministic one, by Angluin's algorithm.
//!
//! By the Myhill-Nerode theorem, two prefixes lead to the same state of the minimal automaton
//! exactly if no suffix tells them apart, by being accepted after one and rejected after the other.
//! The learner knows only a few suffixes, and treats prefixes as one state until it finds a suffix
//! that separates them. The suffixes form a [`Tree`]. Each state has a *representative* prefix, and
//! its transitions are those of that prefix.
//!
//! Any two states of a guess are separated by a real suffix. So a guess never has more states than
//! the minimal complete automaton.
//!
//! # Strings as sets
//!
//! A prefix is stored as the set of states that it reaches, and a suffix as the set of states from
//! which it is accepted. The two together are accepted exactly if the sets intersect, so a
//! membership query is one AND of bit sets.
//!
//! Take "the last symbol but one is 1", in which state 0 loops and guesses, state 1 has just read
//! the 1, and state 2 accepts. The empty suffix is the set `{2}`. It does not separate the empty
//! prefix `{0}` from the prefix `1`, which is `{0, 1}`. The suffix `0` is the set `{1}`, which
//! intersects only the second. So finding that suffix splits a state.
//!
//! # Finding suffixes
//!
//! [`correction`] extracts them from the counterexamples of a failed proof. [`probing`] tries many
//! likely suffixes at once, which is often cheaper than a proof. After each split, [`completion`]
//! computes the transitions of the new state.

mod completion;
mod correction;
mod probing;

use std::mem::take;
use std::sync::Arc;

use probing::{Probing, Yield};

use super::candidates::Candidates;
use super::probe::Answers;
use super::suffixes::{SuffixId, Suffixes};
use super::tree::{PrefixId, Tree};
use crate::automata::stepper::Stepper;
use crate::automata::stepper::compact::Scratch;
use crate::automata::{Alphabet, Dfa, Label, Nfa, StateId, Symbol};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

pub(crate) struct Learner {
    forward: Arc<Stepper>,
    tree: Tree,
    suffixes: Suffixes,
    candidates: Candidates,
    /// For each state whose successors are known, the prefix that each symbol leads to. Holding the
    /// prefix and not its state keeps this right when states split.
    transitions: Vec<PrefixId>,
    probing: Option<Probing>,
    /// The last probe's vector, whose pages the next one need not ask for again.
    spare_answers: Vec<Answers>,
    last_probe: Yield,
    /// The number of states that the last failed proof added.
    last_correction: u64,
    scratch: Scratch,
    /// A copy of the set being stepped, since adding its successors may move the original.
    current: Vec<u64>,
    /// The prefix that reaches no state, once some prefix is seen to.
    dead_prefix: Option<PrefixId>,
    /// What the last row of transitions cost, or the last batch on average.
    steps_per_row: usize,
    /// Steps are counted here as they are taken, and are spent from the meter only at points from
    /// which the work can be resumed.
    unpaid_steps: usize,
}

impl Learner {
    /// `forward` must be the stepper of `nfa`.
    pub(in crate::automata) fn new(nfa: &Arc<Nfa>, forward: Arc<Stepper>) -> Self {
        let suffixes = Suffixes::new(nfa, &forward.accepting);
        let mut tree = Tree::new();
        // The empty prefix comes first, so it represents the start state for good.
        tree.sift(&forward.compact(&forward.start), &suffixes);
        Learner {
            scratch: forward.scratch(),
            forward,
            tree,
            suffixes,
            candidates: Candidates::new(),
            transitions: Vec::new(),
            probing: None,
            spare_answers: Vec::new(),
            last_probe: Yield::FREE,
            last_correction: 0,
            current: Vec::new(),
            dead_prefix: None,
            steps_per_row: 0,
            unpaid_steps: 0,
        }
    }

    /// A lower bound on the states of the answer, with its sink.
    pub fn states(&self) -> usize {
        self.tree.states()
    }

    /// Roughly how much memory the learner holds.
    pub fn bytes(&self) -> usize {
        self.tree.prefixes().bytes() + self.suffixes.bytes() + size_of_val(&self.transitions[..])
    }

    /// The current guess, without its dead states.
    pub fn guess(&mut self, meter: &Meter) -> MeteredResult<Dfa> {
        self.complete(meter)?;
        let symbols = self.forward.symbols;
        let mut dfa = Dfa::under_construction(Alphabet::single(narrow::<u32>(symbols)));
        for state in StateId::first(self.tree.states()) {
            for symbol in Symbol::first(symbols) {
                dfa.push_edge(symbol, self.next(state, symbol));
            }
            dfa.end_state(Label::from(self.tree.is_accepting(state)))?;
        }
        meter.spend(dfa.transitions())?;
        dfa.trimmed(meter)
    }

    #[inline(always)]
    fn next(&self, state: StateId, symbol: Symbol) -> StateId {
        let prefix = self.transitions[state.index() * self.forward.symbols + symbol.index()];
        self.tree.state_of(prefix)
    }

    fn accepts(&self, string: &[Symbol]) -> bool {
        let mut state = StateId::START;
        for &symbol in string {
            state = self.next(state, symbol);
        }
        self.tree.is_accepting(state)
    }

    fn pay(&mut self, meter: &Meter) -> MeteredResult<()> {
        let steps = take(&mut self.unpaid_steps)
            + take(&mut self.tree.unpaid_steps)
            + take(&mut self.suffixes.unpaid_steps);
        meter.grow(steps, self.tree.states())
    }

    #[inline(always)]
    fn prepend(
        &mut self,
        symbol: Symbol,
        suffix: SuffixId,
        meter: &Meter,
    ) -> MeteredResult<SuffixId> {
        let longer = self.suffixes.prepend(symbol, suffix, meter)?;
        self.candidates.note_met(self.suffixes.len());
        Ok(longer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::by_subsets;
    use crate::automata::learn::Suspects;
    use crate::automata::samples::{accepts, nth_from_end, string};

    fn learner(nfa: &Nfa) -> Learner {
        Learner::new(
            &Arc::new(nfa.clone()),
            Arc::new(Stepper::new(nfa, &Meter::default()).unwrap()),
        )
    }

    #[test]
    fn probes_find_states_without_any_proof() -> MeteredResult<()> {
        let meter = Meter::default();
        let nfa = nth_from_end(2);
        let mut learner = learner(&nfa);
        learner.probe(1 << 30, &meter)?;
        let guess = learner.guess(&meter)?;
        assert_eq!(guess.states(), 4);
        assert_eq!(guess.canonical(&meter)?, by_subsets(nfa, &meter)?);
        Ok(())
    }

    #[test]
    fn only_a_real_mistake_teaches_anything() -> MeteredResult<()> {
        let meter = Meter::default();
        let mut learner = learner(&nth_from_end(3));
        assert!(learner.guess(&meter)?.is_empty());
        assert!(!learner.correct(&[Suspects::only(string([0, 1, 1]))], &meter)?);
        assert!(learner.correct(&[Suspects::only(string([1, 0, 0]))], &meter)?);
        assert!(accepts(&learner.guess(&meter)?, &string([1, 0, 0])));
        Ok(())
    }
}
