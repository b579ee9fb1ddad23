//! The easy half: that the guess accepts all that the automaton does.

use super::findings::Findings;
use crate::automata::learn::total_dfa::TotalDfa;
use crate::automata::search::Search;
use crate::automata::{Dfa, Nfa, StateId, Symbol, cost, halves};
use crate::base::meter::{Meter, MeteredResult};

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
    let mut search = Search::without_roots();
    search.make_room(nfa.starts.len(), meter)?;
    for &start in &nfa.starts {
        search.add_root(pair_key(StateId::START, start));
    }
    let mut found = Findings::new(guess);
    while let Some(node) = search.next_node()
        && !found.are_enough(node.id as usize)
    {
        let guess_state = StateId::new(halves::high(node.key));
        let nfa_state = StateId::new(halves::low(node.key));
        if nfa.is_accepting(nfa_state) && !total_guess.accepts(guess_state) {
            found.add(search.string_to(node), node.id as usize);
        }
        let row = nfa.row(nfa_state);
        meter.spend(cost::VISIT_STATE + cost::joint_search(row.len()))?;
        search.make_room(row.len(), meter)?;
        let guess_targets = total_guess.targets(guess_state);
        for edge in row {
            let pair = pair_key(guess_targets[edge.symbol], edge.target);
            search.reach(pair, node, edge.symbol);
        }
    }
    Ok(found.strings)
}

#[inline(always)]
fn pair_key(guess_state: StateId, nfa_state: StateId) -> u64 {
    halves::join(guess_state.as_u32(), nfa_state.as_u32())
}
