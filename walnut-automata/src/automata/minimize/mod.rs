//! Minimization by partition refinement.
//!
//! Two states are *equivalent* if they give every string the same label. To find the equivalence
//! classes, start by grouping the states by label. Then split any class whose members go to
//! different classes on some symbol, until no class splits. For example:
//!
//! ```text
//! 0 -a-> 1 -a-> 2 -a-> 3 -a-> 2      2 and 3 accept
//!
//! by label        {0, 1} {2, 3}
//! first round     {0} {1} {2, 3}     1 goes to an accepting class, and 0 does not
//! second round    no change          so 2 and 3 are merged
//! ```
//!
//! The *signature* of a state is a hash of its class and of the class that each symbol leads to.
//! Splitting by signature handles all the symbols in one pass, which matters when there are
//! thousands.
//!
//! # Three stages
//!
//! 1. On a large automaton, [`fingerprints`](mod@fingerprints) does the first rounds with hashes
//!    alone.
//! 2. Moore's algorithm, in [`rounds`], is the fastest on the usual shallow automaton, but can take
//!    quadratic time.
//! 3. If it is slow to settle, Hopcroft's algorithm, in [`worklist`], finishes in `O(n log n)`
//!    visits.
//!
//! # Why hashing is safe
//!
//! Equivalent states always have equal signatures, so they are never separated. A collision can
//! only leave too much merged. A last pass checks the partition without hashing, and if it finds a
//! mistake the refinement starts again with another seed.

mod fingerprints;
mod partition;
mod rounds;
mod sweep;
mod worklist;

use fingerprints::fingerprints;
use partition::Partition;
use rounds::Progress;

use super::{Dfa, StateId};
use crate::meter::{Meter, MeteredResult};

/// About what the partition, the signatures and their hash table take together.
const WORKING_BYTES_PER_STATE: usize = 32;

impl Dfa {
    /// The minimal automaton without dead states, canonically numbered.
    pub fn minimized(self, meter: &Meter) -> MeteredResult<Dfa> {
        meter.reserve_each(self.states(), WORKING_BYTES_PER_STATE)?;
        let is_canonical = self.is_canonical();
        let fingerprints = fingerprints(&self, meter)?;
        let surely_live = fingerprints.iter().map(|&hash| hash != 0).collect();
        // Once trimmed, equivalent states have transitions on the same symbols.
        let dfa = self.trimmed_around(surely_live, meter)?;
        if dfa.states() == 1 {
            return Ok(dfa);
        }
        let representatives = representatives(&dfa, fingerprints, meter)?;
        let representative = |state: StateId| StateId::new(representatives[state]);
        if is_canonical {
            dfa.into_quotient(meter, representative)
        } else {
            dfa.quotient(meter, representative)
        }
    }
}

