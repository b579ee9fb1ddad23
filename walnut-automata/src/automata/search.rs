//! Breadth-first search that can report the string by which it reached a node.
//!
//! A failed proof must give a counterexample, and not only say that there is one. So the search
//! records, for each node, the node and the symbol from which it was first reached. Following those
//! records back to the root gives a shortest string that leads to the node.
//!
//! [`Paths`] is that record alone, for searches that choose their order themselves. [`Search`]
//! combines it with an [`Explorer`].

use super::explore_packed::{Expand, Explorer, Wanted};
use super::intern::KeyTable;
use super::{Alphabet, Dfa, StateId, Symbol};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// Nodes are numbered in the order in which they are reached.
pub(super) type NodeId = u32;

/// How a node was first reached. A root is its own parent.
#[derive(Clone, Copy)]
struct Arrival {
    parent: NodeId,
    symbol: Symbol,
}

/// The search tree: for each node, how it was first reached.
#[derive(Default)]
pub(super) struct Paths {
    arrivals: Vec<Arrival>,
}

impl Paths {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.arrivals.len()
    }

    pub fn add_root(&mut self) -> NodeId {
        self.add(narrow::<NodeId>(self.len()), Symbol::FIRST)
    }

    #[inline(always)]
    pub fn add(&mut self, parent: NodeId, symbol: Symbol) -> NodeId {
        let node = narrow::<NodeId>(self.len());
        self.arrivals.push(Arrival { parent, symbol });
        node
    }

    pub fn string_to(&self, mut node: NodeId) -> Vec<Symbol> {
        let mut string = Vec::new();
        loop {
            let arrival = self.arrivals[node as usize];
            if arrival.parent == node {
                string.reverse();
                return string;
            }
            string.push(arrival.symbol);
            node = arrival.parent;
        }
    }
}

/// A breadth-first search over nodes that are packed in a `u64`. Its *hits* are the nodes to which
/// `expand` gives a label other than 0.
pub(super) struct Search<Expansion> {
    explorer: Explorer,
    expand: Expansion,
    paths: Paths,
    /// The rows of the nodes that were expanded last.
    rows: Dfa,
    /// The first of `rows` that has not been looked at, and its node.
    next_row: usize,
    next_node: NodeId,
    /// What `expand` costs apart from the transitions that it lists.
    steps_per_node: usize,
}

impl<Expansion: Expand> Search<Expansion> {
    pub fn new(roots: &[u64], expand: Expansion, meter: &Meter) -> MeteredResult<Self> {
        let mut keys = KeyTable::hashed();
        let mut paths = Paths::default();
        keys.make_room(roots.len(), meter)?;
        for &root in roots {
            if keys.intern(root) as usize == paths.len() {
                paths.add_root();
            }
        }
        Ok(Search {
            explorer: Explorer::new(keys, Wanted::Discoveries),
            expand,
            paths,
            rows: Dfa::under_construction(Alphabet::no_tracks()),
            next_row: 0,
            next_node: 0,
            steps_per_node: 0,
        })
    }

    pub fn with_steps_per_node(self, steps_per_node: usize) -> Self {
        Search {
            steps_per_node,
            ..self
        }
    }

    /// `None` if there is no further hit among the first `limit` nodes.
    pub fn next_hit(&mut self, limit: usize, meter: &Meter) -> MeteredResult<Option<NodeId>> {
        while (self.next_node as usize) < limit {
            if self.next_row == self.rows.states() {
                if self.explorer.is_finished() {
                    break;
                }
                self.rows.clear();
                self.next_row = 0;
                self.explorer
                    .add_rows(&mut self.rows, meter, &self.expand)?;
                meter.spend(self.rows.states() * self.steps_per_node)?;
            }
            let row = StateId::from_index(self.next_row);
            let node = self.next_node;
            self.next_row += 1;
            self.next_node += 1;
            for edge in self.rows.row(row) {
                if edge.target.index() == self.paths.len() {
                    self.paths.add(node, edge.symbol);
                }
            }
            if self.rows.label(row) != 0 {
                return Ok(Some(node));
            }
        }
        Ok(None)
    }

    pub fn key_of(&self, node: NodeId) -> u64 {
        self.explorer.key_of(node as usize)
    }

    /// A shortest string that leads to `node`.
    pub fn string_to(&self, node: NodeId) -> Vec<Symbol> {
        self.paths.string_to(node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Label;
    use crate::automata::explore_packed::PackedRow;
    use crate::automata::samples::{meter_with_threads, string};

    /// The remainders of binary numerals, of which the odd ones are hits.
    fn remainders(modulus: u64) -> impl Expand {
        move |remainder, row: &mut PackedRow| {
            for digit in [0, 1] {
                row.push((
                    Symbol::new(digit),
                    (2 * remainder + u64::from(digit)) % modulus,
                ));
            }
            (remainder % 2) as Label
        }
    }

    fn hits(modulus: u64, limit: usize, threads: usize) -> Vec<(u64, Vec<Symbol>)> {
        let meter = meter_with_threads(threads);
        let mut search = Search::new(&[0, 0], remainders(modulus), &meter).unwrap();
        let mut hits = Vec::new();
        while let Some(node) = search.next_hit(limit, &meter).unwrap() {
            hits.push((search.key_of(node), search.string_to(node)));
        }
        hits
    }

    #[test]
    fn each_hit_within_the_limit_comes_once_with_a_shortest_string() {
        assert_eq!(
            hits(4, usize::MAX, 1),
            [(1, string([1])), (3, string([1, 1]))]
        );
        assert_eq!(hits(4, 3, 1), [(1, string([1]))]);
    }

    #[test]
    fn threads_find_the_same_hits() {
        let alone = hits(100_001, usize::MAX, 1);
        assert_eq!(alone.len(), 50_000);
        assert!(alone == hits(100_001, usize::MAX, 3));
    }
}
