//! The quantifier `I`: infinitely many values.
//!
//! There are infinitely many exactly if there are arbitrarily long ones. Read from the most significant end, those
//! begin with a stretch where every other variable is still zero, and a long enough stretch passes through a cycle.

use std::sync::Arc;

use super::{Context, Relation, Var};
use crate::automata::{Dfa, Edge, End, Nfa, Size, StateId, Unpadded};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::numeration::{Track, padding_of};

impl Context<'_> {
    pub fn infinitely_many(&mut self, relation: &Relation, variables: &[Var]) -> Result<Relation> {
        // A variable without a track can be anything, so one choice of the others gives infinitely many tuples.
        if variables
            .iter()
            .any(|&variable| relation.position(variable).is_none())
        {
            return Ok(self.exists(relation, variables)?);
        }
        let keep = relation.other_than(variables);
        let padding = padding_of(&relation.tracks);
        let meter = self.meter;
        let dfa = relation.automaton().on_numbers(meter)?;
        if keep.is_empty()
            && (padding.is_some() || relation.tracks.iter().all(|track| track.system().is_none()))
        {
            return Ok(Relation::constant(matches!(
                Unpadded::new(&dfa, padding, meter)?.size()?,
                Size::Infinite { .. }
            )));
        }
        let Some((zero, end)) = padding else {
            return Err(Diagnostic::error(
                "`I` needs all the variables of its body to be numbers in one direction",
            )
            .hinting("bring them into one with `reverse` or `alphabet`"));
        };
        let mirror = |context: &mut Self, tracks: &[Track], nfa: Nfa| {
            context.determinize(tracks, nfa.reversed(meter)?)
        };
        let dfa = if end == End::Front {
            dfa
        } else {
            Arc::new(mirror(self, &relation.tracks, Dfa::clone(&dfa).into())?)
        };
        let (_, selection) = dfa.alphabet().select(&keep);
        let mut nfa = Nfa::project(&dfa, &keep, meter)?;
        nfa.starts = after_long_stretch(
            &dfa,
            |edge| selection.apply(edge.symbol) == selection.apply(zero),
            zero,
        );
        nfa.ignore_leading(selection.apply(zero));
        let tracks: Vec<Track> = keep
            .iter()
            .map(|&position| relation.tracks[position].clone())
            .collect();
        let dfa = if end == End::Front {
            self.determinize(&tracks, nfa)?
        } else {
            mirror(self, &tracks, nfa)?
        };
        Ok(Relation {
            variables: keep
                .iter()
                .map(|&position| relation.variables[position])
                .collect(),
            tracks,
            dfa: Arc::new(dfa),
        })
    }
}

/// The states at the ends of arbitrarily long paths of `quiet` transitions that do not begin with `zero`.
fn after_long_stretch(dfa: &Dfa, quiet: impl Fn(&Edge) -> bool, zero: u32) -> Vec<StateId> {
    let steps = |state: StateId| dfa.row(state).iter().filter(|edge| quiet(edge));
    let mut reached = vec![false; dfa.states()];
    let mut entries = vec![0u32; dfa.states()];
    let mut pending: Vec<StateId> = steps(0)
        .filter(|edge| edge.symbol != zero)
        .map(|edge| edge.target)
        .collect();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut reached[state as usize], true) {
            pending.extend(
                steps(state)
                    .map(|edge| edge.target)
                    .inspect(|&target| entries[target as usize] += 1),
            );
        }
    }
    // Peeling off the states that nothing enters leaves those on or after a cycle.
    pending.extend(
        (0..dfa.states() as StateId)
            .filter(|&state| reached[state as usize] && entries[state as usize] == 0),
    );
    while let Some(state) = pending.pop() {
        for edge in steps(state) {
            entries[edge.target as usize] -= 1;
            pending.extend((entries[edge.target as usize] == 0).then_some(edge.target));
        }
    }
    (0..dfa.states() as StateId)
        .filter(|&state| entries[state as usize] > 0)
        .collect()
}
