//! Checks that the guess accepts every string that the nondeterministic automaton accepts.
//!
//! This is the easy inclusion. The guess is deterministic, so its complement is at hand, and we
//! search the product of that complement with the automaton for an accepting pair.

use crate::automata::explore_packed::PackedRow;
use crate::automata::learn::counterexamples::Counterexamples;
use crate::automata::learn::total_dfa::TotalDfa;
use crate::automata::search::Search;
use crate::automata::{Dfa, Label, Nfa, StateId, Symbol, halves};
use crate::meter::{Meter, MeteredResult};

/// Strings that `nfa` accepts and `guess` rejects.
///
/// One accepting run is enough for `nfa` to accept. So it is enough to search the pairs of a state
/// of the guess and a single state of `nfa` that some string leads to.
pub(in crate::automata) fn missing_from_guess(
    guess: &Dfa,
    nfa: &Nfa,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Symbol>>> {
    let total_guess = TotalDfa::new(guess, meter)?;
    let expand = |pair, row: &mut PackedRow| {
        let guess_state = StateId::new(halves::high(pair));
        let nfa_state = StateId::new(halves::low(pair));
        let guess_targets = total_guess.targets(guess_state);
        for edge in nfa.row(nfa_state) {
            row.push((
                edge.symbol,
                pair_key(guess_targets[edge.symbol], edge.target),
            ));
        }
        Label::from(nfa.is_accepting(nfa_state) && !total_guess.accepts(guess_state))
    };
    let root = |&start: &StateId| pair_key(StateId::START, start);
    let roots: Vec<u64> = nfa.starts.iter().map(root).collect();
    Counterexamples::of_search(Search::new(&roots, expand, meter)?, guess, meter)
}

#[inline(always)]
fn pair_key(guess_state: StateId, nfa_state: StateId) -> u64 {
    halves::join(guess_state.as_u32(), nfa_state.as_u32())
}
