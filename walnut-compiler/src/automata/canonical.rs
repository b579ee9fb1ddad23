//! Numbers states breadth first, taking symbols in order.
//!
//! That order does not depend on the old numbers, so minimal automata of one language get equal
//! tables, and can be compared, hashed and written as they are.

use super::{Dfa, Edge, StateId, cost};
use crate::base::meter::{Meter, MeteredResult};

impl Dfa {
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
    use crate::automata::testing::dfa;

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
