//! The canonical numbering of states: breadth first from the start, trying symbols in increasing
//! order.
//!
//! The minimal automaton of a language is unique except for the names of its states, and this
//! numbering does not depend on the old names. So two minimal automata accept the same language
//! exactly if their tables are equal. That is why `==` decides equivalence, and why a saved file
//! does not depend on which algorithm made it.
//!
//! Merging equivalent states renumbers them anyway, so the quotient that ends a minimization is
//! here too.

use super::dfa::row_range;
use super::{Dfa, Edge, StateId, cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::vectorized::prefetch;

impl Dfa {
    /// Whether every state is reachable and canonically numbered, as those of an exploration are.
    pub(super) fn is_canonical(&self) -> bool {
        let mut met = 1;
        for state in self.state_ids() {
            let mut is_in_order = state.as_u32() < met;
            for edge in self.row(state) {
                is_in_order &= edge.target.as_u32() <= met;
                met += u32::from(edge.target.as_u32() == met);
            }
            if !is_in_order {
                return false;
            }
        }
        true
    }

    /// The reachable states, canonically numbered.
    pub fn canonical(&self, meter: &Meter) -> MeteredResult<Dfa> {
        self.quotient(meter, |state| state)
    }

    /// Merges each state into its `representative`, and numbers the result canonically.
    pub(super) fn quotient(
        &self,
        meter: &Meter,
        representative: impl Fn(StateId) -> StateId,
    ) -> MeteredResult<Dfa> {
        let mut numbering = Numbering {
            new_of: vec![StateId::NONE; self.states()],
            old_of: Vec::new(),
        };
        numbering.number(representative(StateId::START));
        let mut result = Dfa::under_construction(self.alphabet.clone());
        while let Some(&state) = numbering.old_of.get(result.states()) {
            self.prefetch_rows(&numbering.old_of[result.states()..]);
            let row = self.row(state);
            meter.spend(cost::light_pass(row.len()))?;
            result.edges.extend(row.iter().map(|edge| Edge {
                symbol: edge.symbol,
                target: numbering.number(representative(edge.target)),
            }));
            result.end_state(self.label(state))?;
        }
        Ok(result)
    }

    #[inline(always)]
    fn prefetch_rows(&self, waiting: &[StateId]) {
        if let Some(far) = waiting.get(2 * tuning::PREFETCH_DISTANCE) {
            let near = waiting[tuning::PREFETCH_DISTANCE];
            prefetch(&self.offsets, far.index());
            prefetch(&self.labels, far.index());
            prefetch(&self.edges, self.offsets[near] as usize);
        }
    }

    /// Does the work of [`Dfa::quotient`] in place. The automaton must have been canonical before
    /// it was trimmed.
    ///
    /// The canonical order sorts states by the least string that leads to each. The least string of
    /// a class is that of its first member, so the classes are already in order, and their rows
    /// only have to move towards the front.
    pub(super) fn into_quotient(
        mut self,
        meter: &Meter,
        representative: impl Fn(StateId) -> StateId,
    ) -> MeteredResult<Dfa> {
        let mut new_of = vec![StateId::NONE; self.states()];
        let mut classes = 0;
        for state in self.state_ids() {
            let is_dead = self.label(state) == 0 && self.row(state).is_empty();
            if is_dead && state != StateId::START {
                continue;
            }
            let of_class = &mut new_of[representative(state)];
            if *of_class == StateId::NONE {
                *of_class = StateId::from_index(classes);
                classes += 1;
            }
            new_of[state] = *of_class;
        }
        meter.spend(self.states())?;
        if classes < self.states() {
            self.keep_first_members(&new_of, meter)?;
        }
        Ok(self)
    }

    fn keep_first_members(&mut self, new_of: &[StateId], meter: &Meter) -> MeteredResult<()> {
        let mut states = 0;
        let mut edges = 0;
        for (old, new) in new_of.iter().enumerate() {
            if new.index() != states {
                continue;
            }
            let row = row_range(&self.offsets, old);
            meter.spend(cost::light_pass(row.len()))?;
            self.labels[states] = self.labels[old];
            self.offsets[states] = narrow::<u32>(edges);
            for index in row {
                let Edge { symbol, target } = self.edges[index];
                self.edges[edges] = Edge {
                    symbol,
                    target: new_of[target],
                };
                edges += 1;
            }
            states += 1;
        }
        self.offsets[states] = narrow::<u32>(edges);
        self.labels.truncate(states);
        self.offsets.truncate(states + 1);
        self.edges.truncate(edges);
        self.labels.shrink_to_fit();
        self.offsets.shrink_to_fit();
        self.edges.shrink_to_fit();
        Ok(())
    }
}

/// New numbers for states, in the order in which they are first met.
struct Numbering {
    new_of: Vec<StateId>,
    old_of: Vec<StateId>,
}

impl Numbering {
    #[inline(always)]
    fn number(&mut self, old: StateId) -> StateId {
        let new = &mut self.new_of[old];
        if *new == StateId::NONE {
            *new = StateId::from_index(self.old_of.len());
            self.old_of.push(old);
        }
        *new
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::dfa;

    #[test]
    fn reachable_states_are_numbered_breadth_first() {
        let shuffled = dfa(
            &[2],
            &[(0, &[(0, 3), (1, 1)]), (1, &[]), (2, &[]), (3, &[(1, 0)])],
        );
        let expected = dfa(&[2], &[(0, &[(0, 1), (1, 2)]), (3, &[(1, 0)]), (1, &[])]);
        assert_eq!(shuffled.canonical(&Meter::default()), Ok(expected));
    }
}
