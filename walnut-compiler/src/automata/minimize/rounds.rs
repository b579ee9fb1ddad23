//! Moore's refinement: each round regroups the states by their signatures, until none moves.
//!
//! A round is one pass in order and needs no table of predecessors, but a deep automaton can take
//! as many rounds as it has states.

use std::hint::black_box;
use std::ops::{BitOr, Range};

use super::partition::Partition;
use crate::automata::{StateId, cost, halves};
use crate::base::meter::{Meter, MeteredResult};
use crate::base::parallel::map_chunks;

/// Hashing this many transitions outweighs starting a thread.
const PARALLEL_EDGES: usize = 1 << 18;
/// States hashed between two looks at the meter, so that a limit is noticed within a long round.
const STATES_BETWEEN_POLLS: usize = 1 << 18;
/// Rounds give way to the worklist once they have revisited each state this often on average,
/// which keeps the time lost on a deep automaton linear.
const MOST_VISITS_PER_STATE: usize = 14;
/// Further visits, so that a tiny automaton is spared setting up the worklist.
const FREE_VISITS: usize = 256;
/// Linear probing stays short in a table that is at most half full.
const SLOTS_PER_STATE: usize = 2;
/// A slot that holds no signature.
const FREE: u64 = 0;
/// The slots of this many signatures are read together, so that their cache misses overlap.
const OVERLAPPED_STATES: usize = 256;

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
        slots: Vec::new(),
        has_classmate: vec![false; states],
    };
    let mut visits = 0;
    // The first round renames classes from labels to states, so an unchanged name means nothing.
    let mut is_first = true;
    loop {
        rounds.compute_signatures(partition, meter)?;
        let moved = rounds.regroup(&mut partition.class);
        rounds.drop_lone_states();
        if rounds.active.is_empty() || (moved == 0 && !is_first) {
            return Ok(Progress::Settled);
        }
        visits += rounds.active.len();
        if visits > MOST_VISITS_PER_STATE * states + FREE_VISITS {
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
    /// A hash table from a signature to the first state that has it. A slot has the high half of the
    /// signature, and that state plus one; the low half chose the slot.
    slots: Vec<u64>,
    /// For each state, whether its class has another member.
    has_classmate: Vec<bool>,
}

impl Rounds {
    fn compute_signatures(&mut self, partition: &Partition, meter: &Meter) -> MeteredResult<()> {
        let degree = partition.dfa.transitions() / partition.dfa.states() + 1;
        let signature = |&state: &StateId| partition.signature(state);
        self.signatures.clear();
        for states in self.active.chunks(STATES_BETWEEN_POLLS) {
            meter.spend(cost::group_by_signature(states.len(), degree))?;
            if meter.threads() > 1 && states.len() * degree >= PARALLEL_EDGES {
                let of_part = |part: Range<usize>| -> Vec<u64> {
                    states[part].iter().map(signature).collect()
                };
                let parts = map_chunks(0..states.len(), meter.threads(), of_part);
                self.signatures.extend(parts.concat());
            } else {
                self.signatures.extend(states.iter().map(signature));
            }
        }
        Ok(())
    }

    /// Puts each active state in the class of the first state with its signature. Returns how many
    /// changed class.
    fn regroup(&mut self, class: &mut [u32]) -> usize {
        let size = (self.active.len() * SLOTS_PER_STATE).next_power_of_two();
        self.slots.clear();
        self.slots.resize(size, FREE);
        let mut moved = 0;
        let chunks = self.active.chunks(OVERLAPPED_STATES);
        for (states, signatures) in chunks.zip(self.signatures.chunks(OVERLAPPED_STATES)) {
            let first_slot = |&signature: &u64| self.slots[signature as usize & (size - 1)];
            black_box(signatures.iter().map(first_slot).fold(0, BitOr::bitor));
            for (&state, &signature) in states.iter().zip(signatures) {
                let representative = first_with_signature(&mut self.slots, signature, state);
                // A representative comes first and clears its own flag; any later member sets both.
                let is_later_member = representative != state;
                self.has_classmate[state] = is_later_member;
                self.has_classmate[representative] = is_later_member;
                moved += usize::from(class[state] != representative.as_u32());
                class[state] = representative.as_u32();
            }
        }
        moved
    }

    /// A class of one state cannot split.
    fn drop_lone_states(&mut self) {
        self.active.retain(|&state| self.has_classmate[state]);
    }
}

/// The first state with this signature. `state` enters the table if it is the first.
#[inline(always)]
fn first_with_signature(slots: &mut [u64], signature: u64, state: StateId) -> StateId {
    let mask = slots.len() - 1;
    let mut slot = signature as usize & mask;
    while slots[slot] != FREE && halves::high(slots[slot]) != halves::high(signature) {
        slot = (slot + 1) & mask;
    }
    if slots[slot] == FREE {
        slots[slot] = halves::join(halves::high(signature), state.as_u32() + 1);
    }
    StateId::new(halves::low(slots[slot]) - 1)
}
