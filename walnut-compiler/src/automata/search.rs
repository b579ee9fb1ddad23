//! The bookkeeping of a breadth-first search for a word.

use super::intern::KeyTable;

/// A breadth-first search that can spell the way to each of its nodes.
pub(super) struct Search {
    pub nodes: KeyTable,
    /// Each node's parent, and the label of the step from it.
    parents: Vec<(u32, u32)>,
}

impl Search {
    pub fn new() -> Self {
        Search {
            nodes: KeyTable::hashed(),
            parents: Vec::new(),
        }
    }

    /// A root is its own parent.
    #[inline(always)]
    pub fn reach(&mut self, key: u64, parent: usize, step: u32) {
        if self.nodes.intern(key) as usize == self.parents.len() {
            self.parents.push((parent as u32, step));
        }
    }

    pub fn path(&self, node: usize) -> Vec<u32> {
        path(&self.parents, node)
    }
}

pub(super) fn path(parents: &[(u32, u32)], mut node: usize) -> Vec<u32> {
    let mut steps = Vec::new();
    while parents[node].0 as usize != node {
        steps.push(parents[node].1);
        node = parents[node].0 as usize;
    }
    steps.reverse();
    steps
}
