//! Computes the successors of a set of states of a nondeterministic automaton, on all symbols at
//! once.
//!
//! This is the innermost loop of every method of determinization. To *step* a set is to find, for
//! each symbol, the set of states that its members go to. The methods want all of these, and
//! finding them together takes only one pass over the members.
//!
//! - [`patterns`] precomputes what each state contributes to the successors.
//! - [`compact`] stores a set with few members as a list, and steps sets in either form.
//! - [`sliced`] steps 64 sets at once.
//! - [`expander`] chooses between the last two for the subset construction.

pub(super) mod compact;
pub(super) mod expander;
mod patterns;
pub(super) mod sliced;

use patterns::Patterns;

use super::bit_set::{self, BitWord};
use super::{Label, Nfa, Symbol, cost};
use crate::meter::{Meter, MeteredResult};

pub(super) struct Stepper {
    /// The number of words in a set of states.
    pub words: usize,
    pub symbols: usize,
    pub start: Vec<BitWord>,
    pub accepting: Vec<BitWord>,
    labels: Vec<Label>,
    /// Whether some label is above 1, as in an automaton with output.
    pub has_letters: bool,
    transitions: usize,
    patterns: Patterns,
    /// The steps that one member of a set costs.
    member_cost: usize,
}

impl Stepper {
    pub fn new(nfa: &Nfa, meter: &Meter) -> MeteredResult<Self> {
        let words = bit_set::words_for(nfa.states());
        let symbols = nfa.alphabet.size() as usize;
        let width = words.saturating_mul(symbols);
        let patterns = Patterns::new(nfa, width, meter)?;
        Ok(Stepper {
            words,
            symbols,
            start: bit_set::from_states(nfa.starts.iter().copied(), words),
            accepting: bit_set::from_states(nfa.accepting(), words),
            labels: nfa.labels.clone(),
            has_letters: nfa.labels.iter().any(|&label| label > 1),
            transitions: nfa.transitions(),
            member_cost: patterns.average_cost(nfa.states(), width),
            patterns,
        })
    }

    /// The stepper of the reverse of `nfa`. Building it cannot be resumed, so it ignores the fuel.
    pub fn backward(nfa: &Nfa, meter: &Meter) -> MeteredResult<Self> {
        meter.finish(|| Stepper::new(&nfa.reversed(meter)?, meter))
    }

    pub fn states(&self) -> usize {
        self.labels.len()
    }

    /// Fills `cells` with the successor of `set` on each symbol, end to end. Returns the steps
    /// taken.
    #[inline(always)]
    pub fn step_all(&self, set: &[BitWord], cells: &mut Vec<BitWord>) -> usize {
        cells.clear();
        cells.resize(self.words * self.symbols, 0);
        let mut members = 0;
        bit_set::for_each_member(
            set,
            #[inline(always)]
            |state| {
                members += 1;
                self.patterns.add_to(cells, state);
            },
        );
        members * self.member_cost + cost::fill(cells.len())
    }

    /// The successor on `symbol`, out of the `cells` that [`Stepper::step_all`] filled.
    #[inline(always)]
    pub fn successor_in<'a>(&self, cells: &'a [BitWord], symbol: Symbol) -> &'a [BitWord] {
        &cells[symbol.index() * self.words..][..self.words]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::StateId;
    use crate::automata::samples::{members, nth_from_end};

    fn successors(stepper: &Stepper, states: &[u32]) -> [Vec<usize>; 2] {
        let set = bit_set::from_states(states.iter().copied().map(StateId::new), stepper.words);
        let mut cells = Vec::new();
        stepper.step_all(&set, &mut cells);
        [0, 1].map(|symbol| members(stepper.successor_in(&cells, Symbol::new(symbol))))
    }

    #[test]
    fn dense_and_sparse_patterns_step_alike() {
        for (length, is_dense) in [(70, true), (700, false)] {
            let stepper = Stepper::new(&nth_from_end(length), &Meter::default()).unwrap();
            assert_eq!(matches!(stepper.patterns, Patterns::Dense(_)), is_dense);
            let expected = [vec![0, 64], vec![0, 1, 64]];
            assert_eq!(successors(&stepper, &[0, 63, length]), expected);
        }
    }

    #[test]
    fn a_backward_stepper_goes_from_the_accepting_states_to_the_start() {
        let stepper = Stepper::backward(&nth_from_end(3), &Meter::default()).unwrap();
        assert_eq!(members(&stepper.start), [3]);
        assert_eq!(members(&stepper.accepting), [0]);
        assert_eq!(successors(&stepper, &[1, 3]), [vec![2], vec![0, 2]]);
    }
}
