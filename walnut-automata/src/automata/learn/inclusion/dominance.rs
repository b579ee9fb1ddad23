//! Reduces a set of states to its maximal members under simulation. This is trusted code.
//!
//! A state that is simulated by another member adds nothing to the language of a set. So if 7
//! simulates 1 and 2, the set `{1, 4, 7}` has the *maximal* states `{4, 7}` and the *closure*
//! `{1, 2, 4, 7}`, and all three have the same language. The antichain search stores and steps the
//! maximal states, which are few, and tests subsumption against the closure, which is large.
//!
//! The states are renumbered so that each comes before those that it simulates. One pass over a set
//! in order then finds both: a member is maximal unless it is already in the closure.

use crate::automata::bit_set::{self, BitWord, IndexedWord, WORD_BITS};
use crate::automata::simulation::Simulation;
use crate::automata::stepper::{Stepper, compact};
use crate::automata::{Nfa, cost};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// An automaton, renumbered so that a state comes before those that it simulates.
pub(in crate::automata) struct Dominance {
    pub(super) stepper: Stepper,
    /// For each state, itself and those that it simulates.
    below: Vec<Vec<IndexedWord>>,
}

/// A set, and all the states that its members simulate.
pub(super) struct Closure {
    /// The maximal members of the set, in increasing order.
    pub maximal: Vec<u32>,
    pub bits: Vec<BitWord>,
    /// The words of `bits` that are not zero.
    pub filled: Vec<u32>,
    pub size: usize,
}

impl Dominance {
    /// Without a simulation, every member of a set is maximal. The setup cannot be resumed, so it
    /// ignores the fuel.
    pub fn new(nfa: &Nfa, simulation: Option<&Simulation>, meter: &Meter) -> MeteredResult<Self> {
        let simulators = |state| simulation.map_or(&[][..], |relation| relation.simulators(state));
        let pairs = simulation.map_or(0, Simulation::pairs);
        meter.reserve_each(pairs, size_of::<IndexedWord>())?;
        // A state has fewer simulators than one that it simulates, unless each simulates the other.
        let mut order: Vec<_> = nfa.state_ids().collect();
        order.sort_by_key(|&state| simulators(state).len());
        let (renumbered, numbers) = nfa.renumbered(&order);
        let mut below = vec![Vec::new(); nfa.states()];
        for (member, &state) in order.iter().enumerate() {
            append(&mut below[member], member);
            for &simulator in simulators(state) {
                append(&mut below[numbers[simulator]], member);
            }
        }
        meter.finish(|| {
            meter.spend(cost::lookups(pairs + nfa.transitions()))?;
            let stepper = Stepper::new(&renumbered, meter)?;
            Ok(Dominance { stepper, below })
        })
    }

    pub(super) fn empty_closure(&self) -> Closure {
        Closure {
            maximal: Vec::new(),
            bits: vec![0; self.stepper.words],
            filled: Vec::new(),
            size: 0,
        }
    }

    /// Overwrites `closure` with the closure of a compact set. Returns the steps taken.
    #[inline(always)]
    pub(super) fn close(&self, set: &[u64], closure: &mut Closure) -> usize {
        for word in closure.filled.drain(..) {
            closure.bits[word as usize] = 0;
        }
        closure.maximal.clear();
        closure.size = 0;
        let mut steps = 0;
        compact::for_each_member(
            set,
            self.stepper.words,
            #[inline(always)]
            |member| {
                steps += 1;
                if !bit_set::contains(&closure.bits, member) {
                    closure.maximal.push(narrow::<u32>(member));
                    closure.add(&self.below[member]);
                    steps += 1 + self.below[member].len();
                }
            },
        );
        steps
    }
}

impl Closure {
    #[inline(always)]
    fn add(&mut self, set: &[IndexedWord]) {
        for &IndexedWord { index, bits } in set {
            let word = &mut self.bits[index as usize];
            if *word == 0 {
                self.filled.push(index);
            }
            self.size += (bits & !*word).count_ones() as usize;
            *word |= bits;
        }
    }

    #[inline(always)]
    pub fn has(&self, member: u32) -> bool {
        bit_set::contains(&self.bits, member as usize)
    }
}

/// Adds `member` to a set in sparse form. Members must be added in increasing order.
fn append(set: &mut Vec<IndexedWord>, member: usize) {
    let index = narrow::<u32>(member / WORD_BITS);
    let bits = 1 << (member % WORD_BITS);
    match set.last_mut() {
        Some(last) if last.index == index => last.bits |= bits,
        _ => set.push(IndexedWord { index, bits }),
    }
}
