//! Moore's algorithm: each round regroups all the states by signature, until no state changes
//! class.
//!
//! After `k` rounds, two states share a class only if no string of up to `k` symbols tells them
//! apart. A round reads the rows in order and needs no table of predecessors, so it is very fast. A
//! state that is alone in its class can never be split off again, and is skipped from then on.
//!
//! Most automata settle in a few rounds. A chain of `n` states needs `n` of them, so the rounds
//! stop after a fixed number of visits for each state and report [`Progress::TooSlow`].

use super::partition::Partition;
use super::sweep::sweep;
use crate::automata::intern::Slots;
use crate::automata::{StateId, cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::{low_half, narrow};
use crate::vectorized::prefetch;

#[derive(PartialEq, Eq)]
pub(super) enum Progress {
    Settled,
    TooSlow,
}

pub(super) fn refine(partition: &mut Partition, meter: &Meter) -> MeteredResult<Progress> {
    let states = partition.dfa.states();
    let mut rounds = Rounds {
        active: partition.dfa.state_ids().collect(),
        signatures: Vec::new(),
        has_classmate: vec![false; states],
    };
    let mut visits = 0;
    // The first round renames classes from fingerprints to states, so an unchanged name means
    // nothing.
    let mut is_first = true;
    loop {
        rounds.compute_signatures(partition, meter)?;
        let moved = rounds.regroup(&mut partition.class, meter)?;
        rounds.drop_lone_states();
        if rounds.active.is_empty() || (moved == 0 && !is_first) {
            return Ok(Progress::Settled);
        }
        visits += rounds.active.len();
        if visits > tuning::MOST_VISITS_PER_STATE * states {
            return Ok(Progress::TooSlow);
        }
        is_first = false;
    }
}

struct Rounds {
    /// The states whose classes may still split, in order.
    active: Vec<StateId>,
    /// The signature of each active state.
    signatures: Vec<u64>,
    /// For each state, whether its class has another member.
    has_classmate: Vec<bool>,
}

impl Rounds {
    fn compute_signatures(&mut self, partition: &Partition, meter: &Meter) -> MeteredResult<()> {
        self.signatures.resize(self.active.len(), 0);
        let signature = |place: usize| partition.signature(self.active[place]);
        sweep(partition.dfa, &mut self.signatures, meter, signature)
    }

    /// Puts each active state in the class of the first state with its signature. Returns how many
    /// changed class.
    fn regroup(&mut self, class: &mut [u32], meter: &Meter) -> MeteredResult<usize> {
        meter.spend(cost::lookups(self.active.len()))?;
        let mut firsts = Slots::for_entries(self.active.len(), meter)?;
        let mut moved = 0;
        for (place, (&state, &signature)) in self.active.iter().zip(&self.signatures).enumerate() {
            self.prefetch_after(place, &firsts);
            let has_signature = |other: u32| self.signatures[other as usize] == signature;
            let representative = match firsts.find(low_half(signature), has_signature) {
                Ok(first) => self.active[first as usize],
                Err(vacancy) => {
                    firsts.fill(vacancy, narrow::<u32>(place));
                    state
                }
            };
            // A representative is visited first and clears its flag. Any later member of the class
            // sets both flags.
            let is_later_member = representative != state;
            self.has_classmate[state] = is_later_member;
            self.has_classmate[representative] = is_later_member;
            moved += usize::from(class[state] != representative.as_u32());
            class[state] = representative.as_u32();
        }
        Ok(moved)
    }

    #[inline(always)]
    fn prefetch_after(&self, place: usize, firsts: &Slots) {
        if firsts.is_large()
            && let Some(&far) = self.signatures.get(place + 2 * tuning::PREFETCH_DISTANCE)
        {
            firsts.prefetch(low_half(far));
            let near = self.signatures[place + tuning::PREFETCH_DISTANCE];
            let first = firsts.likely_number(low_half(near));
            prefetch(&self.signatures, first);
            prefetch(&self.active, first);
        }
    }

    /// A class of one state cannot split.
    fn drop_lone_states(&mut self) {
        self.active.retain(|&state| self.has_classmate[state]);
    }
}
