//! Steps up to 64 sets at once by *bit slicing*, which is faster when the sets have many members.
//!
//! Normally each set has a bit for each state. Here the matrix is transposed, so that each state
//! has a word with one bit, or *lane*, for each set:
//!
//! ```text
//!             sets                      states
//! set 0 = {0, 2}       becomes    state 0: lanes {0, 1}
//! set 1 = {0, 1}                  state 1: lanes {1}
//!                                 state 2: lanes {0}
//! ```
//!
//! A transition from `p` to `q` is then one instruction for all 64 sets: OR the word of `p` into
//! the word of `q` for that symbol. Transposing the results gives the successors as ordinary bit
//! sets. A batch costs about the same however few members its sets have, so it does not pay for
//! sparse sets.

use super::Stepper;
use super::compact::{for_each_member, list_or_bits};
use super::patterns::Patterns;
use crate::automata::bit_set::{self, BitWord, WORD_BITS};
use crate::automata::square::{Square, transpose};
use crate::automata::{Label, Symbol, cost, tuning};
use crate::narrowing::narrow;

/// The sets of one batch.
pub const LANES: usize = WORD_BITS;

/// The working space of one thread.
#[derive(Default)]
pub struct SlicedScratch {
    /// A square for each word of a set.
    sources: Vec<Square>,
    /// A square for each cell of a row of successors.
    targets: Vec<Square>,
    successor: Vec<BitWord>,
    list: Vec<u64>,
}

impl Stepper {
    /// The steps that one batch costs, or `None` if this automaton cannot be stepped in batches.
    pub fn sliced_cost(&self) -> Option<usize> {
        let squares = self.words * (self.symbols + 1);
        let is_possible = squares <= tuning::MOST_SLICED_SQUARES && !self.has_letters;
        is_possible.then(|| cost::sliced_batch(self.transitions, squares))
    }

    /// Steps all the compact `sets`. [`Stepper::sliced_successors`] then reads the result for each.
    #[inline(always)]
    pub fn step_sliced<'a>(
        &self,
        sets: impl Iterator<Item = &'a [u64]>,
        scratch: &mut SlicedScratch,
    ) {
        let SlicedScratch {
            sources, targets, ..
        } = scratch;
        sources.clear();
        sources.resize(self.words, [0; LANES]);
        for (lane, set) in sets.enumerate() {
            if set.len() == self.words {
                for (square, &word) in sources.iter_mut().zip(set) {
                    square[lane] = word;
                }
            } else {
                for_each_member(set, self.words, |member| {
                    sources[member / WORD_BITS][lane] |= 1 << (member % WORD_BITS);
                });
            }
        }
        targets.clear();
        targets.resize(self.words * self.symbols, [0; LANES]);
        for (index, square) in sources.iter().enumerate() {
            let mut by_state = *square;
            transpose(&mut by_state);
            for (state, &lanes) in (index * WORD_BITS..).zip(&by_state) {
                if lanes != 0 {
                    self.add_successors(state, lanes, targets);
                }
            }
        }
        for square in targets {
            transpose(square);
        }
    }

    /// Adds `lanes` to each successor of `state`.
    #[inline(always)]
    fn add_successors(&self, state: usize, lanes: BitWord, targets: &mut [Square]) {
        let add = |square: &mut Square, bits: BitWord| {
            bit_set::for_each_in_word(0, bits, &mut |bit| square[bit % LANES] |= lanes);
        };
        match &self.patterns {
            Patterns::Dense(table) => {
                let pattern = &table[state * targets.len()..];
                for (square, &bits) in targets.iter_mut().zip(pattern) {
                    add(square, bits);
                }
            }
            Patterns::Sparse(sparse) => {
                for entry in sparse.of(state) {
                    add(&mut targets[entry.index as usize], entry.bits);
                }
            }
        }
    }

    /// As [`Stepper::successors`], for the set that was in `lane`. Returns its label.
    #[inline(always)]
    pub fn sliced_successors(
        &self,
        lane: usize,
        scratch: &mut SlicedScratch,
        mut visit: impl FnMut(Symbol, &[u64]),
    ) -> Label {
        let SlicedScratch {
            sources,
            targets,
            successor,
            list,
        } = scratch;
        let lane = lane % LANES;
        for (symbol, squares) in (0..).zip(targets.chunks_exact(self.words)) {
            successor.clear();
            successor.extend(squares.iter().map(|square| square[lane]));
            if bit_set::is_empty(successor) {
                continue;
            }
            if self.has_lists() {
                visit(
                    Symbol::new(symbol),
                    list_or_bits(successor, 0..narrow::<u32>(self.words), list),
                );
            } else {
                visit(Symbol::new(symbol), successor);
            }
        }
        let mut words = sources.iter().zip(&self.accepting);
        Label::from(words.any(|(square, accepting)| square[lane] & accepting != 0))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::StateId;
    use crate::automata::samples::random_nfa;
    use crate::meter::Meter;
    use crate::testing::seeds;

    #[test]
    fn a_batch_has_the_successors_that_its_sets_have_alone() {
        // The first has dense patterns, and the last has lists.
        for (seed, states) in seeds(9).zip([5, 130, 900].into_iter().cycle()) {
            let mut rng = Rng::with_seed(seed);
            let stepper =
                Stepper::new(&random_nfa(&mut rng, 3, states), &Meter::default()).unwrap();
            let random_set = |lane: usize| {
                let members = (0..lane * lane / 8).map(|_| StateId::new(rng.u32(..states)));
                stepper.compact(&bit_set::from_states(members, stepper.words))
            };
            let sets: Vec<Vec<u64>> = (0..LANES - seed as usize % 2).map(random_set).collect();
            let mut scratch = SlicedScratch::default();
            stepper.step_sliced(sets.iter().map(Vec::as_slice), &mut scratch);
            for (lane, set) in sets.iter().enumerate() {
                let mut alone = Vec::new();
                let stepped = stepper.successors(set, &mut stepper.scratch(), |symbol, set| {
                    alone.push((symbol, set.to_vec()));
                });
                let mut together = Vec::new();
                let label = stepper.sliced_successors(lane, &mut scratch, |symbol, set| {
                    together.push((symbol, set.to_vec()));
                });
                assert_eq!((label, together), (stepped.label, alone));
            }
        }
    }
}
