//! Finds new states without waiting for a proof to fail, by trying many likely suffixes.
//!
//! A *probe* takes up to 256 [candidate suffixes](crate::automata::learn::candidates), and tests
//! every known prefix against all of them. Wherever a prefix answers differently from the
//! representative of its state, the state is split. The new states bring new prefixes, which are
//! tested in their turn.
//!
//! Probes and failed proofs are two sources of states, and either can be the cheaper. The learner
//! compares their [`Yield`], in states found for each step spent, and keeps probing while the last
//! probe did better than a proof is expected to.

use super::Learner;
use crate::automata::learn::probe::{Answers, PROBE_WIDTH, Probe};
use crate::automata::learn::suffixes::{SuffixId, Test};
use crate::automata::learn::tree::{PrefixId, Tree};
use crate::automata::{cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::parallel::map_chunks;
use crate::vectorized::vectorized;

/// The new states that some work found, and what it cost.
#[derive(Clone, Copy)]
pub(super) struct Yield {
    states: u64,
    steps: u64,
}

impl Yield {
    /// Better than any other, so that the first probe is tried.
    pub const FREE: Yield = Yield {
        states: 1,
        steps: 0,
    };

    /// Compares the states found for each step, without dividing.
    fn is_better_than(self, other: Yield) -> bool {
        u128::from(self.states).strict_mul(other.steps.into())
            > u128::from(other.states).strict_mul(self.steps.into())
    }
}

/// A probe that is under way. It can find states for a long time, so it can be suspended.
pub(super) struct Probing {
    suffixes: Vec<SuffixId>,
    probe: Probe,
    /// The answers of the prefixes tested so far. Each of these agrees with its representative.
    answers: Vec<Answers>,
    states_before: u64,
    steps: u64,
}

impl Learner {
    /// Probes for as long as that finds states more cheaply than a failed proof would. `proof_cost`
    /// is what the last one took.
    pub fn probe(&mut self, proof_cost: u64, meter: &Meter) -> MeteredResult<()> {
        loop {
            let spent_before = meter.spent();
            let mut probing = match self.probing.take() {
                Some(suspended) => suspended,
                None => {
                    self.complete(meter)?;
                    if !self.is_probe_due(proof_cost) {
                        return Ok(());
                    }
                    vectorized(
                        #[inline(always)]
                        || self.begin_probe(meter),
                    )?
                }
            };
            let outcome = vectorized(
                #[inline(always)]
                || self.continue_probe(&mut probing, meter),
            );
            probing.steps += meter.spent() - spent_before;
            if outcome.is_err() {
                self.probing = Some(probing);
                return outcome;
            }
            self.spare_answers = probing.answers;
            self.last_probe = Yield {
                states: self.tree.states() as u64 - probing.states_before,
                steps: probing.steps,
            };
        }
    }

    fn is_probe_due(&mut self, proof_cost: u64) -> bool {
        let states = self.tree.states() as u64;
        let usual =
            tuning::MOST_STATES_PER_PROOF.min(1 + states / tuning::STATES_PER_YIELDED_STATE);
        let proof = Yield {
            states: usual.max(self.last_correction),
            steps: proof_cost
                .max(tuning::LEAST_PROOF_STEPS_PER_EDGE * self.transitions.len() as u64),
        };
        if self.last_probe.is_better_than(proof) {
            return true;
        }
        // Each failed proof brings new suffixes, so the estimate for a probe is raised until one is
        // tried again.
        self.last_probe.states = self.last_probe.states.saturating_mul(2) | 1;
        false
    }

    #[inline(always)]
    fn begin_probe(&mut self, meter: &Meter) -> MeteredResult<Probing> {
        let suffixes = self.next_suffixes(meter)?;
        let prefixes = self.tree.prefixes().len();
        let sets = suffixes.iter().map(|&suffix| self.suffixes.set(suffix));
        let probe = Probe::new(sets, self.forward.words, prefixes);
        self.unpaid_steps += probe.setup_steps;
        let mut answers = std::mem::take(&mut self.spare_answers);
        answers.clear();
        if answers.capacity() < prefixes {
            meter.reserve_each(prefixes, size_of::<Answers>())?;
            // The probe finds more prefixes, and to grow an aligned vector is to copy it.
            answers = Vec::with_capacity(2 * prefixes);
        }
        Ok(Probing {
            suffixes,
            probe,
            answers,
            states_before: self.tree.states() as u64,
            steps: 0,
        })
    }

    #[inline(always)]
    fn next_suffixes(&mut self, meter: &Meter) -> MeteredResult<Vec<SuffixId>> {
        let symbols = self.forward.symbols;
        loop {
            let shorter = self.candidates.next_to_lengthen(PROBE_WIDTH, symbols);
            if shorter.is_empty() {
                return Ok(self.candidates.take(PROBE_WIDTH));
            }
            self.suffixes.prepend_every_symbol(&shorter, meter)?;
            self.candidates.note_met(self.suffixes.len());
        }
    }

    /// Tests every prefix against all the suffixes, and splits states until their prefixes agree.
    #[inline(always)]
    fn continue_probe(&mut self, probing: &mut Probing, meter: &Meter) -> MeteredResult<()> {
        let Probing {
            suffixes,
            probe,
            answers,
            ..
        } = probing;
        // New states bring new prefixes, which are tested in their turn.
        loop {
            self.complete(meter)?;
            let first_new = answers.len();
            if suffixes.is_empty() || first_new == self.tree.prefixes().len() {
                return self.pay(meter);
            }
            self.ask_new_prefixes(probe, answers, meter)?;
            for prefix in self.disagreeing(first_new, answers, meter.threads()) {
                self.split_until_agreed(prefix, suffixes, answers);
            }
        }
    }

    /// The prefixes from `first` on that answer differently from their representatives. The others
    /// will agree after the splits too, since a split keeps equal answers together.
    fn disagreeing(&self, first: usize, answers: &[Answers], threads: usize) -> Vec<PrefixId> {
        let tree = &self.tree;
        let range = first..answers.len();
        let is_long = cost::lookups(range.len()) >= tuning::PARALLEL_STEPS;
        let disagrees = |&prefix: &PrefixId| {
            let expected = &answers[tree.representative(tree.state_of(prefix)) as usize];
            expected
                .first_difference(&answers[prefix as usize])
                .is_some()
        };
        let parts = map_chunks(range, if is_long { threads } else { 1 }, |part| {
            Vec::from_iter(part.map(narrow::<PrefixId>).filter(disagrees))
        });
        parts.concat()
    }

    /// Extends `answers` to every prefix. This cannot be resumed, so it ignores the fuel.
    #[inline(always)]
    fn ask_new_prefixes(
        &mut self,
        probe: &Probe,
        answers: &mut Vec<Answers>,
        meter: &Meter,
    ) -> MeteredResult<()> {
        let count = self.tree.prefixes().len();
        let most_at_once = tuning::ITEMS_BETWEEN_POLLS / self.tree.prefixes().average_length() + 1;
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
