//! Finds the states that can reach a given set of states, and removes those that cannot reach
//! acceptance.
//!
//! A state that can reach acceptance is *live* (or co-accessible), and any other is *dead*. The
//! usual way to find the live states is a backward search, but building its table of predecessors
//! costs more than the search. So we first *sweep* over the unmarked states, marking each that has
//! a marked successor. States are mostly numbered before their successors, so a few sweeps from the
//! last state to the first usually finish the job. A deep automaton could need one sweep for each
//! state, so the backward search takes over when the sweeps stop gaining speed.

use super::{Dfa, StateId, cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

impl Dfa {
    /// Extends `marked` to every state from which a marked one can be reached.
    pub fn reaching(&self, mut marked: Vec<bool>, meter: &Meter) -> MeteredResult<Vec<bool>> {
        // Last state first: states are mostly numbered before their successors.
        let mut unmarked: Vec<StateId> = self
            .state_ids()
            .rev()
            .filter(|&state| !marked[state])
            .collect();
        let mut sweeps = 0;
        let mut most_marked = 0;
        while sweeps < tuning::MOST_SWEEPS {
            let before = unmarked.len();
            meter.spend(cost::lookups(before))?;
            self.sweep(&mut unmarked, &mut marked);
            let newly_marked = before - unmarked.len();
            if newly_marked == 0 {
                return Ok(marked);
            }
            // Sweeps that keep marking more states cannot go on for long, so they are not counted.
            sweeps +=
                usize::from(newly_marked <= most_marked + most_marked / tuning::PASS_GAIN_DIVISOR);
            most_marked = most_marked.max(newly_marked);
        }
        self.search_backwards(&mut marked, meter)?;
        Ok(marked)
    }

    /// Marks those of `unmarked` that have a marked successor, and takes them off the list.
    fn sweep(&self, unmarked: &mut Vec<StateId>, marked: &mut [bool]) {
        let mut kept = 0;
        for index in 0..unmarked.len() {
            let state = unmarked[index];
            let reaches = self.row(state).iter().any(|edge| marked[edge.target]);
            marked[state] = reaches;
            // Every state is copied, and a marked one is overwritten next: there is no branch.
            unmarked[kept] = state;
            kept += usize::from(!reaches);
        }
        unmarked.truncate(kept);
    }

    fn search_backwards(&self, marked: &mut [bool], meter: &Meter) -> MeteredResult<()> {
        let predecessors = self.predecessors(meter)?;
        let mut pending: Vec<StateId> = self.state_ids().filter(|&state| marked[state]).collect();
        while let Some(state) = pending.pop() {
            for source in predecessors.of(state) {
                if !marked[source] {
                    marked[source] = true;
                    pending.push(source);
                }
            }
        }
        Ok(())
    }

    /// Drops the transitions into states that accept nothing.
    pub fn trimmed(self, meter: &Meter) -> MeteredResult<Dfa> {
        let surely_live = vec![false; self.states()];
        self.trimmed_around(surely_live, meter)
    }

    /// Like [`Dfa::trimmed`], but faster because some states are already known to be live.
    pub(super) fn trimmed_around(
        mut self,
        mut surely_live: Vec<bool>,
        meter: &Meter,
    ) -> MeteredResult<Dfa> {
        for (is_live, &label) in surely_live.iter_mut().zip(&self.labels) {
            *is_live |= label != 0;
        }
        let live = self.reaching(surely_live, meter)?;
        if !live[StateId::START] {
            return Ok(Dfa::nothing(self.alphabet));
        }
        if live.contains(&false) {
            self.keep_edges_into(&live);
        }
        Ok(self)
    }

    fn keep_edges_into(&mut self, live: &[bool]) {
        let mut old_start = 0;
        let mut written = 0;
        for state in 0..self.states() {
            let old_end = self.offsets[state + 1] as usize;
            for index in old_start..old_end {
                // Every edge is copied, and a dropped one is overwritten next: there is no branch.
                let edge = self.edges[index];
                self.edges[written] = edge;
                written += usize::from(live[edge.target]);
            }
            self.offsets[state + 1] = narrow::<u32>(written);
            old_start = old_end;
        }
        self.edges.truncate(written);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::{Alphabet, Symbol};
    use crate::testing::dfa;

    #[test]
    fn trimming_drops_the_transitions_into_dead_states() {
        let original = dfa(&[2], &[(0, &[(0, 1), (1, 2)]), (0, &[(0, 1)]), (1, &[])]);
        let trimmed = dfa(&[2], &[(0, &[(1, 2)]), (0, &[]), (1, &[])]);
        assert_eq!(original.trimmed(&Meter::default()), Ok(trimmed));
    }

    #[test]
    fn a_chain_too_long_for_the_sweeps_is_searched() {
        // Each state leads to the one before it, so a sweep marks only one.
        let mut chain = Dfa::under_construction(Alphabet::single(1));
        for state in 0..30u32 {
            chain.push_edge(Symbol::FIRST, StateId::new(state.saturating_sub(1)));
            chain.end_state(0).unwrap();
        }
        let marked = (0..30).map(|state| state == 5).collect();
        let expected = (0..30).map(|state| state >= 5).collect();
        assert_eq!(chain.reaching(marked, &Meter::default()), Ok(expected));
    }
}
