//! Guesses the minimal automaton of a nondeterministic one, by Angluin's method.
//!
//! A prefix is the set of states that it reaches, and a suffix the set from which it is accepted,
//! so a string is accepted exactly if the two meet. A [`Tree`] of suffixes sorts prefixes into the
//! states of the guess, and a state moves as its representative prefix does. Any two states are
//! told apart by a real suffix, so there are never more than in the minimal automaton.
//!
//! States are split in two ways: by [`probing`] with many likely suffixes at once, and by the
//! [`correction`] of the mistakes that a failed proof finds.

mod completion;
mod correction;
mod probing;

use std::mem::take;
use std::sync::Arc;

use probing::{Probing, Yield};

use super::candidates::Candidates;
use super::suffixes::{SuffixId, Suffixes};
use super::tree::{PrefixId, Tree};
use crate::automata::stepper::Stepper;
use crate::automata::stepper::compact::Scratch;
use crate::automata::{Alphabet, Dfa, Label, Nfa, StateId, Symbol};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

pub struct Learner {
    forward: Arc<Stepper>,
    tree: Tree,
    suffixes: Suffixes,
    candidates: Candidates,
    /// For each state whose successors are known, the prefix that each symbol leads to. Holding the
    /// prefix and not its state keeps this right when states split.
    transitions: Vec<PrefixId>,
    probing: Option<Probing>,
    last_probe: Yield,
    /// The states that the last failed proof led to.
    last_correction: u64,
    scratch: Scratch,
    /// A copy of the set being stepped, since adding its successors may move the original.
    current: Vec<u64>,
    /// The prefix that reaches no state, once some prefix is seen to.
    dead_prefix: Option<PrefixId>,
    /// What the last row of transitions cost, or the last batch on average.
    steps_per_row: usize,
    /// Steps are counted as they are taken, and paid only where the work could be resumed.
    unpaid_steps: usize,
}

impl Learner {
    /// `forward` steps `nfa`.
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

    /// About the memory that it holds.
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