/// For each state, the one that stands for all those equivalent to it.
fn representatives(dfa: &Dfa, fingerprints: Vec<u32>, meter: &Meter) -> MeteredResult<Vec<u32>> {
    let mut partition = Partition::new(dfa, fingerprints, 0);
    for attempt in 1.. {
        if rounds::refine(&mut partition, meter)? == Progress::TooSlow {
            worklist::refine(&mut partition, meter)?;
        }
        if partition.is_stable(meter)? {
            break;
        }
        partition = Partition::new(dfa, dfa.labels.clone(), attempt);
    }
    Ok(partition.class)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fastrand::Rng;

    use super::*;
    use crate::automata::samples::{meter_with_threads, random_dfa, strings};
    use crate::automata::{Alphabet, Label, Symbol, explore};
    use crate::testing::{dfa, seeds};

    /// The label that each of `strings` leads to from `start`.
    fn future(dfa: &Dfa, start: StateId, strings: &[Vec<Symbol>]) -> Vec<Label> {
        let mut labels = Vec::new();
        for string in strings {
            let mut state = start;
            for &symbol in string {
                state = dfa.next(state, symbol);
            }
            labels.push(dfa.label(state));
        }
        labels
    }

    #[test]
    fn equivalent_states_merge_and_dead_ones_go() {
        let original = dfa(
            &[2],
            &[
                (0, &[(0, 1), (1, 2)]),
                (5, &[(0, 2), (1, 3)]),
                (5, &[(0, 1)]),
                (0, &[(0, 3)]),
            ],
        );
        let minimal = dfa(&[2], &[(0, &[(0, 1), (1, 1)]), (5, &[(0, 1)])]);
        assert_eq!(original.minimized(&Meter::default()), Ok(minimal));
    }

    #[test]
    fn minimal_automata_keep_the_language_and_have_no_two_states_alike() {
        let strings = strings(2, 8);
        for seed in seeds(200) {
            let dfa = random_dfa(&mut Rng::with_seed(seed), &[2], 1 + seed as u32 % 8);
            let minimal = dfa.clone().minimized(&Meter::default()).unwrap();
            assert_eq!(
                future(&minimal, StateId::START, &strings),
                future(&dfa, StateId::START, &strings)
            );
            let futures: BTreeSet<_> = minimal
                .state_ids()
                .map(|state| future(&minimal, state, &strings))
                .collect();
            assert_eq!(futures.len(), minimal.states());
        }
    }

    #[test]
    fn the_worklist_alone_finds_the_minimal_automaton() {
        let meter = Meter::default();
        for seed in seeds(100) {
            let dfa = random_dfa(&mut Rng::with_seed(seed), &[2], 1 + seed as u32 % 40);
            let dfa = dfa.trimmed(&meter).unwrap();
            let mut partition = Partition::new(&dfa, dfa.labels.clone(), 0);
            worklist::refine(&mut partition, &meter).unwrap();
            let merged = dfa.quotient(&meter, |state| partition.representative(state));
            assert_eq!(merged, dfa.minimized(&meter));
        }
    }

    #[test]
    fn a_large_automaton_merges_alike_on_any_threads_and_in_any_order() -> MeteredResult<()> {
        // Remainders, with dead states and more than the label needs.
        let remainders = |modulus: u32, dead_states: u32| {
            let start = (0, false);
            explore(
                Alphabet::single(3),
                start,
                &Meter::default(),
                |&(value, is_dead), row| {
                    for digit in 0..2 {
                        let next =
                            (2 * value + digit) % if is_dead { dead_states } else { modulus };
                        row.push((Symbol::new(digit), (next, is_dead)));
                    }
                    if dead_states > 0 {
                        row.push((Symbol::new(2), (value % dead_states, true)));
                    }
                    Ok(Label::from(!is_dead && value % 10_007 == 5))
                },
            )
        };
        let minimal = remainders(10_007, 0)?;
        let large = remainders(7 * 10_007, 99)?;
        // A state that nothing leads to keeps it from being merged in place.
        let mut with_stray_state = large.clone();
        with_stray_state.end_state(1)?;
        for threads in [1, 3] {
            for dfa in [large.clone(), with_stray_state.clone()] {
                assert!(dfa.minimized(&meter_with_threads(threads))? == minimal);
            }
        }
        Ok(())
    }

    #[test]
    fn merging_in_place_gives_the_canonical_numbers() -> MeteredResult<()> {
        let meter = Meter::default();
        for seed in seeds(300) {
            let dfa = random_dfa(&mut Rng::with_seed(seed), &[2], 1 + seed as u32 % 20);
            let minimal = dfa.canonical(&meter)?.minimized(&meter)?;
            assert_eq!(minimal, minimal.canonical(&meter)?);
            assert_eq!(minimal, dfa.minimized(&meter)?);
        }
        Ok(())
    }

    #[test]
    fn a_long_cycle_is_minimized_in_few_steps() {
        let meter = Meter::default();
        let mut cycle = Dfa::under_construction(Alphabet::single(1));
        for state in 0..60_000 {
            cycle.push_edge(Symbol::FIRST, StateId::new((state + 1) % 60_000));
            cycle.end_state(Label::from(state % 20_000 == 777)).unwrap();
        }
        assert_eq!(cycle.minimized(&meter).unwrap().states(), 20_000);
        assert!(meter.spent() < 300 * 60_000, "{} steps", meter.spent());
    }
}
