//! A partition of the states into classes, as both refinement algorithms use it.
//!
//! [`Partition::signature`] is the hash by which classes are split. [`Partition::is_stable`] is the
//! exact check at the end, which guarantees that only equivalent states are merged whatever the
//! hashes did.

use super::sweep::sweep;
use crate::automata::hash::mix;
use crate::automata::{Dfa, Edge, StateId, halves};
use crate::meter::{Meter, MeteredResult};

pub(super) struct Partition<'a> {
    pub dfa: &'a Dfa,
    /// A name for the class of each state. A finished refinement names each class by one of its
    /// members, its *representative*.
    pub class: Vec<u32>,
    seed: u64,
}

impl<'a> Partition<'a> {
    /// `class` must be the same for equivalent states. Each `attempt` hashes differently.
    pub fn new(dfa: &'a Dfa, class: Vec<u32>, attempt: u64) -> Self {
        Partition {
            dfa,
            class,
            seed: mix(attempt),
        }
    }

    #[inline(always)]
    pub fn class_of(&self, state: StateId) -> u32 {
        self.class[state]
    }

    /// The state that names the class of `state`, once the refinement is finished.
    #[inline(always)]
    pub fn representative(&self, state: StateId) -> StateId {
        StateId::new(self.class_of(state))
    }

    /// A hash of the state's label, its class, and the class that each symbol leads to. States with
    /// different signatures cannot be equivalent.
    #[inline(always)]
    pub fn signature(&self, state: StateId) -> u64 {
        let label_and_class = halves::join(self.dfa.labels[state], self.class_of(state));
        // Mixed twice, so that it cannot pass for the term of a transition.
        let mut sum = mix(mix(label_and_class ^ self.seed));
        for edge in self.dfa.row(state) {
            let transition = halves::join(edge.symbol.as_u32(), self.class_of(edge.target));
            sum = sum.wrapping_add(mix(transition ^ self.seed));
        }
        sum
    }

    /// Whether every state acts as its representative does, checked without hashing. If so, by
    /// induction on the length of a string, the members of a class give every string one label.
    pub fn is_stable(&self, meter: &Meter) -> MeteredResult<bool> {
        let agrees = |index: usize| {
            let state = StateId::from_index(index);
            let representative = self.representative(state);
            let represents_itself = || self.representative(representative) == representative;
            state == representative
                || (represents_itself() && self.act_alike(state, representative))
        };
        let mut verdicts = vec![false; self.dfa.states()];
        sweep(self.dfa, &mut verdicts, meter, agrees)?;
        Ok(!verdicts.contains(&false))
    }

    #[inline(always)]
    fn act_alike(&self, state: StateId, other: StateId) -> bool {
        let edges_agree = |(edge, other): (&Edge, &Edge)| {
            edge.symbol == other.symbol && self.class_of(edge.target) == self.class_of(other.target)
        };
        let row = self.dfa.row(state);
        let other_row = self.dfa.row(other);
        row.len() == other_row.len()
            && self.dfa.label(state) == self.dfa.label(other)
            && row.iter().zip(other_row).all(edges_agree)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::dfa;

    #[test]
    fn the_check_refuses_what_a_collision_would_merge() {
        let automaton = dfa(
            &[1],
            &[
                (0, &[(0, 1)]),
                (0, &[(0, 2)]),
                (1, &[(0, 3)]),
                (1, &[(0, 2)]),
            ],
        );
        let is_stable = |class: [u32; 4]| {
            let mut partition = Partition::new(&automaton, automaton.labels.clone(), 0);
            partition.class = class.to_vec();
            partition.is_stable(&Meter::default()).unwrap()
        };
        assert!(is_stable([0, 1, 2, 2]));
        assert!(!is_stable([0, 0, 2, 2]), "the successors differ");
        assert!(!is_stable([0, 1, 1, 1]), "the labels differ");
        assert!(
            !is_stable([0, 1, 3, 2]),
            "a representative is in another class"
        );
    }
}
