//! Indexes transitions by their targets, so that an automaton can be walked backwards.
//!
//! The rows of an automaton group its transitions by source. Reversal, trimming and Hopcroft's
//! algorithm need them grouped by target. A counting sort does that in linear time: count the
//! transitions into each state, sum the counts to find where each group begins, and put each
//! transition in its place.

use super::dfa::row_range;
use super::{Dfa, Edge, StateId};
use crate::meter::{Meter, MeteredResult};

/// One entry for each transition, in a row for each target.
pub(super) struct Incoming<Entry> {
    pub offsets: Vec<u32>,
    pub entries: Vec<Entry>,
}

impl<Entry: Copy + Default> Incoming<Entry> {
    /// Regroups the rows `edges`, which begin at `row_offsets`. `entry` is given each transition
    /// with its source.
    pub fn new(
        row_offsets: &[u32],
        edges: &[Edge],
        meter: &Meter,
        entry: impl Fn(StateId, Edge) -> Entry,
    ) -> MeteredResult<Self> {
        let states = row_offsets.len() - 1;
        // The count of state `s` goes in `offsets[s + 2]`. After the running sum, `offsets[s + 1]`
        // is then where row `s` begins.
        let mut offsets = vec![0u32; states + 2];
        for edge in edges {
            offsets[edge.target.index() + 2] += 1;
        }
        for index in 2..offsets.len() {
            offsets[index] += offsets[index - 1];
        }
        // Filling row `s` moves that number to the end of the row, which is the start of the next.
        let mut entries = vec![Entry::default(); edges.len()];
        for source in 0..states {
            let row = &edges[row_range(row_offsets, source)];
            meter.spend(row.len())?;
            for &edge in row {
                let free = &mut offsets[edge.target.index() + 1];
                entries[*free as usize] = entry(StateId::from_index(source), edge);
                *free += 1;
            }
        }
        offsets.pop();
        Ok(Incoming { offsets, entries })
    }
}

/// For each state, the source of each transition into it.
pub(super) struct Predecessors {
    /// Plain integers, so that the table comes zeroed from the allocator.
    sources: Incoming<u32>,
}

impl Predecessors {
    #[inline(always)]
    pub fn of(&self, target: StateId) -> impl Iterator<Item = StateId> {
        let row = row_range(&self.sources.offsets, target.index());
        self.sources.entries[row].iter().copied().map(StateId::new)
    }
}

impl Dfa {
    pub(super) fn predecessors(&self, meter: &Meter) -> MeteredResult<Predecessors> {
        // The table has no symbols and no labels, so it is half the size of the automaton.
        meter.reserve(self.bytes() / 2)?;
        let number = |source: StateId, _| source.as_u32();
        let sources = Incoming::new(&self.offsets, &self.edges, meter, number)?;
        Ok(Predecessors { sources })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::dfa;

    #[test]
    fn each_state_has_the_sources_of_its_transitions() {
        let automaton = dfa(
            &[2],
            &[(0, &[(0, 2), (1, 2)]), (0, &[(0, 0)]), (1, &[(1, 2)])],
        );
        let predecessors = automaton.predecessors(&Meter::default()).unwrap();
        assert_eq!(predecessors.sources.offsets, [0, 1, 1, 4]);
        let sources = |target| Vec::from_iter(predecessors.of(StateId::new(target)));
        assert_eq!(sources(0), [StateId::new(1)]);
        assert_eq!(sources(2), [0, 0, 2].map(StateId::new));
    }
}
