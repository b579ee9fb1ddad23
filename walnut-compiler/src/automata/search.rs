//! The bookkeeping of a search that has to spell the string by which it reached a node.

use super::Symbol;
use super::intern::KeyTable;
use crate::base::meter::{Meter, MeteredResult};

/// Nodes are numbered in the order in which they are reached.
pub(super) type NodeId = u32;

/// How a node was first reached. A root is its own parent.
#[derive(Clone, Copy)]
struct Arrival {
    parent: NodeId,
    symbol: Symbol,
}

/// The way to each node from its root.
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
        self.add(self.len() as NodeId, Symbol::FIRST)
    }

    #[inline(always)]
    pub fn add(&mut self, parent: NodeId, symbol: Symbol) -> NodeId {
        let node = self.len() as NodeId;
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

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub id: NodeId,
    pub key: u64,
}

/// A breadth-first search over nodes that are packed in a `u64`. Each is handed out once.
pub(super) struct Search {
    keys: KeyTable,
    paths: Paths,
    next: NodeId,
}

impl Search {
    pub fn from_root(key: u64) -> Self {
        let mut search = Search::without_roots();
        search.add_root(key);
        search
    }

    pub fn without_roots() -> Self {
        Search {
            keys: KeyTable::hashed(),
            paths: Paths::default(),
            next: 0,
        }
    }

    /// Prepares for up to `more` calls of [`Search::add_root`] or [`Search::reach`].
    #[inline(always)]
    pub fn make_room(&mut self, more: usize, meter: &Meter) -> MeteredResult<()> {
        self.keys.make_room(more, meter)
    }

    pub fn add_root(&mut self, key: u64) {
        if self.keys.intern(key) as usize == self.paths.len() {
            self.paths.add_root();
        }
    }

    /// Queues `key`, unless it has been reached before.
    #[inline(always)]
    pub fn reach(&mut self, key: u64, parent: Node, symbol: Symbol) {
        if self.keys.intern(key) as usize == self.paths.len() {
            self.paths.add(parent.id, symbol);
        }
    }

    #[inline(always)]
    pub fn next_node(&mut self) -> Option<Node> {
        let id = self.next;
        let &key = self.keys.keys().get(id as usize)?;
        self.next += 1;
        Some(Node { id, key })
    }

    /// A shortest string that leads to `node`.
    pub fn string_to(&self, node: Node) -> Vec<Symbol> {
        self.paths.string_to(node.id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::string;

    #[test]
    fn each_node_comes_once_with_a_shortest_string() {
        let mut search = Search::from_root(0);
        let mut visits = Vec::new();
        while let Some(node) = search.next_node() {
            visits.push((node.key, search.string_to(node)));
            for digit in [0, 1] {
                let remainder = (2 * node.key + u64::from(digit)) % 4;
                search.reach(remainder, node, Symbol::new(digit));
            }
        }
        let expected = [
            (0, string([])),
            (1, string([1])),
            (2, string([1, 0])),
            (3, string([1, 1])),
        ];
        assert_eq!(visits, expected);
    }
}
