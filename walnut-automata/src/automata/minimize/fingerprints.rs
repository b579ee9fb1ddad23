//! A fast start for minimizing a large automaton: rounds of refinement that only hash.
//!
//! An exact round must group equal signatures in a hash table, and on a large automaton nearly
//! every lookup misses the cache. But the next round does not need the groups. It can use the hash
//! of each state as the name of its class, so these rounds need no table.
//!
//! After `k` rounds, the *fingerprint* of a state is a hash of the labels that it gives to all
//! strings of up to `k` symbols. Equivalent states therefore have equal fingerprints. The hash is
//! built so that it is 0 if all those labels are 0, which makes a dead state look like a missing
//! transition. It also shows that a state with a non-zero fingerprint is live, which saves trimming
//! most of its work.

use super::sweep::sweep;
use crate::automata::hash::mix;
use crate::automata::{Dfa, StateId, bit_set, tuning};
use crate::meter::{Meter, MeteredResult};

/// An odd number with irregular bits.
const MULTIPLIER: u64 = 0xd6e8_feb8_6659_fd93;

pub(super) fn fingerprints(dfa: &Dfa, meter: &Meter) -> MeteredResult<Vec<u32>> {
    if dfa.states() < tuning::LEAST_FINGERPRINTED_STATES {
        return Ok(dfa.labels.clone());
    }
    hash_while_it_pays(dfa, meter)
}

fn hash_while_it_pays(dfa: &Dfa, meter: &Meter) -> MeteredResult<Vec<u32>> {
    let mut current = dfa.labels.clone();
    let mut next = vec![0; dfa.states()];
    let mut distinct = 0;
    loop {
        let deeper = |state| fingerprint(dfa, StateId::from_index(state), &current);
        sweep(dfa, &mut next, meter, deeper)?;
        std::mem::swap(&mut current, &mut next);
        let before = std::mem::replace(&mut distinct, about_distinct(&current));
        // Exact rounds skip a state that is alone in its class, so they are cheap once most states
        // are.
        let are_mostly_alone = 2 * distinct > dfa.states();
        if are_mostly_alone || distinct <= before + before / tuning::PASS_GAIN_DIVISOR {
            return Ok(current);
        }
    }
}

#[inline(always)]
fn fingerprint(dfa: &Dfa, state: StateId, shallower: &[u32]) -> u32 {
    let mut sum = u64::from(dfa.labels[state]).wrapping_mul(MULTIPLIER);
    for edge in dfa.row(state) {
        let weight = mix(edge.symbol.as_u32().into());
        sum = sum.wrapping_add(weight.wrapping_mul(shallower[edge.target].into()));
    }
    ((sum ^ sum >> u32::BITS).wrapping_mul(MULTIPLIER) >> u32::BITS) as u32
}

/// Estimates the number of distinct hashes. The estimate is a little low, since only their low bits
/// are compared.
fn about_distinct(hashes: &[u32]) -> usize {
    let bound = hashes.len().next_power_of_two();
    let mut seen = vec![0; bit_set::words_for(bound)];
    for &hash in hashes {
        bit_set::insert(&mut seen, hash as usize & (bound - 1));
    }
    bit_set::size(&seen)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::samples::random_dfa;
    use crate::testing::seeds;

    #[test]
    fn equivalent_states_have_equal_fingerprints_and_dead_ones_zero() -> MeteredResult<()> {
        let meter = Meter::default();
        for seed in seeds(100) {
            let dfa = random_dfa(&mut Rng::with_seed(seed), &[2], 1 + seed as u32 % 12);
            let fingerprints = hash_while_it_pays(&dfa, &meter)?;
            let mut languages = Vec::new();
            for state in dfa.state_ids() {
                let mut nfa = crate::automata::Nfa::from(dfa.clone());
                nfa.starts = vec![state];
                languages.push(crate::automata::by_subsets(nfa, &meter)?);
            }
            for (language, &hash) in languages.iter().zip(&fingerprints) {
                assert!(hash == 0 || !language.is_empty());
                let first_alike = languages.iter().position(|other| other == language);
                assert_eq!(hash, fingerprints[first_alike.unwrap()]);
            }
        }
        Ok(())
    }
}
