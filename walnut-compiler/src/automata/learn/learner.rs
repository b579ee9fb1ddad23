//! Guesses the minimal automaton of a nondeterministic one, by Angluin's method.
//!
//! A prefix is the set of states that it reaches, and a suffix the set from which it is accepted,
//! so a string is accepted exactly if the two meet. A [`Tree`] of suffixes sorts prefixes into the
//! states of the guess, and a state moves as its representative prefix does. Any two states are
//! told apart by a real suffix, so there are never more than in the minimal automaton.
//!
//! States are split in two ways: by probes, which try many likely suffixes at once, and by the
//! mistakes that a failed proof finds.

use std::mem::take;
use std::sync::Arc;

use super::candidates::Candidates;
use super::probe::{Answers, PROBE_WIDTH, Probe};
use super::suffixes::{EMPTY_SUFFIX, SuffixId, Suffixes, Test};
use super::tree::{PrefixId, Tree};
use super::verdict::Suspects;
use crate::automata::bit_set::meet;
use crate::automata::stepper::Stepper;
use crate::automata::stepper::compact::{Scratch, meets};
use crate::automata::vectorized::vectorized;
use crate::automata::{Alphabet, Dfa, Label, Nfa, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};

/// A failed proof is expected to yield one new state, and one more for this many that the guess
/// has, since a small guess has few places to be wrong in.
const STATES_PER_YIELDED_STATE: u64 = 32;
/// The most states that a failed proof is expected to yield, as it collects only so many mistakes.
const MOST_STATES_PER_PROOF: u64 = 48;
/// What a proof is taken to cost at least, for each transition of the guess. The last one was of a
/// smaller guess, if there has been one at all.
const LEAST_PROOF_STEPS_PER_EDGE: u64 = 24;
/// A probe of a small guess is narrow, since working out its suffixes is then most of its cost. It
/// has this many, and more for each state, up to [`PROBE_WIDTH`].
const LEAST_PROBE_WIDTH: usize = 64;
const PROBE_WIDTH_PER_STATE: usize = 4;
/// Suffixes stay strings where a set of bits is this many times as long as a prefix.
const LEAST_SPELLING_ADVANTAGE: usize = 16;
/// Blocks of prefixes probed between two looks at the meter, so that a limit is noticed in time.
const BLOCKS_BETWEEN_POLLS: usize = 1 << 22;

/// The new states that some work found, and what it cost.
#[derive(Clone, Copy)]
struct Yield {
    states: u64,
    steps: u64,
}

impl Yield {
    /// The states for each step, compared without dividing.
    fn is_better_than(self, other: Yield) -> bool {
        u128::from(self.states) * u128::from(other.steps)
            > u128::from(other.states) * u128::from(self.steps)
    }
}

pub(crate) struct Learner {
    forward: Arc<Stepper>,
    tree: Tree,
    suffixes: Suffixes,
    candidates: Candidates,
    /// For each state whose successors are known, the prefix that each symbol leads to. Holding the
    /// prefix and not its state keeps this right when states split.
    transitions: Vec<PrefixId>,
    last_probe: Yield,
    /// The states that the last failed proof led to.
    last_correction: u64,
    scratch: Scratch,
    /// A copy of the set being stepped, since adding its successors may move the original.
    current: Vec<u64>,
    /// The prefix that reaches no state, once some prefix is seen to.
    dead_prefix: Option<PrefixId>,
    /// Steps are counted as they are taken, and paid only where the work could be resumed.
    unpaid_steps: usize,
}

impl Learner {
    /// `forward` steps `nfa`.
    pub(in crate::automata) fn new(nfa: &Arc<Nfa>, forward: Arc<Stepper>) -> Self {
        let suffixes = Suffixes::new(nfa, &forward.accepting);
        let mut tree = Tree::new();
        // The empty prefix comes first, so it represents the start state for good.
        tree.sort_in(&forward.compact(&forward.start), &suffixes);
        Learner {
            scratch: forward.scratch(),
            forward,
            tree,
            suffixes,
            candidates: Candidates::new(),
            transitions: Vec::new(),
            last_probe: Yield {
                states: 1,
                steps: 0,
            },
            last_correction: 0,
            current: Vec::new(),
            dead_prefix: None,
            unpaid_steps: 0,
        }
    }

