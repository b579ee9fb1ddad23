//! Turns a counterexample into new states of the guess.
//!
//! Run the guess on a string on which it is wrong. At each position, ask whether the representative
//! of the current state, followed by the rest of the string, is in the language. At the start this
//! is the true answer for the string. At the end it is the guess's answer, which is the opposite.
//! So the answer changes at some symbol:
//!
//! ```text
//! counterexample a b c        states of the guess: s0 -a-> s1 -b-> s2 -c-> s3
//!
//! rep(s0) a b c   accepted
//! rep(s1)   b c   accepted
//! rep(s2)     c   rejected    the answer changes at b
//! ```
//!
//! The guess puts `rep(s1) b` in the state `s2`, but the suffix `c` separates it from `rep(s2)`. So
//! `s2` is split by that suffix. This repeats until the guess is right on the string. The argument
//! is Rivest and Schapire's.

use super::Learner;
use crate::automata::bit_set::meet;
use crate::automata::learn::suffixes::{EMPTY_SUFFIX, SuffixId, Test};
use crate::automata::learn::tree::Tree;
use crate::automata::learn::verdict::Suspects;
use crate::automata::stepper::compact::meets;
use crate::automata::{StateId, Symbol, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::vectorized::vectorized;

impl Learner {
    /// Corrects the mistakes that a proof found in the last guess. Returns whether that added a
    /// state, as it always does if the guess was really wrong.
    pub fn correct(&mut self, mistakes: &[Suspects], meter: &Meter) -> MeteredResult<bool> {
        let states_before = self.tree.states();
        let verdicts_before: Vec<_> = mistakes.iter().map(|each| self.verdicts(each)).collect();
        for (suspects, before) in mistakes.iter().zip(verdicts_before) {
            // Many mistakes have a common cause, and disappear when the first of them is corrected.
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
        self.tree.prefixes().average_length() * tuning::TINY_PREFIX_RATIO < self.forward.words
    }

    /// Like [`Learner::correct_string`], but runs the automaton on the suffixes instead of
    /// computing their sets. Each run is costly, so the place where the answer changes is found by
    /// binary search.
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

    /// Chooses the form of a suffix that is to split `state`. As a string it has to be run once for
    /// each prefix of the state, so with very many prefixes its set is cheaper.
    fn cheapest_test(
        &mut self,
        state: StateId,
        suffix: &[Symbol],
        meter: &Meter,
    ) -> MeteredResult<Test> {
        let members = self.tree.prefixes_in(state) * self.tree.prefixes().average_length();
        if members < self.forward.words {
            return Ok(Test::String(self.suffixes.strings.add(suffix)));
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
            .strings
            .accepts(set, suffix, &mut self.unpaid_steps)
    }

    /// Splits the state at which the answer first changes, as the head of this module describes.
    /// The guess must be wrong on `string`, whose true answer is `truth`.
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
    use std::sync::Arc;

    use fastrand::Rng;

    use super::*;
    use crate::automata::by_subsets;
    use crate::automata::samples::{accepts, nfa_accepts, random_nfa, strings};
    use crate::automata::stepper::Stepper;
    use crate::testing::seeds;

    #[test]
    fn mistakes_are_corrected_by_running_a_huge_automaton() -> MeteredResult<()> {
        /// States that nothing reaches, which make a set of bits long.
        const IDLE_STATES: usize = 10_000;
        let meter = Meter::default();
        let strings = strings(2, 7);
        for seed in seeds(20) {
            let mut nfa = random_nfa(&mut Rng::with_seed(seed), 2, 5);
            nfa.labels.extend([0; IDLE_STATES]);
            nfa.offsets.extend([nfa.edges.len() as u32; IDLE_STATES]);
            let nfa = Arc::new(nfa);
            let mut learner = Learner::new(&nfa, Arc::new(Stepper::new(&nfa, &meter)?));
            loop {
                let guess = learner.guess(&meter)?;
                assert!(learner.has_tiny_prefixes());
                let is_mistake =
                    |string: &&Vec<Symbol>| accepts(&guess, string) != nfa_accepts(&nfa, string);
                let Some(mistake) = strings.iter().find(is_mistake) else {
                    break;
                };
                assert!(learner.correct(&[Suspects::only(mistake.clone())], &meter)?);
            }
            // One more, for the sink.
            let most = by_subsets((*nfa).clone(), &meter)?.states() + 1;
            assert!(learner.states() <= most);
        }
        Ok(())
    }
}
