//! The quantifier `I`, which says that a formula holds for infinitely many values.
//!
//! Fix the other variables. There are infinitely many values exactly if there are arbitrarily long
//! ones. Read from the most significant end, a long value begins with a stretch on which all the
//! other variables are still zero, and a long enough stretch passes through a cycle of the
//! automaton. Conversely, repeating such a cycle gives infinitely many values, and does not change
//! the other variables. So `I` is a projection that starts from the states on or after those
//! cycles.

use std::sync::Arc;

use walnut_automata::automata::{Dfa, Edge, End, Nfa, Padding, Size, StateId, Symbol, Unpadded};
use walnut_automata::numeration::{Track, padding_of};

use super::Operations;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::logic::relation::picked;
use crate::logic::{Relation, Var};

pub(super) fn infinitely_many(
    relation: &Relation,
    variables: &[Var],
    operations: Operations,
) -> Result<Relation> {
    // A variable without a track can be anything, so one choice of the others gives infinitely many
    // tuples.
    if !variables.iter().all(|&variable| relation.has(variable)) {
        return Ok(operations.exists(relation, variables)?);
    }
    let meter = operations.meter();
    let keep = relation.other_than(variables);
    let padding = padding_of(&relation.tracks);
    let mut dfa = relation.automaton().on_numbers(meter)?;
    let has_no_numbers = relation.tracks.iter().all(|track| track.system().is_none());
    if keep.is_empty() && (padding.is_some() || has_no_numbers) {
        let size = Unpadded::new(&dfa, padding, meter)?.size()?;
        return Ok(Relation::constant(matches!(size, Size::Infinite { .. })));
    }
    let Some(Padding { zero, end }) = padding else {
        let message = "`I` needs all the variables of its body to be numbers in one direction";
        let hint = "bring them into one with `reverse` or `alphabet`";
        return Err(Diagnostic::error(message).hinting(hint));
    };

    let projector = operations.projector;
    let mirror = |tracks: &[Track], nfa: Nfa| projector.determinize(tracks, nfa.reversed(meter)?);
    if end == End::Back {
        dfa = Arc::new(mirror(&relation.tracks, Dfa::clone(&dfa).into())?);
    }
    let (_, kept_digits) = dfa.alphabet().select(&keep);
    let kept_zero = kept_digits.apply(zero);
    let mut nfa = Nfa::project(&dfa, &keep, meter)?;
    nfa.starts = after_long_stretch(
        &dfa,
        |edge| kept_digits.apply(edge.symbol) == kept_zero,
        zero,
    );
    nfa.ignore_leading(kept_zero);
    let tracks = picked(&relation.tracks, &keep);
    let result = match end {
        End::Front => projector.determinize(&tracks, nfa)?,
        End::Back => mirror(&tracks, nfa)?,
    };
    Ok(relation.with_dfa_on(&keep, result))
}

/// The states at the ends of arbitrarily long paths from the start that take only `allowed`
/// transitions and do not begin with `zero`, which would be mere padding.
fn after_long_stretch(dfa: &Dfa, allowed: impl Fn(&Edge) -> bool, zero: Symbol) -> Vec<StateId> {
    let edges = |state: StateId| dfa.row(state).iter().filter(|edge| allowed(edge));
    let states = dfa.state_ids();

    let mut is_reached = vec![false; dfa.states()];
    let mut entries = vec![0u32; dfa.states()];
    let first_edges = edges(StateId::START).filter(|edge| edge.symbol != zero);
    let mut pending: Vec<StateId> = first_edges.map(|edge| edge.target).collect();
    while let Some(state) = pending.pop() {
        if is_reached[state] {
            continue;
        }
        is_reached[state] = true;
        for edge in edges(state) {
            entries[edge.target] += 1;
            pending.push(edge.target);
        }
    }

    // Peeling off the states that nothing enters leaves those on or after a cycle.
    let is_source = |&state: &StateId| is_reached[state] && entries[state] == 0;
    let mut sources: Vec<StateId> = states.clone().filter(is_source).collect();
    while let Some(state) = sources.pop() {
        for edge in edges(state) {
            entries[edge.target] -= 1;
            if entries[edge.target] == 0 {
                sources.push(edge.target);
            }
        }
    }
    states.filter(|&state| entries[state] > 0).collect()
}