    /// A lower bound on the states of the answer, with its sink.
    pub fn states(&self) -> usize {
        self.tree.states()
    }

    /// The current guess, without its dead states.
    pub fn guess(&mut self, meter: &Meter) -> MeteredResult<Dfa> {
        self.complete(meter)?;
        let symbols = self.forward.symbols;
        let mut dfa = Dfa::under_construction(Alphabet::single(symbols as u32));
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

    /// Finds the successors of every state that lacks them.
    fn complete(&mut self, meter: &Meter) -> MeteredResult<()> {
        vectorized(
            #[inline(always)]
            || {
                while self.transitions.len() < self.tree.states() * self.forward.symbols {
                    self.complete_next_state(meter)?;
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn complete_next_state(&mut self, meter: &Meter) -> MeteredResult<()> {
        let state = StateId::from_index(self.transitions.len() / self.forward.symbols);
        let symbols = self.forward.symbols;
        self.tree.make_room(symbols, meter)?;
        self.current.clear();
        self.current
            .extend_from_slice(self.tree.representative_set(state));
        let mut row = vec![None; symbols];
        let stepped = self.forward.successors(
            &self.current,
            &mut self.scratch,
            #[inline(always)]
            |symbol, successor| row[symbol] = Some(self.tree.sort_in(successor, &self.suffixes)),
        );
        self.unpaid_steps += stepped.steps;
        for prefix in row {
            let prefix = prefix.unwrap_or_else(|| self.dead_prefix());
            self.transitions.push(prefix);
        }
        self.pay(meter)
    }

    fn dead_prefix(&mut self) -> PrefixId {
        *self.dead_prefix.get_or_insert_with(|| {
            let nothing = self.forward.compact(&vec![0; self.forward.blocks]);
            self.tree.sort_in(&nothing, &self.suffixes)
        })
    }

    #[inline(always)]
    fn prepend(
        &mut self,
        symbol: Symbol,
        suffix: SuffixId,
        meter: &Meter,
    ) -> MeteredResult<SuffixId> {
        let longer = self.suffixes.prepend(symbol, suffix, meter)?;
        self.candidates.note_met(longer);
        Ok(longer)
    }
}

/// Learning from probes.
impl Learner {
    /// Probes for as long as that finds states more cheaply than a failed proof would. `proof_cost`
    /// is what the last one took.
    pub fn probe(&mut self, proof_cost: u64, meter: &Meter) -> MeteredResult<()> {
        loop {
            self.complete(meter)?;
            let states_before = self.tree.states() as u64;
            let usual = MOST_STATES_PER_PROOF.min(1 + states_before / STATES_PER_YIELDED_STATE);
            let proof = Yield {
                states: usual.max(self.last_correction),
                steps: proof_cost.max(LEAST_PROOF_STEPS_PER_EDGE * self.transitions.len() as u64),
            };
            if !self.last_probe.is_better_than(proof) {
                // Each proof brings new suffixes, so a probe is tried again before long.
                self.last_probe.states = 2 * self.last_probe.states + 1;
                return Ok(());
            }
            let spent_before = meter.spent();
            let suffixes = self.next_suffixes(meter)?;
            vectorized(
                #[inline(always)]
                || self.probe_with(&suffixes, meter),
            )?;
            self.last_probe = Yield {
                states: self.tree.states() as u64 - states_before,
                steps: meter.spent() - spent_before,
            };
        }
    }

    #[inline(always)]
    fn next_suffixes(&mut self, meter: &Meter) -> MeteredResult<Vec<SuffixId>> {
        let width = PROBE_WIDTH.min(LEAST_PROBE_WIDTH + PROBE_WIDTH_PER_STATE * self.tree.states());
        while let Some(suffix) = self.candidates.next_to_lengthen(width) {
            for symbol in Symbol::first(self.forward.symbols) {
                self.prepend(symbol, suffix, meter)?;
            }
        }
        Ok(self.candidates.take(width))
    }

    /// Tests every prefix against all of `suffixes`, and splits states until their prefixes agree.
    /// It takes no heed of fuel until the end, since the answers would be lost.
    #[inline(always)]
    fn probe_with(&mut self, suffixes: &[SuffixId], meter: &Meter) -> MeteredResult<()> {
        let prefixes = self.tree.prefixes().len();
        let sets = suffixes.iter().map(|&suffix| self.suffixes.set(suffix));
        let probe = Probe::new(sets, self.forward.blocks, prefixes);
        self.unpaid_steps += probe.setup_steps;
        meter.reserve(prefixes * size_of::<Answers>())?;
        let mut answers = Vec::with_capacity(prefixes);
        // New states bring new prefixes, which are tested in their turn.
        while !suffixes.is_empty() && answers.len() < self.tree.prefixes().len() {
            let first_new = answers.len();
            self.ask_new_prefixes(&probe, &mut answers, meter)?;
            for prefix in first_new..answers.len() {
                self.split_until_agreed(prefix as PrefixId, suffixes, &answers);
            }
            meter.finish(|| self.complete(meter))?;
        }
        self.pay(meter)
    }

    /// Extends `answers` to every prefix.
    #[inline(always)]
    fn ask_new_prefixes(
        &mut self,
        probe: &Probe,
        answers: &mut Vec<Answers>,
        meter: &Meter,
    ) -> MeteredResult<()> {
        let count = self.tree.prefixes().len();
        let most_at_once = BLOCKS_BETWEEN_POLLS / self.tree.prefixes().average_length() + 1;
        while answers.len() < count {
            let range = answers.len()..count.min(answers.len() + most_at_once);
            self.unpaid_steps += probe.ask(self.tree.prefixes(), range, meter.threads(), answers);
            meter.finish(|| self.pay(meter))?;
        }
        Ok(())
    }

    /// Splits the state of `prefix` until the prefix answers as its representative does.
    #[inline(always)]
    fn split_until_agreed(&mut self, prefix: PrefixId, suffixes: &[SuffixId], answers: &[Answers]) {
        loop {
            let state = self.tree.state_of(prefix);
            let expected = answers[self.tree.representative(state) as usize];
            let Some(index) = expected.first_difference(&answers[prefix as usize]) else {
                return;
            };
            let differs = |_: &Tree, other: PrefixId| {
                answers[other as usize].meets(index) != expected.meets(index)
            };
            self.tree
                .split(state, Test::Set(suffixes[index]), &self.suffixes, differs);
            self.candidates.note_split_by(suffixes[index]);
        }
    }
}

/// Learning from mistakes.
impl Learner {
    /// Mends the mistakes that a proof found in the last guess. Returns whether that added a state,
    /// as it does if the guess was indeed wrong.
    pub fn correct(&mut self, mistakes: &[Suspects], meter: &Meter) -> MeteredResult<bool> {
        let states_before = self.tree.states();
        let verdicts_before: Vec<_> = mistakes.iter().map(|each| self.verdicts(each)).collect();
        for (suspects, before) in mistakes.iter().zip(verdicts_before) {
            // Most mistakes have one cause, and are gone once the first of their kind is mended.
            if self.verdicts(suspects) != before {
                continue;
            }
            for string in &suspects.strings {
                vectorized(
                    #[inline(always)]
                    || self.correct_string(string, meter),
                )?;
            }
        }
        self.last_correction = (self.tree.states() - states_before) as u64;
        Ok(self.last_correction > 0)
    }

    fn verdicts(&self, suspects: &Suspects) -> Vec<bool> {
        let strings = suspects.strings.iter();
        strings.map(|string| self.accepts(string)).collect()
    }

    /// Splits states until the guess is right on `string`.
    #[inline(always)]
    fn correct_string(&mut self, string: &[Symbol], meter: &Meter) -> MeteredResult<()> {
        if self.has_tiny_prefixes() {
            return self.correct_by_running(string, meter);
        }
        // `tails[i]` is the string without its first `i` symbols.
        let mut tails = vec![EMPTY_SUFFIX; string.len() + 1];
        for (position, &symbol) in string.iter().enumerate().rev() {
            tails[position] = self.prepend(symbol, tails[position + 1], meter)?;
        }
        let truth = meet(&self.forward.start, self.suffixes.set(tails[0]));
        while self.accepts(string) != truth {
            self.split_at_first_error(string, &tails, truth);
            self.complete(meter)?;
        }
        self.pay(meter)
    }

    fn has_tiny_prefixes(&self) -> bool {
        self.tree.prefixes().average_length() * LEAST_SPELLING_ADVANTAGE < self.forward.blocks
    }

    /// As [`Learner::correct_string`], with no set for any suffix. The place where the answer
    /// changes is found by bisection (Rivest and Schapire).
    fn correct_by_running(&mut self, string: &[Symbol], meter: &Meter) -> MeteredResult<()> {
        let truth = self.accepts_from(StateId::START, string);
        while self.accepts(string) != truth {
            let mut states = vec![StateId::START];
            for &symbol in string {
                states.push(self.next(states[states.len() - 1], symbol));
            }
            let mut right = 0;
            let mut wrong = string.len();
            while right + 1 < wrong {
                let middle = right.midpoint(wrong);
                if self.accepts_from(states[middle], &string[middle..]) == truth {
                    right = middle;
                } else {
                    wrong = middle;
                }
            }
            let test = self.cheapest_test(states[wrong], &string[wrong..], meter)?;
            let differs = |tree: &Tree, prefix| {
                let set = tree.prefixes().get(prefix);
                self.suffixes.passes(set, test, &mut self.unpaid_steps) == truth
            };
            self.tree
                .split(states[wrong], test, &self.suffixes, differs);
            self.complete(meter)?;
        }
        self.pay(meter)
    }

    /// A string is run once for each prefix of the state that it splits. For a state of very many,
    /// its set costs less.
    fn cheapest_test(
        &mut self,
        state: StateId,
        suffix: &[Symbol],
        meter: &Meter,
    ) -> MeteredResult<Test> {
        let members = self.tree.prefixes_in(state) * self.tree.prefixes().average_length();
        if members < self.forward.blocks {
            return Ok(Test::Spelt(self.suffixes.spelt.add(suffix)));
        }
        let mut set = EMPTY_SUFFIX;
        for &symbol in suffix.iter().rev() {
            set = self.prepend(symbol, set, meter)?;
        }
        self.candidates.note_split_by(set);
        Ok(Test::Set(set))
    }

    /// Whether the automaton accepts the representative of `state` with `suffix` after it.
    fn accepts_from(&mut self, state: StateId, suffix: &[Symbol]) -> bool {
        let set = self.tree.representative_set(state);
        self.suffixes
            .spelt
            .accepts(set, suffix, &mut self.unpaid_steps)
    }

    /// Runs the guess on a string on which it is wrong, and splits the state where it goes astray.
    ///
    /// At each state, ask whether its representative is accepted with the rest of the string. The
    /// answer is `truth` at the start, and the guess's wrong verdict at the end, so some symbol
    /// changes it. The prefix that this symbol leads to still answers `truth`, but the
    /// representative of its state does not. So the rest of the string tells those two apart.
    #[inline(always)]
    fn split_at_first_error(&mut self, string: &[Symbol], tails: &[SuffixId], truth: bool) {
        let mut state = StateId::START;
        for (&symbol, &rest) in string.iter().zip(&tails[1..]) {
            state = self.next(state, symbol);
            let rest_set = self.suffixes.set(rest);
            if meets(self.tree.representative_set(state), rest_set) != truth {
                let differs =
                    |tree: &Tree, prefix| meets(tree.prefixes().get(prefix), rest_set) == truth;
                self.tree
                    .split(state, Test::Set(rest), &self.suffixes, differs);
                self.candidates.note_split_by(rest);
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::by_subsets;
    use crate::automata::testing::{accepts, nth_from_end, string};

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
